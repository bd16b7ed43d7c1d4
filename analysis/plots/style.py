"""What all figures share."""

from __future__ import annotations

import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.axis import XAxis, YAxis
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import (
    FuncFormatter,
    LogFormatterSciNotation,
    LogLocator,
    MaxNLocator,
    NullLocator,
    ScalarFormatter,
    StrMethodFormatter,
)
from matplotlib.transforms import ScaledTranslation

from .rows import Row, field
from .wording import has_formula, wording

# Okabe and Ito's colours, which stay apart under colour blindness. Markers do the same in grey.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#888888")
MARKERS = "os^vDP<X>*h"
DASHES = ("-", "--", "-.", ":", (0, (5, 1.2, 1, 1.2, 1, 1.2)))
HATCHES = ("", "////", "....", "\\\\\\\\", "xxxx", "||||")
# In inches: a column of the IEEE Transactions, and the room for ticks and an axis label.
COLUMN_WIDTH = 3.5
AXIS_ROOM = 0.75
# Of a figure with one panel, which fills the width of a report.
LONE_WIDTH = 8.0
# The lines of text that ticks and a label take below an axis.
AXIS_LINES = 2.9
# The room for a legend's sample of a line and the gap after its text.
HANDLE_LETTERS = 8
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

Point = tuple[float, float]

matplotlib.rcParams.update(
    {
        "font.family": "serif",
        "mathtext.fontset": "dejavuserif",
        "font.size": 9,
        "axes.titlesize": 9,
        "legend.fontsize": 7.5,
        "axes.grid": True,
        "grid.alpha": 0.3,
        "lines.linewidth": 1.2,
        "lines.markersize": 4,
        "savefig.dpi": 160,
        "pdf.fonttype": 42,
    }
)


class Drawing(NamedTuple):
    name: str
    caption: str
    figure: Figure
    result: Row | None = None  # if it is of one result, whose name then goes before its own


def use_column_size() -> None:
    matplotlib.rcParams.update(
        {
            "figure.figsize": (COLUMN_WIDTH, 2.3),
            "font.size": 8,
            "axes.titlesize": 8,
            "legend.fontsize": 7,
            "savefig.dpi": 600,
        }
    )


def in_column() -> bool:
    return bool(matplotlib.rcParams["figure.figsize"][0] == COLUMN_WIDTH)


def panels(
    count: int, across: int = 2, height: float = 3.0, width: float = 5.2, yscale: str = "linear"
) -> tuple[Figure, list[Axes]]:
    across = 1 if in_column() else min(count, across)
    down = -(-count // across)
    size = (LONE_WIDTH if across == 1 else min(width * across, 12), height * down + 0.3)
    if in_column():
        size = (COLUMN_WIDTH, max(2.55, 0.75 * height) * down)
    figure = Figure(figsize=size, constrained_layout=True)
    return figure, [figure.add_subplot(down, across, i + 1, yscale=yscale) for i in range(count)]


def shape_of(axes: Axes) -> tuple[int, int]:
    spec = axes.get_gridspec()
    return (spec.nrows, spec.ncols) if spec else (1, 1)


def text_height(lines: float) -> float:
    """In inches."""
    return float(lines * 1.25 * matplotlib.rcParams["font.size"] / 72)


def letters_across(axes: Axes, font_size: float) -> int:
    """About how many fit the width of the axes."""
    inches = axes.figure.bbox.width / axes.figure.dpi / shape_of(axes)[1]
    return int((inches - AXIS_ROOM) * 72 / (0.55 * font_size))


def wrapped(text: str, room: int) -> str:
    """Breaks after a comma or a colon where that is enough, and never in a formula."""
    if has_formula(text):
        return text
    lines: list[str] = []
    for part in re.split(r"(?<=[,:]) ", text):
        if lines and len(lines[-1]) + 1 + len(part) <= room:
            lines[-1] += " " + part
        else:
            lines += textwrap.wrap(part, room, break_on_hyphens=False)
    return "\n".join(lines)


def place_title(axes: Axes, text: str) -> None:
    room = letters_across(axes, matplotlib.rcParams["axes.titlesize"])
    # Without a given height, each drawing would measure all ticks to find one.
    axes.set_title(wrapped(text, room), y=1)


def set_title(axes: Axes, text: str) -> None:
    place_title(axes, wording.renamed(plain(text)))


def reword(figure: Figure) -> Text | None:
    """Puts in the user's words, once, before the legends are made. Titles that tell the panels
    apart stay. A title over all panels is returned."""
    for axes in figure.axes:
        axes.set_ylabel(wording.renamed(axes.get_ylabel()))
        for handle, name in zip(*axes.get_legend_handles_labels()):
            handle.set_label(wording.renamed(name))
    if wording.title is None:
        return None
    titled = [axes for axes in figure.axes if axes.get_title()]
    if len(titled) == 1 or len(figure.axes) == 1:
        place_title((titled or figure.axes)[0], wording.title)
        return None
    if len({axes.get_title() for axes in titled}) == 1:
        for axes in titled:
            place_title(axes, "")
    size = matplotlib.rcParams["axes.titlesize"]
    room = letters_across(figure.axes[0], size) * shape_of(figure.axes[0])[1]
    return figure.suptitle(wrapped(wording.title, room), fontsize=size)


def legend_below(axes: Axes) -> int:
    """Where it covers nothing. Returns its number of lines."""
    handles, names = axes.get_legend_handles_labels()
    if not names:
        return 0
    room = letters_across(axes, matplotlib.rcParams["legend.fontsize"])
    across = max(1, min(len(names), (room + 6) // (max(map(len, names)) + HANDLE_LETTERS)))
    across = math.ceil(len(names) / math.ceil(len(names) / across))
    names = [wrapped(name, room - 4) for name in names]
    drop = ScaledTranslation(0, -text_height(AXIS_LINES), axes.figure.dpi_scale_trans)
    axes.legend(
        handles,
        names,
        ncol=across,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=axes.transAxes + drop,
        frameon=False,
        handlelength=2.8,
        columnspacing=1,
        borderaxespad=0,
    )
    lines: int = sum(1 + name.count("\n") for name in names)
    return -(-lines // across)


def arrange(
    figure: Figure, left: float = 0, right: float = 0.15, named: Sequence[Axes] = ()
) -> None:
    """Adds the legends and lays the panels out, several times faster than matplotlib would.
    `left` and `right` are the margins of a panel in inches. If any panels are `named`, only those
    get a legend."""
    freeze_layout(figure)
    heading = reword(figure)
    grid = figure.axes
    left = left or text_height(4.3)
    down, across = shape_of(grid[0])
    width, height = figure.get_figwidth() / across, figure.get_figheight() / down - AXIS_ROOM
    rows = [grid[start : start + across] for start in range(0, len(grid), across)]
    above = [text_height(max(axes.get_title().count("\n") for axes in row) + 1.5) for row in rows]
    lines = {axes: legend_below(axes) for axes in named or grid}
    below = [
        text_height(AXIS_LINES + 0.6 + max(lines.get(axes, 0) for axes in row)) for row in rows
    ]
    total = level = sum(above) + sum(below) + height * down
    if heading and heading.get_text():
        total += text_height(heading.get_text().count("\n") + 1.5)
        heading.set_y(1 - text_height(0.4) / total)
    figure.set_figheight(total)
    for row, title_room, legend_room in zip(rows, above, below):
        level -= title_room + height
        for column, axes in enumerate(row):
            start, span = column + left / width, 1 - (left + right) / width
            axes.set_position((start / across, level / total, span / across, height / total))
        level -= legend_room


def name_margin(figure: Figure, names: Iterable[str]) -> float:
    """The inches that names need to the left of a panel."""
    return min(0.2 + 0.072 * max(map(len, names)), 0.45 * float(figure.get_figwidth()))


def arranged(name: str, caption: str, figure: Figure, **layout: Any) -> Drawing:
    arrange(figure, **layout)
    return Drawing(name, caption, figure)


def tick_text(value: float, _: object) -> str:
    digits, exponent = f"{value:e}".split("e")
    power = "10" + str(int(exponent)).translate(SUPERSCRIPTS)
    return power if float(digits) == 1 else f"{float(digits):g}·{power}"


def set_log_ticks(axis: XAxis | YAxis) -> None:
    """Over few decades, the usual ticks would be one or none."""
    low, high = sorted(axis.get_view_interval())
    if high < 12 * low:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    elif high < 300 * low:
        crowded = isinstance(axis, XAxis) and high > 40 * low
        axis.set_major_locator(LogLocator(subs=(1, 3) if crowded else (1, 2, 5)))
    short = low > 1e-3 and high < 1e5
    axis.set_major_formatter(StrMethodFormatter("{x:g}") if short else FuncFormatter(tick_text))
    axis.set_minor_locator(NullLocator())


def finish(figure: Figure) -> None:
    """Gives its ticks to each logarithmic axis that has none of its own."""
    for axes in figure.axes:
        for axis, scale in ((axes.xaxis, axes.get_xscale()), (axes.yaxis, axes.get_yscale())):
            if scale == "log" and isinstance(axis.get_major_formatter(), LogFormatterSciNotation):
                set_log_ticks(axis)


def freeze_layout(figure: Figure) -> None:
    if hasattr(figure, "set_layout_engine"):
        figure.set_layout_engine(None)
    else:  # before matplotlib 3.6
        figure.set(constrained_layout=False)


def look(index: int) -> dict[str, Any]:
    """For curves that are not of algorithms, which have theirs in palette.py."""
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def plain(text: object) -> str:
    """Keeps text from a result file from being read as mathematics. A legend would leave out a
    label that starts with an underscore, so a space of no width goes before that."""
    return re.sub("^_", "\u200b_", str(text).replace("$", r"\$"))


def curve(axes: Axes, rows: Iterable[Row], x: str, y: str, error: str = "", **style: Any) -> None:
    """Draws y against x. `error` is the key of a half-width, or ends in "limits", which stands
    for "lower" and "upper" in two keys."""
    floor = 0 if axes.get_yscale() == "log" else -float("inf")
    kept = [row for row in rows if field(row, y) is not None and row[y] > floor]
    kept.sort(key=lambda row: row[x])
    if not kept:
        return
    xs, ys = [row[x] for row in kept], [row[y] for row in kept]
    (line,) = axes.plot(xs, ys, **style)
    if error.endswith("limits"):
        lower, upper = error.replace("limits", "lower"), error.replace("limits", "upper")
        bars = [(row[x], row[lower], row[upper]) for row in kept if row[upper] is not None]
    else:
        bars = [(r[x], r[y] - r[error], r[y] + r[error]) for r in kept if error and field(r, error)]
    if bars:
        at, lows, highs = zip(*bars)
        axes.vlines(at, lows, highs, color=line.get_color(), linewidth=0.8)


def dimension_axis(axes: Axes, rows: Iterable[Row]) -> None:
    sizes = sorted({row["n"] for row in rows})
    axes.set_xscale("log", base=2)
    ticks: list[float] = []
    for size in sizes:
        if not ticks or size >= ticks[-1] * (1.9 if len(sizes) > 7 else 1.1):
            ticks.append(size)
    axes.set_xticks(ticks)
    axes.xaxis.set_major_formatter(ScalarFormatter())
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set_xlabel("dimension $n$")


def note(axes: Axes, text: str, at: Point, offset: Point, size: float, **style: Any) -> None:
    """The offset is in typographic points."""
    axes.annotate(text, at, offset, textcoords="offset points", fontsize=size, **style)
