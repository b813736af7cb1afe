"""Distances and greedy routes against their definitions and networkx."""

import itertools
import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import hrgviz
from hrgviz.embedding.routing import Router


def by_law_of_cosines(graph, u, v):
    r, phi = graph.r, graph.phi
    across = math.sinh(r[u]) * math.sinh(r[v]) * math.cos(phi[u] - phi[v])
    return math.acosh(max(math.cosh(r[u]) * math.cosh(r[v]) - across, 1))


def route_by_definition(graph, network, u, v):
    route = [u]
    while route[-1] != v and network[route[-1]]:
        step = min(sorted(network[route[-1]]), key=lambda w: by_law_of_cosines(graph, w, v))
        if step in route:
            break
        route.append(step)
    return route


def named(labels):
    """Return a path along a ray from the centre, whose vertex i is at radius i."""
    network = nx.path_graph(labels)
    for radius, label in enumerate(labels):
        network.nodes[label].update(r=float(radius), phi=1.0)
    return hrgviz.as_graph(network)


def test_distances_follow_the_law_of_cosines():
    graph = hrgviz.sample(60, 0.7, 6, seed=2)
    u, v = np.array(list(itertools.permutations(range(60), 2))).T
    expected = [by_law_of_cosines(graph, *pair) for pair in zip(u, v, strict=True)]
    assert hrgviz.distance(graph, u, v) == pytest.approx(expected)
    assert hrgviz.distance(graph, 3, 3) == 0
    assert type(hrgviz.distance(graph, np.int32(3), np.array(7))) is float


def test_the_edges_of_a_huge_disk_are_the_pairs_within_R():
    graph = hrgviz.sample_inner(10**7, seed=1)
    others = graph.labels[1:]
    is_near = hrgviz.distance(graph, graph.labels[0], others) <= graph.R
    assert others[is_near].tolist() == graph.labels[graph.indices[: graph.indptr[1]]].tolist()


@pytest.mark.parametrize(
    "labels", [[30, 10, 20], ["ann", "bo", "cy"], [(0, 1), (1, 2), (2, 0)], [2.5, "b", (1, 2)]]
)
@pytest.mark.parametrize("collection", [list, pd.Series, iter])
def test_labels_of_any_kind_keep_their_order(labels, collection):
    graph, (a, b, c) = named(labels), labels
    assert hrgviz.distance(graph, c, a) == pytest.approx(2)
    assert hrgviz.distance(graph, collection([c, a, c]), [a, b, c]) == pytest.approx([2, 1, 0])
    assert hrgviz.distance(graph, b, collection([c, b])) == pytest.approx([1, 0])
    assert hrgviz.greedy_route(graph, c, a) == [c, b, a]


def test_a_tuple_is_a_list_of_labels_unless_the_labels_are_tuples():
    assert hrgviz.distance(named([5, 6, 7]), (5, 6), (7, 7)) == pytest.approx([2, 1])
    assert hrgviz.distance(named([5, 6, 7]), [], []).shape == (0,)


@pytest.mark.parametrize(
    ("u", "v", "words"),
    [
        ("anne", "bo", "'ann'"),
        (["ann", "bob"], "bo", "'bob'"),
        (["ann", "bo"], ["cy"], "u has the length 2, and v the length 1"),
        ({"ann", "bo"}, "cy", "give a list"),
        (np.array([["ann"]]), "cy", "one dimension"),
        (None, "cy", "None"),
    ],
)
def test_bad_labels_are_named(u, v, words):
    with pytest.raises(hrgviz.InputError, match=words):
        hrgviz.distance(named(["ann", "bo", "cy"]), u, v)


@pytest.mark.parametrize("function", [hrgviz.distance, hrgviz.greedy_route])
def test_a_graph_without_coordinates_is_sent_to_embed(function):
    with pytest.raises(hrgviz.InputError, match=r"no coordinates; hrgviz\.embed"):
        function(nx.path_graph(3), 0, 2)


def test_routes_follow_the_definition():
    graph = hrgviz.sample(70, 0.8, 4, temperature=0.7, seed=4)
    network, kinds = graph.to_networkx(), set()
    for u, v in itertools.product(range(70), repeat=2):
        route = hrgviz.greedy_route(graph, u, v)
        assert route == route_by_definition(graph, network, u, v)
        steps_away = any(np.diff(hrgviz.distance(graph, route, v)) > 0)
        kinds.add((route[-1] == v, steps_away))
    assert len(kinds) == 4


def test_the_target_is_preferred_to_another_vertex_at_its_position():
    graph = hrgviz.from_edges([(0, 1), (0, 2)], r=[1, 3, 3], phi=[0, 2, 2])
    assert hrgviz.greedy_route(graph, 0, 2) == [0, 2]


@pytest.mark.parametrize(
    "network",
    [nx.gnm_random_graph(60, 70, seed=1), nx.cycle_graph(31), nx.lollipop_graph(9, 12)],
)
def test_shortest_paths_are_as_short_as_those_of_networkx(network):
    n = len(network)
    router = Router(hrgviz.from_edges(network.edges, n=n, r=np.ones(n), phi=np.zeros(n)))
    lengths = dict(nx.shortest_path_length(network))
    for u, v in itertools.product(range(n), repeat=2):
        path = router.shortest(u, v).tolist()
        assert len(path) - 1 == lengths[u].get(v, -1)
        assert not path or ((path[0], path[-1]) == (u, v) and nx.is_path(network, path))
