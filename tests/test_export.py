"""Pictures as files: `write` for the disk, and `save` for every plot."""

import dataclasses
import io
import os
import subprocess
import sys
from xml.etree import ElementTree

import holoviews as hv
import matplotlib
import networkx as nx
import numpy as np
import pypdf
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageColor

import hrgviz
from hrgviz.plots.disk.projection import MARGIN, Camera
from hrgviz.plots.disk.shapes import PictureOptions, drawable
from hrgviz.plots.static.disk_figure import disk_figure_bytes, lay_out_figure
from hrgviz.plots.theme import THEMES
from tests.plots.oracle import PLACES

NAMES = ["</script>", "<b>", "$x_1$", r"\alpha & Zoë", "$$x$$"]
SVG = "{http://www.w3.org/2000/svg}"
PICTURES = [".png", ".svg", ".pdf", ".html"]


def texts_of(path):
    if path.suffix == ".svg":
        return "\n".join(
            "".join(text.itertext()) for text in ElementTree.parse(path).iter(f"{SVG}text")
        )
    return pypdf.PdfReader(path).pages[0].extract_text()


def has_image(path):
    if path.suffix == ".svg":
        return ElementTree.parse(path).find(f".//{SVG}image") is not None
    return bool(len(pypdf.PdfReader(path).pages[0].images))


def colours_at(png, points):
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    at = (points.conj() / MARGIN + 1 + 1j) * picture.width / 2
    return {picture.getpixel((int(each.real), int(each.imag))) for each in at}


@pytest.fixture(scope="module")
def graph():
    return hrgviz.sample(160, seed=1)


@pytest.fixture(scope="module")
def rows():
    grid = {"n": [100, 300], "alpha": [0.6, 0.8], "avg_degree": 10, "seeds": 2}
    return hrgviz.sweep(**grid, methods=["auto", "opt"], progress=False)


def test_a_png_shows_the_clique_only_with_a_result(tmp_path):
    graph = hrgviz.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)])
    colour = ImageColor.getrgb(THEMES["light"].clique)
    for result in (None, hrgviz.max_clique(graph)):
        hrgviz.write(graph, path := tmp_path / "kite.PNG", result=result)
        with Image.open(path) as picture:
            disk = np.asarray(picture.convert("RGB"))[: picture.width]
        assert (disk == colour).all(axis=2).any() == (result is not None)


@pytest.mark.parametrize("theme", THEMES.values())
@pytest.mark.parametrize("projection", PLACES)
@pytest.mark.slow
def test_a_figure_has_the_clique_in_its_place_and_colour_unless_it_is_hidden(
    graph, theme, projection
):
    result = hrgviz.max_clique(graph)
    places, colour = PLACES[projection](graph)[result.clique], ImageColor.getrgb(theme.clique)
    shown, hidden = (
        disk_figure_bytes(graph, result, ".png", theme, Camera(projection), PictureOptions(hide))
        for hide in ((), ("clique",))
    )
    assert colours_at(shown, places) == {colour}
    assert colour not in colours_at(hidden, places)
    assert colours_at(shown, np.array([(0.999 + 0.999j) * MARGIN])) == {
        ImageColor.getrgb(theme.card)
    }


@pytest.mark.parametrize("suffix", [".svg", ".pdf"])
def test_a_small_figure_is_all_vectors_with_a_legend_and_names_as_text(suffix, tmp_path):
    graph = hrgviz.from_networkx(nx.complete_graph(NAMES))
    with matplotlib.rc_context({"text.usetex": True, "svg.fonttype": "path"}):  # the user's own
        hrgviz.write(graph, path := tmp_path / f"names{suffix}", result=hrgviz.max_clique(graph))
    words = (*NAMES, "Kernel", "Initial clique", "Maximum clique")
    assert [word for word in words if word not in texts_of(path)] == []
    assert not has_image(path)


def test_an_svg_has_a_line_for_every_edge_and_survives_any_name(graph, tmp_path):
    hrgviz.write(graph, path := tmp_path / "disk.svg")
    lines = [
        each
        for each in ElementTree.parse(path).iter(f"{SVG}path")
        if "stroke: #2b4676" in each.get("style", "")
    ]
    assert sum(line.get("d").count("M") for line in lines) == graph.m
    hrgviz.write(hrgviz.from_networkx(nx.path_graph(["a\0\x1b\nb", "東京", "x" * 9999])), path)
    assert {"a   b", "東京"} <= set(texts_of(path).splitlines())


def test_names_in_a_figure_do_not_overprint():
    graph = hrgviz.from_networkx(nx.les_miserables_graph())
    result, view = hrgviz.max_clique(graph), (THEMES["light"], Camera("poincare"), PictureOptions())
    with matplotlib.rc_context({"font.size": 9.75}):
        figure = lay_out_figure(drawable(graph, result), result, *view)()
    renderer = FigureCanvasAgg(figure).get_renderer()
    boxes = [text.get_window_extent(renderer).padded(-1) for text in figure.axes[0].texts]
    assert len(boxes) > 50
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * len(boxes)


@pytest.mark.slow
def test_a_large_graphs_files_stay_small(tmp_path):
    graph = hrgviz.sample(200_000, alpha=0.9, avg_degree=20, seed=1)
    result = hrgviz.max_clique(graph)
    for suffix in (".svg", ".pdf"):
        hrgviz.write(graph, path := tmp_path / f"large{suffix}", result=result)
        assert has_image(path)
        assert "Maximum clique" in texts_of(path)
        assert path.stat().st_size < 5e6
    marks = ElementTree.parse(tmp_path / "large.svg").find(f".//{SVG}g[@id='clique']")
    assert len(marks.findall(f".//{SVG}use")) == result.size


@pytest.mark.slow
def test_a_page_stays_small_whatever_its_graph(tmp_path):
    graph = hrgviz.sample(2000, seed=1)
    hrgviz.write(graph, path := tmp_path / "page.html", result=hrgviz.max_clique(graph))
    assert path.stat().st_size < 1.3e6
    dense = hrgviz.sample(5000, avg_degree=200, temperature=0.9, seed=1)
    names = [os.urandom(1500).hex() for _ in range(dense.n)]
    named = nx.relabel_nodes(dense.to_networkx(), dict(enumerate(names)))
    graph = hrgviz.from_networkx(named)
    hrgviz.write(graph, path, result=hrgviz.max_clique(graph, time_limit=0.5))
    assert path.stat().st_size < 1e7
    assert "Long names are shortened" in path.read_text("utf-8")


@pytest.mark.slow
def test_a_page_whose_edges_and_names_do_not_compress_has_room_left_for_a_walkthrough(tmp_path):
    rng, n = np.random.default_rng(1), 5000
    edges = np.argwhere(np.triu(rng.random((n, n), np.float32) < 0.5, 1))
    graph = hrgviz.from_edges(edges, r=rng.uniform(0, 8, n), phi=rng.uniform(0, 6, n))
    names = ["".join(map(chr, row)) for row in rng.integers(0x4E00, 0x9FFF, (n, 100))]
    graph = dataclasses.replace(graph, _labels=np.array(names, object))
    result = hrgviz.max_clique(graph, time_limit=2)
    hrgviz.write(graph, path := tmp_path / "page.html", result=result)
    assert path.stat().st_size < 1e7 - 1.5e6


@pytest.mark.parametrize("suffix", PICTURES)
@pytest.mark.parametrize("n", [0, 1, 3])
@pytest.mark.slow
def test_a_graph_without_edges_has_a_picture(suffix, n, tmp_path):
    graph = hrgviz.from_edges([], n=n)
    hrgviz.write(graph, path := tmp_path / f"empty{suffix}", result=hrgviz.max_clique(graph))
    assert path.stat().st_size > 1000


@pytest.mark.parametrize("suffix", PICTURES)
@pytest.mark.slow
def test_a_failed_picture_harms_no_file(graph, suffix, tmp_path, monkeypatch):
    (path := tmp_path / f"kept{suffix}").write_text("kept")
    with pytest.raises(hrgviz.InputError, match="another graph"):
        hrgviz.write(hrgviz.sample(20), path, result=hrgviz.max_clique(graph))
    plot = hrgviz.plot_timings(hrgviz.max_clique(graph))
    monkeypatch.setattr(os, "fsync", lambda _: os.stat(tmp_path / "a full disk"))
    for write in (lambda: hrgviz.write(graph, path), lambda: hrgviz.save(plot, path)):
        with pytest.raises(hrgviz.InputError, match="cannot write kept"):
            write()
    assert [file.read_text() for file in tmp_path.iterdir()] == ["kept"]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("plot_disk", ["Maximum clique", "R/2"]),
        ("plot_timings", [*NAMES, "Peeling (KERNEL)"]),
        ("plot_kernel_sizes", ["kernel size", "slope 1"]),
        ("plot_running_times", ["running time", "Longest edge first (opt)"]),
        ("plot_cactus", ["graphs at or below this value"]),
        ("plot_phase_table", ["CNEEO", "TOTAL", "opt"]),
    ],
)
@pytest.mark.slow
def test_every_plot_is_saved_with_its_words_and_its_theme(name, words, graph, rows, tmp_path):
    result = hrgviz.max_clique(graph)
    arguments = {"plot_disk": (graph, result), "plot_timings": (dict.fromkeys(NAMES, result),)}
    plot = getattr(hrgviz, name)(*arguments.get(name, [rows]), theme="dark")
    for suffix in (".svg", ".pdf"):
        hrgviz.save(plot, path := tmp_path / f"plot{suffix}")
        assert [word for word in words if word not in texts_of(path)] == []
    hrgviz.save(plot, path := tmp_path / "plot.png")
    with Image.open(path) as picture:
        assert picture.convert("RGB").getpixel((0, 0)) == ImageColor.getrgb(THEMES["dark"].card)


def test_a_drawn_chart_has_its_data_where_its_axes_say(rows):
    axes = hrgviz.draw(hrgviz.plot_kernel_sizes(rows[rows["alpha"] == 0.8]), Figure().subplots())
    means = rows.query("alpha == 0.8 and method == 'auto'").groupby("n")["kernel_size"].mean()
    assert axes.lines[0].get_xydata() == pytest.approx(means.reset_index().to_numpy(float))
    assert (axes.get_xscale(), axes.get_yscale()) == ("log", "log")
    assert axes.get_xlim()[0] < 100 < 300 < axes.get_xlim()[1]


def test_combined_and_empty_plots_are_saved(graph, rows, tmp_path):
    disk = hrgviz.plot_disk(graph) * hv.Labels([(0, 0, "origin")])
    parts = (
        disk + hrgviz.plot_cactus(rows[:0]).opts(title="Mine") + hrgviz.plot_phase_table(rows[:0])
    )
    hrgviz.save(parts.cols(2), path := tmp_path / "all.svg")
    assert {"origin", "Mine", "nothing to show"} <= set(texts_of(path).splitlines())


def test_what_cannot_be_saved_is_refused_by_name(graph, tmp_path):
    plot = hrgviz.plot_timings(hrgviz.max_clique(graph))
    for thing, name, cause in [
        (graph, "a.png", "not be a Graph"),
        (plot, "a.jpg", "must end in one of"),
        (hv.Violin([1, 2, 4]), "a.svg", "Violin.*only as .html"),
        (plot + hv.Div("a"), "a.png", "Div.*only as .html"),
        (hv.Points([(0, 0)]).opts(size="z"), "a.png", "size must be a number"),
        (hv.Points([(0, 0)]).opts(color="z"), "a.png", "'z' is neither a colour"),
    ]:
        with pytest.raises(hrgviz.InputError, match=cause):
            hrgviz.save(thing, tmp_path / name)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_a_figure_needs_neither_pyplot_nor_the_dashboards_libraries(tmp_path):
    code = "import sys, hrgviz; hrgviz.write(hrgviz.sample(99), 'a.pdf'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).split()
    assert {"matplotlib.pyplot", "panel", "datashader"}.isdisjoint(loaded)


def svg_texts(plot, folder):
    hrgviz.save(plot, path := folder / "plot.svg")
    return {each.text: each for each in ElementTree.parse(path).iter() if each.tag.endswith("text")}


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.slow
def test_a_saved_chart_has_the_rotation_and_the_format_of_its_ticks(rows, tmp_path):
    chart = hrgviz.plot_sweep(rows).opts(xrotation=45, yformatter="%.1f vertices")
    texts = svg_texts(chart, tmp_path)
    assert "10.0 vertices" in texts
    assert "10" not in texts
    turned = [text for text, each in texts.items() if "rotate(-45" in each.get("transform", "")]
    assert turned
    assert all(text.replace(",", "").isdigit() for text in turned)


def test_a_saved_chart_can_do_without_its_grid(rows, tmp_path):
    def grid_lines(**options):
        hrgviz.save(hrgviz.plot_sweep(rows).opts(**options), path := tmp_path / "plot.svg")
        return path.read_text("utf-8").count(f"stroke: {THEMES['light'].border}")

    assert (grid_lines(show_grid=True) > 3, grid_lines(show_grid=False)) == (True, 0)


@pytest.mark.parametrize(
    ("change", "name"),
    [
        (lambda plot: plot.opts(gridstyle={"grid_line_color": "red"}), "gridstyle"),
        (lambda plot: plot.opts(legend_offset=(5, 5)), "legend_offset"),
        (lambda plot: plot.opts(hooks=[lambda *_: None]), "hooks"),
        (lambda plot: plot.opts(fontsize={"title": "larger"}), "fontsize"),
        (lambda plot: plot * hv.Points([(300, 9)]).opts(marker="circle_x"), "marker"),
        (lambda plot: plot * hv.Points([(300, 9)]).opts(angle="x"), "angle"),
        (lambda plot: plot * hv.Labels([(300, 9, "a")]).opts(text_font="serif"), "text_font"),
        (lambda plot: (plot + hv.Curve([1, 2])).opts(tabs=True), "tabs"),
    ],
)
@pytest.mark.slow
def test_what_a_figure_cannot_show_is_named(rows, change, name, tmp_path):
    with pytest.warns(UserWarning, match=f"cannot show .*{name}") as caught:
        hrgviz.save(change(hrgviz.plot_sweep(rows)), tmp_path / "plot.png")
    assert caught[0].filename == __file__
