"""INDEP: the largest clique of a co-bipartite subproblem, by Hopcroft–Karp and Kőnig's theorem.

The complement is bipartite. A clique is an independent set of it, which misses one end of every
matched pair; by Kőnig's theorem the largest one misses nothing else (Oh and Oh, "Algorithms for the
Maximum Clique Problem"). O(N^2.5 / 64) for N members.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.structures.bitset import ONE, Bits, bit, clear, copy, has, holds, take_outside
from hrgviz.clique.structures.subproblem import Subproblem
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.intrinsics import lowest_bit
from hrgviz.utils.jit import int64, jitable


class Matching(NamedTuple):
    """A matching between the left and the right side of a complement, and room to enlarge it."""

    mates: Int32s  # of each matched place on the right
    roots: Int32s  # the unmatched places on the left
    free: Bits  # the unmatched places on the right
    layers: Bits  # the places on the right at each distance from the roots
    path: Int32s  # (left, right) at each layer


def make_matching(problem: Subproblem) -> Matching:
    """Room for the matching of any subproblem that `problem` can hold."""
    capacity, words = len(problem.places), len(problem.all_places)
    return Matching(
        mates=np.empty(64 * words, np.int32),
        roots=np.empty(capacity, np.int32),
        free=np.empty(words, np.uint64),
        layers=np.empty((capacity + 1, words), np.uint64),
        path=np.empty((capacity + 1, 2), np.int32),
    )


def matched_pairs(problem: Subproblem, matching: Matching) -> Int32s:
    """The (left, right) places of the matching that `independent_set` has just found."""
    places = problem.places[: problem.state.count]
    right = places[holds(problem.sides[1], places) & ~holds(matching.free, places)]
    return np.column_stack((matching.mates[right], right))


@jitable
def independent_set(problem: Subproblem, matching: Matching, wanted: int) -> int:
    """Put the largest clique in `chosen` and return its size.

    Gives up, returning less than `wanted`, once the matching shows that there is none so large.
    """
    rows, words = problem.matrices[problem.state.matrix], problem.state.words
    bound, roots = problem.state.count, 0
    copy(matching.free, problem.sides[1], words)
    for i in range(problem.state.count - 1, -1, -1):
        left = int64(problem.places[i])
        if has(problem.sides[0], left):
            right = take_outside(matching.free, rows[left], words)
            if right >= 0:
                matching.mates[right] = left
                bound -= 1
            else:
                matching.roots[roots] = left
                roots += 1
    while bound >= wanted:
        depth = _build_layers(problem, matching, roots)
        if depth == 0:
            break
        unmatched = 0
        for i in range(roots):
            if not _augment(rows, words, matching, matching.roots[i], depth):
                matching.roots[unmatched] = matching.roots[i]
                unmatched += 1
        bound -= roots - unmatched
        roots = unmatched
    return bound


@jitable
def _build_layers(problem: Subproblem, matching: Matching, roots: int) -> int:
    """Search breadth first, and return the number of layers up to an unmatched place.

    If there is none, return 0 and leave König's set in `chosen`: what the search reached on the
    left, and what it did not reach on the right.
    """
    rows, words = problem.matrices[problem.state.matrix], problem.state.words
    queue, unseen = problem.queue, problem.chosen
    copy(unseen, problem.sides[1], words)
    for i in range(roots):
        queue[i] = matching.roots[i]
    head, tail, depth = 0, roots, 0
    while head < tail:
        layer = matching.layers[depth]
        depth += 1
        clear(layer, words)
        for i in range(head, tail):
            for w in range(words):
                layer[w] |= unseen[w] & ~rows[queue[i], w]
        head = tail
        for w in range(words):
            reached = layer[w]
            if reached & matching.free[w]:
                for last in range(words):
                    layer[last] &= matching.free[last]
                return depth
            unseen[w] ^= reached
            while reached:
                queue[tail] = matching.mates[64 * w + lowest_bit(reached)]
                tail += 1
                reached &= reached - ONE
    for i in range(tail):
        problem.chosen[queue[i] >> 6] |= bit(queue[i])
    return 0


@jitable
def _augment(rows: Bits, words: int, matching: Matching, root: int, depth: int) -> bool:
    """Flip a path from `root` through the layers, if there is one. Each place is tried once."""
    path, level = matching.path, 0
    path[0, 0] = root
    while level >= 0:
        right = take_outside(matching.layers[level], rows[path[level, 0]], words)
        path[level, 1] = right
        if right < 0:
            level -= 1
        elif level + 1 < depth:
            level += 1
            path[level, 0] = matching.mates[right]
        else:
            matching.free[right >> 6] ^= bit(right)
            for step in range(depth):
                matching.mates[path[step, 1]] = path[step, 0]
            return True
    return False
