"""What a report says first, and the digits that it and the terminal print."""

import html
import re
from pathlib import Path

import pytest
from conftest import load, run, save

SWEEP = "sweep --events none --threads 1"


def text_of(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def report(results="."):
    run(["report", results])
    return Path("report.html").read_text()


@pytest.mark.parametrize(
    ("fields", "cell"),
    [
        ({"flops_mean": 0.05883, "flops_ci95": 0.01967}, "0.06 ± 0.02"),
        ({"flops_mean": 2083.7, "flops_ci95": 41.2}, "2080 ± 40"),
        (
            {"flops_p99": 3412, "flops_p99_lower": 3371, "flops_p99_upper": 4233},
            "3410 [3370, 4200]",
        ),
        ({"flops_p99": 3412, "flops_p99_lower": 3100, "flops_p99_upper": None}, "3400 [3100, -]"),
    ],
)
def test_a_cell_has_the_digits_that_its_interval_supports(undrawn, fields, cell):
    run(f"{SWEEP} --algorithm deep --n 3 --trials 9 -o s.json")
    sweep = load("s.json")
    sweep["points"][0].update(fields)
    save("s.json", sweep)
    assert f">{cell}<" in report()


def test_the_terminal_has_those_digits_too():
    shown = run(f"{SWEEP} --algorithm lll --n 8 --trials 200 -o s.json").stdout.splitlines()[2]
    (row,) = load("s.json")["points"]
    assert 25 < row["flops_ci95"] < 95
    assert shown.split()[3:5] == [f"{round(row[f'flops_{k}'], -1):.0f}" for k in ("mean", "ci95")]
