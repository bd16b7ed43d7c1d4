"""Arrays as data sets store them: axes, workspaces, archives, and the doubts about them."""

import itertools
import json
import re
import struct
import zipfile
import zlib
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from conftest import ROOT, load, points, refusal, result, run

CASES = ROOT / "tests/cases/files"
RANDOM = np.random.default_rng(14)
H = RANDOM.normal(size=(6, 4, 3, 2)) @ [1, 1j]
PAGES = np.moveaxis(H, 0, -1)


def matrix_of(parts):
    return np.array(parts["re"]) + 1j * np.array(parts.get("im", 0))


def read_all(path, *options, **more):
    """The matrices of a file and the context. Ordering the columns changes no entry."""
    document = result(["reduce", str(path), "--algorithm", "vblast", *options], **more)
    rows = document["points"]
    return [matrix_of(r["reduced"]) @ matrix_of(r["transform"]).T for r in rows], document[
        "context"
    ]


def assert_reads(wanted, path, *options, **more):
    matrices, context = read_all(path, *options, **more)
    np.testing.assert_allclose(matrices, wanted, rtol=1e-15)
    assert context["warnings"] == []
    return context["input_read"]


def warnings_of(command, status=0, **more):
    """Those of the context, each of which must also be one line of standard error."""
    done = run(f"{command} -o -", status, **more)
    kept = json.loads(done.stdout)["context"]["warnings"]
    said = [line for line in done.stderr.splitlines() if "warning" in line]
    assert said == [f"lllbench: warning: {text}" for text in kept]
    return kept


# What each doubtful file of the index must be told.
DOUBTS = {
    "nr_sc_sym_rx_tx.mat": "give --axes count,count,rx,tx",
    "count_first.mat": "give --axes count,rx,tx ",
    "re_im_last.npy": "give --axes count,rx,tx,part",
    "count_last_4.npy": "give --axes count,rx,tx,count",
    "fplll_of_bk.txt": "taken as the columns",
    "numpy_print_int.txt": "taken as the rows",
    "size_line.txt": "may be the size",
    "pandas_noheader.txt": "number the rows",
    "json_pairs.txt": "give --axes rx,tx,part",
    "rank2_c64.npy": "all 20 channels have rank 2 to within single precision",
    "blocked_users.npy": "24 of the 48 channels are zero",
}


@pytest.mark.parametrize("case", load(CASES / "index.json"), ids=lambda case: case["file"])
def test_the_index_of_files(case):
    name, options = case["file"], case.get("options", [])
    Path(name).write_bytes((CASES / name).read_bytes())
    if "swaps_mean" in case:
        document = result(["sweep", "--input", name, "--events", "none", *options])
        (point,) = document["points"]
        assert (point["trials"], [point["rows"], point["n"]]) == (case["channels"], case["shape"])
        assert point["swaps_mean"] == case["swaps_mean"] and document["context"]["warnings"] == []
    elif "matrices" in case:
        wanted = np.array([matrix_of(parts) for parts in case["matrices"]])
        assert_reads(wanted, name, *(["--axes", "rx,tx"] if wanted.shape[-1] == 1 else []))
    elif "squared_lengths" in case:
        reduced = matrix_of(points(["reduce", name, *options])[0]["reduced"])
        np.testing.assert_allclose(sorted((abs(reduced) ** 2).sum(axis=0)), case["squared_lengths"])
    if "warning" in case or "without_options" in case:
        (warning,) = warnings_of(f"sweep --input {name} --mmse-snr 10 --normalize --events none")
        assert DOUBTS[name] in warning


def test_ber_tells_of_zero_channels():
    text = (CASES / "blocked_users.npy").read_bytes()
    doubts = warnings_of("ber --input - --detector mmse --snr 20 --trials 48", input=text)
    assert "24 of the 48 channels are zero" in doubts[0]


def test_what_was_read_is_said_and_kept():
    scipy.io.savemat("h.mat", {"ch": {"H": np.swapaxes(H, 1, 2)}})
    done = run("sweep --input h.mat --axes user,tx,rx --events none --quiet -o out.json")
    read = load("out.json")["context"]["input_read"]
    assert done.stderr == f"lllbench: {read.pop('summary')}\n"
    assert "ch.H from h.mat: 6 complex matrices of 4 x 3; the vectors are the rows" in done.stderr
    assert read == {
        "format": "mat", "variable": "ch.H", "stored_shape": [6, 3, 4], "axes": "count,tx,rx",
        "count": 6, "shape": [4, 3], "complex": True, "vectors": "rows", "gram": False,
        "reshape": None,
    }  # fmt: skip


def save_as(kind, array):
    """Returns whether the format counts channels in MATLAB's order."""
    with open("h.bin", "w+b") as file:
        if kind in ("npy", "fortran"):
            np.save(file, np.array(array, order="F" if kind == "fortran" else "C"))
        elif kind == "npz":
            np.savez_compressed(file, H=array)
        elif kind == "mat":
            scipy.io.savemat(file, {"H": array}, do_compression=True)
        elif kind == "hdf5":
            with h5py.File(file, "w") as hdf5:
                hdf5.create_dataset("set/H", data=array, compression="gzip")
        else:
            file.write((json.dumps if kind == "json" else repr)(array.tolist()).encode())
    return kind == "mat"


@pytest.mark.parametrize("kind", ["npy", "fortran", "npz", "mat", "hdf5", "json"])
def test_axes_in_any_order(kind):
    names = ["time", "user", "rx", "tx", "part"]
    array = np.stack([H.real, H.imag], axis=-1).reshape(2, 3, 4, 3, 2)
    orders = list(itertools.permutations(range(5)))
    for order in orders[len(kind) :: 17]:
        first_fastest = save_as(kind, array.transpose(order))
        time_slowest = (order.index(0) < order.index(1)) != first_fastest
        wanted = H if time_slowest else H.reshape(2, 3, 4, 3).swapaxes(0, 1).reshape(H.shape)
        assert_reads(wanted, "h.bin", "--axes", ",".join(names[k] for k in order))


@pytest.mark.parametrize("order", [(0, 1, 2), (1, 2, 0), (2, 0, 1)])
def test_a_stack_longer_than_one_read(order):
    stack = RANDOM.normal(size=(5000, 3, 2)).astype(np.float32)
    np.save("usual.npy", stack)
    np.save("h.npy", np.ascontiguousarray(stack.transpose(order)))
    axes = ",".join(["count", "rx", "tx"][k] for k in order)
    one, other = (
        result(f"sweep --events none --trials 8 --input {rest}")["context"]["parameters"]
        for rest in ("usual.npy", f"h.npy --axes {axes}")
    )
    assert one["input_hash"] == other["input_hash"]
    last = json.loads(run(f"basis --input h.npy --axes {axes} --trial 4999").stdout)
    assert (matrix_of(last) == stack[-1]).all()


@pytest.mark.parametrize(
    ("shape", "kind", "spelling"),
    [
        ((10, 64, 8), "npy", None), ((5, 8, 4), "npy", None), ((48, 1, 4, 4), "npy", None),
        ((64, 8, 10), "mat", None), ((8, 4, 4), "mat", None), ((4, 2, 30), "mat", None),
        ((12, 4, 4), "mat", "count,rx,tx"), ((48, 2, 4), "mat", "count,rx,tx"),
        ((16, 16, 2), "mat", None), ((64, 4, 16), "mat", "count,tx,rx"),
        ((4, 48, 4), "npy", "rx,count,tx"), ((3, 5, 4, 4), "npy", "count,count,rx,tx"),
        ((3, 1, 8, 1, 4, 14, 12), "npy", "count,count,rx,count,tx,count,count"),
    ],
)  # fmt: skip
def test_a_layout_in_doubt_gets_its_likely_spelling(shape, kind, spelling):
    save_as(kind, RANDOM.normal(size=(*shape, 2)) @ [1, 1j])
    doubts = warnings_of("sweep --input h.bin --events none --trials 1")
    assert [f"--axes {spelling} " in doubt for doubt in doubts] == [True] * (spelling is not None)


@pytest.mark.parametrize("count", [48, 5000])
def test_transpose_is_not_advised_where_the_axes_are_the_trouble(count):
    np.save("h.npy", RANDOM.normal(size=(4, 4, count)))
    messages = [refusal("sweep --input h.npy"), run("reduce h.npy", 1 + (count > 4096)).stderr]
    assert all("--axes rx,tx,count" in text and "--transpose" not in text for text in messages)
    assert "--transpose" not in refusal("sweep --input h.npy --axes rx,count,tx")
    np.save("h.npy", RANDOM.normal(size=(count, 3, 4)))
    assert "--transpose" in refusal("sweep --input h.npy")


@pytest.mark.parametrize(
    ("axes", "cause"),
    [
        ("rx,tx", "has 3 (6 x 4 x 3)"), ("a,rx,tx,b", "has 3"), ("part,rx,part", "part twice"),
        ("a,b,tx", "one axis rx"), ("a,,tx", "a name for each"), ("part,rx,tx", "complex already"),
    ],
)  # fmt: skip
def test_bad_axes(axes, cause):
    np.save("h.npy", H)
    assert cause in refusal(f"reduce h.npy --axes {axes}")


def test_axes_fit_the_array_and_need_one():
    np.save("h.npy", H.real)
    assert "length 2" in refusal("reduce h.npy --axes rx,tx,part")
    assert "needs --input" in refusal("sweep --axes rx,tx")
    scipy.io.savemat("h.mat", {"H": H[:, :, 0]})
    assert_reads(H[:, :, :1], "h.mat", "--axes", "count,rx,tx")


@pytest.mark.parametrize("kind", ["npy", "fortran", "mat", "json"])
def test_a_repeated_name_joins_axes_with_the_first_as_the_slower(kind):
    whole = RANDOM.normal(size=(5, 6, 4))
    save_as(kind, whole.reshape(5, 2, 3, 2, 2).transpose(3, 1, 0, 4, 2))
    assert_reads(whole, "h.bin", "--axes", "tx,rx,count,tx,rx")
    assert_reads(whole, "h.bin", "--axes", "rx,tx,count,rx,tx", "--transpose")


@pytest.mark.parametrize("kind", ["npy", "fortran", "npz", "mat", "hdf5", "json"])
def test_shape_is_numpys_reshape(kind):
    parts = np.stack([H.real, H.imag], axis=-1)
    for stored in (-1,), (-1, 2), (6, 24), (3, 8, 3, 2):
        save_as(kind, parts.reshape(stored))
        read = assert_reads(H, "h.bin", "--shape", "-1,4,3,2", "--axes", "count,rx,tx,part")
    assert (read["stored_shape"], read["reshape"]) == ([3, 8, 3, 2], "6,4,3,2")
    assert "(3 x 8 x 3 x 2 reshaped to 6,4,3,2 as count,rx,tx,part)" in read["summary"]
    assert "--axes count,rx,tx,part" in warnings_of("reduce h.bin --shape 6,4,3,2")[0]


def test_the_flattened_layouts_of_matlab():
    scipy.io.savemat("h.mat", {"H": PAGES.reshape(12, -1, order="F")})
    assert_reads(H, "h.mat", "--shape", "3,4,-1", "--axes", "tx,rx,count")
    scipy.io.savemat("h.mat", {"H": [h.ravel("F") for h in H]})
    assert_reads(H, "h.mat", "--shape", "-1,3,4", "--axes", "count,tx,rx")


def test_bad_shapes():
    np.save("h.npy", H)
    for shape in ("72", "-1,-1,3", "0,4,3", "6,,3", "6x4x3", "-2,4,3", "1e2,2", "9" * 30 + ",1"):
        assert "--shape takes" in refusal(f"reduce h.npy --shape {shape}")
    assert "needs 64 entries, and the array of 6 x 4 x 3 has 72" in refusal(
        "reduce h.npy --shape 4,4,4"
    )
    assert "a multiple of 16 " in refusal("reduce h.npy --shape -1,4,4")
    assert "needs --input" in refusal("sweep --shape 4,4")
    assert "no --shape" in refusal("reduce - --shape 1,5", input=b"[[1 0][0 1]] [[2]]")
    assert_reads(H.reshape(4, 6, 3), "h.npy", "--shape", "4,6,3")
    np.save("h.npy", np.asfortranarray(H))
    assert "not stored in C order" in refusal("reduce h.npy --shape 4,6,3")
    for flat in (-1,), (-1, 2):
        np.save("h.npy", np.ones(16000).reshape(flat))
        assert "--shape" in refusal("reduce h.npy")


def test_reduce_normalizes_as_sweep_does():
    np.save("h.npy", 300 * H)
    document = result("reduce h.npy --normalize --algorithm vblast")
    gain = np.mean(abs(300 * H) ** 2) ** -0.5
    assert document["context"]["parameters"]["input_gain"] == pytest.approx(gain)
    assert all(row["normalize"] for row in document["points"])
    np.testing.assert_allclose(read_all("h.npy", "--normalize")[0], 300 * H * gain)


def test_another_reading_does_not_resume_or_pass_as_complete():
    np.save("h.npy", H[:, :3].conj().swapaxes(1, 2) @ H[:, :3])
    command = "sweep --input h.npy --events none -o out.json --resume"
    run(f"{command} --gram")
    for options in ("", "--axes count,tx,rx", "--shape -1,9,3"):
        assert re.search("input_hash|rows", refusal(f"{command} {options}"))
    assert "complete already" in run(f"{command} --gram --axes user,rx,tx").stderr


def test_the_hash_that_checkpoints_hold_is_that_of_the_first_release():
    for path, wanted in (
        ("files/numpy.npy", "16929743918dcf94"),
        ("cases/files/count_first.mat", "e9f46d48ad2ed840"),
    ):
        document = result(["sweep", "--input", str(ROOT / "tests" / path), "--events", "none"])
        assert document["context"]["parameters"]["input_hash"] == wanted


def cell_of(members):
    cell = np.empty(len(members), dtype=object)
    for i, member in enumerate(members):
        cell[i] = member
    return cell


@pytest.mark.parametrize("compressed", [False, True])
def test_cells_and_structs(compressed):
    def save(**variables):
        rest = {"N": 6, "snr": np.arange(5.0), "none": np.zeros((0, 3)), "note": "text"}
        scipy.io.savemat("h.mat", variables | rest, do_compression=compressed)

    save(H=cell_of([H[0].real, *H[1:]]))
    assert_reads([H[0].real, *H[1:]], "h.mat")
    assert_reads(H[2:3], "h.mat", "--variable", "H{3}")
    users = [
        {"user": cell_of([{"channel": h, "loc": [1, 2, 3]} for h in at])} for at in (H[:2], H[2:])
    ]
    save(D=cell_of(users))
    assert assert_reads(H, "h.mat")["variable"] == "D.user.channel"
    assert_reads(H[2:], "h.mat", "--variable", "D{2}.user.channel")
    save(ch=np.array([(h, 2 * h) for h in H], dtype=[("H", object), ("G", object)]))
    assert "ch.H (6 members, the first 4 x 3), ch.G" in refusal("reduce h.mat")
    assert_reads(2 * H[4:5], "h.mat", "--variable", "ch(5).G")
    save(H=cell_of(H[:2, :2, :2].real))
    assert_reads(H[:2, :2, :2].real, "h.mat")
    save(ch={"re": PAGES.real, "im": PAGES.imag})
    assert_reads(H, "h.mat")
    save(H=cell_of([H[0], np.zeros((0, 0)), H[1]]))
    assert "1 of the 3 members of H are empty" in warnings_of("reduce h.mat")[0]
    save(H=cell_of([H[0], H[1, :3]]))
    assert "H{1} is 4 x 3 and H{2} is 3 x 3" in refusal("reduce h.mat")
    save(H=scipy.sparse.eye(3))
    assert "H (a sparse matrix)" in refusal("reduce h.mat")


def test_parts_from_two_variables():
    variables = {"H_r": PAGES.real, "H_i": PAGES.imag}
    scipy.io.savemat("h.mat", variables)
    assert "give --variable H_r,H_i if" in refusal("reduce h.mat")
    scipy.io.savemat("h.mat", variables | {"H": PAGES, "A": H[0].real})
    assert_reads(H, "h.mat", "--variable", "H_r,H_i")
    for names, cause in (("H_r,A", "differ in shape"), ("H,H_i", "complex"), ("A,A", "both")):
        assert cause in refusal(f"reduce h.mat --variable {names}")


def element(kind, data):
    return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)


def mat_array(kind, name, *contents, shape=(1, 1)):
    axes = element(5, struct.pack(f"<{len(shape)}i", *shape)) if shape else b""
    return element(
        14, element(6, struct.pack("<II", kind, 0)) + axes + element(1, name) + b"".join(contents)
    )


@pytest.mark.parametrize("compressed", [False, True])
def test_strings_and_handles_within_a_struct(compressed):
    """SciPy writes neither, so the elements are laid out here as MATLAB has them."""
    numbers = element(9, H[0].real.tobytes("F"))
    handle = mat_array(16, b"", mat_array(2, b"", element(5, b"\x08\0\0\0"), element(1, b"")))
    string = mat_array(17, b"", element(1, b"MCOS"), element(1, b"string"), handle, shape=None)
    fields = element(5, b"\x08\0\0\0") + element(1, b"label\0\0\0gain\0\0\0\0H\0\0\0\0\0\0\0")

    def save(shape):
        ch = mat_array(2, b"ch", fields, string, handle, mat_array(6, b"", numbers, shape=shape))
        packed = struct.pack("<II", 15, len(zlib.compress(ch))) + zlib.compress(ch)
        subsystem = mat_array(9, b"", element(2, bytes(16)), shape=(4, 4))
        head = b"MATLAB 5.0 MAT-file".ljust(124) + b"\x00\x01IM"
        Path("h.mat").write_bytes(head + (packed if compressed else ch) + subsystem)

    save((4, 3))
    assert_reads(H[:1].real, "h.mat")
    save((4, 4))
    assert "damaged" in refusal("reduce h.mat")


def test_version_7_3_cells_and_struct_arrays():
    with h5py.File("h.mat", "w", userblock_size=512) as file:
        references = np.empty((len(H), 1), dtype=h5py.ref_dtype)
        for i, h in enumerate(H):
            parts = np.rec.fromarrays([h.T.real, h.T.imag], names="real,imag")
            member = file.create_dataset(f"#refs#/{i}", data=parts)
            member.attrs["MATLAB_class"] = np.bytes_("double")
            references[i] = member.ref
        file.create_dataset("C", data=references).attrs["MATLAB_class"] = np.bytes_("cell")
        file.create_dataset("ch/H", data=references).parent.attrs["MATLAB_class"] = "struct"
        file.create_dataset("words", data=np.ones((3, 3), "u2")).attrs["MATLAB_class"] = "char"
    with open("h.mat", "r+b") as raw:
        raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
    assert refusal("reduce h.mat").endswith("ch.H (6 members, the first 4 x 3)\n")
    assert_reads(H, "h.mat", "--variable", "C")
    assert_reads(H[1:2], "-", "--variable", "ch(2).H", input=Path("h.mat").read_bytes())


@pytest.mark.parametrize("kind", ["npy", "fortran", "npz", "hdf5"])
def test_records_with_two_parts(kind):
    whole = np.round(100 * H)
    for names, code in (("real,imag", "<f4"), ("I,Q", ">i2"), ("h_re,h_im", "<i8")):
        real, imaginary = names.split(",")
        record = np.zeros(H.shape, [("rssi", "u1"), (imaginary, code), ("id", "S3"), (real, code)])
        record[real], record[imaginary] = whole.real, whole.imag
        save_as(kind, record)
        assert_reads(whole, "h.bin")
    save_as(kind, np.zeros(H.shape, [("size", "f4"), ("phase", "f4")]))
    refusal("reduce h.bin")


def test_npz_choices():
    np.savez("h.npz", real=H.real, imag=H.imag, snr=[1, 2], meta=np.array({"a": 1}))
    assert_reads(H, "-", input=Path("h.npz").read_bytes())
    np.savez("h.npz", H, np.asfortranarray(2 * H))
    assert "arr_0 (6 x 4 x 3), arr_1" in refusal("reduce h.npz")
    assert_reads(2 * H, "h.npz", "--variable", "arr_1")
    np.savez("h.npz", re=H.real, im=H.imag.astype("f4"))
    assert "differ in type" in refusal("reduce h.npz")


def test_a_damaged_or_lying_archive_is_refused():
    np.savez("h.npz", H=H)
    whole = bytearray(Path("h.npz").read_bytes())
    assert "damaged" in refusal("reduce -", input=whole[:-30])
    whole[600] ^= 1
    assert "damaged" in refusal("reduce -", input=whole)
    for shape, cause in (
        ((5000, 5000), "limit"),
        ((10**9, 4, 4), "claims more"),
        ((3, 3), "holds 0"),
    ):
        with zipfile.ZipFile("h.npz", "w") as archive, archive.open("H.npy", "w") as member:
            header = {"descr": "<f8", "fortran_order": False, "shape": shape}
            np.lib.format.write_array_header_1_0(member, header)
        assert cause in refusal("reduce h.npz")
    with zipfile.ZipFile("h.xlsx", "w") as archive:
        archive.writestr("sheet.xml", "1")
    assert ".xlsx" in refusal("reduce h.xlsx")


def test_hdf5_limits_and_links():
    with h5py.File("other.h5", "w") as file:
        file["H"] = H.real
    H.real.tofile("raw.bin")
    with h5py.File("h.h5", "w") as file:
        file["external"] = h5py.ExternalLink("other.h5", "H")
        file["soft"] = h5py.SoftLink("external")
        file.create_dataset("raw", H.shape, "f8", external=[("raw.bin", 0, H.real.nbytes)])
        layout = h5py.VirtualLayout(H.shape, "f8")
        layout[:] = h5py.VirtualSource("other.h5", "H", H.shape)
        file.create_virtual_dataset("virtual", layout)
        file.create_dataset("wide", (5000, 5000), "f8", chunks=True)
        file.create_dataset("long", (10**9, 4, 4), "f8", chunks=True)
        file.create_dataset("unwritten", (4, 4), "f8")
        file.create_dataset("lzf", data=np.ones((40, 4, 4)), compression="lzf")
        file["huge"] = np.full((2, 2), 2**53 + 1)
        file["loop/back"] = file.create_group("loop")
        file["set/half"] = H.real.astype("f2")
    causes = dict.fromkeys(["external", "soft", "raw", "virtual"], "not followed")
    causes |= {"wide": "limit", "long": "claims more", "unwritten": "no data", "huge": "2^53"}
    for name, cause in (causes | {"lzf": "filter 'lzf'", "loop": "a cycle"}).items():
        assert cause in refusal(f"reduce h.h5 --variable {name}")
    assert_reads(H.real.astype("f2"), "h.h5", "--variable", "/set/half")
    assert "damaged" in refusal("reduce -", input=Path("h.h5").read_bytes()[:2000])


def gaussian(*shape):
    return RANDOM.normal(size=(*shape, 2)) @ [1, 1j]


@pytest.mark.parametrize(("m", "n", "rank"), [(2, 2, 1), (4, 4, 3), (16, 8, 5), (3, 6, 2)])
@pytest.mark.parametrize("code", ["c8", "c16", "%.4f"])
def test_rank_is_judged_at_the_precision_of_the_file(m, n, rank, code):
    weak = gaussian(20, m, n) * (1 if "%" in code else np.logspace(0, -9, n))
    stack = np.concatenate([weak, gaussian(20, m, rank) @ gaussian(20, rank, n)])
    with open("h.bin", "wb") as file:
        if "%" in code:
            for matrix in stack:
                np.savetxt(file, matrix, fmt=[f"{code}%+{code[1:]}j"] * n, footer=" ", comments="")
        else:
            np.save(file, stack.astype(code))
    (warning,) = warnings_of("sweep --input h.bin --mmse-snr 10 --normalize --events none")
    assert f"20 of the 40 channels have rank {rank} " in warning and "matrix 20" in warning


def test_exact_entries_are_not_taken_for_rounded_ones():
    for text in (b"1 1.0001\n1 1", b"[[1000000 1000001][1000001 1000002]]", b"1e-9 0\n0 1.5"):
        assert warnings_of("reduce -", input=text) == []


def test_a_gram_matrix_gives_the_transform_of_its_basis():
    np.save("b.npy", H)
    np.save("g.npy", H.conj().swapaxes(1, 2) @ H)
    for options in ("", "--basis dual", "--form real", "--mmse-snr 10"):
        of_basis, of_gram = (points(f"reduce {f} {options}") for f in ("b.npy", "g.npy --gram"))
        assert [row["transform"] for row in of_gram] == [row["transform"] for row in of_basis]
    assert "--basis inverse" in refusal("reduce g.npy --gram --basis inverse")
    assert "square" in refusal("reduce b.npy --gram")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2 1\n0 2", "matrix 0: not Hermitian: row 1, column 2"), ("2,1j\n1j,2", "not Hermitian"),
        ("2+1j,0\n0,2", "not Hermitian"), ("1 0\n0 1\n\n1 2\n2 1", "matrix 1: not positive"),
        ("1 2\n2 4", "minor of order 2"), ("-1 0\n0 1", "minor of order 1"),
    ],
)  # fmt: skip
def test_what_is_no_gram_matrix_is_refused(text, cause):
    assert cause in refusal("reduce - --gram -o out.json", input=text.encode())
    assert list(Path().iterdir()) == []
