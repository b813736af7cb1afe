"""The whole page without a browser, on graphs at the edge of what can be drawn."""

import math
import re
import subprocess
import sys
from pathlib import Path

import pytest

import hrgviz
from hrgviz.clique.trace import TRACED_METHODS
from hrgviz.dashboard import page as page_module, views
from hrgviz.dashboard.assets import script
from hrgviz.dashboard.settings import STOP_NAMES, VIEWS, Settings
from hrgviz.dashboard.views.statistics import degrees

TRIANGLE = [(0, 1), (1, 2), (2, 0)]
GRAPHS = {
    "no vertices": lambda: hrgviz.from_edges([]),
    "one vertex": lambda: hrgviz.from_edges([], n=1),
    "no edges": lambda: hrgviz.from_edges([], n=5),
    "one edge": lambda: hrgviz.from_edges([(0, 1)]),
    "a square": lambda: hrgviz.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)], n=6),
    "all at the origin": lambda: hrgviz.from_edges(TRIANGLE, r=[0] * 4, phi=[0] * 4),
    "far out": lambda: hrgviz.from_edges(TRIANGLE, r=[300, 300, 0], phi=[0, 0, 1]),
    "a sample of one": lambda: hrgviz.sample(1, C=5),
    "a sample in a point": lambda: hrgviz.sample(4, C=-2 * math.log(4)),
    "a sample in a vast disk": lambda: hrgviz.sample(5, C=290),
    "a sample on the rim": lambda: hrgviz.sample(8, 1e6, 2),
}


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.slow
def test_every_view_shows_a_degenerate_graph(name, open_page):
    graph = GRAPHS[name]()
    page = open_page(graph=graph).settle()
    states = [{"view": view} for view in ("statistics", "results", "walkthrough")]
    for method in TRACED_METHODS:
        if method != "opt" or graph.r is not None:
            steps = range(len(hrgviz.trace(graph, method)))
            states += [{"trace_method": method, "step": step} for step in steps]
    states += [{"view": "tour", "stop": stop} for stop in STOP_NAMES] + [{"presentation": True}]
    states += [{"kernel_only": True}, *([{"selected": 0, "centre": 0}] if graph.n else [])]
    for state in states:
        assert (page.set(**state).settle().status, page.notices) == ("Ready", ""), state


def test_a_view_that_fails_becomes_a_notice_until_it_is_left(open_page, monkeypatch):
    monkeypatch.setattr(degrees.WORDS, "table", lambda *values: 1 / 0)
    page = open_page("view=statistics").settle()
    assert "ZeroDivisionError" in page.notices
    assert page.press("Overview").settle().notices == ""


@pytest.mark.parametrize(
    "entry", ["disk/component.js", "components/browser.js", "standalone/page.js"]
)
def test_joined_modules_share_no_top_level_name(entry):
    """A second function of one name would replace the first without an error."""
    names = re.findall(r"^(?:export )?(?:function|class|const|let) (\w+)", script(entry), re.M)
    assert "element" in names
    assert len(names) == len(set(names))


@pytest.mark.slow
def test_no_worker_thread_has_to_import_what_panel_looks_for():
    code = "import sys; from hrgviz import Explorer; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"holoviews.plotting.bokeh", "pandas"} <= set(loaded)
    assert "datashader" not in loaded  # the first picture does not wait for it


def test_the_manuals_recipe_adds_a_view(open_page, monkeypatch, tmp_path):
    manual = (Path(__file__).parents[2] / "docs/development.md").read_text("utf-8")
    [module] = re.findall(r"`views/hubs.py`:\s+<!--[^\n]*\n```python\n(.*?)```", manual, re.S)
    (tmp_path / "hubs.py").write_text(module, "utf-8")
    monkeypatch.setattr(views, "__path__", [*views.__path__, str(tmp_path)])
    # The one line, in the two places that have read it by now.
    monkeypatch.setattr(page_module, "VIEWS", (*VIEWS, "hubs"))
    monkeypatch.setattr(Settings.fields()["view"], "limits", ((*VIEWS, "hubs"),))

    def said(n):
        degrees = [degree for _, degree in hrgviz.sample(n).to_networkx().degree]
        return [f"This graph has {sum(d > 10 * sum(degrees) / n for d in degrees)} hubs."]

    page = open_page("n=2000").press("Hubs")
    assert page.text("Counting…")
    assert page.settle().texts(" hubs.", faded=False) == said(2000)
    page.set(n=5000).begin("Counting")
    assert page.press("Cancel").settle().status.endswith("the hubs")
    assert page.texts(" hubs.", faded=True) == said(2000) != said(5000)
    assert page.press("Resume").settle().texts(" hubs.", faded=False) == said(5000)
    assert "view=hubs" in page.browser.query
