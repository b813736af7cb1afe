import re

import numpy as np
import pandas
import pytest
from pandas.testing import assert_frame_equal
from playwright.sync_api import expect

import hrgviz
from tests.browser.driver import PATIENCE_MS
from tests.experiments.support import Inline, sweep, untimed

SIZES = [100, 320, 1000, 3200, 10_000]


def progress(tab):
    return tab.page.locator(".hrg-sweep-progress")


def finished(tab, graphs):
    expect(progress(tab)).to_have_text(re.compile(rf"^\s*{graphs} graphs"), timeout=PATIENCE_MS)
    tab.until(lambda: len(drawn(tab)) == graphs)


def drawn(tab, chart="kernel sizes"):
    """The runs in a chart, as the browser has them."""
    columns = ("x", "y", "n", "alpha", "avg_degree", "seed", "text")
    data = "layer('marks').data_source.data"
    return pandas.DataFrame(
        tab.figure(chart, f"Object.fromEntries({list(columns)}.map(c => [c, [...{data}[c]]]))")
    )


def test_the_figures_and_the_csv_hold_the_rows_of_a_sweep(tab, tmp_path):
    tab.open("view=experiments&n=100&alpha=0.7")
    finished(tab, 150)
    expected = sweep(n=SIZES, alpha=[0.6, 0.7, 0.8], seeds=10)
    shown = drawn(tab).sort_values(["n", "alpha", "seed"])
    assert shown["text"].tolist() == [f"kernel size {k:,}" for k in expected["kernel_size"]]
    assert tab.figure("kernel sizes", "view.frame.bbox.height") > 250
    tab.press("Exponents")
    cliques, kernels = (hrgviz.exponents(expected, y) for y in ("clique_size", "kernel_size"))
    cells = tab.page.locator(".exponents tbody td")
    expect(cells).to_have_count(9)
    numbers = [float(each) for each in re.findall(r"[\d.]+", " ".join(cells.all_inner_texts()))]
    columns = [c for t in (cliques, kernels) for c in (t["slope"], t["high"] - t["slope"])]
    table = np.column_stack([*columns, cliques["predicted"]])
    assert numbers == pytest.approx(table.ravel(), abs=0.00051)
    assert len(drawn(tab, "exponents")) == 150
    tab.press("Kernels by rank")
    assert drawn(tab, "cactus")["n"].tolist() == [10_000] * 30
    tab.press("Running time")
    methods = drawn(tab, "running times")["text"].str.partition(":")[0]
    assert methods.value_counts().to_dict() == {"auto": 50, "opt": 50}
    tab.press("Time in each phase")
    expect(tab.page.locator(".phases thead th")).to_have_text(["milliseconds", "auto", "opt"])

    path, executor = tab.download("Download CSV", tmp_path), Inline()
    resumed = sweep(n=SIZES, alpha=[0.6, 0.7, 0.8], seeds=10, out=path, executor=executor)
    assert executor.tasks == []
    assert_frame_equal(untimed(resumed), untimed(expected))


def test_a_sweep_fills_as_rows_arrive_stops_on_cancel_and_starts_anew(tab, tmp_path):
    tab.open("view=experiments&n=100")
    finished(tab, 150)
    with tab.changing():
        tab.type("Vertices n", "100000")
    tab.toggle_methods("baseline")
    for choice in ("100 seeds", "Run sweep"):  # far more than a test would wait for
        tab.press(choice)
    expect(progress(tab)).to_contain_text(re.compile("[1-9].* of 1,500"), timeout=PATIENCE_MS)
    first = len(drawn(tab))
    tab.until(lambda: first < len(drawn(tab)) < 1500)

    tab.press("Cancel")
    expect(progress(tab)).to_contain_text("Stopped at")
    tab.idle()
    kept = pandas.read_csv(tab.download("Download CSV", tmp_path)).query("method == 'auto'")
    expect(progress(tab)).to_contain_text(f"Stopped at {len(kept)} of 1,500")
    tab.until(lambda: len(drawn(tab)) == len(kept))  # the chart follows the text

    with tab.changing():
        tab.type("Vertices n", "100")
    tab.toggle_methods("baseline")
    for choice in ("by degree", "10 seeds", "Run sweep"):
        tab.press(choice)
    finished(tab, 150)
    assert set(drawn(tab)["avg_degree"]) == {5, 10, 20}


def test_a_click_on_a_point_opens_that_very_graph(tab):
    tab.open("view=experiments&n=100&temperature=0.1&methods=auto&theme=dark")
    finished(tab, 150)
    runs = drawn(tab)
    largest = runs.loc[runs["y"].idxmax()]
    x, y = tab.on_screen("kernel sizes", complex(largest.x, largest.y))
    tab.page.mouse.move(x, y)
    tooltip = tab.chart_tooltip.inner_text()
    kernel, n, alpha, seed = re.search(
        r"size (\S+).*n = (\S+), α = (\S+),.*seed (\d+)", tooltip.replace("\n", " ")
    ).groups()
    with tab.changing():
        tab.page.mouse.click(x, y)

    graph = hrgviz.sample(int(n.replace(",", "")), float(alpha), temperature=0.1, seed=int(seed))
    result = hrgviz.max_clique(graph)
    assert kernel == f"{len(result.kernel):,}"
    assert (tab.query["n"], tab.query["alpha"], tab.query["seed"]) == (str(graph.n), alpha, seed)
    tab.until(lambda: tab.large.marked("clique") == sorted(result.clique))
    [ring] = tab.idle().points("kernel sizes", "top")
    assert ring.imag == len(result.kernel)
    assert len(drawn(tab)) == 150


def test_in_a_crowd_the_nearest_run_is_named_and_opened(tab):
    tab.open("view=experiments&n=100&methods=auto")
    finished(tab, 150)
    runs = drawn(tab)
    row, pointer = tab.hidden_in_crowd("kernel sizes", "marks")
    run = runs.iloc[row]
    tab.page.mouse.move(*pointer)
    expect(tab.chart_tooltip).to_contain_text(
        re.compile(rf"α = {run.alpha:g},.*seed {run.seed:.0f}\b")
    )
    with tab.changing():
        tab.page.mouse.click(*pointer)
    opened = [float(tab.query[key]) for key in ("n", "alpha", "seed")]
    assert opened == [run.n, run.alpha, run.seed]
