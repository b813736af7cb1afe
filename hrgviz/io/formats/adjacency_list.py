"""Rows of a vertex and its neighbours: networkx's two kinds of adjacency lists, and SIF.

networkx's own readers name no line, and can be neither limited nor cancelled.
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hrgviz.graph import Graph
from hrgviz.io.document import HEAD_BYTES, Document
from hrgviz.io.graph_building import build_graph
from hrgviz.io.notes import WEIGHTS_NOTE
from hrgviz.io.parse_error import ParseError
from hrgviz.io.read_limits import require_capacity
from hrgviz.io.tables.header import titled_endpoints
from hrgviz.io.tables.layout import samples_by_separator
from hrgviz.io.tables.questions import Fit
from hrgviz.io.tables.row_blocks import NUMBER, Dialect, Row, blocks, head, offset_of_row
from hrgviz.io.tables.vertex_names import Labels, VertexNames
from hrgviz.utils.arrays import Int32s

NETWORKX_HEADING = re.compile(rb"#[^\r\n]*\s+# GMT \w{3} [^\r\n]*\s+#")

_SIF_TYPES = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}
_WEIGHT = re.compile(rb"'weight': (?!1(\.0)?[,}])")


class _Lists(NamedTuple):
    labels: Labels
    heads: Int32s  # the first vertex of each row
    pairs: Int32s


def read_adjacency_lists(document: Document) -> Graph:
    dialect, rows = _dialect(document)
    document.preview.format, document.preview.rows = "adjlist", [row.cells for row in rows[:8]]
    if _has_counts(rows):
        return _read_counted(document, dialect)
    labels, _, pairs = _read_lists(document, dialect)
    if any(str(label).startswith("{") for label in labels[:1000]):
        raise ParseError("a name begins with '{': this is no adjacency list", rows[0].offset)
    return build_graph(labels, pairs)


def read_sif(document: Document) -> Graph:
    """A row is a source, the type of interaction, and targets. Blanks part them if no tab does."""
    dialect = Dialect("\t" if b"\t" in document.data else "", marks="")
    document.preview.rows = [row.cells for row in head(document, dialect, 8)]
    labels, _, pairs = _read_lists(document, dialect, has_types=True)
    return build_graph(labels, pairs)


def is_sif(document: Document) -> bool:
    """Whether the types of interaction are those that Cytoscape names."""
    rows = head(document, Dialect("\t" if b"\t" in document.data[:HEAD_BYTES] else ""), 200)
    types = {row.cells[1] if len(row.cells) > 2 else "" for row in rows if len(row.cells) > 1}
    names = {cell for row in rows for cell in row.cells[:1] + row.cells[2:]}
    is_weighted = all(
        NUMBER.fullmatch(row.cells[-1]) and not NUMBER.fullmatch(row.cells[0]) for row in rows
    )
    return bool(types) and types <= _SIF_TYPES - names and not is_weighted


def fits_adjacency_lists(document: Document) -> Fit:
    """Each vertex heads one row, and the rows differ in length or list each edge at both ends."""
    dialect, rows = _dialect(document)
    if _has_counts(rows) and any(row.cells[-1].endswith("}") for row in rows):
        return Fit.CLEAR
    widths, heads = {len(row.cells) for row in rows}, {row.cells[0] for row in rows}
    if len(heads) < len(rows) or widths <= {1, 2} or titled_endpoints(rows[0].cells):
        return Fit.NONE
    try:
        block = next(blocks(document, dialect))  # as a rule, this settles a large table
        if len(block.texts(block.column(0)).unique()) < len(block):
            return Fit.NONE
        labels, vertices, pairs = _read_lists(replace(document, notes=[]), dialect)
    except ParseError:
        return Fit.NONE
    if (
        not len(vertices) == len(np.unique(vertices)) == len(labels)
        or (pairs[:, 0] == pairs[:, 1]).mean() > 0.1
    ):
        return Fit.NONE
    there, back = (np.sort(pairs[:, at].astype(np.int64) << 32 | pairs[:, 1 - at]) for at in (0, 1))
    if len(widths) > 1:
        return Fit.POSSIBLE if widths == {2, 3} and not np.array_equal(there, back) else Fit.CLEAR
    if np.array_equal(there, back):
        return Fit.CLEAR if max(widths) > 3 or labels.dtype == object else Fit.POSSIBLE
    is_like_nearest_neighbours = len(np.unique(there)) == len(there) and max(widths) > 3
    return (
        Fit.POSSIBLE if is_like_nearest_neighbours and len(np.unique(pairs[:, 1])) > 9 else Fit.NONE
    )


def _dialect(document: Document) -> tuple[Dialect, list[Row]]:
    """Rows of one name say nothing of the separator, so any that a row has is taken."""
    samples = samples_by_separator(document)
    splitting = (s for s, rows in samples.items() if s and any(len(row.cells) > 1 for row in rows))
    dialect = Dialect(document.separator or next(splitting, ""), marks="#")
    return dialect, head(document, dialect, 200)


def _read_lists(document: Document, dialect: Dialect, has_types: bool = False) -> _Lists:
    names, is_head = VertexNames(document), [np.empty(0, bool)]
    for block in blocks(document, dialect):
        row, column = block.places()
        if has_types:
            block.refuse(block.fields.filled == 2, "a row needs a source, a type and a target")
        is_name = (column == 0) | (column > has_types) & (block.fields.stops > block.fields.starts)
        names.add(block, np.flatnonzero(is_name & (column < block.fields.filled[row])))
        is_head.append(column[is_name & (column < block.fields.filled[row])] == 0)
        require_capacity(listed_edges=names.count)
    return _joined(document, names, np.concatenate(is_head))


def _joined(document: Document, names: VertexNames, is_head: np.ndarray) -> _Lists:
    labels, indices = names.number_leniently()
    if labels.dtype == object and (labels == "").any():
        raise ParseError("a row does not begin with a vertex")
    heads = indices[is_head]
    pairs = np.column_stack((heads[np.cumsum(is_head)[~is_head] - 1], indices[~is_head]))
    return _Lists(labels, heads, pairs)


def _has_counts(rows: list[Row]) -> bool:
    """Whether rows of a vertex and a count stand above rows of a neighbour and its `{…}`."""
    seconds = [row.cells[1] if len(row.cells) > 1 else "" for row in rows]
    if not rows or len(rows[0].cells) != 2 or not seconds[0].isdecimal():
        return False
    has_no_edges = set(seconds) == {"0"} and len({row.cells[0] for row in rows}) == len(rows)
    return has_no_edges or any(second.startswith("{") for second in seconds)


def _read_counted(document: Document, dialect: Dialect) -> Graph:
    names, parts = VertexNames(document), []
    for block in blocks(document, dialect):
        names.add(block, block.column(0))
        second = block.column(1, "expected a vertex with its count of neighbours, or with '{…}'")
        is_count = block.initials(second) != ord("{")
        counts = np.full(len(block), -1)
        counts[is_count] = block.integers(second[is_count]).clip(0)
        parts.append(counts)
        require_capacity(listed_edges=names.count)
    counts = np.concatenate(parts)
    rows = np.flatnonzero(counts >= 0)
    if (wrong := np.diff(rows, append=len(counts)) - 1 != counts[rows]).any():
        offset = offset_of_row(document, dialect, 0, rows[wrong.argmax()])
        raise ParseError("this count is not the number of neighbours below it", offset)
    if _WEIGHT.search(document.data):
        document.note(WEIGHTS_NOTE)
    labels, _, pairs = _joined(document, names, counts >= 0)
    return build_graph(labels, pairs)
