"""sweep --importance."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, SCHEMA, load, points, refusal, result, run, statistics
from test_long_runs import OFTEN, interrupt
from test_plugins import build

RARE = "sweep --importance --threads 1"


def tail(document, count="swaps", point=0):
    rows = pd.DataFrame(document["tails"])
    return rows[(rows["count"] == count) & (rows.point == point)].set_index("value")


def trials_of(command, status=0):
    document = result(f"{command} --trials-out rows.jsonl", status)
    lines = Path("rows.jsonl").read_text().splitlines()
    return document, pd.DataFrame(map(json.loads, lines))


def own_tail(n, trials, cost, seed):
    """The tail of a cost that the caller computes from each basis, brought with U = I."""
    run(f"basis --importance --n {n} --trials {trials} --seed {seed} -o H.npy")
    bases = np.load("H.npy")
    np.save("U.npy", np.tile(np.eye(n, dtype=np.int8), (trials, 1, 1)))
    fingerprints = (abs(bases) ** 2).sum(1) @ np.arange(1, n + 1)
    counts = pd.DataFrame({"flops": cost(bases).astype(int), "fingerprint": fingerprints})
    counts.to_csv("counts.csv", index=False)
    own = "--algorithm external --transforms U.npy --transforms-counts counts.csv"
    return tail(result(f"{RARE} --n {n} --seed {seed} {own}"), "flops")


def depth(bases):
    return np.maximum(np.ceil(-2 * np.log(np.linalg.svd(bases, compute_uv=False)[:, -1])), 0)


def corner(bases):
    return np.ceil(4 * abs(bases[:, 0, 0]) ** 2)


def test_a_cost_with_a_closed_form():
    """Edelman: the least squared singular value is exponential, with a mean of 1/n."""
    rows = pd.concat(own_tail(3, 4000, depth, seed) for seed in range(4))
    exact = -np.expm1(-3 * np.exp(-rows.index.to_numpy(float)))
    assert rows.reliable.all() and exact[-1] < 1e-12
    assert np.mean((rows.lower <= exact) & (exact <= rows.upper)) >= 0.9
    assert np.allclose((rows.ccdf / exact).groupby("value").mean(), 1, atol=0.25)
    assert (rows.upper < 3 * rows.lower).all()


def test_a_cost_that_is_not_from_singular_channels_is_not_called_reliable():
    """|h11|^2 is exponential whatever the conditioning, and the sampler does not look for it."""
    rows = pd.concat(own_tail(2, 2000, corner, seed) for seed in range(4))
    exact = np.exp(-rows.index.to_numpy(float) / 4)
    assert rows.reliable.any() and exact[rows.reliable.to_numpy(bool)].min() > 1e-3
    assert np.mean((rows.lower <= exact) & (exact <= rows.upper)) >= 0.9


def test_no_row_is_reliable_past_the_costly_channels_that_were_seldom_drawn():
    """Beyond the few trials with a large corner lie only nearly singular ones, which are many."""
    rare = own_tail(2, 4000, lambda bases: np.maximum(corner(bases), depth(bases) + 20), 1)
    assert (rare.effective_hits[rare.ccdf < 1e-8] >= 10).any()
    assert not rare.reliable[rare.ccdf < 1e-4].any()


def gauss_tail(trials):
    """P(swaps > k) at n = 2, from the triangular factor with a log-uniform last length."""
    draw = np.random.default_rng(1)
    first, last = draw.gamma(2, size=trials), np.exp(draw.uniform(-36, 3, trials))
    weights = 39 * last * np.exp(-last) / trials
    mu = draw.normal(size=(trials, 2)) @ [1, 1j] / np.sqrt(2 * first)
    ratio, shares = last / first, []
    while len(mu):
        mu = mu - np.round(mu)
        length = ratio + abs(mu) ** 2
        swaps = length < 0.75
        mu, ratio, weights = (mu.conj() / length)[swaps], (ratio / length**2)[swaps], weights[swaps]
        shares.append(weights.sum())
    return np.array(shares)


def test_two_columns_against_independent_code():
    rows, wanted = tail(result(f"{RARE} --n 2 --trials 1e5")).loc[:8], gauss_tail(500000)[:9]
    assert wanted[8] < 2e-12 and rows.reliable.all()
    assert ((rows.lower < 1.03 * wanted) & (wanted < 1.03 * rows.upper)).all()
    assert np.allclose(rows.ccdf[:7] / wanted[:7], 1, atol=0.25)


def test_tails_are_weighted_and_all_else_is_of_the_plain_trials():
    options = "--algorithm lll,siegel --n 3 --trials 1500 --quality full --conditions"
    document, trials = trials_of(f"{RARE} {options}")
    SCHEMA.validate(document)
    usual, usual_trials = trials_of(f"sweep {options}")
    plain = trials[trials.plain]
    assert plain[usual_trials.columns].equals(usual_trials[trials.plain])
    assert "importance" not in usual["points"][0] and "reliable" not in usual["tails"][0]
    for index, row in enumerate(document["points"]):
        own, every = (rows[rows.algorithm == row["algorithm"]] for rows in (plain, trials))
        assert row["plain_trials"] == len(own) and 650 < len(own) < 850
        assert row["flops_max"] == own.flops.max() < every.flops.max()
        assert row["flops_p50"] == sorted(own.flops)[(len(own) - 1) // 2]
        for name in "flops", "log_condition_number":
            assert row[f"{name}_mean"] == pytest.approx(own[name].mean())
            assert row[f"{name}_sd"] == pytest.approx(own[name].std())
        assert row["time_ns"] is None and "--importance" in row["time_reason"]
        assert not any(key.startswith("papi") for key in row)
        rows = tail(document, "flops", index)
        above = [every.weight[every.flops > value].sum() for value in rows.index]
        assert list(rows.ccdf) == pytest.approx(above / every.weight.sum(), rel=1e-9, abs=0)
        assert ((rows.lower <= rows.ccdf) & (rows.ccdf <= rows.upper)).all()
        assert tail(document, "log_condition_number", index).reliable.isna().all()
    assert {row["bases"] for row in document["conditions"]} == {len(plain) / 2}
    means = plain.groupby("algorithm").flops.mean()
    ratio = next(row for row in document["ratios"] if row["quantity"] == "flops")
    assert ratio["paired"] and ratio["ratio"] == pytest.approx(means["siegel"] / means["lll"])


def test_failed_trials_widen_the_limits_and_can_be_replayed():
    options = "--n 4 --trials 3000"
    whole = tail(result(f"{RARE} {options}"))
    document, trials = trials_of(f"{RARE} {options} --iteration-limit 40", 1)
    (row,) = document["points"]
    lost = trials.weight[trials.code != "ok"].sum() / trials.weight.sum()
    assert row["failure_share"] == pytest.approx(lost) and 1e-7 < lost < 1e-3
    rows = tail(document)
    assert (rows.upper >= whole.ccdf[rows.index]).all()
    assert (rows.ccdf[rows.reliable] >= 10 * lost).all()
    failed = document["failed_trials"][0]
    assert "importance sampling" in failed["message"]
    run(f"basis --importance --n 4 --trial {failed['trial']} -o b.npy")
    assert points("reduce b.npy")[0]["iterations"] > 40


def test_threads_and_resuming_change_nothing():
    command = "sweep --importance --n 2,3 --trials 20000"
    interrupt(f"{command} {OFTEN} --threads 1")
    assert not load("out.json")["complete"]
    assert "other parameters" in refusal(f"{command.replace('--importance', '')} {OFTEN} --resume")
    run(f"{command} {OFTEN} --resume --threads 3")
    assert statistics(load("out.json")) == statistics(result(f"{command} --threads 2"))


def lll_in_python(lat):
    lat.gso()
    k = 1
    while k < lat.n and lat.next_iteration():
        lat.size_reduce(k, k - 1)
        if lat.lovasz_holds(k, delta=0.75):
            lat.size_reduce_down_from(k, k - 2)
            k += 1
        else:
            lat.swap_columns(k)
            k = max(k - 1, 1)


def test_own_algorithms_get_the_tail_of_the_built_in_one(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "examples")
    import counted

    channels = "--n 3 --trials 150"
    run(f"basis --importance {channels} -o H.npy")
    counted.run(lll_in_python, "H.npy", "U.npy", "counts.csv")
    own = f"{build()} --algorithm lll,mine,external --transforms U.npy"
    document = result(f"{RARE} {channels} {own} --transforms-counts counts.csv")
    built_in, *others = (tail(document, point=index).ccdf for index in range(3))
    assert all(built_in.equals(other) for other in others)
    assert "--importance" in refusal(f"sweep {channels} --transforms U.npy")
    run(f"basis {channels} -o H.npy")
    run("reduce H.npy --transform-out U.npy")
    assert "under --importance" in refusal(f"{RARE} {channels} --transforms U.npy")


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--ensemble gaussian,kronecker:0.5", "kronecker:0.5"),
        ("--input H.npy", "H.npy"),
        ("--subcarriers 4", "bands"),
        ("--rows n+1", "square"),
        ("--mmse-snr 20", "--mmse-snr"),
        ("--n 17", "--n 16"),
        ("--word-length 12", "--word-length"),
        ("--events default", "--events"),
    ],
)
def test_what_it_was_not_shown_right_for_is_refused(options, named):
    np.save("H.npy", np.eye(2))
    assert named in refusal(f"{RARE} {options}")


def test_the_table_of_rivals_is_of_one_kind_of_sweep(undrawn):
    sweep = "sweep --n 3 --trials 200 --quality full"
    run(f"{sweep} --algorithm lll,seysen --importance -o a.json")
    run(f"{sweep} -o b.json")
    run("report . --rivals")
    (choice,) = load("rivals.json")["choices"]
    assert choice["flops_mean"] == load("b.json")["points"][0]["flops_mean"]
    assert "importance" not in choice["case"]


def test_the_answer_of_the_paper():
    """Known from a million trials: P(swaps > 21) is 1.08e-6, and ln P falls by 0.76 a swap."""
    run(f"{RARE} --n 4 --trials 60000 --seed 2 -o tails.json")
    claims = result("claims .")
    found = {(r["quantity"], r["x"]): r for r in claims["findings"] if r["question"] == "far-tail"}
    assert found["swaps", 1e-6]["lower"] <= 22 <= found["swaps", 1e-6]["upper"] <= 24
    slope = found["slope", None]
    assert slope["lower"] < 0.76 < slope["upper"] < 0.9
    assert slope["model"] == pytest.approx(np.log(4 / 3) / 6)
    assert all(row["cases"] == 0 for row in claims["points"] if "swaps" in row["claim"])
