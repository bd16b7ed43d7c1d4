"""Rows, read by name. row[key] is for what every row has, and `field` for what may be absent."""

import sys
from collections.abc import Callable, Hashable, Iterable
from typing import Any

Row = dict[str, Any]

# The names in results/schema.json, which come with the request.
known_fields: set[str] = set()


def field(row: Row, key: str) -> Any:
    """None where the row lacks the field. A name that no result can have is a slip in a plot."""
    if key not in row and key not in known_fields:
        sys.exit(f'lllbench: a fault in a plot: results/schema.json has no field "{key}"')
    return row.get(key)


def where(rows: Iterable[Row], **wanted: object) -> list[Row]:
    return [row for row in rows if all(field(row, key) == value for key, value in wanted.items())]


def groups_by(rows: Iterable[Row], key: Callable[[Row], Hashable]) -> list[list[Row]]:
    found: dict[Hashable, list[Row]] = {}
    for row in rows:
        found.setdefault(key(row), []).append(row)
    return list(found.values())


def groups(rows: Iterable[Row], *keys: str) -> list[list[Row]]:
    return groups_by(rows, lambda row: tuple(field(row, key) for key in keys))
