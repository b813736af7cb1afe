"""`from_points` above temperature 0."""

import numpy as np
import pytest

import hrgviz
from hrgviz.graph import is_threshold_graph
from tests.model.definition import assert_same_graph, connection_probabilities
from tests.model.test_thermal_edges import assert_standard_normal


@pytest.mark.parametrize(("temperature", "R"), [(0.3, 6), (0.9, 0)])
@pytest.mark.slow
def test_each_pair_of_any_points_has_its_probability(temperature, R):
    rng, runs = np.random.default_rng(0), 600
    r, phi = rng.uniform(0, 8, 30), rng.uniform(-20, 20, 30)  # some beyond R, in no order
    r[:3], phi[:3], r[3:5] = 7.5, -1.0, 0  # three coincide, and two lie at the centre
    graphs = (hrgviz.from_points(r, phi, R, temperature=temperature, seed=s) for s in range(runs))
    pairs = np.triu_indices(len(r), 1)
    counts = sum(graph.to_scipy().toarray() for graph in graphs)[pairs]
    p = connection_probabilities(r, phi, R, temperature)[pairs]
    variance = runs * p * (1 - p)
    testable = variance > 10
    assert testable.sum() > 50
    assert_standard_normal((counts - runs * p)[testable] / np.sqrt(variance[testable]))
    rest = (counts - runs * p)[~testable]
    assert abs(rest.sum()) < 4 * np.sqrt(variance[~testable].sum())
    assert np.abs(rest).max() < 15


@pytest.mark.parametrize("temperature", [0, 0.2, 0.9])
def test_the_points_and_seed_of_a_sample_give_its_edges_in_any_order(temperature):
    graph = hrgviz.sample(3000, temperature=temperature, seed=2**64 - 1)
    options = {"temperature": temperature, "seed": 2**64 - 1}
    assert_same_graph(hrgviz.from_points(graph.r, graph.phi, graph.R, **options), graph)
    order = np.random.default_rng(0).permutation(graph.n)
    shuffled = hrgviz.from_points(graph.r[order], graph.phi[order], graph.R, **options)
    np.testing.assert_array_equal(hrgviz.from_edges(order[shuffled.edges()]).edges(), graph.edges())


def test_warm_points_are_not_taken_for_a_threshold_graph():
    cold = hrgviz.sample(1000, avg_degree=20)
    warm = hrgviz.from_points(cold.r, cold.phi, cold.R, temperature=0.6)
    assert warm.model is None
    assert not is_threshold_graph(warm)
    with pytest.raises(hrgviz.InputError, match="coordinates"):
        hrgviz.max_clique(warm, "opt")


def test_no_points_and_the_farthest_points():
    assert hrgviz.from_points([], [], 3, temperature=0.5).n == 0
    far = hrgviz.from_points([300, 300, 300], [2, 3, 2], 300, temperature=0.9)
    assert far.edges().tolist() == [[0, 2]]


@pytest.mark.parametrize(
    ("name", "value"),
    [("temperature", v) for v in (1, -0.1, np.nan, "0.5")] + [("seed", v) for v in (-1, 0.5, None)],
)
def test_a_bad_temperature_or_seed_is_refused(name, value):
    with pytest.raises(hrgviz.InputError, match=name):
        hrgviz.from_points([1], [0], 3, **{name: value})
