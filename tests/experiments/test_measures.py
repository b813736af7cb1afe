import math
import shutil
import threading
from pathlib import Path

import pandas as pd
import pytest

import hrgviz
from tests.experiments.support import TIMINGS, Inline, sweep

FORMAT_1 = Path(__file__).with_name("format-1.csv")
FORMAT_2 = Path(__file__).with_name("format-2.csv")  # a stored sample; never edit it
POINT = {"n": 500, "alpha": 0.75, "avg_degree": 10, "seeds": 2}
HUB = {"hub": lambda graph, result: graph.degrees.max()}
VALUES = [
    0,
    -3,
    0.1,
    1e300,
    -math.inf,
    True,
    "text",
    "",
    " ",
    "12",
    "nan",
    "True",
    "=1+1",
    "'",
    'a,"b"',
]


def hubs(rows):
    models = rows[["n", "alpha", "avg_degree", "seed"]].to_dict("records")
    return [hrgviz.sample(**model).degrees.max() for model in models]


@pytest.mark.parametrize("where", ["workers", "dask"])
@pytest.mark.slow
def test_a_lambda_with_a_closure_reaches_other_processes(where, tmp_path):
    factor, out = 3, tmp_path / "rows.csv"
    measures = HUB | {"more": lambda graph, result: print("noise", end="") or factor * result.size}
    if where == "workers":
        rows = sweep(measures=measures, executor=None, out=out)
    else:
        from distributed import Client

        settings = {
            "host": "127.0.0.1",
            "dashboard_address": "127.0.0.1:0",
            "set_as_default": False,
        }
        with Client(n_workers=1, threads_per_worker=1, **settings) as client:
            rows = sweep(measures=measures, executor=client, out=out)
    assert sorted(pd.read_csv(out)["hub"]) == sorted(hubs(rows))
    assert rows["hub"].tolist() == hubs(rows)
    assert rows["more"].tolist() == (3 * rows["clique_size"]).tolist()


@pytest.mark.parametrize("name", ["rows.csv", "rows.csv.gz"])
def test_every_value_comes_back_from_the_file(name, tmp_path):
    measures = {
        f"v, {at}": lambda *_, value=value: value for at, value in enumerate([*VALUES, None])
    }
    first = sweep(**POINT, measures=measures, out=tmp_path / name)
    again = sweep(**POINT, measures=measures, out=tmp_path / name, executor=(idle := Inline()))
    assert idle.tasks == []
    pd.testing.assert_frame_equal(again, first)
    assert [again[name].tolist()[0] for name in list(measures)[:-1]] == VALUES
    cells = pd.read_csv(tmp_path / name, dtype=str).fillna("")
    assert not cells.map(lambda cell: cell.startswith("=")).any(axis=None)


@pytest.mark.parametrize(
    ("bad", "error"),
    [
        (lambda graph, result: 1 // (graph.n - 300), "ZeroDivisionError"),
        (lambda graph, result: graph.degrees if graph.n == 300 else 0, "not a ndarray"),
        (lambda graph, result: "a\nb" if graph.n == 300 else 0, "line of text"),
    ],
)
def test_a_measure_that_raises_marks_its_row_and_is_tried_again(bad, error, tmp_path):
    out = tmp_path / "rows.csv"
    sweep(out=out)
    with pytest.warns(UserWarning, match=f"4 of 8 runs failed: measure 'bad': .*{error}"):
        rows = sweep(measures=HUB | {"bad": bad}, out=out)
    assert (rows["status"] == "failed").tolist() == (rows["n"] == 300).tolist()
    assert rows["bad"].isna().tolist() == (rows["n"] == 300).tolist()
    assert rows["hub"].tolist() == hubs(rows)
    assert rows["exact"].all()
    mended = sweep(measures={"bad": lambda *_: 0}, out=out, executor=(executor := Inline()))
    assert {n for n, *_ in executor.runs} == {300}
    assert (set(mended["status"]), set(mended["error"])) == ({"ok"}, {""})
    assert mended["hub"].tolist() == hubs(rows)


def test_a_file_of_format_1_gains_a_column_and_loses_nothing(tmp_path):
    shutil.copy(FORMAT_1, out := tmp_path / "rows.csv")
    rows = sweep(**POINT, measures=HUB, out=out)
    assert rows["hub"].tolist() == hubs(rows)
    before, after = (pd.read_csv(path).drop(columns="format") for path in (FORMAT_1, out))
    pd.testing.assert_frame_equal(after.drop(columns="hub"), before)
    assert after["hub"].notna().sum() == 2


def test_a_file_of_format_2_resumes(tmp_path):
    shutil.copy(FORMAT_2, out := tmp_path / "rows.csv")
    rows = sweep(**POINT | {"seeds": 3}, measures=HUB, out=out, executor=(executor := Inline()))
    assert executor.runs == [(500, 2, "auto")]
    assert rows["hub"].tolist() == hubs(rows)
    assert rows["note"].tolist()[:2] == ["=11", "=14"]
    stored = pd.read_csv(FORMAT_2)
    pd.testing.assert_frame_equal(rows[TIMINGS][:2], stored[TIMINGS])
    assert out.read_bytes().startswith(FORMAT_2.read_bytes())


@pytest.mark.parametrize(
    ("measures", "cause"),
    [
        ([len], "must be a dict"),
        ({"m": len}, "column 'm' already"),
        ({"=x": len}, "name must be"),
        ({3: len}, "name must be"),
        ({"a": 3}, "must be a function"),
        ({"a": lambda *_, lock=threading.Lock(): 0}, "cannot be sent"),  # noqa: B008
    ],
)
def test_bad_measures_are_refused_at_once(measures, cause):
    with pytest.raises(hrgviz.InputError, match=cause):
        sweep(measures=measures)


def measure_columns(rows):
    return list(rows.loc[:, "release":].columns[1:-1])


@pytest.mark.filterwarnings("ignore:the model does not fit")
def test_a_dict_gives_a_column_for_each_key():
    rows = sweep(**POINT, measures={"fit": lambda graph, _: hrgviz.fit(graph)} | HUB)
    assert measure_columns(rows) == [
        "fit.alpha",
        "fit.avg_degree",
        "fit.n",
        "fit.temperature",
        "hub",
    ]
    fitted = [hrgviz.fit(hrgviz.sample(500, seed=seed))["alpha"] for seed in (0, 1)]
    assert rows["fit.alpha"].tolist() == fitted


@pytest.mark.parametrize("name", ["rows.csv", "rows.csv.xz"])
def test_keys_may_differ_between_graphs_and_be_any_text(name, tmp_path):
    dicts = [{"z": 1, 7: {"in": "=1"}}, {}, None, {'a,"b"\n;=c': True, "": 0.5, "z": None}, 4]
    call = POINT | {"measures": {"d": lambda graph, _: dicts[graph.model.seed]} | HUB}
    whole = sweep(**call | {"seeds": 5})
    assert measure_columns(whole) == ["d", "d.", "d.7.in", 'd.a,"b"\\n;=c', "d.z", "hub"]
    found = [row.dropna().to_dict() for _, row in whole.filter(regex="^d").iterrows()]
    odd = {"d.": 0.5, 'd.a,"b"\\n;=c': True}
    assert found == [{"d.7.in": "=1", "d.z": 1}, {}, {}, odd, {"d": 4}]
    for seeds in ([3], [4, 0], 5):
        sweep(**call | {"seeds": seeds}, out=tmp_path / name)
    again = sweep(**call | {"seeds": 5}, out=tmp_path / name, executor=(idle := Inline()))
    assert idle.tasks == []
    pd.testing.assert_frame_equal(again.drop(columns=TIMINGS), whole.drop(columns=TIMINGS))
    assert len(pd.read_csv(tmp_path / name)) == 5


def test_a_dict_is_added_to_a_file_and_survives_pandas(tmp_path):
    shutil.copy(FORMAT_2, out := tmp_path / "rows.csv")
    measures = {"size": lambda graph, _: {"m": graph.m}}
    rows = sweep(**POINT, measures=measures, out=out)
    assert measure_columns(pd.read_csv(out)) == ["hub", "note", "size.m"]
    assert rows["size.m"].tolist() == rows["m"].tolist()
    rows.to_csv(out, index=False)
    again = sweep(**POINT, measures=measures, out=out, executor=(idle := Inline()))
    assert (idle.tasks, measure_columns(again)) == ([], measure_columns(rows))


def test_a_measure_with_a_dot_is_not_taken_for_a_key_of_another(tmp_path):
    dotted, out = {"a.b": lambda *_: 1}, tmp_path / "rows.csv"
    sweep(**POINT, measures=dotted, out=out)
    rows = sweep(**POINT, measures=dotted | {"a": lambda *_: 2}, out=out)
    assert rows[["a.b", "a"]].to_numpy().tolist() == [[1, 2], [1, 2]]


@pytest.mark.parametrize(
    ("returned", "cause"),
    [
        ({"ok": 1, "k": [1]}, "for 'd.k', it must return a number"),
        ({1: 0, "1": 0}, "'d.1' belongs to another key"),
        ({"own": 0}, "'d.own' belongs to another key or measure"),
        ({"k" * 99: 0}, "shorten the key"),
        (dict.fromkeys(range(1001), 0), "at most 1,000 keys"),
    ],
)
def test_a_dict_that_cannot_be_columns_fails_its_row(returned, cause):
    with pytest.warns(UserWarning, match=f"measure 'd': .*{cause}"):
        rows = sweep(**POINT, measures={"d": lambda *_: returned, "d.own": lambda *_: 5})
    assert measure_columns(rows) == ["d", "d.own"]
    assert rows["d.own"].tolist() == [5, 5]


def test_ever_new_keys_fail_their_rows_before_the_file_becomes_too_wide(tmp_path):
    measures = {"d": lambda graph, _: {f"{graph.m} {key}": 0 for key in range(900)}}
    for _ in range(2):
        with pytest.warns(UserWarning, match="1 of 3 runs failed: .*2,000 different keys"):
            sweep(**POINT | {"seeds": 3}, measures=measures, out=tmp_path / "rows.csv")
