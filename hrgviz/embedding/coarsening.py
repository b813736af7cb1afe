"""Merge tightly knit vertices, level by level, until each component is a single vertex."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from hrgviz.embedding.passes import vertex_batches
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Floats, Int32s
from hrgviz.utils.jit import njit
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.threads import map_chunks

_ACTIVITY = "Finding communities"
_PASSES = 2


class WeightedGraph(NamedTuple):
    """A weighted graph in compressed sparse rows."""

    indptr: Int32s
    indices: Int32s
    weights: NDArray[np.float32]


class Level(NamedTuple):
    """A graph, and for each of its vertices the vertex of the next level that holds it."""

    links: WeightedGraph
    parents: Int32s


def coarsen(graph: Graph, rng: np.random.Generator) -> list[Level]:
    """The levels, finest first. Each at least halves every component that still has an edge."""
    checkpoint(_ACTIVITY)
    # An edge at a hub says little about where its ends are, so it weighs little.
    scale = np.maximum(graph.degrees, 1).astype(np.float32) ** -0.5
    weights = np.repeat(scale, graph.degrees) * scale[graph.indices]
    links = WeightedGraph(graph.indptr.copy(), graph.indices.copy(), weights)
    volumes = _matrix(links, graph.n).sum(axis=1).astype(np.float64)
    levels = []
    while len(links.indices):
        levels.append(Level(links, _communities(links, volumes, rng)))
        links = _contract(levels[-1])
        volumes = np.bincount(levels[-1].parents, volumes).astype(np.float64)
    return levels


def _communities(links: WeightedGraph, volumes: Floats, rng: np.random.Generator) -> Int32s:
    """Number the groups that form when each vertex, lightest first, joins its favourite."""
    checkpoint(_ACTIVITY)
    n = len(volumes)
    order = np.argsort(volumes * rng.uniform(1, 1.2, n), kind="stable")
    groups, sizes = np.arange(n, dtype=np.int32), np.ones(n, np.int32)
    totals, pull = volumes.copy(), np.zeros(n)
    for start, stop in _PASSES * vertex_batches(np.diff(links.indptr)[order]):
        checkpoint(_ACTIVITY)
        _join(links, volumes, order[start:stop], (groups, sizes, totals), pull)
    return (np.cumsum(sizes > 0, dtype=np.int32) - 1)[groups]


@njit
def _join(
    links: WeightedGraph,
    volumes: Floats,
    vertices: NDArray[np.intp],
    partition: tuple[Int32s, Int32s, Floats],
    pull: Floats,
) -> None:
    """Move each vertex to the group with the most weight towards it, relative to their volume."""
    indptr, indices, weights = links
    groups, sizes, totals = partition
    for v in vertices:
        best, strongest = groups[v], 0.0
        if sizes[best] == 2:  # nobody is left alone, so that the graph halves
            continue
        sizes[best] -= 1
        totals[best] -= volumes[v]
        for i in range(indptr[v], indptr[v + 1]):
            pull[groups[indices[i]]] += weights[i]
        for i in range(indptr[v], indptr[v + 1]):
            group = groups[indices[i]]
            strength = pull[group] / (totals[group] + volumes[v])
            if strength > strongest:
                best, strongest = group, strength
            pull[group] = 0.0
        groups[v] = best
        sizes[best] += 1
        totals[best] += volumes[v]


def _contract(level: Level) -> WeightedGraph:
    """The graph of the groups, with the weights between two groups added up."""
    checkpoint(_ACTIVITY)
    (indptr, indices, weights), parents = level
    degrees, n = np.diff(indptr), len(parents)
    targets = parents[indices]
    outward = weights * (targets != np.repeat(parents, degrees))
    checkpoint(_ACTIVITY)
    each = np.arange(n + 1, dtype=np.int32)
    members = sparse.csc_array((np.ones(n, np.float32), parents, each)).tocsr()
    to_groups = _matrix(WeightedGraph(indptr, targets, outward), members.shape[0])
    runs = vertex_batches(np.bincount(parents, degrees).astype(np.int32))
    blocks = map_chunks(lambda run: members[slice(*run)] @ to_groups, runs, _ACTIVITY)
    merged = sparse.vstack(blocks, format="csr")
    merged.eliminate_zeros()
    return WeightedGraph(
        merged.indptr.astype(np.int32), merged.indices.astype(np.int32, copy=False), merged.data
    )


def _matrix(links: WeightedGraph, columns: int) -> sparse.csr_array:
    shape = (len(links.indptr) - 1, columns)
    return sparse.csr_array((links.weights, links.indices, links.indptr), shape)
