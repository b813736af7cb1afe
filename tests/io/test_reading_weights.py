"""Every format gives the weights that another library wrote into it."""

import json
import random
import zipfile

import igraph
import networkx as nx
import numpy as np
import pandas
import pytest
import scipy.io
import scipy.sparse

import hrgviz
from hrgviz.io.choices import Choices
from hrgviz.io.reading import read_with_plan
from tests.io.formats.test_containers import workbook
from tests.io.support import combined, named_weights, random_rows, weighted_graph, weights_of


def table(G):
    return nx.to_pandas_edgelist(G)


def write_cytoscape(G, path):
    names = [f"{u} (pp) {v}" for u, v in G.edges]
    columns = {"SUID": range(100, 100 + len(names)), "name": names, "score": table(G)["weight"]}
    pandas.DataFrame(columns).to_csv(path, index=False)


def write_nodexl(G, path):
    rows = [f"{u},{v},2,1,Show,{weight!r}\n,,,,Show,\n" for u, v, weight in G.edges(data="weight")]
    path.write_text("Vertex 1,Vertex 2,Width,Opacity,Visibility,Edge Weight\n" + "".join(rows))


def write_netzschleuder(G, path):
    ids = nx.convert_node_labels_to_integers(G)
    edges = "".join(f"{u},{v},{weight!r}\n" for u, v, weight in ids.edges(data="weight"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("edges.csv", "# source, target, weight\n" + edges)
        archive.writestr(
            "nodes.csv", "# index, name\n" + "".join(f"{i},{v}\n" for i, v in enumerate(G))
        )


WRITERS = {
    "titled.csv": lambda G, path: table(G).to_csv(path),
    "first.csv": lambda G, path: table(G)[["weight", "target", "source"]].to_csv(path, index=False),
    "commas.csv": lambda G, path: table(G).to_csv(path, sep=";", decimal=",", index=False),
    "quoted-commas.csv": lambda G, path: table(G).to_csv(path, decimal=",", index=False),
    "g.parquet": lambda G, path: table(G).to_parquet(path),
    "untitled.txt": nx.write_weighted_edgelist,
    "dicts.txt": nx.write_edgelist,
    "dicts.csv": lambda G, path: nx.write_edgelist(G, path, delimiter=","),
    "dicts.tsv": lambda G, path: nx.write_edgelist(G, path, delimiter="\t"),
    "g.multiline_adjlist": nx.write_multiline_adjlist,
    "matrix.csv": lambda G, path: nx.to_pandas_adjacency(G).to_csv(path),
    "g.graphml": nx.write_graphml,
    "g.gexf": nx.write_gexf,
    "g.gml": nx.write_gml,
    "g.net": nx.write_pajek,
    "g.json": lambda G, path: path.write_text(json.dumps(nx.node_link_data(G))),
    "cytoscape.csv": write_cytoscape,
    "nodexl.csv": write_nodexl,
    "g.csv.zip": write_netzschleuder,
}


@pytest.mark.filterwarnings("ignore::FutureWarning")  # of node_link_data's defaults
@pytest.mark.parametrize("name", WRITERS)
def test_the_weights_that_were_written_are_read(tmp_path, name):
    for seed in range(3):
        WRITERS[name](G := weighted_graph(random.Random(seed)), path := tmp_path / name)
        graph, plain = hrgviz.read(path), hrgviz.read(path, weight=False)
        assert named_weights(graph) == weights_of(G)
        assert sum(note.startswith("Took the edge weights") for note in graph.notes) == 1
        assert "absolute values" in " ".join(graph.notes)
        assert (plain.weights, plain.edges().tolist()) == (None, graph.edges().tolist())
        assert "edge weights" not in " ".join(plain.notes)


def test_a_workbook(tmp_path):
    table(weighted_graph(random.Random(0))).to_excel(path := tmp_path / "g.xlsx", index=False)
    expected = nx.from_pandas_edgelist(pandas.read_excel(path), edge_attr=True)
    assert named_weights(hrgviz.read(path)) == weights_of(expected)


@pytest.mark.parametrize("format", ["graphml", "gml", "pajek", "ncol"])
def test_the_files_of_igraph(tmp_path, format):
    karate = igraph.Graph.Famous("Zachary")
    karate.es["weight"] = [edge / 8 + 2 for edge in range(karate.ecount())]
    karate.vs["name"] = karate.vs["id"] = [f"v{vertex}" for vertex in range(34)]
    if format == "gml":
        del karate.vs["id"]
    karate.write(str(path := tmp_path / f"karate.{format}"), format)
    expected = {frozenset(f"v{end}" for end in edge.tuple): edge["weight"] for edge in karate.es}
    assert named_weights(hrgviz.read(path)) == expected


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.coo_array])
@pytest.mark.parametrize("mirror", [0, 1, -1])
def test_matrix_market(tmp_path, form, mirror):
    values = np.random.default_rng(0).integers(-3, 4, (8, 8)) / 2
    values = np.tril(values, -1) + mirror * np.tril(values, -1).T if mirror else values
    scipy.io.mmwrite(path := tmp_path / "m.mtx", form(values))
    rows = [(u + 1, v + 1, values[u, v]) for u, v in np.argwhere(values).tolist()]
    assert named_weights(hrgviz.read(path)) == combined(rows)


def test_a_correlation_matrix_keeps_its_signs(tmp_path):
    frame = pandas.DataFrame(np.random.default_rng(1).normal(size=(9, 6)), columns=[*"abcdef"])
    matrix = np.corrcoef(frame.to_numpy().T)
    frame.corr().to_csv(labelled := tmp_path / "labelled.csv")
    np.savetxt(bare := tmp_path / "bare.txt", matrix)
    for graph in (
        hrgviz.read(labelled),
        hrgviz.read(bare),
        hrgviz.from_adjacency(matrix),
        hrgviz.from_adjacency(frame.corr()),
        hrgviz.as_graph(frame.corr()),
    ):
        assert graph.weights == pytest.approx(matrix[np.triu_indices(6, 1)], rel=1e-12)
        assert graph.notes[-1] == (
            "Took the edge weights from the entries of the matrix. Some are negative; a threshold "
            "can compare their absolute values."
        )


LISTS = {
    "g.csv": ("source,target,weight\n", "{},{},{}\n", ""),
    "g.txt": ("", "{} {} {{'colour': 'red', 'weight': {}}}\n", ""),
    "out.konect": ("% asym signed\n% 25 9 9\n", "{} {} {}\n", ""),
    "counted.txt": ("9 25\n", "{} {} {}\n", ""),
    "g.net": ("*Vertices 7\n*Arcs\n", "{} {} {} c Blue\n", ""),
    "g.gr": ("p sp 7 25\n", "a {} {} {}\n", ""),
    "g.gml": ("graph [\n", "edge [ source {} target {} value {} ]\n", "]"),
    "g.gexf": ("<gexf><graph>", '<edge source="{}" target="{}" weight="{}"/>', "</graph></gexf>"),
}


@pytest.mark.parametrize("name", LISTS)
def test_repeats_are_combined_by_the_definition(load, name):
    above, line, below = LISTS[name]
    for seed in range(20):
        rows = random_rows(random.Random(seed))
        graph = load(above + "".join(line.format(*row) for row in rows) + below, name)
        assert named_weights(graph) == combined(rows)


def test_missing_weights_take_no_part_in_a_combination(load):
    for seed in range(20):
        rng = random.Random(seed)
        rows = [(u, v, rng.choice([weight, None])) for u, v, weight in random_rows(rng)]
        gaps = ["", "NA", "inf", "-inf", "#N/A"]
        lines = [f"{u},{v},{rng.choice(gaps) if w is None else w}\n" for u, v, w in rows]
        graph = load("source,target,weight\n" + "".join(lines))
        assert named_weights(graph) == combined(rows)
        count = sum(weight is None and u != v for u, v, weight in rows)
        assert graph.notes[-1].startswith(f"{count} weights are missing or infinite.")


GRAPHML = """<graphml><key id="k" for="edge" attr.name="{}" attr.type="double">{}</key><graph>
<edge source="a" target="b"><data key="k">{}</data></edge>
<edge source="b" target="c"/></graph></graphml>"""
GEXF = """<gexf><graph><attributes class="edge"><attribute id="0" title="{}" type="float">
<default>7</default></attribute></attributes>
<edges><edge source="a" target="b" weight="{}"><attvalues>
<attvalue for="0" value="3"/></attvalues></edge>
<edge source="b" target="c"/></edges></graph></gexf>"""
TWO = "source,target,calls,minutes\na,b,2,30\nb,c,5,45\n"
# Each is a text, the choice of the weights, the weights in the order of the edges, and a note.
CASES = [
    ("source,target,weight\na,b,1\nb,c,1\n", None, [1, 1], "from the column 'weight'."),
    ("source,target,value,Weight\na,b,1,2\nb,c,3,4\n", None, [2, 4], "'Weight'"),
    ("source,target,id,year,calls\na,b,7,1,2\nb,c,9,3,4\n", None, [2, 4], "'calls'"),
    ("protein1 protein2 fusion combined_score\na b 0 900\nb c 5 150\n", None, [900, 150], "combi"),
    (TWO, None, None, "To take them from 'calls' or 'minutes', choose one with weight=."),
    (TWO, "Minutes", [30, 45], "'minutes'"),
    (TWO, 2, [2, 5], "'calls'"),
    ("# a b w\nx y 2\ny z 3\n", "w", [2, 3], "'w'"),
    ("w,source,target\n3,a,b\n4,b,c\n", 0, [3, 4], "'w'"),
    ("source,target,weight\na,b,2\nb,c,high\n", None, None, "'high' is not a number"),
    ("source,target,kind\na,b,kin\nb,c,work\n", "kind", None, "'kin' is not a number"),
    ("source,target,weight\na,b,\nb,c,\n", None, None, "which has no numbers"),
    ("source,target,year\na,b,2001\nb,c,2004\n", None, None, ""),
    ("a b 1\nb c 2\nc d 3\n", None, [1, 2, 3], "from column 2 (counting from 0)."),
    ("a b 10\nb c 20\nc d 30\n", None, [10, 20, 30], "column 2"),
    ("a b 2.5\nb c\nc d 3\n", None, [2.5, None, 3], "1 weight is missing"),
    ("a b 1\nb c 1\n", None, None, ""),
    ("a b 1\nb c 1\n", 2, [1, 1], "column 2"),
    ("a b 2001\nb c 2004\n" * 4, None, None, "which holds years. To take them, choose weight=2."),
    ("a b 2001\nb c 2004\n", 2, [2001, 2004], "column 2"),
    ("a b 1082040961\nb c 1082155839.5\n", None, None, "which holds times"),
    ("a b 20200105\nb c 20211231\n", None, None, "which holds dates"),
    ("a b 2\nb a 2\n", None, [2], "An edge that is listed in both directions with one weight"),
    ("a b -2\nb a -2\n", None, [-2], "Some are negative"),
    ("a b 2\nb a 3\n", None, [3], "Took the larger weight for 1 edge whose two directions differ"),
    ("a b 2\na b 3\n", None, [5], "Added up the weights of 1 edge listed more than once"),
    ("source,target,weight\na,b,4\na,c,0\nb,c,2\n", None, [4, 2], "Left out 1 such row"),
    ('source,target,weight\na,b,"1,234"\nb,c,5\n', None, [1234, 5], "such as '1,234' as 1234."),
    ("source;target;weight\na;b;1,234\nb;c;5\n", None, [1.234, 5], "such as '1,234' as 1.234."),
    ("source\ttarget\tweight\na\tb\t1,234\nb\tc\t0.5\n", None, [1234, 0.5], ""),
    ("source;target;weight\na;b;1.234,5\nb;c;−2.000\n", None, [1234.5, -2000], ""),
    ("source;target;weight\na;b;1\u00a0234,5\nb;c;2\n", None, [1234.5, 2], ""),
    ("source;target;weight\na;b;0,5\nb;c;2.000\n", None, [0.5, 2000], ""),
    ("source,target,weight\na,b,(2.5)\nb,c,\uff13\n", None, [-2.5, 3], ""),
    ("source,target,weight\na,b,#DIV/0!\nb,c,3\n", None, [None, 3], "1 weight is missing"),
    ("a b {}\nb c {'weight': np.float64(2.5)}\n", None, [1, 2.5], "with 1 for 1 edge without it"),
    ("a b {'weight': 2, 'km': 7}\nb c {'km': 8}\n", "km", [7, 8], "the attribute 'km'."),
    ("a b {}\nb c {}\n", None, None, ""),
    ("% sym unweighted\n1 2 1 1082040961\n2 3 1 1082040962\n", None, None, ""),
    ("% sym unweighted\n1 2 5\n2 3 6\n", None, None, "To take them, choose weight=2."),
    ("% sym dynamic\n1 2 +1 5\n2 3 +1 6\n1 2 -1 7\n", None, None, ""),
    ("% sym dynamic\n1 2 +1 5\n2 3 +1 6\n1 2 -1 7\n", 3, [6], "column 3"),
    ("% bip posweighted\n% 2 2 2\n2 1 4\n1 2 5\n", None, [5, 4], "column 2"),
    (",chess,golf,polo\nAl,3,0,0\nBo,0,2,5\n", None, [3, 2, 5], "the entries of the matrix"),
    (",a,b,c\na,7,1,0\nb,1,7,1\nc,0,1,7\n", None, None, ""),
    (GRAPHML.format("weight", "<default>4</default>", 2), None, [2, 4], "'weight'"),
    (GRAPHML.format("weight", "", 1), None, [1, None], "1 weight is missing"),
    (GRAPHML.format("km", "", 2), None, None, ""),
    (GRAPHML.format("km", "", 2), "km", [2, None], "'km'"),
    (GRAPHML.format("weight", "", "heavy"), None, None, "'heavy' is not a number"),
    (GEXF.format("km", 2), None, [2, 1], "from the attribute 'weight'."),
    (GEXF.format("km", "1.0"), None, None, ""),
    (GEXF.format("km", "1.0"), "weight", [1, 1], "'weight'"),
    (GEXF.format("km", 2), "km", [3, 7], "'km'"),
    (GEXF.format("score", 1), None, [3, 7], "'score'"),
    ("*Vertices 4\n*Edges\n1 2 5\n2 3 c Blue\n*Edgeslist\n3 4\n", None, [5, 1, 1], "after the"),
    ("*Vertices 3\n*Edges\n1 2 1\n1 2 1.0\n2 3\n", None, None, ""),
    ("*Vertices 2\n*Matrix\n0 4\n4 0\n", None, [4], "the entries of the matrix"),
    ("dl n=3 format=edgelist1 data:\n3 2 4\n1 2\n3 2 0.5\n", None, [1, 4.5], "Added up"),
    ("dl n=2 nm=2 data:\n0 2 2 0\n0 3 3 0\n", None, [5], "Added up the values that the matrices"),
    ("dl n=2 nm=2 data:\n0 1 1 0\n0 1 1 0\n", None, None, ""),
    ("dl nr=2 nc=3 nm=2 data:\n0 2 0 4 0 0\n0 3 0 0 0 1\n", None, [5, 4, 1], "Added up"),
    ("p edge 3 2\ne 2 3 1\ne 1 2 1\n", None, None, ""),
    ("4 3 1\n3 8 2 9\n1 9\n1 8 4 6\n3 6\n", None, [9, 8, 6], "after the neighbours."),
    ("%%MatrixMarket matrix coordinate complex general\n2 2 1\n2 1 3 4\n", None, None, "complex"),
]


@pytest.mark.parametrize(("text", "weight", "expected", "note"), CASES)
def test_which_weights_are_taken(load, text, weight, expected, note):
    graph = load(text, weight=weight)
    found, notes = named_weights(graph), " ".join(graph.notes)
    assert (found and list(found.values())) == expected
    assert note in notes
    if expected is None and not note:
        assert "weight" not in notes
    assert graph.edges().tolist() == load(text, weight=False).edges().tolist()


@pytest.mark.parametrize(
    ("text", "weight", "cause"),
    [
        (TWO, "minuts", "no column is named 'minuts'; the nearest are 'minutes'"),
        (TWO, 4, "there is no column 4"),
        (TWO, "target", "cannot hold both the weights and an end"),
        (TWO, True, "weight must be a name, a position from 0, or False"),
        (TWO, -1, "weight must be a name"),
        ("a b 2\nb c 3\n", "weight", "the table has no titles"),
        ("a b {'weight': 2}\n", "weigth", "the nearest are 'weight'"),
        (GRAPHML.format("km", "", 2), "kms", "no attribute of the edges is named 'kms'; the near"),
        (GRAPHML.format("km", "", 2), 2, "weight=2 is a position, which only a table has"),
        ("p edge 2 1\ne 1 2 5\n", "weight", "this file's format is DIMACS or PACE"),
        (",a,b,c\na,0,2,0\nb,2,0,1\nc,0,1,0\n", 0, "this file's format is adjacency matrix"),
        ("a,b,c\nb,a\nc,a,d\nd,c\n", 2, "these adjacency lists hold only names"),
    ],
)
def test_a_wrong_choice_gets_its_cause(refusal, text, weight, cause):
    assert cause in refusal(text, weight=weight)


def test_a_late_weight_in_a_long_file_is_found(load):
    rows = "".join(f"{v} {v + 1} {{}}\n" for v in range(100_000))
    weights = load(rows + "0 2 {'weight': 5}\n").weights
    assert (weights[1], weights.sum()) == (5, 100_005)


def test_the_weights_follow_vertices_that_are_added_and_renamed(load, save):
    rows = random_rows(random.Random(0))
    edges = "source,target,weight\n" + "".join(f"{2 * u},{2 * v},{w}\n" for u, v, w in rows)
    nodes = save("Id,Label\n" + "".join(f"{v},{100 - v}\n" for v in range(16)), "nodes.csv")
    places = save("name r theta\n" + "".join(f"{v} {v} 1\n" for v in range(16)), "map.txt")
    graph = load(edges, nodes=nodes, coordinates=places)
    assert (graph.n, graph.R) == (16, 15)
    found = {frozenset(map(int, ends)): w for ends, w in named_weights(graph).items()}
    assert found == combined([(100 - 2 * u, 100 - 2 * v, w) for u, v, w in rows])


def test_the_plan_records_what_was_taken(save):
    def planned(content, **choices):
        plan = read_with_plan(save(content), Choices(**choices))[1]
        return plan.weight, plan.weight_candidates, "weight" in plan.guessed

    assert planned(TWO) == (None, (2, 3), False)
    assert planned(TWO, weight="calls") == (2, (2, 3), False)
    assert planned("a b 2\nb c 5\n") == (2, (2,), True)
    assert planned(workbook(Edges=[["from", "to", "weight"], ["a", "b", 2]])) == (2, (2,), False)
    assert planned(GEXF.format("score", 1)) == ("score", ("weight", "score"), True)
    assert Choices(weight=False) != Choices(weight=0)


@pytest.mark.parametrize(
    ("content", "name", "expected"),
    [
        ("p edge 3 1\nn 3 7\nn 1 5\nn 2 1\ne 1 2\n", "g.clq", {"weight": [5, 1, 7]}),
        ("p edge 2 1\ne 1 2\nn 1 5\nn 2 0.5\n", "g.clq", {"weight": [5.0, 0.5]}),
        ("p edge 3 1\nn 1 5\nn 3 7\ne 1 2\n", "g.clq", {"weight": [5, None, 7]}),
        ("p max 2 1\nn 1 s\nn 2 t\na 1 2 4\n", "g.dimacs", {}),
        (b"23\np edge 2 1\nn 1 5\nn 2 6\n\x00\x80", "g.clq.b", {"weight": [5, 6]}),
        ("3 1 10\n4 2\n5 1\n\n", "g.metis", {"weight": [4, 5, None]}),
        ("2 1 111 2\n9 3 4 2 7\n9 5 6 1 7\n", "g.metis", {"weight": [3, 5], "weight_2": [4, 6]}),
    ],
)
def test_the_weights_of_vertices_are_an_attribute(load, content, name, expected):
    found = load(content, name).attributes.to_dict("list")
    assert repr(found) == repr(expected)  # which tells 5 from 5.0
