"""How the graph follows its model, or how a model twin follows its network."""

from typing import Any

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.chart import chart_box
from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import Statistics
from hrgviz.dashboard.twin import Twin
from hrgviz.plots.charts.degrees import by_radius_chart, distribution_chart
from hrgviz.plots.charts.rendering import ChartStyle
from hrgviz.plots.theme import THEMES

_CHARTS = {"distribution": distribution_chart, "by_radius": by_radius_chart}


def statistics(pipeline: Pipeline, _browser: HrgBrowser) -> list[Any]:
    shown = pipeline.state.param.statistics, pipeline.state.param.twin

    def card(name: str) -> Any:
        def draw(values: Statistics | None, twin: Twin | None, theme: str) -> Any:
            if values is None:
                return None
            points = getattr(values, name)
            if twin and name == "distribution":
                points = points._replace(compared=twin.original.distribution.observed)
            return _CHARTS[name](points, ChartStyle(THEMES[theme], name=name))

        chart = chart_box("hrg-grow", draw, *shown, pipeline.settings.param.theme)
        return box("hrg-card hrg-panel hrg-grow", text(f"statistics.{name}", *shown), chart)

    table = box("hrg-card hrg-panel", text("statistics.table", *shown))
    return [box("hrg-side hrg-stack", box("hrg-pair hrg-grow", *map(card, _CHARTS)), table)]
