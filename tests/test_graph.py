import pickle

import networkx as nx
import numpy as np
import pytest

import hrgviz


@pytest.mark.parametrize("seed", range(5))
def test_rows_match_networkx(seed):
    pairs = np.random.default_rng(seed).integers(0, 30, (200, 2))
    expected = nx.empty_graph(32)
    expected.add_edges_from((u, v) for u, v in pairs.tolist() if u != v)
    graph = hrgviz.from_edges(pairs, n=32)
    rows = [row.tolist() for row in np.split(graph.indices, graph.indptr[1:-1])]
    assert rows == [sorted(expected[v]) for v in range(32)]
    assert graph.edges().tolist() == sorted(sorted(edge) for edge in expected.edges)
    assert nx.utils.graphs_equal(graph.to_networkx(), expected)


def test_loops_and_repeats_are_dropped_and_counted():
    graph = hrgviz.from_edges([(0, 1), (1, 2), (2, 0), (1, 0), (1, 2), (1, 1)])
    assert (graph.n, graph.m) == (3, 3)
    assert graph.notes == ("Dropped 1 self-loop.", "Dropped 2 repeated or reversed edges.")


def test_empty_graphs():
    assert (hrgviz.from_edges([]).n, hrgviz.from_edges([], n=20).n) == (0, 20)
    assert hrgviz.from_edges([], n=20).edges().shape == (0, 2)


def test_a_graph_is_immutable_and_leaves_the_callers_arrays_alone():
    r = np.ones(2)
    graph = hrgviz.from_edges([(0, 1)], r=r, phi=[0, 1])
    r[0] = 5
    for copy in (graph, pickle.loads(pickle.dumps(graph))):
        assert copy.r.tolist() == [1, 1]
        for array in (copy.indptr, copy.indices, copy.r, copy.labels, copy.degrees):
            with pytest.raises(ValueError, match="read-only"):
                array[0] = 1


@pytest.mark.parametrize(
    ("edges", "options", "cause"),
    [
        ([(0, 1, 2)], {}, "shape"),
        ([(0, 1), (2,)], {}, "pairs"),
        (7, {}, "pairs"),
        ([("a", "b")], {}, "whole vertex indices"),
        ([(0, 0.5)], {}, "whole vertex indices"),
        ([(0, -1)], {}, "not -1"),
        ([(0, 2**53)], {}, "arbitrary ids"),
        ([(0, 1)], {"n": 9 * 10**10}, "n must be"),
        ([(0, 1)], {"r": [1, 1]}, "both r and phi"),
        ([(0, 1)], {"r": [1, 1], "phi": [0]}, "phi has 1"),
        ([(0, 1)], {"r": [1, -1], "phi": [0, 0]}, r"r\[1\] is -1"),
        ([(0, 1)], {"r": [1, 1], "phi": [0, np.nan]}, r"phi\[1\] is nan"),
        ([(0, 1)], {"r": [1, 1], "phi": [0, 0], "n": 3}, "n is 3"),
    ],
)
def test_bad_input_names_its_cause(edges, options, cause):
    with pytest.raises(hrgviz.InputError, match=cause):
        hrgviz.from_edges(edges, **options)


def test_notes_stay_text_in_html():
    graph = hrgviz.Graph(np.zeros(1, np.int32), np.zeros(0, np.int32), notes=("<script>",))
    assert "&lt;script&gt;" in graph._repr_html_()


@pytest.mark.parametrize("kind", [np.int8, np.uint16, np.int32, np.int64, np.float32, float])
def test_counts_may_be_any_kind_of_whole_number(kind):
    assert hrgviz.from_edges([(0, 1)], n=kind(5)).n == 5
