"""The complement of a subproblem, as SVG: its non-edges, their matching, the independent set."""

from typing import Any

import numpy as np
from markupsafe import Markup

from hrgviz.clique.trace import Step
from hrgviz.dashboard.components.markup import html, join
from hrgviz.graph import Graph
from hrgviz.plots.disk.frame import even_sample
from hrgviz.utils.arrays import Int32s

_SIDE = 200
_COLUMNS = (0.3, 0.7)
_MAX_LINES = 1200
_MAX_NAMED = 14
_NAME_LETTERS = 7
_OUTLINES = {
    "independent": np.array([1.5, 2.1j, -1.5, -2.1j]),
    "first": 0.75 * np.exp(2j * np.pi * np.arange(12) / 12),
    "second": np.exp(2j * np.pi * (np.arange(3) / 3 - 0.25)),
}


def complement_places(step: Step) -> dict[int, complex]:
    """The two halves as columns; or, where there are none, all members on a ring."""
    if step.kind == "match":
        places = [
            x + 1j * (np.arange(len(half)) + 0.5) / max(len(half), 1)
            for x, half in zip(_COLUMNS, step.halves, strict=True)
        ]
        members = np.concatenate(step.halves)
        positions: Any = np.concatenate(places)
    else:
        turns = np.linspace(0, 1, len(step.members), endpoint=False)
        members = step.members
        positions = 0.5 + 0.5j + 0.43 * np.exp(2j * np.pi * turns)
    return dict(zip(members.tolist(), (_SIDE * positions).tolist(), strict=True))


def complement_diagram(graph: Graph, step: Step) -> Markup:
    places = complement_places(step)
    groups = step.halves if step.kind == "match" else (step.members, step.members[:0])
    rows = max(1, *map(len, groups))
    size = float(np.clip(0.26 * _SIDE / rows, 1.3, 4.5))

    def lines(role: str, pairs: Int32s, width: float) -> Markup:
        ends = even_sample(pairs, _MAX_LINES).tolist()
        path = "".join(f"M{_point(places[u])}L{_point(places[v])}" for u, v in ends)
        return html("<path class='{}' stroke-width='{:.2f}' d='{}'/>", role, width, path)

    def markers(role: str, vertices: Int32s) -> Markup:
        outlines = (places[vertex] + size * _OUTLINES[role] for vertex in vertices.tolist())
        path = "".join(f"M{'L'.join(map(_point, outline))}Z" for outline in outlines)
        return html("<path class='{}' d='{}'/>", role, path)

    parts = [
        lines("non-edges", step.non_edges, 0.9 if rows < 30 else 0.3),
        lines("matching", step.matching, min(3.0, 0.8 * size)),
        markers("independent", np.intersect1d(step.clique, step.members)),
        *map(markers, ("first", "second"), groups),
    ]
    if step.kind == "match" and rows <= _MAX_NAMED:
        name = "<text x='{:.0f}' y='{:.0f}' text-anchor='{}'>{}</text>"
        for anchor, shift, half in zip(("end", "start"), (-11, 11), groups, strict=True):
            for vertex in half.tolist():
                at, label = places[vertex] + shift, str(graph.labels[vertex])[:_NAME_LETTERS]
                parts.append(html(name, at.real, at.imag, anchor, label))
    svg = "<svg class='complement' role='img' aria-label='{}' viewBox='0 0 {size} {size}'>{}</svg>"
    counts = f"{len(step.members)} vertices, {len(step.matching)} matched pairs"
    return html(svg, f"The complement: {counts}", join(parts), size=_SIDE)


def _point(at: complex) -> str:
    return f"{at.real:.1f} {at.imag:.1f}"
