"""What a report says first, and the digits that it and the terminal print."""

import html
import re
from pathlib import Path

import pytest
from conftest import load, run, save

SWEEP = "sweep --events none --threads 1"


def text_of(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def report(results="."):
    run(["report", results])
    return Path("report.html").read_text()


@pytest.mark.parametrize(
    ("fields", "cell"),
    [
        ({"flops_mean": 0.05883, "flops_ci95": 0.01967}, "0.06 ± 0.02"),
        ({"flops_mean": 2083.7, "flops_ci95": 41.2}, "2080 ± 40"),
        (
            {"flops_p99": 3412, "flops_p99_lower": 3371, "flops_p99_upper": 4233},
            "3410 [3370, 4200]",
        ),
        ({"flops_p99": 3412, "flops_p99_lower": 3100, "flops_p99_upper": None}, "3400 [3100, -]"),
        ({"flops_p99": 3412, "flops_p99_lower": None, "flops_p99_upper": 3700}, "3400 [-, 3700]"),
    ],
)
def test_a_cell_has_the_digits_that_its_interval_supports(undrawn, fields, cell):
    run(f"{SWEEP} --algorithm deep --n 3 --trials 9 -o s.json")
    sweep = load("s.json")
    sweep["points"][0].update(fields)
    save("s.json", sweep)
    assert f">{cell}<" in report()


def test_the_terminal_has_those_digits_too():
    shown = run(f"{SWEEP} --algorithm lll --n 8 --trials 200 -o s.json").stdout.splitlines()[2]
    (row,) = load("s.json")["points"]
    assert 25 < row["flops_ci95"] < 95
    assert shown.split()[3:5] == [f"{round(row[f'flops_{k}'], -1):.0f}" for k in ("mean", "ci95")]


def opening(page):
    """The title, and each paragraph before the first heading under its words in bold."""
    first = page.split("<h2>")[0]
    topics = {text_of(a): text_of(b) for a, b in re.findall(r"<p><b>(.*?)\.</b>(.*?)</p>", first)}
    return text_of(re.search("<h1>(.*?)</h1>", first)[1]), topics


def agrees(text, pattern, value):
    """Whether the number at # is the value, to the digits that it has."""
    shown = re.search(pattern.replace("#", r"(\d+\.?\d*) ± (\d+\.?\d*)"), text)
    return abs(float(shown[1]) - value) <= 0.3 * float(shown[2])


def test_a_report_opens_with_what_was_varied(undrawn):
    run(f"{SWEEP} --algorithm deep,lll,effective --n 6 --ensemble kronecker:0.9,0,0.5 -o s.json")
    flops = {
        (r["algorithm"], r["ensemble"][10:]): r["flops_mean"] for r in load("s.json")["points"]
    }
    page = report()
    title, said = opening(page)
    assert title == "The cost of deep, lll and effective against the correlation ρ"
    assert list(said) == ["The correlation ρ", "The cheapest", "The paper's bounds"]
    text = said["The correlation ρ"]
    assert agrees(text, "lll rise from # at ρ = 0 to", flops["lll", "0"])
    assert agrees(text, "to # at ρ = 0.9,", flops["lll", "0.9"])
    assert agrees(text, "# for deep", flops["deep", "0.9"] / flops["deep", "0"])
    text = said["The cheapest"]
    assert agrees(text, "effective takes # flops", flops["effective", "0.9"])
    assert "lowest in all 3 cases" in text and "guarantee of lll: size-reduced" in text
    assert "kronecker:0," in said["The paper's bounds"] and "not apply" not in page


def test_a_turn_and_a_lost_case_are_told(undrawn):
    run(f"{SWEEP} --algorithm lll,effective,deep --n 4 --mmse-snr 5,15,25 --trials 300 -o s.json")
    sweep = load("s.json")
    for row in sweep["points"]:
        if (row["algorithm"], row["mmse_snr_db"]) == ("lll", 15):
            row["flops_mean"] /= 2
    save("s.json", {**sweep, "blocks": []})
    page = report()
    _, said = opening(page)
    assert re.search(r"In between they fall to \S+ ± \S+ with MMSE at 15 dB", said["The SNR"])
    assert "lowest in 2 of the run's 3 cases" in said["The cheapest"]
    assert text_of(page).count("square i.i.d. Gaussian") == 1 and "closest call" not in page


@pytest.mark.parametrize(
    ("options", "title", "words"),
    [
        ("--n 3", "lll", "on 99% of the bases"),
        ("--n 3,4 --delta 0.6,1", "lll against the size n and the Lovász parameter δ", "at δ = 1,"),
        ("--n 3 --ensemble unit-ball,rician:3", "lll against the channel model", "range from"),
        ("--n 3 --algorithm siegel --zeta 4,2", "siegel against Siegel's factor ζ", "zeta = 4,"),
        ("--n 3 --algorithm none", "none", ""),
    ],
)
def test_any_parameter_is_an_axis(undrawn, options, title, words):
    algorithm = "" if "algorithm" in options else "--algorithm lll"
    run(f"{SWEEP} {algorithm} {options} --trials 200 -o s.json")
    found, said = opening(report())
    assert found == f"The cost of {title}" and words in " ".join(said.values())


def test_each_bound_has_one_row(undrawn):
    sizes = "--n 2,4,8 --delta 0.6,0.9 --trials 100"
    run(f"{SWEEP} --algorithm lll,effective,effective-full {sizes} -o s.json")
    run("check s.json -o check.json")
    table = report("s.json").split("<th class=number>closest call")[1]
    rows = [text_of(row) for row in table.split("</table>")[0].split("<tr>")[1:]]
    names = ["swaps", "iterations", "C1", "C2", "C1+C2", "final-size-reduction"]
    assert [row.split()[:2] for row in rows] == [["holds", name] for name in names]
    c1 = [row for row in load("check.json")["points"] if row["bound"] == "C1"]
    assert agrees(rows[2], r"2n³ #", max(row["ratio"] for row in c1))
    assert agrees(rows[2], r"\d # [a-z-]+, n = 8", max(r["ratio"] for r in c1 if r["n"] == 8))


def test_at_most_five_figures_are_open(monkeypatch):
    names = ["swaps_vs_n", "flops_ccdf", "flops_vs_n", "flops_by_phase", "lll_vs_effective"]
    names += ["ratio_vs_n", "flops_vs_rho"]
    figures = [{"name": name, "kind": name, "caption": f"Of {name} (x). More."} for name in names]
    for name in names:
        Path(f"{name}.png").write_text(name)
    save("reply", {"figures": figures})
    Path("python").write_text("#!/bin/sh\ncat reply\n")
    Path("python").chmod(0o755)
    monkeypatch.setenv("PYTHON", "./python")
    run(f"{SWEEP} --algorithm lll --n 2 --trials 9 -o s.json")
    page = report("s.json")
    in_view = re.sub("<details>.*?</details>", "", page, flags=re.S)
    wanted = ["flops_vs_rho", "lll_vs_effective", "ratio_vs_n", "flops_vs_n", "flops_ccdf"]
    assert re.findall('alt="(.*?)"', in_view) == wanted and page.count("<img") == len(names)
    assert "flops_vs_rho" in page.split("<h2>")[0] and ": Of swaps_vs_n</summary>" in page


def test_a_run_of_ber_opens_with_its_best_and_its_cheapest(undrawn):
    run("ber --n 2 --qam 4 --snr 0:4:24 --target-ber 0.03 --trials 600 --threads 1 -o b.json")
    none, lll = load("b.json")["curves"]
    title, said = opening(report())
    assert title == "The bit error rate of 2 receivers against the SNR: n = 2, 4-QAM"
    for text, curve in zip(said.values(), (lll, none)):
        assert text.startswith(curve["label"]) and agrees(
            text, "at # dB", curve["snr_at_target_db"]
        )
    link = load("b.json")
    link["curves"][1]["snr_at_target_db"] = None
    save("b.json", link)
    assert opening(report())[1]["Left out of these"].startswith(lll["label"])
