"""Algorithms in C over the steps of clll_plugin.h."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import BUILD, ROOT, load, points, refusal, result, run, statistics
from test_long_runs import OFTEN, interrupt

WALK = """for (int k = 1; k < n && clll_next_iteration(lat);) {
    %s;
    if (%s) { %s; k++; } else { %s; clll_swap_columns(lat, k); k -= k > 1; }
}"""
ADJACENT, REST = "clll_size_reduce(lat, k, k - 1)", "clll_size_reduce_down_from(lat, k, k - 2)"
LOVASZ, GUARD = "clll_lovasz_holds(lat, k)", "clll_guard_growth(lat, k)"
GSO = "clll_gso(lat);"
LLL = GSO + WALK % (ADJACENT, LOVASZ, REST, "")
DELTA = '.takes = "delta"'


def build(body=LLL, fields=DELTA, name="mine", finish="", version="CLLL_PLUGIN_VERSION"):
    functions = "".join(
        f"void {function}(clll_lattice *lat) {{ int n = clll_columns(lat); {code} }}\n"
        for function, code in (("reduce", body), ("finish", finish))
    )
    row = f'.version = {version}, .name = "{name}", .reduce = reduce, {fields}'
    return compiled(f"{functions} const clll_algorithm clll_plugin = {{{row}}};", name)


def compiled(source, name):
    Path("source.c").write_text(f"#include <clll_plugin.h>\n#include <math.h>\n{source}\n")
    flags = ["-w", "-shared", "-fPIC", f"-I{ROOT}/kernels"]
    subprocess.run(["cc", *flags, "source.c", "-o", f"{name}.so"], check=True)
    return f"--plugin {name}.so"


def measured(rows):
    """What two algorithms that take the same steps have in common."""
    names = ("algorithm", "family", "plugin_hash", "own_counts", "label", "curve")
    rows = statistics({"points": rows})["points"]
    return [
        {k: v for k, v in row.items() if k not in names and not k.endswith("_worst_case")}
        for row in rows
    ]


@pytest.fixture
def hard_bases():
    """Condition numbers up to 1e15, and a singular matrix, so that every rescue comes up."""
    random = np.random.default_rng(1)
    digits = np.concatenate([np.arange(2, 15), np.linspace(14.5, 15, 27)])
    left, _, right = np.linalg.svd(random.normal(size=(len(digits), 6, 6, 2)) @ [1, 1j])
    spread = np.logspace(0, -digits, 6, axis=1)
    np.save("hard.npy", [*(left * spread[:, None, :] @ right), np.ones((6, 6))])


COPIES = {
    "lll": (LLL, DELTA + ', .promises = "size-reduced, lovasz, walk-law, potential-law"'),
    "effective": (
        GSO + WALK % (ADJACENT, LOVASZ, GUARD, ""),
        DELTA + ', .promises = "adjacent-reduced,lovasz", .is_effective = true',
    ),
    "sorted-lll": (
        LLL.replace("clll_gso", "clll_sorted_gso"),
        DELTA + ', .promises = "size-reduced lovasz", .finish = finish',
    ),
    "siegel": (
        GSO
        + WALK % (GUARD, "clll_siegel_holds(lat, k)", "", ADJACENT)
        + "for (int k = 1; k < n; k++) clll_size_reduce_down_from(lat, k, k - 1);",
        '.takes = "zeta", .promises = "siegel, size-reduced"',
    ),
    "deep --window 2": (
        GSO
        + """for (int k = 1, l; k < n && clll_next_iteration(lat);) {
            clll_size_reduce_down_from(lat, k, k - 1);
            if ((l = clll_deep_insertion_point(lat, k)) < k) clll_insert_column(lat, k, l);
            k = l == k ? k + 1 : l + !l;
        }""",
        '.takes = "delta, window", .promises = "deep"',
    ),
    "parallel-lll --super-iterations 2": (
        GSO
        + """while (clll_next_iteration(lat)) for (int k = 1; k < n; k++) {
            clll_size_reduce_down_from(lat, k, k - 1);
            if (!clll_lovasz_holds(lat, k)) clll_swap_columns(lat, k);
        }""",
        '.takes = "delta, super-iterations", .promises = "size-reduced, lovasz"',
    ),
}


@pytest.mark.parametrize("original", COPIES)
def test_a_copy_gives_the_counts_of_its_original(original, hard_bases):
    plugin = build(*COPIES[original], finish=LLL)
    for options in ("--n 5 --threads 2", "--n 3 --form real"):
        both = points(f"sweep --trials 200 --algorithm {original} {plugin} {options}")
        assert [row["own_counts"] for row in both] == [None, "plugin"]
        assert measured(both)[0] == measured(both)[1]
    theirs = points(f"reduce hard.npy --algorithm {original}", 1)
    own = points(f"reduce hard.npy {plugin} {original.partition(' ')[2]}", 1)
    assert measured(own) == measured(theirs) and own[-1]["code"] == "dependent"
    assert any(row["rescues"] for row in own) or "super-iterations" in original


def test_a_copy_of_lll_that_promises_nothing_is_rescued_like_lll(hard_bases):
    own, theirs = (points(f"reduce hard.npy {plugin}", 1) for plugin in (build(), ""))
    assert {row.pop("fully_reduced") for row in own} == {None}
    assert {row.pop("fully_reduced") for row in theirs} == {True, None}
    assert measured(own) == measured(theirs)


def test_a_plugin_has_a_bit_error_rate_a_trace_and_a_place_in_the_list():
    plugin = build(*COPIES["effective"])
    rows = points(
        f"ber --algorithm effective {plugin} --detector zf,mmse-sic --snr 14 --trials 300"
    )
    assert rows[1]["label"].startswith("mine:zf") and rows[1]["size_reduced_after"]
    assert measured(rows[::2]) == measured(rows[1::2])
    run("basis -o h.npy")
    (own,) = points(f"reduce h.npy --trace {plugin}")
    assert own["trace"] == points("reduce h.npy --trace --algorithm effective")[0]["trace"]
    assert points(f"list {plugin}")[-1]["algorithm"] == "mine"
    assert "mine.so" in run(f"list {plugin}").stdout


def test_own_tests_and_multipliers_are_charged():
    rounding = """clll_complex mu = clll_mu(lat, k, k - 1);
        clll_subtract_multiple(lat, k, k - 1, (clll_complex){rint(mu.re), rint(mu.im)});
        mu = clll_mu(lat, k, k - 1);
        clll_charge_test(lat, 5)"""
    test = """clll_norm(lat, k) >=
        (clll_delta(lat) - mu.re * mu.re - mu.im * mu.im) * clll_norm(lat, k - 1)"""
    swap = "clll_charge(lat, CLLL_PHASE_SWAP, 100)"
    event = "sde:::lllbench::real_mults"
    plugin = build(GSO + WALK % (rounding, test, REST, swap))
    lll, own = points(f"sweep --n 4 --events {event} {plugin}")
    assert own[f"papi_{event}"] is None
    assert own["lovasz_tests_mean"] == lll["lovasz_tests_mean"]
    assert own["log_potential_mean"] == lll["log_potential_mean"]
    extra = 2 * lll["lovasz_tests_mean"] + 100 * lll["swaps_mean"]
    assert own["flops_mean"] == pytest.approx(lll["flops_mean"] + extra, rel=1e-12)
    steps = own["updates_mean"] + own["size_reductions_mean"]
    assert own["updates_mean"] > 0 and steps == pytest.approx(lll["size_reductions_mean"])
    assert own["real_mults_mean"] is None and lll["real_mults_mean"] > 0


def test_a_broken_promise_is_named_with_the_way_out():
    siegel = COPIES["siegel"][0]
    assert points("sweep --n 4 " + build(siegel, '.takes = "zeta"'))[1]["failures"] == 0
    plugin = build(siegel, '.takes = "zeta, delta", .promises = "size-reduced, lovasz"')
    said = run(f"sweep --n 4 {plugin}", 1).stderr
    assert "condition 'lovasz'" in said and "take it out of the plug-in's .promises" in said
    done = run(f"ber {plugin} --snr 10 --trials 300 -o ber.json", 1)
    (warning,) = load("ber.json")["context"]["warnings"]
    assert "every curve" in warning and "mine" in warning and warning in done.stderr
    assert "LEFT OUT OF EVERY CURVE" in done.stdout


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("clll_swap_columns(lat, 1);", "clll_swap_columns before clll_gso"),
        (GSO + "clll_swap_columns(lat, 0);", "clll_swap_columns a bad argument; it needs 1 <= k"),
        (GSO + "clll_size_reduce(lat, n, 0);", "clll_size_reduce a bad argument"),
        (GSO + "clll_mu(lat, 1, -1);", "clll_mu a bad argument"),
        (GSO + "clll_subtract_multiple(lat, 1, 0, (clll_complex){.5, 0});", "an integer r"),
        (GSO + "clll_subtract_multiple(lat, 1, 0, (clll_complex){1e300, 0});", "passes 2^53"),
        ("clll_charge(lat, 9, 1);", "a phase from"),
        ("clll_charge_test(lat, -1);", "0 to 1e12 flops"),
        (LLL, "clll_lovasz_holds, which needs 'delta' in its .takes"),
        ("while (clll_next_iteration(lat));", "iteration limit"),
        ("for (;;) clll_next_iteration(lat);", "iteration limit"),
        (GSO + "for (;;) clll_swap_columns(lat, 1);", "without a new iteration"),
    ],
)
def test_a_misused_step_ends_that_basis_with_a_message(body, words):
    failed = result(f"sweep --n 3 --trials 1 {build(body, '')}", 1)["failed_trials"]
    assert [row["algorithm"] for row in failed] == ["mine"] and words in failed[0]["status"]


def test_ber_gives_up_on_an_algorithm_that_fails_every_time():
    rows = points(f"ber --snr 10 {build('clll_norm(lat, 0);')}", 1)
    assert rows[0]["channels"] == 0 and rows[0]["failures"] == 256


def test_a_rescue_that_cannot_end_asks_for_a_finish(hard_bases):
    restless = "clll_gso(lat); clll_swap_columns(lat, 1);"
    assert "give it a .finish" in run(f"reduce hard.npy {build(restless)}", 1).stderr
    plugin = build(restless, ".finish = clll_gso")
    assert points(f"sweep --input hard.npy --trials 12 {plugin}")[1]["swaps_max"] == 1


def test_a_promise_that_takes_too_long_to_check_is_not_taken_on_trust():
    plugin = build("", '.promises = "kz-reduced"')
    run("basis --n 12 -o h.npy")
    run("reduce h.npy --algorithm kz --reduced-out b.npy")
    run(f"reduce b.npy {plugin}")
    said = run(f"reduce b.npy {plugin} --node-limit 1", 1).stderr
    assert "gave up" in said and "'kz-reduced'" in said and "raise --node-limit" in said


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"name": "lll"}, "'lll' is taken"),
        ({"name": "parallel"}, "'parallel' is taken"),
        ({"name": "external"}, "'external' is taken"),
        ({"name": "a:b"}, "letters, digits"),
        ({"version": "2"}, "version 2 of clll_plugin.h, and this program has version 1"),
        ({"body": "void clll_shuffle(void); clll_shuffle();"}, "undefined symbol: clll_shuffle"),
        ({"fields": ".reduce = 0"}, ".reduce is not set"),
        ({"fields": '.promises = "lovasz, best"'}, ".promises: 'best' is not allowed; use adj"),
        ({"fields": '.promises = "siegel"'}, "needs 'zeta'"),
        ({"fields": '.takes = "eta"'}, ".takes: 'eta' is not allowed"),
    ],
)
def test_a_plugin_that_does_not_fit_is_refused(options, words):
    assert words in refusal(f"sweep {build(**options)}")


def test_a_file_that_is_no_plugin_is_refused():
    assert "does not define" in refusal(f"sweep {compiled('int other;', 'other')}")
    build()
    assert "taken by mine.so" in refusal("sweep --plugin mine.so,./mine.so")
    build(name="second")
    assert "choose a plug-in" in refusal("reduce h.npy --plugin mine.so --plugin second.so")
    assert "not a shared object" in refusal("sweep --plugin source.c")
    assert "No such file" in refusal("sweep --plugin absent.so")
    Path("cut.so").write_bytes(Path("mine.so").read_bytes()[:2000])
    assert "cut short" in refusal("sweep --plugin cut.so")


def test_a_run_does_not_resume_with_another_file():
    command = f"sweep --algorithm mine --trials 1e12 {build()} {OFTEN}"
    interrupt(command)
    (recorded,) = load("out.json")["context"]["plugins"]
    assert recorded["path"] == "mine.so"
    interrupt(f"{command} --resume")
    build(GSO)
    assert f'plugins was {{"mine": "{recorded["hash"]}"}}' in refusal(f"{command} --resume")


@pytest.mark.skipif(not (BUILD / "lllbench-mpi").exists(), reason="needs Open MPI")
def test_ranks_share_a_plugin_and_refuse_two():
    def launch(second):
        mpirun = ["mpirun", "--allow-run-as-root", "--oversubscribe"]
        rank = ["-x", "ASAN_OPTIONS=detect_leaks=0", "-n", "1"]  # Open MPI itself leaks
        rank += [BUILD / "lllbench-mpi", *command.split(), "-o", "s.json", "--plugin"]
        return subprocess.run(
            [*mpirun, *rank, "mine.so", ":", *rank, second], capture_output=True, timeout=60
        )

    command = "sweep --n 4 --trials 2000 --threads 1"
    build(GSO)
    shutil.move("mine.so", "other.so")
    alone = result(f"{command} {build()}")
    assert launch("mine.so").returncode == 0 and statistics(load("s.json")) == statistics(alone)
    assert b"differ from those of rank 0" in launch("other.so").stderr
