"""The maximal cliques are those of networkx and igraph, and both listings give labels."""

import itertools
import threading
import tracemalloc

import networkx as nx
import numpy as np
import pytest

import hrgviz
from hrgviz.clique import maximal
from tests.clique.families import FAMILIES
from tests.clique.support import random_graph
from tests.public_data import FOLDER, needs_public_data


def listed(graph, min_size, **options):
    return sorted(each.tolist() for each in hrgviz.maximal_cliques(graph, min_size, **options))


def test_small_random_graphs_at_every_least_size():
    for seed in range(1500):
        rng = np.random.default_rng(seed)
        graph = random_graph(rng.integers(1, 22), rng.uniform(0.02, 0.97), seed)
        cliques = sorted(map(sorted, nx.find_cliques(graph.to_networkx())))
        least = int(rng.integers(1, max(map(len, cliques)) + 2))
        assert listed(graph, least) == [each for each in cliques if len(each) >= least]


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
def test_every_family_of_graphs(family):
    for seed in range(15):
        graph = family(seed)
        cliques = sorted(map(sorted, graph.to_igraph().maximal_cliques()))
        for least in {1, 3, max(max(map(len, cliques)) - 2, 1)}:
            assert listed(graph, least) == [each for each in cliques if len(each) >= least]


def test_subproblems_of_several_words_and_batches_that_fill_up(monkeypatch):
    monkeypatch.setattr(maximal, "LARGEST_BATCH", 1000)
    graph = hrgviz.sample(1500, 0.55, 60, seed=2)
    cliques = sorted(map(sorted, graph.to_igraph().maximal_cliques(3)))
    assert max(map(len, cliques)) > 64
    assert listed(graph, 3) == cliques


@needs_public_data
@pytest.mark.parametrize(("name", "least"), [("email-Eu-core.txt.gz", 3), ("wiki-Vote.txt", 14)])
def test_real_networks(name, least):
    graph = hrgviz.read(FOLDER / "corpus/snap" / name)
    assert listed(graph, least) == sorted(map(sorted, graph.to_igraph().maximal_cliques(least)))


def test_the_default_leaves_out_edges_and_isolated_vertices():
    graph = hrgviz.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)], n=5)
    assert [each.tolist() for each in hrgviz.maximal_cliques(graph)] == [[0, 1, 2]]
    assert listed(graph, 1) == [[0, 1, 2], [2, 3], [4]]
    assert listed(hrgviz.from_edges([], n=0), 1) == []


@pytest.mark.parametrize("rename", [lambda v: v + 1, "v{}".format, lambda v: (v, v)])
def test_both_listings_give_the_callers_own_nodes(rename):
    network = nx.relabel_nodes(nx.karate_club_graph(), rename)
    cliques = [frozenset(each) for each in nx.find_cliques(network)]
    for found, least in (
        (hrgviz.maximal_cliques(network, labels=True), 3),
        (hrgviz.all_max_cliques(network, labels=True), 5),
    ):
        assert {frozenset(each.tolist()) for each in found} == {
            c for c in cliques if len(c) >= least
        }


def test_labels_of_a_graph_without_edges():
    found = hrgviz.all_max_cliques(nx.empty_graph("abc"), labels=True)
    assert sorted(each.tolist() for each in found) == [["a"], ["b"], ["c"]]


@pytest.mark.parametrize("apex", [False, True])
def test_large_sparse_subproblems(apex):
    network = nx.complete_multipartite_graph(130, 140, *[1] * apex)
    wanted = sorted(map(sorted, nx.find_cliques(network)))
    assert sorted(each.tolist() for each in hrgviz.all_max_cliques(network)) == wanted
    assert listed(network, 2) == wanted


def test_trillions_of_cliques_come_lazily_in_bounded_memory_and_stop_at_once():
    cancel = threading.Event()
    cliques = hrgviz.maximal_cliques(nx.turan_graph(90, 30), cancel=cancel)
    assert len(next(cliques)) == 30
    tracemalloc.start()
    assert sum(1 for _ in itertools.islice(cliques, 400_000)) == 400_000
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 25e6  # the cliques themselves take 48 MB
    cancel.set()
    assert list(cliques) == []


def test_a_search_that_finds_nothing_for_long_can_be_cancelled():
    graph, cancel = random_graph(600, 0.9, 0), threading.Event()
    threading.Timer(0.3, cancel.set).start()
    assert list(hrgviz.maximal_cliques(graph, 75, cancel=cancel)) == []


@pytest.mark.parametrize(
    "arguments", [{"min_size": 0}, {"min_size": 2.5}, {"labels": "yes"}, {"cancel": 1}]
)
def test_bad_arguments_are_refused_before_the_first_clique(arguments):
    with pytest.raises(hrgviz.InputError, match=f"{next(iter(arguments))} must be"):
        hrgviz.maximal_cliques([(0, 1)], **arguments)
