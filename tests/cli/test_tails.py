"""The table of tails, and the measures of --quality full."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import SCHEMA, load, points, result, run, save, statistics

MEASURES = ("log_condition_number", "log_zf_noise_gain", "log_seysen_measure")


def sweep_with_trials(options):
    run(f"sweep {options} --events none --trials-out t.jsonl -o s.json")
    trials = pd.DataFrame(map(json.loads, Path("t.jsonl").read_text().splitlines()))
    return load("s.json"), trials


def test_tails_are_the_ccdf_of_the_trials():
    document, trials = sweep_with_trials("--algorithm lll,deep --n 2,6 --trials 900 --quality full")
    SCHEMA.validate({**document, "tails": document["tails"][::20]})
    curves = pd.DataFrame(document["tails"]).groupby(["algorithm", "n", "count"])
    assert len(curves) == 2 * 2 * 10
    for (algorithm, n, count), rows in curves:
        sample = trials[(trials.algorithm == algorithm) & (trials.n == n)][count].to_numpy()
        assert list(rows.ccdf) == [(sample > value).mean() for value in rows.value]
        assert all(rows.lower <= rows.ccdf) and all(rows.ccdf < rows.upper)
        assert rows.upper.iloc[-1] == pytest.approx(1 - 0.025 ** (1 / 900), rel=1e-3)
        assert len(rows) <= 40 and rows.ccdf.iloc[-1] == 0
        if count not in MEASURES:
            values = np.unique(sample)
            assert rows.value.iloc[0] == values[0] and list(rows.value[-8:]) == list(values[-8:])
            assert len(values) > 40 or len(rows) == len(values)
    for row in document["points"]:
        flops = trials[(trials.algorithm == row["algorithm"]) & (trials.n == row["n"])].flops
        # Of 900 trials, from 4 to 15 are beyond the percentile 95% of the time.
        assert [row["flops_p99_lower"], row["flops_p99_upper"]] == list(np.sort(flops)[[-16, -4]])


def lapack_measures(basis):
    lengths = np.linalg.norm(basis, axis=0) ** 2
    gains = np.linalg.norm(np.linalg.pinv(basis), axis=1) ** 2
    return np.log([np.linalg.cond(basis), gains.max(), (lengths * gains).mean()])


@pytest.mark.parametrize("kernel", ["--algorithm none", "", "--form real", "--mmse-snr 10"])
@pytest.mark.parametrize("channel", ["--n 1", "--n 7 --rows 9", "--ensemble conditioned:1e9"])
def test_the_measures_are_lapacks(channel, kernel):
    run(f"basis {channel} -o H.npy")
    (row,) = points(f"reduce H.npy {kernel} --quality full --reduced-out B.npy")
    found = [row[name] for name in MEASURES]
    assert found == pytest.approx(lapack_measures(np.load("B.npy")), rel=1e-7, abs=1e-11)


def test_the_noise_gain_of_a_dual_is_that_of_its_channel():
    run("basis --n 5 -o H.npy")
    (row,) = points("reduce H.npy --basis dual --quality full --reduced-out B.npy")
    channel = np.linalg.inv(np.load("B.npy")).conj().T
    assert [row[name] for name in MEASURES] == pytest.approx(lapack_measures(channel))


def test_the_measures_hold_at_any_scale_or_are_null():
    basis = np.random.default_rng(2).normal(size=(4, 4))
    np.save("H.npy", [basis * 1e-200, basis * 1e200])
    small, large = points("reduce H.npy --algorithm none --quality full")
    for row, power in ((small, -200), (large, 200)):
        wanted = lapack_measures(basis) - [0, 2 * power * np.log(10), 0]
        assert [row[name] for name in MEASURES] == pytest.approx(wanted)
    np.save("H.npy", [np.eye(60), np.eye(60) - 1e6 * np.eye(60, k=1)])
    (row,) = points("sweep --input H.npy --algorithm none --quality full")
    assert row["log_condition_number_mean"] is None or row["failures"] == 1


def test_the_statistics_are_those_of_the_trials():
    options = "--algorithm none,lll --n 8 --trials 999 --quality full"
    document, trials = sweep_with_trials(options)
    for row in document["points"]:
        for name in MEASURES:
            sample = trials[trials.algorithm == row["algorithm"]][name]
            assert row[f"{name}_mean"] == pytest.approx(sample.mean(), rel=1e-12)
            assert row[f"{name}_sd"] == pytest.approx(sample.std(), rel=1e-9)
            found = np.array([row[f"{name}_{key}"] for key in ("p50", "p99", "max")])
            assert found - np.sort(sample)[[499, 989, -1]] == pytest.approx([5e-4] * 3, abs=5e-4)
    # From an independent program, with standard errors of 0.05 and 0.02.
    gains = [row["log_zf_noise_gain_mean"] for row in document["points"]]
    assert gains == pytest.approx([1.59, 0.14], abs=0.15)
    assert statistics(document) == statistics(result(f"sweep {options} --threads 3"))
    assert points("sweep --n 2 --trials 5")[0]["log_seysen_measure_mean"] is None


def test_side_tables_name_their_point_and_get_no_more_keys():
    released = set(
        "algorithm family ensemble form basis n rows delta super_iterations budget window zeta "
        "block_size max_swaps arithmetic word_length integer_bits skip_overflow mmse_snr_db "
        "guard".split()
    )
    save("h.json", [{"re": [[1, 3], [0, 1]]}, {"re": [[1, 2], [2, 4]]}])
    options = "--input h.json --algorithm lll,effective --delta 0.75,0.99"
    sweep = result(f"sweep {options} --events none --conditions", 1)
    for table in ("tails", "conditions", "failed_trials"):
        assert {row["point"] for row in sweep[table]} == {0, 1, 2, 3}
        for row in sweep[table]:
            own = sweep["points"][row["point"]]
            assert row.keys() & own.keys() - {"seed"} == released
            assert all(row[key] == own[key] for key in released)
    ber = result(f"ber {options} --detector sic --snr 0,5 --trials 40", 1)
    assert [row["point"] for row in ber["blocks"]] == list(range(8))
    assert {row["point"] for row in ber["failed_trials"]} == {0, 4}
