import networkx as nx
import numpy as np
import pytest

import hrgviz
from hrgviz.plots.charts.degrees import Model, degree_by_radius_tables, degree_distribution_tables
from tests.plots.oracle import curves_of, points_of


def ratios(tables, scale):
    """Observed over predicted, with the prediction interpolated in the chart's own scales."""
    observed, (line,) = points_of(tables["observed"]), curves_of(tables["predicted"])
    predicted = np.exp(np.interp(scale(observed.real), scale(line.real), np.log(line.imag)))
    return observed.real, observed.imag / predicted


@pytest.mark.parametrize("model", [Model(0.75, 0.0), Model(1.0, 0.0), Model(0.75, 0.5)])
def test_a_large_sample_follows_both_predictions(model):
    graph = hrgviz.sample(300_000, model.alpha, temperature=model.temperature, seed=1)
    degree, ratio = ratios(degree_distribution_tables(graph, model), np.log)
    assert ratio[(degree > 30) & (degree < 150)] == pytest.approx(1, abs=0.25)
    radius, ratio = ratios(degree_by_radius_tables(graph, model), np.asarray)
    assert ratio[radius > 0.7 * graph.R] == pytest.approx(1, abs=0.1)


def test_a_star_has_its_two_degrees_and_no_prediction():
    tables = degree_distribution_tables(hrgviz.from_networkx(nx.star_graph(2)), None)
    assert points_of(tables["observed"]) == pytest.approx([1 + 2j / 3, 2 + 1j / 3])
    assert "predicted" not in tables


@pytest.mark.parametrize("n", [0, 3])
def test_a_graph_without_edges_has_nothing_on_log_axes(n):
    graph = hrgviz.from_edges([], r=np.zeros(n), phi=np.zeros(n))
    tables = degree_distribution_tables(graph, None) | degree_by_radius_tables(graph, None)
    assert [len(table["x"]) for table in tables.values()] == [0] * len(tables)
