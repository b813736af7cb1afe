import gzip
import http.server
import os
import sys
import threading
from pathlib import Path

import networkx
import pandas
import pytest

import hrgviz
from hrgviz.experiments import network_comparison, network_files
from hrgviz.experiments.paper_networks import NETWORKS
from tests.public_data import FOLDER, needs_public_data

KARATE = networkx.karate_club_graph()
EDGES = ("# A comment\n" + "".join(f"{u}\t{v}\n" for u, v in KARATE.edges)).encode()
PACKED = gzip.compress(EDGES)
STAND_INS = pytest.mark.filterwarnings("ignore:.*has 78 edges")


class Snap(http.server.HTTPServer):
    """Stands in for SNAP, with `files` by path and a list of the paths `requested`."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.files, self.requested, self.missing_bytes = {}, [], 0

    def close(self):
        self.shutdown()
        self.server_close()


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requested.append(self.path)
        body = self.server.files.get(self.path)
        if body is None:
            self.send_error(404)
            return
        self.send_response(200)
        self.send_header("Content-Length", str(len(body) + self.server.missing_bytes))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@pytest.fixture(autouse=True)
def snap(monkeypatch, tmp_path):
    """No test reaches the real host or the user's cache."""
    server = Snap()
    monkeypatch.setattr(network_files, "SNAP_URL", f"http://127.0.0.1:{server.server_port}/data/")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("HRGVIZ_DATA", str(tmp_path))
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.close()


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("Wiki-Vote", "/data/wiki-Vote.txt.gz"),
        ("gnutella31", "/data/p2p-Gnutella31.txt.gz"),
        ("soc-Slashdot0811", "/data/soc-Slashdot0811.txt.gz"),
        ("com-LiveJournal", "/data/bigdata/communities/com-lj.ungraph.txt.gz"),
        ("com-dblp", "/data/bigdata/communities/com-dblp.ungraph.txt.gz"),
    ],
)
def test_a_network_is_downloaded_once(snap, tmp_path, name, path):
    snap.files[path] = PACKED
    graph = hrgviz.read_network(name)
    assert set(map(frozenset, graph.to_networkx().edges)) == set(map(frozenset, KARATE.edges))
    assert hrgviz.read_network(name).m == graph.m
    assert snap.requested == [path]
    assert [file.name for file in tmp_path.iterdir()] == [path.rpartition("/")[2]]


@pytest.mark.parametrize(
    ("body", "missing_bytes", "reason"),
    [
        (None, 0, "the server answered 404"),
        (b"<html>Please log in</html>", 0, "not a whole gzip file"),
        (PACKED[:-9], 0, "not a whole gzip file"),
        (b"", 0, "not a whole gzip file"),
        (PACKED[:50], 50, "it broke off"),
    ],
    ids=["absent", "login page", "cut file", "empty", "cut connection"],
)
def test_a_bad_download_is_explained_and_not_kept(snap, tmp_path, body, missing_bytes, reason):
    snap.files["/data/wiki-Vote.txt.gz"], snap.missing_bytes = body, missing_bytes
    with pytest.raises(hrgviz.InputError, match=reason):
        hrgviz.read_network("Wiki-Vote", progress=False)
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="needs permission bits")
@pytest.mark.parametrize(("umask", "mode"), [(0o002, 0o664), (0o027, 0o640)])
def test_a_download_respects_the_umask(snap, tmp_path, umask, mode):
    snap.files["/data/wiki-Vote.txt.gz"] = PACKED
    usual = os.umask(umask)
    try:
        hrgviz.read_network("Wiki-Vote", progress=False)
    finally:
        os.umask(usual)
    assert (tmp_path / "wiki-Vote.txt.gz").stat().st_mode & 0o777 == mode


def test_a_missing_text_stays_missing_in_the_table(tmp_path, monkeypatch):
    (tmp_path / "wiki-Vote.txt").touch()
    monkeypatch.setattr(network_comparison, "_measure", lambda *_: {"status": "ok"})
    assert hrgviz.network_table(progress=False)["error"].isna().tolist() == [True]


def test_offline_the_message_says_where_to_put_the_file(snap, tmp_path):
    snap.close()
    with pytest.raises(hrgviz.InputError, match="no connection") as caught:
        hrgviz.read_network("WikiTalk", folder=tmp_path / "new")
    assert f"{network_files.SNAP_URL}wiki-Talk.txt.gz" in str(caught.value)
    Path(str(caught.value).rpartition("save it as ")[2]).write_bytes(PACKED)
    assert hrgviz.read_network("WikiTalk", folder=tmp_path / "new").m == 78


def test_a_failed_download_names_every_file_that_the_table_lacks(snap, tmp_path):
    (tmp_path / "wiki-Vote.txt").write_bytes(EDGES)
    with pytest.raises(hrgviz.InputError, match="cannot download as-skitter") as caught:
        hrgviz.network_table("all", progress=False)
    named = [each.name for each in NETWORKS if f"/{each.stem}.txt.gz" in str(caught.value)]
    assert named == [each.name for each in NETWORKS if each.name != "Wiki-Vote"]


def test_bad_arguments_are_refused(snap, tmp_path):
    with pytest.raises(hrgviz.InputError, match=r"one of as-skitter, .*, not '\.\./karate'"):
        hrgviz.read_network("../karate")
    with pytest.raises(hrgviz.InputError, match="folder must be a path"):
        hrgviz.read_network("Wiki-Vote", folder=3)
    with pytest.raises(hrgviz.InputError, match="there is no folder"):
        hrgviz.network_table(folder=tmp_path / "missing")
    with pytest.raises(hrgviz.InputError, match="not 'karate'"):
        hrgviz.network_table(["Wiki-Vote", "karate"])
    assert snap.requested == []


def test_the_table_has_the_networks_at_hand_and_downloads_nothing(snap, tmp_path, capsys):
    assert hrgviz.network_table().empty
    assert capsys.readouterr() == ("", "")  # no bar of nothing
    (tmp_path / "Wiki-Vote.txt").write_bytes(EDGES)
    (tmp_path / "ca-HepPh.txt.gz").write_bytes(PACKED[:-20])
    with pytest.warns(UserWarning, match="has 78 edges, but the paper's network 100,762"):
        table = hrgviz.network_table(progress=False)
    assert table["status"].to_dict() == {"ca-HepPh": "failed", "Wiki-Vote": "ok"}
    columns = ["n", "m", "lower_bound", "omega", "paper_lower_bound", "paper_omega"]
    assert table.loc["Wiki-Vote", columns].tolist() == [34, 78, 5, 5, 13, 17]
    assert snap.requested == []


@STAND_INS
def test_the_table_of_all_networks_downloads_each(snap):
    snap.files = {f"/data/{network.stem}.txt.gz": PACKED for network in NETWORKS}
    assert hrgviz.network_table("all", progress=False)["omega"].tolist() == [5] * 19
    assert len(set(snap.requested)) == 19


@STAND_INS
def test_a_timeout_claims_no_clique_number(tmp_path):
    (tmp_path / "wiki-Vote.txt").write_bytes(EDGES)
    row = hrgviz.network_table(time_limit=0, progress=False).loc["Wiki-Vote"]
    assert row["status"] == "timeout"
    assert row[["omega", "kernel_size", "left_edges"]].isna().all()


@needs_public_data
@pytest.mark.filterwarnings("error:.*cut short")
def test_the_table_matches_the_paper():
    reference = FOLDER / "reference" / "paper-networks.tsv"
    paper = pandas.read_csv(reference, sep="\t", comment="#", index_col="network")
    quoted = {each.name: list(each[2:]) for each in NETWORKS}
    assert quoted == paper[["n", "m", "omega_eval", "omega", "seconds"]].T.to_dict("list")
    names = ["ca-HepPh", "Gnutella31", "Wiki-Vote"]
    table = hrgviz.network_table(names, folder=FOLDER / "corpus" / "snap", progress=False)
    columns = ["m", "initial_size", "kernel_size", "left_vertices", "left_edges", "omega"]
    assert table[columns].to_dict() == paper.loc[names, columns].to_dict()
