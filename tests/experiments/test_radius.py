"""Sweeps by C, which sets the disk's radius, and files that also hold sweeps by degree."""

import shutil
from pathlib import Path

import pandas
import pytest
from pandas.testing import assert_frame_equal

import hrgviz
from tests.experiments.support import Inline, sweep, untimed

FORMAT_5 = Path(__file__).with_name("format-5.csv")  # a stored sample; never edit it
POINT = {"n": 500, "alpha": 0.75, "avg_degree": None}
HUB = {"hub": lambda graph, _: graph.degrees.max()}


def resumed(out, **changes):
    executor = Inline()
    return sweep(**POINT | changes, out=out, executor=executor), len(executor.runs)


@pytest.mark.parametrize(("inner", "sample"), [(False, hrgviz.sample), (True, hrgviz.sample_inner)])
def test_each_row_has_the_graph_that_its_c_gives(inner, sample):
    rows, _ = resumed(None, C=[0, -1.5], inner=inner)
    assert rows["C"].tolist() == [-1.5, -1.5, 0, 0]
    assert rows["avg_degree"].isna().all()
    assert rows["m"].tolist() == [sample(500, C=C, seed=s).m for C in (-1.5, 0) for s in (0, 1)]


def test_without_either_the_degree_is_that_of_sample():
    rows, _ = resumed(None)
    assert "C" not in rows
    assert rows["m"].tolist() == [hrgviz.sample(500, seed=seed).m for seed in (0, 1)]


def test_resuming_tells_each_c_and_each_degree_apart(tmp_path):
    out, calls = tmp_path / "rows.csv", [{"avg_degree": 2}, {"C": 2}, {"C": 0}, {"C": 0.6}]
    first = [resumed(out, **call) for call in calls]
    assert [runs for _, runs in first] == [2] * 4
    for call, (expected, _) in zip(calls, first, strict=True):
        rows, runs = resumed(out, **call)
        assert runs == 0
        assert_frame_equal(rows, expected)
    assert [resumed(out, C=0.55 + 0.05, inner=inner)[1] for inner in (False, True)] == [0, 2]
    first[1][0].to_csv(out, index=False)
    assert resumed(out, C=[2, 0])[1] == 2


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_a_file_of_an_older_format_gains_the_column_and_keeps_its_rows(number, tmp_path):
    before = FORMAT_5.with_name(f"format-{number}.csv")
    resumed(out := shutil.copy(before, tmp_path), C=1)
    old, new = pandas.read_csv(before).iloc[:, :-1], pandas.read_csv(out)
    kept = new.loc[new["C"].isna(), old.columns]
    kept, old = (
        rows.sort_values(["seed", "method", "m"], ignore_index=True) for rows in (kept, old)
    )
    assert_frame_equal(kept, old, check_dtype=False)
    assert resumed(out, C=1)[1] == 0


def test_the_stored_sample_of_format_5_is_resumed(tmp_path):
    out = shutil.copy(FORMAT_5, tmp_path)
    for density in ({"C": -1}, {"avg_degree": 10}):
        rows, runs = resumed(out, **density, measures=HUB)
        assert runs == 0
        graphs = (hrgviz.sample(500, **density, seed=seed) for seed in (0, 1))
        assert rows["hub"].tolist() == [graph.degrees.max() for graph in graphs]


@pytest.mark.parametrize("cells", [b",10.0,-1.0,", b",,,"])
def test_a_row_with_both_or_neither_is_refused(cells, tmp_path):
    (out := tmp_path / "rows.csv").write_bytes(FORMAT_5.read_bytes().replace(b",,-1.0,", cells))
    with pytest.raises(hrgviz.InputError, match="either avg_degree or C"):
        resumed(out, C=-1)


def test_a_measure_named_c_stays_a_measure(tmp_path):
    out, measures = tmp_path / "rows.csv", {"C": lambda graph, _: graph.n / 1000}
    assert [resumed(out, measures=measures)[1] for _ in range(2)] == [2, 0]
    written = out.read_bytes()
    with pytest.raises(hrgviz.InputError, match="a measure named 'C'"):
        resumed(out, C=0)
    assert out.read_bytes() == written


@pytest.mark.slow
def test_workers_get_c_and_return_dicts():
    changes = POINT | {"C": [-1, 0], "measures": {"disk": lambda graph, _: {"R": graph.R}}}
    assert_frame_equal(untimed(sweep(**changes, executor=None)), untimed(sweep(**changes)))
