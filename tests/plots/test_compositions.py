"""Disks that a user has combined with other plots and options, as stills and as saved figures."""

import io
from xml.etree import ElementTree

import holoviews as hv
import numpy as np
import panel as pn
import pytest
from bokeh.document import Document
from bokeh.plotting import figure
from PIL import Image

import hrgviz
from hrgviz.plots.static.stills import still_of
from tests.plots.test_animation import alone, disk, frames_of

pytestmark = pytest.mark.slow


def own_figure():
    plot = figure(width=200, height=200)
    plot.line([1, 2], [3, 4])
    return plot


def label(size):
    return hv.Labels([(0, 0, "here")]).opts(text_font_size=size)


def texts_of(plot, folder):
    hrgviz.save(plot, path := folder / "plot.svg")
    return {each.text for each in ElementTree.parse(path).iterfind(".//{*}text")}


@pytest.mark.parametrize(
    ("compose", "panels"),
    [
        (lambda plot: pn.Row(plot, own_figure()), 1),
        (lambda plot: pn.Row(plot, hv.Violin([1, 2, 4])), 1),
        (lambda plot: pn.Row(plot, hv.Bars([("a", 1)]).opts(width=200)), 2),
        (lambda plot: pn.Column(pn.Row(plot, "words", pn.bind(disk, 0.9)), plot), 2),
        (lambda plot: pn.Tabs(plot, pn.Row(plot, plot)), 1),
        (lambda plot: plot * hv.VectorField([(0, 0, 1, 1), (1, 1, 1, 2)]), 1),
        (lambda _: hrgviz.plot_disk(hrgviz.sample(50), size=200), 1),
        (lambda plot: plot.opts(fontsize={"legend": 10}), 1),
        (lambda plot: plot * label("1.2rem"), 1),
        (lambda plot: plot * hv.HLine(0) * hv.Segments([(0, 0, 1, 1)]), 1),
        (lambda plot: hv.GridSpace({0.6: plot, 0.9: disk(0.9)}, "alpha"), 2),
    ],
)
def test_a_composed_output_has_a_still(compose, panels):
    document, shown = Document(), compose(disk(0.6))
    document.add_root(pn.panel(shown).get_root(document))
    assert Image.open(io.BytesIO(still_of(shown))).width // 200 == panels


def test_an_output_without_our_plots_has_no_still():
    assert still_of(hv.Curve([1, 2])) is None
    assert still_of(pn.Row(hv.Curve([1, 2]), own_figure())) is None


def test_a_still_that_cannot_be_drawn_raises_nothing():
    assert still_of(disk(0.6) * hv.Points([(0, 0)]).opts(color="no colour")) is None


def test_each_frame_has_its_own_colour_scale(tmp_path):
    colours = {"linear": np.linspace(-1, 1, 200), "none": None, "skewed": "degree"}
    plots = {name: disk(0.6, color=each).opts(title="A") for name, each in colours.items()}
    hrgviz.save(hv.HoloMap(plots, "colour"), path := tmp_path / "frames.webp")
    for each, frame in zip(colours.values(), frames_of(path), strict=True):
        expected = alone(disk(0.6, color=each), "A", tmp_path)
        height, width = min(expected.shape[0], 490), expected.shape[1]  # above the legend
        assert np.array_equal(frame[:height, :width], expected[:height])
        assert (frame[:, width:] == 255).all()


def test_a_users_points_stay_on_top_in_every_frame(tmp_path):
    graph = hrgviz.sample(300, 0.65, seed=333)
    steps = {step.kind: step for step in hrgviz.trace(graph)}

    def draw(kind):
        plot = hrgviz.plot_disk(graph, steps[kind], size=200, dynamic=False, legend=False)
        return plot * hv.Points([(0, 0)]).opts(size=190, color="#ff00ff")

    plots = {kind: draw(kind) for kind in ("accept", "match", "proven")}
    hrgviz.save(hv.HoloMap(plots, "kind"), path := tmp_path / "frames.webp")
    covered = [(frame == (255, 0, 255)).all(axis=2).sum() for frame in frames_of(path)]
    assert min(covered) > 0.98 * np.pi * 190**2


def test_a_layout_keeps_its_title_and_a_grid_its_keys(tmp_path):
    assert "Two & more" in texts_of((disk(0.6) + disk(0.9)).opts(title="Two & more"), tmp_path)
    grid = hv.GridSpace({alpha: disk(alpha) for alpha in (0.6, 0.9)}, "alpha")
    assert {"alpha: 0.6", "alpha: 0.9"} <= texts_of(grid, tmp_path)


def test_a_dynamic_disk_as_a_frame_is_refused_with_the_remedy(tmp_path):
    graph = hrgviz.sample(100)
    nested = hv.DynamicMap(lambda k: hrgviz.plot_disk(graph), kdims="k").redim.values(k=[1, 2])
    with pytest.raises(hrgviz.InputError, match="dynamic=False"):
        hrgviz.save(nested, tmp_path / "frames.gif")
    with pytest.raises(hrgviz.InputError, match="one Step"):
        hrgviz.plot_disk(graph, hrgviz.trace(graph))
