"""Apply what the heading of a KONECT edge list declares.

The heading says whether the graph is bipartite, whether rows may remove edges ("dynamic"), and how
many vertices there are::

    % sym|asym|bip unweighted|…|dynamic
    % EDGES LEFT_VERTICES RIGHT_VERTICES
"""

import re

import numpy as np

from hrgviz.conversion.building import Labels
from hrgviz.conversion.edge_weights import (
    ListedWeights,
)
from hrgviz.io.document import Document
from hrgviz.io.graph_building import require_declared
from hrgviz.io.tables.row_blocks import blocks
from hrgviz.io.tables.structure import TableStructure
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.limits import require_memory
from hrgviz.utils.text import count_of

_HEADING = re.compile(
    rb"\s*%\s*(sym|asym|bip)\b([^\r\n]*)(?:\s+%\s*\d+[ \t]+(\d{1,18})[ \t]+(\d{1,18})(?!\S))?"
)


def kind_of(document: Document) -> bytes | None:
    """Return b"sym", b"asym" or b"bip" from KONECT's heading, or None without such a heading."""
    return heading[1] if (heading := _HEADING.match(document.data)) else None


def is_dynamic(document: Document) -> bool:
    """Return whether KONECT's heading says that the rows both add and remove edges."""
    return bool((heading := _HEADING.match(document.data)) and b"dynamic" in heading[2])


def is_unweighted(document: Document) -> bool:
    """Return whether KONECT's heading says that the third column holds no weights."""
    heading = _HEADING.match(document.data)
    return bool(heading and re.search(rb"unweighted|dynamic", heading[2]))


def as_declared(
    document: Document,
    structure: TableStructure,
    labels: Labels,
    pairs: Int32s,
    weights: ListedWeights,
) -> tuple[Labels, Int32s, ListedWeights]:
    """Return the labels, the edges and their weights as the heading declares them.

    Isolated vertices are added, edges that the file removes again are left out, and the two sides
    of a bipartite graph get distinct labels.
    """
    heading = _HEADING.match(document.data)
    assert heading
    if is_dynamic(document):
        pairs = np.sort(pairs) if heading[1] == b"sym" else pairs
        rows = _remaining_rows(document, structure, pairs)
        pairs, weights = pairs[rows], weights.of_rows(rows)
    return *_with_declared_vertices(document, heading, labels, pairs), weights


def _with_declared_vertices(
    document: Document, heading: re.Match[bytes], labels: Labels, pairs: Int32s
) -> tuple[Labels, Int32s]:
    """Return the labels and edges with the isolated vertices and the sides of the heading."""
    counts = [int(count) for count in heading.groups()[2:] if count]
    if counts and labels.dtype != object and len(labels):
        ids = labels[pairs]
        highest = ids.max(axis=0, initial=0) if heading[1] == b"bip" else labels[-1]
        if labels[0] < 1 or (highest > np.array(counts)).any():
            document.note("Ignored the counts of vertices in the heading, which the edges exceed.")
        elif heading[1] == b"bip":
            require_declared(sum(counts), 0, heading.start(3))
            left, right = (np.arange(1, count + 1) for count in counts)
            return _two_sides(document, left, right, (ids - 1).astype(np.int32))
        else:
            require_declared(max(counts), 0, heading.start(3))
            return np.arange(1, max(counts) + 1), (ids - 1).astype(np.int32)
    if heading[1] == b"bip":
        (left, sources), (right, targets) = (np.unique(end, return_inverse=True) for end in pairs.T)
        if np.isin(left, right).any():
            return _two_sides(
                document, labels[left], labels[right], np.column_stack((sources, targets))
            )
    return labels, pairs


def _two_sides(
    document: Document, left: Labels, right: Labels, pairs: Int32s
) -> tuple[Labels, Int32s]:
    """Return the labels and edges of a bipartite graph whose sides use the same numbers.

    The labels become L1, L2, … and R1, R2, …. Each of `pairs` is an index into `left` and one into
    `right`.
    """
    require_memory("naming the vertices", 80 * (len(left) + len(right)))
    document.note(
        "The graph is bipartite, and its sides share numbers: they are now L1, R1 and so on."
    )
    names = [f"L{label}" for label in left.tolist()] + [f"R{label}" for label in right.tolist()]
    return np.array(names, object), (pairs + np.array([0, len(left)])).astype(np.int32)


def _remaining_rows(document: Document, structure: TableStructure, pairs: Int32s) -> Int64s:
    """Return the rows of the edges that remain at the end of a dynamic network.

    A row adds its edge with +1, or removes it with −1. An edge's latest row decides.
    """
    signs, times = [np.empty(0)], [np.empty(0)]
    for block in blocks(document, structure.dialect, structure.start):
        signs.append(block.numbers(block.column(2, "a dynamic network needs +1 or −1")))
        has_times = block.widths.min() > 3
        times.append(block.numbers(block.column(3)) if has_times else np.zeros(len(block)))
    order = np.lexsort((np.concatenate(times), *pairs.T))
    is_last = np.append((pairs[order[1:]] != pairs[order[:-1]]).any(axis=1), True)[: len(order)]
    last = order[is_last]
    is_kept = np.concatenate(signs)[last] > 0
    if removed := int((~is_kept).sum()):
        document.note(f"Left out {count_of(removed, 'edge')} that the file removes again.")
    return last[is_kept]
