"""The threshold slider, the heaviest clique and the maximal cliques agree with networkx."""

import collections
import io
import re

import networkx as nx
import numpy as np
import pytest

import hrgviz
from hrgviz.dashboard.threshold_scale import limits_of, threshold_scale, thresholded
from hrgviz.dashboard.views.results import maximal
from tests.clique.support import random_graph
from tests.dashboard.told import numbers

pytestmark = pytest.mark.slow

NOVEL = nx.les_miserables_graph()


def kept(network, keeps):
    part = nx.create_empty_copy(network)
    part.add_edges_from((u, v) for u, v, weight in network.edges(data="weight") if keeps(weight))
    return part


def omega_of(network):
    return max(map(len, nx.find_cliques(network)))


def names(page, layer):
    return {list(NOVEL)[v] for v in page.marked(layer)}


def correlations():
    rng = np.random.default_rng(0)
    return np.corrcoef(
        rng.normal(size=(40, 3)) @ rng.normal(size=(3, 50)) + rng.normal(size=(40, 50))
    )


def test_at_every_notch_the_points_stay_and_the_clique_follows(open_page):
    page = open_page("source=example&selected=10").settle()
    points = page.frame["r"].tolist(), page.frame["phi"].tolist()
    weights = sorted({weight for *_, weight in NOVEL.edges(data="weight")})
    for position, least in reversed(list(enumerate(weights))):
        page.slide("Threshold", position).settle()
        part = kept(NOVEL, lambda weight, least=least: weight >= least)
        assert page.headline.startswith(f"77 vertices n {part.size()} edges")
        assert f" {omega_of(part)} maximum clique" in page.headline
        assert nx.density(part.subgraph(names(page, "clique"))) == 1
        assert (page.frame["r"].tolist(), page.frame["phi"].tolist()) == points
        assert page.settings.threshold == (least if position else None)
        assert page.typed("Threshold") == (str(least) if position else "")
    assert page.settings.selected == 10
    assert page.workers.begun.count("Inferring a layout") == 1


def test_the_slider_is_there_only_for_a_weighted_graph(open_page):
    page = open_page("source=example&threshold=3").settle()
    assert page.texts("hrg-histogram")
    assert "Ten of them" not in page.text("hrg-caption")
    assert not page.set(example="florentine").settle().texts("hrg-histogram")
    assert page.settings.threshold is None
    assert not page.press("Sampled").settle().texts("hrg-histogram")
    assert (
        "threshold needs a graph whose edges have weights" in page.set(threshold=2).settle().notices
    )


def test_typing_a_threshold_emptying_the_box_and_changing_the_rule(open_page):
    page = open_page("source=example").settle()
    assert page.type("Threshold", "99").settle().headline.startswith("77 vertices n 0 edges")
    assert "threshold must be a finite number" in page.type("Threshold", "high").settle().notices
    assert page.type("Threshold", " ").settle().headline.startswith("77 vertices n 254 edges")
    page.type("Threshold", "2").choose("Edges to keep", "Weight ≤").settle()
    assert page.settings.threshold is None
    edges = kept(NOVEL, lambda weight: weight <= 2).size()
    assert page.type("Threshold", "2").settle().headline.startswith(f"77 vertices n {edges} edges")


@pytest.mark.parametrize("rule", ["at-least", "at-most", "absolute"])
@pytest.mark.parametrize(
    "weights",
    [
        np.random.default_rng(0).normal(size=300),
        np.random.default_rng(0).lognormal(0, 3, size=300),
        np.random.default_rng(0).integers(1, 150, size=300),
        1e9 + np.arange(300) * 1e-6,
        np.array([-1, 1, np.nan] * 100),
    ],
)
def test_the_histograms_bars_add_up_to_the_edges_that_each_notch_keeps(weights, rule):
    path = nx.Graph((v, v + 1, {"weight": weight}) for v, weight in enumerate(weights.tolist()))
    graph = hrgviz.as_graph(path)
    scale = threshold_scale(graph, rule)
    assert scale.notches == sorted(set(scale.notches))
    assert len(scale.notches) <= 63
    for notch in scale.notches:
        lit = sum(count for at, count in enumerate(scale.counts) if scale.is_kept(at, notch))
        assert lit == thresholded(graph, limits_of(notch, rule)).m
    assert sum(scale.counts) == np.isfinite(graph.weights).sum()


def test_a_correlation_matrix_is_laid_out_by_its_strong_edges(open_page):
    matrix = correlations()
    page = open_page(
        "threshold_rule=absolute&threshold=0.6", hrgviz.from_adjacency(matrix)
    ).settle()
    strong = nx.from_numpy_array((abs(matrix) >= 0.6) & ~np.eye(40, dtype=bool))
    assert f" {omega_of(strong)} maximum clique" in page.headline
    assert np.ptp(page.frame["r"]) > 1


@pytest.mark.parametrize(("rule", "sign"), [("at-least", 1), ("at-most", -1)])
def test_the_chart_shows_omega_at_each_weight(open_page, rule, sign):
    page = open_page(f"source=example&view=statistics&threshold=4&threshold_rule={rule}").settle()
    *_, exact, bounds, present = (r.data_source.data for r in page.charts()["thresholds"].renderers)
    x, y = (key for key in exact if len(exact[key]) == 17)

    def omega_at(limit):
        return omega_of(kept(NOVEL, lambda weight: sign * weight >= sign * limit))

    assert list(exact[y]) == list(map(omega_at, exact[x]))
    assert not len(bounds[x])
    assert (present[x][0], present[y][0]) == (4, omega_at(4))


@pytest.mark.parametrize("question", ["proof", "heaviest", "maximal"])
def test_the_url_the_downloads_and_python_hold_the_threshold(open_page, question):
    page = open_page("source=example&view=results").settle().type("Threshold", "3").settle()
    part = kept(NOVEL, lambda weight: weight >= 3)
    page.press("GraphML").settle()
    saved = nx.read_graphml(io.BytesIO(page.saved[0][1]))
    assert saved.size() == part.size()
    assert all(weight == NOVEL[u][v]["weight"] for u, v, weight in saved.edges(data="weight"))
    assert open_page(page.browser.query).settle().headline == page.headline
    *lines, last = page.set(question=question).settle().python.splitlines()
    exec("\n".join([*lines, f"explorer = {last}"]), variables := {})
    assert variables["graph"].m == variables["explorer"].graph.m == part.size()
    assert variables["result"].size == omega_of(part)
    assert {"certificate", "heaviest", "groups"} & variables.keys()


def with_ages():
    network = NOVEL.copy()
    ages = np.random.default_rng(1).integers(1, 90, len(network)).tolist()
    ages[list(network).index("Myriel")] = 900
    for key, values in {"name": list(network), "age": ages, "debt": [-1] * 77}.items():
        nx.set_node_attributes(network, dict(zip(network, values, strict=True)), key)
    return network


def test_the_heaviest_clique_is_shown_and_not_called_omega(open_page):
    network = with_ages()
    page = open_page("view=results", hrgviz.as_graph(network)).settle()
    said = page.press("Heaviest clique").settle().text("hrg-heaviest")
    clique, weight = nx.max_weight_clique(network, "age")
    assert numbers("weighs #, with # vertices", said) == [weight, len(clique)]
    assert names(page, "lit") == set(clique)
    assert "ω" not in said
    assert " 10 maximum clique ω" in page.headline
    said = page.choose("Weigh the vertices by", "debt").settle().text("hrg-heaviest")
    assert "cannot be used: the weight of the vertex 'Napoleon' is -1" in said
    nx.set_node_attributes(network, dict(network.degree), "k")
    said = page.choose("Weigh the vertices by", "degree").settle().text("hrg-heaviest")
    assert numbers("clique weighs #,", said) == [nx.max_weight_clique(network, "k")[1]]
    assert "no numeric attribute is named 'name'" in page.set(weight="name").settle().notices


def test_a_heaviest_clique_that_is_not_proven_is_called_that(open_page):
    page = open_page("view=results&question=heaviest&time_limit=0.1", random_graph(400, 0.9, 0))
    said = page.settle().text("hrg-heaviest")
    found, bound = numbers("so far weighs #,.* more than #", said)
    assert found < bound
    assert page.typed("Time limit, in seconds") == "0.1"


def test_the_maximal_cliques_are_counted_listed_and_lit(open_page):
    page = open_page("source=example&view=results").settle().press("Maximal cliques").settle()
    cliques = [set(each) for each in nx.find_cliques(NOVEL) if len(each) >= 3]
    assert numbers("There are # maximal cliques of # or more", page.text("hrg-groups")) == [
        len(cliques),
        3,
    ]
    [markup] = (
        part.markup for part in page.parts(object) if "hrg-sizes" in getattr(part, "markup", "")
    )
    bars = {int(size): int(count) for count, size in re.findall(r'"(\d+) of size (\d+)"', markup)}
    assert +collections.Counter(bars) == collections.Counter(map(len, cliques))
    lit = [names(page.set(group=at).settle(), "lit") for at in range(len(cliques))]
    assert sorted(map(sorted, lit)) == sorted(map(sorted, cliques))
    assert list(map(len, lit)) == sorted(map(len, cliques), reverse=True)

    page.type("Vertex", "Valjean").settle()
    own = [each for each in cliques if "Valjean" in each]
    assert numbers("There are # maximal", page.text("hrg-groups")) == [len(own)]
    assert (names(page, "groups"), names(page, "lit")) == (set().union(*own), set())
    assert names(page.set(group=0).settle(), "lit") in own
    assert "no maximal cliques of 11" in page.type(
        "With at least so many vertices", "11"
    ).settle().text("hrg-groups")


@pytest.mark.parametrize("least", [1, 2, 3])
def test_the_cliques_of_vertices_with_few_neighbours(open_page, least):
    graph = hrgviz.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)], n=5)
    for vertex in range(5):
        page = open_page(f"view=results&question=maximal&min_size={least}&selected={vertex}", graph)
        own = [c for c in nx.find_cliques(graph.to_networkx()) if vertex in c and len(c) >= least]
        said = page.settle().text("hrg-groups")
        assert f" {len(own) or 'no'} maximal clique" in said
        assert f"of {least} or more" in said
        assert "Time ran out" not in said


def test_only_the_largest_are_listed_and_a_listing_that_is_cut_short_says_so(
    open_page, monkeypatch
):
    monkeypatch.setattr(maximal, "MOST_GROUPS", 5)
    network = nx.disjoint_union(nx.turan_graph(75, 25), nx.complete_graph(40))
    page = open_page("view=results&question=maximal&time_limit=1.5", hrgviz.as_graph(network))
    said = page.settle().text("hrg-groups")
    assert numbers("There is # maximal clique of # or more", said)[0] == 1
    assert "Time ran out before the smaller ones were counted." in said
    assert len(page.marked("lit")) == 40
    page = open_page(
        "view=results&question=maximal&time_limit=1.5", hrgviz.as_graph(nx.turan_graph(75, 25))
    )
    assert "There may be more of any size" in page.settle().text("hrg-groups")
    page = open_page("source=example&view=results&question=maximal").settle()
    assert "The 5 largest are listed." in page.text("hrg-groups")


def test_answers_on_an_inner_subgraph_are_not_called_the_whole_graphs(open_page):
    page = open_page("view=results&question=heaviest", hrgviz.sample_inner(10**6)).settle()
    assert "heaviest clique of the inner subgraph" in page.text("hrg-heaviest")
    assert "The inner subgraph has" in page.set(question="maximal").settle().text("hrg-groups")


@pytest.mark.parametrize("suffix", [".svg", ".html"])
def test_a_picture_of_a_heaviest_clique_names_it(suffix, tmp_path):
    graph = hrgviz.embed(with_ages())
    result = hrgviz.max_clique(graph, weight="age")
    hrgviz.write(graph, path := tmp_path / f"disk{suffix}", result=result)
    text = path.read_text("utf-8")
    assert "Heaviest clique" in text
    assert ("Maximum clique" in text) == (suffix == ".html")
    assert suffix == ".svg" or '<span class="hrg-omega">10</span>' in text


def test_a_cancelled_search_never_shows_a_lighter_clique_than_the_maximum_one(open_page):
    page = open_page("source=example&view=results&question=heaviest")
    page.begin("Finding the heaviest clique")
    said = page.press("Cancel").settle().text("hrg-heaviest")
    clique = hrgviz.max_clique(NOVEL).clique_labels
    assert numbers("so far weighs #,", said)[0] >= sum(NOVEL.degree[v] for v in clique)
    assert "No clique is heavier" in page.press("Resume").settle().text("hrg-heaviest")


def test_a_dense_graph_gets_some_maximal_cliques_in_the_time(open_page):
    page = open_page("view=results&question=maximal&time_limit=1", random_graph(400, 0.9, 1))
    assert numbers("Time ran out after # maximal", page.settle().text("hrg-groups"))[0] > 0


def test_python_leaves_the_users_own_graph_alone_and_a_download_names_the_threshold(open_page):
    page = open_page("view=results&threshold=3", hrgviz.as_graph(NOVEL)).settle()
    exec(page.python, variables := {"graph": NOVEL})
    assert variables["graph"] is NOVEL
    assert variables["result"].size == omega_of(kept(NOVEL, lambda weight: weight >= 3))
    assert page.press("GEXF").settle().saved[0][0] == "graph-min-weight-3.gexf"


def test_edges_without_a_weight_are_not_put_on_the_chart(open_page):
    page = open_page("source=upload&view=statistics")
    page.upload("w.csv", "from,to,weight\na,b,5\nb,c,4\nc,a,\nc,d,9\na,d,\nb,d,\n").settle()
    assert " 4 maximum clique" in page.headline
    assert "not one of the dots" in page.text("against the")
    page.slide("Threshold", 1).slide("Threshold", 0).settle()
    assert (page.settings.threshold, " 2 maximum clique" in page.headline) == (4, True)
    assert "The diamond is the graph on screen" in page.text("against the")
