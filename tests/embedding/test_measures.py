"""`embedding_quality` against its definitions, computed over all pairs with other libraries."""

import itertools
import math
import threading
from concurrent.futures import CancelledError
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy import optimize, stats

import hrgviz
from hrgviz.embedding import joining, quality
from hrgviz.embedding.quality import connected_pairs, measure_map
from tests.embedding.test_routing import route_by_definition
from tests.model.definition import connection_probabilities


def all_pairs(graph):
    """Return the distance of every pair, and whether it is joined."""
    u, v = np.triu_indices(graph.n, 1)
    return hrgviz.distance(graph, u, v), graph.to_scipy().toarray()[u, v] == 1


@pytest.fixture(scope="module")
def small():
    graph = hrgviz.sample(90, 0.8, 4, temperature=0.6, seed=3)
    assert nx.number_connected_components(graph.to_networkx()) > 3
    return graph


def test_a_small_graph_has_every_pair_of_a_component_routed(small):
    network, stretches, count = small.to_networkx(), [], 0
    for component in nx.connected_components(network):
        for u, v in itertools.permutations(component, 2):
            route, count = route_by_definition(small, network, u, v), count + 1
            if route[-1] == v:
                stretches.append((len(route) - 1) / nx.shortest_path_length(network, u, v))
    found = hrgviz.embedding_quality(small)
    assert list(found) == ["greedy_success", "stretch", "auc", "log_likelihood"]
    assert found["greedy_success"] == len(stretches) / count < 1
    assert found["stretch"] == pytest.approx(np.mean(stretches))
    assert found["stretch"] > 1


def test_pairs_are_drawn_evenly_from_all_components():
    network = nx.disjoint_union_all([nx.path_graph(size) for size in (30, 1, 10, 2)])
    graph, rng = hrgviz.as_graph(network), np.random.default_rng(0)
    pairs = np.concatenate([connected_pairs(graph, 100, rng) for _ in range(200)])
    kinds, counts = np.unique(pairs, axis=0, return_counts=True)
    assert len(kinds) == 30 * 29 + 10 * 9 + 2
    assert all(u != v and nx.has_path(network, u, v) for u, v in kinds)
    assert stats.chisquare(counts).pvalue > 0.001


@pytest.mark.parametrize("has_ties", [False, True])
def test_auc_is_the_statistic_of_mann_and_whitney(small, has_ties):
    graph = replace(small, r=small.r.round(), phi=small.phi.round()) if has_ties else small
    distances, joined = all_pairs(graph)
    wins = stats.mannwhitneyu(distances[~joined], distances[joined]).statistic
    expected = wins / (joined.sum() * (~joined).sum())
    assert hrgviz.embedding_quality(graph)["auc"] == pytest.approx(expected)


@pytest.mark.parametrize("temperature", [0.03, 0.6])
def test_the_log_likelihood_is_the_largest_over_R_and_the_temperature(temperature):
    graph = hrgviz.sample(200, 0.8, 8, temperature=temperature, seed=3)
    joined = graph.to_scipy().toarray() == 1

    def cost(parameters):
        p = connection_probabilities(graph.r, graph.phi, *parameters)
        return -np.log(np.where(joined, p, 1 - p)[np.triu_indices(graph.n, 1)]).sum()

    best = optimize.minimize(cost, (graph.R, temperature), method="Nelder-Mead")
    found = measure_map(replace(graph, R=1.0))
    assert found.log_likelihood == pytest.approx(-best.fun, rel=1e-5)
    assert found.connection == pytest.approx(best.x, abs=0.002)


@pytest.mark.parametrize("is_inferred", [False, True])
def test_a_sample_of_the_pairs_estimates_them_all(is_inferred, monkeypatch):
    graph = hrgviz.sample(1900, 0.65, 10, temperature=0.4, seed=1)
    graph = hrgviz.embed(graph) if is_inferred else graph
    monkeypatch.setattr(quality, "_MOST_ROUTES", 10)
    exact = measure_map(graph)
    monkeypatch.setattr(joining, "MOST_EXACT_VERTICES", 100)
    monkeypatch.setattr(joining, "_SAMPLE_SIZE", graph.m - 1000)
    estimates = [measure_map(graph, seed) for seed in range(20)]
    assert len({each.log_likelihood for each in estimates}) == 20
    mean_likelihood = np.mean([each.log_likelihood for each in estimates])
    assert mean_likelihood == pytest.approx(exact.log_likelihood, rel=0.03)
    assert 1 - np.mean([each.auc for each in estimates]) == pytest.approx(1 - exact.auc, rel=0.05)


def test_a_large_sample_shows_its_own_model():
    graph = hrgviz.sample(50_000, 0.7, 10, temperature=0.3, seed=1)
    found = measure_map(graph)
    assert found.connection == pytest.approx((graph.R, 0.3), rel=0.01)
    is_near_R = abs(found.distances - graph.R) < 3
    model = 1 / (1 + np.exp((found.distances - graph.R) / 0.6))
    assert found.shares[is_near_R] == pytest.approx(model[is_near_R], abs=0.03)
    assert is_near_R.sum() >= 3


@pytest.mark.parametrize("n", [300, 20_000])
def test_distance_explains_a_threshold_graph_perfectly(n):
    found = hrgviz.embedding_quality(hrgviz.sample(n, seed=1))
    assert (found["auc"], found["log_likelihood"]) == (1, 0)


@pytest.mark.parametrize("radii", [[1, 1, 1, 1], [9, 9, 0, 0]])
def test_a_useless_map_is_as_likely_as_a_graph_without_geometry(radii):
    phi = [0, 0, 0, 0] if radii[0] == 1 else [0, 3, 0, 0]
    found = hrgviz.embedding_quality(hrgviz.from_edges([(0, 1)], n=4, r=radii, phi=phi))
    assert found["log_likelihood"] == pytest.approx(math.log(1 / 6) + 5 * math.log(5 / 6))
    assert found["auc"] == (0.5 if radii[0] == 1 else 0)


@pytest.mark.parametrize("n", [0, 1, 5, 3000])
def test_without_edges_there_is_nothing_to_measure(n):
    graph = hrgviz.from_edges([], n=n, r=np.ones(n), phi=np.arange(n))
    *undefined, log_likelihood = hrgviz.embedding_quality(graph).values()
    assert np.isnan(undefined).all()
    assert log_likelihood == 0


def test_a_complete_graph_has_no_auc():
    found = hrgviz.embedding_quality(hrgviz.from_points([1, 1, 1], [0, 1, 2], 5))
    assert (found["greedy_success"], found["stretch"], found["log_likelihood"]) == (1, 1, 0)
    assert math.isnan(found["auc"])


def test_the_seed_chooses_the_pairs():
    graph = hrgviz.sample(300, temperature=0.6, seed=1)
    first, again, other = (hrgviz.embedding_quality(graph, seed) for seed in (1, 1, 2))
    assert first == again != other


def test_bad_input_says_what_to_do(small):
    with pytest.raises(hrgviz.InputError, match=r"no coordinates; hrgviz\.embed"):
        hrgviz.embedding_quality(nx.path_graph(3))
    with pytest.raises(hrgviz.InputError, match="seed"):
        hrgviz.embedding_quality(small, seed=-1)


def test_it_can_be_cancelled(small):
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(CancelledError):
        hrgviz.embedding_quality(small, cancel=cancel)


def test_an_inner_subgraph_is_not_taken_for_the_whole():
    with pytest.warns(UserWarning, match="inner subgraph alone"):
        hrgviz.embedding_quality(hrgviz.sample_inner(10**5, seed=1))
