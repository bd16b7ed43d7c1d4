"""Bit error rate against SNR, and what each flop buys."""

from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .palette import looks_for
from .rivals import FRONT
from .rows import Row, field, groups, where
from .series import Axis, describe, draw_series, labels, series_of, setting, shared_labels, varies
from .style import (
    Drawing,
    arrange,
    curve,
    in_column,
    name_margin,
    note,
    panels,
    plain,
    reword,
    set_title,
)
from .wording import wording

PARALLEL_KERNELS = ("parallel-effective", "parallel-deep")
LEGEND_ROWS = 22
SNR_LABEL = "SNR $= n E_s / N_0$ (dB)"
SNR = Axis("snr", "snr_db", "snr_db", SNR_LABEL, "")
ARROW: dict[str, Any] = {"marker": r"$\downarrow$", "markersize": 9, "linestyle": "none"}
HOLLOW: dict[str, Any] = {"markerfacecolor": "white", "linestyle": "none"}
STAIRS: dict[str, Any] = {"color": FRONT["color"], "drawstyle": "steps-post"}
CROSS: dict[str, Any] = {"marker": "x", "markersize": 6, "linestyle": "none"}


def shared_settings(document: Row) -> list[str]:
    aided = [row["label"].split(":") for row in document["points"] if ":" in row["label"]]
    detectors = {parts[1] for parts in aided}
    deltas = {part for parts in aided for part in parts if part.startswith("d=")}
    return [value for values in (detectors, deltas) if len(values) == 1 for value in values]


def system(document: Row) -> str:
    """What tells this run from another."""
    # ML takes no basis, so in a run on the dual it is the other curves that say so.
    points = where(document["points"], basis="dual") or document["points"]
    words = [setting(points[0], "snr_db")]
    words += [part.replace("d=", "δ = ") for part in shared_settings(document)]
    parameters = field(field(document, "context") or {}, "parameters") or {}
    if field(parameters, "slicer") in (None, "lattice"):
        words.append("lattice slicer")
    return ", ".join(words)


def legend_beside(figure: Figure, axes: Axes) -> None:
    """Widens the figure for a legend to the right of the axes, where it covers nothing. In a
    journal's column the legend goes below."""
    if in_column():
        arrange(figure, named=[axes])
        return
    reword(figure)
    names = axes.get_legend_handles_labels()[1]
    columns = 1 + len(names) // LEGEND_ROWS
    inches = 0.5 + 0.06 * max(map(len, names), default=0)
    figure.set_figwidth(figure.get_figwidth() + columns * inches)
    if names:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), ncol=columns, frameon=False)


def budget_phrase(count: int) -> str:
    return f"{count} super-iteration{'s' * (count != 1)}"


def short_label(document: Row, text: str) -> str:
    """Without the detector and δ, where the title can give them for all curves."""
    shared = shared_settings(document)
    parts = [part for part in text.split(":") if part not in shared]
    words = [budget_phrase(int(part[2:])) if part.startswith("S=") else part for part in parts]
    return plain(", ".join(words).replace(", d=", ", δ = ") or text)


def is_estimate(row: Row) -> bool:
    """An unreliable point of importance sampling may be off by any factor."""
    return bool(field(row, "reliable") or not field(row, "importance"))


def draw_rate(axes: Axes, rows: list[Row], name: str, style: dict[str, Any]) -> None:
    kept = [row for row in rows if is_estimate(row)]
    axes.set(xlabel=SNR_LABEL, ylabel="bit error rate")
    axes.plot([], [], label=name, **style)
    curve(axes, kept, "snr_db", "ber", "ber_limits", **style)
    curve(axes, where(kept, reliable=False), "snr_db", "ber", **{**style, **HOLLOW})
    curve(axes, where(kept, ber=None), "snr_db", "ber_upper", color=style["color"], **ARROW)
    doubtful = [row["snr_db"] for row in rows if not is_estimate(row)]
    if doubtful:
        edge = {"transform": axes.get_xaxis_transform(), "clip_on": False, **CROSS}
        axes.plot(doubtful, [0] * len(doubtful), color=style["color"], **edge)


def explain_marks(axes: Axes, points: list[Row]) -> None:
    kept = [row for row in points if is_estimate(row)]
    if where(kept, ber=None):
        axes.plot([], [], color="#444444", label="no errors: upper limit", **ARROW)
    if any(row["ber"] for row in where(kept, reliable=False)):
        axes.plot([], [], color="#444444", label="few errors", marker="o", **HOLLOW)
    if len(kept) < len(points):
        axes.plot([], [], color="#444444", label="unreliable: not drawn", **CROSS)


def rate_figure(document: Row, name: str, subject: str) -> Drawing:
    figure, (axes,) = panels(1, height=3.9, yscale="log")
    curves = groups(document["points"], "curve")
    for rows, look in zip(curves, looks_for([rows[0] for rows in curves])):
        # A curve on which any search was cut short is not called ML.
        summary = where(field(document, "curves") or [], curve=rows[0]["curve"]) or rows
        draw_rate(axes, rows, short_label(document, summary[0]["label"]), look)
    explain_marks(axes, document["points"])
    set_title(axes, system(document))
    legend_beside(figure, axes)
    samples = "bands" if field(document["points"][0], "bands") else "channels"
    caption = f"{subject} ({system(document)}), with 95% intervals over {samples}."
    return Drawing(name, caption, figure)


def is_size(part: str) -> bool:
    """A budget or a list size, along which the points of one receiver are joined."""
    return part.startswith(("S=", "K="))


def draw_front(axes: Axes, document: Row, curves: list[Row], case: str) -> None:
    cost, mark = f"flops_{case}", f"pareto_{case}"
    axes.set_xscale("log")
    front = where(curves, **{mark: True})
    curve(axes, front, cost, "gap_db", label="Pareto front", **STAIRS)
    curve(axes, front, cost, "gap_db", linestyle="none", **FRONT)
    receivers = series_of(curves, "budget", "list_size")
    for rows, look in zip(receivers, looks_for([rows[0] for rows in receivers])):
        parts = rows[0]["label"].split(":")
        name = short_label(document, ":".join(part for part in parts if not is_size(part)))
        if field(rows[0], "leaves") == "transform" and rows[0]["completion_flops"]:
            name += f" (with {rows[0]['completion_flops']:,} flops to go on from U alone)"
        curve(axes, rows, cost, "gap_db", "gap_ci95", label=name, **{**look, "linestyle": ":"})
        for row in rows:
            if sizes := ", ".join(filter(is_size, row["label"].split(":"))):
                note(axes, sizes, (row[cost], row["gap_db"]), (5, 5), 7, color=look["color"])
    axes.margins(0.1)


def gap_figure(document: Row) -> Iterator[Drawing]:
    summaries = field(document, "curves") or []
    curves = [row for row in summaries if None not in (row["gap_db"], row["flops_mean"])]
    if not curves:
        return
    figure, (mean, worst) = panels(2, height=3.8)
    draw_front(mean, document, curves, "mean")
    draw_front(worst, document, curves, "worst")
    mean.set(xlabel="mean flops per channel", ylabel=f"gap at BER {curves[0]['target_ber']:g} (dB)")
    worst.set(xlabel="worst-case flops (schedule, or largest seen)")
    title = f"{system(document)}, against {short_label(document, curves[0]['reference'])}"
    if in_column():
        set_title(mean, title)
    else:
        figure.suptitle(wording.renamed(plain(title)), fontsize=9)
    legend_beside(figure, worst)
    caption = f"The SNR gap against the flops of reduction and detection ({system(document)})."
    if any(row["super_iterations"] for row in curves):
        caption += " S is the number of super-iterations."
    for row in curves:
        if leaves := field(row, "leaves"):
            caption += f" {row['label']} is charged {row['completion_flops']:,} flops"
            caption += f" for --leaves {leaves}."
    missing = [row["label"] for row in summaries if row not in curves]
    if missing:
        caption += f" Left out, for want of a gap or of flops: {', '.join(missing)}."
    yield Drawing("gap_vs_flops", caption, figure)


def family_figures(document: Row) -> Iterator[Drawing]:
    """The paper's two figures: the budgets of one kernel, with LLL and ML."""
    for algorithm in PARALLEL_KERNELS:
        own = where(document["points"], algorithm=algorithm)
        detectors = {row["detector"] for row in own}
        standard = where(document["points"], algorithm="lll")
        beside = [row for row in standard if row["detector"] in detectors]
        beside += where(document["points"], detector="ml")
        if len(groups(own, "curve")) > 1:
            name = "ber_" + algorithm.replace("-", "_")
            shown = {**document, "points": own + beside}
            yield rate_figure(shown, name, f"Each budget of {algorithm}")


def rates_at_one_snr(points: list[Row]) -> Drawing:
    """An axis with one value is never drawn, so each receiver gets a line of its own."""
    figure, (axes,) = panels(1, height=1 + 0.22 * len(points))
    axes.set(xscale="log", xlabel="bit error rate", ylim=(len(points) - 0.4, -0.6))
    for place, (row, look) in enumerate(zip(points, looks_for(points))):
        if not is_estimate(row):
            continue
        if row["ber"]:
            axes.plot(row["ber"], place, **look)
            limits = (field(row, "ber_lower") or row["ber"], row["ber_upper"] or row["ber"])
            axes.plot(limits, (place, place), color=look["color"], linewidth=0.8)
        elif row["ber_upper"]:
            axes.plot(row["ber_upper"], place, marker=r"$\leftarrow$", color=look["color"])
    shared = shared_labels(points, "algorithm")
    names = [wording.renamed(plain(", ".join(labels(row, *shared).values()))) for row in points]
    axes.set_yticks(range(len(points)))
    axes.set_yticklabels(names)
    set_title(axes, ", ".join(shared.values()))
    arrange(figure, left=name_margin(figure, names))
    caption = (
        f"Bit error rate, with 95% intervals ({describe(points)}). An arrow is an upper limit, and"
        " an unreliable estimate is left out."
    )
    return Drawing("ber_by_receiver", caption, figure)


def figures(document: Row) -> Iterator[Drawing]:
    if not varies(document["points"], SNR):
        yield rates_at_one_snr(document["points"])
        return
    yield rate_figure(document, "ber_vs_snr", "Bit error rate")
    yield from family_figures(document)
    yield from gap_figure(document)


def overlay(rows: list[Row]) -> Iterator[Drawing]:
    """The bit error rates of several runs in one figure."""
    if not varies(rows, SNR):
        yield rates_at_one_snr(rows)
        return
    figure, (axes,) = panels(1, height=3.9, yscale="log")
    axes.set_ylabel("bit error rate")
    draw_series(axes, rows, SNR, "ber", "ber_limits")
    arrange(figure)
    caption = f"Bit error rate, with 95% intervals ({describe(rows, 'snr_db')})."
    yield Drawing("ber_vs_snr", caption, figure)


def draw(links: list[Row]) -> Iterator[Drawing]:
    """Several runs that are all in fixed point have only the figures of hardware.py."""
    lengths = [[field(row, "word_length") for row in link["points"]] for link in links]
    if len(links) > 1 and all(map(any, lengths)):
        return
    for link in links:
        if link["points"]:
            own = overlay(link["points"]) if field(link, "overlay") else figures(link)
            yield from (drawing._replace(result=link) for drawing in own)
