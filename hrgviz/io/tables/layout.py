"""Work out from its first rows how a table is laid out: separator, title, header and comments."""

import re
from dataclasses import dataclass

from hrgviz.io.document import HEAD_BYTES, Document
from hrgviz.io.parse_error import ParseError
from hrgviz.io.tables.header import (
    column_key,
    is_numeric,
    likely_endpoints,
    looks_like_header,
    named_endpoints,
    paired_columns,
    recurs,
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
    """The edges start at the offset `start`, and `sample` holds the first of them."""

    dialect: Dialect
    start: int
    sample: list[Row]
    header: Row | None = None
    endpoints: tuple[int, int] = (0, 1)


def samples_by_separator(document: Document) -> dict[str, list[Row]]:
    """The first rows under each separator that is possible, the likeliest first."""
    stated = _EXCEL_SEPARATOR.match(document.data)
    separators = (stated[1].decode(),) if stated else _SEPARATORS
    if _NETWORKX_DATA.search(document.data, 0, HEAD_BYTES):
        separators = ("",)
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
    samples = samples_by_separator(document)
    for separator, rows in samples.items():
        if _has_row_names(document, rows):
            rows[0].cells.insert(0, "")
            return _below_header(document, separator, rows, 0)
        if (index := _find_named_header(rows)) is not None:
            return _below_header(document, separator, rows, index)
    separator, rows = next(iter(samples.items()))
    marked_names = any(_is_marked(cell) for row in rows for cell in row.cells[1:2])
    if not marked_names:
        rows = head(document, Dialect(separator), _SAMPLE_ROWS, rows[0].offset if rows else 0)
    titles = _count_titles(rows)
    if rows and looks_like_header(rows[titles], rows[titles + 1 :]):
        return _below_header(document, separator, rows, titles)
    _note_titles(document, rows[:titles])
    start = line_start(document.data, rows[titles].offset) if rows else 0
    dialect = Dialect(separator, marked_names=marked_names)
    rows = rows[titles:]
    if rows and all(len(row.cells) > 2 and _ARROW.fullmatch(row.cells[1]) for row in rows):
        return Layout(dialect, start, rows, endpoints=(0, 2))
    endpoints = _commented_endpoints(document, separator, start, rows)
    return Layout(dialect, start, rows, endpoints=endpoints or (0, 1))


def _has_row_names(document: Document, rows: list[Row]) -> bool:
    """R's write.table starts each row with a quoted name of its own, and gives those no title."""
    return (
        len(rows) > 1
        and paired_columns(rows[0].cells) is not None
        and all(document.data.startswith(b'"', row.offset) for row in rows)
        and {len(row.cells) for row in rows[1:]} == {len(rows[0].cells) + 1}
        and len({row.cells[0] for row in rows[1:] if row.cells[0].isdecimal()}) == len(rows) - 1
    )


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
    endpoints = named_endpoints(header.cells) or _guess_endpoints(document, header)
    below = [row for row in rows[index + 1 :] if not _is_marked(row.cells[0])]
    names = [row.cells[column] for row in below for column in endpoints if column < len(row.cells)]
    numeric = bool(names) and all(map(NUMBER.fullmatch, names))
    dialect = Dialect(separator, marked_names=not numeric)
    start = next_line(document.data, header.end)
    return Layout(dialect, start, rows[index + 1 :], header, endpoints)


def _guess_endpoints(document: Document, header: Row) -> tuple[int, int]:
    columns = likely_endpoints(header.cells)
    keys = {column_key(cell) for cell in header.cells}
    if len(columns) < 2 or {"id", "label"} <= keys or len(keys & {"source", "target"}) == 1:
        raise ParseError(
            f"a table of edges needs the columns Source and Target, but this one has "
            f"{excerpt(', '.join(header.cells), 60)}",
            header.offset,
        )
    source, target = (excerpt(header.cells[column]) for column in columns)
    line = document.line_at(header.offset)
    document.note(f"Read line {line} as a header, with the endpoints in {source} and {target}.")
    return columns[0], columns[1]


def _commented_endpoints(
    document: Document, separator: str, start: int, rows: list[Row]
) -> tuple[int, int] | None:
    """The endpoints by a header in a comment, such as `# time source target`."""
    cells = comment_above(document, separator, start)
    return named_endpoints(cells) if rows and len(cells) == len(rows[0].cells) else None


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
