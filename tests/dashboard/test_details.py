"""The cliques, the colouring and the twin that the page adds to a solved graph."""

import networkx as nx
import numpy as np
import pytest

import hrgviz
from hrgviz.dashboard.sources import given
from hrgviz.plots.disk.frame import marks_in_role
from tests.clique.test_questions import without_matching
from tests.dashboard.prose import words


def drawn(pipeline, role):
    frame = pipeline.state.frame
    return frame["vertex"][marks_in_role(frame, role)].tolist()


def count_said(pipeline):
    return words("results.count", pipeline.state.solved, pipeline.settings.clique)


def test_the_page_steps_through_every_maximum_clique(start, loop):
    pipeline = loop.settle(start(view="results"))
    expected = sorted(map(sorted, pipeline.solved.graph.to_igraph().largest_cliques()))
    shown = []
    for index in range(len(expected)):
        pipeline.settings.clique = index
        shown.append(drawn(loop.settle(pipeline), "clique"))
        assert f"{index + 1} of {len(expected)}." in count_said(pipeline)
        assert pipeline.solved.result.clique_labels.tolist() == shown[-1]
    assert sorted(shown) == expected
    pipeline.settings.clique = len(expected)
    assert f"clique must be from 0 to {len(expected) - 1}" in loop.settle(pipeline).state.notices[0]


@pytest.mark.parametrize(
    ("graph", "said"),
    [
        (without_matching(60), "1 of more than 1,000."),
        (hrgviz.as_graph(nx.turan_graph(30, 3)), "1 of 1,000."),
        (hrgviz.as_graph(nx.complete_graph(4)), "the only one"),
    ],
)
def test_the_count_at_its_ends(start, loop, graph, said):
    assert said in count_said(loop.settle(start(given(graph), source="upload", view="results")))


def test_a_selected_vertex_shows_its_largest_clique(start, loop):
    network = nx.karate_club_graph()
    pipeline = loop.settle(start(source="example", example="karate", selected=16))
    assert drawn(pipeline, "through") == sorted(max(nx.find_cliques(network, [16]), key=len))
    assert "largest clique has 3, with 5, 6." in words("controls.vertex_facts", pipeline.solved, 16)
    pipeline.settings.selected = None
    assert drawn(loop.settle(pipeline), "through") == []


def test_an_attribute_colours_the_frame_while_the_graph_has_it(start, loop):
    pipeline = loop.settle(start(source="example", example="karate", color="club"))
    frame = pipeline.state.frame
    shown = np.array(frame["colour_key"]["categories"])[frame["shades"]]
    assert shown.tolist() == [club for _, club in nx.karate_club_graph().nodes(data="club")]
    pipeline.settings.source = "sampled"
    assert (loop.settle(pipeline).state.frame["colour_key"], pipeline.state.notices) == (None, ())
    pipeline.settings.color = "degre"
    assert "the nearest are 'degree'" in loop.settle(pipeline).state.notices[0]


def test_the_twin_sets_the_sliders_and_is_compared_with_its_network(start, loop):
    graph = hrgviz.sample(3000, 0.7, 8, temperature=0.4, seed=5)
    pipeline = loop.settle(start(given(graph), source="upload"))
    pipeline.views.request_twin(pipeline.solved)
    state, settings = loop.settle(pipeline).state, pipeline.settings
    assert {key: getattr(settings, key) for key in state.twin.parameters} == hrgviz.fit(graph)
    twin = hrgviz.sample(**hrgviz.fit(graph), seed=settings.seed)
    said = words("statistics.table", state.statistics, state.twin)
    assert "beside its model twin" in said
    assert f"{graph.degrees.max():,}{twin.degrees.max():,}" in said.replace(" ", "")
    assert f"ω{hrgviz.max_clique(graph).size}{hrgviz.max_clique(twin).size}" in said.replace(
        " ", ""
    )
    settings.alpha = 1.2
    assert "beside this sample" in words(
        "statistics.table", loop.settle(pipeline).state.statistics, state.twin
    )
    settings.source = "upload"
    assert loop.settle(pipeline).state.twin is None


def test_a_twin_beyond_the_sliders_is_the_nearest_that_they_reach(start, loop):
    pipeline = loop.settle(start(given(hrgviz.from_edges([(0, 1)], n=4)), source="upload"))
    pipeline.views.request_twin(pipeline.solved)
    assert (loop.settle(pipeline).solved.graph.n, pipeline.state.notices) == (10, ())
    assert "would be 4, but the page has 10 to" in " ".join(pipeline.state.twin.misfits)


def test_a_walkthrough_whose_method_does_not_apply_shows_the_one_that_does(start, loop):
    state = loop.settle(start(source="example", view="walkthrough")).state
    assert (state.traced, state.steps[-1].kind, len(state.steps[-1].best)) == ("auto", "proven", 10)
    assert "needs edges that follow" in words("walkthrough.stand_in", state.steps, "opt", "auto")
