"""CONST: the subgraph on a few vertices as a bit matrix, and its split into two cliques."""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.phase_clock import halted
from hrgviz.clique.phases.vertex_order import Ranked
from hrgviz.clique.run import Run
from hrgviz.clique.structures.bitset import ONE, Bits, bit, clear, copy, has, words_for
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.intrinsics import lowest_bit, routine, wide
from hrgviz.utils.jit import kernel

# The cells of `Subproblem.state`.
COUNT, WORDS, MATRIX, BEST = range(4)
# Then a trace's: when to pause; by how much a subproblem may be too small and still be solved; and
# counts of the pivots passed since the last pause.
PAUSE, SLACK, LOW_DEGREE, TOO_SMALL, NO_BETTER = range(4, 9)
# The values of state[MATRIX].
HUBS, OWN = range(2)


class Subproblem(NamedTuple):
    """Room for one subproblem at a time, and the best clique that any of them gave.

    Member i is row and column `places[i]` of `matrices[state[MATRIX]]`, whose diagonal is set.
    Every set is over those columns, and has state[WORDS] words.
    """

    starts: Int32s  # of the ranked graph
    inner: Int32s
    state: Int64s
    members: Int32s  # state[COUNT] ranks
    places: Int32s
    place_of: Int32s  # by rank; -1 between calls
    matrices: tuple[Bits, Bits]  # one that all subproblems among the hubs share; one for any other
    everyone: Bits
    sides: Bits  # two sets
    chosen: Bits  # the clique that was found
    queue: Int32s
    best: Int32s  # state[BEST] ranks, once a subproblem has improved on the initial clique


def make_subproblem(run: Run, ranked: Ranked, capacity: int) -> Subproblem:
    """Room for subproblems of up to `capacity` members."""
    n = len(ranked.names)
    hubs = _count_hubs(ranked)
    shared = np.zeros((hubs, words_for(hubs)), np.uint64)
    run.complete(_fill_hubs, ranked.starts, ranked.inner, shared)
    words = words_for(max(hubs, capacity))
    return Subproblem(
        starts=ranked.starts,
        inner=ranked.inner,
        state=np.array([0, 0, OWN, len(run.best), 0, 0, 0, 0, 0], np.int64),
        members=np.empty(n, np.int32),
        places=np.empty(capacity, np.int32),
        place_of=np.full(n, -1, np.int32),
        matrices=(shared, np.empty((capacity, words_for(capacity)), np.uint64)),
        everyone=np.empty(words, np.uint64),
        sides=np.empty((2, words), np.uint64),
        chosen=np.empty(words, np.uint64),
        queue=np.empty(capacity + 1, np.int32),
        best=np.empty(capacity + 2, np.int32),
    )


def _count_hubs(ranked: Ranked) -> int:
    """The most leading ranks whose bit matrix has no more words than they have edges."""
    counts = np.arange(min(len(ranked.starts), 64 * ranked.widest + 1))
    return int(np.flatnonzero(counts * counts <= 64 * ranked.starts[counts].astype(np.int64))[-1])


@kernel
def _fill_hubs(starts: Int32s, inner: Int32s, rows: Bits, meter: Int64s) -> None:
    for v in range(len(rows)):
        if halted(meter):
            return
        rows[v, v >> 6] |= bit(v)
        for slot in range(starts[v], starts[v + 1]):
            u = wide(inner[slot])
            rows[v, u >> 6] |= bit(u)
            rows[u, v >> 6] |= bit(v)


@routine
def construct(problem: Subproblem, count: int) -> None:
    """Make the first `count` of `members` the current subproblem."""
    members, places = problem.members, problem.places
    span = 0
    for i in range(count):
        span = max(span, members[i] + 1)
    # The shared matrix costs nothing to build, but its rows are longer.
    shared = span <= len(problem.matrices[HUBS]) and words_for(span) <= count
    words = words_for(span if shared else count)
    problem.state[COUNT], problem.state[WORDS] = count, words
    problem.state[MATRIX] = HUBS if shared else OWN
    clear(problem.everyone, words)
    for i in range(count):
        place = members[i] if shared else i
        places[i] = place
        problem.everyone[place >> 6] |= bit(place)
    if shared:
        return
    rows, place_of, starts = problem.matrices[OWN], problem.place_of, problem.starts
    for i in range(count):
        place_of[members[i]] = i
        clear(rows[i], words)
        rows[i, i >> 6] = bit(i)
    for i in range(count):
        found = np.uint64(0)
        for slot in range(np.uint64(starts[members[i]]), np.uint64(starts[members[i] + 1])):
            j = place_of[np.uint32(problem.inner[slot])]
            problem.queue[found] = j
            found += np.uint64(j >= 0)
        for slot in range(found):
            j = wide(problem.queue[slot])
            rows[i, j >> 6] |= bit(j)
            rows[j, i >> 6] |= bit(i)
    for i in range(count):
        place_of[members[i]] = -1


@routine
def split_in_two_cliques(problem: Subproblem) -> bool:
    """Fill `sides` by 2-colouring the complement. False if the subproblem is not co-bipartite."""
    rows, words = problem.matrices[problem.state[MATRIX]], problem.state[WORDS]
    sides, queue, unseen = problem.sides, problem.queue, problem.chosen
    copy(unseen, problem.everyone, words)
    clear(sides[0], words)
    clear(sides[1], words)
    for i in range(problem.state[COUNT]):
        root = wide(problem.places[i])
        if not has(unseen, root):
            continue
        unseen[root >> 6] ^= bit(root)
        sides[0, root >> 6] |= bit(root)
        queue[0] = root
        head, tail = 0, 1
        while head < tail:
            v = wide(queue[head])
            head += 1
            side = wide(has(sides[1], v))
            for w in range(words):
                strangers = ~rows[v, w]
                if strangers & sides[side, w]:
                    return False
                reached = strangers & unseen[w]
                if reached:
                    unseen[w] ^= reached
                    sides[1 - side, w] |= reached
                    while reached:
                        queue[tail] = 64 * w + lowest_bit(reached)
                        tail += 1
                        reached &= reached - ONE
    return True


@routine
def accept_chosen(problem: Subproblem, first_pivot: int, last_pivot: int) -> None:
    """Make `chosen` and the pivots, which may be one vertex, the best clique."""
    problem.best[0] = first_pivot
    size = 1 if first_pivot == last_pivot else 2
    problem.best[size - 1] = last_pivot
    for i in range(problem.state[COUNT]):
        if has(problem.chosen, wide(problem.places[i])):
            problem.best[size] = problem.members[i]
            size += 1
    problem.state[BEST] = size
