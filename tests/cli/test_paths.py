"""The path that a row ran on, single precision, and what points and curves share."""

import re
from pathlib import Path

import numpy as np
import pytest
from conftest import points, refusal, result, run, statistics

SINGLE = "sweep --algorithm parallel,parallel-deep --arithmetic single --events none"


def test_a_row_names_its_path_and_the_share_that_fell_back():
    rows = points("sweep --algorithm lll,effective,sorted-lll,seysen --n 4,40 --trials 16")
    path = {(row["algorithm"], row["n"]): row["time_path"] for row in rows}
    assert path["lll", 4] == path["effective", 4] == path["sorted-lll", 4] == "lanes"
    assert path["lll", 40] == path["effective", 40] in ("walk", "scalar")
    assert path["seysen", 4] == path["sorted-lll", 40] in ("vector", "scalar")
    assert all(row["time_fallback_share"] < 0.2 for row in rows)
    hard = "sweep --n 4 --trials 40 --ensemble conditioned:1e9"
    assert points(hard)[0]["time_fallback_share"] > 0.9
    (plain,) = points(f"{hard} --isa reference")
    assert (plain["time_path"], plain["time_fallback_share"]) == ("scalar", 0)
    assert points("sweep --n 4 --trials 1")[0]["time_path"] in ("walk", "scalar")
    for flags, name in ("--arithmetic givens", "givens"), ("--word-length 12", "fixed-point"):
        assert points(f"sweep --n 4 --trials 2 {flags}")[0]["time_path"] == name


def test_the_report_keeps_the_times_of_each_path_apart(undrawn):
    run("sweep --algorithm lll,seysen --n 4 --trials 8 -o sweep.json")
    run("report .")
    tables = re.findall("times on the path.*?</details>", Path("report.html").read_text(), re.S)
    named = [(">lll<" in table, ">seysen<" in table) for table in tables]
    assert named == [(True, False), (False, True)]


def test_single_precision_is_its_own_verified_row():
    command = "sweep --algorithm parallel-effective --n 8 --trials 2000 --super-iterations n"
    double, single = points(f"{command} --arithmetic double,single")
    assert (double["arithmetic"], double["same_transform_share"]) == ("double", None)
    assert (single["arithmetic"], single["failures"]) == ("single", 0)
    assert 0.99 < single["same_transform_share"] <= 1
    assert single["flops_mean"] == pytest.approx(double["flops_mean"], rel=1e-3)


def test_what_is_too_ill_conditioned_for_floats_is_counted():
    for row in points(f"{SINGLE} --n 4 --trials 50 --ensemble conditioned:1e7"):
        assert row["time_fallback_share"] == row["same_transform_share"] == 1
        assert row["failures"] == 0 and row["rescues_mean"] >= 1


def test_single_precision_does_not_depend_on_threads_or_instruction_set():
    command = f"{SINGLE} --n 3,8 --trials 150 --ensemble gaussian,conditioned:1e3"
    tuned, plain = (
        result(f"{command} --threads 3"),
        result(f"{command} --threads 1 --isa reference"),
    )
    assert statistics(tuned) == statistics(plain)
    shares = [[row["time_fallback_share"] for row in one["points"]] for one in (tuned, plain)]
    assert shares[0] == shares[1] and max(shares[0]) > 0


def test_single_precision_detects_as_doubles_do():
    double, single = points(
        "ber --algorithm parallel-effective --super-iterations n --arithmetic double,single "
        "--detector mmse-sic --n 8 --qam 64 --snr 26 --trials 2000 --errors 1e9"
    )
    assert single["label"].endswith(":single") and double["bit_errors"] > 500
    assert single["bit_errors"] == pytest.approx(double["bit_errors"], rel=0.01)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("sweep --algorithm lll --arithmetic single", "lll has no single-precision form"),
        ("sweep --algorithm even-odd --arithmetic givens", "even-odd has no Givens form"),
        (f"{SINGLE} --n 33", "33 x 33"),
        (f"{SINGLE} --no-guard", "--no-guard"),
        (f"{SINGLE} --word-length 12", "--word-length"),
        ("sweep --arithmetic singel", "single"),
    ],
)
def test_what_has_no_single_precision_is_refused(command, cause):
    assert cause in refusal(command)


def test_reduce_takes_single_precision_but_cannot_trace_it():
    run("basis --n 4 --trials 3 -o h.npy")
    command = "reduce h.npy --algorithm even-odd --arithmetic single"
    run(f"{command} --reduced-out b.npy --transform-out u.npy")
    h, b, u = (np.load(f"{name}.npy") for name in "hbu")
    assert (b == b.astype(np.complex64)).all() and np.allclose(h @ u, b, atol=1e-5)
    assert "--trace" in refusal(f"{command} --trace")


def test_sweeps_and_one_size_reduction_give_an_lll_reduced_basis():
    command = "sweep --algorithm parallel-effective,parallel-effective-full --n 6 --trials 300"
    document = result(f"{command} --conditions")
    sweeps, full = document["points"]
    assert full["swaps_mean"] == sweeps["swaps_mean"] and full["fully_reduced_share"] == 1
    assert full["flops_size_full_mean"] > sweeps["flops_size_full_mean"] == 0
    shares = [row["share"] for row in document["conditions"] if row["condition"] == "size-reduced"]
    assert shares[0] < 0.5 and shares[1] == 1


@pytest.mark.parametrize(
    "bases",
    ["--n 30 --trials 20", "--n 5 --trials 1500", "--n 3,4 --trials 50 --basis dual --form real"],
)
def test_a_point_is_the_same_alone_and_after_others(bases):
    command = f"sweep {bases} --events none"
    after = statistics(result(f"{command} --algorithm seysen,lll,deep --mmse-snr 0,9"))["points"]
    flops = []
    for snr in (0, 9):
        alone = statistics(result(f"{command} --algorithm deep --mmse-snr {snr}"))["points"]
        assert alone == [r for r in after if (r["algorithm"], r["mmse_snr_db"]) == ("deep", snr)]
        flops.append(alone[-1]["flops_mean"])
    # Bases kept from the other SNR would have shown.
    assert flops[0] != flops[1]
    plain = statistics(result(f"{command} --algorithm seysen,lll,deep"))["points"]
    assert plain[-1] == statistics(result(f"{command} --algorithm deep"))["points"][-1]


def test_a_curve_is_the_same_alone_and_beside_others():
    command = "ber --n 4 --qam 16 --snr 16 --trials 400 --errors 1e9"
    together = points(f"{command} --algorithm none,lll,deep --detector zf,sic,mmse-sic,k-best")
    for row in together[3:]:
        (alone,) = points(f"{command} --algorithm {row['algorithm']} --detector {row['detector']}")
        for key in ("bit_errors", "setup_flops_mean", "detection_flops_mean"):
            assert alone[key] == row[key]


@pytest.mark.parametrize("shape", ["--n 70", "--n 66 --rows 69", "--n 35 --form real"])
def test_the_quality_of_a_large_basis_is_that_of_numpy(shape):
    run(f"basis {shape.removesuffix(' --form real')} --trials 1 -o h.npy")
    form = "--form real" if "real" in shape else ""
    for algorithm in ("lll", "sorted-lll"):
        run(f"reduce h.npy --algorithm {algorithm} {form} --reduced-out b.npy")
        (row,) = points(f"sweep --input h.npy --algorithm {algorithm} {form}")
        reduced = np.squeeze(np.load("b.npy"))
        lengths = np.abs(np.diag(np.linalg.qr(reduced, mode="r")))
        defect = np.log(np.linalg.norm(reduced, axis=0) / lengths).sum()
        assert row["shortest_gs_length_mean"] == pytest.approx(lengths.min(), rel=1e-9)
        assert row["log_orthogonality_defect_mean"] == pytest.approx(defect, rel=1e-9)


def assert_lanes_detect_alike(link, status=0):
    command = f"ber {link} --errors 1e9 --threads 1"
    plain = statistics(result(f"{command} --isa reference", status))
    assert any(row["bit_errors"] for row in plain["points"])
    for isa in ("auto", "portable"):
        assert statistics(result(f"{command} --isa {isa}", status)) == plain


@pytest.mark.parametrize(
    "link",
    [
        "--n 8 --qam 64 --snr 24 --algorithm lll,effective",
        "--n 3 --rows 5 --snr 10 --vectors 3 --algorithm none,vblast,seysen",
        "--snr 12 --vectors 2 --algorithm none,sorted-qr --slicer lattice",
        "--snr 14 --vectors 2 --basis dual",
        "--snr 25 --vectors 2 --importance",
        "--snr 14 --ensemble tdl-a:100 --subcarriers 7 --warm-start",
        "--snr 60 --ensemble conditioned:1e7 --algorithm lll,parallel-effective "
        "--super-iterations 1",
    ],
)
def test_detectors_in_lanes_count_as_the_scalar_ones(link):
    detectors = "sampling,zf,mmse,mmse-sic,k-best,mmse-k-best"
    assert_lanes_detect_alike(f"{link} --detector {detectors} --list-size 4 --trials 63")


def test_ties_and_refused_channels_do_not_disturb_other_lanes():
    """Whole entries make singular channels, and without noise paths that are equally good."""
    channels = np.random.default_rng(1).integers(-1, 2, (150, 3, 3)).astype(complex)
    channels[::2] *= 2**28
    np.save("whole.npy", channels)
    assert_lanes_detect_alike(
        "--input whole.npy --snr 10,150 --trials 150 --vectors 2 --algorithm none,vblast,lll"
        " --slicer lattice --detector sphere,sic,k-best --list-size 3",
        status=1,
    )
