"""List the maximal cliques by the algorithm of Bron and Kerbosch, with pivots, on bit matrices.

Each clique is listed from the subproblem of its last vertex in a degeneracy order, as by Eppstein,
Löffler and Strash. A node of the search has *candidates*, which can extend its clique, and
*excluded* vertices, which can too, but whose cliques are listed elsewhere. Its clique is maximal if
it has neither. The last vertex's outer neighbours are excluded from the start.

A node branches only on the candidates that are not joined to one chosen vertex, since any other
clique could be extended by that vertex. This is Tomita's pivot; here it is called the *cover*,
since the solver's pivot is the vertex that a subproblem belongs to. A node is also dropped if a
colouring shows that its cliques are too small.
"""

from typing import NamedTuple, Protocol

import numpy as np

from hrgviz.clique.phase_clock import PhaseClock, is_halted, set_progress
from hrgviz.clique.run import Run
from hrgviz.clique.shared.hubs import join_hubs
from hrgviz.clique.shared.induced_subgraph import RowArrays
from hrgviz.clique.shared.kernel import Peeling
from hrgviz.clique.structures.bitset import (
    ONE,
    Bits,
    bit,
    clear,
    copy,
    count_common,
    first_common,
    has,
    take_first,
)
from hrgviz.clique.structures.neighbourhood import (
    HUBS,
    Neighbourhood,
    make_neighbourhood,
    take_inner_neighbours,
)
from hrgviz.clique.structures.records import new_record
from hrgviz.clique.structures.subgraph import RankedGraph
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.intrinsics import lowest_bit
from hrgviz.utils.jit import int64, jitable, jitable_inline, njit
from hrgviz.utils.limits import require_memory

_NODES_BETWEEN_RETURNS = 2**18  # then the cliques so far are handed over, even if they are few


class Cursor(Protocol):
    """A `Cursor` says where the search has paused."""

    pivot: int  # the rank of the vertex whose subproblem is being searched
    depth: int  # the depth of the current node, or −1 between two subproblems
    min_size: int


class MaximalSearch(NamedTuple):
    """A `MaximalSearch` holds the state of the search between two calls of `list_maximal`."""

    cursor: Cursor
    neighbourhood: Neighbourhood
    graph: RowArrays  # the rows of the peeled graph
    ranks: Int32s  # the rank of each of its vertices
    vertices: Int32s  # its vertex at each rank
    names: Int32s  # the whole graph's vertex at each rank
    place_names: Int32s  # the same for each member's place
    outer_rows: Bits  # for each of the pivot's outer neighbours, the members that it is joined to
    outer: Int32s  # indices of those rows; a node's excluded ones come first
    clique: Int32s  # the current clique, as ascending vertices of the whole graph
    scratch: Bits  # two sets of places, for the colouring
    # These have an entry for each depth.
    candidates: Bits
    excluded: Bits  # the members that are excluded
    outer_counts: Int32s  # the number of outer neighbours that are excluded
    branches: Bits
    added: Int32s  # the vertex that the node has added to the clique


def start_search(
    run: Run, peeling: Peeling, order: Int32s, ranked: RankedGraph, min_size: int
) -> MaximalSearch:
    """Return a new search of the peeled graph, whose vertices are ranked in this order."""
    neighbourhood = make_neighbourhood(ranked, join_hubs(run, ranked), ranked.widest)
    words, depths = len(neighbourhood.all_places), ranked.widest + 2
    most_outer = int(peeling.degrees[order].max(initial=0)) + 1
    require_memory("listing the maximal cliques", 8 * words * (most_outer + 3 * depths))
    cursor = new_record(Cursor)
    cursor.pivot, cursor.depth, cursor.min_size = -1, -1, min_size
    candidates, excluded, branches = np.empty((3, depths, words), np.uint64)
    return MaximalSearch(
        cursor,
        neighbourhood,
        peeling.graph[:3],
        ranked.ranks,
        order,
        ranked.names,
        place_names=np.empty(64 * words, np.int32),
        outer_rows=np.empty((most_outer, words), np.uint64),
        outer=np.empty(most_outer, np.int32),
        clique=np.empty(depths, np.int32),
        scratch=np.empty((2, words), np.uint64),
        candidates=candidates,
        excluded=excluded,
        outer_counts=np.empty(depths, np.int32),
        branches=branches,
        added=np.empty(depths, np.int32),
    )


def is_finished(search: MaximalSearch) -> bool:
    """Return whether the search has listed every clique."""
    return bool(search.cursor.pivot >= len(search.names))


@njit
def list_maximal(search: MaximalSearch, vertices: Int32s, sizes: Int32s, clock: PhaseClock) -> int:
    """Write the next cliques end to end into `vertices`, and return how many were written.

    Their sizes go into `sizes`. `vertices` must be at least as long as `search.clique`.
    """
    cursor, neighbourhood, clique = search.cursor, search.neighbourhood, search.clique
    depth, count, used, nodes = cursor.depth, 0, 0, 0
    rows, words = neighbourhood.matrices[neighbourhood.extent.matrix], neighbourhood.extent.words
    while count < len(sizes) and used + len(clique) <= len(vertices) and not is_halted(clock):
        nodes += 1
        if count and nodes > _NODES_BETWEEN_RETURNS:
            break
        if depth < 0:
            cursor.pivot += 1
            if cursor.pivot >= len(search.names):
                break
            set_progress(clock, cursor.pivot)
            if not _enter_root(search):
                continue
            rows = neighbourhood.matrices[neighbourhood.extent.matrix]
            words, depth = neighbourhood.extent.words, 0
        else:
            place = take_first(search.branches[depth], words)
            if place < 0:
                _remove(clique, depth + 1, search.added[depth])
                depth -= 1
                continue
            _enter_child(search, rows, words, depth, place)
            depth += 1
        if _choose_branches(search, rows, words, depth):
            for i in range(depth + 1):
                vertices[used + i] = clique[i]
            sizes[count] = depth + 1
            count, used = count + 1, used + depth + 1
    cursor.depth = depth
    return count


@jitable
def _enter_root(search: MaximalSearch) -> bool:
    """Set up the root of the cursor's pivot, unless its cliques are too small; return whether."""
    neighbourhood, pivot = search.neighbourhood, search.cursor.pivot
    wanted = search.cursor.min_size - 1
    if neighbourhood.starts[pivot + 1] - neighbourhood.starts[pivot] < wanted:
        return False
    take_inner_neighbours(neighbourhood, pivot)
    rows, words = neighbourhood.matrices[neighbourhood.extent.matrix], neighbourhood.extent.words
    if wanted > 1 and not _has_colours(search, rows, words, neighbourhood.all_places, wanted):
        return False
    copy(search.candidates[0], neighbourhood.all_places, words)
    clear(search.excluded[0], words)
    search.clique[0] = search.added[0] = search.names[pivot]
    search.outer_counts[0] = _gather_outer(search, words, wanted)
    return True


@jitable
def _gather_outer(search: MaximalSearch, words: int, wanted: int) -> int:
    """Fill in the rows of the outer neighbours that are joined to `wanted` members, and count them.

    The others cannot extend a clique that is large enough to be listed.
    """
    neighbourhood, pivot, (starts, stops, indices) = (
        search.neighbourhood,
        search.cursor.pivot,
        search.graph,
    )
    members, place_of, hubs = (
        neighbourhood.members,
        neighbourhood.place_of,
        neighbourhood.matrices[HUBS],
    )
    for i in range(neighbourhood.extent.count):
        place_of[members[i]] = neighbourhood.places[i]
        search.place_names[neighbourhood.places[i]] = search.names[members[i]]
    shared = len(hubs) if neighbourhood.extent.matrix == HUBS else 0
    count, vertex = 0, search.vertices[pivot]
    for slot in range(np.uint64(starts[vertex]), np.uint64(stops[vertex])):
        rank = int64(search.ranks[np.uint32(indices[slot])])
        if not pivot < rank < len(search.names):
            continue
        row = search.outer_rows[count]
        if rank < shared:
            copy(row, hubs[rank], words)
        else:
            clear(row, words)
            for inner in range(
                np.uint64(neighbourhood.starts[rank]), np.uint64(neighbourhood.starts[rank + 1])
            ):
                place = int64(place_of[np.uint32(neighbourhood.inner[inner])])
                if place >= 0:
                    row[place >> 6] |= bit(place)
        search.outer[count] = count
        count += count_common(row, neighbourhood.all_places, words) >= wanted
    for i in range(neighbourhood.extent.count):
        place_of[members[i]] = -1
    return count


@jitable_inline
def _enter_child(search: MaximalSearch, rows: Bits, words: int, depth: int, place: int) -> None:
    """Set up the child that adds a candidate to the clique, and exclude that from its siblings."""
    candidates, excluded, outer = search.candidates, search.excluded, search.outer
    candidates[depth, place >> 6] ^= bit(place)
    for w in range(words):
        candidates[depth + 1, w] = candidates[depth, w] & rows[place, w]
        excluded[depth + 1, w] = excluded[depth, w] & rows[place, w]
    excluded[depth, place >> 6] |= bit(place)
    count = 0
    for i in range(search.outer_counts[depth]):
        if has(search.outer_rows[np.uint32(outer[i])], place):
            outer[i], outer[count] = outer[count], outer[i]
            count += 1
    search.outer_counts[depth + 1] = count
    name, at = search.place_names[place], depth + 1
    while at > 0 and search.clique[at - 1] > name:
        search.clique[at] = search.clique[at - 1]
        at -= 1
    search.clique[at] = search.added[depth + 1] = name


@jitable_inline
def _remove(clique: Int32s, size: int, vertex: int) -> None:
    """Remove a vertex from an ascending clique of this size."""
    for i in range(size - 1):
        if clique[i] >= vertex:
            clique[i] = clique[i + 1]


@jitable_inline
def _choose_branches(search: MaximalSearch, rows: Bits, words: int, depth: int) -> bool:
    """Choose a new node's branches, and return whether its clique is one to be listed."""
    candidates, excluded, branches = (
        search.candidates[depth],
        search.excluded[depth],
        search.branches[depth],
    )
    count, wanted = count_common(candidates, candidates, words), search.cursor.min_size - depth - 1
    clear(branches, words)
    if count == 0:
        is_maximal = search.outer_counts[depth] == 0 and first_common(excluded, excluded, words) < 0
        return is_maximal and wanted <= 0
    if count < wanted:
        return False
    cover, most = rows[0], -1  # `most` counts the candidates that the cover is joined to
    for i in range(search.outer_counts[depth]):
        row = search.outer_rows[np.uint32(search.outer[i])]
        joined = count_common(row, candidates, words)
        if joined == count:
            return False
        if joined > most:
            cover, most = row, joined
    own_place = -1  # a candidate's row holds the candidate itself, which must be branched on
    for w in range(words):
        word = excluded[w] | candidates[w]
        while word and most < count - 1:
            place = 64 * w + lowest_bit(word)
            word &= word - ONE
            is_candidate = has(candidates, place)
            joined = count_common(rows[place], candidates, words) - is_candidate
            if joined > most:
                cover, most, own_place = rows[place], joined, place if is_candidate else -1
    if (
        wanted > 2
        and most < count - 1
        and not _has_colours(search, rows, words, candidates, wanted)
    ):
        return False
    for w in range(words):
        branches[w] = candidates[w] & ~cover[w]
    if own_place >= 0:
        branches[own_place >> 6] |= bit(own_place)
    return False


@jitable
def _has_colours(search: MaximalSearch, rows: Bits, words: int, places: Bits, wanted: int) -> bool:
    """Return whether a greedy colouring of the places needs `wanted` colours, as a clique would."""
    uncoloured, allowed = search.scratch[0], search.scratch[1]
    copy(uncoloured, places, words)
    for _ in range(wanted - 1):
        if not copy(allowed, uncoloured, words):
            return False
        for w in range(words):
            while allowed[w]:
                place = 64 * w + lowest_bit(allowed[w])
                uncoloured[w] ^= bit(place)
                for later in range(w, words):
                    allowed[later] &= ~rows[place, later]
    return first_common(uncoloured, uncoloured, words) >= 0
