"""Read and write DIMACS graphs, and read binary DIMACS and PACE.

PACE is DIMACS without the `e` before each edge.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hrgviz.conversion.edge_weights import NO_WEIGHTS, ListedWeights
from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.formats import comment_metadata
from hrgviz.io.graph_building import (
    build_graph,
    concatenate_edges,
    require_as_declared,
    require_declared,
)
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.registry import Format
from hrgviz.io.tables.row_blocks import Block, Dialect, TextRow, blocks, counts_in, head, next_line
from hrgviz.io.tables.weight_fields import WeightFields, numbers_in, with_vertex_weights
from hrgviz.io.text_output import Chunks, Export, as_text, batches_of, lines
from hrgviz.utils.arrays import Floats, Int32s
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.text import count_of, excerpt

# A binary file begins with the length of the text that stands before its bits.
BINARY_START = re.compile(rb"(\d{1,9})\r?\n(?=[cp]\s)")
DIALECT = Dialect(marks="cC#%")

_OWN_VERSION_LINE = re.compile(rb"\s*c hrgviz format=")
_VERTEX_LINE = re.compile(rb"[\r\n][ \t]*[nN][ \t]")
_EDGE_TAGS = list(b"eEaA")  # an arc is an edge with a direction
_OTHER_TAGS = list(b"nNvVdDxX")  # weights, positions and parameters
_NOT_GRAPHS = ("cnf", "wcnf", "sat", "hs")


class _VertexWeights:
    """A `_VertexWeights` collects the lines `n VERTEX WEIGHT` of a file with n vertices."""

    def __init__(self, document: Document, n: int) -> None:
        self._document, self._n = document, n
        self._values: Floats | None = None
        self._skipped = 0

    def add(self, block: Block) -> None:
        """Take the weights from the block's `n` lines, and count those that give none.

        In a flow problem, for example, `n 1 s` marks the source. If a vertex has several lines,
        the last one holds.
        """
        first = block.column(0)
        one_letter = block.fields.stops[first] - block.fields.starts[first] == 1
        is_tagged = one_letter & np.isin(block.initials(first), list(b"nN"))
        tags = first[is_tagged & (block.widths > 2)]
        self._skipped += int(is_tagged.sum())
        if not len(tags):
            return
        vertices, values = (numbers_in(block, tags + column).values for column in (1, 2))
        is_vertex = (vertices >= 1) & (vertices <= self._n) & (vertices == np.floor(vertices))
        if not (is_valid := is_vertex & np.isfinite(values)).any():
            return
        if self._values is None:
            self._values = np.full(self._n, np.nan)
        self._values[vertices[is_valid].astype(np.int64) - 1] = values[is_valid]
        self._skipped -= int(is_valid.sum())

    def put_on(self, graph: Graph, order: np.ndarray | slice = slice(None)) -> Graph:
        """Return the graph with the attribute `weight`, or unchanged if no line gave one.

        `order` has, for each vertex of the graph, its position in the file.
        """
        if self._values is None:
            return graph
        if self._skipped:
            lines_skipped = count_of(self._skipped, "line")
            self._document.note(f"Skipped {lines_skipped} with 'n' but not a vertex and a weight.")
        return with_vertex_weights(graph, self._values[order, None])


def read_dimacs(plan: Plan) -> Graph:
    """Return the graph of a DIMACS or PACE file, which counts its vertices from 1."""
    document = plan.document
    if preamble := BINARY_START.match(document.data):
        return _read_binary(document, preamble.end(), preamble.end() + int(preamble[1]))
    vertices = comment_metadata.read_vertices(document, "c")
    problem, n, m = _problem_line(document, vertices.end if vertices else 0)
    edge_weights, vertex_weights = WeightFields(default=np.nan), _VertexWeights(document, n)
    parts = blocks(document, DIALECT, next_line(document.data, problem.end))
    pairs = concatenate_edges(_edges(block, n, edge_weights, vertex_weights) for block in parts)
    weights = NO_WEIGHTS
    if plan.choices.wants_weights:
        weights = edge_weights.weights("the numbers after the edges")
    if vertices:
        require_as_declared(n, vertices.names.count, "vertex", problem.offset)
        require_as_declared(m, len(pairs), "edge", problem.offset)
        listed = vertices.number_names()
        graph = vertices.graph(listed, listed.indices[pairs], weights)
        return vertex_weights.put_on(graph, np.argsort(listed.indices))
    return vertex_weights.put_on(_graph_as_declared(document, problem, n, m, pairs, weights))


def write_dimacs(export: Export) -> Chunks:
    """Yield the graph as DIMACS text, with the labels and coordinates in comments."""
    yield from comment_metadata.write_vertices(export, "c")
    yield f"p edge {export.graph.n} {export.graph.m}\n".encode()
    edges = export.graph.edges()
    for part in batches_of(len(edges)):
        yield lines("e ", as_text(edges[part, 0] + 1), " ", as_text(edges[part, 1] + 1))


def is_problem_line(row: TextRow) -> bool:
    """Return whether the row is `p KIND VERTICES EDGES`, with or without the kind."""
    return row.cells[0] in ("p", "P") and len(_counts(row)) == 2


def _counts(row: TextRow) -> list[int]:
    """Return the counts of vertices and edges in a problem line, or [] if they are no counts."""
    return counts_in(row, slice(1, 3) if len(row.cells) == 3 else slice(2, 4)) or []


def _problem_line(document: Document, start: int) -> tuple[TextRow, int, int]:
    """Return the problem line, which must be the first row from `start` on, and its n and m."""
    rows = head(document, DIALECT, 1, start)
    if not rows or not is_problem_line(rows[0]):
        raise ParseError(
            "expected a line 'p edge VERTICES EDGES'", rows[0].offset if rows else None
        )
    problem = rows[0]
    if problem.cells[1].lower() in _NOT_GRAPHS:
        raise ParseError(
            f"a problem of the kind {excerpt(problem.cells[1])} is no graph", problem.offset
        )
    n, m = _counts(problem)
    require_declared(n, m, problem.offset)
    return problem, n, m


def _edges(
    block: Block, n: int, edge_weights: WeightFields, vertex_weights: _VertexWeights
) -> Int32s:
    """Return the edges in a block, and add its weights to those of the edges and the vertices."""
    first = block.column(0)
    initials = block.initials(first)
    one_letter = block.fields.stops[first] - block.fields.starts[first] == 1
    tagged = one_letter & np.isin(initials, _EDGE_TAGS)
    edges = tagged | ((initials >= ord("0")) & (initials <= ord("9")))
    other = one_letter & np.isin(initials, _OTHER_TAGS)
    block.refuse(~edges & ~other, "expected an edge or a comment")
    plain_widths = 2 + tagged  # two ends, and the tag if there is one
    block.refuse(edges & (block.widths < plain_widths), "an edge needs two vertices")
    block.refuse(edges & (block.widths > 4), "too many fields for an edge")
    if other.any():
        vertex_weights.add(block)
    sources, has_weight = (first + tagged)[edges], (block.widths > plain_widths)[edges]
    edge_weights.add(block, sources[has_weight] + 2, has_weight)
    return block.vertices(np.column_stack((sources, sources + 1)).ravel(), n).reshape(-1, 2)


def _graph_as_declared(
    document: Document, problem: TextRow, n: int, m: int, pairs: Int32s, weights: ListedWeights
) -> Graph:
    """Return the graph on the vertices 1 … n, and check its edges against the declared m.

    m may count the listed edges or the distinct ones. Twice the listed edges gives only a note.
    """
    graph = build_graph(np.arange(1, n + 1), pairs, weights)
    if m == 2 * len(pairs) != 0:  # some published colouring instances count like this
        document.note(f"The file declares {m:,} edges and lists half as many; is it complete?")
    elif m != graph.m:
        require_as_declared(m, len(pairs), "edge", problem.offset)
    return graph


def _read_binary(document: Document, start: int, end: int) -> Graph:
    """Return the graph of a binary DIMACS file, whose text lies between `start` and `end`.

    The lower triangle of the adjacency matrix follows the text. Row v takes v // 8 + 1 bytes, with
    the high bit first.
    """
    preamble = replace(document, data=document.data[:end])
    problem, n, m = _problem_line(preamble, start)
    vertex_weights = _VertexWeights(document, n)
    if _VERTEX_LINE.search(preamble.data):
        for block in blocks(preamble, DIALECT, next_line(preamble.data, problem.end)):
            vertex_weights.add(block)
    bits = np.frombuffer(document.data, np.uint8)[end:]
    octets, rest = divmod(n, 8)
    if len(bits) != (size := (octets + 1) * (4 * octets + rest)):
        cause = f"{n:,} vertices need {size:,} bytes of binary rows, but the file has {len(bits):,}"
        raise ParseError(cause, problem.offset)

    def rows() -> Iterator[Int32s]:
        """Yield the edges of eight rows at a time."""
        offset = 0
        for first in range(0, n, 8):  # each group of eight rows has one length
            checkpoint("Reading the file", offset / size)
            shape = min(8, n - first), first // 8 + 1
            packed = bits[offset : offset + shape[0] * shape[1]].reshape(shape)
            pairs = np.argwhere(np.unpackbits(packed, axis=1)) + np.array([first, 0])
            if (pairs[:, 1] > pairs[:, 0]).any():
                raise ParseError("the binary rows are damaged: a bit lies above the diagonal")
            offset += packed.size
            yield pairs.astype(np.int32)

    pairs = concatenate_edges(rows())
    return vertex_weights.put_on(_graph_as_declared(document, problem, n, m, pairs, NO_WEIGHTS))


def _has_problem_line(document: Document) -> bool:
    """Return whether hrgviz wrote the file, or one of its first rows is `p edge` or `p col`."""
    rows = head(document, DIALECT, 20)
    is_stated = any(is_problem_line(row) and row.cells[1] in ("edge", "col") for row in rows)
    return is_stated or bool(_OWN_VERSION_LINE.match(document.data))


def _resembles(document: Document) -> bool:
    """Return whether the file's suffix or its first rows suggest DIMACS or PACE."""
    rows, has_suffix = head(document, DIALECT, 20), document.suffix in FORMAT.suffixes
    if rows and is_problem_line(rows[0]):
        # The row might also be a weighted edge from a vertex named p, so the other rows must agree.
        if len(rows[0].cells) == 3 and not has_suffix:
            tags = {row.cells[0] for row in rows[1:]}
            return "e" in tags and tags <= {"e", "n", "a"}
        return has_suffix or all(len(r.cells[0]) == 1 or r.cells[0].isdecimal() for r in rows)
    tagged = [row.cells[0] == "e" and bool(counts_in(row, slice(1, 3))) for row in rows]
    return 2 * sum(tagged) > len(rows) > 2 or (has_suffix and document.suffix != ".gr")


FORMAT = Format(
    "dimacs",
    "DIMACS or PACE",
    suffixes=(".clq", ".col", ".dimacs", ".b", ".gr"),
    signature=_has_problem_line,
    read=read_dimacs,
    write=write_dimacs,
    written_suffixes=(".clq", ".dimacs", ".col"),
    aliases=("pace",),
    binary_signature=lambda document: BINARY_START.match(document.data),
    resembles=_resembles,
)
