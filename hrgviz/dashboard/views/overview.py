"""The first screen's side: the result in words, and where the time went."""

from typing import Any

import panel as pn

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.chart import chart_box
from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.widgets import method_choice
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.state import Timings
from hrgviz.glossary import GLOSSARY
from hrgviz.plots.charts.rendering import ChartStyle
from hrgviz.plots.charts.timings import timing_chart
from hrgviz.plots.theme import THEMES


def overview(pipeline: Pipeline, _browser: HrgBrowser) -> list[Any]:
    settings, state = pipeline.settings, pipeline.state.param
    height = pn.bind(lambda rows: {"height": f"{21 * len(rows) + 40}px"}, settings.param.methods)
    timings = box(
        "hrg-card hrg-panel hrg-side",
        box("hrg-row", text("page.heading", "Where the time goes"), method_choice(settings)),
        text("overview.timing_sentence", state.timings, state.solved),
        chart_box("", _chart, state.timings, settings.param.theme, styles=height),
        text("overview.timing_table", state.timings, css="hrg-phase-table"),
    )
    return [box("hrg-note", text("overview.story", state.solved, css="hrg-story")), timings]


def _chart(timings: Timings | None, theme: str) -> Any:
    rows = [(GLOSSARY[method].label, run) for method, run in timings.runs] if timings else []
    return timing_chart(rows, ChartStyle(THEMES[theme], name="timings")) if rows else None
