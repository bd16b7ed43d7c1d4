"""The examples and the page on one's own algorithm, against an installed copy."""

import os
import re
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from conftest import BUILD, ROOT, SANITIZED, SCHEMA, load, points, run

pytestmark = pytest.mark.skipif(SANITIZED, reason="other programs cannot load a sanitized library")
needs_octave = pytest.mark.skipif(not shutil.which("mkoctfile"), reason="needs make deps mex")
EXAMPLES = ROOT / "examples"
PAGE = (ROOT / "docs/own-algorithm.md").read_text()
OCTAVE = "octave-cli --no-init-file --no-history"


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    """Runs a line as a user would who has installed the build that is under test."""
    prefix = tmp_path_factory.mktemp("prefix")
    env = {k: v for k, v in os.environ.items() if not k.startswith(("MAKE", "MFLAGS"))}
    env.update(
        PATH=f"{prefix}/bin:{Path(sys.executable).parent}:{env['PATH']}",
        OMP_NUM_THREADS="1",
        CPATH=f"{prefix}/include",
        LD_LIBRARY_PATH=f"{prefix}/lib",
        OCTAVE_PATH=f"{prefix}/lib/clll",
    )

    def call(line):
        done = subprocess.run(["sh", "-ec", line], capture_output=True, text=True, env=env)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    # Installing writes into the build folder, so each process that runs tests has its own.
    own, built = tmp_path_factory.mktemp("build"), ""
    for name in ("lllbench", "libclll.a", "libclll.so.0"):
        (own / name).symlink_to(BUILD / name)
        built += f" -o '{own / name}'"
    goals = "install install-mex" if shutil.which("mkoctfile") else "install"
    call(f"make -C '{ROOT}' BUILD='{own}' {built} PREFIX={prefix} {goals}")
    return call


def algorithms(path):
    SCHEMA.validate(load(path))
    return {row["algorithm"] for row in load(path)["points"]}


def follow_the_page(shell, language, file):
    """Saves its first program in that language, and runs the commands below it."""
    source, commands = re.search(f"```{language}\n(.*?)```.*?```sh\n(.*?)```", PAGE, re.S).groups()
    Path(file).write_text(source)
    assert len(commands.splitlines()) <= 5
    return shell(commands)


def test_the_page_leads_from_a_plugin_to_its_plots(shell):
    follow_the_page(shell, "c", "mine.c")
    assert {"lll", "mine"} <= algorithms("sweep.json") & algorithms("ber.json")
    assert Path("ber_vs_snr.png").exists()


def test_the_page_leads_from_python_to_a_verdict_a_curve_and_a_table(shell):
    shutil.copy(EXAMPLES / "counted.py", ".")
    printed = follow_the_page(shell, "python", "mine.py")
    verdict = re.search("```text\n(.*?)```", PAGE, re.S)[1]
    assert " ".join(verdict.split()) in " ".join(printed.split())
    assert algorithms("sweep.json") == {"lll", "mine"}
    assert not load("sweep.json")["context"]["warnings"]
    assert Path("ratio.pdf").read_bytes().startswith(b"%PDF")
    rows = re.findall(r"mine & \$(\d)\$ & flops .* \\pm .* less", Path("table.tex").read_text())
    assert rows == ["2", "4", "8"]


def test_the_plugin_builds_as_c_and_as_cxx(shell):
    swaps = []
    for compiler in ("cc -std=c11 -Wextra", "c++ -x c++"):
        shell(f"{compiler} -Wall -Werror -shared -fPIC '{EXAMPLES}/plugin.c' -o tapered.so")
        shell("lllbench sweep --plugin tapered.so --algorithm siegel --n 8 --trials 99 -o s.json")
        swaps += [row["swaps_mean"] for row in load("s.json")["points"]]
    assert swaps[0] > swaps[1] == swaps[3] > 0


def expected(options):
    run("basis --n 3 --rows 5 --trials 70 -o H.npy")
    return points(f"reduce H.npy {options} --transform-out U.npy --reduced-out B.npy")


def test_the_ctypes_caller_agrees_with_the_program(shell):
    assert "swaps of the first five" in shell(f"python3 '{EXAMPLES}/reduce_stack.py'")
    rows = expected("--algorithm deep --delta 0.9")
    shutil.copy(EXAMPLES / "reduce_stack.py", ".")
    Path("caller.py").write_text(
        "import numpy, reduce_stack\n"
        "u, b, counts = reduce_stack.reduce(numpy.load('H.npy'), 'deep', 0.9)\n"
        "numpy.savez('got', U=u, B=b, **counts)\n"
        "try: reduce_stack.reduce([numpy.eye(2), numpy.ones((2, 2))])\n"
        "except ValueError as error: print(error)\n"
    )
    assert "matrix 1: a column is dependent" in shell("python3 caller.py")
    for name, got in np.load("got.npz").items():
        wanted = np.load(f"{name}.npy") if name in "UB" else [row[name] for row in rows]
        assert np.array_equal(got, wanted)


@needs_octave
def test_the_octave_round_trip(shell):
    shell(f"{OCTAVE} '{EXAMPLES}/round_trip.m'")
    lll, own = load("sweep.json")["points"]
    assert (own["algorithm"], own["own_counts"], own["failures"]) == ("mine", "user", 0)
    for key in ("flops_mean", "real_mults_mean", "log_potential_mean"):
        assert own[key] == pytest.approx(lll[key], rel=1e-12)
    lll, own = load("ber.json")["points"][-2:]
    assert (own["flops_mean"], own["bit_errors"]) == (lll["flops_mean"], lll["bit_errors"])
    assert list(Path().glob("ber*.png"))


# Each is written on the counted steps below. Among them they use every step.
KERNELS = ("lll", "siegel", "sorted-lll", "deep")
ON_THE_STEPS = """
    function reduce(lat, name)
        lat.gso(strcmp(name, 'sorted-lll'));
        k = 2; siegel = strcmp(name, 'siegel');
        while k <= lat.n && lat.next_iteration()
            if strcmp(name, 'deep')
                lat.size_reduce_down_from(k, k - 1);
                at = lat.deep_insertion_point(k, 0.75);
                if at < k, lat.insert_column(k, at); k = max(at, 2); else, k = k + 1; end
                continue
            end
            if siegel && lat.siegel_holds(k, 2), k = k + 1; continue; end
            lat.size_reduce(k, k - 1);
            if ~siegel && lat.lovasz_holds(k, 0.75), lat.size_reduce_down_from(k, k - 2); k = k + 1;
            else, lat.swap_columns(k); k = max(k - 1, 2); end
        end
        for k = 2:lat.n * siegel, lat.size_reduce_down_from(k, k - 1); end
    end
"""


def on_the_steps(lat, name):
    lat.gso(sort=name == "sorted-lll")
    k = 1
    while k < lat.n and lat.next_iteration():
        if name == "deep":
            lat.size_reduce_down_from(k, k - 1)
            at = lat.deep_insertion_point(k)
            if at < k:
                lat.insert_column(k, at)
            k = max(at, 1) if at < k else k + 1
            continue
        if name == "siegel" and lat.siegel_holds(k):
            k += 1
            continue
        lat.size_reduce(k, k - 1)
        if name != "siegel" and lat.lovasz_holds(k):
            lat.size_reduce_down_from(k, k - 2)
            k += 1
        else:
            lat.swap_columns(k)
            k = max(k - 1, 1)
    for k in range(1, lat.n if name == "siegel" else 0):
        lat.size_reduce_down_from(k, k - 1)


def assert_our_counts(name, form, transforms):
    """Of the files that the counted steps wrote for H.npy."""
    rows = points(f"reduce H.npy --algorithm {name} --form {form} --transform-out ours.npy")
    table = np.genfromtxt(f"{name}-{form}.csv", delimiter=",", names=True)
    assert len(table.dtype.names) > 18 and np.array_equal(transforms, np.load("ours.npy"))
    for count in table.dtype.names[:-1]:
        assert list(table[count]) == [row[count] for row in rows], count


@pytest.mark.parametrize("form", ["complex", "real"])
def test_the_steps_in_python_give_our_counts(form, monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    import counted

    run("basis --n 4 --rows 5 --trials 12 -o H.npy")
    run(f"basis --input H.npy --trials 12 --form {form} -o B.npy")
    for name in KERNELS:
        counted.run(partial(on_the_steps, name=name), "B.npy", "U.npy", f"{name}-{form}.csv")
        assert_our_counts(name, form, np.load("U.npy"))


@needs_octave
def test_the_steps_in_matlab_give_our_counts():
    run("basis --n 4 --rows 5 --trials 4 -o H.npy")
    cases = [*((name, "complex") for name in KERNELS), ("lll", "real")]
    script = f"addpath('{EXAMPLES}');{ON_THE_STEPS}"
    for form in ("complex", "real"):
        run(f"basis --input H.npy --trials 4 --form {form} -o {form}.mat")
    for name, form in cases:
        files = f"'{form}.mat', '{name}-{form}.mat', '{name}-{form}.csv'"
        script += f"Counted.run(@(lat) reduce(lat, '{name}'), {files});\n"
    Path("steps.m").write_text(script)
    subprocess.run([*OCTAVE.split(), "steps.m"], check=True)
    for name, form in cases:
        transforms = scipy.io.loadmat(f"{name}-{form}.mat")["U"]
        assert_our_counts(name, form, transforms.transpose(2, 0, 1))


BAD_CALLS = {
    "": "use [U, B",
    "single(H)": "doubles",
    "[]": "no columns",
    "ones(2, 3)": "more columns than rows",
    "H, 'delta', 0": "positive",
    "H, 'delta', 2": "delta is outside",
    "H, 'window', 1.5": "whole number",
    "H, 'dleta', 1": "no option 'dleta'",
    "H, 'algorithm', 'best'": "unknown algorithm",
    "H, 'real', true": "H is complex",
    "cat(3, eye(2), ones(2))": "H(:, :, 2): a column is dependent",
}


@needs_octave
def test_the_mex_gateway_agrees_with_the_program(shell):
    rows = expected("--algorithm siegel --zeta 3")
    scipy.io.savemat("H.mat", {"H": np.load("H.npy").transpose(1, 2, 0)})
    script = """load H.mat
        [U, B, counts] = clll(H, 'algorithm', 'siegel', 'zeta', 3);
        save('-v7', 'got.mat', '-struct', 'counts'); save('-v7', 'matrices.mat', 'U', 'B');
        [U, B, counts] = clll([1 7; 0 1], 'real', true);
        assert(U, [1 -7; 0 1]); assert(B, eye(2)); assert(counts.size_reductions, 1);
        [U, B, counts, status] = clll(cat(3, eye(2), [1 0; 0 0]));
        assert(status, {'ok'; 'a column is zero'}); assert(isnan(U(:, :, 2)));
        [U, B, counts] = clll(reshape(H, 5, 3, 7, 10));
        assert(size(U), [3 3 7 10]); assert(size(counts.flops), [7 10]);
        assert(size(clll(zeros(2, 2, 0))), [2 2 0]);
    """
    script += "".join(f"try, clll({call}); catch e, disp(e.message); end\n" for call in BAD_CALLS)
    Path("caller.m").write_text(script)
    for line, words in zip(shell(f"{OCTAVE} caller.m").split("\n"), [*BAD_CALLS.values(), ""]):
        assert words in line
    for name in "UB":
        got = scipy.io.loadmat("matrices.mat")[name]
        assert np.array_equal(got.transpose(2, 0, 1), np.load(f"{name}.npy"))
    for name, _, _ in scipy.io.whosmat("got.mat"):
        assert list(scipy.io.loadmat("got.mat")[name][:, 0]) == [row[name] for row in rows]
