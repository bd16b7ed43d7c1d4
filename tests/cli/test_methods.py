"""The limits and paths of the methods, and points that settle to one experiment."""

import csv
import shutil

import pytest
from conftest import ROOT, load, points, refusal, run, statistics

FLOATS = "--algorithm parallel --arithmetic single --n 32 --trials 2"


@pytest.mark.parametrize("command", ["sweep --mmse-snr 10", "ber --snr 10"])
def test_the_limits_hold_for_the_basis_that_is_reduced(command):
    assert "this one is 132 x 32" in refusal(f"{command} {FLOATS} --rows 100")
    assert all(row["failures"] == 0 for row in points(f"{command} {FLOATS} --rows 96"))


def test_a_detector_without_the_extension_has_all_the_rows():
    run(f"ber --snr 10 {FLOATS} --rows 128 --detector sic")


@pytest.mark.parametrize(
    ("option", "path"), [("--arithmetic givens", "givens"), ("--word-length 12", "fixed-point")]
)
def test_the_givens_form_names_its_own_path(option, path):
    rows = points(f"sweep --algorithm effective --n 4,40 --trials 2 --events none {option}")
    assert [row["time_path"] for row in rows] == [path, path]


WORDS = "--algorithm effective,reverse-siegel --word-length 11"
BUDGETS = "--algorithm parallel-deep --super-iterations"


@pytest.mark.parametrize(
    ("command", "repeating", "plain"),
    [
        (f"sweep {WORDS} --ensemble gaussian,kronecker:0.5 --delta", "0.75,0.751,0.9", "0.75,0.9"),
        (f"sweep {WORDS} --zeta", "2,2.001", "2"),
        ("sweep --algorithm hybrid-deep --super-iterations", "full,1,2", "1,2"),
        (f"ber --snr 9 {WORDS} --delta", "0.75,0.751", "0.75"),
        (f"ber --snr 9 {BUDGETS}", "3,n", "3"),
        ("probe order --delta", "0.75,0.9", "0.75"),
    ],
)
def test_values_that_settle_to_one_point_are_run_once(command, repeating, plain):
    assert "run once" in run(f"{command} {repeating} --n 3 --trials 4 -o a.json").stderr
    assert "run once" not in run(f"{command} {plain} --n 3 --trials 4 -o b.json").stderr
    assert statistics(load("a.json"))["points"] == statistics(load("b.json"))["points"]
    again = run(f"{command} {repeating} --n 3 --trials 4 -o a.json --resume")
    assert "complete already" in again.stderr


def test_a_run_that_began_with_repeats_goes_on_with_them():
    shutil.copy(ROOT / "tests/formats/repeats-2.checkpoint", "out.json.checkpoint")
    command = (ROOT / "tests/formats/repeats-2.command").read_text()
    assert "keeps its repeats" in run(f"{command} --resume -o out.json").stderr
    (once,) = points(command)
    assert [row["flops_mean"] for row in load("out.json")["points"]] == [once["flops_mean"]] * 2


def test_paper_is_the_same_kernels_in_every_command():
    sweep = "sweep --n 2 --trials 2 --events none --algorithm"
    run(f"{sweep} all -o all.json")
    chosen = csv.DictReader(run("csv all.json --algorithm paper").stdout.splitlines())
    ran = points(f"{sweep} paper")
    assert [row["algorithm"] for row in chosen] == [row["algorithm"] for row in ran]
