"""Look for a heavier clique among the hubs by tabu search, before the exact search begins.

A move adds a vertex to the clique, and drops the members that are not joined to it. The move that
gains most is made, even if it loses weight. A dropped vertex may not return for some moves, so the
search leaves each local optimum. On a hard graph, this is where a stopped run gets a good clique.
"""

import numpy as np

from hrgviz.clique.phase_clock import PhaseClock, is_halted
from hrgviz.clique.structures.bitset import ONE, Bits, bit, fill, has
from hrgviz.clique.weighted.run import ROW, WEIGHT, Incumbent, accept
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.intrinsics import lowest_bit
from hrgviz.utils.jit import jitable, njit

_LEAST_TABU, _TABU_SPREAD = 3, 11  # a dropped vertex waits from 3 to 13 moves
_MOVES_PER_START = 2000


@njit
def search_locally(
    rows: Bits, weights: Int64s, names: Int32s, moves: int, incumbent: Incumbent, clock: PhaseClock
) -> None:
    """Make this many moves on a bit matrix, and keep each clique that is the heaviest so far."""
    count, words = rows.shape
    everything, members = np.empty(words, np.uint64), np.zeros(words, np.uint64)
    fill(everything, count)
    gains = weights[:count].copy()  # a vertex's weight, less that of the members not joined to it
    allowed_from, weight = np.zeros(count, np.int64), 0  # a member is never allowed
    for move in range(moves):
        if is_halted(clock):
            return
        v = _best_move(gains, allowed_from, move)
        if move % _MOVES_PER_START == 0:  # forcing in any vertex leads to another part
            v = move // _MOVES_PER_START % count
        if v < 0 or has(members, v):
            continue
        weight += gains[v]
        for w in range(words):
            dropped = members[w] & ~rows[v, w]
            members[w] ^= dropped
            while dropped:
                u = 64 * w + lowest_bit(dropped)
                dropped &= dropped - ONE
                allowed_from[u] = move + 1 + _LEAST_TABU + (move * move + u) % _TABU_SPREAD
                _change_gains(gains, rows[u], everything, weights[u])
        members[v >> 6] |= bit(v)
        allowed_from[v] = moves
        _change_gains(gains, rows[v], everything, -weights[v])
        if weight > incumbent.numbers[WEIGHT]:
            clique, size = incumbent.cliques[1 - incumbent.numbers[ROW]], 0
            for u in range(count):
                if has(members, u):
                    size += 1
                    clique[size] = names[u]
            accept(incumbent, size, weight)


@jitable
def _best_move(gains: Int64s, allowed_from: Int64s, move: int) -> int:
    """Return the allowed vertex with the greatest gain, or −1. Ties go to the longest waiting."""
    best = -1
    for v in range(len(gains)):
        if allowed_from[v] <= move and (
            best < 0 or (gains[v], allowed_from[best]) > (gains[best], allowed_from[v])
        ):
            best = v
    return best


@jitable
def _change_gains(gains: Int64s, row: Bits, everything: Bits, change: int) -> None:
    """Add `change` to the gain of each vertex that is not in a member's row."""
    for w in range(len(row)):
        apart = everything[w] & ~row[w]
        while apart:
            gains[np.uint64(64 * w + lowest_bit(apart))] += change
            apart &= apart - ONE
