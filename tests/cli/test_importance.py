import math
import shutil

import numpy as np
import pytest
from conftest import ROOT, load, points, refusal, result, run, statistics

ZF = "ber --importance --algorithm none --detector zf --qam 4"


def zero_forcing_ber(row):
    """4-QAM over rows - n + 1 Rayleigh branches, in a form that does not cancel."""
    branches, snr = row["rows"] - row["n"] + 1, 10 ** (row["snr_db"] / 10) / (2 * row["n"])
    p = 1 / (2 * (1 + snr) * (1 + math.sqrt(snr / (1 + snr))))
    return p**branches * sum(math.comb(branches - 1 + k, k) * (1 - p) ** k for k in range(branches))


@pytest.mark.parametrize("link", ["--n 3", "--n 1 --rows 3", "--n 2 --rows 3 --vectors 3"])
def test_zero_forcing_meets_its_closed_form_up_to_100_db(link):
    rows = points(f"{ZF} {link} --snr 10:30:100 --errors 150")
    for row in rows:
        assert row["reliable"] and row["effective_errors"] >= 150 and row["channels"] < 30000
        assert row["ber"] == pytest.approx(zero_forcing_ber(row), abs=1.7 * row["ber_ci95"])
    assert np.mean([row["ber"] / zero_forcing_ber(row) for row in rows]) == pytest.approx(1, 0.1)


def test_the_interval_covers_the_closed_form():
    """Each SNR has its own draws, so these are 100 independent runs."""
    rows = points(f"{ZF} --n 1 --snr 50:0.5:99.5 --errors 40 --threads 1")
    assert sum(row["ber_lower"] <= zero_forcing_ber(row) <= row["ber_upper"] for row in rows) >= 88


def test_rates_and_costs_agree_with_plain_sampling():
    command = "ber --n 2 --qam 4 --snr 16 --algorithm lll --detector zf,mmse-sic,ml --errors 1e9"
    plain, weighted = (
        points(f"{command} --trials 4e4"),
        points(f"{command} --trials 1e4 --importance"),
    )
    for one, other in zip(plain, weighted):
        for key in ("ber", "ser", "flops"):
            mean = "flops_mean" if key == "flops" else key
            half = math.hypot(one[f"{key}_ci95"], other[f"{key}_ci95"])
            assert one[mean] == pytest.approx(other[mean], abs=1.5 * half)
        assert other["channel_power"] == pytest.approx(1, abs=0.04)


def test_a_fixed_budget_has_a_floor_and_lll_has_none():
    run(
        "ber --importance --n 2 --qam 4 --detector sic --delta 1 --snr 21,23,38,40,70,80"
        " --algorithm lll,parallel-effective --super-iterations 2,3,4 --trials 12000 -o b.json"
    )
    findings = [row for row in result("claims .")["findings"] if row["question"] == "diversity"]
    found = {(row["quantity"], row["x"]): row for row in findings}
    for passes, constant in ((2, 3.6e-2), (4, 8.8e-4)):
        row = found["floor_constant", passes]
        assert row["lower"] < 1.07 * constant and 0.93 * constant < row["upper"] < 1.5 * constant
    least = [found["least_super_iterations", target] for target in (1e-3, 1e-6, 1e-9)]
    assert [(row["lower"], row["upper"]) for row in least] == [(1, 2), (4, 4), (4, None)]
    assert [row["value"] for row in least] == [None, 4, None]


def test_the_errors_of_full_diversity_are_found_until_they_are_out_of_reach():
    command = "ber --importance --qam 4 --algorithm lll --detector sic --snr 35,45,80 --errors 50"
    document = result(command)
    low, high, beyond = document["points"]
    assert low["reliable"] and high["reliable"] and high["ber"] < 1e-12
    assert 3.5 < document["curves"][0]["slope"] < 4.1 and document["curves"][0]["slope_to_db"] == 45
    assert beyond["effective_errors"] >= 50 and not beyond["reliable"]


def test_a_point_with_few_events_is_marked_and_has_no_interval():
    command = f"{ZF} --snr 60 --trials 300"
    (row,) = points(command)
    assert row["bit_errors"] > 100 and row["effective_errors"] < 30 and not row["reliable"]
    assert row["ber_ci95"] is row["ber_lower"] is row["ber_upper"] is None
    assert "unreliable" in run(command).stdout


def test_every_kernel_and_detector_takes_the_biased_channels():
    for options in ("--algorithm all --detector sic", "--algorithm lll --detector all"):
        for basis in ("primal", "dual"):
            rows = points(
                f"ber --importance --n 3 --snr 0,80 --trials 60 {options} --basis {basis}"
            )
            assert all(row["channels"] == 60 for row in rows)


def test_threads_change_nothing():
    command = "ber --importance --n 3 --snr 20,60 --detector sic,mmse --errors 10 --trials 1000"
    assert statistics(result(f"{command} --threads 3")) == statistics(
        result(f"{command} --threads 1")
    )


def test_other_sources_are_refused_by_name():
    np.save("h.npy", np.eye(2))
    assert "h.npy" in refusal("ber --importance --input h.npy")
    assert "rician:3" in refusal("ber --importance --ensemble rician:3")


def test_the_screen_finds_the_floor_under_mmse():
    """The constant is from an independent simulation in NumPy, and is good to 5%."""
    (row,) = points(
        "ber --importance --qam 4 --delta 1 --snr 70 --algorithm parallel-effective"
        " --super-iterations 1 --errors 100"
    )
    assert row["reliable"] and row["doubt"] is None
    assert row["ber_lower"] < 1.05 * 1.75e-10 and row["ber_upper"] > 0.95 * 1.75e-10


def test_screened_rates_meet_the_closed_form():
    """With one column, unbiased MMSE is zero forcing."""
    rows = points(
        "ber --importance --algorithm none --detector mmse --qam 4 --n 1 --rows 2 --vectors 2"
        " --snr 20:3:77 --errors 40"
    )
    assert sum(row["ber_lower"] <= zero_forcing_ber(row) <= row["ber_upper"] for row in rows) >= 17
    assert np.mean([row["ber"] / zero_forcing_ber(row) for row in rows]) == pytest.approx(1, 0.1)


def test_the_errors_of_lll_do_not_vouch_for_a_budget():
    command = "ber --importance --n 2 --qam 4 --delta 1 --snr 70 --algorithm lll,parallel-deep"
    standard, budget = points(f"{command} --super-iterations 2 --trials 12000")
    assert standard["reliable"] and budget["effective_errors"] > 30
    assert not budget["reliable"] and "too rare" in budget["doubt"] and budget["ber_upper"] is None


@pytest.mark.parametrize(
    "receiver, reason",
    [
        ("--algorithm lll --word-length 12", "clipping"),
        ("--algorithm sorted-qr --detector mmse-k-best", "list detector"),
        ("--algorithm seysen --detector zf", "neither a budget nor a bound"),
    ],
)
def test_a_receiver_that_no_law_is_made_for_is_never_reliable(receiver, reason):
    done = run(f"ber --importance --n 2 --snr 10 --trials 1000 {receiver} -o b.json")
    row = load("b.json")["points"][-1]
    assert row["effective_errors"] > 30 and not row["reliable"] and reason in row["doubt"]
    assert reason in done.stdout and reason in done.stderr


def test_a_failure_holds_its_channel():
    limited = "--algorithm lll --iteration-limit 14"
    document = result(f"ber --importance --detector sic --snr 60 --trials 40 {limited}", 1)
    assert len(document["failed_trials"]) == 10
    for row in document["failed_trials"]:
        assert row["trial"] is None
        (replayed,) = points(f"reduce - {limited}", 1, input=row["channel"].encode())
        assert replayed["code"] == "iteration-limit"


def test_a_run_begun_without_the_screen_resumes_in_doubt():
    sample = ROOT / "tests/formats/importance-2"
    shutil.copy(f"{sample}.checkpoint", "out.json.checkpoint")
    run(f"{sample.with_suffix('.command').read_text()} --resume -o out.json", 1)
    document = load("out.json")
    assert [row["reliable"] for row in document["points"]] == [True, False, True, False]
    assert "earlier release" in document["points"][1]["doubt"]
    assert document["points"][1]["ber_upper"] is None
    assert {row["trial"] for row in document["failed_trials"]} == {None}
