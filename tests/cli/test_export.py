"""Flat tables for pandas, Octave and a manuscript, from export and from its forerunner csv."""

import io
import json
import math
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest
import scipy.io
from conftest import ROOT, load, refusal, run, save

SWEEP = "sweep --algorithm sorted-qr,lll --n 3,4 --delta 0.75,0.99 --trials 30 --events none"
REFERENCE = ROOT / "results/reference/sweep.json"


def exported(arguments):
    return json.loads(run(f"export {arguments}").stdout)


def latex(arguments):
    """The cells of each line, the headings first."""
    lines = run(f"export {arguments} --format latex").stdout.splitlines()
    return [line[:-3].split(" & ") for line in lines if line.endswith(r" \\")]


def table(arguments, **options):
    text = run(f"csv {arguments}", **options).stdout
    return pd.read_csv(io.StringIO(text), float_precision="round_trip")


def test_columns_and_rows_are_chosen():
    run(f"{SWEEP} -o s.json")
    chosen = table("s.json --columns flops_mean,algorithm --n 4 --delta 3/4")
    rows = [r for r in load("s.json")["points"] if r["n"] == 4 and r["delta"] != 0.99]
    assert chosen.to_numpy().tolist() == [[r["flops_mean"], r["algorithm"]] for r in rows]
    assert set(table("s.json --algorithm ordering").algorithm) == {"sorted-qr"}
    assert "did you mean flops_mean?" in refusal("csv s.json --columns flop_mean")
    assert "did you mean points?" in refusal("csv s.json --table point")
    assert "no row has '0.8'" in refusal("csv s.json --delta 0.8")


def test_the_rows_of_trials_are_exported():
    run(f"{SWEEP} --trials-out t.jsonl")
    text = Path("t.jsonl").read_text()
    trials = pd.DataFrame(map(json.loads, text.splitlines()))
    found = table("-", input=text.encode())
    assert list(found) == list(trials) and found.log_potential.equals(trials.log_potential)
    assert list(table("t.jsonl --algorithm lll --n 3 --columns trial").trial) == [*range(30)] * 2
    assert [row["swaps"] for row in exported("t.jsonl")] == list(trials.swaps)
    assert exported(f"t.jsonl {REFERENCE} --columns swaps")[-1]["swaps_mean"] > 0
    Path("t.jsonl").write_text(text[:-20])
    assert "line 180" in refusal("csv t.jsonl -o t.csv") and not Path("t.csv").exists()


def test_a_latex_table_escapes_its_text():
    rows = [
        {"a_b": "[\\input{x}] 5% & $1 #~^--δ😀", "value": -1.23456e-7, "flag": True},
        {"a_b": None, "value": 1234567, "flag": None},
    ]
    save("r.json", {"schema": 1, "kind": "list", "points": rows})
    run("csv r.json -o t.tex")
    assert Path("t.tex").read_text().splitlines() == [
        r"\begin{tabular}{lrr}",
        r"\hline",
        r"a\_b & value & flag \\",
        r"\hline",
        r"{[}\textbackslash{}input\{x\}] 5\% \& \$1 \#\textasciitilde{}\textasciicircum{}-{}-"
        r"$\delta$(U+1F600) & $-1.235\times10^{-7}$ & yes \\",
        r"-- & $1234567$ & -- \\",
        r"\hline",
        r"\end{tabular}",
    ]
    assert run("csv r.json --format latex").stdout == Path("t.tex").read_text()


def test_pandas_reads_the_means_beside_their_bounds():
    algorithms = "lll,effective,effective-full,sorted-qr"
    run(f"sweep --algorithm {algorithms} --n 4 --delta 0.6,1 --trials 9 --events none -o s.json")
    run("export s.json -o p.json")
    points = pd.read_json("p.json")
    assert len(points.columns) < 60 and not points.isna().all().any()
    assert [r["flops_ci95"] for r in load("p.json")] == [
        r["flops_ci95"] for r in load("s.json")["points"]
    ]
    bounded = points[points.delta == 0.6].set_index("algorithm")
    L = math.log(8, 1 / 0.6)
    c1, c2 = 448 * L + 128, 48 * (6 * L + 3)
    assert dict(bounded.flops_bound) == pytest.approx(
        {"lll": c1 + c2, "effective": c1, "effective-full": c1 + 32}
    )
    assert bounded.swaps_bound["lll"] == pytest.approx(6 * (L + 1))
    assert bounded.iterations_bound["lll"] == pytest.approx(12 * (L + 1) + 4)
    assert points[points.delta != 0.6].filter(like="_bound").isna().all().all()

    flops = exported("s.json --columns flops")[0]
    assert {"algorithm", "n", "flops_sd", "flops_bound"} < set(flops)
    assert not {"swaps_mean", "flops_gso_mean"} & set(flops)
    assert set(exported("s.json --columns all")[0]) > set(load("s.json")["points"][0])
    named = exported("s.json --columns swaps_max,algorithm")
    assert list(named[0]) == ["delta", "swaps_max", "algorithm"]
    assert "did you mean flops?" in refusal("export s.json --columns flps")
    assert "exported table" in refusal("check p.json")


def test_rows_of_several_files_stay_apart():
    Path("runs").mkdir()
    for name, more in (("a", ""), ("b", "--seed 2"), ("c", "--iteration-limit 999")):
        run(f"sweep --n 4 --trials 9 --events none {more} -o runs/{name}.json")
    run("check runs/a.json -o runs/check.json")
    assert [row["run"] for row in exported("runs")] == ["a", "b", "c"]
    assert list(exported("runs/a.json runs/b.json --columns swaps_max")[0]) == ["run", "swaps_max"]
    tails = exported("runs/a.json runs/c.json --table tails --count swaps --columns ccdf")
    assert {row["iteration_limit"] for row in tails} == {None, 999}

    run("probe gso --n 2 --trials 9 -o p.json")
    mixed = exported(f"{REFERENCE} runs/a.json p.json")
    assert all(list(row) == list(mixed[0]) for row in mixed)
    assert {(r["run_kind"], r["arithmetic"]) for r in mixed} == {
        ("sweep", "double"),
        ("probe", None),
    }


def test_a_table_of_ratios_says_what_each_is_of():
    run("sweep --algorithm lll,effective --n 4 --trials 40 --events none -o s.json")
    head, row = latex("s.json --table ratios --count swaps")
    assert head[:5] == ["Algorithm", "Reference", "Quantity", "Ratio", "Verdict"]
    assert row == ["effective", "lll", "swaps", "$1$", "equal", "no"]
    sweep = load("s.json")
    sweep["ratios"][0]["paired"] = False
    save("s.json", sweep)
    assert list(exported("s.json --table ratios --columns ratio")[0]) == [
        "quantity",
        "ratio",
        "paired",
    ]


def test_export_writes_no_wrong_file():
    shutil.copy(REFERENCE, "s.json")
    assert "is the input" in refusal(f"export {REFERENCE} s.json -o s.json")
    assert "is the input" in refusal("export . -o s.json")
    assert "given twice" in refusal("export s.json ./s.json")
    assert ".tex or .mat" in refusal("export s.json -o s.xlsx")
    assert "does not suit" in refusal("export s.json --format csv -o s.mat")
    assert "'lllbench export'" in refusal("csv s.json -o s.mat")
    assert [path.name for path in Path().iterdir()] == ["s.json"]
    assert load("s.json") == load(REFERENCE) and "csv" not in run("--help").stdout


def test_a_mean_and_its_interval_share_a_cell():
    cases = [
        ({"flops_mean": 0.05883, "flops_ci95": 0.01967}, r"$0.06 \pm 0.02$"),
        ({"flops_mean": 13912.3, "flops_ci95": 612.0}, r"$13\,900 \pm 600$"),
        ({"flops_mean": 538464.0, "flops_ci95": 0.0}, r"$538\,464$"),
        ({"flops_mean": 450061043.4, "flops_ci95": None}, r"$4.5\times10^{8}$"),
        ({"flops_mean": -1.234e-7, "flops_ci95": 4e-9}, r"$(-1.23 \pm 0.04)\times10^{-7}$"),
        ({"ber": 3.1e-6, "ber_lower": 1.1e-6, "ber_upper": 9e-6}, r"$3^{+6}_{-2}\times10^{-6}$"),
        ({"ber": 9.4e-5, "ber_lower": 3e-5, "ber_upper": 2.3e-4}, r"$9^{+14}_{-6}\times10^{-5}$"),
        ({"ratio": 3.62, "lower": 1.7, "upper": 3.9}, r"$3.6^{+0.3}_{-2}$"),
        ({"ratio": 18.46, "lower": None, "upper": 20.9}, "$18$"),
        ({"ber": None, "ber_lower": 0.0, "ber_upper": 2.34e-5}, r"$<2.3\times10^{-5}$"),
        ({"ratio": 0.9781, "lower": 0.9702, "upper": 0.9861}, r"$0.978 \pm 0.008$"),
    ]
    rows = [{"algorithm": "a_1 & 5%", **values} for values, _ in cases]
    save("r.json", {"schema": 1, "kind": "list", "points": rows})
    head, *lines = latex("r.json")
    assert head == ["Algorithm", "Flops", "BER", "Ratio"]
    assert [[cell for cell in line if cell != "--"] for line in lines] == [
        [r"a\_1 \& 5\%", cell] for _, cell in cases
    ]


@pytest.mark.parametrize(
    ("key", "both", "switch"),
    [
        ("importance", "", "--importance"),
        ("warm_start", "--ensemble tdl-a:30 --subcarriers 5", "--warm-start"),
    ],
)
def test_a_switch_that_only_one_run_has_is_false_in_the_other(key, both, switch):
    run("sweep --n 2 --trials 10 --trials-out off.jsonl -o off.json")
    run(f"sweep --n 2 --trials 10 {both} {switch} --trials-out on.jsonl -o on.json")
    for files in "off.json on.json", "off.jsonl on.jsonl":
        assert {row[key] for row in exported(files)} == {False, True}


def test_a_table_for_a_paper_is_narrow_and_owns_up_to_failures():
    run(f"{SWEEP} --iteration-limit 9 -o s.json", 1)
    head, *lines = latex("s.json --algorithm lll --delta 0.99")
    assert head[:3] == ["Algorithm", "$n$", "Flops"] and len(head) == 7 and "Failed" in head[-1]
    assert [line[-1] for line in lines] == [
        f"${row['failures']}$" for row in load("s.json")["points"] if row["delta"] == 0.99
    ]


def test_a_mat_file_is_a_struct_of_columns():
    rows = [
        {"algorithm": "δé😀", "papi_perf::CYCLES": 0.1, "flag": True},
        {"algorithm": None, "papi_perf::CYCLES": None, "flag": False},
    ]
    save("r.json", {"schema": 1, "kind": "list", "points": rows})
    run("export r.json -o r.mat")
    read = scipy.io.loadmat("r.mat")["points"][0, 0]
    assert ["".join(text) for text in read["algorithm"][:, 0]] == ["δé(U+1F600)", ""]
    assert str(read["papi_perf__CYCLES"].tolist()) == "[[0.1], [nan]]"
    assert read["flag"].tolist() == [[1], [0]]


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is not installed")
def test_octave_keeps_the_nulls_in_place():
    run(f"{SWEEP} -o s.json")
    run("export s.json -o p.json")
    run("export s.json -o p.mat")
    script = f"""addpath('{ROOT}/examples');
        if !exist('jsondecode') exit(77); end
        for p = {{load_result('s.json'), load_result('p.json'), load('p.mat').points}}
            p = p{{1}};
            printf('%g ', p.delta, p.n(strcmp(p.algorithm, 'lll') & p.delta == 0.99));
            printf('%d;', iscellstr(p.ensemble));
        end
        printf('%g', load_result('s.json').guard(1));"""
    done = subprocess.run(["octave-cli", "--norc", "--eval", script], capture_output=True)
    if done.returncode == 77:
        pytest.skip("jsondecode came with Octave 7")
    assert done.stdout == b"NaN NaN 0.75 0.75 0.99 0.99 3 4 1;" * 3 + b"1", done.stderr
