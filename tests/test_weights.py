"""A graph's weights follow it through `threshold`, `subgraph` and the `to_` methods."""

import random

import networkx as nx
import numpy as np
import pytest

import hrgviz
from tests.io.support import named_weights, weighted_graph, weights_of


def graph_with_ties(seed):
    """A networkx graph whose weights have ties, zeros and signs, with an attribute and a map."""
    rng = random.Random(seed)
    G = weighted_graph(rng)
    nx.set_edge_attributes(G, {edge: rng.randint(-3, 3) for edge in G.edges}, "weight")
    for name in ("age", "r", "phi"):
        nx.set_node_attributes(G, {v: rng.randint(0, 6) for v in G}, name)
    return G


@pytest.mark.parametrize("absolute", [False, True])
@pytest.mark.parametrize(("low", "high"), [(0, None), (2, None), (None, 1), (-1, 1), (9, None)])
def test_a_threshold_keeps_the_edges_within_its_limits(low, high, absolute):
    for seed in range(20):
        G = graph_with_ties(seed)
        graph = hrgviz.as_graph(G)
        kept = graph.threshold(low, max_weight=high, absolute=absolute)
        for u, v, weight in list(G.edges(data="weight")):
            size = abs(weight) if absolute else weight
            if (low is not None and size < low) or (high is not None and size > high):
                G.remove_edge(u, v)
        assert named_weights(kept) == weights_of(G)
        assert dict(kept.to_networkx().nodes(data=True)) == dict(G.nodes(data=True))
        assert kept.labels.tolist() == graph.labels.tolist()
        assert hrgviz.max_clique(kept).size == max(map(len, nx.find_cliques(G)))


def test_a_missing_weight_passes_no_threshold():
    graph = hrgviz.as_graph(nx.Graph([(0, 1, {"weight": np.nan}), (1, 2, {"weight": 2})]))
    assert graph.threshold(-9).edges().tolist() == [[1, 2]]
    assert graph.threshold(max_weight=9).edges().tolist() == [[1, 2]]
    assert graph.to_networkx(weights=True).edges[0, 1] == {}


def test_a_subgraph_keeps_the_weights_of_its_edges():
    for seed in range(50):
        G, rng = graph_with_ties(seed), random.Random(seed)
        chosen = rng.sample(list(G), rng.randint(0, len(G)))
        assert named_weights(hrgviz.as_graph(G).subgraph(chosen)) == weights_of(G.subgraph(chosen))


def test_the_conversions_hold_the_weights_on_request():
    graph = hrgviz.as_graph(G := graph_with_ties(0))
    assert weights_of(graph.to_networkx(weights=True)) == weights_of(G)
    table = graph.to_pandas(weights=True)
    assert weights_of(nx.from_pandas_edgelist(table, edge_attr=True)) == weights_of(G)
    theirs = graph.to_igraph(weights=True)
    found = {frozenset(theirs.vs[edge.tuple]["name"]): edge["weight"] for edge in theirs.es}
    assert found == weights_of(G)
    expected = nx.to_numpy_array(G, graph.labels.tolist())
    assert np.array_equal(graph.to_scipy(weights=True).toarray(), expected)


def test_the_conversions_hold_no_weights_by_default():
    graph = hrgviz.as_graph(graph_with_ties(0))
    assert set(weights_of(graph.to_networkx()).values()) == {None}
    assert list(graph.to_pandas()) == ["source", "target"]
    assert not graph.to_igraph().is_weighted()
    assert set(graph.to_scipy().data) == {1}


@pytest.mark.parametrize(
    "method", ["threshold", "to_networkx", "to_igraph", "to_scipy", "to_pandas"]
)
def test_a_graph_without_weights_says_so(method):
    argument = 1 if method == "threshold" else True
    with pytest.raises(hrgviz.InputError, match="the graph has no edge weights"):
        getattr(hrgviz.from_edges([(0, 1)]), method)(argument)
