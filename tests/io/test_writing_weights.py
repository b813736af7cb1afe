"""Written weights come back exactly, in hrgviz and in other libraries."""

import random
from dataclasses import replace
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest

import hrgviz
from tests.io.support import assert_same_graph, named_weights, weighted_graph, weights_of

STORED = Path(__file__).with_name("version_4")
NAMES = ["g.graphml", "g.gexf", "g.txt", "g.tsv.gz"]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("labels", [range(5), ["a b", "=c", "d;-e", "'f", "#g"]])
@pytest.mark.parametrize(
    "weights",
    [[0.1 + 0.2, -5e-324, 1.7976931348623157e308], [1, 1, 1], [0, np.nan, 2001], [np.nan] * 3, []],
)
def test_the_weights_come_back_exactly(tmp_path, name, labels, weights):
    G = nx.empty_graph(labels)
    nx.add_path(G, labels[: len(weights) + 1])
    graph = replace(hrgviz.as_graph(G), weights=np.array(weights, float))
    hrgviz.write(graph, path := tmp_path / name, weights=True)
    assert_same_graph(found := hrgviz.read(path), graph)
    assert named_weights(found) == named_weights(graph)
    assert hrgviz.read(path, weight=False).weights is None


def test_other_libraries_read_them(tmp_path):
    G = weighted_graph(random.Random(0))
    nx.set_node_attributes(G, 7, "weight")
    hrgviz.write(G, graphml := tmp_path / "g.graphml")
    hrgviz.write(G, gexf := tmp_path / "g.gexf")
    hrgviz.write(G, listed := tmp_path / "g.txt", weights=True)
    for found in (nx.read_graphml(graphml), nx.read_gexf(gexf), nx.read_weighted_edgelist(listed)):
        assert weights_of(found) == weights_of(G)
    theirs = igraph.Graph.Read_GraphML(str(graphml))
    found = {frozenset(theirs.vs[edge.tuple]["id"]): edge["weight"] for edge in theirs.es}
    assert found == weights_of(G)
    assert set(hrgviz.read(graphml).attributes["weight"]) == set(theirs.vs["weight"]) == {7}


@pytest.mark.parametrize("name", ["g.txt", "g.clq", "g.csv"])
def test_other_files_are_those_of_the_graph_without_weights(tmp_path, name):
    graph, path = hrgviz.as_graph(weighted_graph(random.Random(0))), tmp_path / name
    hrgviz.write(graph, path)
    written = path.read_bytes()
    hrgviz.write(replace(graph, weights=None), path)
    assert path.read_bytes() == written


@pytest.mark.parametrize("name", NAMES[:3])
def test_only_a_file_with_weights_has_format_4(tmp_path, name):
    graph, path = hrgviz.as_graph(nx.karate_club_graph()), tmp_path / name
    hrgviz.write(graph, path, weights=True)
    assert "hrgviz format=4 " in path.read_text()
    hrgviz.write(replace(graph, weights=None), path)
    assert "hrgviz format=1 " in path.read_text()


@pytest.mark.parametrize("name", ["g.clq", "g.csv.gz", "g.json", "g.svg", "g.html"])
def test_a_format_that_cannot_hold_them_is_refused(tmp_path, name):
    with pytest.raises(hrgviz.InputError, match="cannot hold the edges' weights"):
        hrgviz.write(nx.karate_club_graph(), tmp_path / name, weights=True)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", NAMES)
def test_a_graph_without_weights_is_refused(tmp_path, name):
    with pytest.raises(hrgviz.InputError, match="the graph has no edge weights"):
        hrgviz.write(nx.path_graph(3), tmp_path / name, weights=True)


@pytest.mark.parametrize("name", ["weights.graphml", "weights.gexf", "weights.tsv"])
def test_files_of_format_4_still_open(name):
    """The files in version_4 stand for users' stored files: never change or regenerate them."""
    graph = hrgviz.read(STORED / name)
    assert graph.labels.tolist() == ["Anna", "Bob Jr", "a;=6", "Zoë", "alone"]
    assert graph.edges().tolist() == [[0, 1], [0, 2], [1, 2], [2, 3]]
    assert list(named_weights(graph).values()) == [0.1, -2.5, None, 1]
    assert (graph.r.tolist(), graph.R) == ([1, 2, 3, 4, 5], 6)
