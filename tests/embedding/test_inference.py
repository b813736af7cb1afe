import subprocess
import sys
import threading
import tracemalloc

import networkx as nx
import numpy as np
import pytest

import hrgviz
from hrgviz.embedding import inference, passes
from hrgviz.geometry import TAU
from hrgviz.utils import limits
from hrgviz.utils.progress import Cancelled, Watcher, watching
from hrgviz.utils.threads import using_threads
from tests.model.definition import assert_same_graph

pytestmark = pytest.mark.filterwarnings("error")

SHAPES = {
    "no vertices": nx.empty_graph(0),
    "one vertex": nx.empty_graph(1),
    "isolated vertices": nx.empty_graph(20),
    "one edge": nx.path_graph(2),
    "one edge among isolated vertices": nx.disjoint_union(nx.empty_graph(300), nx.path_graph(2)),
    "matching": nx.Graph((2 * v, 2 * v + 1) for v in range(50)),
    "path beside K4": nx.disjoint_union(nx.path_graph(10), nx.complete_graph(4)),
    "path": nx.path_graph(500),
    "star": nx.star_graph(2000),
    "tree": nx.balanced_tree(3, 5),
    "complete": nx.complete_graph(200),
    "bipartite": nx.complete_bipartite_graph(3, 80),
    "grid": nx.grid_2d_graph(15, 15),
    "many components": nx.gnm_random_graph(1000, 520, seed=1),
    "two networks": nx.disjoint_union(nx.karate_club_graph(), nx.les_miserables_graph()),
}


@pytest.fixture(scope="module", params=SHAPES)
def shape(request):
    network = nx.convert_node_labels_to_integers(SHAPES[request.param])
    return network, hrgviz.embed(hrgviz.from_edges(network.edges, n=len(network)))


def test_every_vertex_lies_in_the_disk(shape):
    network, graph = shape
    assert (graph.n, graph.m) == (len(network), network.number_of_edges())
    assert graph.r.shape == graph.phi.shape == (graph.n,)
    assert 0 < graph.R <= limits.MAX_RADIUS
    assert ((graph.r > 0) & (graph.r <= graph.R)).all()
    assert ((graph.phi >= 0) & (graph.phi < TAU)).all()


def test_a_far_higher_degree_is_nearer_the_centre(shape):
    _, graph = shape
    # The fit changes a hidden degree, which starts at the degree + ½, by a factor of at most 3.
    hidden = np.maximum(graph.degrees, 1) + 0.5
    is_far_higher = hidden[:, None] > 9 * hidden
    assert (graph.r[:, None] < graph.r)[is_far_higher].all()
    assert graph.r[graph.degrees == 0] == pytest.approx(graph.R)


@pytest.mark.parametrize("network", [nx.cycle_graph(300), nx.random_regular_graph(5, 200, seed=1)])
def test_a_regular_graph_lies_on_one_circle(network):
    graph = hrgviz.embed(network)
    assert graph.r == pytest.approx(graph.R)


def test_hubs_lie_near_the_centre_and_tiny_components_near_the_rim():
    parts = [hrgviz.sample(2000, seed=1).to_networkx(), nx.path_graph(2), nx.complete_graph(3)]
    graph = hrgviz.embed(nx.Graph(nx.disjoint_union_all(parts).edges))
    assert graph.r[graph.degrees.argmax()] < 0.4 * graph.R
    assert (graph.r[graph.labels >= 2000] > 0.8 * graph.R).all()


def test_each_component_has_a_sector_of_its_own(shape):
    network, graph = shape
    ranks = graph.phi.argsort().argsort()
    for component in nx.connected_components(network):
        assert np.ptp(ranks[list(component)]) == len(component) - 1


def test_edges_labels_and_notes_are_kept():
    graph = hrgviz.from_networkx(nx.MultiGraph([("a", "b"), ("b", "a"), ("b", "<c>")]))
    embedded = hrgviz.embed(graph)
    assert embedded.labels.tolist() == ["a", "b", "<c>"]
    np.testing.assert_array_equal(embedded.edges(), graph.edges())
    assert graph.r is None
    assert embedded.notes[:-1] == graph.notes != ()
    assert "inferred" in embedded.notes[-1]
    assert hrgviz.embed(embedded).notes == embedded.notes


def test_the_layout_depends_on_edges_and_seed_alone(monkeypatch):
    graph = hrgviz.sample(600, seed=1)
    with using_threads(1):
        expected = hrgviz.embed(graph, seed=7)
    assert not np.allclose(hrgviz.embed(graph, seed=8).phi, expected.phi)
    monkeypatch.setattr(passes, "_STEP_WORK", 500)
    with using_threads(3):
        bare = hrgviz.from_edges(graph.edges(), n=graph.n)
        assert_same_graph(hrgviz.embed(bare, seed=7), expected)


def test_plain_python_in_a_new_process_gives_the_same_layout(monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")  # which also checks every index against its array
    angles = "hrgviz.embed(hrgviz.sample(30, avg_degree=3, seed=2)).phi.tolist()"
    command = [sys.executable, "-c", f"import hrgviz; print(*{angles})"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert list(map(float, printed.split())) == pytest.approx(eval(angles), abs=1e-4)


def test_every_stage_reports_progress_and_can_be_cancelled():
    graph, heard = hrgviz.sample(500), []
    with watching(Watcher(lambda *report: heard.append(report))):
        expected = hrgviz.embed(graph)
    stages = list(dict.fromkeys(activity for activity, _ in heard))
    assert [stage.split()[0] for stage in stages] == ["Finding", "Ordering", "Comparing", "Fitting"]
    assert all(fraction is None or 0 <= fraction <= 1 for _, fraction in heard)
    for stage in stages:
        watcher = Watcher(lambda now, _, stage=stage: now == stage and watcher.cancel.set())  # noqa: B023
        with watching(watcher), pytest.raises(Cancelled):
            hrgviz.embed(graph)
    assert_same_graph(hrgviz.embed(graph), expected)


def test_an_event_cancels():
    cancel, graph = threading.Event(), hrgviz.sample(100)
    assert_same_graph(hrgviz.embed(graph, cancel=cancel), hrgviz.embed(graph))
    cancel.set()
    with pytest.raises(Cancelled):
        hrgviz.embed(graph, cancel=cancel)
    with pytest.raises(hrgviz.InputError, match="cancel"):
        hrgviz.embed(graph, cancel=True)


@pytest.mark.parametrize("seed", [-1, 0.5, None, "one", 2**64])
def test_a_bad_seed_is_named(seed):
    with pytest.raises(hrgviz.InputError, match="seed must be a whole number from 0"):
        hrgviz.embed(hrgviz.from_edges([(0, 1)]), seed=seed)


def test_another_librarys_graph_keeps_its_names():
    assert hrgviz.embed(nx.path_graph("abc")).labels.tolist() == list("abc")


def test_a_layout_that_cannot_fit_in_memory_is_refused(monkeypatch):
    graph = hrgviz.from_edges([(0, 1)], n=10**6)
    monkeypatch.setattr(limits, "available_memory", lambda: 10**8)
    with pytest.raises(hrgviz.InputError, match=r"a layout of this graph needs about 0\.2 GB"):
        hrgviz.embed(graph)


@pytest.mark.parametrize(("n", "m"), [(60_000, 30_000), (10_000, 300_000)])
def test_the_memory_check_covers_graphs_without_structure(n, m, monkeypatch):
    graph, asked = hrgviz.from_edges(np.random.default_rng(0).integers(0, n, (m, 2))), []
    hrgviz.embed(hrgviz.from_edges([(0, 1)]))
    monkeypatch.setattr(inference, "require_memory", lambda what, size: asked.append(size))
    monkeypatch.setattr(passes, "_STEP_WORK", 2**15)  # as on a large graph: short steps,
    monkeypatch.setattr(passes, "_REPEATED_WORK", 0)  # and one attempt
    tracemalloc.start()
    hrgviz.embed(graph)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 0.6 < peak / asked[0] < 1.1
