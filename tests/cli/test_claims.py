import math
from pathlib import Path

import pytest
from conftest import load, points, refusal, result, run, save


def verdicts():
    return {row["claim"]: row["verdict"] for row in points("claims .")}


def tamper(path, change):
    document = load(path)
    for row in document["points"]:
        change(row)
    save(path, document)


def test_too_little_data_is_inconclusive():
    run("sweep --algorithm lll,effective,effective-full --n 4,8,16,32 --trials 5 -o s.json")
    for experiment in ("gso", "walk", "effective", "order", "potential", "hybrid"):
        run(f"probe {experiment} --n 4 --trials 5 -o {experiment}.json")
    found = verdicts()
    assert found.pop("approximation-factors") == "reproduced"
    assert set(found.values()) == {"inconclusive"}


def test_probes_reproduce_and_refute():
    for experiment, n in (
        ("walk", 4),
        ("effective", 4),
        ("order", 3),
        ("deep", 7),
        ("real-form", 3),
        ("example", 2),
    ):
        run(f"probe {experiment} --n {n} -o {experiment}.json")
    run("probe gso --n 3 --trials 60000 -o gso.json")
    found = verdicts()
    true = """lemma-1 chi-square-law smallest-length-cdf initial-potential log-a-natural
        effective-same-iterations effective-self-dual effective-same-point effective-same-basis
        sorted-minimax vblast-maximin parallel-deep-is-deep cholesky-same-basis real-mu-conjugated
        real-form-reduced example-transposed determinant-reversed""".split()
    false = """log-a-as-printed joint-same-basis real-mu-as-printed example-as-printed
        determinant-as-printed""".split()
    assert {found[name] for name in true} == {"reproduced"}
    assert {found[name] for name in false} == {"refuted"}

    def spoil(row):
        row["mean"] += {"log_a": -1, "log_d0": 9}.get(row["quantity"], 0.05)

    for path in Path().glob("*.json"):
        tamper(path, spoil)
    found = verdicts()
    assert {found[name] for name in true} == {"refuted"}


def test_inflated_counts_refute_the_bounds():
    run("sweep --algorithm lll,effective,effective-full --n 4,8 --trials 2000 -o s.json")
    run("sweep --n 4,8 --trials 2000 --form real -o real.json")
    names = """swap-bound iteration-bound jalden-bound c1-bound c2-bound total-bound effective-bound
        final-size-reduction real-iterations real-cost length-bounds""".split()
    assert {verdicts()[name] for name in names} == {"reproduced"}

    def inflate(row):
        row.update({key: 1e3 * row[key] for key in row if key.endswith("_mean")}, failures=1)

    tamper("s.json", inflate)
    assert {verdicts()[name] for name in names} == {"refuted"}


def test_error_rates_go_either_way():
    run(
        "ber --algorithm lll,dollar,parallel-effective,parallel-deep --super-iterations 1,2 --n 2"
        " --qam 4 --detector sic,mmse-sic --snr 8,16,24 --target-ber 0.01 --trials 30000 -o b.json"
    )
    document = load("b.json")
    assert verdicts()["dollar-is-one-pass"] == "reproduced"
    for curve in document["curves"]:
        curve["gap_db"] += {"dollar": 3, "parallel-effective": 2, "parallel-deep": 9}.get(
            curve["algorithm"], 0
        )
    for row in document["points"]:
        if row["algorithm"] != "lll":
            factor = 10 ** (-row["snr_db"] / 5)
            row.update(ber=row["ber"] * factor, ber_ci95=row["ber_ci95"] * factor)
    save("b.json", document)
    names = "dollar-is-one-pass good-after-n deep-better-early dollar-loses-diversity".split()
    assert {verdicts()[name] for name in names} == {"refuted"}


def test_the_swap_law_is_recovered_and_tested_on_other_points():
    def plant(row):
        growth, plateau = 0.3 * row["n"] ** 2 + row["n"], 3 * (-math.log(row["delta"])) ** -2
        row["swaps_mean"] = 1 / (1 / growth + 1 / plateau) * (2 if row["n"] == 24 else 1)

    run("sweep --n 8:4:24 --delta 0.6,0.7,0.8,0.9,0.99 --trials 30 -o s.json")
    tamper("s.json", plant)
    claims = result("claims .")
    fitted = [row["value"] for row in claims["findings"] if row["series"] == "parameter"]
    assert fitted == pytest.approx([0.3, 1, 3, 2, 1], rel=1e-4)
    assert "50.0% at most" in claims["answers"][0]["answer"]


def test_stability_finds_wrong_results_only_without_the_guard():
    run("probe stability --n 16 --delta 0.99 --ensemble kronecker:0.99 --trials 100 -o p.json")
    rates = {row["quantity"]: row for row in result("claims .")["findings"]}
    assert rates["unguarded_wrong"]["lower"] > 0 and rates["guarded_wrong"]["value"] == 0


def test_bad_probes_and_empty_folders_are_refused():
    assert "no experiment" in refusal("probe nothing")
    assert "--n" in refusal("probe order --n 12")
    assert "no result file" in refusal("claims .")
