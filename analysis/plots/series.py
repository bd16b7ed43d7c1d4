"""Curves from labelled rows. The program gives each row its `labels`, one for each parameter, and
two rows have the same only if they are of one experiment. So a plot names only the parameters that
may vary along a curve. The labels that all rows of a panel share make its title, and the others
name its curves."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from matplotlib.axes import Axes

from .palette import looks_for
from .rows import Row, field, groups, groups_by
from .style import curve, plain, set_title


class Axis(NamedTuple):
    name: str  # in the name of a figure
    key: str  # of the value in a point
    label_key: str  # of the label that the axis takes the place of
    text: str
    words: str  # in a caption


def labels(row: Row, *ignored: str) -> dict[str, str]:
    return {
        key: text.replace("delta", "δ") if key == "delta" else text
        for key, text in row["labels"].items()
        if key not in ignored
    }


def relabelled(row: Row, **parts: str) -> Row:
    return {**row, "labels": {**row["labels"], **parts}}


def series_of(rows: Iterable[Row], *ignored: str) -> list[list[Row]]:
    return groups_by(rows, lambda row: tuple(labels(row, *ignored).items()))


def setting(row: Row, *ignored: str) -> str:
    """The labels of the channels and the link, and none of the method."""
    return ", ".join(text for key, text in row["setting"].items() if key not in ignored)


def varies(rows: Iterable[Row], x: Axis) -> bool:
    """An axis with one value is never drawn."""
    return len({row[x.key] for row in rows}) > 1


def settings_of(rows: Iterable[Row], *ignored: str) -> list[list[Row]]:
    return groups_by(rows, lambda row: setting(row, *ignored))


def shared_labels(rows: list[Row], *ignored: str) -> dict[str, str]:
    """A kernel that takes no δ does not keep the δ of the others out of the title."""
    every = [labels(row, *ignored) for row in rows]
    keys = dict.fromkeys(key for own in every for key in own)
    shared = {}
    for key in keys:
        texts = {own.get(key, "") for own in every if key in own or key != "delta"}
        if len(texts) == 1:
            shared[key] = texts.pop()
    return shared


def describe(rows: list[Row], *ignored: str) -> str:
    return ", ".join(shared_labels(rows, *ignored).values())


def joint_name(names: list[dict[str, str]]) -> str:
    """Of curves that coincide: "lll = effective, δ = 0.75"."""
    rests = [[text for key, text in name.items() if key != "algorithm"] for name in names]
    if all(rest == rests[0] and "algorithm" in name for rest, name in zip(rests, names)):
        return ", ".join([" = ".join(name["algorithm"] for name in names), *rests[0]])
    return " = ".join(", ".join(name.values()) for name in names)


def draw_series(
    axes: Axes, rows: list[Row], x: Axis, y: str, error: str = "", title: str = "", **style: Any
) -> None:
    """One curve for each series, and one for all the series that have the same values."""
    shared = shared_labels(rows, x.label_key, "algorithm")
    curves: dict[tuple[tuple[float, float], ...], list[list[Row]]] = {}
    for series in (s for own in groups(rows, "algorithm") for s in series_of(own, x.label_key)):
        values = tuple((row[x.key], row[y]) for row in series if field(row, y) is not None)
        curves.setdefault(values, []).append(series)
    firsts = [alike[0][0] for alike in curves.values()]
    for alike, look in zip(curves.values(), looks_for(firsts)):
        name = joint_name([labels(series[0], x.label_key, *shared) for series in alike])
        own = {"markerfacecolor": "none", **look, **style, **(field(alike[0][0], "look") or {})}
        curve(axes, alike[0], x.key, y, error, label=plain(name), **own)
    axes.set_xlabel(x.text)
    set_title(axes, ": ".join(filter(None, [title, ", ".join(shared.values())])))
