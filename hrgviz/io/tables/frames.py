"""Choose the two columns of a DataFrame that hold the ends of its edges, as for a file."""

from typing import Any

import numpy as np

from hrgviz.errors import InputError
from hrgviz.io.notes import WEIGHTS_NOTE
from hrgviz.io.tables.columns import number_column
from hrgviz.io.tables.evidence import MOST_COLUMNS, Column, judge
from hrgviz.io.tables.header import (
    has_weights,
    likely_endpoints,
    lists_vertices,
    possible_endpoints,
    titled_endpoints,
)
from hrgviz.utils.text import excerpt, listing

_ADVICE = "pass table[[first, second]]"


def choose_columns(table: Any) -> tuple[tuple[int, int], list[str]]:
    """Their positions, and the notes on that choice."""
    titles = list(map(str, table.columns))
    notes = [WEIGHTS_NOTE] * (len(titles) > 2 and has_weights(titles))
    if pair := titled_endpoints(titles) or (len(titles) == 2 and (0, 1)):
        return pair, notes
    if len(likely := likely_endpoints(titles)) < 2 or lists_vertices(titles):
        raise InputError(
            "a DataFrame of edges needs the columns source and target, but this one has "
            f"{listing(titles, 8) or 'none'}; {_ADVICE}"
        )
    columns = _columns(table, possible_endpoints(titles)[:MOST_COLUMNS])
    is_titled = not all(map(str.isdecimal, titles))
    pairs = judge(columns, (likely[0], likely[1]), is_titled).pairs if len(table) else [(0, 1)]
    named = [" and ".join(excerpt(titles[column]) for column in pair) for pair in pairs]
    if len(pairs) > 1:
        raise InputError(f"the edges could be in the columns {', or '.join(named)}; {_ADVICE}")
    return pairs[0], [f"Took the endpoints from {named[0]}.", *notes]


def _columns(table: Any, wanted: list[int]) -> dict[int, Column]:
    import pandas

    is_number = {at: table.dtypes.iloc[at].kind in "biuf" for at in wanted}
    texts = [at for at in wanted if not is_number[at]]
    cells = table.iloc[:, texts].astype(str).to_numpy(object).T
    keys = pandas.factorize(cells.ravel(), sort=True)[0].reshape(cells.shape)
    return {
        at: number_column(table.iloc[:, at].to_numpy(float, na_value=np.nan))
        if is_number[at]
        else Column(keys[texts.index(at)], "text")
        for at in wanted
    }
