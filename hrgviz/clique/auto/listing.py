"""List every clique of the maximum size ω once, from the subproblem of its last vertex.

Among the inner neighbours of a pivot, such a clique has ω − 1 members, and no clique has more.

- If the members are two cliques, a maximum matching of the complement describes all the largest
  cliques. By Kőnig's theorem, each keeps every unmatched member, and one end of each matched pair.
  Keeping a member crosses out its non-neighbours, whose partners must then be kept. All the members
  kept in this way lie in the same one of the two cliques, so they never conflict. Thus both choices
  for an undecided pair lead to a clique, and among N members the next clique takes O(N²/64) time.
- Otherwise, branch and bound continues after each clique that it finds.
"""

from typing import NamedTuple

import numpy as np

from hrgviz.clique.dense import branch_and_bound as bounding
from hrgviz.clique.phase_clock import PhaseClock, is_halted
from hrgviz.clique.run import Run
from hrgviz.clique.shared.hubs import join_hubs
from hrgviz.clique.shared.matching import (
    Matching,
    independent_set,
    make_matching,
    split_in_two_cliques,
)
from hrgviz.clique.structures.bitset import ONE, Bits, copy, has
from hrgviz.clique.structures.neighbourhood import (
    Neighbourhood,
    make_neighbourhood,
    take_inner_neighbours,
)
from hrgviz.clique.structures.subgraph import RankedGraph
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.intrinsics import lowest_bit
from hrgviz.utils.jit import int64, jitable, jitable_inline, njit

# The items of `Listing.cursor`: the current pivot, the mode, and the top of the stack of choices.
_PIVOT, _MODE, _DEPTH = range(3)
# The modes: between two pivots, choosing ends of matched pairs, or in branch and bound.
_BETWEEN, _PAIRING, _BRANCHING = range(3)
_UNLIMITED_STEPS = 2**62


class Listing(NamedTuple):
    """A `Listing` holds the state of the enumeration between two calls of `list_cliques`."""

    neighbourhood: Neighbourhood
    matching: Matching
    # In the mode _PAIRING, the tree's `candidates` are a stack of partial choices. Each is the set
    # of the members that are not crossed out.
    tree: bounding.SearchTree
    partners: Int32s  # the place that each place is matched to, or -1
    cursor: Int64s
    names: Int32s  # the whole graph's vertex at each rank
    by_name: Int32s  # in the mode _PAIRING, the members' indices, sorted by their `names`


def start_listing(run: Run, ranked: RankedGraph) -> Listing:
    """Return a new listing, positioned before the first pivot."""
    neighbourhood = make_neighbourhood(ranked, join_hubs(run, ranked), ranked.widest)
    matching, cursor = make_matching(neighbourhood), np.array([-1, _BETWEEN, 0], np.int64)
    partners = np.empty(len(matching.mates), np.int32)
    return Listing(
        neighbourhood,
        matching,
        bounding.make_search_tree(len(neighbourhood.places), len(neighbourhood.all_places)),
        partners,
        cursor,
        ranked.names,
        np.empty_like(neighbourhood.members),
    )


@njit
def list_cliques(listing: Listing, cliques: Int32s, clock: PhaseClock) -> int:
    """Write the next cliques into the rows of `cliques`, and return how many were written.

    The array must have ω ≥ 2 columns, and each row gets ascending vertices. If not every row is
    filled, the listing has ended or was halted.
    """
    neighbourhood, cursor, wanted = listing.neighbourhood, listing.cursor, cliques.shape[1] - 1
    count = 0
    while count < len(cliques) and not is_halted(clock):
        if cursor[_MODE] == _PAIRING:
            found = _next_choice(listing)
            if found:
                _write_choice(listing, cliques[count])
        elif cursor[_MODE] == _BRANCHING:
            found = bounding.find_clique(listing.tree, _UNLIMITED_STEPS, clock) == bounding.FOUND
            if found:
                _write_path(listing, cliques[count])
        elif cursor[_PIVOT] + 2 < len(neighbourhood.starts):
            cursor[_PIVOT] += 1
            cursor[_MODE] = _start_pivot(listing, wanted)
            if cursor[_MODE] == _PAIRING:
                _sort_members(listing)
            continue
        else:
            break
        if found:
            count += 1
        else:
            cursor[_MODE] = _BETWEEN
    return count


@jitable
def _sort_members(listing: Listing) -> None:
    """Fill `by_name` by an insertion sort, which costs no more than building the subproblem."""
    members, names, by_name = listing.neighbourhood.members, listing.names, listing.by_name
    for i in range(listing.neighbourhood.extent.count):
        at = i
        while at > 0 and names[members[by_name[at - 1]]] > names[members[i]]:
            by_name[at] = by_name[at - 1]
            at -= 1
        by_name[at] = i


@jitable_inline
def _write_choice(listing: Listing, row: Int32s) -> None:
    """Write the chosen members and the pivot into `row`, as ascending indices of the graph."""
    neighbourhood, pivot, at = listing.neighbourhood, listing.names[listing.cursor[_PIVOT]], 0
    for i in listing.by_name[: neighbourhood.extent.count]:
        rank = np.uint32(neighbourhood.members[np.uint32(i)])
        place = neighbourhood.places[np.uint32(i)]
        row[np.uint64(at)] = listing.names[rank]  # overwritten unless it is chosen
        at += has(listing.matching.chosen, int64(place))
    while at > 0 and row[at - 1] > pivot:
        row[at] = row[at - 1]
        at -= 1
    row[at] = pivot


@jitable
def _start_pivot(listing: Listing, wanted: int) -> int:
    """Build the current pivot's subproblem, and return the mode in which to list its cliques.

    The mode is _BETWEEN if the subproblem is found to have no clique of `wanted` members.
    """
    neighbourhood, matching, cursor = listing.neighbourhood, listing.matching, listing.cursor
    start = neighbourhood.starts[cursor[_PIVOT]]
    count = int64(neighbourhood.starts[cursor[_PIVOT] + 1] - start)
    if count < wanted:
        return _BETWEEN
    take_inner_neighbours(neighbourhood, cursor[_PIVOT])
    if not split_in_two_cliques(neighbourhood, matching):
        rows = neighbourhood.matrices[neighbourhood.extent.matrix]
        words = neighbourhood.extent.words
        bounding.load(listing.tree, rows, words, neighbourhood.places[:count], wanted)
        bounding.restart(listing.tree, wanted)
        return _BRANCHING
    if independent_set(neighbourhood, matching, wanted) < wanted:
        return _BETWEEN
    for i in range(count):
        listing.partners[neighbourhood.places[i]] = -1
    for i in range(count):
        right = int64(neighbourhood.places[i])
        if has(matching.sides[1], right) and not has(matching.free, right):
            listing.partners[right] = matching.mates[right]
            listing.partners[matching.mates[right]] = right
    uncrossed = listing.tree.candidates[0]
    copy(uncrossed, neighbourhood.all_places, neighbourhood.extent.words)
    for i in range(count):
        if listing.partners[neighbourhood.places[i]] < 0:
            _keep(listing, uncrossed, int64(neighbourhood.places[i]))
    cursor[_DEPTH] = 0
    return _PAIRING


@jitable_inline
def _write_path(listing: Listing, row: Int32s) -> None:
    """Write the clique of branch and bound and the pivot into `row`, as ascending indices.

    This reads only the clique's own members, of which the subproblem may have thousands more.
    """
    tree, members = listing.tree, listing.neighbourhood.members
    row[0] = listing.names[listing.cursor[_PIVOT]]
    for size in range(1, len(row)):
        member = np.uint32(tree.members[np.uint32(tree.path[size - 1])])
        name, at = listing.names[np.uint32(members[member])], size
        while at > 0 and row[at - 1] > name:
            row[at] = row[at - 1]
            at -= 1
        row[at] = name


@jitable
def _next_choice(listing: Listing) -> bool:
    """Mark the next choice of ends of matched pairs as chosen, and return whether there was one.

    This completes the partial choice at the top of the stack. For each pair that it decides, the
    choice of the other end stays on the stack.
    """
    neighbourhood = listing.neighbourhood
    stack = listing.tree.candidates
    depth = listing.cursor[_DEPTH]
    if depth < 0:
        return False
    for i in range(neighbourhood.extent.count):
        place = int64(neighbourhood.places[i])
        partner = int64(listing.partners[place])
        if partner >= 0 and has(stack[depth], place) and has(stack[depth], partner):
            copy(stack[depth + 1], stack[depth], neighbourhood.extent.words)
            _keep(listing, stack[depth], partner)
            depth += 1
            _keep(listing, stack[depth], place)
    copy(listing.matching.chosen, stack[depth], neighbourhood.extent.words)
    listing.cursor[_DEPTH] = depth - 1
    return True


@jitable
def _keep(listing: Listing, uncrossed: Bits, place: int) -> None:
    """Remove from `uncrossed` every place that cannot be in a largest clique with this place."""
    neighbourhood = listing.neighbourhood
    rows, kept = neighbourhood.matrices[neighbourhood.extent.matrix], listing.matching.queue
    kept[0], size = place, 1
    while size:
        size -= 1
        v = int64(kept[size])
        for w in range(neighbourhood.extent.words):
            crossed = uncrossed[w] & ~rows[v, w]
            uncrossed[w] ^= crossed
            while crossed:
                kept[size] = listing.partners[64 * w + lowest_bit(crossed)]
                size += 1
                crossed &= crossed - ONE
