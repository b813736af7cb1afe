"""The whole page without a browser, on graphs at the edge of what can be drawn."""

import re
import subprocess
import sys

import pytest

import hrgviz
from hrgviz.clique.trace import TRACED_METHODS
from hrgviz.dashboard.assets import script
from hrgviz.dashboard.page import build_page
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.settings import STOP_NAMES, Settings
from hrgviz.dashboard.sources import given
from hrgviz.dashboard.templates import TEMPLATES

TRIANGLE = [(0, 1), (1, 2), (2, 0)]
GRAPHS = {
    "no vertices": lambda: hrgviz.from_edges([]),
    "one vertex": lambda: hrgviz.from_edges([], n=1),
    "no edges": lambda: hrgviz.from_edges([], n=5),
    "one edge": lambda: hrgviz.from_edges([(0, 1)]),
    "a square": lambda: hrgviz.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)], n=6),
    "all at the origin": lambda: hrgviz.from_edges(TRIANGLE, r=[0] * 4, phi=[0] * 4),
    "far out": lambda: hrgviz.from_edges(TRIANGLE, r=[300, 300, 0], phi=[0, 0, 1]),
}


@pytest.fixture
def show(loop):
    def make(graph):
        pipeline = Pipeline(Settings(source="upload"), given(graph))
        pipeline.attach(loop, build_page(pipeline, loop))
        return loop.settle(pipeline)

    return make


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_every_view_shows_a_degenerate_graph(name, show, loop):
    graph = GRAPHS[name]()
    pipeline = show(graph)
    states = [{"view": view} for view in ("statistics", "results", "walkthrough")]
    for method in TRACED_METHODS:
        if method != "opt" or graph.r is not None:
            steps = range(len(hrgviz.trace(graph, method)))
            states += [{"trace_method": method, "step": step} for step in steps]
    states += [{"view": "tour", "stop": stop} for stop in STOP_NAMES] + [{"presentation": True}]
    states += [{"kernel_only": True}, *[{"selected": 0, "centre": 0}] * bool(graph.n)]
    for state in states:
        pipeline.settings.param.update(state)
        assert (loop.settle(pipeline).state.is_ready, pipeline.notices.messages()) == (True, []), (
            state
        )


def test_a_view_that_fails_becomes_a_notice(show, loop, monkeypatch):
    pipeline = show(hrgviz.from_edges(TRIANGLE))
    module = TEMPLATES.get_template("statistics.html").module
    monkeypatch.setattr(module, "table", lambda measures, twin: measures and 1 / 0)
    pipeline.settings.view = "statistics"
    (notice,) = loop.settle(pipeline).notices.messages()
    assert "ZeroDivisionError" in notice


@pytest.mark.parametrize(
    "entry", ["disk/component.js", "components/browser.js", "standalone/page.js"]
)
def test_joined_modules_share_no_top_level_name(entry):
    """A second function of one name would replace the first without an error."""
    names = re.findall(r"^(?:export )?(?:function|class|const|let) (\w+)", script(entry), re.M)
    assert "element" in names
    assert len(names) == len(set(names))


def test_no_worker_thread_has_to_import_what_panel_looks_for():
    code = "import sys; from hrgviz import Explorer; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"holoviews.plotting.bokeh", "pandas"} <= set(loaded)
    assert "datashader" not in loaded  # the first picture does not wait for it
