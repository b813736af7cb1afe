import csv
import errno
import gzip
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas
import pytest
from pandas.testing import assert_frame_equal

import hrgviz
from hrgviz.experiments import Row, to_csv
from hrgviz.experiments.resumable_store import open_store
from tests.experiments.support import Inline, rows_in, sweep, untimed

FORMAT_1 = Path(__file__).with_name("format-1.csv")  # written by release 0.1.0; never edit it


@pytest.fixture
def out(tmp_path):
    return tmp_path / "rows.csv"


def resumed(out, **changes):
    """The rows of a sweep, and the runs that it had to make."""
    executor = Inline()
    return sweep(out=out, executor=executor, **changes), executor.runs


def test_a_finished_sweep_is_read_back_exactly_and_not_run_again(out):
    first = sweep(out=out)
    written = out.read_bytes()
    again, runs = resumed(out)
    assert runs == []
    assert_frame_equal(again, first, check_exact=True)
    assert out.read_bytes() == written
    assert list(out.parent.iterdir()) == [out]


def test_pandas_reads_the_file_and_writes_one_that_resumes(out):
    rows = sweep(out=out)
    read = pandas.read_csv(out).sort_values(["n", "alpha", "seed"])
    assert read["clique_size"].tolist() == rows["clique_size"].tolist()
    rows.to_csv(out, index=False, encoding="utf-8-sig", lineterminator="\r\n")
    again, runs = resumed(out)
    assert runs == []
    assert_frame_equal(again, rows)


def test_another_grid_extends_the_file_and_returns_its_own_rows(out):
    sweep(n=300, alpha=0.6, out=out)
    rows, runs = resumed(out, n=300, alpha=0.6, seeds=[1, 2], methods=["auto", "opt"])
    assert runs == [(300, 1, "opt"), (300, 2, "auto"), (300, 2, "opt")]
    assert rows["seed"].tolist() == [1, 1, 2, 2]
    assert len(resumed(out, n=300, alpha=0.6, calibration="asymptotic")[1]) == 2
    assert rows_in(out) == 7


def test_a_file_cut_at_any_byte_keeps_its_whole_rows_and_takes_new_ones(out):
    point = (300, 0.6, 10.0, 0.0, "exact")
    rows = [
        Row(*point, 0, "auto", "ok", m=1500, TOTAL=0.25),
        Row(*point, 1, "auto", "failed", error='α is "odd", 0.1.0,1'),
    ]
    added = Row(*point, 2, "auto", "ok")
    whole = to_csv(rows).encode()
    for length in range(len(whole) + 1):
        out.write_bytes(whole[:length])
        with open_store(out) as store:
            store.add(added)
        kept = max(whole[: length + 1].count(b"\n") - 1, 0)  # a row needs no line end
        assert out.read_text(encoding="utf-8") == to_csv([*rows[:kept], added]), length


def test_only_the_row_that_was_cut_is_run_again(out):
    first = sweep(out=out)
    out.write_bytes(out.read_bytes()[:-20])
    rows, runs = resumed(out)
    assert runs == [(1000, 1, "auto")]
    assert_frame_equal(untimed(rows), untimed(first))
    assert rows_in(out) == len(first)


def test_a_timeout_is_run_again_only_with_more_time(out):
    sweep(time_limit=0, out=out)
    assert resumed(out, time_limit=0)[1] == []
    rows, runs = resumed(out, time_limit=600)
    assert len(runs) == rows_in(out) == 8
    assert set(rows["status"]) == set(pandas.read_csv(out)["status"]) == {"ok"}
    assert resumed(out, time_limit=0)[1] == []


def test_a_failed_retry_keeps_the_timeout_that_it_was_to_improve(out):
    first, written = sweep(time_limit=0, out=out), out.read_bytes()
    closed = ThreadPoolExecutor()
    closed.shutdown()
    with pytest.warns(UserWarning, match="8 of 8 runs failed: RuntimeError"):
        assert_frame_equal(sweep(time_limit=5, out=out, executor=closed), first)
    assert out.read_bytes() == written


@pytest.mark.parametrize(
    "style", [{"float_format": "%.15g"}, {"quoting": csv.QUOTE_ALL}], ids=["rounded", "quoted"]
)
def test_a_file_that_a_spreadsheet_saved_is_resumed(out, style):
    noisy = [0.55 + 0.05, 2 / 3]
    assert noisy[0] != 0.6
    rows = sweep(alpha=noisy, out=out)
    assert sorted(set(rows["alpha"])) == noisy
    out.write_text(rows.to_csv(index=False, **style) + "," * 28 + "\n")
    for alphas in (noisy, [0.6, 2 / 3], [0.6, *noisy]):
        again, runs = resumed(out, alpha=alphas)
        assert runs == []
        assert again["m"].tolist() == rows["m"].tolist()
    assert len(resumed(out, alpha=0.6000001)[1]) == 4


def test_a_file_keeps_rows_that_differ_only_by_rounding(out):
    sweep(alpha=[0.6, 0.55 + 0.05], out=out)
    rows, runs = resumed(out, alpha=[0.6, 0.55 + 0.05])
    assert (len(rows), rows_in(out), runs) == (8, 8, [])


def test_a_file_of_format_1_is_resumed(out):
    shutil.copy(FORMAT_1, out)
    grid = {"n": 500, "alpha": 0.75, "seeds": 5, "methods": ["auto", "opt"]}
    rows, runs = resumed(out, **grid)
    timed_out, failed, new = (2, 3, 4)
    assert runs == [(500, seed, m) for seed in (timed_out, failed, new) for m in ("auto", "opt")]
    assert rows["TOTAL"][:4].tolist() == pandas.read_csv(FORMAT_1)["TOTAL"][:4].tolist()
    assert set(rows["release"][:4]) == {"0.1.0"}
    fresh = sweep(**grid).assign(release=rows["release"])
    assert_frame_equal(untimed(rows), untimed(fresh))
    assert rows_in(out) == 10


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: b"source,target\n1,2\n", "is not the file of a sweep"),
        (lambda text: b"\xff\xfe\x00" * 5000, "is not the file of a sweep"),
        (lambda text: text.replace(b",TOTAL,", b",TOTAL,SAMPLE,"), "format: it adds 'SAMPLE'"),
        (lambda text: text.replace(b",TOTAL,", b","), "format: it lacks 'TOTAL'"),
        (lambda text: text.replace(b"n,alpha,", b"alpha,n,"), "their order differs"),
        (lambda text: b"," + text, "index=False"),
        (lambda text: text.replace(b",", b";"), "does not have commas"),
        (lambda text: text.replace(b",1\n", b",2\n"), "line 2: its format is 2"),
        (lambda text: text.replace(b",opt,", b",best,"), "line 3: method must be"),
        (lambda text: text.replace(b"\n500,", b"\nmany,"), "line 2: n must be a number"),
        (lambda text: text.replace(b",exact,1,", b",1,"), "line 4: expected 29 cells"),
    ],
)
def test_a_foreign_file_is_refused_and_left_as_it_is(out, spoil, message):
    out.write_bytes(spoiled := spoil(FORMAT_1.read_bytes()))
    with pytest.raises(hrgviz.InputError, match=message):
        sweep(out=out)
    assert out.read_bytes() == spoiled


def test_two_sweeps_cannot_share_a_file(out):
    with open_store(out), pytest.raises(hrgviz.InputError, match="another sweep is writing"):
        sweep(out=out)
    assert len(sweep(out=out)) == 8


def test_out_must_be_a_file_in_a_folder(tmp_path):
    for out in (tmp_path, tmp_path / "missing" / "rows.csv", 3):
        with pytest.raises(hrgviz.InputError, match="out must"):
            sweep(out=out)


def test_without_a_lock_service_a_file_is_the_lock(out, monkeypatch):
    def flock(*_):
        raise OSError(errno.ENOLCK, os.strerror(errno.ENOLCK))

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", flock)
    with open_store(out), pytest.raises(hrgviz.InputError, match=r"another sweep.*delete .*lock"):
        sweep(out=out)
    assert len(sweep(out=out)) == 8
    assert list(out.parent.iterdir()) == [out]


@pytest.mark.parametrize("name", ["rows.csv.gz", "rows.csv.bz2", "rows.csv.xz"])
def test_a_compressed_name_gives_a_compressed_file_that_resumes_after_a_kill(tmp_path, name):
    out = tmp_path / name
    rows = sweep(out=out, seeds=1)
    assert pandas.read_csv(out)["m"].tolist() == rows["m"].tolist()
    with open_store(out) as store:
        for seed in (1, 2):
            store.add(Row(300, 0.6, 10.0, 0.0, "exact", seed, "auto", "ok"))
        as_if_killed = out.read_bytes()[:-40]
    out.write_bytes(as_if_killed)
    rows, runs = resumed(out, seeds=3)
    assert (300, 1, "auto") in runs  # at the other alpha
    assert len(runs) == 7
    assert pandas.read_csv(out)["seed"].tolist() == rows["seed"].tolist()


def test_a_damaged_compressed_file_is_left_as_it_is(tmp_path):
    for content in (b"source,target\n", gzip.compress(b"source,target\n")):
        (out := tmp_path / "rows.csv.gz").write_bytes(content)
        with pytest.raises(hrgviz.InputError, match="It is unchanged"):
            sweep(out=out)
        assert out.read_bytes() == content


@pytest.mark.parametrize("name", ["-", "rows/", "r.xlsx", "r.parquet", "r.csv.zip", "r.tsv.gz"])
def test_a_name_that_promises_something_else_is_refused_before_any_run(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(hrgviz.InputError, match=r"must name a file|a sweep writes CSV"):
        sweep(out=name, executor=(executor := Inline()))
    assert (executor.runs, list(tmp_path.iterdir())) == ([], [])


@pytest.mark.filterwarnings("ignore:resuming .* a sweep writes CSV")
@pytest.mark.parametrize(("name", "compression"), [("r.csv.gz", "gzip"), ("r.xlsx", None)])
def test_plain_text_that_format_1_put_under_another_name_is_resumed(tmp_path, name, compression):
    shutil.copy(FORMAT_1, out := tmp_path / name)
    assert resumed(out, n=500, alpha=0.75, seeds=2, methods=["auto", "opt"])[1] == []
    assert_frame_equal(pandas.read_csv(out, compression=compression), pandas.read_csv(FORMAT_1))


@pytest.mark.parametrize("name", ["rows.csv", "rows.csv.gz", "rows.csv.bz2", "rows.csv.xz"])
@pytest.mark.parametrize("room", [1, 30, 450])
def test_a_full_disk_leaves_the_complete_rows_readable(tmp_path, name, room):
    resource, out = pytest.importorskip("resource"), tmp_path / name
    before = sweep(out=out, seeds=1)

    def fill_the_disk():
        """Add rows until one is written in part, and return the file as it is at that moment."""
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        with open_store(out) as store:
            resource.setrlimit(resource.RLIMIT_FSIZE, (out.stat().st_size + room, limits[1]))
            try:
                for seed in range(1, 100):
                    store.add(Row(300, 0.6, 10.0, 0.0, "exact", seed, "auto", "ok", m=seed))
            except hrgviz.InputError:
                return seed, pandas.read_csv(out)
            finally:
                resource.setrlimit(resource.RLIMIT_FSIZE, limits)

    refused, read = fill_the_disk()
    assert read["m"].tolist() == [*before["m"], *range(1, refused)]
    assert read["format"].tolist() == [1] * len(read)


@pytest.mark.parametrize("name", ["rows.csv", "rows.csv.gz"])
def test_a_sweep_that_fills_the_disk_says_so_and_resumes(tmp_path, name):
    resource, out = pytest.importorskip("resource"), tmp_path / name
    before, limits = sweep(out=out, seeds=1), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (out.stat().st_size + 20, limits[1]))
    try:
        with pytest.raises(hrgviz.InputError, match=r"cannot write to .*File too large"):
            sweep(out=out)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert pandas.read_csv(out)["m"].tolist() == before["m"].tolist()
    assert len(resumed(out)[1]) == 4
    assert list(tmp_path.iterdir()) == [out]
