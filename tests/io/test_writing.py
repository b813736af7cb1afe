import csv
import io
import json
import os
import sys
from pathlib import Path

import igraph
import networkx
import numpy as np
import pandas
import pytest

import hrgviz
from hrgviz.utils.progress import Cancelled, Watcher, watching
from tests.io.support import assert_same_graph, named_edges, pairs

EXTENSIONS = [".graphml", ".gexf", ".txt", ".clq", ".csv"]
STORED = Path(__file__).with_name("version_1")
EVERY_DIGIT = {"r": float, "phi": float}  # before 3.1, pandas may misread the last one
FORMULAS = ["=1+1", "+49", "-x", "@SUM(A1)", " =A1", "\t=A1"]
AWKWARD = [
    *FORMULAS,
    *("'quoted", "'=1", "", " ", "a b", "a,b", "a;b", 'say "hi"', '"', "#tag", "% x", "c", "p"),
    *(
        "<b>&amp;",
        "]]>",
        "Zo\u00eb",
        "Zoe\u0308",
        "北京",
        "\u00a0",
        "007",
        "7",
        "7.0",
        "NA",
        "label",
    ),
]


def labelled(labels, placed=True):
    """A path through all but the last of the labels."""
    G = networkx.path_graph(labels[:-1])
    G.add_node(labels[-1])
    if placed:
        G.graph["R"] = 11 / 3
        for i, label in enumerate(labels):
            G.add_node(label, r=1 / (i + 3), phi=1e-9 + 40 * i)
    return hrgviz.from_networkx(G)


GRAPHS = {
    "sample": lambda: hrgviz.sample(300, avg_degree=4),
    "awkward names": lambda: labelled(AWKWARD),
    "no coordinates": lambda: labelled(["b", "a", "c"], placed=False),
    "digits as text": lambda: labelled(["3", "1", "2"]),
    "wide integers": lambda: labelled([-5, 2**53 + 1, 2**53, 2**63 - 1, 0]),
    "huge integers": lambda: labelled([10**30, 1, 2]),
    "no edges": lambda: hrgviz.from_edges([], n=3),
    "no vertices": lambda: hrgviz.from_edges([]),
    "an empty disk": lambda: hrgviz.from_points([], [], 2.5),
}


@pytest.fixture(scope="module")
def solved():
    graph = hrgviz.sample(200, seed=3)
    return graph, hrgviz.max_clique(graph)


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize("kind", GRAPHS)
def test_what_we_write_we_read_back_whole(tmp_path, kind, extension):
    graph = GRAPHS[kind]()
    for result in (None, hrgviz.max_clique(graph)):
        hrgviz.write(graph, tmp_path / f"g{extension}", result=result)
        found = hrgviz.read((tmp_path / f"g{extension}").rename(tmp_path / "renamed"))
        assert_same_graph(found, graph)
        assert found.notes == ()


@pytest.mark.parametrize("extension", [*EXTENSIONS, ".TXT.GZ", ".clq.bz2", ".gexf.xz"])
def test_a_graph_larger_than_one_batch(tmp_path, monkeypatch, solved, extension):
    monkeypatch.setattr("hrgviz.io.text_output._ROWS_AT_ONCE", 70)
    hrgviz.write(solved[0], tmp_path / f"g{extension}", result=solved[1])
    assert_same_graph(hrgviz.read(tmp_path / f"g{extension}"), solved[0])


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_line_breaks_in_names_are_kept_or_refused(tmp_path, extension):
    graph, path = labelled(["a\nb", "a\r\nb", "\rc"]), tmp_path / f"g{extension}"
    if extension in (".txt", ".clq"):
        with pytest.raises(hrgviz.InputError, match=r"'a\\nb' does not fit on a line"):
            hrgviz.write(graph, path)
    else:
        hrgviz.write(graph, path)
        assert_same_graph(hrgviz.read(path), graph)


@pytest.mark.parametrize("reader", [networkx.read_graphml, networkx.read_gexf])
def test_networkx_finds_coordinates_and_sets(tmp_path, solved, reader):
    graph, result = solved
    path = tmp_path / f"g.{reader.__name__.removeprefix('read_')}"
    hrgviz.write(graph, path, result=result)
    G = reader(path, node_type=int)
    assert pairs(*G.edges) == named_edges(graph)
    assert [G.nodes[v]["r"] for v in range(graph.n)] == graph.r.tolist()
    assert [G.nodes[v]["phi"] for v in range(graph.n)] == graph.phi.tolist()
    for name in ("clique", "initial_clique", "kernel"):
        assert {v for v in G if G.nodes[v][name]} == set(getattr(result, name).tolist())
    place = G.nodes[5]["viz"]["position"] if path.suffix == ".gexf" else G.nodes[5]
    expected = 1000 * graph.r[5] / graph.R * np.exp(1j * graph.phi[5])
    assert complex(place["x"], place["y"]) == pytest.approx(expected, abs=1e-3)


@pytest.mark.filterwarnings("ignore:.*(target 'all'|key 'r')")
def test_other_programs_read_the_edges(tmp_path, solved):
    graph, _ = solved
    for name in ("g.txt", "g.clq", "g.graphml"):
        hrgviz.write(graph, tmp_path / name)
    assert np.array_equal(np.loadtxt(tmp_path / "g.txt"), graph.edges())
    lines = [line.split() for line in (tmp_path / "g.clq").read_text().splitlines()]
    problem, *edges = (line for line in lines if line[0] != "c")
    assert problem == ["p", "edge", "200", str(graph.m)]
    assert edges == [["e", str(u + 1), str(v + 1)] for u, v in graph.edges()]
    peer = igraph.Graph.Read_GraphML(str(tmp_path / "g.graphml"))
    assert pairs(*peer.get_edgelist()) == named_edges(graph)


def test_the_table_is_plain_csv_and_may_be_sorted(tmp_path, solved):
    graph, result = solved
    hrgviz.write(graph, tmp_path / "g.csv", result=result)
    table = pandas.read_csv(tmp_path / "g.csv", converters=EVERY_DIGIT)
    assert table.label[table.clique].tolist() == result.clique.tolist()
    assert table.degree.tolist() == graph.degrees.tolist()
    assert_same_graph(hrgviz.from_points(table.r, table.phi, graph.R), graph)
    table.sort_values("degree").to_csv(tmp_path / "g.csv", index=False, sep=";", decimal=",")
    assert_same_graph(hrgviz.read(tmp_path / "g.csv"), graph)


def test_the_table_gives_coordinates_to_another_file(tmp_path, save):
    graph = labelled(["=a", "b", "c"])
    hrgviz.write(graph, tmp_path / "g.csv")
    found = hrgviz.read(save("b =a\n"), coordinates=tmp_path / "g.csv")
    assert (found.r.tolist(), found.R) == ([1 / 4, 1 / 3], 11 / 3)


def test_no_name_is_a_formula_in_a_spreadsheet(tmp_path):
    hrgviz.write(labelled([*FORMULAS, "Zoë"]), tmp_path / "g.csv")
    assert (tmp_path / "g.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    with open(tmp_path / "g.csv", encoding="utf-8-sig", newline="") as file:
        names = [row["label"] for row in csv.DictReader(file)]
    assert names == [*("'" + formula for formula in FORMULAS), "Zoë"]


def test_the_result_as_json(tmp_path, load):
    graph = load("10 70\n70 30\n30 10\n30 2\n")
    result = hrgviz.max_clique(graph)
    hrgviz.write(graph, tmp_path / "r.json", result=result)
    record = json.loads((tmp_path / "r.json").read_text())
    assert record["clique"] == [10, 30, 70]
    assert (record["size"], record["exact"], record["upper_bound"]) == (3, True, 3)
    assert (record["timings"], record["hrgviz_format"]) == (dict(result.timings), 1)


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_files_of_format_1_still_open(extension):
    """The files in version_1 stand for users' stored files: never change or regenerate them."""
    graph = hrgviz.read(STORED / f"friends{extension}")
    assert graph.labels.tolist() == ["Zoë", "=Bob, Jr", "7", "alone"]
    assert graph.edges().tolist() == [[0, 1], [1, 2]]
    assert (graph.r.tolist(), graph.R) == ([1 / 3, 1 / 4, 1 / 5, 1 / 6], 11 / 3)
    assert graph.phi.tolist() == [1e-9 + 40 * i for i in range(4)]


def test_the_json_of_format_1_keeps_its_keys_and_values(tmp_path):
    graph = hrgviz.read(STORED / "friends.gexf")
    hrgviz.write(graph, tmp_path / "r.json", result=hrgviz.max_clique(graph))
    stored, new = (
        json.loads(p.read_text()) for p in (STORED / "friends.json", tmp_path / "r.json")
    )
    assert stored.pop("timings").keys() & new["timings"].keys() >= {"INIT", "KERNEL"}
    assert {key: new[key] for key in stored} == stored


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: f"My friends,,\n,,\n{text}",
        lambda text: text.replace(header := text.splitlines()[0], header.upper()),
        lambda text: pandas.read_csv(io.StringIO(text), dtype=str).iloc[:, ::-1].to_csv(),
        lambda text: pandas.read_csv(io.StringIO(text), converters=EVERY_DIGIT).to_csv(),
    ],
)
def test_the_table_may_be_edited_in_a_spreadsheet(load, edit):
    text = (STORED / "friends.csv").read_text(encoding="utf-8-sig")
    assert_same_graph(load(edit(text)), hrgviz.read(STORED / "friends.csv"))


def test_an_edited_edge_list_says_how_to_read_it(load, refusal):
    text = (STORED / "friends.txt").read_text(encoding="utf-8") + "7\talone\n"
    assert "line 1: more edges than the 2 that hrgviz wrote; remove this line" in refusal(text)
    assert load(text.partition("\n")[2]).m == 3


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_a_later_format_and_a_cut_file_are_refused(tmp_path, refusal, solved, extension):
    hrgviz.write(solved[0], path := tmp_path / f"g{extension}")
    text = path.read_text()
    assert "upgrade hrgviz" in refusal(text.replace("format=1", "format=5"), path.name)
    assert "cut short" in refusal("".join(text.splitlines(True)[:-3]), path.name)


@pytest.mark.parametrize(
    ("labels", "name", "cause"),
    [
        ([1, "1", 2], "g.txt", "both written as '1'"),
        (["a\x07", "b"], "g.gexf", "XML cannot hold"),
        (["a\0", "b"], "g.csv", "NUL"),
        (["\udc80", "b"], "g.graphml", "not valid Unicode"),
        (["a", "b"], "g.json", "give result="),
        (["a", "b"], "g.docx", r"must end in one of \.graphml.* or \.png"),
    ],
)
def test_a_refused_write_harms_nothing(tmp_path, save, labels, name, cause):
    path = save("precious", name)
    with pytest.raises(hrgviz.InputError, match=cause):
        hrgviz.write(labelled(labels), path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "precious")


def test_a_full_disk_or_a_cancelled_write_harms_nothing(tmp_path, save, solved, monkeypatch):
    path, watcher = save("precious"), Watcher()
    watcher.cancel.set()
    with watching(watcher), pytest.raises(Cancelled):
        hrgviz.write(solved[0], path)

    def fail(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(hrgviz.InputError, match=r"^cannot write graph\.txt: no space left"):
        hrgviz.write(solved[0], path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "precious")


@pytest.mark.skipif(sys.platform == "win32", reason="links and modes are POSIX")
def test_overwriting_keeps_links_and_permissions(tmp_path, save, solved):
    save("old").chmod(0o640)
    (tmp_path / "link.txt").symlink_to("graph.txt")
    hrgviz.write(solved[0], tmp_path / "link.txt")
    assert hrgviz.read(tmp_path / "graph.txt").n == 200
    assert (tmp_path / "graph.txt").stat().st_mode & 0o777 == 0o640


def test_bad_arguments(tmp_path, solved):
    graph, result = solved
    (tmp_path / "folder.txt").mkdir()
    for arguments, options, cause in [
        ((graph, tmp_path / "missing" / "g.txt"), {}, "no such file"),
        ((graph, tmp_path / "folder.txt"), {}, "not a regular file"),
        ((tmp_path / "g.txt", graph), {}, "must be the path of a file, not Graph"),
        ((7, tmp_path / "g.txt"), {}, "graph must be"),
        ((graph, 7), {}, "path must be"),
        ((graph, tmp_path / "g.txt"), {"result": [1, 2]}, "must come from max_clique"),
        ((hrgviz.from_edges([], n=200), tmp_path / "g.txt"), {"result": result}, "another graph"),
    ]:
        with pytest.raises(hrgviz.InputError, match=cause):
            hrgviz.write(*arguments, **options)


@pytest.mark.parametrize("extension", [".tsv", ".txt", ".csv"])
def test_no_cell_is_a_formula_and_every_name_comes_back(tmp_path, extension):
    graph = labelled([*FORMULAS, "a\t=1", "'=1", "'", "plain"])
    hrgviz.write(graph, path := tmp_path / f"g{extension}")
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file, delimiter="," if extension == ".csv" else "\t"))
    assert [cell for row in rows for cell in row if cell.lstrip()[:1] in tuple("=+-@")] == []
    assert_same_graph(hrgviz.read(path), graph)


def test_an_edge_list_has_format_2_only_if_it_needs_it(tmp_path):
    for labels, version in ((["'a", "b"], 1), ([-1, 2], 1), (["=a", "b"], 2)):
        hrgviz.write(labelled(labels), path := tmp_path / "g.tsv")
        assert path.read_text().startswith(f"# hrgviz format={version} ")


def test_an_apostrophe_is_part_of_a_name_in_format_1_and_a_guard_in_format_2(load):
    body = "labels=text n=2 m=1\n# label\n# '=a\n# =b\n'=a\t=b\n"
    assert load(f"# hrgviz format=1 {body}").labels.tolist() == ["'=a", "=b"]
    graph = hrgviz.read(STORED.with_name("version_2") / "formulas.tsv")
    assert graph.labels.tolist() == ["=1+1", "'quoted", "a\t-b", "Zoë", "@alone"]
    assert (graph.edges().tolist(), graph.r[0]) == ([[0, 1], [1, 2], [2, 3]], 1 / 3)
