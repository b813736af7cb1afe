"""The browser's geometry against the library's, and against the definitions."""

import numpy as np
import pytest

import hrgviz
from hrgviz import geometry
from hrgviz.dashboard.assets import script
from tests.plots.oracle import PLACES, inside, neighbours


@pytest.fixture(scope="module")
def js(browser):
    """Evaluates a JavaScript function, with the geometry in scope, for each row of arguments."""
    page = browser.new_page()
    source = script("disk/geometry.js").replace("export ", "")

    def call(function, *columns):
        rows = list(zip(*(np.asarray(column).tolist() for column in columns), strict=True))
        body = f"rows => {{ {source}\nreturn rows.map(row => ({function})(...row)) }}"
        return np.array(page.evaluate(body, list(map(list, rows))))

    yield call
    page.close()


@pytest.fixture(params=[2, 12, 25])
def pairs(request):
    """Pairs of points near this radius, of which some are close together and some far apart."""
    rng = np.random.default_rng(1)
    r = request.param + rng.uniform(-2, 2, (2, 200))
    phi = rng.uniform(0, 6, 200)
    gap = rng.choice([-1, 1], 200) * np.exp(rng.uniform(-request.param, 1, 200))
    return np.column_stack((r[0], phi)), np.column_stack((r[1], phi + gap))


def test_distances_and_translations_agree(js, pairs):
    p, q = pairs
    assert js("distance", p, q) == pytest.approx(geometry.distance(*p.T, *q.T), rel=1e-9)
    r, phi = np.array([geometry.recentre(*a, *b) for a, b in zip(p, q, strict=True)]).T
    moved = js("recentre", p, q)
    assert moved[:, 0] == pytest.approx(r, rel=1e-9)
    assert np.exp(1j * moved[:, 1]) == pytest.approx(np.exp(1j * phi))


def test_a_flight_follows_the_geodesic(js, pairs):
    p, q = pairs
    third, whole = js("(p, q) => between(p, q, 1 / 3)", p, q).T, geometry.distance(*p.T, *q.T)
    assert geometry.distance(*p.T, *third) == pytest.approx(whole / 3, abs=1e-3)
    assert geometry.distance(*q.T, *third) == pytest.approx(2 * whole / 3, abs=1e-3)


def test_a_drag_takes_the_held_point_to_the_pointer(js, pairs):
    places = np.random.default_rng(2).uniform(0, [3, 6], (200, 2))
    moved = js("(p, place) => recentre(p, originThatMoves(p, place))", pairs[0], places)
    assert geometry.distance(*moved.T, *places.T).max() < 1e-2


def native_outline(js, curve, stop, R):
    r, phi = js(f"along => {curve}(along)", np.linspace(0, stop, 3001)).T
    return r / R * np.exp(1j * phi)


def point_of(graph, vertex):
    return [float(graph.r[vertex]), float(graph.phi[vertex])]


@pytest.mark.parametrize("vertex", [0, 54, 83, 100])
def test_a_ball_holds_exactly_the_neighbours(js, vertex):
    graph = hrgviz.sample(160, seed=1)
    ball = native_outline(js, f"ballOutline({point_of(graph, vertex)}, {graph.R})", 2, graph.R)
    others = np.delete(np.arange(graph.n), vertex)
    held = others[inside(ball, PLACES["native"](graph)[others])]
    assert held.tolist() == neighbours(graph, vertex).tolist()


@pytest.mark.parametrize("method", ["opt", "auto"])
@pytest.mark.parametrize("n", [160, 100_000])
def test_each_half_holds_exactly_its_vertices(js, method, n):
    graph = hrgviz.sample(n, avg_degree=16, seed=1)
    steps = [step for step in hrgviz.trace(graph, method) if step.kind == "match"]
    kernel, places = hrgviz.max_clique(graph).kernel, PLACES["native"](graph)
    assert steps
    for step in steps[:4]:
        others = np.setdiff1d(kernel, [*step.pivot, *step.pruned])
        u, *v = (point_of(graph, vertex) for vertex in step.pivot)
        for side, half in zip((-1, 1), step.halves, strict=True):
            curve = f"halfLens({u}, {v[0]}, {side})" if v else f"innerHalf({u}, {graph.R}, {side})"
            outline = native_outline(js, curve, 3, graph.R)
            assert others[inside(outline, places[others])].tolist() == sorted(half)
