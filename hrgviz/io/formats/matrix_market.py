"""Read a Matrix Market file as an adjacency matrix.

SciPy's reader is not used: it refuses the banner with a single % that Network Repository writes.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hrgviz.conversion.edge_weights import COMPLEX_WEIGHTS, NO_WEIGHTS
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
    Block,
    Dialect,
    TextRow,
    blocks,
    counts_in,
    head,
    line_start,
    next_line,
)
from hrgviz.io.tables.structure import comment_above
from hrgviz.io.tables.weight_fields import WeightFields
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.text import count_of

BANNER = re.compile(rb"(?i)\s*%+ ?MatrixMarket([^\r\n]*)")
_FORTRAN_EXPONENT = re.compile(rb"[dD](?<=[0-9.].)(?=[-+]?[0-9])")


def read_matrix_market(plan: Plan) -> Graph:
    """Return the graph with an edge for each entry that is not 0, on the vertices 1 … n."""
    document = plan.document
    banner = BANNER.match(document.data)
    words = banner[1].lower().split() if banner else [b"pattern"]
    dense = b"array" in words
    rows = head(document, Dialect(), 1)
    counts = counts_in(rows[0]) if rows else None
    offset, start = (rows[0].offset, next_line(document.data, rows[0].end)) if rows else (0, 0)
    if not dense and (commented := _commented_counts(document, rows, counts)):
        document.note("Took the size of the matrix from a comment.")
        counts, start = commented, line_start(document.data, offset)
    if not counts or len(counts) != (2 if dense else 3):
        expected = "ROWS COLUMNS" if dense else "ROWS COLUMNS ENTRIES"
        raise ParseError(f"expected the size line '{expected}'", rows[0].offset if rows else None)
    n = counts[0]
    require_declared(max(counts[:2]), 0 if dense else counts[2], offset)
    if counts[1] != n:
        raise ParseError(
            f"a graph needs a square matrix, but this one is {n:,} × {counts[1]:,}", offset
        )

    # An array file lists the matrix column by column. A general one has whole columns, a
    # skew-symmetric one starts each below the diagonal, and any other starts on the diagonal.
    skew, general = b"skew-symmetric" in words, b"general" in words
    if not dense:
        declared = counts[2]
    elif general:
        declared = n * n
    elif skew:
        declared = n * (n - 1) // 2
    else:
        declared = n * (n + 1) // 2
    if b"pattern" in words:
        value_fields = 0
    elif b"complex" in words:
        value_fields = 2
    else:
        value_fields = 1
    entries, values = 0, WeightFields(default=1.0)

    def edges() -> Iterator[Int32s]:
        """Yield the edges block by block, and count all entries, also those that are 0."""
        nonlocal entries
        for block in blocks(_with_usual_exponents(document, start), Dialect(), start):
            block.refuse(
                block.widths > (value_fields if dense else 4), "too many fields for an entry"
            )
            numbers = _values(block, 0 if dense else 2, value_fields)
            present = numbers != 0
            # Each entry of a skew-symmetric matrix stands for two, of which the positive is larger.
            values.add_values(np.abs(numbers[present]) if skew else numbers[present])
            if dense:
                yield _places(entries + np.flatnonzero(present), n, general, skew)
            else:
                yield block.pairs(0, n)[present]
            entries += len(block)

    pairs = concatenate_edges(edges())
    require_as_declared(declared, entries, "entry", offset)
    if not dense and (zeros := entries - len(pairs)):
        document.note(f"Dropped {count_of(zeros, 'entry', 'entries')} with the value 0.")
    if not plan.choices.wants_weights:
        weights = NO_WEIGHTS
    elif b"complex" in words:
        weights = COMPLEX_WEIGHTS
    else:
        weights = values.weights("the entries of the matrix", is_mirrored=True)
    return build_graph(np.arange(1, n + 1), pairs, weights)


def _with_usual_exponents(document: Document, start: int) -> Document:
    """Return the document with Fortran's exponents, as in 1.0D+00, rewritten as in 1.0e+00."""
    if all(document.data.find(letter, start) < 0 for letter in (b"d", b"D")):
        return document
    return replace(document, data=_FORTRAN_EXPONENT.sub(b"e", document.data))


def _commented_counts(
    document: Document, rows: list[TextRow], first: list[int] | None
) -> list[int]:
    """Return the counts of a size line that stands in a comment above the first row, or [].

    `first` holds the first row's counts. If they fit the file as its size line, the comment is
    ignored.
    """
    cells = comment_above(document, "", line_start(document.data, rows[0].offset)) if rows else []
    if len(cells) != 3 or not (counts := counts_in(TextRow(cells, 0, 0))):
        return []
    entries = sum(map(len, blocks(document, Dialect())))
    is_first = first is not None and first[1:] == [first[0], entries - 1]
    return [] if is_first else counts


def _values(block: Block, column: int, value_fields: int) -> np.ndarray:
    """Return each row's value, whose fields begin at `column`.

    It is 1 if the rows have no values, and the sum of the parts' magnitudes for a complex value.
    """
    # Some banners declare values that the rows do not have.
    if not value_fields or (column and block.widths.max() == column):
        return np.ones(len(block))
    if value_fields == 1:
        return block.numbers(block.column(column, "the entry has no value"))
    fields = (block.column(column + part, "the entry has no value") for part in range(value_fields))
    return np.sum([np.abs(block.numbers(part)) for part in fields], axis=0)


def _places(entries: np.ndarray, n: int, general: bool, skew: bool) -> Int32s:
    """Return the row and column of each entry, given its position in an array file."""
    columns = np.arange(max(n, 1))
    tops = np.zeros_like(columns) if general else columns + skew
    starts = np.cumsum(n - tops) - (n - tops)
    column = np.searchsorted(starts, entries, side="right") - 1
    return np.column_stack((entries - starts[column] + tops[column], column)).astype(np.int32)


FORMAT = Format(
    "mtx",
    "Matrix Market",
    suffixes=(".mtx",),
    signature=lambda document: BANNER.match(document.data),
    read=read_matrix_market,
)
