"""Recognise the header of a table of edges, and the two columns that hold the endpoints."""

import re
from collections.abc import Sequence

from hrgviz.io.rows import NUMBER, Row

_ENDPOINTS = (
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("from", "to"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
)
# These could be vertices too, so they make a header only if they do not come again.
_POSSIBLE_ENDPOINTS = {
    *(("u", "v"), ("i", "j"), ("head", "tail"), ("tail", "head"), ("start", "end")),
    *(("parent", "child"), ("ego", "alter"), ("follower", "followee"), ("citing", "cited")),
}
_NUMBERED = re.compile(r"(v|id|\D{3,}?)(1\|\1[2]|a\|\1b)")  # node1|node2, gene a|gene b
_DECORATION = re.compile(r"^(node|vertex)(?=.{2})|(?<=.{2})(node|vertex)?(id|name|label)?$")
_ATTRIBUTES = {
    *("", "id", "edgeid", "index", "label", "type", "kind", "relation", "interaction"),
    *("weight", "value", "count", "score", "time", "timestamp", "date", "year"),
}


def key_of(cell: str) -> str:
    """A column's name without case, blanks and punctuation."""
    return re.sub(r"[\W_]", "", cell.casefold())


def named_endpoints(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns called Source and Target, or the like."""
    keys = [key_of(cell) for cell in cells]
    for names in (keys, [_DECORATION.sub("", key) for key in keys]):
        for source, target in _ENDPOINTS:
            if source in names and target in names:
                return names.index(source), names.index(target)
    return None


def likely_endpoints(cells: Sequence[str]) -> list[int]:
    """In a header with other names: the first two columns that are no attribute of an edge."""
    columns = [index for index, cell in enumerate(cells) if key_of(cell) not in _ATTRIBUTES]
    return columns[:2]


def recurs(row: Row, others: Sequence[Row]) -> bool:
    """Whether one of the row's first two cells is a vertex of another row."""
    names = set(row.cells[:2])
    return any(names.intersection(other.cells[:2]) for other in others if other is not row)


def is_numeric(row: Row) -> bool:
    return len(row.cells) >= 2 and all(map(NUMBER.fullmatch, row.cells[:2]))


def looks_like_header(row: Row, below: Sequence[Row]) -> bool:
    """Whether a first row with no Source and Target still names columns."""
    if not row.cells[0]:  # pandas and R leave their row numbers without a name
        return all(other.cells[0] for other in below) and len(row.cells) > 2
    if not below or any(map(NUMBER.fullmatch, row.cells[:2])) or recurs(row, below):
        return False
    keys = tuple(key_of(cell) for cell in row.cells)
    if keys[:2] in _POSSIBLE_ENDPOINTS or keys[:2] == ("id", "label"):
        return True
    if numbered := _NUMBERED.fullmatch("|".join(keys[:2])):
        return not re.fullmatch(rf"{numbered[1]}(\d+|[a-z])", key_of(below[0].cells[0]))
    return any(
        _heads_numbers(cell, column, below) or (column > 1 and keys[column] == "weight")
        for column, cell in enumerate(row.cells)
    )


def _heads_numbers(cell: str, column: int, below: Sequence[Row]) -> bool:
    if not cell[:1].isalpha() or key_of(cell) in ("na", "nan", "inf", "null", "none"):
        return False
    return all(len(row.cells) > column and NUMBER.fullmatch(row.cells[column]) for row in below)
