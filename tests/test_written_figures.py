"""The options of `write` for a picture, as they show in the files."""

import base64
import gzip
import json
import re
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import numpy as np
import pandas as pd
import pypdf
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image, ImageColor

import hrgviz
from hrgviz.plots.disk.projection import MARGIN, Camera
from hrgviz.plots.disk.request import checked_request
from hrgviz.plots.static.disk_figure import disk_figure_bytes, lay_out_figure
from hrgviz.plots.static.printing import Printing
from hrgviz.plots.theme import THEMES
from tests.plots.oracle import PLACES, neighbours

SVG = "{http://www.w3.org/2000/svg}"
COLUMN = {"inches": 3.4, "font_size": 8}
PALETTE = {"a": "#ff0000", "b": "#0000ff", "c": "#00ff00"}


@pytest.fixture(scope="module")
def graph():
    return hrgviz.sample(160, seed=1)


def long_names(count):
    return [f"Category {at % count} ".ljust(40, "n") for at in range(160)]


def texts_of(path):
    return ["".join(text.itertext()) for text in ElementTree.parse(path).iter(f"{SVG}text")]


def colours_at(path, points):
    with Image.open(path) as picture:
        pixels = np.asarray(picture.convert("RGB"))
    at = (points.conj() / MARGIN + 1 + 1j) * pixels.shape[1] / 2
    return pixels[at.imag.astype(int), at.real.astype(int)]


def is_in_colour(path, points, values):
    wanted = [ImageColor.getrgb(PALETTE[value]) for value in values]
    return abs(colours_at(path, points) - np.array(wanted)).max(axis=1) < 40


def test_a_file_has_the_size_and_the_font_size_asked_for(graph, tmp_path):
    options = {"inches": (3.4, 3.75), "dpi": 300, "font_size": 8, "color": "degree"}
    options |= {"result": hrgviz.max_clique(graph), "highlight": {"Mine": [1, 2]}}
    pdf, svg, png = (tmp_path / f"disk.{suffix}" for suffix in ("pdf", "svg", "png"))
    for path in (pdf, svg, png):
        hrgviz.write(graph, path, **options)
    page, sizes = pypdf.PdfReader(pdf).pages[0], set()
    assert [page.mediabox.width, page.mediabox.height] == pytest.approx([244.8, 270])
    text = page.extract_text(visitor_text=lambda *each: each[0].strip() and sizes.add(each[4]))
    assert ("Mine" in text, "degree" in text, sizes, len(page.images)) == (True, True, {8}, 0)
    root = ElementTree.parse(svg).getroot()
    assert (root.get("width"), root.get("height")) == ("244.8pt", "270pt")
    assert root.find(f".//{SVG}image") is None
    assert all(re.search(r"[ :]8px", each.get("style")) for each in root.iter(f"{SVG}text"))
    with Image.open(png) as picture:
        assert picture.size == (1020, 1125)


@pytest.mark.parametrize(
    ("options", "size"), [({}, (1600, 1688)), ({"size": 300, "legend": False}, (600, 600))]
)
def test_the_size_without_inches(graph, tmp_path, options, size):
    hrgviz.write(graph, path := tmp_path / "disk.png", result=hrgviz.max_clique(graph), **options)
    with Image.open(path) as picture:
        assert picture.size == size


@pytest.mark.parametrize("count", [3, 7])
def test_long_categories_leave_the_disk_the_whole_width(graph, tmp_path, count):
    hrgviz.write(
        graph, png := tmp_path / "disk.png", color=long_names(count), theme="dark", **COLUMN
    )
    around = np.exp(1j * np.linspace(0, 6.2, 200))
    for radius, name in ((0.93, "disk"), (1.035, "card")):
        colours, counts = np.unique(colours_at(png, radius * around), axis=0, return_counts=True)
        assert tuple(colours[counts.argmax()]) == ImageColor.getrgb(getattr(THEMES["dark"], name))
    hrgviz.write(graph, svg := tmp_path / "disk.svg", color=long_names(count), **COLUMN)
    assert set(long_names(count)) <= set(texts_of(svg))


@pytest.mark.parametrize("inches", [2.2, (3.4, 5), (4.5, 3.2)])
@pytest.mark.parametrize(
    "color",
    [
        long_names(7),
        ["W" * 40] * 160,
        pd.date_range("2019-03-01", periods=160, freq="min"),
        np.arange(160) * 1e3,
    ],
    ids=["long", "wide", "times", "numbers"],
)
def test_no_text_is_cut_off_or_overprinted(graph, inches, color):
    request = checked_request(graph, hrgviz.max_clique(graph), color=color, paths=[[1, 80]])
    look = THEMES["light"], Camera("poincare"), request.options, Printing.checked(inches, None, 8)
    with matplotlib.rc_context({"font.size": 8}):
        figure = lay_out_figure(graph, request.result, *look)()
        figure.set_dpi(300)
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        disk, *bars = figure.axes
        parts = [
            disk.bbox,
            *(each.get_tightbbox(canvas.get_renderer()) for each in (*bars, *figure.legends)),
        ]
    assert len(parts) == 3
    boxes = [part.padded(-1) for part in parts]
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * 3
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert disk.bbox.width >= 0.7 * min(figure.bbox.size)


def test_in_a_fixed_size_long_entries_are_cut_and_the_disk_stays(graph, tmp_path):
    path, options = tmp_path / "disk.svg", {"color": long_names(7), "font_size": 8}
    with pytest.warns(UserWarning, match="entries are cut to .* only a width") as caught:
        hrgviz.write(graph, path, inches=(3, 3), **options)
    assert caught[0].filename == __file__
    assert len({text for text in texts_of(path) if text.startswith("Category")}) == 7
    assert (
        float(ElementTree.parse(path).find(f".//{SVG}clipPath/{SVG}rect").get("width")) > 0.6 * 216
    )
    with pytest.raises(hrgviz.InputError, match="no room for the disk"):
        hrgviz.write(graph, path, inches=(1, 1), **options)


def test_every_vertex_of_a_large_graph_has_its_colour(tmp_path):
    large = hrgviz.sample(20_000, seed=1)
    values, places = np.array(list("abc"))[large.phi.astype(int) % 3], PLACES["native"](large)
    options = {"color": values, "palette": PALETTE, "projection": "native", "labels": False}
    hrgviz.write(large, path := tmp_path / "disk.png", **options)
    is_clear = abs(places) < 0.995  # of the dashed circle R
    assert is_in_colour(path, places[is_clear], values[is_clear]).mean() > 0.99


@pytest.mark.parametrize("n", [300, 20_000])
def test_the_selected_vertex_s_neighbours_keep_their_colours(n, tmp_path):
    sample = hrgviz.sample(n, seed=1)
    values, hub = np.array(list("abc"))[sample.phi.astype(int) % 3], int(sample.degrees.argmax())
    options = checked_request(sample, None, color=values, palette=PALETTE, labels=False).options
    look = THEMES["light"], Camera("native"), options._replace(selected=hub)
    (path := tmp_path / "disk.png").write_bytes(disk_figure_bytes(sample, None, ".png", *look))
    places, around = PLACES["native"](sample), np.array(list(neighbours(sample, hub)))
    apart = abs(places[around, None] - places[around])
    # The star may cover a neighbour, and so may another neighbour's colour or white outline.
    may_cover = (values[around, None] != values[around]) | (n < 400 and apart > 0)
    is_free = ~((apart < 0.025) & may_cover).any(axis=1)
    around = around[is_free & (abs(places[around] - places[hub]) > 0.05)]
    assert len(around) > 0.5 * sample.degrees[hub]
    assert is_in_colour(path, places[around], values[around]).mean() > 0.98


def test_users_texts_stay_text(tmp_path):
    network = nx.path_graph(["$x$", "a\u200db", "c\r\td"])
    options = {"color": ["_low", "$a$ {0}", "Kernel"], "highlight": {"$5 (10%) to $6": ["$x$"]}}
    options |= {"result": hrgviz.max_clique(network), "labels": True}
    hrgviz.write(network, path := tmp_path / "disk.svg", **options)
    wanted = {"$x$", "a\u200db", "c  d", "_low", "$a$ {0}", "$5 (10%) to $6"}
    assert wanted | {"Kernel", "Kernel (category)"} <= set(texts_of(path))


def test_a_figure_shows_a_step_and_years(graph, tmp_path):
    step = hrgviz.trace(graph)[0]
    hrgviz.write(graph, path := tmp_path / "disk.svg", result=step, color=[2019, 2021] * 80)
    assert {"The scan adds a vertex: a clique of 1", "2019", "2020", "2021"} <= set(texts_of(path))


def page_data(path):
    packed = re.search(r'id="data"[^>]*>([^<]*)<', path.read_text("utf-8"))[1]
    whole = gzip.decompress(base64.b64decode(packed))
    return json.loads(whole[int.from_bytes(whole[-4:], "little") : -4])


def test_a_page_takes_the_options_that_can_apply(graph, tmp_path):
    options = {"projection": "native", "theme": "dark", "labels": {3: "three"}, "legend": False}
    options |= {"color": list("ab") * 80, "palette": PALETTE, "highlight": {"Set": [1]}}
    step = hrgviz.trace(graph)[0]
    hrgviz.write(graph, path := tmp_path / "disk.html", result=step, paths=[[1, 2]], **options)
    data = page_data(path)
    frame = data["frames"][0]
    assert (data["state"]["main"], data["look"]["colours"]["card"]) == (
        "native",
        THEMES["dark"].card,
    )
    assert list(filter(None, json.loads(frame["names"]))) == ["three"]
    assert frame["colour_key"]["palette"] == ["#ff0000", "#0000ff"]
    assert {"Set", "1 → 2"} <= {layer.get("legend") for layer in json.loads(frame["layers"])}
    assert frame["caption"].startswith("The scan adds")
    assert data["diskStyle"].endswith(".legend { display: none; }")


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("a.pdf", {"colour": "degree"}, "Did you mean color\\? Its options are .*palette"),
        ("a.txt", {"fontsize": 8}, "Did you mean font_size"),
        ("a.png", {"figsize": (3, 3)}, "Did you mean inches"),
        ("a.graphml", {"color": "degree", "dpi": 9}, "cannot use color or dpi: only a picture"),
        ("a.html", {"inches": 3}, "cannot use inches: the browser sizes"),
        ("a.html", {"answers": False, "paths": [[1, 2]]}, "cannot use paths: a handout"),
        ("a.svg", {"size": 300, "inches": 3}, "only one of them"),
        ("a.svg", {"inches": "3in"}, "inches must be"),
        ("a.svg", {"projection": "klein"}, "projection must be one of"),
        ("a.svg", {"dynamic": "no"}, "dynamic must be True or False"),
    ],
)
def test_an_option_that_cannot_be_used_is_refused(graph, tmp_path, name, options, cause):
    with pytest.raises(hrgviz.InputError, match=cause):
        hrgviz.write(graph, tmp_path / name, **options)
    assert list(tmp_path.iterdir()) == []


def test_a_step_needs_a_picture_and_a_figure_is_still(graph, tmp_path):
    with pytest.raises(hrgviz.InputError, match="only a picture can show a step"):
        hrgviz.write(graph, tmp_path / "a.graphml", result=hrgviz.trace(graph)[0])
    with pytest.warns(UserWarning, match="dynamic=True has no effect") as caught:
        hrgviz.write(graph, tmp_path / "a.svg", dynamic=True)
    assert caught[0].filename == __file__
