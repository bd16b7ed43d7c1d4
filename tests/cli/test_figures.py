import base64
import os
from html.parser import HTMLParser
from pathlib import Path

from conftest import ROOT, load, refusal, run, save

REFERENCE = ROOT / "results/reference/sweep.json"


def drawn(folder="."):
    names = {path.stem for path in Path(folder).glob("*.png")}
    for name in names:
        assert Path(folder, f"{name}.png").read_bytes().startswith(b"\x89PNG")
        assert Path(folder, f"{name}.pdf").read_bytes().startswith(b"%PDF")
    return names


def test_rates_and_traces_are_drawn():
    run("ber --snr 10,20,90 --trials 500 --target-ber 0.05 -o ber.json")
    run("basis -o matrix.json")
    run("reduce matrix.json --trace -o trace.json")
    run("plot . -o figures")
    assert drawn("figures") == {"ber_vs_snr", "gap_vs_flops", "convergence"}


def test_plot_says_what_is_missing():
    run("list -o list.json")
    assert "nothing to draw" in refusal("plot list.json")
    assert "PYTHON=false" in refusal("plot list.json", env={**os.environ, "PYTHON": "false"})


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.sources, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_report_is_self_contained_and_escapes_everything():
    markup = '<script>alert("$\\x$")</script>&amp;'
    sweep = load(REFERENCE)
    sweep["points"] = sweep["points"][:3]
    sweep["points"][0].update(algorithm=markup, ensemble=markup)
    sweep["context"].update(command=markup, cpu=markup)
    sweep["complete"] = False
    save("<marquee>.json", sweep)
    assert run(["report", "."]).stderr == ""
    page = Page(Path("report.html").read_text())
    assert not page.tags & {"script", "marquee", "link"} and markup in page.text
    images = {base64.b64decode(s.removeprefix("data:image/png;base64,")) for s in page.sources}
    assert images == {Path(f"{name}.png").read_bytes() for name in drawn()} and images
    order = [
        page.text.index(word) for word in ("Verdicts", "Incomplete", "Figures", "How to rerun")
    ]
    assert order == sorted(order)
