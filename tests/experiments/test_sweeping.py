import itertools

import igraph
import networkx
import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import hrgviz
from hrgviz.clique import METHODS, PHASES
from hrgviz.experiments import grid_tasks, tasks
from tests.experiments.support import Inline, sweep, untimed


def test_rows_span_the_grid_in_order():
    rows = sweep(n=[1000, 300], temperature=[0.5, 0], avg_degree=np.array([8, 4]), seeds=[7, 3])
    columns = ["n", "alpha", "avg_degree", "temperature", "seed"]
    grid = itertools.product([300, 1000], [0.6, 0.8], [4, 8], [0, 0.5], [3, 7])
    assert list(rows[columns].itertuples(index=False, name=None)) == list(grid)


@pytest.mark.parametrize("settings", [{}, {"temperature": 0.4}, {"calibration": "asymptotic"}])
def test_a_row_describes_the_graph_that_sample_gives(settings):
    for row in sweep(**settings).itertuples():
        graph = hrgviz.sample(row.n, row.alpha, row.avg_degree, seed=row.seed, **settings)
        assert row.m == graph.m
        assert row.clique_size == igraph.Graph(graph.edges().tolist()).clique_number()
        assert row.kernel_size == len(networkx.k_core(graph.to_networkx(), row.initial_size))
        assert (row.status, row.exact, row.upper_bound) == ("ok", True, row.clique_size)


def test_every_method_runs_on_one_sample_of_each_graph():
    executor = Inline()
    rows = sweep(n=300, alpha=0.75, methods=METHODS, executor=executor)
    assert len(executor.tasks) == 2
    assert rows["method"].tolist() == [*METHODS, *METHODS]
    assert (rows.groupby("seed")["clique_size"].nunique() == 1).all()
    assert rows[list(PHASES)].sum(axis=1).tolist() == pytest.approx(rows["TOTAL"], abs=1e-8)
    assert rows["kernel_size"].isna().equals(rows["method"] == "baseline")
    assert rows["left_edges"].notna().equals(rows["method"].str.startswith("nogeo"))


def test_repeated_values_and_other_spellings_give_the_same_rows():
    spelled = sweep(n=(3e2, 300, np.int32(1000)), alpha=iter([0.8, 0.6]), methods="auto")
    assert_frame_equal(untimed(spelled), untimed(sweep()))


def test_a_partial_sweep_covers_every_grid_point():
    executor = Inline()
    sweep(executor=executor)
    assert [task.seed for task in executor.tasks] == [0, 0, 0, 0, 1, 1, 1, 1]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"n": []}, "n must have from 1"),
        ({"n": [300, 0.4]}, "n must be a whole number .* not 0.4"),
        ({"n": [300, float("nan")]}, "n must be a whole number"),
        ({"n": float("inf")}, "n must be a whole number"),
        ({"C": 0}, "give avg_degree or C, not both"),
        ({"avg_degree": None, "C": [0, "1"]}, "C must be a finite number"),
        ({"avg_degree": None, "C": -100}, "C must be a number from"),
        ({"avg_degree": None, "C": 0, "measures": {"C": len}}, "column 'C' already"),
        ({"n": "300"}, "n must be a whole number"),
        ({"alpha": [0.75, 0.2]}, "alpha"),
        ({"avg_degree": [10, 0]}, "avg_degree must be above 0"),
        ({"avg_degree": float("nan")}, "avg_degree"),
        ({"n": 10, "avg_degree": 6}, "avg_degree"),
        ({"temperature": [0, 1]}, "temperature"),
        ({"seeds": 0}, "seeds must be"),
        ({"seeds": [-1]}, "a seed must be"),
        ({"seeds": itertools.count()}, "seeds must have from 1"),
        ({"seeds": 500_000}, "this one has 2,000,000"),
        ({"methods": ["auto", "fastest"]}, "not 'fastest'"),
        ({"calibration": "rough"}, "calibration"),
        ({"time_limit": -1}, "time_limit"),
        ({"executor": 4}, "executor must be"),
        ({"executor": Inline}, "executor must be"),
    ],
)
def test_bad_arguments_are_refused_before_a_file_is_made(changes, message, tmp_path):
    with pytest.raises(hrgviz.InputError, match=message):
        sweep(out=tmp_path / "rows.csv", **changes)
    assert not list(tmp_path.iterdir())


def test_n_is_rounded_and_values_that_round_alike_run_once():
    executor = Inline()
    sizes = [*np.logspace(2, 3, 4), 215.2, np.float32(99.7)]
    sweep(n=sizes, alpha=0.75, seeds=1, executor=executor)
    assert [task.n for task in executor.tasks] == [100, 215, 464, 1000]


def test_an_unreachable_point_fails_alone():
    with pytest.warns(UserWarning, match="4 of 8 runs failed: .*avg_degree"):
        rows = sweep(n=[10, 300])
    assert rows["status"].tolist() == ["failed"] * 4 + ["ok"] * 4
    assert rows["clique_size"].isna().equals(rows["n"] == 10)
    assert rows.dtypes.equals(sweep().dtypes)


def test_a_graph_too_large_for_this_machine_is_left_to_the_executor(monkeypatch):
    monkeypatch.setenv("HRGVIZ_MEMORY_GB", "0.1")
    with pytest.warns(UserWarning, match="1 of 1 runs failed"):
        rows = sweep(n=10**7, alpha=0.75, seeds=1)
    assert rows["error"][0].startswith("this graph needs about 1.3 GB of memory")


def test_a_row_and_its_task_have_one_key():
    [task] = grid_tasks(n=50, alpha=0.6, avg_degree=4, temperature=0.1, seeds=[7])
    [row] = tasks.run_task(task)
    assert row.key == task.key("auto")
    assert row.key._asdict() == {
        "n": 50,
        "alpha": 0.6,
        "avg_degree": 4,
        "temperature": 0.1,
        "calibration": "exact",
        "seed": 7,
        "method": "auto",
        "inner": False,
        "C": None,
    }


def test_a_method_that_fails_leaves_the_others(monkeypatch):
    def solve(graph, method, **options):
        if method == "opt":
            raise MemoryError('out of\n"memory", sorry')
        return hrgviz.max_clique(graph, method, **options)

    monkeypatch.setattr(tasks, "max_clique", solve)
    with pytest.warns(UserWarning, match="8 of 16 runs failed"):
        rows = sweep(methods=["opt", "auto"]).set_index("method")
    assert set(rows.loc["opt", "error"]) == {'MemoryError: out of "memory", sorry'}
    assert set(rows.loc["auto", "status"]) == {"ok"}
    assert rows.loc["opt", "m"].tolist() == rows.loc["auto", "m"].tolist()


def test_a_run_that_times_out_is_marked_and_keeps_valid_bounds():
    stopped, omega = sweep(time_limit=0), sweep()["clique_size"]
    assert set(stopped["status"]) == {"timeout"}
    assert not stopped["exact"].any()
    assert stopped["kernel_size"].isna().all()
    assert ((stopped["clique_size"] <= omega) & (omega <= stopped["upper_bound"])).all()


def test_the_bar_counts_the_rows_that_the_file_already_has(tmp_path, capsys):
    sweep(seeds=1, out=tmp_path / "rows.csv")
    assert capsys.readouterr() == ("", "")
    sweep(out=tmp_path / "rows.csv", progress=True)
    printed = "".join(capsys.readouterr())
    assert "4/8" in printed
    assert "8/8" in printed
    assert "0/8" not in printed
