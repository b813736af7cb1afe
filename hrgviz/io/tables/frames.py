"""Choose the two columns of a DataFrame that hold the ends of its edges, as for a file."""

from typing import Any

from hrgviz.errors import InputError
from hrgviz.io.notes import WEIGHTS_NOTE
from hrgviz.io.tables.header import column_key, likely_endpoints, named_endpoints
from hrgviz.utils.text import excerpt, listing


def choose_columns(table: Any) -> tuple[tuple[int, int], list[str]]:
    """Their positions, and the notes on that choice."""
    titles = list(map(str, table.columns))
    named = named_endpoints(titles)
    columns = named or ((0, 1) if len(titles) == 2 else likely_endpoints(titles))
    if len(columns) < 2:
        raise InputError(
            f"a DataFrame of edges needs the columns source and target, but this one has "
            f"{listing(titles, 8) or 'none'}; pass table[[first, second]]"
        )
    source, target = (excerpt(titles[column]) for column in columns)
    notes = [] if named or len(titles) == 2 else [f"Took the endpoints from {source} and {target}."]
    return (columns[0], columns[1]), notes + [WEIGHTS_NOTE] * ("weight" in map(column_key, titles))
