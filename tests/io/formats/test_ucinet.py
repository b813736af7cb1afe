"""UCINET's DL files."""

import itertools

import networkx
import numpy as np
import pytest

from tests.io.support import named_edges, pairs

# A triangle with a tail, and the isolated vertex "Ed".
NAMES = ["Ann Lee", "nina", "Cy", "data", "Ed"]
KITE = pairs(("Ann Lee", "nina"), ("Ann Lee", "Cy"), ("nina", "Cy"), ("Cy", "data"))
LABELS = '"Ann Lee",nina, Cy\ndata Ed\n'
ROWS = ["0 1 1 0 0", "1 0 1 0 0", "1 1 0 1 0", "0 0 1 0 0", "0 0 0 0 0"]
FULL = "\n".join(ROWS)
QUOTED = [f'"{name}"' for name in NAMES]
LABELLED = "\n".join(f"{name} {row}" for name, row in zip(QUOTED, ROWS, strict=True))
KITES = {
    "as exported": f"DL\nN=5\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n{LABELS}"
    f"COLUMN LABELS:\n{LABELS}DATA:\n{FULL}\n",
    "on one line": f"dl n 5 labels: {LABELS} data: {', '.join(FULL.split())}",
    "NR and NC": f"dl nr=5, nc=5 row labels: {LABELS} col labels: {LABELS} data:\n{FULL}",
    "embedded": f"dl n=5\nlabels embedded\ndata:\n{' '.join(QUOTED)}\n{LABELLED}",
    "embedded in rows": f"dl n=5\nrow labels embedded\ndata:\n{LABELLED}",
    "columns reversed": f"dl n=5 row labels: {LABELS} column labels embedded data:\n"
    + "\n".join([" ".join(QUOTED[::-1]), *(row[::-1] for row in ROWS)]),
    "missing values": f"dl n=5 labels: {LABELS} data:\n. 1 1 NA 1E38\n" + "\n".join(ROWS[1:]),
    "edges": f"dl n=5 labels: {LABELS} format=edgelist1 data:\n1 2\n1,3\n2 3 1\n3 4\n4 5 0\n",
    "edges by label": f"dl n=5 format=el1 labels: {LABELS} labels embedded: data:\n"
    'NINA cy\n"Ann Lee" nina\n"Ann Lee" Cy\nCy data\n',
    "neighbours": f"dl n=5 format=nodelist1 labels: {LABELS} data:\n1 2 3\n3 2 4\n",
    "neighbours, embedded": "dl n=5 format=nodelist1 labels embedded data:\n"
    '"Ann Lee" nina Cy\nCy nina data\nEd\n',
}


@pytest.mark.parametrize("kind", KITES)
def test_each_form_gives_the_same_graph(load, kind):
    for content in (KITES[kind], KITES[kind].replace("\n", "\r\n").encode("utf-16")):
        graph = load(content, "download")
        assert (graph.labels.tolist(), named_edges(graph)) == (NAMES, KITE)


@pytest.mark.parametrize("diagonal", ["present", "absent"])
@pytest.mark.parametrize("form", ["fullmatrix", "upperhalf", "lowerhalf"])
def test_parts_of_a_matrix(load, form, diagonal):
    network = networkx.gnp_random_graph(9, 0.4, seed=1)
    listed = {"fullmatrix": np.ones((9, 9)), "lowerhalf": np.tri(9), "upperhalf": np.tri(9).T}[form]
    np.fill_diagonal(listed, diagonal == "present")
    cells = networkx.to_numpy_array(network, dtype=int)[listed > 0]
    graph = load(f"dl n=9 format={form} diagonal={diagonal} data:\n" + " ".join(map(str, cells)))
    assert named_edges(graph) == pairs(*((u + 1, v + 1) for u, v in network.edges))
    assert graph.notes == ()


@pytest.mark.parametrize("form", ["fullmatrix", "edgelist1", "nodelist1"])
def test_igraph_reads_the_same(load, save, form):
    igraph = pytest.importorskip("igraph")
    network = networkx.gnp_random_graph(12, 0.3, seed=2, directed=True)
    rows = {
        "fullmatrix": networkx.to_numpy_array(network, dtype=int),
        "edgelist1": [(u + 1, v + 1) for u, v in network.edges],
        "nodelist1": [[v + 1 for v in (u, *network[u])] for u in network],
    }[form]
    text = f"DL n=12\nformat = {form}\nlabels:\na,b,c,d,e,f,g,h,i,j,k,l\ndata:\n"
    text += "".join(" ".join(map(str, row)) + "\n" for row in rows)
    expected = igraph.Graph.Read_DL(str(save(text))).get_edgelist()
    assert pairs(*load(text).edges().tolist()) == pairs(*expected)


@pytest.mark.parametrize(
    "rest",
    [
        "row labels: a b col labels: x y z data:\n1 1 0\n0 1 1",
        "labels embedded data:\nx y z\na 1 1 0\nb 0 1 1",
        "format=edgelist2 labels embedded data:\na x\na y\nb y\nb z",
        "format=nodelist2 row labels embedded column labels: x y z data:\na 1 2\nb 2 3",
    ],
)
def test_two_modes(load, rest):
    graph = load(f"dl nr=2, nc=3\n{rest}")
    assert named_edges(graph) == pairs("ax", "ay", "by", "bz")
    assert "bipartite" in graph.notes[0]


def test_two_modes_without_labels_are_kept_apart(load):
    assert named_edges(load("dl nr=2 nc=2 data: 1 0 0 1")) == pairs(("L1", "R1"), ("L2", "R2"))


@pytest.mark.parametrize(
    "rest",
    [
        "level labels:\nlikes\nhelps\ndata:\n0 1 0 1 0 0 0 0 0\n0 1 1 1 0 1 1 1 0",
        "format=edgelist1 matrix labels: likes,helps data:\n1 2\n!\n1 2\n1 3\n2 3",
    ],
)
def test_several_matrices_are_joined(load, rest):
    graph = load(f"dl n=3 nm=2 {rest}")
    assert named_edges(graph) == pairs(*itertools.combinations((1, 2, 3), 2))
    assert graph.notes == ("Joined the 2 matrices: a tie in any of them is an edge.",)


def test_a_label_may_begin_like_a_keyword(load):
    graph = load("dl n=2 format=el1 labels: Rowan Colin labels embedded data:\nColin Rowan")
    assert graph.labels.tolist() == ["Rowan", "Colin"]


def test_vertices_that_the_data_never_name_are_kept(load):
    graph = load("dl n=4 format=edgelist1 labels embedded data:\n3 a 2.5")
    assert graph.labels.tolist() == ["3", "a", "4", "5"]
    assert "Numbered 2 vertices without a label." in graph.notes
    assert graph.weights.tolist() == [2.5]


@pytest.mark.parametrize("text", ["dl n\nn x\n", "dl,nr\nnr,5\n", "DL data\ndata x\n"])
def test_a_table_may_begin_with_the_name_dl(load, text):
    assert load(text).m == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("dl n=2\ndata:\n0 1\n1", "line 2: 4 values declared, but the file has 3; it may be cut"),
        ("dl n=2\ndata:\n0 1\n1 y", "line 4: 'y' is not a number"),
        ("dl n=2 format=edgelist1\ndata:\n1 3", "line 3: '3' is not one of the vertices 1 to 2"),
        (
            "dl n=2 format=el1 labels embedded data:\na b\nb c",
            "line 3: 'c' is a label beyond the 2",
        ),
        ("dl n=2\nformat=blockmatrix data:", "line 2: the DL format 'blockmatrix' is not supp"),
        ("dl n=2 labels:\nAnn Lee, Bo\ndata: 0 1 1 0", "3 labels for 2 rows"),
        ("dl n=2\nlabels: a b", "line 2: no 'DATA:' follows"),
        ("dl format=edgelist1 data:\n1 2", "gives no size"),
        ("dl n=999999999999 data:\n1", "more than the limit"),
    ],
)
def test_a_broken_file_is_refused_with_its_cause(refusal, text, cause):
    assert cause in refusal(text)
