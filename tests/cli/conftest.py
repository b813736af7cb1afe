import io
import sys

import networkx
import pytest

from hrgviz.cli import main


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_graph(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "kite.txt").write_text("10 70\n70 30\n30 10\n30 2\n2 2\n")


@pytest.fixture
def hard_graph():
    """Far too hard to finish, so that a test can stop it."""
    G = networkx.gnp_random_graph(400, 0.9, seed=1)
    networkx.write_edgelist(G, "hard.txt", data=False)
    return G


@pytest.fixture
def run(capsys, monkeypatch):
    """The exit status, standard output and standard error of a command."""

    def run(command, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            status = main(command.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
