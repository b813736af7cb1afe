"""Read UCINET's DL, which holds whole or half matrices, or lists of edges or neighbours."""

import itertools
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hrgviz.conversion.edge_weights import (
    NO_WEIGHTS,
    ListedWeights,
)
from hrgviz.conversion.matrices import Entries, Matrix, two_mode_matrix
from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.formats.node_records import display_names
from hrgviz.io.formats.ucinet_header import MATRIX_FORMS, Header, Side, is_dl, read_header
from hrgviz.io.graph_building import build_graph, require_as_declared
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.read_limits import require_capacity
from hrgviz.io.registry import Format
from hrgviz.io.tables import tokenizer
from hrgviz.io.tables.matrix_cells import matrix_graph
from hrgviz.io.tables.row_blocks import Block, Dialect, blocks, unquoted
from hrgviz.io.tables.vertex_names import number_names
from hrgviz.utils.arrays import Floats, Int64s
from hrgviz.utils.limits import require_memory
from hrgviz.utils.text import count_of

_MISSING_TEXTS = pa.array([b".", b"NA", b"na"], pa.large_binary())
_MISSING_FROM = 1e37  # UCINET stores a missing value as 1E38
_NEXT_MATRIX = pa.array([b"!", b"|"], pa.large_binary())  # alone on a line of a list


class _DlDialect(Dialect):
    """In a `_DlDialect`, blanks, commas and semicolons all separate words, in any mixture."""

    def rules(self) -> tokenizer.Rules:
        """Return the tokenizer's rules, with commas and semicolons as blanks."""
        rules = super().rules()
        rules.kinds[list(b",;")] = tokenizer.BLANK
        return rules


_DIALECT = _DlDialect(marked_names=True)


def read_dl(plan: Plan) -> Graph:
    """Return the graph of a DL file, with an edge for a tie in any of its matrices."""
    document, header = plan.document, read_header(plan.document)
    require_memory("naming the vertices", 300 * (header.rows.count + header.columns.count))
    is_matrix = header.form in MATRIX_FORMS
    read_entries = _matrix_entries if is_matrix else _list_entries
    entries = _concatenated(read_entries(document, header))
    weights = entries.values
    if header.matrices > 1:
        document.note(f"Joined the {header.matrices:,} matrices: a tie in any of them is an edge.")
        listed, entries = entries, _without_repeats(entries, header.columns.count)
        weights = _totals(plan, listed, entries, header.columns.count)
    rows, columns = header.rows, header.columns
    if _is_two_mode(header, entries):
        matrix = two_mode_matrix(
            _names(document, rows), _names(document, columns), entries, weights
        )
        return matrix_graph(plan, matrix)
    entries = entries._replace(values=weights)
    names = _names(document, rows if rows.labels else columns)
    if len(set(rows.labels)) == rows.count and set(rows.labels) == set(columns.labels):
        row_of = {label: row for row, label in enumerate(rows.labels)}
        matched = np.array([row_of[label] for label in columns.labels])
        entries = Entries(entries.rows, matched[entries.columns], entries.values)
    if is_matrix:
        return matrix_graph(plan, Matrix(names, entries, []))
    values = NO_WEIGHTS
    if plan.choices.wants_weights:
        values = ListedWeights(weights, "the numbers after the edges", one_means_edge=True)
    labels, indices = number_names(names)
    return build_graph(labels, indices[np.column_stack((entries.rows, entries.columns))], values)


def _is_two_mode(header: Header, entries: Entries) -> bool:
    """Return whether the rows and the columns are two kinds of vertices."""
    rows, columns = set(header.rows.labels), set(header.columns.labels)
    if header.form != "fullmatrix":
        return header.form.endswith("2")
    if header.has_two_counts:
        return header.rows.count != header.columns.count or not rows or rows != columns
    # N may also declare a two-mode matrix that happens to be square. Different labels alone do
    # not show that, since a one-mode matrix may abbreviate those of its columns.
    has_diagonal = bool((entries.rows == entries.columns).any())
    return bool(rows and columns) and rows.isdisjoint(columns) and has_diagonal


def _names(document: Document, side: Side) -> list[str]:
    """Return a distinct name for each row or column: its label, or else an unused number."""
    taken, unnamed = set(side.labels), side.count - len(side.labels)
    if side.labels and unnamed:
        document.note(f"Numbered {count_of(unnamed, 'vertex', 'vertices')} without a label.")
    numbers = map(str, itertools.count(len(side.labels) + 1))
    free = itertools.islice((number for number in numbers if number not in taken), unnamed)
    given = {place: label for place, label in enumerate([*side.labels, *free]) if label}
    return display_names(document, [str(place + 1) for place in range(side.count)], given)


def _concatenated(parts: Iterator[Entries]) -> Entries:
    """Concatenate blocks of entries, and refuse them as soon as they are too many."""
    kept, count = [Entries(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))], 0
    for part in parts:
        kept.append(part)
        count += len(part.values)
        require_capacity(listed_edges=count)
    return Entries(*map(np.concatenate, zip(*kept, strict=True)))


def _without_repeats(entries: Entries, width: int) -> Entries:
    """Return each cell once, with its largest value."""
    order = np.argsort(-entries.values, kind="stable")
    cells = (entries.rows * width + entries.columns)[order]
    kept = order[np.unique(cells, return_index=True)[1]]
    return Entries(entries.rows[kept], entries.columns[kept], entries.values[kept])


def _totals(plan: Plan, listed: Entries, distinct: Entries, width: int) -> Floats:
    """Return the sum over all matrices for each of the `distinct` cells, which are in order.

    Matrices of nothing but 1 have no weights, so their cells stay 1.
    """
    if not plan.choices.wants_weights or (listed.values == 1).all():
        return distinct.values
    if len(listed.values) > len(distinct.values):
        plan.document.note("Added up the values that the matrices give to the same tie.")
    cells, all_cells = (each.rows * width + each.columns for each in (distinct, listed))
    totals = np.bincount(cells.searchsorted(all_cells), listed.values, len(cells))
    return np.where(np.isfinite(totals), totals, distinct.values)  # an infinite cell is no edge


def _values(block: Block, fields: Int64s) -> Floats:
    """Return the fields as numbers, with 0 for a missing value."""
    values = block.fields.integers[fields].astype(np.float64)
    others = np.flatnonzero(block.fields.integers[fields] == tokenizer.NOT_INTEGER)
    values[others] = 0
    given = others[~_is_among(block, fields[others], _MISSING_TEXTS)]
    values[given] = block.numbers(fields[given])
    return np.where(values < _MISSING_FROM, values, 0)


def _is_among(block: Block, fields: Int64s, texts: pa.Array) -> np.ndarray:
    """Return for each field whether it is one of the texts."""
    return np.asarray(pc.is_in(block.texts(fields), texts).to_numpy(zero_copy_only=False))


def _matrix_entries(document: Document, header: Header) -> Iterator[Entries]:
    """Yield the cells of the matrices that are not 0, and put embedded labels into the header.

    Line ends mean nothing in a matrix, so a word's meaning follows from how many words precede it.
    """
    rows, columns = header.rows, header.columns
    first_columns, widths = _row_spans(header)
    # The lengths and positions below count words within one matrix, embedded labels included.
    skips_diagonal = header.form == "fullmatrix" and _lacks_diagonal(header)
    label_words = 1 if rows.is_embedded else 0
    lengths = widths + label_words
    title_words = columns.count if columns.is_embedded else 0
    starts = title_words + np.cumsum(lengths) - lengths
    size, words_read = title_words + int(lengths.sum()), 0
    row_labels: list[str] = []
    column_labels: list[str] = []
    for block in blocks(document, _DIALECT, header.start):
        fields = np.arange(block.fields.first[-1])
        place = (words_read + fields) % max(size, 1)
        row = np.searchsorted(starts, place, side="right") - 1
        place_in_row = place - starts[row] - label_words  # −1 for a row's label
        is_title = place < title_words
        column_labels += map(block.cell, fields[is_title])
        row_labels += map(block.cell, fields[~is_title & (place_in_row < 0)])
        is_cell = ~is_title & (place_in_row >= 0)
        row, column = row[is_cell], (first_columns[row] + place_in_row)[is_cell]
        column += skips_diagonal & (column >= row)
        values = _values(block, fields[is_cell])
        yield Entries(row, column, values).where(values != 0)
        words_read += len(fields)
    noun = "word" if rows.is_embedded or columns.is_embedded else "value"
    require_as_declared(size * header.matrices, words_read, noun, header.start - 1)
    for side, labels in ((rows, row_labels), (columns, column_labels)):
        if side.is_embedded:
            side.labels = labels[: side.count]
            if labels != side.labels * header.matrices:
                raise ParseError("the matrices differ in their labels", header.start - 1)


def _lacks_diagonal(header: Header) -> bool:
    return not header.has_diagonal and header.rows.count == header.columns.count


def _row_spans(header: Header) -> tuple[Int64s, Int64s]:
    """Return the first column that each row lists, and how many values it has."""
    row, absent = np.arange(header.rows.count), int(_lacks_diagonal(header))
    if header.form == "upperhalf":
        return row + absent, header.columns.count - row - absent
    if header.form == "lowerhalf":
        return np.zeros_like(row), row + 1 - absent
    return np.zeros_like(row), np.full_like(row, header.columns.count - absent)


def _list_entries(document: Document, header: Header) -> Iterator[Entries]:
    """Yield the ties of a list of edges or neighbours, and put embedded labels into the header."""
    is_one_mode = header.form.endswith("1")
    if is_one_mode:
        header.rows.labels = header.rows.labels or header.columns.labels
        header.rows.is_embedded |= header.columns.is_embedded
        header.columns = header.rows
    rows, columns, zeros = _VertexFinder(header.rows), _VertexFinder(header.columns), 0
    for block in blocks(document, _DIALECT, header.start):
        line, place = block.places()
        is_data = (block.widths > 1) | ~_is_among(block, block.column(0), _NEXT_MATRIX)
        is_vertex, values = is_data[line], np.ones(len(block))
        if header.form.startswith("edgelist"):
            block.refuse(block.widths > 3, "expected two vertices and a value at most")
            is_vertex &= place < 2
            values[block.widths == 3] = _values(block, np.flatnonzero(place == 2))
        found, is_target = np.zeros(len(line), np.int64), is_vertex & (place > 0)
        if is_one_mode:
            found[is_vertex] = rows.indices(block, np.flatnonzero(is_vertex))
        else:
            is_source = is_vertex & (place == 0)
            found[is_source] = rows.indices(block, np.flatnonzero(is_source))
            found[is_target] = columns.indices(block, np.flatnonzero(is_target))
        entries = Entries(found[block.column(0)][line], found, values[line]).where(is_target)
        zeros += int((entries.values == 0).sum())
        yield entries.where(entries.values != 0)
    if zeros:
        document.note(f"Dropped {count_of(zeros, 'pair')} whose value is 0 or missing.")


class _VertexFinder:
    """A `_VertexFinder` finds the rows or columns that a list names, by number or by label."""

    def __init__(self, side: Side) -> None:
        self._side = side
        # UCINET itself reads labels without regard to case.
        self._declared = {label.casefold(): place for place, label in enumerate(side.labels)}
        self._exact = {label: place for place, label in enumerate(side.labels)}

    def indices(self, block: Block, fields: Int64s) -> Int64s:
        """Return the index of each field's vertex, and add the embedded labels that are new."""
        side = self._side
        has_words = tokenizer.NOT_INTEGER in block.fields.integers[fields]
        if not side.is_embedded and not (side.labels and has_words):
            return block.vertices(fields, side.count).astype(np.int64)
        texts = block.texts(fields).dictionary_encode()
        codes = texts.indices.to_numpy()
        places = np.array([self._place(raw) for raw in texts.dictionary.to_pylist()], np.int64)
        cause = f"is a label beyond the {side.count:,} that the header declares"
        block.refuse_fields(fields, places[codes] >= side.count, cause)
        return np.asarray(places[codes])

    def _place(self, raw: bytes) -> int:
        """Return the index of a label, and add it to the side's labels if it is new."""
        label, labels = unquoted(raw.decode()), self._side.labels
        place = self._exact.get(label, self._declared.get(label.casefold()))
        if place is None:
            place = self._exact[label] = len(labels)
            labels.append(label)
        return place


FORMAT = Format(
    "dl", "UCINET DL", suffixes=(".dl",), signature=is_dl, read=read_dl, aliases=("ucinet",)
)
