"""No input is lost or mixed with another, nothing is ignored in silence, and text stays text."""

import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import BUILD, PROGRAM, load, refusal, result, run
from test_figures import Page, figures_of  # noqa: F401
from test_long_runs import CHECKPOINT, OFTEN, await_progress, format_1_command, interrupt, start
from test_plugins import build

QUICK = "--trials 3 --events none --quiet"
OWN = "--input H.npy --transforms U.npy --transforms-counts counts.csv"


def own_files(count=4):
    run(f"basis --n 2 --trials {count} -o H.npy")
    run("reduce H.npy --transform-out U.npy")
    Path("counts.csv").write_text("swaps\n" + "1\n" * count)


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def overwrite(name):
    """In place, as a memory map does, so that the size never changes."""
    with Path(name).open("r+b") as file:
        file.seek(-8, os.SEEK_END)
        file.write(np.float64(3).tobytes())


@pytest.mark.parametrize("name", ["H.npy", "U.npy"])
def test_an_input_that_is_saved_again_stops_the_run(name):
    own_files()
    command, before = f"ber {OWN} --detector sic --snr 90 --trials 1e12 {OFTEN}", contents()
    with start(command) as process:
        try:
            await_progress(process)
            overwrite(name)
            said = process.communicate(timeout=60)[1].decode()
        finally:
            process.kill()
    assert process.returncode == 2 and f"{name}: the file was changed" in said
    assert not Path("out.json").exists() and "hash" in refusal(f"{command} --resume")
    Path(name).write_bytes(before[Path(name)])
    assert interrupt(f"{command} --resume") < 0 and load("out.json")["points"][0]["channels"]


@pytest.mark.parametrize("command", ["reduce H.npy", "sweep --input H.npy --trials-out -"])
def test_no_command_reads_on_in_a_changed_input(command):
    run("basis --n 2 --trials 30000 -o H.npy")
    words = [PROGRAM, *command.split(), "--threads", "1"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(1)
        overwrite("H.npy")
        assert b"H.npy: the file was changed" in process.communicate(timeout=60)[1]
    assert process.returncode == 2


def test_what_was_read_whole_may_be_saved_again():
    own_files()
    with start(f"ber {OWN} {build()} --detector sic --snr 90 --trials 1e12 {OFTEN}") as process:
        try:
            await_progress(process)
            for name in ("mine.so", "counts.csv"):
                Path(name).write_bytes(b"")
            for _ in range(2):
                await_progress(process, CHECKPOINT.read_bytes())
            assert process.poll() is None
        finally:
            process.kill()


def test_no_output_replaces_an_input():
    own_files()
    both = f"{build(name='a')},{build(name='b').split()[1]}"
    for folder in ("v", "results"):
        Path(folder).mkdir()
    run(f"sweep --n 2 {QUICK} -o results/s.json")
    for name in ("x.json.partial", "y.json.checkpoint", "v/input.hex"):
        shutil.copy("H.npy", name)
    shutil.copy("results/s.json", "s.png")
    Path("link.json").symlink_to("a.so")
    for _ in range(2):
        run("claims results -o results/claims.json")
    before = contents()
    for command in (
        f"sweep {both} -o b.so",
        f"ber {both} -o link.json",
        f"reduce H.npy {both} --algorithm a --reduced-out b.so",
        f"list {both} -o a.so",
        f"sweep {OWN} --trials-out counts.csv",
        "sweep --input x.json.partial -o x.json",
        "sweep --input y.json.checkpoint -o y.json",
        "reduce v/input.hex --word-length 8 --vectors-out v",
        "reduce - --reduced-out H.npy",
        "basis --input H.npy -o H.npy",
        "claims results -o results/s.json",
        "report results -o results/claims.json",
        "compare s.png results/s.json -o results/s.json",
        "csv s.png -o s.png",
        "plot s.png --figure flops_ccdf -o s.png",
    ):
        with Path("H.npy").open("rb") as stdin:
            assert "is the input" in run(command, 2, stdin=stdin).stderr, command
        assert contents() == before, command


def test_resuming_never_replaces_a_complete_result():
    own_files()
    command = f"sweep --input H.npy {QUICK} -o out.json"
    run(command)
    assert "delta was" in refusal(f"{command} --resume --delta 0.9")
    overwrite("H.npy")
    before = contents()
    assert "input_hash was" in refusal(f"{command} --resume") and contents() == before
    run(command)
    assert "complete already" in run(f"{command} --resume").stderr


def test_all_does_not_pass_for_paper():
    command = "sweep --n 2 --events none --resume --algorithm"
    run(f"{command} paper --trials 2 -o done.json")
    assert "algorithm was" in refusal(f"{command} all --trials 2 -o done.json")
    interrupt(f"{command} paper --trials 1e12 {OFTEN}")
    assert "algorithm was" in refusal(f"{command} all --trials 1e12 {OFTEN}")


def test_all_of_format_1_keeps_its_meaning_in_later_checkpoints():
    command = f"{format_1_command('all')} --resume -o out.json"
    interrupt(f"{command} --checkpoint-every 0.001 --threads 1", signal.SIGKILL)
    assert CHECKPOINT.read_bytes()[16] > 1
    assert "'all' stands for those" in run(command).stderr


def test_reduce_gives_no_transform_that_clipping_has_spoilt():
    run("basis --n 8 --ensemble kronecker:0.9 --trials 200 -o H.npy")
    command = "reduce H.npy --algorithm effective --word-length 8 --transform-out U.npy"
    done = run(f"{command} -o r.json --vectors-out v", 1)
    rows = load("r.json")["points"]
    assert done.stdout.count("not-unimodular") == 12 and "12 of 200" in done.stderr
    for row, transform in zip(rows, np.load("U.npy")):
        if row["not_unimodular"]:
            assert (row["code"], row["transform"]) == ("not-unimodular", None)
            assert np.isnan(transform).all()
        else:
            assert row["code"] == "ok" and abs(np.linalg.det(transform)) == pytest.approx(1, 1e-3)
    assert Path("v/expected.hex").read_text().count("// matrix") == 200
    assert re.search(r"MATRICES = 200\b", Path("v/layout.vh").read_text())
    run(f"{command} --skip-overflow")
    sweep = "sweep --input H.npy --algorithm effective --word-length 8 --events none"
    assert "in 6%, clipping left a U" in run(sweep).stdout


@pytest.mark.parametrize(
    ("command", "slow"),
    [
        ("sweep --algorithm kz --n 4,64", "kz searches over 64"),
        ("sweep --algorithm bkz --n 40 --block-size 32", "bkz searches over 32"),
        ("ber --algorithm minkowski --n 20 --snr 9", "minkowski searches over 20"),
        ("ber --detector ml --n 32 --snr 9", "ml searches over 32"),
        ("ber --detector sphere --n 32 --snr 9", "sphere searches over 32"),
        ("reduce mixed.json --algorithm kz", "kz searches over 40"),
        ("sweep --algorithm bkz,lll --n 40", None),
        ("ber --algorithm kz --detector ml,sphere --n 8 --snr 9", None),
    ],
)
def test_a_slow_search_is_warned_of_at_the_start(command, slow):
    Path("mixed.json").write_text(str([np.eye(n).tolist() for n in (2, 40)]))
    limits = ["--node-limit", "1"] + ["--trials", "1"] * (not command.startswith("reduce"))
    done = subprocess.run([PROGRAM, *command.split(), *limits], capture_output=True, text=True)
    assert done.returncode < 2 and (slow in done.stderr if slow else "searches" not in done.stderr)


@pytest.mark.parametrize(
    ("command", "unused"),
    [
        ("sweep --n 2 --algorithm kz --delta 0.9 --node-limit 99", "delta"),
        ("sweep --n 2 --algorithm kz,lll --delta 0.9 --zeta 3", "zeta"),
        ("sweep --n 2 --algorithm kz --delta 0.9 --conditions", ""),
        ("sweep --n 2 --algorithm none --iteration-limit 9 --no-guard", "iteration-limit no-guard"),
        ("reduce H.npy --algorithm seysen --delta 0.9 --node-limit 9", "delta node-limit"),
        ("ber --detector ml --word-length 8 --basis dual --node-limit 99", "word-length basis"),
        ("ber --algorithm lll --slicer constellation --delta 0.9", "slicer"),
        ("ber --slicer lattice --word-length 8", ""),
        ("ber --detector sic,k-best --list-size 2 --delta 1 --curves none:sic", "delta list-size"),
        ("probe order --delta 0.9", "delta"),
        ("probe walk --delta 0.9", ""),
    ],
)
def test_an_option_that_nothing_takes_gets_a_note(command, unused):
    run("basis -o H.npy")
    said = run(command + " --trials 2" * (not command.startswith("reduce"))).stderr
    assert re.findall("takes --([a-z-]+)", said) == unused.split()


def test_claims_on_one_trial_print_no_missing_number():
    for experiment in ("gso", "walk", "stability"):
        run(f"probe {experiment} --n 4 --trials 1 -o {experiment}.json")
    run("sweep --algorithm lll,effective,parallel-deep --n 2,4,8 --trials 1 -o s.json")
    text = run("claims .").stdout
    assert "(no interval)" in text and not re.search(r"\bnan\b|\[-, -\]", text)


def test_a_name_stays_text_in_legends(figures_of):  # noqa: F811
    plugin = build(name="_mine", body="clll_gso(lat);")
    run(f"sweep {plugin} --n 3,4 {QUICK} -o s.json")
    run(f"ber {plugin} --snr 5,9 --trials 20 -o b.json")
    for file, figure in (("s.json", "flops_vs_n"), ("b.json", "ber_vs_snr")):
        (axes,) = figures_of(file)[figure].figure.axes
        assert any("_mine" in text.get_text() for text in axes.get_legend().get_texts())


def test_a_name_stays_text_in_the_report_and_in_latex():
    Path("python").write_text("""#!/bin/sh\necho '{"figures": []}'""")
    Path("python").chmod(0o755)
    name = "a^2+-b, delta = 1.npy"
    run(["basis", "--trials", "3", "-o", name])
    run(["sweep", "--input", name, *QUICK.split(), "-o", "s.json"])
    run("report s.json", env={**os.environ, "PYTHON": "./python"})
    text = Page(Path("report.html").read_text()).text
    assert f"measured (file {name})." in text and "±b" not in text and "δ = 1.npy" not in text
    Path("t.json").write_text(Path("s.json").read_text().replace('"lll"', "\"!`a''b,,\""))
    assert r"!\textasciigrave{}a'{}'b,{}," in run("csv t.json --format latex").stdout


@pytest.mark.parametrize(
    ("shell", "name"), [("sh", b"a\tb\xff'\\x09 $c.npy"), ("bash", b"a\n.npy")]
)
def test_the_command_of_a_result_runs_again(shell, name):
    name = os.fsdecode(name)
    run(["basis", "-o", name])
    first = result(["reduce", name])
    path = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"}
    again = subprocess.run(
        [shell, "-c", first["context"]["command"]], env=path, capture_output=True
    )
    assert again.returncode == 0 and first["context"]["parameters"]["input_hash"] in str(
        again.stdout
    )


def test_a_probe_names_the_delta_that_it_ran():
    assert {row["delta"] for row in result("probe deep --n 3 --trials 5")["points"]} == {1}
    assert "no effect" not in run("probe deep --n 3 --trials 5 --delta 1").stderr
