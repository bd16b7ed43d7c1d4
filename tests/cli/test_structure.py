"""The tables of counts and parameters, the order of includes, and what releases have promised."""

import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, ROOT, SANITIZED, SCHEMA, load, points, result, run, save, statistics

TYPES = {"string": str, "integer": int, "number": float, "boolean": bool}
FORMATS = ROOT / "tests/formats"


def check_includes(root):
    return subprocess.run(["sh", ROOT / "mk/includes.sh", root], capture_output=True, text=True)


def test_includes_run_one_way():
    done = check_includes(ROOT)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"counters/a.h": "kernels/clll.h"}, "later layer"),
        ({"harness/engine/a.c": "harness/jobs/b.h"}, "later layer"),
        ({"harness/jobs/a.c": "kernels/steps/lattice.h"}, "private"),
        ({"harness/verify/a.c": "kernels/scalar.h"}, "verifier"),
        ({"harness/engine/a.c": "kernels/clll.h"}, "engine"),
        ({"harness/cli/commands/a.c": "harness/releases/releases.h"}, "earlier releases"),
        ({"harness/cli/main.c": "harness/releases/format_1.h"}, "earlier releases"),
        ({"support/a.c": "support/b.h", "support/b.c": "support/a.h"}, "loop"),
    ],
)
def test_a_wrong_include_is_named(files, said):
    for name, header in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(f'#include "{header}"\n')
    done = check_includes(".")
    assert done.returncode != 0 and said in done.stderr


def test_rows_and_schema_follow_the_tables():
    tables = result("list")
    sweep = points("sweep --algorithm all --n 3 --trials 3 --window 2 --max-swaps 9 --events none")
    ber = result("ber --algorithm all --n 2 --snr 9 --trials 8 --super-iterations 2")
    described = SCHEMA.schema["definitions"]["keys"]["properties"]
    for parameter in tables["parameters"]:
        key, kind = parameter["key"], parameter["type"]
        table = "curves" if parameter["curves_only"] else "points"
        for row in ber[table] if parameter["ber_only"] else sweep:
            assert row[key] is None or type(row[key]) is TYPES[kind], key
        assert kind in described.get(key, {}).get("type", kind), key
    assert set(described) <= {parameter["key"] for parameter in tables["parameters"]}
    for count in tables["counts"]:
        assert all(f"{count['count']}_p99" in row for row in sweep)


def test_every_parameter_tells_points_apart():
    run("sweep --n 2 --trials 3 --events none -o old.json")
    others = {"string": "other", "integer": 7, "number": 0.875}
    for parameter in result("list")["parameters"]:
        document, key = load("old.json"), parameter["key"]
        (row,) = document["points"]
        row[key] = others.get(parameter["type"], not row.get(key))
        save("new.json", document)
        apart = parameter["matched"] and key not in ("plugin_hash", "transforms_hash")
        done = run("compare old.json new.json", 2 if apart else 0)
        assert (f"{key} (" in done.stdout + done.stderr) == parameter["matched"], key


def test_a_released_result_reads_as_null_where_it_has_no_field():
    old = ROOT / "results/reference/sweep.json"
    SCHEMA.validate(load(old))
    assert "loop_flops_mean" not in load(old)["points"][0]
    assert all(row["zeta"] is None for row in points(["check", old]))


@pytest.mark.parametrize("name", ["sweep", "ber"])
def test_checkpoints_of_format_2_resume(name):
    shutil.copy(FORMATS / f"{name}-2.checkpoint", "out.json.checkpoint")
    command = (FORMATS / f"{name}-2.command").read_text()
    run(f"{command} --resume -o out.json")
    resumed, fresh = (statistics(both)["points"] for both in (load("out.json"), result(command)))
    assert len(resumed) == len(fresh)
    for row, whole in zip(resumed, fresh):
        # What was added after the sample was written may be null, but never wrong.
        # The limits of an interval come from a root search, whose last digits may move.
        for key, value in whole.items():
            near = pytest.approx(value, rel=1e-9) if isinstance(value, float) else value
            assert row[key] in (None, near), key
        repriced = "mmse" in row.get("detector", "")
        assert row["flops_mean"] == (None if repriced else whole["flops_mean"])
        assert row.get("reduction_flops_mean") == whole.get("reduction_flops_mean")


@pytest.mark.skipif(SANITIZED, reason="a plain program cannot load a sanitized library")
def test_a_program_built_against_the_first_header_runs():
    subprocess.run(
        ["cc", "-std=c11", FORMATS / "caller-1.c", "-I", ROOT, BUILD / "libclll.so.0", "-o", "old"],
        check=True,
    )
    done = subprocess.run("./old", env={"LD_LIBRARY_PATH": str(BUILD)}, capture_output=True)
    assert done.returncode == 0 and done.stdout == (FORMATS / "caller-1.output").read_bytes()
