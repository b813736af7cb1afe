"""The layout of a subproblem's complement, and the lengths that make its halves cliques."""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.trace import Step
from hrgviz.geometry import distance
from hrgviz.graph import Graph
from hrgviz.plots.disk.frame import even_sample
from hrgviz.utils.arrays import Int32s

_MAX_LINES = 1200
_MAX_MEASURED = 1500  # vertices in a half, all of whose pairs are measured


class ComplementLayout(NamedTuple):
    """In a square of side 200. The lines are SVG paths."""

    places: dict[int, complex]
    rows: int
    non_edges: str
    matching: str


def complement_layout(step: Step) -> ComplementLayout:
    """The two halves as columns; or, where there are none, all members on a ring."""
    if step.kind == "match":
        rows = max(1, *map(len, step.halves))
        places = {
            vertex: x + 200j * (row + 0.5) / len(half)
            for x, half in zip((62, 138), step.halves, strict=True)
            for row, vertex in enumerate(half.tolist())
        }
    else:
        rows = max(1, len(step.members))
        ring = 100 + 100j + 88 * np.exp(2j * np.pi * np.arange(len(step.members)) / rows)
        places = dict(zip(step.members.tolist(), ring.tolist(), strict=True))

    def path(pairs: Int32s) -> str:
        ends = ((places[u], places[v]) for u, v in even_sample(pairs, _MAX_LINES).tolist())
        return "".join(f"M{p.real:.1f} {p.imag:.1f}L{q.real:.1f} {q.imag:.1f}" for p, q in ends)

    return ComplementLayout(places, rows, path(step.non_edges), path(step.matching))


def lens_lengths(graph: Graph, step: Step) -> tuple[float, float] | None:
    """The longest distance within a half, and the edge's length, if these two and R ascend."""
    r, phi = graph.r, graph.phi
    is_lens = step.geometric and len(step.pivot) == 2 and len(step.members) <= _MAX_MEASURED
    if r is None or phi is None or not is_lens:
        return None
    widest = [
        float(distance(r[part, None], phi[part, None], r[part], phi[part]).max(initial=0))
        for part in (*step.halves, np.array(step.pivot))
    ]
    return (max(widest[:2]), widest[2]) if max(widest) == widest[2] <= (graph.R or 0) else None
