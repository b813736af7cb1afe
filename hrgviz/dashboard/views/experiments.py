"""The paper's figures, from a small sweep around the page's settings."""

from collections.abc import Callable
from functools import partial
from typing import Any

import holoviews as hv
import panel as pn
from bokeh.models import CustomJS, TapTool

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.chart import chart_box
from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.widgets import button, method_choice, widget
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.settings import MODEL_KEYS
from hrgviz.dashboard.sweep_job import Sweep
from hrgviz.experiments import to_csv
from hrgviz.model import Model
from hrgviz.plots.charts.nearest_mark import NEAREST_ROW
from hrgviz.plots.charts.rendering import ChartStyle, use_bokeh
from hrgviz.plots.charts.sweeps import Chart, sweep_overlay
from hrgviz.plots.theme import THEMES

_VARIED = {"by α": "alpha", "by degree": "avg_degree"}
_SEEDS = {f"{count} seeds": count for count in (10, 30, 100)}
_FIGURES = {
    "Kernel size": "kernel sizes",
    "Kernels by rank": "cactus",
    "Running time": "running times",
    "Time in each phase": "phases",
}
# The browser names the graph under the tooltip: by the time an index arrived, rows may have moved.
_PICK = """
const {source, geometries} = cb_data
const row = nearest_row(source, cb_context.index.get_one(runs).glyph_view, geometries)
if (row !== undefined) runs.tags = [keys.map(key => source.data[key][row]), Date.now()]
"""


def experiments(pipeline: Pipeline, browser: HrgBrowser) -> list[Any]:
    settings, state = pipeline.settings, pipeline.state.param
    varied, seeds, figure = (
        widget(pn.widgets.RadioButtonGroup, "hrg-wrapping", options=each)
        for each in (_VARIED, _SEEDS, _FIGURES)
    )
    run = button(
        "Run sweep", lambda: pipeline.views.start_sweep(varied.value, seeds.value), "hrg-primary"
    )
    csv = button(
        "Download CSV",
        lambda: browser.save("sweep.csv", to_csv(pipeline.state.sweep.rows).encode()),
        "hrg-fixed",
        disabled=pn.bind(lambda sweep: not (sweep and sweep.rows), state.sweep),
    )
    progress = text(
        "experiments.progress", state.sweep, state.is_sweeping, css="hrg-sweep-progress"
    )
    buttons = box("hrg-row hrg-wrap", run, varied, seeds, method_choice(settings))

    def open_graph(values: list[float]) -> None:
        settings.param.update(dict(zip(MODEL_KEYS, values, strict=True)), source="sampled")

    shown = figure.param.value, state.sweep
    draw = partial(_draw, open_graph), *shown, state.model_at_rest, settings.param.theme
    chart = (
        figure,
        text("experiments.caption", *shown, css="hrg-roomy"),
        chart_box("hrg-grow", *draw),
    )
    cards = (
        box("hrg-card hrg-panel hrg-open", buttons, box("hrg-row", progress, csv)),
        box("hrg-card hrg-panel hrg-grow", *chart),
    )
    return [box("hrg-side hrg-stack", *cards)]


def _draw(
    on_pick: Callable[[list[float]], None],
    name: str,
    sweep: Sweep | None,
    model: Model | None,
    theme: str,
) -> Any:
    """The chart, with a ring round the page's own graph."""
    if not (sweep and isinstance(chart := sweep.figures.get(name), Chart)):
        return None

    def add_tap(figure: Any) -> None:
        if figure.select(TapTool):
            return
        [runs] = figure.hover[0].renderers
        runs.on_change("tags", lambda attr, old, new: on_pick(new[0]))
        pick = CustomJS(args={"runs": runs, "keys": list(MODEL_KEYS)}, code=NEAREST_ROW + _PICK)
        figure.add_tools(tap := TapTool(renderers=[runs], behavior="inspect", callback=pick))
        figure.toolbar.active_tap = tap

    use_bokeh()
    own = chart.runs[(chart.runs[list(MODEL_KEYS)] == (model or -1)).all(axis=1)]
    ring = hv.Points(own, ["x", "y"], [], group="Open").opts(
        fill_alpha=0, line_color=THEMES[theme].text, line_width=2, size=14
    )
    return sweep_overlay(chart, ChartStyle(THEMES[theme], name=name, hooks=(add_tap,)), ring)
