"""One notion of an experiment: runs whose numbers differ are never merged in silence."""

import csv
import io
import os
import random
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import PROGRAM, load, refusal, result, run, save
from test_plugins import GSO, LLL, build

BOTH, SWEEP, BER = ("sweep", "ber"), ("sweep",), ("ber",)
FILE, WORDS = "--input H.npz --variable A", "--word-length 6"
OWN = f"{FILE} --algorithm external"
COUNTED = "--transforms V.npy --transforms-counts 1.csv"
# For each option: the commands, what it needs beside it, and values of which a pair is drawn. None
# leaves the option out.
FLAG = (None, "")
PARAMETERS = {
    "algorithm": (BOTH, "", "lll", "deep", "sorted-qr"),
    "n": (BOTH, "", 2, 3, 4),
    "rows": (BOTH, "", None, "2n", "n+1"),
    "delta": (BOTH, "", 0.51, 0.75, 0.99),
    "super-iterations": (BOTH, "--algorithm even-odd", 1, 2, "full"),
    "ensemble": (BOTH, "", None, "kronecker:0.5", "kronecker:0.9"),
    "input": (BOTH, "", "a/H.npy", "b/H.npy"),
    "variable": (BOTH, "--input H.npz", "A", "B"),
    "shape": (BOTH, "--input a/H.npy", None, "-1,8,4", "-1,8,2"),
    "axes": (BOTH, "--input a/H.npy", "count,rx,tx", "rx,tx,count", "count,tx,rx"),
    "transpose": (BOTH, "--input a/H.npy", *FLAG),
    "decimal": (SWEEP, "--input H.txt", "point", "comma"),
    "gram": (BOTH, FILE, *FLAG),
    "normalize": (BOTH, FILE, *FLAG),
    "subcarriers": (BOTH, "--ensemble tdl-c:300", 5, 10, 20),
    "spacing": (BOTH, "--ensemble tdl-c:300 --subcarriers 10", None, 15, 120),
    "warm-start": (BOTH, "--ensemble tdl-c:300 --subcarriers 10", *FLAG),
    "form": (SWEEP, "", None, "real", "real-block"),
    "basis": (BOTH, "", None, "dual"),
    "mmse-snr": (SWEEP, "", None, 5, 20),
    "window": (BOTH, "--algorithm deep", None, 1),
    "zeta": (BOTH, "--algorithm siegel", 2, 4, 9),
    "block-size": (BOTH, "--algorithm bkz", 2, 3, 4),
    "max-swaps": (BOTH, "--algorithm greedy-lll", None, 1, 2),
    "arithmetic": (BOTH, "", None, "givens"),
    "word-length": (BOTH, "", 6, 8, 11),
    "integer-bits": (BOTH, WORDS, 2, 3, 4),
    "skip-overflow": (BOTH, f"{WORDS} --integer-bits 2", *FLAG),
    "no-guard": (SWEEP, "--algorithm effective --n 12 --ensemble conditioned:1e3", *FLAG),
    "iteration-limit": (BOTH, "", None, 5, 7),
    "node-limit": (SWEEP, "--algorithm kz --n 6", None, 12, 20),
    "plugin": (BOTH, "--algorithm mine", "a/mine.so", "b/mine.so"),
    "transforms": (BOTH, OWN, "U.npy", "V.npy"),
    "transforms-snr": (SWEEP, f"{OWN} --transforms UV.npy --mmse-snr 5", "5,9", "9,5"),
    "transforms-counts": (SWEEP, f"{OWN} --transforms U.npy", "1.csv", "2.csv"),
    "leaves": (BER, f"{OWN} {COUNTED}", None, "mu"),
    "detector": (BER, "", "zf,ml", "sic,ml", "mmse,ml"),
    "slicer": (BER, "--algorithm none --detector mmse-sic,ml", None, "lattice"),
    "list-size": (BER, "--detector k-best,ml", 1, 2, 4),
    "qam": (BER, "", 4, 16, 64),
    "snr": (BER, "", 3, 6, 9),
    "vectors": (BER, "", None, 2, 3),
    "importance": (BOTH, "--ensemble gaussian", *FLAG),
    "target-ber": (BER, "--snr -9,12", 0.2, 0.15),
    "reference": (BER, "--snr -9,12", "ml", "lll"),
}
SAMPLES = {
    "seed": (BOTH, "", 1, 2, 3),
    "trials": (BOTH, "", 20, 30, 50),
    "errors": (BER, "--trials 400", 1, "1e9"),
    "curves": (BER, "--trials 400 --errors 330 --snr 9", None, "lll --reference lll"),
}
INERT = {
    "isa": (BOTH, "", None, "reference"),
    "threads": (BOTH, "", 1, 2),
    "quality": (SWEEP, "", "basic", "full"),
    "conditions": (SWEEP, "", *FLAG),
    "events": (SWEEP, "", "none", "default"),
    "trials-out": (SWEEP, "", None, "trials.jsonl"),
    "output": (BOTH, "", None, None),
    "resume": (BOTH, "", *FLAG),
    "checkpoint-every": (BOTH, "", None, 1),
    "quiet": (BOTH, "", *FLAG),
}
USUAL = {
    "sweep": "--quality full --events none",
    "ber": "--detector sic,ml --reference ml --qam 4 --snr 6 --target-ber 0.2",
}


@pytest.fixture(scope="module")
def parameters():
    return result("list")["parameters"]


def write_inputs(with_plugins=False):
    draw = np.random.default_rng(1)
    roots = draw.normal(size=(2, 40, 4, 4, 2)) @ [1, 1j]
    grams = roots.conj().swapaxes(2, 3) @ roots
    np.savez("H.npz", A=grams[0], B=grams[1])
    Path("H.txt").write_text("1,5\n2,5\n")
    same = np.tile(np.eye(4), (40, 1, 1))
    sheared = same + np.eye(4, k=1)
    for name, transforms in ("U", same), ("V", sheared), ("UV", [same, sheared]):
        np.save(name, transforms)
    for index, (folder, body) in enumerate([("a", LLL), ("b", GSO)]):
        Path(folder).mkdir()
        np.save(f"{folder}/H.npy", roots[index, :4])
        Path(f"{index + 1}.csv").write_text("swaps,flops\n" + f"{index},9\n" * 40)
        if with_plugins:
            build(body)
            Path("mine.so").rename(f"{folder}/mine.so")


def run_pair(option, commands, needs, *values):
    """Two runs that differ in one option, against a drawn background, as runs/0.json and 1.json."""
    draw = random.Random(f"{option} {os.environ.get('LLLBENCH_TEST_SEED', 1)}")
    command = draw.choice(commands)
    background = f"--algorithm lll --threads 1 --seed {draw.randrange(99)} {USUAL[command]}"
    if "--input" not in needs and option != "input":
        ensemble = draw.choice(["gaussian", "kronecker:0.7", "rician:2"])
        background += f" --n {draw.choice([4, 5])} --ensemble {ensemble} --trials 200"
    elif command == "ber":
        background += " --trials 200"
    write_inputs(option == "plugin")
    Path("runs").mkdir()
    for index, value in enumerate(draw.sample(values, 2)):
        chosen = dict(re.findall(r"--(\S+) ?((?!--)\S*)", f"{background} {needs}"))
        chosen.pop(option, None)
        chosen.update(re.findall(r"--(\S+) ?(\S*)", "" if value is None else f"--{option} {value}"))
        line = " ".join(f"--{name} {text}" for name, text in chosen.items())
        words = [PROGRAM, command, *line.split(), "-o", f"runs/{index}.json"]
        done = subprocess.run(words, capture_output=True, text=True)
        assert done.returncode in (0, 1), done.stderr
    return [load(f"runs/{index}.json") for index in (0, 1)]


def studied(rows):
    """The row of the receiver under study: neither ML nor a twin in doubles."""
    return [row for row in rows if row.get("detector") != "ml"][-1]


def row_of(document):
    curve = studied(document["curves"]) if "curves" in document else {}
    return {**curve, **studied(document["points"])}


def differing(pair, parameters):
    """The keys that are matched, and the numbers, in which the rows of two runs differ."""
    one, two = map(row_of, pair)
    fields = {key for key in one.keys() & two.keys() if one[key] != two[key]}
    measured = {key for key in fields if None not in (one[key], two[key])}
    numbers = {key for key in measured if not key.startswith(("time", "papi", "label"))}
    keys = {row["key"] for row in parameters if row["matched"]}
    return fields & keys, numbers - {row["key"] for row in parameters}


def without_drawing(command):
    """What a command hands to the plotting script."""
    Path("keep").write_text('#!/bin/sh\n[ "$1" = -c ] || cat >request; echo "{}"\n')
    Path("keep").chmod(0o755)
    subprocess.run([PROGRAM, *command.split()], env={"PYTHON": "./keep"}, capture_output=True)
    return load("request")


@pytest.mark.parametrize("command", BOTH)
def test_no_option_escapes(command):
    offered = re.findall(r"^  (?:-o, )?--([a-z-]+)", run(f"{command} --help").stdout, re.M)
    offered.remove("name")  # it is the key `algorithm` of --transforms, and changes no number
    assert len(offered) > 30 and set(offered) <= {*PARAMETERS, *SAMPLES, *INERT}


@pytest.mark.parametrize("option", PARAMETERS)
def test_runs_whose_numbers_differ_are_kept_apart(option, parameters):
    pair = run_pair(option, *PARAMETERS[option])
    keys, numbers = differing(pair, parameters)
    assert numbers and keys
    of_curves = option in ("target-ber", "reference")

    table = "--table curves" if of_curves else ""
    exported = [run(f"csv runs/{index}.json {table}").stdout for index in (0, 1)]
    one, two = (studied(csv.DictReader(io.StringIO(text))) for text in exported)
    assert all(one[key] != two[key] for key in keys)
    run(f"export runs {table} --columns run,algorithm -o both.json")
    one, two = (studied(r for r in load("both.json") if r["run"] == index) for index in "01")
    assert {**one, "run": ""} != {**two, "run": ""}

    if pair[0]["kind"] == "sweep":
        save("both.json", {**pair[0], "points": pair[0]["points"] + pair[1]["points"]})
        subprocess.run([PROGRAM, "check", "both.json", "-o", "check.json"], capture_output=True)
        check = load("check.json")
        series = [fit for fit in check["fits"] if fit["count"] == "flops"]
        assert check["repeated_points"] == 0 and len(series) == (1 if option == "n" else 2)

    if not of_curves:
        words = [PROGRAM, "compare", "runs/0.json", "runs/1.json"]
        said = subprocess.run(words, capture_output=True, text=True)
        assert all(f"{key} (" in " ".join((said.stdout + said.stderr).split()) for key in keys)

        (overlay,) = without_drawing("plot runs/0.json runs/1.json")["documents"].values()
        one, two = (studied(r for r in overlay["points"] if r["run"] == i)["labels"] for i in "01")
        assert {**one, "run": ""} != {**two, "run": ""}

    if option not in ("snr", "reference"):
        run(f"sweep --algorithm vblast --n 7 --trials 2 {USUAL['sweep']} -o runs/s.json")
        without_drawing("report runs --rivals")
        rows = load("runs/rivals.json")["points" if pair[0]["kind"] == "sweep" else "gaps"]
        assert len({(row["case"], row["reducer"]) for row in rows}) == len(rows)
        for own in map(row_of, pair):
            assert any(all(row[key] == own[key] for key in keys) for row in rows)


@pytest.mark.parametrize("option", [*SAMPLES, *INERT])
def test_other_options_leave_the_experiment_as_it_is(option, parameters):
    keys, numbers = differing(run_pair(option, *{**SAMPLES, **INERT}[option]), parameters)
    assert keys <= ({"reference"} if option == "curves" else set())
    assert bool(numbers) == (option in SAMPLES)


def as_released(path):
    """Takes out the keys that a release kept only in the context."""
    document = load(path)
    later = "input variable axes transpose gram input_hash normalize rows_rule vectors qam"
    for table in "points", "curves":
        for row in document.get(table, []):
            for key in later.split()[: None if table == "curves" else -1]:
                row.pop(key, None)
    save(path, document)


@pytest.mark.parametrize(
    ("command", "change", "named"),
    [
        ("sweep --input a/H.npy", "--input b/H.npy", "input_hash ("),
        (f"sweep {FILE}", "--variable B", "variable (A and B)"),
        (f"sweep {FILE}", "--gram", "gram (false and true)"),
        (f"sweep {FILE}", "--normalize", "normalize (false and true)"),
        ("ber --n 2 --snr 5 --trials 9", "--vectors 3", "vectors (1 and 3)"),
        ("ber --n 2 --snr 5 --trials 9", "--importance", "importance (false and true)"),
    ],
)
def test_compare_names_what_differs_from_a_released_result(command, change, named):
    write_inputs()
    run(f"{command} -o old.json")
    as_released("old.json")
    run(f"{command} -o same.json")
    assert result("compare old.json same.json")["differences"] is None
    run(f"{command} {change} -o new.json")
    assert named in refusal("compare old.json new.json")


def test_compare_goes_by_the_entries_of_a_file_and_tells_of_the_seed():
    write_inputs()
    np.save("copy.npy", np.load("H.npz")["A"])
    run(f"sweep {FILE} -o old.json")
    run("sweep --input copy.npy --seed 2 -o new.json")
    found = result("compare old.json new.json")
    assert found["matched"] == 1 and "seeds differ" in found["differences"]


def test_the_rows_of_reduce_have_every_key(parameters):
    write_inputs()
    row = result("reduce H.npz --variable B --gram --iteration-limit 999")["points"][-1]
    assert row.keys() >= {key["key"] for key in parameters if not key["ber_only"]}
    assert (row["variable"], row["gram"], row["iteration_limit"]) == ("B", True, 999)


def test_repeated_points_do_not_narrow_a_fit():
    sweep = result("sweep --n 2,3,4 --trials 20 --events none")
    save("once.json", sweep)
    save("twice.json", {**sweep, "points": sweep["points"] * 2})
    once, twice = result("check once.json"), result("check twice.json")
    assert once["fits"][0]["exponent_ci95"] > 0
    assert (twice["fits"], twice["points"]) == (once["fits"], once["points"])
    assert "repeats 3 of its points" in run("check twice.json").stdout


def test_rivals_keep_every_constellation_list_size_and_variable():
    write_inputs()
    Path("runs").mkdir()
    link = "ber --algorithm lll --n 2 --detector k-best,ml --list-size 1,2 --reference ml"
    for qam, snrs, trials in (4, "0,9", 100), (4, "0,9", 900), (64, "9,25", 300):
        name = f"runs/{qam}-{trials}.json"
        run(f"{link} --qam {qam} --snr {snrs} --target-ber 0.1 --trials {trials} -o {name}")
    for variable in "AB":
        run(f"sweep --input H.npz --variable {variable} --quality full -o runs/{variable}.json")
    for path in Path("runs").iterdir():
        as_released(path)
    without_drawing("report runs --rivals")
    rivals = load("runs/rivals.json")
    assert [row["case"] for row in rivals["points"]] == [
        f"file H.npz, variable {variable}, n = 4" for variable in "AB"
    ]
    assert [(row["case"], row["reducer"], row["trials"]) for row in rivals["gaps"]] == [
        (f"k-best: i.i.d. Rayleigh, n = 2, {qam}-QAM, BER 0.1", f"lll, K = {k}, delta = 0.75", most)
        for qam, most in ((4, 900), (64, 300))
        for k in (1, 2)
    ]


def test_no_two_rows_of_the_word_length_report_look_alike(undrawn):
    link = "ber --n 2 --algorithm lll --snr 4,18 --target-ber 0.1 --trials 400"
    runs = ["--qam 4", "--qam 16", "--qam 4 --delta 1", "--qam 4 --seed 2", "--qam 4 --vectors 2"]
    for index, options in enumerate(runs):
        run(f"{link} {options} --word-length 9,10 -o {index}.json")
    run("report .")
    section = Path("report.html").read_text().split("The least word length of each design")[1]
    least, every = (
        re.findall(r"<tr><td[^>]*>([^<]*)<td[^>]*>([^<]*)<td[^>]*>([^<]*)", table)
        for table in section.split("</table>")[:2]
    )
    assert len({row[:2] for row in least}) == len(least) == 4
    assert len(set(every)) == len(every) == 8
