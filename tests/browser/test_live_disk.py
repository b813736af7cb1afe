"""Gestures on the disks. What is drawn is held against the library."""

import itertools

import numpy as np
import pytest
from playwright.sync_api import expect

import hrgviz
from hrgviz.geometry import distance
from hrgviz.plots.theme import THEMES
from tests.plots.oracle import PLACES, disk_distance, neighbours


@pytest.fixture(scope="module")
def graph():
    """The opening graph."""
    return hrgviz.sample(160, seed=1)


def assert_is_isometric(places, graph):
    wanted = distance(graph.r[:, None], graph.phi[:, None], graph.r, graph.phi)
    assert disk_distance(places[:, None], places) == pytest.approx(wanted, abs=1e-5)


def test_a_drag_moves_the_plane_by_an_isometry_that_the_url_restores(tab, graph):
    held = PLACES["poincare"](graph)[54]
    with tab.open().changing():
        tab.poincare.drag(held, 0.2j)
    places = tab.poincare.places()
    assert places[54] == pytest.approx(0.2j, abs=0.05)
    assert_is_isometric(places, graph)
    tab.poincare.wait_for_image()
    tab.page.reload()
    assert tab.idle().poincare.places() == pytest.approx(places)


def test_a_double_click_flies_to_a_vertex_and_the_keys_move_zoom_and_go_home(tab, graph):
    disk, home = tab.open().poincare, PLACES["poincare"](graph)
    tab.page.mouse.dblclick(*disk.on_screen(home[54]))
    tab.until(lambda: tab.query.get("centre") == "54")
    assert disk.places()[54] == pytest.approx(0, abs=1e-9)
    disk.canvas.press("ArrowLeft")
    assert disk.places()[54] == pytest.approx(0.209, abs=0.01)
    assert_is_isometric(disk.places(), graph)
    disk.canvas.press("+")
    assert disk.read("camera.zoom[2]") < 1.5
    disk.canvas.press("Home")
    assert disk.places() == pytest.approx(home)
    assert disk.read("camera.zoom[2]") > 2


def test_two_fingers_zoom_on_a_sharp_canvas(new_tab):
    tab = new_tab(has_touch=True, device_scale_factor=2).open()
    x, y = tab.poincare.on_screen(0j)
    touch = tab.page.context.new_cdp_session(tab.page)
    for kind, gap in (("touchStart", 40), ("touchMove", 60), ("touchMove", 80), ("touchEnd", 0)):
        fingers = [{"x": x + side * gap, "y": y, "id": side + 1} for side in (-1, 1) if gap]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    tab.until(lambda: "poincare_zoom" in tab.query)
    assert tab.poincare.read("camera.zoom[2]") == pytest.approx(2.09 / 2, rel=0.02)
    tab.poincare.wait_for_image()
    side = tab.poincare.canvas.bounding_box()["width"]
    assert tab.poincare.read("[disk.canvas.width, image.canvas.width]") == [2 * side] * 2


def test_a_zoom_is_rasterised_and_survives_a_slider(tab):
    with tab.open("n=2000").changing():
        tab.page.mouse.move(*tab.large.on_screen(0.6 + 0.6j))
        tab.page.mouse.wheel(0, -200)
    zoom = tab.large.read("camera.zoom")
    assert zoom[2] < 1.8
    with tab.changing():
        tab.sliders.nth(1).press("ArrowRight")
    tab.idle().large.wait_for_image()
    assert tab.large.read("camera.zoom") == zoom
    assert tab.large.read("image.zoom") == pytest.approx(zoom)


def test_hover_lights_the_neighbours_and_picks_what_a_click_does(tab, graph):
    places = PLACES["native"](graph)
    closest = min(
        itertools.combinations(range(160), 2), key=lambda p: abs(abs(np.ptp(places[[*p]])) - 0.06)
    )
    tab.open("n=160&seed=1&main=native")
    for vertex in (54, *closest):
        tab.page.mouse.move(*tab.native.on_screen(places[vertex]))
        for disk in tab.disks:
            assert disk.lit() == (vertex, neighbours(graph, vertex).tolist())
        expect(tab.tooltip).to_contain_text(f"{graph.phi[vertex]:.6f}")
    with tab.changing():
        tab.page.mouse.click(*tab.native.on_screen(places[vertex]))
    assert tab.query["selected"] == str(vertex)


def test_the_legend_hides_a_set_in_both_disks(tab, graph):
    place, colour = PLACES["poincare"](graph)[141], THEMES["light"].clique
    assert tab.open().poincare.colour_at(place) == colour
    with tab.changing():
        tab.page.get_by_role("checkbox", name="Maximum clique").press("Space")
    assert tab.poincare.colour_at(place) != colour
    for disk in tab.disks:
        assert (disk.marked("clique"), len(disk.marked("kernel"))) == ([], 41)


def test_swap_morphs_unless_motion_is_reduced(new_tab, graph):
    for motion, morphs in (("no-preference", True), ("reduce", False)):
        tab = new_tab(reduced_motion=motion).open()
        tab.large.read("true")
        flies = "({disk}) => (disk.buttons.querySelector('button').click(), !!disk.pair.flight)"
        with tab.changing():
            assert tab.large.element.evaluate(flies) == morphs
        assert tab.query["main"] == "native"
        assert tab.large.places() == pytest.approx(PLACES["native"](graph))
        expect(tab.page.get_by_role("img", name="Maximum clique: 10.")).to_have_count(2)


def test_one_action_spreads_the_clique_round_the_middle(tab):
    def lopsidedness():
        places = tab.poincare.places("clique")
        return abs((places / abs(places)).mean())

    tab.open("n=2000")
    assert lopsidedness() > 0.6
    with tab.changing():
        tab.press("Clique")
    assert lopsidedness() < 0.15


def test_names_never_overprint_and_the_clique_is_named(tab):
    labels = tab.open("source=example").idle().large.read("labels")
    assert len(labels) > 40
    assert {"Gavroche", "Marius", "R/2", "R"} <= {label["text"] for label in labels}
    for a, b in itertools.combinations(labels, 2):
        sides = (("x", "width"), ("y", "height"))
        assert any(a[at] + a[by] <= b[at] or b[at] + b[by] <= a[at] for at, by in sides), (a, b)
