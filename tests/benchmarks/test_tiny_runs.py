"""Every benchmark runs, and prints its tables. Nothing here depends on a measured time."""

import os
import re

import pytest

import hrgviz
from benchmarks.reading import OTHER_FORMATS
from tests.benchmarks.running import ROOT, run_tiny, tables_of
from tests.browser.driver import find_chromium

pytestmark = pytest.mark.slow

BENCHMARKS = sorted(
    path.stem
    for path in (ROOT / "benchmarks").glob("*.py")
    if re.search(r"__main__|^def main\b", path.read_text("utf-8"), re.MULTILINE)
)
TABLE_COUNTS = {
    "authors": 1,
    "certificates": 4,
    "classroom": 3,
    "dashboard": 5,
    "dense": 4,
    "embedding": 4,
    "inner": 2,
    "questions": 4,
    "reading": 3,
    "sampling": 4,
    "sliders": 1,
    "solver": 8,
    "sweep": 1,
    "twins": 1,
    "weights": 4,
}
WITH_PEERS_BY_PATH = {"dense", "sampling", "solver"}


def test_every_benchmark_is_found_and_has_its_command_in_the_manual():
    manual = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/*.md"))
    documented = set(re.findall(r"python -m benchmarks\.([a-z_]+)", manual))
    assert set(BENCHMARKS) == set(TABLE_COUNTS) == documented


@pytest.mark.parametrize("name", BENCHMARKS)
def test_a_tiny_run_prints_its_tables(name):
    if name == "dashboard" and not (find_chromium() or os.environ.get("CI")):
        pytest.skip("no Chromium: put it on PATH, or name it in HRGVIZ_CHROMIUM")
    finished = run_tiny(name)
    tables = tables_of(finished)
    assert len(tables) == TABLE_COUNTS[name]
    for header, *rows in tables:
        assert {len(row) for row in rows} == {len(header)}, header
    assert not re.search(r"\b(nan|None)\b", finished.stdout)
    if name in WITH_PEERS_BY_PATH:
        assert "| absent |" in finished.stdout


@pytest.mark.parametrize("name", OTHER_FORMATS)
def test_each_file_of_the_reading_benchmark_holds_its_graph(name, tmp_path):
    """A tiny run measures only one of these, because each needs two new processes."""
    graph, (write, *_) = hrgviz.sample(50), OTHER_FORMATS[name]
    write(graph, tmp_path / name)
    assert hrgviz.read(tmp_path / name).m == graph.m
