"""Files that can be read, but are unlikely to be what was meant."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.linalg
from conftest import ROOT, load, points, refusal, run, save
from test_channel_files import warnings_of

CASES = ROOT / "tests/cases/doubtful"
SWEEP = "sweep --input h.npy --events none"
REFUSED = {"leading-one": 1, "json-cell": 2}


def gaussian(*shape):
    return np.random.default_rng(29).normal(size=(*shape, 2)) @ [1, 1j] / np.sqrt(2)


@pytest.mark.parametrize("case", load(CASES / "index.json"), ids=lambda case: case["kind"])
def test_the_index_of_doubtful_files(case):
    shutil.copytree(CASES, ".", dirs_exist_ok=True)
    if "says" in case:
        lines = run(case["command"], REFUSED.get(case["kind"], 0)).stderr.splitlines()
        assert sum(case["says"] in line for line in lines if "was clipped" not in line) == 1
    if "with" in case:
        command = [*case["command"], *case["with"]]
        rows = points(command)
        if command[0] == "sweep":
            own = [row for row in rows if row["algorithm"] == "external"] or rows
            rows = [{"swaps": own[0]["swaps_mean"]}] * own[0]["trials"]
        assert len(rows) == case["matrices"]
        assert sum(row["swaps"] for row in rows) == pytest.approx(case["swaps"])
        assert warnings_of(" ".join(command)) == []


def test_the_power_is_doubted_only_where_it_is_presumed():
    h = gaussian(20, 3, 3)
    np.save("h.npy", 100 * h / np.sqrt(np.mean(abs(h) ** 2)))
    ber = "ber --input h.npy --snr 10 --trials 20"
    for command in (ber, f"{SWEEP} --mmse-snr 10", "reduce h.npy --mmse-snr 10"):
        (warning,) = warnings_of(command)
        assert "power of 1e+04" in warning and "40.0 dB higher" in warning
        assert warnings_of(f"{command} --normalize") == []
    assert "--normalize" in run("basis --input h.npy --trials 2 --mmse-snr 10").stderr
    assert "--normalize" not in run("basis --input h.npy --mmse-snr 10").stderr
    assert warnings_of(SWEEP) == []
    words = f"{SWEEP} --word-length 20"
    assert warnings_of(words)[0].endswith("--normalize, or --integer-bits 11")
    assert len(warnings_of(f"{words} --integer-bits 5")) == 1
    assert run(f"{words} --integer-bits 11 --quiet").stderr.count("\n") == 1


def test_clipped_input_is_said():
    np.save("h.npy", [np.diag([1, 9, 10]), np.diag([1, 2, 30])])
    for command in (SWEEP, "reduce h.npy", "ber --input h.npy --detector sic --snr 10 --trials 2"):
        said = run(f"{command} --word-length 12 -o -").stderr
        assert said.count("clipped, in 1.5 words of R a channel with 4 integer bits") == 1
    assert "clipped" not in run("reduce h.npy --word-length 12 --integer-bits 6").stderr


@pytest.mark.parametrize("form", ["real", "real-block"])
def test_a_real_form_is_known_by_its_pattern(form):
    h = gaussian(5, 3, 2)
    one, turn = np.eye(2), np.array([[0, -1], [1, 0]])
    spread = np.kron if form == "real" else lambda part, unit: np.kron(unit, part)
    real = spread(h.real, one) + spread(h.imag, turn)
    real[1] = 0
    for stack in (real, np.linalg.pinv(real.astype("f4")).swapaxes(1, 2)):
        np.save("h.npy", stack)
        assert warnings_of(f"{SWEEP} --mmse-snr 10 --normalize")[0].endswith(f"--form {form}")
    real[1] = h.real[0].repeat(2, 0).repeat(2, 1) + np.eye(6, 4)
    for stack in (real, spread(h.real, one), np.eye(4), 3 * one + turn):
        np.save("h.npy", stack)
        assert warnings_of(SWEEP) == []


def test_only_a_file_of_covariances_is_told_of_gram():
    h = gaussian(3, 4, 4)
    gram = h.conj().swapaxes(1, 2) @ h
    np.save("h.npy", [np.eye(4), *np.linalg.inv(gram)])
    assert "--gram" in warnings_of(SWEEP)[0]
    for stack in ([*gram, h[0]], gram - 3 * np.eye(4), np.diag([3, 2, 1]), h + h.swapaxes(1, 2)):
        np.save("h.npy", stack)
        assert warnings_of(SWEEP) == []


@pytest.mark.parametrize(("code", "condition"), [("c16", 1e10), ("c8", 1e4)])
def test_gram_takes_the_asymmetry_of_an_inverse_and_no_more(code, condition):
    q = np.linalg.qr(gaussian(20, 8, 8))[0]
    gram = (q * np.geomspace(1, 1 / condition, 8)) @ q.conj().swapaxes(1, 2)
    inverse = np.array([scipy.linalg.solve(g, np.eye(8, dtype=code)) for g in gram.astype(code)])
    inverse = inverse.astype("c16")
    np.save("h.npy", inverse.astype(code))
    np.save("mean.npy", (inverse + inverse.conj().swapaxes(1, 2)) / 2)
    ours, of_mean = (points(f"reduce {name} --gram") for name in ("h.npy", "mean.npy"))
    assert [row["transform"] for row in ours] == [row["transform"] for row in of_mean]
    assert "than rounding explains" in refusal("reduce - --gram", input=b"1000000 1\n2 1000000")


@pytest.mark.parametrize(
    ("shape", "doubt"),
    [
        ((30, 16, 1), "every basis has one column"), ((200, 9), "far taller"),
        ((64, 8), None), ((3, 64, 2), None), ((30, 1, 1), None),
    ],
)  # fmt: skip
def test_flattened_channels(shape, doubt):
    np.save("h.npy", gaussian(*shape))
    warnings = warnings_of(SWEEP)
    assert [doubt in text and "--shape" in text for text in warnings] == [True] * bool(doubt)
    assert not doubt or warnings_of(f"{SWEEP} --axes {warnings[0].split()[-1]}") == []


def test_a_shape_that_cannot_be_reduced_is_one_complaint():
    scipy.io.savemat("h.mat", {"H": gaussian(1, 4, 4)})
    said = run("reduce h.mat", 1).stderr
    assert said.count("more columns than rows") == 1 and "--transpose" not in said
    assert "--axes count,rx,tx if it holds 1 matrix of 4 x 4" in said


@pytest.mark.parametrize("suffix", ["npy", "mat", "json", "csv"])
def test_what_basis_saves_is_not_doubted(suffix):
    for ensemble, n, count in ("gaussian", 2, 2), ("rician:1000", 2, 1), ("kronecker:0.99", 16, 3):
        run(f"basis --ensemble {ensemble} --n {n} --trials {count} -o h.{suffix}")
        assert warnings_of(f"reduce h.{suffix}") == []


def test_results_are_decoded_like_channels():
    run("sweep --n 2 --trials 3 --events none -o out.json --trials-out rows.jsonl")
    for name in ("out.json", "rows.jsonl"):
        text, wanted = Path(name).read_text(), run(f"csv {name}").stdout
        for encoding, line_end in ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("utf-8", "\r"):
            Path(name).write_bytes(text.replace("\n", line_end).encode(encoding))
            assert run(f"csv {name}").stdout == wanted
    Path("out.json").write_bytes(Path("out.json").read_text().encode("utf-16"))
    document = json.loads(Path("out.json").read_bytes(), parse_int=float)
    save("reals.json", document)
    assert run("compare out.json reals.json").stdout == run("compare out.json out.json").stdout
