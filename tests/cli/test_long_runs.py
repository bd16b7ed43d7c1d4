import json
import os
import random
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from conftest import BUILD, PROGRAM, ROOT, SANITIZED, SCHEMA, load, refusal, result, run, statistics

SWEEP = "sweep --algorithm lll,deep --n 4,9 --events none"
BER = "ber --detector mmse-sic,ml --snr 14:3:23 --errors 20000"
RARE = "ber --importance --n 2 --detector sampling --list-size 2 --snr 20,60 --errors 1000"
OFTEN = "--checkpoint-every 0.005 --quiet -o out.json"
ENDLESS = "sweep --n 4,6 --trials 1e12 --events none"
MPI_PROGRAM = BUILD / "lllbench-mpi"
CHECKPOINT = Path("out.json.checkpoint")


def start(command, launcher=(PROGRAM,)):
    """A background job inherits an ignored SIGINT, which would drop one sent during start-up."""
    return subprocess.Popen(
        [*launcher, *command.split()],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def stamp():
    try:
        return CHECKPOINT.read_bytes()
    except FileNotFoundError:
        return None


def await_progress(process, before=None):
    """Returns once there is a new checkpoint, or the run is over."""
    deadline = time.monotonic() + 60
    while stamp() == before and process.poll() is None:
        assert time.monotonic() < deadline
        time.sleep(0.001)


def interrupt(command, number=signal.SIGTERM, launcher=(PROGRAM,)):
    before = stamp()
    process = start(command, launcher)
    await_progress(process, before)
    process.send_signal(number)
    process.communicate(timeout=60)
    return process.returncode


@pytest.mark.parametrize(
    "command", [f"{SWEEP} --trials-out rows.jsonl", BER, RARE], ids=["sweep", "ber", "importance"]
)
def test_twenty_kills_change_nothing(command):
    """The run is made longer until all twenty kills land inside it."""
    chance, trials, kills = random.Random(1), 1500 if SANITIZED else 12000, 0
    while kills < 20:
        trials, kills = 2 * trials, 0
        assert trials < 400000, "the run keeps ending before its twentieth kill"
        whole = f"{command} --trials {trials}".replace("20000", str(trials))
        for leftover in Path().iterdir():
            leftover.unlink()
        while kills < 20:
            before = stamp()
            process = start(f"{whole} {OFTEN} --resume --threads {1 + kills % 3}")
            if kills % 4:
                await_progress(process, before)
            time.sleep(chance.uniform(0, 0.02))
            process.send_signal(signal.SIGKILL if kills % 5 else signal.SIGINT)
            errors = process.communicate()[1]
            assert process.returncode <= 0, errors
            if process.returncode == 0:
                break
            kills += 1
    run(f"{whole} {OFTEN} --resume")
    wanted = result(whole.replace("rows.jsonl", "unbroken.jsonl"))
    assert load("out.json")["complete"] and statistics(load("out.json")) == statistics(wanted)
    if "rows.jsonl" in command:
        assert Path("rows.jsonl").read_bytes() == Path("unbroken.jsonl").read_bytes()
    assert not [*Path().glob("*.partial"), *Path().glob("*.checkpoint")]
    assert "complete already" in run(f"{whole} {OFTEN} --resume").stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_a_valid_incomplete_result(number):
    assert interrupt(f"{ENDLESS} {OFTEN} --trials-out rows.jsonl", number) == -number
    document = load("out.json")
    SCHEMA.validate(document)
    (point,) = document["points"]
    assert not document["complete"]
    assert len(Path("rows.jsonl").read_text().splitlines()) == point["trials"]
    shorter = result(f"sweep --n 4 --trials {point['trials']} --events none")
    assert statistics(document) == statistics(shorter)
    assert "incomplete" in run("check out.json").stdout and not result("check out.json")["complete"]


def test_a_wrong_checkpoint_is_refused_and_left_alone():
    command = f"{ENDLESS} {OFTEN} --trials-out rows.jsonl"
    interrupt(command)
    whole, rows, output = stamp(), Path("rows.jsonl").read_bytes(), Path("out.json").read_bytes()
    assert "--resume" in refusal(command)
    changed = [f"{command} {more}" for more in ("--seed 2", "--delta 0.8", "--ensemble unit-ball")]
    for other in (*changed, command.replace("4,6", "6,4"), command.replace("1e12", "1e11")):
        assert "other parameters" in refusal(f"{other} --resume")
    assert "no longer holds" in refusal(f"{command.replace('rows.', 'other.')} --resume")
    assert stamp() == whole
    flipped = whole[:-300] + bytes([whole[-300] ^ 1]) + whole[-299:]
    for damaged in (b"", whole[:100], whole[:-1], flipped):
        CHECKPOINT.write_bytes(damaged)
        assert "damaged" in refusal(f"{command} --resume") and stamp() == damaged
    later, digest = whole[:16] + b"\x63" + whole[17:-8], 0xCBF29CE484222325
    for byte in later:
        digest = (digest ^ byte) * 0x100000001B3 % 2**64
    CHECKPOINT.write_bytes(later + digest.to_bytes(8, "little"))
    assert "version 99" in refusal(f"{command} --resume")
    assert (Path("rows.jsonl").read_bytes(), Path("out.json").read_bytes()) == (rows, output)
    assert len(list(Path().iterdir())) == 3


def test_a_changed_input_file_is_not_resumed():
    command = f"ber --input h.json --snr 60 --trials 1e12 {OFTEN} --resume"
    run("basis --trial 0 -o h.json")
    interrupt(command)
    run("basis --trial 1 -o h.json")
    assert "input_hash" in refusal(command)


def format_1_command(name):
    shutil.copy(ROOT / f"tests/formats/{name}-1.checkpoint", CHECKPOINT)
    return (ROOT / f"tests/formats/{name}-1.command").read_text()


def expect_all_but(unmeasured, resumed, fresh, tolerance=0):
    assert len(resumed["points"]) == len(fresh["points"])
    for row, whole in zip(resumed["points"], fresh["points"]):
        wanted = {key: None if key.startswith(unmeasured) else whole[key] for key in whole}
        assert row.keys() == wanted.keys()
        for key, value in wanted.items():
            near = pytest.approx(value, rel=tolerance) if isinstance(value, float) else value
            assert row[key] == near, key


def test_a_sweep_of_format_1_still_resumes():
    command = format_1_command("sweep")
    run(f"{command} --resume -o out.json")
    resumed, fresh = (statistics(document) for document in (load("out.json"), result(command)))
    later = tuple(f"{row['count']}_" for row in result("list")["counts"][12:])
    # A row that was finished has kept no histogram to take the limits from.
    for row, whole in zip(resumed["points"], fresh["points"]):
        for limit in ("flops_p99_lower", "flops_p99_upper"):
            assert row.pop(limit) in (None, whole.pop(limit))
    expect_all_but(later, resumed, fresh)


def test_all_keeps_its_meaning_in_a_run_of_format_1():
    command = format_1_command("all")
    assert "'all' stands for those" in run(f"{command} --resume -o out.json").stderr
    resumed, fresh = load("out.json"), result(command.replace("all", "paper"))
    assert [row["flops_mean"] for row in resumed["points"]] == [
        row["flops_mean"] for row in fresh["points"]
    ]


@pytest.mark.parametrize("option", ["", "--slicer lattice"])
def test_error_rates_of_format_1_resume_under_their_slicer_and_without_their_costs(option):
    command = format_1_command("ber")
    resume = f"{command} --resume -o out.json"
    assert "lattice slicer" in refusal(f"{resume} --slicer constellation")
    assert "--slicer lattice" in run(f"{resume} {option}").stderr
    assert "complete already" in run(f"{resume} {option}").stderr
    resumed, fresh = load("out.json"), result(f"{command} --slicer lattice")
    for row in resumed["points"] + fresh["points"]:
        del row["effective_errors"]
    expect_all_but(("flops_", "setup_", "detection_", "ser", "symbol_"), resumed, fresh, 1e-5)
    assert not any(row["pareto_mean"] for row in resumed["curves"])
    assert "other parameters" in refusal(f"{resume} --seed 2 --target-ber 0.1")


@pytest.mark.parametrize("version, rescues", [(2, 1), (3, 0)])
def test_a_run_keeps_the_guard_that_it_began_with(version, rescues):
    """The last column is long but never grows, so only the earlier guard reduces it."""
    basis = np.array([[1, 0, 5000], [0, 1, 0], [0, 0, 10000]], dtype="<f4")
    np.save("long.npy", np.tile(basis, (40000, 1, 1)))
    shutil.copy(ROOT / f"tests/formats/guard-{version}.checkpoint", CHECKPOINT)
    command = (ROOT / f"tests/formats/guard-{version}.command").read_text()
    interrupt(f"{command} {OFTEN} --resume")
    run(f"{command} --resume -o out.json")
    rows = load("out.json")["points"]
    assert [(row["trials"], row["rescues_mean"]) for row in rows] == [(40000, rescues)] * 2


def test_a_checkpoint_knows_its_slicer():
    command = f"ber --n 2 --snr 90 --trials 1e12 {OFTEN} --resume"
    interrupt(f"{command} --slicer lattice")
    assert 'slicer was "lattice"' in refusal(command)


def test_two_runs_cannot_share_an_output():
    first = start(f"{ENDLESS} {OFTEN}")
    await_progress(first)
    try:
        assert "another run" in refusal("sweep --n 2 -o out.json")
    finally:
        first.terminate()
        first.communicate()
    assert load("out.json")["points"][0]["n"] == 4


@pytest.mark.parametrize("outputs", ["-o out.json", "-o out.json --trials-out rows.jsonl"])
def test_a_full_disk_leaves_earlier_results_whole(outputs):
    run(f"sweep --n 2 --trials 3 {outputs}")
    before = {path: path.read_bytes() for path in Path().iterdir()}

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    assert "cannot write" in run(f"sweep --n 2:9 {outputs}", 2, preexec_fn=limit).stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
    assert "No space left" in run("sweep --n 2 -o /dev/full", 2).stderr


@pytest.mark.parametrize(
    "command", ["sweep --n 2 -o -", f"{ENDLESS} --trials-out -", "sweep", "list"]
)
def test_a_closed_pipe_is_an_error(command):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [PROGRAM, *command.split()], stdout=writer, stderr=subprocess.PIPE, timeout=60
    )
    os.close(writer)
    assert done.returncode == 2 and b"cannot write standard output" in done.stderr


def has_mpi():
    return b"libmpi" in subprocess.run(["ldd", PROGRAM], capture_output=True).stdout


@pytest.mark.skipif(has_mpi(), reason="this build has MPI")
def test_a_build_without_mpi_refuses_several_ranks():
    assert "MPI=1" in refusal("sweep", env={**os.environ, "OMPI_COMM_WORLD_SIZE": "2"})


def mpirun(ranks):
    options = (
        "--allow-run-as-root --oversubscribe --bind-to none --mca btl self,vader --mca pml ob1"
    )
    # Open MPI leaks, and unloads the libraries that would show whose leaks they are.
    return [
        "mpirun",
        *options.split(),
        "-x",
        "ASAN_OPTIONS=detect_leaks=0",
        "-n",
        str(ranks),
        str(MPI_PROGRAM),
    ]


def on_ranks(ranks, command):
    return subprocess.run([*mpirun(ranks), *command.split()], capture_output=True, timeout=200)


needs_mpi = pytest.mark.skipif(not MPI_PROGRAM.exists(), reason="Open MPI is not installed")


@needs_mpi
@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_ranks_give_the_statistics_of_the_plain_build(ranks):
    for command in (
        f"{SWEEP} --trials 3001 --trials-out {{}}",
        f"{BER} --errors 200 --trials 4000",
        f"{RARE} --errors 30",
        "sweep --importance --n 3 --trials 2001",
    ):
        done = on_ranks(ranks, command.format("ranks.jsonl") + " --threads 2 -o -")
        assert done.returncode == 0, done.stderr
        document = json.loads(done.stdout)
        assert document["context"]["ranks"] == ranks
        assert statistics(document) == statistics(result(command.format("plain.jsonl")))
    assert Path("ranks.jsonl").read_bytes() == Path("plain.jsonl").read_bytes()


@needs_mpi
def test_a_run_resumes_on_another_number_of_ranks():
    command = f"{SWEEP} --trials {8000 if SANITIZED else 100000}"
    interrupt(f"{command} {OFTEN}")
    assert not load("out.json")["complete"]
    assert on_ranks(3, f"{command} -o out.json --resume").returncode == 0
    assert statistics(load("out.json")) == statistics(result(command))


@needs_mpi
def test_a_signal_to_the_launcher_leaves_a_result_that_resumes():
    interrupt(f"{ENDLESS} {OFTEN}", launcher=mpirun(2))
    done = load("out.json")["points"][0]["trials"]
    interrupt(f"{ENDLESS} {OFTEN} --resume")
    assert load("out.json")["points"][0]["trials"] > done


@needs_mpi
def test_an_error_on_one_rank_ends_the_job():
    done = on_ranks(2, f"{ENDLESS} -o missing/out.json")
    assert done.returncode == 2 and done.stderr.count(b"cannot write") == 1
    assert on_ranks(2, "sweep --delta 3").stderr.count(b"--delta") == 1
    run("basis -o h.json")
    for other, cause in (("absent.json", b"rank 1: absent.json"), ("h.json --seed 2", b"differ")):
        done = on_ranks(1, f"ber --input h.json : -n 1 {MPI_PROGRAM} ber --input {other}")
        assert done.returncode == 2 and cause in done.stderr
