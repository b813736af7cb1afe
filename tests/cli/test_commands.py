"""The command line: in this process where that is enough, and as a real process for signals."""

import errno
import io
import json
import os
import re
import shlex
import socket
import sys
import time
import urllib.request
from pathlib import Path

import networkx
import pandas
import pytest

import hrgviz
from hrgviz.cli import arguments, flags, main
from hrgviz.clique.result import METHODS
from hrgviz.io.registry import formats
from tests.cli.support import PATIENCE, interrupted, posix_only, started
from tests.io.support import assert_same_graph

pytestmark = pytest.mark.slow


def wait_until(condition, process):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert process.poll() is None, process.communicate()
        assert time.monotonic() < deadline
        time.sleep(0.05)


def assert_is_clique(G, record):
    size = record["size"]
    assert G.subgraph(record["clique"]).size() == size * (size - 1) // 2 > 0


def test_solve_prints_a_summary_and_notes_apart(run):
    status, output, errors = run("solve kite.txt")
    assert (status, errors) == (0, "note: Dropped 1 self-loop.\n")
    assert output.splitlines()[:3] == [
        "graph   4 vertices, 4 edges",
        "size    3, proven maximum",
        "clique  10, 30, 70",
    ]


def test_solve_prints_json(run):
    record = json.loads(run("solve kite.txt --json --method nogeo")[1])
    assert (record["size"], record["exact"], record["upper_bound"]) == (3, True, 3)
    assert (record["clique"], record["method"]) == ([10, 30, 70], "nogeo")
    assert "INIT" in record["timings"]


def test_names_stay_text_on_a_terminal(run, tmp_path):
    (tmp_path / "names.csv").write_text('Source,Target\n"Doe, J",\x1b[31mred\n')
    assert 'clique  "Doe, J", \\x1b[31mred\n' in run("solve names.csv")[1]


def test_solve_passes_on_how_to_read(run, tmp_path):
    (tmp_path / "g.mtx").write_bytes("Анна Борис\n".encode("cp1251"))
    (tmp_path / "g.hyp").write_text("1.5 0\n2 1\n")
    options = "--format edgelist --encoding cp1251 --coordinates g.hyp -o out.csv"
    assert run(f"solve g.mtx {options}")[0] == 0
    assert pandas.read_csv("out.csv")[["label", "r", "clique"]].to_numpy().tolist() == [
        ["Анна", 1.5, True],
        ["Борис", 2.0, True],
    ]


def test_a_time_limit_gives_a_bound(run, hard_graph):
    status, output, _ = run("solve hard.txt --time-limit 0.2 --json")
    record = json.loads(output)
    assert (status, record["exact"], record["stopped"]) == (0, False, "time limit")
    assert record["upper_bound"] > record["size"]
    assert_is_clique(hard_graph, record)
    assert "not proven (time limit); the maximum is at" in run("solve hard.txt --time-limit 0")[1]


@pytest.mark.parametrize(
    ("options", "parameters"),
    [
        ("--alpha 0.6 --avg-degree 4", {"alpha": 0.6, "avg_degree": 4}),
        ("-C -1.5 --seed 18446744073709551615", {"C": -1.5, "seed": 2**64 - 1}),
        ("--temperature 0.5", {"temperature": 0.5}),
        ("--calibration asymptotic", {"calibration": "asymptotic"}),
    ],
)
def test_sample_writes_the_graph_of_the_library(run, options, parameters):
    status, output, errors = run(f"sample -n 3e2 {options} -o g.graphml")
    assert (status, output) == (0, "")
    assert errors.startswith("Wrote g.graphml: 300 vertices")
    assert_same_graph(hrgviz.read("g.graphml"), hrgviz.sample(300, **parameters))


def test_a_picture_is_an_output_too(run, tmp_path):
    assert run("sample -n 50 -o disk.PNG")[0] == 0
    assert (tmp_path / "disk.PNG").read_bytes().startswith(b"\x89PNG")


def test_sweep_prints_rows(run):
    status, output, _ = run("sweep -n 100 200 --seeds 2 --methods auto opt")
    rows = pandas.read_csv(io.StringIO(output))
    assert (status, len(rows.drop_duplicates(["n", "seed", "method"]))) == (0, 8)
    for row in rows.itertuples():
        G = hrgviz.sample(row.n, seed=row.seed).to_networkx()
        assert row.clique_size == max(map(len, networkx.find_cliques(G)))


def test_sweep_on_a_dask_scheduler_resumes_from_its_file(run, tmp_path):
    distributed = pytest.importorskip("distributed")
    settings = {"processes": False, "protocol": "tcp", "host": "127.0.0.1"}
    with distributed.LocalCluster(
        n_workers=1, dashboard_address="127.0.0.1:0", **settings
    ) as cluster:
        command = f"sweep -n 100 --scheduler {cluster.scheduler_address} -o rows.csv --seeds"
        assert run(f"{command} 2")[0] == 0
        before = (tmp_path / "rows.csv").read_text()
        assert run(f"{command} 3")[2].endswith("rows.csv has all 3 rows of the sweep\n")
        assert cluster.workers[0].state.executed_count >= 3
    after = (tmp_path / "rows.csv").read_text()
    assert after.startswith(before)
    assert after.count("\n") == before.count("\n") + 1


def test_a_sweep_that_loses_its_scheduler_fails_and_can_be_resumed(run, tmp_path):
    distributed = pytest.importorskip("distributed")
    settings = {"processes": False, "protocol": "tcp", "host": "127.0.0.1"}
    with distributed.LocalCluster(
        n_workers=0, dashboard_address="127.0.0.1:0", **settings
    ) as cluster:
        command = "sweep -n 100 --seeds 3 -o rows.csv"
        with started(f"{command} --scheduler {cluster.scheduler_address}") as process:
            wait_until(lambda: len(cluster.scheduler.tasks) == 3, process)
            cluster.close()
            errors = process.stderr.read()
            assert process.wait(PATIENCE) == 1
    assert "3 rows: 3 failed" in errors
    assert "error: lost the Dask scheduler" in errors
    assert run(command)[0] == 0
    assert pandas.read_csv(tmp_path / "rows.csv")["status"].tolist() == ["ok"] * 3


def test_a_sweep_counts_its_failures_and_fails_if_all_runs_do(run):
    command = "sweep -n 300 --seeds 2 --temperature 0.8 -o rows.csv --methods baseline"
    status, _, errors = run(command)
    assert (status, errors.splitlines()[-1]) == (1, "hrgviz: error: every run failed")
    status, _, errors = run(f"{command} auto nogeo")
    assert (status, errors.splitlines()[-1]) == (
        0,
        "rows.csv has the sweep's 6 rows: 4 ok, 2 failed",
    )


@pytest.mark.parametrize(
    ("command", "status", "cause"),
    [
        ("", 2, "COMMAND"),
        ("solve kite.txt --method best", 2, "invalid choice"),
        ("solve kite.txt --time-limit nan", 2, "a number of seconds"),
        ("sample -n many -o g.txt", 2, "invalid number"),
        ("serve --port 70000", 2, "from 1 to 65535"),
        ("solve missing.txt", 1, "missing.txt: cannot read it"),
        ("solve kite.txt --format dimacs", 1, "kite.txt, line 1: expected a line 'p edge"),
        ("solve kite.txt -o g.docx", 1, "or .png"),
        ("solve kite.txt -o ./kite.txt", 1, "is also the input"),
        ("solve edges.txt --nodes kite.txt -o kite.txt", 1, "is also the input"),
        ("solve kite.txt -o missing/g.txt", 1, "there is no folder missing"),
        ("sample -n 100 -o g.json", 1, "holds a result"),
        ("sample -n 1e12 -o g.txt", 1, "200,000,000"),
        ("sample -n 1e7 --avg-degree 1e5 -o g.txt", 1, "limit"),
        ("sample -n 100 -C 1 --avg-degree 5 -o g.txt", 1, "not both"),
        ("sweep -n 100 --alpha 0.1", 1, "alpha"),
        ("sweep -n 100 --scheduler=", 1, "needs an address"),
    ],
)
def test_an_error_is_one_line_and_changes_no_file(run, tmp_path, command, status, cause):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    found, output, errors = run(command)
    assert (found, output, errors.count("\n")) == (status, "", 1)
    assert errors.startswith("hrgviz: error: ")
    assert cause in errors
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    "command",
    ["solve", "verify", "embed", "fit", "compare", "sample", "sweep", "exponents", "serve"],
)
def test_the_example_in_the_help_is_a_valid_command(run, command):
    status, output, _ = run(f"{command} --help")
    [line] = output.partition("example:")[2].strip().splitlines()
    example = shlex.split(line)[1:]
    assert (status, arguments.build_parser().parse_args(example).run.__name__) == (0, command)


def test_the_methods_are_those_of_the_solver():
    assert flags.METHODS == METHODS


@posix_only
def test_help_loads_no_heavy_library(monkeypatch):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    with started("solve --help") as process:
        imports = process.communicate(timeout=PATIENCE)[1]
    assert "hrgviz.cli" in imports
    assert "numpy" not in imports


@posix_only
def test_a_terminal_shows_progress_and_ctrl_c_gives_the_best_so_far(hard_graph):
    hrgviz.max_clique(hrgviz.read("hard.txt"), time_limit=0.1)  # the process finds it compiled
    screen, terminal = os.openpty()
    with (
        started("solve hard.txt --json", stderr=terminal) as process,
        open(screen, "rb", 0) as seen,
    ):
        os.close(terminal)
        wait_until(lambda: b"\rBranching on the kernel" in seen.read(4096), process)
        status, output, _ = interrupted(process)
    record = json.loads(output)
    assert (status, record["exact"]) == (130, False)
    assert_is_clique(hard_graph, record)


@posix_only
def test_ctrl_c_keeps_the_rows_of_a_sweep(tmp_path):
    path = tmp_path / "rows.csv"
    with started("sweep -n 2000 --seeds 100000 -o rows.csv") as process:
        wait_until(lambda: path.exists() and path.read_text().count(",auto,") > 2, process)
        status, _, errors = interrupted(process)
    assert (status, errors.count("\n")) == (130, 1)
    assert "rows are kept in rows.csv" in errors
    assert pandas.read_csv(path, comment="#").exact.sum() > 2


@posix_only
def test_a_closed_pipe_gives_no_traceback():
    with started("solve kite.txt") as process:
        process.stdout.close()
        assert process.stderr.read() == "note: Dropped 1 self-loop.\n"
        assert process.wait(PATIENCE) == 1


@pytest.mark.parametrize(("platform", "is_quiet"), [("win32", True), ("linux", False)])
def test_a_closed_pipe_as_windows_reports_it(tmp_path, monkeypatch, platform, is_quiet):
    class Closed(io.TextIOWrapper):
        def write(self, text):
            monkeypatch.setattr(sys, "platform", platform)
            raise OSError(errno.EINVAL, "Invalid argument")

    with (tmp_path / "pipe").open("wb") as pipe:
        monkeypatch.setattr(sys, "stdout", Closed(pipe))
        monkeypatch.setattr(sys, "stderr", errors := io.StringIO())
        assert main(["solve", "kite.txt"]) == 1
    assert ("error" not in errors.getvalue()) == is_quiet


def test_a_dash_is_standard_output_for_a_sweep(run, tmp_path):
    status, output, _ = run("sweep -n 300 --seeds 2 -o -")
    assert (status, pandas.read_csv(io.StringIO(output))["seed"].tolist()) == (0, [0, 1])
    assert not (tmp_path / "-").exists()


@pytest.mark.parametrize("name", ["-", "g.txt/", "folder.txt", "g.png.gz"])
@pytest.mark.parametrize("command", ["solve kite.txt", "sample -n 100"])
def test_an_output_that_cannot_be_is_refused_before_the_work(run, monkeypatch, command, name):
    os.mkdir("folder.txt")
    for work in ("read", "sample"):
        monkeypatch.setattr(hrgviz, work, lambda *_, **__: pytest.fail("the work has started"))
    status, _, errors = run(f"{command} -o {name}")
    assert (status, errors.count("\n")) == (1, 1)
    assert sorted(os.listdir()) == ["folder.txt", "kite.txt"]


@posix_only
def test_serve_answers_on_loopback_until_ctrl_c(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, _, errors = run(f"serve --port {port} --no-browser")
    assert status == 1
    assert f"hrgviz: error: cannot serve on port {port}" in errors

    def is_listening():
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", port)) == 0

    with started(f"serve --port {port} --no-browser") as process:
        wait_until(is_listening, process)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://127.0.0.1:{port}/", timeout=PATIENCE) as page:
            assert b"hrgviz" in page.read()
        status, output, errors = interrupted(process)
    assert status == 0
    assert f":{port}" in output + errors
    assert "Traceback" not in errors


def test_the_clique_through_a_vertex(run):
    status, output, _ = run("solve kite.txt --containing 2")
    assert (status, output.splitlines()[1:3]) == (
        0,
        ["size    2, proven maximum through 2", "clique  2, 30"],
    )
    record = json.loads(run("solve kite.txt --containing 2 --json -o page.html")[1])
    assert (record["containing"], record["clique"]) == (2, [2, 30])
    status, _, errors = run("solve kite.txt --containing 71")
    assert (status, "the nearest are 70" in errors) == (1, True)


def test_a_handout(run, tmp_path):
    assert run("sample -n 30 --no-answers -o sheet.html")[0] == 0
    hrgviz.write(hrgviz.sample(30), expected := tmp_path / "expected.html", answers=False)
    assert Path("sheet.html").read_bytes() == expected.read_bytes()
    assert run("solve kite.txt --no-answers -o kite.html")[0] == 0
    assert "<title>Exercises on" in Path("kite.html").read_text("utf-8")
    for command in ("sample -n 30 --no-answers -o sheet.pdf", "solve kite.txt --no-answers"):
        status, output, errors = run(command)
        assert (status, output, "--no-answers makes a handout" in errors) == (1, "", True)


def test_all_maximum_cliques(run):
    network = networkx.les_miserables_graph()
    networkx.write_edgelist(network, "novel.txt", data=False)
    expected = {frozenset(each) for each in networkx.find_cliques(network) if len(each) == 10}
    status, output, errors = run("solve novel.txt --all")
    assert (status, errors) == (0, "2 maximum cliques of size 10\n")
    assert {frozenset(line.split(", ")) for line in output.splitlines()} == expected
    lines = run("solve novel.txt --all --json")[1].splitlines()
    assert {frozenset(json.loads(line)) for line in lines} == expected


def test_a_time_limit_ends_the_list_and_no_unproven_clique_is_listed(run, hard_graph):
    status, output, errors = run("solve hard.txt --all --time-limit 0.1")
    assert (status, output, "not proven (time limit)" in errors) == (1, "", True)
    networkx.write_edgelist(networkx.turan_graph(60, 30), "many.txt", data=False)
    status, output, errors = run("solve many.txt --all --time-limit 1")
    assert (status, "there may be more" in errors) == (0, True)
    assert errors.startswith(f"{len(output.splitlines()):,} maximum clique")


def test_a_question_is_asked_and_answered_in_flags(run, tmp_path):
    (tmp_path / "timed.txt").write_text("20 7 8\n40 8 9\n40 7 9\n60 7 8\n")
    status, _, errors = run("solve timed.txt")
    assert (status, "--columns 1 2" in errors) == (1, True)
    assert "clique  7, 8, 9" in run("solve timed.txt --columns 1 2")[1]
    (tmp_path / "counted.csv").write_text("0,1\n5,6\n6,7\n5,7\n")
    assert "choose --header." in run("solve counted.csv")[2]
    assert "3 vertices" in run("solve counted.csv --header")[1]
    assert run("solve counted.csv --no-header")[2] == ""
    with pandas.ExcelWriter("book.xlsx") as book:
        for name, size in (("May", 3), ("June", 4)):
            networkx.to_pandas_edgelist(networkx.complete_graph(size)).to_excel(
                book, sheet_name=name
            )
    assert "with --sheet" in run("solve book.xlsx")[2]
    assert "size    4" in run("solve book.xlsx --sheet June --columns source target")[1]


@pytest.mark.parametrize(
    "titles", ["first name,it's $HOME", "7,3", "-a,-b", "a\N{ZERO WIDTH SPACE}x,b\x01"]
)
def test_the_flags_of_a_question_can_be_pasted_into_a_shell(run, capsys, tmp_path, titles):
    rows = f"{titles},z\n1,0.5,0.1\n2,0.5,0.4\n1,3.5,0.9\n3,4.5,0.2\n4,5.5,0.3\n"
    (tmp_path / "odd.csv").write_text(rows, "utf-8")
    [offer] = re.findall(r"\((--columns .*?)\)", run("solve odd.csv --header")[2])
    assert main(["solve", "odd.csv", "--header", *shlex.split(offer)]) == 0
    assert "8 vertices, 5 edges" in capsys.readouterr().out


def test_a_users_text_that_looks_like_an_argument_stays_as_it_is(run, tmp_path):
    (tmp_path / "odd.csv").write_text("source,target\na header=True,b\n")
    assert "'a header=True'" in run("solve odd.csv --containing header=True")[2]


def test_the_help_lists_the_formats_of_the_registry(run):
    status, output, _ = run("solve --help-formats")
    listed = [line.split()[0] for line in output.splitlines()]
    assert (status, listed) == (0, [name for name, f in formats().items() if f.read or f.unpack])
    assert re.search(r"^mtx +Matrix Market +\.mtx", output, re.MULTILINE)


def test_a_table_of_vertices_adds_those_without_edges(run, tmp_path):
    (tmp_path / "people.csv").write_text("id,age\n10,31\n70,45\n30,27\n2,60\n5,19\n")
    assert "with --nodes." in run("solve people.csv")[2]
    assert "5 vertices, 4 edges" in run("solve kite.txt --nodes people.csv")[1]


def test_a_sample_is_solved_whole_or_by_its_inner_subgraph(run):
    omega = hrgviz.max_clique(hrgviz.sample(10**5, 0.7, seed=1)).size
    status, whole, errors = run("solve -n 1e5 --alpha 0.7 --seed 1")
    assert (status, errors) == (0, "")
    status, inner, errors = run("solve -n 1e5 --alpha 0.7 --seed 1 --inner")
    assert status == 0
    assert f"size    {omega}, proven maximum\n" in whole
    assert f"size    {omega}, proven maximum\n" in inner
    assert "(the inner subgraph of 100,000 vertices)" in inner
    assert "of this subgraph alone" in errors


def test_an_inner_subgraph_is_written_and_swept(run):
    inner = hrgviz.sample_inner(10**6, seed=2)
    assert run("sample -n 1e6 --seed 2 --inner -o inner.graphml")[0] == 0
    assert hrgviz.read("inner.graphml").labels.tolist() == sorted(inner.labels.tolist())
    through = run(f"solve -n 1e6 --seed 2 --inner --containing {inner.labels[0]}")[1]
    assert f"through {inner.labels[0]} in the inner subgraph" in through
    rows = pandas.read_csv(io.StringIO(run("sweep -n 1e6 --seeds 3 --inner")[1]))
    assert (rows["inner"].all(), rows["m"][2]) == (True, inner.m)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("solve kite.txt --inner", "--inner is for a sample"),
        ("solve kite.txt --seed 0", "--seed is for a sample"),
        ("solve kite.txt -n 100", "not allowed with"),
        ("solve -n 100 --no-header", "--no-header is for a FILE"),
        ("solve -n 100 --scheduler tcp://127.0.0.1:1", "--scheduler is for --inner only"),
        ("solve -n 1e9 --inner --temperature 0.2", "needs temperature 0"),
    ],
)
def test_an_option_that_would_have_no_effect_is_refused(run, command, cause):
    status, output, errors = run(command)
    assert (bool(status), output) == (True, "")
    assert cause in errors
