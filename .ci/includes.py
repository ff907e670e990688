"""Checks that the headers include one another in one direction only."""

import argparse
import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder includes only itself and those in earlier rows. "." holds the public headers.
LAYERS = [
    ["kernel"],
    ["sets"],
    ["smooth"],
    ["schemes"],
    ["pick"],
    ["match", "bins"],
    ["ledger"],
    ["."],
]

_RANKS = {folder: rank for rank, folders in enumerate(LAYERS) for folder in folders}
_INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*(?:"([^"]+)"|<sumfit/([^>]+)>)', re.MULTILINE)


def faults(root: Path) -> Iterator[str]:
    """`root` is the folder that holds sumfit.hpp."""
    graph = {
        file.relative_to(root): list(_included(file, root))
        for file in sorted(root.rglob("*"))
        if file.is_file()
    }
    if not graph:
        yield f"{root} holds no headers"
    for file, included in graph.items():
        if (own := _folder(file)) not in _RANKS:
            yield f"{file}: the folder {own} has no place in LAYERS"
            continue
        for other in included:
            if other not in graph:
                yield f"{file} includes {other}, which is not among the headers"
            elif (theirs := _folder(other)) != own and _RANKS.get(theirs, -1) >= _RANKS[own]:
                yield f"{file} includes {other}, which is not in an earlier layer"
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        yield f"a cycle: {' includes '.join(map(str, reversed(error.args[1])))}"


def _included(file: Path, root: Path) -> Iterator[Path]:
    for beside, from_root in _INCLUDE.findall(file.read_text(encoding="utf-8")):
        other = (file.parent / beside if beside else root / from_root).resolve()
        yield other.relative_to(root) if other.is_relative_to(root) else other


def _folder(file: Path) -> str:
    return file.parts[0] if len(file.parts) > 1 else "."


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    headers = Path(__file__).parents[1] / "cpp/include/sumfit"
    parser.add_argument("root", nargs="?", type=Path, default=headers)
    sys.exit("\n".join(faults(parser.parse_args().root.resolve())) or 0)
