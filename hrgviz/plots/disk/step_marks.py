"""A step of a trace, drawn over a disk."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from hrgviz.clique.trace import Step
from hrgviz.geometry import half_lens, inner_half
from hrgviz.graph import Graph
from hrgviz.plots.annotations import Sketch
from hrgviz.plots.disk.arcs import edges_as_path
from hrgviz.plots.disk.frame import Camera, marker_size
from hrgviz.plots.disk.projection import Projection, coordinates
from hrgviz.plots.layers import Tables
from hrgviz.plots.theme import Theme
from hrgviz.utils.arrays import Int32s, Points

MAX_MARKS = 1200  # of one kind; beyond it, an even sample stands for the rest
_MAX_LINES = 500


def step_tables(
    graph: Graph, steps: Sequence[Step], index: int, theme: Theme, camera: Camera
) -> Tables:
    """The tables of the annotation layers for `steps[index]`."""
    step, drawing = steps[index], _Drawing(graph, theme, camera)
    if step.kind in ("match", "branch"):
        drawing.subproblem(step)
    else:
        drawing.marks("in play", _still_in_play(graph, steps, index), "circle", 8, theme.kernel)
        drawing.event(step)
        drawing.clique("best", step.best)
    return drawing.tables


def even_sample(items: Any, most: int) -> Any:
    """All of the items, or `most` at even distances."""
    return items[:: -(-len(items) // most) or 1]


def _still_in_play(graph: Graph, steps: Sequence[Step], index: int) -> Int32s:
    """The vertices that peeling has not deleted yet, as far as the trace lists them."""
    step = steps[index]
    if step.kind == "stuck":
        return step.vertices
    so_far = steps[: index + 1]
    if kernels := [earlier.vertices for earlier in so_far if earlier.kind == "kernel"]:
        return kernels[0]
    deleted = [earlier.vertices for earlier in so_far if earlier.kind == "peel"]
    if deleted and sum(map(len, deleted)) + step.left == graph.n:
        return np.setdiff1d(np.arange(graph.n, dtype=np.int32), np.concatenate(deleted))
    return step.best[:0]


class _Drawing(Sketch):
    def __init__(self, graph: Graph, theme: Theme, camera: Camera) -> None:
        super().__init__(theme)
        self._r, self._phi, self._R = coordinates(graph)
        self._projection = Projection.of(graph, camera.projection, camera.centre)
        self._view = camera.view

    def event(self, step: Step) -> None:
        """What a step that is no subproblem acts on."""
        focus = self.theme.focus
        if step.kind == "accept":
            self.marks("pivot", np.array(step.pivot), "circle", 28, focus, filled=False)
        elif step.kind == "reject":
            self.edges("non-edge", np.column_stack((step.vertices, step.blockers))[:1], focus, 2)
        elif step.kind == "order":
            self.edges("first", step.edges[:10], focus, 2)
        if step.kind in ("reject", "peel"):
            self.marks("dropped", step.vertices, "x", 11, focus)

    def subproblem(self, step: Step) -> None:
        theme = self.theme
        colours = (theme.first_half, theme.second_half)
        if step.geometric:
            self._halves(step, colours)
        elif len(step.pivot) == 2:
            self.edges("pivot", np.array([step.pivot]), theme.focus, 3)
        if step.improved:
            self.clique("best", step.clique)
        else:
            self.marks("clique", step.clique, "diamond", 23, theme.clique, filled=False)
        self.marks("pruned", step.pruned, "x", 9, theme.muted)
        if step.kind == "branch":
            self.marks("member", step.members, "circle", 9, theme.first_half)
        for half, marker, colour in zip(step.halves, ("circle", "triangle"), colours, strict=True):
            self.marks("member", half, marker, 8, colour)
        self.marks("pivot", np.array(step.pivot), "star", 17, theme.focus)

    def clique(self, role: str, vertices: Int32s) -> None:
        pairs = vertices[np.column_stack(np.triu_indices(len(vertices), 1))]
        self.edges(role, pairs, self.theme.clique, 1.3, 0.7 if len(pairs) < 100 else 0.35)
        self.marks(role, vertices, "diamond", 19, self.theme.clique)

    def marks(
        self, role: str, vertices: Any, marker: str, size: float, colour: str, filled: bool = True
    ) -> None:
        shown = even_sample(vertices, MAX_MARKS)
        size = marker_size(size, len(shown), self._view)
        self.dots(role, self._place(shown), marker, size, colour, filled)

    def edges(self, role: str, pairs: Any, colour: str, width: float, alpha: float = 1.0) -> None:
        tails, heads = map(self._place, even_sample(pairs, _MAX_LINES).T)
        self.line(
            role, edges_as_path(tails, heads, self._projection.has_arcs), colour, width, alpha
        )

    def _halves(self, step: Step, colours: tuple[str, str]) -> None:
        """The lens of an edge, or the inner neighbourhood of a vertex, and the line between."""
        ends = [(float(self._r[end]), float(self._phi[end])) for end in step.pivot]
        if len(ends) == 2:
            half = partial(half_lens, u=ends[0], v=ends[1])
        else:
            half = partial(inner_half, r0=ends[0][0], phi0=ends[0][1], radius=self._R)
        for side, colour in zip((-1, 1), colours, strict=True):
            outline = self._projection.follow(partial(half, side=side), 0, 3, self._view)
            self.region("half", outline, colour)
        line = self._projection.follow(partial(half, side=1), 2, 3, self._view)
        self.line("pivot", line, self.theme.focus, 2.5)

    def _place(self, vertices: Any) -> Points:
        return self._projection.place(self._r[vertices], self._phi[vertices])
