"""The complement of a subproblem: its non-edges, their matching, and the independent set."""

from typing import Any

import numpy as np

from hrgviz.clique.trace import Step
from hrgviz.graph import Graph
from hrgviz.plots.annotations import Sketch, annotation_layers
from hrgviz.plots.disk.step_marks import MAX_MARKS, even_sample
from hrgviz.plots.layers import Layer, Tables, marks_table, text_layer
from hrgviz.plots.theme import Theme
from hrgviz.utils.arrays import Points

_COLUMNS = (0.27, 0.73)
_MAX_NAMED = 13
_NAME_LETTERS = 6


def complement_layers(theme: Theme) -> dict[str, Layer]:
    """The layers of the diagram, on the unit square."""
    names = {f"{side} names": text_layer(theme.text, 12, side) for side in ("right", "left")}
    return annotation_layers(theme) | names


def complement_tables(graph: Graph, step: Step, theme: Theme) -> Tables:
    """The two halves as columns; or, where there are none, all members on a ring."""
    if step.kind == "match":
        groups = list(step.halves)
        places = [_column(x, len(half)) for x, half in zip(_COLUMNS, groups, strict=True)]
    else:
        groups, turns = [step.members], np.linspace(0, 1, len(step.members), endpoint=False)
        places = [np.asarray(0.5 + 0.5j + 0.43 * np.exp(2j * np.pi * turns), np.complex128)]
    members, positions = np.concatenate(groups), np.concatenate(places)
    order = np.argsort(members)

    def place(vertices: Any) -> Points:
        return np.asarray(positions[order[np.searchsorted(members, vertices, sorter=order)]])

    def path(pairs: Any) -> Points:
        ends = place(even_sample(pairs, MAX_MARKS))
        return np.column_stack((ends, np.full(len(ends), np.nan))).ravel()

    rows = max(1, *map(len, groups))
    size = float(np.clip(110 / rows, 3, 10))
    sketch = Sketch(theme)
    sketch.line("non-edge", path(step.non_edges), theme.muted, 1, 0.7 if rows < 30 else 0.25)
    sketch.line("matching", path(step.matching), theme.focus, min(3.0, size / 2.5))
    chosen = np.intersect1d(step.clique, members)
    sketch.dots("independent", place(chosen), "diamond", 2.1 * size, theme.clique)
    styles = (("circle", theme.first_half), ("triangle", theme.second_half))
    for at, (marker, colour) in zip(places, styles, strict=False):
        sketch.dots("member", at, marker, 0.7 * size, colour)
    if step.kind == "match" and rows <= _MAX_NAMED:
        for side, shift, half in zip(("right", "left"), (-0.06, 0.06), groups, strict=True):
            names = [str(label)[:_NAME_LETTERS] for label in graph.labels[half].tolist()]
            sketch.tables[f"{side} names"] = marks_table(place(half) + shift, text=names)
    return sketch.tables


def _column(x: float, count: int) -> Points:
    return np.asarray(x + 1j * (1 - (np.arange(count) + 0.5) / max(count, 1)))
