"""Figures saved as pages of their own, with no Python behind them."""

import re

import holoviews as hv
import pytest
from bokeh.embed import components
from bokeh.settings import settings
from playwright.sync_api import expect

import hrgviz
from tests.browser.driver import Dashboard

BOKEHJS, BUNDLES = settings.bokehjs_path() / "js", ("bokeh.min.js", "bokeh-gl.min.js")


@pytest.fixture
def show(browser, tmp_path):
    """Opens a plot as the figure "saved"."""
    page = tmp_path / "figure.html"
    tab = Dashboard(browser, page.as_uri())

    def opened(plot):
        figure = hv.render(plot)
        figure.name = "saved"
        # Not a whole page by Bokeh or Panel, which would ask the web for Panel's style sheets.
        script, div = components(figure)
        head = "".join(f"<script src='{(BOKEHJS / name).as_uri()}'></script>" for name in BUNDLES)
        page.write_text(f"<meta charset='utf-8'>{head}{div}{script}", "utf-8")
        tab.page.goto(tab.url)
        tab.page.wait_for_function("window.Bokeh?.documents[0]?.is_idle")
        return tab

    yield opened
    tab.page.close()
    assert tab.errors == []


def test_in_a_crowd_the_disk_names_the_nearest_vertex(show):
    graph = hrgviz.sample(500, alpha=0.75, avg_degree=10, seed=1)
    tab = show(hrgviz.plot_disk(graph, hrgviz.max_clique(graph)))
    row, pointer = tab.hidden_in_crowd("saved", "marks")
    vertex = tab.column("saved", "marks", "vertex")[row]
    tab.page.mouse.move(*pointer, steps=3)
    expect(tab.chart_tooltip).to_contain_text(f"{graph.phi[vertex]:.6f}")
    assert tab.chart_tooltip.inner_text().count("degree") == 1


def test_in_a_crowd_a_chart_names_the_nearest_run(show):
    rows = hrgviz.sweep(n=[100, 300], alpha=0.75, avg_degree=10, seeds=40, progress=False)
    tab = show(hrgviz.plot_kernel_sizes(rows))
    row, pointer = tab.hidden_in_crowd("saved", "marks")
    seed = tab.column("saved", "marks", "seed")[row]
    tab.page.mouse.move(*pointer, steps=3)
    expect(tab.chart_tooltip).to_contain_text(re.compile(rf"seed {seed:.0f}\b"))
    assert tab.chart_tooltip.inner_text().count("seed") == 1
