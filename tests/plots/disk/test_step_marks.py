import numpy as np
import pytest

import hrgviz
from hrgviz.dashboard.views.complement_diagram import complement_tables
from hrgviz.plots.disk.frame import Camera
from hrgviz.plots.disk.projection import Viewport
from hrgviz.plots.disk.step_marks import step_tables
from hrgviz.plots.theme import THEMES
from tests.plots.oracle import PLACES, curves_of, inside, points_of

THEME = THEMES["light"]


def with_role(table, role):
    return points_of(table)[np.array(table["role"]) == role]


@pytest.mark.parametrize("method", ["opt", "auto"])
@pytest.mark.parametrize(
    ("n", "projection"), [(160, "poincare"), (160, "native"), (100_000, "native")]
)
def test_each_half_holds_exactly_its_vertices(method, n, projection):
    graph = hrgviz.sample(n, avg_degree=16, seed=1)
    steps, kernel = hrgviz.trace(graph, method), hrgviz.max_clique(graph).kernel
    solved = [index for index, step in enumerate(steps) if step.kind == "match"]
    assert solved
    for index in solved[:6]:
        step = steps[index]
        others = np.setdiff1d(kernel, [*step.pivot, *step.pruned])
        tables = step_tables(graph, steps, index, THEME, Camera(projection, Viewport()))
        for outline, half in zip(curves_of(tables["regions"]), step.halves, strict=True):
            assert others[inside(outline, PLACES[projection](graph)[others])].tolist() == sorted(
                half
            )


def test_peeling_shows_who_goes_and_who_stays():
    graph = hrgviz.sample(160, seed=1)
    steps, places = hrgviz.trace(graph, "opt"), PLACES["native"](graph)
    index = [step.kind for step in steps].index("peel")
    dots = step_tables(graph, steps, index, THEME, Camera("native", Viewport()))["dots"]
    low = graph.degrees < len(steps[index].best)
    assert np.sort(with_role(dots, "dropped")) == pytest.approx(np.sort(places[low]))
    assert with_role(dots, "in play") == pytest.approx(places[~low])


@pytest.mark.parametrize("temperature", [0, 0.5])
def test_the_diagram_joins_no_two_chosen_vertices(temperature):
    graph = hrgviz.sample(500, avg_degree=40, temperature=temperature, seed=7)
    steps = [step for step in hrgviz.trace(graph, "auto") if step.improved and len(step.non_edges)]
    assert steps
    for step in steps:
        tables = complement_tables(graph, step, THEME)
        chosen = with_role(tables["dots"], "independent")
        ends = curves_of(tables["lines"])[0].reshape(-1, 3)[:, :2]
        assert len(chosen) == len(step.clique) - 1
        assert not np.isin(ends, chosen).all(axis=1).any()
