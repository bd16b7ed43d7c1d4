"""One colour and one marker for each algorithm, in every figure."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import Any

from matplotlib.colors import to_hex, to_rgb

from .rows import Row, field
from .style import DASHES, MARKERS

# The algorithms that are compared most have Okabe and Ito's colours, which stay apart under colour
# blindness. No two of a family share a marker or a hue.
LOOKS = {
    "lll": ("#0072B2", "o"),
    "effective": ("#D55E00", "s"),
    "effective-full": ("#E69F00", "^"),
    "gram-lll": ("#5C3A21", "P"),
    "sorted-lll": ("#CC79A7", "v"),
    "joint-sort": ("#6B8E23", "D"),
    "parallel-effective": ("#882255", "D"),
    "parallel-lll": ("#56B4E9", "^"),
    "even-odd": ("#B8A000", "<"),
    "pmlll": ("#1B5E20", "X"),
    "parallel-effective-full": ("#F08070", ">"),
    "deep": ("#009E73", "D"),
    "hybrid-deep": ("#A0522D", "*"),
    "parallel-deep": ("#6A3D9A", "v"),
    "parallel-deep-joint": ("#FF7FBF", "P"),
    "parallel-deep-cholesky": ("#37474F", "X"),
    "sorted-qr": ("#999933", "<"),
    "vblast": ("#00838F", ">"),
    "dollar": ("#B2182B", "P"),
    "greedy": ("#9C8ADE", "h"),
    "seysen": ("#332288", "*"),
    "brun": ("#C49A6C", "h"),
    "elr-slv": ("#66BB6A", "<"),
    "elr-slb": ("#AA4499", ">"),
    "siegel": ("#117733", "X"),
    "reverse-siegel": ("#E7298A", "P"),
    "diagonal": ("#17BECF", "^"),
    "greedy-lll": ("#FF8C1A", "v"),
    "pot-lll": ("#7B68EE", "h"),
    "boosted-lll": ("#806000", "s"),
    "kz": ("#661100", "D"),
    "bkz": ("#44AA99", "s"),
    "minkowski": ("#BA55D3", "o"),
    "none": ("#888888", "x"),
    "ml": ("#000000", "+"),
}
# For all other names, such as the user's own, in the order in which the results have them.
SPARE_LOOKS = (("#E6001A", "*"), ("#00B000", "p"), ("#D000D0", "d"), ("#1A1AFF", "H"))
# The share of white in the lightest, and of black in the darkest, of several curves of one colour.
LIGHTEST, DARKEST = 0.45, 0.5

spare: dict[str, tuple[str, str]] = {}


def reducer_of(row: Row) -> str:
    """ML reduces nothing, and is not to look like a detector that goes without."""
    if field(row, "detector") in ("ml", "node-limited"):
        return "ml"
    return str(field(row, "algorithm"))


def deal_spare_looks(rows: Iterable[Row]) -> None:
    names = dict.fromkeys(row["algorithm"] for row in rows if field(row, "algorithm"))
    spare.clear()
    spare.update(zip((name for name in names if name not in LOOKS), cycle(SPARE_LOOKS)))


def look_of(algorithm: str) -> dict[str, Any]:
    colour, marker = LOOKS.get(algorithm) or spare.get(algorithm, SPARE_LOOKS[0])
    return {"color": colour, "marker": marker}


def shade(colour: str, place: int, count: int) -> str:
    """From light to dark. Two curves differ less than the ends of a longer row do."""
    reach = min(1, (count - 1) / 3)
    step = reach * (2 * place / (count - 1) - 1)
    target, share = (0, step * DARKEST) if step > 0 else (1, -step * LIGHTEST)
    red, green, blue = (part + share * (target - part) for part in to_rgb(colour))
    return to_hex((red, green, blue))


def looks_for(firsts: Sequence[Row]) -> list[dict[str, Any]]:
    """The styles of the curves of a panel, from a row of each. Several curves of one algorithm have
    shades of its colour. Dashes and markers keep all apart in grey."""
    names = [reducer_of(row) for row in firsts]
    styles = []
    for index, name in enumerate(names):
        style = {**look_of(name), "linestyle": DASHES[index % len(DASHES)]}
        place, count = names[:index].count(name), names.count(name)
        if count > 1:
            others = MARKERS.replace(style["marker"], "")
            style["color"] = shade(style["color"], place, count)
            style["marker"] = others[(place - 1) % len(others)] if place else style["marker"]
        styles.append(style)
    return styles
