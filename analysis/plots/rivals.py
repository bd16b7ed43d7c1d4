"""Cost against quality for every reducer, with the Pareto fronts that the program has marked."""

from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .rows import Row, field, groups, where
from .series import series_of
from .style import Drawing, curve, freeze_layout, look, note, panels, plain, reword, set_title

MEASURES = (
    ("length", "shortest_gs_length_mean", "shortest Gram-Schmidt length", "Higher"),
    ("gain", "noise_gain_db", "ZF noise gain (dB)", "Lower"),
)
COSTS = (("mean", "mean flops"), ("p99", "99th percentile of the flops"))
FRONT: dict[str, Any] = {"color": "#999999", "marker": "o", "markersize": 11, "fillstyle": "none"}
FREE: dict[str, Any] = {"color": "#444444", "linestyle": ":", "linewidth": 1}
# A thin line joins the points of a reducer that differ in these, as the legend says.
TUNING = ("delta", "zeta", "block_size")
LEGEND_INCHES = 2.0
CLOSE_UP_DB = 2.5


def scatter(axes: Axes, rows: list[Row], x: str, y: str, mark: str, names: list[str]) -> None:
    """A reducer that costs nothing has no place on a logarithmic axis, and is a line."""
    axes.set_xscale("log")
    paid = [row for row in rows if row[x]]
    curve(axes, where(paid, **{mark: True}), x, y, drawstyle="steps-post", **FRONT)
    for own in series_of(paid, *TUNING):
        style = look(names.index(own[0]["algorithm"]))
        fill = "none" if own[0]["basis"] == "dual" else "full"
        curve(axes, own, x, y, fillstyle=fill, linewidth=0.5, markersize=5, **style)
    for row in where(rows, **{x: 0}):
        if row[y] is not None:
            axes.axhline(row[y], **FREE)
    axes.margins(0.07)
    set_title(axes, rows[0]["case"])


def add_legend(figure: Figure, rows: list[Row], cost: str, names: list[str]) -> None:
    """In a strip of its own, which the layout leaves free."""
    first = figure.axes[0]
    for row in (group[0] for group in groups(rows, "algorithm")):
        style = {"linestyle": "none", **look(names.index(row["algorithm"]))}
        first.plot([], [], label=plain(row["algorithm"]), **(FREE if row[cost] == 0 else style))
    grey: dict[str, Any] = {"color": "#444444", "marker": "o", "linestyle": "none"}
    first.plot([], [], label="filled: primal basis", **grey)
    first.plot([], [], label="hollow: dual basis", fillstyle="none", **grey)
    first.plot([], [], label="other δ, ζ or block size", color="#444444", linewidth=0.5)
    first.plot([], [], label="Pareto front", **FRONT)
    reword(figure)
    width = figure.get_figwidth()
    figure.set_figwidth(width + LEGEND_INCHES)
    share = width / figure.get_figwidth()
    freeze_layout(figure)
    figure.tight_layout(rect=(0, 0, share, 1))
    figure.legend(loc="center left", bbox_to_anchor=(share, 0.5), frameon=False)


def quality_figures(points: list[Row], names: list[str]) -> Iterator[Drawing]:
    cases = sorted(groups(points, "case"), key=lambda rows: (rows[0]["ensemble"], rows[0]["n"]))
    across = len({row["n"] for row in points})
    for measure, key, words, better in MEASURES:
        for statistic, cost_phrase in COSTS:
            figure, grid = panels(len(cases), across, width=3.6)
            cost = f"flops_{statistic}"
            for axes, rows in zip(grid, cases):
                scatter(axes, rows, cost, key, f"pareto_{measure}_{statistic}", names)
                axes.set(xlabel=cost_phrase, ylabel=words)
            add_legend(figure, points, cost, names)
            caption = f"The {words} against the {cost_phrase}. {better} and further left is better."
            yield Drawing(f"rivals_{measure}_{statistic}", caption, figure)


def name_front(axes: Axes, rows: list[Row]) -> None:
    """Numbers the front, and lists it below the panel."""
    front = sorted(where(rows, pareto=True), key=lambda row: row["flops_mean"])
    for number, row in enumerate(front, 1):
        note(axes, str(number), (row["flops_mean"], row["gap_db"]), (-11, -11), 8)
    words = [f"{i} {row['reducer']}" for i, row in enumerate(front, 1)]
    text = "\n".join(words).replace("delta", "δ").replace("zeta", "ζ")
    note(axes, plain(text), (0, 0), (0, -34), 7.5, va="top", xycoords="axes fraction")


def gap_figures(gaps: list[Row], names: list[str]) -> Iterator[Drawing]:
    """All the gaps, and for each link those near the best."""
    cases = groups(gaps, "case")
    labels = {"xlabel": "mean flops of the whole receiver", "ylabel": "gap to ML (dB)"}
    links = sorted(groups(gaps, "link"), key=len, reverse=True)
    for number, link in enumerate(links, 1):
        near = [r for r in link if r["gap_db"] is not None]
        near = [r for r in near if (field(r, "behind_best_db") or 0) <= CLOSE_UP_DB]
        if not near:
            continue
        figure, grid = panels(len(groups(near, "case")), height=5.6, width=4.8)
        for axes, rows in zip(grid, groups(near, "case")):
            scatter(axes, rows, "flops_mean", "gap_db", "pareto", names)
            name_front(axes, rows)
            axes.set(**labels)
        add_legend(figure, near, "flops_mean", names)
        caption = f"The receivers within {CLOSE_UP_DB} dB of the best. The tables have intervals."
        yield Drawing(f"rivals_gap_near_{number}", caption, figure)
    figure, grid = panels(len(cases), height=4.2, width=4.8, yscale="log")
    for axes, rows in zip(grid, cases):
        scatter(axes, rows, "flops_mean", "gap_db", "pareto", names)
        axes.set(**labels)
    add_legend(figure, gaps, "flops_mean", names)
    caption = "The extra SNR that each receiver needs over maximum likelihood."
    missing = dict.fromkeys(row["reducer"] for row in gaps if row["gap_db"] is None)
    if missing:
        caption += f" No gap could be measured in some case for: {'; '.join(missing)}."
    yield Drawing("rivals_gap", caption, figure)


def draw(documents: list[Row]) -> Iterator[Drawing]:
    document = where(documents, kind="rivals")[0]
    points, gaps = document["points"], document["gaps"]
    names = list(dict.fromkeys(row["algorithm"] for row in points + gaps))
    if gaps:
        yield from gap_figures(gaps, names)
    # Sweeps of MMSE bases have the figure of the rates, and would crowd out the others here.
    yield from quality_figures(where(points, mmse_snr_db=None) or points, names)
