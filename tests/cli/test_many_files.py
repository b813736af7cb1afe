"""`solve` on many files, on folders and on standard input."""

import bz2
import gzip
import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import networkx as nx
import pytest

import hrgviz
from hrgviz.cli import main
from hrgviz.cli.inputs import filled
from hrgviz.io import read_limits
from tests.cli.support import PATIENCE, interrupted, posix_only, started, table_of

pytestmark = pytest.mark.slow

NETWORKS = {
    "nets/karate.txt": nx.karate_club_graph(),
    "nets/novel.txt.gz": nx.les_miserables_graph(),
    "nets/wheel.txt": nx.wheel_graph(6),
}
HEADER = "file\tn\tm\tsize\texact\tupper_bound\tseconds\tclique\n"


@pytest.fixture(autouse=True)
def _with_a_folder_of_networks(_in_a_folder_with_a_graph):
    os.mkdir("nets")
    os.mkdir("out")
    for name, network in reversed(NETWORKS.items()):
        nx.write_edgelist(network, name, data=False)


def omega(network):
    return max(map(len, nx.find_cliques(network)))


def files_of(output):
    return table_of(output)["file"].tolist()


def test_a_folder_gives_a_row_for_each_file(run):
    status, output, errors = run("solve nets")
    assert (status, errors, output.startswith(HEADER)) == (0, "", True)
    rows = table_of(output)
    assert rows["file"].tolist() == list(NETWORKS)
    for row, G in zip(rows.to_dict("records"), NETWORKS.values(), strict=True):
        assert (row["n"], row["m"], row["exact"]) == (len(G), G.size(), True)
        clique = G.subgraph(json.loads(row["clique"]))
        assert (row["size"], row["upper_bound"], len(clique), omega(clique)) == (omega(G),) * 4
        assert 0 < row["seconds"] < PATIENCE


def test_a_line_of_json_is_the_single_files_object_with_its_name(run):
    records = map(json.loads, run("solve nets --json")[1].splitlines())
    for name, record in zip(NETWORKS, records, strict=True):
        alone = json.loads(run(f"solve {name} --json")[1])
        assert record == {"file": name, **alone, "timings": record["timings"]}


def test_rows_follow_the_command_line_and_flags_may_stand_between_files(run):
    Path("-x.txt").write_text("1 2\n")
    status, output, errors = run("solve nets/wheel.txt --method auto kite.txt --each -- -x.txt")
    assert (status, files_of(output)) == (0, ["nets/wheel.txt", "kite.txt", "./-x.txt"])
    assert errors == "note: kite.txt: Dropped 1 self-loop.\n"
    assert files_of(run("solve kite.txt --each")[1]) == ["kite.txt"]
    status, _, errors = run("solve kite.txt --jsn nets")
    assert (status, "unrecognized arguments: --jsn nets" in errors) == (2, True)


def test_a_bad_file_is_named_and_the_rest_go_on(run):
    Path("nets/m.clq").write_text("p edge 2 1\ne 1 x\n")
    os.mkdir("empty")
    status, output, errors = run("solve gone.txt empty nets")
    assert (status, files_of(output)) == (1, list(NETWORKS))
    messages = [line.removeprefix("hrgviz: error: ") for line in errors.splitlines()]
    places = [message.partition(":")[0] for message in messages]
    assert places == ["empty", "gone.txt", "nets/m.clq, line 2", "2 of 5 files failed"]
    assert run("solve empty kite.txt")[0] == 1
    assert run("solve empty") == (1, "", "hrgviz: error: empty: this folder has no graph's file\n")


def test_an_error_of_the_search_names_its_file_too(run):
    status, output, errors = run("solve nets --containing 5")
    assert (status, files_of(output)) == (1, ["nets/karate.txt", "nets/wheel.txt"])
    assert errors.startswith("hrgviz: error: nets/novel.txt.gz: no vertex is named '5'")
    assert all(5 in json.loads(clique) for clique in table_of(output)["clique"])


def test_a_folders_other_files_are_skipped_with_a_note(run):
    os.mkdir("nets/old")
    for name in (".hidden.txt", "old/a.txt", "README", "karate.hyp.gz", "wheel_coordinates.txt"):
        Path("nets", name).write_text("1 2\n")
    status, output, errors = run("solve nets")
    assert (status, files_of(output)) == (0, list(NETWORKS))
    assert errors.endswith(f": README, karate.hyp.gz, old{os.sep} and 1 more.\n")
    assert files_of(run("solve nets/.hidden.txt nets/README")[1]) == [
        "nets/.hidden.txt",
        "nets/README",
    ]


def test_the_file_that_takes_the_rows_is_not_read(monkeypatch):
    with open("nets/rows.tsv", "w") as rows:
        monkeypatch.setattr(sys, "stdout", rows)
        assert main(["solve", "nets"]) == 0
    assert files_of(Path("nets/rows.tsv").read_text()) == list(NETWORKS)


def test_a_file_given_twice_gets_two_rows_and_a_note(run):
    status, output, errors = run("solve nets ./nets/wheel.txt -o out/{name}.clq")
    assert (status, files_of(output)) == (0, [*NETWORKS, "./nets/wheel.txt"])
    assert errors == "note: Given more than once, and read each time: nets/wheel.txt.\n"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_odd_names_stay_text_in_their_own_cells(capsys):
    cells = {
        "a b.txt": "a b.txt",
        "a\tb\n.txt": r"a\tb\n.txt",
        r"a\tb.txt": r"a\\tb.txt",
        "=1+1.txt": "./=1+1.txt",
        '"a.txt': './"a.txt',
        "NA": "./NA",
        "007": "./007",
        "a;=1.txt": r"a;\u003d1.txt",
        "\x1b[31m.txt": r"./\x1b[31m.txt",
        os.fsdecode(b"caf\xe9.txt"): r"caf\xe9.txt",
        "Zoë.txt": "Zoë.txt",
    }
    for name in cells:
        Path(name).write_text('source,target\n"=a,\t""b""",\x85c;@d\n', "utf-8")
    assert main(["solve", *cells]) == 0
    output = capsys.readouterr().out
    assert [line.count("\t") for line in output.splitlines()] == [7] * (len(cells) + 1)
    assert files_of(output) == list(cells.values())
    [clique] = set(table_of(output)["clique"])
    assert json.loads(clique) == hrgviz.read("NA").labels.tolist()
    assert not {"=", "@"} & set(clique)
    assert main(["solve", "--json", *cells]) == 0
    named = [json.loads(line)["file"] for line in capsys.readouterr().out.splitlines()]
    assert named == [name.replace("\udce9", r"\xe9") for name in cells]


def zipped(data):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("graph.txt", data)
    return packed.getvalue()


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, zipped])
@pytest.mark.parametrize("suffix", [".txt", ".graphml", ".clq"])
def test_standard_input_is_read_like_a_file(run, pack, suffix):
    hrgviz.write(nx.wheel_graph(6), name := f"wheel{suffix}")
    status, output, errors = run("solve -", stdin=pack(Path(name).read_bytes()))
    assert (status, errors) == (0, "")
    assert output.splitlines()[:3] == run(f"solve {name}")[1].splitlines()[:3]


def test_standard_input_takes_a_format_and_a_place_among_files(run):
    assert "4 vertices, 3 edges" in run("solve - --format adjlist", stdin=b"1 2 3 4\n")[1]
    status, output, errors = run("solve nets/wheel.txt - kite.txt", stdin=b"a b\nb b\n")
    assert (status, files_of(output)) == (0, ["nets/wheel.txt", "-", "kite.txt"])
    assert errors.startswith("note: standard input: Dropped 1 self-loop.\n")
    for command in ("solve -", "solve - --each"):
        status, _, errors = run(command, stdin=b"")
        assert (status, errors.split("\n")[0]) == (
            1,
            "hrgviz: error: standard input: the file is empty",
        )
    with read_limits.lowered_limits(file_bytes=10):
        assert "standard input is larger than" in run("solve -", stdin=b"1 2\n" * 3)[2]


def test_each_file_gets_its_own_outputs_and_certificate(run):
    command = "solve nets -o out/{name}.graphml -o out/{name}.json --certificate out/{name}.proof"
    assert (run(command)[0], len(os.listdir("out"))) == (0, 9)
    for name, network in zip(("karate", "novel", "wheel"), NETWORKS.values(), strict=True):
        graph = hrgviz.read(f"out/{name}.graphml")
        proof = json.loads(Path(f"out/{name}.proof").read_text())
        assert (graph.m, hrgviz.verify(graph, proof)) == (network.size(), omega(network))
        assert json.loads(Path(f"out/{name}.json").read_text())["size"] == omega(network)


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("a/b/web.v2.TXT.gz", "a/b|web.v2"),
        ("net.tar.bz2", ".|net"),
        ("p0.9_44", ".|p0.9_44"),
        ("out.karate", ".|out.karate"),
        ("out.txt", ".|out"),
        ("{folder}.txt", ".|{folder}"),
        ("-", ".|stdin"),
    ],
)
def test_the_placeholders_of_a_file(file, expected):
    assert filled("{folder}|{name}", file) == expected


def test_side_files_are_shared_or_found_by_name_and_are_no_graphs(run):
    os.mkdir("days")
    for day, edges, ages in (("mo", "a b\nb c\n", "1,2,4"), ("tu", "a b\na c\n", "9,5,1")):
        Path(f"days/{day}.txt").write_text(edges)
        lines = map(",".join, zip("abc", ages.split(","), strict=True))
        Path(f"days/{day}.csv").write_text("\n".join(["id,age", *lines]))
    status, output, errors = run("solve days --nodes {folder}/{name}.csv --heaviest age")
    assert (status, table_of(output)["weight"].tolist()) == (0, [6, 14])
    assert "Read only as --nodes or --coordinates: days/mo.csv, days/tu.csv." in errors
    shared = run("solve days/mo.csv days/mo.txt days/tu.txt --nodes days/mo.csv --heaviest age")
    assert table_of(shared[1])["weight_bound"].tolist() == [6, 5]


@pytest.mark.parametrize("flag", ["--all", "--maximal"])
def test_a_listing_has_a_row_for_each_clique(run, flag):
    expected = sorted(
        (name, len(clique), sorted(clique))
        for name, G in NETWORKS.items()
        for clique in nx.find_cliques(G)
        if len(clique) >= (omega(G) if flag == "--all" else 3)
    )
    status, output, errors = run(f"solve nets {flag}")
    rows = table_of(output).to_numpy()
    assert sorted((file, size, sorted(json.loads(names))) for file, size, names in rows) == expected
    assert (status, [line.split(":")[0] for line in errors.splitlines()]) == (0, list(NETWORKS))
    records = map(json.loads, run(f"solve nets {flag} --json")[1].splitlines())
    assert sorted((r["file"], r["size"], sorted(r["clique"])) for r in records) == expected


def test_each_file_has_its_own_time_limit(run, hard_graph):
    status, output, _ = run("solve hard.txt nets/wheel.txt --time-limit 1")
    assert (status, table_of(output)["exact"].tolist()) == (0, [False, True])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("nets -o a.graphml", "as in '{name}-a.graphml'"),
        ("nets --certificate p.json", "put {name} into --certificate"),
        ("nets/wheel.txt wheel.csv -o out/{name}.clq", "out/wheel.clq; rename one of them"),
        ("nets -o out/{name}.json --certificate out/{name}.json", "name the same file"),
        ("nets -o nets/{name}.txt", "nets/karate.txt is also the input"),
        ("kite.txt nets/wheel.txt --nodes kite.txt -o kite.txt", "kite.txt is also the input"),
        ("nets -o none/{name}.txt", "there is no folder none"),
        ("nets --format tab", "format must be one of"),
        ("nets --encoding klingon", "is unknown"),
        ("nets --absolute", "--absolute needs"),
        ("nets --nodes gone.csv", "--nodes gone.csv is not a file"),
        ("nets --heaviest degree --method nogeo", "takes no weights"),
        ("nets --maximal -o out/{name}.txt", "--output is for one clique"),
        ("nets --seed 1", "--seed is for a sample"),
        ("- kite.txt -", "give - only once"),
        ("-n 100 --each", "--each is for a FILE"),
    ],
)
def test_what_cannot_work_is_refused_once_and_before_the_work(run, options, cause):
    before = sorted(Path().rglob("*"))
    status, output, errors = run(f"solve {options}")
    assert (status, output, errors.count("\n")) == (1, "", 1)
    assert cause in errors
    assert sorted(Path().rglob("*")) == before


@posix_only
def test_rows_appear_as_they_are_done_and_ctrl_c_keeps_them():
    with started("solve nets/wheel.txt - kite.txt", stdin=subprocess.PIPE) as process:
        assert process.stdout.readline() == HEADER
        assert process.stdout.readline().startswith("nets/wheel.txt\t6\t10\t3\t")
        status, output, errors = interrupted(process)
    assert (status, output) == (130, "")
    assert errors.startswith("hrgviz: interrupted.")
    assert "Traceback" not in errors


@posix_only
def test_a_closed_pipe_ends_the_work_quietly():
    command = "solve nets/wheel.txt - kite.txt -o out/{name}.clq"
    with started(command, stdin=subprocess.PIPE) as process:
        assert [process.stdout.readline()[:4] for _ in range(2)] == ["file", "nets"]
        process.stdout.close()
        process.stdin.write("1 2\n")
        process.stdin.close()
        assert (process.stderr.read(), process.wait(PATIENCE)) == ("", 1)
    assert os.listdir("out") == ["wheel.clq"]


@posix_only
def test_a_terminal_shows_the_file_and_ctrl_c_gives_its_best_so_far(hard_graph):
    hrgviz.max_clique(hrgviz.read("hard.txt"), time_limit=0.1)  # the process finds it compiled
    screen, terminal = os.openpty()
    with (
        started("solve nets/wheel.txt hard.txt kite.txt", stderr=terminal) as process,
        open(screen, "rb", 0) as seen,
    ):
        os.close(terminal)
        shown = b""
        while b"\r2/3 hard.txt: Branching on the kernel" not in shown:
            shown += seen.read(4096)
        status, output, _ = interrupted(process)
        while b"interrupted. It stopped at hard.txt, file 2 of 3." not in shown:
            shown += seen.read(4096) or pytest.fail("the message is missing")
    rows = table_of(output)[["file", "exact"]].to_numpy().tolist()
    assert (status, rows) == (130, [["nets/wheel.txt", True], ["hard.txt", False]])
