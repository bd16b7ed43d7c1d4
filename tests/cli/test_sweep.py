import json
import math
import os
import pty
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import (
    HAS_SDE,
    PROGRAM,
    ROOT,
    SANITIZED,
    SCHEMA,
    load,
    points,
    refusal,
    result,
    run,
    statistics,
)

# Tests, swaps and flops of standard LLL from two independent programs, good to 0.7%.
MEANS = {
    (2, 0.75): (1.66, 0.66, 32.3), (2, 0.99): (1.80, 0.80, 33.9),
    (4, 0.75): (9.16, 3.64, 278.6), (4, 0.99): (11.90, 5.36, 318.2),
    (8, 0.75): (30.28, 12.08, 2046), (8, 0.99): (54.95, 25.08, 2681),
    (16, 0.75): (66.65, 26.10, 13797), (16, 0.99): (176.7, 81.9, 20217),
    (32, 0.75): (112.0, 40.6, 91557), (32, 0.99): (572.4, 272.0, 143218),
    (64, 0.75): (162.1, 49.6, 637075), (64, 0.99): (2121, 1031, 997977),
}  # fmt: skip


def test_means_agree_with_independent_programs():
    rows = points("sweep --n 2,4,8,16 --delta 0.75,0.99 --trials 5000")
    for row in rows + points("sweep --n 32,64 --delta 0.75,0.99 --trials 200"):
        for name, wanted in zip(("lovasz_tests", "swaps", "flops"), MEANS[row["n"], row["delta"]]):
            margin = 1.5 * math.hypot(row[f"{name}_ci95"], 0.014 * wanted)
            assert row[f"{name}_mean"] == pytest.approx(wanted, abs=margin)


def test_real_forms_agree_with_an_independent_program():
    (row,) = points("sweep --n 4 --form real-block --trials 10000")
    assert row["swaps_mean"] == pytest.approx(13.2, abs=0.25)
    assert row["real_flops_mean"] == row["flops_mean"] and row["flops_gso_max"] == 2 * 8**3
    (row,) = points("sweep --n 4 --trials 10")
    assert row["real_flops_mean"] == 4 * row["flops_mean"]


def test_threads_and_instruction_sets_change_nothing():
    command = "sweep --algorithm all --n 3,8 --super-iterations full,2 --events none"
    command += f" --trials {100 if SANITIZED else 300}"
    wanted = statistics(result(f"{command} --threads 1 --isa reference"))
    for threads, isa in enumerate(result("list")["context"]["isas"], start=2):
        assert statistics(result(f"{command} --threads {threads} --isa {isa}")) == wanted
    other = points(f"{command} --seed 2")[0]
    assert other["flops_mean"] != wanted["points"][0]["flops_mean"]


def test_the_default_is_the_widest_path():
    assert result("sweep --n 2")["context"]["isa"] == result("list")["context"]["isas"][-1]


def test_points_are_a_tidy_table_of_the_trial_rows():
    run("sweep --algorithm lll,deep --n 5 --delta 0.99 --trials 999 --trials-out t.jsonl -o s.json")
    SCHEMA.validate(load("s.json"))
    assert '"delta": 0.99,' in Path("s.json").read_text()
    table = pd.DataFrame(load("s.json")["points"])
    assert not any(isinstance(cell, (list, dict)) for cell in table.to_numpy().flat)
    trials = pd.DataFrame(map(json.loads, Path("t.jsonl").read_text().splitlines()))
    phases = [f"flops_{p}" for p in ("gso", "size_adjacent", "size_full", "lovasz", "swap")]
    assert (trials[phases].sum(axis=1) == trials.flops).all()
    for row in table.to_dict("records"):
        own = trials[trials.algorithm == row["algorithm"]]
        assert list(own.trial) == list(range(999))
        for name in ("flops", "swaps", "insertions"):
            ordered = np.sort(own[name])
            assert row[f"{name}_mean"] == pytest.approx(own[name].mean(), rel=1e-12)
            assert row[f"{name}_sd"] == pytest.approx(own[name].std(), rel=1e-12)
            assert row[f"{name}_ci95"] == pytest.approx(1.96234 * own[name].sem(), rel=1e-5)
            found = [row[f"{name}_{key}"] for key in ("p50", "p99", "max")]
            assert found == [ordered[499], ordered[989], ordered[-1]]
        assert row["log_potential_mean"] == pytest.approx(own.log_potential.mean(), rel=1e-12)
        assert row["costliest_trial"] == own.flops.to_numpy().argmax()


def test_one_trial_has_no_deviation():
    (row,) = points("sweep --n 3 --trials 1")
    assert row["flops_sd"] is None and row["flops_ci95"] is None
    assert row["flops_p50"] == row["flops_max"] == row["flops_mean"]


def test_a_kernel_runs_once_for_each_setting_that_it_takes():
    rows = points(
        "sweep --algorithm lll,sorted-qr,parallel-deep,hybrid-deep --n 6 --delta 0.6:0.15:0.75"
        " --super-iterations 2,full,n,nlogn --trials 50"
    )
    found = [(row["algorithm"], row["delta"], row["super_iterations"]) for row in rows]
    assert found == [
        ("lll", 0.6, None), ("lll", 0.75, None), ("sorted-qr", None, None),
        *[("parallel-deep", None, s) for s in (2, None, 6, 16)],
        *[("hybrid-deep", delta, s) for delta in (0.6, 0.75) for s in (2, 6, 16)],
    ]  # fmt: skip


def test_a_truncated_run_reports_its_shares_and_its_worst_case():
    one, many, full = points(
        "sweep --algorithm parallel-effective --n 8 --super-iterations 1,40,full --trials 500"
    )
    assert one["fully_reduced_share"] < 0.05 and many["fully_reduced_share"] == 1
    assert one["b1_bound_share"] == 1 and one["failures"] == 0
    each_pass = sum(2 * 8 + 2 * (k - 1) + 3 + 6 * (8 - k) + 7 for k in range(2, 9))
    assert one["flops_max"] <= one["flops_worst_case"] == 2 * 8**3 + each_pass
    assert full["flops_worst_case"] is None


def test_a_failure_is_counted_named_and_replayed():
    kernel = "--algorithm effective-full --delta 0.99"
    channel = "--n 24 --ensemble kronecker:0.99 --seed 5"
    done = run(f"sweep {kernel} {channel} --no-guard --trials 12 -o s.json", 1)
    failed = load("s.json")["failed_trials"][0]
    assert load("s.json")["points"][0]["failures"] >= 1
    assert f"seed 5, trial {failed['trial']}:" in done.stderr
    run(f"basis {channel} --trial {failed['trial']} -o b.npy")
    assert points(f"reduce b.npy {kernel} --no-guard", 1)[0]["status"] == failed["status"]
    assert points(f"reduce b.npy {kernel}")[0]["status"] == "ok"
    assert "violated" in run("check s.json", 1).stdout


@pytest.mark.parametrize(
    "recipe", ["", "--form real", "--basis dual --mmse-snr -3", "--basis inverse --form real-block"]
)
def test_the_costliest_trial_can_be_replayed(recipe):
    (row,) = points(f"sweep --n 5 --ensemble rician:2 --trials 200 {recipe}")
    run(f"basis --n 5 --ensemble rician:2 --trial {row['costliest_trial']} -o b.json")
    assert points(f"reduce b.json {recipe}")[0]["flops"] == row["flops_max"]


def test_events_are_counted_or_null_with_a_reason_said_once():
    done = run("sweep --n 3,4 --threads 2 --events default,sde:::lllbench::swaps,NO_SUCH -o -")
    document = json.loads(done.stdout)
    assert done.stderr.count("note: null") == 1 and len(document["context"]["events"]) == 8
    for row in document["points"]:
        assert row["papi_sde:::lllbench::swaps"] == (row["swaps_mean"] if HAS_SDE else None)
        for event in document["context"]["events"]:
            assert (row[f"papi_{event['name']}"] is None) == bool(event["reason"])


def test_progress_is_a_bar_only_on_a_terminal():
    assert "\r" not in run("sweep --n 4").stderr
    assert run("sweep --n 4 --quiet --events none").stderr == ""
    master, slave = pty.openpty()
    subprocess.run([PROGRAM, "sweep", "--n", "4,5"], stdout=subprocess.DEVNULL, stderr=slave)
    shown = os.read(master, 65536)
    assert b"\r[" in shown and b" left" in shown


@pytest.mark.parametrize(
    "options",
    [
        "--delta 0.3", "--delta 0.5", "--delta 1.001", "--delta nan", "--delta 0.25 --form real",
        "--delta 0.6:1e-9:0.9", "--n 0", "--n 2.5", "--n 1025", "--n 8:4", "--n 2:0:8", "--n 4,,8",
        "--n 1:1e18", "--algorithm hkz", "--algorithm lll,", "--trials -5", "--trials 0",
        "--trials 99999999999999999999999", "--trials 1e300", "--threads 0", "--threads 1e9",
        "--seed -1", "--isa sse", "--super-iterations 0", "--window 0", "--form polar",
        "--basis inverse --rows n+1", "--rows 3 --n 4", "--rows 5000", "--rows n-1",
        "--ensemble kronecker:1", "--ensemble kronecker", "--ensemble rician:-1", "--ensemble x",
        "--ensemble near-far", "--ensemble near-far:-3", "--ensemble near-far:201",
        "--ensemble conditioned:0.5", "--ensemble gaussian:2", "--mmse-snr inf", "--events a,,b",
        "--transpose", "--trials", "--tri 5", "--quiet=yes", "--checkpoint-every 0", "--resume",
        "--output x.json --trials-out ./x.json",
    ],
)  # fmt: skip
def test_a_bad_option_is_named_in_one_line(options):
    assert options.split()[0].split("=")[0] in refusal(f"sweep {options}")
    assert not list(Path().iterdir())


@pytest.mark.parametrize("option", ["-o", "--trials-out"])
@pytest.mark.parametrize("path", ["missing/s.json", ".", "new/"])
def test_an_unwritable_output_is_found_before_the_work(option, path):
    assert "cannot write" in refusal(f"sweep --n 64 --trials 1e12 {option} {path}")


def test_a_link_is_written_through():
    Path("link.json").symlink_to("real.json")
    for n in (2, 3):
        run(f"sweep --n {n} -o link.json")
        assert Path("link.json").is_symlink() and load("real.json")["points"][0]["n"] == n


def test_every_command_has_help_with_examples():
    listing = run("--help").stdout.split("\n\n")[2]
    for name in [line.split()[0] for line in listing.splitlines()]:
        text = run(f"{name} --help").stdout
        assert f"lllbench {name}" in text.split("Examples:")[1]
        assert max(map(len, text.splitlines())) <= 80
    assert "--help" in refusal("frobnicate") and "--help" in refusal("")


def test_the_docs_have_a_row_for_every_algorithm():
    for row in points("list"):
        page = "algorithms" if row["section"] else "rivals"
        assert f"\n| `{row['algorithm']}` " in (ROOT / f"docs/{page}.md").read_text()
