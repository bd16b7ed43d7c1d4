"""mk/deps.sh, against stand-ins for apt on a machine where nothing is installed."""

import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT


def installed(goals, apt_cache="echo Package"):
    Path("bin").mkdir()
    scripts = {
        "apt-get": 'case $* in *install*) echo "$@" >asked ;; esac',
        "apt-cache": apt_cache,
        "dpkg-query": "exit 1",
        "id": "echo 0",
    }
    for name, script in scripts.items():
        Path("bin", name).write_text(f"#!/bin/sh\n{script}\n")
        Path("bin", name).chmod(0o755)
    for name in ("env", "grep", "sed"):
        Path("bin", name).symlink_to(shutil.which(name))
    command = ["/bin/sh", ROOT / "mk/deps.sh", *goals.split()]
    subprocess.run(command, check=True, env={"PATH": str(Path("bin").absolute())})
    return set(Path("asked").read_text().split()) if Path("asked").exists() else set()


@pytest.mark.parametrize(
    ("goals", "wanted", "unwanted"),
    [
        ("all", "gcc libgsl-dev", "python3-matplotlib libcmocka-dev"),
        ("bench", "gcc python3-matplotlib", "g++ libcmocka-dev python3-pytest openmpi-bin"),
        ("bench mpi", "python3-matplotlib openmpi-bin", "libcmocka-dev"),
        ("test", "libcmocka-dev python3-pytest python3-matplotlib", "clang libntl-dev"),
        ("", "libcmocka-dev python3-pytest python3-matplotlib", "openmpi-bin"),
        ("mpi", "libcmocka-dev openmpi-bin", "clang"),
        ("peers", "g++ libntl-dev liblapacke-dev", "python3-matplotlib"),
        ("fuzz", "clang libclang-rt-dev", "python3-pytest"),
        ("debian", "debootstrap", "gcc"),
    ],
)
def test_a_goal_gets_its_packages_and_no_others(goals, wanted, unwanted):
    packages = installed(goals)
    assert set(wanted.split()) <= packages and not set(unwanted.split()) & packages


def test_a_package_that_the_release_has_not_split_off_is_left_out():
    packages = installed("fuzz", apt_cache="exit 100")
    assert "clang" in packages and "libclang-rt-dev" not in packages


def without_apt(goal, lacking):
    """On a system whose compiler has all headers but those."""
    Path("bin").mkdir()
    Path("bin/cc").write_text(f"#!/bin/sh\nread -r line\ncase $line in {lacking}) exit 1 ;; esac\n")
    Path("bin/cc").chmod(0o755)
    for name in ("fold", "ar"):
        Path("bin", name).symlink_to(shutil.which(name))
    command = ["/bin/sh", ROOT / "mk/deps.sh", goal]
    path = {"PATH": str(Path("bin").absolute())}
    return subprocess.run(command, capture_output=True, text=True, env=path)


@pytest.mark.parametrize(
    ("goal", "lacking", "status", "named"),
    [
        ("all", "*jansson* | *papi.h*", 2, "libjansson-dev libpapi-dev"),
        ("all", "*matio*", 0, "libmatio-dev"),
        ("bench", "nothing", 2, "python3-matplotlib"),
        ("mpi", "*mpi.h*", 2, "libopenmpi-dev"),
    ],
)
def test_without_apt_what_is_missing_is_named_and_stops_make(goal, lacking, status, named):
    done = without_apt(goal, lacking)
    assert done.returncode == status and "libgsl-dev" not in done.stderr
    assert set(named.split()) <= set(done.stderr.split())
