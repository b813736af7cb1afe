"""Find a heaviest clique of one subproblem by branch and bound.

At each node, a candidate is taken at once if it outweighs all candidates that it is not joined to.
The rest are bounded by a colouring. If they are two cliques, a minimum cut solves the node.
Otherwise the search branches on the candidates that the colouring could not afford.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.phase_clock import BRANCH, INDEP, PhaseClock, enter_phase, is_halted
from hrgviz.clique.structures.bitset import ONE, Bits, bit, clear, copy, fill, words_for
from hrgviz.clique.weighted.colouring import Colouring, colour_by_weight, make_colouring
from hrgviz.clique.weighted.minimum_cut import Network, heaviest_by_cut, make_network, split_in_two
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.intrinsics import lowest_bit
from hrgviz.utils.jit import int64, jitable
from hrgviz.utils.limits import require_memory

_NEW = -1  # the count of branches of a node that has not been evaluated


class WeightedTree(NamedTuple):
    """A `WeightedTree` holds a subproblem, and the path from its root to the current node."""

    rows: Bits  # the subproblem's bit matrix, whose diagonal is set
    weights: Int64s
    # These have an entry for each depth.
    taken: Bits  # the clique so far
    taken_weights: Int64s
    candidates: Bits  # the vertices that can extend it
    branches: Int32s  # the candidates that are still to be branched on, from the last
    bounds: Int64s  # what the candidates up to each of those can add to the weight
    branch_counts: Int64s
    best: Bits  # the heaviest clique found
    found: Bits  # the clique of the latest minimum cut
    colouring: Colouring
    network: Network


def make_weighted_tree(capacity: int, words: int) -> WeightedTree:
    """Allocate a tree for `capacity` vertices. Its colouring also suits sets of `words` words."""
    require_memory("the search for the heaviest clique", 21 * capacity**2)
    own_words, depths = words_for(capacity), capacity + 2
    return WeightedTree(
        rows=np.empty((capacity, own_words), np.uint64),
        weights=np.empty(capacity, np.int64),
        taken=np.empty((depths, own_words), np.uint64),
        taken_weights=np.empty(depths, np.int64),
        candidates=np.empty((depths, own_words), np.uint64),
        branches=np.empty((depths, capacity + 1), np.int32),
        bounds=np.empty((depths, capacity + 1), np.int64),
        branch_counts=np.empty(depths, np.int64),
        best=np.empty(own_words, np.uint64),
        found=np.empty(own_words, np.uint64),
        colouring=make_colouring(capacity, words),
        network=make_network(capacity),
    )


@jitable
def begin_search(tree: WeightedTree, count: int) -> None:
    """Put the search at the root of a subproblem of `count` vertices."""
    fill(tree.candidates[0], count)
    clear(tree.taken[0], words_for(count))
    tree.taken_weights[0], tree.branch_counts[0] = 0, _NEW


@jitable
def find_heavier(
    tree: WeightedTree, words: int, depth: int, to_beat: int, clock: PhaseClock
) -> tuple[int, int]:
    """Continue the search from `depth` until a clique is heavier than `to_beat`.

    Return the depth from which to go on, and the weight of that clique, which is put in `best`. If
    there is none, or the run is halted, the weight is `to_beat`.
    """
    while depth >= 0 and not is_halted(clock):
        if tree.branch_counts[depth] == _NEW:
            weight = _evaluate_node(tree, words, depth, to_beat, clock)
            if weight > to_beat:
                return depth, weight
        last = tree.branch_counts[depth] - 1
        if last < 0 or tree.taken_weights[depth] + tree.bounds[depth, last] <= to_beat:
            depth -= 1
            continue
        v = int64(tree.branches[depth, last])
        tree.branch_counts[depth] = last
        tree.candidates[depth, v >> 6] ^= bit(v)
        for w in range(words):
            tree.candidates[depth + 1, w] = tree.candidates[depth, w] & tree.rows[v, w]
            tree.taken[depth + 1, w] = tree.taken[depth, w]
        depth += 1
        tree.taken[depth, v >> 6] |= bit(v)
        tree.taken_weights[depth] = tree.taken_weights[depth - 1] + tree.weights[v]
        tree.branch_counts[depth] = _NEW
    return depth, to_beat


@jitable
def _evaluate_node(
    tree: WeightedTree, words: int, depth: int, to_beat: int, clock: PhaseClock
) -> int:
    """Choose a new node's branches, or else solve it and return the weight of its clique.

    That clique is put in `best` if it is heavier than `to_beat`. A node with branches gives −1.
    """
    rows, candidates = tree.rows, tree.candidates[depth]
    _take_dominant(tree, words, depth)
    weight = tree.taken_weights[depth]
    enough = to_beat - weight
    tree.branch_counts[depth] = colour_by_weight(
        rows,
        words,
        tree.weights,
        candidates,
        enough,
        tree.colouring,
        tree.branches[depth],
        tree.bounds[depth],
    )
    if enough >= 0 and tree.branch_counts[depth] == 0:
        return -1
    if not split_in_two(rows, words, candidates, tree.network):
        return -1
    tree.branch_counts[depth] = 0
    enter_phase(clock, INDEP)
    weight += heaviest_by_cut(rows, words, tree.weights, enough, tree.network, tree.found, clock)
    enter_phase(clock, BRANCH)
    if weight > to_beat:
        copy(tree.best, tree.found, words)
        for w in range(words):
            tree.best[w] |= tree.taken[depth, w]
    return weight


@jitable
def _take_dominant(tree: WeightedTree, words: int, depth: int) -> None:
    """Take each candidate that weighs at least as much as all those that it is not joined to.

    In any clique, it could replace those, so some heaviest clique contains it.
    """
    rows, weights, candidates = tree.rows, tree.weights, tree.candidates[depth]
    for w in range(words):
        waiting = candidates[w]
        while waiting:
            v = 64 * w + lowest_bit(waiting)
            waiting &= waiting - ONE
            if _outweighs_rivals(rows[v], words, weights, candidates, weights[v]):
                for other in range(words):
                    candidates[other] &= rows[v, other]
                candidates[w] ^= bit(v)
                waiting &= candidates[w]
                tree.taken[depth, w] |= bit(v)
                tree.taken_weights[depth] += weights[v]


@jitable
def _outweighs_rivals(
    row: Bits, words: int, weights: Int64s, candidates: Bits, weight: int
) -> bool:
    """Return whether the candidates that are not in `row` weigh at most `weight` together."""
    for w in range(words - 1, -1, -1):
        rivals = candidates[w] & ~row[w]
        while rivals:
            weight -= weights[np.uint64(64 * w + lowest_bit(rivals))]
            if weight < 0:
                return False
            rivals &= rivals - ONE
    return True
