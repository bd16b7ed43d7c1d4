import math

import numpy as np
import pytest
from conftest import points, refusal, result, run, save, statistics
from scipy import integrate, special, stats


def awgn_ber(order, snr):
    """Gray QAM at Es/N0 = snr, by summing over every pair of levels on one axis."""
    levels = math.isqrt(order)
    step = math.sqrt(3 * snr / (order - 1))
    edges = np.array([-np.inf, *(2 * np.arange(levels - 1) + 1), np.inf])
    wrong = 0
    for sent in range(levels):
        chances = np.diff(special.ndtr((edges - 2 * sent) * step))
        bits = [bin((sent ^ sent >> 1) ^ (got ^ got >> 1)).count("1") for got in range(levels)]
        wrong += chances @ bits
    return wrong / levels / math.log2(levels)


def faded_ber(order, snr, branches):
    density = stats.gamma(branches).pdf
    pieces = [(0, 0.01), (0.01, 1), (1, 60)]
    return sum(
        integrate.quad(lambda g: awgn_ber(order, g * snr) * density(g), *p)[0] for p in pieces
    )


def expect_rate(row, wanted):
    assert row["ber_ci95"] < 0.08 * wanted
    assert row["ber"] == pytest.approx(wanted, abs=1.8 * row["ber_ci95"])


@pytest.mark.parametrize("order", [4, 16, 64, 256])
def test_one_antenna_meets_the_rayleigh_closed_form(order):
    rows = points(f"ber --n 1 --qam {order} --snr 14 --detector zf,ml --errors 8000")
    assert len({row["bit_errors"] for row in rows}) == 1
    expect_rate(rows[0], faded_ber(order, 10**1.4, 1))
    assert faded_ber(4, 10, 1) == pytest.approx((1 - math.sqrt(5 / 6)) / 2)


@pytest.mark.parametrize(("rows", "n"), [(4, 4), (5, 3)])
def test_zero_forcing_meets_its_closed_form(rows, n):
    options = f"--n {n} --rows {rows} --algorithm none --detector zf --vectors 3"
    (row,) = points(f"ber {options} --qam 16 --snr 13 --errors 20000")
    expect_rate(row, faded_ber(16, 10**1.3 / n, rows - n + 1))
    assert row["bits"] == row["channels"] * 3 * n * 4


def test_a_file_gives_the_channels():
    np.save("h.npy", np.full((7, 1, 1), 3.0))
    command = "ber --input h.npy --algorithm none --detector zf --qam 16 --errors 5000"
    (row,) = points(f"{command} --snr 0")
    expect_rate(row, awgn_ber(16, 9))
    assert row["channels"] % 7 == 0 and row["channel_power"] == 9
    expect_rate(points(f"{command} --snr 10 --normalize")[0], awgn_ber(16, 10))


def test_rates_agree_with_an_independent_program():
    """Its standard errors are up to 7%."""
    rows = points(
        "ber --algorithm none,lll,parallel-effective,parallel-deep --super-iterations 1,8"
        " --n 8 --qam 64 --delta 1 --snr 26 --trials 6000 --errors 1e9"
    )
    for row, wanted in zip(rows, (6.7e-2, 2.3e-2, 5.1e-2, 2.2e-2, 2.5e-2)):
        assert row["ber"] == pytest.approx(wanted, abs=1.5 * row["ber_ci95"] + 0.03 * wanted)


@pytest.mark.parametrize("basis", ["primal", "dual"])
def test_effective_lll_is_lll_for_every_detector(basis):
    done = run(f"ber --algorithm lll,effective --detector all --basis {basis} --snr 15 -o b.json")
    rows = {(r["algorithm"], r["detector"]): r for r in points(done.args[1:-2])}
    for detector in ("zf", "sic", "mmse", "mmse-sic", "sphere"):
        assert rows["lll", detector]["bit_errors"] == rows["effective", detector]["bit_errors"]
        assert rows["effective", detector]["size_reduced_after"] == (detector in ("zf", "mmse"))
    assert "effective:zf:d=0.75 ends with a full size reduction" in done.stderr
    errors = [rows["lll", detector]["bit_errors"] for detector in ("zf", "sic", "mmse-sic")]
    assert errors[0] > errors[1] > errors[2] > rows["none", "ml"]["bit_errors"]


def test_where_a_point_stops_does_not_depend_on_threads():
    command = "ber --detector mmse-sic,ml --snr 10:4:22 --errors 300 --trials 6000"
    one = result(f"{command} --threads 1")
    assert statistics(result(f"{command} --threads 3")) == statistics(one)
    assert one["points"][0]["channels"] < 1000 and one["points"][-1]["channels"] == 6000
    assert all(row["bit_errors"] >= 300 or row["channels"] == 6000 for row in one["points"])


def test_the_interval_is_over_channels():
    (row,) = points("ber --algorithm none --detector zf --snr 25 --vectors 200 --trials 256")
    assert row["ber_ci95"] > 5 * 1.96 * math.sqrt(row["ber"] / row["bits"])
    assert row["ber_lower"] < row["ber"] < row["ber_upper"]


def test_no_errors_give_an_upper_limit():
    (row,) = points("ber --algorithm lll --snr 90 --trials 1000")
    assert (row["bit_errors"], row["ber"], row["ber_ci95"]) == (0, None, None)
    assert row["ber_upper"] == pytest.approx(1 - 0.05 ** (1 / 1000))
    assert "<2.99e-03" in run("ber --algorithm lll --snr 90 --trials 1000").stdout


def test_a_search_that_was_cut_short_is_not_called_ml():
    document = result("ber --detector ml --snr 10,60 --node-limit 80 --trials 256")
    low, high = document["points"]
    assert low["node_limit_hits"] > 0 and low["detector"] == low["label"] == "node-limited"
    assert high["detector"] == "ml" and document["curves"][0]["label"] == "node-limited"


def test_gap_and_slope_match_closed_forms():
    """At high SNR one receive antenna has a slope of 1, and zero forcing is the same as ML."""
    document = result(
        "ber --n 1 --qam 4 --algorithm none --detector zf,ml --snr 14,22 --target-ber 1e-2"
    )
    zf, ml = document["curves"]
    wanted = math.log10(faded_ber(4, 10**1.4, 1) / faded_ber(4, 10**2.2, 1)) / 0.8
    assert zf["slope"] == pytest.approx(wanted, abs=1.5 * zf["slope_ci95"])
    assert zf["snr_at_target_db"] == pytest.approx(16.86, abs=1.5 * zf["snr_at_target_ci95"])
    assert ml["gap_db"] == 0 and ml["gap_ci95"] == 0 < ml["snr_at_target_ci95"]


def test_the_interval_of_a_gap_matches_its_scatter():
    command = "ber --algorithm lll,sorted-qr,none --snr 12,20 --target-ber 0.03 --errors 500"
    curves = [result(f"{command} --seed {seed}")["curves"] for seed in range(25)]
    gaps, halves = ([run[1][key] for run in curves] for key in ("gap_db", "gap_ci95"))
    assert 0.65 < 1.96 * np.std(gaps, ddof=1) / np.mean(halves) < 1.4
    for row in curves[0]:
        others = [o for o in curves[0] if o is not row and None not in (o["gap_db"], row["gap_db"])]
        beaten = any(
            o["gap_db"] < row["gap_db"] and o["flops_mean"] < row["flops_mean"] for o in others
        )
        assert row["pareto_mean"] == (row["gap_db"] is not None and not beaten)


def test_a_singular_channel_is_left_out_and_reported():
    save("h.json", [{"re": [[1, 0], [0, 1]]}, {"re": [[1, 2], [2, 4]]}])
    document = result("ber --input h.json --detector zf --snr 10 --trials 100", 1)
    assert [(row["channels"], row["failures"]) for row in document["points"]] == [(50, 50)] * 2
    assert "dependent" in document["failed_trials"][0]["status"]


@pytest.mark.parametrize(
    "options",
    ["--qam 8", "--snr 30:20", "--snr 1e9", "--detector x", "--errors 0", "--n 2,4", "--vectors 0",
     "--basis inverse", "--reference ml", "--reference mmse-sic", "--target-ber 0", "--form real"],
)  # fmt: skip
def test_a_bad_option_is_named_in_one_line(options):
    assert options.split()[0] in refusal(f"ber {options}")
