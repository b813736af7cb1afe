"""`solve --certificate` and `verify`."""

import json
from pathlib import Path

import networkx as nx
import pytest

from hrgviz.certificates import checker

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def _with_a_wheel(_in_a_folder_with_a_graph):
    nx.write_edgelist(nx.wheel_graph(6), "wheel.txt", data=False)


def test_a_certificate_is_written_and_verified_and_a_changed_graph_fails(run):
    status, out, _ = run("solve wheel.txt --certificate proof.json")
    assert (status, out.splitlines()[1]) == (0, "size    3, proven maximum")
    assert checker.check(nx.wheel_graph(6), json.loads(Path("proof.json").read_text())) == 3
    assert run("verify wheel.txt proof.json") == (0, "verified: the clique number is 3\n", "")
    with open("wheel.txt", "a") as file:
        file.write("1 3\n")
    status, out, err = run("verify wheel.txt proof.json")
    assert (status, out) == (1, "")
    assert err.startswith("hrgviz: error: step 3, the proof")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-8"])
def test_a_certificate_as_an_editor_saves_it(run, encoding):
    Path("names.csv").write_text("w,a,b\n1,Zoë,李\n1,李,Al\n", "utf-8")
    assert run("solve names.csv --columns a b --certificate p.json")[0] == 0
    text = json.dumps(json.loads(Path("p.json").read_text()), indent=2, ensure_ascii=False)
    Path("p.json").write_text(text, encoding, newline="\r\n")
    assert run("verify names.csv p.json --columns a b")[:2] == (
        0,
        "verified: the clique number is 2\n",
    )


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("p.json", b"1 2\n", "it is not JSON"),
        ("p.json", b"\xff\xfe\xfd", "it is not JSON"),
        ("p.json", b"[" * 10**6, "nested too deeply"),
        ("p.json", b'{"size": 3}', "lacks the key 'format'"),
        ("p.json.gz", b"{}", "compression is damaged"),
        ("p.json", None, "cannot read p.json: no such file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_fails_with_its_cause(run, name, content, message):
    if content:
        Path(name).write_bytes(content)
    status, out, err = run(f"verify wheel.txt {name}")
    assert (status, out) == (1, "")
    assert message in err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--certificate wheel.txt", "is also the input"),
        ("--certificate a.json -o ./a.json", "name the same file"),
        ("--certificate nowhere/a.json", "there is no folder"),
        ("--certificate a.json --containing 1", "cannot go with --containing"),
        ("--certificate a.json --time-limit 0", "no certificate is written"),
    ],
)
def test_no_certificate_is_written_if_it_cannot_be(run, options, message):
    status, _, err = run(f"solve wheel.txt {options}")
    assert status == 1
    assert message in err
    assert not Path("a.json").exists()


def test_an_inner_subgraphs_certificate_is_called_that(run):
    status, out, err = run("solve --inner -n 1e6 -o inner.txt --certificate p.json")
    assert status == 0
    assert "note: The certificate proves ω of the inner subgraph." in err
    omega = out.splitlines()[1].split()[1].rstrip(",")
    said = run("verify inner.txt p.json")[1]
    assert said == f"verified: the clique number of the inner subgraph is {omega}\n"
