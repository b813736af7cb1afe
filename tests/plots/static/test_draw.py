"""`draw`: what each element and option becomes in the user's own axes."""

import holoviews as hv
import matplotlib
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox

import hrgviz
from hrgviz.plots.charts.rendering import use_bokeh

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error:The figure cannot show")]

use_bokeh()

RED = {"color": "#ff0000"}
PEN = RED | {"line_width": 5}
FILL = RED | {"alpha": 1}


def drawn(plot, **options):
    figure = Figure(**options)
    FigureCanvasAgg(figure)
    axes = hrgviz.draw(plot, figure.subplots())
    figure.canvas.draw()
    return axes


def colour_at(axes, point):
    pixels, (x, y) = np.asarray(axes.figure.canvas.buffer_rgba()), axes.transData.transform(point)
    return tuple(pixels[len(pixels) - 1 - int(y), int(x), :3])


SQUARE = {"x": [1, 9, 9, 1], "y": [1, 1, 9, 9], "holes": [[[(4, 4), (6, 4), (6, 6), (4, 6)]]]}
TWO_COLOURS = {"cmap": ["#ffffff", "#ff0000"]}
CELLS = ([2.5, 7.5], [2.5, 7.5], np.array([[0, 1], [0, 0]]))


@pytest.mark.parametrize("is_swapped", [False, True])
@pytest.mark.parametrize(
    ("element", "on", "off"),
    [
        (hv.HLine(3).opts(**PEN), (9, 3), (3, 9)),
        (hv.VLine(3).opts(**PEN), (3, 9), (9, 3)),
        (hv.HLines([1, 3]).opts(**PEN), (9, 3), (9, 2)),
        (hv.HSpan(2, 4).opts(**FILL), (9, 3), (3, 9)),
        (hv.VSpan(7, None).opts(**FILL), (9, 3), (3, 9)),
        (hv.Slope(0.5, 1).opts(**PEN), (8, 5), (5, 8)),
        (hv.ErrorBars([(2, 5, 1, 3)], vdims=["y", "low", "high"]).opts(**PEN), (2, 7.5), (2, 3.5)),
        (hv.ErrorBars([(5, 2, 3)], horizontal=True).opts(**PEN), (7.5, 2), (5, 4)),
        (hv.Spread([(1, 3, 1), (9, 3, 1)]).opts(**FILL), (8, 3.7), (8, 4.3)),
        (hv.Area([(1, 3), (9, 3)]).opts(**FILL), (8, 1), (8, 4)),
        (hv.Curve([(1, 2), (9, 8)]).opts(interpolation="steps-post", **PEN), (7, 2), (5, 5)),
        (hv.Histogram(([0, 2, 8], [9, 3])).opts(**FILL), (7, 2), (7, 4)),
        (hv.Bars([(2, 9), (7, 3)]).opts(**FILL), (7, 2), (7, 4)),
        (hv.Polygons([SQUARE]).opts(**FILL), (2, 5), (5, 5)),
        (hv.Rectangles([(1, 2, 9, 4)]).opts(**FILL), (8, 3), (3, 8)),
        (hv.Segments([(1, 2, 9, 4)]).opts(**PEN), (5, 3), (3, 5)),
        (hv.Spikes([(2, 6)], vdims="y").opts(**PEN), (2, 5), (2, 7)),
        (hv.Path([[(1, 2), (3, 2)], [(7, 2), (9, 2)]]).opts(**PEN), (8, 2), (5, 2)),
        (
            hv.Points([(2, 7, 0), (7, 2, 1)], vdims="z").opts(color="z", size=9, **TWO_COLOURS),
            (7, 2),
            (2, 7),
        ),
        (hv.Image(CELLS).opts(**TWO_COLOURS), (7, 2), (2, 7)),
        (hv.QuadMesh(CELLS).opts(**TWO_COLOURS), (7, 2), (2, 7)),
    ],
    ids=lambda value: type(value).__name__ if isinstance(value, hv.Element) else "",
)
def test_an_element_covers_its_data_and_no_more(element, on, off, is_swapped):
    plot = hv.Overlay([element]).opts(xlim=(0, 10), ylim=(0, 10), invert_axes=is_swapped)
    axes, order = drawn(plot, figsize=(3, 3)), -1 if is_swapped else 1
    assert colour_at(axes, on[::order]) == (255, 0, 0)
    assert colour_at(axes, off[::order]) == (255, 255, 255)


def extents(collection):
    return np.array([path.get_extents().extents for path in collection.get_paths()])


def test_bars_are_grouped_or_stacked_over_their_categories():
    bars = hv.Bars([("a", "u", 1), ("a", "v", 2), ("b", "v", 4)], ["name", "kind"], "count")
    grouped, stacked = drawn(bars), drawn(bars.opts(stacked=True, clone=True))
    assert extents(grouped.collections[1]) == pytest.approx(
        np.array([[0, 0, 0.4, 2], [1, 0, 1.4, 4]])
    )
    assert extents(stacked.collections[1])[:, [1, 3]].tolist() == [[1, 3], [0, 4]]
    assert [each.get_text() for each in stacked.get_xticklabels()] == ["a", "b"]
    assert [each.get_text() for each in stacked.get_legend().get_texts()] == ["u", "v"]
    assert (stacked.get_ylabel(), stacked.get_ylim()[0]) == ("count", 0)


def test_a_box_plot_has_the_quartiles_and_the_outliers():
    axes = drawn(hv.BoxWhisker([1, 2, 3, 4, 50]))
    [box] = (each for each in axes.collections if len(each.get_paths()[0]) == 5)
    assert extents(box)[0, [1, 3]].tolist() == [2, 4]
    assert axes.collections[-1].get_offsets().tolist() == [[0, 50]]


def test_dates_are_where_matplotlib_has_them():
    days = pd.date_range("2020-01-01", periods=3)
    line = drawn(hv.Curve((days, [1, 2, 3]))).lines[0]
    assert line.get_xdata() == pytest.approx(matplotlib.dates.date2num(days))


def test_the_users_fonts_hold_unless_the_plot_has_its_own(chart):
    def sizes(axes):
        texts = axes.title, axes.xaxis.label, axes.get_yticklabels()[0], axes.get_legend().texts[0]
        assert {text.get_fontfamily()[0] for text in texts} == {"serif"}
        return [text.get_fontsize() for text in texts]

    style = {"axes.titlesize": 11, "axes.labelsize": 9, "ytick.labelsize": 6, "legend.fontsize": 7}
    with matplotlib.rc_context(style | {"font.family": "serif"}):
        assert sizes(drawn(chart.opts(title="A"))) == [11, 9, 6, 7]
        assert sizes(drawn(chart.opts(fontscale=2))) == [22, 18, 12, 14]
        assert sizes(drawn(chart.opts(fontscale=1, fontsize={"labels": 5}))) == [11, 5, 6, 7]


@pytest.mark.parametrize(
    ("position", "across", "up"),
    [
        ("top_left", (0, 0.5), (0.5, 1)),
        ("bottom_right", (0.5, 1), (0, 0.5)),
        ("right", (1, 9), (0, 1)),
        ("left", (-9, 0), (0, 1)),
        ("top", (-9, 9), (1, 9)),
        ("bottom", (-9, 9), (-9, 0)),
    ],
)
def test_a_legend_stands_where_it_is_told_and_within_the_figure(chart, position, across, up):
    axes = drawn(chart.opts(legend_position=position, title=""), figsize=(8, 5))
    box = axes.get_legend().get_window_extent()
    within = box.transformed(axes.transAxes.inverted())
    assert across[0] <= within.x0 < within.x1 <= across[1]
    assert up[0] <= within.y0 < within.y1 <= up[1]
    assert Bbox.union([box, axes.figure.bbox]).bounds == axes.figure.bbox.bounds


@pytest.mark.parametrize("layout", [None, "constrained"])
def test_a_figure_of_two_columns_is_vectors_whose_texts_are_apart(chart, layout):
    graph = hrgviz.from_networkx(nx.les_miserables_graph())
    disk = hrgviz.plot_disk(graph, hrgviz.max_clique(graph))
    with matplotlib.rc_context({"font.size": 8}):
        figure = Figure((7, 3.4), dpi=200, layout=layout)
        left, right = figure.subplots(1, 2)
        assert hrgviz.draw(disk, left) is left
        hrgviz.draw(chart, right)
        FigureCanvasAgg(figure).draw()
    names = [text.get_window_extent().padded(-1) for text in left.texts]
    others = [left.get_legend().get_window_extent(), right.get_tightbbox(None)]
    assert len(names) > 8
    assert [box.count_overlaps(names + others) for box in names + others] == [1] * (len(names) + 2)
    assert {text.get_fontsize() for text in figure.findobj(Text) if text.get_text()} == {8}
    assert (len(left.images), left.bbox.width) == (0, pytest.approx(left.bbox.height))


def test_a_disk_that_is_drawn_anew_keeps_the_users_options(graph):
    disk = hrgviz.plot_disk(graph, labels=True).opts(hv.opts.Labels(text_color="#ff0000"))
    axes = drawn(disk * hv.Points([(0, 0)]).opts(color="#00ff00", size=20))
    assert {text.get_color() for text in axes.texts} == {(1, 0, 0, 1)}
    assert (colour_at(axes, (0, 0)), len(axes.images)) == ((0, 255, 0), 0)


def test_the_users_back_end_stays_and_its_options_are_named(graph, tmp_path):
    disk = hrgviz.plot_disk(graph)
    hv.renderer("matplotlib")
    hv.Store.set_current_backend("matplotlib")
    try:
        with pytest.warns(UserWarning, match="cannot show linewidth"):
            drawn(disk * hv.Curve([0, 1]).opts(linewidth=9))
        hrgviz.save(disk, tmp_path / "disk.svg")
        assert hv.Store.current_backend == "matplotlib"
    finally:
        use_bokeh()


def test_what_cannot_be_drawn_is_refused_with_the_remedy(graph, chart):
    figure = Figure()
    for plot, axes, cause in [
        (chart + chart, figure.subplots(), "plt.subplots"),
        (graph, figure.subplots(), r"draw\(plot_disk"),
        (hv.Violin([1, 2, 4]), figure.subplots(), "Violin"),
        (chart, figure, "not a Figure"),
        (chart, figure.subplots(2), r"axes\[0\]"),
        (chart, figure.add_subplot(projection="polar"), "plain"),
    ]:
        with pytest.raises(hrgviz.InputError, match=cause):
            hrgviz.draw(plot, axes)
    assert not any(axes.has_data() for axes in figure.axes)
