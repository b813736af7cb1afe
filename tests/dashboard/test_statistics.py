"""The map's quality, the routes and the twins, as the Statistics view shows them."""

import itertools

import networkx as nx
import numpy as np
import pytest

import hrgviz
from hrgviz.dashboard.stages.picture import annotation
from hrgviz.dashboard.views.statistics.twins import _shown
from hrgviz.twins.comparison import Row

MAP = "n=300&temperature=0.6&view=statistics&topic=map"


@pytest.fixture(scope="module")
def graph():
    return hrgviz.sample(300, temperature=0.6)


def drawn_edges(page, legend):
    (layer,) = (
        each for each in page.tab.wait_for(annotation).highlights.layers if each.legend == legend
    )
    return layer.indices.tolist()


def test_the_quality_is_that_of_the_library(open_page, graph):
    page, quality = open_page(MAP).settle(), hrgviz.embedding_quality(graph)
    said = page.text("hrg-quality").replace(" ", "").replace("−", "-")
    for key, form in zip(quality, (".0%", ".2f", ".4f", ",.0f"), strict=True):
        assert format(quality[key], form) in said
    *_, curve, dots = (each.data_source.data for each in page.charts()["joining"].renderers)
    assert curve["y"] == pytest.approx(1 / (1 + np.exp((curve["x"] - graph.R) / 1.2)))
    assert dots["y"] == pytest.approx(np.interp(dots["x"], curve["x"], curve["y"]), abs=0.15)


def test_clicks_pick_a_source_and_a_target_in_turn(open_page, graph):
    page = open_page("n=300&temperature=0.6&selected=7&topic=map").settle()
    page.press("Statistics").settle().gesture(selected=7).settle()
    assert "Now click the target" in page.text("hrg-route")
    assert page.marked("source") == [7]
    page.gesture(selected=150).settle()
    route = hrgviz.greedy_route(graph, 7, 150)
    assert " → ".join(map(str, route)) in page.text("hrg-route")
    assert drawn_edges(page, "Greedy route") == sorted(map(sorted, itertools.pairwise(route)))
    assert (page.typed("From vertex"), page.typed("To vertex")) == ("7", "150")
    page.gesture(selected=9).settle()
    assert (page.settings.route_from, page.settings.route_to) == (9, None)
    page.gesture(selected=None).settle()
    assert (page.typed("From vertex"), page.marked("clique") != []) == ("", True)
    page.press("Degrees").settle().gesture(selected=9)
    assert page.settings.route_from is None


def test_a_route_that_fails_shows_where_it_sticks_beside_a_shortest_path(open_page, graph):
    page, network = open_page(MAP).settle(), graph.to_networkx()
    for _ in range(5):
        page.press("One that fails").settle()
        u, v = page.settings.route_from, page.settings.route_to
        route, length = hrgviz.greedy_route(graph, u, v), nx.shortest_path_length(network, u, v)
        assert page.marked("stuck") == [route[-1]] != [v]
        assert f"is stuck after {len(route) - 1} step" in page.text("hrg-route")
        assert f"A shortest path has {length} steps" in page.text("hrg-route")
        assert [network.has_edge(*pair) for pair in drawn_edges(page, "Shortest path")] == [
            True
        ] * length
    assert page.press("New sample").settle().typed("To vertex") == ""


@pytest.mark.parametrize(
    ("source", "target", "words"),
    [
        ("<b>", "c", "arrives in 2 steps, and no path is shorter: <b> → b → c."),
        ("c", "c", "starts at its target"),
        ("c", "x", "No path joins the two."),
        ("alone", "c", "cannot start, since alone has no neighbour"),
    ],
)
def test_typed_names_give_each_kind_of_route(open_page, source, target, words):
    network = nx.Graph([("<b>", "b"), ("b", "c"), ("x", "y")])
    network.add_node("alone")
    page = open_page("view=statistics&topic=map", graph=hrgviz.as_graph(network)).settle()
    page.type("From vertex", source).type("To vertex", target).settle()
    assert words.replace(" ", "") in page.text("hrg-route").replace(" ", "")
    assert not page.offers("One that fails")
    assert "'alone'" in page.type("To vertex", "alon").settle().notices
    assert page.typed("To vertex") == target


def test_an_end_that_the_graph_lacks_is_ignored_with_a_notice(open_page):
    page = open_page(f"{MAP}&route_from=3&route_to=300").settle()
    assert "route_to must be a vertex from 0 to 299" in page.notices
    assert page.status == "Ready"


@pytest.mark.parametrize(
    ("ends", "expected"), [("route_to=60", (5, 60)), ("route_from=999", (5, None))]
)
def test_a_click_gives_the_end_that_is_missing(open_page, ends, expected):
    settings = open_page(f"{MAP}&{ends}").settle().gesture(selected=5).settings
    assert (settings.route_from, settings.route_to) == expected


def test_home_keeps_the_geodesics_of_a_large_graph(open_page):
    page = open_page("n=2000&view=statistics&topic=map").settle()
    assert page.gesture(main="native").settle().home().settle().disks.state["main"] == "poincare"
    assert page.press("Degrees").settle().home().settle().disks.state["main"] == "native"


def test_a_curve_that_the_model_does_not_allow_is_not_called_the_models(open_page):
    page = open_page("source=example&threshold=31&view=statistics&topic=map").settle()
    assert "lie outside the model's range" in page.text("Edges against")


def test_a_value_outside_the_twins_range_does_not_look_like_its_end():
    shown = _shown("assortativity", Row(-0.114, 0.05, -0.106, 0.37))
    assert (shown.verdict, shown.digits) == ("below", 3)
    assert _shown("clustering", Row(0.5 + 1e-15, 0.5, 0.5, 0.5)).verdict == "within"


def test_a_graph_without_edges_has_no_figures_and_no_pairs(open_page):
    page = open_page("view=statistics&topic=map", graph=hrgviz.from_edges([], n=5)).settle()
    assert "no two vertices are connected" in page.text("hrg-quality")
    assert "nan" not in page.text("")
    assert (page.offers("Random pair"), page.notices) == (False, "")


@pytest.mark.parametrize("threshold", ["", "&threshold=3"])
def test_the_copied_lines_give_the_pages_route_and_figures(open_page, threshold):
    page = open_page(f"source=example&view=statistics&topic=map{threshold}").settle()
    exec(page.press("Random pair").settle().python, found := {})
    assert "→".join(found["route"]) in page.text("hrg-route").replace(" ", "")
    assert f"{found['quality']['auc']:.4f}" in page.text("hrg-quality")


def test_the_twins_table_is_that_of_compare(open_page):
    page = open_page("source=example").settle().press("Model twin").settle()
    exec(page.python, found := {})
    omega = found["table"].loc["clique_size"]
    said = page.text('class="twins"').replace(" ", "")
    assert f"ω10{omega['mean']:.1f}{omega.low:.0f}to{omega.high:.0f}" in said
    assert f"Triangles{sum(nx.triangles(nx.les_miserables_graph()).values()) // 3}" in said
    assert (page.settings.source, page.frame["n"]) == ("example", 77)


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (nx.disjoint_union(nx.gnm_random_graph(60, 900, 1), nx.complete_graph(25)), "larger than"),
        (nx.complete_bipartite_graph(12, 12), "smaller than"),
        (nx.complete_graph(6), "as the model predicts"),
    ],
)
def test_the_twins_view_says_what_the_clique_means(open_page, network, words):
    page = open_page("view=statistics&topic=twins", graph=hrgviz.as_graph(network)).settle()
    assert f"The clique is {words}" in page.text("hrg-meaning")
    assert "nan" not in page.text("hrg-meaning")


def test_a_sample_is_sent_to_an_example_for_its_twins(open_page):
    page = open_page("view=statistics&topic=twins").settle()
    assert (page.offers("Set the sliders"), page.text("hrg-meaning")) == (False, "")
    assert "beside 20 twins" in page.press("Show an example").settle().text("hrg-meaning")
