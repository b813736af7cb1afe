import gc
import itertools
import weakref
from types import SimpleNamespace

import networkx as nx
import pytest

import hrgviz
from hrgviz.dashboard import pipeline as pipeline_module, sources
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.sources import given, uploaded
from hrgviz.dashboard.uploaded_file import UploadedFile
from hrgviz.dashboard.views.python_snippet import python_snippet


def upload(name, text):
    file = UploadedFile(name)
    file.path.write_text(text)
    return uploaded(file)


def hard_graph():
    return given(hrgviz.from_networkx(nx.gnp_random_graph(400, 0.9, seed=1)))


@pytest.mark.parametrize(
    "corner",
    [
        *itertools.product([10], [0.5, 1.5], [1, 500], [0, 0.95]),
        (600, 1.5, 500, 0),
        (10**7, 0.5, 500, 0.95),
    ],
)
def test_a_corner_gives_a_picture_or_an_explanation(start, loop, corner):
    values = dict(zip(("n", "alpha", "avg_degree", "temperature"), corner, strict=True))
    pipeline = loop.settle(start(**values))
    if values["avg_degree"] == 1:
        assert pipeline.state.is_ready
        assert pipeline.state.native_raster["opacity"].any()
    else:
        (notice,) = pipeline.notices.messages()
        assert "degree" in notice
        assert pipeline.solved is None


def test_the_edge_limit_follows_the_environment_and_keeps_the_picture(start, loop, monkeypatch):
    monkeypatch.setenv("HRGVIZ_MAX_EDGES", "1000")
    pipeline = loop.settle(start(n=100))
    pipeline.settings.n = 1000
    (notice,) = loop.settle(pipeline).notices.messages()
    assert "limit is 1,000" in notice
    assert (pipeline.state.is_ready, pipeline.solved.graph.n) == (False, 100)


def test_a_failed_job_is_a_notice_and_the_next_setting_works(start, loop, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sources, "sample", lambda **_: 1 / 0)
        pipeline = loop.settle(start(n=100))
    assert "ZeroDivisionError" in pipeline.notices.messages()[0]
    pipeline.settings.n = 200
    assert (loop.settle(pipeline).state.is_ready, pipeline.notices.messages()) == (True, [])


def test_old_graphs_and_closed_pages_are_freed_without_the_collector(start, loop):
    pipeline, graphs = start(n=300), []
    gc.disable()
    try:
        for pipeline.settings.seed in range(5):
            graphs.append(weakref.ref(loop.settle(pipeline).solved.graph))
        assert [graph() is None for graph in graphs[:-1]] == [True] * 4
        pipeline.close()
        assert graphs[-1]() is None
    finally:
        gc.enable()


def test_a_failed_upload_leaves_the_graph(start, loop):
    pipeline = loop.settle(start(upload("kite.txt", "a b\nb c\nc a\nc d\n"), source="upload"))
    pipeline.use_own_source(upload("broken.clq", "p edge 3 1\ne 1 x\n"))
    (notice,) = loop.settle(pipeline).notices.messages()
    assert "line 2" in notice
    assert "hrgviz-" not in notice  # the server's folder
    assert (pipeline.state.is_ready, pipeline.solved.graph.n) == (True, 4)


@pytest.mark.parametrize("name", ["../../up.txt", "C:\\folder\\up.txt", "..", "a\0b", "x" * 999])
def test_an_uploaded_name_stays_in_its_own_folder(name):
    file = UploadedFile(name)
    assert list(file.path.resolve().parent.iterdir()) == [file.path.resolve()]


def test_cancel_keeps_the_best_clique_and_its_bound(start, loop):
    pipeline = start(hard_graph(), source="upload", time_limit=300, methods=("auto",))
    loop.run_until(lambda: pipeline.jobs["search"].busy and pipeline.state.frame)
    pipeline.cancel()
    result = loop.settle(pipeline).solved.result
    assert not result.exact
    assert 30 < result.size < result.upper_bound


def test_methods_run_out_of_time_or_say_why_they_do_not_apply(start, loop):
    methods = ("auto", "baseline")
    pipeline = loop.settle(start(n=100_000, methods=methods, time_limit=0.3, avg_degree=30))
    runs = dict(pipeline.state.timings.runs)
    assert (runs["auto"].exact, bool(runs["baseline"].stopped)) == (True, True)
    runs = dict(loop.settle(start(source="example", methods=("opt",))).state.timings.runs)
    assert runs["opt"] == "needs coordinates"


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"n": 160},
        {"n": 400, "temperature": 0.3, "view": "walkthrough", "step": 3},
        {"source": "example", "hide": ("kernel",)},
    ],
)
def test_the_copied_python_gives_the_same_page(start, loop, values):
    pipeline = loop.settle(start(**values))
    *lines, last = python_snippet(pipeline.settings, pipeline.solved).splitlines()
    names = {}
    exec("\n".join(lines), names)
    assert names["graph"].indices.tolist() == pipeline.solved.graph.indices.tolist()
    assert names["result"].size == pipeline.solved.result.size
    assert eval(last, names).to_query() == pipeline.settings.to_query()


def test_charts_wait_for_a_pause_in_all_tabs_but_not_for_ever(start, loop, monkeypatch):
    clock = SimpleNamespace(now=1e9, monotonic=lambda: clock.now)
    monkeypatch.setattr(pipeline_module, "time", clock)
    monkeypatch.setattr(pipeline_module.Pipeline, "last_action_in_any_tab", 0.0)
    waiting, busy = loop.settle(start(n=100)), pipeline_module.Pipeline(Settings())
    first = waiting.state.timings
    waiting.settings.seed = 5

    def while_another_tab_drags(seconds):
        clock.now += seconds
        busy.settings.seed += 1
        waiting.advance()

    while_another_tab_drags(1)
    loop.run_until(lambda: waiting.state.is_ready and not waiting.jobs.first_busy())
    assert (waiting.state.timings, waiting.state.activity) == (first, "Drawing…")
    while_another_tab_drags(10)
    assert loop.settle(waiting).state.timings.serial == waiting.solved.serial


def test_a_tab_that_has_left_stops_its_work_at_the_first_tick(start, loop, monkeypatch):
    monkeypatch.setattr(loop, "was_closed", lambda: True)
    pipeline = start(hard_graph(), source="upload", time_limit=300)
    loop.run_until(lambda: pipeline.jobs["graph"].job.cancel.is_set())
    assert not pipeline.jobs["search"].busy
