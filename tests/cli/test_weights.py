"""Thresholds, `--heaviest` and `--maximal`."""

import json
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import hrgviz

pytestmark = pytest.mark.slow

NOVEL = nx.les_miserables_graph()


@pytest.fixture(autouse=True)
def _with_weighted_files(_in_a_folder_with_a_graph):
    edges = nx.to_pandas_edgelist(NOVEL)
    edges.assign(r=edges["weight"] * (-1) ** edges.index).to_csv("novel.csv", index=False)
    Path("kite.clq").write_text(
        "p edge 4 4\nn 1 1\nn 2 2\nn 3 3\nn 4 9\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n"
    )


@pytest.mark.parametrize(
    ("options", "keeps"),
    [
        ("--min-weight 4", lambda weight, r: weight >= 4),
        ("--max-weight 1", lambda weight, r: weight <= 1),
        ("--weight r --min-weight -1.5", lambda weight, r: r >= -1.5),
        ("--weight 3 --min-weight 3 --max-weight 8 --absolute", lambda weight, r: 3 <= abs(r) <= 8),
    ],
)
def test_a_threshold_holds_for_the_clique_and_its_certificate(run, options, keeps):
    edges = enumerate(NOVEL.edges(data="weight"))
    part = nx.Graph((u, v) for at, (u, v, weight) in edges if keeps(weight, weight * (-1) ** at))
    omega = max(map(len, nx.find_cliques(part)))
    status, out, err = run(f"solve novel.csv --json --certificate p.json {options}")
    assert (status, json.loads(out)["m"], json.loads(out)["size"]) == (0, part.size(), omega)
    assert f": {part.size()} of 254." in err
    assert run(f"verify novel.csv p.json {options}")[1].endswith(f"is {omega}\n")


def test_the_heaviest_clique(run):
    status, out, _ = run("solve kite.clq --heaviest weight")
    assert status == 0
    assert out.splitlines()[1:4] == ["weight  12, proven heaviest", "size    2", "clique  3, 4"]
    assert (
        "6, proven heaviest through 1" in run("solve kite.clq --heaviest weight --containing 1")[1]
    )
    stopped = run("solve kite.clq --heaviest weight --time-limit 0")[1]
    assert "not proven (time limit); the heaviest weighs at most" in stopped
    assert "heaviest in the inner subgraph" in run("solve --inner -n 1e6 --heaviest degree")[1]


def test_a_weighted_result_has_the_keys_of_its_stored_sample(run):
    stored = json.loads(Path(__file__).with_name("result-format-4.json").read_text())
    record = json.loads(run("solve kite.clq --heaviest weight --json")[1])
    assert record | {"timings": None, "notes": None} == stored | {"timings": None, "notes": None}
    assert (record["hrgviz_format"], record["weight"], record["weight_bound"]) == (4, 12, 12)
    assert json.loads(run("solve kite.clq --json")[1])["hrgviz_format"] == 1


@pytest.mark.parametrize(("options", "least"), [("", 3), ("--min-size 7", 7)])
def test_the_maximal_cliques(run, options, least):
    wanted = sorted(sorted(each) for each in nx.find_cliques(NOVEL) if len(each) >= least)
    status, out, err = run(f"solve novel.csv --maximal {options}")
    assert (status, sorted(sorted(line.split(", ")) for line in out.splitlines())) == (0, wanted)
    assert err.endswith(f"{len(wanted)} maximal cliques of size {least} or more\n")
    lines = run(f"solve novel.csv --maximal --json {options}")[1].splitlines()
    assert sorted(sorted(json.loads(line)) for line in lines) == wanted


def test_trillions_of_maximal_cliques_are_streamed_until_the_reader_or_time_stops_them(run):
    hrgviz.write(nx.turan_graph(90, 30), "turan.txt")
    assert "the time limit ended the list" in run("solve turan.txt --maximal --time-limit 0.1")[2]
    command = [sys.executable, "-m", "hrgviz", "solve", "turan.txt", "--maximal"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().count(b",") == 29
        process.stdout.close()
        assert (process.wait(300), process.stderr.read()) == (1, b"")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("kite.txt --min-weight 1", "a threshold needs edge weights"),
        ("novel.csv --no-weight --min-weight 1", "cannot go with --no-weight"),
        ("-n 100 --no-weight", "--no-weight is for a FILE"),
        ("novel.csv --absolute", "--absolute needs"),
        ("novel.csv --min-weight nan", "--min-weight and --max-weight must be numbers"),
        ("novel.csv --min-weight 3 --max-weight 2", "the first at most the second"),
        ("-n 100 --min-weight 1", "--min-weight is for a FILE"),
        ("novel.csv --heaviest weight", "The weights of edges serve only"),
        ("kite.clq --heaviest weight --method nogeo", "takes no weights"),
        ("kite.clq --heaviest weight --certificate p.json", "cannot take weights"),
        ("kite.clq --heaviest weight --all", "--heaviest is for one clique"),
        ("kite.clq --min-size 3", "--min-size is for --maximal"),
        ("kite.clq --maximal -o a.graphml", "--output is for one clique"),
        ("kite.clq --maximal --min-size 0", "at least 1"),
    ],
)
def test_what_does_not_go_together_is_refused(run, command, message):
    status, out, err = run(f"solve {command}")
    assert (status > 0, out) == (True, "")
    assert message in err
