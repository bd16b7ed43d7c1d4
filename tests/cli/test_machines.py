"""What other machines do to the program: their disks, memory, counters and job schedulers."""

import json
import os
import re
import resource
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, HAS_SDE, ROOT, SCHEMA, load, refusal, result, run, statistics


def mocked(command, status=0, descriptors=None, **variables):
    """Runs the program that is linked with tests/mocks/."""
    done = subprocess.run(
        [BUILD / "lllbench-mocked", *command.split()],
        capture_output=True,
        text=True,
        timeout=60,
        env={key: value for key, value in {**os.environ, **variables}.items() if value is not None},
        preexec_fn=descriptors
        and (lambda: resource.setrlimit(resource.RLIMIT_NOFILE, descriptors)),
    )
    assert done.returncode == status, done.stderr
    return done


def folder():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


SWEEP = "sweep --n 2 --trials 3 --events none --seed {0} -o out.json --trials-out rows.jsonl"
REDUCE = "reduce h{0}.json -o out.json --reduced-out B.npy --transform-out U.npy"


@pytest.mark.parametrize(
    ("command", "name"),
    [(SWEEP, "out.json.partial"), (SWEEP, "rows.jsonl")]
    + [(REDUCE, name) for name in ("out.json", "B.npy", "U.npy")],
)
def test_a_disk_that_fills_at_a_sync_leaves_all_earlier_outputs(command, name):
    for seed in (1, 2):
        run(f"basis --seed {seed} -o h{seed}.json")
    mocked(command.format(1))
    before = folder()
    assert "No space left" in mocked(command.format(2), 2, MOCK_FULL_AT=name).stderr
    assert before.items() <= folder().items()


def test_workers_that_run_out_of_memory_end_the_program_once():
    command = "sweep --n 8 --trials 1e5 --threads 8 --events none --quiet -o out.json"
    (line,) = mocked(command, 2, MOCK_NO_MEMORY="1").stderr.splitlines()
    assert "out of memory" in line and not folder()


RATES = {
    "PAPI_TOT_CYC": 1000,
    "PAPI_TOT_INS": 2000,
    "PAPI_DP_OPS": 300,
    "PAPI_L1_DCM": 40,
    "PAPI_BR_MSP": 50,
    "perf::TASK-CLOCK": 700,
}
PRESETS = [name for name in RATES if name.startswith("PAPI_")]


def counted(events, machine="", options="--n 3,6 --trials 3000 --threads 2", **more):
    """The result, its events by name, and the terminal's notes."""
    done = mocked(f"sweep {options} --events {events} -o -", MOCK_MACHINE=machine, **more)
    document = json.loads(done.stdout)
    SCHEMA.validate(document)
    notes = [line for line in done.stderr.splitlines() if "note" in line]
    return document, {event["name"]: event for event in document["context"]["events"]}, notes


def test_the_default_events_are_all_counted_on_four_counters():
    document, events, notes = counted("default")
    assert not notes and statistics(document) == statistics(counted("none")[0])
    assert [name for name, event in events.items() if event["group"] != 0] == ["PAPI_DP_OPS"]
    for row in document["points"]:
        assert {name: row[f"papi_{name}"] for name in RATES} == RATES


def test_the_time_is_that_of_one_run():
    done = mocked("sweep --n 3 --trials 5 --threads 1 -o -", MOCK_MACHINE="an-hour-a-basis")
    (row,) = json.loads(done.stdout)["points"]
    assert row["time_ns"] == pytest.approx(3600e9, rel=0.01) and row["papi_PAPI_DP_OPS"] == 300


def test_a_busy_machine_is_told_from_a_slow_kernel():
    """Every fourth batch waits for twelve times its own length."""
    command = "sweep --n 2 --trials 16384 --threads 1 --events none -o out.json"
    done = mocked(command, MOCK_MACHINE="busy", LLLBENCH_SHARED_CORES=None)
    document = load("out.json")
    (row,), (warning,) = document["points"], document["context"]["warnings"]
    assert row["time_ns"] == 4000 and row["time_ns_p50"] == pytest.approx(1000, rel=0.002)
    assert "did not have their cores at 1 of 1" in warning and "75%" in warning
    assert warning in done.stderr and "75% of that time was a wait" in done.stdout
    assert "warning" not in mocked(command, MOCK_MACHINE="busy").stderr
    slow = mocked(command, MOCK_MACHINE="an-hour-a-basis", LLLBENCH_SHARED_CORES=None)
    assert "warning" not in slow.stderr and list(load("out.json")["points"][0]) == list(row)


def test_the_interval_of_a_time_holds_while_the_speed_drifts():
    """The noise has a correlation of 0.6 between neighbouring batches."""
    deltas = ",".join(str(delta / 1000) for delta in range(600, 624))
    options = f"--n 2 --trials 65536 --threads 1 --delta {deltas}"
    rows = counted("none", "drifting", options)[0]["points"]
    assert sum(abs(row["time_ns"] - 1000) <= row["time_ns_ci95"] for row in rows) >= 20
    assert max(row["time_ns_ci95"] for row in rows) < 70


@pytest.mark.parametrize(
    "options", ["--trials 5", "--ensemble tdl-a:30 --subcarriers 2000 --trials 2000"]
)
def test_one_batch_or_one_band_gives_a_time_no_interval(options):
    (row,) = result(f"sweep --n 2 {options}")["points"]
    assert row["time_ns_ci95"] is None and row["time_ns_p50"] > 0


def test_groups_do_not_change_with_each_batch():
    command = "sweep --n 2 --trials 1e5 --threads 1 --quiet"
    done = mocked(command, MOCK_MACHINE="drifting", MOCK_TELLS_REOPENINGS="1")
    assert 0 < int(done.stderr.split()[-2]) < 10  # of 196 batches


@pytest.mark.parametrize(
    ("limits", "groups", "lost"),
    [((100, 1024), 2, []), ((256, 256), 2, []), ((160, 160), 2, ["PAPI_DP_OPS"])],
)
def test_many_threads_share_the_descriptors(limits, groups, lost):
    options = "--n 8 --trials 1e4 --threads 32"
    document, events, _ = counted("default", "", options, descriptors=limits)
    (row,) = document["points"]
    assert len({event["group"] for event in events.values()} - {None}) == groups
    assert row["papi_PAPI_TOT_INS"] == 2000 and not document["context"]["warnings"]
    assert [name for name in RATES if row[f"papi_{name}"] is None] == lost
    assert all("ulimit" in events[name]["reason"] for name in lost)


def test_cycles_and_instructions_need_no_presets():
    _, events, _ = counted("default", "no-presets")
    stand_ins = [event["counted_as"] for event in events.values()]
    assert stand_ins == ["perf::CYCLES", "perf::INSTRUCTIONS"] + [None] * 4


@pytest.mark.parametrize(("cpus", "lost"), [("0145", PRESETS), ("45", PRESETS), ("13", [])])
@pytest.mark.parametrize("machine", ["", "no-presets"])
def test_a_hybrid_cpu_gives_whole_counts_or_none(machine, cpus, lost):
    for kind, listed in (("cpu_atom", "4-7"), ("cpu_core", "0,1-3")):
        Path("devices", kind).mkdir(parents=True)
        Path("devices", kind, "cpus").write_text(listed + "\n")
    document, events, _ = counted("default", machine, "--n 2 --trials 9", MOCK_CPUS=cpus)
    for name in ["perf::TASK-CLOCK", *PRESETS[: 2 if machine else None]]:
        assert document["points"][0][f"papi_{name}"] == (None if name in lost else RATES[name])
        assert name not in lost or events[name]["reason"].endswith("taskset -c 0,1-3")


def test_single_precision_has_its_operations_counted():
    options = "--algorithm even-odd --n 4 --arithmetic double,single"
    document, events, _ = counted("default", "", options)
    found = [(row["papi_PAPI_DP_OPS"], row["papi_PAPI_SP_OPS"]) for row in document["points"]]
    assert found == [(300, 0), (0, 600)] and "idle" in events["PAPI_SP_OPS"]["note"]
    assert document["context"]["parameters"]["events"] == list(RATES)
    assert "single precision" in run(f"sweep {options} --trials 2").stdout


def test_later_groups_leave_a_warm_start_as_it_is():
    options = "--n 3 --ensemble tdl-a:100 --subcarriers 100 --trials 2000 --warm-start"
    document = counted("default", "", options)[0]
    assert statistics(document) == statistics(counted("none", "", options)[0])
    assert document["points"][0]["papi_PAPI_DP_OPS"] == 300


def test_a_mistyped_count_is_null_and_not_zero():
    document = result("sweep --n 3 --trials 5 --events sde:::lllbench::flop")
    assert document["points"][0]["papi_sde:::lllbench::flop"] is None
    assert "no such count" in document["context"]["events"][0]["reason"]


@pytest.mark.skipif(not HAS_SDE, reason="this PAPI has no software-defined events")
def test_reruns_do_not_add_to_our_own_events():
    document, events, _ = counted("default,PAPI_L2_DCM,sde:::lllbench::flops")
    assert {event["group"] for event in events.values()} == {0, 1, 2}
    for row in document["points"]:
        assert row["papi_sde:::lllbench::flops"] == row["flops_mean"]
        assert row["papi_PAPI_L2_DCM"] == 6 and row["papi_PAPI_TOT_INS"] == 2000


@pytest.mark.parametrize(
    ("machine", "nulls", "cause", "remedy"),
    [
        ("paranoid-3", RATES, "perf_event_paranoid", "perf_event_paranoid=2"),
        ("paranoid-4", RATES, "perf_event_paranoid", "perf_event_paranoid=2"),
        ("unknown-cpu", RATES, "does not know the CPU", "newer"),
        ("no-presets", PRESETS[2:], "does not know the CPU", "newer"),
        ("no-pmu", PRESETS, "no hardware counters", "hypervisor"),
        ("watchdog", ["PAPI_DP_OPS"], "too few free counters", "nmi_watchdog=0"),
        ("three-counters", ["PAPI_DP_OPS"], "too few free counters", "even alone"),
        ("zen", ["PAPI_DP_OPS"], "PAPI_FP_OPS instead", "--events default,PAPI_FP_OPS"),
    ],
)
def test_a_null_has_its_true_reason_and_the_remedy(machine, nulls, cause, remedy):
    document, events, (note,) = counted("default", machine)
    assert cause in note and len(note) <= 120
    for name, event in events.items():
        value = document["points"][0][f"papi_{name}"]
        if name in nulls:
            assert value is None and cause in event["reason"] and remedy in event["reason"]
        else:
            assert value == RATES[name] and event["reason"] is None


def test_a_mistyped_event_is_not_blamed_on_the_machine():
    _, events, (note,) = counted("default,PAPI_TOT_CYCLES", "no-pmu")
    assert "PAPI_TOT_CYCLES (no such event" in note
    assert "papi_avail" in events["PAPI_TOT_CYCLES"]["reason"]


def test_a_slurm_step_is_not_a_job_of_ranks():
    step = {**os.environ, "SLURM_STEP_NUM_TASKS": "4"}
    run("--version", env=step)
    run("sweep --n 2 --trials 3", env=step)


@pytest.mark.skipif(b"MPI_Init" in (BUILD / "lllbench").read_bytes(), reason="this build has MPI")
@pytest.mark.parametrize("rank", ["PMIX_RANK", "PMI_RANK"])
def test_ranks_of_srun_are_refused_without_mpi(rank):
    assert "4 ranks" in refusal("sweep", env={**os.environ, "SLURM_STEP_NUM_TASKS": "4", rank: "0"})


@pytest.mark.parametrize(("status", "requeued"), [(0, False), (2, False), (143, True)])
def test_the_slurm_script_requeues_only_after_the_signal(status, requeued):
    page = (ROOT / "docs/long-runs.md").read_text()
    script = re.search(r"#!/bin/sh\n#SBATCH.*?(?=```)", page, re.DOTALL).group()
    slurm = f'srun() {{ return {status}; }}; scontrol() {{ echo "$@"; }}; SLURM_JOB_ID=7\n'
    done = subprocess.run(["sh", "-c", slurm + script], capture_output=True, text=True)
    assert done.returncode == status and done.stdout == ("requeue 7\n" if requeued else "")
