"""Usage: check.py FOLDER. Runs sweeps on emulated machines with a PMU, and checks their events."""

import json
import subprocess
import sys
from pathlib import Path

FOLDER = Path(sys.argv[1])
# Nine names for the instructions retired, which is more than the seven counters take at once.
ALIASES = ["PAPI_TOT_INS"] + [
    name + mask
    for name in ("perf::INSTRUCTIONS", "INST_RETIRED")
    for mask in ("", ":u=1", ":k=0", ":u=1:k=0")
]
GROUPS = f"--events {','.join(ALIASES)}"
CROWD = f"--n 4 --trials 5e4 --threads 128 --checkpoint-every 0.001 {GROUPS}"
FLOATS = "--algorithm parallel-effective --super-iterations n --arithmetic double,single"
failures = 0


def sweeps(cpu, **runs):
    """Each run is the shell's words before the sweep, and its options."""
    script = FOLDER / f"{cpu}.sh"
    script.write_text(
        "".join(
            f"({first}; lllbench sweep --quiet {options} -o {name}.json) || rm -f {name}.json\n"
            for name, (first, options) in runs.items()
        )
    )
    subprocess.run(["sh", Path(__file__).with_name("boot.sh"), FOLDER, cpu, script], check=True)
    paths = {name: FOLDER / cpu / f"{name}.json" for name in runs}
    lost = [name for name, path in paths.items() if not path.exists()]
    if lost:
        sys.exit(f"FAILED: the sweeps {', '.join(lost)}; see {FOLDER / cpu}.log")
    return {name: json.loads(path.read_text()) for name, path in paths.items()}


def check(holds, text):
    global failures
    failures += not holds
    print("ok     " if holds else "FAILED ", text)


def check_groups(document, title):
    events = [event for event in document["context"]["events"] if event["name"] in ALIASES]
    groups = {event["group"] for event in events}
    whole = not any("only some" in warning for warning in document["context"]["warnings"])
    check(whole and len(groups) > 1 and None not in groups, f"{title}: {len(groups)} groups count")
    for row in document["points"]:
        counts = [row[f"papi_{name}"] or 0 for name in ALIASES]
        check(
            0 < max(counts) <= 1.01 * min(counts),
            f"{title}, n = {row['n']}, {row['arithmetic']}: "
            f"{min(counts):.1f} to {max(counts):.1f} instructions",
        )


known = sweeps(
    "cortex-a57",
    groups=("true", f"--n 2,8 --trials 2048 --threads 1 {GROUPS},sde:::lllbench::flops"),
    floats=("true", f"--n 4 --trials 1024 --threads 1 {FLOATS} {GROUPS}"),
    warm=(
        "true",
        f"--n 4 --trials 640 --ensemble tdl-a:100 --subcarriers 40 --warm-start {GROUPS}",
    ),
    soft=("ulimit -Sn 1024", CROWD),
    hard=("ulimit -n 1024", CROWD),
)
check_groups(known["groups"], "one thread")
check_groups(known["floats"], "both precisions")
check_groups(known["warm"], "a warm start")
check_groups(known["soft"], "128 threads, a soft limit of 1,024 descriptors")
check_groups(known["hard"], "128 threads, a hard limit of 1,024 descriptors")
exported = [
    row["papi_sde:::lllbench::flops"] == row["flops_mean"] for row in known["groups"]["points"]
]
check(all(exported), "the exported flops are those of the result")

(row,) = sweeps("neoverse-n1", plain=("true", "--n 2 --trials 2048 --threads 1"))["plain"]["points"]
expected = known["groups"]["points"][0]["papi_PAPI_TOT_INS"]
found = row["papi_PAPI_TOT_INS"] or 0
check(
    abs(found / expected - 1) < 0.01 and row["papi_PAPI_TOT_CYC"] is not None,
    f"a CPU for which PAPI 7.0 has no presets: {found:.1f} instructions",
)
sys.exit(failures > 0)
