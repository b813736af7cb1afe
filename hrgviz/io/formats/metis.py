"""Read METIS graphs.

After the header `n m [format [weights]]`, line v lists the neighbours of vertex v. The three digits
of the format say whether there are vertex sizes, vertex weights and edge weights.
"""

import re
from collections.abc import Iterator

import numpy as np

from hrgviz.conversion.edge_weights import with_weights
from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.graph_building import (
    build_graph,
    concatenate_edges,
    require_as_declared,
    require_declared,
)
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.registry import Format
from hrgviz.io.tables.row_blocks import (
    Dialect,
    TextRow,
    blocks,
    counts_in,
    head,
    next_line,
    offset_of_row,
)
from hrgviz.io.tables.weight_fields import WeightFields, numbers_in, with_vertex_weights
from hrgviz.utils.arrays import Floats, Int32s, Int64s
from hrgviz.utils.limits import require_memory

_LINES = Dialect(blank_rows=True)  # a blank line is an isolated vertex


def is_header(row: TextRow) -> bool:
    """Return whether the row has the form of a METIS header, `n m [format [weights]]`."""
    flags = "".join(row.cells[2:3])
    return 2 <= len(row.cells) <= 4 and bool(counts_in(row) and re.fullmatch("[01]{0,3}", flags))


def has_a_line_per_vertex(document: Document, header: TextRow) -> bool:
    """Return whether the number of lines below the header fits its number of vertices.

    There may be extra blank lines, and the last vertex's line may be missing.
    """
    lines = filled_lines = 0
    for block in blocks(document, _LINES, next_line(document.data, header.end)):
        lines += len(block)
        filled_lines += int(np.count_nonzero(block.fields.filled))
    return filled_lines <= int(header.cells[0]) <= lines + 1


def read_metis(plan: Plan) -> Graph:
    """Return the graph of a METIS file, on the vertices 1 … n, with its weights."""
    document = plan.document
    rows = head(document, Dialect(), 1)
    if not rows or not is_header(rows[0]):
        cause = "expected the METIS header 'VERTICES EDGES [FORMAT]'"
        raise ParseError(cause, rows[0].offset if rows else None)
    header = rows[0]
    n, m, flags, constraints = [*map(int, header.cells), 0, 0][:4]
    require_declared(n, m, header.offset)
    has_size, has_weights, has_edge_weights = map(int, f"{flags:03}")
    # A line begins with the vertex's size and weights, and each neighbour may have a weight.
    leading_fields = min(has_size + has_weights * max(constraints, 1), len(document.data))
    fields_per_neighbour = 1 + has_edge_weights
    edge_weights = WeightFields(default=np.nan)
    vertex_weights: list[tuple[Int64s, Floats]] = []  # some vertices, and a row for each

    def arcs() -> Iterator[Int32s]:
        """Yield the pairs of a vertex and a neighbour that it lists, block by block."""
        done = 0
        for block in blocks(document, _LINES, next_line(document.data, header.end)):
            filled = block.fields.filled
            beyond = done + np.arange(len(block)) >= n
            block.refuse(beyond & (filled > 0), f"more lines than the {n:,} vertices declared")
            uneven = (filled < leading_fields) | (
                (filled - leading_fields) % fields_per_neighbour != 0
            )
            block.refuse(uneven & (filled > 0), "a weight is missing")
            row, column = block.places()
            is_neighbour = (
                (column >= leading_fields)
                & ((column - leading_fields) % fields_per_neighbour == 0)
                & (filled[row] > 0)
            )
            fields = np.flatnonzero(is_neighbour)
            neighbours = block.vertices(fields, n)
            if has_edge_weights:
                edge_weights.add(block, fields + 1, np.ones(len(fields), bool))
            if has_weights and filled.any():
                is_weight = (column >= has_size) & (column < leading_fields) & (filled[row] > 0)
                values = numbers_in(block, np.flatnonzero(is_weight)).values
                vertices = done + np.flatnonzero(filled)
                vertex_weights.append((vertices, values.reshape(len(vertices), -1)))
            yield np.column_stack((done + row[is_neighbour], neighbours)).astype(np.int32)
            done += len(block)

    pairs = concatenate_edges(arcs())
    upward, downward = pairs[pairs[:, 0] <= pairs[:, 1]], pairs[pairs[:, 0] > pairs[:, 1]]
    # Editors drop blank lines at the end, so edges are counted and lines are not.
    if len(pairs) != 2 * m:
        require_as_declared(
            m, len(upward) if len(upward) != m else len(downward), "edge", header.offset
        )
    _require_symmetric(document, header, upward[upward[:, 0] != upward[:, 1]], downward[:, ::-1])
    graph = build_graph(np.arange(1, n + 1), upward)
    if plan.choices.wants_weights:
        weights = edge_weights.weights("the numbers after the neighbours", is_mirrored=True)
        graph = with_weights(graph, pairs, weights)
    return with_vertex_weights(graph, _by_vertex(vertex_weights, n)) if vertex_weights else graph


def _by_vertex(parts: list[tuple[Int64s, Floats]], n: int) -> Floats:
    """Return a row of weights for each of the n vertices, with NaN for one whose line is blank."""
    constraints = parts[0][1].shape[1]
    require_memory("the weights of the vertices", 24 * n * constraints)
    weights = np.full((n, constraints), np.nan)
    for vertices, values in parts:
        weights[vertices] = values
    return weights


def _require_symmetric(
    document: Document, header: TextRow, upward: Int32s, downward: Int32s
) -> None:
    """Refuse the file if a vertex lists a neighbour that does not list it in turn.

    A lost or added line shifts every later vertex, and only this check shows that. `upward` holds
    the edges that their lower end lists, and `downward` those that their higher end lists. Both
    have the lower end first.
    """
    up, down = (np.sort(a[:, 0].astype(np.int64) << 32 | a[:, 1]) for a in (upward, downward))
    if not np.array_equal(up, down) and len(one_sided := np.setxor1d(up, down)):
        u, v = divmod(int(one_sided[0]), 2**32)
        u, v = (u, v) if one_sided[0] in up else (v, u)
        offset = offset_of_row(document, _LINES, next_line(document.data, header.end), u)
        raise ParseError(f"vertex {u + 1} lists {v + 1}, but {v + 1} does not list {u + 1}", offset)


def _resembles(document: Document) -> bool:
    """Return whether the file opens with a METIS header, and its suffix or its rows agree."""
    rows, has_suffix = head(document, Dialect(), 100), document.suffix in FORMAT.suffixes
    if not rows or not is_header(rows[0]):
        return False
    is_ragged = len({len(row.cells) for row in rows[1:]}) > 1
    if has_suffix and (is_ragged or document.suffix == ".metis"):
        return True
    is_wide = any(len(row.cells) != len(rows[0].cells) for row in rows)
    is_possible = has_suffix or (is_wide and all(map(counts_in, rows)))
    return is_possible and has_a_line_per_vertex(document, rows[0])


FORMAT = Format("metis", "METIS", (".graph", ".metis"), read=read_metis, resembles=_resembles)
