import re
from xml.etree import ElementTree

import numpy as np
import pytest

import hrgviz
from hrgviz.dashboard.views.complement_diagram import complement_diagram
from hrgviz.plots.disk.step_marks import step_highlights


def test_peeling_shows_who_goes_and_who_stays():
    graph = hrgviz.sample(160, seed=1)
    steps = hrgviz.trace(graph, "opt")
    index = [step.kind for step in steps].index("peel")
    roles = step_highlights(graph.n, steps, index).roles
    low = graph.degrees < len(steps[index].best)
    assert sorted(roles["dropped"]) == np.flatnonzero(low).tolist()
    assert sorted(roles["kernel"]) == np.flatnonzero(~low).tolist()


def shapes_of(svg, role):
    """The corners of each shape of a role."""
    path = ElementTree.fromstring(svg).find(f"path[@class='{role}']").get("d")
    numbers = (np.array(re.findall(r"[-\d.]+", shape), float) for shape in path.split("M")[1:])
    return np.array([xy[::2] + 1j * xy[1::2] for xy in numbers])


@pytest.mark.parametrize("temperature", [0, 0.5])
def test_the_diagram_joins_no_two_chosen_vertices(temperature):
    graph = hrgviz.sample(500, avg_degree=40, temperature=temperature, seed=7)
    steps = [step for step in hrgviz.trace(graph, "auto") if step.improved and len(step.non_edges)]
    assert steps
    for step in steps:
        svg = complement_diagram(graph, step)
        chosen = shapes_of(svg, "independent").mean(axis=1)
        is_chosen = (abs(shapes_of(svg, "non-edges")[..., None] - chosen) < 0.2).any(axis=2)
        assert len(chosen) == len(step.clique) - 1
        assert is_chosen.any()
        assert not is_chosen.all(axis=1).any()
