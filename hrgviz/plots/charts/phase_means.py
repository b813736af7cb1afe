"""Work out the table of the mean time that each method spends in each phase."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from hrgviz.clique import PHASES, Result
from hrgviz.experiments.checked_rows import groups
from hrgviz.plots.charts.runs import describe, graphs_text, joined, select, timeouts_text
from hrgviz.plots.charts.timings import phases_of

_SHADE = "#e69f00"
_DEEPEST_SHADE = 0.45  # the opacity of the background of a phase that takes all of the time


class PhaseCell(NamedTuple):
    """A `PhaseCell` holds the text and the CSS background colour of one cell of the table."""

    text: str
    shade: str = "transparent"


class MethodMeans(NamedTuple):
    """A `MethodMeans` is one line of the table: a method's mean times for one set of parameters."""

    settings: str  # the parameters in which it differs from other lines of the table
    method: str
    cells: list[PhaseCell]  # one for each phase, then the total


class PhaseMeans(NamedTuple):
    """A `PhaseMeans` is the whole table: its caption, the phases of its columns, and its lines."""

    caption: str
    phases: list[str]
    lines: list[MethodMeans]


def phase_means(rows: pd.DataFrame) -> PhaseMeans:
    """Return the table of mean milliseconds for a sweep's rows at their largest n."""
    selection = select(rows, "TOTAL", with_timeouts=True).at_largest_n()
    shown = selection.shown
    if shown.empty:
        return PhaseMeans(joined("nothing to show", selection.left_out_text()), [], [])
    phases = [phase for phase in PHASES if shown[phase].notna().any()]
    others = [name for name in selection.varying if name != "method"]
    lines, counts = [], []
    for settings, runs in groups(shown, [*others, "method"]):
        method = settings.pop("method")
        # A run that never reached a phase spent no time in it.
        means = (runs[[*phases, "TOTAL"]].sum(min_count=1) / len(runs)).dropna().to_dict()
        cells = _cells(means, phases, is_bound=(runs["status"] == "timeout").any())
        lines.append(MethodMeans(describe(settings), method, cells))
        counts.append(runs["seed"].nunique())
    caption = joined(
        selection.fixed_text(),
        f"ms, mean of {graphs_text(counts)}",
        timeouts_text("≥", int((shown["status"] == "timeout").sum())),
        selection.left_out_text(),
    )
    return PhaseMeans(caption, phases, lines)


def means_of_results(results: Sequence[Result]) -> PhaseMeans:
    """Return a table like that of `phase_means`, but with a line for each single result."""
    phases, lines = phases_of(results), []
    for run in results:
        seconds = {**run.timings, "TOTAL": sum(run.timings.values())}
        lines.append(MethodMeans("", run.method, _cells(seconds, phases, bool(run.stopped))))
    return PhaseMeans("", phases, lines)


def _cells(seconds: Mapping[str, float], phases: list[str], is_bound: bool) -> list[PhaseCell]:
    """Return a line's cells: one for each phase, shaded by its share, and one for the total.

    If `is_bound`, a run was stopped early, and the total is marked as a lower bound.
    """

    def cell(phase: str) -> PhaseCell:
        if phase not in seconds:
            return PhaseCell("–")
        opacity = round(255 * _DEEPEST_SHADE * seconds[phase] / (seconds["TOTAL"] or 1))
        return PhaseCell(_milliseconds(seconds[phase]), f"{_SHADE}{opacity:02x}")

    return [
        *map(cell, phases),
        PhaseCell(("≥ " if is_bound else "") + _milliseconds(seconds["TOTAL"])),
    ]


def _milliseconds(seconds: float) -> str:
    """Format a time in milliseconds, to three significant digits but at most two decimals."""
    value = 1000 * seconds
    if value < 0.005:
        return "<0.01"
    decimals = min(max(2 - math.floor(math.log10(value)), 0), 2)
    return f"{value:,.{decimals}f}"
