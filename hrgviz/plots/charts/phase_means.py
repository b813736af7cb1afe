"""The mean time that each method spends in each phase."""

import math
from typing import NamedTuple

import pandas as pd

from hrgviz.clique import PHASES
from hrgviz.plots.charts.runs import describe, graphs_text, groups, joined, select, timeouts_text
from hrgviz.plots.charts.timings import PHASE_STYLES

_DEEPEST_SHADE = 0.45


class Cell(NamedTuple):
    text: str
    shade: str = "transparent"


class MethodMeans(NamedTuple):
    settings: str  # the parameters in which it differs from other lines of the table
    method: str
    cells: list[Cell]  # one for each phase, then the total


class PhaseMeans(NamedTuple):
    caption: str
    phases: list[str]
    lines: list[MethodMeans]


def phase_means(rows: pd.DataFrame) -> PhaseMeans:
    """The table for the largest n, in milliseconds."""
    selection = select(rows, "TOTAL", with_timeouts=True).at_largest_n()
    shown = selection.shown
    if shown.empty:
        return PhaseMeans(joined("nothing to show", selection.left_out_text()), [], [])
    phases = [phase for phase in PHASES if shown[phase].notna().any()]
    others = [name for name in selection.varying if name != "method"]
    lines, counts = [], []
    for settings, runs in groups(shown, [*others, "method"]):
        method = settings.pop("method")
        lines.append(MethodMeans(describe(settings), method, _cells(runs, phases)))
        counts.append(runs["seed"].nunique())
    caption = joined(
        selection.fixed_text(),
        f"ms, mean of {graphs_text(counts)}",
        timeouts_text("≥", int((shown["status"] == "timeout").sum())),
        selection.left_out_text(),
    )
    return PhaseMeans(caption, phases, lines)


def _cells(runs: pd.DataFrame, phases: list[str]) -> list[Cell]:
    total = runs["TOTAL"].mean()

    def cell(phase: str) -> Cell:
        if runs[phase].isna().all():
            return Cell("–")
        mean = runs[phase].sum() / len(runs)  # a run that never reached it spent no time in it
        opacity = round(255 * _DEEPEST_SHADE * mean / total) if total else 0
        return Cell(_milliseconds(mean), f"{PHASE_STYLES[phase].colour}{opacity:02x}")

    mark = "≥ " if (runs["status"] == "timeout").any() else ""
    return [*map(cell, phases), Cell(mark + _milliseconds(total))]


def _milliseconds(seconds: float) -> str:
    """Three significant digits, to at most two decimals."""
    if (value := 1000 * seconds) < 0.005:
        return "<0.01"
    return f"{value:,.{min(max(2 - math.floor(math.log10(value)), 0), 2)}f}"
