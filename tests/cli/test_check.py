import csv
import io
import json
import math
from pathlib import Path

import pytest
from conftest import ROOT, load, points, refusal, result, run, save

REFERENCE = ROOT / "results/reference/sweep.json"
THREE = "--algorithm lll,effective,effective-full"


def test_limits_are_the_papers():
    run(f"sweep {THREE} --n 4 --trials 200 -o s.json")
    log = math.log(8) / math.log(4 / 3)
    c1, c2 = 7 * 64 * log + 128, 48 * (6 * log + 3)
    limits = {
        "swaps": 6 * (log + 1), "iterations": 12 * (log + 1) + 4,
        "C1": c1, "C2": c2, "C1+C2": c1 + c2, "final-size-reduction": 32,
    }  # fmt: skip
    rows = points("check s.json")
    assert len(rows) == 12 and {row["bound"] for row in rows} == set(limits)
    for row in rows:
        assert row["limit"] == pytest.approx(limits[row["bound"]]) and row["verdict"] == "holds"
        assert row["ratio"] == pytest.approx(row["measured"] / row["limit"])
    lll = {row["bound"]: row["measured"] for row in rows if row["algorithm"] == "lll"}
    assert lll["C1"] + lll["C2"] == pytest.approx(load("s.json")["points"][0]["flops_mean"])


@pytest.mark.parametrize(
    ("count", "bound"),
    [("swaps", "swaps"), ("iterations", "iterations"), ("flops", "C1"), ("flops_size_full", "C2")],
)
def test_inflated_counts_are_violations(count, bound):
    sweep = result("sweep --n 8 --trials 50")
    sweep["points"][0][f"{count}_mean"] *= 1e4
    save("s.json", sweep)
    verdicts = {row["bound"]: row["verdict"] for row in points("check s.json", 1)}
    assert verdicts[bound] == "violated"
    sweep["points"][0][f"{count}_ci95"] = sweep["points"][0][f"{count}_mean"]
    save("s.json", sweep)
    assert {r["bound"]: r["verdict"] for r in points("check s.json")}[bound] == "inconclusive"


@pytest.mark.parametrize(
    "options",
    [
        "--delta 1",
        "--form real",
        "--ensemble unit-ball",
        "--rows 2n",
        "--mmse-snr 10",
        "--algorithm deep",
    ],
)
def test_a_bound_applies_only_where_the_paper_gives_one(options):
    sweep = result(f"sweep --n 4 --trials 20 {options}")
    save("s.json", sweep)
    check = result("check s.json")
    assert all(row["verdict"] == "not-applicable" and row["reason"] for row in check["points"])
    assert {row["verdict"] for row in check["per_run"]} == {"holds"}
    sweep["points"][0]["failures"] = 1
    save("s.json", sweep)
    run("check s.json", 1)


def test_the_dual_has_the_bounds_on_swaps_and_iterations_only():
    run("sweep --n 4 --basis dual -o s.json")
    held = {row["bound"] for row in points("check s.json") if row["verdict"] == "holds"}
    assert held == {"swaps", "iterations"}


@pytest.mark.parametrize(
    ("law", "key", "power", "logs"),
    [
        ("n^3", "n3", 3, 0),
        ("n^3 log n", "n3_log_n", 3, 1),
        ("n^4 log n", "n4_log_n", 4, 1),
        ("none", "", 1, 0),
    ],
)
def test_the_fit_finds_a_planted_law(law, key, power, logs):
    sweep = result("sweep --n 4,8,16,32,64 --delta 1 --trials 2")
    for row in sweep["points"]:
        row["flops_mean"] = 5 * row["n"] ** power * math.log(row["n"]) ** logs
    save("s.json", sweep)
    fit = result("check s.json")["fits"][0]
    assert (fit["law"], fit["n_min"], fit["n_max"]) == (law, 8, 64)
    assert fit["exponent"] == pytest.approx(power + logs / 3, abs=0.01)
    assert not key or fit[f"constant_{key}"] == pytest.approx(5)


@pytest.mark.parametrize(
    "command", ["check {}", "export {}", "plot {}", "claims {}", "compare {} {}"]
)
def test_truncated_and_foreign_files_are_refused(command):
    whole = REFERENCE.read_text()
    for text, cause in [
        (whole[:2000], "not valid JSON"), ("", "not valid JSON"), ("[1]", "not a result"),
        ('{"points": []}', "not a result"),
        (whole.replace('"schema": 1', '"schema": 2'), "schema 2"),
        (whole.replace('"flops_mean"', '"flips"'), "flops_mean"),
        (whole.replace('"n": 4', '"n": "4"'), '"n"'), (whole.replace(": 0.75", ": 0.1"), "delta"),
    ]:  # fmt: skip
        Path("s.json").write_text(text)
        assert cause in refusal(command.replace("{}", "s.json"))
    assert "cannot read" in refusal(command.replace("{}", "absent.json"))


def test_check_takes_only_a_sweep_and_never_overwrites_it():
    run(["check", REFERENCE, "-o", "c.json"])
    assert "sweep is needed" in refusal("check c.json")
    save("s.json", load(REFERENCE))
    assert "is the input" in refusal("check s.json -o s.json")


def test_the_reference_sweep_comes_out_again():
    command = load(REFERENCE)["context"]["command"].split()
    run([*command[1 : command.index("-o")], "-o", "new.json"])
    comparison = result(["compare", REFERENCE, "new.json"])
    assert comparison["matched"] == len(load(REFERENCE)["points"])
    for old, new in zip(load(REFERENCE)["points"], load("new.json")["points"]):
        assert all(old[key] == new[key] for key in old if key.startswith(("flops", "swaps")))


def test_compare_fails_on_counts_and_not_on_times():
    sweep = load(REFERENCE)
    sweep["points"][1]["time_ns"] *= 3
    del sweep["points"][5]
    save("new.json", sweep)
    moved = result(["compare", REFERENCE, "new.json"])
    assert (moved["times_moved"], moved["counts_moved"], moved["only_old"]) == (1, 0, 1)
    sweep["points"][2]["swaps_mean"] += 1.9 * sweep["points"][2]["swaps_ci95"]
    save("new.json", sweep)
    run(["compare", REFERENCE, "new.json"])
    sweep["points"][2]["swaps_mean"] += 0.2 * sweep["points"][2]["swaps_ci95"]
    save("new.json", sweep)
    assert "swaps" in run(["compare", REFERENCE, "new.json"], 1).stdout
    run("sweep --n 7 -o other.json")
    assert "no point in common" in refusal("compare new.json other.json")


def test_csv_keeps_numbers_and_disarms_formulas():
    sweep = load(REFERENCE)
    names = ["=1+1", " +cmd|' /C'", "-2", "@A1", 'a,"b"', "\t=1", "x;=1", "plain"]
    for row, name in zip(sweep["points"], names):
        row.update({"algorithm": name, "=key": -1.5})
    save("s.json", sweep)
    rows = list(csv.DictReader(io.StringIO(run("csv s.json").stdout)))
    assert [row["algorithm"] for row in rows[:8]] == [
        "'=1+1", "' +cmd|' /C'", "'-2", "'@A1", 'a,"b"', "\\x09=1", "x;'=1", "plain",
    ]  # fmt: skip
    assert (rows[0]["'=key"], rows[0]["window"], rows[0]["guard"]) == ("-1.5", "NaN", "1")
    assert [float(row["flops_sd"]) for row in rows] == [row["flops_sd"] for row in sweep["points"]]
    assert "failed_trials" in refusal("csv s.json --table fits")


def test_a_table_that_a_command_does_not_read_is_passed_over():
    """Its strings hold what could end it early, and its number is one that the parser refuses."""
    rest = REFERENCE.read_text().lstrip("{")
    tails = '"tails": [\n{"count": "]}\\"[\\\\", "points": [[1e999]]}\n],'
    Path("s.json").write_text("{" + tails + rest)
    assert points("check s.json") == points(["check", REFERENCE])
    assert result(["compare", REFERENCE, "s.json"])["only_old"] == 0
    run("claims s.json")
    assert "line 2" in refusal("csv s.json --table tails")
    Path("s.json").write_text("{" + tails + "\n!" + rest)
    assert "line 4" in refusal("check s.json")
    Path("s.json").write_text(REFERENCE.read_text().rstrip("}\n") + "," + tails[:-3])
    assert "cut short" in refusal("check s.json")


@pytest.mark.parametrize("indent", [None, 1])
def test_compare_passes_over_the_statistics_that_it_does_not_read(indent):
    """They stand first, between others and last, and hold what could end them early."""
    sweep = load(REFERENCE)
    odd = {"text": '",}', "flops_max": [{"a_sd": 1}, 2]}
    sweep["points"] = [{"a_sd": 1, **row, "b_p99": odd, "c_max": "HUGE"} for row in sweep["points"]]
    sweep["points"][0]["flops_mean"] *= 2
    text = json.dumps(sweep, indent=indent)
    Path("s.json").write_text(text.replace('"HUGE"', "1e999"))
    assert [row["quantity"] for row in points(["compare", REFERENCE, "s.json"], 1)] == ["flops"]
    Path("s.json").write_text(text[:-1] + "!")
    assert refusal("compare s.json s.json") == refusal("check s.json")
