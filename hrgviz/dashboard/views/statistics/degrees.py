"""Build the cards that compare the degrees of a graph with those of the model."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from hrgviz.dashboard.components.chart import ChartCall, chart_box
from hrgviz.dashboard.components.markup import box
from hrgviz.dashboard.components.region import Region, optional
from hrgviz.dashboard.stages.fitted_model import COMPARED_FIT, FittedModel, has_fitted_parameters
from hrgviz.dashboard.stages.result import best_result
from hrgviz.dashboard.stages.statistics import Statistics, statistics
from hrgviz.dashboard.stages.threshold import OmegaCurve, omega_curve, slider_scale
from hrgviz.dashboard.tab import Tab, setting
from hrgviz.dashboard.templates import macros
from hrgviz.plots.charts.degrees import by_radius_chart, distribution_chart
from hrgviz.plots.charts.rendering import ChartStyle
from hrgviz.plots.charts.thresholds import threshold_chart
from hrgviz.plots.theme import THEMES

WORDS = macros("views/statistics/degrees.html")

_CHARTS = {"distribution": distribution_chart, "by_radius": by_radius_chart}


def degree_cards(region: Region) -> list[Any]:
    """Return two charts of the degrees, above a table and, with weights, a chart of ω."""

    def card(name: str) -> Any:
        caption = region.text(getattr(WORDS, name), statistics, COMPARED_FIT)
        chart = chart_box(region, "hrg-grow", partial(_chart, name))
        return box("hrg-card hrg-panel hrg-grow", caption, chart)

    table = region.text(
        WORDS.table, statistics, COMPARED_FIT, has_fitted_parameters, meanwhile="Measuring…"
    )
    charts = box("hrg-pair hrg-grow", *map(card, _CHARTS))
    below = box(
        "hrg-pair hrg-below", box("hrg-card hrg-panel hrg-wider", table), _threshold_card(region)
    )
    return [charts, below]


def _threshold_card(region: Region) -> Any:
    """Return the card of ω against the threshold, which is hidden unless the graph has weights."""

    def parts() -> list[Any]:
        stages = omega_curve, setting("threshold")
        caption = region.text(WORDS.thresholds, *stages, meanwhile="Solving at each threshold…")
        return [caption, chart_box(region, "hrg-grow hrg-threshold-chart", _threshold_chart)]

    return region.filled_if(optional(slider_scale), box("hrg-card hrg-panel hrg-grow"), parts)


def _threshold_chart(tab: Tab) -> ChartCall | None:
    if (curve := tab.get(omega_curve)) is None:
        return None
    threshold, scale = tab.settings.threshold, curve.scale
    if threshold is None and not scale.lacks_weights:
        threshold = scale.notches[scale.loosest]
    present = () if threshold is None else ((threshold, tab.get(best_result).size),)
    return ChartCall(_draw_curve, (curve, present, tab.settings.theme))


def _draw_curve(curve: OmegaCurve, present: Sequence[tuple[float, int]], theme: str) -> Any:
    """Return the chart of ω against the threshold, with a marker on the page's own."""
    style, is_log = ChartStyle(THEMES[theme], name="thresholds"), curve.scale.spacing == "log"
    return threshold_chart(
        curve.scale.notches, curve.sizes, curve.are_exact, present, is_log, style
    )


def _chart(name: str, tab: Tab) -> ChartCall:
    return ChartCall(_draw, (name, tab.get(statistics), tab.get(COMPARED_FIT), tab.settings.theme))


def _draw(name: str, measures: Statistics, fitted: FittedModel | None, theme: str) -> Any:
    """Return one of the two charts. The distribution also shows that of a fitted network."""
    points = getattr(measures, name)
    if fitted and name == "distribution":
        points = points._replace(compared=fitted.original.distribution.observed)
    return _CHARTS[name](points, ChartStyle(THEMES[theme], name=name))
