"""BRANCH: bit-parallel branch and bound, for a subproblem that is not co-bipartite."""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.phase_clock import halted
from hrgviz.clique.phases.construction import MATRIX, WORDS, Subproblem
from hrgviz.clique.structures.bitset import ONE, Bits, bit, clear, copy, take_outside
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.intrinsics import lowest_bit, routine


class Tree(NamedTuple):
    """The path from the root of the search to the current node."""

    candidates: Bits  # at each depth, the places adjacent to all of the path
    branches: Bits  # those of them that are still to be tried
    path: Int32s
    colour: Bits


def make_tree(problem: Subproblem) -> Tree:
    depth, words = len(problem.places) + 1, len(problem.everyone)
    return Tree(
        candidates=np.empty((depth, words), np.uint64),
        branches=np.empty((depth, words), np.uint64),
        path=np.empty(depth, np.int32),
        colour=np.zeros((2, words), np.uint64),
    )


@routine
def branch_and_bound(problem: Subproblem, tree: Tree, wanted: int, meter: Int64s) -> bool:
    """Look for a clique of `wanted` members, and put it in `chosen`."""
    rows, words = problem.matrices[problem.state[MATRIX]], problem.state[WORDS]
    copy(tree.candidates[0], problem.everyone, words)
    _choose_branches(rows, words, tree, 0, wanted - 1)
    depth = 0
    while depth >= 0 and not halted(meter):
        v = take_outside(tree.branches[depth], tree.colour[1], words)
        if v < 0:
            depth -= 1
            continue
        tree.path[depth] = v
        if depth + 1 == wanted:
            clear(problem.chosen, words)
            for i in range(wanted):
                problem.chosen[tree.path[i] >> 6] |= bit(tree.path[i])
            return True
        tree.candidates[depth, v >> 6] ^= bit(v)
        for w in range(words):
            tree.candidates[depth + 1, w] = tree.candidates[depth, w] & rows[v, w]
        depth += 1
        _choose_branches(rows, words, tree, depth, wanted - depth - 1)
    return False


@routine
def _choose_branches(rows: Bits, words: int, tree: Tree, depth: int, colours: int) -> None:
    """Colour greedily. A clique of more than `colours` candidates has one that is left over."""
    rest, open_ = tree.branches[depth], tree.colour[0]
    copy(rest, tree.candidates[depth], words)
    for _ in range(colours):
        copy(open_, rest, words)
        for w in range(words):
            while open_[w]:
                v = 64 * w + lowest_bit(open_[w])
                rest[w] ^= ONE << np.uint64(v & 63)
                for later in range(w, words):
                    open_[later] &= ~rows[v, later]
