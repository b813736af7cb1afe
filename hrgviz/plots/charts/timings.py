"""The timing plot: where each method spends its time, and how long it takes in all.

Totals differ by orders of magnitude, and a stacked bar on a log axis would misstate its parts. So
each row has a bar of shares on the left, and its total on a log axis on the right.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from hrgviz.clique import PHASES, Result
from hrgviz.errors import InputError
from hrgviz.plots.backend import load_backend
from hrgviz.plots.elements import overlay
from hrgviz.plots.layers import Layer, Table, Tables, append_row, text_layer
from hrgviz.plots.theme import Theme, theme_named

if TYPE_CHECKING:
    import holoviews as hv


class PhaseStyle(NamedTuple):
    colour: str
    meaning: str


PHASE_STYLES = {
    "INIT": PhaseStyle("#56b4e9", "greedy scan for a first clique"),
    "KERNEL": PhaseStyle("#00a37a", "peel off low-degree vertices"),
    "ORDER": PhaseStyle("#9b8ce0", "order the kernel's vertices"),
    "CNEEO": PhaseStyle("#cc79a7", "order the kernel's edges"),
    "CONST": PhaseStyle("#e69f00", "build each subproblem"),
    "INDEP": PhaseStyle("#d55e00", "solve it by bipartite matching"),
    "BRANCH": PhaseStyle("#0072b2", "branch where matching cannot"),
    "OTHER": PhaseStyle("#9aa4b2", "set-up and bookkeeping"),
}

ROW_POINTS = 26
_NAMES_END, _BAR_START, _BAR_END, _AXIS_START, _AXIS_END = 0.165, 0.18, 0.53, 0.57, 0.85


def plot_timings(
    results: Result | Iterable[Result] | Mapping[str, Result], *, theme: str = "light"
) -> hv.Overlay:
    """Plot one bar for each result, split by phase, beside its total time on a log axis.

    Rows are named by method, or by the keys of a mapping. A run that was stopped by its time limit
    is marked with ">". `theme` is "light" or "dark".

    >>> import hrgviz
    >>> graph = hrgviz.sample(500, seed=1)
    >>> plot = hrgviz.plot_timings([hrgviz.max_clique(graph, method) for method in ("auto", "opt")])
    >>> type(plot).__name__
    'Overlay'
    """
    rows, colours = _named(results), theme_named(theme)
    load_backend()
    phases = phases_of(result for _, result in rows)
    lines = 2.0 * len(rows) + 1.5 + math.ceil(len(phases) / 2) * 0.8
    tables = timing_tables(rows, lines, pitch=2.0)
    for row, (_, result) in enumerate(rows):
        values = (
            f"{phase} {format_seconds(result.timings[phase])}" for phase in phases_of([result])
        )
        y = 1 - (2 * row + 1.3) / lines
        append_row(tables["values"], x=_BAR_START, y=y, text="  ·  ".join(values))
    for place, phase in enumerate(phases):
        x, y = _BAR_START + 0.36 * (place % 2), 1 - (2 * len(rows) + 1.7 + place // 2 * 0.8) / lines
        colour, meaning = PHASE_STYLES[phase]
        append_row(tables["key"], x=x + 0.008, y=y, color=colour)
        append_row(tables["values"], x=x + 0.022, y=y, text=f"{phase}: {meaning}")

    def finish(figure: Any) -> None:
        figure.update(background_fill_color=colours.card, border_fill_color=colours.card)
        figure.toolbar.update(active_drag=None, active_scroll=None)

    return overlay(
        timing_layers(colours),
        tables,
        finish,
        xlim=(0, 1),
        ylim=(0, 1),
        toolbar=None,
        frame_width=820,
        frame_height=int(lines * ROW_POINTS),
    )


def format_seconds(seconds: float) -> str:
    """Three significant digits in a fitting unit: '41.2 µs', '1.3 s'."""
    rounded = float(f"{seconds:.3g}")
    unit, size = ("s", 1.0) if rounded >= 1 else ("ms", 1e-3) if rounded >= 1e-3 else ("µs", 1e-6)
    return f"{rounded / size:g} {unit}"


def phases_of(results: Iterable[Result]) -> list[str]:
    """The phases that any of the results ran, in display order."""
    ran = {phase for result in results for phase in result.timings}
    return [phase for phase in PHASES if phase in ran]


def timing_layers(theme: Theme) -> dict[str, Layer]:
    """The layers of the timing plot, on the unit square."""
    bar = {"fill_color": "color", "line_color": theme.card}
    key = {"fill_color": "color", "line_color": None, "size": 11, "marker": "square"}
    return {
        "grid": Layer("multi_line", {"line_color": theme.border, "line_width": 1}),
        "stems": Layer("multi_line", {"line_color": theme.accent, "line_width": 2.5}),
        "bars": Layer(
            "quad",
            bar,
            ("color", "phase", "time"),
            tooltips=(("phase", "@phase"), ("time", "@time")),
        ),
        "totals": Layer("scatter", {"fill_color": theme.accent, "line_color": None, "size": 10}),
        "key": Layer("scatter", key, ("color",)),
        "names": text_layer(theme.text, align="right"),
        "values": text_layer(theme.text, align="left"),
        "ticks": text_layer(theme.muted, 12),
    }


def timing_tables(rows: list[tuple[str, Result | str]], lines: float, pitch: float = 1.0) -> Tables:
    """Tables for a canvas `lines` high. A row holds a result, or the reason why there is none."""
    tables = {
        name: layer.empty_table() for name, layer in timing_layers(theme_named("light")).items()
    }
    totals = [_total(run) for _, run in rows if isinstance(run, Result)] or [1e-3]
    lowest = math.floor(math.log10(min(totals)) - 0.1)
    highest = max(math.ceil(math.log10(max(totals))), lowest + 2)

    def axis(exponent: float) -> float:
        return _AXIS_START + (_AXIS_END - _AXIS_START) * (exponent - lowest) / (highest - lowest)

    floor = 1 - pitch * len(rows) / lines
    append_row(
        tables["ticks"],
        x=(_BAR_START + _BAR_END) / 2,
        y=floor - 0.45 / lines,
        text="share of the time",
    )
    for exponent in range(lowest, highest + 1):
        for row in range(len(rows)):
            if isinstance(rows[row][1], Result):
                top = 1 - pitch * row / lines
                append_row(tables["grid"], xs=[axis(exponent)] * 2, ys=[top, top - 1 / lines])
        if (exponent - lowest) % math.ceil((highest - lowest) / 3) == 0:
            label = format_seconds(10.0**exponent)
            append_row(tables["ticks"], x=axis(exponent), y=floor - 0.45 / lines, text=label)

    for row, (name, run) in enumerate(rows):
        y = 1 - (pitch * row + 0.5) / lines
        append_row(tables["names"], x=_NAMES_END, y=y, text=name)
        if isinstance(run, str):
            append_row(tables["values"], x=_BAR_START, y=y, text=run)
            continue
        _append_bar(tables["bars"], run, y, 0.36 / lines)
        end = axis(math.log10(_total(run)))
        append_row(tables["stems"], xs=[_AXIS_START, end], ys=[y, y])
        append_row(tables["totals"], x=end, y=y)
        total = ("> " if run.stopped else "") + format_seconds(_total(run))
        append_row(tables["values"], x=end + 0.018, y=y, text=total)
    return tables


def _append_bar(table: Table, result: Result, y: float, half_height: float) -> None:
    phases = phases_of([result])
    shares = np.cumsum([0.0, *(result.timings[phase] for phase in phases)]) / _total(result)
    cuts = (_BAR_START + (_BAR_END - _BAR_START) * shares).tolist()
    for phase, left, right in zip(phases, cuts[:-1], cuts[1:], strict=True):
        append_row(
            table,
            left=left,
            right=right,
            bottom=y - half_height,
            top=y + half_height,
            color=PHASE_STYLES[phase].colour,
            phase=phase,
            time=format_seconds(result.timings[phase]),
        )


def _total(result: Result) -> float:
    return max(sum(result.timings.values()), 1e-9)


def _named(results: Any) -> list[Any]:
    if isinstance(results, Mapping):
        rows = [(str(name), result) for name, result in results.items()]
    else:
        runs = list(results) if isinstance(results, Iterable) else [results]
        rows = [(getattr(result, "method", ""), result) for result in runs]
    if not rows or not all(isinstance(result, Result) for _, result in rows):
        raise InputError("results must be one or more results of max_clique")
    return rows
