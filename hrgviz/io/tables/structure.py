"""Detect a table's structure from its first rows: separator, title rows, header and comments.

*Titles* are the names of the columns, in the header. *Title rows* are lines of other text above the
header, such as a caption, and are skipped.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hrgviz.conversion.columns import NUMBER
from hrgviz.conversion.titles import (
    are_default_titles,
    likely_endpoints,
    named_endpoints,
    paired_columns,
    titled_endpoints,
)
from hrgviz.io.choices import Choices
from hrgviz.io.document import HEAD_BYTES, Document
from hrgviz.io.parse_error import ParseError
from hrgviz.io.read_limits import MAX_COLUMNS
from hrgviz.io.tables.header import is_numeric, looks_like_header, names_recur
from hrgviz.io.tables.row_blocks import Dialect, TextRow, head, line_start, next_line
from hrgviz.utils.text import count_of, excerpt

MAX_TITLE_ROWS = 12

_SAMPLE_ROWS = 200
_SEPARATORS = ("\t", ";", ",", "|", "")
_EXCEL_SEPARATOR = re.compile(rb'(?i)"?sep=([\t;,|])"?[\r\n]')
_NETWORKX_DATA = re.compile(rb"(?m)^[^\s,;]+ [^\s,;]+ \{['}]")


@dataclass(frozen=True)
class TableStructure:
    """A `TableStructure` says where a table's rows are, and how they are split.

    Attributes
    ----------
    dialect
        How the rows are split.
    start
        The offset of the first row below the header.
    sample
        The first rows from there on.
    header
        The row with the titles of the columns, if there is one.
    titles
        The titles of the columns, from the header or from a comment that serves as one.
    above
        The title rows above the table, which are skipped.
    """

    dialect: Dialect
    start: int
    sample: list[TextRow]
    header: TextRow | None = None
    titles: Sequence[str] = ()
    above: Sequence[TextRow] = ()


def samples_by_separator(document: Document) -> dict[str, list[TextRow]]:
    """Return the first rows as split by each possible separator, the likeliest separator first."""
    if not document.samples:
        document.samples.update(_samples(document))
    return dict(document.samples)


def first_rows(document: Document) -> list[list[str]]:
    """Return the cells of the first rows, as split by the likeliest separator."""
    return [row.cells for row in next(iter(samples_by_separator(document).values()))]


def possible_headers(document: Document) -> Iterator[tuple[str, list[TextRow], int]]:
    """Yield each row that could be the header, as a separator, the first rows and the row's index.

    The candidates have at least two cells. The last of them is the first row that is as wide as the
    table, or one cell narrower.
    """
    for separator, rows in samples_by_separator(document).items():
        widest = max((len(row.cells) for row in rows), default=0)
        for index, row in enumerate(rows[: MAX_TITLE_ROWS + 1] if widest > 1 else ()):
            if len(row.cells) > 1:
                yield separator, rows, index
            if len(row.cells) >= max(widest - 1, 2):
                break


def note_on_title_rows(document: Document, above: Sequence[TextRow]) -> str:
    """Return the note that the title rows above a table were skipped, or "" if there are none."""
    if not above:
        return ""
    first = excerpt(document.data[above[0].offset : above[0].end].rstrip(b",;\t"))
    return f"Skipped {count_of(len(above), 'row')} above the table, from {first}."


def _samples(document: Document) -> dict[str, list[TextRow]]:
    """Compute what `samples_by_separator` caches.

    Only one separator is tried if the document has its own, if its rows end in networkx's `{...}`,
    or if Excel's first line `sep=;` states one.
    """
    stated = _EXCEL_SEPARATOR.match(document.data)
    separators = (stated[1].decode(),) if stated else _SEPARATORS
    if _NETWORKX_DATA.search(document.data, 0, HEAD_BYTES):
        separators = ("",)
    if document.separator is not None:
        separators = (document.separator,)
    start = stated.end() if stated else 0
    samples = {
        separator: head(document, Dialect(separator, marked_names=True), _SAMPLE_ROWS, start)
        for separator in separators
    }
    ranked = sorted(separators, key=lambda s: _separator_score(s, samples[s]), reverse=True)
    return {separator: samples[separator] for separator in ranked}


def _separator_score(separator: str, rows: list[TextRow]) -> tuple[int, bool, int]:
    """Return a sort key that is higher for a likelier separator, given the rows that it makes.

    First counts the number of rows that begin with two numbers, if at least half do. Next, a real
    separator that splits about half the rows or more beats blanks, since names may hold blanks.
    Last counts the number of rows that are split at all.
    """
    numeric = sum(map(is_numeric, rows))
    split = sum(len(row.cells) >= 2 for row in rows)
    widest = max((len(row.cells) for row in rows), default=0)
    if separator == "\t" and numeric and widest == 2:
        numeric -= 1  # two columns of numbers may mix tabs and spaces
    return (
        numeric if 2 * numeric >= len(rows) else 0,
        bool(separator) and 2 * split > len(rows) - 1,
        split,
    )


def find_structure(document: Document, choices: Choices) -> TableStructure:
    """Return the structure of a table that has one record, such as an edge, in each row."""
    samples, structure = samples_by_separator(document), None
    titles = [column for column in choices.columns or () if isinstance(column, str)]
    if titles:
        structure = _by_chosen_titles(document, samples, titles)
    elif choices.header is not False:
        structure = _by_obvious_header(document, samples)
    return structure or _by_first_rows(document, choices, *next(iter(samples.items())))


def _by_chosen_titles(
    document: Document, samples: dict[str, list[TextRow]], titles: list[str]
) -> TableStructure | None:
    """Return the structure whose header is the first row with the user's titles, or None."""
    wanted = {title.casefold() for title in titles}
    for separator, rows in samples.items():
        for index, row in enumerate(rows):
            if wanted <= {cell.casefold() for cell in row.cells} and len(row.cells) > 1:
                if index == 0 and _has_row_names(document, rows):
                    rows = _with_untitled_first(rows)
                return _below_header(document, separator, rows, index)
    return None


def _by_obvious_header(
    document: Document, samples: dict[str, list[TextRow]]
) -> TableStructure | None:
    """Return the structure if the header is unmistakable, or else None.

    It is unmistakable if it has titles like Source and Target, or stands above R's row numbers.
    """
    for separator, rows in samples.items():
        if _has_row_names(document, rows):
            return _below_header(document, separator, _with_untitled_first(rows), 0)
        if (index := _find_named_header(rows)) is not None:
            _require_few_title_rows(rows, index)
            return _below_header(document, separator, rows, index)
    return None


def _by_first_rows(
    document: Document, choices: Choices, separator: str, rows: list[TextRow]
) -> TableStructure:
    """Return the structure under this separator, guessing whether the first row is a header."""
    marked_names = any(_is_marked(cell) for row in rows for cell in row.cells[1:2])
    if not marked_names:
        rows = head(document, Dialect(separator), _SAMPLE_ROWS, rows[0].offset if rows else 0)
    above, has_header = _count_title_rows(rows), choices.header
    _require_few_title_rows(rows, above)
    if rows and has_header is None:
        has_header = looks_like_header(rows[above], rows[above + 1 :])
    if rows and has_header:
        return _below_header(document, separator, rows, above)
    start = line_start(document.data, rows[above].offset) if rows else 0
    # A comment such as `# time source target` gives the titles.
    titles = [cell.strip() for cell in comment_above(document, separator, start)]
    is_asked_for = any(isinstance(column, str) for column in choices.columns or ())
    is_asked_for |= choices.weight in titles
    may_be_titles = rows and len(titles) == len(rows[above].cells) and choices.header is None
    if not (may_be_titles and (titled_endpoints(titles) or is_asked_for)):
        titles = []
    dialect = Dialect(separator, marked_names=marked_names)
    return TableStructure(dialect, start, rows[above:], None, titles, rows[:above])


def _require_few_title_rows(rows: list[TextRow], count: int) -> None:
    """Raise a ParseError if the `count` of title rows above the table is past the limit."""
    if count > MAX_TITLE_ROWS:
        raise ParseError(
            f"the table begins here, below {count} title rows, and the limit is {MAX_TITLE_ROWS}; "
            "remove them, or put a # before each",
            rows[count].offset,
        )


def _has_row_names(document: Document, rows: list[TextRow]) -> bool:
    """Return whether the rows begin with a number for which the header has no cell.

    R's `write.table` and a printed DataFrame look like this.
    """
    if len(rows) < 2 or {len(row.cells) for row in rows[1:]} != {len(rows[0].cells) + 1}:
        return False
    titles, numbers = rows[0].cells, [row.cells[0] for row in rows[1:]]
    is_quoted = all(document.data.startswith(b'"', row.offset) for row in rows)
    is_indented = document.data[rows[0].offset - 1 : rows[0].offset] in (b" ", b"\t")
    is_header = are_default_titles(titles) or not any(map(NUMBER.fullmatch, titles))
    is_distinct = len(set(filter(str.isdecimal, numbers))) == len(numbers)
    is_marked = is_indented or (is_quoted and bool(paired_columns(titles)))
    return is_distinct and len(titles) > 1 and is_header and is_marked


def _with_untitled_first(rows: list[TextRow]) -> list[TextRow]:
    """Return the rows with an empty title put first in the header, for the row numbers."""
    return [rows[0]._replace(cells=["", *rows[0].cells]), *rows[1:]]


def _find_named_header(rows: list[TextRow]) -> int | None:
    """Return the index of the header with titles like Source and Target, or None."""
    for index, row in enumerate(rows):
        is_below_table = index > MAX_TITLE_ROWS and len(rows[index - 1].cells) == len(row.cells)
        if is_numeric(row) or (is_below_table and len(row.cells) > 1 and names_recur(row, rows)):
            break
        if is_below_table or not named_endpoints(row.cells):
            continue
        # A caption may well say "from Anna to Bob", and a graph of words may join "from" and "to".
        fits = any(abs(len(row.cells) - len(other.cells)) <= 1 for other in rows[index + 1 :])
        is_last_candidate = not any(named_endpoints(r.cells) for r in rows[index + 1 : index + 2])
        plausible = (fits or len(rows) == index + 1 or index == 0) and is_last_candidate
        if plausible and not (index and names_recur(row, rows[index:])):
            return index
    return None


def _count_title_rows(rows: list[TextRow]) -> int:
    """Return the number of title rows above the table, not counting its header.

    These are the first rows that are a single cell of text. Above a table of numbers, wider rows of
    text count too.
    """
    single_cell_rows = next(
        (index for index, row in enumerate(rows) if len(row.cells) > 1 or _has_number(row)), 0
    )
    text_rows = next((i for i, row in enumerate(rows) if is_numeric(row)), 0)
    numeric = sum(map(is_numeric, rows))
    if 0 < text_rows <= numeric and numeric >= 0.9 * (len(rows) - text_rows):
        widths = {len(row.cells) for row in rows[text_rows:]}  # a last cell may be empty
        edges = (row for row in rows[:text_rows] if len(row.cells) in widths and _has_number(row))
        if not any(edges) and not any(
            names_recur(row, rows[text_rows:]) for row in rows[:text_rows]
        ):
            ends_in_header = len(rows[text_rows - 1].cells) in widths
            return text_rows - 1 if ends_in_header else text_rows
    return single_cell_rows


def _below_header(
    document: Document, separator: str, rows: list[TextRow], index: int
) -> TableStructure:
    """Return the structure of the table whose header is `rows[index]`.

    If the ends of the edges are numbers, a line such as `#tag` is a comment. Otherwise it is a row.
    """
    header = rows[index]
    if len(header.cells) >= MAX_COLUMNS:
        raise ParseError(f"the table reaches the limit of {MAX_COLUMNS:,} columns", header.offset)
    below = [row for row in rows[index + 1 :] if not _is_marked(row.cells[0])]
    columns = titled_endpoints(header.cells) or likely_endpoints(header.cells)
    names = [row.cells[column] for row in below for column in columns if column < len(row.cells)]
    numeric = bool(names) and all(map(NUMBER.fullmatch, names))
    dialect = Dialect(separator, marked_names=not numeric)
    start = next_line(document.data, header.end)
    sample = below if numeric else rows[index + 1 :]
    return TableStructure(dialect, start, sample, header, header.cells, rows[:index])


def comment_above(document: Document, separator: str, start: int) -> list[str]:
    """Return the cells of the comment just above the offset `start`, or [] if there is none."""
    lines = document.data[max(start - HEAD_BYTES, 0) : start].decode(errors="replace").splitlines()
    comment = next((line.strip() for line in reversed(lines) if line.strip()), "")
    return comment.lstrip("#% \t").split(separator or None) if comment[:1] in ("#", "%") else []


def _is_marked(cell: str) -> bool:
    """Return whether the cell is a comment's mark with text after it, such as `#tag`."""
    return len(cell) > 1 and cell[0] in "#%"


def _has_number(row: TextRow) -> bool:
    """Return whether either of the row's first two cells is a number."""
    return any(map(NUMBER.fullmatch, row.cells[:2]))
