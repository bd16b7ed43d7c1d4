"""The integer-forcing rate, its successive form and the capacity."""

import json
from pathlib import Path

import numpy as np
import pytest
from conftest import SCHEMA, load, points, refusal, result, run, statistics

NAMES = ("rate_if", "rate_sif", "capacity")
FULL = "--quality full --events none --threads 1"


def rates_by_numpy(h, u, snr_db, basis="primal", form="complex"):
    """From the covariance of the MMSE receiver's errors in the integer combinations A x, whose
    Cholesky factor has what is left of them after those before are decoded."""
    n = h.shape[1]
    gram = np.eye(n) + h.conj().T @ h * 10 ** (snr_db / 10) / n
    errors = np.linalg.inv(gram)
    errors = errors[::-1, ::-1] if basis == "dual" else errors
    parts = ((np.eye(2), errors.real), ([[0, -1], [1, 0]], errors.imag))
    if form != "complex":
        errors = sum(np.kron(x, e) if form == "real" else np.kron(e, x) for e, x in parts)
    a = u.conj().T if basis == "dual" else np.linalg.inv(u)[::-1]
    noise = a @ errors @ a.conj().T
    worst = noise.diagonal().real.max(), abs(np.linalg.cholesky(noise).diagonal()).max() ** 2
    return [*(max(0, -n * np.log2(x)) for x in worst), np.linalg.slogdet(gram)[1] / np.log(2)]


def rates_in(rows):
    return np.array([[row[name] for name in NAMES] for row in rows])


def trials_of(command):
    rows = json.loads(run(f"sweep {command} {FULL} --trials-out t.jsonl -o -").stdout)["points"]
    return rows, [json.loads(line) for line in Path("t.jsonl").read_text().splitlines()]


def save_channels(count, rows, n, scale=1):
    parts = np.random.default_rng(count).normal(size=(2, count, rows, n))
    h = (parts[0] + 1j * parts[1]) * scale / 2**0.5
    np.save("H.npy", h)
    return h


def expect_ordered(rates):
    assert rates.min() >= 0 and np.diff(rates).min() > -1e-9


@pytest.mark.parametrize("basis", ["primal", "dual"])
@pytest.mark.parametrize(
    ("rows", "snr", "form", "options"),
    [
        (4, 20, "complex", "--algorithm none"),
        (4, -3, "complex", ""),
        (7, 60, "complex", "--algorithm effective"),
        (2, 30, "complex", "--algorithm seysen"),
        (4, 20, "real", ""),
        (5, 20, "real-block", "--algorithm deep"),
        (4, 20, "complex", "--word-length 16"),
        (4, 40, "complex", "--algorithm parallel-lll --arithmetic single"),
    ],
)
def test_each_channel_has_the_rates_of_numpy(basis, rows, snr, form, options):
    h = save_channels(20, rows, 4)
    recipe = f"--mmse-snr {snr} --basis {basis} --form {form} {options}"
    found = points(f"reduce H.npy {recipe} --quality full --transform-out U.npy")
    wanted = [rates_by_numpy(*pair, snr, basis, form) for pair in zip(h, np.load("U.npy"))]
    rounding = 1e-4 if "single" in options else 1e-7
    assert rates_in(found) == pytest.approx(np.array(wanted), abs=rounding)


@pytest.mark.parametrize("basis", ["primal", "dual"])
def test_any_transform_has_the_rates_of_numpy_and_they_are_in_order(basis):
    h, rng = save_channels(60, 3, 3), np.random.default_rng(1)
    u = np.tile(np.eye(3, dtype=complex), (60, 1, 1))
    for index, own in enumerate(u):
        for _ in range(index % 6):
            j, k = rng.permutation(3)[:2]
            own[:, j] += own[:, k] * complex(*rng.integers(-2, 3, 2))
    np.save("U.npy", u)
    _, trials = trials_of(f"--input H.npy --transforms U.npy --mmse-snr 35 --basis {basis}")
    found = rates_in(row for row in trials if row["algorithm"] == "external")
    wanted = np.array([rates_by_numpy(*pair, 35, basis) for pair in zip(h, u)])
    assert found == pytest.approx(wanted, abs=1e-7) and 0 < np.count_nonzero(found[:, 0]) < 60
    expect_ordered(found)


@pytest.mark.parametrize("basis", ["primal", "dual"])
def test_the_rates_of_every_reducer_are_in_order_on_every_channel(basis):
    channels = f"--n 5 --ensemble kronecker:0.9 --mmse-snr -150,10,150 --basis {basis}"
    expect_ordered(rates_in(trials_of(f"{channels} --algorithm all --trials 6")[1]))


def test_gram_matrices_and_scaled_channels_have_the_rates_of_their_channels():
    h = save_channels(20, 5, 3)
    h /= np.sqrt(np.mean(abs(h) ** 2))
    for name, matrices in ("H", h), ("G", h.conj().swapaxes(1, 2) @ h), ("weak", h * 1e-6):
        np.save(f"{name}.npy", matrices)
    plain = rates_in(trials_of("--input H.npy --mmse-snr 10")[1])
    for same in "G.npy --gram --mmse-snr 10", "weak.npy --normalize --mmse-snr 10":
        assert rates_in(trials_of(f"--input {same}")[1]) == pytest.approx(plain)
    assert rates_in(trials_of("--input weak.npy --mmse-snr 130")[1]) == pytest.approx(plain)


@pytest.mark.parametrize("basis", ["primal", "dual"])
def test_channels_of_any_size(basis):
    np.save("H.npy", np.array([0, 1, 2.0**500])[:, None, None] * np.eye(2))
    rows = points(f"reduce H.npy --mmse-snr 0 --basis {basis} --quality full")
    assert rates_in(rows) == pytest.approx(np.outer([0, 2 * np.log2(1.5), 1998], [1, 1, 1]))


# At 20 dB, from independent code: the mean and the outage rate of IF, then of its successive form.
KNOWN = {
    ("none", "primal", None): {4: (12.9, 3.3, 15.8, 4.8), 8: (20.3, 8.7, 27.8, 12.4)},
    ("lll", "primal", 0.75): {4: (18.5, 13.1, 20.1, 14.4), 8: (29.7, 19.3, 37.8, 29.7)},
    ("lll", "dual", 0.75): {4: (18.8, 13.5, 20.1, 14.5), 8: (33.7, 27.8, 37.7, 29.4)},
    ("lll", "dual", 0.99): {4: (18.9, 13.6, 20.6, 14.7), 8: (34.3, 29.0, 40.2, 34.2)},
}
KNOWN_CAPACITY = {4: (22.1, 17.8), 8: (43.9, 39.5)}


@pytest.mark.parametrize(("algorithm", "basis", "delta"), KNOWN)
def test_the_known_rates(algorithm, basis, delta):
    reducer = f"--algorithm {algorithm} --basis {basis}" + (f" --delta {delta}" if delta else "")
    for row in points(f"sweep {reducer} --n 4,8 --mmse-snr 20 --trials 4000 {FULL}"):
        known = KNOWN[algorithm, basis, delta][row["n"]] + KNOWN_CAPACITY[row["n"]]
        for name, mean, outage in zip(NAMES, known[::2], known[1::2]):
            assert abs(row[f"{name}_mean"] - mean) < 0.15 + row[f"{name}_ci95"]
            assert row[f"{name}_p01_lower"] - 0.3 < outage < row[f"{name}_p01_upper"] + 0.3


def test_the_statistics_are_those_of_the_trials():
    (row,), trials = trials_of("--n 3 --mmse-snr 15 --trials 1000")
    for name, values in zip(NAMES, np.sort(rates_in(trials).T)):
        assert row[f"{name}_mean"] == pytest.approx(values.mean())
        assert row[f"{name}_ci95"] == pytest.approx(1.9623 * values.std(ddof=1) / 1000**0.5, 1e-4)
        # Of 1,000 samples, 4 to 17 are below the percentile with a probability of over 95%.
        steps = np.floor(100 * values[[10, 3, 17]]) + [0, 0, 1]
        assert [row[f"{name}_p01{end}"] for end in ("", "_lower", "_upper")] == list(steps / 100)
    assert row["rate_reason"] is None and row["percentile_error"] == 0


def test_the_limits_of_the_outage_rate_cover():
    """With one antenna the capacity is log2(1 + SNR x), and x is exponential."""
    truth = np.log2(1 - 1000 * np.log(0.99))
    command = f"sweep --n 1 --algorithm none --mmse-snr 30 --trials 1000 {FULL} -o -"
    rows = [json.loads(run(f"{command} --seed {s}").stdout)["points"][0] for s in range(40)]
    assert sum(r["capacity_p01_lower"] <= truth <= r["capacity_p01_upper"] for r in rows) >= 36


def test_a_warm_band_is_one_sample_with_the_capacity_of_a_cold_one():
    command = "--n 3 --ensemble tdl-c:300 --subcarriers 40 --trials 400 --mmse-snr 20"
    (row,), warm = trials_of(f"{command} --warm-start")
    warm, cold = rates_in(warm), rates_in(trials_of(command)[1])
    expect_ordered(warm)
    assert warm[:, 2] == pytest.approx(cold[:, 2]) and 0.5 < np.isclose(warm, cold).mean() < 1
    of_bands = warm[:, 0].reshape(10, 40).mean(axis=1)
    assert row["rate_if_ci95"] == pytest.approx(2.2622 * of_bands.std(ddof=1) / 10**0.5, 1e-4)
    assert row["rate_if_p01_lower"] is None


def test_the_rates_are_the_same_for_any_threads():
    command = "sweep --n 2 --mmse-snr 10 --quality full --trials 3000 --events none --threads"
    assert statistics(result(f"{command} 1")) == statistics(result(f"{command} 3"))


def test_a_rate_that_is_missing_has_a_reason():
    assert "rate_" not in run("sweep --n 2 --trials 5 --mmse-snr 10 -o -").stdout
    assert "square" in refusal(f"sweep --n 2 --mmse-snr 10 --basis inverse {FULL}")
    clipped = "--mmse-snr 60 --ensemble kronecker:0.999 --word-length 6 --integer-bits 2"
    for options, reason in ("", "--mmse-snr"), (clipped, "clipping"):
        (row,) = points(f"sweep --n 6 --trials 200 {options} {FULL}")
        assert reason in row["rate_reason"]
        assert {row[f"{name}_{end}"] for name in NAMES for end in ("mean", "ci95", "p01")} == {None}


def test_the_usual_export_has_the_rates():
    run(f"sweep --n 2 --mmse-snr 10 --trials 9 {FULL} -o s.json")
    run("export s.json -o s.csv")
    columns = Path("s.csv").read_text().splitlines()[0].split(",")
    assert {f"{name}_{end}" for name in NAMES for end in ("mean", "ci95", "p01")} <= set(columns)


def ranking_of(rows, quantity, snr):
    return [row for row in rows if (row["quantity"], row["mmse_snr_db"]) == (quantity, snr)]


def test_the_report_ranks_the_reducers_on_the_same_channels(undrawn):
    each = {}
    for basis, snrs in ("primal", "10,20"), ("dual", "20"):
        reducers = f"--algorithm none,lll,effective,kz --basis {basis} --mmse-snr {snrs}"
        run(f"sweep {reducers} --n 4 --trials 320 {FULL} --trials-out t.jsonl -o {basis}.json")
        for row in map(json.loads, Path("t.jsonl").read_text().splitlines()):
            each.setdefault((row["algorithm"], basis, row["mmse_snr_db"]), []).append(row)
    run("report . --rivals")
    rivals = load("rivals.json")
    SCHEMA.validate(rivals)
    assert len(rivals["rates"]) == 24 and rivals["rates"][0]["mmse_snr_db"] == 20
    for column, quantity in enumerate(NAMES[:2]):
        ranking = ranking_of(rivals["rates"], quantity, 20)
        rates = [rates_in(each[row["algorithm"], row["basis"], 20]) for row in ranking]
        assert [row["rank"] for row in ranking] == list(range(1, 9))
        assert np.diff([row["rate_mean"] for row in ranking]).max() < 1e-8
        for row, own in zip(ranking, rates):
            for name, above in ("behind_best", rates[0][:, column]), ("below_capacity", own[:, 2]):
                blocks = (above - own[:, column]).reshape(10, 32).mean(axis=0)
                wanted = blocks.mean(), 2.0395 * blocks.std(ddof=1) / 32**0.5
                assert (row[f"{name}_mean"], row[f"{name}_ci95"]) == pytest.approx(
                    wanted, 1e-4, 1e-8
                )
            assert row["ties_with_best"] == (row["behind_best_mean"] <= row["behind_best_ci95"])
    # No U has a higher successive rate than that of KZ on the dual.
    assert ranking[0]["reducer"] == "kz, on the dual"
    assert min((rates[0] - own)[:, 1].min() for own in rates) > -1e-4
    assert "The best of 8 is kz, on the dual, with " in Path("report.html").read_text()


def test_a_ranking_owns_up_to_failed_trials(undrawn):
    sweep = f"sweep --algorithm none,lll --n 4 --mmse-snr 20 --trials 100 {FULL} -o s.json"
    run(f"{sweep} --iteration-limit 12", 1)
    words = f"There are {load('s.json')['points'][1]['failures']}, the first with lll"
    assert words in " ".join(run("report . --rivals").stdout.split())
    assert words in Path("report.html").read_text()
    run(sweep)
    assert "Failed" not in run("report . --rivals").stdout


def test_other_channels_give_an_unpaired_difference_and_no_rates_give_no_ranking(undrawn):
    run(f"sweep --n 3 --trials 50 {FULL} -o plain.json")
    run("report . --rivals")
    assert load("rivals.json")["rates"] == [] and "in bits" not in Path("report.html").read_text()
    for seed, name in enumerate(["none", "lll"]):
        run(f"sweep --algorithm {name} --n 3 --mmse-snr 30 --seed {seed} {FULL} -o {name}.json")
    run("report . --rivals")
    lll, none = ranking_of(load("rivals.json")["rates"], "rate_if", 30)
    assert none["behind_best_ci95"] == pytest.approx(np.hypot(lll["rate_ci95"], none["rate_ci95"]))
    assert not none["paired"] and "† bits ahead of none" in Path("report.html").read_text()
