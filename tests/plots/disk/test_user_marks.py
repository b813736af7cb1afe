"""`highlight=` and `paths=`, as Bokeh gets them."""

import holoviews as hv
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import hrgviz
from tests.plots.disk.test_vertex_values import draw, legend_of, places_of
from tests.plots.oracle import PLACES, points_of


@pytest.fixture(scope="module")
def graph():
    return hrgviz.sample(160, seed=1)


def lines_of(renderer):
    data = renderer.data_source.data
    points = np.concatenate(data["xs"]) + 1j * np.concatenate(data["ys"])
    return [line[:-1] for line in np.split(points, np.flatnonzero(np.isnan(points)) + 1)[:-1]]


def edges_of(renderer, places):
    ends = [abs(places - line[[0, -1], None]).argmin(axis=1) for line in lines_of(renderer)]
    return {frozenset(pair.tolist()) for pair in ends}


@pytest.mark.parametrize(
    "labels",
    [[9, 3, 3], (3, 9), {3.0, 9.0}, np.array([3, 9], np.uint8), pd.Series([9, 3]), range(3, 10, 6)],
)
def test_a_set_is_marked_in_any_form(graph, labels):
    markers = legend_of(draw(graph, highlight={"Mine": labels}))["Mine"]
    assert points_of(markers.data_source.data) == pytest.approx(PLACES["native"](graph)[[3, 9]])


def test_sets_on_one_vertex_go_round_each_other_and_the_clique(graph):
    result = hrgviz.max_clique(graph)
    sets = dict.fromkeys([1, "1", "Maximum clique"], result.clique_labels)
    legend = legend_of(draw(graph, result, highlight=sets))
    entries = ("Maximum clique", "1", "'1'", "Maximum clique (highlight)")
    clique, *own = (legend[entry].glyph for entry in entries)
    assert np.diff([glyph.size for glyph in (clique, *own)]).min() >= 5
    assert len({glyph.marker for glyph in own}) == len({glyph.line_color for glyph in own}) == 3
    assert {glyph.fill_color for glyph in own} == {None}


def test_a_large_set_is_marked_whole_or_says_that_it_is_not():
    graph = hrgviz.sample(30_000, avg_degree=2, seed=1)
    legend = legend_of(draw(graph, highlight={"Many": range(9000), "All": graph.labels}))
    assert len(legend["Many"].data_source.data["x"]) == 9000
    assert "All (a sample)" in legend


def test_a_path_follows_geodesics_and_has_its_ends_marked(graph):
    path, places = [20, 54, 100], PLACES["poincare"](graph)
    figure = hv.render(hrgviz.plot_disk(graph, paths=[path]))
    route = legend_of(figure)["20 → 100"]
    assert edges_of(route, places) == {frozenset(path[:2]), frozenset(path[1:])}
    for line in lines_of(route):
        p, q = line[[0, -1]]
        moved = (line[1:] - p) / (1 - p.conjugate() * line[1:])  # a geodesic from 0 is straight
        assert np.angle(moved / moved[-1]) == pytest.approx(0, abs=1e-6)
        assert abs(line - p).max() == pytest.approx(abs(q - p))
    ends = {
        each.glyph.marker: points_of(each.data_source.data)
        for each in figure.renderers
        if getattr(each.glyph, "fill_color", None) == route.glyph.line_color
    }
    assert ends == {"circle": pytest.approx(places[[20]]), "star": pytest.approx(places[[100]])}


@pytest.mark.parametrize(
    ("paths", "entries"),
    [
        ([1, 5, 9], {"1 → 9": [(1, 5), (5, 9)]}),
        (np.array([[1.0, 5], [9, 7]]), {"1 → 5": [(1, 5)], "9 → 7": [(9, 7)]}),
        ([(1, 5), pd.Series([1, 2, 5])], {"1 → 5 (1)": [(1, 5)], "1 → 5 (2)": [(1, 2), (2, 5)]}),
        ({"A": (1, 5), "B": iter([[2, 3], [4, 6]])}, {"A": [(1, 5)], "B": [(2, 3), (4, 6)]}),
        ([[0, end] for end in range(1, 8)], {"Paths": [(0, end) for end in range(1, 8)]}),
        ([], {}),
    ],
)
def test_paths_in_any_form(graph, paths, entries):
    legend, places = legend_of(draw(graph, paths=paths)), PLACES["native"](graph)
    del legend["R/2, R"]
    drawn = {entry: edges_of(renderer, places) for entry, renderer in legend.items()}
    assert drawn == {entry: set(map(frozenset, pairs)) for entry, pairs in entries.items()}


def test_a_tuple_is_a_label_if_a_vertex_has_it():
    grid = hrgviz.embed(nx.grid_2d_graph(3, 3))
    path, places = [(0, 0), (0, 1)], places_of(grid)
    for paths in (path, [path], [tuple(path)]):
        legend = legend_of(draw(grid, paths=paths, highlight={"One": (0, 1), "Two": tuple(path)}))
        assert edges_of(legend["(0, 0) → (0, 1)"], places) == {frozenset((0, 1))}
        assert points_of(legend["One"].data_source.data) == pytest.approx(places[[1]])
        assert points_of(legend["Two"].data_source.data) == pytest.approx(places[:2])


def test_a_palette_colours_the_marks_if_nothing_else(graph):
    marks = {"highlight": {"Set": [1], "Empty": []}, "paths": {"Way": [1, 2], "Stay": [3]}}
    for palette in (["r", "k", "b", "k"], {"Way": "b", "Set": "r"}):
        legend = legend_of(draw(graph, palette=palette, **marks))
        assert [legend[name].glyph.line_color for name in ("Set", "Way")] == ["#ff0000", "#0000ff"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"highlight": [1, 2]}, "must be a dict from a legend entry to labels"),
        ({"highlight": {"A": [1, 999]}}, "highlight 'A': no vertex is named 999"),
        ({"highlight": {"A": "one"}}, "no vertex is named 'one'"),
        ({"highlight": {"A": np.ones(160, bool)}}, r"give graph.labels\[mask\]"),
        ({"highlight": {"A": np.ones((2, 2))}}, "one dimension"),
        ({"highlight": {"A": [[1, 2]]}}, r"no vertex is named \[1, 2\]"),
        ({"highlight": {at: [at] for at in range(60)}}, "use color"),
        ({"paths": [[1, 999]]}, "paths: no vertex is named 999"),
        ({"paths": [[1, 2], []]}, "empty path"),
        ({"paths": [{1, 2}]}, "labels in order"),
        ({"paths": [[1, 2], 3]}, "labels in order"),
        ({"paths": [[[1, 2]]]}, "in place of a label"),
        ({"paths": "12"}, "list of paths"),
        ({"paths": {"A": 1}}, "paths 'A' must be"),
    ],
)
def test_bad_marks_are_explained(graph, options, cause):
    with pytest.raises(hrgviz.InputError, match=cause):
        hrgviz.plot_disk(graph, **options)
