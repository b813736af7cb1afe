"""Choose what the disk highlights for a heaviest clique, and for a list of maximal cliques."""

from collections.abc import Sequence

import numpy as np

from hrgviz.clique import Result
from hrgviz.plots.disk.frame import even_sample
from hrgviz.plots.disk.highlights import Highlights, clique_name, marker_size
from hrgviz.plots.disk.layers import CliqueEdges, Edges, Layer, Markers, Scaled
from hrgviz.utils.arrays import Int32s

_MOST_EDGES = 1600
_MOST_OF_A_CLIQUE = 60  # of a larger clique's vertices, only a sample gets its edges drawn


def heaviest_highlights(heaviest: Result, maximum: Result) -> Highlights:
    """Return the heaviest clique, over hollow markers on the maximum one."""
    size = marker_size(24, max(heaviest.size, maximum.size))
    compared = Markers(
        "candidate",
        maximum.clique,
        shape="diamond",
        colour="clique",
        size=size,
        is_filled=False,
        legend=clique_name(maximum),
    )
    return Highlights([compared, *_lit_clique(heaviest.clique, clique_name(heaviest))])


def maximal_highlights(
    cliques: Sequence[Int32s], picked: int | None, shows_all: bool
) -> Highlights:
    """Return the picked clique, if there is one. With `shows_all`, the others lie beneath it."""
    layers: list[Layer] = []
    if shows_all:
        members = np.unique(np.concatenate(cliques))
        size, opacity = marker_size(11, len(members)), Scaled(5, shrinkage=0.5, least=0.1, most=0.7)
        layers = [
            Edges("groups", _edges_of(cliques), colour="first_half", width=1.2, opacity=opacity),
            Markers("groups", members, colour="first_half", size=size, legend="In a listed clique"),
        ]
    if picked is not None:
        layers += _lit_clique(cliques[picked], "Picked clique")
    return Highlights(layers, is_subproblem=shows_all)


def _lit_clique(clique: Int32s, legend: str) -> list[Layer]:
    """Return the edges and the markers of a clique, in another style than the maximum one has."""
    size = marker_size(13, len(clique))
    return [
        CliqueEdges("lit", clique),
        Markers("lit", clique, shape="square", size=size, legend=legend, name_rank=1),
    ]


def _edges_of(cliques: Sequence[Int32s]) -> Int32s:
    """Return the edges that lie in any of the cliques, or a sample of them."""
    samples = [even_sample(clique, _MOST_OF_A_CLIQUE) for clique in cliques]
    pairs = [each[np.column_stack(np.triu_indices(len(each), 1))] for each in samples]
    return even_sample(np.unique(np.concatenate(pairs), axis=0), _MOST_EDGES)
