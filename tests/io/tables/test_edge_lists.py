"""Tables of edges, as programs write them and as people save them."""

import codecs

import networkx
import numpy as np
import pytest

import hrgviz
from tests.io.support import named_edges, pairs

NUMBERED = pairs((10, 70), (70, 30), (30, 10), (30, 2))
NAMED = pairs(("Zoë", "Müller, Jo"), ("Müller, Jo", "Ann Lee"), ("Ann Lee", "Zoë"))
NAMED_ROWS = 'Zoë,"Müller, Jo"\n"Müller, Jo",Ann Lee\nAnn Lee,Zoë\n'


def numbered(row="{u} {v}\n"):
    edges = [(10, 70), (70, 30), (30, 10), (30, 2)]
    return "".join(row.format(u=u, v=v, i=i + 1) for i, (u, v) in enumerate(edges))


@pytest.mark.parametrize(
    ("text", "n", "m", "size", "notes"),
    [
        ("1 2\n2 3\n1 3\n1 1\n", 3, 3, 3, ("Dropped 1 self-loop.",)),
        ("0 1\n1 2\n2 0\n1 0\n1 2\n", 3, 3, 3, ("Dropped 2 repeated or reversed edges.",)),
        ("Source,Target\n", 0, 0, 0, ()),
        ("20 0\n\n", 20, 0, 1, ("Read line 1 as the counts of vertices and edges.",)),
    ],
)
def test_what_is_dropped_is_counted(load, text, n, m, size, notes):
    graph = load(text)
    assert (graph.n, graph.m, hrgviz.max_clique(graph).size, graph.notes) == (n, m, size, notes)


@pytest.mark.parametrize(
    "ids", [(5, 2**53, 2**53 + 1), (-(2**63), 0, 2**63 - 1), (1, 10**30, 10**30 + 1)]
)
def test_large_ids_stay_distinct(load, ids):
    a, b, c = ids
    graph = load(f"{c} {a}\n{b} {c}\n{a} {b}\n")
    assert (graph.labels.tolist(), graph.m) == (list(ids), 3)


def test_the_clique_keeps_the_names_of_the_file(load):
    graph = load(numbered())
    assert graph.labels.tolist() == [2, 10, 30, 70]
    assert graph.labels[hrgviz.max_clique(graph).clique].tolist() == [10, 30, 70]


@pytest.mark.parametrize(
    "text",
    [
        "# Directed graph\n# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n" + numbered("{u}\t{v}\n"),
        "% sym unweighted\n% 4 4 4\n" + numbered("{u} {v}  1.5 1463507482\n"),
        "\ufeff" + numbered("{u},{v},1463507482\r\n"),
        numbered("  {u}   {v}  \r\n\r\n"),
        numbered("{u}\t{v}\r"),
        numbered("{u}|{v}|-1\n"),
        numbered("{u}, {v}\n"),
        numbered("{u} {v} 0,5\n"),
        numbered('"{u}";"{v}";;\n;;;\n'),
        numbered("{u} {v} # seen\n"),
        numbered("{u} -> {v}\n"),
        numbered("{u}.0,{v}.0\n"),
        numbered("{u:.18e} {v:.18e}\n"),
        numbered("\ufeff{u} {v}\n"),
        numbered().rstrip(),
        numbered() + "\x1a",
        "10 70\n70\t30\n30 10\n30\t2\n",
        "My network\n\n" + numbered(),
        "My network,,\n,,\nid_1,id_2,\n" + numbered("{u},{v},\n"),
        "sep=;\nSource;Target\n" + numbered("{u};{v}\n"),
        "Weight,TARGET,Id,source\n" + numbered("1,{v},{i},{u}\n"),
        "# time source target\n" + numbered("{i} {u} {v}\n"),
        "t i j\n" + numbered("{i} {u} {v}\n"),
        "edge,u,v\n" + numbered("{i},{u},{v}\n"),
        ":START_ID,:END_ID,:TYPE\n" + numbered("{u},{v},KNOWS\n"),
        "user,other,start_date,end_date\n" + numbered("{u},{v},2001,2002\n"),
        ",0,1\n" + numbered("{i},{u},{v}\n"),
        '"from" "to"\n' + numbered('"{i}" {u} {v}\n'),
        '"V1" "V2" "V3"\n' + numbered('"{i}" {u} {v} 1\n'),
    ],
)
def test_numbered_edges_however_they_are_saved(load, text):
    graph = load(text, "no-extension")
    assert (named_edges(graph), graph.n) == (NUMBERED, 4)


@pytest.mark.parametrize(
    "content",
    [
        NAMED_ROWS,
        *(
            f"{above}\n{NAMED_ROWS}"
            for above in (
                *("Source,Target", "FROM , TO", "Quelle,Ziel", "Name,Friend", "0,1"),
                *("from_user,to_user", "Person A,Person B", "Friends of 2024,\n,\nSource,Target"),
                "Exported,2024-01-02\nSource,Target",
            )
        ),
        "No.,Gene 1,Gene 2\n" + "".join(f"7,{row}\n" for row in NAMED_ROWS.splitlines()),
        "Source;Target\rZoë;Müller, Jo\rMüller, Jo;Ann Lee\r;\rAnn Lee;Zoë",
        "Zoë\tMüller, Jo\nMüller, Jo\tAnn Lee\nAnn Lee\tZoë\n",
        NAMED_ROWS.replace("Ann Lee,Zoë", "Ann\u00a0Lee , Zoe\u0308"),
        *(NAMED_ROWS.encode(code) for code in ("utf-8-sig", "utf-16", "utf-32", "cp1252")),
        codecs.BOM_UTF16_BE + NAMED_ROWS.encode("utf-16-be"),
        NAMED_ROWS.encode("utf-16-le"),
    ],
)
def test_named_edges_however_they_are_saved(load, content):
    graph = load(content, "friends.csv")
    assert (named_edges(graph), graph.n) == (NAMED, 3)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("b a\na 1\n", ["b", "a", "1"]),
        ("010 007\n007 002\n", ["002", "007", "010"]),
        ("NA,null\nnull,True\n", ["NA", "null", "True"]),
        ("#a #b\n#b #c\n", ["#a", "#b", "#c"]),
        ('Source,Target\n"say ""hi""","two\nlines"\n', ['say "hi"', "two\nlines"]),
        ("user1,user2\nuser3,user4\n", ["user1", "user2", "user3", "user4"]),
        ("name,friend\nfriend,foe\n", ["name", "friend", "foe"]),
        ("graph theory {}\ntheory proof {}\n", ["graph", "theory", "proof"]),
        ("% bip unweighted\n1 1\n1 2\n2 1\n", ["L1", "L2", "R1", "R2"]),
    ],
)
def test_labels_survive(load, text, labels):
    assert load(text).labels.tolist() == labels


def test_a_legacy_code_page_is_asked_for(load, refusal):
    content = "Source,Target\nАнна,Борис\n".encode("cp1251")
    assert "line 2: the text is neither UTF-8 nor Western" in refusal(content)
    assert load(content, encoding="cp1251").labels.tolist() == ["Анна", "Борис"]
    assert "is unknown" in refusal(content, encoding="klingon")


def test_the_counts_of_genhrg_are_not_an_edge(load, refusal):
    graph = load("6 3\n\n0 1\n1 2\n4 1\n")
    assert (graph.n, named_edges(graph)) == (6, pairs((0, 1), (1, 2), (1, 4)))
    assert "line 1: 9 edges declared, but the file has 3" in refusal("6 9\n\n0 1\n1 2\n4 1\n")
    assert load("6 3\n0 1\n1 2\n4 1\n").m == 4


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("Gast,Wirt\na,b\nb,c\n", "Read line 1 as an edge between 'Gast' and 'Wirt'"),
        ("Source,Target\na,b\nb,c\nTotal,2\n", "Read the last row as an edge from 'Total'"),
        ("5 4\n1 2\n2 3\n1 3\n3 4\n", "could be the counts"),
        ("a,Bob\na,BOB\n", "Kept names such as 'Bob' and 'BOB' apart"),
        ("a,O'Neil\na,O’Neil\n", "apart"),
        ("1 3\n1 03\n", "apart"),
        ("1 2\n2 3\n3 x\n", "but not 'x' on line 3"),
        ("# Nodes: 4 Edges: 9\n1 2\n", "declares 9 edges, but it lists 1"),
        ("a b\n#c a\nb c\n", "Skipped lines that start with #"),
        ("0.1 0.2\n0.3 0.4\n", "table of coordinates"),
        ("a,Zoë\n".encode("cp1252"), "read as Windows-1252"),
        ("".join(f"{i},{i // 3},{i % 5}\n" for i in range(12)), "could be row numbers"),
    ],
)
def test_a_doubt_is_noted(load, content, note):
    assert note in " ".join(load(content).notes)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2\r\n2 3\r\n3\r\n", "line 3: an edge needs two vertices: '3'"),
        ("1,2\r2,3\r3,\r", "line 3: an edge needs two vertices, but one is empty"),
        ("Source,Target,Weight\n,,3\n", "line 2: an edge needs two vertices, but one is empty"),
        (",2,100\n2,3,101\n", "line 1: an edge needs two vertices, but one is empty"),
        ('a,b\nb,"c\nc,d\n', "line 2: a quotation mark is never closed"),
        ("Source,Target\na,b\nDoe, J,b\n", "line 3: more fields than the 2 of the header"),
        ("Source,Target\na,b\nSource,Target\n", "line 3: the header comes again"),
        ("Id,Label\n1,a\n2,b\n", "line 1: a table of edges needs the columns Source and Target"),
        ("1 2 3 4\n2 3\n3 4\n", "line 2: the rows differ in their number of fields"),
        ("a b c\nb c d\na c d\n", "the third field, 'c', is a vertex too"),
        ("1 2\n2 3\n3 NA\n", "line 3: 'NA' is not a whole number"),
        (numbered() * 3 + "Total 12\n", "line 13: 'Total' is not a whole number"),
        ("1,2\n#N/A,3\n3,1\n", "line 2: a spreadsheet has put '#N/A'"),
        ("Source,Target\na,b\nb,#REF!\n", "line 3: a spreadsheet has put '#REF!'"),
        ("1,2\n1.23457E+11,2\n", "line 2: a spreadsheet has put '1.23457E+11'"),
        ("(1, 2)\n(2, 3)\n", "line 1: '(1' would be a name"),
        ("a b 0,5\nb c 1,25\n", "line 1: the comma could part two names"),
        ("1: 2 3\n2: 1 3\n", "line 1: '1:' would be a name"),
        ("1 2\n2\x003\n", "line 2: a NUL byte"),
        (" \n", "the file is empty"),
    ],
)
def test_a_broken_table_is_refused_with_line_and_cause(refusal, text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize("odd_row", ["", "# a comment\n", '"7" 8\n', "x y\n" * 20])
def test_a_file_of_many_blocks(load, monkeypatch, odd_row):
    """The short way for plain numbers has to hand over in the middle of a block."""
    monkeypatch.setattr("hrgviz.io.tables.row_blocks._SPAN_BYTES", 256)
    rows = [f"{u} {v}\n" for u, v in np.random.default_rng(0).integers(0, 900, (3000, 2))]
    rows.insert(2000, odd_row)
    expected = networkx.parse_edgelist("".join(rows).replace('"', "").splitlines())
    found = {frozenset(map(str, edge)) for edge in named_edges(load("".join(rows)))}
    assert found == {edge for edge in pairs(*expected.edges) if len(edge) == 2}


def test_line_breaks_in_quotes_at_the_ends_of_blocks(load, refusal, monkeypatch):
    monkeypatch.setattr("hrgviz.io.tables.row_blocks._SPAN_BYTES", 64)
    text = "Source,Target\n" + "".join(f'"a\n{i}","a\n{i + 1}"\n' for i in range(300))
    assert named_edges(load(text)) == pairs(*((f"a\n{i}", f"a\n{i + 1}") for i in range(300)))
    assert "line 902: an edge needs two vertices" in refusal(text + "lone\n")
