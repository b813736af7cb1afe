"""Choose the rows of a sweep that a figure can show, and say in words what they are."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import pandas as pd

from hrgviz.clique import METHODS, PHASES
from hrgviz.errors import InputError, unknown_name
from hrgviz.experiments import rounded_parameter, to_frame
from hrgviz.glossary import GLOSSARY
from hrgviz.utils.text import count_of

PARAMETERS: tuple[str, ...] = ("n", "alpha", "avg_degree", "temperature", "calibration")
QUANTITIES = {"kernel_size": "kernel size", "clique_size": "clique size", "TOTAL": "running time"}

_MEASURES = (*QUANTITIES, *PHASES)
_COLUMNS = [*PARAMETERS, "seed", "method", "status", "exact", *_MEASURES]
_LABELS = {
    "n": "n = {:,.0f}",
    "alpha": "α = {:g}",
    "avg_degree": "degree {:g}",
    "temperature": "T = {:g}",
    "calibration": "{} calibration",
}
_UNREMARKABLE = {"temperature": 0.0, "calibration": "exact"}


class Selection(NamedTuple):
    """The rows that have a value, those that lack one, and the settings that tell rows apart."""

    shown: pd.DataFrame
    left_out: pd.DataFrame
    settings: tuple[str, ...]

    @property
    def varying(self) -> list[str]:
        """The settings with several values among the rows shown."""
        return [name for name in self.settings if self.shown[name].nunique() > 1]

    def fixed_text(self) -> str:
        """The settings that all rows shown have in common."""
        first = self.shown.iloc[0]
        fixed = (name for name in self.settings if name not in self.varying)
        return describe({k: first[k] for k in fixed if first[k] != _UNREMARKABLE.get(k)})

    def left_out_text(self) -> str:
        """How many rows are missing from the figure, and why; empty if none is."""
        reasons = {"failed": "failed", "timeout": "timed out", "ok": "without a value"}
        counts = self.left_out["status"].value_counts()
        parts = [f"{counts[status]:,} {why}" for status, why in reasons.items() if status in counts]
        return "left out: " + ", ".join(parts) if parts else ""

    def at_largest_n(self) -> "Selection":
        """Only the largest n that has anything to show, and the larger ones as left out."""
        if self.shown.empty:
            return self
        n = self.shown["n"].max()
        shown, left_out = self.shown, self.left_out
        return Selection(shown[shown["n"] == n], left_out[left_out["n"] >= n], self.settings)


def select(frame: pd.DataFrame, quantity: str, with_timeouts: bool = False) -> Selection:
    """One row for each run if `quantity` is the time, and otherwise one for each graph."""
    rows = checked_rows(frame)
    usable = rows[quantity].notna()
    if quantity == "TOTAL":
        usable &= (rows["status"] == "ok") | with_timeouts
        return Selection(rows[usable], rows[~usable], ("method", *PARAMETERS))
    if quantity == "clique_size":
        usable &= rows["exact"]
    graph = [*PARAMETERS, "seed"]
    best_first = pd.concat([rows[usable], rows[~usable]]).drop_duplicates(graph).index
    rows, usable = rows.loc[best_first], usable[best_first]
    return Selection(rows[usable], rows[~usable], PARAMETERS)


def groups(rows: pd.DataFrame, names: list[str]) -> list[tuple[dict[str, Any], pd.DataFrame]]:
    """The rows of each combination of settings: numbers ascending, methods in their usual order."""
    if not names:
        return [({}, rows)] if len(rows) else []

    def rank(settings: dict[str, Any]) -> list[Any]:
        return [METHODS.index(v) if k == "method" else v for k, v in settings.items()]

    found = [(dict(zip(names, key, strict=True)), part) for key, part in rows.groupby(names)]
    return sorted(found, key=lambda group: rank(group[0]))


def describe(settings: Mapping[str, Any]) -> str:
    """'α = 0.75, degree 10'."""
    return ", ".join(
        GLOSSARY[value].label if name == "method" else _LABELS[name].format(value)
        for name, value in settings.items()
    )


def graphs_text(counts: Iterable[int]) -> str:
    """'100 graphs', or '3–5 graphs' for groups of unequal size."""
    fewest, most = min(counts := list(counts)), max(counts)
    return ("" if fewest == most else f"{fewest:,}–") + count_of(most, "graph")


def timeouts_text(mark: str, count: int) -> str:
    """What `mark` means in a figure that shows `count` runs which timed out; empty for none."""
    return f"{mark} lower bound: {count_of(count, 'run')} timed out" if count else ""


def joined(*parts: str) -> str:
    """The parts of a caption on one line."""
    return "  ·  ".join(filter(None, parts))


def checked_rows(frame: object, *more: str) -> pd.DataFrame:
    """The columns that every figure needs, and `more`, which must hold numbers."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"rows must be the DataFrame of a sweep, not {type(frame).__name__}")
    rows = frame if len(frame) else to_frame([])
    if missing := [name for name in _COLUMNS if name not in rows]:
        raise InputError(f"rows must be the DataFrame of a sweep; it lacks {', '.join(missing)}")
    for name in more:
        if not isinstance(name, str) or name not in rows:
            raise unknown_name("column", name, rows.columns)
    if unknown := set(rows["method"]) - set(METHODS):
        raise InputError(f"rows has the unknown method {unknown.pop()!r}")
    # Plain dtypes, whatever pandas read or the user made: Arrow's, nullable ones, or categories.
    types: dict[str, Any] = dict.fromkeys([*PARAMETERS[:-1], *_MEASURES], float)
    types |= dict.fromkeys(("calibration", "method", "status"), object)
    types |= {"n": int, "seed": "int64", "exact": bool}
    rows = rows[list(dict.fromkeys([*_COLUMNS, *more]))].reset_index(drop=True)
    for name, kind in (types | dict.fromkeys(more, float)).items():
        try:
            rows[name] = rows[name].astype(kind)
        except (TypeError, ValueError) as error:
            raise InputError(f"{name} has a value that is not a number: {error}") from None
    for name in ("alpha", "avg_degree", "temperature"):
        rows[name] = rows.groupby(rows[name].map(rounded_parameter))[name].transform("first")
    return rows
