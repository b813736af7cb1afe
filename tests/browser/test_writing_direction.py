"""Names that run from right to left keep their own order, and that of the text round them."""

import networkx as nx
import pytest
from playwright.sync_api import expect

import hrgviz

NAME, ATTRIBUTE, VALUE = "שלום!", "עיר", "חיפה!"
# Where each of some texts begins on the screen; they may lie in different nodes.
LEFT_EDGES = """(element, texts) => texts.map(text => {
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT)
    while (walker.nextNode() && !walker.currentNode.data.includes(text));
    const range = new Range(), start = walker.currentNode.data.indexOf(text)
    range.setStart(walker.currentNode, start)
    range.setEnd(walker.currentNode, start + text.length)
    return range.getBoundingClientRect().left
})"""
NOTE_CANVAS_TEXTS = """
    window.canvasTexts = new Set()
    const {fillText} = CanvasRenderingContext2D.prototype
    CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
        canvasTexts.add(text)
        fillText.call(this, text, ...place)
    }
"""


@pytest.fixture
def coloured(tab, tmp_path):
    network = nx.complete_graph([NAME, "b", "c"])
    nx.set_node_attributes(network, {NAME: VALUE, "b": "x", "c": "x"}, ATTRIBUTE)
    hrgviz.write(hrgviz.from_networkx(network), path := tmp_path / "names.graphml")
    tab.page.add_init_script(NOTE_CANVAS_TEXTS)
    tab.open("source=upload").upload(path)
    tab.page.get_by_role("combobox", name="Colour by").select_option(ATTRIBUTE)
    expect(tab.page.locator(".hrg-colour-key")).to_contain_text(VALUE)
    return tab.idle()


def runs_left_to_right(element, *texts):
    edges = element.evaluate(LEFT_EDGES, texts)
    return edges == sorted(edges)


def test_in_the_tooltip_the_key_the_title_and_the_canvas(coloured):
    tab, disk = coloured, coloured.poincare
    place = disk.on_screen(disk.points()[disk.read(f"marks.labels.indexOf('{NAME}')")])
    tab.page.mouse.move(*place)
    assert runs_left_to_right(tab.tooltip.locator("span").last, ATTRIBUTE, "!", VALUE[:-1])
    assert runs_left_to_right(tab.tooltip, "!", NAME[:-1])
    assert runs_left_to_right(tab.page.locator(".hrg-colour-key"), "!", VALUE[:-1])
    tab.page.mouse.dblclick(*place)
    expect(title := disk.element.locator(".title")).to_contain_text("centred on")
    assert runs_left_to_right(title, "centred on", "!", NAME[:-1])
    isolated = f"\N{FIRST STRONG ISOLATE}{NAME}\N{POP DIRECTIONAL ISOLATE}"
    assert isolated in tab.page.evaluate("[...canvasTexts]")
