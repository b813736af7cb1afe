"""The table of the time that each method spends in each phase."""

import html
import math
from typing import Any

import holoviews as hv
import pandas as pd

from hrgviz.clique import PHASES
from hrgviz.plots.figures.canvas import Canvas
from hrgviz.plots.figures.runs import (
    Selection,
    describe,
    graphs_text,
    groups,
    joined,
    select,
    timeouts_text,
)
from hrgviz.plots.theme import FONT
from hrgviz.plots.timings import PHASE_STYLES

_DEEPEST_SHADE = 0.45


def plot_phase_table(
    rows: pd.DataFrame, *, theme: str = "light", width: int | None = 720
) -> hv.Div:
    """Tabulate the mean milliseconds of each method in each phase, at the largest n of a `sweep`.

    A cell is shaded by its share of the total. A mean that includes a run which timed out is a
    lower bound, and is marked "≥". For another n, pass its rows alone. `theme` is "light" or
    "dark"; `width=None` fills the page.

    >>> import hrgviz
    >>> rows = hrgviz.sweep(n=300, alpha=0.75, avg_degree=10, seeds=3, progress=False)
    >>> "KERNEL" in hrgviz.plot_phase_table(rows).data
    True
    """
    selection = select(rows, "TOTAL", with_timeouts=True).at_largest_n()
    canvas = Canvas(theme, width)
    body = "" if selection.shown.empty else _table(selection)
    caption = html.escape(_caption(selection))
    page = f'{_style(canvas)}<div class="hrg-phases"><p>{caption}</p>{body}</div>'

    def fit_contents(plot: Any, _element: hv.Div) -> None:  # the options insist on a height
        sizing = "stretch_width" if width is None else None
        plot.state.update(width=canvas.width, height=None, sizing_mode=sizing)

    return hv.Div(page).opts(hooks=[fit_contents], backend="bokeh")


def _caption(selection: Selection) -> str:
    shown = selection.shown
    if shown.empty:
        return joined("nothing to show", selection.left_out_text())
    counts = (len(part) for _, part in groups(shown, selection.varying))
    return joined(
        selection.fixed_text(),
        f"milliseconds, mean of {graphs_text(counts)}",
        timeouts_text("≥", int((shown["status"] == "timeout").sum())),
        selection.left_out_text(),
    )


def _table(selection: Selection) -> str:
    phases = [phase for phase in PHASES if selection.shown[phase].notna().any()]
    heads = "".join(f'<th title="{html.escape(PHASE_STYLES[p].meaning)}">{p}</th>' for p in phases)
    lines = [f"<tr><th></th>{heads}<th>TOTAL</th></tr>"]
    others = [name for name in selection.varying if name != "method"]
    for settings, part in groups(selection.shown, others):
        if settings:
            heading = html.escape(describe(settings))
            lines.append(f'<tr><th colspan="{len(phases) + 2}" class="group">{heading}</th></tr>')
        lines += [_line(runs, phases) for _, runs in groups(part, ["method"])]
    return f"<table>{''.join(lines)}</table>"


def _line(runs: pd.DataFrame, phases: list[str]) -> str:
    total = runs["TOTAL"].mean()
    mark = "≥ " if (runs["status"] == "timeout").any() else ""
    cells = [f"<th>{runs['method'].iloc[0]}</th>"]
    for phase in phases:
        if runs[phase].isna().all():
            cells.append("<td>–</td>")
            continue
        mean = runs[phase].fillna(0).mean()  # a run that never reached a phase spent no time in it
        shade = f"{PHASE_STYLES[phase].colour}{round(255 * _DEEPEST_SHADE * mean / total):02x}"
        cells.append(f'<td style="background:{shade}">{_milliseconds(mean)}</td>')
    return f"<tr>{''.join(cells)}<td><b>{mark}{_milliseconds(total)}</b></td></tr>"


def _milliseconds(seconds: float) -> str:
    """Three significant digits, to at most two decimals."""
    if (value := 1000 * seconds) < 0.005:
        return "&lt;0.01"
    return f"{value:,.{min(max(2 - math.floor(math.log10(value)), 0), 2)}f}"


def _style(canvas: Canvas) -> str:
    """Bokeh keeps these rules inside the table's own shadow root."""
    theme = canvas.theme
    return f"""<style>
    .bk-clearfix {{ width: 100%; container-type: inline-size; }}
    .hrg-phases {{ font: clamp(10px, 2.3cqw, 14px) {FONT}; color: {theme.text};
        background: {theme.card}; padding: 0.6em; overflow-x: auto; }}
    .hrg-phases p {{ color: {theme.muted}; margin: 0 0 0.6em; }}
    .hrg-phases table {{ border-collapse: collapse; width: 100%; font: inherit; color: inherit; }}
    .hrg-phases tr {{ border-bottom: 1px solid {theme.border}; }}
    .hrg-phases :is(th, td) {{ padding: 0.45em 0.3em; text-align: right; white-space: nowrap;
        font-variant-numeric: tabular-nums; }}
    .hrg-phases th {{ font-weight: 600; }}
    .hrg-phases th:first-child {{ text-align: left; }}
    .hrg-phases tr:first-child th {{ font-size: 0.85em; color: {theme.muted}; }}
    .hrg-phases .group {{ color: {theme.accent}; padding-top: 0.9em; }}
    </style>"""
