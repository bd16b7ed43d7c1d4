"""A warm start against a cold one, over the delay spread."""

from collections.abc import Iterator

from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from .palette import looks_for
from .rows import Row, groups, where
from .series import Axis, describe, draw_series, relabelled, series_of, varies
from .style import Drawing, arranged, curve, panels, set_title

SPREAD = Axis("spread", "spread_ns", "spread", "delay spread (ns)", "the delay spread")
TIE: Row = {"color": "#444444", "linewidth": 0.8}


def along_spread(rows: list[Row]) -> list[Row]:
    return [relabelled(r, ensemble=r["profile"]) for r in rows if r["spread_ns"]]


def draw_saving(axes: Axes, points: list[Row], count: str) -> None:
    axes.axhline(0, **TIE)
    draw_series(axes, points, SPREAD, f"{count}_saved", f"{count}_saved_ci95")
    axes.set_ylabel(f"{count} saved")
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))


def draw_budgets(axes: Axes, rows: list[Row]) -> None:
    axes.set(yscale="log", xlabel=SPREAD.text, ylabel="BER, cold over warm")
    axes.axhline(1, **TIE)
    budgets = groups(rows, "cold_budget")
    for own, look in zip(budgets, looks_for([own[0] for own in budgets])):
        name = f"cold, S = {own[0]['cold_budget']}"
        curve(axes, own, SPREAD.key, "cold_ratio", "cold_ratio_limits", label=name, **look)
    set_title(axes, describe(rows))


def draw(documents: list[Row]) -> Iterator[Drawing]:
    document = where(documents, kind="warm-start")[0]
    points = along_spread(document["points"])
    counts = ["swaps", "flops"] if varies(points, SPREAD) else []
    links = series_of(row for row in along_spread(document["budgets"]) if row["cold_ratio"])
    links = [rows for rows in links if varies(rows, SPREAD)]
    if not counts and not links:
        return
    figure, grid = panels(len(counts) + len(links))
    for axes in grid:
        axes.set_xscale("log")
    for axes, count in zip(grid, counts):
        draw_saving(axes, points, count)
    for axes, rows in zip(grid[len(counts) :], links):
        draw_budgets(axes, rows)
    caption = "A warm start against a cold one, with 95% intervals over bands."
    if links:
        caption += " Where a curve is above 1, S cold super-iterations make more bit errors."
    yield arranged("warm_start_vs_spread", caption, figure)
