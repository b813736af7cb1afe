"""The size of a saved file and of its text, and the room that its plots get."""

import holoviews as hv
import numpy as np
import pypdf
import pytest
from PIL import Image

import hrgviz
from tests.plots.static.reading_files import axes_sizes, svg_of, texts_in

pytestmark = pytest.mark.slow


def test_a_file_has_the_size_and_the_text_that_were_asked_for(graph, chart, tmp_path):
    both = hrgviz.plot_disk(graph, hrgviz.max_clique(graph), labels=True) + chart
    options = {"inches": (6.9, 3.3), "dpi": 300, "font_size": 8}
    hrgviz.save(both, png := tmp_path / "plot.png", **options)
    with Image.open(png) as picture:
        assert picture.size == (2070, 990)
        assert picture.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    svg = svg_of(both, tmp_path, **options)
    assert (svg.get("width"), svg.get("height")) == ("496.8pt", "237.6pt")
    assert set(texts_in(svg).values()) == {8}
    assert svg.find(".//{*}image") is None
    hrgviz.save(both, pdf := tmp_path / "plot.pdf", **options)
    page, sizes = pypdf.PdfReader(pdf).pages[0], set()
    page.extract_text(visitor_text=lambda text, *rest: text.strip() and sizes.add(rest[-1]))
    assert (page.mediabox.width, page.mediabox.height) == pytest.approx((496.8, 237.6))
    assert (sizes, len(page.images)) == ({8}, 0)


def test_an_explorer_and_an_animation_take_a_size_too(graph, chart, tmp_path):
    svg = svg_of(hrgviz.Explorer(graph=graph), tmp_path, inches=3.5, font_size=7)
    assert (svg.get("width"), set(texts_in(svg).values())) == ("252pt", {7})
    frames = hv.HoloMap({k: hv.Curve([0, k]) for k in (1, 2)}, "k")
    hrgviz.save(frames, path := tmp_path / "frames.gif", inches=(3, 2), dpi=50)
    with Image.open(path) as animation:
        assert (animation.size, animation.n_frames) == ((150, 100), 2)


def test_dpi_is_the_resolution_of_a_large_disk_in_a_pdf(tmp_path):
    disk = hrgviz.plot_disk(hrgviz.sample(6000), legend=False, dynamic=False)
    hrgviz.save(disk, path := tmp_path / "large.pdf", inches=2, dpi=400)
    [image] = pypdf.PdfReader(path).pages[0].images
    side = axes_sizes(svg_of(disk, tmp_path, inches=2))[0, 0]
    assert image.image.width / side == pytest.approx(400, rel=0.03)


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("a.pdf", {"inches": (1, 2, 3)}, "inches must be a width"),
        ("a.pdf", {"inches": "7"}, "inches must be a width"),
        ("a.pdf", {"inches": (7, -1)}, "inches must be a number"),
        ("a.png", {"dpi": True}, "dpi must be"),
        ("a.png", {"font_size": np.nan}, "font_size must be"),
        ("a.png", {"inches": (100, 3), "dpi": 1000}, "at most 65,535 pixels"),
        ("a.svg", {"inches": (1, 0.6)}, "no room for the plot"),
        ("a.html", {"inches": 7, "dpi": 300}, "cannot use inches or dpi"),
    ],
)
def test_a_size_that_cannot_be_had_is_refused(chart, name, options, cause, tmp_path):
    with pytest.raises(hrgviz.InputError, match=cause):
        hrgviz.save(chart, tmp_path / name, **options)
    assert list(tmp_path.iterdir()) == []


def test_a_still_says_that_it_has_no_pace(chart, tmp_path):
    with pytest.warns(UserWarning, match="fps has no effect") as caught:
        hrgviz.save(chart, tmp_path / "a.png", fps=3)
    assert caught[0].filename == __file__


def test_two_small_charts_keep_most_of_their_width(rows, tmp_path):
    six = rows[rows["alpha"] < 0.63]
    pair = [hrgviz.plot_sweep(six, width=330, height=260) for _ in range(2)]
    svg = svg_of(hv.Layout(pair), tmp_path)
    assert svg.get("width") == "495pt"
    assert (axes_sizes(svg) > (2.4, 1.1)).all()


@pytest.mark.parametrize("count", [3, 7])
def test_long_categories_leave_a_disk_its_size(graph, count, tmp_path):
    names = [f"{number} {'Wm' * 19}" for number in range(count)]
    disk = hrgviz.plot_disk(graph, color=[names[v % count] for v in range(graph.n)], size=480)
    svg = svg_of(disk, tmp_path)
    assert axes_sizes(svg) == pytest.approx(np.array([[5, 5]]))
    assert float(svg.get("width").removesuffix("pt")) < 72 * 5.3
    assert all(any(text.startswith(name[:1]) for text in texts_in(svg)) for name in names)


@pytest.mark.parametrize("count", [5, 24])
def test_every_series_is_in_the_legend_on_screen_and_saved(rows, count, tmp_path):
    alphas = sorted(set(rows["alpha"]))[:count]
    plot = hrgviz.plot_sweep(rows[rows["alpha"].isin(alphas)])
    expected = [f"α = {alpha:g}" for alpha in alphas]
    for shown in (plot, plot * hv.HLine(5)):
        [legend] = hv.render(shown).legend
        assert [item.label.value.partition(":")[0] for item in legend.items] == expected
    saved = [text.partition(":")[0] for text in texts_in(svg_of(plot, tmp_path))]
    assert [text for text in saved if text.startswith("α =")] == expected


def test_no_two_series_look_alike():
    grid = {"alpha": [0.6, 0.8], "avg_degree": [4, 5, 6, 7, 8], "n": [50, 100], "seeds": 1}
    plot = hrgviz.plot_sweep(hrgviz.sweep(**grid, progress=False))
    looks = [each.opts.get().kwargs for each in plot if each.group == "Average"]
    assert len({(look["color"], look["line_dash"]) for look in looks}) == 10
