import json
import os
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

try:
    import fastjsonschema
except ImportError:
    fastjsonschema = None

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LLLBENCH_BUILD", ROOT / "build"))
PROGRAM = str(BUILD / "lllbench")
SANITIZED = "LLLBENCH_SANITIZED" in os.environ
HAS_SDE = "-DHAVE_SDE" in (BUILD / "compile-flags").read_text()
MOCK_PYTHON = ROOT / "tests/mocks/python"
# The tests run side by side, and what a sweep says must not depend on that.
os.environ["LLLBENCH_SHARED_CORES"] = "1"


class Schema:
    """Compiled where that is possible, which validates many times faster."""

    def __init__(self, text):
        self.schema = json.loads(text)
        if SANITIZED:
            self.validate = lambda document: None
        elif fastjsonschema:
            self.validate = fastjsonschema.compile(json.loads(text))
        else:
            self.validate = jsonschema.Draft7Validator(self.schema).validate


SCHEMA = Schema((ROOT / "results/schema.json").read_text())


def pytest_collection_modifyitems(items):
    """The longest tests start first, so that no core is left to finish one alone."""
    items.sort(key=lambda item: not item.nodeid.split("::")[0].endswith("test_make.py"))


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHON", str(MOCK_PYTHON))
    if SANITIZED:
        monkeypatch.setenv("ASKED_TO_DRAW", f"{tmp_path}.asked")
    else:
        monkeypatch.setenv("DRAW_WITH", sys.executable)


@pytest.fixture
def undrawn(in_empty_folder, monkeypatch):
    """For a test that reads a report's text: one blank figure stands for all."""
    monkeypatch.delenv("DRAW_WITH", raising=False)
    monkeypatch.delenv("ASKED_TO_DRAW", raising=False)


def leave_drawing_to_the_plain_run():
    if SANITIZED:
        pytest.skip("the sanitizers see nothing of Python")


def words(command):
    return command.split() if isinstance(command, str) else list(command)


def run(command, status=0, **options):
    done = subprocess.run([PROGRAM, *words(command)], capture_output=True, timeout=300, **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    if os.path.exists(os.environ.get("ASKED_TO_DRAW", "")):
        # The C side of the drawing has run. A sanitizer that finds a fault exits with 1.
        assert done.returncode in (0, 2), done.stderr
        leave_drawing_to_the_plain_run()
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
