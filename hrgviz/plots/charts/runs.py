"""Choose the rows of a sweep that a figure can show, and say in words what they are."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import pandas as pd

from hrgviz.experiments.checked_rows import (
    GIVEN_C,
    GRAPH_SETTINGS,
    IS_INNER,
    checked_rows,
    varying,
)
from hrgviz.glossary import GLOSSARY
from hrgviz.utils.text import count_of

QUANTITIES = {"kernel_size": "kernel size", "clique_size": "clique size", "TOTAL": "running time"}

_LABELS = {
    "n": "n = {:,.0f}",
    "alpha": "α = {:g}",
    "avg_degree": "degree {:g}",
    "temperature": "T = {:g}",
    "calibration": "{} calibration",
}
# A caption leaves these out.
_USUAL_SETTINGS = {"temperature": 0.0, "calibration": "exact", IS_INNER: False}


class SweepSelection(NamedTuple):
    """A `SweepSelection` divides a sweep's rows into those that a figure shows and the rest.

    Attributes
    ----------
    shown
        The rows that have the value to be plotted.
    left_out
        The rows that lack it.
    settings
        The columns that tell the rows apart: the model's parameters, and perhaps the method.
    """

    shown: pd.DataFrame
    left_out: pd.DataFrame
    settings: tuple[str, ...]

    @property
    def varying(self) -> list[str]:
        """Return the settings that have several values among the rows shown."""
        return varying(self.shown, self.settings)

    def fixed_text(self) -> str:
        """Describe the settings that all rows shown have in common, apart from the usual ones."""
        first = self.shown.iloc[0]
        fixed = (name for name in self.settings if name not in self.varying)
        unusual = (name for name in fixed if first[name] != _USUAL_SETTINGS.get(name))
        return describe({name: first[name] for name in unusual})

    def left_out_text(self) -> str:
        """Say how many rows are missing from the figure, and why; return "" if none is."""
        reasons = {"failed": "failed", "timeout": "timed out", "ok": "without a value"}
        counts = self.left_out["status"].value_counts()
        parts = [f"{counts[status]:,} {why}" for status, why in reasons.items() if status in counts]
        return "left out: " + ", ".join(parts) if parts else ""

    def at_largest_n(self) -> "SweepSelection":
        """Narrow the selection to the largest n that has a row to show.

        The rows of any larger n, none of which has a value, still count as left out.
        """
        if self.shown.empty:
            return self
        n = self.shown["n"].max()
        shown, left_out = self.shown, self.left_out
        return SweepSelection(shown[shown["n"] == n], left_out[left_out["n"] >= n], self.settings)


def select(table: pd.DataFrame, quantity: str, with_timeouts: bool = False) -> SweepSelection:
    """Choose the rows that have a value of `quantity`.

    For the running time, "TOTAL", each run keeps its row; one that timed out is shown only
    `with_timeouts`. For a size, one row is kept for each graph, from a run that determined it if
    there is one.
    """
    rows = checked_rows(table)
    usable = rows[quantity].notna()
    if quantity == "TOTAL":
        if not with_timeouts:
            usable &= rows["status"] == "ok"
        return SweepSelection(rows[usable], rows[~usable], ("method", *GRAPH_SETTINGS))
    if quantity == "clique_size":
        usable &= rows["exact"]
    usable_first = pd.concat([rows[usable], rows[~usable]])
    per_graph = usable_first.drop_duplicates([*GRAPH_SETTINGS, "seed"]).index
    rows, usable = rows.loc[per_graph], usable[per_graph]
    return SweepSelection(rows[usable], rows[~usable], GRAPH_SETTINGS)


def describe(settings: Mapping[str, Any]) -> str:
    """Put settings into words, such as 'α = 0.75, degree 10'. A missing one is left out."""

    def words(name: str, value: Any) -> str:
        if name == IS_INNER:
            return "inner subgraphs" if value else "whole graphs"
        if name == GIVEN_C:
            return f"C = {value:g}".replace("-", "−", 1 if value < 0 else 0)
        return GLOSSARY[value].label if name == "method" else _LABELS[name].format(value)

    return ", ".join(words(name, value) for name, value in settings.items() if pd.notna(value))


def graphs_text(counts: Iterable[int]) -> str:
    """Put the sizes of groups into words: '100 graphs', or '3–5 graphs' if they are unequal."""
    sizes = list(counts)
    fewest, most = min(sizes), max(sizes)
    return ("" if fewest == most else f"{fewest:,}–") + count_of(most, "graph")


def timeouts_text(mark: str, count: int) -> str:
    """Return the caption that explains the `mark` on `count` runs that timed out, or "" for 0."""
    return f"{mark} lower bound: {count_of(count, 'run')} timed out" if count else ""


def joined(*parts: str) -> str:
    """Join the parts of a caption into one line, leaving out the empty ones."""
    return "  ·  ".join(filter(None, parts))
