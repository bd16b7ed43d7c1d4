import base64
import json
import os
import re
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, leave_drawing_to_the_plain_run, load, refusal, run, save

REFERENCE = ROOT / "results/reference/sweep.json"
SWEEP = "sweep --algorithm lll,effective --trials 50 --events none"


def drawn(folder="."):
    names = {path.stem for path in Path(folder).glob("*.png")}
    for name in names:
        assert Path(folder, f"{name}.png").read_bytes().startswith(b"\x89PNG")
        assert Path(folder, f"{name}.pdf").read_bytes().startswith(b"%PDF")
    return names


def test_rates_and_traces_are_drawn():
    run("ber --snr 10,20,90 --trials 500 --target-ber 0.05 -o ber.json")
    run("basis -o matrix.json")
    run("reduce matrix.json --trace -o trace.json")
    run("plot . -o figures")
    assert drawn("figures") == {"ber_vs_snr", "gap_vs_flops", "convergence"}


def test_results_whose_names_look_alike_keep_their_own_figures():
    sweep = load(REFERENCE)
    names = ("rho<0.5.json", "rho>0.5.json", "rho_0.5.json", "rho_0.5.old")
    for first, name in enumerate(names):
        save(name, {**sweep, "points": sweep["points"][first : first + 1]})
    # One by one, so that no run can see which names the others take.
    for name in names:
        run(f"plot {name} --figure flops_by_phase")
    assert len({Path(f"{name}.png").read_bytes() for name in drawn()}) == len(names)
    assert "rho_0.5_flops_by_phase" in drawn()


def test_plot_says_what_is_missing():
    run("list -o list.json")
    assert "nothing to draw" in refusal("plot list.json")
    assert "PYTHON=false" in refusal("plot list.json", env={**os.environ, "PYTHON": "false"})


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.sources, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_report_is_self_contained_and_escapes_everything():
    markup = '<script>alert("$\\x$")</script>&amp;'
    sweep = load(REFERENCE)
    sweep["points"] = sweep["points"][:3]
    sweep["points"][0].update(algorithm=markup, ensemble=markup)
    sweep["context"].update(command=markup, cpu=markup)
    sweep["complete"] = False
    save("<marquee>.json", sweep)
    assert run(["report", "."]).stderr == ""
    page = Page(Path("report.html").read_text())
    assert not page.tags & {"script", "marquee", "link"} and markup in page.text
    images = {base64.b64decode(s.removeprefix("data:image/png;base64,")) for s in page.sources}
    assert images == {Path(f"{name}.png").read_bytes() for name in drawn()} and images
    order = [
        page.text.index(word) for word in ("Incomplete", "Verdicts", "Figures", "How to rerun")
    ]
    assert order == sorted(order)


@pytest.fixture
def figures_of(monkeypatch):
    """The figures that `plot` would save, by name, from the request that it gives its script."""
    monkeypatch.syspath_prepend(ROOT / "analysis")

    def build(arguments):
        Path("keep").write_text('#!/bin/sh\n[ "$1" = -c ] || cat >request; echo "{}"\n')
        Path("keep").chmod(0o755)
        run(f"plot {arguments}", 2, env={**os.environ, "PYTHON": "./keep"})
        leave_drawing_to_the_plain_run()
        import plot

        return {drawing.name: drawing for _, drawing in plot.drawings(load("request"))}

    return build


def curves(axes):
    return {line.get_label(): line for line in axes.lines if not line.get_label().startswith("_")}


def test_figures_name_what_differs_and_join_what_coincides(figures_of):
    run(f"{SWEEP} --n 4 --ensemble kronecker:0,0.9 --mmse-snr 5,15 --basis dual -o s.json")
    figures = figures_of("s.json --algorithm lll,effective")
    (axes,) = figures["swaps_vs_rho"].figure.axes
    assert list(curves(axes)) == [f"lll = effective, MMSE at {snr} dB" for snr in (5, 15)]
    assert axes.get_title() == "dual basis, n = 4, δ = 0.75" in figures["swaps_vs_rho"].caption
    wanted = [r for r in load("s.json")["points"] if r["algorithm"] == "lll"]
    line = curves(figures["flops_vs_snr"].figure.axes[0])["lll, kronecker:0.9"]
    assert line.get_xydata().tolist() == [[r["mmse_snr_db"], r["flops_mean"]] for r in wanted[2:]]
    legend, plotted = axes.get_legend(), axes.get_window_extent()
    assert legend.get_bbox_to_anchor().y1 < plotted.y0


def test_a_list_of_power_ratios_is_an_axis(figures_of):
    run(f"{SWEEP} --n 4 --ensemble near-far:0,20,40 -o s.json")
    line = curves(figures_of("s.json")["flops_vs_near_far"].figure.axes[0])["lll"]
    flops = [row["flops_mean"] for row in load("s.json")["points"] if row["algorithm"] == "lll"]
    assert line.get_xydata().tolist() == [list(pair) for pair in zip((0, 20, 40), flops)]


def test_the_near_far_run_of_bench_adds_one_figure(figures_of):
    run(f"{SWEEP} --n 16,32 -o sweep.json")
    alone = figures_of(".")
    (axes,) = alone["flops_vs_n"].figure.axes
    low, high = axes.get_ylim()
    assert list(curves(axes)) == ["lll", "effective"] and high < 2 * low
    run(f"{SWEEP} --n 16,32 --ensemble near-far:40 -o near-far.json")
    figures = figures_of(".")
    assert set(figures) - set(alone) == {"tightness"}
    assert all(figures[name].result["name"] == "sweep" for name in alone)
    assert len(figures["tightness"].figure.axes) == 2
    for axes, name in zip(figures["tightness"].figure.axes, ("sweep", "near-far")):
        rows = [row for row in load(f"{name}.json")["points"] if row["algorithm"] == "lll"]
        wanted = [[row["n"], row["flops_mean"] / row["n"] ** 3] for row in rows]
        assert curves(axes)["lll"].get_xydata().tolist() == wanted
    assert figures_of(". --algorithm lll")["flops_vs_n"].result["name"] == "sweep"


def test_a_users_own_near_far_file_keeps_its_figures(figures_of):
    run(f"{SWEEP} --n 4 -o sweep.json")
    run(f"{SWEEP} --n 4 --ensemble near-far:20,40 -o near-far.json")
    assert figures_of(".")["flops_vs_near_far"].result["name"] == "near-far"


def test_files_are_overlaid_and_told_apart(figures_of):
    run("basis --n 3 -o H.npy")
    for name, options in (("a", "--n 3"), ("b", "--n 3 --rows 5"), ("c", "--input H.npy")):
        run(f"sweep {options} --delta 0.{len(options) % 2 + 7} --events none -o {name}.json")
    (axes,) = figures_of("a.json b.json c.json")["flops_ccdf"].figure.axes
    assert [name.split(", δ")[0] for name in curves(axes)] == [
        "lll, i.i.d. Rayleigh",
        "lll, i.i.d. Rayleigh, 5 rows",
        "lll, file H.npy",
    ]
    Path("other").mkdir()
    run("sweep --n 3 --delta 0.8 --seed 2 --events none -o other/a.json")
    (axes,) = figures_of("a.json other/a.json")["swaps_ccdf"].figure.axes
    assert list(curves(axes)) == ["lll, a", "lll, other/a.json"]


def test_super_iterations_are_called_so_and_nulls_are_left_out(figures_of):
    run(f"{SWEEP} --algorithm even-odd --n 3,4 -o s.json")
    (axes,) = figures_of("s.json --algorithm even-odd")["iterations_vs_n"].figure.axes
    assert axes.get_ylabel() == "mean super-iterations"
    sweep = load("s.json")
    for row in sweep["points"][-2:]:
        row.update(family="unheard-of", algorithm="mine", loop_flops_mean=None)
    save("s.json", sweep)
    (axes,) = figures_of("s.json")["flops_vs_n"].figure.axes
    assert "mine" in curves(axes)


def test_the_title_and_the_names_are_the_users(figures_of):
    run(f"{SWEEP} --algorithm sorted-lll --n 3,4 -o s.json")
    run("ber --n 2 --snr 0,20 --trials 99 --target-ber 0.2 -o b.json")
    names = "lll=effective,effective=$E_1$,sorted-lll=Sorted"
    figures = figures_of(f"s.json --title Cost --legend {names}")
    (axes,) = figures["flops_vs_n"].figure.axes
    legend = [text.get_text() for text in axes.get_legend().get_texts()]
    assert legend[:3] == ["effective", "$E_1$", "Sorted"] and axes.get_title() == "Cost"
    flops, length = figures["ratio_vs_n"].figure.axes
    wanted = [row for row in load("s.json")["ratios"] if row["quantity"] == "flops"][-2:]
    assert list(curves(flops)["Sorted"].get_ydata()) == [row["ratio"] for row in wanted]
    bars = [list(bar[:, 1]) for bar in flops.collections[-1].get_segments()]
    assert bars == [[row["lower"], row["upper"]] for row in wanted]
    assert length.get_ylabel() == "shortest Gram-Schmidt length / effective"
    for name, kept in ("ratio_to_bound", True), ("ratio_vs_n", False):
        figure = figures[name].figure
        assert [text.get_text() for text in figure.texts] == ["Cost"]
        assert bool(figure.axes[0].get_title()) == kept
    assert "Sorted" in str(figures["flops_by_phase"].figure.axes[0].get_yticklabels())
    (axes,) = figures_of("b.json --title= --legend none=MMSE")["ber_vs_snr"].figure.axes
    assert list(curves(axes))[:2] == ["MMSE", "lll"] and axes.get_title() == ""

    import plot

    for change, words in [({"legend": {"ll": "x"}}, "called 'll'"), ({"title": "$^$"}, "formula")]:
        assert words in plot.serve({**load("request"), **change}, Path())["refusal"]
    assert "OLD=NEW" in refusal("plot s.json --legend lll") and not drawn()


def test_one_command_gives_a_single_column_ccdf():
    run(f"{SWEEP} --algorithm deep,greedy --n 4,6 -o s.json")
    choice = "plot s.json --algorithm lll,effective,deep --n 6 --size column"
    run(f"{choice} --figure flops_ccdf -o ccdf.pdf")
    assert re.search(rb"/MediaBox \[ 0 0 252 ", Path("ccdf.pdf").read_bytes())
    assert "did you mean flops_ccdf?" in refusal(f"{choice} --figure flop_ccdf")
    assert "did you mean deep?" in refusal("plot s.json --algorithm depe")
    assert "there is 4, 6" in refusal("plot s.json --n 5")
    assert {path.name for path in Path().iterdir()} == {"s.json", "ccdf.pdf"}


LINK = "ber --n 2 --detector sic --snr 0,8,16 --trials 400 --target-ber 0.15"


def test_no_curve_of_word_lengths_runs_through_two_experiments(figures_of):
    variants = ("--qam 4", "--qam 16", "--qam 4 --vectors 3", "--qam 4 --delta 0.875")
    for index, options in enumerate((*variants, "--qam 4 --seed 2")):
        run(f"{LINK} --word-length 10,12 {options} -o {index}.json")
    grid = figures_of(".")["loss_vs_word_length"].figure.axes
    assert len({axes.get_title() for axes in grid}) == len(grid) == 3
    assert list(curves(grid[0])) == ["δ = 0.75", "δ = 0.875"]
    assert [list(line.get_xdata()) for axes in grid for line in axes.lines] == [[10, 12]] * 4


def test_only_budgets_and_list_sizes_are_joined_against_flops(figures_of):
    run(f"{LINK} --qam 4 --algorithm siegel --zeta 2,3 --detector k-best --list-size 1,2 -o b.json")
    axes = figures_of("b.json")["gap_vs_flops"].figure.axes[0]
    joined = [line for name, line in curves(axes).items() if "k-best" in name]
    assert [len(line.get_xdata()) for line in joined] == [2, 2]


def test_overlaid_rates_keep_variables_and_list_sizes_apart(figures_of):
    save("H.json", {"a": [[1, 0.5], [0, 1]], "b": [[1, 0.9], [0, 1]]})
    for name in "ab":
        link = "ber --qam 4 --snr 0,5 --trials 200 --detector k-best --list-size 1,2"
        run(f"{link} --input H.json --variable {name} -o {name}.json")
    (axes,) = figures_of("a.json b.json")["ber_vs_snr"].figure.axes
    assert all(list(line.get_xdata()) == [0, 5] for line in axes.lines)
    said = " ".join(curves(axes))
    assert all(f"variable {name}, K = {size}" in said for name in "ab" for size in (1, 2))


def test_an_axis_with_one_value_is_never_drawn(figures_of):
    run(f"{SWEEP} --n 4 --ensemble kronecker:0,0.9 -o s.json")
    assert {name for name in figures_of("s.json") if "_vs_" in name or "bound" in name} == {
        "flops_vs_rho",
        "swaps_vs_rho",
    }
    run("ber --n 2 --snr 5 --trials 99 -o b.json")
    ((name, drawing),) = figures_of("b.json").items()
    rates = [line.get_xdata()[0] for line in drawing.figure.axes[0].lines[::2]]
    assert name == "ber_by_receiver" and rates == [row["ber"] for row in load("b.json")["points"]]


def test_an_algorithm_has_one_colour_of_its_own(figures_of):
    run("sweep --algorithm all --n 2,3 --trials 3 --events none -o s.json")
    colours = {}
    for drawing in figures_of("s.json").values():
        for axes in drawing.figure.axes:
            for name, line in curves(axes).items():
                colours.setdefault(name, set()).add(line.get_color())
    from plots.palette import LOOKS

    names = {row["algorithm"] for row in load("s.json")["points"]}
    assert names <= set(LOOKS) and len({colour for colour, _ in LOOKS.values()}) == len(LOOKS)
    assert len(names & set(colours)) > 20
    assert all(colours[name] == {LOOKS[name][0]} for name in names & set(colours))


def test_the_front_is_named_where_it_lies(figures_of, undrawn):
    reducers = "--algorithm none,lll,siegel,sorted-qr,brun,seysen,kz"
    run(f"sweep {reducers} --n 4 --trials 2000 --quality full --events none -o s.json")
    run(f"ber {reducers} --n 4 --detector zf,ml --reference ml --snr 0,1 --trials 9 -o b.json")
    run("report . --rivals")
    figures = figures_of(".")
    assert not [name for name in figures if "gap" in name]
    (axes,) = figures["rivals_gain_mean"].figure.axes
    front = [r for r in load("rivals.json")["points"] if r["pareto_gain_mean"] and r["flops_mean"]]
    assert {text.get_text().split(",")[0]: text.xy for text in axes.texts} == {
        row["algorithm"]: (row["flops_mean"], row["noise_gain_db"]) for row in front
    }
    heights = sorted(text.get_position()[1] for text in axes.texts)
    assert len(front) > 2 and heights[0] > 0 and min(np.diff(heights)) > 0.03
    assert len(axes.get_legend().get_texts()) <= 4


def test_tails_reach_their_points_however_the_file_is_laid_out(figures_of):
    run(f"{SWEEP} --n 8 --ensemble kronecker:0,0.9 -o s.json")
    sweep = load("s.json")

    def drawn_tails():
        figures_of("s.json --figure flops_ccdf")
        return [row["tails"] for row in load("request")["documents"]["s"]["points"]]

    wanted = [{} for _ in sweep["points"]]
    for row in sweep["tails"]:
        step = {"value": row["value"], "ccdf": row["ccdf"]}
        wanted[row["point"]].setdefault(row["count"], []).append(step)
    assert drawn_tails() == wanted
    # Without the numbers of the points, and under a name that only the parser can read.
    rows = [{key: value for key, value in row.items() if key != "point"} for row in sweep["tails"]]
    text = json.dumps({**sweep, "tails": rows}, indent=1)
    Path("s.json").write_text(text.replace('"tails"', '"t\\u0061ils"'))
    assert drawn_tails() == wanted
    Path("s.json").write_text(text.replace('"ccdf":', '"ccdf"', 1))
    line = text[: text.index('"ccdf":')].count("\n") + 1
    assert f"line {line}, " in refusal("plot s.json")
