"""Read a two-mode matrix, whose rows and columns are two kinds of vertices."""

from dataclasses import replace

from hrgviz.conversion.matrices import is_two_mode, two_mode_matrix
from hrgviz.graph import Graph
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.registry import Format
from hrgviz.io.tables.header import is_numeric
from hrgviz.io.tables.matrix_cells import (
    MatrixStructure,
    matrix_graph,
    read_cells,
    row_errors_at_lines,
)
from hrgviz.io.tables.row_blocks import Dialect, TextRow, blocks, line_start, next_line
from hrgviz.io.tables.structure import note_on_title_rows, possible_headers, samples_by_separator


def sniff_two_mode(plan: Plan) -> Plan | None:
    """Return the plan if the table is a two-mode matrix, and else None.

    Unless the user chose this format, the table needs labels above and beside it, and its cells
    must be all 0 and 1, or else have zeros in most columns.
    """
    document, choices, is_chosen = plan.document, plan.choices, plan.format == FORMAT.name
    if is_chosen:
        return _chosen_plan(plan)
    if choices.columns or choices.header is False:
        return None
    for separator, rows, index in possible_headers(document):
        if is_two_mode(_with_corner(rows[index:]), [row.cells for row in rows[index + 1 :]]):
            return _labelled_plan(plan.guessing(format=FORMAT.name), separator, rows, index)
    return None


def read_two_mode(plan: Plan) -> Graph:
    """Return the bipartite graph that joins a row to a column where their cell is not 0."""
    document, structure = plan.document, plan.structure
    rows, columns, entries = read_cells(document, structure)
    if structure.label_column is None:
        row_count = sum(map(len, blocks(document, structure.dialect, structure.start)))
        rows = list(map(str, range(row_count)))
    if "" in columns or "" in rows:
        raise ParseError(f"a {'column' if '' in columns else 'row'} of the matrix has no label")
    with row_errors_at_lines(document, structure):
        matrix = two_mode_matrix(rows, columns, entries)
    return matrix_graph(plan, matrix)


def _chosen_plan(plan: Plan) -> Plan:
    """Return the plan for a table that the user says is a two-mode matrix, labelled or not."""
    document, has_header = plan.document, plan.choices.header
    separator, rows = next(iter(samples_by_separator(document).items()))
    index = next((at for at, row in enumerate(rows) if len(row.cells) > 1), None)
    if index is None:
        raise ParseError("expected a matrix with several columns")
    if has_header or (has_header is None and not is_numeric(rows[index])):
        return _labelled_plan(plan, separator, rows, index)
    titles = list(map(str, range(max(len(row.cells) for row in rows))))
    start = line_start(document.data, rows[index].offset)
    plan = replace(plan, structure=MatrixStructure(Dialect(separator), start, titles, None))
    return plan.guessing(separator=separator, header=False).showing([row.cells for row in rows])


def _labelled_plan(plan: Plan, separator: str, rows: list[TextRow], index: int) -> Plan:
    """Return the plan for a matrix with the header `rows[index]` and labels in column 0."""
    header, document = _with_corner(rows[index:]), plan.document
    start = next_line(document.data, rows[index].end)
    structure = MatrixStructure(Dialect(separator, marked_names=True), start, header[1:], 0)
    plan = replace(plan, structure=structure).noting(note_on_title_rows(document, rows[:index]))
    shown = [header, *(row.cells for row in rows[index + 1 :])]
    return plan.guessing(separator=separator, header=True).showing(shown)


def _with_corner(rows: list[TextRow]) -> list[str]:
    """Return the header's cells, with an empty corner where R has left that out."""
    header, *below = (row.cells for row in rows)
    lacks_corner = below and all(len(row) == len(header) + 1 for row in below)
    return ["", *header] if lacks_corner else header


FORMAT = Format(
    "two-mode", "two-mode matrix", read=read_two_mode, sniff=sniff_two_mode, table_rank=30
)
