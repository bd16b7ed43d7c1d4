"""The limits and paths of the methods, and points that settle to one experiment."""

import pytest
from conftest import points, refusal, run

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
