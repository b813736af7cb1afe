"""Stepping through the cliques, colouring, and the model twin, as a user does them."""

import json
import zipfile

import networkx as nx
import pytest
from playwright.sync_api import expect

import hrgviz
from hrgviz.plots.disk.vertex_values import colour_mapping
from tests.browser.legibility import clipped_parts, serious_violations


def test_the_buttons_go_round_the_maximum_cliques(tab):
    cliques = [clique.tolist() for clique in hrgviz.all_max_cliques(hrgviz.sample(160, seed=1))]
    count = tab.open("view=results").page.locator(".hrg-clique-count")
    expect(count).to_contain_text(f"1 of {len(cliques)}")
    tab.press("Previous")
    expect(count).to_contain_text(f"{len(cliques)} of {len(cliques)}")
    tab.until(lambda: tab.large.marked("clique") == cliques[-1])
    expect(tab.page.locator(".members tbody th")).to_have_text(list(map(str, cliques[-1])))


def test_an_attribute_colours_the_disk_and_its_downloads(new_tab, tmp_path):
    network = nx.karate_club_graph()
    nx.set_node_attributes(network, {0: "<b>", 33: "</script>"}, "club")
    nx.write_graphml(network, path := tmp_path / "club.graphml")
    tab = new_tab(size=(1280, 720)).open("source=upload&hide=initial,kernel,clique,circles")
    tab.upload(path)
    menu = tab.page.get_by_role("combobox", name="Colour by")
    expect(menu).to_contain_text("club")
    with tab.changing():
        menu.select_option(label="club")
    key, shades, _ = colour_mapping(hrgviz.read(path), "club")
    expect(tab.page.locator(".hrg-colour-key span")).to_have_text(key["categories"])
    assert set(key["categories"]) == {"<b>", "</script>", "Mr. Hi", "Officer"}
    for vertex, place in tab.idle().large.points().items():
        assert tab.large.colour_at(place) == key["palette"][shades[vertex]]
    assert (clipped_parts(tab), serious_violations(tab)) == ([], [])
    tab.press("Results")
    assert ">&lt;/script&gt;<" in tab.download("SVG", tmp_path).read_text("utf-8")
    page = tab.page.context.browser.new_page()
    page.goto(tab.download("HTML", tmp_path).as_uri())
    expect(page.locator(".hrg-colour-key span")).to_have_text(key["categories"])
    page.close()


@pytest.mark.parametrize("size", [(1280, 720), (390, 2400)])
def test_the_twins_are_compared_and_the_fit_sets_the_sliders(new_tab, size):
    tab = new_tab(size=size).open("source=example&example=karate")
    tab.press("Model twin")
    expect(tab.page.locator(".twins td b").first).to_have_text("5", timeout=120_000)
    assert (clipped_parts(tab.idle()), serious_violations(tab)) == ([], [])
    with tab.changing():
        tab.press("Set the sliders")
    expect(tab.page.get_by_role("textbox", name="Vertices n")).to_have_value("34")
    last_row = tab.page.locator(".beside tr").last.locator("td")
    expect(last_row).to_have_text(["5", str(tab.idle().omega)])
    assert (clipped_parts(tab), serious_violations(tab)) == ([], [])


def test_two_clicks_show_the_greedy_route(new_tab):
    tab = new_tab(size=(1280, 720)).open("source=example&view=statistics&topic=map").idle()
    graph = hrgviz.embed(nx.les_miserables_graph())
    ends = [graph.labels.tolist().index(name) for name in ("Myriel", "Gavroche")]
    for vertex in ends:
        with tab.changing():
            tab.page.mouse.click(*tab.large.on_screen(tab.large.points()[vertex]))
    route = hrgviz.greedy_route(graph, "Myriel", "Gavroche")
    expect(tab.page.locator(".hrg-steps").first).to_have_text(" → ".join(route))
    tab.until(lambda: tab.large.marked("source") + tab.large.marked("target") == ends)
    # The sidebar scrolls to make room for the facts on the selected vertex.
    clipped = [part for part in clipped_parts(tab.idle()) if "hrg-controls" not in part]
    assert (clipped, serious_violations(tab)) == ([], [])


@pytest.mark.parametrize("size", [(1280, 720), (390, 844)])
def test_the_headlines_proven_opens_the_proof(new_tab, tmp_path, size):
    tab = new_tab(size=size).open("n=3000&alpha=0.55&temperature=0.6&presentation=true").idle()
    with tab.changing():
        tab.press("proven")
    expect(tab.page.locator(".hrg-proof")).to_contain_text("A larger clique would have")
    with tab.changing():
        tab.press("Next")
    expect(tab.page.locator(".hrg-colours li").first).to_be_visible()
    assert serious_violations(tab.idle()) == []
    archive = zipfile.ZipFile(tab.download("Download the certificate", tmp_path))
    graph = hrgviz.sample(3000, 0.55, temperature=0.6)
    assert hrgviz.verify(graph, json.loads(archive.read("certificate.json"))) == tab.omega


def test_the_threshold_slider_and_the_lists_of_cliques(new_tab):
    network = nx.les_miserables_graph()
    tab = new_tab(size=(1280, 720)).open("source=example&view=results").idle()
    with tab.changing():
        tab.page.get_by_role("slider", name="Threshold").press("ArrowRight")
    network.remove_edges_from([(u, v) for u, v, w in network.edges(data="weight") if w < 2])
    cliques = sorted(nx.find_cliques(network), key=len, reverse=True)
    expect(tab.page.locator(".hrg-omega")).to_have_text(str(len(cliques[0])))
    assert tab.query["threshold"] == "2"
    with tab.changing():
        tab.press("Maximal cliques")
    with tab.changing():
        tab.page.get_by_role("listbox", name="Maximal cliques").select_option(index=5)
    expect(tab.page.locator(".hrg-picked b")).to_have_count(len(cliques[5]))
    assert tab.until(lambda: len(tab.large.marked("lit")) == len(cliques[5]))
    assert serious_violations(tab.idle()) == []
    for label in ("Close", "Heaviest clique"):
        with tab.changing():
            tab.press(label)
    expect(tab.page.locator(".hrg-heaviest")).to_contain_text("No clique is heavier")
    assert serious_violations(tab.idle()) == []
