"""Palettes, dates, legend entries, and the colours of a large graph, as `plot_disk` has them."""

import datetime

import holoviews as hv
import matplotlib
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from bokeh.models import ColorBar, Image as ImageGlyph, PlainText
from matplotlib.colors import to_hex

import hrgviz
from hrgviz.plots.disk import colour_raster
from hrgviz.plots.disk.projection import Camera, Viewport
from hrgviz.plots.disk.vertex_values import colour_mapping
from tests.plots.disk.test_vertex_values import draw, legend_of, names_in
from tests.plots.oracle import PLACES

N = 24
THREE = np.resize(["a", "b", "c"], N)
LONG = "Department of Experimental and Theoretical "


@pytest.fixture(scope="module")
def ring():
    return hrgviz.from_points(np.full(N, 3.0), np.linspace(0, 6, N), 4.0)


def categories_of(figure):
    usual = ("R/2, R", "Kernel", "Initial clique", "Maximum clique")
    return {name: each for name, each in legend_of(figure).items() if name not in usual}


@pytest.mark.parametrize(
    ("palette", "colours"),
    [
        (["red", (0, 0.5, 0.5), "0.0"], ["#ff0000", "#008080", "#000000"]),
        (np.eye(3), ["#ff0000", "#00ff00", "#0000ff"]),
        (
            {"c": "tab:blue", "b": "#0f0", "a": (1, 0, 0, 0.2), "unused": "k"},
            ["#ff000033", "#00ff00", "#1f77b4"],
        ),
        (pd.Series({"b": "k", "a": "w", "c": "r"}), ["#ffffff", "#000000", "#ff0000"]),
        ("tab10", ["#1f77b4", "#ff7f0e", "#2ca02c"]),
        (matplotlib.colormaps["gray"], ["#000000", "#808080", "#ffffff"]),
    ],
)
def test_a_palette_colours_the_categories(ring, palette, colours):
    legend = legend_of(draw(ring, color=THREE, palette=palette))
    assert [legend[name].glyph.fill_color for name in "abc"] == colours


def test_a_palette_can_colour_more_than_nine_categories(ring):
    colours = {number: to_hex((number / N, 0, 1)) for number in range(N)}
    for palette in (colours, list(colours.values())):
        legend = categories_of(draw(ring, color=np.arange(N), palette=palette))
        assert {int(name): each.glyph.fill_color for name, each in legend.items()} == colours


@pytest.mark.parametrize(
    ("palette", "ends"),
    [("viridis", ("#440154", "#fde725")), (["k", "r", "w"], ("#000000", "#ffffff"))],
)
def test_a_palette_colours_a_scale(ring, palette, ends):
    bar = draw(ring, color=ring.phi, palette=palette).select_one({"type": ColorBar})
    assert (bar.color_mapper.palette[0], bar.color_mapper.palette[-1]) == ends


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"palette": "virdis"}, "no colour map is named 'virdis'; the nearest are 'viridis'"),
        ({"palette": "red"}, r"for one, give \['red'\]"),
        ({"palette": ["red", "bleu", "k"]}, "'bleu', which is no colour"),
        ({"palette": [(255, 0, 0)]}, "from 0 to 1"),
        ({"palette": ["red", "blue"]}, "has 2 colours, but color has 3 categories"),
        ({"palette": {"a": "r", "B": "b", "c": "k"}}, "no colour for 'b'"),
        ({"palette": []}, "must be a list of colours"),
        ({"palette": 3}, "must be a list of colours"),
        ({"palette": "viridis", "color": None}, "nothing to colour"),
    ],
)
def test_a_bad_palette_is_explained(ring, options, cause):
    with pytest.raises(hrgviz.InputError, match=cause):
        hrgviz.plot_disk(ring, **{"color": THREE} | options)


DAYS = ["2018-01-01", "2019-01-01", None, "2022-01-01"]


@pytest.mark.parametrize(
    "values",
    [
        DAYS,
        np.array(DAYS, "M8[D]"),
        np.array(DAYS, "M8[ns]"),
        [day and datetime.date.fromisoformat(day) for day in DAYS],
        [pd.Timestamp(day) for day in DAYS],
        pd.to_datetime(DAYS).tz_localize("Asia/Tokyo"),
        pd.PeriodIndex(DAYS, freq="M"),
        dict(enumerate(np.array(DAYS, "M8[s]"))),
        [2018, 2019, None, 2022],
        pd.array([2018, 2019, None, 2022]),
        ["2018", "2019", None, "2022"],
    ],
)
def test_a_few_dates_or_years_make_a_scale_that_reads_as_years(values):
    graph = hrgviz.from_points(np.full(4, 3.0), np.arange(4.0), 4.0)
    figure = draw(graph, color=values)
    bar = figure.select_one({"type": ColorBar})
    [dots] = (r.data_source.data for r in figure.renderers if "color" in r.data_source.data)
    texts = bar.major_label_overrides
    assert [texts[tick] for tick in bar.ticker.ticks] == list(map(str, range(2018, 2023)))
    assert [texts[value] for value in dots["color"]] == ["2018", "2019", "2022"]
    assert (bar.color_mapper.low, bar.color_mapper.high) == (min(texts), max(texts))


@pytest.mark.parametrize(
    ("first", "last", "ticks"),
    [
        ("1215-06-15", "1666-09-02", ["1300", "1400", "1500", "1600"]),
        ("2019-01-03", "2019-03-20", ["2019-02", "2019-03"]),
        ("2019-03-01", "2019-03-02", ["2019-03-01", "2019-03-02"]),
        ("2019-03-01T09:10", "2019-03-01T09:11", None),
        ("2019-03-01T01:00", "2019-03-01T18:30", [f"2019-03-01 {h:02}:00" for h in (6, 12, 18)]),
        ("2019-03-01", "2019-03-01", ["2019-03-01"]),
    ],
)
def test_each_tick_of_dates_lies_at_the_time_that_it_names(first, last, ticks):
    graph = hrgviz.from_edges([(0, 1)])
    key = colour_mapping(graph, np.array([first, last], "M8[s]")).key
    assert ticks in (None, [text for _, text in key["ticks"]])
    assert key["ticks"]
    for at, text in key["ticks"]:
        assert np.datetime64(text) == np.datetime64(int(at), "ms")
        assert key["limits"][0] <= at <= key["limits"][1]


@pytest.mark.parametrize(
    ("values", "entries"),
    [
        ([1, "1"], ["1", "'1'"]),
        (["a\tb", "a b"], [r"'a\tb'", "'a b'"]),
        (["a\rb", "c\0\x1b\ud800d"], ["a b", "c   d"]),
        (["", "_x"], ["''", "_x"]),
        (["Kernel", "R/2, R"], ["Kernel (category)", "R/2, R (category)"]),
        (["می\u200cروم", "👩\u200d🔬"], ["می\u200cروم", "👩\u200d🔬"]),
        (
            [LONG + "Physics", LONG + "Biology"],
            [f"Department of Experi…Theoretical {end}" for end in ("Biology", "Physics")],
        ),
    ],
)
def test_each_category_has_an_entry_of_its_own(ring, values, entries):
    figure = draw(ring, hrgviz.max_clique(ring), color=values * (N // 2))
    legend = categories_of(figure)
    assert list(legend) == entries
    assert [len(each.data_source.data["x"]) for each in legend.values()] == [N // 2] * 2
    assert len(figure.legend[0].items) == 6


def test_names_that_differ_anywhere_get_short_and_distinct_entries(ring):
    names = ["x" * at + "y" + "x" * (200 - at) for at in (39, 40, 41, 100, 101, 200)]
    entries = list(categories_of(draw(ring, color=names * 4)))
    assert len(entries) == 6
    assert max(map(len, entries)) <= 44


def test_a_title_is_no_formula(ring):
    figure = draw(ring, color=pd.Series(ring.phi, name="$$x$$ {0}"))
    title = figure.select_one({"type": ColorBar}).title
    assert (type(title), title.text) == (PlainText, "$$x$$ {0}")


def test_an_attribute_with_a_special_name_wins_with_a_warning():
    network = nx.Graph([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])
    for name in ("degree", "clique"):
        nx.set_node_attributes(network, dict.fromkeys(network, name.upper()), name)
    graph = hrgviz.embed(network)
    result = hrgviz.max_clique(graph)
    with pytest.warns(UserWarning, match=r"give color=graph\.degrees") as caught:
        assert list(categories_of(draw(graph, color="degree"))) == ["DEGREE"]
    assert caught[0].filename.endswith("test_vertex_values.py")
    with pytest.warns(UserWarning, match=r"give labels=set\(result\.clique_labels\)"):
        assert names_in(draw(graph, result, labels="clique")) == {"CLIQUE"}
    with pytest.warns(UserWarning, match=r"give labels=graph\.degrees"):
        assert names_in(draw(graph, labels="degree")) == {"DEGREE"}
    bar = draw(graph, color=graph.degrees).select_one({"type": ColorBar})
    assert (bar.title, bar.color_mapper.low, bar.color_mapper.high) == ("degree", 1, 3)
    assert names_in(draw(graph, result, labels=set(result.clique_labels))) == set("abc")


def test_a_large_graph_has_every_vertex_in_its_colour_after_a_zoom_too():
    graph = hrgviz.sample(20_000, seed=1)
    places, colours = PLACES["native"](graph), {"a": "#ff0000", "b": "#0000ff", "c": "#00ff00"}
    values = np.array(list("abc"))[(graph.phi * 20).astype(int) % 3]
    plot = hrgviz.plot_disk(graph, color=values, palette=colours, projection="native")
    shown = hv.renderer("bokeh").get_plot(plot)
    assert list(categories_of(shown.state)) == list("abc")
    for low, high, least in ((-1.045, 1.045, 0.97), (0.6, 0.7, 1)):
        plot.event(x_range=(low, high), y_range=(low, high))
        _, image = (r for r in shown.state.renderers if isinstance(r.glyph, ImageGlyph))
        [pixels] = image.data_source.data["image"]
        at = (places - low * (1 + 1j)) / (high - low) * len(pixels)
        seen = (np.minimum(at.real, at.imag) >= 0) & (np.maximum(at.real, at.imag) < len(pixels))
        shades = pixels[at.imag[seen].astype(int), at.real[seen].astype(int)]
        drawn = np.array(image.glyph.color_mapper.palette)[shades]
        assert seen.sum() > 100
        assert shades.all()
        assert np.mean(drawn == [colours[value] for value in values[seen]]) >= least


def test_a_crowded_pixel_has_the_mean_of_a_scale_or_a_category_by_its_share(monkeypatch):
    monkeypatch.setattr(colour_raster, "_MOST_COUNTS", 3000)
    spots = 2000
    r, phi = np.random.default_rng(1).uniform((1, 0), (9, 6), (spots, 2)).repeat(4, axis=0).T
    graph = hrgviz.from_edges([(0, 1)], n=4 * spots, r=r, phi=phi)
    camera = Camera("native", Viewport(points=200))

    def drawn(color):
        shades = colour_raster.rasterise_colours(graph, camera, colour_mapping(graph, color))
        return shades[shades > 0] - 1

    assert set(drawn([0.5, 1.5, np.nan, 1.0] * spots).tolist()) == {32}
    assert np.mean(drawn(list("abbb") * spots) == 0) == pytest.approx(0.25, abs=0.04)
