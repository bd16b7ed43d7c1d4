"""What short words lose, what they cost, and the floor that clipping makes."""

from __future__ import annotations

from collections.abc import Iterator

from matplotlib.ticker import MaxNLocator

from .ber import SNR_LABEL, draw_rate
from .style import Drawing, Row, arrange, curve, groups, look, panels, plain, set_title, where

DESIGN = ("in_doubles", "integer_bits", "skip_overflow")
# Curves share a panel only if they agree in all of these.
LINK = ("n", "rows", "qam", "ensemble", "target_ber")


def curves_of(document: Row) -> list[Row]:
    rows = [row for row in document.get("curves", []) if row.get("word_length")]
    return [{key: document["points"][0].get(key) for key in LINK} | row for row in rows]


def link_title(row: Row) -> str:
    title = f"{row['rows']} × {row['n']}, {row['qam']}-QAM"
    return title if row["ensemble"] == "gaussian" else f"{title}, {row['ensemble']}"


def name_of(row: Row) -> str:
    name = row["algorithm"]
    if row["super_iterations"]:
        name += f", S = {row['super_iterations']}"
    name += f", I = {row['integer_bits']}"
    return plain(name + (", skipping" if row["skip_overflow"] else ""))


def loss_label(curves: list[Row]) -> str:
    return f"loss at BER {curves[0]['target_ber']:g} (dB)"


def loss_figure(curves: list[Row]) -> Drawing:
    links = groups(curves, *LINK)
    figure, grid = panels(len(links))
    for axes, own in zip(grid, links):
        for index, rows in enumerate(groups(own, *DESIGN)):
            style = {"label": name_of(rows[0]), **look(index)}
            curve(axes, rows, "word_length", "loss_db", "loss_ci95", **style)
        axes.set(xlabel="word length $W$ (bits)", ylabel=loss_label(own))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        set_title(axes, link_title(own[0]))
    arrange(figure, grid)
    caption = (
        "The loss against the same schedule in doubles, with 95% intervals. I is the number of "
        "integer bits. A word length that never reaches the target is left out."
    )
    return Drawing("loss_vs_word_length", caption, figure)


def cost_figure(curves: list[Row]) -> Drawing:
    links = groups(curves, *LINK)
    figure, grid = panels(len(links))
    for axes, own in zip(grid, links):
        for index, rows in enumerate(groups(own, *DESIGN)):
            worst = rows[0]["reduction_real_mults_worst_case"]
            shown = [{**row, "cost": worst or row["reduction_real_mults_max"]} for row in rows]
            style = {"linestyle": "none", "fillstyle": "full" if worst else "none", **look(index)}
            curve(axes, shown, "cost", "loss_db", "loss_ci95", label=name_of(rows[0]), **style)
            for row in shown:
                if row["loss_db"] is not None:
                    axes.annotate(
                        str(row["word_length"]),
                        (row["cost"], row["loss_db"]),
                        xytext=(4, 0),
                        textcoords="offset points",
                        fontsize=6,
                        color=style["color"],
                    )
        axes.set(xlabel="real multiplications, worst case", ylabel=loss_label(own))
        axes.margins(x=0.1)
        axes.xaxis.set_major_locator(MaxNLocator(5))
        set_title(axes, link_title(own[0]))
    arrange(figure, grid)
    caption = (
        "The loss against the multiplications of one reduction, with the word length beside each "
        "point. A full marker is the bound of a fixed schedule. A hollow one is only the most that "
        "was seen at one SNR, as that schedule has no such bound."
    )
    return Drawing("loss_vs_multiplications", caption, figure)


def overflow_figure(designs: list[list[Row]], points: list[Row]) -> Drawing:
    figure, grid = panels(len(designs))
    for axes, pair in zip(grid, designs):
        first = pair[0]
        shown = [(first["in_doubles"], "doubles")]
        shown += [
            (row["label"], "skipping" if row["skip_overflow"] else "clipping") for row in pair
        ]
        axes.set(yscale="log", xlabel=SNR_LABEL, ylabel="bit error rate")
        for index, (label, name) in enumerate(shown):
            rows = where(points, label=label, n=first["n"], run=pair[max(index - 1, 0)]["run"])
            draw_rate(axes, rows, name, look(index))
        words = f"W = {first['word_length']}, I = {first['integer_bits']}"
        set_title(axes, f"{link_title(first)}, {first['algorithm']}, {words}")
    arrange(figure, grid)
    caption = "A size reduction that would overflow is either clipped or skipped."
    return Drawing("overflow", caption, figure)


def draw(documents: list[Row]) -> Iterator[Drawing]:
    runs = list(enumerate(documents))
    curves = [{**row, "run": run} for run, document in runs for row in curves_of(document)]
    curves.sort(key=lambda row: (row["n"], row["qam"]))
    series = [rows for rows in groups(curves, "run", *DESIGN) if len(rows) > 1]
    measured = [row for rows in series for row in rows if row["loss_db"] is not None]
    if measured:
        yield loss_figure(measured)
        yield cost_figure(measured)
    alike = groups(curves, *LINK, "in_doubles", "integer_bits", "word_length")
    pairs = [rows for rows in alike if len(rows) == len(groups(rows, "skip_overflow")) == 2]
    if pairs:
        points = [{**row, "run": run} for run, document in runs for row in document["points"]]
        yield overflow_figure(pairs, points)
