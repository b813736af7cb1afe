"""The likelihood's parts against their definitions."""

import numpy as np
import pytest

import hrgviz
from hrgviz.embedding.likelihood import Layout, far_degrees, sum_over_near, tabulate, vertex_cost
from hrgviz.embedding.nearby import slots_near, sort_into_bands
from hrgviz.embedding.temperature import estimate_temperature, reach_ratio
from hrgviz.geometry import TAU


def gaps(positions, position):
    return np.minimum((positions - position) % 1, (position - positions) % 1)


@pytest.mark.parametrize("n", [1, 2, 7, 300])
def test_a_run_of_slots_holds_every_near_vertex_of_its_band_once(n):
    rng = np.random.default_rng(n)
    positions = rng.random(n) ** 3  # crowded at 0, where runs wrap
    bands = sort_into_bands(positions, np.exp(rng.uniform(0, 8, n)))
    assert sorted(bands.vertices) == list(range(n))
    for band in range(len(bands.largest_factors)):
        start, stop = bands.band_starts[band : band + 2]
        assert 1 / bands.inverse_factors[start:stop].min() == bands.largest_factors[band]
        for position, span in rng.random((100, 2)) ** (1, 4):
            first, count = slots_near(bands, band, position, span)
            run = start + (first - start + np.arange(count)) % (stop - start)
            distances = gaps(positions[bands.vertices], position)
            assert len(set(run)) == count
            assert set(start + np.flatnonzero(distances[start:stop] <= span)) <= set(run)
            assert (distances[run] <= span + 2 / (stop - start)).all()


@pytest.mark.parametrize("beta", [1.5, 3])
def test_the_cost_of_a_vertex_is_the_sum_over_all_its_pairs(beta):
    graph = hrgviz.sample(400, temperature=0.5, seed=1)
    positions, factors = graph.phi / TAU, (graph.degrees + 1) / np.sqrt(8 * graph.m)
    layout = Layout(graph.indptr, graph.indices, positions, 1 / factors)
    for v in graph.degrees.argsort()[19::20]:
        is_other, is_joined = np.arange(graph.n) != v, graph.to_scipy()[[v]].toarray()[0] > 0
        bands = sort_into_bands(positions[is_other], 1 / factors[is_other])
        for position in (positions[v], 0.0, 0.999):
            chi = gaps(positions, position) / (factors * factors[v])
            non_edges = np.log1p(np.hypot(chi, 0.4) ** -beta) - np.log1p(8.0**-beta)
            costs = np.where(is_joined, 1.3 * np.log1p(chi**beta), np.maximum(non_edges, 0))
            cost = vertex_cost(layout, bands, tabulate(beta), v, position)
            assert cost == pytest.approx(costs[is_other].sum(), rel=0.02, abs=0.02)


@pytest.mark.parametrize("temperature", [1 / 3, 2 / 3])
def test_near_and_far_neighbours_add_up_to_the_expected_degree(temperature):
    n, beta = 4000, 1 / temperature
    positions = np.arange(n) / n
    factors = np.full(n, np.sqrt(10 * reach_ratio(temperature) / (2 * n)))  # for degree 10
    bands = sort_into_bands(positions, 1 / factors)
    near = sum_over_near(tabulate(beta).probabilities, bands, 0.5 / n, 1 / factors[0])
    chi = gaps(positions, 0.5 / n) / factors**2
    expected = (1 / (1 + np.hypot(chi, 0.4) ** beta)).sum()
    assert near + far_degrees(bands, beta)[0] == pytest.approx(expected, rel=0.02)
    assert (1 / (1 + chi**beta)).sum() == pytest.approx(10, rel=0.06)


@pytest.mark.parametrize(("true", "expected"), [(0, 1 / 3), (0.4, 0.4), (0.55, 0.55), (0.9, 2 / 3)])
def test_the_temperature_of_a_sample_is_found_from_its_true_angles(true, expected):
    graph = hrgviz.sample(5000, 1.0, 20, temperature=true, seed=1)
    factors = graph.degrees / np.sqrt(4 * graph.m)
    estimate = estimate_temperature(graph, graph.phi / TAU, factors)
    assert estimate == pytest.approx(expected, abs=0.04)
