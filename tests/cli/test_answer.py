"""The sentences that open the report and the summary."""

import math
import re
from pathlib import Path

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


def test_the_answer_names_the_settings_and_knows_a_warm_start():
    bands = "--n 4 --ensemble tdl-a:30 --subcarriers 5"
    run(f"{SWEEP} {bands} --no-guard")
    assert "flops holds" in answer()["Standard LLL"] and "no guard)" in answer()["The saving"]
    run(f"{SWEEP} {bands} --warm-start")
    said = answer()
    assert "no bound for a warm start" in said["Standard LLL"]
    assert "warm start)" in said["The saving"] and "outputs differ" not in said["The saving"]


def test_a_factor_has_no_more_digits_than_its_interval_supports():
    sweep = result("sweep --algorithm lll,effective --n 16 --trials 100 --events none")
    del sweep["blocks"]
    for row, flops in zip(sweep["points"], (14321, 10000)):
        row.update(flops_mean=flops, flops_ci95=2000)
    save("s.json", sweep)
    assert "a factor of 1.4, at" in answer()["The saving"]


def test_a_large_parameter_is_labelled_by_its_power_of_ten():
    said = run(f"{SWEEP} --n 2 --ensemble conditioned:1e13,2.5e6,1234567").stdout
    assert all(f"conditioned:{kappa}," in said for kappa in ("1e13", "2.5e6", "1234567"))
    assert load("s.json")["points"][0]["ensemble"] == "conditioned:10000000000000"
    run("export s.json -o s.tex")
    assert "conditioned:1e13 " in Path("s.tex").read_text()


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
        assert ("does not apply" in text) == (topic == "Standard LLL")
    assert "Nor does its bound of O(n^3 log n) apply" in answer()["Effective LLL"]


def test_the_bounds_apply_to_the_papers_model_under_any_name():
    run(f"{SWEEP} --n 3 --ensemble gaussian,kronecker:0,rician:0,near-far:0,kronecker:0:0.5")
    rows = [row for row in result("check s.json")["points"] if row["bound"] == "C1+C2"]
    assert [row["verdict"] for row in rows] == ["holds"] * 4 + ["not-applicable"]
    assert len({row["measured"] for row in rows[:4]}) == 1


def test_an_earlier_result_gets_the_answer_that_it_allows():
    sweep = load(ROOT / "results/reference/sweep.json")
    sweep["points"] = [
        {key: value for key, value in row.items() if not key.startswith("loop_flops")}
        for row in sweep["points"]
    ]
    save("s.json", sweep)
    assert "fewer flops" in answer()["The saving"] and "GSO" not in answer()["The saving"]


CONTENDERS = "--algorithm lll,effective,effective-full,sorted-lll --trials 30 --events none"


def findings(status=0):
    rows = result("check s.json", status)["answer"]
    return {row["finding"]: row["text"] for row in rows if "finding" in row}


def changed(sweep, algorithm, **fields):
    """Saves the sweep with other values at an algorithm's largest n."""
    last = [row for row in sweep["points"] if row["algorithm"] == algorithm][-1]
    rows = [{**row, **fields} if row is last else row for row in sweep["points"]]
    save("s.json", {**sweep, "points": rows})


def test_neither_bound_is_tight_where_the_gso_rules():
    sweep = result(f"sweep {CONTENDERS} --n 16,24,48")
    save("s.json", sweep)
    rows = {(r["algorithm"], r["n"]): r for r in sweep["points"]}
    ((name, text),) = findings().items()
    assert name == "loose" and "tend to the 2n^3 flops" in text
    assert number("standard LLL takes #n", text) == round(rows["lll", 48]["flops_mean"] / 48**3, 2)
    rise = rows["lll", 48]["loop_flops_mean"] / rows["lll", 24]["loop_flops_mean"]
    assert number(r"only as n\^\(#", text) == pytest.approx(math.log2(rise), abs=0.05)
    assert "after the GSO, and ends" in answer()["Standard LLL"]
    changed(sweep, "effective", loop_flops_mean=8.5 * rows["effective", 24]["loop_flops_mean"])
    assert findings() == {}


@pytest.mark.parametrize(
    "options",
    [
        "--n 8,16",
        "--n 16,32 --delta 0.99",
        "--n 16,32 --ensemble near-far:0",
        "--n 16,32 --ensemble near-far:3",
        "--n 16,32 --ensemble near-far:40 --trials 29",
        "--n 24,32 --ensemble near-far:40",
    ],
)
def test_no_finding_is_given_that_the_run_does_not_show(options):
    run(f"sweep {CONTENDERS} {options} -o s.json")
    assert findings() == {} and "The saving" in answer()


def test_near_and_far_users_show_the_gap(undrawn):
    sweep = result(f"sweep {CONTENDERS} --n 16,32 --ensemble near-far:40 --trials 100")
    save("s.json", sweep)
    last = {row["algorithm"]: row["flops_mean"] for row in sweep["points"]}
    # From another program, on other bases.
    for row, known in zip(sweep["points"][1::2], (282500, 104200, 128600, 101900)):
        assert row["flops_mean"] == pytest.approx(known, abs=2 * row["flops_ci95"])
    said = findings()
    assert list(said) == ["gap", "sorting"] and len(answer()) == 2
    assert number("# times as many", said["gap"]) == round(last["lll"] / last["effective"], 1)
    assert number("takes #n", said["sorting"]) == round(last["sorted-lll"] / 32**3, 1)
    changed(sweep, "sorted-lll", flops_mean=last["effective-full"])
    assert list(findings()) == ["gap"]
    changed(sweep, "effective", flops_mean=0.6 * last["lll"])
    assert findings() == {}
    changed(sweep, "effective", failures=1)
    assert findings(1) == {}

    Path("s.json").unlink()
    save("near-far.json", sweep)
    run(f"sweep {CONTENDERS} --n 24,48 -o sweep.json")
    run("report .")
    opening = Path("report.html").read_text().split("<h2>")[0]
    topics = [topic.split()[0] for topic in re.findall("<b>(.*?)</b>", opening)]
    assert topics == ["The", "On", "With", "Sorting", "The"]
    assert "<h3>" not in opening and "<sup>3</sup>. The flops" in opening


def test_the_guard_is_noted_when_it_takes_over_a_tenth():
    sweep = "sweep --n 12 --delta 0.99 --trials 10 --events none -o s.json"
    hard = f"{sweep} --ensemble conditioned:1e10"
    note = run(f"{hard} --algorithm lll,effective").stderr
    effective = load("s.json")["points"][1]
    share = 100 * effective["flops_size_full_mean"] / effective["flops_mean"]
    for text in (note, answer()["The guard"]):
        assert number("at 1 point, and #% for effective", text) == round(share)
    note = run(f"{hard} --algorithm effective-full").stderr
    (full,) = load("s.json")["points"]
    share *= effective["flops_mean"] / full["flops_mean"]
    assert share - 5 < number("at least #%", note) <= share + 0.5
    warm = "--algorithm effective --ensemble kronecker:0.9 --subcarriers 2 --warm-start"
    assert "guard" not in run(f"sweep --n 12 --trials 100 --events none {warm} -o s.json").stderr
    (point,) = load("s.json")["points"]
    assert point["rescues_mean"] > 0 and point["flops_size_full_mean"] > point["flops_mean"] / 10
    # The final size reduction is a fifth of these flops, and is not the guard's.
    run(f"{sweep} --algorithm effective-full,siegel,lll --ensemble near-far:20")
    document = load("s.json")
    for row in document["points"]:
        row["rescues_mean"] = 0.1
    save("s.json", document)
    assert "The guard" not in answer()
