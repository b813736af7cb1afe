"""INDEP: the largest clique of a co-bipartite subproblem, by Hopcroft–Karp and König's theorem.

The complement is bipartite. A clique is an independent set of it, which misses one end of every
matched pair; by König's theorem the largest one misses nothing else.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.phases.construction import COUNT, MATRIX, WORDS, Subproblem
from hrgviz.clique.structures.bitset import ONE, Bits, bit, clear, copy, has, take_outside
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.intrinsics import lowest_bit, routine, wide


class Matching(NamedTuple):
    """A matching between the left and the right side of a complement, and room to enlarge it."""

    mates: Int32s  # of each matched place on the right
    roots: Int32s  # the unmatched places on the left
    free: Bits  # the unmatched places on the right
    layers: Bits  # the places on the right at each distance from the roots
    path: Int32s  # (left, right) at each layer


def make_matching(problem: Subproblem) -> Matching:
    capacity, words = len(problem.places), len(problem.everyone)
    return Matching(
        mates=np.empty(64 * words, np.int32),
        roots=np.empty(capacity, np.int32),
        free=np.empty(words, np.uint64),
        layers=np.empty((capacity + 1, words), np.uint64),
        path=np.empty((capacity + 1, 2), np.int32),
    )


@routine
def independent_set(problem: Subproblem, matching: Matching, wanted: int) -> int:
    """Put the largest clique in `chosen` and return its size.

    Gives up, returning less than `wanted`, once the matching shows that there is none so large.
    """
    rows, words = problem.matrices[problem.state[MATRIX]], problem.state[WORDS]
    bound, roots = problem.state[COUNT], 0
    copy(matching.free, problem.sides[1], words)
    for i in range(problem.state[COUNT] - 1, -1, -1):
        left = wide(problem.places[i])
        if has(problem.sides[0], left):
            right = take_outside(matching.free, rows[left], words)
            if right >= 0:
                matching.mates[right] = left
                bound -= 1
            else:
                matching.roots[roots] = left
                roots += 1
    while bound >= wanted:
        depth = _lay_out(problem, matching, roots)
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


@routine
def _lay_out(problem: Subproblem, matching: Matching, roots: int) -> int:
    """Search breadth first, and return the number of layers up to an unmatched place.

    If there is none, return 0 and leave König's set in `chosen`: what the search reached on the
    left, and what it did not reach on the right.
    """
    rows, words = problem.matrices[problem.state[MATRIX]], problem.state[WORDS]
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


@routine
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
