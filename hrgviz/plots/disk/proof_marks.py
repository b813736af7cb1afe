"""Choose what the disk highlights for each step of a certificate's proof."""

import itertools
import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hrgviz.certificates.search import Proof, colour_classes
from hrgviz.graph import Graph
from hrgviz.plots.disk.frame import even_sample
from hrgviz.plots.disk.highlights import Highlights, marker_size
from hrgviz.plots.disk.layers import Edges, Layer, Markers, Scaled
from hrgviz.plots.theme import CATEGORIES
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.induced_rows import induced_rows

# The hue and the shape of each colour of a proof. A proof with more colours uses them again.
COLOUR_STYLES: list[tuple[str, Any]] = [
    (hue, shape)
    for shape, hue in itertools.product(("circle", "square", "triangle", "diamond"), CATEGORIES)
]
_MOST_MARKED = 4000  # vertices
_MOST_EDGES = 1500


class ProofStep(NamedTuple):
    """A `ProofStep` is one part of a proof, with the branches that lead to it.

    Attributes
    ----------
    path
        The vertices that were branched on, from the first to the last.
    is_peeling
        Whether this is the step before all others, which shows what peeling leaves.
    """

    proof: Proof
    path: tuple[int, ...] = ()
    is_peeling: bool = False


def proof_steps(proof: Proof) -> list[ProofStep]:
    """Return the peeling, the colouring of what that leaves, and then each branch in turn."""
    steps = [ProofStep(proof, is_peeling=True)]
    waiting = [ProofStep(proof)] if len(proof.vertices) else []
    while waiting:
        steps.append(step := waiting.pop())
        waiting += [ProofStep(each, (*step.path, v)) for v, each in reversed(step.proof.branches)]
    return steps


def proof_highlights(graph: Graph, step: ProofStep) -> Highlights:
    """Return what the disks show of one step of a proof."""
    proof = step.proof
    size = marker_size(13, len(proof.vertices))
    dots = Markers("first_half", proof.vertices, colour="first_half", size=size, name_rank=1)
    if step.is_peeling:
        is_deleted = np.ones(graph.n, bool)
        is_deleted[proof.vertices] = False
        deleted = np.flatnonzero(is_deleted).astype(np.int32)
        small = marker_size(9, len(deleted))
        crosses = Markers("dropped", deleted, shape="x", size=small, is_filled=False)
        marked = [_with_legend(crosses, "Deleted"), _with_legend(dots, "Left")]
        return Highlights(marked, is_step=True)
    edges = _edges_within(graph, proof.vertices)
    opacity = Scaled(4, shrinkage=0.45, least=0.12, most=0.7)
    layers: list[Layer] = [Edges("within", edges, colour="text", width=1, opacity=opacity)]
    if len(proof.colours):
        uncoloured = np.array([v for v, _ in proof.branches], np.int32)
        large = marker_size(19, len(proof.vertices))
        rings = Markers("accepted", uncoloured, size=large, is_filled=False, name_rank=2)
        layers += [*_colour_layers(proof, size), _with_legend(rings, "Uncoloured")]
    else:
        layers.append(_with_legend(dots, "Too few"))
    path = np.array(step.path, np.int32)
    stars = Markers("pivot", path, shape="star", size=marker_size(24, 1), name_rank=2)
    layers.append(_with_legend(stars, "Branched on"))
    return Highlights(layers, is_step=True)


def is_partly_marked(step: ProofStep) -> bool:
    """Return whether a step has so many vertices that only some get their colour's marker."""
    return len(step.proof.vertices) > _MOST_MARKED


def _colour_layers(proof: Proof, size: Scaled) -> list[Layer]:
    """Return a layer of markers for each style, with the vertices of the colours that have it."""
    classes, styles = colour_classes(proof), len(COLOUR_STYLES)
    stride = math.ceil(len(proof.vertices) / _MOST_MARKED)
    return [
        Markers(
            f"colour_{i}",
            np.concatenate(classes[i::styles])[::stride],
            colour=hue,
            shape=shape,
            size=size,
        )
        for i, (hue, shape) in enumerate(COLOUR_STYLES[: len(classes)])
    ]


def _with_legend(layer: Markers, entry: str) -> Markers:
    """Give a layer its entry in a figure's legend, unless it is empty."""
    return replace(layer, legend=entry, is_in_page_legend=False) if len(layer.indices) else layer


def _edges_within(graph: Graph, vertices: Int32s) -> Int32s:
    """Return the edges between these vertices, or an evenly spaced sample of them."""
    rows = induced_rows(graph.indptr, graph.indices, vertices)
    return vertices[even_sample(Graph(*rows).edges(), _MOST_EDGES)]
