"""Choose the rows that relate one column of a sweep to another, and divide them into series."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from hrgviz.errors import InputError, require_choice
from hrgviz.experiments.checked_rows import (
    GIVEN_C,
    GRAPH_SETTINGS,
    NUMERIC_SETTINGS,
    TIMES,
    checked_rows,
    varying,
)

_PARAMETER_COLUMNS = {name.strip(): name for name in NUMERIC_SETTINGS}
# The columns that are valid even in the row of a run that timed out.
_KNOWN_AFTER_A_STOP = (*NUMERIC_SETTINGS, "seed", "m", "initial_size", "kernel_size", "exact")
_GRAPH = [*GRAPH_SETTINGS, "seed"]
_RUN = [*_GRAPH, "method"]


class ColumnPair(NamedTuple):
    """A `ColumnPair` holds the rows of a sweep in which two columns are known.

    Attributes
    ----------
    shown
        Those rows, with the two values as `x` and `y`. `x_bound` and `y_bound` say whether each is
        only a lower bound. `place` is the same for the rows of a series that are averaged together.
    left_out
        The rows that lack one of the values.
    settings
        The columns that tell the rows apart: the model's parameters, and perhaps the method.
    along
        The parameter that changes along a series. If it is None, each graph is a point of its own.
    is_x_a_parameter
        Whether `along` is the column x itself.
    """

    shown: pd.DataFrame
    left_out: pd.DataFrame
    settings: tuple[str, ...]
    along: str | None
    is_x_a_parameter: bool

    @property
    def series_settings(self) -> list[str]:
        """Return the settings that divide the rows shown into series."""
        return [name for name in varying(self.shown, self.settings) if name != self.along]


def column_pair(
    table: pd.DataFrame, x: str, y: str, along: str | None, may_lack_columns: bool = False
) -> ColumnPair:
    """Choose the rows in which the columns `x` and `y` are known. `exponents` describes `along`.

    Each run keeps its row if `y` is a time or if the methods disagree in either column. Otherwise
    one row is kept for each graph.
    """
    bound = ["upper_bound"] if "upper_bound" in getattr(table, "columns", ()) else []
    rows = checked_rows(table, x, y, *bound, may_lack_columns=may_lack_columns)
    if x == "C" and rows[GIVEN_C].notna().any():
        x = GIVEN_C
    rows = _with_values(rows, x, y)
    has_values = np.isfinite(rows["x"]) & np.isfinite(rows["y"])
    known = rows[has_values].sort_values(["x_bound", "y_bound"], kind="stable")
    # A run that was stopped adds nothing to a finished one of the same graph, or for times of the
    # same method too. Parts of a sweep that overlap have some rows twice.
    is_time = x in TIMES or y in TIMES
    is_bound = known["x_bound"] | known["y_bound"]
    is_idle = is_bound & (known["status"] == "timeout")
    is_idle &= ~is_bound.groupby(_labels(known, _RUN if is_time else _GRAPH)).transform("all")
    known = known[~is_idle].drop_duplicates([*_RUN, "x", "y"])
    per_graph = known.drop_duplicates(_GRAPH)
    settings: tuple[str, ...]
    if y in TIMES or len(known.drop_duplicates([*_GRAPH, "x", "y"])) > len(per_graph):
        shown, unit, settings = known, _RUN, ("method", *GRAPH_SETTINGS)
    else:
        shown, unit, settings = per_graph, _GRAPH, GRAPH_SETTINGS
    is_missing = ~has_values.groupby(_labels(rows, unit)).transform("any").astype(bool)
    left_out, shown = rows[is_missing].drop_duplicates(unit), shown.sort_index()
    along = _along(shown, x, along)
    shown = shown.assign(place=shown[along] if along else np.arange(len(shown)))
    return ColumnPair(shown, left_out, settings, along, along == x)


def has_repeated_runs(rows: pd.DataFrame) -> bool:
    """Return whether some of a pair's rows have the same settings, seed and x, but another y."""
    return bool(rows.duplicated([*_RUN, "x"]).any())


def _labels(rows: pd.DataFrame, names: list[str]) -> pd.Series:
    """Return a number for each row, which is the same for rows that agree in these columns."""
    return rows.groupby(names, dropna=False).ngroup()


def _with_values(rows: pd.DataFrame, x: str, y: str) -> pd.DataFrame:
    """Return the rows' settings with `x` and `y`, and whether each of those is a lower bound."""
    timed_out = rows["status"] == "timeout"
    columns: dict[str, pd.Series] = {}
    for axis, name in (("x", x), ("y", y)):
        values, is_bound = rows[name], timed_out & (name in TIMES)
        if name == "clique_size":
            is_bound = ~rows["exact"].astype(bool) & (values != rows.get("upper_bound", np.nan))
        elif name not in (*_KNOWN_AFTER_A_STOP, *TIMES):
            values = values.mask(timed_out)
        columns |= {axis: values, f"{axis}_bound": is_bound}
    return rows[[*_RUN, "status"]].assign(**columns)


def _along(rows: pd.DataFrame, x: str, chosen: str | None) -> str | None:
    """Return the parameter that changes along a series, or None if only the seed does."""
    if chosen is not None:
        name = _PARAMETER_COLUMNS[require_choice("along", chosen, _PARAMETER_COLUMNS)]
        if x in NUMERIC_SETTINGS and name != x:
            raise InputError(f"x is a parameter, so along can only be {x.strip()!r}; leave it out")
        if rows[name].isna().any():
            raise InputError(f"along is {chosen!r}, which some rows lack; pass the others alone")
        return name
    if x in NUMERIC_SETTINGS:
        return x
    candidates = [name for name in varying(rows, NUMERIC_SETTINGS) if rows[name].notna().all()]
    if x == "m" and "n" in candidates:  # the edges are another measure of a graph's size
        return "n"

    def is_fixed_by(names: list[str]) -> bool:
        return bool((rows["x"].groupby(_labels(rows, names)).nunique() == 1).all())

    if not is_fixed_by(list(GRAPH_SETTINGS)):
        return None
    # x follows from the parameters, as R does, so a series needs one of those to change.
    for name in candidates:
        if not is_fixed_by([other for other in GRAPH_SETTINGS if other != name]):
            return name
    return None
