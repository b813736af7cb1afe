"""Saving a figure neither reads nor changes the state of the user's process."""

import os
import subprocess
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import matplotlib
import psutil
import pytest

import hrgviz
from hrgviz.plots.static import drawing_process
from hrgviz.plots.static.drawing_process import in_drawing_process

pytestmark = pytest.mark.slow

STYLE = {"text.usetex": True, "svg.fonttype": "path", "pdf.fonttype": 3, "savefig.bbox": "tight"}
STYLE |= {"font.size": 30, "axes.grid": True, "path.sketch": (1, 100, 2), "xtick.direction": "in"}


@pytest.mark.parametrize("suffix", [".png", ".svg", ".pdf"])
def test_a_file_does_not_depend_on_the_users_style(chart, suffix, tmp_path):
    hrgviz.save(chart, plain := tmp_path / f"plain{suffix}")
    with matplotlib.rc_context(STYLE):
        hrgviz.save(chart, styled := tmp_path / f"styled{suffix}")
    assert styled.read_bytes() == plain.read_bytes()


def test_an_export_in_the_background_never_changes_the_style(graph, chart, tmp_path):
    def export():
        hrgviz.save(chart, tmp_path / "chart.pdf")
        hrgviz.write(graph, tmp_path / "disk.svg")

    export()  # an import may add warning filters
    with matplotlib.rc_context(STYLE), ThreadPoolExecutor(1) as pool:
        style, filters, seen = dict.copy(matplotlib.rcParams), list(warnings.filters), set()
        work = pool.submit(export)
        while not work.done():
            seen.add((dict.__eq__(matplotlib.rcParams, style), warnings.filters == filters))
        work.result()
    assert seen == {(True, True)}


def test_one_process_serves_until_it_is_ended_and_then_another():
    first = in_drawing_process(os.getpid)
    with pytest.raises(ValueError, match="invalid literal"):
        in_drawing_process(partial(int, "x"))
    assert in_drawing_process(os.getpid) == first != os.getpid()
    psutil.Process(first).kill()
    assert in_drawing_process(os.getpid) not in (first, os.getpid())
    with pytest.raises(hrgviz.InputError, match="ended before its work was done"):
        in_drawing_process(partial(os._exit, 1))


def test_the_process_ends_when_its_pipe_is_closed():
    with drawing_process._start() as process:
        process.stdin.close()
        assert process.wait(60) == 0


def test_a_figure_is_saved_where_no_process_may_start(chart, tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    hrgviz.save(chart, usual := tmp_path / "usual.svg")
    drawing_process._stop()
    monkeypatch.setattr(subprocess, "Popen", refuse)
    hrgviz.save(chart, here := tmp_path / "here.svg")
    assert here.read_bytes() == usual.read_bytes()
    assert matplotlib.rcParams["svg.fonttype"] == "path"
