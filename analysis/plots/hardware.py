"""What short words lose, what they cost, and the floor that clipping makes."""

from collections.abc import Iterator

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .ber import draw_rate
from .palette import looks_for
from .rows import Row, field, where
from .series import describe, labels, series_of, settings_of, shared_labels
from .style import Drawing, arranged, curve, note, panels, plain, set_title

# A loss is from the same schedule in doubles, whatever the reference of the run.
ALONG_A_DESIGN = ("word_length", "reference")


def link_panels(curves: list[Row]) -> tuple[Figure, list[tuple[Axes, list[Row], Row]]]:
    """A panel for each link. Returns each design with its panel and its style."""
    links = sorted(settings_of(curves, "reference"), key=len, reverse=True)
    figure, grid = panels(len(links), across=2 if len(links) in (2, 4) else 3, height=2.8)
    # Over several links, what all have in common is left to the caption.
    common = shared_labels(curves) if len(links) > 1 else {}
    designs = []
    for axes, own in zip(grid, links):
        shared = shared_labels(own, *ALONG_A_DESIGN)
        set_title(axes, describe(own, *ALONG_A_DESIGN, *common))
        axes.set_ylabel(f"loss at BER {own[0]['target_ber']:g} (dB)")
        every = series_of(own, *ALONG_A_DESIGN)
        for rows, look in zip(every, looks_for([rows[0] for rows in every])):
            name = ", ".join(labels(rows[0], *ALONG_A_DESIGN, *shared).values())
            designs.append((axes, rows, {"label": plain(name), **look}))
    return figure, designs


def loss_figure(curves: list[Row]) -> Drawing:
    figure, designs = link_panels(curves)
    for axes, rows, style in designs:
        curve(axes, rows, "word_length", "loss_db", "loss_ci95", **style)
        axes.set_xlabel("word length $W$ (bits)")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    caption = (
        "The loss against the same schedule in doubles, with 95% intervals"
        f" ({describe(curves, 'reference')}). A word length that never reaches the target is"
        " left out."
    )
    return arranged("loss_vs_word_length", caption, figure)


def cost_figure(curves: list[Row]) -> Drawing:
    figure, designs = link_panels(curves)
    for axes, rows, style in designs:
        worst = rows[0]["reduction_real_mults_worst_case"]
        shown = [{**row, "cost": worst or row["reduction_real_mults_max"]} for row in rows]
        style.update(linestyle="none", fillstyle="full" if worst else "none")
        curve(axes, shown, "cost", "loss_db", "loss_ci95", **style)
        for row in shown:
            place = (row["cost"], row["loss_db"])
            note(axes, str(row["word_length"]), place, (4, 0), 6, color=style["color"])
        axes.set_xlabel("real multiplications, worst case")
        axes.margins(x=0.1)
        axes.xaxis.set_major_locator(MaxNLocator(5))
    caption = (
        "The loss against the multiplications of one reduction, with the word length beside each "
        "point. A full marker is the bound of a fixed schedule. A hollow one is only the most that "
        "was seen at one SNR, as that schedule has no such bound"
        f" ({describe(curves, 'reference')})."
    )
    return arranged("loss_vs_multiplications", caption, figure)


def overflow_figure(designs: list[list[Row]], points: list[Row]) -> Drawing:
    figure, grid = panels(len(designs), yscale="log")
    for axes, pair in zip(grid, designs):
        shown = [(pair[0]["run"], pair[0]["in_doubles"], "doubles")]
        shown += [
            (row["run"], row["label"], "skipping" if row["skip_overflow"] else "clipping")
            for row in pair
        ]
        for (run, label, name), look in zip(shown, looks_for([pair[0]] * len(shown))):
            draw_rate(axes, where(points, run=run, label=label), name, look)
        set_title(axes, describe(pair, "reference", "target_ber"))
    caption = "A size reduction that would overflow is either clipped or skipped."
    return arranged("overflow", caption, figure)


def draw(links: list[Row]) -> Iterator[Drawing]:
    every = [row for link in links for row in link["curves"] if field(row, "word_length")]
    # Of an experiment that was run twice, the larger sample.
    curves = [
        max(same, key=lambda row: row["trials"] or 0) for same in series_of(every, "reference")
    ]
    curves.sort(key=lambda row: (row["n"], row["qam"]))
    designs = [rows for rows in series_of(curves, *ALONG_A_DESIGN) if len(rows) > 1]
    measured = [row for rows in designs for row in rows if row["loss_db"] is not None]
    if measured:
        yield loss_figure(measured)
        yield cost_figure(measured)
    pairs = [rows for rows in series_of(curves, "skip_overflow", "reference") if len(rows) == 2]
    if pairs:
        yield overflow_figure(pairs, [row for link in links for row in link["points"]])
