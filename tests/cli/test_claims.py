import math
import re
from pathlib import Path

import pytest
from conftest import load, points, refusal, result, run, save


def rows():
    return {row["claim"]: row for row in points("claims .")}


def verdicts(names=None):
    """Those of all claims by name, or the set of those of some."""
    found = {name: row["verdict"] for name, row in rows().items()}
    return {found[name] for name in names.split()} if names else found


def answer(word):
    return next(row["answer"] for row in result("claims .")["answers"] if word in row["question"])


def tamper(path, change):
    document = load(path)
    for row in document["points"]:
        change(row)
    save(path, document)


def test_too_little_data_is_inconclusive():
    run("sweep --algorithm lll,effective,effective-full --n 4,8,16,32 --trials 5 -o s.json")
    for experiment in ("gso", "walk", "effective", "order", "potential", "hybrid"):
        run(f"probe {experiment} --n 4 --trials 5 -o {experiment}.json")
    tested = {row["verdict"] for row in rows().values() if row["kind"] == "tested"}
    assert tested == {"inconclusive"}
    assert "0 reproduced, 0 refuted, 33 inconclusive" in run("claims .").stdout


def test_what_cannot_fail_or_rests_on_our_reading_is_outside_the_tally():
    run("sweep --algorithm lll,effective-full --n 4 --trials 50 -o s.json")
    found = rows()
    for kind, names in {
        "true-by-model": "cholesky-cost final-size-reduction approximation-factors",
        "correction": "log-a-natural real-mu-conjugated example-transposed determinant-reversed",
        "measurement": "b1-bound real-iterations non-adjacent-rare dollar-is-one-pass hybrid-gain",
    }.items():
        assert {found[name]["kind"] for name in names.split()} == {kind}
    assert found["final-size-reduction"]["verdict"] == "holds"


def test_probes_reproduce_refute_and_withhold():
    for experiment in ("walk", "effective", "order", "potential", "real-form"):
        run(f"probe {experiment} --n 4 -o {experiment}.json")
    run("probe deep --n 7 -o deep.json")
    run("probe example -o example.json")
    run("probe gso --n 3 --trials 60000 -o gso.json")
    true = """length-bounds lemma-1 chi-square-law chi-square-independent smallest-length-cdf
        initial-potential effective-same-iterations effective-self-dual effective-same-point
        effective-same-basis sorted-minimax vblast-maximin parallel-deep-is-deep
        deep-lower-potential first-pass-largest cholesky-same-basis real-mu-as-printed
        real-form-reduced"""
    false = "log-a-as-printed joint-same-basis example-as-printed determinant-as-printed"
    corrected = "log-a-natural real-mu-conjugated example-transposed determinant-reversed"
    assert verdicts(true) == {"reproduced"} and verdicts(false) == {"refuted"}
    assert verdicts(corrected) == {"holds"}
    assert all(rows()[name]["controlled_cases"] > 0 for name in false.split())

    cases = result("claims .")["cases"]
    log_a = {row["case"]: row["verdict"] for row in cases if row["claim"] == "log-a-as-printed"}
    assert log_a == {"n = 3, δ = 0.75": "reproduced", "n = 3, δ = 0.99": "refuted"}

    def spoil(row):
        shifts = {"log_a": -1, "log_d0": 9, "lll_above_deep": -9, "first_fall_less_second": -9}
        row["mean"] += shifts.get(row["quantity"], 0.05)

    for path in Path().glob("*.json"):
        tamper(path, spoil)
    assert verdicts(true) == {"refuted"} and verdicts(corrected) == {"fails"}


def test_a_verdict_is_withheld_where_the_control_passes_too():
    # With two columns the orders agree, and there is no non-adjacent size reduction to leave out.
    run("probe order --n 2 -o order.json")
    run("probe effective --n 2 -o effective.json")
    assert verdicts("sorted-minimax vblast-maximin effective-same-basis") == {"withheld"}


def test_unreduced_bases_meet_the_bound_on_b1_unless_n_is_small():
    run("probe walk --n 2,16 --trials 300 -o walk.json")
    run("sweep --algorithm parallel-effective --super-iterations nlogn --n 2,16 -o s.json")
    small, large = (row for row in result("claims .")["cases"] if row["claim"] == "b1-bound")
    assert small["measured"] == large["measured"] == large["control_measured"] == 0
    assert small["control_measured"] > 0.05


def test_the_bounds_need_a_control_and_fall_to_inflated_counts():
    sweep = "sweep --algorithm lll,effective --n 2,4 --delta 0.6 --trials 200"
    tight = "swap-bound iteration-bound c1-bound effective-bound"
    # The control of total-bound fails only at n = 2, which has no non-adjacent size reduction.
    loose = "jalden-bound c2-bound total-bound"
    run(f"{sweep} -o s.json")
    assert verdicts(f"{tight} {loose}") == {"withheld"}
    run(f"{sweep} --ensemble conditioned:1e13 -o control.json")
    assert verdicts(tight) == {"reproduced"} and verdicts(loose) == {"withheld"}
    tamper(
        "s.json",
        lambda row: row.update({k: 1e3 * v for k, v in row.items() if v and k.endswith("_mean")}),
    )
    assert verdicts(f"{tight} {loose}") == {"refuted"}


def test_a_refusal_is_no_counterexample_and_no_evidence():
    run("sweep --n 4 --trials 2000 --iteration-limit 9 -o s.json", 1)
    # The mean of the trials that were let finish is too low to test a bound with.
    assert verdicts("length-bounds swap-bound jalden-bound") == {"inconclusive"}
    tamper("s.json", lambda row: row.update(refused=row["refused"] - 1))
    assert verdicts("length-bounds") == {"refuted"}


def test_a_measurement_gives_its_span_and_no_verdict():
    for form in ("complex", "real"):
        run(f"sweep --n 4,128 --trials 12 --form {form} -o {form}.json")
    row = rows()["real-iterations"]
    assert (row["verdict"], row["lowest_case"]) == ("measured", "n = 128, δ = 0.75")
    assert 2.2 < row["lowest"] < 3.1 < row["highest"]


def test_error_rates_go_either_way():
    run(
        "ber --algorithm lll,dollar,parallel-effective,parallel-deep --super-iterations 1,2 --n 2"
        " --qam 4 --detector sic,mmse-sic --snr 8,16,24 --target-ber 0.01 --trials 30000 -o b.json"
    )
    document = load("b.json")

    def plant(gaps):
        for curve in document["curves"]:
            curve.update(gap_db=gaps.get(curve["algorithm"], 0), gap_ci95=0.1)
        save("b.json", document)
        return verdicts("deep-better-early")

    assert plant({"parallel-effective": 3, "parallel-deep": 1}) == {"reproduced"}
    assert plant({"parallel-effective": 3, "parallel-deep": -1}) == {"withheld"}
    assert plant({"parallel-effective": 2, "parallel-deep": 9, "dollar": 3}) == {"refuted"}
    assert (rows()["dollar-is-one-pass"]["measured"], rows()["good-after-n"]["measured"]) == (-6, 2)


def test_the_least_budget_and_the_floor_are_recovered_from_known_curves():
    run(
        "ber --algorithm lll,parallel-deep --super-iterations 1:4 --n 2 --detector sic"
        " --snr 12:2:80 --trials 2 -o b.json"
    )
    constants = {None: 0, 1: 1e-1, 2: 1e-3, 3: 1e-4, 4: 1e-8}

    def plant(row):
        snr = 10 ** (row["snr_db"] / 10)
        ber = 2 / snr**2 + constants[row["super_iterations"]] / snr
        row.update(ber=ber, ber_lower=0.99 * ber, ber_ci95=0.01 * ber, reliable=True)
        row.update(ber_variance=(0.005 * ber) ** 2, ber_covariance=0)

    tamper("b.json", plant)
    # 0.5 dB is 26% at a slope of 2, and a floor adds c / sqrt(2 BER) of the BER.
    text = answer("diversity")
    assert "least S is 2 for 1e-03, 3 for 1e-06, 4 for 1e-09." in text
    assert re.search(r" 0\.00100\d* ± 0\.00000\d+ at S = 2", text) and "at S = 4" not in text
    tamper("b.json", lambda row: row.update(reliable=row["snr_db"] < 40))
    assert "3 for 1e-06, 3 or more for 1e-09." in answer("diversity")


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
    assert "n from 8 to 24 and δ from 0.6 to 0.99 only" in claims["answers"][0]["answer"]


@pytest.mark.parametrize(
    ("law", "error", "verdict"),
    [
        (lambda n: 0.06 * n * n * math.log(n) + 3 * n + 4, 2e-4, "n² log n fits better"),
        (lambda n: 0.12 * n**2.18 + 2 * n + 20, 2e-4, "A power of n fits better"),
        (lambda n: 0.12 * n**2.18 + 2 * n + 20, 1e-2, "The run cannot tell"),
        (lambda n: 0.3 * n * n + n, 2e-4, "The run cannot tell"),
        (lambda n: n * n * (2 + math.sin(n)), 1e-2, "Neither"),
    ],
)
def test_the_law_at_delta_1_is_named_only_if_the_data_decide(law, error, verdict):
    sweep = result("sweep --n 2 --delta 1 --trials 40")
    sweep["points"] = [
        {
            **sweep["points"][0],
            "n": n,
            "rows": n,
            "swaps_mean": law(n),
            "swaps_ci95": error * law(n),
        }
        for n in (16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512)
    ]
    save("s.json", sweep)
    assert answer("δ = 1").startswith(verdict)


def test_effective_lll_past_c1_is_reported_with_its_cause():
    sweep = result("sweep --algorithm effective --n 16 --trials 30 --ensemble conditioned:1e3")
    save("s.json", sweep)
    assert answer("C₁").startswith("In this run, yes") and "cause" not in answer("C₁")
    c1 = 16**3 * (7 * math.log(32) / math.log(4 / 3) + 2)
    tamper("s.json", lambda row: row.update(flops_mean=2 * c1, flops_size_full_mean=1.5 * c1))
    assert answer("C₁").startswith("No") and "cause is the growth guard, which takes 75%" in answer(
        "C₁"
    )
    tamper("s.json", lambda row: row.update(flops_size_full_mean=0.5 * c1))
    assert answer("C₁").startswith("No") and "cause" not in answer("C₁")


def test_the_first_gso_is_under_half_of_the_flops_at_a_high_delta():
    run("sweep --n 16,32,64 --delta 0.75,0.99 --trials 200 -o s.json")
    usual, high = answer("Gram-Schmidt").split("At δ = 0.99")
    assert "under half" not in usual and "the last n with under half is 32" in high


def test_an_exponent_is_printed_as_a_local_slope():
    run("sweep --n 8,16,32,64 --trials 2 -o s.json")
    tamper("s.json", lambda row: row.update(flops_mean=row["n"] ** 3 + 30 * row["n"] ** 2))
    fit = result("check s.json")["fits"][0]
    assert fit["exponent"] < fit["last_exponent"] == pytest.approx(2 + math.log2(94 / 62))
    for command in ("check s.json", "check s.json --summary"):
        assert all(word in run(command).stdout for word in ("local slope", "8..64"))


def test_stability_finds_wrong_results_only_without_the_guard_and_charges_it_in_full():
    point = "--n 24 --delta 0.99 --ensemble kronecker:0.99 --trials 60"
    run(f"probe stability {point} -o p.json")
    rates = {row["quantity"]: row for row in result("claims .")["findings"]}
    assert rates["unguarded_wrong"]["lower"] > 0 and rates["guarded_wrong"]["value"] == 0
    (effective,) = points(f"sweep --algorithm effective {point}")
    share = effective["flops_size_full_mean"] / effective["flops_mean"]
    assert rates["guard_share_of_flops"]["value"] == pytest.approx(share)
    assert share == pytest.approx(0.19, abs=0.02)


@pytest.mark.parametrize(
    "algorithm, n", [("effective", 8), ("parallel-effective", 16), ("even-odd", 10), ("pmlll", 5)]
)
def test_the_guard_changes_the_swaps_of_pmlll_alone(algorithm, n):
    sweep = f"sweep --algorithm {algorithm} --n {n} --delta 0.99 --ensemble kronecker:0.99"
    (guarded,), (bare,) = (points(f"{sweep} --trials 200 {flag}") for flag in ("", "--no-guard"))
    assert guarded["rescues_mean"] > bare["rescues_mean"]
    assert (guarded["swaps_mean"] != bare["swaps_mean"]) == (algorithm == "pmlll")


def test_bad_probes_and_empty_folders_are_refused():
    assert "no experiment" in refusal("probe nothing")
    assert "--n" in refusal("probe order --n 12")
    assert "no result file" in refusal("claims .")
