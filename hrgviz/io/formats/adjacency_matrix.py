"""Read a table as an adjacency matrix, with labels above it, beside it, both or neither."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hrgviz.conversion.columns import NUMBER
from hrgviz.conversion.matrices import (
    adjacency_matrix,
    find_label_column,
    have_common_label,
    square_fit,
)
from hrgviz.conversion.questions import ReadingFit
from hrgviz.conversion.titles import is_vertex_key, titled_endpoints
from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.registry import Format
from hrgviz.io.tables.matrix_cells import (
    MatrixStructure,
    matrix_graph,
    read_cells,
    row_errors_at_lines,
)
from hrgviz.io.tables.readings import plan_if_fitting
from hrgviz.io.tables.row_blocks import (
    Dialect,
    TextRow,
    blocks,
    head,
    line_start,
    next_line,
    unquoted,
)
from hrgviz.io.tables.structure import (
    MAX_TITLE_ROWS,
    comment_above,
    note_on_title_rows,
    possible_headers,
    samples_by_separator,
)
from hrgviz.utils.arrays import Int64s


class _MatrixReading(NamedTuple):
    """A `_MatrixReading` is one way to read the table as a matrix, with how well that fits."""

    fit: ReadingFit
    structure: MatrixStructure
    rows: list[TextRow]  # the first rows of the file
    above: int  # the number of title rows above the matrix and its header
    has_header: bool


class _TableShape(NamedTuple):
    """A `_TableShape` describes all rows of a table that is not much longer than it is wide."""

    dialect: Dialect
    widths: Int64s  # the number of cells in each row
    filled: Int64s  # the same, without the empty cells at a row's end
    first_cells: list[str]  # the first cell of each row
    top: list[TextRow]  # enough of the first rows to hold the titles and the header


def sniff_matrix(plan: Plan) -> Plan | None:
    """Return the plan for the reading as a matrix that fits best, or None if none fits."""
    document, is_chosen = plan.document, plan.format == FORMAT.name
    if plan.choices.columns and not is_chosen:
        return None
    best = _labelled_reading(document) if plan.choices.header is not False else None
    if best is None:
        for reading in _square_readings(document, plan.choices.header, is_chosen):
            if best is None or reading.fit > best.fit:
                best = reading
            if best.fit is ReadingFit.CLEAR:
                break
    if best is None and is_chosen:
        raise ParseError("expected a square of numbers, with or without labels above and beside it")
    if best is None or not (
        found := plan_if_fitting(plan, FORMAT, best.fit, "an adjacency matrix")
    ):
        return None
    found = replace(found, structure=best.structure).noting(
        note_on_title_rows(document, best.rows[: best.above])
    )
    found = found.guessing(separator=best.structure.dialect.separator, header=best.has_header)
    return found.showing([row.cells for row in best.rows[best.above :]])


def read_matrix(plan: Plan) -> Graph:
    """Return the graph with an edge for each cell that is not 0."""
    with row_errors_at_lines(plan.document, plan.structure):
        matrix = adjacency_matrix(*read_cells(plan.document, plan.structure))
    return matrix_graph(plan, matrix)


def _labelled_reading(document: Document) -> _MatrixReading | None:
    """Return the reading in which a column has the same labels as the header, or None."""
    for separator, rows, index in possible_headers(document):
        header, below = rows[index].cells, [row.cells for row in rows[index + 1 :]]
        if (column := find_label_column(header, below)) is None:
            continue
        # R leaves out the corner cell, so its header begins with the first column's label.
        is_a_label = have_common_label([row[0] for row in below], header[:1])
        is_short = header[0] != "" and all(len(row) == len(header) + 1 for row in below)
        lacks_corner = column == 0 and (is_a_label or (is_short and len(below) < len(header) - 1))
        titles = header if lacks_corner else header[:column] + header[column + 1 :]
        dialect = Dialect(separator, marked_names=True)
        start = next_line(document.data, rows[index].end)
        return _MatrixReading(
            ReadingFit.CLEAR, MatrixStructure(dialect, start, titles, column), rows, index, True
        )
    return None


def _square_readings(
    document: Document, has_header: bool | None, is_chosen: bool
) -> Iterator[_MatrixReading]:
    """Yield a reading for each way in which the rows below some titles are a square of numbers."""
    fewest_columns = 1 if is_chosen else 2
    for separator, sample in samples_by_separator(document).items():
        widest = max((len(row.cells) for row in sample), default=0)
        if widest < fewest_columns or len(sample) > widest + MAX_TITLE_ROWS + 2:
            continue
        if not (shape := _shape(document, Dialect(separator, marked_names=True), sample[0].offset)):
            continue
        headers = (True, False) if has_header is None else (has_header,)
        for above, header, label_columns in itertools.product(
            range(len(shape.top)), headers, (1, 0)
        ):
            if structure := _square_structure(
                document, shape, above, header, label_columns, is_chosen
            ):
                titles = shape.top[above].cells if header else []
                if (fit := _fit(document, structure, titles)) is not None:
                    yield _MatrixReading(fit, structure, shape.top, above, header)


def _shape(document: Document, dialect: Dialect, start: int) -> _TableShape | None:
    """Return the table's shape, or None if it is too long for a square or cannot be split."""
    parts, first_cells, start = [], list[str](), line_start(document.data, start)
    try:
        for block in blocks(document, dialect, start):
            parts.append(np.stack((block.widths, block.fields.filled)))
            if len(first_cells) + len(block) > max(p[0].max() for p in parts) + MAX_TITLE_ROWS + 2:
                return None
            first_cells += (
                unquoted(raw.decode()) for raw in block.texts(block.column(0)).to_pylist()
            )
    except ParseError:  # the separator is probably not the table's
        return None
    widths, filled = np.concatenate(parts, axis=1)
    return _TableShape(
        dialect, widths, filled, first_cells, head(document, dialect, MAX_TITLE_ROWS + 2, start)
    )


def _square_structure(
    document: Document,
    shape: _TableShape,
    above: int,
    has_header: bool,
    label_columns: int,
    is_chosen: bool,
) -> MatrixStructure | None:
    """Return the structure of the matrix under these assumptions, or None if it is no square.

    Parameters
    ----------
    above
        The number of title rows.
    has_header
        Whether a row of labels follows the title rows.
    label_columns
        1 if the first column holds labels, else 0.
    is_chosen
        Whether the user chose this format, in which case even a tiny square counts.
    """
    body = above + has_header
    n, header = len(shape.first_cells) - body, shape.top[above].cells if has_header else []
    fewest_rows = 1 if is_chosen else 2
    if n < fewest_rows or body >= len(shape.top) or shape.filled[body:].max() > n + label_columns:
        return None
    titles = (row.cells for row in shape.top[:above])
    if any(len(cells) >= max(n, 2) or all(map(NUMBER.fullmatch, cells)) for cells in titles):
        return None
    start = line_start(document.data, shape.top[body].offset)
    names = shape.first_cells[body:] if label_columns else header
    if has_header and label_columns:
        # `_labelled_reading` finds all such matrices but those that pandas labels 0, 1, 2, ….
        if header not in (names, ["", *names]) or shape.widths[body:].max() < 3:
            return None
    elif shape.widths[body:].min() < n + label_columns or n < (1 if is_chosen else 3):
        return None
    elif n <= 5 and shape.filled[body:].max() < n + label_columns and not is_chosen:
        return None  # a few edges, which a spreadsheet has padded with empty cells
    elif not (has_header or label_columns):
        names = comment_above(document, shape.dialect.separator, start)
        if len(set(names)) != n or titled_endpoints(names):
            names = list(map(str, range(n)))
    if len(names) != n or len(set(names)) < n or "" in names:
        return None
    return MatrixStructure(shape.dialect, start, names, 0 if label_columns else None)


def _fit(document: Document, structure: MatrixStructure, header: list[str]) -> ReadingFit | None:
    """Return how much like a matrix a square is, or None if it is no square of numbers."""
    entries, n = read_cells(document, structure)[2], len(structure.titles)
    is_text = np.isnan(entries.values)
    fit = square_fit(structure.titles, entries)
    if is_text.any():
        # A clear matrix with a few bad cells is accepted, so that the reader's error names one.
        return ReadingFit.CLEAR if fit is ReadingFit.CLEAR and 4 * is_text.sum() <= n else None
    is_numbered = bool(header) and structure.label_column is not None
    names_columns = titled_endpoints(header) or any(map(is_vertex_key, header[:1]))
    if names_columns or (is_numbered and n < 3):
        is_clear = fit is ReadingFit.CLEAR and is_numbered and len(entries.rows) != 1
        return ReadingFit.CLEAR if is_clear else ReadingFit.NONE
    return fit


FORMAT = Format("matrix", "adjacency matrix", read=read_matrix, sniff=sniff_matrix, table_rank=20)
