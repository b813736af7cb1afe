"""Read Cytoscape's edge table, in which one column names each edge as `A (interacts with) B`."""

from dataclasses import replace

from hrgviz.conversion.interactions import find_interactions, split_interaction
from hrgviz.graph import Graph
from hrgviz.io.graph_building import build_graph
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.read_limits import require_capacity
from hrgviz.io.registry import Format
from hrgviz.io.tables.columns import as_table
from hrgviz.io.tables.row_blocks import Block, Dialect, blocks, next_line, unquoted
from hrgviz.io.tables.row_weights import column_weights, with_weight_column
from hrgviz.io.tables.structure import (
    MAX_TITLE_ROWS,
    TableStructure,
    note_on_title_rows,
    samples_by_separator,
)
from hrgviz.io.tables.vertex_names import normalised, number_names, number_texts
from hrgviz.utils.text import excerpt


def sniff_edge_table(plan: Plan) -> Plan | None:
    """Return the plan if a column titled `name`, or the like, holds whole edges, and else None."""
    document, is_chosen = plan.document, plan.format == FORMAT.name
    if not is_chosen and (plan.choices.columns or plan.choices.header is False):
        return None
    for separator, rows in samples_by_separator(document).items():
        cells = [row.cells for row in rows]
        for index, header in enumerate(rows[: MAX_TITLE_ROWS + 1]):
            if found := find_interactions(header.cells, cells[index + 1 :]):
                dialect, start = Dialect(separator, marks=""), next_line(document.data, header.end)
                structure = TableStructure(dialect, start, rows[index + 1 :], header, header.cells)
                plan = replace(plan, structure=(structure, found)).showing(cells[index:])
                plan = plan.noting(
                    note_on_title_rows(document, rows[:index]), found.note(header.cells)
                )
                plan = plan.stating(format=FORMAT.name, separator=separator, header=True)
                table = as_table(document, structure, plan.choices.wording)
                return with_weight_column(plan, table, [found.names])
    if is_chosen:
        raise ParseError("expected a column 'name' or 'shared name' with edges such as 'A (pp) B'")
    return None


def read_edge_table(plan: Plan) -> Graph:
    """Return the graph whose edges are named in the table, each as `A (type) B`."""
    structure, found = plan.structure
    ends: list[str] = []
    for block in blocks(plan.document, structure.dialect, structure.start):
        names = _texts(block, found.names)
        types = [""] * len(names) if found.types is None else _texts(block, found.types)
        for row, pair in enumerate(map(split_interaction, names, types)):
            if pair is None:
                cause = f"{excerpt(names[row])} is not plainly an edge 'A (type) B'"
                raise ParseError(cause, block.row(row).offset)
            ends += pair
        require_capacity(listed_edges=len(ends) // 2)
    spellings, indices = number_texts(ends)
    labels, vertices = number_names(normalised(spellings.tolist(), plan.document))
    weights = column_weights(plan, as_table(plan.document, structure, plan.choices.wording))
    return build_graph(labels, vertices[indices], weights)


def _texts(block: Block, column: int) -> list[str]:
    return [unquoted(raw.decode()) for raw in block.texts(block.column(column)).to_pylist()]


FORMAT = Format(
    "cytoscape",
    "Cytoscape's edge table",
    read=read_edge_table,
    sniff=sniff_edge_table,
    table_rank=10,
    has_weight_choice=True,
)
