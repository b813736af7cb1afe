"""Other libraries' objects, in and out."""

import subprocess
import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import hrgviz

KARATE = nx.karate_club_graph()
NOVEL = nx.les_miserables_graph()


def edge_set(graph):
    return set(map(frozenset, graph.labels[graph.edges()].tolist()))


def networkit_of(network):
    return pytest.importorskip("networkit").nxadapter.nx2nk(network)


@pytest.mark.parametrize(
    ("network", "convert"),
    [
        (NOVEL, lambda network: network),
        (NOVEL, nx.MultiDiGraph),
        (NOVEL, igraph.Graph.from_networkx),
        (NOVEL, lambda network: igraph.Graph.TupleList(network.edges)),
        (NOVEL, nx.to_pandas_edgelist),
        (NOVEL, lambda network: nx.to_pandas_edgelist(network).iloc[:, ::-1]),
        (NOVEL, lambda network: nx.to_pandas_edgelist(network).astype("category")),
        (NOVEL, lambda network: network.edges),
        (NOVEL, lambda network: iter(network.edges)),
        (NOVEL, lambda network: np.array(network.edges)),
        (NOVEL, lambda network: hrgviz.from_adjacency(nx.to_pandas_adjacency(network).iloc[::-1])),
        (
            NOVEL,
            lambda network: hrgviz.from_adjacency(nx.to_pandas_adjacency(network).reset_index()),
        ),
        (KARATE, networkit_of),
        (KARATE, nx.to_scipy_sparse_array),
        (KARATE, lambda network: scipy.sparse.triu(nx.to_scipy_sparse_array(network))),
        (KARATE, lambda network: hrgviz.from_adjacency(nx.to_numpy_array(network))),
        (KARATE, lambda network: np.array(network.edges, float)),
        (KARATE, lambda network: pd.DataFrame(list(network.edges))),
    ],
)
def test_an_object_gives_its_edges_under_its_names(network, convert):
    graph = hrgviz.as_graph(convert(network))
    assert edge_set(graph) == set(map(frozenset, network.edges))
    clique = hrgviz.max_clique(convert(network)).clique_labels.tolist()
    assert len(clique) == max(map(len, nx.find_cliques(network)))
    assert nx.density(network.subgraph(clique)) == 1


@pytest.mark.parametrize(
    "call",
    [
        hrgviz.embed,
        hrgviz.plot_disk,
        lambda graph: hrgviz.trace(graph, "auto"),
        lambda graph: hrgviz.Explorer(graph=graph).result,
        lambda graph: list(hrgviz.all_max_cliques(graph)),
    ],
)
def test_every_function_takes_an_object(call):
    assert call(KARATE) is not None


def test_no_library_is_imported_that_the_user_did_not():
    program = """
import sys, hrgviz
hrgviz.max_clique(hrgviz.from_edges([(0, 1)]))
by_numba = {"scipy.sparse"} & set(sys.modules)  # its older releases load it
hrgviz.max_clique([("a", "b")]), hrgviz.from_adjacency([[0, 1], [1, 0]])
loaded = set(sys.modules) - by_numba
print({"networkx", "igraph", "networkit", "scipy.sparse", "pandas"} & loaded)"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"


@pytest.mark.parametrize(
    "square", [np.array([[0, 1], [1, 0]]), [[0, 1], [1, 0]], np.eye(3), pd.DataFrame(np.eye(3))]
)
def test_a_square_could_be_either(square):
    with pytest.raises(hrgviz.InputError, match=r"from_edges.*from_adjacency"):
        hrgviz.as_graph(square)


@pytest.mark.parametrize(
    ("call", "thing", "cause"),
    [
        (hrgviz.as_graph, "edges.txt", "hrgviz.read"),
        (hrgviz.as_graph, 5, "not int"),
        (hrgviz.as_graph, [("a", "b"), ("a", "b", "c")], "item 1"),
        (hrgviz.as_graph, [("a", None)], "missing"),
        (hrgviz.as_graph, np.zeros((2, 5)), "transpose"),
        (hrgviz.as_graph, pd.DataFrame({"source": [1, 2, 3], "target": [2, None, 1]}), "row 1"),
        (hrgviz.as_graph, scipy.sparse.eye(2, 3), "square"),
        (hrgviz.from_adjacency, [[0, "x"], [1, 0]], "numbers"),
        (hrgviz.from_adjacency, pd.DataFrame(np.eye(2), ["a", "b"], ["a", "c"]), "row 'b'"),
    ],
)
def test_a_bad_object_gets_its_cause(call, thing, cause):
    with pytest.raises(hrgviz.InputError, match=cause):
        call(thing)


def test_what_is_dropped_is_noted():
    notes = " ".join(hrgviz.from_adjacency([[1, 2, 0], [0, 0, 1], [1, 1, 0]]).notes)
    assert all(word in notes for word in ("1 self-loop", "not symmetric", "Took the edge weights"))
    assert "Took the edge weights" in hrgviz.as_graph(NOVEL).notes[0]
    assert hrgviz.as_graph(nx.to_scipy_sparse_array(KARATE, weight=None)).notes == ()


@pytest.fixture
def people():
    network = nx.Graph([("Ada", "Bo"), ("Bo", "Cy"), ("Cy", "Ada"), ("Cy", "Di")])
    values = {
        "team": {"Ada": "=1+1", "Bo": 'a,"b"', "Cy": "<é&>"},
        "age": {"Ada": 36, "Bo": -1, "Cy": 2**40, "Di": 0},
        "score": {"Ada": 0.1, "Di": 1e-300},
        "is new": {"Ada": True, "Bo": False, "Cy": True, "Di": False},
        "kernel": {"Ada": "w", "Bo": "x", "Cy": "y", "Di": "z"},
    }
    for name, known in values.items():
        nx.set_node_attributes(network, known, name)
    return network


def test_attributes_go_in_and_out_of_objects(people):
    graph = hrgviz.as_graph(people)
    assert graph.attributes.loc["Cy", "age"] == 2**40
    assert dict(graph.to_networkx().nodes(data=True)) == dict(people.nodes(data=True))
    pd.testing.assert_frame_equal(hrgviz.as_graph(graph.to_igraph()).attributes, graph.attributes)
    changed = graph.attributes
    changed.loc["Cy", "age"] = 1
    assert graph.attributes.loc["Cy", "age"] == 2**40
    assert "team" in graph._repr_html_()


@pytest.mark.parametrize("suffix", ["graphml", "gexf", "csv"])
def test_attributes_come_back_from_our_files(people, suffix, tmp_path):
    graph = hrgviz.as_graph(people)
    hrgviz.write(people, path := tmp_path / f"people.{suffix}", result=hrgviz.max_clique(people))
    pd.testing.assert_frame_equal(hrgviz.read(path).attributes, graph.attributes, check_like=True)
    if suffix == "csv":
        assert ",=1+1" not in path.read_text("utf-8")
    else:
        nodes = getattr(nx, f"read_{suffix}")(path).nodes.values()
        assert [values.get("team") for values in nodes] == ["=1+1", 'a,"b"', "<é&>", None]


@pytest.mark.parametrize("suffix", ["graphml", "gexf", "gml", "pajek"])
def test_attributes_are_read_from_the_files_of_networkx(suffix, tmp_path):
    getattr(nx, f"write_{suffix}")(KARATE, path := tmp_path / f"club.{suffix}")
    clubs = hrgviz.read(path).attributes["club"]
    assert {int(label): club for label, club in clubs.items()} == dict(KARATE.nodes(data="club"))


def test_a_networkit_graph_keeps_its_attributes():
    network = pytest.importorskip("networkit").nxadapter.nx2nk(KARATE, data=True)
    for name in ("r", "phi"):
        values = network.attachNodeAttribute(name, float)
        for node in network.iterNodes():
            values[node] = node / 10
    network.attachNodeAttribute("Age", int)[7] = 41
    network.removeNode(3)
    graph, kept = hrgviz.as_graph(network), [node for node in KARATE if node != 3]
    assert graph.attributes["club"].to_dict() == {node: KARATE.nodes[node]["club"] for node in kept}
    assert graph.attributes["Age"].dropna().to_dict() == {7: 41}
    assert graph.r.tolist() == [node / 10 for node in kept]


def test_coordinates_by_their_usual_names():
    network = nx.path_graph(3)
    nx.set_node_attributes(network, {v: {"radius": v + 1.0, "theta": v / 2} for v in network})
    graph = hrgviz.as_graph(network)
    assert (graph.r.tolist(), graph.phi.tolist()) == ([1, 2, 3], [0, 0.5, 1])


def test_a_graph_goes_out_as_a_matrix_a_table_and_an_igraph():
    graph = hrgviz.as_graph(NOVEL)
    assert np.array_equal(graph.to_scipy().toarray(), nx.to_numpy_array(NOVEL, weight=None))
    assert nx.utils.edges_equal(nx.from_pandas_edgelist(graph.to_pandas()).edges, NOVEL.edges)
    converted = graph.to_igraph()
    assert dict(zip(converted.vs["name"], converted.degree(), strict=True)) == dict(NOVEL.degree)


@pytest.mark.parametrize("name", ["a.graphml", "a.json", "a.svg", "a.html", None])
def test_the_result_of_another_graph_is_refused(name, tmp_path):
    graph, other = (hrgviz.sample(2000, avg_degree=degree) for degree in (20, 10))
    result = hrgviz.max_clique(other)
    call = hrgviz.write if name else lambda graph, _path, result: hrgviz.plot_disk(graph, result)
    with pytest.raises(hrgviz.InputError, match="another graph"):
        call(graph, tmp_path / (name or ""), result=result)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("unit", ["D", "s", "ns"])
def test_a_numpy_date_stays_a_date(unit):
    network = nx.empty_graph(1)
    network.nodes[0]["born"] = np.datetime64("2020-03-01", unit)
    (born,) = hrgviz.as_graph(network).attributes["born"]
    assert (born.year, born.month, born.day) == (2020, 3, 1)
