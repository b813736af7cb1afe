"""Other libraries' objects keep their weights."""

import random
from decimal import Decimal

import igraph
import networkx as nx
import numpy as np
import pandas
import pytest
import scipy.sparse

import hrgviz
from tests.io.support import combined, named_weights, random_rows

CALLS = pandas.DataFrame(
    {"source": [*"abc"], "target": [*"bcd"], "calls": [2, 5, 3], "km": [0.5, None, 7]}
)


def networkx_of(kind, rows):
    G = kind()
    G.add_weighted_edges_from(rows)
    return G


def frame_of(rows):
    return pandas.DataFrame(rows, columns=["source", "target", "weight"])


@pytest.mark.parametrize(
    "make",
    [
        frame_of,
        lambda rows: frame_of(rows).set_index(["source", "target"]),
        lambda rows: frame_of(rows).groupby(["source", "target"])["weight"].sum(),
        lambda rows: frame_of(rows).astype({"weight": "Float64"}),
        lambda rows: frame_of(rows).astype({"weight": str}),
        lambda rows: frame_of([(u, v, {"weight": w}) for u, v, w in rows]),
        lambda rows: networkx_of(nx.MultiDiGraph, rows),
        lambda rows: networkx_of(nx.MultiDiGraph, [(u, v, Decimal(w)) for u, v, w in rows]),
        lambda rows: igraph.Graph.TupleList(rows, directed=True, weights=True),
    ],
)
def test_directed_repeats_are_combined_by_the_definition(make):
    for seed in range(20):
        rows = random_rows(random.Random(seed))
        assert named_weights(hrgviz.as_graph(make(rows))) == combined(rows)


@pytest.mark.parametrize(
    "make",
    [
        lambda rows: networkx_of(nx.MultiGraph, rows),
        lambda rows: igraph.Graph.TupleList(rows, weights=True),
    ],
)
def test_undirected_parallel_edges_are_added_up(make):
    rows = random_rows(random.Random(0), count=60)
    ascending = [(min(u, v), max(u, v), w) for u, v, w in rows]
    assert named_weights(hrgviz.as_graph(make(rows))) == combined(ascending)


def test_networkit():
    networkit = pytest.importorskip("networkit")
    rows, G = random_rows(random.Random(0)), networkit.Graph(8, weighted=True, directed=True)
    for row in rows:
        G.addEdge(*row)
    G.removeNode(0)
    assert named_weights(hrgviz.as_graph(G)) == combined(rows)
    assert hrgviz.as_graph(G, weight=False).weights is None
    assert hrgviz.as_graph(networkit.Graph(3)).weights is None


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_array, pandas.DataFrame])
@pytest.mark.parametrize("dtype", [np.int8, np.float32])
def test_a_matrix(form, dtype):
    matrix = np.random.default_rng(0).integers(-2, 3, (9, 9)).astype(dtype)
    rows = [(u, v, float(matrix[u, v])) for u, v in np.argwhere(matrix).tolist()]
    assert named_weights(hrgviz.from_adjacency(form(matrix))) == combined(rows)
    assert hrgviz.from_adjacency(form(matrix != 0)).weights is None


def test_an_attribute_is_detected_or_chosen():
    G = nx.Graph([(0, 1, {"weight": 3, "km": 7, "kind": "road"}), (1, 2, {"km": None})])
    graph = hrgviz.as_graph(G)
    assert graph.weights.tolist() == [3, 1]
    assert graph.notes == (
        "Took the edge weights from the attribute 'weight', with 1 for 1 edge without it.",
    )
    assert list(named_weights(hrgviz.as_graph(G, weight="km")).values()) == [7, None]
    assert hrgviz.as_graph(G, weight=False).notes == ()
    assert hrgviz.as_graph(G, weight="kind").notes == (
        "Took no edge weights from the attribute 'kind': 'road' is not a number.",
    )
    assert hrgviz.as_graph(nx.Graph([(0, 1, {"weight": 1})])).weights.tolist() == [1]


@pytest.mark.parametrize("odd", [(1, 2), [3], 2j, "heavy", np.ones(2), "\ud800", 10**400])
def test_an_odd_weight_leaves_the_graph_usable(odd):
    graph = hrgviz.as_graph(nx.Graph([(0, 1, {"weight": odd})]))
    assert graph.m == 1
    assert graph.weights is None or np.isnan(graph.weights).all()


def test_a_column_is_chosen_by_title_or_by_position_among_the_frames_own():
    indexed = CALLS.set_index(["source", "target"])
    assert hrgviz.as_graph(CALLS).weights is None
    for frame, weight in ((CALLS, "calls"), (CALLS, 2), (indexed, "calls"), (indexed, 0)):
        assert hrgviz.as_graph(frame, weight=weight).weights.tolist() == [2, 5, 3]
    assert list(named_weights(hrgviz.as_graph(CALLS, weight="km")).values()) == [0.5, None, 7]


@pytest.mark.parametrize(
    "frame", [CALLS, CALLS.drop(columns="km"), CALLS.rename(columns={"km": "Weight"})]
)
def test_a_frame_and_its_file_give_the_same_weights_and_notes(tmp_path, frame):
    frame.to_csv(path := tmp_path / "calls.csv", index=False)
    converted, read = hrgviz.as_graph(frame), hrgviz.read(path)
    assert (named_weights(converted), converted.notes) == (named_weights(read), read.notes)


@pytest.mark.parametrize(
    ("thing", "weight", "cause"),
    [
        (CALLS, "cals", "the nearest are 'calls'"),
        (CALLS, 1.5, "weight must be a name"),
        (nx.karate_club_graph(), "wieght", "the nearest are 'weight'"),
        (igraph.Graph.Ring(3), "weight", "there are none"),
        (nx.to_pandas_adjacency(nx.path_graph("abcd")), "a", "this DataFrame is a matrix"),
        (hrgviz.from_edges([(0, 1)]), False, "not for Graph"),
        ([("a", "b")], 2, "not for list"),
    ],
)
def test_a_wrong_choice_gets_its_cause(thing, weight, cause):
    with pytest.raises(hrgviz.InputError, match=cause):
        hrgviz.as_graph(thing, weight=weight)


@pytest.mark.parametrize("title", ["distance", "Correlation", "combined_score"])
def test_measures_that_do_not_add_up_are_averaged(title):
    rows = [("a", "b", 0.1)] * 3 + [
        ("b", "c", 2),
        ("c", "b", 3),
        ("b", "c", None),
        ("c", "d", None),
    ]
    table = pandas.DataFrame(rows, columns=["source", "target", title])
    for source in (
        table,
        nx.from_pandas_edgelist(table, edge_attr=True, create_using=nx.MultiGraph),
    ):
        graph = hrgviz.as_graph(source)
        np.testing.assert_array_equal(graph.weights, [0.1, 2.5, np.nan])
        assert "Took the mean weight for 2 edges" in " ".join(graph.notes)


def test_the_stronger_direction_wins_whatever_its_sign():
    network = nx.DiGraph([(1, 2, {"weight": -0.9}), (2, 1, {"weight": 0})])
    assert hrgviz.as_graph(network).weights.tolist() == [-0.9]


def test_an_edge_without_a_distance_is_not_taken_for_a_short_one():
    network = nx.Graph([(1, 2, {"distance": 50}), (2, 3, {"distance": 70}), (1, 3, {})])
    assert hrgviz.as_graph(network).threshold(max_weight=60).edges().tolist() == [[0, 1]]
