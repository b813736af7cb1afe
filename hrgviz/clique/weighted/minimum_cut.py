"""Find a heaviest clique of a graph that is two cliques, by a minimum cut in its complement.

The complement is bipartite, and a clique is an independent set of it. Let each vertex on the left
send as much flow as it weighs, along the complement's edges, and each on the right take as much as
it weighs. By the weighted form of Kőnig's theorem, the heaviest independent set weighs the total
less the maximum flow. It consists of the vertices that can still be reached on the left, and of
those that cannot on the right. Dinic's algorithm finds the flow in polynomial time.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.phase_clock import PhaseClock, is_halted
from hrgviz.clique.structures.bitset import (
    ONE,
    Bits,
    bit,
    clear,
    copy,
    first_common,
    has,
    take_first,
    words_for,
)
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.intrinsics import lowest_bit
from hrgviz.utils.jit import int64, jitable


class Network(NamedTuple):
    """A `Network` holds a flow in a bipartite complement, and the workspace to enlarge it."""

    sides: Bits  # two sets: the vertices on the left, and those on the right
    arcs: Bits  # for each vertex, those to which it can send more flow, or send flow back
    flows: Int64s  # [right, left]: the flow between them, where `arcs[right]` holds `left`
    spare: Int64s  # how much more each vertex can send or take
    has_spare: Bits  # the vertices for which that is not 0
    layers: Bits  # the vertices at each distance from those that can send more
    unseen: Bits  # the vertices that a search has not reached
    path: Int32s


def make_network(capacity: int) -> Network:
    """Allocate a network for up to `capacity` vertices."""
    words = words_for(capacity)
    return Network(
        sides=np.empty((2, words), np.uint64),
        arcs=np.empty((capacity, words), np.uint64),
        flows=np.empty((capacity, capacity), np.int64),
        spare=np.empty(capacity, np.int64),
        has_spare=np.empty(words, np.uint64),
        layers=np.empty((capacity + 2, words), np.uint64),
        unseen=np.empty(words, np.uint64),
        path=np.empty(capacity + 1, np.int32),
    )


@jitable
def split_in_two(rows: Bits, words: int, vertices: Bits, network: Network) -> bool:
    """Split the vertices into two cliques, the `sides`, and return whether that is possible."""
    sides, unseen, stack = network.sides, network.unseen, network.path
    copy(unseen, vertices, words)
    clear(sides[0], words)
    clear(sides[1], words)
    size = 0
    while True:
        if size == 0:
            root = take_first(unseen, words)
            if root < 0:
                return True
            sides[0, root >> 6] |= bit(root)
            stack[0], size = root, 1
        size -= 1
        v = int64(stack[size])
        side = int64(has(sides[1], v))
        for w in range(words):
            if ~rows[v, w] & sides[side, w]:
                return False
            reached = ~rows[v, w] & unseen[w]
            unseen[w] ^= reached
            sides[1 - side, w] |= reached
            while reached:
                stack[size] = 64 * w + lowest_bit(reached)
                size += 1
                reached &= reached - ONE


@jitable
def heaviest_by_cut(
    rows: Bits,
    words: int,
    weights: Int64s,
    enough: int,
    network: Network,
    clique: Bits,
    clock: PhaseClock,
) -> int:
    """Put a heaviest clique of the two `sides` into `clique`, and return its weight.

    As soon as the flow shows that no clique is heavier than `enough`, or the run is halted, this
    returns a number of at most `enough`, and `clique` is meaningless.
    """
    left, right = network.sides[0], network.sides[1]
    bound = _start_flow(rows, words, weights, network)
    while bound > enough:
        if is_halted(clock):
            return enough
        depth = _build_layers(words, network)
        if depth == 0:
            for w in range(words):
                clique[w] = left[w] & ~network.unseen[w] | right[w] & network.unseen[w]
            break
        bound -= _block_flow(words, network, depth)
    return bound


@jitable
def _start_flow(rows: Bits, words: int, weights: Int64s, network: Network) -> int:
    """Set up the network without any flow, and return the weight of all its vertices."""
    sides, arcs, total = network.sides, network.arcs, 0
    clear(network.has_spare, words)
    for w in range(words):
        word = sides[0, w] | sides[1, w]
        while word:
            v = 64 * w + lowest_bit(word)
            word &= word - ONE
            network.spare[v] = weights[v]
            total += weights[v]
            if weights[v]:
                network.has_spare[w] |= bit(v)
            is_left = has(sides[0], v)
            for other in range(words):
                arcs[v, other] = sides[1, other] & ~rows[v, other] if is_left else np.uint64(0)
    return total


@jitable
def _build_layers(words: int, network: Network) -> int:
    """Search breadth first for a vertex that can take more flow, and return its distance, or 0."""
    sides, layers, unseen = network.sides, network.layers, network.unseen
    for w in range(words):
        layers[0, w] = sides[0, w] & network.has_spare[w]
        unseen[w] = (sides[0, w] | sides[1, w]) ^ layers[0, w]
    depth = 0
    while True:
        layer = layers[depth + 1]
        clear(layer, words)
        for w in range(words):
            word = layers[depth, w]
            while word:
                arcs = network.arcs[64 * w + lowest_bit(word)]
                word &= word - ONE
                for other in range(np.uint64(words)):
                    layer[other] |= arcs[other]
        depth += 1
        for w in range(words):
            layer[w] &= unseen[w]
            unseen[w] ^= layer[w]
        if first_common(layer, layer, words) < 0:
            return 0
        if depth & 1 and first_common(layer, network.has_spare, words) >= 0:
            for w in range(words):
                layer[w] &= network.has_spare[w]
            return depth


@jitable
def _block_flow(words: int, network: Network, depth: int) -> int:
    """Send flow through the layers until no path is left in them, and return the amount."""
    layers, path, sent, level = network.layers, network.path, 0, -1
    while True:
        if level == depth:
            sent += _send_along_path(network, depth)
            level = -1
        starts = layers[0] if level < 0 else network.arcs[path[level]]
        following = first_common(starts, layers[level + 1], words)
        if following >= 0:
            level += 1
            path[level] = following
        elif level < 0:
            return sent
        else:  # a dead end, which no later path needs to try
            layers[level, path[level] >> 6] ^= bit(int64(path[level]))
            level -= 1


@jitable
def _send_along_path(network: Network, depth: int) -> int:
    """Send as much flow as fits along `path`, which goes back and forth, and return the amount."""
    path, arcs, flows, spare = network.path, network.arcs, network.flows, network.spare
    amount = min(spare[path[0]], spare[path[depth]])
    for i in range(1, depth, 2):
        amount = min(amount, flows[path[i], path[i + 1]])
    for i in range(1, depth + 1, 2):
        right, before = int64(path[i]), int64(path[i - 1])
        flows[right, before] = amount + (flows[right, before] if has(arcs[right], before) else 0)
        arcs[right, before >> 6] |= bit(before)
        if i < depth:
            after = int64(path[i + 1])
            flows[right, after] -= amount
            if flows[right, after] == 0:
                arcs[right, after >> 6] ^= bit(after)
    for level in (int64(0), depth):
        end = int64(path[level])
        spare[end] -= amount
        if spare[end] == 0:
            network.has_spare[end >> 6] ^= bit(end)
            network.layers[level, end >> 6] ^= bit(end)
    return amount
