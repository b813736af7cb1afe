"""Work out from its first rows how a table is laid out: separator, title, header and comments."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from hrgviz.errors import unknown_name
from hrgviz.io.document import HEAD_BYTES, Document
from hrgviz.io.parse_error import ParseError
from hrgviz.io.tables.header import (
    is_numeric,
    likely_endpoints,
    looks_like_header,
    named_endpoints,
    paired_columns,
    recurs,
    titled_endpoints,
)
from hrgviz.io.tables.row_blocks import NUMBER, Dialect, Row, head, line_start, next_line
from hrgviz.utils.text import count_of, excerpt

MAX_TITLE_ROWS = 12

_SAMPLE_ROWS = 200
_SEPARATORS = ("\t", ";", ",", "|", "")
_EXCEL_SEPARATOR = re.compile(rb'(?i)"?sep=([\t;,|])"?[\r\n]')
_ARROW = re.compile(r"<?[-=]+>|<-+|--+|[-–—→↔]")
_NETWORKX_DATA = re.compile(rb"(?m)^[^\s,;]+ [^\s,;]+ \{['}]")


@dataclass(frozen=True)
class Layout:
    """The body starts at the offset `start`, and `sample` holds its first rows.

    `endpoints` are those that the user or the titles name, if any. Titles may be in a comment.
    """

    dialect: Dialect
    start: int
    sample: list[Row]
    header: Row | None = None
    endpoints: tuple[int, int] | None = None
    commented_titles: tuple[str, ...] = ()

    @property
    def titles(self) -> Sequence[str]:
        return self.header.cells if self.header else self.commented_titles


def samples_by_separator(document: Document) -> dict[str, list[Row]]:
    """The first rows under each separator that is possible, the likeliest first."""
    key = (document.data[: 2 * HEAD_BYTES], document.separator)
    if key not in document.samples:
        document.samples[key] = _samples(document)
    return dict(document.samples[key])


def _samples(document: Document) -> dict[str, list[Row]]:
    stated = _EXCEL_SEPARATOR.match(document.data)
    separators = (stated[1].decode(),) if stated else _SEPARATORS
    if _NETWORKX_DATA.search(document.data, 0, HEAD_BYTES):
        separators = ("",)
    if document.separator:
        separators = (document.separator,)
    start = stated.end() if stated else 0
    samples = {
        separator: head(document, Dialect(separator, marked_names=True), _SAMPLE_ROWS, start)
        for separator in separators
    }
    ranked = sorted(separators, key=lambda s: _separator_score(s, samples[s]), reverse=True)
    return {separator: samples[separator] for separator in ranked}


def _separator_score(separator: str, rows: list[Row]) -> tuple[int, bool, int]:
    """Numbers decide first. Names may hold blanks, so any real separator beats those."""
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


def find_layout(document: Document) -> Layout:
    """The layout of a table of edges. What is skipped or assumed goes into the notes."""
    samples, (columns, has_header, _) = samples_by_separator(document), document.choices
    layout = None
    if titles := [column for column in columns or () if isinstance(column, str)]:
        layout = _with_titles(document, samples, titles)
    elif has_header is not False:
        layout = _with_named_header(document, samples)
    layout = layout or _by_first_rows(document, *next(iter(samples.items())))
    document.preview.rows = [row.cells for row in (layout.header, *layout.sample) if row][:8]
    document.preview.has_header = layout.header is not None
    if columns:
        source, target = (_position(layout, column) for column in columns)
        if source == target:
            raise ParseError("columns must be two different columns")
        layout = replace(layout, endpoints=(source, target))
    return layout


def _position(layout: Layout, column: str | int) -> int:
    if not isinstance(column, str):
        width = max((len(row.cells) for row in (layout.header, *layout.sample) if row), default=2)
        if column >= width:
            raise ParseError(f"there is no column {column}: they are counted from 0 to {width - 1}")
        return int(column)
    titles = [title.casefold() for title in layout.titles]
    if column in layout.titles:
        return layout.titles.index(column)
    if column.casefold() not in titles:
        first = layout.sample[0].cells if layout.sample else ()
        raise unknown_name("column", column, layout.titles or first)
    return titles.index(column.casefold())


def _with_titles(
    document: Document, samples: dict[str, list[Row]], titles: list[str]
) -> Layout | None:
    wanted = {title.casefold() for title in titles}
    for separator, rows in samples.items():
        for index, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
            if wanted <= {cell.casefold() for cell in row.cells} and len(row.cells) > 1:
                if index == 0 and _has_row_names(document, rows):
                    rows = _with_untitled_first(rows)
                return _below_header(document, separator, rows, index)
    return None


def _with_named_header(document: Document, samples: dict[str, list[Row]]) -> Layout | None:
    for separator, rows in samples.items():
        if _has_row_names(document, rows):
            return _below_header(document, separator, _with_untitled_first(rows), 0)
        if (index := _find_named_header(rows)) is not None:
            return _below_header(document, separator, rows, index)
    return None


def _by_first_rows(document: Document, separator: str, rows: list[Row]) -> Layout:
    has_header = document.choices.header
    marked_names = any(_is_marked(cell) for row in rows for cell in row.cells[1:2])
    if not marked_names:
        rows = head(document, Dialect(separator), _SAMPLE_ROWS, rows[0].offset if rows else 0)
    titles = _count_titles(rows)
    if rows and has_header is None:
        has_header = looks_like_header(rows[titles], rows[titles + 1 :])
    if rows and has_header:
        return _below_header(document, separator, rows, titles)
    _note_titles(document, rows[:titles])
    start = line_start(document.data, rows[titles].offset) if rows else 0
    layout = Layout(Dialect(separator, marked_names=marked_names), start, rows := rows[titles:])
    if rows and all(len(row.cells) > 2 and _ARROW.fullmatch(row.cells[1]) for row in rows):
        return replace(layout, endpoints=(0, 2))
    cells = [cell.strip() for cell in comment_above(document, separator, start)]
    if rows and len(cells) == len(rows[0].cells):  # such as `# time source target`
        return replace(layout, endpoints=titled_endpoints(cells), commented_titles=tuple(cells))
    return layout


def _has_row_names(document: Document, rows: list[Row]) -> bool:
    """R and pandas may start each row with its number, and give those numbers no title."""
    if len(rows) < 2 or {len(row.cells) for row in rows[1:]} != {len(rows[0].cells) + 1}:
        return False
    titles, numbers = rows[0].cells, [row.cells[0] for row in rows[1:]]
    is_counted = titles == [str(column) for column in range(len(titles))]
    is_quoted = all(document.data.startswith(b'"', row.offset) for row in rows)
    is_indented = document.data[rows[0].offset - 1 : rows[0].offset] in (b" ", b"\t")
    is_header = len(titles) > 1 and (is_counted or not any(map(NUMBER.fullmatch, titles)))
    is_distinct = len(set(filter(str.isdecimal, numbers))) == len(numbers)
    return (
        is_distinct and is_header and (is_indented or (is_quoted and bool(paired_columns(titles))))
    )


def _with_untitled_first(rows: list[Row]) -> list[Row]:
    return [rows[0]._replace(cells=["", *rows[0].cells]), *rows[1:]]


def _find_named_header(rows: list[Row]) -> int | None:
    for index, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        if is_numeric(row):
            break
        # A title may well say "from Anna to Bob", and a graph of words may join "from" and "to".
        fits = any(abs(len(row.cells) - len(other.cells)) <= 1 for other in rows[index + 1 :])
        is_last_candidate = not any(named_endpoints(r.cells) for r in rows[index + 1 : index + 2])
        plausible = (fits or len(rows) == index + 1 or index == 0) and is_last_candidate
        if named_endpoints(row.cells) and plausible and not (index and recurs(row, rows[index:])):
            return index
    return None


def _count_titles(rows: list[Row]) -> int:
    """How many rows stand above the table proper, not counting its header."""
    lone = next((i for i, row in enumerate(rows) if len(row.cells) > 1 or _has_number(row)), 0)
    texts = next((i for i, row in enumerate(rows) if is_numeric(row)), 0)
    numeric = sum(map(is_numeric, rows))
    if 0 < texts <= min(MAX_TITLE_ROWS, numeric) and numeric >= 0.9 * (len(rows) - texts):
        width = len(rows[texts].cells)
        edges = (r for r in rows[:texts] if len(r.cells) == width and _has_number(r))
        if not any(edges) and not any(recurs(row, rows) for row in rows[:texts]):
            return texts - (len(rows[texts - 1].cells) == width)
    return lone if lone <= MAX_TITLE_ROWS else 0


def _below_header(document: Document, separator: str, rows: list[Row], index: int) -> Layout:
    header = rows[index]
    _note_titles(document, rows[:index])
    endpoints = titled_endpoints(header.cells)
    below = [row for row in rows[index + 1 :] if not _is_marked(row.cells[0])]
    columns = endpoints or likely_endpoints(header.cells)
    names = [row.cells[column] for row in below for column in columns if column < len(row.cells)]
    numeric = bool(names) and all(map(NUMBER.fullmatch, names))
    dialect = Dialect(separator, marked_names=not numeric)
    start = next_line(document.data, header.end)
    return Layout(dialect, start, rows[index + 1 :], header, endpoints)


def comment_above(document: Document, separator: str, start: int) -> list[str]:
    """The cells of the comment line just before the offset `start`."""
    lines = document.data[max(start - HEAD_BYTES, 0) : start].decode(errors="replace").splitlines()
    comment = next((line.strip() for line in reversed(lines) if line.strip()), "")
    return comment.lstrip("#% \t").split(separator or None) if comment[:1] in ("#", "%") else []


def _note_titles(document: Document, titles: list[Row]) -> None:
    if titles:
        first = excerpt(document.data[titles[0].offset : titles[0].end].rstrip(b",;\t"))
        document.note(f"Skipped {count_of(len(titles), 'row')} above the table, from {first}.")


def _is_marked(cell: str) -> bool:
    return len(cell) > 1 and cell[0] in "#%"


def _has_number(row: Row) -> bool:
    return any(map(NUMBER.fullmatch, row.cells[:2]))
