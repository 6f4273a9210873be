"""Brandão and Pedroso's compressed arc-flow graph of one scenario, built by VPSolver.

A bin is a path from the source to the sink of its type, whose arcs are its items.
"""

import re
import tempfile
from pathlib import Path
from typing import NamedTuple

import _vbp2afg

from .plain import BinType, Scenario


class Arc(NamedTuple):
    tail: int
    head: int
    # A place among the scenario's sizes, or one past the last for an arc without an item.
    size: int


class Graph(NamedTuple):
    nodes: int
    arcs: list[Arc]
    # For each type, the place of the arc back to the source, whose flow counts its bins.
    returns: list[int]
    copies: list[int]


def build(bins: list[BinType], scenario: Scenario) -> Graph:
    lines = [[len(bins[0].room)], [len(bins)], *([*it.room, 1, -1] for it in bins)]
    lines.append([len(scenario.copies)])
    for load, copies in scenario.copies.items():
        lines += [[1, copies], list(load)]
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "cargo.mvp"), Path(folder, "cargo.afg")
        source.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
        arguments = [b"vbp2afg", bytes(source), bytes(target)]
        if _vbp2afg.swig_main(len(arguments), arguments):
            raise RuntimeError("VPSolver has built no graph")
        text = target.read_text()

    def numbers(key: str) -> list[int]:
        start = text.index(f"${key}{{")
        return [int(it) for it in re.findall(r"\d+", text[start : text.index("}", start)])]

    flat, [source_node] = numbers("ARCS"), numbers("S")
    arcs = [Arc(*flat[at : at + 3]) for at in range(0, len(flat), 3)]
    back = {arc.tail: at for at, arc in enumerate(arcs) if arc.head == source_node}
    returns = [back[sink] for sink in numbers("Ts")]
    return Graph(numbers("NV")[0], arcs, returns, list(scenario.copies.values()))
