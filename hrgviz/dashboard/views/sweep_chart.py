"""One of the paper's charts on the page, where a click on a run opens its graph."""

from collections.abc import Callable
from functools import partial
from typing import Any

import holoviews as hv
from bokeh.models import CustomJS, TapTool
from markupsafe import Markup

from hrgviz.dashboard.components.chart import chart_box
from hrgviz.dashboard.components.markup import box, html, join, text
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.settings import MODEL_KEYS
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.sources import Sampled
from hrgviz.dashboard.sweep_job import Sweep
from hrgviz.plots.charts.nearest_mark import NEAREST_ROW
from hrgviz.plots.charts.rendering import ChartStyle, use_bokeh
from hrgviz.plots.charts.sweeps import GUIDE_DASH, Chart, sweep_overlay
from hrgviz.plots.theme import THEMES

# The browser names the graph under the tooltip: by the time an index arrived, rows may have moved.
_PICK = """
const {source, geometries} = cb_data
const row = nearest_row(source, cb_context.index.get_one(runs).glyph_view, geometries)
if (row !== undefined) runs.tags = [keys.map(key => source.data[key][row]), Date.now()]
"""


def sweep_card(pipeline: Pipeline, name: str, title: str) -> Any:
    """A card with a title, the chart of this name, and its key."""
    settings, state = pipeline.settings, pipeline.state.param

    def chart_of(sweep: Sweep | None) -> Chart | None:
        return sweep.figures.charts[name] if sweep and sweep.figures else None

    def open_graph(values: list[float]) -> None:
        settings.param.update(dict(zip(MODEL_KEYS, values, strict=True)), source="sampled")

    def draw(sweep: Sweep | None, at_rest: SolvedGraph | None, theme: str) -> Any:
        if (chart := chart_of(sweep)) is None:
            return None
        use_bokeh()
        ring = hv.Points(_runs_on(chart, at_rest), ["x", "y"], [], group="Open").opts(
            fill_alpha=0, line_color=THEMES[theme].text, line_width=2, size=14
        )
        style = ChartStyle(THEMES[theme], name=name, hooks=(partial(_add_tap, open_graph),))
        return sweep_overlay(chart._replace(y=chart.y._replace(label="")), style, ring)

    return box(
        "hrg-card hrg-panel hrg-grow",
        text(lambda sweep: _heading(title, chart_of(sweep)), state.sweep),
        chart_box("hrg-grow", draw, state.sweep, state.swept_beside, settings.param.theme),
        text(lambda sweep: _key(chart_of(sweep)), state.sweep, css="hrg-series"),
    )


def _runs_on(chart: Chart, solved: SolvedGraph | None) -> Any:
    source = solved.source if solved else None
    values = [getattr(source, key) if isinstance(source, Sampled) else -1 for key in MODEL_KEYS]
    return chart.runs[(chart.runs[list(MODEL_KEYS)] == values).all(axis=1)]


def _add_tap(on_pick: Callable[[list[float]], None], figure: Any) -> None:
    [runs] = figure.hover[0].renderers
    runs.on_change("tags", lambda attr, old, new: on_pick(new[0]))
    pick = CustomJS(args={"runs": runs, "keys": list(MODEL_KEYS)}, code=NEAREST_ROW + _PICK)
    figure.add_tools(tap := TapTool(renderers=[runs], behavior="inspect", callback=pick))
    figure.toolbar.active_tap = tap


def _heading(title: str, chart: Chart | None) -> Markup:
    guides = [f"dotted: {e.label}" for e in chart.key if e.dash == GUIDE_DASH] if chart else []
    caption = join(filter(None, (*chart.caption, *guides)), " · ") if chart else ""
    return html("<h2>{}</h2><small>{}</small>", title, caption)


def _key(chart: Chart | None) -> Markup:
    entry = "<span><i style='border-top: 3px {} {}'></i>{}</span> "
    series = (each for each in (chart.key if chart else ()) if each.dash != GUIDE_DASH)
    return join(html(entry, each.dash, each.colour, each.label) for each in series)
