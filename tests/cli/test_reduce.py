import json
import math
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, load, points, refusal, run, save


def array(matrix):
    return np.array(matrix["re"]) + 1j * np.array(matrix["im"])


def test_known_answers_through_the_command_line():
    for case in load(ROOT / "tests/cases/known-answers.json")[3:5]:
        save("b.json", case["basis"])
        for known in case["runs"]:
            budget = known.get("super_iterations", "full")
            options = f"--algorithm {known['algorithm']} --delta {known['delta']}"
            (row,) = points(f"reduce b.json {options} --super-iterations {budget}")
            assert {key: row[key] for key in known["expect"]} == known["expect"]
            assert (array(row["reduced"]) == array(case["basis"]) @ array(row["transform"])).all()


def test_each_bad_matrix_of_a_stack_gets_its_cause():
    bases = [case["basis"] for case in load(ROOT / "tests/cases/hard-bases.json")]
    save("b.json", [*bases, {"re": [[1, None], [0, 1]]}, {"re": [[0, 1], [0, 1]]}])
    rows = points("reduce b.json --delta 0.99", 1)
    assert [row["index"] for row in rows] == list(range(11))
    assert [i for i, row in enumerate(rows) if row["status"] == "ok"] == [0, 1, 2, 3, 4, 8]
    causes = {
        5: "column 2 is dependent", 6: "2 x 3", 7: "beyond double precision",
        9: "column 2 has an entry that is not finite", 10: "column 1 is zero",
    }  # fmt: skip
    for index, cause in causes.items():
        assert cause in rows[index]["status"]
        assert rows[index]["transform"] is None and rows[index]["flops"] is None
    assert (
        "columns are the basis vectors" in rows[6]["status"] and "--transpose" in rows[6]["status"]
    )
    assert "mixed shapes" in refusal("sweep --input b.json")


@pytest.mark.parametrize("recipe", ["--basis dual", "--basis inverse", "--form real"])
def test_a_cause_names_the_users_own_column(recipe):
    save("b.json", [{"re": [[1, 2, 0], [2, 4, 1], [3, 6, 5]]}, {"re": [[1e-300, 0], [0, 2e-300]]}])
    bad, good = points(f"reduce b.json {recipe}", 1)
    assert "column 2 is dependent" in bad["status"] and good["status"] == "ok"


def test_npy_outputs_keep_the_shape_of_the_stack():
    stack = np.random.default_rng(1).normal(size=(3, 700, 4, 3, 2)).view(complex)[..., 0]
    stack[1, 5] = 0
    np.save("h.npy", stack)
    run("reduce h.npy --reduced-out r.npy --transform-out u.npy", 1)
    reduced, transforms = np.load("r.npy"), np.load("u.npy")
    assert transforms.shape == (3, 700, 3, 3) and np.isnan(transforms).sum() == 9
    np.testing.assert_allclose(stack @ transforms, reduced, atol=1e-12)
    (row,) = points("sweep --input h.npy", 1)
    assert (row["trials"], row["failures"], row["refused"], row["ensemble"]) == (2100, 1, 1, "file")


def test_a_lone_matrix_is_printed():
    lines = run("reduce -", input=b"1 7\n0 1\n").stdout.splitlines()
    assert lines[lines.index("transform U") + 1].split() == ["1+0j", "-7+0j"]


def test_a_trace_follows_every_iteration():
    run("basis --n 7 -o b.json")
    lengths = np.abs(np.diag(np.linalg.qr(array(load("b.json")))[1])) ** 2
    for name in [row["algorithm"] for row in points("list")]:
        (plain,) = points(f"reduce b.json --algorithm {name}")
        (row,) = points(f"reduce b.json --algorithm {name} --trace")
        steps = row.pop("trace")
        assert row == plain and len(steps) == row["iterations"] + 1
        assert steps[-1]["log_potential"] == pytest.approx(row["log_potential"])
        assert math.sqrt(steps[-1]["a"]) == pytest.approx(row["shortest_gs_length"])
        if name in ("lll", "parallel-effective", "pmlll"):
            assert (steps[0]["A"], steps[0]["a"]) == pytest.approx((max(lengths), min(lengths)))
            for before, after in zip(steps, steps[1:]):
                assert after["A"] <= before["A"] and after["a"] >= before["a"]
                assert after["log_potential"] <= before["log_potential"]


def test_names_stay_text():
    name = b"a\xff\x1b[31m\n'.json"
    with open(name, "w") as file:
        file.write("[[1, 0], [0, 1]]")
    context = json.loads(run([b"reduce", name, b"-o", b"-"]).stdout)["context"]
    assert context["input"] == "a\\xff\\x1b[31m\\x0a'.json"
    assert "\\xff\\x1b" in refusal([b"reduce", b"no" + name])


def test_a_failed_run_leaves_the_old_output():
    Path("out.json").write_text("old")
    np.save("h.npy", np.array([[[1, 0], [0, 1]], [[2**53 + 1, 0], [0, 1]]]))
    assert "2^53" in run("reduce h.npy -o out.json", 2).stderr
    assert sorted(map(str, Path().iterdir())) == ["h.npy", "out.json"]
    assert Path("out.json").read_text() == "old"
    assert "is the input" in refusal("reduce h.npy --reduced-out h.npy")
    assert "one value" in refusal("reduce h.npy --delta 0.6,0.7")
