"""Solve the subproblem of each vertex of the kernel: a heaviest clique of its inner neighbours.

A first pass bounds every subproblem by a colouring, and takes a greedy clique from each. The second
solves them from the highest bound down, and ends at the first that cannot beat the best clique. If
much is left to solve, a local search runs between the two.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.phase_clock import (
    BRANCH,
    CONST,
    ORDER,
    PhaseClock,
    enter_phase,
    is_halted,
    set_progress,
)
from hrgviz.clique.shared.hubs import join_hubs
from hrgviz.clique.structures.bitset import (
    Bits,
    copy,
    count_common,
    has,
    renumber_row,
    take_first,
    words_for,
)
from hrgviz.clique.structures.neighbourhood import (
    HUBS,
    Neighbourhood,
    make_neighbourhood,
    take_inner_neighbours,
)
from hrgviz.clique.structures.subgraph import RankedGraph
from hrgviz.clique.weighted.branching import (
    WeightedTree,
    begin_search,
    find_heavier,
    make_weighted_tree,
)
from hrgviz.clique.weighted.colouring import colour_by_weight
from hrgviz.clique.weighted.local_search import search_locally
from hrgviz.clique.weighted.run import BOUND, ROW, WEIGHT, Incumbent, WeightedRun, accept
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.jit import int64, jitable, njit

_FEWEST_LOCAL_STEPS, _MOST_LOCAL_STEPS = 2**19, 2**24


class _Kernel(NamedTuple):
    """A `_Kernel` holds the ranked kernel with its weights, and the current pivot's members."""

    neighbourhood: Neighbourhood
    names: Int32s  # the whole graph's vertex at each rank
    weights: Int64s  # by rank
    place_weights: Int64s  # by the members' places
    place_names: Int32s
    numbers: Int32s  # the vertex of the tree that each place has become
    places: Bits  # a set of places to work on


def search_pivots(run: WeightedRun, ranked: RankedGraph) -> None:
    """Make the run's best clique a heaviest one, given that any heavier one is in this kernel."""
    run.begin(CONST, "Bounding the subproblems", len(ranked.names))
    neighbourhood = make_neighbourhood(ranked, join_hubs(run, ranked), ranked.widest)
    words = len(neighbourhood.all_places)
    kernel = _Kernel(
        neighbourhood,
        ranked.names,
        run.weights[ranked.names],
        place_weights=np.empty(64 * words, np.int64),
        place_names=np.empty(64 * words, np.int32),
        numbers=np.empty(64 * words, np.int32),
        places=np.empty(words, np.uint64),
    )
    tree, bounds = make_weighted_tree(ranked.widest, words), np.empty(len(ranked.names), np.int64)
    run.complete(_bound_pivots, kernel, tree, run.incumbent, bounds)
    hubs = neighbourhood.matrices[HUBS]
    # The local search may take about as long as merely loading the open subproblems would.
    open_count = int(np.count_nonzero(bounds > run.best_weight))
    steps = min(open_count * ranked.widest**2, _MOST_LOCAL_STEPS)
    if len(hubs) and steps >= _FEWEST_LOCAL_STEPS:
        run.begin(ORDER, "Looking for a heavy clique")
        moves = steps // len(hubs)
        run.complete(search_locally, hubs, kernel.weights, ranked.names, moves, run.incumbent)
    open_pivots = np.flatnonzero(bounds > run.best_weight)
    if len(open_pivots):
        pivots = open_pivots[np.argsort(-bounds[open_pivots], kind="stable")]
        run.begin(BRANCH, "Searching for the heaviest clique", len(pivots))
        run.complete(_solve_pivots, kernel, tree, run.incumbent, pivots, bounds)


@njit
def _bound_pivots(
    kernel: _Kernel, tree: WeightedTree, incumbent: Incumbent, bounds: Int64s, clock: PhaseClock
) -> None:
    """Fill in a bound on each pivot's cliques, and try a greedy clique of each promising one."""
    neighbourhood, weights, numbers = kernel.neighbourhood, kernel.weights, incumbent.numbers
    for pivot in range(len(bounds)):
        bound = weights[pivot]
        for slot in range(neighbourhood.starts[pivot], neighbourhood.starts[pivot + 1]):
            bound += weights[np.uint32(neighbourhood.inner[np.uint32(slot)])]
        bounds[pivot] = bound
        if bound <= numbers[WEIGHT]:
            continue
        if is_halted(clock):
            return
        set_progress(clock, pivot)
        _take_pivot(kernel, pivot)
        rows, words = (
            neighbourhood.matrices[neighbourhood.extent.matrix],
            neighbourhood.extent.words,
        )
        enough = numbers[WEIGHT] - weights[pivot]
        members, colour_bounds = neighbourhood.all_places, tree.bounds[0]
        count = colour_by_weight(
            rows,
            words,
            kernel.place_weights,
            members,
            enough,
            tree.colouring,
            tree.branches[0],
            colour_bounds,
        )
        bounds[pivot] = weights[pivot] + (colour_bounds[count - 1] if count else 0)
        if count:
            _offer_greedy_clique(kernel, pivot, incumbent)


@jitable
def _take_pivot(kernel: _Kernel, pivot: int) -> None:
    """Make the pivot's inner neighbours the members, and note their weights and names by place."""
    neighbourhood = kernel.neighbourhood
    take_inner_neighbours(neighbourhood, pivot)
    for i in range(neighbourhood.extent.count):
        rank, place = np.uint32(neighbourhood.members[i]), np.uint32(neighbourhood.places[i])
        kernel.place_weights[place], kernel.place_names[place] = (
            kernel.weights[rank],
            kernel.names[rank],
        )


@jitable
def _offer_greedy_clique(kernel: _Kernel, pivot: int, incumbent: Incumbent) -> None:
    """Take each member that is joined to all taken before, and keep that clique if it is best."""
    neighbourhood, candidates = kernel.neighbourhood, kernel.places
    rows, words = neighbourhood.matrices[neighbourhood.extent.matrix], neighbourhood.extent.words
    clique = incumbent.cliques[1 - incumbent.numbers[ROW]]
    clique[1], size, weight = kernel.names[pivot], 1, kernel.weights[pivot]
    copy(candidates, neighbourhood.all_places, words)
    place = take_first(candidates, words)
    while place >= 0:
        size += 1
        clique[size], weight = kernel.place_names[place], weight + kernel.place_weights[place]
        for w in range(words):
            candidates[w] &= rows[place, w]
        place = take_first(candidates, words)
    if weight > incumbent.numbers[WEIGHT]:
        accept(incumbent, size, weight)


@njit
def _solve_pivots(
    kernel: _Kernel,
    tree: WeightedTree,
    incumbent: Incumbent,
    pivots: Int64s,
    bounds: Int64s,
    clock: PhaseClock,
) -> None:
    """Solve the subproblems of the pivots, which must be in order of falling bounds."""
    numbers = incumbent.numbers
    order = np.empty(len(tree.weights), np.int32)
    for done, pivot in enumerate(pivots):
        numbers[BOUND] = min(numbers[BOUND], bounds[pivot])
        if bounds[pivot] <= numbers[WEIGHT]:
            return
        set_progress(clock, done)
        enter_phase(clock, CONST)
        _take_pivot(kernel, pivot)
        count = _load(kernel, tree, order)
        enter_phase(clock, BRANCH)
        begin_search(tree, count)
        depth = int64(0)
        while depth >= 0:
            to_beat = numbers[WEIGHT] - kernel.weights[pivot]
            depth, weight = find_heavier(tree, words_for(count), depth, to_beat, clock)
            if weight > to_beat:
                clique, size = incumbent.cliques[1 - numbers[ROW]], 1
                clique[1] = kernel.names[pivot]
                for v in range(count):
                    if has(tree.best, v):
                        size += 1
                        clique[size] = kernel.place_names[order[v]]
                accept(incumbent, size, weight + kernel.weights[pivot])
            if is_halted(clock):
                return


@jitable
def _load(kernel: _Kernel, tree: WeightedTree, order: Int32s) -> int:
    """Copy the members' graph into the tree, put their places into `order`, and return how many.

    They are sorted by falling degree, so that the colouring leaves the cheapest branches for last.
    """
    neighbourhood, members = kernel.neighbourhood, kernel.neighbourhood.all_places
    rows, words = neighbourhood.matrices[neighbourhood.extent.matrix], neighbourhood.extent.words
    count, degrees = neighbourhood.extent.count, tree.weights  # the weights are filled in later
    for i in range(count):  # an insertion sort costs no more than building the matrix
        place, at = neighbourhood.places[i], i
        degree = count_common(rows[place], members, words)
        while at > 0 and degrees[at - 1] < degree:
            order[at], degrees[at] = order[at - 1], degrees[at - 1]
            at -= 1
        order[at], degrees[at] = place, degree
    for v in range(count):
        kernel.numbers[order[v]] = v
    for v in range(count):
        is_sparse = 2 * degrees[v] < count
        renumber_row(rows[order[v]], members, words, kernel.numbers, is_sparse, tree.rows[v], count)
        tree.weights[v] = kernel.place_weights[order[v]]
    return count
