"""Matrices as programs print them. NumPy and pandas print these now; the rest are typed."""

import json

import numpy as np
import pandas as pd
import pytest
from conftest import refusal
from test_channel_files import assert_reads, read_all, warnings_of

REAL = np.array([[1.5, -2], [0.25, 4], [-3, 7.5]])
COMPLEX = np.array([[1.5 + 2j, -1j], [0.25, -4 - 0.5j]])
WHOLE = np.array([[9, 2], [4, -8]])
PAGES = [WHOLE, WHOLE + 1, WHOLE + 2, WHOLE + 3]
LARGE = np.random.default_rng(3).integers(-999, 999, size=(3, 9, 9, 2)) @ [1, 1j] / 8


def pages(heading, labels=("", "")):
    return "".join(
        f"{heading.format(i % 2 + 1, i // 2 + 1)}\n{labels[0]} {a} {b}\n{labels[1]} {c} {d}\n\n"
        for i, ((a, b), (c, d)) in enumerate(PAGES)
    )


TEXTS = {
    "NumPy print": (str(REAL), [REAL]),
    "NumPy wrapped rows": (str(LARGE[0]), LARGE[:1]),
    "NumPy stack": (str(LARGE), LARGE),
    "NumPy exponents": (str(COMPLEX * 2.0**-4 * 1e-5), [COMPLEX * 2.0**-4 * 1e-5]),
    "NumPy repr": (repr(LARGE.astype(np.complex64)), LARGE),
    "NumPy integers": (repr(WHOLE), [WHOLE]),
    "NumPy scalars": (
        "[[np.float64(1.5), np.int64(2)], [np.complex128(1+2j), 3]]",
        [[[1.5, 2], [1 + 2j, 3]]],
    ),
    "list of arrays": (repr(list(LARGE)), LARGE),
    "Python": (f"H = np.array({COMPLEX.tolist()}, dtype=complex)  # measured", [COMPLEX]),
    "IPython": (f"In [3]: H\nOut[3]:\n{REAL!r}\n", [REAL]),
    "PyTorch": ("tensor([[9., 2.],\n        [4., -8.]], device='cuda:0')", [WHOLE]),
    "MATLAB continued": ("ch.H = single([9, ...\n 2; % first\n 4, -8]);", [WHOLE]),
    "MATLAB nested": ("[[9 2];[4 -8]]", [WHOLE]),
    "MATLAB counting": ("[0 1; 2 5; 7 3]", [[[0, 1], [2, 5], [7, 3]]]),
    "MATLAB blocks": (
        ">> H\n\nH =\n\n   1.0e+02 *\n\n  Column 1\n\n   0.0150 + 0.0200i\n   0.0025 + 0.0000i\n\n"
        "  Column 2\n\n   0.0000 - 0.0100i\n  -0.0400 - 0.0050i\n",
        [COMPLEX],
    ),
    "MATLAB pages": ("  2×2×2×2 int16 array\n\n" + pages("H(:,:,{},{}) =\n"), PAGES),
    "a scale for each page": (
        "H(:,:,1) =\n\n 1.0e+03 *\n\n 9 2\n 4 -8\n\nH(:,:,2) =\n\n 9 2\n 4 -8\n",
        [1000 * WHOLE, WHOLE],
    ),
    "Julia pages": ("2×2×2×2 Array{Int64, 4}:\n" + pages("[:, :, {}, {}] ="), PAGES),
    "Julia literal": ("ComplexF64[1.5 + 2.0im 0.0 - 1.0im; 0.25 + 0.0im -4.0 - 0.5im]", [COMPLEX]),
    "Julia cube": ("[9 2; 4 -8;;; 10 3; 5 -7]", PAGES[:2]),
    "Sage rationals": ("[3/2 1/4  -3]\n[ -2   4 15/2]", [REAL]),
    "Sage matrices": ("[9  4]\n[2 -8]\n\n[10  5]\n[ 3 -7]\n", PAGES[:2]),
    "PARI": ("? M\n%1 = \n[3/2 -2]\n\n[1/4  4]\n\n[ -3 15/2]\n\n", [REAL]),
    "Mathematica": ("Out[1]= {{1.5 + 2. I, -I}, {0.25, -4 - 0.5 I}}", [COMPLEX]),
    "C": ("double h[3][2] = { // rows\n {1.5, -2},\n {0.25, 4},\n {-3, 7.5},\n};", [REAL]),
    "a title with braces": ("size = {2, 2}\n9 2\n4 -8\n", [WHOLE]),
    "Sage code": ("B = matrix(ZZ, [[9, 4], [2, -8]])", [WHOLE]),
    "fplll": ("[[9 4 ]\n[2 -8 ]\n]\n", [WHOLE]),
    "R print": (
        "          [,1]    [,2]\n[1,] 1.50+ 2i  0-1.0i\n[2,] 0.25+ 0i -4-0.5i\n",
        [COMPLEX],
    ),
    "R blocks": ("     [,1]\n[1,]    9\n[2,]    4\n     [,2]\n[1,]    2\n[2,]   -8\n", [WHOLE]),
    "R pages": (pages(", , {}, {}\n\n [,1] [,2]", ("[1,]", "[2,]")), PAGES),
    "R names": ("    tx1 tx2\nrx1   9   2\nrx2   4  -8\n", [WHOLE]),
    "R frame": ("  V1 V2\n1  9  2\n2  4 -8\n", [WHOLE]),
    "R csv": ('"","V1","V2"\n"1",9,2\n"2",4,-8\n', [WHOLE]),
    "Armadillo": ("ARMA_MAT_TXT_FC016\n2 2\n (1.5,2) (0,-1)\n (0.25,0) (-4,-0.5)\n", [COMPLEX]),
    "Armadillo cube": ("ARMA_CUB_TXT_FN008\n2 2 2\n 9 2\n 4 -8\n 10 3\n 5 -7\n", PAGES[:2]),
    "Armadillo slices": (
        "[cube slice: 0]\n 9 2\n 4 -8\n\n[cube slice: 1]\n 10 3\n 5 -7\n",
        PAGES[:2],
    ),
    "pandas": (str(pd.DataFrame(COMPLEX)), [COMPLEX]),
    "pandas integers": (str(pd.DataFrame(WHOLE, columns=["a", "b"], index=[7, 3])), [WHOLE]),
    "pandas wrapped": (pd.DataFrame(LARGE[0]).to_string(line_width=80), LARGE[:1]),
    "labels under a name": ("antenna,a,b\nrx1,9,2\nrx2,4,-8", [WHOLE]),
    "a title one word short": ("Channel\n1 3\n2 7\n", [[[1, 3], [2, 7]]]),
    "a title with brackets": ("size = [2 2]\n9 2\n4 -8\n", [WHOLE]),
    "Markdown": ("```text\n9 2\n4 -8\n```\n", [WHOLE]),
    "parts in blocks": ("re1;re2;im1;im2\n1,5;0;2;-1\n0,25;-4;0;-0,5", [COMPLEX]),
    "parts in reverse": (",Im(a),Re(a),Im(b),Re(b)\n0,2,1.5,-1,0\n1,0,0.25,-0.5,-4", [COMPLEX]),
    "parts repeated": ("I Q I Q\n1.5 2 0 -1\n0.25 0 -4 -0.5", [COMPLEX]),
    "parts in lower case": ("i,q\n1.5,2", [COMPLEX[:1, :1]]),
    "JSON stack": (json.dumps({"Real": LARGE.real.tolist(), "Imag": LARGE.imag.tolist()}), LARGE),
    "JSON entries": (
        json.dumps([[{"re": z.real, "im": z.imag} for z in r] for r in COMPLEX]),
        [COMPLEX],
    ),
    "JSON named": (
        json.dumps({"snr": [1, 2], "set": {"n": 2, "H": {"re": WHOLE.tolist()}}}),
        [WHOLE],
    ),
    "JSON records": (json.dumps([{"t": 0.5, "H": page.tolist()} for page in PAGES]), PAGES),
}


@pytest.mark.parametrize("name", TEXTS)
def test_what_programs_print(name):
    text, wanted = TEXTS[name]
    assert_reads(wanted, "-", input=text.encode())


def test_axes_name_those_of_the_program_that_printed():
    stack = np.array(PAGES)
    text = pages("H(:,:,{},{}) =").encode()
    wanted = stack.reshape(2, 2, 2, 2).transpose(3, 2, 1, 0).reshape(4, 2, 2)
    assert_reads(wanted, "-", "--axes", "a,b,rx,tx", input=text)
    assert_reads(
        [stack[0] + 1j * stack[1]], "-", "--axes", "part,rx,tx", input=str(stack[:2]).encode()
    )


def test_json_names_are_chosen_like_variables():
    text = json.dumps({"H_re": COMPLEX.real.tolist(), "H_im": COMPLEX.imag.tolist()}).encode()
    assert "--variable H_re,H_im" in refusal("reduce -", input=text)
    assert_reads([COMPLEX], "-", "--variable", "H_re,H_im", input=text)


@pytest.mark.parametrize(
    ("text", "released"),
    [
        (str(WHOLE), WHOLE.T), ("  [[9 2]\n   [4 -8]]", WHOLE.T),
        ("[[9, 2],\n[4, -8]]", WHOLE), ("[[9. 2][4 -8]]", WHOLE),
        ("{{9, 2}, {4, -8}}", WHOLE), ("[9. 2.]\n[4. -8.]", WHOLE.T),
    ],
)  # fmt: skip
def test_lookalikes_warn_until_the_user_says_how_the_vectors_lie(text, released):
    matrices, context = read_all("-", input=text.encode())
    assert (matrices[0] == released).all() and len(context["warnings"]) == 1
    assert_reads([released], "-", "--axes", context["warnings"][0].split()[-1], input=text.encode())
    assert_reads([released.T], "-", "--transpose", input=text.encode())


def test_the_way_out_of_a_doubt_about_a_table_works():
    for text in ("3 2\n1 5\n2 7\n4 1", "0,1.5\n1,2.5\n2,0.5"):
        assert len(warnings_of("reduce -", input=text.encode())) == 1
        assert warnings_of("reduce -", input=f"{text[0]}.0{text[1:]}".encode()) == []
    for header in ("# re im", "h1_re,h1_im", "a_re a_im b_re"):
        (warning,) = warnings_of("reduce -", input=f"{header}\n1.5 2\n3 0.5".encode())
        assert "names real and imaginary parts" in warning
    assert warnings_of("reduce -", input=b"# (re,im)\n# re im\n(1,2)") == []
    assert "phase" in warnings_of("reduce -", input=b"size,phase\n1.5,2\n3,0.5")[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (str(np.ones((40, 40))), "left out"),
        (repr(np.ones((400, 2, 2))), "left out"),
        (repr(pd.DataFrame(np.ones((99, 2)) / 2)), "not a number"),
        ("H = [1 2; 3 4]'", "line 1, column 15"),
        ("[1 2; 3 4] / sqrt(2)", "the matrix alone"),
        ("np.array([[1, 2], [3, 4]]).T", "the matrix alone"),
        ("{{1, 2}, {3, 4}} / 2", "the matrix alone"),
        ("Transpose[{{1, 2}, {3, 4}}]", "line 1"),
        ("{H: [[1, 2], [3, 4]]}", "not valid JSON"),
        ('{"H": [[true, 2], [3, 4]]}', "H: row 1, column 1 is not"),
        ("inv([1 2; 3 4])", "line 1"),
        ("H = 2 * [1 2; 3 4]", "line 1"),
        ("[[1, 2j], [3]]", "row 2"),
        ("[[1 2]\n [3 x]]", "line 2, column 5"),
        ("[1 2] [3 4]", "line of its own"),
        ("Columns 3 through 4\n1 2\n3 4", "paste all"),
        ("Columns 1 through 3\n1 2\n3 4", "paste all"),
        ("Column 1\n1\n2\nColumn 2\n3", "paste all"),
        ("1 2\n1.0e+03 *\n3 4", "scale factor"),
        ("H(:,:,1) =\n1 2\n3 4\nH(:,:,2) =\n1 2", "another shape"),
        ("ARMA_MAT_TXT_FN008\n3 2\n1 2\n3 4", "size"),
        ("rx,tx,h_re,h_im\n1,1,2,3", "pair up"),
        ("re,im\n1+2i,3\n4,5", "one part"),
        ('{"A": [[1, 0], [0, 1]], "B": [[2, 0], [0, 1]]}', "A (2 x 2), B"),
    ],
    ids=lambda value: value[:24],
)
def test_what_would_change_the_matrix_is_refused(text, cause):
    assert cause in refusal("reduce -", input=text.encode())
