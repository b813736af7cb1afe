import os
import re
import threading
import zlib
from concurrent.futures import CancelledError
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import hrgviz
from hrgviz.geometry import TAU, angular_reach, distance
from hrgviz.graph import is_inner_subgraph
from hrgviz.model.clustering import mean_clustering
from hrgviz.twins.fitting import fit_twin_model
from hrgviz.twins.hidden_degrees import solve_radii
from hrgviz.twins.sampling import draw_twin
from hrgviz.utils.threads import using_threads
from tests.model.definition import assert_same_graph, connection_probabilities
from tests.twins.networks import UNUSUAL, clustering_of, novel

pytestmark = pytest.mark.filterwarnings("error")


def mean_probability(r1, r2, R, temperature):
    """The probability of an edge at a uniform angle, from the exact hyperbolic distance."""
    if not temperature:
        return angular_reach(r1, r2, R) / np.pi
    ends = np.pi * np.append(0, np.geomspace(1e-9, 1, 1500))
    d = distance(r1[..., None], 0, r2[..., None], (ends[1:] + ends[:-1]) / 2)
    return (1 - np.tanh((d - R) / (4 * temperature))) / 2 @ np.diff(ends) / np.pi


@pytest.mark.parametrize("temperature", [0, 0.3, 0.99])
@pytest.mark.parametrize(
    "network",
    [
        nx.les_miserables_graph(),
        nx.wheel_graph(60),
        nx.gnp_random_graph(60, 0.93, seed=1),
        nx.dual_barabasi_albert_graph(1500, 1, 3, 0.5, seed=1),
        nx.complete_bipartite_graph(3, 700),
    ],
    ids=["novel", "wheel", "dense", "sparse", "hubs"],
)
def test_each_expected_degree_is_the_degree_in_the_network(network, temperature):
    degrees = hrgviz.as_graph(network).degrees
    r, R, _ = solve_radii(degrees, temperature)
    radii, class_of, sizes = np.unique(r, return_inverse=True, return_counts=True)
    p = mean_probability(radii[:, None], radii[None, :], R, temperature)
    np.testing.assert_allclose((p @ sizes - p.diagonal())[class_of], degrees, rtol=0.01)
    assert 0 < r.min() <= r.max() <= R


def test_degrees_over_many_twins_average_to_the_networks():
    graph = novel()
    model = fit_twin_model(graph)
    degrees = np.array([draw_twin(model, seed).degrees for seed in range(300)])
    assert np.abs((degrees.mean(axis=0) - graph.degrees) / stats.sem(degrees)).max() < 4
    assert (degrees[:, graph.degrees == 1] == 0).mean() == pytest.approx(np.exp(-1), abs=0.04)


def test_angles_are_uniform_and_edges_follow_the_twins_own_coordinates():
    model = fit_twin_model(hrgviz.sample(1500, temperature=0.5, seed=3))
    drawn = draw_twin(model, 0)
    assert model.radii.temperature == pytest.approx(0.5, abs=0.08)
    assert stats.kstest(drawn.phi / TAU, "uniform").pvalue > 1e-3
    joined = model.network.degrees > 0
    p = connection_probabilities(drawn.r, drawn.phi, drawn.R, model.radii.temperature)
    p = np.triu(p * np.outer(joined, joined), 1)
    cuts = [0, 0.01, 0.1, 0.3, 0.6, 0.9, 1]
    expected = np.histogram(p, cuts, weights=p)[0]
    found = np.histogram(p[tuple(drawn.edges().T)], cuts)[0]
    assert np.abs((found - expected) / np.sqrt(expected)).max() < 4


@pytest.mark.parametrize("name", ["florentine_families", "karate_club", "les_miserables"])
def test_every_twin_of_a_small_network_is_close(name):
    graph = hrgviz.as_graph(getattr(nx, f"{name}_graph")())
    model, clustering = fit_twin_model(graph), clustering_of(graph)
    for seed in range(40):
        drawn = draw_twin(model, seed)
        assert drawn.m == pytest.approx(graph.m, rel=0.05)
        assert clustering_of(drawn) == pytest.approx(clustering, abs=0.1)
    assert not model.misfit


@pytest.mark.parametrize("name", UNUSUAL)
def test_an_unusual_network_has_a_close_twin_or_a_note(name):
    graph = hrgviz.as_graph(UNUSUAL[name])
    drawn = hrgviz.twin(graph)
    assert (drawn.n, drawn.m) == (graph.n, pytest.approx(graph.m, rel=0.05))
    assert not drawn.degrees[graph.degrees == 0].any()
    np.testing.assert_array_equal(hrgviz.from_edges(drawn.edges(), n=drawn.n).indptr, drawn.indptr)
    assert ((drawn.r >= 0) & (drawn.r <= drawn.R)).all()
    if name in ("path", "bipartite", "disjoint cliques"):
        said = f"cannot reach the network's mean clustering of {clustering_of(graph):.2f}"
        assert said in drawn.notes[1]
    else:
        assert clustering_of(drawn) == pytest.approx(clustering_of(graph), abs=0.1)
        assert "cannot" not in " ".join(drawn.notes)
    if name in ("complete", "star"):
        np.testing.assert_array_equal(drawn.edges(), graph.edges())


def test_a_clustering_that_no_draw_reaches_is_noted():
    model = fit_twin_model(hrgviz.as_graph(nx.karate_club_graph()))._replace(clustering=0.0)
    drawn = draw_twin(model, 0)
    assert drawn.m == pytest.approx(78, rel=0.05)
    assert f"the nearest draw has {drawn.m} and {clustering_of(drawn):.2f}" in drawn.notes[1]


def test_the_vertices_are_kept_and_all_else_is_new():
    graph = hrgviz.embed(hrgviz.as_graph(nx.relabel_nodes(nx.karate_club_graph(), "v{}".format)))
    assert graph.weights is not None
    drawn = hrgviz.twin(graph, 3)
    assert drawn.attributes.equals(graph.attributes)
    assert drawn.labels.tolist() == graph.labels.tolist()
    assert (drawn.weights, drawn.model, drawn.is_inferred) == (None, None, False)
    assert not set(drawn.notes) & set(graph.notes)
    assert_same_graph(drawn, hrgviz.twin(hrgviz.from_edges(graph.edges()), 3))


def test_a_note_counts_the_vertices_that_came_out_isolated():
    graph = hrgviz.sample(2000, avg_degree=3)
    drawn = hrgviz.twin(graph)
    count = ((drawn.degrees == 0) & (graph.degrees > 0)).sum()
    assert re.match(f"{count} vertices .* isolated, as the model has it", drawn.notes[-2])
    assert drawn.notes[-1].endswith(f"stay so: {(graph.degrees == 0).sum()}.")
    assert drawn.model is None


def test_the_twin_of_an_inner_subgraph_says_so_and_is_none_itself():
    drawn = hrgviz.twin(hrgviz.sample_inner(20_000, 0.6))
    assert "inner subgraph alone" in drawn.notes[0]
    assert not is_inner_subgraph(drawn)


@pytest.mark.parametrize(
    ("make", "threads", "pinned"),
    [
        (novel, 1, (261, 1180165326)),
        (lambda: hrgviz.sample(3000, temperature=0.6), 1, (13111, 3446655309)),
        *(
            pytest.param(
                lambda: hrgviz.sample(150_000, 0.7, 6, temperature=0.4),
                threads,
                (436371, 2411446427),
                marks=pytest.mark.slow,
            )
            for threads in (1, 3)
        ),
    ],
)
def test_a_seed_keeps_its_twin(make, threads, pinned):
    with using_threads(threads):
        drawn = hrgviz.twin(make(), seed=1)
    assert (drawn.m, zlib.crc32(drawn.edges().astype("<i4").tobytes())) == pinned


@pytest.mark.parametrize("call", [hrgviz.twin, hrgviz.compare])
def test_bad_arguments_are_refused_and_an_event_cancels(call):
    for name, value in [("seed", -1), ("seed", 2**64), ("seed", "1"), ("cancel", True)]:
        with pytest.raises(hrgviz.InputError, match=name):
            call(novel(), **{name: value})
    cancel = threading.Event()
    cancel.set()
    with pytest.raises(CancelledError):
        call(novel(), cancel=cancel)


@pytest.mark.skipif("HRGVIZ_PUBLIC_DATA" not in os.environ, reason="needs the public data")
@pytest.mark.parametrize(
    "path",
    ["snap/ca-GrQc.txt", "snap/wiki-Vote.txt", "embedded/s1_internet/Internet_edgelist.txt"],
)
@pytest.mark.slow
def test_the_twin_of_a_real_network_resembles_it(path):
    graph = hrgviz.read(Path(os.environ["HRGVIZ_PUBLIC_DATA"], "corpus", path))
    drawn = hrgviz.twin(graph)
    assert np.corrcoef(graph.degrees, drawn.degrees)[0, 1] > 0.95
    assert drawn.m == pytest.approx(graph.m, rel=0.05)
    assert mean_clustering(drawn) == pytest.approx(mean_clustering(graph), abs=0.1)
