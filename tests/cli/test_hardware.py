"""Real operations, the Givens form, fixed point and test vectors, from the command line."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, load, points, refusal, result, run, statistics

GIVENS = "lll,effective,parallel-lll,parallel-effective,siegel,reverse-siegel"
SWEEP = "sweep --events none --threads 1"


def channels(count, rows, n):
    parts = np.random.default_rng(1).normal(size=(2, count, rows, n)) / np.sqrt(2)
    np.save("h.npy", parts[0] + 1j * parts[1])
    return parts[0] + 1j * parts[1]


def matrix(member):
    return np.array(member["re"]) + 1j * np.array(member["im"])


def test_the_worst_case_of_a_sweep_is_every_step():
    command = f"{SWEEP} --algorithm parallel-effective --n 2 --super-iterations 1 --trials 300"
    (row,) = points(f"{command} --arithmetic givens")
    # One size reduction at l = 0, one test, and one swap that rotates two columns of Q^H.
    wanted = {"mults": 10 + 5 + 27, "adds": 10 + 3 + 16, "divs": 2 + 3, "sqrts": 1}
    for kind, count in wanted.items():
        assert row[f"real_{kind}_worst_case"] == row[f"real_{kind}_max"] == count
    (row,) = points(command)
    assert all(row[f"real_{kind}_worst_case"] == row[f"real_{kind}_max"] for kind in wanted)
    assert row["saturated_share"] is None and row["arithmetic"] == "double"


def test_the_means_at_eleven_bits():
    (row,) = points(f"{SWEEP} --n 4 --mmse-snr 24 --word-length 11 --trials 5000")
    means = [row[f"real_{kind}_mean"] for kind in ("mults", "adds", "divs", "sqrts")]
    assert means == pytest.approx([390, 293, 22.9, 3.4], rel=0.03)
    assert (row["arithmetic"], row["integer_bits"], row["saturated_share"]) == ("givens", 4, 0)


@pytest.mark.parametrize("more", ["", "--skip-overflow --super-iterations 2 --max-swaps 3"])
def test_every_result_passes_at_any_word_length(more):
    command = f"{SWEEP} --algorithm {GIVENS} --n 3,6 --word-length 4,8,32 --integer-bits 3"
    rows = points(f"{command} --delta 0.99 --trials 40 --quality full {more}")
    assert all(row["failures"] == 0 and row["log_potential_mean"] is not None for row in rows)
    assert all(row["largest_r_word_max"] <= 2 ** (row["word_length"] - 1) for row in rows)
    assert any(row["not_unimodular_share"] for row in rows) != bool(more)
    assert any(row["skipped_reductions_mean"] for row in rows) == bool(more)
    assert (rows[0]["delta"], rows[0]["delta_requested"]) == (253 / 256, 0.99)


def test_doubles_survive_ill_conditioning_and_are_held_to_no_flop_bound():
    command = f"{SWEEP} --arithmetic givens --n 5 --trials 40"
    points(f"{command} --algorithm {GIVENS} --ensemble conditioned:1e11")
    run(f"{command} -o sweep.json")
    verdicts = {row["bound"]: row["verdict"] for row in points("check sweep.json")}
    assert verdicts["swaps"] == "holds" and verdicts["C1"] == verdicts["C2"] == "not-applicable"


def test_quality_is_that_of_the_true_product():
    bases = channels(30, 5, 3)
    for basis, row in zip(bases, points("reduce h.npy --word-length 6 --integer-bits 2")):
        product = basis @ matrix(row["transform"])
        assert np.allclose(matrix(row["reduced"]), product)
        shortest = np.abs(np.diag(np.linalg.qr(product)[1])).min()
        assert row["not_unimodular"] or row["shortest_gs_length"] == pytest.approx(shortest)


def test_constellations_share_no_curve_and_no_row_of_the_report():
    for qam, snrs in ((4, "4,10"), (16, "10,18")):
        run(
            f"ber --n 2 --algorithm lll --qam {qam} --snr {snrs} --target-ber 0.1 --trials 500"
            f" --word-length 9,10 -o {qam}.json"
        )
    run("report .", env={**os.environ, "DRAW_WITH": ""})
    assert all(f"n = 2, {qam}-QAM" in Path("report.html").read_text() for qam in (4, 16))
    run("plot . --figure loss_vs_word_length -o loss.svg")
    drawn = Path("loss.svg").read_text()
    assert "<!-- 4-QAM -->" in drawn and "<!-- 16-QAM -->" in drawn


def test_the_losses_at_nine_and_eleven_bits():
    command = "ber --algorithm lll --word-length 9,11 --snr 23.25,25.25 --vectors 8 --errors 1e9"
    run(f"{command} --trials 12000 -o ber.json")
    doubles, nine, eleven = load("ber.json")["curves"]
    assert doubles["loss_db"] is None and nine["in_doubles"] == doubles["label"]
    for row, wanted, widest in ((nine, 1.12, 0.3), (eleven, 0.05, 0.1)):
        assert abs(row["loss_db"] - wanted) < 1.5 * row["loss_ci95"] < 1.5 * widest
    assert eleven["is_least_word_length"] and not nine["is_least_word_length"]
    run("report .")
    page = Path("report.html").read_text()
    assert "n = 4, 16-QAM.</b> 11 bits are enough for lll with 4 integer bits" in page
    assert re.sub("<details>.*?</details>", "", page, flags=re.S).count("<table") == 1
    assert list(Path().glob("**/loss_vs_word_length.png"))


@pytest.mark.parametrize("link", ["--qam 4 --rows 5 --detector sic", "--qam 64"])
def test_long_words_decide_as_doubles_do(link):
    command = f"ber --algorithm lll,reverse-siegel --n 3 --snr 8 --trials 300 {link}"
    plain = result(command)["points"]
    words = result(f"{command} --word-length 32 --integer-bits 8 --threads 1")
    assert [row["bit_errors"] for row in words["points"]] == [
        row["bit_errors"] for row in plain for _ in range(2)
    ]
    again = result(f"{command} --word-length 32 --integer-bits 8 --threads 3")
    assert statistics(words) == statistics(again)


def test_skipping_lowers_the_floor_of_clipping():
    command = "ber --algorithm parallel-effective --super-iterations n --snr 34 --trials 4000"
    command += " --word-length 16 --integer-bits 3"
    clipping, skipping = points(command)[1], points(f"{command} --skip-overflow")[1]
    assert clipping["bit_errors"] > 10 * skipping["bit_errors"] + 20
    assert 0.005 < clipping["saturated_share"] < 0.03


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("sweep --algorithm deep --word-length 8", "deep has no Givens form"),
        ("sweep --algorithm lll,seysen --arithmetic givens", "seysen has no Givens form"),
        ("sweep --form real --arithmetic givens", "--form real"),
        ("sweep --arithmetic double --word-length 8", "--arithmetic double"),
        ("sweep --word-length 33", "4 to 32"),
        ("sweep --word-length 6 --integer-bits 7", "do not fit"),
        ("sweep --integer-bits 3", "needs --word-length"),
        ("sweep --skip-overflow", "needs --word-length"),
        ("sweep --word-length 8 --delta 0.501", "1/256"),
        ("ber --word-length 8 --detector zf", "zf has no Givens form"),
        ("ber --word-length 8 --basis dual", "primal"),
        ("reduce h.npy --vectors-out v", "needs --word-length"),
        ("reduce h.npy --word-length 8 --vectors-out h.npy", "h.npy"),
    ],
)
def test_what_has_no_such_form_is_refused_by_name(command, cause):
    channels(1, 2, 2)
    assert cause in refusal(command)
    assert [path.name for path in Path().iterdir()] == ["h.npy"]


def test_the_input_vectors_are_the_rounded_factors():
    (basis,) = channels(1, 3, 2)
    run("reduce h.npy --word-length 10 --vectors-out v")
    text = re.sub("//.*", "", Path("v/input.hex").read_text())
    words = np.array([(int(word, 16) + 512) % 1024 - 512 for word in text.split()])
    q, r = np.linalg.qr(basis)
    phases = np.sign(np.diag(r).real)[:, None]
    wanted = np.concatenate([(phases * r).ravel() * 2**6, (phases * q.conj().T).ravel() * 2**8])
    assert list(words) == list(np.rint(wanted.view(float)))


def simulate():
    bench = ROOT / "examples/fixed_point_lll.v"
    subprocess.run(["iverilog", "-g2012", "-I", ".", "-o", "bench", bench], cwd="v", check=True)
    return subprocess.run(["vvp", "bench"], cwd="v", capture_output=True, text=True, timeout=100)


@pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog")
@pytest.mark.parametrize("algorithm", GIVENS.split(","))
def test_a_verilog_model_finds_the_expected_words(algorithm):
    channels(6, 4, 4)
    for words in (
        "11 --mmse-snr 24 --super-iterations 2 --max-swaps 2",
        "5 --integer-bits 1 --delta 1",
        "6 --integer-bits 1 --skip-overflow",
        "32 --integer-bits 2 --zeta 2.3",
    ):
        run(f"reduce h.npy --algorithm {algorithm} --vectors-out v --word-length {words}")
        assert simulate().stdout == "0 of 576 words differ\n"
    expected = Path("v/expected.hex")
    expected.write_text(expected.read_text().replace("00000000", "00000001", 1))
    assert simulate().stdout.startswith("1 of 576")
