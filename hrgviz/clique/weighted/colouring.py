"""Bound the weight of a clique by a colouring in which a vertex's weight may be split.

A clique has at most one vertex of each colour. Give each colour a price, and each vertex several
colours whose prices add up to at least its weight. Then no clique weighs more than all prices
together. The colours are filled greedily, and each costs the least that a member still needs.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.structures.bitset import ONE, Bits, bit, copy
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.intrinsics import lowest_bit
from hrgviz.utils.jit import int64, jitable


class Colouring(NamedTuple):
    """A `Colouring` is the workspace of `colour_by_weight`."""

    unpaid: Int64s  # the part of each vertex's weight that its colours do not cover yet
    uncovered: Bits  # the vertices for which that is not 0
    allowed: Bits  # those that can still join the colour that is being filled
    members: Int32s  # that colour's vertices


def make_colouring(capacity: int, words: int) -> Colouring:
    """Allocate the workspace for up to `capacity` vertices, in sets of `words` words."""
    uncovered, allowed = np.empty((2, words), np.uint64)
    return Colouring(
        np.empty(64 * words, np.int64), uncovered, allowed, np.empty(capacity, np.int32)
    )


@jitable
def colour_by_weight(
    rows: Bits,
    words: int,
    weights: Int64s,
    vertices: Bits,
    enough: int,
    colouring: Colouring,
    branches: Int32s,
    bounds: Int64s,
) -> int:
    """Colour some vertices of a bit matrix with a set diagonal, and return how many are branches.

    The branches are those vertices that are covered only after the prices have passed `enough`, in
    that order. No clique without the branches after `branches[i]` weighs more than `bounds[i]`.
    """
    unpaid, uncovered, allowed, members = colouring
    copy(uncovered, vertices, words)
    for w in range(words):
        word = vertices[w]
        while word:
            v = np.uint64(64 * w + lowest_bit(word))
            unpaid[v] = weights[v]
            word &= word - ONE
    bound = count = first = 0
    while first < words:
        if not uncovered[first]:
            first += 1
            continue
        for w in range(first, words):
            allowed[w] = uncovered[w]
        size, price = 0, 2**62
        for w in range(first, words):
            while allowed[w]:
                member = np.uint64(64 * w + lowest_bit(allowed[w]))
                members[size], price = member, min(price, unpaid[member])
                size += 1
                for later in range(np.uint64(w), np.uint64(words)):
                    allowed[later] &= ~rows[member, later]
        bound += price
        for i in range(size):
            member = np.uint64(members[i])
            unpaid[member] -= price
            if unpaid[member] == 0:
                uncovered[member >> np.uint64(6)] ^= bit(int64(member))
                branches[count], bounds[count] = member, bound
                count += bound > enough
    return count
