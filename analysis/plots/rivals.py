"""Cost against quality for every reducer, with the Pareto fronts that the program has marked."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .palette import look_of
from .rows import Row, field, groups, where
from .style import Drawing, arrange, curve, panels, plain, set_title
from .wording import wording

FRONT: dict[str, Any] = {"color": "#999999", "marker": "o", "markersize": 11, "fillstyle": "none"}
FREE: dict[str, Any] = {"color": "#444444", "linestyle": ":", "linewidth": 1}
BEHIND: dict[str, Any] = {"color": "#B5B5B5", "marker": "o"}
LEADER: dict[str, Any] = {"arrowstyle": "-", "linewidth": 0.5, "relpos": (1, 0.5), "shrinkB": 3}
COSTS = (("mean", "mean flops"), ("p99", "99th percentile of the flops"))
CLOSE_UP_DB = 2.5
# In the size of the type: the width of a letter, the height of a name, and its way from its point.
LETTER, LINE, OFFSET = 0.56, 1.35, 1.2
# Of the axes, what is left free at an edge, and the least that the points keep.
MARGIN, LEAST_SHARE = 0.05, 0.35


class Plane(NamedTuple):
    """The keys of the cost, of the quality and of the mark of the front."""

    x: str
    y: str
    mark: str
    x_words: str
    y_words: str
    is_higher_better: bool = False


GAPS = Plane("flops_mean", "gap_db", "pareto", "mean flops of the whole receiver", "gap to ML (dB)")
MEASURES = (
    ("length", "shortest_gs_length_mean", "shortest Gram-Schmidt length", True),
    ("gain", "noise_gain_db", "ZF noise gain (dB)", False),
)


def name_of(row: Row) -> str:
    name = row["reducer"].replace("delta =", "δ =").replace("zeta =", "ζ =")
    return wording.renamed(plain(name.replace("on the dual", "dual")))


def scatter(axes: Axes, rows: list[Row], plane: Plane) -> None:
    """A reducer that costs nothing has no place on a logarithmic axis, and is a line."""
    axes.set(xscale="log", xlabel=plane.x_words, ylabel=plane.y_words)
    paid = [row for row in rows if row[plane.x]]
    front = where(paid, **{plane.mark: True})
    curve(axes, front, plane.x, plane.y, drawstyle="steps-post", color=FRONT["color"])
    for own in groups(paid, plane.mark, "algorithm", "basis"):
        first = own[0]
        style = {**BEHIND, "markersize": 3.5, "zorder": 1.5}
        if first[plane.mark] or first["algorithm"] == "lll":
            style = {**look_of(first["algorithm"]), "markersize": 7 if first[plane.mark] else 4}
        fill = "none" if first["basis"] == "dual" else "full"
        curve(axes, own, plane.x, plane.y, linestyle="none", fillstyle=fill, **style)
    for row in where(rows, **{plane.x: 0}):
        if row[plane.y] is not None:
            axes.axhline(row[plane.y], **FREE)
    set_title(axes, rows[0]["case"])


def explain_marks(axes: Axes, rows: list[Row], plane: Plane) -> None:
    if where(rows, algorithm="lll"):
        axes.plot([], [], linestyle="none", label="lll", **look_of("lll"))
    axes.plot([], [], linestyle="none", label="others off the front", **BEHIND)
    if where(rows, basis="dual"):
        axes.plot([], [], linestyle="none", label="hollow: dual", fillstyle="none", **BEHIND)
    for free in where(rows, **{plane.x: 0})[:1]:
        axes.plot([], [], label=plain(free["algorithm"]), **FREE)


def shares_along(values: list[float], of: list[float], is_log: bool) -> tuple[list[float], Any]:
    """The place of each of `of` from 0 to 1 between the ends of `values`, and the way back."""
    forth, back = (math.log, math.exp) if is_log else (float, float)
    low, high = forth(min(values)), forth(max(values))
    span = high - low or abs(high) / 10 or 1
    return [(forth(value) - low) / span for value in of], lambda share: back(low + share * span)


def stack(heights: list[float], line: float) -> list[float]:
    """Each name goes below its point and below the name before it."""
    places: list[float] = []
    for height in heights:
        places.append(min([height - 0.6 * line, *(place - line for place in places[-1:])]))
    return places


def name_front(axes: Axes, rows: list[Row], plane: Plane) -> None:
    """Few points are both cheaper and better than one of the front, so its name goes that way. The
    axes are widened until all names fit. They must have been laid out."""
    is_log = axes.get_yscale() == "log"
    drawn = [r for r in rows if r[plane.y] is not None and (r[plane.y] > 0 or not is_log)]
    paid = [row for row in drawn if row[plane.x]]
    front = sorted(where(paid, **{plane.mark: True}), key=lambda row: row[plane.x])
    if not front:
        return
    size = matplotlib.rcParams["legend.fontsize"]
    box = axes.get_window_extent()
    across, up = (size * axes.figure.dpi / 72 / length for length in (box.width, box.height))
    names = [name_of(row) for row in front]
    xs, x_at = shares_along([r[plane.x] for r in paid], [r[plane.x] for r in front], True)
    ys, y_at = shares_along([r[plane.y] for r in drawn], [r[plane.y] for r in front], is_log)
    # From here on, 0 is the better end of the quality.
    ys = [1 - y for y in ys] if plane.is_higher_better else ys

    def stretched(share: float, start: float) -> float:
        return start + share * (1 - MARGIN - start)

    starts = [MARGIN + step / 100 for step in range(round(100 * (1 - LEAST_SHARE - 2 * MARGIN)))]
    widths = [across * (LETTER * len(name) + OFFSET + 0.5) for name in names]
    fitting = (s for s in starts if all(stretched(x, s) >= w for x, w in zip(xs, widths)))
    left = next(fitting, starts[-1])
    fitting = (s for s in starts if stack([stretched(y, s) for y in ys], LINE * up)[-1] >= up)
    foot = next(fitting, starts[-1])
    axes.set_xlim(*(x_at((edge - left) / (1 - MARGIN - left)) for edge in (0, 1)))
    ends = [(edge - foot) / (1 - MARGIN - foot) for edge in (0, 1)]
    axes.set_ylim(*sorted(y_at(1 - end if plane.is_higher_better else end) for end in ends))
    heights = stack([stretched(y, foot) for y in ys], LINE * up)
    for row, name, x, height in zip(front, names, xs, heights):
        colour = look_of(row["algorithm"])["color"]
        axes.annotate(
            name,
            (row[plane.x], row[plane.y]),
            (
                stretched(x, left) - OFFSET * across,
                1 - height if plane.is_higher_better else height,
            ),
            textcoords="axes fraction",
            ha="right",
            va="center",
            fontsize=size,
            fontweight="bold" if field(row, "recommended") else "normal",
            arrowprops={**LEADER, "color": colour},
        )


def front_figure(cases: list[list[Row]], plane: Plane, yscale: str = "linear") -> Figure:
    figure, grid = panels(len(cases), height=3.4, yscale=yscale)
    for axes, rows in zip(grid, cases):
        scatter(axes, rows, plane)
    explain_marks(grid[-1], [row for rows in cases for row in rows], plane)
    arrange(figure, named=grid[-1:])
    for axes, rows in zip(grid, cases):
        name_front(axes, rows, plane)
    return figure


def measured_cases(rows: list[Row], key: str) -> list[list[Row]]:
    return groups([row for row in rows if row[key] is not None], "case")


def quality_figures(points: list[Row]) -> Iterator[Drawing]:
    ordered = sorted(points, key=lambda row: (row["n"], row["ensemble"]))
    for measure, key, words, is_higher_better in MEASURES:
        cases = measured_cases(ordered, key)
        for statistic, cost in COSTS if cases else ():
            mark = f"pareto_{measure}_{statistic}"
            plane = Plane(f"flops_{statistic}", key, mark, cost, words, is_higher_better)
            caption = (
                f"The {words} against the {cost}. {'Higher' if is_higher_better else 'Lower'} and"
                " further left is better, and the Pareto front is named."
            )
            yield Drawing(f"rivals_{measure}_{statistic}", caption, front_figure(cases, plane))


def gap_figures(gaps: list[Row]) -> Iterator[Drawing]:
    """For each link the gaps near the best, and then all."""
    named = "The Pareto front is named, with the one to use in bold."
    links = sorted(groups(gaps, "link"), key=len, reverse=True)
    for number, link in enumerate(links, 1):
        near = [row for row in link if (field(row, "behind_best_db") or 0) <= CLOSE_UP_DB]
        if cases := measured_cases(near, "gap_db"):
            caption = f"The receivers within {CLOSE_UP_DB} dB of the best. {named}"
            yield Drawing(f"rivals_gap_near_{number}", caption, front_figure(cases, GAPS))
    cases = measured_cases([row for link in links for row in link], "gap_db")
    if not cases:
        return
    caption = f"The extra SNR that each receiver needs over maximum likelihood. {named}"
    if missing := dict.fromkeys(row["reducer"] for row in gaps if row["gap_db"] is None):
        caption += f" No gap could be measured in some case for: {'; '.join(missing)}."
    is_positive = all(row["gap_db"] > 0 for rows in cases for row in rows)
    yield Drawing(
        "rivals_gap", caption, front_figure(cases, GAPS, "log" if is_positive else "linear")
    )


def draw(documents: list[Row]) -> Iterator[Drawing]:
    document = where(documents, kind="rivals")[0]
    yield from gap_figures(document["gaps"])
    points = document["points"]
    # Sweeps of MMSE bases have the figure of the rates, and would crowd out the others here.
    yield from quality_figures(where(points, mmse_snr_db=None) or points)
