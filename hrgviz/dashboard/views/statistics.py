"""How the graph follows its model."""

from functools import partial
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from hrgviz.clique import Result, degeneracy
from hrgviz.dashboard.components.markup import Text, box, html, join
from hrgviz.dashboard.figure import LiveChart
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import Scene
from hrgviz.dashboard.sources import Sampled
from hrgviz.dashboard.views.base import SideView
from hrgviz.graph import Graph
from hrgviz.plots.charts.degrees import (
    Model,
    by_radius_axes,
    chart_layers,
    degree_by_radius_tables,
    degree_distribution_tables,
    distribution_axes,
)
from hrgviz.plots.layers import Tables


class _Measures(NamedTuple):
    distribution: Tables
    by_radius: Tables
    central: int | None  # vertices within R/2
    degeneracy: int


class Statistics(SideView):
    def __init__(self, pipeline: Pipeline) -> None:
        super().__init__(pipeline)
        self._measures = _Measures({}, {}, None, 0)
        self._charts = (
            LiveChart("distribution", chart_layers, log_x=True),
            LiveChart("by radius", chart_layers, log_x=False),
        )
        self._captions, self._bounds = (Text(), Text()), Text()
        cards = (
            box("hrg-card hrg-panel hrg-grow", caption, chart.layout)
            for caption, chart in zip(self._captions, self._charts, strict=True)
        )
        self.layout = box(
            "hrg-side hrg-tall",
            box("hrg-pair hrg-grow", *cards),
            box("hrg-card hrg-panel", self._bounds),
        )

    def refresh(self) -> None:
        if (scene := self._pipeline.settled_scene) and scene.layout:
            work = partial(_measure, scene.layout, _model(scene), scene.graph.r is not None)
            slot = self._pipeline.slots["statistics"]
            measures = slot.need(scene.serial, scene.lane, "Measuring", work)
            if measures and measures is not self._measures:
                self._measures = measures
                self._charts[0].frame(*distribution_axes(measures.distribution))
                self._charts[1].frame(*by_radius_axes(measures.by_radius))
                for caption, text in zip(self._captions, _captions(scene), strict=True):
                    caption.show(text)
            if measures:
                self._bounds.show(_bounds(scene.result, measures, _model(scene)))
        for chart, tables in zip(self._charts, self._measures[:2], strict=True):
            chart.show(tables, self._settings.theme)


def _model(scene: Scene) -> Model | None:
    source = scene.source
    return Model(source.alpha, source.temperature) if isinstance(source, Sampled) else None


def _measure(graph: Graph, model: Model | None, has_own_radii: bool) -> _Measures:
    central = None
    if has_own_radii and graph.r is not None and graph.R is not None:
        central = int(np.count_nonzero(graph.r <= graph.R / 2))
    tables = degree_distribution_tables(graph, model), degree_by_radius_tables(graph, model)
    return _Measures(*tables, central, degeneracy(graph))


def _captions(scene: Scene) -> list[Markup]:
    slope = curve = "No model is known for this graph."
    if not scene.graph.m:
        slope = curve = "This graph has no edges, so there is nothing to plot."
    elif model := _model(scene):
        slope = f"The predicted slope is −{2 * model.alpha + 1:.4g}."
        curve = "The line is the expected degree."
    elif scene.graph.r is None:
        curve = "The radii were inferred from the degrees."
    return [
        html("<h2>Degree distribution</h2><small>On log–log axes. {}</small>", slope),
        html("<h2>Degree against radius</h2><small>Large dots are means. {}</small>", curve),
    ]


def _bounds(result: Result, measures: _Measures, model: Model | None) -> Markup:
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
