"""Convergence, from the traces of `reduce --trace`. Traces in several files share one figure."""

from collections.abc import Iterator

from matplotlib.ticker import ScalarFormatter

from .palette import looks_for
from .rows import Row, field
from .series import labels, shared_labels
from .style import Drawing, arranged, curve, panels, plain, set_title

MOST_TRACES = 8


def draw(documents: list[Row]) -> Iterator[Drawing]:
    rows = [row for document in documents for row in document["points"] if field(row, "trace")]
    if not rows:
        return
    figure, (potential, lengths) = panels(2)
    if any(step["A"] for row in rows for step in row["trace"]):
        lengths.set_yscale("log")
    shared = shared_labels(rows, "algorithm")
    for row, look in zip(rows, looks_for(rows[:MOST_TRACES])):
        steps = row["trace"]
        style = {
            "color": look["color"],
            "marker": look["marker"],
            "markevery": 1 + len(steps) // 25,
        }
        name = plain(", ".join(labels(row, *shared).values()))
        if any(other["index"] for other in rows):
            name += f", matrix {row['index']}"
        curve(potential, steps, "iteration", "log_potential", label=name, **style)
        curve(lengths, steps, "iteration", "A", **style)
        curve(lengths, steps, "iteration", "a", linestyle="--", **style)
    potential.set(ylabel="ln of the potential")
    lengths.set(ylabel="$A$ (solid) and $a$ (dashed)")
    spans = [len(row["trace"]) for row in rows[:MOST_TRACES]]
    for axes in (potential, lengths):
        axes.set_xlabel("iteration, or super-iteration")
        if max(spans) > 10 * min(spans):
            axes.set_xscale("symlog", linthresh=1, linscale=0.3)
            axes.set_xlim(left=-0.1)
            axes.xaxis.set_major_formatter(ScalarFormatter())
    set_title(potential, ", ".join(shared.values()))
    caption = (
        "The potential, and the largest (A) and smallest (a) squared Gram-Schmidt length, after"
        f" each iteration ({', '.join(shared.values())})."
    )
    if len(rows) > MOST_TRACES:
        caption += f" These are the first {MOST_TRACES} of {len(rows)} traces."
    yield arranged("convergence", caption, figure)
