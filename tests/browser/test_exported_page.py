"""The page that `write` and the dashboard export, opened from disk with no network."""

from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from PIL import Image, ImageColor
from playwright.sync_api import expect

import hrgviz
from hrgviz.geometry import distance
from hrgviz.plots.theme import THEMES
from tests.browser.legibility import serious_violations
from tests.plots.oracle import PLACES, disk_distance

NAMES = ["</script>", "<b>", "$x_1$", "<!--", "<img src=x onerror=a()>"]


def test_the_disk_is_live(export):
    graph = hrgviz.sample(160, seed=1)
    result = hrgviz.max_clique(graph)
    tab = export(graph, result)
    assert (tab.omega, tab.large.marked("kernel")) == (result.size, result.kernel.tolist())
    expect(tab.page.locator(".phases")).to_contain_text("Peeling")
    for disk in tab.disks:
        disk.wait_for_image()
        assert disk.places() == pytest.approx(PLACES[disk.projection](graph))
    tab.page.mouse.move(*tab.large.on_screen(tab.large.points()[54]), steps=3)
    assert tab.large.lit() == (54, sorted(graph.to_networkx()[54]))

    tab.poincare.drag(0j, 0.4 + 0.2j)
    moved = tab.poincare.places()
    assert abs(moved - PLACES["poincare"](graph)).max() > 0.2
    wanted = distance(graph.r[:, None], graph.phi[:, None], graph.r, graph.phi)
    assert disk_distance(moved[:, None], moved) == pytest.approx(wanted, abs=1e-6)
    assert tab.poincare.read("image") is None
    tab.press("Home")
    tab.poincare.wait_for_image()
    tab.press("Swap")
    expect(tab.large.element).to_have_attribute("data-projection", "native")
    tab.page.get_by_role("checkbox", name="Initial clique").uncheck()
    assert tab.large.marked("initial") == []
    tab.page.get_by_role("checkbox", name="Kernel only").check()
    tab.until(lambda: set(tab.large.points()) == {*result.kernel, *result.initial_clique})
    tab.page.get_by_text("maximum clique ω, proven").hover()
    expect(tab.definition).to_contain_text("Omega")
    assert serious_violations(tab) == []


@pytest.mark.parametrize("size", [(1280, 720), (390, 844)])
def test_the_small_disks_title_breaks_only_between_words(export, size):
    tab = export(hrgviz.sample(160, seed=1))
    tab.page.set_viewport_size({"width": size[0], "height": size[1]})
    for name in ("Native disk", "Poincaré disk"):
        expect(title := tab.page.locator(".small .title dfn").first).to_have_text(name)
        assert title.evaluate("title => title.getClientRects().length") <= 2
        assert title.evaluate("({parentNode: line}) => line.scrollWidth <= line.clientWidth")
        tab.press("Swap")


def test_a_small_graph_has_its_walkthrough(export):
    graph = hrgviz.sample(160, avg_degree=16, seed=1)
    steps, tab = hrgviz.trace(graph), export(graph)
    tab.press("Walkthrough")
    tab.press("Best 13")
    step = next(step for step in steps if len(step.best) == 13)
    expect(tab.page.locator(".hrg-sentence")).to_contain_text(f"holds {len(step.members)} vertices")
    tab.until(lambda: tab.large.marked("first_half") == sorted(step.halves[0]))
    tab.page.locator(f".complement [data-vertex='{step.members[0]}'] .halo").hover()
    assert tab.large.lit()[0] == step.members[0]
    assert serious_violations(tab) == []
    for name in ("End", "Next", "Back"):
        tab.press(name)
    expect(tab.page.locator(".hrg-counter")).to_have_text(f"step {len(steps) - 1} of {len(steps)}")
    tab.press("Overview")
    tab.until(lambda: len(tab.large.marked("initial")) == 10)


def test_a_large_graph_says_what_it_leaves_out(export):
    graph = hrgviz.sample(200_000, seed=1)
    result = hrgviz.max_clique(graph)
    tab = export(graph, result)
    tab.native.wait_for_image()
    assert tab.native.places("clique") == pytest.approx(PLACES["native"](graph)[result.clique])
    left_out = tab.page.locator("#left-out")
    expect(left_out).to_contain_text(f"only {len(tab.native.points()):,} of the 200,000 vertices")
    expect(left_out).to_contain_text("no walkthrough")


def test_names_stay_text(export):
    tab = export(hrgviz.from_networkx(nx.complete_graph(NAMES)))
    expect(tab.page.locator(".members tbody th")).to_have_text(NAMES)
    assert set(NAMES) <= set(tab.large.read("labels.map(label => label.text)"))
    tab.press("Walkthrough")
    for name in NAMES:
        expect(tab.page.locator(".hrg-sentence")).to_contain_text(name)
        tab.press("Next")


def test_downloads_show_the_view_on_screen(tab, open_file, tmp_path):
    zoom, dark = (0.2, -0.1, 1.5), THEMES["dark"]
    view = "main=poincare&origin=2,3.5&poincare_zoom=0.2,-0.1,1.5&hide=kernel&theme=dark"
    tab.open(f"n=1000&seed=1&view=results&{view}").idle()
    places = tab.large.places("clique")

    page = open_file(tab.download("HTML", tmp_path))
    page.large.wait_for_image()
    assert page.large.places("clique") == pytest.approx(places)
    assert (page.large.read("camera.zoom"), page.large.marked("kernel")) == (list(zoom), [])
    expect(page.page.locator("html")).to_have_css("color-scheme", "dark")

    picture = Image.open(tab.download("PNG", tmp_path)).convert("RGB")
    at = ((places - complex(*zoom[:2])).conj() / zoom[2] + 0.5 + 0.5j) * picture.width
    at = at[(np.minimum(at.real, at.imag) > 0) & (np.maximum(at.real, at.imag) < picture.width)]
    assert len(at) > 1
    assert {picture.getpixel((int(p.real), int(p.imag))) for p in at} == {
        ImageColor.getrgb(dark.clique)
    }
    words = "".join(ElementTree.parse(tab.download("SVG", tmp_path)).getroot().itertext())
    assert ("Initial clique" in words, "Kernel" in words) == (True, False)
