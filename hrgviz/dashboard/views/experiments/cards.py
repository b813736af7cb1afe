"""Build the Experiments view's cards: the sweep's controls, and its chart."""

from collections.abc import Callable
from typing import Any

import holoviews as hv
import panel as pn
from bokeh.models import CustomJS, TapTool

from hrgviz.dashboard.components.chart import ChartCall, chart_box
from hrgviz.dashboard.components.markup import box
from hrgviz.dashboard.components.region import Region
from hrgviz.dashboard.components.widgets import button, method_choice, widget
from hrgviz.dashboard.engine.evaluation import Input
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.settings import MODEL_KEYS
from hrgviz.dashboard.stages.result import shown_graph
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.templates import macros
from hrgviz.dashboard.views.experiments.sweep import PLAN, Sweep, plan_sweep, sweep
from hrgviz.experiments import to_csv
from hrgviz.model import Model
from hrgviz.plots.charts.nearest_mark import NEAREST_ROW
from hrgviz.plots.charts.rendering import ChartStyle, use_bokeh
from hrgviz.plots.charts.sweeps import Chart, sweep_overlay
from hrgviz.plots.theme import THEMES

WORDS = macros("views/experiments/experiments.html")

_VARIED = {"by α": "alpha", "by degree": "avg_degree"}
_SEEDS = {f"{count} seeds": count for count in (10, 30, 100)}
_FIGURES = {
    "Kernel size": "kernel sizes",
    "Exponents": "exponents",
    "Kernels by rank": "cactus",
    "Running time": "running times",
    "Time in each phase": "phases",
}
# On a click, the browser sends the model's parameters of the nearest run. A row's index would not
# do, since a running sweep may have moved the rows by the time that it arrives.
_PICK = """
const {source, geometries} = cb_data
const row = nearest_row(source, cb_context.index.get_one(runs).glyph_view, geometries)
if (row !== undefined) runs.tags = [keys.map(key => source.data[key][row]), Date.now()]
"""


def build(region: Region) -> list[Any]:
    """Return the sweep's controls and its chart. A first sweep starts at once."""
    tab, settings = region.tab, region.settings
    varied, seeds, figure = (
        widget(pn.widgets.RadioButtonGroup, "hrg-wrapping", options=each)
        for each in (_VARIED, _SEEDS, _FIGURES)
    )
    chosen_figure = Input(figure.value)
    figure.param.watch(lambda event: tab.set(chosen_figure, event.new), "value")

    def start_sweep() -> None:
        tab.set(PLAN, plan_sweep(settings, varied.value, seeds.value))

    def save_rows() -> None:
        region.browser.save("sweep.csv", to_csv(tab.get(_sweep_so_far).rows).encode())

    def open_graph(values: list[float]) -> None:
        settings.param.update(dict(zip(MODEL_KEYS, values, strict=True)), source="sampled")

    def chart(tab: Tab) -> ChartCall | None:
        """Return the call that draws the chosen figure, or None if that is no chart yet."""
        name, so_far, theme = tab.get(chosen_figure), tab.get(_sweep_so_far), tab.settings.theme
        if not isinstance(so_far.figures.get(name), Chart):
            return None
        sliders = tab.get(_sliders)
        arguments = open_graph, so_far, name, sliders, theme
        return ChartCall(_draw, arguments, subject=(so_far.plan, name, sliders, theme))

    if tab.get(PLAN) is None:
        start_sweep()
    csv = button("Download CSV", save_rows, "hrg-fixed")
    region.follow_until_done(
        _sweep_so_far, lambda so_far: csv.param.update(disabled=not so_far.rows)
    )
    progress = region.text(
        WORDS.progress,
        _sweep_so_far,
        lambda tab: tab.read(sweep).is_busy,
        _sliders,
        css="hrg-sweep-progress",
    )
    run = button("Run sweep", start_sweep, "hrg-primary")
    buttons = box("hrg-row hrg-wrap", run, varied, seeds, method_choice(settings))
    caption = region.text(WORDS.caption, chosen_figure, _sweep_so_far, _sliders, css="hrg-roomy")
    cards = (
        box("hrg-card hrg-panel hrg-open", buttons, box("hrg-row", progress, csv)),
        box("hrg-card hrg-panel hrg-grow", figure, caption, chart_box(region, "hrg-grow", chart)),
    )
    return [box("hrg-side hrg-stack", *cards)]


def _sweep_so_far(tab: Tab) -> Sweep | Work[Sweep]:
    """Return the sweep as far as it has come, which is an empty one before its first turn."""
    return tab.get_or_none(sweep) or Work(Sweep, (tab.get(PLAN),))


def _sliders(tab: Tab) -> Model | None:
    """Return the settings of the graph on screen, or None if the page has not sampled one."""
    loaded = tab.get_or_none(shown_graph)
    return loaded.sliders if loaded else None


def _draw(
    on_pick: Callable[[list[float]], None],
    so_far: Sweep,
    name: str,
    sliders: Model | None,
    theme: str,
) -> Any:
    """Return the chart, with a ring round the page's own graph."""
    chart = so_far.figures[name]
    assert isinstance(chart, Chart)

    def add_tap(figure: Any) -> None:
        """Make a click on a run call `on_pick` with that run's model parameters."""
        if figure.select(TapTool):
            return
        [runs] = figure.hover[0].renderers
        runs.on_change("tags", lambda attr, old, new: on_pick(new[0]))
        pick = CustomJS(args={"runs": runs, "keys": list(MODEL_KEYS)}, code=NEAREST_ROW + _PICK)
        figure.add_tools(tap := TapTool(renderers=[runs], behavior="inspect", callback=pick))
        figure.toolbar.active_tap = tap

    use_bokeh()
    ring = hv.Points(so_far.runs_of(name, sliders), ["x", "y"], [], group="Open").opts(
        fill_alpha=0, line_color=THEMES[theme].text, line_width=2, size=14
    )
    return sweep_overlay(chart, ChartStyle(THEMES[theme], name=name, hooks=(add_tap,)), ring)
