"""The cliques, the colouring and the fitted model that the page adds to a solved graph."""

import networkx as nx
import numpy as np
import pytest

import hrgviz
from hrgviz.dashboard.stages.result import chosen_result
from tests.clique.test_questions import without_matching

BESIDE = 'class="beside"'


def test_the_page_steps_through_every_maximum_clique(open_page):
    page = open_page("view=results").settle()
    expected = sorted(map(sorted, hrgviz.sample(160, seed=1).to_igraph().largest_cliques()))
    shown = []
    for index in range(len(expected)):
        shown.append(page.marked("clique"))
        assert f"{index + 1} of {len(expected)}." in page.text("hrg-clique-count")
        assert page.tab.wait_for(chosen_result).clique_labels.tolist() == shown[-1]
        page.press("Next").settle()
    assert sorted(shown) == expected
    page.set(clique=len(expected)).settle()
    assert f"clique must be from 0 to {len(expected) - 1}" in page.notices


@pytest.mark.parametrize(
    ("graph", "said"),
    [
        (without_matching(60), "1 of more than 1,000."),
        (hrgviz.as_graph(nx.turan_graph(30, 3)), "1 of 1,000."),
        (hrgviz.as_graph(nx.complete_graph(4)), "the only one"),
    ],
)
def test_the_count_at_its_ends(open_page, graph, said):
    assert said in open_page("view=results", graph).settle().text("hrg-clique-count")


def test_a_selected_vertex_shows_its_largest_clique(open_page):
    network = nx.karate_club_graph()
    page = open_page("source=example&example=karate&selected=16").settle()
    assert page.marked("through") == sorted(max(nx.find_cliques(network, [16]), key=len))
    assert "largest clique has 3, with 5, 6." in page.text("hrg-facts")
    assert page.type("Vertex", "").settle().marked("through") == []


def test_an_attribute_colours_the_frame_while_the_graph_has_it(open_page):
    page = open_page("source=example&example=karate&color=club").settle()
    shown = np.array(page.frame["colour_key"]["categories"])[page.frame["shades"]]
    assert shown.tolist() == [club for _, club in nx.karate_club_graph().nodes(data="club")]
    assert (page.press("Sampled").settle().frame["colour_key"], page.notices) == (None, "")
    assert "the nearest are 'degree'" in page.set(color="degre").settle().notices


def test_a_given_sample_is_described_by_its_model_but_no_task_moves_its_sliders(open_page):
    page = open_page(graph=hrgviz.sample(300, 0.9, 8, seed=5)).settle()
    assert page.text("introduction").startswith("This is a hyperbolic random graph")
    assert "slope −2.8" in page.set(view="statistics").settle().text("hint")
    said = page.set(view="tour", stop="alpha").settle().text("")
    assert "At α = 0.9" in said
    assert "Press Sampled, and drag" in said
    assert "Point at the squares" in page.set(stop="greedy").settle().text("")
    assert page.notices == ""


@pytest.mark.slow
def test_the_fitted_model_sets_the_sliders_and_is_compared_with_its_network(open_page):
    graph = hrgviz.sample(3000, 0.7, 8, temperature=0.4, seed=5)
    page, fitted = open_page(graph=graph).settle(), hrgviz.fit(graph)
    page.press("Model twin").settle().press("Set the sliders").settle()
    assert {key: getattr(page.settings, key) for key in fitted} == fitted
    sample = hrgviz.sample(**fitted, seed=page.settings.seed)
    assert "beside a sample of the fitted model" in page.text(BESIDE)
    said = page.text(BESIDE).replace(" ", "")
    assert f"{graph.degrees.max():,}{sample.degrees.max():,}" in said
    assert f"ω{hrgviz.max_clique(graph).size}{hrgviz.max_clique(sample).size}" in said
    assert "beside this sample" in page.set(alpha=1.2).settle().text(BESIDE)
    assert page.press("Upload").settle().text(BESIDE) == ""


def test_the_fit_of_a_network_that_the_user_has_left_sets_nothing(open_page):
    page = open_page("source=example").settle().press("Model twin").settle()
    page.choose("Network", "Florentine families")
    if page.offers("Set the sliders"):
        page.press("Set the sliders")
    assert (page.settle().settings.source, page.settings.n) == ("example", 160)


def test_a_fit_beyond_the_sliders_is_the_nearest_that_they_reach(open_page):
    page = open_page(graph=hrgviz.from_edges([(0, 1)], n=4)).settle().press("Model twin").settle()
    page.press("Set the sliders").settle()
    assert (page.frame["n"], page.notices) == (10, "")
    assert "would be 4, but the page has 10 to" in page.text(BESIDE)


def test_a_walkthrough_whose_method_does_not_apply_shows_the_one_that_does(open_page):
    page = open_page("source=example&view=walkthrough").settle().press("End").settle()
    assert "ω = 10, proven" in page.text("hrg-sentence")
    assert page.text("needs edges that follow").endswith("So this is By vertex (auto).")
    assert page.notices == ""


def test_the_walkthrough_plays_to_its_end_and_not_behind_another_view(open_page):
    page = open_page("n=500&seed=10&view=walkthrough").settle().press("Play")
    page.session.pass_time(3)
    assert page.settings.step == 1
    page.press("Overview").session.pass_time(3)
    page.press("Walkthrough").settle().press("Play")
    assert page.settings.step == 1
    for _ in range(40):
        page.session.pass_time(3)
    assert ("ω = 17" in page.settle().text("hrg-sentence"), page.offers("Play")) == (True, True)
