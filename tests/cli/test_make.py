import os
import re
import shutil
import signal
import subprocess
import sys
import tarfile
import time
from pathlib import Path

import numpy as np
import pytest
from conftest import BUILD, MOCK_PYTHON, PROGRAM, ROOT, SANITIZED, SCHEMA, load, result

pytestmark = pytest.mark.skipif(SANITIZED, reason="the plain run tests the build files")
# make exports the variables of its command line, and those of a run must not reach the runs here.
OF_RUNS = re.search(r"BENCH_VARIABLES := (.*)", (ROOT / "bench.mk").read_text())[1].split()
CLEAN = {
    name: value
    for name, value in os.environ.items()
    if name not in OF_RUNS and not name.startswith(("MAKE", "MFLAGS", "WERROR"))
}


def shell(command, **variables):
    done = subprocess.run(
        command, shell=True, capture_output=True, text=True, env={**CLEAN, **variables}
    )
    assert done.returncode == 0, done.stdout + done.stderr
    # An old matplotlib warns of a newer call, and then draws something else.
    assert "MatplotlibDeprecationWarning" not in done.stderr, done.stderr
    return done.stdout


# In the source tree, with the program that is built already.
MAKE = f"make --no-print-directory -C '{ROOT}' BUILD='{BUILD}' -o '{PROGRAM}'"


def make(goals):
    return shell(f"{MAKE} {goals}")


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("bench TRAILS=10", "did you mean TRIALS?"),
        ("bench ALGORITHM=lll", "did you mean ALGORITHMS?"),
        ("bench n=4", "did you mean N?"),
        ("bench SNR=10", "did you mean MMSE_SNR?"),
        ("install PERFIX=/opt", "did you mean PREFIX?"),
        ("paper TRIALS=10", "make paper does not use TRIALS"),
    ],
)
def test_a_variable_that_would_be_ignored_is_refused(typed, advice):
    with pytest.raises(AssertionError, match=re.escape(advice)):
        make(f"-n {typed}")


def test_bench_passes_its_conditions_on():
    line = make(
        "-n bench ENSEMBLE='gaussian rician:2' ROWS=2n MMSE_SNR='5 10' CC=cc CXXFLAGS=-g V="
    )
    for option in ("--ensemble 'gaussian,rician:2'", "--rows '2n'", "--mmse-snr '5,10'"):
        assert option in line


def test_bench_adds_near_and_far_users_at_its_own_sizes():
    assert "48,64,128' '500'" in make("-n bench")
    make(f"bench N=2,3 TRIALS=9 SEED=5 OUT='{Path().absolute()}' PYTHON='{MOCK_PYTHON}'")
    extra = load("near-far.json")
    assert {(row["n"], row["trials"]) for row in extra["points"]} == {(2, 9), (3, 9)}
    assert "--seed 5" in extra["context"]["command"]
    assert "unequal powers" not in Path("report.html").read_text()


def test_bench_of_a_file_goes_on_after_ctrl_c():
    np.save("my channels.npy", np.random.default_rng(1).normal(size=(1000, 24, 24)))
    channels = os.path.relpath("my channels.npy", ROOT)
    goal = f"bench INPUT='{channels}' OUT='{Path().absolute()}' ALGORITHMS=deep DELTA=0.99"
    goal += " SWEEP_FLAGS='--threads 1 --checkpoint-every 0.001 --isa reference'"
    goal += f" PYTHON='{MOCK_PYTHON}'"
    first = subprocess.Popen(
        f"exec {MAKE} {goal}", shell=True, env=CLEAN, stderr=subprocess.PIPE, start_new_session=True
    )
    while first.poll() is None and not list(Path().glob("unfinished*/*.checkpoint")):
        time.sleep(0.002)
    os.killpg(first.pid, signal.SIGINT)
    assert b"make command with RESUME=1" in first.communicate()[1]
    make(f"{goal} RESUME=1")
    (row,) = load("sweep.json")["points"]
    assert row["trials"] == 1000 and not list(Path().glob("unfinished*"))
    assert not Path("near-far.json").exists()


def test_bench_keeps_the_earlier_run():
    out = Path("my results").absolute()
    options = f"bench OUT='{out}' TRIALS=20 ALGORITHMS='lll effective' N=2,4,8"
    summary = make(f"{options} DELTA=0.6,0.99 SEED=3")
    assert len(summary.splitlines()) <= 30 and "0 violated" in summary and "The saving" in summary
    for name in ("sweep", "check"):
        SCHEMA.validate(load(out / f"{name}.json"))
    assert [row["flops_mean"] for row in load(out / "points.json")] == [
        row["flops_mean"] for row in load(out / "sweep.json")["points"]
    ]
    first = (out / "sweep.json").read_text()
    assert len(list(out.glob("*.png"))) == len(list(out.glob("*.pdf"))) >= 8
    with pytest.raises(AssertionError, match="--delta"):
        make(f"{options} DELTA=0.3")
    assert (out / "sweep.json").read_text() == first and not list(out.glob("unfinished*"))
    make(f"{options} DELTA=1")
    assert [path.read_text() for path in out.glob("earlier/*/sweep.json")] == [first]
    assert (out / "report.html").exists() and not (out / "ratio_to_bound.png").exists()


def test_paper_runs_at_a_small_scale():
    make(f"paper OUT='{Path().absolute()}' SCALE=0.004")
    claims = load("claims.json")
    SCHEMA.validate(claims)
    figures = {path.stem for path in Path().glob("*.png")}
    assert {
        "smallest_length_cdf",
        "flops_vs_n",
        "convergence",
        "hybrid_deep",
        "stability",
    } < figures
    assert {"ber_parallel_effective", "ber_parallel_deep", "super_iterations", "far_tail"} < figures
    # So few channels show too few errors for the claims on error rates, and only for those.
    assert {row["claim"] for row in claims["points"] if row["cases"] == 0} <= {
        "good-after-n", "dollar-is-one-pass", "dollar-loses-diversity", "one-pass-loses-diversity",
        "deep-better-early",
    }  # fmt: skip
    assert "Verdicts" in Path("report.html").read_text()


def small_run(goal, python=MOCK_PYTHON):
    """The results by name, and the report. No trial may have failed."""
    make(f"{goal} OUT='{Path().absolute()}' SCALE=0.001 PYTHON='{python}'")
    documents = {path.stem: load(path) for path in Path().glob("*.json")}
    for document in documents.values():
        SCHEMA.validate(document)
        assert {row.get("failures", 0) for row in document["points"]} == {0}
    return documents, Path("report.html").read_text()


def test_ber_runs_at_a_small_scale():
    documents, report = small_run("ber")
    rows = documents["ber"]["points"]
    assert {row["detector"] for row in rows} == {"mmse-sic", "mmse-k-best", "ml"}
    assert max(row["channels"] for row in rows) == 160 and "dollar" in report


def test_rivals_runs_at_a_small_scale():
    documents, report = small_run("rivals")
    rivals = documents.pop("rivals")
    for kind, table in (("sweep", "points"), ("ber", "gaps")):
        runs = [document for document in documents.values() if document["kind"] == kind]
        measured = {(row["algorithm"], row["basis"]) for one in runs for row in one["points"]}
        reported = {(row["algorithm"], row["basis"]) for row in rivals[table]}
        assert {("kz", "primal"), ("seysen", "dual")} <= reported == measured
    assert "Which reducer should I use?" in report and "buy in bits?" in report


def test_hardware_runs_at_a_small_scale():
    documents, report = small_run("hardware", sys.executable)
    assert {row["word_length"] for row in documents["n4-lll"]["points"]} == {None, 9, 10, 11, 12}
    assert {one["points"][0].get("qam") for one in documents.values()} == {None, 4, 16, 64, 256}
    starts = documents["warm-start"]
    assert (
        {row["n"] for row in starts["points"]} == {row["n"] for row in starts["budgets"]} == {4, 8}
    )
    assert "cores, warm" in report and Path("warm_start_vs_spread.png").exists()
    assert "How many bits" in report and Path("overflow.png").exists()


CONDA = "-march=nocona -fstack-protector-strong -O2 -isystem /conda/include"


def planned(goal, **variables):
    """The commands that would make a file of a new build."""
    build = Path("build").absolute()
    return shell(f"make -n -C '{ROOT}' BUILD='{build}' {build}/{goal}", **variables)


def test_an_exported_cflags_gives_only_its_paths():
    kernel = "obj/kernels/reducer.o"
    exported = planned(kernel, CFLAGS=CONDA)
    assert exported == planned(f"{kernel} CFLAGS='-O3 -isystem/conda/include'")
    assert f" {CONDA} -std" in planned(f"{kernel} CFLAGS='{CONDA}'", CFLAGS="-O0")
    assert "Ignoring -march=nocona -fstack-protector-strong -O2 of" in planned(
        "obj/cflags.o", CFLAGS=CONDA
    )


def test_a_run_records_the_flags_of_its_build():
    flags = result("sweep --n 2 --trials 2")["context"]["cflags"].split()
    assert "-ffp-contract=off" in flags
    used = (BUILD / "compile-flags").read_text().split()
    assert [f for f in flags if f.startswith("-O")] == [f for f in used if f.startswith("-O")]


def test_mpi_is_found_by_its_wrapper_or_said_to_be_missing():
    here = Path().absolute()
    Path("mpi.h").touch()
    Path("mpicc").write_text(
        f"#!/bin/sh\necho icx -I{here} -L/mpi/lib -Wl,-rpath,/mpi/lib -lmpich\n"
    )
    Path("mpicc").chmod(0o755)
    goal = "obj/harness/engine/cluster.o MPI=1"
    commands = planned(goal, PATH=f"{here}:{CLEAN['PATH']}")
    assert f"-isystem {here} " in commands and "icx" not in commands
    assert " -L/mpi/lib -Wl,-rpath,/mpi/lib -lmpich" in commands
    with pytest.raises(AssertionError, match="MPI was not found"):
        planned(f"{goal} MPICC=false CPPFLAGS=-nostdinc", PKG_CONFIG_LIBDIR="/nowhere")


def reuse_objects(source):
    """Options for make that spare it compiling the same text again. What the compiler read for
    each object must be in the tarball. results/ is compiled, as it takes in more than headers."""
    options = []
    for layer in ("counters", "kernels", "support", "analysis", "harness"):
        for file in (source / layer).rglob("*.c"):
            name = Path("obj", file.relative_to(source)).with_suffix(".o")
            if (BUILD / name).exists():
                rule = (BUILD / name).with_suffix(".d").read_text().replace("\\\n", "")
                for needed in rule.splitlines()[0].split(": ")[1].split():
                    assert (source / needed).read_bytes() == (ROOT / needed).read_bytes()
                (source / "build" / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(BUILD / name, source / "build" / name)
                options.append(f"-o build/{name}")
    return " ".join(options)


def test_the_tarball_builds_installs_and_works_alone():
    make("dist")
    with tarfile.open(max(BUILD.glob("lllbench-*.tar.gz"))) as archive:
        archive.extractall("source")
    (source,) = Path("source").iterdir()
    prefix = Path("prefix").absolute()
    building = f"make -C {source} CFLAGS=-O0 {reuse_objects(source)}"
    shell(f"{building} install PREFIX={prefix}")
    shell(f"{building} install DESTDIR=$PWD/staged PREFIX=/opt/x")
    assert "prefix=/opt/x\n" in Path("staged/opt/x/lib/pkgconfig/clll.pc").read_text()
    shell(f"{building} uninstall DESTDIR=$PWD/staged PREFIX=/opt/x")
    assert not [path for path in Path("staged").rglob("*") if not path.is_dir()]
    shutil.rmtree("source")

    program = prefix / "bin/lllbench"
    shell(f"{program} sweep --n 2,3 --trials 9 -o s.json && {program} check s.json")
    assert "flops_vs_n" in shell(f"{program} plot s.json --figure flops_vs_n")
    assert Path("s_flops_vs_n.pdf").exists()
    assert "\\-\\-trials\\-out" in (prefix / "share/man/man1/lllbench.1").read_text()

    for listing in (f"nm -D {prefix}/lib/libclll.so", f"nm -g {prefix}/lib/libclll.a"):
        names = re.findall(r"^[0-9a-f]+ [A-Z] (\S+)", shell(listing), re.MULTILINE)
        assert len(names) == 8 and all(name.startswith("clll_") for name in names)
        assert not re.search(r" U \w*(alloc|printf|free)", shell(listing))
    assert "libclll.so.0" in shell(f"readelf -d {prefix}/lib/libclll.so")

    page = (ROOT / "docs/library.md").read_text()
    example, printed = re.search(r"```c\n(.*?)```.*?```text\n(.*?)```", page, re.DOTALL).groups()
    Path("example.c").write_text(example)
    flags = shell(
        "pkg-config --cflags --libs clll", PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig"
    ).strip()
    for compiler in ("cc -std=c11", "c++ -x c++ -Wno-missing-field-initializers", "cc -static"):
        shell(f"{compiler} -Wall -Wextra -Werror example.c {flags} -o example")
        assert shell("./example", LD_LIBRARY_PATH=f"{prefix}/lib") == printed
