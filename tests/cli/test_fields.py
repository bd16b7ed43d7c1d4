"""A field that is asked for by a wrong name is an error, and results/schema.json has the names."""

import ast
import os
import re
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, ROOT, load, refusal, result, run, save

REFERENCE = ROOT / "results/reference/sweep.json"
ARGUMENT = r"(?:[^(),]|\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))+"
READERS = (
    "json_object_get|get_field|get_real|get_text|get_flag|text_is|table_of|field_of|first_value"
)
# Two keywords of the schema itself, and the names of two files.
NOT_FIELDS = {"properties", "required", "rivals", "sweep"}
LOOK_UPS = (
    rf'\b(?:{READERS})\({ARGUMENT},\s*"(\w+)"',
    rf'\b(?:same_field|insert_sorted)\({ARGUMENT},{ARGUMENT},\s*"(\w+)"',
    rf'\bget_statistic\({ARGUMENT},\s*"(\w+)",\s*"(\w+)"',
)


@pytest.fixture
def known():
    """The names as the program has them, from the request that it gives the plotting script."""
    Path("keep").write_text('#!/bin/sh\n[ "$1" = -c ] || cat >request; echo "{}"\n')
    Path("keep").chmod(0o755)
    run(["plot", REFERENCE, "-o", "."], 2, env={**os.environ, "PYTHON": "./keep"})
    return set(load("request")["fields"])


def read_in_c(source):
    found = (match.groups() for pattern in LOOK_UPS for match in re.finditer(pattern, source))
    return {"_".join(parts) for parts in found}


def texts(nodes):
    return {n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)}


def read_in_python(source):
    """But for the keys that the plots themselves put into rows."""
    read, made = set(), set()
    places = {"field": slice(1, 2), "groups": slice(1, None), "curve": slice(2, 4)}
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Dict):
            made |= texts(node.keys)
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            read |= texts(node.args[places.get(node.func.id, slice(0))])
            read |= {word.arg for word in node.keywords if node.func.id == "where" and word.arg}
    return read - made


def test_all_code_asks_for_known_fields(known):
    unknown = {}
    for folder in ("results", "analysis", "harness"):
        for pattern, read in (("*.[ch]", read_in_c), ("*.py", read_in_python)):
            for path in (ROOT / folder).rglob(pattern):
                if names := read(path.read_text()) - known - NOT_FIELDS:
                    unknown[path.name] = names
    assert not unknown


def test_a_slip_is_found_in_code_that_never_runs(known):
    source = (ROOT / "analysis/receivers/curves.c").read_text()
    assert read_in_c(source.replace('"ber_variance"', '"ber_varaince"')) - known == {"ber_varaince"}
    nested = 'get_statistic(at(rows, f(i, 1)),\n "flop", "mean") + get_real(row, "flops_mean")'
    assert read_in_c(nested) - known == {"flop_mean"}
    assert read_in_python('groups(where(rows, qma=4), "n", "detla")') - known == {"qma", "detla"}


def test_a_slip_ends_the_program_and_an_absent_field_is_null():
    Path("slip.c").write_text("""
        #include "results/fields.h"
        int main(int count, char **words)
        {
            return count != 3 || !isnan(get_statistic(json_object(), words[1], words[2]));
        }""")
    flags = (BUILD / "compile-flags").read_text().split()
    built = [*flags, "-include", "math.h", Path("slip.c").resolve(), BUILD / "harness.a"]
    subprocess.run(
        [*built, "-ljansson", "-lm", "-pthread", "-o", Path.cwd() / "slip"], cwd=ROOT, check=True
    )
    quiet = {"env": {"ASAN_OPTIONS": "detect_leaks=0"}, "capture_output": True, "text": True}
    assert subprocess.run(["./slip", "loop_flops", "mean"], **quiet).returncode == 0
    done = subprocess.run(["./slip", "loop_flop", "mean"], **quiet)
    assert done.returncode == 2 and '"loop_flop_mean"' in done.stderr


def test_a_slip_ends_a_plot_and_an_absent_field_is_null(known, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "analysis")
    from plots import rows

    monkeypatch.setattr(rows, "known_fields", known)
    assert rows.where([{"n": 2}], word_length=None) == [{"n": 2}]
    with pytest.raises(SystemExit, match='no field "word_lenght"'):
        rows.where([{"n": 2}], word_lenght=None)


def test_names_from_a_file_or_the_user_are_no_slip():
    sweep = load(REFERENCE)
    sweep["unheard_of"] = [{"neither": 1}]
    sweep["points"][-1]["nor_this"] = 1
    save("later.json", sweep)
    result("check later.json")
    result(["compare", REFERENCE, "later.json"])
    assert run("csv later.json --table unheard_of").stdout == "neither\n1\n"
    assert "one of this file's" in refusal("csv later.json --table pionts")
    assert "did you mean flops_mean?" in refusal("csv later.json --columns flop_mean")
