"""The browser draws whatever layers Python lists, and as Python's own back ends do."""

import numpy as np
import pytest
from playwright.sync_api import expect

import hrgviz
from hrgviz.dashboard.disk_state import DiskState
from hrgviz.dashboard.standalone import page
from hrgviz.plots.disk.frame import build_frame
from hrgviz.plots.disk.layers import Edges, Markers
from hrgviz.plots.disk.shapes import PictureOptions, Scatter, still_picture
from tests.browser.driver import ROOT, Dashboard, clean_log, panel_serve
from tests.plots import added_highlight as added
from tests.plots.oracle import PLACES, neighbours


@pytest.fixture(scope="module")
def graph():
    return hrgviz.sample(160, seed=1)


def assert_shows_the_added_highlight(tab, graph):
    tab.press("Swap")
    expect(tab.large.element).to_have_attribute("data-projection", "native")
    for disk in tab.disks:
        assert disk.marked("stops") == added.VERTICES.tolist()
    places = PLACES["native"](graph)
    assert set(map(tab.native.colour_at, places[added.VERTICES])) == {added.MARKER_COLOUR}
    assert set(map(tab.native.colour_at, added.points_on_the_lines(places))) == {added.LINE_COLOUR}
    entries = tab.page.locator(".legend .entries > span")
    expect(entries).to_have_text([added.LINE_LEGEND, added.MARKER_LEGEND])


def test_the_page_draws_an_added_highlight(browser, graph):
    app, env = "tests/browser/added_highlight_app.py", {"PYTHONPATH": str(ROOT)}
    with clean_log() as log, panel_serve(app=app, env=env, log=log) as (url, _):
        tab = Dashboard(browser, url).open("n=160&seed=1")
        assert_shows_the_added_highlight(tab, graph)
        tab.page.close()
    assert tab.errors == []


def test_an_exported_page_draws_an_added_highlight(export, graph, monkeypatch):
    monkeypatch.setattr(added.PLACE, added.with_added_layers)
    assert_shows_the_added_highlight(export(graph), graph)


def test_markers_have_the_sizes_and_opacities_of_a_still_picture(open_file, graph, tmp_path):
    result, view = hrgviz.max_clique(graph), DiskState(selected=54, poincare_zoom=(0.1, 0.2, 0.9))
    (path := tmp_path / "page.html").write_bytes(page.page_bytes(graph, result, view))
    for disk in open_file(path).disks:
        drawn = disk.read(
            """layers.filter(layer => layer.kind == "markers").map(layer => [
                layer.name,
                disk.painted.styleOf(layer, layer.indices.length).size,
                disk.painted.opacityOf(layer, layer.indices.length)])"""
        )
        camera = view.camera(graph, disk.projection, disk.read("camera.side"))
        still = still_picture(graph, result, camera, PictureOptions(selected=54))
        markers = [shape for shape in still.shapes if isinstance(shape, Scatter)]
        assert len(markers) == 5
        assert drawn == [
            [each.name, pytest.approx(each.size), pytest.approx(each.opacity)] for each in markers
        ]


def test_marks_beyond_65536_keep_their_layers_edges_and_neighbours(export, monkeypatch):
    n = 70_000
    r, phi = np.full(n, 10.0), np.linspace(0, 1, n)
    r[-3:], phi[-3:] = 6, (2, 3.5, 5)  # apart from the crowd
    chain = np.column_stack((np.arange(n - 1), np.arange(1, n)))
    hub = np.column_stack((np.full(3000, n - 1), np.arange(n - 3010, n - 10)))
    graph = hrgviz.from_edges(np.vstack((chain, hub)), r=r, phi=phi)
    layers = [
        Markers("last", np.array([n - 2]), colour=added.MARKER_COLOUR),
        Edges("pair", np.array([n - 3, n - 1]), colour=added.LINE_COLOUR, width=5),
    ]
    monkeypatch.setattr(added.PLACE, lambda *_: layers)

    def with_every_vertex(*arguments, **options):
        return build_frame(*arguments, **options | {"also": np.arange(n), "most_edges": 20_000})

    monkeypatch.setattr("hrgviz.plots.disk.shapes.build_frame", with_every_vertex)
    tab = export(graph)
    disk, places = tab.native, PLACES["native"](graph)
    assert disk.read("[marks.count, marks.frame.adjacency !== null]") == [n, True]
    assert disk.colour_at(places[-2]) == added.MARKER_COLOUR
    assert disk.colour_at(places[[-3, -1]].mean()) == added.LINE_COLOUR
    tab.page.mouse.move(*disk.on_screen(places[-1]), steps=2)
    assert disk.lit() == (n - 1, neighbours(graph, n - 1).tolist())
