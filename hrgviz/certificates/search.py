"""Search for the proof that a graph has no clique of more than ω vertices.

To show that a set of vertices holds no clique of k, colour as much of it as possible with k − 1
colours. A clique of k would have to contain an uncoloured vertex. So branch on each of those: show
that its neighbours hold no clique of k − 1, and then delete it.

The search shares no code with the solver, so that it is also a check of the solver's answer.
"""

from __future__ import annotations

import functools
import math
import time
from typing import NamedTuple

import numpy as np

from hrgviz.certificates.adjacency import (
    Adjacency,
    core_start,
    induced,
    neighbourhood,
    peeling_order,
)
from hrgviz.certificates.colouring import (
    UNCOLOURED,
    colour_core,
    colour_greedily,
    colour_two_cliques,
)
from hrgviz.conversion.edges import from_edges
from hrgviz.errors import InputError
from hrgviz.graph import Graph, labels_of
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.induced_rows import induced_rows
from hrgviz.utils.limits import MAX_CERTIFICATE_NAMES
from hrgviz.utils.progress import checkpoint, unreported
from hrgviz.utils.text import listing

# A branch takes three levels of JSON, and `json.dumps` of Python 3.11 manages fewer than 1,000.
_MAX_DEPTH = 250


class Proof(NamedTuple):
    """A `Proof` shows that a set of vertices holds no clique of some size k.

    Attributes
    ----------
    vertices
        The set, as ascending indices of the graph.
    colours
        A colour below k − 1 for each of them, or `UNCOLOURED` for one that has a branch. It is
        empty if the set has fewer than k vertices, which is proof enough.
    branches
        Each uncoloured vertex, with the proof for its neighbours that earlier branches have left.
    """

    vertices: Int32s
    colours: Int32s
    branches: list[tuple[int, Proof]]


class NoProof(InputError):
    """`NoProof` is raised when the search for a proof reaches a limit, which the message names."""


class ProofTooLarge(NoProof):
    """`ProofTooLarge` is raised when a proof would be larger or deeper than is allowed."""


def find_proof(
    graph: Graph, omega: int, time_limit: float = math.inf, most_names: int = MAX_CERTIFICATE_NAMES
) -> Proof:
    """Return the proof that the graph's ω-core holds no clique of more than `omega` vertices.

    Raise `NoProof` at a limit, and InputError if there is such a clique. Compiling does not count
    towards the time limit.
    """
    _compile()
    search = _Search(graph, time_limit, most_names)
    return search.refute(_core(graph, omega), omega + 1, (0.0, 1.0))


def sorted_by_colour(proof: Proof) -> tuple[Int32s, list[int]]:
    """Return a proof's coloured vertices by colour, and the position at which each colour ends."""
    order = np.argsort(proof.colours, kind="stable")[len(proof.branches) :]
    counts = np.bincount(proof.colours[order])
    return proof.vertices[order], np.cumsum(counts[counts > 0]).tolist()


def colour_classes(proof: Proof) -> list[Int32s]:
    """Return the vertices of each colour that a proof uses."""
    vertices, ends = sorted_by_colour(proof)
    return np.split(vertices, ends)[:-1]


class _Search:
    """A `_Search` holds the limits of one search, and the vertices that it has branched on."""

    def __init__(self, graph: Graph, time_limit: float, most_names: int) -> None:
        self._graph, self._most_names = graph, most_names
        self._deadline = time.monotonic() + time_limit
        self._random = np.random.default_rng(0)  # so that a graph always gets the same proof
        self._path: list[int] = []
        self._names, self._progress = 0, 0.0

    def refute(self, graph: Adjacency, k: int, share: tuple[float, float]) -> Proof:
        """Return the proof that a subgraph has no clique of k vertices.

        `share` holds the fractions of the whole work at which this part begins and ends.
        """
        n, self._progress = len(graph.vertices), share[0]
        if n < k:
            return Proof(graph.vertices, np.empty(0, np.int32), [])
        self._names += n
        self._check()
        order, last_degrees = peeling_order(graph.indptr, graph.indices)
        if last_degrees[-k] == k - 1:  # the last k vertices are all joined
            raise self._larger_clique(graph.vertices[order[-k:]])
        start = core_start(last_degrees, k - 1)
        colours = colour_core(graph, order[start:], k - 1, self._random, self._check)
        # Each of the others has fewer than k − 1 neighbours after it, so a colour is free for it.
        colour_greedily(graph.indptr, graph.indices, order[:start], k - 1, colours)
        return Proof(graph.vertices, colours, self._branch(graph, colours, k, share))

    def _branch(
        self, graph: Adjacency, colours: Int32s, k: int, share: tuple[float, float]
    ) -> list[tuple[int, Proof]]:
        """Return a branch for each uncoloured vertex. Low degrees go first, and shrink the rest."""
        uncoloured = np.flatnonzero(colours == UNCOLOURED)
        if not len(uncoloured):
            return []
        degrees = graph.indptr[uncoloured + 1] - graph.indptr[uncoloured]
        is_left, new_index = np.ones(len(colours), bool), np.full(len(colours), -1, np.int32)
        ends = np.linspace(*share, len(uncoloured) + 1).tolist()
        branches = []
        for i, v in enumerate(uncoloured[np.argsort(degrees, kind="stable")].tolist()):
            self._path.append(int(graph.vertices[v]))
            neighbours = neighbourhood(graph, v, is_left, new_index)
            proof = self.refute(neighbours, k - 1, (ends[i], ends[i + 1]))
            branches.append((self._path.pop(), proof))
            is_left[v] = False
            self._check()
        return branches

    def _check(self) -> None:
        """Report progress, and raise if the search is cancelled or has reached a limit."""
        checkpoint("Making the proof", self._progress)
        if self._names > self._most_names:
            raise ProofTooLarge(
                f"the proof is too large to make: it would name more than {self._most_names:,} "
                "vertices, counting repeats"
            )
        if len(self._path) > _MAX_DEPTH:
            raise ProofTooLarge(
                f"the proof is too large to make: it would nest more than {_MAX_DEPTH} branches"
            )
        if time.monotonic() > self._deadline:
            raise NoProof("the time limit was reached before the proof was complete")

    def _larger_clique(self, rest: Int32s) -> InputError:
        """Return the error for the clique of the branches' vertices and the `rest`."""
        clique = np.sort(np.array([*self._path, *rest], np.int32))
        return InputError(
            f"the result's clique of {len(clique) - 1:,} is not maximum; there is a larger clique, "
            f"of {len(clique):,}: {listing(labels_of(self._graph, clique), 30)}"
        )


def _core(graph: Graph, k: int) -> Adjacency:
    """Return what is left after repeatedly deleting the vertices with fewer than k neighbours."""
    checkpoint("Peeling the graph for the proof")
    kept = np.flatnonzero(graph.degrees >= k).astype(np.int32)  # most vertices go here, at once
    rest = Adjacency(*induced_rows(graph.indptr, graph.indices, kept), kept)
    order, last_degrees = peeling_order(rest.indptr, rest.indices)
    members = np.sort(order[core_start(last_degrees, k) :])
    return induced(rest, members, np.full(len(kept), -1, np.int32))


@functools.cache
def _compile() -> None:
    """Compile the search once, by running its parts on two small graphs."""
    checkpoint("Compiling the search for a proof (first use only)")
    pentagon = from_edges([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)])
    with unreported():
        _Search(pentagon, math.inf, MAX_CERTIFICATE_NAMES).refute(_core(pentagon, 2), 3, (0, 1))
    square = _core(from_edges([(0, 1), (1, 2), (2, 3), (3, 0)]), 2)
    colour_two_cliques(square, square.vertices)
