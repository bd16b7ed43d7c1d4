"""The program runs the experiment that was typed, or says why not."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from conftest import BUILD, PROGRAM, load, points, refusal, result, run, statistics

QUICK = "--trials 20 --events none --quiet"
HAS_MATIO = "-DHAVE_MATIO" in (BUILD / "compile-flags").read_text()


def test_a_repeated_list_adds_up():
    parts = "--algorithm lll --n 3 --algorithm effective --n 2,3 --ensemble rician:1 --ensemble 2"
    whole = "--algorithm lll,effective --n 3,2 --ensemble rician:1,rician:2"
    assert statistics(result(f"sweep {parts} {QUICK}")) == statistics(
        result(f"sweep {whole} {QUICK}")
    )
    assert len(points(f"sweep {parts} {QUICK}")) == 8


def test_a_repeated_value_is_replaced_with_a_warning():
    done = run(f"sweep --n 2 --seed 4 --seed 5 {QUICK} {QUICK} -o -")
    context = json.loads(done.stdout)["context"]
    (warning,) = context["warnings"]
    assert context["seed"] == 5 and "'5' replaces '4'" in warning and warning in done.stderr


def test_one_sweep_of_conditions_equals_separate_sweeps():
    together = points(f"sweep --n 4 --ensemble kronecker:0.5,0.9:0.1 --mmse-snr -5:10:5 {QUICK}")
    apart = [
        row
        for ensemble in ("kronecker:0.5", "kronecker:0.9:0.1")
        for snr in (-5, 5)
        for row in points(f"sweep --n 4 --ensemble {ensemble} --mmse-snr {snr} {QUICK}")
    ]
    assert statistics({"points": together}) == statistics({"points": apart})
    assert len({row["flops_mean"] for row in together}) == 4


def test_no_command_drops_an_item_of_a_list():
    rows = points("probe walk --n 3 --ensemble kronecker:0.5,0.9 --trials 5")
    assert {row["ensemble"] for row in rows} == {"kronecker:0.5", "kronecker:0.9"}
    assert "not a list" in refusal("basis --ensemble gaussian,unit-ball")
    assert "list of SNRs" in refusal("basis --mmse-snr 1,2")
    assert "ensemble" in refusal("ber --ensemble gaussian,unit-ball")


@pytest.mark.parametrize(
    ("command", "advice"),
    [
        ("swep", "did you mean sweep?"),
        ("sweep --trails 5", "did you mean --trials?"),
        ("sweep --algorithms lll", "did you mean --algorithm?"),
        ("sweep --algorithm LLL", "did you mean lll?"),
        ("sweep --algorithm efective", "did you mean effective?"),
        ("sweep --algorithm sequental", "did you mean sequential?"),
        ("sweep --ensemble kroneker:0.5", "did you mean kronecker?"),
        ("sweep --ensemble rayleigh", "is called gaussian"),
        ("sweep --basis duel", "did you mean dual?"),
        ("sweep --super-iterations ful", "did you mean full?"),
        ("ber --detector mmse_sic", "did you mean mmse-sic?"),
        ("probe stabilty", "did you mean stability?"),
        ("sweep --n 8x4", "use --rows 8 --n 4"),
    ],
)
def test_a_near_miss_gets_advice(command, advice):
    assert advice in refusal(command)


def test_a_far_miss_gets_no_guess():
    assert "did you mean" not in refusal("sweep --algorithm quicksort")


def test_delta_may_be_a_fraction():
    rows = points(f"sweep --n 2 --delta 3/4,99/100 {QUICK}")
    assert [row["delta"] for row in rows] == [0.75, 0.99]
    assert "--delta" in refusal("sweep --delta 1/0")


def test_help_says_list_only_where_a_list_works():
    assert "--delta LIST" in run("sweep --help").stdout
    assert "--delta VALUE" in run("reduce --help").stdout
    for command, sizes in (("basis", "LIST"), ("ber", "VALUE")):
        text = run(f"{command} --help").stdout
        assert f"--n {sizes}" in text and "--ensemble NAME" in text


@pytest.mark.parametrize("form", ["complex", "real"])
def test_matrices_are_written_in_the_format_of_their_name(form):
    draws = np.random.default_rng(1).normal(size=(2, 2, 5, 4, 3))
    np.save("H.npy", draws[0] + 1j * draws[1])
    for suffix in ("npy", "mat", "json", "csv", "txt"):
        run(f"reduce H.npy --form {form} --transform-out U.{suffix} --reduced-out B.{suffix}")
    for name in "UB":
        wanted = np.load(f"{name}.npy")
        assert np.array_equal(scipy.io.loadmat(f"{name}.mat")[name], wanted.transpose(2, 3, 1, 0))
        flat = wanted.reshape(10, *wanted.shape[2:])
        listed = [np.array(m["re"]) + 1j * np.array(m["im"]) for m in load(f"{name}.json")]
        assert np.array_equal(listed, flat)
        for suffix, comma in (("csv", ","), ("txt", None)):
            text = np.loadtxt(f"{name}.{suffix}", dtype=complex, delimiter=comma)
            assert np.array_equal(text.reshape(flat.shape), flat)
    assert "written as .npy" in refusal("reduce H.npy --transform-out U.h5")


def test_a_written_channel_is_read_back():
    wanted = points("reduce -", input=run("basis --n 3 --rows 5").stdout.encode())[0]["reduced"]
    for suffix in ["npy", "csv", "txt"] + ["mat"] * HAS_MATIO:
        run(f"basis --n 3 --rows 5 -o H.{suffix}")
        assert points(f"reduce H.{suffix}")[0]["reduced"] == wanted


def test_json_under_another_name_is_warned_of():
    assert "'lllbench export'" in run(f"sweep --n 2 {QUICK} -o s.csv").stderr
    assert load("s.csv")["kind"] == "sweep"
    assert run(f"sweep --n 2 {QUICK} -o s.json").stderr == ""


def test_a_long_run_without_a_file_says_so():
    command = [PROGRAM, *"sweep --n 8 --trials 1e12 --threads 1 --events none --quiet".split()]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        said = process.stderr.readline()
        process.terminate()
    assert b"saves no result" in said


def test_tables_fit_eighty_columns():
    options = "--algorithm all --n 2,3,4 --super-iterations full,nlogn --trials 5 --events none"
    conditions = "--ensemble kronecker:0.95:0.25 --mmse-snr 12.5 --form real-block --basis dual"
    Path("bad.txt").write_text("1 1\n1 1\n")
    run("basis --n 8 -o H.npy")
    for command, status in [
        (f"sweep {options} -o a.json", 0),
        (f"sweep {options} --iteration-limit 2 -o c.json", 1),
        (f"sweep {options} {conditions} -o b.json", 0),
        ("sweep --n 2 --word-length 12 --trials 5 --events none", 0),
        ("check a.json", 0),
        ("check a.json --summary", 0),
        ("check b.json", 0),
        ("check b.json --summary", 0),
        (f"sweep {options} --seed 2 -o d.json", 0),
        ("compare a.json d.json", 0),
        ("list", 0),
        ("reduce H.npy", 0),
        ("reduce bad.txt", 1),
        ("probe stability --n 4 --trials 5", 0),
    ]:
        assert max(map(len, run(command, status).stdout.splitlines())) <= 80, command
