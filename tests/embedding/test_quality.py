"""The map against what is known of a graph: its true points, its shape, or other maps of it."""

import networkx as nx
import numpy as np
import pytest

import hrgviz
from benchmarks import mercator
from benchmarks.embedding import MAPS, greedy_success, shuffled
from hrgviz.embedding import annealing, inference
from hrgviz.embedding.coarsening import coarsen
from tests.model.definition import connection_probabilities
from tests.public_data import FOLDER, needs_public_data

CORPUS = FOLDER / "corpus"
# Mercator's greedy success, AUC and held-out AUC on the benchmark's networks, rounded up. Where it
# was run twice, greedy success is that of the better run.
MERCATOR = {
    "email-Eu-core": (0.83, 0.945, 0.926),
    "polblogs": (0.83, 0.949, 0.919),
    "ca-GrQc": (0.06, 0.970, 0.898),
    "netscience": (0.45, 0.9965, 0.972),
    "hrg": (0.86, 0.993, 0.972),
}


def inferred_angles(graph, seed=0):
    bare, numbers = shuffled(graph)
    return hrgviz.embed(bare, seed=seed).phi[numbers]


def changes_round_the_circle(kinds, phi):
    ordered = np.asarray(kinds)[phi.argsort()]
    return (ordered != np.roll(ordered, 1)).sum()


@pytest.mark.parametrize(("alpha", "temperature"), [(0.6, 0), (0.75, 0), (0.75, 0.5), (1, 0.2)])
@pytest.mark.slow
def test_the_angles_of_samples_are_recovered_up_to_rotation_and_reflection(alpha, temperature):
    agreements = []
    for seed in range(5):
        graph = hrgviz.sample(1000, alpha, 15, temperature=temperature, seed=seed)
        phi = inferred_angles(graph)
        agreements.append(max(abs(np.exp(1j * (phi + s * graph.phi)).mean()) for s in (1, -1)))
    assert np.median(agreements) > 0.97


def test_refinement_makes_the_graph_more_likely_under_its_true_model(monkeypatch):
    graph = hrgviz.sample(800, 0.75, 12, temperature=0.5, seed=1)
    joined = nx.to_numpy_array(graph.to_networkx(), dtype=bool)

    def cost(phi):
        p = connection_probabilities(graph.r, phi, graph.R, 0.5)
        return -np.log(np.where(joined, p, 1 - p)[np.triu_indices(graph.n, 1)]).sum()

    refined = cost(inferred_angles(graph))
    monkeypatch.setattr(inference, "refine", lambda graph, *rest: np.ones(graph.n))
    assert refined < 0.97 * cost(inferred_angles(graph))
    assert refined < 1.1 * cost(graph.phi)


@pytest.mark.parametrize("n", [5, 40, 500])
def test_a_cycle_goes_once_round(n):
    phi = inferred_angles(hrgviz.from_edges(nx.cycle_graph(n).edges))
    strides = np.diff(phi.argsort()) % n
    assert set(strides) in ({1}, {n - 1})


def test_communities_stay_together():
    network = nx.planted_partition_graph(6, 30, 0.5, 0.01, seed=1)
    phi = inferred_angles(hrgviz.from_edges(network.edges))
    assert changes_round_the_circle(np.arange(180) // 30, phi) == 6


@pytest.mark.parametrize("seed", range(3))
def test_the_karate_club_splits_into_its_factions(seed):
    network = nx.karate_club_graph()
    phi = inferred_angles(hrgviz.from_edges(network.edges), seed)
    # A perfect split changes twice, a random order 17 times; member 8 sided against his friends.
    assert changes_round_the_circle([club for _, club in network.nodes(data="club")], phi) <= 6


@pytest.mark.parametrize("network", [nx.path_graph(1000), nx.star_graph(1000), nx.wheel_graph(999)])
def test_every_level_halves_the_graph(network):
    levels = coarsen(hrgviz.from_edges(network.edges), np.random.default_rng(0))
    assert all(np.bincount(level.parents).min() >= 2 for level in levels)
    assert not levels[-1].parents.any()


@pytest.mark.parametrize("temperature", [0, 0.5])
def test_about_as_many_pairs_lie_within_R_as_there_are_edges(temperature):
    graph = hrgviz.embed(hrgviz.sample(800, temperature=temperature, seed=1))
    near = hrgviz.distance(graph, *np.triu_indices(graph.n, 1)) <= graph.R
    assert near.sum() == pytest.approx(graph.m, rel=0.3)


def test_fitted_radii_explain_the_edges_better_than_the_degrees_do(monkeypatch):
    network = nx.les_miserables_graph()
    fitted = hrgviz.embedding_quality(hrgviz.embed(network))["log_likelihood"]
    monkeypatch.setattr(annealing, "_MOST_LEEWAY", 1.0)
    assert fitted > 0.9 * hrgviz.embedding_quality(hrgviz.embed(network))["log_likelihood"]


@needs_public_data
@pytest.mark.parametrize(
    ("name", "published"), [("C. elegans, Mercator", 0.92), ("Internet", 0.69)]
)
def test_greedy_routing_reaches_the_published_maps(name, published):
    bare, _ = shuffled(hrgviz.read(CORPUS / "embedded" / MAPS[name][0]))
    assert greedy_success(hrgviz.embed(bare)) > published


@needs_public_data
@pytest.mark.slow
@pytest.mark.parametrize("name", MERCATOR)
def test_the_maps_are_at_least_as_good_as_those_of_mercator(name):
    network = mercator.load_network(CORPUS, mercator.NETWORKS[name])
    own = mercator.scores(mercator.Network(*map(hrgviz.embed, network)))
    assert np.greater_equal(own, MERCATOR[name]).all(), own
