"""Read NodeXL's sheets Edges and Vertices, from a workbook or saved as text.

A row of group titles stands above each header. A row without a vertex may still have an ID, so it
does not look empty.
"""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from hrgviz.graph import Graph
from hrgviz.io.document import HEAD_BYTES, Document
from hrgviz.io.graph_building import build_graph
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.read_limits import require_capacity
from hrgviz.io.registry import ANY_TABLE, Format
from hrgviz.io.tables.columns import as_table
from hrgviz.io.tables.node_rows import NodeRows, column_cells, read_node_rows
from hrgviz.io.tables.row_blocks import Block, Dialect, blocks, next_line
from hrgviz.io.tables.row_weights import column_weights, with_weight_column
from hrgviz.io.tables.structure import MAX_TITLE_ROWS, TableStructure, samples_by_separator
from hrgviz.io.tables.vertex_names import VertexNames
from hrgviz.utils.arrays import Flags
from hrgviz.utils.text import count_of

VERTEX_SHEET = "Vertices"

_ENDS = ["Vertex 1", "Vertex 2"]
_GROUP_TITLES = {"Visual Properties", "Graph Metrics", "Do Not Edit", "Other Columns"}
_BOOKKEEPING = {"ID", "Dynamic Filter", "Add Your Own Columns Here"}


def _find_sheet(document: Document, first_titles: list[str]) -> TableStructure | None:
    """Return the structure of NodeXL's sheet whose header begins with these titles, or None."""
    if document.data.find(first_titles[0].encode(), 0, HEAD_BYTES) < 0:
        return None
    for separator, rows in samples_by_separator(document).items():
        for index, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
            has_groups = index > 0 and not _GROUP_TITLES.isdisjoint(rows[index - 1].cells)
            is_nodexl = has_groups or {"Opacity", "Visibility"} <= set(row.cells)
            if is_nodexl and row.cells[: len(first_titles)] == first_titles:
                start = next_line(document.data, row.end)
                return TableStructure(
                    Dialect(separator, marks=""), start, rows[index + 1 :], row, row.cells
                )
    return None


def is_edge_sheet(document: Document) -> bool:
    """Return whether the text is that of NodeXL's sheet of edges."""
    return _find_sheet(document, _ENDS) is not None


def applies_to(plan: Plan) -> bool:
    """Return whether the text is NodeXL's sheet of edges, and the user has chosen nothing else."""
    has_own_ends = plan.choices.columns in (None, (0, 1), tuple(_ENDS))
    allows_nodexl = plan.choices.format in (None, ANY_TABLE, plan.container, FORMAT.name)
    return has_own_ends and allows_nodexl and is_edge_sheet(plan.document)


def sniff_edge_sheet(plan: Plan) -> Plan | None:
    """Return the plan if the text is NodeXL's sheet of edges, and else None."""
    if plan.format != FORMAT.name and not applies_to(plan):
        return None
    if not (sheet := _find_sheet(plan.document, _ENDS)):
        raise ParseError("expected NodeXL's header, which begins with 'Vertex 1' and 'Vertex 2'")
    plan = replace(plan, structure=sheet).showing([sheet.titles, *(r.cells for r in sheet.sample)])
    plan = plan.noting("Took the edges from the columns 'Vertex 1' and 'Vertex 2'.")
    plan = plan.stating(
        format=FORMAT.name, separator=sheet.dialect.separator, header=True, columns=(0, 1)
    )
    table = as_table(plan.document, sheet, plan.choices.wording)
    # NodeXL's other numbers, such as Width and Opacity, say how an edge is drawn.
    return with_weight_column(plan, table, (0, 1), needs_title=True)


def read_edge_sheet(plan: Plan) -> Graph:
    """Return the graph of all edges in the sheet, whether NodeXL shows them or not."""
    document, sheet, titles = plan.document, plan.structure, plan.structure.titles
    names, skipped, is_edge = VertexNames(document), 0, [np.empty(0, bool)]
    for block in blocks(document, sheet.dialect, sheet.start):
        has_first, has_second = (_cells_match(block, column, ".") for column in (0, 1))
        block.refuse(has_first != has_second, "an edge needs two vertices")
        is_edge.append(has_first)
        firsts = block.fields.first[:-1][has_first]
        names.add(block, np.column_stack((firsts, firsts + 1)).ravel())
        require_capacity(listed_edges=names.count // 2)
        if "Visibility" in titles:
            is_skipped = _cells_match(block, titles.index("Visibility"), "(?i)^(skip|0$)")
            skipped += int((is_skipped & has_first).sum())
    if not names.count and not plan.nodes:
        raise ParseError("NodeXL's sheet has no edges, only a header")
    if skipped:
        document.note(f"Kept {count_of(skipped, 'row')} of edges that NodeXL is told to skip.")
    weights = column_weights(plan, as_table(document, sheet, plan.choices.wording))
    return build_graph(*names.number_leniently(), weights.of_rows(np.concatenate(is_edge)))


def _cells_match(block: Block, column: int, pattern: str) -> Flags:
    return np.asarray(pc.match_substring_regex(column_cells(block, column), pattern))


def vertex_rows(document: Document) -> NodeRows | None:
    """Return the first row of each vertex in NodeXL's sheet of vertices, or None for other text."""
    if not (sheet := _find_sheet(document, ["Vertex"])):
        return None
    rows = read_node_rows(document, sheet.dialect, sheet.start, list(sheet.titles))
    first_rows: dict[str, int] = {}
    for row, name in enumerate(rows.columns[0].to_pylist()):
        first_rows.setdefault(name, row)
    kept = [row for name, row in first_rows.items() if name]
    wanted = [c for c, title in enumerate(rows.titles) if title not in _BOOKKEEPING]
    columns = [rows.columns[column].take(np.array(kept, int)) for column in wanted]
    return replace(rows, titles=[rows.titles[c] for c in wanted], columns=columns, kept_rows=kept)


FORMAT = Format(
    "nodexl",
    "NodeXL's edges",
    signature=is_edge_sheet,
    read=read_edge_sheet,
    sniff=sniff_edge_sheet,
    table_rank=5,
    has_weight_choice=True,
)
