"""Recognise the header of a CSV file or other table of edges, and the columns of the endpoints."""

import itertools
import re
from collections.abc import Sequence

from hrgviz.io.tables.row_blocks import NUMBER, Row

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
    ("source", "cible"),
    ("quelle", "ziel"),
    ("von", "nach"),
    ("origen", "destino"),
    ("origem", "destino"),
)
# These could be vertices too, so they make a header only if they do not come again.
_POSSIBLE_ENDPOINTS = (
    *(("u", "v"), ("i", "j"), ("head", "tail"), ("start", "end"), ("parent", "child")),
    *(("ego", "alter"), ("follower", "followee"), ("citing", "cited")),
    *(("row", "col"), ("row", "column")),
)
_ROLES = re.compile(
    r"(name|node|vertex|user|person|friend|neighbou?r|contact|partner|member|student|employee"
    r"|manager|actor|character|author|coauthor|follower|follows|knows)s?(id|name)?"
)
_NUMBERED = re.compile(r"(v|id|\D{3,}?)(1\|\1[2]|a\|\1b)")  # node1|node2, gene a|gene b
_DECORATION = re.compile(r"^(node|vertex)(?=.{2})|(?<=.{2})(node|vertex)?(id|name|label)?$")
_WEIGHTS = ("weight", "value", "count", "score", "rating", "data", "strength")
_ATTRIBUTES = {
    *("", "edge", "edgeid", "no", "nr", "row", "unnamed0", "interactionid", "key"),
    *("label", "type", "kind", "relation", "interaction", *_WEIGHTS),
    *("time", "timestamp", "date", "year", "since"),
}
_IDS = ("id", "index")  # of an edge, or of one of its ends


def column_key(cell: str) -> str:
    """A column's name without case, blanks and punctuation."""
    return re.sub(r"[\W_]", "", cell.casefold())


def named_endpoints(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns called Source and Target, or the like."""
    keys = [column_key(cell) for cell in cells]
    for names in (keys, [_DECORATION.sub("", key) for key in keys]):
        for source, target in _ENDPOINTS:
            if source in names and target in names:
                return names.index(source), names.index(target)
    return None


def paired_columns(cells: Sequence[str]) -> tuple[int, int] | None:
    """Two columns named like the ends of an edge: u and v, from_user and to_user, gene1 and 2."""
    keys = [column_key(cell) for cell in cells]
    for source, target in (*_ENDPOINTS, *_POSSIBLE_ENDPOINTS):
        for column, key in enumerate(keys):
            before, found, after = key.partition(source)
            rest = before + after
            fits = not rest or (rest.isalpha() and len(source) > 1 and not (before and after))
            if found and fits and before + target + after in keys:
                return column, keys.index(before + target + after)
    for column, neighbours in enumerate(itertools.pairwise(keys)):
        if _NUMBERED.fullmatch("|".join(neighbours)):
            return column, column + 1
    return None


def possible_endpoints(cells: Sequence[str]) -> list[int]:
    """The columns whose titles name no attribute of an edge."""
    return [index for index, cell in enumerate(cells) if column_key(cell) not in _ATTRIBUTES]


def titled_endpoints(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns whose titles leave no doubt that they are the ends."""
    pair, columns = paired_columns(cells), _without_ids(cells)
    # In `user,friend,start_date,end_date`, the pair is not the endpoints.
    is_first = pair is not None and sum(column < pair[0] for column in columns) < 2
    return named_endpoints(cells) or (pair if is_first else None)


def likely_endpoints(cells: Sequence[str]) -> Sequence[int]:
    """Of other titles, the first two that name no attribute, and if possible no id."""
    columns = _without_ids(cells)
    return (columns if len(columns) > 1 else possible_endpoints(cells))[:2]


def _without_ids(cells: Sequence[str]) -> list[int]:
    return [at for at in possible_endpoints(cells) if column_key(cells[at]) not in _IDS]


def lists_vertices(cells: Sequence[str]) -> bool:
    """Whether these are the titles of a table of vertices, or of edges with one end."""
    keys = [column_key(cell) for cell in cells]
    has_one_end = len({"source", "target"}.intersection(keys)) == 1
    return {"id", "label"} <= set(keys) or has_one_end


def has_weights(cells: Sequence[str]) -> bool:
    return any(column_key(cell) in _WEIGHTS for cell in cells)


def recurs(row: Row, others: Sequence[Row]) -> bool:
    """Whether one of the row's first two cells is a vertex of another row."""
    names = set(row.cells[:2])
    return any(names.intersection(other.cells[:2]) for other in others if other is not row)


def is_numeric(row: Row) -> bool:
    return len(row.cells) >= 2 and all(map(NUMBER.fullmatch, row.cells[:2]))


def looks_like_header(row: Row, below: Sequence[Row]) -> bool:
    """Whether a first row with no Source and Target still names columns."""
    names = row.cells if row.cells[0] else row.cells[1:]
    counted = names == [str(column) for column in range(len(names))]  # pandas' default names
    if not row.cells[0]:  # pandas and R leave their row numbers without a name
        titled = counted or len(names) > 3 or not any(map(NUMBER.fullmatch, names))
        return titled and all(other.cells[0] for other in below) and len(names) > 1
    if not below or recurs(row, below):
        return False
    if any(map(NUMBER.fullmatch, row.cells[:2])):
        return counted and not any(NUMBER.fullmatch(c) for other in below for c in other.cells[:2])
    keys = tuple(column_key(cell) for cell in row.cells)
    if keys[:2] == ("id", "label") or (len(keys) > 1 and all(map(_ROLES.fullmatch, keys[:2]))):
        return True
    if (pair := paired_columns(row.cells)) and pair[0] < len(below[0].cells):
        key, beneath = keys[pair[0]], column_key(below[0].cells[pair[0]])
        # user1 and user2 above user3 are an edge.
        return len(key) == 1 or not re.fullmatch(rf"{key[:-1]}(\d+|[a-z])", beneath)
    return any(
        _heads_numbers(cell, column, below) or (column > 1 and cell.lower() == "weight")
        for column, cell in enumerate(row.cells)
    )


def _heads_numbers(cell: str, column: int, below: Sequence[Row]) -> bool:
    if not column_key(cell)[:1].isalpha() or column_key(cell) in (
        "na",
        "nan",
        "inf",
        "null",
        "none",
    ):
        return False
    return all(len(row.cells) > column and NUMBER.fullmatch(row.cells[column]) for row in below)
