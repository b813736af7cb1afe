"""A graph's degrees beside the model's prediction."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hrgviz.graph import Graph
from hrgviz.model import expected_degree
from hrgviz.plots.charts.axes import Axis, count_axis, log_axis, power_text
from hrgviz.plots.layers import Layer, Tables, curves_table, marks_table
from hrgviz.plots.theme import Theme
from hrgviz.utils.arrays import Floats

_BINS_PER_DECADE = 6
_RADIAL_BINS = 24
_DOTS_PER_BIN = 80


class Model(NamedTuple):
    """What a graph was sampled with, beyond its own n and R."""

    alpha: float
    temperature: float


def chart_layers(theme: Theme) -> dict[str, Layer]:
    """The layers of both charts."""
    dots = {"fill_color": theme.accent, "line_color": None}
    return {
        "vertices": Layer("scatter", dots | {"size": 4, "fill_alpha": 0.3}),
        "predicted": Layer("multi_line", {"line_color": theme.clique, "line_width": 2.5}),
        "observed": Layer("scatter", dots | {"size": 9, "line_color": theme.card}),
    }


def degree_distribution_tables(graph: Graph, model: Model | None) -> Tables:
    """The share of vertices per degree, in bins of growing width, and the model's power law."""
    counts = np.bincount(graph.degrees, minlength=2)
    steps = np.arange(np.ceil(np.log10(len(counts)) * _BINS_PER_DECADE) + 1) / _BINS_PER_DECADE
    cuts = np.unique(np.minimum(np.round(10**steps), len(counts)).astype(int))
    shares = np.add.reduceat(counts, cuts[:-1]) / np.diff(cuts) / max(graph.n, 1)
    middles = np.sqrt(cuts[:-1] * (cuts[1:] - 1))
    tables = {"observed": marks_table((middles + 1j * shares)[shares > 0])}
    if model and graph.R is not None:
        # Expected degrees grow as e^((R − r)/2) from the rim, where a share e^(−α(R − r)) of the
        # vertices lies within r. So a share (least / k)^(2α) expects more than k neighbours.
        least = float(_expectation(graph, model)(np.array([graph.R]))[0])
        k = np.array([max(least, 1.0), max(len(counts), 2 * least)])
        density = 2 * model.alpha / k * (least / k) ** (2 * model.alpha)
        tables["predicted"] = curves_table([k + 1j * density])
    return tables


def degree_by_radius_tables(graph: Graph, model: Model | None) -> Tables:
    """Some vertices of each ring, the ring's mean degree, and the model's expected degree."""
    if graph.r is None or graph.n == 0:
        return {}
    r, degrees = graph.r, graph.degrees
    rings = (r * (_RADIAL_BINS / (r.max() or 1.0))).astype(np.intp).clip(max=_RADIAL_BINS - 1)
    sizes = np.bincount(rings)
    mean_r, mean_degree = (
        np.bincount(rings, values) / np.maximum(sizes, 1) for values in (r, degrees)
    )
    draws = np.random.default_rng(0).random(graph.n, np.float32)
    shown = np.flatnonzero(draws < (_DOTS_PER_BIN / np.maximum(sizes, 1))[rings])
    shown = shown[degrees[shown] > 0]  # the axis is logarithmic
    tables = {
        "vertices": marks_table(r[shown] + 1j * degrees[shown]),
        "observed": marks_table((mean_r + 1j * mean_degree)[mean_degree > 0]),
    }
    if model and graph.R is not None:
        radii = np.linspace(0, graph.R, 80)
        tables["predicted"] = curves_table([radii + 1j * _expectation(graph, model)(radii)])
    return tables


def distribution_axes(tables: Tables) -> tuple[Axis, Axis]:
    shares = log_axis("share of vertices", _values(tables, "y"), power_text)
    return log_axis("degree k", _values(tables, "x")), shares


def by_radius_axes(tables: Tables) -> tuple[Axis, Axis]:
    outermost = math.ceil(_values(tables, "x").max(initial=1))
    return count_axis("radius r", outermost), log_axis("degree", _values(tables, "y"))


def _values(tables: Tables, axis: str) -> Floats:
    """The x or the y of every mark and curve."""
    parts = (table[axis] if axis in table else table[axis + "s"][0] for table in tables.values())
    return np.concatenate([[], *parts])


def _expectation(graph: Graph, model: Model) -> Callable[[Floats], Floats]:
    return lambda r: expected_degree(r, graph.n, model.alpha, graph.R or 0.0, model.temperature)
