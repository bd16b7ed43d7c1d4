import math
import select
import subprocess

import numpy as np
import pytest
from conftest import PROGRAM, load, points, refusal, result, run, save, statistics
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
    assert row["channels"] % 7 == 0 and row["channel_power"] == 9 and row["distinct_channels"] == 1
    expect_rate(points(f"{command} --snr 10 --normalize")[0], awgn_ber(16, 10))


def test_rates_agree_with_an_independent_program():
    """Its standard errors are up to 7%."""
    rows = points(
        "ber --algorithm none,lll,parallel-effective,parallel-deep --super-iterations 1,8"
        " --n 8 --qam 64 --delta 1 --snr 26 --trials 6000 --errors 1e9 --slicer lattice"
    )
    for row, wanted in zip(rows, (6.7e-2, 2.3e-2, 5.1e-2, 2.2e-2, 2.5e-2)):
        assert row["ber"] == pytest.approx(wanted, abs=1.5 * row["ber_ci95"] + 0.03 * wanted)


@pytest.mark.parametrize(
    ("receiver", "link", "lattice", "textbook", "error"),
    [
        ("none --detector sic", "--qam 4 --snr 16", 3.77e-2, 2.35e-2, 0.013),
        ("vblast --detector sic", "--qam 4 --snr 16", 1.98e-2, 1.12e-2, 0.02),
        ("none --detector mmse", "--snr 24", 2.11e-2, 1.98e-2, 0.01),
        ("vblast --detector mmse-sic", "--snr 24", 5.32e-3, 4.45e-3, 0.03),
    ],
)
def test_baselines_meet_independent_simulations(receiver, link, lattice, textbook, error):
    command = f"ber --algorithm {receiver} {link} --trials 40000 --errors 1e9"
    (new,), (old,) = points(command), points(f"{command} --slicer lattice")
    assert (new["slicer"], old["slicer"]) == ("constellation", "lattice")
    for row, wanted in ((new, textbook), (old, lattice)):
        assert row["ber"] == pytest.approx(wanted, abs=row["ber_ci95"] + error * wanted)
    # The draws are the same, so the ratio is known much better than either rate.
    assert new["ber"] / old["ber"] == pytest.approx(textbook / lattice, rel=2 * error)


def test_the_symbol_error_rate_of_unbiased_mmse_meets_a_published_one():
    command = "ber --algorithm none --detector mmse --rows 16 --ensemble kronecker:0.9:0.4"
    for slicer, wanted in (("constellation", 0.120), ("lattice", 0.129)):
        (row,) = points(f"{command} --snr 13.01 --trials 30000 --errors 1e9 --slicer {slicer}")
        assert row["ser"] == pytest.approx(wanted, abs=0.003) and row["ser_ci95"] < 0.003
        assert row["ser"] == pytest.approx(row["symbol_errors"] / (4 * row["channels"]))


def test_unbiased_mmse_is_zero_forcing_on_one_antenna():
    rows = points("ber --n 1 --qam 64 --snr 12 --algorithm none --detector zf,mmse,mmse-sic")
    assert len({row["bit_errors"] for row in rows}) == 1


def test_sorted_qr_of_the_dual_is_vblast():
    command = "ber --detector sic,mmse,mmse-sic --snr 14 --trials 500 --algorithm"
    primal, dual = points(f"{command} vblast"), points(f"{command} sorted-qr --basis dual")
    assert [row["bit_errors"] for row in primal] == [row["bit_errors"] for row in dual]


def test_a_receiver_pays_for_one_factorisation():
    command = "ber --n 8 --snr 20 --trials 8 --algorithm none,sorted-qr,lll,gram-lll"
    none, ordered, lll, gram = points(f"{command} --slicer lattice")
    assert ordered["flops_mean"] == ordered["flops_worst_case"] == 2380 + 72 + 184
    assert none["flops_mean"] == 2 * 16 * 8**2 + 72 + 184
    assert lll["detection_flops_mean"] == ordered["detection_flops_mean"] + 2 * 8**2 == 312
    assert [row["setup_flops_mean"] for row in (ordered, lll, gram)] == [72, 200, 328]
    assert points(f"{command} --vectors 100")[2]["setup_flops_mean"] == 144 + 9 * 56
    assert points(command)[1]["flops_mean"] == 2660


@pytest.mark.parametrize(
    "options",
    [
        "--detector zf,mmse",
        "--detector sic,mmse-sic --rows 6",
        "--detector sic,mmse-sic --basis dual",
        "--detector sic,mmse-sic --arithmetic givens",
        "--detector sic,mmse-sic --word-length 12",
        "--detector k-best,mmse-k-best",
        "--detector sampling,mmse-sampling",
    ],
)
def test_a_vector_costs_the_same_with_mmse(options):
    rows = points(f"ber --algorithm lll --snr 20 --trials 8 --vectors 3 {options}")
    assert len(rows) >= 2 and len({row["detection_flops_mean"] for row in rows}) == 1


def rayleigh_file(seed, count, copies=1):
    parts = np.random.default_rng(seed).normal(size=(count, 2, 2, 2)) / math.sqrt(2)
    np.save("h.npy", np.repeat(parts[..., 0] + 1j * parts[..., 1], copies, axis=0))


def test_the_interval_of_a_file_covers_the_rate_of_its_ensemble():
    wanted, covered = faded_ber(4, 10**1.2 / 2, 1), 0
    for seed in range(20):
        rayleigh_file(seed, 200)
        (row,) = points("ber --input h.npy --algorithm none --detector zf --qam 4 --snr 12"
                        " --vectors 4 --trials 4000 --errors 1e9")  # fmt: skip
        assert (row["channels"], row["distinct_channels"]) == (4000, 200)
        covered += row["ber_lower"] <= wanted <= row["ber_upper"]
    assert covered >= 17


@pytest.mark.parametrize("count", [40, 3000])
def test_neither_reuse_nor_copies_narrow_an_interval(count):
    command = "ber --input h.npy --algorithm lll --detector zf --snr 16 --errors 1e9"
    rayleigh_file(1, count)
    (once,) = points(f"{command} --trials {count} --vectors 40")
    (reused,) = points(f"{command} --trials {4 * count} --vectors 10")
    rayleigh_file(1, count, copies=4)
    (copied,) = points(f"{command} --trials {4 * count} --vectors 10")
    for row in (reused, copied):
        assert row["distinct_channels"] == once["distinct_channels"] == count
        for key in ("ber_ci95", "ser_ci95", "reduction_flops_ci95"):
            assert row[key] == pytest.approx(once[key], rel=0.15)


def test_without_errors_the_limit_counts_distinct_channels():
    rayleigh_file(1, 50)
    (row,) = points("ber --input h.npy --algorithm lll --snr 90 --trials 1000")
    assert row["ber_upper"] == pytest.approx(1 - 0.05 ** (1 / 50))


def test_the_limits_are_those_of_the_gamma_law_for_any_number_of_bursts():
    command = "ber --algorithm none --n 2 --qam 4 --errors 1e6 --trials 4000 --slicer lattice"
    for row in points(f"{command} --snr 3.12,-5:5:30"):
        scale = row["ber_variance"] / row["ber"]
        wanted = stats.gamma.ppf([0.025, 0.975], row["ber"] / scale + np.arange(2), scale=scale)
        assert [row["ber_lower"], row["ber_upper"]] == pytest.approx(wanted, rel=1e-4)


def test_compare_matches_older_rows_wherever_the_receiver_is_the_same():
    command = "ber --n 2 --detector zf,sic,ml --snr 12 --trials 3000"
    old = result(f"{command} --slicer lattice --seed 2")
    for row in old["points"]:
        del row["slicer"]
        row.update(ber_lower=None, ber_upper=None)
    save("old.json", old)
    for option, matched in (("", 4), ("--slicer lattice", 5)):
        run(f"{command} {option} -o new.json")
        found = result("compare old.json new.json")
        assert (found["matched"], found["counts_moved"]) == (matched, 0)


def test_the_tables_fit_80_columns_and_show_failures_but_no_nan():
    save("h.json", [{"re": [[1, 2], [2, 4]]}])
    refused = run("ber --input h.json --detector zf --snr 10 --trials 30", 1).stdout
    wide = run(
        "ber --algorithm none,parallel-deep-cholesky --super-iterations 2 --detector all"
        " --snr -150,10,20,150 --trials 100 --target-ber 0.05 --node-limit 20"
    ).stdout
    assert "0 channels, 30 failed" in refused and "nan" not in refused + wide
    assert max(map(len, (refused + wide).splitlines())) <= 80


def test_the_node_limit_is_told_at_once_and_kept():
    command = "ber --algorithm none --detector sphere --n 40 --snr 0 --node-limit 1e6"
    with subprocess.Popen([PROGRAM, *command.split()], stderr=subprocess.PIPE) as process:
        try:
            assert select.select([process.stderr], [], [], 60)[0]
            assert b"warning: sphere searches over 40" in process.stderr.readline()
            assert b"warning: a search reached the limit" in process.stderr.readline()
        finally:
            process.kill()
    done = run("ber --detector ml --snr 10,12 --node-limit 80 --trials 256 -o b.json")
    assert done.stderr.count("warning") == len(load("b.json")["context"]["warnings"]) == 1


@pytest.mark.parametrize("basis", ["primal", "dual"])
def test_effective_lll_is_lll_for_every_detector(basis):
    done = run(
        f"ber --algorithm lll,effective --detector zf,sic,mmse,mmse-sic,sphere,ml --basis {basis}"
        " --snr 15 -o b.json"
    )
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
    assert "<3.0e-03" in run("ber --algorithm lll --snr 90 --trials 1000").stdout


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


def test_a_singular_channel_is_left_out_and_reported():
    save("h.json", [{"re": [[1, 0], [0, 1]]}, {"re": [[1, 2], [2, 4]]}])
    document = result("ber --input h.json --detector zf --snr 10 --trials 100", 1)
    assert [(row["channels"], row["failures"]) for row in document["points"]] == [(50, 50)] * 2
    assert "dependent" in document["failed_trials"][0]["status"]


@pytest.mark.parametrize(
    "options",
    ["--qam 8", "--snr 30:20", "--snr 1e9", "--detector x", "--errors 0", "--n 2,4", "--vectors 0",
     "--basis inverse", "--reference ml", "--reference mmse-sic", "--target-ber 0", "--form real",
     "--slicer x"],
)  # fmt: skip
def test_a_bad_option_is_named_in_one_line(options):
    assert options.split()[0] in refusal(f"ber {options}")


def test_the_limits_of_two_channels_are_numbers():
    """So few samples give the gamma law a shape near zero."""
    np.save("h.npy", np.array([np.eye(2), [[1, 1], [1, 1.01]]]))
    (row,) = points("ber --input h.npy --algorithm none --detector zf --snr 20 --trials 2000")
    assert 0 <= row["ber_lower"] < 1e-20 and row["ber"] < row["ber_upper"] <= 1
