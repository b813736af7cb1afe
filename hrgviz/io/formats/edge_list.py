"""Tables with an edge in each row: SNAP, KONECT, Network Repository, genhrg, CSV and TSV."""

import functools
import re
from dataclasses import replace

import numpy as np

from hrgviz.graph import Graph
from hrgviz.io.document import HEAD_BYTES, Document
from hrgviz.io.formats import comment_metadata, konect
from hrgviz.io.graph_building import build_graph, require_as_declared, require_declared
from hrgviz.io.notes import NUMBERS_NOTE, WEIGHTS_NOTE
from hrgviz.io.parse_error import ParseError
from hrgviz.io.read_limits import require_capacity
from hrgviz.io.tables.endpoints import choose_endpoints
from hrgviz.io.tables.header import has_weights, is_numeric
from hrgviz.io.tables.layout import Layout, find_layout
from hrgviz.io.tables.name_checks import (
    CHOOSE_COLUMNS,
    CONVINCING_ROWS,
    check_sample,
    check_text_names,
)
from hrgviz.io.tables.row_blocks import (
    NUMBER,
    Block,
    Dialect,
    blocks,
    counts_in,
    next_line,
    offset_of_row,
)
from hrgviz.io.tables.vertex_names import Labels, Numbered, VertexNames
from hrgviz.io.text_output import Chunks, Export, batches_of, lines
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.text import excerpt

_DECLARED_EDGES = re.compile(rb"(?:^|[\r\n])(?:# Nodes: \d+ Edges: |% (?=\d+ \d+ \d+\s))(\d{1,18})")
_ATTRIBUTE_INITIALS = list(b"0123456789+-.{")
_NETWORKX_WEIGHT = re.compile(r"'weight':,? ?(?!1(\.0)?[,}])")


def read_edge_list(document: Document) -> Graph:
    """The graph of a table with an edge in each row."""
    document.preview.format = "edgelist"
    if vertices := comment_metadata.read_vertices(document, "#"):
        return _read_own(document, vertices)
    layout = find_layout(document)
    check_sample(document, layout)
    if kind := konect.kind_of(document):
        layout = replace(layout, endpoints=layout.endpoints or (0, 1))
    read = functools.cache(functools.partial(_read_pairs, document, layout))
    document.preview.endpoints = endpoints = choose_endpoints(document, layout, read)
    layout, (labels, pairs, notes) = replace(layout, endpoints=endpoints), read(endpoints)
    document.notes += notes
    if labels.dtype == object:
        check_text_names(document, layout, labels, pairs)
    elif endpoints == (0, 1) and (counted := _without_counts_line(document, layout, labels, pairs)):
        labels, pairs = counted
    else:
        _note_counted_titles(document, layout, pairs)
    _note_declared_edges(document, layout, len(pairs))
    if kind:
        labels, pairs = konect.as_declared(document, layout, labels, pairs)
    if not (kind and konect.is_dynamic(document)):
        _note_weights(document, layout, endpoints)
    return build_graph(labels, pairs)


def write_edge_list(export: Export) -> Chunks:
    guards = export.has_formulas
    yield from comment_metadata.write_vertices(export, "#", guards)
    names, edges = comment_metadata.plain_names(export, guards), export.graph.edges()
    for part in batches_of(len(edges)):
        yield lines(names.take(edges[part, 0]), "\t", names.take(edges[part, 1]))


def _read_pairs(
    document: Document, layout: Layout, endpoints: tuple[int, int]
) -> tuple[Labels, Int32s, list[str]]:
    """With the notes on their names, which count only if these columns are chosen."""
    document = replace(document, notes=[])
    names, start, checked = VertexNames(document), layout.start, 0.0
    if endpoints == (0, 1) and all(len(row.cells) == 2 for row in layout.sample):
        start = names.add_integer_pairs(layout.dialect.separator, start)
    for block in blocks(document, layout.dialect, start):
        columns = [block.column(column, "an edge needs two vertices") for column in endpoints]
        if layout.header or not document.choices.columns:
            _check_widths(block, layout)
        names.add(block, np.column_stack(columns).ravel())
        if names.count > checked:  # asking the system for its memory takes a while
            require_capacity(listed_edges=names.count // 2)
            checked = 1.1 * names.count
    require_capacity(listed_edges=names.count // 2)
    labels, indices = names.number_leniently()
    return labels, indices.reshape(-1, 2), document.notes


def _read_own(document: Document, vertices: comment_metadata.ListedVertices) -> Graph:
    n, names = vertices.names.count, vertices.names
    for block in blocks(document, Dialect(), names.add_integer_pairs("", vertices.end)):
        second = block.column(1, "an edge needs two vertices")
        names.add(block, np.column_stack((second - 1, second)).ravel())
        require_capacity(listed_edges=(names.count - n) // 2)
    declared, found = vertices.version_line.m or 0, (names.count - n) // 2
    if found > declared:
        raise ParseError(f"more edges than the {declared:,} that hrgviz wrote; remove this line", 0)
    require_as_declared(declared, found, "edge", 0)
    labels, indices = vertices.number_names()
    if len(unlisted := np.flatnonzero(~np.isin(indices[n:], indices[:n]))):
        raise ParseError(
            f"{excerpt(labels[indices[n + unlisted[0]]])} is not among the vertices listed above; "
            "if you changed the edges, remove the first line",
            offset_of_row(document, Dialect(), vertices.end, unlisted[0] // 2),
        )
    return vertices.graph(Numbered(labels, indices[:n]), indices[n:])


def _check_widths(block: Block, layout: Layout) -> None:
    """An extra field may be half of a name, a lost line end, or a further neighbour."""
    filled = block.fields.filled
    if layout.header:
        width = len(layout.header.cells)
        if layout.dialect.separator or width > 2 or not is_numeric(layout.sample[0]):
            block.refuse(filled > width, f"more fields than the {width} of the header")
        return
    if not layout.sample or ((block.widths == block.widths[0]).all() and _as_wide(block, layout)):
        return
    width = len(layout.sample[0].cells)
    if sum(map(is_numeric, layout.sample)) * 2 > len(layout.sample):
        thirds = (row.cells[2] for row in layout.sample if len(row.cells) > 2)
        if not all(cell.isdecimal() for cell in thirds):
            return  # weights or text, which no one would take for vertices
        if len(layout.sample[0].cells) == 3 and _is_size_row(layout):
            width = len(layout.sample[1].cells)
        odd = filled != width
        odd[0] &= block.fields.starts[0] != layout.sample[0].offset
    else:
        third = np.minimum(block.fields.first[:-1] + 2, len(block.fields.starts) - 1)
        odd = (filled > 2) & ~np.isin(block.initials(third), _ATTRIBUTE_INITIALS)
        odd &= (filled != width) | (filled != np.bincount(filled).argmax())
    advice = f'mend this one, {CHOOSE_COLUMNS}, or for adjacency lists say format="adjlist"'
    block.refuse(odd, f"the rows differ in their number of fields; {advice}")


def _as_wide(block: Block, layout: Layout) -> bool:
    width = len(layout.sample[0].cells)
    return bool(block.widths[0] == width or block.fields.filled.max() <= width < block.widths[0])


def _is_size_row(layout: Layout) -> bool:
    """Whether the first row is `n n m` above rows of two: Matrix Market without its banner."""
    counts = counts_in(layout.sample[0]) or []
    rest = layout.sample[1:]
    return len(counts) == 3 and counts[0] == counts[1] and {len(r.cells) for r in rest} == {2}


def _without_counts_line(
    document: Document, layout: Layout, labels: Labels, pairs: Int32s
) -> tuple[Labels, Int32s] | None:
    """If the first row is `n m`, as genhrg writes it above a blank line: the graph without it."""
    counts = counts_in(layout.sample[0]) if layout.sample and not layout.header else None
    if not counts or not (len(counts) == 2 or _is_size_row(layout)):
        return None
    n, m, rows, offset = counts[0], counts[-1], len(pairs) - 1, layout.sample[0].offset
    low, high = labels[[pairs[1:].min(), pairs[1:].max()]].tolist() if rows else (0, -1)
    gaps = [_is_blank_below(document, row.end) for row in layout.sample[:2]]
    set_apart = len(counts) == 3 or (gaps[0] and (rows < 2 or not gaps[1]))
    first = int(high == n or len(counts) == 3)
    if low < first or high > n or (not rows and not set_apart):
        return None
    if m != rows:
        if len(counts) == 3 or (set_apart and high < n and m > min(rows, high) and rows):
            require_declared(n, m, offset)
            require_as_declared(m, rows, "edge", offset)
        return None
    line = document.line_at(offset)
    if not (set_apart and high < n) and rows < CONVINCING_ROWS and len(counts) == 2:
        document.note(f"Read line {line} as an edge, though it could be the counts n and m.")
        return None
    require_declared(n, m, offset)
    document.note(f"Read line {line} as the counts of vertices and edges.")
    return np.arange(first, n + first), (labels - first).astype(np.int32)[pairs[1:]]


def _is_blank_below(document: Document, offset: int) -> bool:
    below = next_line(document.data, offset)
    return document.data[below : next_line(document.data, below)].isspace()


def _note_declared_edges(document: Document, layout: Layout, rows: int) -> None:
    declared = _DECLARED_EDGES.search(document.data, 0, min(layout.start, HEAD_BYTES))
    if declared and rows not in (count := int(declared[1]), 2 * count):
        document.note(f"The file's heading declares {count:,} edges, but it lists {rows:,}.")


def _note_counted_titles(document: Document, layout: Layout, pairs: Int32s) -> None:
    """pandas calls its columns 0, 1 and so on. Between blanks, that is the usual first edge."""
    if layout.header or document.choices.header is not None or len(pairs) < 2:
        return
    cells, rest = layout.sample[0].cells, pairs[1:]
    if cells != [str(column) for column in range(len(cells))]:
        return
    is_first = [rest[:, 0] == end for end in pairs[0]], [rest[:, 1] == end for end in pairs[0]]
    comes_again = ((is_first[0][0] & is_first[1][1]) | (is_first[0][1] & is_first[1][0])).any()
    if not (comes_again or (not layout.dialect.separator and np.any(is_first))):
        line = document.line_at(layout.sample[0].offset)
        document.note(f"Read line {line} as the edge 0–1. If it is a header, say header=True.")


def _note_weights(document: Document, layout: Layout, endpoints: tuple[int, int]) -> None:
    """By the first rows."""
    others = [row.cells[max(endpoints) + 1 :] for row in layout.sample]
    if has_weights(layout.titles) or any(_NETWORKX_WEIGHT.search(" ".join(row)) for row in others):
        document.note(WEIGHTS_NOTE)
    elif not layout.header or layout.header.cells[-1].isdecimal():
        numbers = [
            row[0].replace(",", ".") for row in others[1:] if row and NUMBER.fullmatch(row[0])
        ]
        if any(float(number) != 1 for number in numbers):
            document.note(NUMBERS_NOTE)
