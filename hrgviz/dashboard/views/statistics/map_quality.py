"""Build the cards that show how well the graph's map explains its edges."""

from typing import Any

from hrgviz.dashboard.components.chart import ChartCall, chart_box
from hrgviz.dashboard.components.markup import box
from hrgviz.dashboard.components.region import Region
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.stages.picture import is_drawing
from hrgviz.dashboard.stages.queues import SMALL_EXTRAS, queue_for
from hrgviz.dashboard.stages.result import layout
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.templates import macros
from hrgviz.embedding.joining import Connection
from hrgviz.embedding.quality import MapQuality, measure_map
from hrgviz.plots.charts.joining import joining_chart
from hrgviz.plots.charts.rendering import ChartStyle
from hrgviz.plots.theme import THEMES

WORDS = macros("views/statistics/map_quality.html")


def quality_cards(region: Region) -> Any:
    """Return the chart of the share of pairs that are joined, beside the table of the measures."""
    caption = region.text(WORDS.joining, map_quality, layout)
    table = region.text(WORDS.table, map_quality, layout, meanwhile="Measuring the map…")
    return box(
        "hrg-pair hrg-grow",
        box("hrg-card hrg-panel hrg-grow", caption, chart_box(region, "hrg-grow", _chart)),
        box("hrg-card hrg-panel hrg-grow", table),
    )


def map_quality(tab: Tab) -> Work[MapQuality]:
    """Measure the map of the graph on the page, once that is drawn."""
    graph, is_held = tab.get(layout), tab.get(is_drawing) or tab.is_dragging()
    queue = queue_for(graph, SMALL_EXTRAS)
    return Work(
        measure_map, (graph,), queue, "Measuring the map", "the map's quality", is_held=is_held
    )


def _chart(tab: Tab) -> ChartCall:
    """Ask for the chart, whose curve is that of a sample's own model, or else the one that fits."""
    quality, model = tab.get(map_quality), tab.get(layout).model
    connection = Connection(model.R, model.temperature) if model else quality.connection
    return ChartCall(_draw, (quality, connection, tab.settings.theme))


def _draw(quality: MapQuality, connection: Connection | None, theme: str) -> Any:
    style = ChartStyle(THEMES[theme], name="joining")
    return joining_chart(quality.distances, quality.shares, connection, style)
