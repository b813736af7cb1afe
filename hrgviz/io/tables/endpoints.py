"""The two columns of a table's edges: as the user or the titles name them, or else by evidence."""

from collections.abc import Callable

from hrgviz.io.document import Document
from hrgviz.io.parse_error import ParseError
from hrgviz.io.tables.columns import read_columns
from hrgviz.io.tables.evidence import MOST_COLUMNS, Column, Pair, compare, has_no_rival, judge
from hrgviz.io.tables.header import (
    column_key,
    is_numeric,
    likely_endpoints,
    lists_vertices,
    named_endpoints,
    possible_endpoints,
)
from hrgviz.io.tables.layout import Layout
from hrgviz.io.tables.questions import question
from hrgviz.io.tables.row_blocks import NUMBER
from hrgviz.io.tables.vertex_names import Labels
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.text import excerpt

Read = Callable[[Pair], tuple[Labels, Int32s, list[str]]]  # the edges in two columns, and notes

_LARGE = 2**20  # bytes
_AS_OTHERS = ('an adjacency matrix (format="matrix")', 'adjacency lists (format="adjlist")')


def choose_endpoints(document: Document, layout: Layout, read: Read) -> Pair:
    """A choice that is not the plain one gets a note."""
    pair = layout.endpoints or _by_evidence(document, layout, read)
    if document.choices.columns or named_endpoints(layout.titles):
        return pair
    if layout.header:
        source, target = (_name(layout, column) for column in pair)
        line = document.line_at(layout.header.offset)
        document.note(f"Read line {line} as a header, with the endpoints in {source} and {target}.")
    elif pair != (0, 1) and (layout.titles or not layout.endpoints):
        source, target = (_name(layout, column) for column in pair)
        document.note(
            f"Took the endpoints from {source} and {target}, not from the first two columns."
        )
    return pair


def _by_evidence(document: Document, layout: Layout, read: Read) -> Pair:
    titles = layout.header.cells if layout.header else []
    width = len(titles) or min((len(row.cells) for row in layout.sample), default=2)
    wanted = possible_endpoints(titles) if titles else list(range(width))
    likely = likely_endpoints(titles) if titles else (0, 1)
    if layout.header and (len(likely) < 2 or lists_vertices(titles)):
        raise _not_edges(layout)
    plain = likely[0], likely[1]
    if cause := _flaw_as_matrix(layout):
        raise question(
            document, [f"a list of edges in {_choice(layout, plain)}", "a matrix to mend"], cause
        )
    if len(wanted) < 3 or not layout.sample:
        return plain
    if len(document.data) > _LARGE and is_numeric(layout.sample[0]):  # spares it a slower pass
        labels, ends, _ = read(plain)
        if labels.dtype != object and has_no_rival(ends, len(labels)):
            return plain
    columns = read_columns(document, layout, wanted[:MOST_COLUMNS])
    if not columns.keys() >= set(plain):
        return plain  # reading it names the row that is too short
    is_titled = bool(titles) and not titles[-1].isdecimal()
    pairs, doubt = judge(columns, plain, is_titled)
    if len(pairs) > 1:
        raise question(document, [f"a list of edges in {_choice(layout, pair)}" for pair in pairs])
    if pairs == [plain] and is_titled and _lists_named_vertices(titles, columns, plain):
        raise _not_edges(layout)
    if pairs == [plain] and not is_titled and (cause := _objection(layout, columns, plain)):
        raise question(
            document, [f"a list of edges in {_choice(layout, plain)}", *_AS_OTHERS], cause
        )
    if doubt:
        document.note(
            f"Read {_name(layout, plain[0])} as an endpoint, though it could be row numbers or "
            f"times. If it is, say columns={doubt}."
        )
    return pairs[0]


def _flaw_as_matrix(layout: Layout) -> str:
    """Why a table that was meant as a matrix is none; empty if it was not meant as one."""
    titles = {title.casefold() for title in layout.titles if title} if layout.header else set()
    rows = [row.cells for row in layout.sample]
    if len(titles) < 3 or (len(titles) < 6 and all(map(str.isdecimal, titles))):
        return ""
    for column in range(len(layout.titles)):
        labels = {cells[column].casefold() for cells in rows if column < len(cells)}
        if (
            2 * len(labels & titles) > min(len(rows), len(titles)) + 1
            and len(labels) <= len(titles) + 2
        ):
            odd = sorted(labels ^ titles - {layout.titles[column].casefold()})
            flaw = (
                f"{excerpt(odd[0])} is not both a row and a column"
                if odd
                else "a cell is no number"
            )
            flaw = "its labels are not in the first column" if column else flaw
            return f"this is like an adjacency matrix, but {flaw}"
    return ""


def _objection(layout: Layout, columns: dict[int, Column], plain: Pair) -> str:
    """Why not even the plain reading is plausible, if it is not."""
    rows, width = layout.sample, len(layout.sample[0].cells)
    names = {row.cells[column] for row in rows for column in plain if column < len(row.cells)}
    if not any(map(is_numeric, rows)):
        thirds = (row.cells[plain[1] + 1 :][:1] for row in rows)
        for [name] in (each for each in thirds if names.intersection(each)):
            if not NUMBER.fullmatch(name):
                return f"the third field, {excerpt(name)}, is a vertex too, or half of a name"
    first, second = (columns[column] for column in plain)
    count = len(first.keys)
    if "fraction" in (first.kind, second.kind) and len(names) == 2 * len(rows) > 4:
        return "the first two columns hold fractions, and no vertex comes twice"
    if all(map(NUMBER.fullmatch, rows[0].cells)) and width > max(count, 5):
        return "this table of numbers is wider than it is long, but not square"
    ends = [cell for row in rows for cell in row.cells[:2]]
    if len(rows) == count > 2 and sum(end in ("0", "1") for end in ends) >= 0.85 * len(ends):
        return "the first two columns hold hardly anything but 0 and 1"
    return ""


def _lists_named_vertices(titles: list[str], columns: dict[int, Column], plain: Pair) -> bool:
    """Such as `id,name,age`."""
    keys, first = [column_key(title) for title in titles], columns[plain[0]]
    is_apart = not compare(first, columns[plain[1]]).share
    return "id" in keys and keys[plain[0]] in ("name", "id") and first.is_distinct and is_apart


def _not_edges(layout: Layout) -> ParseError:
    assert layout.header
    return ParseError(
        "a table of edges needs the columns Source and Target, but this one has "
        f"{excerpt(', '.join(layout.header.cells), 60)}; if it has edges, name two with columns=",
        layout.header.offset,
    )


def _name(layout: Layout, column: int) -> str:
    is_titled = column < len(layout.titles) and layout.titles[column]
    return excerpt(layout.titles[column]) if is_titled else f"column {column}"


def _choice(layout: Layout, pair: Pair) -> str:
    named = f"{_name(layout, pair[0])} and {_name(layout, pair[1])}"
    return f"{named if layout.titles else f'columns {pair[0]} and {pair[1]}'} (columns={pair})"
