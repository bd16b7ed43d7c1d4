"""Small files that would take much time, memory or temporary space, and where that space is."""

import zlib
from pathlib import Path

import h5py
import numpy as np
import pytest
from conftest import ROOT, refusal, run
from test_channel_files import H, assert_reads, element, mat_array


def test_hdf5_that_would_unpack_too_far():
    """The chunks are written as they are stored, so none is ever as large as it claims."""
    zeros = zlib.compress(bytes(1000))
    with h5py.File("h.h5", "w") as file:
        file["ballast"] = np.zeros(500_000, "i1")
        for name, shape, chunks in (
            ("bomb", (2**24, 4, 4), (2**16, 4, 4)),
            ("chunk", (10, 4, 4), (2**26, 4, 4)),
            ("thin", (2**22, 4, 4), (2**22, 1, 1)),
        ):
            made = file.create_dataset(
                name, shape, "i1", chunks=chunks, maxshape=(None, 4, 4), compression="gzip"
            )
            made.id.write_direct_chunk((0, 0, 0), zeros)
    assert "unpack to 2048 MiB, and the limit is 1024 MiB" in refusal("reduce h.h5 --variable bomb")
    assert "chunks need 1024 MiB" in refusal("reduce h.h5 --variable chunk")
    assert "chunks need 512 MiB" in refusal("reduce h.h5 --variable thin")


def test_cycles_of_hard_links():
    with h5py.File("h.h5", "w") as file:
        file["run/H"] = H
        file["run/a"] = file["run/b"] = file["run/c"] = file["/"]
    assert_reads(H, "h.h5")
    assert "a cycle" in refusal("reduce h.h5 --variable run/a")
    with h5py.File("h.h5", "a") as file:
        file["same"] = file["run"]
    assert_reads(H, "h.h5", "--variable", "same/H")
    with h5py.File("h.h5", "w") as file:
        group = file
        for _ in range(30):
            group["b"] = group.create_group("a")
            group = group["a"]
    assert "hard links" in refusal("reduce h.h5")


def test_deep_cells_spoil_no_other_variable():
    def cells(depth, name):
        numbers = element(9, H[0].real.tobytes("F"))
        if depth == 0:
            return mat_array(6, name, numbers, shape=(4, 3))
        return mat_array(1, name, cells(depth - 1, b""))

    head = b"MATLAB 5.0 MAT-file".ljust(124) + b"\x00\x01IM"
    assert "nested too deeply" in refusal("reduce -", input=head + cells(60, b"C"))
    assert_reads(H[:1].real, "-", input=head + cells(60, b"C") + cells(32, b"D"))


def test_the_complex_type_of_hdf5_2():
    path = ROOT / "tests/cases/hdf5-2/complex.h5"
    if h5py.version.hdf5_version_tuple < (2,):
        assert "too new for this build's HDF5" in refusal(["reduce", path])
    else:
        assert_reads([[[1 + 2j, 3], [-4j, 5 - 6j]]], path)


@pytest.mark.parametrize("name", ["numpy.npz", "octave-v7.mat", "hdf5-v73.mat"])
def test_tmpdir_is_honoured_and_left_empty(name, monkeypatch):
    path = ROOT / "tests/files" / name
    monkeypatch.setenv("TMPDIR", "mine")
    assert "temporary copy in mine: No such" in refusal(["reduce", path])
    assert "TMPDIR" in refusal("reduce -", input=path.read_bytes())
    Path("mine").mkdir()
    run("reduce -", input=path.read_bytes())
    assert list(Path("mine").iterdir()) == []
