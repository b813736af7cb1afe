"""Hovering lights every neighbour that has a mark, though the frame's edges are a sample."""

import numpy as np
import pytest
from playwright.sync_api import expect

import hrgviz
from tests.clique.support import random_graph
from tests.plots.oracle import neighbours


def assert_hovering_lights_the_marked_neighbours(tab, graph, vertices):
    disk = tab.large
    points = disk.points()
    for vertex in vertices:
        tab.page.mouse.move(0, 0)
        tab.page.mouse.move(*disk.on_screen(points[vertex]))
        hovered, lit = disk.lit()  # in a crowd, perhaps the next one
        assert lit == np.intersect1d(neighbours(graph, hovered), list(points)).tolist()
        assert len(lit) > 1


def test_hovering_and_clicking_light_the_same(tab):
    graph = hrgviz.sample(2000, avg_degree=30, temperature=0.5, seed=1)
    tab.open("n=2000&avg_degree=30&temperature=0.5&seed=1").idle()
    assert_hovering_lights_the_marked_neighbours(tab, graph, [0, 1000, 1999, 302])
    hovered = tab.large.lit()
    with tab.changing():
        tab.page.mouse.click(*tab.large.on_screen(tab.large.points()[302]))
    tab.page.mouse.move(0, 0)
    assert tab.idle().large.lit() == hovered == (302, neighbours(graph, 302).tolist())


@pytest.mark.parametrize("n", [3000, 20_000])
def test_in_a_saved_page(export, n):
    graph = hrgviz.sample(n, 0.6, 200, temperature=0.5, seed=1)
    tab = export(graph, hrgviz.max_clique(graph, time_limit=0))
    marks = list(tab.large.points())
    assert_hovering_lights_the_marked_neighbours(tab, graph, marks[:: len(marks) // 5])
    expect(tab.page.locator("#left-out")).not_to_contain_text("lights only")


def test_in_a_dense_upload(tab, tmp_path):
    graph = random_graph(400, 0.5, seed=1)
    hrgviz.write(graph, path := tmp_path / "dense.clq")
    tab.open("source=upload&methods=auto").upload(path)
    tab.until(lambda: len(tab.idle().large.points()) == graph.n)
    assert_hovering_lights_the_marked_neighbours(tab, graph, [0, 200, 399])
