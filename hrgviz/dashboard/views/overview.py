"""The first screen's side: the result in words, and where the time went."""

from collections.abc import Sequence
from typing import Any

import panel as pn
from markupsafe import Markup

from hrgviz.clique import Result
from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.chart import chart_box
from hrgviz.dashboard.components.markup import box, html, join, table, text
from hrgviz.dashboard.components.widgets import method_choice
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.state import Timings
from hrgviz.plots.charts.rendering import ChartStyle
from hrgviz.plots.charts.timings import PHASE_STYLES, format_seconds, phases_of, timing_chart
from hrgviz.plots.theme import THEMES

_ROW_PIXELS, _AXIS_PIXELS = 22, 42
_ROOM_FOR_MEANINGS = 3  # with more methods than this, the phases are explained under the table


def overview(pipeline: Pipeline, _browser: HrgBrowser) -> list[Any]:
    settings, state = pipeline.settings, pipeline.state.param
    story = text(
        lambda solved: _story(solved.result) if solved else "", state.solved, css="hrg-story"
    )
    height = pn.bind(_chart_height, settings.param.methods)
    timings = box(
        "hrg-card hrg-panel hrg-side",
        text(_heading, state.timings),
        method_choice(settings),
        chart_box("", _chart, state.timings, settings.param.theme, styles=height),
        text(_phase_table, state.timings, css="hrg-phase-table"),
    )
    return [box("hrg-note", story), timings]


def _heading(timings: Timings | None) -> Markup:
    apart = ""
    if timings:
        loading, drawing = map(format_seconds, (timings.loading_seconds, timings.drawing_seconds))
        apart = f"not counted: {timings.loading} {loading}, drawing {drawing}"
    return html("<header><h2>Where the time goes</h2><small>{}</small></header>", apart)


def _chart(timings: Timings | None, theme: str) -> Any:
    if timings is None or not timings.runs:
        return None
    return timing_chart(timings.runs, ChartStyle(THEMES[theme], name="timings"))


def _chart_height(methods: Sequence[str]) -> dict[str, str]:
    return {"height": f"{len(methods) * _ROW_PIXELS + _AXIS_PIXELS}px"}


def _story(result: Result) -> Markup:
    k, kernel = len(result.initial_clique), len(result.kernel)
    if result.exact and not kernel:
        peeling = html("Peeling off vertices of degree below {} leaves an <b>empty kernel</b>.", k)
        ending = html("So the initial clique is <b>already maximum</b>.")
    else:
        peeling = html(
            "Peeling off vertices of degree below {} leaves a <b>kernel of {:,}</b>.", k, kernel
        )
        if not result.exact:
            ending = html(
                "The search was stopped: <b>{} ≤ ω ≤ {}</b>.", result.size, result.upper_bound
            )
        elif result.size == k:
            ending = html("It holds nothing larger, so <b>ω = {}</b>.", k)
        else:
            ending = html("Searching it finds a <b>maximum clique of {}</b>.", result.size)
    lines = {
        "initial": html("A greedy scan by degree finds an <b>initial clique of {}</b>.", k),
        "kernel": peeling,
        "clique": ending,
    }
    return join(html("<p><i class='marker {}'></i>{}</p>", *line) for line in lines.items())


def _phase_table(timings: Timings | None) -> Markup:
    runs = [run for _, run in timings.runs if isinstance(run, Result)] if timings else []
    if not runs:
        return html("")
    roomy, phases = len(runs) <= _ROOM_FOR_MEANINGS, phases_of(runs)

    def name(phase: str, explained: bool) -> Markup:
        colour, meaning = PHASE_STYLES[phase]
        swatch = html("<i class='swatch' style='background:{}'></i><code>{}</code>", colour, phase)
        return swatch + html("<span>{}</span>", meaning) if explained else swatch

    rows = [
        [name(phase, roomy), *(_ms(run.timings.get(phase)) for run in runs)] for phase in phases
    ]
    rows.append([html("<b>Total</b>"), *(_total(run) for run in runs)])
    notes = [_remark(run) for run in runs if not run.exact]
    notes += [] if roomy else [name(phase, True) for phase in phases]
    values = table(["milliseconds", *(run.method for run in runs)], rows, "phases")
    return values + join(html("<p class='remark'>{}</p>", note) for note in notes)


def _ms(seconds: float | None) -> str:
    if seconds is None:
        return "–"
    ms = seconds * 1000
    return (
        f"{ms:,.0f}"
        if ms >= 100
        else f"{ms:.1f}"
        if ms >= 10
        else f"{ms:.2f}"
        if ms >= 0.1
        else f"{ms:.3f}"
    )


def _total(run: Result) -> Markup:
    return html("<b>{}{}</b>", "> " if run.stopped else "", _ms(sum(run.timings.values())))


def _remark(run: Result) -> Markup:
    if run.stopped:
        return html("<b>{}</b> ran out of time, at a clique of {}.", run.method, run.size)
    if run.left_edges:
        return html(
            "<b>{}</b> sticks with {:,} vertices and {:,} edges left; it shows only ω ≥ {}.",
            run.method,
            run.left_vertices,
            run.left_edges,
            run.size,
        )
    return html(
        "<b>{}</b> found {}, but this graph's geometry proves nothing.", run.method, run.size
    )
