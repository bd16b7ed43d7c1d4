"""Bit error rate against SNR, and what each flop buys."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter, LogLocator, NullFormatter

from .style import Drawing, Row, curve, groups, legend, look, panels, plain, where


def shared_settings(document: Row) -> list[str]:
    aided = [row["label"].split(":") for row in document["points"] if ":" in row["label"]]
    detectors = {parts[1] for parts in aided}
    deltas = {part for parts in aided for part in parts if part.startswith("d=")}
    return [value for values in (detectors, deltas) if len(values) == 1 for value in values]


def system(document: Row) -> str:
    first = document["points"][0]
    words = [f"{first['rows']} × {first['n']}", f"{first['qam']}-QAM", first["ensemble"]]
    return ", ".join(words + [part.replace("d=", "δ = ") for part in shared_settings(document)])


def short_label(document: Row, text: str) -> str:
    """Without the detector and δ, where the title can give them for all curves."""
    shared = shared_settings(document)
    return plain(", ".join(part for part in text.split(":") if part not in shared) or text)


def label(document: Row, rows: list[Row]) -> str:
    """A curve on which any search was cut short is not called ML."""
    summary = where(document.get("curves", []), curve=rows[0]["curve"])
    return short_label(document, (summary or rows)[0]["label"])


def rate_figure(document: Row, points: list[Row], name: str, caption: str) -> Drawing:
    curves = groups(points, "curve")
    figure, (axes,) = panels(1, height=3.9)
    axes.set_yscale("log")
    arrow: dict[str, Any] = {"marker": r"$\downarrow$", "markersize": 9, "linestyle": "none"}
    for index, rows in enumerate(curves):
        rates = [{**row, "lower": row["ber_lower"], "upper": row["ber_upper"]} for row in rows]
        curve(axes, rates, "snr_db", "ber", "limits", label=label(document, rows), **look(index))
        unseen = where(rows, ber=None)
        curve(axes, unseen, "snr_db", "ber_upper", color=look(index)["color"], **arrow)
    axes.set(
        xlabel="SNR $= n E_s / N_0$ (dB)", ylabel="bit error rate", title=plain(system(document))
    )
    if where(points, ber=None):
        axes.plot([], [], color="#444444", label="no errors: upper limit", **arrow)
    if len(curves) > 8:
        figure.set_figwidth(8)
        legend(axes, loc="upper left", bbox_to_anchor=(1, 1), ncol=1 + len(curves) // 26)
    else:
        legend(axes, loc="lower left")
    return Drawing(
        name, f"{caption} ({system(document)}), with 95% intervals over channels.", figure
    )


def draw_front(axes: Axes, curves: list[Row], cost: str, mark: str) -> None:
    axes.set_xscale("log")
    front = where(curves, **{mark: True})
    curve(
        axes, front, cost, "gap_db", color="#999999", drawstyle="steps-post", label="Pareto front"
    )
    curve(
        axes,
        front,
        cost,
        "gap_db",
        color="#999999",
        marker="o",
        markersize=11,
        fillstyle="none",
        linestyle="none",
    )
    for index, rows in enumerate(groups(curves, "algorithm", "detector", "delta")):
        name = plain(rows[0]["label"].split(":S=")[0])
        curve(axes, rows, cost, "gap_db", "gap_ci95", label=name, linestyle=":", **look(index))
        for row in rows:
            if row["super_iterations"]:
                axes.annotate(
                    f"S={row['super_iterations']}",
                    (row[cost], row["gap_db"]),
                    xytext=(5, 5),
                    textcoords="offset points",
                    fontsize=7,
                    color=look(index)["color"],
                )
    axes.margins(0.1)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter(EngFormatter(sep=""))
    axes.xaxis.set_minor_formatter(NullFormatter())


def gap_figure(document: Row) -> Iterator[Drawing]:
    curves = [row for row in document.get("curves", []) if row["gap_db"] is not None]
    if not curves:
        return
    figure, (mean, worst) = panels(2, height=3.8)
    draw_front(mean, curves, "flops_mean", "pareto_mean")
    draw_front(worst, curves, "flops_worst", "pareto_worst")
    mean.set(xlabel="mean flops per channel", ylabel=f"gap at BER {curves[0]['target_ber']:g} (dB)")
    worst.set(xlabel="worst-case flops (schedule, or largest seen)")
    figure.suptitle(plain(f"{system(document)}; against {curves[0]['reference']}"), fontsize=9)
    legend(worst, loc="upper right")
    caption = "The SNR gap against the flops of reduction and detection together."
    missing = [row["label"] for row in document["curves"] if row["gap_db"] is None]
    if missing:
        caption += f" Left out, because they do not cross the target: {', '.join(missing)}."
    yield Drawing("gap_vs_flops", caption, figure)


def family_figures(document: Row) -> Iterator[Drawing]:
    """The paper's two figures: the budgets of one kernel, with LLL and ML."""
    for algorithm in ("parallel-effective", "parallel-deep"):
        own = where(document["points"], algorithm=algorithm)
        beside = where(document["points"], algorithm="lll") + where(
            document["points"], detector="ml"
        )
        if len(groups(own, "curve")) > 1:
            name = "ber_" + algorithm.replace("-", "_")
            yield rate_figure(document, own + beside, name, f"Each budget S of {algorithm}")


def draw(document: Row) -> Iterator[Drawing]:
    yield rate_figure(document, document["points"], "ber_vs_snr", "Bit error rate")
    yield from family_figures(document)
    yield from gap_figure(document)
