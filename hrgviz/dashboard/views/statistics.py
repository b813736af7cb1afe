"""How the graph follows its model."""

from collections.abc import Callable
from typing import Any

from markupsafe import Markup

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.chart import chart_box
from hrgviz.dashboard.components.markup import box, html, join, text
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import Statistics
from hrgviz.plots.charts.degrees import by_radius_chart, distribution_chart
from hrgviz.plots.charts.rendering import ChartStyle
from hrgviz.plots.theme import THEMES


def statistics(pipeline: Pipeline, _browser: HrgBrowser) -> list[Any]:
    measured, theme = pipeline.state.param.statistics, pipeline.settings.param.theme

    def card(name: str, caption: Callable[[Statistics], Markup], chart: Callable[..., Any]) -> Any:
        def draw(values: Statistics | None, theme: str) -> Any:
            return values and chart(getattr(values, name), ChartStyle(THEMES[theme], name=name))

        heading = text(lambda values: caption(values) if values else "", measured)
        return box(
            "hrg-card hrg-panel hrg-grow", heading, chart_box("hrg-grow", draw, measured, theme)
        )

    charts = (
        card("distribution", _distribution_caption, distribution_chart),
        card("by_radius", _by_radius_caption, by_radius_chart),
    )
    bounds = box("hrg-card hrg-panel", text(lambda v: _bounds(v) if v else "Measuring…", measured))
    return [box("hrg-side hrg-stack", box("hrg-pair hrg-grow", *charts), bounds)]


def _distribution_caption(measures: Statistics) -> Markup:
    model = measures.model
    slope = f"The predicted slope is −{2 * model.alpha + 1:.4g}." if model else ""
    heading = "<h2>Degree distribution</h2><small>On log–log axes. {}</small>"
    return html(heading, _remark(measures, slope))


def _by_radius_caption(measures: Statistics) -> Markup:
    inferred = "The radii were inferred from the degrees." if measures.central is None else ""
    curve = "The line is the expected degree." if measures.model else inferred
    heading = "<h2>Degree against radius</h2><small>Large dots are means. {}</small>"
    return html(heading, _remark(measures, curve))


def _remark(measures: Statistics, known: str) -> str:
    if not measures.has_edges:
        return "This graph has no edges, so there is nothing to plot."
    return known or "No model is known for this graph."


def _bounds(measures: Statistics) -> Markup:
    result, model = measures.result, measures.model
    central = "a clique only if all pairs within distance R are joined"
    if model and not model.temperature:
        central = "these are all joined, so ω is at least this"
    rows = [
        ("Within R/2", measures.central, "accent", central),
        ("Initial clique", len(result.initial_clique), "initial", "what the greedy scan finds"),
        (
            "ω" if result.exact else "Best found",
            result.size,
            "clique",
            "the maximum clique" if result.exact else "not proven",
        ),
        (
            "Degeneracy",
            measures.degeneracy,
            "kernel",
            "the deepest peeling that leaves something; ω is at most 1 more",
        ),
    ]
    longest = max(1, *(count or 0 for _, count, _, _ in rows))
    row = (
        "<tr><th scope='row'>{}</th><td><b>{:,}</b></td><td class='bar'>"
        "<i style='width:{:.1%};background:var(--hrg-{})'></i><small>{}</small></td></tr>"
    )
    cells = join(
        html(row, name, count, count / longest, colour, meaning)
        for name, count, colour, meaning in rows
        if count is not None
    )
    return html("<h2>Around the clique number</h2><table class='bounds'>{}</table>", cells)
