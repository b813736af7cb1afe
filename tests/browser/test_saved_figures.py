"""Figures saved as pages of their own, with no Python behind them."""

import re

import holoviews as hv
import pytest
from playwright.sync_api import expect

import hrgviz
from tests.browser.driver import Dashboard


@pytest.fixture
def show(browser, tmp_path):
    """Opens a plot as the figure "saved". It may ask for no other file."""
    page = tmp_path / "figure.html"
    tab = Dashboard(browser, page.as_uri(), offline=True)

    def opened(plot):
        hrgviz.save(plot, page)
        tab.page.goto(tab.url)
        tab.page.wait_for_function("window.Bokeh?.documents[0]?.is_idle")
        tab.page.evaluate("Bokeh.documents[0].roots()[0].name = 'saved'")
        return tab

    yield opened
    tab.page.close()
    assert tab.errors == []
    assert [url for url in tab.requests if url != tab.url and not url.startswith("data:")] == []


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


def test_a_table_beside_a_chart_opens_and_names_stay_text(show):
    rows = hrgviz.sweep(n=100, alpha=0.75, avg_degree=10, seeds=2, progress=False)
    names = ["</script>", "<b>", "$x_1$"]
    timings = hrgviz.plot_timings(dict.fromkeys(names, hrgviz.max_clique(hrgviz.sample(100))))
    entries = show(timings).figure(
        "saved", "view.model.right[0].items.map(item => item.label.value)"
    )
    assert [entry.partition(":")[0] for entry in entries] == names
    tab = show(timings + hrgviz.plot_phase_table(rows))
    expect(tab.page.get_by_role("columnheader", name="TOTAL")).to_be_visible()


def test_a_saved_holomap_has_a_slider_over_all_its_frames(browser, tmp_path):
    graphs = {alpha: hrgviz.sample(100, alpha) for alpha in (0.6, 0.7, 0.8)}
    disks = {key: hrgviz.plot_disk(each, size=200, dynamic=False) for key, each in graphs.items()}
    hrgviz.save(hv.HoloMap(disks, "<b>α"), path := tmp_path / "frames.html")
    tab = Dashboard(browser, path.as_uri(), offline=True)
    tab.page.goto(tab.url)
    shown, pictures = tab.page.locator("img").locator("visible=true"), set()
    for alpha in graphs:
        expect(tab.page.locator("output")).to_have_text(f"<b>α: {alpha}")
        pictures.add(shown.screenshot())
        tab.sliders.press("ArrowRight")
    assert len(pictures) == 3
    tab.press("Play")
    expect(shown).to_have_attribute("alt", "<b>α: 0.6")
    tab.page.close()
    assert (tab.errors, [each for each in tab.requests if each[:5] != "data:"]) == ([], [tab.url])


def test_a_long_legend_fits_on_the_page_and_a_formula_is_typeset(show):
    alphas = [round(0.55 + 0.015 * step, 3) for step in range(24)]
    rows = hrgviz.sweep(n=[60, 180], alpha=alphas, avg_degree=8, seeds=1, progress=False)
    tab = show(hrgviz.plot_sweep(rows).opts(xlabel="$$n$$"))
    legend = "view.model.below.find(part => part.type == 'Legend')"
    assert tab.figure("saved", f"{legend}.items.length") == 24
    box = tab.figure("saved", f"view.views.get_one({legend}).bbox.box")
    assert 0 <= box["x"] < box["x"] + box["width"] <= 720
    assert tab.figure("saved", "view.frame.bbox.height") > 250
    tab.page.wait_for_function("Bokeh.require('models/text/providers').default_provider.MathJax")
