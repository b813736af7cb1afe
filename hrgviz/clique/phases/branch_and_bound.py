"""BRANCH: bit-parallel branch and bound, for a subproblem that is not co-bipartite.

A clique has at most one vertex of each colour of a proper colouring. So if c more vertices are
wanted, one of them is left over after c − 1 colours, and only those are branched on
(docs/algorithms.md, `auto`, step 5). O(N²/64) a node for N members, and exponentially many nodes in
the worst case.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.phase_clock import PhaseClock, is_halted
from hrgviz.clique.structures.bitset import ONE, Bits, bit, clear, copy, take_outside
from hrgviz.clique.structures.subproblem import Subproblem
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.intrinsics import lowest_bit
from hrgviz.utils.jit import int64, jitable


class SearchPath(NamedTuple):
    """The path from the root of the search to the current node."""

    candidates: Bits  # at each depth, the places adjacent to all of the path
    branches: Bits  # those of them that are still to be tried
    path: Int32s
    colour: Bits


def make_search_path(problem: Subproblem) -> SearchPath:
    """Room for the search of any subproblem that `problem` can hold."""
    depth, words = len(problem.places) + 1, len(problem.all_places)
    return SearchPath(
        candidates=np.empty((depth, words), np.uint64),
        branches=np.empty((depth, words), np.uint64),
        path=np.empty(depth, np.int32),
        colour=np.zeros((2, words), np.uint64),
    )


@jitable
def branch_and_bound(
    problem: Subproblem, search: SearchPath, wanted: int, clock: PhaseClock
) -> bool:
    """Look for a clique of `wanted` members, and put it in `chosen`."""
    rows, words = problem.matrices[problem.state.matrix], problem.state.words
    copy(search.candidates[0], problem.all_places, words)
    _choose_branches(rows, words, search, 0, wanted - 1)
    return branch_from(problem, search, wanted, int64(0), clock)


@jitable
def branch_from(
    problem: Subproblem, search: SearchPath, wanted: int, depth: int, clock: PhaseClock
) -> bool:
    """Go on from a node of the path. From depth `wanted` − 1, that finds the next such clique."""
    rows, words = problem.matrices[problem.state.matrix], problem.state.words
    while depth >= 0 and not is_halted(clock):
        v = take_outside(search.branches[depth], search.colour[1], words)
        if v < 0:
            depth -= 1
            continue
        search.path[depth] = v
        if depth + 1 == wanted:
            clear(problem.chosen, words)
            for i in range(wanted):
                problem.chosen[search.path[i] >> 6] |= bit(search.path[i])
            return True
        search.candidates[depth, v >> 6] ^= bit(v)
        for w in range(words):
            search.candidates[depth + 1, w] = search.candidates[depth, w] & rows[v, w]
        depth += 1
        _choose_branches(rows, words, search, depth, wanted - depth - 1)
    return False


@jitable
def _choose_branches(rows: Bits, words: int, search: SearchPath, depth: int, colours: int) -> None:
    """Colour greedily. A clique of more than `colours` candidates has one that is left over."""
    rest, open_ = search.branches[depth], search.colour[0]
    copy(rest, search.candidates[depth], words)
    for _ in range(colours):
        copy(open_, rest, words)
        for w in range(words):
            while open_[w]:
                v = 64 * w + lowest_bit(open_[w])
                rest[w] ^= ONE << np.uint64(v & 63)
                for later in range(w, words):
                    open_[later] &= ~rows[v, later]
