"""OFDM bands: the 3GPP channels, and intervals whose sample is the band."""

import json
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, load, points, refusal, result, run, statistics

TDL = load(ROOT / "tests/cases/tdl.json")
SWEEP = "sweep --events none --threads 1"
STUDENT_7 = 2.364624  # at 95%, with seven degrees of freedom


def taps(profile, spread_ns, subcarriers, spacing_khz=30):
    """What each tap adds to each subcarrier."""
    delays, decibels = (np.array(TDL["profiles"][profile][key]) for key in ("delays", "powers_db"))
    powers = 10 ** (decibels / 10)
    turns = np.outer(np.arange(subcarriers), delays) * spacing_khz * spread_ns * 1e-6
    return np.sqrt(powers / powers.sum()) * np.exp(-2j * np.pi * turns)


def draw_bands(bands, subcarriers, n, profile="C", spread_ns=300, seed=1):
    weights = taps(profile, spread_ns, subcarriers)
    size = (bands, weights.shape[1], n, n, 2)
    gains = np.random.default_rng(seed).normal(size=size) @ [1, 1j] / np.sqrt(2)
    return np.einsum("kl,blij->bkij", weights, gains)


def trial_rows(command, status=0):
    (point,) = points(f"{command} --trials-out rows.jsonl", status)
    return point, [json.loads(line) for line in Path("rows.jsonl").read_text().splitlines()]


def measured(row):
    suffixes = ("_mean", "_ci95", "_max", "bands")
    (kept,) = statistics({"points": [row]})["points"]
    return {key: value for key, value in kept.items() if key.endswith(suffixes)}


@pytest.mark.parametrize("case", TDL["correlation"], ids=lambda case: case["profile"])
def test_a_band_is_a_sum_of_the_taps_with_their_correlation(case):
    ensemble = f"tdl-{case['profile'].lower()}:{case['spread_ns']}"
    run(f"basis --n 16 --ensemble {ensemble} --subcarriers 274 --trials {8 * 274} -o H.npy")
    entries = np.load("H.npy").reshape(8, 274, -1).swapaxes(0, 1).reshape(274, -1)
    span = np.linalg.qr(taps(case["profile"], case["spread_ns"], 274))[0]
    assert np.abs(entries - span @ (span.conj().T @ entries)).max() < 1e-11
    wanted = np.array(case["correlation"]["re"]) + 1j * np.array(case["correlation"]["im"])
    found = np.mean(entries[[0, *case["lags"]]] * entries[0].conj(), axis=1)
    assert np.abs(found - [1, *wanted]).max() < 0.08


def test_any_band_can_be_replayed():
    channel = "--n 3 --ensemble tdl-b:100 --spacing 120 --subcarriers 50 --seed 4"
    _, rows = trial_rows(f"{SWEEP} {channel} --trials 150")
    run(f"basis {channel} --trial 100 --trials 50 -o band.npy")
    again = points("reduce band.npy")
    assert [row["log_potential"] for row in again] == [row["log_potential"] for row in rows[100:]]


def test_the_interval_is_students_over_the_means_of_the_bands():
    options = "--n 3 --ensemble tdl-a:30 --subcarriers 70 --quality full"
    point, rows = trial_rows(f"{SWEEP} {options} --trials 500")
    assert (point["trials"], point["bands"], point["ci95_reason"]) == (560, 8, None)
    for name in "swaps", "flops", "log_condition_number":
        means = np.reshape([row[name] for row in rows], (8, 70)).mean(axis=1)
        assert point[f"{name}_ci95"] == pytest.approx(STUDENT_7 * means.std(ddof=1) / np.sqrt(8))


def test_the_interval_covers_the_mean_of_gaussian():
    """These bands are as wide as those of tdl-a:30 by default, with fewer subcarriers."""
    (truth,) = points(f"{SWEEP} --n 2 --trials 200000")

    def covers(options):
        (row,) = json.loads(run(f"{SWEEP} {options} -o -").stdout)["points"]
        return abs(row["swaps_mean"] - truth["swaps_mean"]) <= row["swaps_ci95"]

    hits = Counter()
    for seed in range(1, 21):
        np.save("H.npy", draw_bands(8, 273, 2, "A", 360, seed).reshape(-1, 2, 2))
        hits.update(
            drawn=covers(
                f"--n 2 --ensemble tdl-a:360 --subcarriers 273 --trials 2184 --seed {seed}"
            ),
            read=covers("--input H.npy --subcarriers 273"),
            without_bands=covers("--input H.npy"),
        )
    assert min(hits["drawn"], hits["read"]) >= 17 and hits["without_bands"] <= 10


def test_the_default_is_enough_bands_and_one_band_has_no_interval():
    (point,) = points(f"{SWEEP} --n 2 --ensemble tdl-a:30 --subcarriers 100")
    assert point["bands"] == 32 and point["swaps_ci95"] > 0
    for command in SWEEP, "ber --algorithm lll --snr 5":
        done = run(f"{command} --n 2 --ensemble tdl-a:30 --trials 1 -o -")
        document = json.loads(done.stdout)
        (point,) = document["points"]
        assert all(row["lower"] is row["upper"] is None for row in document.get("tails", []))
        assert "one band of 3276" in done.stderr and point["ci95_reason"]
        limits = [key for key in point if key.endswith(("_ci95", "_lower", "_upper"))]
        assert len(limits) > 5 and {point[key] for key in limits} == {None}
        Path("one.json").write_text(done.stdout)
        assert result("compare one.json one.json")["matched"] == 1


def test_axes_say_where_the_bands_are_in_any_order():
    channels = draw_bands(6, 40, 2).reshape(6, 2, 20, 2, 2)
    np.save("flat.npy", channels.reshape(-1, 2, 2))
    np.save("mixed.npy", channels.transpose(2, 3, 0, 4, 1))
    (flat,) = points(f"{SWEEP} --input flat.npy --subcarriers 40")
    mixed = "--input mixed.npy --axes subcarrier,rx,user,tx,symbol"
    point, rows = trial_rows(f"{SWEEP} {mixed}")
    assert measured(point) == measured(flat)
    assert "as subcarrier,rx,count,tx,symbol)" in run(f"{SWEEP} {mixed}").stderr
    assert (point["subcarriers"], point["band_symbols"], point["bands"]) == (20, 2, 6)

    # Trials keep the numbers that the file gives them, and so do a user's transforms.
    reduced = points(f"reduce {mixed.removeprefix('--input ')} --transform-out U.npy")
    assert all(row["log_potential"] == reduced[row["trial"]]["log_potential"] for row in rows)
    assert reduced[point["costliest_trial"]]["flops"] == point["flops_max"]
    (own,) = points(f"{SWEEP} {mixed} --algorithm external --transforms U.npy")
    assert own["log_potential_mean"] == pytest.approx(point["log_potential_mean"])


def test_ber_takes_the_band_as_its_sample():
    channels = draw_bands(6, 30, 2, "A", 30)
    np.save("H.npy", channels)
    np.save("twice.npy", [*channels, *channels])
    link = "ber --algorithm lll --detector sic --snr 12 --errors 1e9 --axes band,subcarrier,rx,tx"
    (sweep,) = points(f"{SWEEP} --input H.npy --axes band,subcarrier,rx,tx")
    for name in "H", "twice":
        (row,) = points(f"{link} --input {name}.npy --trials 720")
        assert (row["bands"], row["distinct_channels"]) == (6, 180)
        assert row["reduction_flops_ci95"] == pytest.approx(sweep["flops_ci95"])
    (alone,) = points(f"{link.replace('subcarrier', 'tone')} --input H.npy --trials 720")
    assert row["ber_ci95"] > 3 * alone["ber_ci95"]


def test_transforms_for_an_ensemble_must_cover_whole_bands():
    channel = "--n 3 --ensemble tdl-c:300 --subcarriers 20"
    run(f"basis {channel} --trials 60 -o H.npy")
    run("reduce H.npy --transform-out U.npy")
    lll, own = points(f"ber {channel} --algorithm lll --detector sic --snr 9 --transforms U.npy")
    assert own["bands"] == 3 and own["ber_ci95"] == lll["ber_ci95"] > 0
    np.save("U.npy", np.load("U.npy")[:50])
    assert "not a whole number of bands of 20" in refusal(f"sweep {channel} --transforms U.npy")


def test_ber_runs_whole_bands():
    (row,) = points("ber --algorithm lll --n 2 --snr 5 --ensemble tdl-c:300 --subcarriers 25")
    assert row["bands"] >= 32 and row["channels"] == 25 * row["bands"]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("sweep --spacing 15", "--spacing needs --ensemble tdl-a:NS"),
        ("sweep --ensemble tdl-a", "delay spread"),
        ("sweep --subcarriers 0", "--subcarriers"),
        ("sweep --input H.npy --axes a,b,rx,tx --subcarriers 5", "12 channels of H.npy are not"),
        ("sweep --input H.npy --axes a,subcarrier,rx,tx --subcarriers 2", "a band of H.npy has 4"),
        ("ber --importance --subcarriers 4", "cannot weigh bands"),
        ("probe gso --ensemble tdl-a:30", "probe has no bands"),
    ],
)
def test_what_has_no_such_bands_is_refused(command, cause):
    np.save("H.npy", draw_bands(3, 4, 2))
    assert cause in refusal(command)


def test_neighbours_that_are_alike_get_a_warning():
    def warnings(channels, options=""):
        np.save("H.npy", channels)
        return " ".join(result(f"{SWEEP} --input H.npy {options}")["context"]["warnings"])

    bands = draw_bands(8, 120, 3)
    flat = bands.reshape(-1, 3, 3)
    assert "too narrow; say where the bands are, by --subcarriers N" in warnings(flat)
    assert "make the bands wider" in warnings(flat, "--subcarriers 12")
    assert "8 apart" in warnings(bands.swapaxes(0, 1), "--axes tone,user,rx,tx")
    assert not warnings(flat, "--subcarriers 120")
    # A strong line of sight makes all channels alike, and leaves them independent.
    assert not warnings(10 + draw_bands(500, 1, 3)[:, 0])
