"""Run each notebook in a kernel of its own, as a reader would, but with no way off this machine."""

import re
from pathlib import Path

import nbformat
import networkx
import pytest
from nbclient import NotebookClient

import hrgviz

pytestmark = pytest.mark.slow

FOLDER = Path(__file__).resolve().parents[1] / "notebooks"
NAMES = (
    "1-quick-start",
    "2-algorithm",
    "3-experiments",
    "4-real-networks",
    "5-a-billion-vertices",
    "6-is-my-network-hyperbolic",
)
PLOT = "application/vnd.holoviews_exec.v0+json"
STAY_OFFLINE = """
import sys

def refuse_other_hosts(event, arguments):
    if event == "socket.getaddrinfo" and arguments[0] not in (None, "127.0.0.1", "localhost"):
        raise AssertionError(f"the notebook asks for {arguments[0]}")

sys.addaudithook(refuse_other_hosts)
"""


def load(name):
    return nbformat.read(FOLDER / f"{name}.ipynb", as_version=4)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


class Run:
    """What a notebook showed, with some of its switches changed."""

    def __init__(self, name, folder, **switches):
        notebook = load(name)
        for switch, value in switches.items():
            [cell] = [cell for cell in code_cells(notebook) if f"{switch} = " in cell.source]
            cell.source = re.sub(rf"{switch} = \w+", f"{switch} = {value!r}", cell.source)
        notebook.cells.insert(0, nbformat.v4.new_code_cell(STAY_OFFLINE))
        NotebookClient(notebook, timeout=600, resources={"metadata": {"path": folder}}).execute()
        outputs = [output for cell in code_cells(notebook) for output in cell.outputs]
        assert [output.text for output in outputs if output.get("name") == "stderr"] == []
        shown = [output.data for output in outputs if output.output_type == "execute_result"]
        self.plots = sum(PLOT in data for data in shown)
        self.stills = sum("image/png" in output.get("data", ()) for output in outputs)
        self.printed = "".join(output.text for output in outputs if "text" in output)
        self.last = shown[-1].get("text/plain")


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs notebooks, which may leave no file behind."""
    folder = tmp_path / "notebooks"
    folder.mkdir()
    monkeypatch.setenv("HRGVIZ_DATA", str(tmp_path))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    yield lambda name, **switches: Run(name, folder, **switches)
    assert list(folder.iterdir()) == []


def test_every_notebook_is_tested():
    assert sorted(path.stem for path in FOLDER.glob("*.ipynb")) == list(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_a_notebook_is_valid_without_outputs_and_names_only_what_is_public(name):
    notebook = load(name)
    nbformat.validate(notebook)
    assert [cell.outputs for cell in code_cells(notebook) if cell.outputs] == []
    text = "\n".join(cell.source for cell in notebook.cells)
    assert set(re.findall(r"\bhrgviz\.(\w+)", text)) <= set(hrgviz.__all__)
    assert not re.search(r"from hrgviz|\w\._", text)
    assert set(re.findall(r"\]\((.*?)\.ipynb\)", text)) <= set(NAMES)


def test_the_quick_start_uses_the_explorers_graph(run):
    graph = hrgviz.sample(300, seed=1)
    omega = max(map(len, networkx.find_cliques(graph.to_networkx())))
    shown = run("1-quick-start")
    assert f"300 vertices, {graph.m} edges, largest clique {omega}\n" in shown.printed
    assert (shown.plots, shown.stills) == (5, 4)  # the histogram is not this package's


def test_the_phases_written_out_agree_with_the_solver(run):
    shown = run("2-algorithm")
    assert re.findall(r"in the solver: (\w+)", shown.printed) == ["True"] * 3
    assert re.search(r"− [1-9]\d* matched", shown.printed)  # else the lens would teach nothing
    kernel, n = map(int, re.search(r"(\d+) of (\d+) vertices", shown.printed).groups())
    assert kernel < n / 10  # as the text says that kernels are small
    assert (shown.plots, shown.stills) == (8, 7)  # the two halves are drawn by the notebook


def test_the_figures_are_the_same_on_a_dask_cluster(run):
    here = run("3-experiments")
    assert (here.plots, here.stills) == (8, 8)
    [largest_kernel] = re.findall(r"n = .*: a kernel of \d+\n", here.printed)

    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=1, **options) as cluster:
        there = run("3-experiments", SCHEDULER=cluster.scheduler_address)
        assert cluster.scheduler.n_tasks == (16 + 12 + 4) * 20
    assert largest_kernel in there.printed


def test_real_networks_are_solved_and_those_at_hand_are_tabulated(run, tmp_path):
    stand_in = networkx.karate_club_graph()
    networkx.add_path(stand_in, range(33, 100_718))  # a tail gives it Wiki-Vote's number of edges
    networkx.write_edgelist(stand_in, tmp_path / "wiki-Vote.txt", data=False)
    shown = run("4-real-networks")
    assert "Largest clique, 10:" in shown.printed
    assert "Les Misérables: nogeo finds 10, leaving 0 edges; ω = 10" in shown.printed
    assert re.search(r"a noisy sample: nogeo finds \d+, leaving [1-9]", shown.printed)
    assert re.search(r"Wiki-Vote +100718 +100762", shown.last)
    assert shown.plots == 1


def test_the_growth_of_omega_is_drawn_beside_its_bounds(run):
    shown = run("5-a-billion-vertices", LARGEST=5)
    omega = hrgviz.max_clique(hrgviz.sample(10**5, seed=1)).size
    assert f"of 100,000 vertices hold a maximum clique of {omega}\n" in shown.printed
    assert shown.plots == 2


def test_a_network_is_studied_as_far_as_a_two_column_figure(run, tmp_path):
    shown = run("6-is-my-network-hyperbolic", SAVE_AS=str(target := tmp_path / "figure.pdf"))
    own, shuffled = map(
        float, re.search(r"AUC (.*); shuffled, at most (.*)", shown.printed).groups()
    )
    assert own > shuffled + 0.02
    assert "It arrives." in shown.printed
    assert "clique_size" not in re.search("Outside the twins' interval.*", shown.printed)[0]
    assert re.search(rb"/MediaBox \[ 0 0 504 280.8 \]", target.read_bytes())  # 7 by 3.9 inches
    assert (shown.plots, shown.stills) == (1, 2)
