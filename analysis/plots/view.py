"""Which points of a sweep go into a figure, and into which of its panels."""

from __future__ import annotations

from collections.abc import Container
from typing import NamedTuple

from .rows import Row, groups, where
from .series import series_of, settings_of

MOST_CURVES = 8
PAPERS_DELTA = 0.75


class View(NamedTuple):
    """The points of a sweep, and the keys by which the user chose them."""

    points: list[Row]
    chosen: Container[str] = ()


def nearest(rows: list[Row], key: str, target: float) -> list[Row]:
    """Of each run, the rows with the value nearest the target, and those that have none."""
    kept = []
    for own in groups(rows, "run"):
        values = [row[key] for row in own if row[key] is not None]
        best = min(values, key=lambda value: abs(value - target), default=None)
        kept += [row for row in own if row[key] in (best, None)]
    return kept


def first_setting(rows: list[Row], along: str) -> list[Row]:
    """Of each run."""
    return [row for own in groups(rows, "run") for row in settings_of(own, "n", along)[0]]


def narrow(view: View, rows: list[Row], along: str, n: float | None = None) -> list[Row]:
    """Fixes δ, n and the conditions, unless they lie along the axis, were chosen, or fit."""
    if along != "delta" and "delta" not in view.chosen:
        rows = nearest(rows, "delta", PAPERS_DELTA)
    if along != "n" and "n" not in view.chosen:
        rows = nearest(rows, "n", n or max((row["n"] for row in rows), default=0))
    crowded = any(len(series_of(own, along)) > MOST_CURVES for own in groups(rows, "family"))
    if crowded and "algorithm" not in view.chosen:
        rows = first_setting(rows, along)
    return rows


def split(view: View, rows: list[Row], along: str) -> list[list[Row]]:
    """The rows of each panel. The unreduced bases are in all of them."""
    if "algorithm" in view.chosen or len(series_of(rows, along)) <= MOST_CURVES:
        return [rows] if rows else []
    before = where(rows, algorithm="none")
    reduced = [row for row in rows if row["algorithm"] != "none"]
    return [before + own for own in groups(reduced, "family")] or [before]
