"""basis --trials, and transforms that are brought back as one more algorithm."""

import json
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from conftest import points, refusal, result, run, statistics
from test_long_runs import OFTEN, interrupt

QUALITY = ["log_orthogonality_defect", "root_hermite_factor", "log_potential", "shortest_gs_length"]
OWN = "--input H.npy --transforms U.npy"


def round_trip(recipe="", suffix="npy", trials=40, n=4):
    """LLL's transforms, made from the exported bases as another program would make them."""
    run(f"basis --n {n} --trials {trials} -o H.{suffix}")
    run(f"basis --n {n} --trials {trials} {recipe} -o B.{suffix}")
    run(f"reduce B.{suffix} --transform-out U.{suffix}")
    return f"--input H.{suffix} --transforms U.{suffix}"


def shares(document, algorithm="external"):
    return {r["condition"]: r for r in document["conditions"] if r["algorithm"] == algorithm}


def test_the_stack_holds_the_channels_of_the_sweep():
    channels = "--n 3 --rows 5 --seed 7 --ensemble kronecker:0.5"
    run(f"basis {channels} --trials 600 -o H.npy")
    drawn, read = points(f"sweep {channels} --trials 600")[0], points("sweep --input H.npy")[0]
    assert all(drawn[key] == read[key] for key in ("flops_mean", "log_potential_mean"))
    h = np.load("H.npy")
    run(f"basis {channels} --trial 598 --trials 2 -o H.mat")
    assert np.array_equal(scipy.io.loadmat("H.mat")["H"], h[598:].transpose(1, 2, 0))

    run("basis --input H.npy --trials 600 --mmse-snr 10,20 --basis dual -o B.npy")
    for dual, snr in zip(np.load("B.npy"), (10, 100)):
        extended = np.concatenate([h, np.tile(np.eye(3) * (3 / snr) ** 0.5, (600, 1, 1))], axis=1)
        assert np.allclose(dual, np.linalg.pinv(extended).conj().swapaxes(1, 2)[..., ::-1])
    assert "from 1 to 599" in refusal("basis --input H.npy --trial 1 --trials 600")
    assert "need --trials" in refusal("basis --basis dual")


@pytest.mark.parametrize("suffix", ["npy", "mat"])
@pytest.mark.parametrize("recipe", ["", "--basis dual", "--mmse-snr 12 --basis dual"])
def test_the_transforms_of_lll_give_its_quality(recipe, suffix):
    document = result(f"sweep {round_trip(recipe, suffix, trials=4, n=4)} {recipe}")
    lll, external = document["points"]
    assert all(external[f"{name}_mean"] == lll[f"{name}_mean"] for name in QUALITY)
    unknown = ["flops_mean", "swaps_max", "time_ns", "own_counts", "fully_reduced_share"]
    assert [external[key] for key in unknown] == [None] * len(unknown)
    assert shares(document)["lovasz"]["share"] == 1 and not document["context"]["warnings"]


def test_each_snr_of_a_sweep_gets_its_own_stack_and_the_full_quality():
    rows = points(f"sweep {round_trip('--mmse-snr 0,20')} --mmse-snr 0,20 --quality full")
    for key in ("log_potential_mean", "log_seysen_measure_mean"):
        assert [row[key] for row in rows[1::2]] == pytest.approx([row[key] for row in rows[::2]])


def test_a_result_without_counts_is_checked_and_exported():
    run(f"sweep {round_trip()} -o s.json")
    assert {row["algorithm"] for row in result("check s.json")["per_run"]} == {"lll", "external"}
    assert ",lovasz," in run("csv s.json --table conditions").stdout


def test_real_forms_and_ill_conditioned_channels_come_back_too():
    for channels, form in ((np.eye(3) * 1e-12 + [1, 2**0.5, np.pi], ""), (None, "--form real")):
        run("basis --trials 9 -o H.npy") if channels is None else np.save("H.npy", channels)
        run(f"reduce H.npy {form} --transform-out U.npy")
        lll, external = points(f"sweep {OWN} {form}")
        assert external["log_potential_mean"] == lll["log_potential_mean"]


@pytest.mark.parametrize(
    ("recipe", "link", "suffix"),
    [
        ("", "--detector zf,sic,sphere --snr 12,16", "npy"),
        ("--basis dual", "--basis dual --detector sic --snr 12", "npy"),
        ("--mmse-snr 8,12,16", "--transforms-snr 8:4:16 --snr 16,12", "npy"),
        ("--mmse-snr 8,12,16", "--transforms-snr 8:4:16 --snr 16,12", "mat"),
    ],
)
def test_the_transforms_of_lll_give_its_bit_errors(recipe, link, suffix):
    document = result(f"ber {round_trip(recipe, suffix)} --algorithm lll {link} --errors 300")
    rows = document["points"]
    assert rows[0]["channels"] > 40 and not document["context"]["warnings"]
    for lll, external in zip(rows[::2], rows[1::2]):
        assert external["algorithm"] == "external"
        assert external["bit_errors"] == lll["bit_errors"] > 0
        assert external["flops_mean"] is None and external["reduction_flops_mean"] is None


def test_an_ordering_that_is_brought_back_is_sliced_like_one():
    run("basis --trials 40 -o H.npy")
    run("reduce H.npy --algorithm vblast --transform-out U.npy")
    vblast, external = points(f"ber {OWN} --algorithm vblast --detector sic --snr 12")
    assert external["slicer"] == "constellation" and external["bit_errors"] == vblast["bit_errors"]


def test_transforms_are_not_used_for_another_basis_in_silence():
    round_trip(trials=100)
    assert "--transforms-snr" in refusal(f"ber {OWN} --detector mmse-sic --snr 10")
    assert "at 12 dB needs" in refusal(f"ber {OWN} --transforms-snr 10 --snr 10,12")
    assert "plain ones" in refusal(f"ber {OWN} --transforms-snr 10 --snr 10 --detector sic")
    assert "without the MMSE extension" in run(f"sweep {OWN}").stderr
    for wrong in ("sweep --basis dual", "sweep --mmse-snr 20", "ber --transforms-snr 9 --snr 9"):
        assert "for another basis" in result(f"{wrong} {OWN}")["context"]["warnings"][0]
    np.save("U.npy", np.load("U.npy").swapaxes(1, 2))
    assert "transposed" in result(f"sweep {OWN}")["context"]["warnings"][0]


@pytest.mark.parametrize(
    ("factor", "words"),
    [(1 + 1j, "not unimodular"), (0, "not unimodular"), (0.5, "integer"), (np.nan, "integer")],
)
def test_one_bad_transform_is_named_by_its_trial(factor, words):
    round_trip()
    u = np.load("U.npy")
    u[17, :, 2] *= factor
    np.save("U.npy", u)
    for command in ("sweep", "ber --detector sic --snr 10 --trials 40"):
        (failed,) = result(f"{command} {OWN}", 1)["failed_trials"]
        assert failed["algorithm"] == "external" and words in failed["status"]
        assert "trial 17 " in failed["message"]


def test_transforms_that_do_not_match_the_channels_are_refused():
    round_trip(trials=6)
    u = np.load("U.npy")
    assert "one n or --input" in refusal("sweep --transforms U.npy")
    assert "needs --transforms" in refusal("sweep --algorithm external")
    assert "is the input" in run(f"sweep {OWN} -o U.npy", 2).stderr
    assert "must be 8 x 8" in refusal(f"sweep {OWN} --form real")
    endless = f"ber {OWN} --detector sic --errors 1e12 --trials 1e12 {OFTEN}"
    interrupt(endless)
    np.save("U.npy", -u)
    assert "transforms was" in refusal(f"{endless} --resume")
    np.save("U.npy", u[:5])
    assert "has 5 transforms, and H.npy has 6 channels" in refusal(f"sweep {OWN}")
    np.save("H.npy", np.load("H.npy").reshape(2, 3, 4, 4))
    np.save("U.npy", u.reshape(3, 2, 4, 4))
    assert "order is in doubt" in refusal(f"sweep {OWN}")


def test_counts_from_a_table_are_marked_as_the_users():
    round_trip()
    counts = np.arange(80).reshape(40, 2)
    np.savetxt("c.txt", counts, header="swaps flops")
    own = f"{OWN} --transforms-counts c.txt --algorithm external"
    (row,) = points(f"sweep {own} --trials-out t.jsonl")
    assert (row["own_counts"], row["swaps_mean"], row["flops_max"]) == ("user", 39, 79)
    assert row["iterations_mean"] is None and "your own" in run(f"sweep {own}").stdout
    last = json.loads(Path("t.jsonl").read_text().splitlines()[-1])
    assert (last["swaps"], last["iterations"]) == (78, None)
    (row,) = points(f"ber {own} --detector sic --snr 10 --trials 80")
    assert (row["own_counts"], row["reduction_flops_mean"]) == ("user", 40)
    for text, words in [
        ("swaps\n1\n", "has 1 rows of counts, and U.npy has 40"),
        ("Swaps\r1\r2\r", "has 2 rows of counts"),
        ("1,2\n", "line 1: '1' is no count"),
        ("swaps,swaps\n", "two columns"),
        ("swaps,flops\n1,2\n3,\n", "line 3: it has 1 numbers for 2 columns"),
        ("swaps\n1.5\n", "line 2: '1.5' is not a whole number"),
    ]:
        Path("c.txt").write_text(text)
        assert words in refusal(f"sweep {own}")


def test_the_shares_agree_with_numpy_and_with_any_threads():
    round_trip(trials=700, n=3)
    command = f"sweep {OWN} --delta 0.9 --zeta 2.5 --algorithm kz --conditions"
    document = result(f"{command} --threads 1")
    assert statistics(document) == statistics(result(f"{command} --threads 2"))
    r = np.array([np.linalg.qr(b)[1] for b in np.load("H.npy") @ np.load("U.npy")])
    norm, beside = (abs(np.diagonal(r, offset, 1, 2)) ** 2 for offset in (0, 1))
    found = shares(document)
    assert found["lovasz"]["met"] == (norm[:, 1:] + beside >= 0.9 * norm[:, :-1]).all(1).sum() < 700
    assert found["siegel"]["met"] == (norm[:, :-1] <= 2.5 * norm[:, 1:]).all(1).sum() < 700
    assert (found["lovasz"]["at_delta"], found["siegel"]["at_zeta"]) == (0.9, 2.5)
    assert 0 < found["kz-reduced"]["share"] < shares(document, "kz")["kz-reduced"]["share"] == 1


def on_an_ensemble(channels="", algorithm="lll", sizes=(3,), trials=60):
    """Transforms for each size, and a table of only the fingerprints."""
    listed = ",".join(map(str, sizes))
    run(f"basis --n {listed} --trials {trials} {channels} -o B{{n}}.npy")
    for n in sizes:
        run(f"reduce B{n}.npy --algorithm {algorithm} --transform-out U{n}.npy")
        prints = (abs(np.load(f"B{n}.npy")) ** 2).sum(-2) @ np.arange(1, n + 1)
        np.savetxt(f"c{n}.csv", prints.ravel(), header="fingerprint")
    return f"--n {listed} --transforms U{{n}}.npy --name mine"


@pytest.mark.parametrize(
    "channels", ["", "--seed 7 --rows n+1 --ensemble kronecker:0.5 --basis dual --mmse-snr 5,15"]
)
def test_a_named_algorithm_is_one_series_over_n_on_the_bases_of_lll(channels):
    own = f"{on_an_ensemble(channels, sizes=(2, 5))} {channels} --transforms-counts c{{n}}.csv"
    document = result(f"sweep {own}")
    lll, mine = ([r for r in document["points"] if r["algorithm"] == a] for a in ("lll", "mine"))
    assert len({row["transforms_hash"] for row in mine}) == 1 and mine[0]["transforms_hash"]
    for key in ("n", "trials", "ensemble", "input_hash", "log_potential_mean"):
        assert [row[key] for row in mine] == [row[key] for row in lll]
    assert mine[0]["trials"] == 60 and not document["context"]["warnings"]


def test_transforms_for_other_channels_of_an_ensemble_are_refused():
    own = on_an_ensemble(sizes=(2, 3))
    for wrong in ("--seed 2", "--rows 2n", "--ensemble conditioned:9"):
        assert "give --seed, --ensemble, --rows" in refusal(f"sweep {own} {wrong}")
    marked = f"sweep {own} --transforms-counts c{{n}}.csv"
    for wrong in ("--ensemble kronecker:0.01", "--basis dual", "--mmse-snr 30"):
        assert "trial 0 has the fingerprint" in refusal(f"{marked} {wrong}")
    assert "for 60 channels, and --trials is 61" in refusal(f"sweep {own} --trials 61")
    assert "the one ensemble" in refusal(f"sweep {own} --ensemble gaussian,rician:1")
    assert "taken by lllbench" in refusal("sweep --n 2 --transforms U2.npy --name lll")
    assert "must be 3 x 3" in refusal("sweep --n 3 --transforms U2.npy")
    assert "put {n} into the name" in refusal("basis --n 2,3 --trials 5 -o H.npy")
    np.save("U3.npy", np.load("U3.npy")[:5])
    assert "U3.npy has transforms for 5 channels, and U2.npy" in refusal(f"sweep {own}")
    assert "too few" in result(f"sweep {own} --trials 5")["context"]["warnings"][0]


@pytest.mark.parametrize("only_sorts", [False, True])
def test_an_algorithm_that_meets_no_condition_is_told_from_a_wrong_seed(only_sorts):
    own = on_an_ensemble(algorithm="even-odd --super-iterations 1", sizes=(6,), trials=100)
    if only_sorts:
        np.save("U6.npy", [np.eye(6)[:, abs(b).sum(0).argsort()] for b in np.load("B6.npy")])
    assert "no known condition" in result(f"sweep {own}")["context"]["warnings"][0]
    assert "with seed 2" in refusal(f"sweep {own} --seed 2")


def test_a_band_of_transforms_is_one_sample():
    band = "--ensemble tdl-a:100 --subcarriers 20"
    own = on_an_ensemble(band)
    document = result(f"sweep {own} {band}")
    lll, mine = document["points"]
    assert mine["bands"] == 3 and mine["log_potential_mean"] == lll["log_potential_mean"]
    assert "too few" in document["context"]["warnings"][0]
    assert "--spacing" in refusal(f"sweep {own} {band} --spacing 15 --transforms-counts c3.csv")


def test_ber_takes_the_channels_of_an_ensemble_as_those_of_a_file():
    own = on_an_ensemble("--seed 3")
    link = "--seed 3 --algorithm lll --detector sic --snr 10,20 --target-ber 0.1 --errors 300"
    drawn = result(f"ber {own} {link}")
    read = result(f"ber --input B3.npy --transforms U3.npy {link}")
    for key in ("channels", "distinct_channels", "bit_errors", "ber_ci95"):
        assert [row[key] for row in drawn["points"]] == [row[key] for row in read["points"]]
    assert drawn["curves"][1]["snr_at_target_ci95"] == read["curves"][1]["snr_at_target_ci95"] > 0
    assert drawn["points"][0]["input_hash"] and drawn["points"][0]["distinct_channels"] == 60
    assert "with seed 1" in refusal(f"ber {own} --detector sic")
    assert "--importance" in refusal(f"ber {own} {link} --importance")


@pytest.mark.parametrize(
    ("algorithm", "leaves", "charge"), [("lll", "mu", 12), ("brun", "basis", 128)]
)
def test_an_algorithm_that_says_what_it_leaves_pays_as_the_built_in_one(algorithm, leaves, charge):
    run("basis --trials 40 -o H.npy")
    rows = points(f"reduce H.npy --algorithm {algorithm} --transform-out U.npy")
    np.savetxt("c.txt", [row["flops"] for row in rows], header="flops")
    link = f"ber {OWN} --transforms-counts c.txt --algorithm {algorithm} --detector sic --snr 9"
    built_in, own = points(f"{link} --leaves {leaves}")
    assert (own["flops_mean"], own["completion_flops"]) == (built_in["flops_mean"], charge)
    assert "256 charged for --leaves transform" in run(link).stdout


def test_a_search_that_is_given_up_leaves_a_share_null_with_the_reason():
    document = result("sweep --algorithm kz --n 10 --trials 3 --conditions --node-limit 2e4")
    kz = shares(document, "kz")["kz-reduced"]
    assert kz["share"] is None and kz["undecided"] > 0 and "--node-limit" in kz["reason"]
    assert shares(document, "kz")["size-reduced"]["share"] == 1
