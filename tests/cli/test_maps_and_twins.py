"""The commands `embed`, `fit` and `compare` give what the library does."""

import json
import math
import os
import warnings
from pathlib import Path

import networkx as nx
import pandas
import pytest

import hrgviz
from tests.cli.support import table_of

pytestmark = pytest.mark.slow


@pytest.fixture
def novel():
    nx.write_edgelist(nx.les_miserables_graph(), "novel.txt", data=False)
    return hrgviz.read("novel.txt")


def strict_json(text):
    return json.loads(text, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


def named_edges(graph):
    return set(map(frozenset, graph.labels[graph.edges()].tolist()))


def test_embed_writes_and_measures_the_librarys_map(run, novel):
    mapped = hrgviz.embed(novel, seed=3)
    quality = hrgviz.embedding_quality(mapped, seed=3)
    status, output, errors = run("embed novel.txt --seed 3 --json -o map.graphml -o map.csv")
    assert (status, errors) == (0, "")
    assert strict_json(output) == {"n": 77, "m": 254, "is_inferred": True, **quality}
    assert hrgviz.read("map.graphml").phi.tolist() == mapped.phi.tolist()
    for again in ("map.graphml --keep-coordinates", "novel.txt --coordinates map.csv"):
        measured = strict_json(run(f"embed {again} --seed 3 --json")[1])
        assert {name: measured[name] for name in quality} == pytest.approx(quality)
    lines = run("embed - --seed 3", stdin=Path("novel.txt").read_bytes())[1].splitlines()
    summary = dict(line.split(maxsplit=1) for line in lines)
    assert {name: float(summary[name]) for name in quality} == pytest.approx(quality, rel=1e-3)


def test_a_map_that_came_with_the_network_is_measured_as_it_is(run):
    os.mkdir("nets")
    for seed in (1, 2):
        sample = hrgviz.sample(60, seed=seed)
        hrgviz.write(sample, f"nets/{seed}.graphml")
    rows = table_of(run("embed nets --keep-coordinates")[1])
    assert rows[["is_inferred", "auc"]].to_numpy().tolist() == [[False, 1.0]] * 2
    _, output, errors = run("embed nets/1.graphml")
    assert "inferred with the seed 0" in output
    assert "note: Ignored the file's own coordinates. --keep-coordinates" in errors
    status, _, errors = run("embed kite.txt --keep-coordinates")
    assert (status, "name their file with --coordinates" in errors) == (1, True)


def test_each_network_of_a_folder_can_have_its_own_file_of_coordinates(run):
    os.mkdir("nets")
    for name, angles in (("good", (0, 0.1, 3)), ("poor", (0, 3, 0.1))):
        Path(f"nets/{name}.clq").write_text("p edge 3 1\ne 1 2\n")
        Path(f"nets/{name}.hyp").write_text("".join(f"2 {angle}\n" for angle in angles))
    status, output, _ = run("embed nets --coordinates {folder}/{name}.hyp")
    assert (status, table_of(output)["auc"].tolist()) == (0, [1, 0])


def test_an_undefined_value_is_null_or_an_empty_cell(run):
    Path("none.clq").write_text("p edge 3 0\n")
    assert strict_json(run("embed none.clq --json")[1])["auc"] is None
    assert math.isnan(table_of(run("embed none.clq --each")[1])["auc"][0])
    assert "auc             undefined" in run("embed none.clq")[1]
    record = strict_json(run("compare none.clq --json --each --twins 2")[1])
    assert (record["file"], record["assortativity"]["network"]) == ("none.clq", None)


def test_fit_gives_the_parameters_and_a_note_for_each_misfit(run, novel):
    with pytest.warns(UserWarning, match="does not fit") as caught:
        parameters = hrgviz.fit(novel)
    status, output, errors = run("fit novel.txt --json")
    assert (status, strict_json(output), errors) == (0, parameters, f"note: {caught[0].message}\n")
    lines = map(str.split, run("fit novel.txt")[1].splitlines())
    assert {name: float(value) for name, value in lines} == parameters
    Path("copy.txt").write_bytes(Path("novel.txt").read_bytes())
    status, output, errors = run("fit novel.txt gone.txt copy.txt")
    rows = table_of(output).set_index("file").to_dict("index")
    assert (status, rows) == (1, {"novel.txt": parameters, "copy.txt": parameters})
    assert all(f"note: {name}: {caught[0].message}\n" in errors for name in rows)


def test_compare_prints_the_librarys_table(run, novel):
    with warnings.catch_warnings(action="ignore"):
        table = hrgviz.compare(novel, twins=5, seed=7)
    status, output, errors = run("compare novel.txt --twins 5 --seed 7 --json")
    about = {name: table.attrs[name] for name in ("temperature", "coverage")}
    record = strict_json(output)
    assert (status, record) == (0, table.to_dict("index") | about)
    assert errors.splitlines() == [f"note: {note}" for note in table.attrs["notes"]]
    [row] = table_of(run("compare novel.txt --twins 5 --seed 7 --each")[1]).to_dict("records")
    [flat] = pandas.json_normalize(record).to_dict("records")
    assert row == pytest.approx({"file": "novel.txt", **flat})
    lines = run("compare novel.txt --twins 5 --seed 7")[1].splitlines()
    assert lines[2].split() == ["statistic", *table.columns]
    for line, (name, values) in zip(lines[3:], table.iterrows(), strict=True):
        title, *numbers = line.split()
        assert (title, list(map(float, numbers))) == (name, pytest.approx(list(values), rel=1e-3))


def test_compare_writes_the_first_twin_or_each(run, novel):
    assert run("compare novel.txt --twins 2 --seed 4 -o first.txt -o {name}-{seed}.gexf")[0] == 0
    written = {"first.txt": 4, "novel-4.gexf": 4, "novel-5.gexf": 5}
    assert set(os.listdir()) == {"kite.txt", "novel.txt", *written}
    for name, seed in written.items():
        assert named_edges(hrgviz.read(name)) == named_edges(hrgviz.twin(novel, seed))


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("embed kite.txt novel.txt --seed -1", "--seed must be a whole number"),
        ("embed kite.txt novel.txt -o map.graphml", "would both be written"),
        ("embed kite.txt -o map.json", "holds a result"),
        ("embed kite.txt -o kite.txt", "is also the input"),
        ("compare kite.txt novel.txt --twins 0", "--twins must be a whole number"),
        ("compare kite.txt -o table.csv", "-o writes a twin"),
        ("compare kite.txt novel.txt -o twin-{seed}.txt", "would both be written"),
        ("compare kite.txt -o twin-{seed}.txt -o twin-1.txt", "twins would both be written"),
    ],
)
def test_what_cannot_work_is_refused_before_the_work(run, novel, command, cause):
    status, output, errors = run(command)
    assert (status, output, errors.count("\n")) == (1, "", 1)
    assert cause in errors
