import json
import os
import subprocess
from pathlib import Path

import jsonschema
import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LLLBENCH_BUILD", ROOT / "build"))
PROGRAM = str(BUILD / "lllbench")
SANITIZED = "LLLBENCH_SANITIZED" in os.environ
HAS_SDE = "-DHAVE_SDE" in (BUILD / "compile-flags").read_text()
SCHEMA = jsonschema.Draft7Validator(json.loads((ROOT / "results/schema.json").read_text()))


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def words(command):
    return command.split() if isinstance(command, str) else list(command)


def run(command, status=0, **options):
    done = subprocess.run([PROGRAM, *words(command)], capture_output=True, timeout=300, **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert done.returncode == status, done.stderr
    return done


def result(command, status=0, **options):
    """The JSON of a command, held against the schema. Of the long tails, a sample is."""
    document = json.loads(run([*words(command), "-o", "-"], status, **options).stdout)
    sample = {"tails": document["tails"][::97]} if "tails" in document else {}
    SCHEMA.validate({**document, **sample})
    return document


def points(command, status=0, **options):
    return result(command, status, **options)["points"]


def refusal(command, **options):
    """The one line that a command which must exit with 2 prints."""
    done = run(command, 2, **options)
    assert done.stdout == "" and done.stderr.count("\n") == 1, done.stderr
    return done.stderr


def load(path):
    return json.loads(Path(path).read_text())


def save(path, document):
    Path(path).write_text(json.dumps(document))


def statistics(document):
    """All that must not depend on threads, ranks, instruction set or interruptions."""
    tables = {key: rows for key, rows in document.items() if isinstance(rows, list)}
    return {
        name: [{k: v for k, v in row.items() if not k.startswith(("time", "papi"))} for row in rows]
        for name, rows in tables.items()
    }
