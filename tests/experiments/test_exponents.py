import io
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from scipy import stats

import hrgviz
from hrgviz.experiments import resampling
from hrgviz.experiments.line_fit import FitOptions, fit_line
from tests.experiments.support import sweep

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

SIZES = np.array([100, 300, 1000, 3000, 10_000])
TRUTH = 0.3


def power_law(seeds=8, random=None, **columns):
    """Rows of y ∝ n^0.3. Most of the noise is a level and a tilt that a seed has at every n."""
    random = random or np.random.default_rng(5)
    level, tilt = random.normal(0, [[[0.1]], [[0.08]]], (2, seeds, 1))
    noise = level + tilt * np.log(SIZES / 1000) + random.normal(0, 0.04, (seeds, len(SIZES)))
    values = 3 * SIZES**TRUTH * np.exp(noise)
    grid = {"n": np.tile(SIZES, seeds), "seed": np.repeat(range(seeds), len(SIZES))}
    return pd.DataFrame(grid | {"y": values.ravel()} | columns)


def only(rows, y="y", note=None, **options):
    """The one row of the table. It must have a note, and a warning, that match `note`, or none."""
    if note is None:
        table = hrgviz.exponents(rows, y, **options)
    else:
        with pytest.warns(UserWarning, match=note):
            table = hrgviz.exponents(rows, y, **options)
    [row] = table.itertuples()
    assert bool(row.note) == bool(note)
    return row


def slope_of(averages):
    return np.polyfit(np.log(averages.index.to_numpy(float)), np.log(averages.to_numpy(float)), 1)[
        0
    ]


@pytest.fixture(scope="module")
def real():
    measures = {"hub": lambda graph, _: graph.degrees.max(), "R": lambda graph, _: graph.R}
    return sweep(n=[300, 1000, 3000], seeds=6, measures=measures)


@pytest.mark.parametrize("average", ["mean", "median"])
def test_the_slope_is_that_of_the_averages_in_the_range(average):
    rows = power_law()
    averages = rows.groupby("n")["y"].agg(average)
    for x_range, fitted in [(None, SIZES), ((200, 3000), SIZES[1:4]), ((999, None), SIZES[2:])]:
        row = only(rows, average=average, x_range=x_range)
        assert row.slope == pytest.approx(slope_of(averages[fitted]))
        assert (row.x_min, row.x_max, row.seeds) == (fitted[0], fitted[-1], 8)


@pytest.mark.parametrize(
    ("seeds", "average", "missing"),
    [(5, "mean", 0), (5, "median", 0), (10, "mean", 0.2), (20, "median", 0.2)],
)
@pytest.mark.slow
def test_the_interval_covers_the_truth_95_times_in_100(seeds, average, missing, monkeypatch):
    monkeypatch.setattr(resampling, "RESAMPLES", 300)
    random, covered, covered_if_independent = np.random.default_rng(seeds), [], []
    for _ in range(400):
        rows = power_law(seeds, random, x_bound=False, y_bound=False)
        rows = rows[random.random(len(rows)) >= missing].assign(x=rows["n"], place=rows["n"])
        fit = fit_line(rows, FitOptions(average), is_averaged=True)
        covered.append(abs(fit.slope - TRUTH) <= fit.margin)
        plain = stats.linregress(np.log(rows["n"]), np.log(rows["y"]))
        margin = plain.stderr * stats.t.ppf(0.975, len(rows) - 2)
        covered_if_independent.append(abs(plain.slope - TRUTH) <= margin)
    assert 0.92 <= np.mean(covered) <= 0.985
    assert np.mean(covered_if_independent) < 0.8


def test_the_interval_for_single_graphs_is_the_jackknifes():
    rows = power_law(7).query("n == 100").assign(x=[1, 2, 2, 4, 5, 9, 20])
    logs = np.log(rows[["x", "y"]].to_numpy())
    slopes = [np.polyfit(*np.delete(logs, seed, axis=0).T, 1)[0] for seed in range(7)]
    row = only(rows, x="x")
    assert row.high - row.slope == pytest.approx(stats.t.ppf(0.975, 5) * np.std(slopes) * 6**0.5)


def test_the_interval_is_students_for_the_seeds_own_slopes():
    slopes = TRUTH + np.array([-3, -1, 0, 0, 1, 3]) / 1000
    rows = power_law(6).assign(y=lambda rows: (rows["n"] / 1000) ** slopes[rows["seed"]])
    expected = stats.ttest_1samp(slopes, 0).statistic
    margin = stats.t.ppf(0.975, 5) * slopes.mean() / expected
    row = only(rows)
    assert (row.slope - row.low, row.high - row.slope) == pytest.approx((margin, margin), rel=0.04)


def test_noise_that_a_seed_shares_across_n_does_not_widen_the_interval():
    rows = power_law().assign(y=lambda rows: (1 + rows["seed"]) * rows["n"] ** TRUTH)
    row = only(rows)
    assert (row.low, row.high) == pytest.approx((TRUTH, TRUTH))
    independent = only(rows.assign(seed=range(len(rows))))
    assert independent.high - independent.low > 0.1


def test_a_resamples_median_is_numpys():
    rows = power_law(6).assign(place=lambda rows: rows["n"]).iloc[3:]
    counts = np.vstack(list(resampling.resampled_counts(rows["seed"]))).astype(int)
    found = resampling.resampled_averages(rows, "y", "median")
    for taken, medians in zip(counts[:30], found, strict=False):
        drawn = rows.loc[rows.index.repeat(taken)]
        assert medians == pytest.approx(drawn.groupby("n")["y"].median().to_numpy())


def test_order_files_and_overlapping_parts_change_nothing(real, tmp_path):
    expected = hrgviz.exponents(real)
    assert list(expected) == [
        *("alpha", "avg_degree", "temperature", "calibration", "slope", "low", "high"),
        *("x_min", "x_max", "predicted", "seeds", "note"),
    ]
    real.to_csv(path := tmp_path / "rows.csv", index=False)
    for rows in (
        real.sample(frac=1, random_state=0),
        pd.read_csv(path),
        pd.read_csv(path, dtype_backend="pyarrow"),
        pd.concat([real[real["seed"] > 1], pd.read_csv(path).query("seed < 4")]),
    ):
        assert_frame_equal(hrgviz.exponents(rows), expected)


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("format-*.csv")), ids=str)
def test_every_format_is_read_and_its_kinds_of_graph_stay_apart(path):
    rows = pd.read_csv(path)
    with pytest.warns(UserWarning, match="two values of x|that failed"):
        table = hrgviz.exponents(rows)
    assert table["slope"].isna().all()
    kinds = [
        name for name in ("inner", "C") if name in rows and rows[name].nunique(dropna=False) > 1
    ]
    assert [name for name in ("inner", "C") if name in table] == kinds
    assert len(table) == 1 + len(kinds)


def test_c_is_a_parameter_unless_it_is_a_measure():
    by_c = sweep(alpha=0.75, avg_degree=None, C=[1, 2])
    table = hrgviz.exponents(pd.concat([by_c, sweep(alpha=0.75)]), "m")
    assert table[["avg_degree", "C"]].fillna(0).to_numpy().tolist() == [[10, 0], [0, 1], [0, 2]]
    assert hrgviz.exponents(by_c, "m", "C")["n"].tolist() == [300, 1000]
    measured = sweep(alpha=0.75, measures={"C": lambda graph, _: graph.n**-0.5})
    assert only(measured, "C").slope == pytest.approx(-0.5)


def test_a_measured_x_is_fitted_within_each_point_of_the_grid_or_along_a_parameter(real):
    table = hrgviz.exponents(real, x="hub")
    for row, (_, part) in zip(table.itertuples(), real.groupby(["n", "alpha"]), strict=True):
        assert row.slope == pytest.approx(slope_of(part.set_index("hub")["clique_size"]))
    for x, along in (("hub", "n"), ("m", None), ("R", None)):
        table = hrgviz.exponents(real, x=x, along=along)
        for row, (_, part) in zip(table.itertuples(), real.groupby("alpha"), strict=True):
            means = part.groupby("n")[[x, "clique_size"]].mean().set_index(x)["clique_size"]
            assert row.slope == pytest.approx(slope_of(means))


@pytest.mark.parametrize(
    ("y", "x", "settings", "expected"),
    [
        ("clique_size", "n", {}, 0.3),
        ("kernel_size", "n", {}, 0.3),
        ("clique_size", "n", {"inner": True}, 0.3),
        ("clique_size", "avg_degree", {}, 0.7),
        ("m", "n", {"temperature": 0.5, "alpha": 1.2}, 1),
        ("kernel_size", "n", {"inner": True}, math.nan),
        ("m", "n", {"inner": True}, math.nan),
        ("m", "n", {"alpha": 0.5, "calibration": "asymptotic"}, math.nan),
        ("clique_size", "n", {"alpha": 0.5}, math.nan),
        ("clique_size", "n", {"alpha": 1.0}, math.nan),
        ("clique_size", "n", {"temperature": 0.1}, math.nan),
        ("TOTAL", "n", {}, math.nan),
    ],
)
def test_theory_predicts_only_where_it_holds(y, x, settings, expected):
    rows = power_law(**{"alpha": 0.7, "temperature": 0.0} | settings).rename(
        columns={"y": y, "n": x}
    )
    assert only(rows, y, x=x).predicted == pytest.approx(expected, nan_ok=True)


def test_too_few_seeds_or_sizes_give_no_interval_or_no_slope():
    rows = power_law()
    lone = only(rows[rows["seed"] == 0], note="there is only one seed")
    assert math.isfinite(lone.slope)
    thin = only(
        rows[(rows["seed"] == 0) | (rows["n"] < 10_000)], note="x = 10000 has only one seed"
    )
    assert np.isnan([lone.low, lone.high, thin.low, thin.high]).all()
    assert math.isnan(only(rows, x_range=(50, 200), note="needs points at two values of x").slope)
    assert hrgviz.exponents(rows[:0], "y").empty


def test_a_few_equal_whole_numbers_are_not_certain():
    row = only(power_law(2).assign(y=5))
    assert row.low < -0.01 < 0.01 < row.high


def test_zeros_count_in_an_average_but_an_average_of_zero_is_not_fitted():
    rows = power_law()
    rows.loc[rows["seed"] == 0, "y"] = 0
    assert only(rows).slope == pytest.approx(slope_of(rows.groupby("n")["y"].mean()))
    rows.loc[(rows["n"] == 100) & (rows["seed"] < 7), "y"] = 0
    assert math.isnan(only(rows, note="too many values are at or below 0").low)
    assert only(rows, average="median", note="1 median whose x or y is at or below 0").x_min == 300


@pytest.mark.parametrize("y", ["clique_size", "TOTAL"])
def test_an_average_that_depends_on_a_lower_bound_is_not_fitted(y):
    rows = power_law(status="ok", exact=True).rename(columns={"y": y})
    largest = rows[y].idxmax()
    stopped = rows.copy()
    stopped.loc[largest, ["status", "exact"]] = "timeout", False
    row = only(stopped, y, note="1 mean with only a lower bound")
    assert row[:-1] == pytest.approx(only(rows, y, x_range=(None, 3000))[:-1], nan_ok=True)
    assert only(stopped, y, average="median").x_max == 10_000
    assert only(pd.concat([stopped, rows]), y).x_max == 10_000  # a later run finished
    unproven = rows.assign(status="timeout", exact=False)
    assert math.isnan(only(unproven, y, note="5 means with only a lower bound").slope)


def test_failed_rows_are_counted_even_if_a_series_has_no_others():
    rows = pd.concat([power_law(alpha=alpha, status="ok") for alpha in (0.6, 0.8)])
    has_failed = (rows["alpha"] == 0.8) | (rows["seed"] == 0)
    rows = rows.assign(y=rows["y"].mask(has_failed), status=np.where(has_failed, "failed", "ok"))
    with pytest.warns(UserWarning, match="2 of 2 series"):
        table = hrgviz.exponents(rows, "y")
    assert table["note"].tolist() == [f"left out {count} rows that failed" for count in (5, 40)]
    assert table["slope"].isna().tolist() == [False, True]


def test_a_series_that_is_no_power_law_has_a_note():
    rows = power_law()
    only(rows.assign(y=rows["y"] * np.where(rows["n"] > 1000, 30, 1)), note="bend away")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"y": "z"}, "no column is named 'z'"),
        ({"y": "clique_size"}, "no column is named 'clique_size'"),
        ({"average": "mode"}, "average must be one of mean, median"),
        ({"x_range": 5}, "must be a pair"),
        ({"x_range": (5, 1)}, "must rise"),
        ({"x_range": ("a", 1)}, "must be a finite number"),
        ({"along": "seed"}, "along must be one of"),
        ({"along": "alpha"}, "along can only be 'n'"),
        ({"x": "y", "along": "C"}, "which some rows lack"),
        ({"rows": [1]}, "not list"),
        ({"rows": power_law().drop(columns="seed")}, "lacks seed"),
    ],
)
def test_bad_arguments_are_explained(options, cause):
    with pytest.raises(hrgviz.InputError, match=cause):
        hrgviz.exponents(**{"rows": power_law(), "y": "y"} | options)


def test_series_that_the_table_does_not_tell_apart_are_not_pooled_in_silence():
    steep = power_law().eval("y = y * n ** 0.5")
    only(pd.concat([power_law(), steep]), note="a seed has several values at one x")
    assert only(pd.concat([power_law()] * 2)).slope == only(power_law()).slope


def test_the_ends_of_a_range_of_n_are_rounded_as_the_sweep_rounds_them():
    row = only(power_law(), x_range=(300.4, 2999.6))
    assert (row.x_min, row.x_max) == (300, 3000)


def test_a_clique_that_meets_its_upper_bound_is_no_lower_bound():
    rows = power_law(exact=False).rename(columns={"y": "clique_size"})
    assert only(rows.assign(upper_bound=rows["clique_size"]), "clique_size").x_max == 10_000


def test_a_line_that_a_killed_job_cut_short_is_not_fitted():
    rows = hrgviz.sweep(n=[100, 300], alpha=0.6, seeds=3, progress=False)
    header, *lines = rows.to_csv(index=False).splitlines()
    cells = lines[0].split(",")[: header.split(",").index("clique_size")]
    joined = pd.read_csv(io.StringIO("\n".join([header, ",".join([*cells, "1"]), *lines[1:]])))
    with pytest.warns(UserWarning, match="Left out 1 row whose line is cut short"):
        found = hrgviz.exponents(joined)
    assert_frame_equal(found, hrgviz.exponents(rows[1:]))


def test_a_C_that_is_zero_but_for_rounding_is_not_run_again(tmp_path):
    grid = {"n": 50, "alpha": 0.7, "seeds": 2, "out": tmp_path / "rows.csv", "progress": False}
    hrgviz.sweep(**grid, C=0)
    hrgviz.sweep(**grid, C=0.1 + 0.2 - 0.3)
    assert len(pd.read_csv(grid["out"])) == 2
