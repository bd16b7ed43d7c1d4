"""The figures of a sweep. Each family has a panel, unless algorithms are few or chosen."""

from collections.abc import Iterator

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter

from .palette import look_of
from .rows import Row, field, groups, where
from .series import (
    Axis,
    describe,
    draw_series,
    labels,
    relabelled,
    series_of,
    setting,
    settings_of,
    shared_labels,
    varies,
)
from .style import (
    COLOURS,
    HATCHES,
    Drawing,
    arranged,
    curve,
    dimension_axis,
    name_margin,
    panels,
    plain,
    set_title,
)
from .view import View, first_setting, narrow, split
from .wording import wording

N = Axis("n", "n", "n", "dimension $n$", "n")
CONDITION_AXES = (
    Axis("delta", "delta", "delta", "δ", "δ"),
    Axis("rho", "kronecker_parameter", "ensemble", "antenna correlation ρ", "the correlation ρ"),
    Axis("rician_factor", "rician_parameter", "ensemble", "Rician factor", "the Rician factor"),
    Axis("kappa", "conditioned_parameter", "ensemble", "condition number κ", "κ"),
    Axis(
        "near_far", "near-far_parameter", "ensemble", "near over far users (dB)", "the power ratio"
    ),
    *(
        Axis("spread", f"tdl-{profile}_parameter", "ensemble", f"{words} (ns)", f"the {words}")
        for profile, words in ((p, f"delay spread of TDL-{p.upper()}") for p in "abc")
    ),
    Axis("snr", "mmse_snr_db", "mmse_snr_db", "SNR of the MMSE basis (dB)", "the SNR"),
)
QUALITY = {
    "log_condition_number": "ln condition number",
    "log_zf_noise_gain": "ln zero-forcing noise gain",
    "log_seysen_measure": "ln Seysen measure",
}
PHASES = {
    "gso": "factorisation (GSO)",
    "size_adjacent": "adjacent size reduction",
    "size_full": "other size reduction",
    "lovasz": "tests",
    "swap": "swaps",
    "carry": "product of the warm start",
}
# The bound that is drawn with a count of an algorithm.
BOUNDS = {
    "flops": (
        ("lll", "C1+C2", "O(n⁴ log n) bound of lll"),
        ("effective", "C1", "O(n³ log n) bound of effective"),
    ),
    "iterations": (("", "iterations", "the paper's bound for LLL"),),
    "swaps": (("", "swaps", "the paper's bound for LLL"),),
}
TYPICAL_N = 8
CONTENDERS = ("lll", "effective", "effective-full", "sorted-lll")


def count_name(rows: list[Row], count: str) -> str:
    if count == "iterations":
        names = {row["iteration_name"] for row in rows}
        return str(names.pop()) if len(names) == 1 else "iterations or super-iterations"
    if count.startswith("flops"):
        kinds = {"complex " if row["form"] == "complex" else "real " for row in rows}
        unit = kinds.pop() if len(kinds) == 1 else ""
        return f"{unit}flops" + " / n³" * (count == "flops_per_n3")
    return QUALITY.get(count, count)


def with_units(rows: list[Row], count: str) -> list[Row]:
    """Where iterations and super-iterations share a panel, each curve says which it has."""
    if count != "iterations" or len({row["iteration_name"] for row in rows}) == 1:
        return rows
    return [relabelled(row, unit=f"in {row['iteration_name']}") for row in rows]


def family_title(parts: list[list[Row]], rows: list[Row]) -> str:
    return str(field(rows[-1], "family") or "") if len(parts) > 1 else ""


def draw_bounds(axes: Axes, rows: list[Row], count: str) -> bool:
    """Only where the panel has one δ and one setting, and so each bound is one curve."""
    drawn = False
    for (algorithm, bound, label), dashes in zip(BOUNDS.get(count, ()), ("--", ":")):
        own = [
            {**row, **row["bounds"][bound]}
            for row in rows
            if bound in row["bounds"] and algorithm in ("", row["algorithm"])
        ]
        if len(groups(own, "delta")) == len(settings_of(own, "n")) == 1:
            once = [same[0] for same in groups(own, "n")]
            curve(axes, once, "n", "limit", label=label, color="#444444", linestyle=dashes)
            drawn = True
    return drawn


def means(view: View, x: Axis, count: str) -> Iterator[Drawing]:
    scale, absent = ("linear", (None,)) if count in QUALITY else ("log", (None, 0))
    rows = [row for row in view.points if field(row, x.key) is not None]
    rows = [row for row in rows if field(row, f"{count}_mean") not in absent]
    rows = narrow(view, rows, x.label_key)
    if x is not N:
        long = [own for own in series_of(rows, x.label_key) if varies(own, x)]
        rows = [row for own in long for row in own]
    parts = split(view, rows, x.label_key)
    if not varies(rows, x):
        return
    # Every kernel pays about 2n³ for its first factorisation, which would hide the differences.
    scaled = count == "flops" and x is N and (len(parts) > 1 or not view.chosen)
    shown = "flops_per_n3" if scaled else count
    figure, grid = panels(len(parts), across=2 if len(parts) == 4 else 3, yscale=scale)
    for axes, own in zip(grid, parts):
        title = family_title(parts, own)
        draw_series(axes, with_units(own, count), x, f"{shown}_mean", f"{shown}_ci95", title)
        axes.set_ylabel(f"mean {count_name(own, shown)}")
        if x is N:
            dimension_axis(axes, own)
        if x.name in ("kappa", "spread") and min(row[x.key] for row in own) > 0:
            axes.set_xscale("log")
        if x is N and len(parts) == 1 and not view.chosen:
            draw_bounds(axes, own, shown)
    what = count_name(rows, shown)
    caption = f"Mean {what} against {x.words}, with 95% intervals ({describe(rows, x.label_key)})."
    yield arranged(f"{count}_vs_{x.name}", caption, figure)


def is_weighted(row: Row, count: str) -> bool:
    return "reliable" in row["tails"][count][0]


def least_share(row: Row, count: str) -> float:
    if is_weighted(row, count):
        return float(min(step["ccdf"] for step in tail_curve(row, count, 0)))
    return float(1 / (field(row, "plain_trials") or row["trials"]))


def tail_curve(row: Row, count: str, floor: float) -> list[Row]:
    """It comes down from 1 at the least value, and leaves the axes at the largest. One from
    importance sampling ends with its last reliable row."""
    first = {"value": row["tails"][count][0]["value"], "ccdf": 1}
    if is_weighted(row, count):
        steps = [first, *where(row["tails"][count], reliable=True)]
    else:
        *inner, last = row["tails"][count]
        steps = [first, *inner]
        steps += [{**last, "ccdf": steps[-1]["ccdf"]}, {**last, "ccdf": floor / 100}]
    return [{"labels": row["labels"], "algorithm": row["algorithm"], **step} for step in steps]


def tails(view: View, count: str) -> Iterator[Drawing]:
    rows = [row for row in view.points if count in row["tails"]]
    rows = [row for row in rows if row["tails"][count][-1]["value"] or count in QUALITY]
    rows = narrow(view, rows, "", TYPICAL_N)
    parts = split(view, rows, "")
    if not parts:
        return
    figure, grid = panels(len(parts), across=2 if len(parts) == 4 else 3, yscale="log")
    for axes, own in zip(grid, parts):
        floor = 0.5 * min(least_share(row, count) for row in own)
        steps = [step for row in with_units(own, count) for step in tail_curve(row, count, floor)]
        x = Axis("", "value", "", f"$x$: {count_name(own, count)}", "")
        title = family_title(parts, own)
        draw_series(axes, steps, x, "ccdf", title=title, markevery=(1, 4))
        axes.set(ylabel="share of bases above $x$", ylim=(floor, 1.3))
        ends = [row["tails"][count][-1]["value"] for row in own]
        if count not in QUALITY and max(ends) > 4 * min(ends):
            axes.set_xscale("log" if min(step["value"] for step in steps) > 0 else "symlog")
        if axes.get_xscale() == "symlog":
            axes.set_xlim(left=0)
        if count not in QUALITY and axes.get_xscale() == "linear":
            axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    caption = (
        f"The complementary distribution function (CCDF) of the {count_name(rows, count)}: the"
        f" share of bases above each value ({describe(rows)})."
    )
    yield arranged(f"{count}_ccdf", caption, figure)


def lll_and_effective(view: View) -> Iterator[Drawing]:
    pair = [row for row in view.points if row["algorithm"] in ("lll", "effective")]
    compared = [row for row in first_setting(pair, "") if field(row, "flops_ratio")]
    rows = narrow(view, first_setting(pair, ""), "n")
    if len(groups(compared, "n")) < 2 or not where(rows, algorithm="effective"):
        return
    figure, grid = panels(2, height=3.0, width=5.0, yscale="log")
    cost, ratio = grid
    parts = (("flops", "all flops", "-"), ("loop_flops", "after the GSO", "--"))
    plain_pair = len(series_of(rows, "n")) == 2
    costs = [
        {
            **relabelled(row, part=words),
            "mean": field(row, f"{count}_mean"),
            "look": {**look_of(row["algorithm"]), "linestyle": dashes} if plain_pair else {},
        }
        for count, words, dashes in parts
        for row in rows
    ]
    bounded = draw_bounds(cost, rows, "flops")
    draw_series(cost, costs, N, "mean")
    cost.set_ylabel(f"mean {count_name(rows, 'flops')}")
    # The saving depends so much on δ that the largest one is shown as well.
    deltas = {row["delta"] for row in rows} | {max(row["delta"] for row in compared)}
    ratios = [
        {**row, "labels": {"part": words, **labels(row, "algorithm")}, "y": row[f"{count}_ratio"]}
        for count, words, _ in parts
        for row in compared
        if row["delta"] in deltas
    ]
    draw_series(ratio, ratios, N, "y")
    ratio.set_ylabel("flops of lll / flops of effective")
    for axes in grid:
        dimension_axis(axes, rows)
    caption = (
        f"Standard LLL (lll) and effective LLL{' under their bounds' * bounded}, and the ratio of"
        f" their mean flops ({describe(compared, 'n', 'algorithm')})."
    )
    yield arranged("lll_vs_effective", caption, figure)


def contest(points: list[Row], last: Row) -> list[Row]:
    """The contenders on the channels and at the δ of a finding."""
    return [
        row
        for algorithm in CONTENDERS
        for row in where(points, algorithm=algorithm, run=last["run"])
        if setting(row, "n") == setting(last, "n") and row["delta"] == last["delta"]
    ]


def tightness(points: list[Row]) -> Iterator[Drawing]:
    """Each panel is headed by a finding of `check`, and is drawn only if the run shows that."""
    found = {name: row for row in points for name in row["headlines"]}
    if "gap" not in found:
        return
    shown = [name for name in ("loose", "gap") if name in found]
    parts = [contest(points, found[name]) for name in shown]
    top = 1.08 * max(row["flops_per_n3_mean"] or 0 for own in parts for row in own)
    figure, grid = panels(len(parts), height=2.5, width=5.0)
    for axes, name, rows in zip(grid, shown, parts):
        headline = found[name]["headlines"][name]
        named = ["ensemble"] if name == "loose" else []  # by the headline
        own = [{**row, "labels": labels(row, *named)} for row in rows]
        draw_series(axes, own, N, "flops_per_n3_mean", "flops_per_n3_ci95", headline)
        dimension_axis(axes, own)
        axes.set(ylabel=f"mean {count_name(own, 'flops_per_n3')}", ylim=(0, top))
        axes.yaxis.set_major_locator(MaxNLocator(steps=[1, 2, 10]))
    caption = (
        "Mean flops over n³, with 95% intervals: a cubic cost is flat. effective-full returns the"
        " basis of lll, and sorted-lll is lll after a sorted GSO."
    )
    yield arranged("tightness", caption, figure)


def by_phase(view: View) -> Iterator[Drawing]:
    """As shares, so that the costliest algorithm does not flatten the others."""
    rows = [row for row in view.points if field(row, "flops_mean")]
    sizes = groups(narrow(view, rows, "", TYPICAL_N) + narrow(view, rows, ""), "n")
    parts = [[same[0] for same in series_of(own)] for own in sizes]
    if not parts:
        return
    figure, grid = panels(len(parts), height=1 + 0.19 * max(map(len, parts)), width=6)
    for axes, own in zip(grid, parts):
        shared = shared_labels(own, "algorithm")
        left = [0.0] * len(own)
        for (phase, label), colour, hatch in zip(PHASES.items(), COLOURS, HATCHES):
            if all(row["shares"][phase] is None for row in own):
                continue
            widths = [row["shares"][phase] or 0 for row in own]
            fill: Row = {"color": colour, "hatch": hatch, "edgecolor": "white", "linewidth": 0}
            axes.barh(range(len(own)), widths, left=left, label=label, **fill)
            left = [start + width for start, width in zip(left, widths)]
        for index, row in enumerate(own):
            axes.text(1.02, index, f"{row['flops_mean']:,.0f}", va="center", fontsize="small")
        axes.set_yticks(range(len(own)))
        names = [plain(", ".join(labels(row, *shared).values())) for row in own]
        axes.set_yticklabels(list(map(wording.renamed, names)))
        axes.set(xlabel="share of the mean flops", xlim=(0, 1), ylim=(len(own) - 0.4, -0.6))
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        axes.grid(False)
        set_title(axes, ", ".join(shared.values()))
    margin = name_margin(figure, (t.get_text() for axes in grid for t in axes.get_yticklabels()))
    shown = [row for own in parts for row in own]
    caption = f"Where the flops go, with their mean beside each bar ({describe(shown)})."
    yield arranged("flops_by_phase", caption, figure, left=margin, right=0.8, named=grid[-1:])


def ratio_to_bound(view: View) -> Iterator[Drawing]:
    rows = [
        {**row, **bound, "bound": name}
        for row in view.points
        for name, bound in row["bounds"].items()
        if bound["ratio"]
    ]
    bounds = [own for own in groups(rows, "bound") if varies(own, N)]
    if not bounds:
        return
    figure, grid = panels(len(bounds), across=3, height=2.6, yscale="log")
    for axes, own in zip(grid, bounds):
        first = where(own, algorithm=own[0]["algorithm"])
        unnamed = [{**row, "labels": labels(row, "algorithm")} for row in first]
        axes.axhline(1, color="#444444", linestyle="--")
        draw_series(axes, unnamed, N, "ratio", title=f"{own[0]['algorithm']}, {own[0]['quantity']}")
        dimension_axis(axes, own)
        axes.set_ylabel("mean / bound")
    caption = f"The mean as a share of each of the paper's bounds ({describe(rows, 'n')})."
    yield arranged("ratio_to_bound", caption, figure)


def figures(view: View) -> Iterator[Drawing]:
    yield from lll_and_effective(view)
    for count in ("flops", "iterations", "swaps", *QUALITY):
        yield from means(view, N, count)
    for x in CONDITION_AXES:
        for count in ("flops", "iterations", "swaps") if x.name == "delta" else ("flops", "swaps"):
            yield from means(view, x, count)
    for count in ("flops", "iterations", "swaps", *QUALITY):
        yield from tails(view, count)
    yield from by_phase(view)
    yield from ratio_to_bound(view)


def draw(sweeps: list[Row]) -> Iterator[Drawing]:
    yield from tightness([row for sweep in sweeps for row in sweep["points"]])
    for sweep in where(sweeps, companion=None):
        for drawing in figures(View(sweep["points"], sweep["chosen"])):
            yield drawing._replace(result=sweep)
