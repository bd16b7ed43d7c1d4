"""How far integer forcing stays below the capacity, against the SNR."""

from collections.abc import Iterator
from typing import Any

from .palette import looks_for
from .rows import Row, field, groups, where
from .style import Drawing, arranged, curve, panels, plain, set_title

RECEIVERS = {"rate_if": "integer forcing", "rate_sif": "successive form"}
CAPTION = (
    "The capacity less the mean rate, with 95% intervals; lower is better. The curves are those of "
    "no reduction, of LLL, and of the best reducers in the case that has the most."
)


def on_basis(look: dict[str, Any], row: Row) -> dict[str, Any]:
    if row["basis"] == "dual":
        return {**look, "linestyle": "--", "fillstyle": "none"}
    return {**look, "linestyle": "-"}


def draw(documents: list[Row]) -> Iterator[Drawing]:
    rows = next(one["rates"] for one in where(documents, kind="rivals") if field(one, "rates"))
    shown = where(rows, is_baseline=True) + where(rows, case=rows[0]["case"], rank=1)
    reducers = sorted((own[0] for own in groups(shown, "reducer")), key=lambda row: row["reducer"])
    kernels = {row["kernel"]: row for row in reducers}
    looks = dict(zip(kernels, looks_for(list(kernels.values()))))
    styles = {row["reducer"]: on_basis(looks[row["kernel"]], row) for row in reducers}
    drawn = [row for row in rows if row["reducer"] in styles]
    channels = sorted(groups(drawn, "channels"), key=lambda own: own[0]["n"])
    figure, grid = panels(2 * len(channels), height=2.7)
    panes = [(own, quantity) for own in channels for quantity in RECEIVERS]
    for axes, (own, quantity) in zip(grid, panes):
        for series in groups(where(own, quantity=quantity), "reducer"):
            style = styles[series[0]["reducer"]]
            curve(
                axes, series, "mmse_snr_db", "below_capacity_mean", "below_capacity_ci95", **style
            )
        axes.set(xlabel="SNR (dB)", ylabel="bits below capacity", ylim=(0, None))
        set_title(axes, f"{RECEIVERS[quantity]}: {own[0]['channels']}")
    for row in reducers:
        name = plain(row["reducer"].replace("delta", "δ"))
        grid[-1 if row["basis"] == "dual" else -2].plot(
            [], [], label=name, **styles[row["reducer"]]
        )
    yield arranged("rivals_rates", CAPTION, figure, named=grid[-2:])
