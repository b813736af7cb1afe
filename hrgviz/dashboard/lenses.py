"""Find all vertices in the lens of an edge of a threshold graph, and solve that lens.

The solver's own steps leave out the vertices that it has deleted. The tour and the exercises show a
lens whole, so that their counts are those of the dots in the shaded region.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from hrgviz.clique import max_clique
from hrgviz.clique.trace import Step
from hrgviz.geometry import distance, recentre
from hrgviz.graph import Graph, coordinates
from hrgviz.plots.disk.frame import even_sample
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.progress import checkpoint

READABLE_HALF = 14  # a diagram has room for the names of this many vertices in each half
MOST_ENDS = 150  # lenses are sought among the edges at this many vertices

_ENOUGH_PAIRS = 3  # a larger matching shows a student no more
_MOST_CANDIDATES = 200
_MOST_MEMBERS = 1500
_MEMBERS_IN_ALL = 6000  # the search for a lens ends once it has looked at this many


@dataclass(frozen=True, eq=False)
class Lens:
    """A `Lens` holds the vertices that are no farther from either end of an edge than it is long.

    Attributes
    ----------
    ends
        The two ends of the edge.
    halves
        The other vertices of the lens, on either side of the line through the edge.
    non_edges
        The pairs of those vertices that are not joined, each with the one of the first half first.
    matching
        A maximum matching of `non_edges`.
    """

    ends: tuple[int, int]
    halves: tuple[Int32s, Int32s]
    non_edges: Int32s
    matching: Int32s

    @property
    def members(self) -> Int32s:
        """Return the vertices of both halves, ascending."""
        return np.sort(np.concatenate(self.halves))

    @property
    def clique_size(self) -> int:
        """Return the size of its largest clique with both ends, by Kőnig's theorem."""
        return len(self.members) + 2 - len(self.matching)

    @property
    def interest(self) -> int:
        """Return how much its matching shows: the number of pairs, up to a few."""
        return min(len(self.matching), _ENOUGH_PAIRS)

    @property
    def is_readable(self) -> bool:
        """Return whether a diagram can name all of the lens's vertices."""
        return max(map(len, self.halves)) <= READABLE_HALF

    @property
    def misleads_greedy(self) -> bool:
        """Return whether pairing each vertex with its first free partner gives too few pairs."""
        paired: set[int] = set()
        for pair in self.non_edges.tolist():
            if paired.isdisjoint(pair):
                paired.update(pair)
        return len(paired) < self.matching.size


def lens_of(graph: Graph, u: int, v: int) -> Lens:
    """Return the lens of the edge from u to v."""
    return _with_matching(graph, (u, v), _halves(graph, u, v))


def long_lenses(graph: Graph, among: Int32s) -> Iterator[Lens]:
    """Yield the lenses of a sample of the edges between these vertices, the longest edge first."""
    r, phi, _R = coordinates(graph)
    is_among = np.zeros(graph.n, bool)
    is_among[among] = True
    edges = [np.empty((0, 2), np.int32)]
    for end in even_sample(among, MOST_ENDS):
        others = _neighbours(graph, end)
        others = even_sample(others[is_among[others]], MOST_ENDS)
        edges.append(np.column_stack((np.minimum(end, others), np.maximum(end, others))))
    u, v = np.unique(np.concatenate(edges), axis=0).T
    longest_first = np.argsort(-distance(r[u], phi[u], r[v], phi[v]), kind="stable")
    seen = 0
    for edge in longest_first[:_MOST_CANDIDATES]:
        checkpoint("Choosing a lens")
        pair = int(u[edge]), int(v[edge])
        halves = _halves(graph, *pair)
        if (size := sum(map(len, halves))) <= _MOST_MEMBERS:
            yield _with_matching(graph, pair, halves)
        if (seen := seen + size) > _MEMBERS_IN_ALL:
            return


def largest_clique(graph: Graph, lens: Lens) -> Int32s:
    """Return the solver's largest clique in a lens, with the edge's ends."""
    vertices = np.union1d(lens.members, lens.ends).astype(np.int32)
    return vertices[max_clique(csr_array(_are_joined(graph, vertices, vertices))).clique]


def as_step(graph: Graph, lens: Lens) -> Step:
    """Return a solved lens as a step, which the walkthrough's markers and diagram can show."""
    clique = largest_clique(graph, lens)
    return Step(
        phase="INDEP",
        kind="match",
        best=clique,
        pivot=lens.ends,
        members=lens.members,
        halves=lens.halves,
        geometric=True,
        non_edges=lens.non_edges,
        matching=lens.matching,
        clique=clique,
    )


def middle_of_edge(graph: Graph, u: int, v: int) -> tuple[float, float]:
    """Return the radius and the angle of the point half way between two vertices."""
    r, phi, _R = coordinates(graph)
    # Move u to the origin, go half way to v, and move back.
    length, bearing = recentre(r[v], phi[v], r[u], phi[u])
    radius, angle = recentre(length / 2, bearing, -r[u], phi[u])
    return float(radius), float(angle)


def _halves(graph: Graph, u: int, v: int) -> tuple[Int32s, Int32s]:
    """Return the vertices of the lens to the right and to the left of the line from u to v."""
    r, phi, _R = coordinates(graph)
    near = min(_neighbours(graph, u), _neighbours(graph, v), key=len)
    near = near[(near != u) & (near != v)]
    from_u, from_v = (distance(r[near], phi[near], r[end], phi[end]) for end in (u, v))
    members = near[np.maximum(from_u, from_v) <= distance(r[u], phi[u], r[v], phi[v])]
    bearings = recentre(r[members], phi[members], r[u], phi[u])[1]
    is_left = np.sin(bearings - recentre(r[v], phi[v], r[u], phi[u])[1]) > 0
    return members[~is_left], members[is_left]


def _with_matching(graph: Graph, ends: tuple[int, int], halves: tuple[Int32s, Int32s]) -> Lens:
    first, second = halves
    is_missing = ~_are_joined(graph, first, second)
    rows, columns = np.nonzero(is_missing)
    partners = maximum_bipartite_matching(csr_array(is_missing), perm_type="column")
    matching = np.column_stack((first[partners >= 0], second[partners[partners >= 0]]))
    return Lens(ends, halves, np.column_stack((first[rows], second[columns])), matching)


def _are_joined(graph: Graph, rows: Int32s, columns: Int32s) -> NDArray[np.bool_]:
    """Return the part of the adjacency matrix in these rows and columns."""
    matrix = np.zeros((len(rows), len(columns)), bool)
    for row, vertex in enumerate(rows):
        if len(neighbours := _neighbours(graph, vertex)):
            matrix[row] = neighbours.take(neighbours.searchsorted(columns), mode="clip") == columns
    return matrix


def _neighbours(graph: Graph, vertex: int) -> Int32s:
    return graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]]
