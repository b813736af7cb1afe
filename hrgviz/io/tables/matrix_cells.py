"""Read the cells of a matrix in a table of text, and make its graph."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hrgviz.conversion.building import with_notes_first
from hrgviz.conversion.matrices import Entries, Matrix, RowError, cell_value, from_matrix_entries
from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.read_limits import require_capacity, require_counts
from hrgviz.io.tables.row_blocks import Block, Dialect, blocks, offset_of_row, unquoted
from hrgviz.io.tables.tokenizer import NOT_INTEGER
from hrgviz.io.tables.vertex_names import normalised, number_names
from hrgviz.utils.arrays import Floats, Int64s


class MatrixStructure(NamedTuple):
    """A `MatrixStructure` says where the cells and the labels of a matrix are in its document.

    Attributes
    ----------
    dialect
        How the rows are split.
    start
        The offset of the first row below any header.
    titles
        The labels of the columns, without the corner cell above the labels of the rows.
    label_column
        The column with the labels of the rows, or None if the rows are labelled by `titles` too.
    """

    dialect: Dialect
    start: int
    titles: list[str]
    label_column: int | None


def read_cells(
    document: Document, structure: MatrixStructure
) -> tuple[list[str], list[str], Entries]:
    """Return the labels of the rows, those of the columns, and the cells that are not 0."""
    labels: list[str] = []
    parts = [Entries(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))]
    label_column, rows_read, entry_count = structure.label_column, 0, 0
    for block in blocks(document, structure.dialect, structure.start):
        row, column = block.places()
        is_cell = block.fields.integers != 0
        if label_column is not None:
            names = block.texts(block.column(label_column, "the row has no label")).to_pylist()
            labels += (unquoted(name.decode()) for name in names)
            is_cell &= column != label_column
            column = column - (column > label_column)
        fields = np.flatnonzero(is_cell)
        values = _values(block, fields)
        parts.append(Entries(rows_read + row[fields], column[fields], values).where(values != 0))
        rows_read, entry_count = rows_read + len(block), entry_count + len(parts[-1].rows)
        require_capacity(rows_read, entry_count)
    entries = Entries(*map(np.concatenate, zip(*parts, strict=True)))
    untitled = [""] * (int(entries.columns.max(initial=-1)) + 1 - len(structure.titles))
    return (
        structure.titles if label_column is None else labels,
        [*structure.titles, *untitled],
        entries,
    )


@contextmanager
def row_errors_at_lines(document: Document, structure: MatrixStructure) -> Iterator[None]:
    """Turn a RowError inside the `with` block into a ParseError at the offset of that row."""
    try:
        yield
    except RowError as error:
        offset = offset_of_row(document, structure.dialect, structure.start, error.row)
        raise ParseError(str(error), offset) from None


def matrix_graph(plan: Plan, matrix: Matrix) -> Graph:
    """Return the graph of a file's matrix, with its labels normalised and numbered as usual."""
    labels, vertices = number_names(normalised(matrix.names, plan.document))
    if len(labels) < len(matrix.names):
        raise ParseError("the matrix has a label twice")
    require_counts(n=len(labels))
    pairs = vertices[np.column_stack(matrix.entries[:2])]
    graph = from_matrix_entries(
        len(labels), pairs, matrix.entries.values, plan.choices.wants_weights
    )
    require_counts(m=graph.m)
    return with_notes_first(replace(graph, _labels=labels), matrix.notes)


def _values(block: Block, fields: Int64s) -> Floats:
    """Return the fields of a matrix as numbers, reading those that are text by `cell_value`."""
    values = block.fields.integers[fields].astype(float)
    if (is_text := block.fields.integers[fields] == NOT_INTEGER).any():
        encoded = block.texts(fields[is_text]).dictionary_encode()
        distinct = [cell_value(unquoted(text.decode())) for text in encoded.dictionary.to_pylist()]
        values[is_text] = np.array(distinct)[encoded.indices.to_numpy()]
    return values
