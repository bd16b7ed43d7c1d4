"""The figures of the paper and of its open questions. One whose data are missing is left out."""

from collections.abc import Iterator
from itertools import cycle

from matplotlib.axes import Axes

from . import ber, trace
from .palette import look_of, looks_for
from .rows import Row, field, groups, where
from .series import labels, series_of, shared_labels
from .style import DASHES, Drawing, arranged, curve, dimension_axis, look, panels, plain, set_title
from .sweep import N, lll_and_effective, means, tightness
from .view import View


def table(documents: list[Row], kind: str, name: str = "points") -> list[Row]:
    return [row for document in where(documents, kind=kind) for row in field(document, name) or []]


def smallest_length(findings: list[Row]) -> Iterator[Drawing]:
    sizes = groups(where(findings, question="smallest-length"), "n")
    if not sizes:
        return
    figure, (axes,) = panels(1)
    for index, rows in enumerate(sizes):
        curve(axes, rows, "x", "model", color=look(index)["color"])
        style = {"linestyle": "none", "markerfacecolor": "none", **look(index)}
        name = f"n = {rows[0]['n']:g}"
        curve(axes, rows, "x", "value", label=name, markevery=(index % 3, 3), **style)
    axes.set(xlabel="$x$", ylabel="$P(a \\leq x)$", xlim=(0, 3), ylim=(0, 1.02))
    set_title(axes, "i.i.d. Rayleigh: closed form (lines) and samples")
    caption = (
        "The distribution function of a, the smallest squared Gram-Schmidt length (the paper's"
        " Fig. 1)."
    )
    yield arranged("smallest_length_cdf", caption, figure)


def flops(documents: list[Row]) -> Iterator[Drawing]:
    for document in where(documents, kind="sweep"):
        points = where(document["points"], ensemble="gaussian", form="complex", basis="primal")
        pair = View(where(points, algorithm="lll") + where(points, algorithm="effective"))
        if any(field(row, "flops_ratio") for row in pair.points):
            for drawing in lll_and_effective(pair):
                yield drawing._replace(caption=drawing.caption + " Compare the paper's Fig. 2.")
            yield from means(pair, N, "flops")
            return


def hybrid(probes: list[Row]) -> Iterator[Drawing]:
    rows = where(probes, experiment="hybrid")
    if not rows:
        return
    figure, grid = panels(2, yscale="log")
    for axes, quantity, name in zip(grid, ("time_ns", "flops"), ("mean time (ns)", "mean flops")):
        shared = shared_labels(rows, "n", "delta")
        for kernel, algorithm in (("deep", "deep"), ("hybrid", "hybrid-deep")):
            own = where(rows, quantity=f"{kernel}_{quantity}")
            for dashes, series in zip(cycle(DASHES), series_of(own, "n")):
                label = plain(", ".join([kernel, *labels(series[0], "n", *shared).values()]))
                style = {"label": label, "linestyle": dashes, **look_of(algorithm)}
                curve(axes, series, "n", "mean", "ci95", **style)
        axes.set(xlabel="dimension $n$", ylabel=name)
        set_title(axes, ", ".join(shared.values()))
    caption = "LLL-deep against the hybrid with two parallel super-iterations (the paper's Fig. 5)."
    yield arranged("hybrid_deep", caption, figure)


def swap_law(findings: list[Row]) -> Iterator[Drawing]:
    rows = where(findings, question="swap-law", quantity="swaps")
    if not rows:
        return
    figure, (law, looseness) = panels(2, yscale="log")
    for index, series in enumerate(groups(rows, "delta")):
        delta = series[0]["delta"]
        curve(law, series, "n", "model", color=look(index)["color"])
        for kind, fill in (("fitted", "full"), ("held-out", "none")):
            style = {"linestyle": "none", "fillstyle": fill, "markersize": 5, **look(index)}
            curve(law, where(series, series=kind), "n", "value", "limits", **style)
        ratios = where(findings, quantity="bound_over_mean", delta=delta)
        curve(looseness, ratios, "n", "value", "limits", label=f"δ = {delta:g}", **look(index))
    dimension_axis(law, rows)
    dimension_axis(looseness, where(findings, quantity="bound_over_mean"))
    law.set_ylabel("mean swaps")
    set_title(
        law, "lll, i.i.d. Rayleigh: the fitted law, with hollow points where it was not fitted"
    )
    looseness.set_ylabel("bound / mean swaps")
    set_title(looseness, "lll, i.i.d. Rayleigh: the paper's bound")
    caption = "For δ below 1 the swaps of LLL level off as n grows, so the bound gets ever looser."
    yield arranged("swap_law", caption, figure)


def delta_one(findings: list[Row]) -> Iterator[Drawing]:
    laws = groups(where(findings, question="delta-one", quantity="swaps_per_n2"), "series")
    if not laws:
        return
    figure, (axes,) = panels(1)
    measured = {"label": "measured", "color": "black", "marker": "o", "linestyle": "none"}
    curve(axes, laws[0], "n", "value", "limits", **measured)
    for index, rows in enumerate(laws):
        style = {"color": look(index)["color"], "linestyle": DASHES[index]}
        curve(axes, rows, "n", "model", label=plain(rows[0]["series"]), **style)
    dimension_axis(axes, laws[0])
    axes.set_ylabel("mean swaps / n²")
    set_title(axes, "lll, i.i.d. Rayleigh, δ = 1")
    caption = "The swaps at δ = 1, and two fitted laws. Each also has a term in n and a constant."
    yield arranged("swaps_at_delta_1", caption, figure)


def stability(findings: list[Row]) -> Iterator[Drawing]:
    rows = where(findings, question="stability")
    if not rows:
        return
    figure, (tail, wrong, cost) = panels(3, across=3)
    n = max(row["n"] for row in rows)
    for axes in (tail, wrong):
        axes.set_yscale("log")
    for index, ensemble in enumerate(groups(rows, "series")):
        for dashes, series in zip(("--", "-", ":"), groups(ensemble, "delta")):
            style = {"linestyle": dashes, **look(index)}
            label = plain(f"{series[0]['series']}, δ = {series[0]['delta']:g}")
            growth = where(series, quantity="growth_past_bits", n=n)
            guard = where(series, quantity="guard_share_of_flops")
            curve(tail, growth, "x", "value", "limits", **style)
            curve(wrong, where(series, quantity="unguarded_wrong"), "n", "value", "limits", **style)
            curve(cost, guard, "n", "value", "limits", label=label, **style)
    tail.set(
        xlabel="bits $b$",
        ylabel="share with an entry of $U$ past $2^b$",
        title=f"no guard, n = {n:g}",
    )
    wrong.set(
        ylabel="share of wrong or refused results", title="no guard; rates of zero are not drawn"
    )
    cost.set(ylabel="share of the flops of effective", title="what the guard takes")
    for axes in (wrong, cost):
        dimension_axis(axes, rows)
    caption = (
        "Effective LLL without its guard against growing coefficients: how large the transform U"
        " gets, and how often the result is wrong. On the right, what the guard costs."
    )
    yield arranged("stability", caption, figure)


FLOOR_FROM_DB = 50
DIVERSITY_FIGURES = (("diversity", "sic", "ZF-SIC"), ("diversity_mmse", "mmse-sic", "MMSE-SIC"))


def draw_budgets(axes: Axes, points: list[Row], kernel: str) -> None:
    own, standard = where(points, algorithm=kernel), where(points, algorithm="lll")
    shared = shared_labels(standard + own, "snr_db")
    curves = groups(own + standard, "curve")
    for rows, style in zip(curves, looks_for([rows[0] for rows in curves])):
        name = ", ".join(labels(rows[0], "snr_db", "algorithm", *shared).values())
        if rows[0] in standard:
            name = ", ".join(filter(None, ["LLL", name]))
            style = {**style, "linewidth": 2, "linestyle": DASHES[rows[0] != standard[0]]}
        ber.draw_rate(axes, rows, plain(name), style)
    ber.explain_marks(axes, own + standard)
    set_title(axes, ", ".join([kernel, *shared.values()]))


def diversity(documents: list[Row]) -> Iterator[Drawing]:
    links = [run["points"] for run in where(documents, kind="ber")]
    for name, detector, phrase in DIVERSITY_FIGURES:
        runs = [where(points, detector=detector, ensemble="gaussian") for points in links]
        # Under MMSE the floors lie too low for a run that ends sooner to show them.
        shown = [
            (points, kernel)
            for kernel in ber.PARALLEL_KERNELS
            for points in runs
            if where(points, algorithm=kernel)
            and where(points, algorithm="lll")
            and (detector == "sic" or max(row["snr_db"] for row in points) >= FLOOR_FROM_DB)
        ]
        if not shown:
            continue
        figure, grid = panels(len(shown), across=2 if len(shown) == 4 else 3, yscale="log")
        for axes, (points, kernel) in zip(grid, shown):
            draw_budgets(axes, points, kernel)
        caption = (
            f"Each budget beside LLL, with {phrase} on i.i.d. Rayleigh channels."
            " A curve that falls as 1/SNR has diversity 1."
        )
        yield arranged(name, caption, figure)


def floor_constants(findings: list[Row]) -> Iterator[Drawing]:
    rows = where(findings, question="diversity", quantity="floor_constant")
    if not rows:
        return
    figure, (axes,) = panels(1, yscale="log")
    for index, size in enumerate(groups(rows, "n")):
        for series in groups(size, "series"):
            kernel = series[0]["series"]
            style = {
                **look(index),
                "color": look_of(kernel)["color"],
                "linestyle": DASHES[index % len(DASHES)],
            }
            name = plain(f"{kernel}, n = {series[0]['n']:g}")
            curve(axes, series, "x", "value", "limits", label=name, **style)
    axes.set(xlabel="super-iterations $S$", ylabel="$c$ = BER · SNR at 50 to 80 dB")
    axes.set_xticks(sorted({row["x"] for row in rows}))
    caption = (
        "With ZF-SIC, more super-iterations lower the floor c/SNR, but do not change its slope."
    )
    yield arranged("floor_constant", caption, figure)


def super_iterations(findings: list[Row]) -> Iterator[Drawing]:
    rows = [row for row in where(findings, question="super-iterations") if row["n"]]
    if not rows:
        return
    figure, (axes,) = panels(1)
    for index, (quantity, label) in enumerate((("mean", "mean"), ("p99", "99th percentile"))):
        own = where(rows, quantity=quantity)
        curve(axes, own, "n", "value", "limits", label=label, **look(index))
    dimension_axis(axes, rows)
    axes.set(ylabel="super-iterations until reduced", ylim=(0, None))
    set_title(axes, "parallel-deep, i.i.d. Rayleigh")
    caption = "Super-iterations of parallel LLL-deep, the last idle one included."
    yield arranged("super_iterations", caption, figure)


def far_tail(documents: list[Row], findings: list[Row]) -> Iterator[Drawing]:
    found = where(findings, question="far-tail")
    plain_lll = {"algorithm": "lll", "form": "complex", "basis": "primal", "arithmetic": "double"}
    points = where(table(documents, "sweep"), importance=True, guard=True, **plain_lll)
    if not (found and points):
        return
    figure, grid = panels(2, yscale="log")
    for axes, count in zip(grid, ("swaps", "flops")):
        for index, own in enumerate(groups(found, "n", "delta")):
            n, delta, colour = own[0]["n"], own[0]["delta"], look(index)["color"]
            for point in sorted(where(points, n=n, delta=delta), key=lambda r: r["trials"])[-1:]:
                rows = where(point["tails"].get(count, []), reliable=True)
                name = f"n = {n:g}, δ = {delta:g}"
                curve(axes, rows, "value", "ccdf", "limits", label=name, color=colour)
            curve(axes, where(own, quantity=count), "value", "x", linestyle="none", **look(index))
            if count == "swaps":
                curve(axes, where(own, quantity="ccdf"), "x", "value", linestyle=":", color=colour)
        axes.set(xlabel=f"$x$: {count}", ylabel="share of bases above $x$", ylim=(1e-12, 1.3))
        axes.set_yticks([1e-12, 1e-9, 1e-6, 1e-3, 1])
    grid[1].set(xscale="log", xlabel="$x$: complex flops")
    set_title(grid[0], "lll, i.i.d. Rayleigh, with the potential bound's slope dotted")
    set_title(grid[1], "lll, i.i.d. Rayleigh")
    caption = (
        "The far tail of the cost of LLL, by importance sampling, with 95% limits. The marks are"
        " the budgets that suffice for all but 1e-3, 1e-6 and 1e-9 of the channels."
    )
    yield arranged("far_tail", caption, figure)


def draw(documents: list[Row]) -> Iterator[Drawing]:
    findings = table(documents, "claims", "findings")
    yield from smallest_length(findings)
    yield from tightness(table(documents, "sweep"))
    yield from flops(documents)
    for drawing in trace.draw(where(documents, kind="reduce")):
        yield drawing._replace(caption=drawing.caption + " This is the paper's Fig. 3.")
    yield from hybrid(table(documents, "probe"))
    for document in where(documents, kind="ber"):
        if where(document["points"], detector="mmse-sic"):
            yield from ber.family_figures(document)
            yield from ber.gap_figure(document)
            break
    yield from diversity(documents)
    for question in (floor_constants, swap_law, delta_one, stability, super_iterations):
        yield from question(findings)
    yield from far_tail(documents, findings)
