"""The sentences that open the report and the summary."""

import re

import pytest
from conftest import ROOT, load, result, run, save

SWEEP = "sweep --algorithm lll,effective --trials 100 --events none -o s.json"


def answer(status=0):
    return {row["topic"]: row["text"] for row in result("check s.json", status)["answer"]}


def number(pattern, text):
    return float(re.search(pattern.replace("#", r"([\d.]+\d|\d)"), text)[1])


def test_the_answer_is_made_from_the_run():
    run(f"{SWEEP} --n 4,8,12,16 --delta 0.75,0.99")
    rows = {(r["algorithm"], r["n"], r["delta"]): r for r in load("s.json")["points"]}
    check, said = result("check s.json"), answer()

    def ratio(count, n, delta):
        return rows["lll", n, delta][count] / rows["effective", n, delta][count]

    for row in check["savings"]:
        for count in ("flops", "loop_flops"):
            assert row[f"{count}_ratio"] == ratio(f"{count}_mean", row["n"], row["delta"])
    for topic, algorithm, bound, order in [
        ("Standard LLL", "lll", "C1+C2", "O(n^4 log n)"),
        ("Effective LLL", "effective", "C1", "O(n^3 log n)"),
    ]:
        assert f"{order} bound on its mean flops holds at all 8 points" in said[topic]
        own = [r for r in check["points"] if (r["algorithm"], r["bound"]) == (algorithm, bound)]
        closest = 100 * max(row["ratio"] for row in own)
        assert number("at most #%", said[topic]) == pytest.approx(closest, rel=0.05)
        fit = next(row for row in check["fits"] if row["algorithm"] == algorithm)
        assert number(r"grows as n\^\(#", said[topic]) == round(fit["exponent"], 2)
    saving = said["The saving"]
    assert number("#% ± ", saving) == round(100 - 100 / ratio("flops_mean", 16, 0.75), 1)
    assert number("and # times as much at n = 4 and 16", saving) == pytest.approx(
        ratio("loop_flops_mean", 16, 0.75), abs=0.05
    )
    assert number("0.99 and n = 16 the factor is #", saving) == round(
        ratio("flops_mean", 16, 0.99), 2
    )
    assert run("check s.json --summary").stdout.startswith("Standard LLL. The O(n^4 log n)")


def test_the_saving_is_also_given_for_the_same_basis():
    run(f"{SWEEP} --n 16")
    assert "outputs differ" in answer()["The saving"]
    assert "Run effective-full" in answer()["The saving"]
    run(f"{SWEEP.replace('effective', 'effective,effective-full')} --n 16 --delta 0.75,0.99")
    loop = {(r["algorithm"], r["delta"]): r["loop_flops_mean"] for r in load("s.json")["points"]}
    said = answer()["The saving"].split("(effective-full)")[1:]
    assert [number("and # after the GSO", text) for text in said] == [
        round(loop["lll", delta] / loop["effective-full", delta], 2) for delta in (0.75, 0.99)
    ]


def test_a_broken_bound_is_said_to_be_broken():
    run(f"{SWEEP} --n 2,3")
    sweep = load("s.json")
    sweep["points"][-1]["flops_mean"] *= 100
    save("s.json", sweep)
    said = answer(1)
    assert "is violated at 1 of 2 points" in said["Effective LLL"]
    assert "holds at all" in said["Standard LLL"] and "more flops" in said["The saving"]


def test_failed_trials_are_owned_up_to():
    run(f"{SWEEP} --n 4 --iteration-limit 12", 1)
    failures = load("s.json")["points"][0]["failures"]
    said = answer(1)
    assert f"But {failures} of its trials failed" in said["Standard LLL"]
    assert "The saving" not in said


def test_no_bound_is_claimed_outside_the_papers_model():
    run(f"{SWEEP} --n 2,3 --ensemble kronecker:0.9 --rows 2n+1")
    for topic, text in answer().items():
        assert "holds" not in text and "(kronecker:0.9, 2n + 1 rows)" in text
        assert "does not apply" in text or topic == "The saving"


def test_an_earlier_result_gets_the_answer_that_it_allows():
    sweep = load(ROOT / "results/reference/sweep.json")
    sweep["points"] = [
        {key: value for key, value in row.items() if not key.startswith("loop_flops")}
        for row in sweep["points"]
    ]
    save("s.json", sweep)
    assert "fewer flops" in answer()["The saving"] and "GSO" not in answer()["The saving"]
