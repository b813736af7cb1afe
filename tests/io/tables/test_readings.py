"""Tables that can be read in several ways, the user's choices, and files of other programs."""

import json

import networkx as nx
import pandas as pd
import pytest

import hrgviz
from hrgviz.io.read_limits import lowered_limits
from tests.io.formats.test_formats import SAVINGS
from tests.io.support import named_edges, pairs

KITE = nx.Graph(["ab", "bc", "ca", "cd"])
GRAPHML = (
    "<graphml>"
    + "".join(
        f'<key id="{key}" for="node" attr.name="{key}" attr.type="{kind}"/>'
        for key, kind in {
            "r": "int",
            "g": "int",
            "b": "int",
            "radius": "double",
            "theta": "double",
        }.items()
    )
    + '<graph><node id="a"><data key="r">200</data><data key="g">0</data><data key="b">9</data>'
    '<data key="radius">2.5</data><data key="theta">1</data></node></graph></graphml>'
)
# A text, with the file's extension, (n, m, ω), and words of a note.
CASES = [
    ("0,1,2,3\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n", "csv", (4, 4, 3), "adjacency matrix"),
    (";ann;bo;cy\nann;;0,5;2\nbo;0,5;;1\ncy;2;1;\n", "csv", (3, 3, 3), "Took the edge weights"),
    ("Who knows whom\n\nname,a,b,c\na,,x,x\nb,x,,x\nc,x,x,\n", "csv", (3, 3, 3), "Skipped 1 row"),
    ('"X1" "X2" "X3"\n"1" 0 1 1\n"2" 1 0 1\n"3" 1 1 0\n', "txt", (3, 3, 3), "adjacency matrix"),
    ("0 1 1\n1 0 1\n1 1 0\n", "txt", (3, 3, 3), "adjacency matrix"),
    ("1 .5 .2\n.5 1 0\n.2 0 1\n", "txt", (3, 2, 2), "3 self-loops"),
    (",A,B,C\na,0,1,n/a\nb,1,0,1\nc,0,1,0\n", "csv", (3, 2, 2), "adjacency matrix"),
    (",a,b\na,0,1\nb,1,0\n", "csv", (2, 1, 2), "adjacency matrix"),
    (",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\nTotal,2,2,2\n", "csv", (3, 3, 3), "the row 'Total'"),
    ("c,b,a,\n1,1,0,a\n1,0,1,b\n0,1,1,c\n", "csv", (3, 3, 3), "adjacency matrix"),
    ("c,b,a,name\n1,1,0,a\n1,0,1,b\n0,1,1,c\n", "csv", (3, 3, 3), "adjacency matrix"),
    ("0 1 2 2 3 3 4\n1 2 0 3 4 5 5\n", "txt", (6, 7, 3), "two rows"),
    (
        "#Interaction ID\tGene A\tGene B\n901\t11\t12\n902\t12\t13\n903\t11\t13\n",
        "txt",
        (3, 3, 3),
        "'Gene A' and 'Gene B'",
    ),
    ("2024-01-01 a b\n2024-01-01 b c\n2024-01-02 a c\n", "txt", (3, 3, 3), "column 1 and column 2"),
    ("a knows b\nb knows c\nc likes a\n", "txt", (3, 3, 3), "column 0 and column 2"),
    (
        "id,friend_id,since\n1,2,2019\n2,3,2020\n1,3,2020\n",
        "csv",
        (3, 3, 3),
        "'id' and 'friend_id'",
    ),
    ("id,boss,floor\n2,1,70\n3,1,80\n4,2,70\n", "csv", (4, 3, 2), "'id' and 'boss'"),
    ("row,col,data\n0,1,1\n1,2,1\n0,2,1\n", "csv", (3, 3, 3), "'row' and 'col'"),
    ("0,1\n5,6\n6,7\n5,7\n", "csv", (5, 4, 3), "header=True"),
    (" 0 1\n0 5 6\n1 6 7\n2 5 7\n", "txt", (3, 3, 3), "as a header"),
    ("a b c d\nb a c d\nc a b d\nd a b c\n", "adjlist", (4, 6, 4), ""),
    ("a b c d\nb a c d\nc a b d\nd a b c\n", "txt", (4, 6, 4), "adjacency lists"),
    ("a 2\nb {}\nc {}\nb 1\nc {}\nc 0\n", "txt", (3, 3, 3), "adjacency lists"),
    ("p53\tpp\tmdm2\nmdm2\tpp\tatm\natm\tpd\tp53\nbrca\n", "sif", (4, 3, 3), ""),
    ("p53\tpp\tmdm2\nmdm2\tpp\tatm\natm\tpd\tp53\nbrca\n", "txt", (4, 3, 3), ""),
    ("a b\tbinds\tc\td\nc\tbinds\td\n", "sif", (3, 3, 3), ""),
    ("Cx\n", "txt", (4, 4, 3), ""),
    (":Fa@x^\n", "s6", (7, 4, 3), ""),
    (
        json.dumps(
            {
                "nodes": [{"name": "a"}, {"name": "b"}],
                "links": [{"source": 0, "target": 1, "value": 3}],
            }
        ),
        "json",
        (2, 1, 2),
        "places",
    ),
    ("p 4 4\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n", "txt", (4, 4, 3), ""),
    ("p edge 2 1\nn 1 5\nn 3 5\ne 1 2\n", "clq", (2, 1, 2), "Skipped 1 line with"),
    ("% sym unweighted\n% 3 5 5\n1 2\n2 3\n1 3\n", "txt", (5, 3, 3), ""),
    ("% bip unweighted\n% 2 2 3\n1 2\n1 3\n", "txt", (5, 2, 2), "bipartite"),
    ("% sym dynamic\n1 2 +1 10\n2 3 +1 11\n1 3 +1 12\n1 3 -1 13\n", "txt", (3, 2, 2), "removes"),
    ("% sym dynamic\n1 2 +1 10\n2 3 +1 11\n1 3 +1 14\n3 1 -1 13\n", "txt", (3, 3, 3), ""),
    ("% sym signed\n1 2 +1\n2 3 +1\n1 3 -1\n", "txt", (3, 3, 3), "Took the edge weights"),
    (
        "%%MatrixMarket matrix coordinate pattern symmetric\n%3 3 3\n2 1\n3 1\n3 2\n",
        "mtx",
        (3, 3, 3),
        "comment",
    ),
    (
        "%%MatrixMarket matrix coordinate integer general\n%3 3 2\n2 1 7\n3 1 7\n",
        "mtx",
        (3, 2, 2),
        "Took the edge weights",
    ),
    (
        '<gexf><graph><nodes><node id="a"/><node id="a"/></nodes></graph></gexf>',
        "gexf",
        (1, 0, 1),
        "Merged 1 node",
    ),
    (
        "Made by hand, in 1999.\n*Vertices 2\n*Edges\n1 2 3.5\n",
        "txt",
        (2, 1, 2),
        "Skipped the text",
    ),
    ("2 1 1\n2 7\n1 7\n", "graph", (2, 1, 2), "Took the edge weights"),
    ("a b {'weight': 2}\nb c {'weight': 1}\n", "txt", (3, 2, 2), "Took the edge weights"),
]


def counts(graph):
    return graph.n, graph.m, hrgviz.max_clique(graph).size


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize(("text", "suffix", "expected", "note"), CASES)
def test_a_file_from_elsewhere(load, text, suffix, expected, note, saving):
    graph = load(SAVINGS[saving](text), f"graph.{suffix}")
    assert counts(graph) == expected
    assert note in " ".join(graph.notes)
    assert note in hrgviz.max_clique(graph)._repr_html_().replace("&#x27;", "'")


@pytest.mark.parametrize(
    ("text", "advice", "choice", "expected"),
    [
        ("20 7 8\n40 8 9\n40 7 9\n60 7 8\n", "columns=(1, 2)", {"columns": (1, 2)}, (3, 3, 3)),
        ("20 7 8\n40 8 9\n40 7 9\n60 7 8\n", "columns=(0, 1)", {"columns": [0, 1]}, (5, 4, 2)),
        ("1 1 2\n2 3 3\n", 'format="transposed"', {"format": "transposed"}, (3, 3, 3)),
        ("2 1 0\n1 0 1\n0 1 0\n", 'format="matrix"', {"format": "matrix"}, (3, 2, 2)),
        ("1 2 3\n2 1 3\n3 1 2\n", 'format="adjlist"', {"format": "adjlist"}, (3, 3, 3)),
        (
            "1 0 0 1 0 1 1\n0 1 0 1 1 0 1\n0 1 1 1 0 0 0\n",
            "not square",
            {"columns": (0, 1)},
            (2, 1, 2),
        ),
    ],
)
def test_a_doubt_shows_the_rows_and_how_to_choose(load, refusal, text, advice, choice, expected):
    message = refusal(text)
    assert advice in message
    assert repr(text.splitlines()[1]) in message
    assert counts(load(text, **choice)) == expected


def test_the_whole_table_is_the_evidence(load):
    """Its first thousand rows are a star, and its times are small numbers like its vertices."""
    rows = [(0, v) for v in range(1, 1001)] + list(nx.gnm_random_graph(60, 900, seed=1).edges)
    lines = [f"{at // 40} {u} {v}\n" for at, (u, v) in enumerate(rows)]
    assert named_edges(load("".join(lines))) == pairs(*rows)
    assert named_edges(load("".join(lines[1000:]))) == pairs(*rows[1000:])


def test_the_user_decides(load):
    assert counts(load("0,1\n5,6\n6,7\n5,7\n", header=True)) == (3, 3, 3)
    assert load("0,1\n5,6\n", header=False).notes == ()
    assert load("Source,Target\na,b\n", header=False).n == 4
    text = "A title\nSource;Target;Via\na;b;x\nb;c;y\n"
    assert named_edges(load(text, columns=("via", "Source"))) == pairs("ax", "by")
    assert named_edges(load(text, columns=(1, 2))) == pairs("bx", "cy")
    assert named_edges(load("Gast Wirt\na b\n", columns=("Gast", "Wirt"))) == pairs("ab")
    assert named_edges(load("# when who whom\n1 a b\n", columns=("who", "whom"))) == pairs("ab")


@pytest.mark.parametrize(
    ("choice", "cause"),
    [
        ({"columns": ("Sorce", "Target")}, "no column is named 'Sorce'; the nearest are 'Source'"),
        ({"columns": (0, 2)}, "no column 2"),
        ({"columns": (1, 1)}, "two different"),
        ({"columns": ("Source", 0)}, "two different"),
        ({"columns": "ab"}, "two titles"),
        ({"columns": (-1, 0)}, "two titles"),
        ({"columns": ("a", "b"), "header": False}, "only with a header"),
        ({"header": 0}, "True, False or None"),
        ({"sheet": "Edges"}, "for workbooks"),
        ({"columns": (0, 1), "format": "gml"}, "for tables"),
        ({"format": "matrix"}, "square of numbers"),
        ({"format": "parquet"}, "not in the format parquet"),
    ],
)
def test_a_bad_choice_is_explained(refusal, choice, cause):
    assert cause in refusal("Source,Target\na,b\n", **choice)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,name,age\n1,Ann,30\n2,Bo,41\n3,Cy,30\n", "needs the columns Source and Target"),
        ("0.5 0.1 3.2\n0.7 0.2 1.1\n0.3 0.9 2.2\n0.4 0.6 1.0\n", "fractions"),
        (",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\nDi,1,0,0\n", "line 5: .* row 'Di', but no column"),
        (",a,b,c\na,0,1,1\nb,1,0,?\nc,1,1,0\n", "line 3: .* row 'b' and column 'c' is no number"),
        ("0,1,1,\n1,0,1,\n1,1,0,\n0,0,1,\n", "hardly anything but 0 and 1"),
        ("1 Anna\n2 Bob\n#\n1 2\n", "Trivial Graph Format"),
        ("a 2\nb {}\nb 1\nc {}\nc 0\n", "fields|neighbour"),
        ("Cx\nCw\n", "a second graph"),
        ('{"hrgviz_format": 1}', "holds a result"),
        ('{"nodes": [\n{"id": }]}', "line 2: the JSON is broken"),
        ("[" * 200_000, "nested too deeply"),
        (">>sparse6<<:~~~~~~~~", "vertices are more than the limit"),
        (">>graph6<<~?~~a", "4,095 vertices need"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_no_graph_is_refused(save, text, cause):
    with pytest.raises(hrgviz.InputError, match=cause):
        hrgviz.read(save(text))


@pytest.mark.parametrize("n", [0, 1, 2, 4, 8, 16, 62, 63, 64, 300])
@pytest.mark.parametrize("encode", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_graph6_at_each_length_of_its_counts(load, encode, n):
    for seed in range(6):
        G = nx.gnm_random_graph(n, seed * n // 2, seed=seed)
        if n and seed % 2:  # the padding of sparse6 is special if the last vertex is isolated
            G.remove_edges_from(list(G.edges(n - 1)))
        graph = load(encode(G))
        assert (graph.n, named_edges(graph), graph.notes) == (n, pairs(*G.edges), ())


def test_coordinates_by_their_usual_names_and_units(load):
    graph = load(GRAPHML)
    assert (graph.r.tolist(), graph.phi.tolist()) == ([2.5], [1])
    nodes = "".join(f"node [ id {at} r 1 theta {at} ]" for at in (10, 130, 350))
    graph = load(f"graph [ {nodes} ]")
    assert graph.phi == pytest.approx([0.174533, 2.268928, 6.108652])
    assert graph.notes == ("Read the angles as degrees.",)


def test_a_data_frame_is_judged_as_a_file_is():
    table = pd.DataFrame({"when": ["x", "y", "z"], "who": list("aba"), "whom": list("bcc")})
    assert named_edges(hrgviz.as_graph(table)) == pairs("ab", "bc", "ac")
    with pytest.raises(hrgviz.InputError, match=r"columns=\(0, 1\).*columns=\(1, 2\)"):
        hrgviz.as_graph(pd.DataFrame([[20, 7, 8], [40, 8, 9], [40, 7, 9], [60, 7, 8]]))


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("g.adjlist", nx.write_adjlist),
        ("g.g6", nx.write_graph6),
        ("g.json", lambda G, path: path.write_text(json.dumps(nx.node_link_data(G)))),
        ("g.csv", lambda G, path: nx.to_pandas_adjacency(G).to_csv(path)),
        ("g.xlsx", lambda G, path: nx.to_pandas_edgelist(G).to_excel(path)),
        ("g.parquet", lambda G, path: nx.to_pandas_edgelist(G).to_parquet(path)),
    ],
)
def test_the_limits_hold_in_every_format(tmp_path, name, write):
    write(KITE, path := tmp_path / name)
    assert counts(hrgviz.read(path)) == (4, 4, 3)
    for limit in ({"vertices": 3}, {"edges": 3}, {"file_bytes": 5}):
        with lowered_limits(**limit), pytest.raises(hrgviz.InputError, match="than the limit"):
            hrgviz.read(path)
