"""A CSV table with a row for each vertex, for spreadsheets.

Its column `links` names each edge once, by the `index` of the other end, so the table reads back as
the whole graph. An edge goes with its end of lower degree, which keeps the cells of hubs short.
"""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hrgviz.graph import Graph
from hrgviz.io.document import HEAD_BYTES, Document
from hrgviz.io.graph_building import (
    build_graph,
    require_as_declared,
    require_declared,
    with_coordinates,
)
from hrgviz.io.parse_error import ParseError
from hrgviz.io.tables.row_blocks import (
    Block,
    Dialect,
    Row,
    blocks,
    head,
    line_start,
    next_line,
    offset_of_row,
)
from hrgviz.io.tables.vertex_names import VertexNames, number_names
from hrgviz.io.text_output import Chunks, Export, as_text, batches_of, joined, lines, quoted_where
from hrgviz.io.version_line import VersionLine, parse_version_line
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.text import excerpt

# This is the title of a last, empty column: a comment line would get in a spreadsheet's way.
_VERSION_LINE = re.compile(rb"(?i)hrgviz format=[\w=.+ -]*")
_LINKS_TITLE = re.compile(rb'(?i)links[ "]*([,;\t])')

# A spreadsheet would run these as formulas; a leading apostrophe keeps them text.
_NEEDS_APOSTROPHE = r"^[\pZ\pC]*[=+\-@＝＋－＠]|^['\t\r\n]"


def write_vertex_table(export: Export) -> Chunks:
    graph, names = export.graph, export.names
    if export.text_labels:
        export.refuse_names(r"\x00", "has a NUL character, which a text file cannot hold")
        guarded = pc.match_substring_regex(names, _NEEDS_APOSTROPHE)
        names = quoted_where(
            pc.if_else(guarded, joined("'", names), names), r'^$|^\pZ|\pZ$|[",;\pC]'
        )
    columns = {"degree": graph.degrees, **export.attributes, "index": np.arange(graph.n)}
    # Without a byte-order mark, Excel takes UTF-8 for a legacy code page.
    mark = "" if pc.all(pc.string_is_ascii(names), min_count=0).as_py() else "\ufeff"
    yield f"{mark}label,{','.join(columns)},links,{export.version_line(counts=True)}\n".encode()
    for part in batches_of(graph.n):
        cells = (piece for values in columns.values() for piece in (",", as_text(values[part])))
        yield lines(names[part], *cells, ",", _links(graph, part), ",")


def _links(graph: Graph, part: slice) -> pa.Array:
    degrees = graph.degrees
    sources = np.repeat(np.arange(part.start, part.stop), degrees[part])
    targets = graph.indices[graph.indptr[part.start] : graph.indptr[part.stop]]
    gap = degrees[targets] - degrees[sources]
    kept = (gap > 0) | ((gap == 0) & (sources < targets))
    offsets = np.searchsorted(sources[kept], np.arange(part.start, part.stop + 1))
    rows = pa.LargeListArray.from_arrays(offsets, as_text(targets[kept]))
    return pc.binary_join(rows, pa.scalar(" ", pa.large_string()))


def find_header(document: Document) -> tuple[VersionLine, Dialect, Row] | None:
    """The header of a table that we wrote. A title may since have been put above it."""
    data = document.data
    if not (found := _VERSION_LINE.search(data, 0, HEAD_BYTES)):
        return None
    start = line_start(data, found.start())
    links = _LINKS_TITLE.search(data, start, next_line(data, start))
    if not links or not (version_line := parse_version_line(found[0].decode(), found.start())):
        return None
    dialect = Dialect(links[1].decode(), marks="")
    rows = head(document, dialect, 1, start)
    return (version_line, dialect, rows[0]) if rows else None


def read_vertex_table(document: Document) -> Graph:
    """The graph of a table that we wrote, whose rows and columns may since have been sorted."""
    if not (found := find_header(document)):
        raise ParseError("expected the header of a vertex table that hrgviz wrote", 0)
    version_line, dialect, header = found
    titles = [cell.lower() for cell in header.cells]
    if missing := {"label", "degree", "index", "links"}.difference(titles):
        raise ParseError(
            f"the table that hrgviz wrote has lost its column {min(missing)}", header.offset
        )
    n, start = version_line.n or 0, next_line(document.data, header.end)
    require_declared(n, version_line.m or 0, 0)
    wanted = ["degree", *(["r", "phi"] if {"r", "phi"} <= set(titles) else [])]
    names, numbers = VertexNames(document), [np.empty((0, len(wanted)))]
    places, pairs = [np.empty(0, np.int32)], [np.empty((0, 2), np.int32)]
    for block in blocks(document, dialect, start):
        fields = {
            name: block.column(titles.index(name)) for name in (*wanted, "label", "index", "links")
        }
        names.add(block, fields["label"])
        numbers.append(np.column_stack([block.numbers(fields[name]) for name in wanted]))
        places.append(block.vertices(fields["index"], n, first=0))
        pairs.append(_linked_pairs(block, fields["links"], places[-1], n))
    require_as_declared(n, names.count, "vertex", 0)

    spellings, rows = names.number_exactly(as_text=True)
    index = np.concatenate(places)
    if len(spellings) < n or len(np.unique(index)) < n:
        raise ParseError("two rows have the same label or index")
    order = np.argsort(index)
    texts = [name.removeprefix("'") for name in spellings[rows[order]]]
    labels, vertices = np.array(texts, object), np.arange(n, dtype=np.int32)
    if not version_line.text_labels:
        labels, vertices = number_names(texts)
    graph = build_graph(labels, vertices[np.concatenate(pairs)])
    order = order[np.argsort(vertices)]
    degrees, *coordinates = np.concatenate(numbers)[order].T
    if graph.n < n or (wrong := graph.degrees != degrees).any():
        vertex = 0 if graph.n < n else wrong.argmax()
        cause = f"the links in the table do not give {excerpt(labels[vertex])} its degree"
        raise ParseError(cause, offset_of_row(document, dialect, start, order[vertex]))
    return (
        with_coordinates(graph, coordinates[0], coordinates[1], version_line.R)
        if coordinates
        else graph
    )


def _linked_pairs(block: Block, fields: np.ndarray, sources: Int32s, n: int) -> Int32s:
    # pandas writes a column of single indices and gaps as 3.0.
    cells = pc.replace_substring_regex(block.texts(fields), r'"|\.0"?$', "")
    valid = pc.match_substring_regex(cells, r"^([0-9]{1,9}( [0-9]{1,9})*)?$")
    block.refuse_fields(fields, ~valid.to_numpy(zero_copy_only=False), "is not a list of indices")
    linked = pc.binary_length(cells).to_numpy() > 0
    lists = pc.split_pattern(cells.filter(pa.array(linked)), " ")
    rows = np.flatnonzero(linked)[pc.list_parent_indices(lists).to_numpy()]
    targets = lists.flatten().cast(pa.int32()).to_numpy()
    block.refuse_fields(fields[rows], targets >= n, "has an index that no row has")
    return np.column_stack((sources[rows], targets))
