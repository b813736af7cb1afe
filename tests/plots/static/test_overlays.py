"""What a user lays over a chart, or sets beside it, stays visible and comparable in a figure."""

import holoviews as hv
import numpy as np
import pytest
from matplotlib.colors import to_rgb

import hrgviz
from hrgviz.plots.static.frames import Frames
from hrgviz.plots.static.reading.sheets import read_sheet
from hrgviz.plots.theme import THEMES
from tests.plots.static.test_draw import drawn

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def rows():
    return hrgviz.sweep(n=[100, 300], alpha=0.7, avg_degree=10, seeds=3, progress=False)


@pytest.fixture(scope="module")
def result():
    return hrgviz.max_clique(hrgviz.sample(120, seed=2))


@pytest.mark.parametrize(
    "element",
    [
        hv.HLine(600),
        hv.Scatter([(200, 600)]),
        hv.Curve([(100, 10), (300, 600)]),
        hv.ErrorBars([(200, 500, 100)]),
        hv.Text(200, 600, "mine"),
    ],
)
def test_a_chart_widens_for_what_is_laid_over_it(rows, element):
    own, axes = drawn(hrgviz.plot_sweep(rows)), drawn(hrgviz.plot_sweep(rows) * element)
    assert own.get_ylim()[1] < 100 < 600 < axes.get_ylim()[1] < 1000
    assert axes.get_xlim() == own.get_xlim()
    assert max(tick for tick in axes.get_yticks() if tick < axes.get_ylim()[1]) >= 100


def test_limits_that_the_user_sets_are_kept(rows):
    plot = (hrgviz.plot_sweep(rows) * hv.HLine(600)).opts(ylim=(2, 50))
    assert drawn(plot).get_ylim() == pytest.approx((2, 50))


def test_a_dark_chart_has_light_texts_on_a_dark_legend(result):
    axes = drawn(hrgviz.plot_timings(result, theme="dark") * hv.Text(1e-4, 1, "note"))
    legend, theme = axes.get_legend(), THEMES["dark"]
    assert legend.get_frame_on()
    assert to_rgb(legend.get_frame().get_facecolor()) == to_rgb(theme.card)
    notes = [text for text in axes.texts if text.get_text() == "note"]
    colours = [to_rgb(text.get_color()) for text in (*legend.get_texts(), *notes)]
    assert np.allclose(colours, to_rgb(theme.text))
    assert len(notes) == 1


def test_a_note_on_the_last_point_is_whole():
    axes = drawn(hv.Curve([1, 4, 9]) * hv.Text(2, 9, "a long note here"), layout="constrained")
    (note,) = axes.texts
    assert axes.bbox.x1 < note.get_window_extent().x1 <= axes.figure.bbox.x1
    assert note.get_clip_box() is None or not note.get_clip_on()


@pytest.mark.parametrize(
    ("low", "high", "text"), [(2016, 2020, "2018"), (1e6, 9e6, "4,000,000"), (0, 5000, "2,000")]
)
def test_a_colour_bar_has_all_digits(low, high, text):
    points = hv.Points([(0, 0, low), (1, 1, high)], vdims="z").opts(color="z", colorbar=True)
    (bar,) = drawn(points).child_axes
    assert text in [label.get_text() for label in bar.get_yticklabels()]


def test_a_still_panel_shares_its_axes_with_all_frames_beside_it():
    low, high = hv.Curve([1, 4, 9]), hv.Curve([3, 12, 27])
    frames = Frames(hv.HoloMap({1: low, 2: high}) + low)
    sheet = read_sheet(frames.shown[0], frames.context(0, set()), None)
    assert [cell.content.y.includes for cell in sheet.cells] == [(1, 27), (1, 27)]


@pytest.mark.parametrize("inches", [3.4, (3.4, 3)])
def test_the_timings_fit_one_column(result, inches, tmp_path):
    hrgviz.save(hrgviz.plot_timings(result), tmp_path / "t.svg", inches=inches, font_size=8)
    assert 'width="244.8pt"' in (tmp_path / "t.svg").read_text("utf-8")
