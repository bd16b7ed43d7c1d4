"""Each algorithm against a reference on the same bases."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, load, refusal, result, run, save, statistics
from test_tails import sweep_with_trials

PAIR = "--algorithm lll,effective --events none"
# The 97.5% points of Student's t, by the degrees of freedom.
STUDENT = {4: 2.7764451052, 31: 2.0395134464}


def by_quantity(rows, **keys):
    return {row["quantity"]: row for row in rows if keys.items() <= row.items()}


def said(command, status=0):
    return " ".join(run(command, status).stdout.split())


def jackknife(own, other):
    block = np.arange(len(own)) % 32
    left_out = [own[block != b].sum() / other[block != b].sum() for b in set(block)]
    freedom = len(left_out) - 1
    return STUDENT[freedom] * np.sqrt(freedom * np.var(left_out))


@pytest.mark.parametrize("count", [5, 700])
def test_the_interval_is_the_jackknifes(count):
    document, trials = sweep_with_trials(f"--algorithm sorted-lll,lll --n 6 --trials {count}")
    own, other = (trials[trials.algorithm == name] for name in ("sorted-lll", "lll"))
    rows = by_quantity(document["ratios"], algorithm="sorted-lll", reference="lll", paired=True)
    assert len(rows) == len(document["ratios"]) == 9
    assert rows.pop("real_sqrts")["ratio"] is None
    for name, row in rows.items():
        x, y = own[name].to_numpy(), other[name].to_numpy()
        ratio, half = x.sum() / y.sum(), jackknife(x, y)
        limits = [ratio, max(ratio - half, 0), ratio + half]
        assert [row["ratio"], row["lower"], row["upper"]] == pytest.approx(limits, rel=1e-9)
        verdict = "less" if row["upper"] < 1 else "more" if row["lower"] > 1 else "unresolved"
        assert row["verdict"] == verdict


def test_effective_lll_saves_flops_for_the_same_swaps():
    text = said(f"sweep {PAIR} --n 8 --threads 1 -o s.json")
    rows = by_quantity(load("s.json")["ratios"])
    verdicts = [rows[name]["verdict"] for name in ("flops", "swaps", "shortest_gs_length")]
    assert verdicts == ["less", "equal", "equal"] and rows["flops"]["meets_guarantee"] is False
    saving, half = 1 - rows["flops"]["ratio"], rows["flops"]["upper"] - rows["flops"]["ratio"]
    assert f"effective takes {saving:.1%} ± {half:.1%} fewer flops than lll (n = 8" in text
    assert "length is the same" in text and "lacks size-reduced" in text
    assert half < 0.5 * np.hypot(
        *(p["flops_ci95"] / p["flops_mean"] for p in load("s.json")["points"])
    )
    assert statistics(result(f"sweep {PAIR} --n 8 --threads 3")) == statistics(load("s.json"))


def test_equal_is_on_every_basis_and_not_in_the_sums():
    """Two counts change places within one block."""
    run("basis --n 3 --trials 40 -o H.npy")
    run("reduce H.npy --transform-out U.npy -o r.json")
    counts = np.array([[row["swaps"], row["flops"]] for row in load("r.json")["points"]])
    first = next(i for i in range(8) if counts[i, 0] != counts[i + 32, 0])
    counts[[first, first + 32], 0] = counts[[first + 32, first], 0]
    np.savetxt("c.csv", counts, "%d", ",", header="swaps,flops", comments="")
    own = "--input H.npy --algorithm lll,external --transforms U.npy --transforms-counts c.csv"
    assert "external takes the same flops as lll" in said(f"sweep {own} --events none -o s.json")
    rows = by_quantity(load("s.json")["ratios"], meets_guarantee=True)
    assert (rows["swaps"]["ratio"], rows["swaps"]["verdict"]) == (1, "unresolved")
    assert rows["flops"]["verdict"] == "equal"
    assert rows["iterations"]["ratio"] is None and "not measured" in rows["iterations"]["reason"]


def test_a_band_stays_in_one_block():
    bands = "--ensemble tdl-a:100 --subcarriers 20 --trials 100"
    document, trials = sweep_with_trials(f"--algorithm lll,effective --n 4 {bands}")
    other, own = trials.flops.to_numpy().reshape(2, 5, 20).sum(axis=2)
    flops = by_quantity(document["ratios"])["flops"]
    assert flops["upper"] - flops["ratio"] == pytest.approx(jackknife(own, other))
    assert document["tails"][-1]["upper"] == pytest.approx(1 - 0.025 ** (1 / 5), rel=1e-3)


def test_the_hashes_are_those_of_earlier_results():
    hashes = result("sweep --n 4 --trials 500 --events none")["blocks"][0]["hashes"]
    assert (hashes["bases"], hashes["swaps"]) == ("b7df960bea521c30", "3bb5825f5fe99a9a")


def test_one_trial_has_no_interval_and_no_verdict():
    for row in result(f"sweep {PAIR} --n 8 --trials 1")["ratios"]:
        assert (row["lower"], row["upper"], row["verdict"]) == (None, None, "unresolved")
        assert row["reason"]


def test_a_reference_that_costs_nothing_gives_no_ratio():
    rows = result("sweep --algorithm none,lll --n 4 --trials 40 --reference none")["ratios"]
    flops = by_quantity(rows)["flops"]
    assert (flops["ratio"], flops["verdict"], flops["meets_guarantee"]) == (None, "more", None)


def test_failed_trials_keep_the_pairs_only_if_they_are_the_same():
    channels = np.random.default_rng(1).normal(size=(50, 4, 4))
    channels[7] = 1
    np.save("H.npy", channels)
    rows = by_quantity(result(f"sweep {PAIR} --input H.npy", 1)["ratios"], paired=True)
    assert rows["swaps"]["verdict"] == "equal"
    command = "sweep --algorithm lll,sorted-lll --n 4 --trials 90 --iteration-limit 12 -o s.json"
    assert "unpaired: failed trials" in said(command, 1)
    assert not any(row["paired"] for row in load("s.json")["ratios"])


def test_an_algorithm_that_always_failed_meets_no_guarantee():
    text = said("sweep --algorithm lll,deep --n 8 --trials 3 --iteration-limit 2 -o s.json", 1)
    assert "every trial of one of the two failed" in text and "guarantee" not in text
    assert {row["meets_guarantee"] for row in load("s.json")["ratios"]} == {None}


def test_each_point_meets_the_reference_with_its_own_settings():
    options = "--delta 0.6,0.8,0.99 --super-iterations 1,full --n 2,3 --mmse-snr 0,9 --trials 9"
    names = "--algorithm even-odd,lll,sorted-qr,parallel-lll --reference parallel-lll"
    document = result(f"sweep {names} {options} --events none")
    rows = [row for row in document["ratios"] if row["quantity"] == "iterations"]
    assert len(rows) == (6 + 3 + 1) * 4
    for row in rows:
        own, other = (document["points"][row[key]] for key in ("point", "reference_point"))
        assert all(row[key] == own[key] == other[key] for key in ("n", "mmse_snr_db", "budget"))
        assert (other["algorithm"], other["delta"]) == ("parallel-lll", own["delta"] or 0.8)
        assert row["reference_settings"] == (None if own["delta"] else "delta = 0.8")
        assert (row["ratio"] is None) == (own["algorithm"] != "even-odd")


def test_the_reference_must_be_in_the_run_with_another():
    assert "did you mean effective?" in refusal(f"sweep {PAIR} --reference efective")
    assert "no other algorithm" in refusal("sweep --reference lll")
    assert result("sweep --n 2 --trials 2")["ratios"] == []
    rows = result("sweep --algorithm none,deep,seysen --n 2 --trials 2")["ratios"]
    assert {row["reference"] for row in rows} == {"deep"}


def test_a_sweep_of_many_algorithms_says_little():
    text = said("sweep --algorithm all --n 2 --trials 9 --events none")
    assert text.count(" takes ") == 4 and "The table ratios, which" in text


def test_a_checkpoint_without_blocks_gives_unpaired_intervals():
    shutil.copy(ROOT / "tests/formats/sweep-2.checkpoint", "s.json.checkpoint")
    run((ROOT / "tests/formats/sweep-2.command").read_text() + " --resume -o s.json")
    document = load("s.json")
    rows = [row for row in document["ratios"] if row["quantity"] == "flops"]
    assert rows
    for row in rows:
        own, other = (document["points"][row[key]] for key in ("point", "reference_point"))
        half = np.hypot(own["flops_ci95"], row["ratio"] * other["flops_ci95"]) / other["flops_mean"]
        assert row["upper"] - row["ratio"] == pytest.approx(half)
        assert not row["paired"] and "earlier releases" in row["reason"]


def test_two_files_give_the_ratios_of_one_run():
    common = "--n 3,5 --trials 70 --events none"
    run(f"sweep --algorithm deep {common} -o deep.json")
    run(f"sweep {common} -o lll.json")
    fields = ("algorithm", "n", "quantity", "ratio", "lower", "upper", "verdict", "meets_guarantee")
    together, apart = (
        [[row[key] for key in fields] for row in result(command)["ratios"]]
        for command in (
            f"sweep --algorithm lll,deep {common}",
            "compare deep.json lll.json --reference lll",
        )
    )
    assert apart == together and len(apart) == 18
    assert "add --reference lll" in refusal("compare lll.json deep.json")
    assert "did you mean deep?" in refusal("compare lll.json deep.json --reference dep")
    shutil.copy("lll.json", "copy.json")
    assert "the same flops as lll in lll.json" in said("compare lll.json copy.json --reference lll")
    assert "no other algorithm" in refusal("compare lll.json lll.json --reference lll")
    run("sweep --algorithm deep --n 4 --trials 2 -o other.json")
    assert "n (3 and 4)" in refusal("compare lll.json other.json --reference lll")


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("--warm-start", "a cold start"),
        ("--word-length 16", "doubles"),
        ("--no-guard", "the guard"),
    ],
)
def test_a_reference_says_what_it_lacks_of_the_points_settings(option, words):
    sweep = "sweep --n 3 --ensemble tdl-a:30 --subcarriers 5 --trials 20"
    run(f"{sweep} -o old.json")
    run(f"{sweep} {option} -o new.json")
    ratios = result("compare old.json new.json --reference lll")["ratios"]
    assert {row["reference_settings"] for row in ratios} == {words}


def test_a_setting_that_both_share_is_part_of_the_case():
    said = run("sweep --algorithm lll,effective --n 4 --trials 50 --no-guard").stdout
    assert " effective takes" in " ".join(said.split()) and "guard)" in said


def test_a_file_named_twice_gets_another_reference():
    direct = result(f"sweep {PAIR} --n 4 --trials 40 --reference effective")["ratios"]
    run(f"sweep {PAIR} --n 4 --trials 40 -o s.json")
    ended = run("compare s.json ./s.json --reference effective -o c.json")
    assert ended.stdout.count(" takes ") == 1 and not ended.stderr
    later = load("c.json")["ratios"]
    assert [{key: row[key] for key in direct[0]} for row in later] == direct


@pytest.mark.parametrize(
    ("options", "reason"), [("--seed 2", "seeds differ"), ("--trials 71", "numbers of trials")]
)
def test_files_with_other_bases_are_unpaired(options, reason):
    run("sweep --n 4 --trials 70 --events none -o a.json")
    run(f"sweep --algorithm effective --n 4 --trials 70 --events none {options} -o b.json")
    assert f"unpaired: the {reason}" in said("compare a.json b.json --reference lll -o c.json")
    rows = by_quantity(load("c.json")["ratios"], paired=False)
    for name in "swaps", "shortest_gs_length":
        assert rows[name]["verdict"] == "unresolved" and rows[name]["upper"] > 1.03


def test_savings_and_claims_have_the_paired_interval():
    run(f"sweep {PAIR} --n 8 --trials 200 --reference effective -o s.json")
    sweep = load("s.json")
    flops = by_quantity(sweep["ratios"])["flops"]

    def found():
        (saving,) = result("check s.json")["savings"]
        cases = result("claims s.json")["cases"]
        (case,) = (row for row in cases if row["claim"] == "standard-near-effective")
        assert saving["paired"] == case["paired"]
        relative = (case["upper"] - case["lower"]) / 2 / case["measured"]
        assert relative == pytest.approx(saving["flops_ratio_ci95"] / flops["ratio"], rel=0.01)
        return saving["paired"], saving["flops_ratio_ci95"]

    assert found() == (True, pytest.approx(flops["upper"] - flops["ratio"]))
    # The rows of "blocks" then name the wrong points.
    save("s.json", {**sweep, "points": sweep["points"][::-1]})
    paired, half = found()
    assert not paired and half > 2 * (flops["upper"] - flops["ratio"])


def test_the_report_names_the_variant_and_its_verdict(undrawn):
    sentences = said("sweep --algorithm lll,sorted-lll --n 4,8 --trials 300 -o s.json")
    sentences = sentences[sentences.index("sorted-lll takes") :].replace(
        "delta = ", "δ&nbsp;=&nbsp;"
    )
    run("report s.json")
    page = Path("report.html").read_text()
    assert (
        sentences in page.split("<h2>")[0] and "<td>n = 8, delta = 0.75<td class=open>less" in page
    )
    save("s.json", {**load("s.json"), "blocks": []})
    run("report s.json")
    assert "The intervals are unpaired" in Path("report.html").read_text()
