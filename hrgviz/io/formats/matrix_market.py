"""Matrix Market. SciPy's reader refuses the one-% banner that Network Repository writes."""

import re
from collections.abc import Iterator

import numpy as np

from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.graph_building import (
    build_graph,
    concatenate_edges,
    require_as_declared,
    require_declared,
)
from hrgviz.io.parse_error import ParseError
from hrgviz.io.tables.row_blocks import Block, Dialect, blocks, counts_in, head, next_line
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.text import count_of

BANNER = re.compile(rb"(?i)\s*%+ ?MatrixMarket([^\r\n]*)")


def read_matrix_market(document: Document) -> Graph:
    banner = BANNER.match(document.data)
    words = banner[1].lower().split() if banner else [b"pattern"]
    dense = b"array" in words
    rows = head(document, Dialect(), 1)
    counts = counts_in(rows[0]) if rows else None
    if not counts or len(counts) != 3 - dense:
        expected = "ROWS COLUMNS" if dense else "ROWS COLUMNS ENTRIES"
        raise ParseError(f"expected the size line '{expected}'", rows[0].offset if rows else None)
    n, offset = counts[0], rows[0].offset
    require_declared(max(counts[:2]), 0 if dense else counts[2], offset)
    if counts[1] != n:
        raise ParseError(
            f"a graph needs a square matrix, but this one is {n:,} × {counts[1]:,}", offset
        )

    # Array files go down the columns: whole ones, or from the diagonal or just below it.
    skew, general = b"skew-symmetric" in words, b"general" in words
    declared = (n * n if general else n * (n + 1 - 2 * skew) // 2) if dense else counts[2]
    values = 0 if b"pattern" in words else 2 if b"complex" in words else 1
    entries = 0

    def edges() -> Iterator[Int32s]:
        nonlocal entries
        for block in blocks(document, Dialect(), next_line(document.data, rows[0].end)):
            block.refuse(block.widths > (values if dense else 4), "too many fields for an entry")
            present = _is_nonzero(block, 0 if dense else 2, values)
            if dense:
                yield _places(entries + np.flatnonzero(present), n, general, skew)
            else:
                yield block.pairs(0, n)[present]
            entries += len(block)

    pairs = concatenate_edges(edges())
    require_as_declared(declared, entries, "entry", offset)
    if not dense and (zeros := entries - len(pairs)):
        document.note(f"Dropped {count_of(zeros, 'entry', 'entries')} with the value 0.")
    return build_graph(np.arange(1, n + 1), pairs)


def _is_nonzero(block: Block, column: int, values: int) -> np.ndarray:
    if not values or (column and block.widths.max() == column):  # some banners promise too much
        return np.ones(len(block), bool)
    fields = (block.column(column + part, "the entry has no value") for part in range(values))
    return np.any([block.numbers(part) != 0 for part in fields], axis=0)


def _places(entries: np.ndarray, n: int, general: bool, skew: bool) -> Int32s:
    """The rows and columns of entries of an array file."""
    columns = np.arange(max(n, 1))
    tops = np.zeros_like(columns) if general else columns + skew
    starts = np.cumsum(n - tops) - (n - tops)
    column = np.searchsorted(starts, entries, side="right") - 1
    return np.column_stack((entries - starts[column] + tops[column], column)).astype(np.int32)
