"""Each algorithm over the reference, on an axis that no bound stretches."""

from collections.abc import Iterator

from matplotlib.axes import Axes

from .rows import Row, field, groups, where
from .series import describe, draw_series, relabelled
from .style import Drawing, arranged, dimension_axis, panels, plain
from .sweep import N, family_title
from .view import View, narrow, split

QUANTITIES = {"flops": "mean flops", "shortest_gs_length": "shortest Gram-Schmidt length"}
# Ratios that span more than this factor get a logarithmic axis.
WIDE = 12


def ratio_rows(points: list[Row], quantity: str) -> list[Row]:
    rows = [{**row, **row["ratios"][quantity]} for row in points]
    return [row for row in rows if row["ratio"]]


def references(rows: list[Row]) -> str:
    return " or ".join(dict.fromkeys(row["reference"] for row in rows))


def draw_panel(axes: Axes, rows: list[Row], quantity: str, title: str) -> None:
    ratios = [1, *(row["ratio"] for row in rows)]
    axes.set_yscale("log" if max(ratios) > WIDE * min(ratios) else "linear")
    axes.axhline(1, color="#444444", linewidth=0.8)
    axes.set_ylabel(plain(f"{QUANTITIES[quantity]} / {references(rows)}"))
    if len(groups(rows, "reference")) > 1:
        rows = [relabelled(row, reference=f"over {row['reference']}") for row in rows]
    draw_series(axes, rows, N, "ratio", "limits", title)
    dimension_axis(axes, rows)


def ratio_vs_n(view: View) -> Iterator[Drawing]:
    """One panel of algorithms has the price beside it; several panels have the flops alone."""
    points = narrow(view, [row for row in view.points if field(row, "ratios")], "n")
    costs = ratio_rows(points, "flops")
    families = split(view, costs, "n")
    parts = [("flops", rows, family_title(families, rows)) for rows in families]
    lengths = ratio_rows(points, "shortest_gs_length")
    if lengths and len(parts) < 2:
        parts.append(("shortest_gs_length", lengths, ""))
    rows = [row for _, own, _ in parts for row in own]
    if len(groups(rows, "n")) < 2:
        return
    figure, grid = panels(len(parts), across=2 if len(parts) in (2, 4) else 3)
    for axes, (quantity, own, title) in zip(grid, parts):
        draw_panel(axes, own, quantity, title)
    what = " and ".join(dict.fromkeys(QUANTITIES[quantity] for quantity, _, _ in parts))
    kind = "paired" if all(row["paired"] for row in rows) else "partly or wholly unpaired"
    caption = (
        f"The ratio to {references(rows)} in {what}, with {kind} 95% intervals"
        f" ({describe(rows, 'n')})."
    )
    yield arranged("ratio_vs_n", caption, figure)


def draw(sweeps: list[Row]) -> Iterator[Drawing]:
    for sweep in where(sweeps, companion=None):
        for drawing in ratio_vs_n(View(sweep["points"], sweep["chosen"])):
            yield drawing._replace(result=sweep)
