import pytest

from hrgviz.cli import main


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_graph(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "kite.txt").write_text("10 70\n70 30\n30 10\n30 2\n2 2\n")


@pytest.fixture
def run(capsys):
    """The exit status, standard output and standard error of a command."""

    def run(command):
        try:
            status = main(command.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
