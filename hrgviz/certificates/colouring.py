"""Colour as much of a graph as a given number of colours allows.

Each vertex that stays uncoloured becomes a branch of the proof, and a branch grows quickly with the
vertex's degree. So a vertex costs a power of its degree, and the total cost of the uncoloured ones
is made small: first greedily, and then by simulated annealing. A move gives an uncoloured vertex a
colour, and takes that colour from its neighbours, so the colouring is proper at all times.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from hrgviz.certificates.adjacency import Adjacency, induced
from hrgviz.utils.arrays import Flags, Int32s, Int64s
from hrgviz.utils.jit import int64, jitable_inline, njit
from hrgviz.utils.limits import require_memory
from hrgviz.utils.threads import spans

UNCOLOURED = -1

# These gave the smallest proofs for the time on dense and warm samples, and on the DIMACS graphs.
_COST_POWER = 4
_MOVES_PER_UNCOLOURED = 400
_FIRST_TEMPERATURE, _COOLING = 1.1, 0.6  # in units of the cost of the vertex that is moved

_MOST_MOVES = 2_000_000
_LARGEST_DEGREE_RATIO = 32  # a cap, so that sums of costs fit in 64 bits
_WORK_BETWEEN_CHECKS = 20_000_000  # row entries

# The items of `_Annealing.counters`: the length of the list `uncoloured`, how much more `colours`
# costs than `best`, and the move at which `best` was last set.
_LEFT, _EXCESS, _COPIED_AT = range(3)


class _Annealing(NamedTuple):
    """An `_Annealing` holds a partial colouring, and the cost of each move."""

    colours: Int32s
    best: Int32s  # the cheapest colouring so far
    costs: Int64s
    conflicts: Int64s  # [colour, v]: the total cost of the neighbours of v that have this colour
    uncoloured: Int32s
    counters: Int64s


def colour_core(
    graph: Adjacency,
    core: Int32s,
    count: int,
    random: np.random.Generator,
    check: Callable[[], None],
) -> Int32s:
    """Return a colour below `count`, or `UNCOLOURED`, for each vertex.

    Only the vertices of `core` are coloured, which must be in peeling order. `check` is called now
    and then, and may raise to stop the work.
    """
    colours = np.full(len(graph.vertices), UNCOLOURED, np.int32)
    uncoloured = colour_greedily(graph.indptr, graph.indices, core, count, colours)
    if not len(uncoloured):
        return colours
    if len(core) <= 2 * count and (matched := colour_two_cliques(graph, core)) is not None:
        colours[core] = np.where(matched < count, matched, UNCOLOURED)
        return colours
    return _annealed(graph, core, colours, count, random, check)


def _annealed(
    graph: Adjacency,
    core: Int32s,
    colours: Int32s,
    count: int,
    random: np.random.Generator,
    check: Callable[[], None],
) -> Int32s:
    """Improve the colours of the core's vertices by annealing, and return `colours`."""
    members = np.sort(core)
    require_memory("the search for a proof", 8 * len(members) * count)
    indptr, indices, _ = induced(graph, members, np.full(len(colours), -1, np.int32))
    degrees = graph.indptr[members + 1] - graph.indptr[members]
    costs = (64 * np.minimum(degrees / count, _LARGEST_DEGREE_RATIO) ** _COST_POWER).astype(
        np.int64
    )
    state = _start_annealing(indptr, indices, colours[members], costs, count)
    moves = min(_MOVES_PER_UNCOLOURED * int(state.counters[_LEFT]), _MOST_MOVES)
    moves_between_checks = _WORK_BETWEEN_CHECKS // (count + len(indices) // len(members)) + 1
    for start, stop in spans(moves, moves_between_checks):
        check()
        _anneal(indptr, indices, state, start, stop, moves, random)
    colours[members] = state.best
    return colours


@njit
def colour_greedily(
    indptr: Int32s, indices: Int32s, order: Int32s, count: int, colours: Int32s
) -> Int32s:
    """Give each vertex of `order`, from the last to the first, the lowest colour that is free.

    Return the vertices for which none of the `count` colours is free.
    """
    taken_for = np.full(count + 1, -1, np.int32)  # by colour + 1, which makes room for UNCOLOURED
    uncoloured, size = np.empty(len(order), np.int32), 0
    for v in order[::-1]:
        for u in indices[indptr[v] : indptr[v + 1]]:
            taken_for[np.uint32(colours[np.uint32(u)] + 1)] = v
        for colour in range(count):
            if taken_for[colour + 1] != v:
                colours[v] = colour
                break
        else:
            uncoloured[size] = v
            size += 1
    return uncoloured[:size]


@njit
def _start_annealing(
    indptr: Int32s, indices: Int32s, colours: Int32s, costs: Int64s, count: int
) -> _Annealing:
    """Return the state in which annealing begins with this partial colouring."""
    conflicts = np.zeros((count, len(colours)), np.int64)
    uncoloured, counters = np.empty(len(colours), np.int32), np.zeros(3, np.int64)
    for v in range(len(colours)):
        if colours[v] == UNCOLOURED:
            uncoloured[counters[_LEFT]] = v
            counters[_LEFT] += 1
            continue
        for u in indices[indptr[v] : indptr[v + 1]]:
            conflicts[colours[v], np.uint32(u)] += costs[v]
    return _Annealing(colours, colours.copy(), costs, conflicts, uncoloured, counters)


@njit
def _anneal(
    indptr: Int32s,
    indices: Int32s,
    state: _Annealing,
    start: int,
    stop: int,
    moves: int,
    random: np.random.Generator,
) -> None:
    """Try the moves from `start` to `stop`. The temperature falls in the course of all `moves`."""
    colours, best, costs, conflicts, uncoloured, counters = state
    left, excess, copied_at = counters[_LEFT], counters[_EXCESS], counters[_COPIED_AT]
    for move in range(start, stop):
        if left == 0:
            break
        at = int(random.random() * left)
        v = uncoloured[at]
        temperature = _FIRST_TEMPERATURE - _COOLING * move / moves
        affordable = costs[v] * (1 + temperature * random.standard_exponential())
        # Half of the moves take the cheapest colour, and the others any that they can afford.
        enough = affordable if move % 2 else 0.0
        colour = _cheapest_colour(conflicts, v, int(random.random() * len(conflicts)), enough)
        if conflicts[colour, v] > affordable:
            continue
        excess += conflicts[colour, v] - costs[v]
        left -= 1
        uncoloured[at] = uncoloured[left]
        colours[v], in_colour, cost = colour, conflicts[colour], costs[v]
        before = left
        for slot in range(indptr[v], indptr[v + 1]):
            u = np.uint32(indices[np.uint32(slot)])
            in_colour[u] += cost
            if colours[u] == colour:
                colours[u], uncoloured[left] = UNCOLOURED, u
                left += 1
        for i in range(before, left):
            cost = costs[uncoloured[i]]
            for slot in range(indptr[uncoloured[i]], indptr[uncoloured[i] + 1]):
                in_colour[np.uint32(indices[np.uint32(slot)])] -= cost
        # In a large graph, copying after every good move would take longer than the moves.
        if excess < 0 and (left == 0 or move - copied_at >= len(colours) // 1000):
            for i in range(len(colours)):
                best[i] = colours[i]
            excess, copied_at = 0, move
    counters[_LEFT], counters[_EXCESS], counters[_COPIED_AT] = left, excess, copied_at


@jitable_inline
def _cheapest_colour(conflicts: Int64s, v: int, first: int, enough: float) -> int:
    """Return the colour whose conflicts at v cost least, or any that costs at most `enough`.

    The colours are tried in a circle that begins at `first`.
    """
    best, least = first, conflicts[first, v]
    for begin, end in ((first, len(conflicts)), (int64(0), first)):
        for colour in range(begin, end):
            if least <= enough:
                return best
            cost = conflicts[np.uint32(colour), np.uint32(v)]
            if cost < least:
                best, least = colour, cost
    return best


def colour_two_cliques(graph: Adjacency, core: Int32s) -> Int32s | None:
    """Return a colouring of `core` with the fewest colours, or None unless it is two cliques.

    Each pair of a maximum matching of the complement shares a colour. By Kőnig's theorem, that
    takes only as many colours as the largest clique has vertices.
    """
    is_apart = _complement(graph.indptr, graph.indices, core)
    sides = _bipartition(is_apart)
    if not len(sides):
        return None
    first, second = np.flatnonzero(sides == 0), np.flatnonzero(sides == 1)
    partners = maximum_bipartite_matching(csr_array(is_apart[np.ix_(first, second)]), "row")
    colours = np.empty(len(core), np.int32)
    colours[first] = np.arange(len(first))
    colours[second] = np.where(partners >= 0, partners, len(first) + np.cumsum(partners < 0) - 1)
    return colours


@njit
def _complement(indptr: Int32s, indices: Int32s, members: Int32s) -> Flags:
    """Return the matrix that says of every two different members whether they are not joined."""
    is_apart = np.empty((len(members), len(members)), np.bool_)
    joined_to = np.full(len(indptr) - 1, -1, np.int32)
    for i, v in enumerate(members):
        for u in indices[indptr[v] : indptr[v + 1]]:
            joined_to[np.uint32(u)] = v
        for j, u in enumerate(members):
            is_apart[i, j] = joined_to[np.uint32(u)] != v and u != v
    return is_apart


@njit
def _bipartition(matrix: Flags) -> Int32s:
    """Return a side, 0 or 1, for each vertex of a bipartite graph. For any other, return none."""
    sides, stack = np.full(len(matrix), -1, np.int32), np.empty(len(matrix), np.int32)
    for root in range(len(matrix)):
        if sides[root] >= 0:
            continue
        sides[root], stack[0], size = 0, root, 1
        while size:
            size -= 1
            v = stack[size]
            for u in range(len(matrix)):
                if matrix[v, u] and sides[u] == sides[v]:
                    return sides[:0]
                if matrix[v, u] and sides[u] < 0:
                    sides[u], stack[size] = 1 - sides[v], u
                    size += 1
    return sides
