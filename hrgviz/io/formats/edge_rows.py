"""Two long rows, with an edge in each column: an array of shape (2, m)."""

import numpy as np

from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.graph_building import build_graph
from hrgviz.io.parse_error import ParseError
from hrgviz.io.read_limits import require_capacity
from hrgviz.io.tables.layout import samples_by_separator
from hrgviz.io.tables.questions import Fit
from hrgviz.io.tables.row_blocks import NUMBER, Block, Dialect, blocks, line_start
from hrgviz.io.tables.vertex_names import VertexNames
from hrgviz.utils.arrays import Int64s

_Rows = list[tuple[Block, Int64s]]  # the fields of each


def fits_edge_rows(document: Document) -> Fit:
    """Two edges with a weight and a time are two rows too, but short ones."""
    if not (rows := _two_rows(document)) or (count := len(rows[0][1])) < 3:
        return Fit.NONE
    first, second = ([block.cell(field) for field in fields[:1000]] for block, fields in rows)
    cells = first + second
    numbers = [float(cell.replace(",", ".")) for cell in cells if NUMBER.fullmatch(cell)]
    if 0 < len(numbers) < len(cells) or any(number % 1 for number in numbers) or "" in cells:
        return Fit.NONE
    if not numbers and len(set(first)) == len(first) and set(first).isdisjoint(second):
        return Fit.NONE  # a header and one edge
    if count > 4 and (count > 6 or not set(first).isdisjoint(second)):
        return Fit.CLEAR
    if any(map(str.__eq__, first, second)) or set(cells).isdisjoint(first[2:] + second[2:]):
        return Fit.NONE
    return Fit.POSSIBLE if first[0] == first[1] or second[0] == second[1] else Fit.UNLIKELY


def read_edge_rows(document: Document) -> Graph:
    if not (rows := _two_rows(document)):
        raise ParseError("expected two rows of the same length")
    require_capacity(listed_edges=len(rows[0][1]))
    names = VertexNames(document)
    for block, fields in rows:
        names.add(block, fields)
    labels, indices = names.number_leniently()
    document.preview.format = "transposed"
    document.preview.rows = [list(map(block.cell, fields[:20])) for block, fields in rows]
    return build_graph(labels, np.ascontiguousarray(indices.reshape(2, -1).T))


def _two_rows(document: Document) -> _Rows | None:
    """pandas may have numbered the columns above them, and the rows beside them."""
    separator, sample = next(iter(samples_by_separator(document).items()))
    if not 0 < len(sample) <= 3:
        return None
    rows: _Rows = []
    for block in blocks(document, Dialect(separator), line_start(document.data, sample[0].offset)):
        if len(rows) + len(block) > 3:
            return None
        spans = zip(block.fields.first, block.fields.filled, strict=False)
        rows += [(block, first + np.arange(count)) for first, count in spans]
    if len(rows) == 3:
        (block, fields), *rows = rows
        titles = block.fields.integers[fields[int(not block.raw(fields[0])) :]]
        if len(titles) < 3 or not np.array_equal(titles, np.arange(len(titles))):
            return None
        rows = [
            (block, fields[-len(titles) :])
            for block, fields in rows
            if len(fields) <= len(titles) + 1
        ]
    return rows if len(rows) == 2 and len(rows[0][1]) == len(rows[1][1]) else None
