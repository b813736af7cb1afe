"""An adjacency matrix as a table, with labels above it, beside it, both or neither."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.graph_building import from_matrix_entries
from hrgviz.io.parse_error import ParseError
from hrgviz.io.read_limits import require_capacity, require_counts
from hrgviz.io.tables.header import titled_endpoints
from hrgviz.io.tables.layout import MAX_TITLE_ROWS, comment_above, samples_by_separator
from hrgviz.io.tables.questions import Fit
from hrgviz.io.tables.row_blocks import NUMBER, Block, Dialect, blocks, line_start, unquoted
from hrgviz.io.tables.tokenizer import NOT_INTEGER
from hrgviz.io.tables.vertex_names import normalised, number_names
from hrgviz.utils.arrays import Floats, Int32s, Int64s
from hrgviz.utils.text import count_of

_WORDS = {"0": r'(?i)^"?(|n/?a|nan|-|\.|false)"?$', "1": r'(?i)^"?(x|true)"?$'}


class Matrix(NamedTuple):
    fit: Fit
    names: list[str]
    pairs: Int32s  # the entries that are not 0
    values: Floats
    titles: int  # rows above it
    has_header: bool
    rows: list[list[str]]  # its first ones


class _Shape(NamedTuple):
    """The rows of a table that is not much longer than wide."""

    dialect: Dialect
    offsets: Int64s
    widths: Int64s
    filled: Int64s
    firsts: list[str]  # the first cell of each row
    top: list[list[str]]  # all cells of the first rows


def read_adjacency_matrix(document: Document) -> Graph:
    if not (matrix := find_matrix(document, is_wanted=True)):
        raise ParseError("expected a square of numbers, with or without labels above and beside it")
    return matrix_graph(document, matrix)


def matrix_graph(document: Document, matrix: Matrix) -> Graph:
    document.preview.format, document.preview.rows = "matrix", matrix.rows
    document.preview.has_header = matrix.has_header
    if matrix.titles:
        document.note(f"Skipped {count_of(matrix.titles, 'row')} above the table.")
    labels, vertices = number_names(normalised(matrix.names, document))
    if len(labels) < len(matrix.names):
        raise ParseError("the matrix has a label twice")
    require_counts(n=len(labels))
    graph = from_matrix_entries(len(labels), vertices[matrix.pairs], matrix.values)
    require_counts(m=graph.m)
    return replace(graph, _labels=labels)


def find_matrix(document: Document, is_wanted: bool = False) -> Matrix | None:
    """The reading as a matrix that fits best, if any does. With `is_wanted`, any square will."""
    best = None
    for separator, sample in samples_by_separator(document).items():
        widest = max((len(row.cells) for row in sample), default=0)
        if widest < 2 - is_wanted or len(sample) > widest + MAX_TITLE_ROWS + 2:
            continue
        shape = _shape(document, Dialect(separator, marked_names=True), sample[0].offset)
        for matrix in _readings(document, shape, is_wanted) if shape else ():
            if matrix.fit is Fit.CLEAR:
                return matrix
            best = best or (matrix if is_wanted or matrix.fit is Fit.POSSIBLE else None)
    return best


def _shape(document: Document, dialect: Dialect, start: int) -> _Shape | None:
    parts, firsts, top = [], list[str](), list[list[str]]()
    try:
        for block in blocks(document, dialect, line_start(document.data, start)):
            offsets = block.fields.starts[block.column(0)]
            parts.append(np.stack((offsets, block.widths, block.fields.filled)))
            if len(firsts) + len(block) > max(p[1].max() for p in parts) + MAX_TITLE_ROWS + 2:
                return None
            firsts += _cells(document, block, block.column(0))
            for row in range(min(len(block), MAX_TITLE_ROWS + 2 - len(top))):
                fields = block.fields.first[row] + np.arange(block.fields.filled[row])
                top.append(_cells(document, block, fields))
    except ParseError:  # under a separator that is not the table's
        return None
    offsets, widths, filled = np.concatenate(parts, axis=1)
    return _Shape(dialect, offsets, widths, filled, firsts, top)


def _cells(document: Document, block: Block, fields: Int64s) -> list[str]:
    return [unquoted(document.decode(raw)) for raw in block.texts(fields).to_pylist()]


def _readings(document: Document, shape: _Shape, is_wanted: bool) -> Iterator[Matrix]:
    """One for each way in which the rows below some titles are a square."""
    headers = (True, False) if document.choices.header is None else (document.choices.header,)
    for titles, has_header, beside in itertools.product(range(len(shape.top)), headers, (1, 0)):
        body = titles + has_header
        n, header = len(shape.firsts) - body, shape.top[titles] if has_header else []
        if n < 2 - is_wanted or shape.filled[body:].max() > n + beside:
            continue
        if any(
            len(row) >= max(n, 2) or all(map(NUMBER.fullmatch, row)) for row in shape.top[:titles]
        ):
            return
        names, order = shape.firsts[body:] if beside else header, np.arange(n)
        is_labelled = bool(has_header and beside)
        if is_labelled:
            corner, above = header[:-n], header[-n:]
            is_narrow = shape.widths[body:].max() < 3
            if len(corner) > 1 or is_narrow or any(map(NUMBER.fullmatch, corner)):
                continue
            if (columns := _matched(above, names)) is None:
                continue
            order = columns
        elif shape.widths[body:].min() < n + beside or n < (1 if is_wanted else 3):
            continue
        elif n <= 5 and shape.filled[body:].max() < n + beside and not is_wanted:
            continue  # edges, and the empty cells of a spreadsheet
        elif not (has_header or beside):
            start = line_start(document.data, int(shape.offsets[body]))
            names = comment_above(document, shape.dialect.separator, start)
            names = names if len(set(names)) == n and not titled_endpoints(names) else _counted(n)
        if len(names) != n or len(set(names)) < n or "" in names:
            continue
        if entries := _entries(document, shape, body, beside, n):
            pairs = np.column_stack((entries[0][:, 0], order[entries[0][:, 1]])).astype(np.int32)
            # Numbers above and beside a few columns may be pandas' for a list of edges.
            is_named = is_labelled and (n > 5 or names != _counted(n))
            may_be_edges = n < 5 and names != _counted(n) and all(map(NUMBER.fullmatch, names))
            fit = Fit.CLEAR if is_named else _fit(n, pairs, entries[1], may_be_edges)
            if not is_named and (titled_endpoints(header) or (is_labelled and n < 3)):
                fit = (
                    Fit.CLEAR if fit is Fit.CLEAR and is_labelled and len(pairs) != 1 else Fit.NONE
                )
            rows = [row[:20] for row in shape.top[titles : titles + 8]]
            yield Matrix(fit, names, pairs, entries[1], titles, has_header, rows)


def _counted(n: int) -> list[str]:
    return list(map(str, range(n)))


def _matched(above: list[str], beside: list[str]) -> Int64s | None:
    """The row of each column. R puts an X before a column's title that is a number."""
    if set(above) != set(beside):
        above, beside = ([name.casefold() for name in names] for names in (above, beside))
    row_of = {name: row for row, name in enumerate(beside)}
    rows = [row_of.get(name, row_of.get(name[1:]) if name[:1] in "xv" else None) for name in above]
    return np.array(rows) if set(rows) == set(range(len(beside))) else None


def _entries(
    document: Document, shape: _Shape, body: int, beside: int, n: int
) -> tuple[Int64s, Floats] | None:
    """The places and values that are not 0; None if a cell is no number."""
    places, values, done, count = [], [], 0, 0
    for block in blocks(
        document, shape.dialect, line_start(document.data, int(shape.offsets[body]))
    ):
        row, column = block.places()
        fields = np.flatnonzero(
            (column >= beside) & (column < n + beside) & (block.fields.integers != 0)
        )
        if (numbers := _numbers(block, fields)) is None:
            return None
        fields = fields[numbers != 0]
        places.append(np.column_stack((done + row[fields], column[fields] - beside)))
        values.append(numbers[numbers != 0])
        done, count = done + len(block), count + len(fields)
        require_capacity(n, count)
    return np.concatenate(places), np.concatenate(values)


def _numbers(block: Block, fields: Int64s) -> Floats | None:
    numbers = block.fields.integers[fields].astype(float)
    if (is_text := block.fields.integers[fields] == NOT_INTEGER).any():
        encoded = block.texts(fields[is_text]).dictionary_encode()
        texts = encoded.dictionary
        for number, pattern in _WORDS.items():
            texts = pc.if_else(
                pc.match_substring_regex(texts, pattern),
                pa.scalar(number.encode(), texts.type),
                texts,
            )
        texts = pc.replace_substring(texts, '"', "")
        if not pc.all(pc.match_substring_regex(texts, f"^{NUMBER.pattern}$")).as_py():
            return None
        distinct = pc.replace_substring(texts, ",", ".").cast(pa.float64()).to_numpy()
        numbers[is_text] = distinct[encoded.indices.to_numpy()]
    return numbers


def _fit(n: int, pairs: Int32s, values: Floats, needs_symmetry: bool) -> Fit:
    """A few edges with their weights are a square of numbers too, but not like a matrix."""
    is_loop = pairs[:, 0] == pairs[:, 1]
    by_row, by_column = np.lexsort(pairs.T[::-1]), np.lexsort(pairs.T)
    is_symmetric = np.array_equal(pairs[by_row], pairs[by_column, ::-1])
    is_symmetric = is_symmetric and np.allclose(values[by_row], values[by_column])
    if needs_symmetry and not is_symmetric:
        return Fit.NONE
    has_fractions = (values[pairs[:, 1] < 2] % 1 != 0).any()
    if (values == 1).all() or not is_loop.any() or (is_symmetric and (n > 3 or has_fractions)):
        return Fit.CLEAR
    is_sparse = len(pairs) < n * n if is_symmetric else (pairs[:, 1] > 1).sum() < n * (n - 3)
    return Fit.POSSIBLE if n > 5 or has_fractions or is_sparse else Fit.NONE
