import math
from pathlib import Path

import numpy as np
import pytest
from conftest import SCHEMA, load, points, refusal, result, run, save

RIVALS = "pairwise,relatives,search"
QUICK = "--events none --quiet"


def names(command):
    return [row["algorithm"] for row in points(f"sweep --trials 2 {QUICK} {command}")]


def test_families_paper_and_all():
    assert names("--n 2 --algorithm search,kz,lll") == ["kz", "bkz", "minkowski", "lll"]
    assert names("--n 2 --algorithm deep") == ["deep"]
    paper, rivals = names("--n 2 --algorithm paper"), names(f"--n 2 --algorithm {RIVALS}")
    assert (len(paper), len(rivals)) == (19, 13)
    assert names("--n 2 --algorithm all") == [*paper, *rivals, "parallel-effective-full"]


def test_all_leaves_out_large_searches_and_says_so():
    said = run(f"sweep --algorithm all --n 17 --trials 1 {QUICK}").stderr
    assert "leaves out kz above n = 16" in said and "minkowski above n = 12" in said
    assert {"kz", "bkz"} & set(names("--algorithm all --n 17")) == {"bkz"}
    assert "kz" in names("--algorithm all,kz --n 17")


def test_settings_are_lists_that_only_their_kernels_take():
    rows = points(
        f"sweep --algorithm lll,reverse-siegel,bkz --n 6 --zeta 2,4 --max-swaps 1,3 "
        f"--block-size 2,6 --trials 50 {QUICK}"
    )
    assert [(row["zeta"], row["max_swaps"], row["block_size"]) for row in rows] == [
        (None, None, None), (2, 1, None), (2, 3, None), (4, 1, None), (4, 3, None),
        (None, None, 2), (None, None, 6),
    ]  # fmt: skip
    assert [row["swaps_max"] for row in rows[1:3]] == [1, 3]
    assert 0 < rows[1]["fully_reduced_share"] < rows[2]["fully_reduced_share"] < 1
    assert "at least 2" in refusal("sweep --algorithm siegel --zeta 1.5")
    assert (
        points(f"sweep --algorithm siegel --zeta 1.5 --form real --n 3 {QUICK}")[0]["zeta"] == 1.5
    )


def test_the_node_limit_is_a_status():
    document = result(f"sweep --algorithm search --n 8 --node-limit 3 --trials 9 {QUICK}", 1)
    assert all(row["refused"] == 9 and row["flops_mean"] is None for row in document["points"])
    assert "--node-limit" in document["failed_trials"][0]["status"]
    run("basis --n 8 -o h.json")
    (row,) = points("reduce h.json --algorithm kz --node-limit 3", 1)
    assert row["code"] == "node-limit" and row["transform"] is None


@pytest.mark.parametrize(
    "basis", ["--rows 2n", "--form real", "--form real-block", "--basis dual --mmse-snr 20"]
)
def test_rivals_verify_on_every_kind_of_basis(basis):
    for ensemble in ("gaussian", "conditioned:1e9"):
        sweep = f"sweep --algorithm {RIVALS} --n 1,2,5 --trials 12 {QUICK}"
        rows = points(f"{sweep} --ensemble {ensemble} {basis}")
        assert all(row["fully_reduced_share"] == 1 for row in rows)


@pytest.mark.parametrize("basis", ["primal", "dual"])
def test_rivals_lower_the_error_rate(basis):
    none, *rows = points(
        f"ber --algorithm none,{RIVALS} --detector zf --qam 4 --snr 22 --basis {basis} "
        "--trials 4000 --errors 1e6 --quiet"
    )
    assert len(rows) == 13 and all(row["failures"] == 0 for row in rows)
    assert all(
        2 * row["bit_errors"] < none["bit_errors"] for row in rows if row["algorithm"] != "brun"
    )


# From an independent implementation: the mean and its standard error, on i.i.d. bases at n = 8.
MEANS = [
    ("seysen", "updates", 16.8, 0.3), ("brun --basis dual", "updates", 3.9, 0.1),
    ("elr-slv", "updates", 9.2, 0.2), ("elr-slb", "updates", 14.3, 0.3),
    ("siegel", "swaps", 7.8, 0.2), ("siegel --zeta 4", "swaps", 1.63, 0.09),
    ("reverse-siegel", "swaps", 7.8, 0.2), ("diagonal", "swaps", 11.8, 0.3),
    ("greedy-lll", "swaps", 10.9, 0.2), ("pot-lll --delta 0.99", "insertions", 11.3, 0.2),
    ("boosted-lll --delta 0.99", "swaps", 24.2, 0.4), ("bkz --delta 0.99", "nodes", 70, 2),
    ("kz", "nodes", 101, 2), ("minkowski", "nodes", 550, 12),
]  # fmt: skip


def test_means_agree_with_an_independent_implementation():
    for algorithm, count, mean, error in MEANS:
        (row,) = points(f"sweep --algorithm {algorithm} --n 8 --trials 400 {QUICK}")
        spread = math.hypot(error, row[f"{count}_ci95"] / 2)
        assert abs(row[f"{count}_mean"] - mean) < 3 * spread, algorithm


def paired(row, other):
    """The half-width as docs/ber.md gives it; 2.0395 is Student's factor for 31 degrees."""
    return 2.0395 * math.sqrt(32 / 31) * math.dist(row["gap_blocks"], other["gap_blocks"])


def expect_front(rows, cost, loss, mark, half):
    rows = [row for row in rows if row[loss] is not None]
    front = [row for row in rows if row[mark]]
    assert 1 < len(front) < len(rows)
    for row in rows:
        cheaper = [other for other in front if other is not row and other[cost] <= row[cost]]
        assert row[mark] == all(other[loss] - row[loss] > half(row, other) for other in cheaper)


LINK = "ber --n 4 --qam 4 --detector sic --snr 10,14 --target-ber 0.04 --errors 1e9 --trials 600"


def test_a_tie_gets_no_mark():
    """The first three decide alike. The last two differ by less than these channels can show."""
    reducers = "--algorithm lll,effective,diagonal,greedy-lll,kz"
    lucky = 0
    for seed in range(8):
        curves = result(f"{LINK} {reducers} --delta 0.99 --seed {seed}")["curves"]
        lll, effective, diagonal, _, kz = curves
        assert lll["gap_db"] == effective["gap_db"] == diagonal["gap_db"]
        assert [row["pareto_mean"] for row in curves] == [False, False, True, False, False]
        lucky += kz["gap_db"] < diagonal["gap_db"]
    assert lucky > 0


def test_the_paired_interval_covers_and_is_narrower_than_the_unpaired():
    command = f"{LINK} --algorithm sorted-qr,lll,siegel --reference sorted-qr --threads 1"
    runs = [result(f"{command} --seed {seed}")["curves"] for seed in range(30)]
    gains = np.array([siegel["gap_db"] - lll["gap_db"] for _, lll, siegel in runs])
    halves = np.array([paired(lll, siegel) for _, lll, siegel in runs])
    assert 0.7 < 2.04 * np.std(gains, ddof=1) / np.mean(halves) < 1.35
    assert np.mean(abs(gains - gains.mean()) <= halves) >= 0.85
    unpaired = [math.hypot(lll["gap_ci95"], siegel["gap_ci95"]) for _, lll, siegel in runs]
    assert np.mean(halves) < 0.7 * np.mean(unpaired)
    # Against the reference, the covariance gives the same interval by another way.
    ratios = [paired(zero, lll) / lll["gap_ci95"] for zero, lll, _ in runs]
    assert np.mean(ratios) == pytest.approx(1.04, abs=0.1)


def test_a_channel_of_a_file_stays_in_its_block():
    rng = np.random.default_rng(1)
    save("h.json", [{"re": rng.normal(size=(2, 2)).tolist()} for _ in range(5)])
    command = "ber --input h.json --qam 4 --snr 0,10 --target-ber 0.15 --trials 500 --errors 1e9"
    assert [len(row["gap_blocks"]) for row in result(command)["curves"]] == [5, 5]


def test_the_report_of_rivals_marks_true_fronts():
    run(f"sweep --n 4 --trials 9 {QUICK} -o s.json")
    assert "--quality full" in refusal("report s.json --rivals")
    reducers = "--algorithm lll,effective,elr-slb,kz --n 4"
    link = "--detector zf,ml --reference ml --snr 6:2:24 --target-ber 3e-2 --errors 1e9 --quiet"
    for basis, more in ("primal", "none,"), ("dual", ""):
        chosen = f"{reducers.replace('lll', more + 'lll')} --basis {basis}"
        run(f"sweep {chosen} --trials 300 --quality full {QUICK} -o s-{basis}.json")
        run(f"ber {chosen} {link} --qam 4 --trials 1000 -o b-{basis}.json")
    run(f"ber --algorithm lll --n 4 {link} --qam 16 --trials 300 -o other.json")
    run(f"sweep --n 4 --mmse-snr 0,20 --trials 9 --quality full {QUICK} -o rates.json")
    table = run("report . --rivals").stdout
    assert max(map(len, table.splitlines())) <= 80 and "elr-slb" in table
    rivals = load("rivals.json")
    SCHEMA.validate(rivals)
    gaps = [row for row in rivals["gaps"] if "4-QAM" in row["case"]]
    assert len(gaps) == 9 == len(rivals["gaps"]) - 1
    assert {row["reducer"]: row["zf_gap_db"] for row in rivals["choices"]} == {
        row["reducer"]: row["gap_db"] for row in gaps
    }

    plain = [row for row in rivals["points"] if row["mmse_snr_db"] is None]
    assert {row["flops_mean"] for row in rivals["choices"]} == {row["flops_mean"] for row in plain}
    assert Path("rivals_rates.png").exists()

    def unpaired(loss):
        return lambda row, other: math.hypot(row[f"{loss}_ci95"], other[f"{loss}_ci95"])

    for cost, loss, mark in [
        ("flops_mean", "noise_gain", "pareto_gain_mean"),
        ("flops_p99", "length_loss", "pareto_length_p99"),
    ]:
        expect_front(plain, cost, f"{loss}_db", mark, unpaired(loss))
    expect_front(gaps, "flops_mean", "gap_db", "pareto", paired)
    expect_front(load("b-primal.json")["curves"], "flops_mean", "gap_db", "pareto_mean", paired)

    front = sorted((row for row in gaps if row["pareto"]), key=lambda row: row["flops_mean"])
    for row in gaps:
        assert row["behind_best_ci95"] == pytest.approx(paired(row, front[-1]), rel=1e-4)
    advised = next(row for row in front if row["gap_db"] <= front[-1]["gap_db"] + 0.5)
    assert [row for row in gaps if row["recommended"]] == [advised]
    assert f"Use {advised['kernel']}, on the {advised['basis']} basis" in " ".join(table.split())
    assert "Which reducer should I use?" in Path("report.html").read_text()


def test_the_interval_of_the_shortest_length():
    """At n = 1 the length is Rayleigh, with a variance of 1 - pi/4."""
    (row,) = points(f"sweep --n 1 --algorithm none --trials 4000 --quality full {QUICK}")
    wanted = 1.96 * math.sqrt((1 - math.pi / 4) / 4000)
    assert row["shortest_gs_length_ci95"] == pytest.approx(wanted, rel=0.05)
