"""Check a DataFrame of a sweep's rows, wherever it comes from, and group it by its settings."""

import math
import warnings
from typing import Any

import pandas as pd

from hrgviz.clique import METHODS, PHASES
from hrgviz.errors import InputError, unknown_name
from hrgviz.experiments.rows import rounded_parameter, to_frame
from hrgviz.utils.text import count_of

# A measure may be named "C" or "inner", but no name of one starts with a blank.
GIVEN_C = " C"
IS_INNER = " inner"
PARAMETERS: tuple[str, ...] = ("n", "alpha", "avg_degree", "temperature", "calibration")
NUMERIC_SETTINGS: tuple[str, ...] = ("n", "alpha", "avg_degree", GIVEN_C, "temperature")
# With a seed, these determine a row's graph.
GRAPH_SETTINGS: tuple[str, ...] = (*NUMERIC_SETTINGS, "calibration", IS_INNER)
TIMES = (*PHASES, "TOTAL")

_VALUES = ("kernel_size", "clique_size", "TOTAL", *PHASES)
_COLUMNS = [*GRAPH_SETTINGS, "seed", "method", "status", "exact", *_VALUES]
_STAND_INS = dict.fromkeys(("alpha", "avg_degree", "temperature", *_VALUES), math.nan) | {
    "n": 0,
    "calibration": "exact",
    "method": "auto",
    "status": "ok",
    "exact": True,
}


def checked_rows(table: object, *more: str, may_lack_columns: bool = False) -> pd.DataFrame:
    """Check that the table is a sweep's, and return its usual columns in plain dtypes.

    `more` names further columns to keep, which must hold numbers. With `may_lack_columns`, the
    table needs only those and `seed`. In the result, each row has one of `avg_degree` and
    `GIVEN_C`, and NaN for the other.
    """
    if not isinstance(table, pd.DataFrame):
        raise InputError(f"rows must be the DataFrame of a sweep, not {type(table).__name__}")
    if table.columns.has_duplicates:
        twice = table.columns[table.columns.duplicated()][0]
        raise InputError(f"rows has the column {twice!r} twice; join parts with concat(axis=0)")
    given = table if len(table) else to_frame([]).reindex(columns=_with_usual_columns(table))
    rows = _without_cut_rows(given.reset_index(drop=True))
    if may_lack_columns:
        rows = rows.assign(**{name: each for name, each in _STAND_INS.items() if name not in rows})
    rows = rows.assign(**{IS_INNER: _is_inner(rows), GIVEN_C: _given_c(rows)})
    if missing := [name for name in _COLUMNS if name not in rows]:
        raise InputError(f"rows must be the DataFrame of a sweep; it lacks {', '.join(missing)}")
    for name in more:
        if not isinstance(name, str) or name not in given:
            raise unknown_name("column", name, given.columns)
    if unknown := set(rows["method"]) - set(METHODS):
        raise InputError(f"rows has the unknown method {unknown.pop()!r}")
    # Plain dtypes, whatever pandas read or the user made: Arrow's, nullable ones, or categories.
    types: dict[str, Any] = dict.fromkeys([*NUMERIC_SETTINGS, *_VALUES], float)
    types |= dict.fromkeys(("calibration", "method", "status"), object)
    types |= {"n": int, "seed": "int64", "exact": bool}
    rows = rows[list(dict.fromkeys([*_COLUMNS, *more]))].copy()
    for name, kind in (types | dict.fromkeys(more, float)).items():
        try:
            rows[name] = rows[name].astype(kind)
        except (TypeError, ValueError) as error:
            raise InputError(f"{name.strip()} has a value that is not a number: {error}") from None
    # Values that differ only by rounding errors must fall into one group.
    for name in NUMERIC_SETTINGS[1:]:
        alike = rows.groupby(rows[name].map(rounded_parameter), dropna=False)
        rows[name] = alike[name].transform("first")
    return rows


def _without_cut_rows(rows: pd.DataFrame) -> pd.DataFrame:
    """Leave out, with a warning, the rows that a job was still writing when it was killed.

    Such a row lacks its last cells, and the last number that it has may lack digits.
    """
    last_columns = ["TOTAL", *(name for name in ("format", "format 3") if name in rows)]
    if len(last_columns) == 1 or "TOTAL" not in rows:
        return rows
    is_cut = rows[last_columns].isna().all(axis=1)
    if is_cut.any():
        message = f"Left out {count_of(int(is_cut.sum()), 'row')} whose line is cut short."
        warnings.warn(message, stacklevel=1)
    return rows[~is_cut].reset_index(drop=True)


def _with_usual_columns(table: pd.DataFrame) -> list[Any]:
    """Return the columns that every sweep has, and the table's own."""
    return list(dict.fromkeys([*to_frame([]).columns, *table.columns]))


def _is_inner(rows: pd.DataFrame) -> pd.Series | bool:
    """Return whether each row is of an inner subgraph. In formats 1 and 2, none is."""
    if "inner" not in rows:
        return False
    is_inner = rows["inner"].isin([True])
    formats = rows.get("format", rows.get("format 3"))
    if formats is None:
        return is_inner
    # A line of format 3 has the columns of the lines around it.
    return is_inner & ~formats.isin([1, 2] if formats.isin([4, 5]).any() else [1, 2, 3])


def _given_c(rows: pd.DataFrame) -> pd.Series | float:
    """Return the C by which each row was sampled. Beside a degree, a column `C` is a measure."""
    if "C" not in rows or "avg_degree" not in rows:
        return math.nan
    return rows["C"].astype(object).where(rows["avg_degree"].isna() & rows["C"].notna(), math.nan)


def varying(rows: pd.DataFrame, settings: tuple[str, ...]) -> list[str]:
    """Return those of the settings in which the rows differ."""
    return [name for name in settings if rows[name].nunique(dropna=False) > 1]


def groups(rows: pd.DataFrame, names: list[str]) -> list[tuple[dict[str, Any], pd.DataFrame]]:
    """Group the rows by the columns `names`, and return each group's settings and rows.

    The groups are sorted: numbers in ascending order with NaN last, and methods in the order of
    `METHODS`.
    """
    if not names:
        return [({}, rows)] if len(rows) else []

    def rank(name: str, value: Any) -> Any:
        if name == "method":
            return METHODS.index(value)
        return (True, 0) if pd.isna(value) else (False, value)

    grouped = rows.groupby(names, dropna=False)
    found = [(dict(zip(names, key, strict=True)), part) for key, part in grouped]
    return sorted(found, key=lambda group: [rank(*setting) for setting in group[0].items()])
