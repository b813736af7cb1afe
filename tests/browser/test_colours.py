"""A large graph's colours, and a user's own names, on the canvas."""

import numpy as np
from PIL.ImageColor import getrgb
from playwright.sync_api import expect

import hrgviz
from tests.plots.oracle import PLACES


def test_an_exported_page_colours_vertices_that_are_no_marks(open_file, tmp_path):
    graph = hrgviz.sample(20_000, seed=1)
    years, ends = np.where(graph.phi < np.pi, 2019, 2021), {2019: "#ff0000", 2021: "#0000ff"}
    options = {"color": years, "palette": list(ends.values()), "labels": {7: "seven"}}
    hrgviz.write(graph, path := tmp_path / "page.html", **options)
    tab = open_file(path)
    tab.large.wait_for_image()
    places = PLACES["native"](graph)
    is_clear = (abs(places) > 0.85) & (abs(places) < 0.97) & (abs(places.imag) > 0.2)
    unmarked = np.setdiff1d(np.flatnonzero(is_clear), list(tab.large.points()))[::600]
    assert len(unmarked) > 10
    drawn = np.array([getrgb(tab.large.colour_at(places[v])) for v in unmarked])
    assert abs(drawn - [getrgb(ends[years[v]]) for v in unmarked]).max() < 40  # dots are smoothed
    expect(tab.page.locator(".hrg-colour-key .bar")).to_have_text("20192021")
    assert set(tab.large.read("labels.map(label => label.text)")) - {"R", "R/2"} == {"seven"}


def test_the_page_colours_a_large_graph_until_the_colour_is_taken_away(new_tab):
    tab = new_tab(size=(1280, 720)).open("n=20000&color=degree").idle()
    tab.large.wait_for_image()
    assert tab.large.read("image.colours !== null")
    tab.page.get_by_role("combobox", name="Colour by").select_option(label="nothing")
    tab.until(lambda: tab.large.read("image?.colours === null"))
