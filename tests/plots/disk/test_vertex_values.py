"""`color=` and `labels=`, and plots in combination, as Bokeh gets them."""

import holoviews as hv
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from bokeh.models import ColorBar, LogColorMapper, Plot, Text

import hrgviz
from hrgviz.plots.disk.projection import drawn_angles
from hrgviz.plots.theme import THEMES
from tests.plots.oracle import PLACES, points_of

KARATE = nx.relabel_nodes(nx.karate_club_graph(), "v{}".format)
CLUBS = dict(KARATE.nodes(data="club"))


@pytest.fixture(scope="module")
def graph():
    return hrgviz.embed(KARATE)


def draw(graph, *result, **options):
    return hv.render(hrgviz.plot_disk(graph, *result, projection="native", **options))


def places_of(graph):
    return abs(PLACES["native"](graph)) * np.exp(1j * drawn_angles(graph))


def legend_of(figure):
    return {item.label.value: item.renderers[0] for item in figure.legend[0].items}


def names_in(figure):
    [texts] = (
        r.data_source.data[r.glyph.text] for r in figure.renderers if isinstance(r.glyph, Text)
    )
    return set(texts) - {"R", "R/2"}


@pytest.mark.parametrize(
    "color",
    [
        "club",
        CLUBS,
        list(CLUBS.values()),
        np.array(list(CLUBS.values())),
        pd.Series(CLUBS).iloc[::-1],
        pd.Series(CLUBS, dtype="category"),
        pd.Series(list(CLUBS.values())),
    ],
)
@pytest.mark.slow
def test_categories_get_a_legend(graph, color):
    legend = legend_of(draw(graph, color=color))
    for club in ("Mr. Hi", "Officer"):
        members = [CLUBS[label] == club for label in graph.labels]
        drawn = points_of(legend[club].data_source.data)
        assert drawn == pytest.approx(places_of(graph)[members])
    assert legend["Mr. Hi"].glyph.fill_color != legend["Officer"].glyph.fill_color


def test_many_categories_share_a_grey_and_a_few_whole_numbers_are_categories(graph):
    legend = legend_of(draw(graph, color=graph.labels))
    entries = [each.glyph for name, each in legend.items() if name == "25 more" or name[0] == "v"]
    assert len({glyph.marker for glyph in entries}) == len(entries) == 10
    assert {"0", "1", "2"} <= legend_of(draw(graph, color=np.arange(34) % 3)).keys()


@pytest.mark.slow
def test_numbers_get_a_colour_bar(graph, tmp_path):
    scores = pd.Series(nx.pagerank(KARATE), name="$rank$").drop("v0")
    figure = draw(graph, color=scores)
    bar = figure.select_one({"type": ColorBar})
    assert (bar.color_mapper.low, bar.color_mapper.high) == (scores.min(), scores.max())
    [dots] = (r.data_source.data for r in figure.renderers if "color" in r.data_source.data)
    assert points_of(dots) == pytest.approx(places_of(graph)[1:])
    assert dots["color"] == pytest.approx(scores.to_numpy())
    hrgviz.save(hrgviz.plot_disk(graph, color=scores), tmp_path / "disk.svg")
    assert ">$rank$<" in (tmp_path / "disk.svg").read_text("utf-8")
    skewed = draw(hrgviz.sample(20_000), color="degree").select_one({"type": ColorBar})
    assert isinstance(skewed.color_mapper, LogColorMapper)


@pytest.mark.parametrize("color", [{}, [np.nan] * 34, [0.5] * 34, [np.inf] * 34, [True] * 34])
@pytest.mark.slow
def test_odd_values_can_be_drawn_and_saved(graph, color, tmp_path):
    hrgviz.save(hrgviz.plot_disk(graph, color=color), tmp_path / "disk.png")
    assert (tmp_path / "disk.png").stat().st_size > 10_000


@pytest.mark.slow
def test_labels(graph):
    result = hrgviz.max_clique(graph)
    assert set(result.clique_labels) < names_in(draw(graph, result)) <= set(KARATE)
    assert names_in(draw(graph, result, labels="clique")) == set(result.clique_labels)
    assert names_in(draw(graph, labels=False)) == set()
    assert names_in(draw(graph, labels=["v9", "v11"])) == {"v9", "v11"}
    assert names_in(draw(graph, labels={"v9": "<b>"})) == {"<b>"}
    assert names_in(draw(graph, labels="club")) == {"Mr. Hi", "Officer"}
    unnamed = hrgviz.sample(20_000)
    assert names_in(draw(unnamed)) == set()
    assert str(unnamed.degrees.argmax()) in names_in(draw(unnamed, labels=True))
    assert names_in(draw(unnamed, labels={int(unnamed.degrees.argmin()): "leaf"})) == {"leaf"}


@pytest.mark.parametrize("argument", ["color", "labels"])
@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("clubs", "no attribute is named 'clubs'; the nearest are 'club'"),
        ({"v333": 1}, "no vertex is named 'v333'; the nearest are 'v33'"),
        (np.zeros((34, 2)), "must have 34 values"),
        (1.5, "must be an attribute's name"),
    ],
)
def test_bad_values_are_explained(graph, argument, value, cause):
    with pytest.raises(hrgviz.InputError, match=cause):
        hrgviz.plot_disk(graph, **{argument: value})


def test_a_disk_under_an_overlay_stays_round_and_styled_and_takes_a_title(graph):
    disk = hrgviz.plot_disk(graph, hrgviz.max_clique(graph), size=400, theme="dark")
    figure = hv.render((disk * hv.Points([(0, 0), (5, 1)])).opts(title="Mine"))
    assert (figure.frame_width, figure.frame_height, figure.title.text) == (400, 400, "Mine")
    x, y = figure.x_range, figure.y_range
    assert (x.start, x.end) == (y.start, y.end) == pytest.approx((-1.045, 1.045))
    assert figure.background_fill_color == THEMES["dark"].card
    assert figure.title.text_color == figure.legend[0].label_text_color == THEMES["dark"].text
    assert not figure.xaxis[0].visible
    assert hv.render(disk.opts(title="Alone")).title.text == "Alone"


@pytest.mark.slow
def test_a_chart_under_an_overlay_keeps_its_axes_and_takes_a_title(graph):
    chart = hrgviz.plot_timings(hrgviz.max_clique(graph), theme="dark")
    alone, figure = hv.render(chart), hv.render((chart * hv.VLine(1e-3)).opts(title="Mine"))
    assert (figure.title.text, figure.title.visible) == ("Mine", True)
    assert figure.background_fill_color == THEMES["dark"].card
    assert type(figure.x_scale) is type(alone.x_scale)
    assert (figure.width, figure.x_range.end) == (alone.width, alone.x_range.end)


@pytest.mark.filterwarnings("error::UserWarning")
def test_side_by_side_no_axes_are_linked(graph):
    disks = [hrgviz.plot_disk(graph) for _ in range(2)]
    charts = [hrgviz.plot_timings(hrgviz.max_clique(graph)) for _ in range(2)]
    points = hv.Points([(1, 1), (50, 70)])
    layout = hv.render(disks[0] + disks[1] * points + points + charts[0] + charts[1] * points)
    figures = list(layout.select({"type": Plot}))
    assert len({each.x_range for each in figures} | {each.y_range for each in figures}) == 10


def test_a_plot_of_the_users_keeps_its_range_beside_ours(graph):
    ours = hrgviz.plot_disk(graph) + hrgviz.plot_timings(hrgviz.max_clique(graph))
    points = hv.Points([(10, 10), (50, 70)]).opts(title="Mine")
    layout = hv.render(ours + points)
    [beside] = (each for each in layout.select({"type": Plot}) if each.title.text == "Mine")
    alone = hv.render(points)
    assert (beside.x_range.start, beside.y_range.start) == (
        alone.x_range.start,
        alone.y_range.start,
    )


@pytest.mark.parametrize("size", [600, 1200])
def test_true_names_every_vertex_that_has_room(size):
    ring = hrgviz.from_points(np.full(20, 3.0), np.linspace(0, 6, 20), 4.0)
    figure = draw(ring, hrgviz.max_clique(ring), labels=True, size=size)
    assert names_in(figure) == set(map(str, range(20)))


def test_true_names_more_vertices_in_more_room():
    graph = hrgviz.sample(400, seed=1)
    few, many = (len(names_in(draw(graph, labels=True, size=size))) for size in (400, 1600))
    assert 20 < few < 300 < many
