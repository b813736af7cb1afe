"""Match the labels of adjacency matrices and two-mode matrices, and turn their cells into edges.

In a two-mode matrix, the rows and the columns are different vertices, such as people and clubs.
"""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hrgviz.conversion.columns import NUMBER
from hrgviz.conversion.edge_weights import (
    NO_WEIGHTS,
    matrix_weights,
    with_weights,
)
from hrgviz.conversion.edges import from_edges
from hrgviz.conversion.questions import ReadingFit
from hrgviz.conversion.titles import are_default_titles, named_endpoints, title_key
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Flags, Floats, Int64s
from hrgviz.utils.text import count_of, excerpt, listing

_WORDS = {
    **dict.fromkeys(("", "na", "n/a", "nan", "<na>", "none", "-", ".", "false", "no"), 0.0),
    **dict.fromkeys(("x", "true", "yes"), 1.0),
}
_TOTALS = {"total", "totals", "grandtotal", "sum", "all", "summe", "gesamt", "somme", "suma"}
_FEW_COLUMNS = 5  # up to this many columns titled 0, 1, 2, ... may be pandas' list of edges


class Entries(NamedTuple):
    """`Entries` holds the row, column and value of each cell that is not 0. Text has value NaN."""

    rows: Int64s
    columns: Int64s
    values: Floats

    def where(self, is_kept: Flags) -> "Entries":
        """Return the entries that are flagged in `is_kept`."""
        return Entries(self.rows[is_kept], self.columns[is_kept], self.values[is_kept])


class Matrix(NamedTuple):
    """A `Matrix` holds the vertices' names, the entries as indices into those, and notes."""

    names: list[Any]
    entries: Entries
    notes: list[str]


class RowError(InputError):
    """A `RowError` says what is wrong in which row of a matrix, so a reader can name the line."""

    def __init__(self, cause: str, row: int = 0) -> None:
        super().__init__(cause)
        self.row = row


def cell_value(text: str) -> float:
    """Return the number in a matrix's cell, or NaN if it is text without a known meaning.

    An empty cell and words such as `NA` and `no` give 0. `x`, `yes` and `true` give 1.
    """
    word = text.strip().lower()
    if word in _WORDS:
        return _WORDS[word]
    try:
        return _float(word)
    except ValueError:
        return np.nan


def _is_number(text: str) -> bool:
    """Return whether the text is a number in digits, rather than a word such as `yes` or `inf`."""
    return any(map(str.isdigit, text)) and not np.isnan(cell_value(text))


def _float(word: str) -> float:
    """Parse a float, accepting a decimal comma and ∞, but not Python's underscores."""
    return float(word.replace(",", ".").replace("∞", "inf").replace("_", " "))


def find_label_column(titles: Sequence[str], rows: Sequence[Sequence[str]]) -> int | None:
    """Return the column whose cells repeat the titles, as an adjacency matrix's row labels do.

    The first, the last and the second column are tried. Return None if none of them fits, or if
    the cells that would form the matrix are too often text.
    """
    names = titles[1:] if titles[:1] and not titles[0] else titles
    if len(names) <= _FEW_COLUMNS and are_default_titles(names):
        return None
    keys, widths = {_label_key(title) for title in titles if title}, set(map(len, rows))
    for column in dict.fromkeys((0, max(widths, default=1) - 1, 1)):
        # Above the labels stands a word or nothing, unless R has left that corner out.
        has_number_above = column < len(titles) and _is_number(titles[column])
        if has_number_above and (column or widths != {len(titles) + 1}):
            continue
        labels = {_label_key(row[column]) for row in rows if column < len(row)}
        matches = len(labels & keys)
        # A few numbered rows and columns are a matrix only if they are a square.
        is_small = len(rows) <= 2 or (
            len(titles) <= _FEW_COLUMNS and min(labels, default="").isdecimal()
        )
        is_square = matches == len(rows) >= len(keys) - 1
        if matches < 2 or 2 * matches <= len(rows) or (is_small and not is_square):
            continue
        matched = [
            c for c, title in enumerate(titles) if c != column and _label_key(title) in labels
        ]
        cells = [row[c] for row in rows[:20] for c in matched[:20] if c < len(row)]
        if 4 * sum(np.isnan(cell_value(cell)) for cell in cells) <= len(cells):
            return column
    return None


def have_common_label(first: Sequence[Any], second: Sequence[Any]) -> bool:
    """Return whether two lists share a label in any spelling, ignoring labels such as Total."""
    keys = [{_label_key(str(label)) for label in labels} for labels in (first, second)]
    return bool(keys[0] & keys[1] - _TOTALS)


def is_two_mode(titles: Sequence[str], rows: Sequence[Sequence[str]]) -> bool:
    """Return whether a table is clearly a two-mode matrix, with its row labels in the first column.

    Its cells must be 0 and 1, or else numbers with a 0 in most columns below an empty corner cell.
    """
    if len(titles) < 3 or len(rows) < 2 or named_endpoints(titles):
        return False
    labels = [row[0] for row in rows]
    is_titled = titles[0] == "" or not any(map(_is_number, titles[:2]))
    if len(set(labels)) < len(labels) or not (is_titled and all(titles[1:])):
        return False
    ends_in_totals = title_key(titles[-1]) in _TOTALS
    width = len(titles) - 1 if ends_in_totals else len(titles)
    body = [row for row in rows if title_key(row[0]) not in _TOTALS]
    padding = [""] * width
    values = np.array([[cell_value(cell) for cell in (*row, *padding)[1:width]] for row in body])
    values = values.reshape(len(body), width - 1)
    has_names = not all(label.isdecimal() for label in labels)
    # Tolerate a column of remarks, which is left out later, and a few bad cells, which the reader
    # can then name in its error.
    values = values[:, ~np.isnan(values).all(axis=0)]
    numbers = values[np.isfinite(values)]
    if values.shape[1] < 2 or 20 * np.isnan(values).sum() > values.size:
        return False
    if np.isin(numbers, (0, 1)).all():
        # Numbered rows need more evidence: `node,parent,weight` of a star has only 0 and 1 too.
        varying = int((values != values[0]).any(axis=0).sum())
        return bool(numbers.any() and (has_names or (values.shape[1] > 2 and varying > 1)))
    is_sparse = (values == 0).any(axis=0).mean() > 0.7
    return bool(has_names and titles[0] == "" and values.shape[1] > 2 and is_sparse)


def square_fit(labels: Sequence[str], entries: Entries) -> ReadingFit:
    """Return how well a square of numbers fits an adjacency matrix.

    It could also be a few edges with their attributes: three rows of `source target weight` are a
    square too. Symmetry, an empty diagonal, or only 0 and 1 speak for a matrix.
    """
    rows, columns, values = entries.where(np.isfinite(entries.values))
    n = len(labels)
    by_row, by_column = np.lexsort((columns, rows)), np.lexsort((rows, columns))
    is_symmetric = (
        np.array_equal(rows[by_row], columns[by_column])
        and np.array_equal(columns[by_row], rows[by_column])
        and np.allclose(values[by_row], values[by_column])
    )
    # Labels that are numbers, above or beside a few columns, may be a few edges.
    may_be_edges = n < 5 and all(map(NUMBER.fullmatch, labels)) and not are_default_titles(labels)
    if may_be_edges and not is_symmetric:
        return ReadingFit.NONE
    has_fractions, has_loops = (values[columns < 2] % 1 != 0).any(), (rows == columns).any()
    if (values == 1).all() or not has_loops or (is_symmetric and (n > 3 or has_fractions)):
        return ReadingFit.CLEAR
    is_sparse = len(rows) < n * n if is_symmetric else (columns > 1).sum() < n * (n - 3)
    return ReadingFit.POSSIBLE if n > 5 or has_fractions or is_sparse else ReadingFit.NONE


def adjacency_matrix(rows: Sequence[Any], columns: Sequence[Any], entries: Entries) -> Matrix:
    """Match the columns with the rows by their labels, and return the resulting `Matrix`.

    Totals and columns of remarks are left out, with notes. Raise an InputError if a label comes
    twice, if a cell is not a number, or if a row or column with edges has no counterpart.
    """
    has_row, has_column, notes = _without_totals(rows, columns, entries)
    entries = entries.where(has_row[entries.rows] & has_column[entries.columns])
    row_of = _rows_of_columns(rows, columns)
    row_of[~has_column | ~np.append(has_row, False)[row_of]] = -1
    if len(np.unique(row_of[row_of >= 0])) < (row_of >= 0).sum():
        raise InputError("the matrix has a label twice")
    is_matched = row_of[entries.columns] >= 0
    is_binary = (entries.values[is_matched] == 1).all()
    for row in np.setdiff1d(np.flatnonzero(has_row), row_of).tolist():
        if (entries.rows == row).any():
            raise RowError(_unmatched("row", rows[row], "column"), row)
        has_row[row] = False
        notes.append(f"Left out the row {excerpt(rows[row])}, which has no column and no entry.")
    for column in np.flatnonzero(has_column & (row_of < 0)).tolist():
        values = entries.values[entries.columns == column]
        is_other = np.isnan(values).any() or (is_binary and (values != 1).any())
        if str(columns[column]) and len(values) and not is_other:
            raise InputError(_unmatched("column", columns[column], "row"))
        if str(columns[column]) or len(values):
            notes.append(f"Left out the column {excerpt(columns[column])}, which has no row.")
    entries = entries.where(is_matched)
    require_numbers(entries, rows, columns)
    vertex_of = np.cumsum(has_row) - 1
    placed = Entries(vertex_of[entries.rows], vertex_of[row_of[entries.columns]], entries.values)
    return Matrix([rows[row] for row in np.flatnonzero(has_row).tolist()], placed, notes)


def two_mode_matrix(
    rows: Sequence[Any], columns: Sequence[Any], entries: Entries, weights: Floats | None = None
) -> Matrix:
    """Return a `Matrix` with a vertex for each row and column, without totals and remarks.

    If `weights` are given, they replace the entries' values once those have shown the totals.
    """
    has_row, has_column, notes = _without_totals(rows, columns, entries)
    if weights is not None:
        entries = entries._replace(values=weights)
    texts = np.bincount(entries.columns, np.isnan(entries.values), len(columns))
    is_remarks = (texts > 1) & (texts == np.bincount(entries.columns, minlength=len(columns)))
    for column in np.flatnonzero(is_remarks).tolist():
        notes.append(f"Left out the column {excerpt(columns[column])}, which holds no numbers.")
    has_column &= ~is_remarks
    entries = entries.where(has_row[entries.rows] & has_column[entries.columns])
    require_numbers(entries, rows, columns)
    left = [rows[row] for row in np.flatnonzero(has_row).tolist()]
    right = [columns[column] for column in np.flatnonzero(has_column).tolist()]
    notes.insert(
        0,
        f"Read the table as a two-mode matrix. The graph is bipartite: it joins "
        f"{count_of(len(left), 'row')} to {count_of(len(right), 'column')}, so no clique has more "
        "than two vertices.",
    )
    if not set(map(str, left)).isdisjoint(map(str, right)):
        left, right = [f"L{name}" for name in left], [f"R{name}" for name in right]
        notes.append("The rows and the columns share names, so these now begin with L and R.")
    places = np.cumsum(has_row)[entries.rows] - 1, np.cumsum(has_column)[entries.columns] - 1
    return Matrix([*left, *right], Entries(places[0], len(left) + places[1], entries.values), notes)


def require_numbers(entries: Entries, rows: Sequence[Any], columns: Sequence[Any]) -> None:
    """Raise a RowError that names the row and column of the first cell that is not a number."""
    if len(bad := np.flatnonzero(np.isnan(entries.values))):
        row, column = int(entries.rows[bad[0]]), int(entries.columns[bad[0]])
        place = f"row {excerpt(rows[row])} and column {excerpt(columns[column])}"
        raise RowError(f"a matrix must hold numbers, but the cell of {place} is no number", row)


def from_matrix_entries(
    n: int, pairs: NDArray[Any], values: NDArray[Any], wants_weights: bool
) -> Graph:
    """Return the graph with an edge for each finite entry off the diagonal, with notes.

    `pairs` and `values` hold the entries that are not 0. An entry and its mirror image are one
    edge, and are not reported as a repeat. With `wants_weights`, the entries are the weights.
    """
    is_infinite = np.isinf(values)
    is_loop = pairs[:, 0] == pairs[:, 1]
    edges, loops = pairs[~is_loop & ~is_infinite], int((is_loop & ~is_infinite).sum())
    graph = from_edges(edges, n=n)
    is_triangular = int((edges[:, 0] < edges[:, 1]).sum()) in (0, len(edges))
    notes = []
    if is_infinite.any():
        entries = count_of(int(is_infinite.sum()), "infinite entry", "infinite entries")
        notes.append(f"Read {entries} as no edge.")
    if loops:
        notes.append(f"Dropped {count_of(loops, 'self-loop')} on the diagonal.")
    if not is_triangular and 2 * graph.m != len(edges):
        notes.append(
            "The matrix is not symmetric; an entry on either side of the diagonal is an edge."
        )
    weights = matrix_weights(values[~is_loop & ~is_infinite]) if wants_weights else NO_WEIGHTS
    return with_weights(replace(graph, notes=tuple(notes)), edges, weights)


def _without_totals(
    rows: Sequence[Any], columns: Sequence[Any], entries: Entries
) -> tuple[Flags, Flags, list[str]]:
    """Return flags for the rows and the columns that are not totals, and notes on the totals."""
    numbers = entries.where(np.isfinite(entries.values))
    row = _line_of_totals(rows, numbers.rows, numbers.columns, numbers.values)
    column = _line_of_totals(columns, numbers.columns, numbers.rows, numbers.values)
    totals = {"row": (rows, row), "column": (columns, column)}
    found = [f"the {kind} {excerpt(names[at])}" for kind, (names, at) in totals.items() if at >= 0]
    notes = [f"Left out the totals in {' and '.join(found)}."] if found else []
    if row < 0 and len(rows) > 2 and title_key(str(rows[-1])) in _TOTALS:
        notes.append(f"Kept {listing(rows[-1:], 1)} as a vertex: its cells are not the sums.")
    return np.arange(len(rows)) != row, np.arange(len(columns)) != column, notes


def _line_of_totals(labels: Sequence[Any], along: Int64s, across: Int64s, values: Floats) -> int:
    """Return the row (or column) that holds the sums of the others, or −1 if none does.

    To search the rows, `along` has each entry's row and `across` its column. To search the columns,
    they are swapped. Those labelled like Total are tried, and then the last and the first.
    """
    if len(labels) <= 2 or not len(values):
        return -1
    titled = [line for line, label in enumerate(labels) if title_key(str(label)) in _TOTALS]
    for line in (*titled, len(labels) - 1, 0):
        is_own = along == line
        own, sums = (
            np.bincount(across[part], values[part], across.max() + 1) for part in (is_own, ~is_own)
        )
        differing = int((~np.isclose(own, sums, rtol=0.01)).sum())
        if line in titled:
            if differing <= 1 and is_own.any():  # the grand total in the corner may be missing
                return line
        # Without a label like Total, some sum must exceed every other cell. Otherwise a vertex
        # whose neighbours are those of the others could pass for the totals.
        elif not differing and len(np.unique(along)) > 3 and (own > values[~is_own].max()).any():
            return line
    return -1


def _rows_of_columns(rows: Sequence[Any], columns: Sequence[Any]) -> Int64s:
    """Return for each column the row with the same label, or else another spelling of it, or −1."""
    exact = {str(label): row for row, label in enumerate(rows)}
    if "" in exact:
        raise RowError("a row of the matrix has no label", exact[""])
    if len(exact) < len(rows):
        raise InputError("the matrix has a label twice")
    alike = {_label_key(str(label)): row for row, label in enumerate(rows)}
    return np.array([exact.get(str(c), alike.get(_label_key(str(c)), -1)) for c in columns], int)


def _label_key(label: str) -> str:
    """Return a key that is equal for different spellings of a label.

    It ignores case, blanks, dots and hyphens, and undoes R's `X7` for `7` and `A.B` for `A B`.
    """
    plain = unicodedata.normalize("NFKC", label).casefold()
    return re.sub(r"^[xv](?=\d)|[\s.\-\u00ad\u200b\ufeff]", "", plain) or plain


def _unmatched(kind: str, label: Any, other_kind: str) -> str:
    """Return the message for a row that has no column of its label, or the other way round."""
    return f"the matrix has a {kind} {excerpt(label)}, but no {other_kind} of that name"
