"""Read adjacency lists, in both forms that networkx writes.

In the plain form, a row holds a vertex and then its neighbours. In the multiline form, a row holds
a vertex and its number of neighbours, and each neighbour follows on a row of its own, with the
edge's data as `{…}`.

networkx's own readers are not used: their errors name no line, and they can be neither limited in
size nor cancelled.
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hrgviz.conversion.building import Labels
from hrgviz.conversion.questions import ReadingFit, names_weights
from hrgviz.conversion.titles import is_nomination, titled_endpoints
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.io.document import HEAD_BYTES, Document
from hrgviz.io.graph_building import build_graph
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.read_limits import require_capacity
from hrgviz.io.registry import Format
from hrgviz.io.tables.readings import plan_if_fitting
from hrgviz.io.tables.row_blocks import Dialect, TextRow, blocks, head, next_line, offset_of_row
from hrgviz.io.tables.row_weights import dict_weights
from hrgviz.io.tables.structure import samples_by_separator
from hrgviz.io.tables.vertex_names import VertexNames
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.text import count_of, excerpt

_NETWORKX_HEADING = re.compile(rb"#[^\r\n]*\s+# GMT \w{3} [^\r\n]*\s+#")


class _ListStructure(NamedTuple):
    """A `_ListStructure` tells how the rows of the lists are split, and where they begin."""

    dialect: Dialect
    start: int  # the offset of the first row below a header


class _Lists(NamedTuple):
    """A `_Lists` holds the vertices and edges of adjacency lists, as indices into `labels`."""

    labels: Labels
    heads: Int32s  # the first vertex of each row
    pairs: Int32s


def sniff_adjacency_lists(plan: Plan) -> Plan | None:
    """Return the plan for reading the table as adjacency lists, or None if it is something else.

    The table counts as adjacency lists if the plan already has this format, or if its rows clearly
    fit. If they only might fit, an error asks the user to choose.
    """
    document, is_chosen = plan.document, plan.format == FORMAT.name
    dialect, rows = _dialect(document)
    fit = ReadingFit.NONE if is_chosen or plan.choices.columns else _fit(document, dialect, rows)
    if not (found := plan_if_fitting(plan, FORMAT, fit, "adjacency lists")):
        return None
    has_header = plan.choices.header
    if has_header is None:
        has_header = _has_header(rows)
        if has_header:
            found = found.noting(f"Read line {document.line_at(rows[0].offset)} as a header.")
    start = next_line(document.data, rows[0].end) if has_header and rows else 0
    found = replace(found, structure=_ListStructure(dialect, start))
    found = found.guessing(separator=dialect.separator, header=has_header)
    return found.showing([row.cells for row in rows])


def read_adjacency_lists(plan: Plan) -> Graph:
    """Return the graph that joins the first vertex of each row to the others."""
    document, (dialect, start) = plan.document, plan.structure
    if _is_multiline(rows := head(document, dialect, 200)):
        return _read_multiline(plan, dialect)
    if names_weights(plan.choices.weight):
        raise InputError(
            f"these adjacency lists hold only names, so {plan.choices.option('weight')} has "
            "nothing to choose"
        )
    labels, heads, pairs = read_lists(document, dialect, start)
    if any(str(label).startswith("{") for label in labels[:1000]):
        raise ParseError("a name begins with '{': this is no adjacency list", rows[0].offset)
    if not dialect.separator and labels.dtype == object:
        _note_split_names(document, np.delete(labels, heads))
    return build_graph(labels, pairs)


def _has_header(rows: list[TextRow]) -> bool:
    """Return whether the first row is a header such as `name,friend1,friend2`."""
    if not rows or len(rows[0].cells) < 2:
        return False
    title = rows[0].cells[1]
    return is_nomination(title) and not any(title in row.cells for row in rows[1:])


def _note_split_names(document: Document, names_without_row: Labels) -> None:
    """Add a note if some names begin no row, which suggests that names were cut at their blanks.

    networkx writes a row for every vertex, but does not quote names that hold blanks.
    """
    if len(names_without_row):
        count = count_of(len(names_without_row), "name")
        document.note(
            f"No row begins with {count}, such as {excerpt(names_without_row[0])}. "
            "If names hold blanks, they were cut at those: write the file with another delimiter, "
            "such as a comma."
        )


def _fit(document: Document, dialect: Dialect, rows: list[TextRow]) -> ReadingFit:
    """Return how well the table fits adjacency lists.

    Every vertex must begin exactly one row. The fit is clear, as a rule, if the rows also differ in
    length or list each edge from both of its ends.
    """
    if _is_multiline(rows) and any(row.cells[-1].endswith("}") for row in rows):
        return ReadingFit.CLEAR
    widths, heads = {len(row.cells) for row in rows}, {row.cells[0] for row in rows}
    if len(heads) < len(rows) or widths <= {1, 2} or titled_endpoints(rows[0].cells):
        return ReadingFit.NONE
    try:
        block = next(blocks(document, dialect))  # usually enough to rule out a large table
        if len(block.texts(block.column(0)).unique()) < len(block):
            return ReadingFit.NONE
        labels, vertices, pairs = read_lists(replace(document), dialect)
    except ParseError:
        return ReadingFit.NONE
    has_one_row_per_vertex = len(vertices) == len(np.unique(vertices)) == len(labels)
    if not has_one_row_per_vertex or (pairs[:, 0] == pairs[:, 1]).mean() > 0.1:
        return ReadingFit.NONE
    # Each pair is packed into one integer, as listed and reversed.
    forward, backward = (
        np.sort(pairs[:, end].astype(np.int64) << 32 | pairs[:, 1 - end]) for end in (0, 1)
    )
    if len(widths) > 1:
        may_be_partly_weighted_edges = widths == {2, 3} and not np.array_equal(forward, backward)
        return ReadingFit.POSSIBLE if may_be_partly_weighted_edges else ReadingFit.CLEAR
    if np.array_equal(forward, backward):
        return (
            ReadingFit.CLEAR if max(widths) > 3 or labels.dtype == object else ReadingFit.POSSIBLE
        )
    is_like_nearest_neighbours = len(np.unique(forward)) == len(forward) and max(widths) > 3
    if is_like_nearest_neighbours and len(np.unique(pairs[:, 1])) > 9:
        return ReadingFit.POSSIBLE
    return ReadingFit.NONE


def _dialect(document: Document) -> tuple[Dialect, list[TextRow]]:
    """Return the dialect of the lists, and their first rows.

    A separator is taken even if it splits only one row, since many rows may hold a single name.
    """
    samples = samples_by_separator(document)
    splitting = (s for s, rows in samples.items() if s and any(len(row.cells) > 1 for row in rows))
    dialect = Dialect(
        next(splitting, "") if document.separator is None else document.separator, marks="#"
    )
    return dialect, head(document, dialect, 200)


def read_lists(
    document: Document, dialect: Dialect, start: int = 0, has_types: bool = False
) -> _Lists:
    """Return the labels and edges of rows that each hold a vertex and its neighbours.

    The rows begin at the offset `start`. With `has_types`, the second field of a row is the type of
    its edges, as in SIF, and is skipped.
    """
    names, is_head = VertexNames(document), [np.empty(0, bool)]
    first_neighbour_column = 2 if has_types else 1
    for block in blocks(document, dialect, start):
        row, column = block.places()
        if has_types:
            block.refuse(block.fields.filled == 2, "a row needs a source, a type and a target")
        has_text = block.fields.stops > block.fields.starts
        is_neighbour = (column >= first_neighbour_column) & has_text
        is_name = ((column == 0) | is_neighbour) & (column < block.fields.filled[row])
        names.add(block, np.flatnonzero(is_name))
        is_head.append(column[is_name] == 0)
        require_capacity(listed_edges=names.count)
    return _lists_of_names(document, names, np.concatenate(is_head))


def _lists_of_names(document: Document, names: VertexNames, is_head: np.ndarray) -> _Lists:
    """Return the lists of these names: each that `is_head` marks is followed by its neighbours."""
    labels, indices = names.number_leniently()
    if labels.dtype == object and (labels == "").any():
        raise ParseError("a row does not begin with a vertex")
    heads = indices[is_head]
    pairs = np.column_stack((heads[np.cumsum(is_head)[~is_head] - 1], indices[~is_head]))
    return _Lists(labels, heads, pairs)


def _is_multiline(rows: list[TextRow]) -> bool:
    """Return whether the rows are in the multiline form, with counts of neighbours and `{…}`."""
    seconds = [row.cells[1] if len(row.cells) > 1 else "" for row in rows]
    if not rows or len(rows[0].cells) != 2 or not seconds[0].isdecimal():
        return False
    has_no_edges = set(seconds) == {"0"} and len({row.cells[0] for row in rows}) == len(rows)
    return has_no_edges or any(second.startswith("{") for second in seconds)


def _read_multiline(plan: Plan, dialect: Dialect) -> Graph:
    """Return the graph of lists in the multiline form, and check their counts of neighbours."""
    document = plan.document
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
    wrong = np.diff(rows, append=len(counts)) - 1 != counts[rows]
    if wrong.any():
        offset = offset_of_row(document, dialect, 0, rows[wrong.argmax()])
        raise ParseError("this count is not the number of neighbours below it", offset)
    labels, _, pairs = _lists_of_names(document, names, counts >= 0)
    return build_graph(labels, pairs, dict_weights(plan, dialect, 0, counts < 0))


FORMAT = Format(
    "adjlist",
    "adjacency lists",
    suffixes=(".adjlist", ".multiline_adjlist"),
    signature=lambda document: _NETWORKX_HEADING.match(document.data, 0, HEAD_BYTES),
    read=read_adjacency_lists,
    sniff=sniff_adjacency_lists,
    table_rank=50,
    has_weight_choice=True,
)
