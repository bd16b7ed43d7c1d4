"""Draws the figures for `lllbench plot` and `lllbench report`.

Standard input is the request that analysis/report/figures.c makes, and the argument is the folder
to draw into. Each kind of report has a module in plots/, whose `draw` gets its results. Standard
output lists the figures that were drawn and the names that there are, or has a refusal. Every
number drawn comes from the results.
"""

from __future__ import annotations

import json
import multiprocessing
import os
import re
import sys
import zlib
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from plots.palette import deal_spare_looks
from plots.rows import Row, known_fields
from plots.style import Drawing, finish, freeze_layout, use_column_size
from plots.wording import wording


def prefix_of(result: Row | None) -> str:
    """Names such as rho<0.5 and rho>0.5 look alike once they are fit for a file, so a name that
    had to change keeps its checksum."""
    if not result or result["name"] in (result["kind"], "-"):
        return ""
    name: str = result["name"]
    safe = re.sub(r"[^\w.-]", "_", name)
    return f"{name}_" if safe == name else f"{safe}_{zlib.crc32(name.encode()):08x}_"


def drawings(request: Row) -> Iterator[tuple[str, Drawing]]:
    """Each with the prefix of its files, which is numbered if they would be another's."""
    known_fields.update(request["fields"])
    wording.title, wording.names = request["title"], request["legend"] or {}
    deal_spare_looks(row for result in request["documents"].values() for row in result["points"])
    taken = set()
    for kind, names in request["reports"].items():
        results = [request["documents"][name] for name in names]
        for drawing in import_module(f"plots.{kind}").draw(results) if results else ():
            own = prefix_of(drawing.result)
            prefix, number = own, 1
            while prefix + drawing.name in taken:
                number += 1
                prefix = f"{own}{number}_"
            taken.add(prefix + drawing.name)
            yield prefix, drawing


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


def fault_in_wording(chosen: list[Drawing]) -> str | None:
    if text := wording.bad_formula():
        return f"matplotlib cannot set the formula in '{text}'; write \\$ for a dollar sign"
    unknown = [name for name in wording.names if name not in wording.found]
    if not unknown:
        return None
    grid = [axes for drawing in chosen for axes in drawing.figure.axes]
    names = dict.fromkeys(name for axes in grid for name in axes.get_legend_handles_labels()[1])
    return f"--legend: no curve is called '{unknown[0]}'; there is {'; '.join(list(names)[:8])}"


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
    if chosen and (fault := fault_in_wording([drawing for _, drawing in chosen])):
        return {"refusal": fault}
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
