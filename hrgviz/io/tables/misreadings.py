"""Refuse, or note a doubt about, a table whose first two columns would give the wrong graph."""

import re

import numpy as np

from hrgviz.io.document import Document
from hrgviz.io.parse_error import ParseError
from hrgviz.io.tables.header import column_key, is_numeric
from hrgviz.io.tables.layout import Layout
from hrgviz.io.tables.row_blocks import NUMBER, Row, offset_of_row
from hrgviz.io.tables.vertex_names import ROUNDED, Labels
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.text import excerpt

CONVINCING_ROWS = 10  # in a shorter file, a pattern may be chance
NEEDS_HEADER = "name the columns in a header such as 'source target weight'"

_ZERO = re.compile(r"0(\.0*(e\+00)?)?")
_ZERO_OR_ONE = re.compile(r"[01](\.0*(e\+00)?)?")
# What is left on a name when a row is `(a, b)`, `a: b c`, `a b;` or `a {'weight': 1}`.
_PUNCTUATED = re.compile(r"[(\[][^)\]]*|.*[:;,]")
_DECIMAL_COMMA_ROW = re.compile(r"[^\s,]+\s+[^\s,]+\s+-?[0-9]+(,[0-9]+)?")
_SPREADSHEET_ERROR = r"#(?:N/A|REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!)"
_LOST_NAME = re.compile(rf"{_SPREADSHEET_ERROR}|{ROUNDED.pattern}")
_LOST_FIRST_NAME = re.compile(rf"(?<![^\r\n]){_SPREADSHEET_ERROR}".encode())
_MISSING = {"na", "n/a", "<na>", "nan", "null", "none", "\\n", "inf", "-", "?"}
_GROUPED_DIGITS = re.compile(r"[0-9]{1,3}([.,][0-9]{3})*")
# The mark comes first, which makes the search much faster.
_MARKED_LINES = (re.compile(rb"#(?<![^\r\n]#)[^\s#]"), re.compile(rb"%(?<![^\r\n]%)[^\s%]"))


def check_sample(document: Document, layout: Layout) -> None:
    """Refuse a table by its first rows, or note a doubt about it."""
    last_mark = document.data.rfind(b"#")  # as a rule near the top, which ends the search early
    if lost := _LOST_FIRST_NAME.search(document.data, 0, last_mark + len("#DIV/0!")):
        raise ParseError(_lost_by_spreadsheet(lost[0]), lost.start())
    if not layout.sample:
        return
    if _is_matrix(layout):
        cause = "this is an adjacency matrix; save it as a list of edges"
        raise ParseError(cause, layout.sample[0].offset)
    if layout.dialect.separator == "," and not layout.header:
        _refuse_decimal_commas(layout.sample)
    named_columns = len(layout.header.cells) if layout.header else 0
    if layout.endpoints == (0, 1) and named_columns < len(layout.sample[0].cells):
        _refuse_other_notations(layout.sample)
        _check_third_column(document, layout.sample)


def _is_matrix(layout: Layout) -> bool:
    rows, header = [row.cells for row in layout.sample], layout.header
    width = len(rows[0])
    square = width == len(rows) > 2 or len(rows) < width > 20  # a sample has few long rows
    if header:
        labelled = [row[0] for row in rows[:3]] == header.cells[1:4]
        if labelled and 1 < len(rows) < len(header.cells):
            return True
    binary = all(_ZERO_OR_ONE.fullmatch(cell) for row in rows for cell in row)
    hollow = all(len(row) > i and _ZERO.fullmatch(row[i]) for i, row in enumerate(rows))
    return square and (binary or hollow)


def _refuse_decimal_commas(rows: list[Row]) -> None:
    if all(_DECIMAL_COMMA_ROW.fullmatch(",".join(row.cells)) for row in rows):
        cause = "the comma could part two names, or be in a weight"
        raise ParseError(f"{cause}; write weights with a point, or {NEEDS_HEADER}", rows[0].offset)


def _refuse_other_notations(rows: list[Row]) -> None:
    punctuated = [
        (row, cell) for row in rows for cell in row.cells[:2] if _PUNCTUATED.fullmatch(cell)
    ]
    if 2 * len({row.offset for row, _ in punctuated}) > len(rows):
        row, cell = punctuated[0]
        cause = f"{excerpt(cell)} would be a name; list one edge a line, as 'a b' or 'a,b'"
        raise ParseError(cause, row.offset)


def _check_third_column(document: Document, rows: list[Row]) -> None:
    if not any(map(is_numeric, rows)):
        names = {cell for row in rows for cell in row.cells[:2] if not NUMBER.fullmatch(cell)}
        for row in rows:
            if names.intersection(row.cells[2:3]):
                cause = f"the third field, {excerpt(row.cells[2])}, is a vertex too"
                raise ParseError(f"{cause}; quote names with spaces, or {NEEDS_HEADER}", row.offset)
    if len(rows) < CONVINCING_ROWS or any(len(row.cells) < 3 for row in rows):
        return
    first, second, third = ({row.cells[column] for row in rows} for column in range(3))
    numbers_rows = len(first) == len(rows) > len(second) and all(map(str.isdecimal, first | third))
    shared = len(second & third)
    if (numbers_rows and shared > 1) or (shared >= CONVINCING_ROWS and not first & second):
        document.note(
            "Read the first two columns as the endpoints, though the first could be row numbers "
            f"or times. If it is, {NEEDS_HEADER}."
        )


def check_text_names(document: Document, layout: Layout, labels: Labels, pairs: Int32s) -> None:
    """Refuse names that stand for no vertex, and note those that may not."""

    def offset_of(bad_rows: np.ndarray) -> int:
        return offset_of_row(document, layout.dialect, layout.start, int(bad_rows.argmax()))

    def rows_with(names: np.ndarray) -> np.ndarray:
        return names[pairs[:, 0]] | names[pairs[:, 1]]

    if (empty := labels == "").any():
        raise ParseError(
            "an edge needs two vertices, but one is empty", offset_of(rows_with(empty))
        )
    if layout.header:
        source, target = (labels == layout.header.cells[column] for column in layout.endpoints)
        if (again := source[pairs[:, 0]] & target[pairs[:, 1]]).any():
            raise ParseError("the header comes again; keep one table in a file", offset_of(again))
    names = list(map(str, labels.tolist()))
    if lost := next(filter(_LOST_NAME.fullmatch, names), None):
        raise ParseError(_lost_by_spreadsheet(lost), offset_of(rows_with(labels == lost)))

    words = np.array([not name.lstrip("+-").isdecimal() for name in names], bool)
    worded = rows_with(words)
    count = int(worded.sum())
    if 0 < 2 * count < len(pairs):
        ends = pairs[worded.argmax()]
        name, offset = names[ends[words[ends].argmax()]], offset_of(worded)
        rare = len(pairs) >= CONVINCING_ROWS and count <= max(1, len(pairs) // 1000)
        if rare or name.lower() in _MISSING:
            cause = f"{excerpt(name)} is not a whole number, as the other vertices are"
            raise ParseError(f"{cause}; mend or remove this line", offset)
        line = document.line_at(offset)
        document.note(f"Most names are whole numbers, but not {excerpt(name)} on line {line}.")
    elif count and all(map(NUMBER.fullmatch, names)):
        if not all(map(_GROUPED_DIGITS.fullmatch, names)):
            document.note("The vertices' names are fractions. Is this a table of coordinates?")
    elif count:
        _note_outer_rows(document, layout, names, pairs)
    if not layout.dialect.marked_names and any(
        line.search(document.data) for line in _MARKED_LINES
    ):
        document.note("Skipped lines that start with # or % as comments. Quote such names.")


def _note_outer_rows(document: Document, layout: Layout, names: list[str], pairs: Int32s) -> None:
    """The first row may be a header, and the last a total."""
    uses = np.bincount(pairs.ravel())
    if layout.header is None and layout.sample and len(pairs) > 1 and uses[pairs[0]].max() == 1:
        document.note(
            f"Read line {document.line_at(layout.sample[0].offset)} as an edge between "
            f"{excerpt(names[pairs[0, 0]])} and {excerpt(names[pairs[0, 1]])}. If it is a header, "
            "call the columns Source and Target."
        )
    last = pairs[-1, 0]
    if uses[last] == 1 and column_key(names[last]) in ("total", "totals", "grandtotal", "sum"):
        document.note(f"Read the last row as an edge from {excerpt(names[last])}. Is it one?")


def _lost_by_spreadsheet(text: str | bytes) -> str:
    return f"a spreadsheet has put {excerpt(text)} in place of a name; export the names as text"
