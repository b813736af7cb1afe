"""How the graph follows its model."""

from collections.abc import Callable
from typing import Any

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.chart import chart_box
from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import Statistics
from hrgviz.plots.charts.degrees import by_radius_chart, distribution_chart
from hrgviz.plots.charts.rendering import ChartStyle
from hrgviz.plots.theme import THEMES


def statistics(pipeline: Pipeline, _browser: HrgBrowser) -> list[Any]:
    measured, theme = pipeline.state.param.statistics, pipeline.settings.param.theme

    def card(name: str, chart: Callable[..., Any]) -> Any:
        def draw(values: Statistics | None, theme: str) -> Any:
            return values and chart(getattr(values, name), ChartStyle(THEMES[theme], name=name))

        heading = text(f"statistics.{name}", measured)
        return box(
            "hrg-card hrg-panel hrg-grow", heading, chart_box("hrg-grow", draw, measured, theme)
        )

    charts = card("distribution", distribution_chart), card("by_radius", by_radius_chart)
    bounds = box("hrg-card hrg-panel", text("statistics.bounds", measured))
    return [box("hrg-side hrg-stack", box("hrg-pair hrg-grow", *charts), bounds)]
