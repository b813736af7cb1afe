"""Search a bit matrix for a clique by bit-parallel branch and bound (phase BRANCH).

A clique has at most one vertex of each colour of a proper colouring. Suppose that c more vertices
are wanted, and c − 1 colour classes are filled greedily. Then the clique needs one of the vertices
left uncoloured, so only those are branched on, unless `colour_conflicts` rules them out too.

The vertices are first peeled, and renumbered by falling degree, so that the vertices whose branches
would be the largest are coloured first. The search has exponentially many nodes in the worst case,
so it pauses after a given number of steps and can be resumed.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.dense.colour_conflicts import Colouring, choose_branches, make_colouring
from hrgviz.clique.phase_clock import PhaseClock, is_halted
from hrgviz.clique.structures.bitset import (
    Bits,
    bit,
    clear,
    copy,
    count_common,
    fill,
    renumber_row,
    take_last,
    words_for,
)
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.jit import int64, jitable, jitable_inline, njit
from hrgviz.utils.limits import require_memory

# The items of `SearchTree.cursor`:
COUNT = 0  # the number of vertices
MISSING = 1  # the number of pairs of them that are not joined
WANTED = 2  # the size of the clique that is sought
BEST_SIZE = 3  # the size of the clique in `best`, or 0
DEPTH = 4  # the depth of the current node
SHALLOWEST = 5  # the least depth that the latest call of `find_clique` reached

# Why `find_clique` returned.
FOUND, EXHAUSTED, PAUSED = range(3)

_BEFORE_ROOT = -2  # the DEPTH of a search that has not begun
_STEPS_PER_NODE = 128  # a node costs this, plus the square of its number of candidates


class SearchTree(NamedTuple):
    """A `SearchTree` holds a renumbered graph, and the path from the root to the current node."""

    rows: Bits  # the graph's bit matrix, whose diagonal is set
    members: Int32s  # for each vertex, its index among the places that were given to `load`
    degrees: Int32s  # the degree plus one, by that same index
    numbers: Int32s  # for each of those places, the vertex that it has become
    candidates: Bits  # at each depth, the vertices that are adjacent to all of the path so far
    branches: Bits  # at each depth, the candidates that are still to be branched on
    path: Int32s  # the vertex chosen at each depth
    best: Int32s  # the largest clique found
    cursor: Int64s  # the integers COUNT to SHALLOWEST, listed above
    colouring: Colouring


def make_search_tree(capacity: int, words: int) -> SearchTree:
    """Allocate a tree for up to `capacity` vertices of a matrix whose rows have `words` words."""
    require_memory("branch and bound", 8 * capacity * (3 * words + words_for(capacity)))
    return SearchTree(
        rows=np.empty((capacity, words_for(capacity)), np.uint64),
        members=np.empty(capacity, np.int32),
        degrees=np.empty(capacity, np.int32),
        numbers=np.empty(64 * words, np.int32),
        candidates=np.empty((capacity + 1, words), np.uint64),
        branches=np.empty((capacity + 1, words), np.uint64),
        path=np.empty(capacity + 1, np.int32),
        best=np.empty(capacity + 1, np.int32),
        cursor=np.zeros(SHALLOWEST + 1, np.int64),
        colouring=make_colouring(capacity, words),
    )


@jitable
def may_hold_clique(tree: SearchTree, rows: Bits, words: int, places: Bits, wanted: int) -> bool:
    """Return whether the colouring bound allows a clique of `wanted` ≥ 1 among a set of places.

    This is a quick test before `load`. It uses the tree only as a workspace.
    """
    copy(tree.branches[0], places, words)
    choose_branches(rows, words, tree.colouring, tree.branches[0], wanted - 1)
    return take_last(tree.branches[0], words) >= 0


@jitable
def load(tree: SearchTree, rows: Bits, words: int, places: Int32s, least: int) -> None:
    """Load the graph on some distinct places of a matrix into the tree, by falling degree.

    Vertices whose degree is too low for a clique of `least` vertices are first peeled away.
    """
    remaining, members, degrees = tree.candidates[0], tree.members, tree.degrees
    clear(remaining, words)
    before, count = 0, len(places)
    for i in range(count):
        members[i] = i
        remaining[places[i] >> 6] |= bit(int64(places[i]))
    while count != before:
        before, count = count, 0
        for i in range(before):
            place = int64(places[members[i]])
            degrees[members[i]] = count_common(rows[place], remaining, words)  # counts itself too
            if degrees[members[i]] < least:
                remaining[place >> 6] ^= bit(place)
            else:
                members[count] = members[i]
                count += 1
    for i in range(count):  # an insertion sort costs no more than building the matrix
        member, at = members[i], i
        while at > 0 and degrees[members[at - 1]] < degrees[member]:
            members[at] = members[at - 1]
            at -= 1
        members[at] = member
    _renumber(tree, rows, words, places, count)


@jitable
def load_in_order(tree: SearchTree, rows: Bits, order: Int32s) -> None:
    """Load the graph on all rows of a matrix into the tree, in the given order."""
    words = words_for(len(order))
    fill(tree.candidates[0], len(order))
    for i in range(len(order)):
        tree.members[i] = i
        tree.degrees[i] = count_common(rows[order[i]], tree.candidates[0], words)
    _renumber(tree, rows, words, order, len(order))


@jitable
def _renumber(tree: SearchTree, rows: Bits, words: int, places: Int32s, count: int) -> None:
    """Fill the tree's matrix with its first `count` members, and reset its best clique.

    `candidates[0]` must be the set of those members' places.
    """
    remaining, members, missing = tree.candidates[0], tree.members, 0
    for i in range(count):
        tree.numbers[places[members[i]]] = i
        missing += count - tree.degrees[members[i]]
    for i in range(count):
        is_sparse = 2 * tree.degrees[members[i]] < count
        renumber_row(
            rows[places[members[i]]], remaining, words, tree.numbers, is_sparse, tree.rows[i], count
        )
    tree.cursor[COUNT], tree.cursor[MISSING], tree.cursor[BEST_SIZE] = count, missing // 2, 0


@jitable
def restart(tree: SearchTree, wanted: int) -> None:
    """Begin a search for a clique of `wanted` ≥ 1 vertices."""
    tree.cursor[WANTED], tree.cursor[DEPTH] = wanted, _BEFORE_ROOT


@njit
def maximise(tree: SearchTree, steps: int, clock: PhaseClock) -> bool:
    """Put ever larger cliques in `best`. Return True if no larger one exists, or False if paused.

    The search restarts for each size, with a fresh budget of `steps`. So the clique found for a
    size does not depend on the size that the search began with.
    """
    while True:
        outcome = find_clique(tree, steps, clock)
        if outcome != FOUND:
            return outcome == EXHAUSTED
        size = tree.cursor[BEST_SIZE] = tree.cursor[WANTED]
        for i in range(size):
            tree.best[i] = tree.path[i]
        restart(tree, size + 1)


@jitable_inline
def find_clique(tree: SearchTree, steps: int, clock: PhaseClock) -> int:
    """Continue the search to the next clique of the wanted size, and put it in `path`.

    Return FOUND, or EXHAUSTED if there is none, or PAUSED if the `steps` are spent or the run is
    halted.
    """
    rows, cursor, candidates, branches = tree.rows, tree.cursor, tree.candidates, tree.branches
    words, wanted, depth = words_for(cursor[COUNT]), cursor[WANTED], cursor[DEPTH]
    is_new = depth == _BEFORE_ROOT
    if is_new:
        fill(candidates[0], cursor[COUNT])
        depth = 0
    shallowest, outcome = depth, EXHAUSTED
    while depth >= 0:
        if is_new:
            copy(branches[depth], candidates[depth], words)
            count = count_common(branches[depth], branches[depth], words)
            steps -= _STEPS_PER_NODE + count * count
            if depth + 1 < wanted:
                choose_branches(rows, words, tree.colouring, branches[depth], wanted - depth - 1)
            if steps < 0 or is_halted(clock):
                outcome = PAUSED
                break
        v = take_last(branches[depth], words)
        is_new = v >= 0
        if not is_new:
            depth -= 1
            shallowest = min(shallowest, depth)
            continue
        tree.path[depth] = v
        if depth + 1 == wanted:
            outcome = FOUND
            break
        candidates[depth, v >> 6] ^= bit(v)
        for w in range(words):
            candidates[depth + 1, w] = candidates[depth, w] & rows[v, w]
        depth += 1
    cursor[DEPTH], cursor[SHALLOWEST] = depth, shallowest
    return outcome
