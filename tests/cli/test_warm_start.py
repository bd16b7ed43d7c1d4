"""--warm-start, against LLL in numpy that refactorises at every step."""

import json
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from conftest import SCHEMA, load, points, refusal, result, run, statistics
from test_bands import SWEEP, draw_bands, trial_rows
from test_long_runs import OFTEN, interrupt, needs_mpi, on_ranks
from test_plugins import COPIES, GSO, build, measured

WARM = f"{SWEEP} --warm-start"


class Reduction:
    """The steps with the paper's prices, from U on. Columns count from 0."""

    def __init__(self, basis, start):
        self.basis, self.u, (self.m, self.n) = basis, start.copy(), basis.shape
        self.counts = Counter(flops=2 * self.m * self.n**2)

    def factor(self):
        return np.linalg.qr(self.basis @ self.u, "r")

    def size_reduce(self, k, against):
        for j in against:
            r = self.factor()
            if multiple := np.round(r[j, k] / r[j, j]):
                self.u[:, k] -= multiple * self.u[:, j]
                self.counts.update(size_reductions=1, flops=2 * self.m + 2 * (j + 1))

    def swaps(self, k):
        r = np.abs(self.factor()) ** 2
        self.counts.update(lovasz_tests=1, flops=3)
        if failed := r[k, k] + r[k - 1, k] < 0.75 * r[k - 1, k - 1]:
            self.u[:, [k - 1, k]] = self.u[:, [k, k - 1]]
            self.counts.update(swaps=1, flops=6 * (self.n - k - 1) + 7)
        return failed

    def lll(self, is_effective=False):
        k = 1
        while k < self.n:
            self.size_reduce(k, [k - 1])
            if self.swaps(k):
                k = max(k - 1, 1)
            else:
                self.size_reduce(k, [] if is_effective else range(k - 2, -1, -1))
                k += 1

    def effective(self):
        self.lll(is_effective=True)
        for k in range(1, self.n):
            self.size_reduce(k, range(k - 1, -1, -1))

    def one_super_iteration(self):
        for k in range(1, self.n):
            self.size_reduce(k, range(k - 1, -1, -1))
            self.swaps(k)


def warm_band(bases, kernel, price):
    u = np.eye(bases.shape[2], dtype=bases.dtype)
    for k, basis in enumerate(bases):
        reduction, carry = Reduction(basis, u), price * np.count_nonzero(u) * (k > 0)
        kernel(reduction)
        u = reduction.u
        reduction.counts.update(flops=carry, flops_carry=carry)
        reduction.counts["transform_bits"] = int(np.abs(u).max()).bit_length()
        lengths = np.linalg.norm(basis @ u, axis=0)
        yield reduction.counts, np.log(lengths / np.abs(np.diag(reduction.factor()))).sum()


def extended(h):
    return np.vstack([h, np.sqrt(4 / 100) * np.eye(4)])


def dual(h):
    return np.linalg.pinv(extended(h)).conj().T[:, ::-1]


def real(h):
    return np.block([[h.real, -h.imag], [h.imag, h.real]])


@pytest.mark.parametrize(
    ("options", "kernel", "basis_of", "price", "bands"),
    [
        ("", Reduction.lll, np.array, 10, 9),
        ("--algorithm effective --mmse-snr 20", Reduction.effective, extended, 11, 2),
        ("--basis dual --mmse-snr 20", Reduction.lll, dual, 18, 2),
        ("--form real-block", Reduction.lll, real, 20, 1),
        (
            "--algorithm parallel-lll --super-iterations 1",
            Reduction.one_super_iteration,
            np.array,
            10,
            2,
        ),
    ],
    ids=["lll", "effective", "dual", "real", "one-super-iteration"],
)
def test_a_band_equals_an_independent_implementation(options, kernel, basis_of, price, bands):
    channels = draw_bands(bands, 36, 5, spread_ns=1000)[..., :4]
    np.save("H.npy", channels.reshape(-1, 5, 4))
    point, rows = trial_rows(f"{WARM} --input H.npy --subcarriers 36 {options}")
    bases = np.array([[basis_of(h) for h in band] for band in channels])
    wanted = [one for band in bases for one in warm_band(band, kernel, price)]
    assert [row["trial"] for row in rows] == list(range(len(wanted)))
    for row, (counts, defect) in zip(rows, wanted):
        names = "swaps lovasz_tests size_reductions flops flops_carry transform_bits".split()
        assert [row[name] for name in names] == [counts[name] for name in names]
        assert row["log_orthogonality_defect"] == pytest.approx(defect)
    assert point["flops_mean"] == pytest.approx(np.mean([row["flops"] for row in rows]))
    assert point["flops_max"] <= (point["flops_worst_case"] or np.inf)


@pytest.mark.parametrize(
    ("n", "ensemble", "cold", "warm"),
    [
        (4, "tdl-a:30", (3.6, 278), (0.057, 224)),
        (4, "tdl-c:300", (3.7, 279), (0.487, 248)),
        (8, "tdl-a:30", (12.3, 2061), (0.262, 1658)),
        (8, "tdl-c:300", (12.2, 2053), (2.01, 1899)),
    ],
)
def test_the_means_are_those_of_other_code(n, ensemble, cold, warm):
    """Its swaps are known to 3% and its flops to 1%."""
    command = f"{SWEEP} --n {n} --ensemble {ensemble}"
    for options, (swaps, flops) in (
        ("--subcarriers 4 --trials 2400", cold),
        (f"--warm-start --trials {64 // n * 3276}", warm),
    ):
        (row,) = points(f"{command} {options}")
        assert abs(row["swaps_mean"] - swaps) < 0.03 * swaps + row["swaps_ci95"]
        assert abs(row["flops_mean"] - flops) < 0.01 * flops + row["flops_ci95"]


@pytest.mark.parametrize("options", ["", "--basis dual --mmse-snr 15"])
def test_every_kernel_is_verified_and_keeps_its_transform_small(options):
    band = "--n 5 --ensemble tdl-c:1000 --subcarriers 150 --trials 300"
    rows = points(f"{WARM} --algorithm all,none {band} {options}")
    assert len(rows) > 30
    for row in rows:
        assert row["failures"] == 0 and row["transform_bits_max"] < 9
        assert row["warm_start"] == (row["algorithm"] != "none") == bool(row["flops_carry_mean"])
        assert row["flops_max"] <= (row["flops_worst_case"] or np.inf)


def test_a_plugin_starts_warm_and_is_held_to_its_promises():
    band = "--n 4 --ensemble tdl-c:300 --subcarriers 50 --trials 150"
    for name in "lll", "effective":
        rows = points(f"{WARM} {band} --algorithm {name},mine {build(*COPIES[name])}")
        assert measured(rows[:1]) == measured(rows[1:])
    # One promise is of the channel, and the other of the basis that the kernel was given.
    for body, promise in (GSO, "lovasz"), (f"{GSO} clll_swap_columns(lat, 1);", "potential-law"):
        plugin = build(body, f'.takes = "delta", .promises = "{promise}"')
        document = result(f"{WARM} {band} --algorithm mine {plugin}", 1)
        assert any(row["trial"] % 50 for row in document["failed_trials"])
        assert promise in document["failed_trials"][-1]["status"]


def test_a_band_keeps_its_transform_past_a_channel_that_is_refused():
    (band,) = draw_bands(1, 12, 4)
    holed = np.insert(band, 5, band[:2], axis=0)
    holed[5, :, 2], holed[6, 0, 1] = 0, np.nan
    np.save("band.npy", band)
    np.save("holed.npy", holed)
    _, whole = trial_rows(f"{WARM} --input band.npy --subcarriers 12")
    _, rows = trial_rows(f"{WARM} --input holed.npy --subcarriers 14", 1)
    assert rows.pop(5)["status"] == "column 3 is zero" and "column 2" in rows.pop(5)["status"]
    assert [row["flops"] for row in rows] == [row["flops"] for row in whole]


def test_a_start_too_bad_for_doubles_is_rescued_by_a_cold_one():
    sweep = f"{SWEEP} --n 4 --ensemble conditioned:1e4,1e6,1e9,1e12 --subcarriers 20 --trials 60"
    for cold, warm in zip(points(sweep), points(f"{sweep} --warm-start")):
        assert warm["failures"] == 0 and warm["flops_mean"] > cold["flops_mean"]
    assert warm["rescues_mean"] > cold["rescues_mean"] + 0.9
    assert warm["log_potential_mean"] == cold["log_potential_mean"]


def test_a_replayed_band_starts_warm_as_it_did_in_the_run():
    channel = "--n 3 --ensemble tdl-b:1000 --subcarriers 40"
    _, rows = trial_rows(f"{WARM} {channel} --trials 120")
    run(f"basis {channel} --trial 80 --trials 40 -o band.npy")
    _, again = trial_rows(f"{WARM} --input band.npy --subcarriers 40")
    assert [row["flops"] for row in again] == [row["flops"] for row in rows[80:]]


def test_a_verdict_names_a_start_that_both_share_as_part_of_the_case():
    said = run(f"{WARM} --algorithm lll,deep --n 3 --ensemble tdl-c:300 --subcarriers 9").stdout
    assert re.search(r" deep takes [^(]* lll[^(]*\([^)]*warm start\)", " ".join(said.split()))


def test_each_symbol_of_a_band_starts_cold():
    np.save("H.npy", draw_bands(6, 10, 3).reshape(2, 3, 10, 3, 3).swapaxes(1, 2))
    point, rows = trial_rows(f"{WARM} --input H.npy --axes user,subcarrier,symbol,rx,tx")
    assert point["bands"] == 2
    assert [row["trial"] for row in rows if not row["flops_carry"]] == [0, 1, 2, 30, 31, 32]


def test_ber_starts_as_a_sweep_does_on_the_same_channels_and_noise():
    np.save("H.npy", draw_bands(10, 40, 3).reshape(-1, 3, 3))
    band = "--input H.npy --subcarriers 40 --algorithm none,effective"
    link = f"ber {band} --detector mmse-sic,sphere --snr 14 --errors 1e9 --trials 400"
    warm, cold = points(f"{link} --warm-start"), points(link)
    sweep = points(f"{WARM} {band} --mmse-snr 14")[1]
    assert warm[1]["label"] == "effective:mmse-sic:d=0.75:warm" and warm[1]["size_reduced_after"]
    assert warm[1]["reduction_flops_mean"] == sweep["flops_mean"]
    assert warm[1]["flops_carry_mean"] == sweep["flops_carry_mean"]
    # The closest lattice point does not depend on the basis.
    for c in 0, 2, 3:
        assert warm[c]["bit_errors"] == cold[c]["bit_errors"] > 0
    assert warm[1]["bit_errors"] == pytest.approx(cold[1]["bit_errors"], rel=0.2)


def test_the_report_holds_each_warm_point_against_its_cold_twin(undrawn):
    band = "--ensemble tdl-c:300 --subcarriers 1092 --threads 1 --spacing"
    link = (
        f"ber {band} 30 --algorithm parallel-lll --snr 26 --vectors 3 --errors 1e9 --trials 34944"
    )
    sweep = f"sweep {band} 60 --n 3 --events none --trials 3276"
    run(f"{sweep} -o cold.json")
    assert "no such pair" in refusal("report . --warm-start")
    run(f"{sweep} --warm-start -o warm.json")
    run(f"{link} --super-iterations 1:3 -o cold-ber.json")
    run(f"{link} --super-iterations 1 --warm-start -o warm-ber.json")
    run("report . --warm-start")
    found = load("warm-start.json")
    SCHEMA.validate(found)
    (row,), (cold,), (warm,) = (
        load(f"{name}.json")["points"] for name in ("warm-start", "cold", "warm")
    )
    assert row["flops_saved"] == pytest.approx(1 - warm["flops_mean"] / cold["flops_mean"])
    assert row["warm_cores"] == pytest.approx(3276 * warm["time_ns"] / 250e3) and row["paired"]

    # The error rates of other code, which are known to 16%.
    links = load("cold-ber.json")["points"] + load("warm-ber.json")["points"]
    for point, rate in zip(links, [2.5e-3, 5.7e-4, 1.9e-4, 1.8e-4]):
        assert point["ber_lower"] < 1.16 * rate and 0.84 * rate < point["ber_upper"]
    for budget, point in zip(found["budgets"], links):
        assert budget["cold_ratio"] == pytest.approx(point["ber"] / links[-1]["ber"])
        assert budget["paired"] and budget["cold_budget"] == point["super_iterations"]
    assert [budget["verdict"] for budget in found["budgets"]] == ["more"] * 3
    assert re.search(
        r"beats cold S up to.*?<td class=number>3<", Path("report.html").read_text(), re.S
    )


LONG = [
    "sweep --algorithm lll,seysen --n 3 --events none --trials 3000 --trials-out rows.jsonl",
    "ber --algorithm none,lll --n 3 --snr 12,16 --errors 1e9 --trials 3000",
]
BANDS = "--warm-start --ensemble tdl-c:300 --subcarriers 70"


def outcome(document):
    rows = Path("rows.jsonl")
    return statistics(document), rows.read_bytes() if rows.exists() else None


@pytest.mark.parametrize("command", LONG, ids=["sweep", "ber"])
def test_threads_and_resumption_change_nothing(command):
    wanted = outcome(result(f"{command} {BANDS} --threads 1 --isa reference"))
    interrupt(f"{command} {BANDS} {OFTEN} --checkpoint-every 0.001 --threads 1")
    run(f"{command} {BANDS} {OFTEN} --resume --threads 3")
    assert outcome(load("out.json")) == wanted


@needs_mpi
def test_ranks_change_nothing():
    command = f"{LONG[0].replace('3000', '1500')} {BANDS} --threads 1"
    done = on_ranks(3, f"{command} -o -")
    assert done.returncode == 0, done.stderr
    assert outcome(json.loads(done.stdout)) == outcome(result(command))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("", "needs bands of several subcarriers"),
        ("--input H.npy", "give --subcarriers N"),
        ("--subcarriers 4 --arithmetic givens", "the Givens form of lll"),
        ("--subcarriers 4 --word-length 12", "the fixed-point form of lll"),
        ("--subcarriers 4 --algorithm even-odd --arithmetic single", "single-precision form"),
        ("--subcarriers 4 --input H.npy --transforms H.npy", "external runs no kernel"),
    ],
)
def test_what_cannot_start_warm_is_refused_by_name(options, cause):
    np.save("H.npy", np.tile(np.eye(2), (8, 1, 1)))
    assert cause in refusal(f"sweep --warm-start {options}")
