"""ORDER: a local search for a large clique, for kernels on which branching may take long.

Each step adds a vertex that is joined to the whole clique; else swaps one for the only member that
it is not joined to; else jumps to a random vertex and drops its non-neighbours. So the set is
always a clique, and a valid lower bound (docs/algorithms.md, `auto`, step 4). The cost is capped
below.
"""

import numpy as np

from hrgviz.clique.phase_clock import PhaseClock, is_halted
from hrgviz.clique.run import Run
from hrgviz.clique.structures.bitset import ONE, Bits, bit, clear, has, words_for
from hrgviz.clique.structures.subgraph import RankedGraph
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.intrinsics import count_bits, lowest_bit
from hrgviz.utils.jit import int64, jitable, njit

_MOST_STEPS = 2**17
_MOST_WORDS = 2**25  # read in all, since a step reads the row of every member


def search_locally(run: Run, ranked: RankedGraph, hubs: Bits) -> None:
    """Improve the best clique, if a walk on the leading rows of the hubs' matrix can."""
    n = min(len(hubs), 2 * ranked.widest)
    choices = np.random.default_rng(0).integers(2**31, size=min(n * n // 8, _MOST_STEPS))
    sets, cliques = np.zeros((4, words_for(n)), np.uint64), np.empty((2, n), np.int32)
    size = run.call(_local_search, hubs, choices, sets, cliques[0], cliques[1])
    if size > len(run.best):
        run.best = ranked.names[cliques[1, :size]]
        if run.recorder:
            run.recorder.on_better_clique(np.sort(ranked.names))


@njit
def _local_search(
    rows: Bits, choices: Int64s, sets: Bits, clique: Int32s, best: Int32s, clock: PhaseClock
) -> int:
    """Take a step for each random number. Put the largest clique in `best`; return its size."""
    n, words = len(clique), sets.shape[1]
    # No swap brings back a vertex that has been a member since the last jump.
    joined_to_all, joined_to_all_but_one, used, members = sets[0], sets[1], sets[2], sets[3]
    last_word = ~np.uint64(0) >> np.uint64(64 * words - n)
    size = best_size = swaps = words_read = 0
    for choice in choices:
        words_read += size * words
        if words_read > _MOST_WORDS or is_halted(clock):
            break
        v = _pick(joined_to_all, choice)
        if v < 0 and swaps < size:
            v = _pick(joined_to_all_but_one, choice)
            swaps += 1
        if v < 0:
            v, swaps = choice % n, 0
            clear(used, words)
        kept = 0
        for i in range(size):
            clique[kept] = clique[i]
            kept += clique[i] != v and has(rows[v], int64(clique[i]))
        clique[kept], size = v, kept + 1
        clear(members, words)
        for i in range(size):
            members[clique[i] >> 6] |= bit(int64(clique[i]))
        for w in range(words):
            once = twice = np.uint64(0)
            for i in range(size):
                twice |= once & ~rows[clique[i], w]
                once |= ~rows[clique[i], w]
            used[w] |= members[w]
            joined_to_all[w] = ~once & ~members[w]
            joined_to_all_but_one[w] = once & ~twice & ~used[w]
        joined_to_all[words - 1] &= last_word
        joined_to_all_but_one[words - 1] &= last_word
        if size > best_size:
            best_size = size
            for i in range(size):
                best[i] = clique[i]
    return best_size


@jitable
def _pick(bits: Bits, choice: int) -> int:
    """The item that the random number chooses, or -1 if the set is empty."""
    count = 0
    for word in bits:
        count += count_bits(word)
    if count == 0:
        return -1
    rank, w = choice % count, 0
    while rank >= count_bits(bits[w]):
        rank -= count_bits(bits[w])
        w += 1
    word = bits[w]
    for _ in range(rank):
        word &= word - ONE
    return 64 * w + lowest_bit(word)
