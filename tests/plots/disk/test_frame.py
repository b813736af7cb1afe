import numpy as np
import pytest

import hrgviz
from hrgviz.geometry import distance
from hrgviz.plots.disk.frame import Camera, graph_tables, selection_tables
from hrgviz.plots.disk.projection import Viewport
from tests.plots.oracle import PLACES, curves_of, disk_distance, inside, neighbours, points_of

VIEW = Viewport(points=200)


@pytest.fixture(scope="module")
def graph():
    return hrgviz.sample(160, seed=1)


@pytest.mark.parametrize("projection", PLACES)
def test_the_three_sets_and_the_circles_are_where_the_projection_puts_them(graph, projection):
    result, places = hrgviz.max_clique(graph), PLACES[projection](graph)
    tables = graph_tables(graph, result, Camera(projection, VIEW))
    sets = {"initial": result.initial_clique, "kernel": result.kernel, "clique": result.clique}
    for name, vertices in sets.items():
        assert points_of(tables[name]) == pytest.approx(places[vertices])
    radii = np.tanh(graph.R / np.array([4, 2])) if projection == "poincare" else (0.5, 1)
    for circle, radius in zip(curves_of(tables["circles"]), radii, strict=True):
        assert abs(circle).max() == pytest.approx(radius)


@pytest.mark.parametrize("projection", PLACES)
@pytest.mark.parametrize("vertex", [0, 54, 83, 100])
def test_a_ball_holds_exactly_the_neighbours(graph, projection, vertex):
    tables = selection_tables(graph, vertex, Camera(projection, VIEW))
    others = np.delete(np.arange(graph.n), vertex)
    held = others[inside(curves_of(tables["ball"])[0], PLACES[projection](graph)[others])]
    assert held.tolist() == neighbours(graph, vertex).tolist()
    assert points_of(tables["neighbours"]) == pytest.approx(PLACES[projection](graph)[held])


def test_recentring_on_a_far_vertex_keeps_distances():
    r = np.array([25, 25, 24, 26, 23.5])
    phi = 1 + np.array([0, 3e-11, -9e-11, 2e-11, 1e-10])
    far = hrgviz.from_points(r, phi, 27)
    places = points_of(graph_tables(far, None, Camera("poincare", VIEW, centre=0))["vertices"])
    assert places[0] == 0
    wanted = distance(r[:, None], phi[:, None], r, phi)
    assert 1 < wanted[0, 1] < 3
    assert disk_distance(places[:, None], places) == pytest.approx(wanted, abs=1e-9)


def test_kernel_only_leaves_the_kernel_and_the_cliques(graph):
    result = hrgviz.max_clique(graph)
    only = graph_tables(graph, result, Camera("poincare", VIEW), kernel_only=True)
    kept = np.array(sorted({*result.kernel, *result.initial_clique, *result.clique}))
    assert only["vertices"]["vertex"].tolist() == kept.tolist()
    induced = hrgviz.from_points(graph.r[kept], graph.phi[kept], graph.R)
    wanted = graph_tables(induced, None, Camera("poincare", VIEW))
    assert np.array_equal(only["edges"]["image"][0], wanted["edges"]["image"][0])


def test_markers_are_bounded_but_the_clique_can_always_be_pointed_at():
    large = hrgviz.sample(100_000, alpha=1.2, seed=1)
    result = hrgviz.max_clique(large)
    tables = graph_tables(large, result, Camera("native", VIEW))
    assert len(result.kernel) > 10_000
    assert 500 < len(tables["kernel"]["x"]) <= 2500
    assert set(result.clique) <= set(tables["vertices"]["vertex"])
