"""Draws the figures for `lllbench plot` and `lllbench report`.

Standard input is the request that analysis/report/figures.c makes, with the result documents by name, and
the argument is the folder to draw into. Standard output lists the figures that were drawn and the
names that there are. Every number drawn comes from the documents.
"""

from __future__ import annotations

import json
import multiprocessing
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from plots import ber, hardware, overlay, paper, rivals, sweep, trace
from plots.style import Drawing, Row, finish, freeze_layout, use_column_size
from plots.view import View


def own_drawings(document: Row, request: Row) -> Iterator[Drawing]:
    points = document["points"]
    if document["kind"] == "sweep":
        yield from sweep.draw(View(points, request["chosen"], request["conditions"]))
    elif document["kind"] == "ber" and points:
        yield from overlay.draw(points) if document.get("overlay") else ber.draw(document)


def drawings(request: Row) -> Iterator[tuple[str, Drawing]]:
    """Each with the prefix of its files."""
    documents: dict[str, Row] = request["documents"]
    if any(document["kind"] == "claims" for document in documents.values()):
        yield from (("", drawing) for drawing in paper.draw(list(documents.values())))
        return
    for document in documents.values():
        if document["kind"] == "rivals":
            yield from (("", drawing) for drawing in rivals.draw(document))
            return
    in_words = [document for document in documents.values() if hardware.curves_of(document)]
    yield from (("", drawing) for drawing in hardware.draw(in_words))
    if len(in_words) == len(documents) > 1:
        return
    for name, document in documents.items():
        prefix = "" if name in (document["kind"], "-") else re.sub(r"[^\w.-]", "_", name) + "_"
        yield from ((prefix, drawing) for drawing in own_drawings(document, request))
    yield from (("", drawing) for drawing in trace.draw(list(documents.values())))


def save(drawing: Drawing, targets: list[Path]) -> None:
    finish(drawing.figure)
    for target in targets:
        partial = target.with_name(f"{target.name}.partial")
        try:
            drawing.figure.savefig(partial, format=target.suffix[1:].lower())
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
        # Laying out takes most of the time, and once is enough.
        freeze_layout(drawing.figure)


def save_each(jobs: list[tuple[Drawing, list[Path]]]) -> None:
    try:
        for job in jobs:
            save(*job)
    except OSError as error:
        sys.exit(f"lllbench: cannot write a figure: {error}")


def save_on_all_cores(jobs: list[tuple[Drawing, list[Path]]]) -> None:
    count = max(1, min(len(jobs), len(os.sched_getaffinity(0))))
    context = multiprocessing.get_context("fork")
    workers = [context.Process(target=save_each, args=(jobs[i::count],)) for i in range(1, count)]
    for worker in workers:
        worker.start()
    save_each(jobs[::count])
    for worker in workers:
        worker.join()
    if any(worker.exitcode for worker in workers):
        sys.exit(1)


def serve(request: Row, folder: Path) -> Row:
    """Draws nothing unless every name that is asked for exists, and a file gets one figure."""
    if request["size"] == "column":
        use_column_size()
    every = list(drawings(request))
    available = list(dict.fromkeys(drawing.name for _, drawing in every))
    wanted = request["figures"] or available
    chosen = [(prefix, drawing) for prefix, drawing in every if drawing.name in wanted]
    if not set(wanted) <= set(available) or (request["file"] and len(chosen) > 1):
        chosen = []
    figures, jobs = [], []
    for prefix, drawing in chosen:
        name = prefix + drawing.name
        files = [request["file"]] if request["file"] else [f"{name}.png", f"{name}.pdf"]
        jobs.append((drawing, [folder / file for file in files]))
        figures.append({"name": name, "kind": drawing.name, "caption": drawing.caption})
    save_on_all_cores(jobs)
    return {"figures": figures, "available": available}


def main() -> None:
    try:
        json.dump(serve(json.loads(sys.stdin.buffer.read()), Path(sys.argv[1])), sys.stdout)
    except (KeyError, TypeError, ValueError) as error:
        sys.exit(f"lllbench: a result lacks a field or has a wrong one: {error!r}")


if __name__ == "__main__":
    main()
