import holoviews as hv
import numpy as np
import pandas as pd
import pytest
from bokeh.models import LogScale
from scipy import stats

import hrgviz
from hrgviz.experiments import Row, to_frame


def rows_of(value, methods=("auto",), **fields):
    """The measure "v" is value(n, alpha, seed, method)."""
    grid = [
        (n, a, s, m)
        for n in (100, 1000, 10_000)
        for a in (0.6, 0.8)
        for s in range(5)
        for m in methods
    ]
    known = {"clique_size": 5, "exact": True} | fields
    return to_frame(
        [
            Row(
                n,
                a,
                10.0,
                0.0,
                "exact",
                s,
                m,
                "ok",
                m=5 * n,
                measures={"v": value(n, a, s, m)},
                **known,
            )
            for n, a, s, m in grid
        ],
        ["v"],
    )


def legend_of(plot):
    return [item.label.value for legend in hv.render(plot).legend for item in legend.items]


def power_law(n, alpha, seed, _method):
    return (1 + seed) * n ** (1 - alpha)


def test_means_spread_and_exponents():
    plot = hrgviz.plot_sweep(rows_of(power_law, ("auto", "opt")), "v")
    assert legend_of(plot) == ["α = 0.6: slope 0.4", "α = 0.8: slope 0.2"]
    scale = np.array([100, 1000, 10_000]) ** 0.4
    assert plot.Averages.I["y"][:3] == pytest.approx(3 * scale)
    assert plot.Spread.I["y"] == pytest.approx(1.4 * scale)
    assert plot.Spread.I["y2"] == pytest.approx(4.6 * scale)
    assert plot.Fit.I["y"] == pytest.approx(3 * scale[[0, -1]])
    assert len(plot.Runs.I) == 30  # the methods agree


def test_a_linear_slope_for_each_other_parameter():
    plot = hrgviz.plot_sweep(rows_of(lambda n, alpha, *_: -n * alpha), y="v", x="alpha")
    assert legend_of(plot) == [f"n = {n:,}: slope −{n:,}" for n in (100, 1000, 10_000)]
    assert not isinstance(hv.render(plot).y_scale, LogScale)


def test_methods_that_differ_are_series_and_x_may_be_measured():
    rows = rows_of(lambda n, _a, _s, method: n ** (1 + (method == "opt")), ("auto", "opt"))
    legend = legend_of(hrgviz.plot_sweep(rows[rows["alpha"] == 0.6], "v", "m"))
    assert legend == ["By vertex (auto): slope 1", "Longest edge first (opt): slope 2"]


@pytest.mark.slow
def test_every_numeric_column_can_be_drawn_and_saved(tmp_path):
    rows = rows_of(power_law)
    for column in rows.select_dtypes(["number", "bool"]):
        hv.render(hrgviz.plot_sweep(rows, column))
        hv.render(hrgviz.plot_sweep(rows, "v", column))
    hrgviz.save(hrgviz.plot_sweep(rows, "v"), tmp_path / "v.svg")
    assert "slope 0.4" in (tmp_path / "v.svg").read_text("utf-8")


def test_a_clique_that_is_not_proven_is_drawn_as_a_lower_bound_and_not_fitted():
    rows = rows_of(power_law, ("nogeo",))
    rows.loc[rows["n"] == 10_000, ["exact", "clique_size"]] = False, 3
    plot = hrgviz.plot_sweep(rows[rows["alpha"] == 0.6])
    assert plot.Runs.I["text"].tolist() == ["5"] * 10 + ["at least 3"] * 5
    assert plot.Runs.I["marker"].tolist() == ["circle"] * 10 + ["triangle"] * 5
    assert plot.Averages.I["marker"].tolist() == ["circle", "circle", "triangle"]
    assert plot.Fit.I["x"].tolist() == plot.Interval.I["x"].tolist() == [100, 1000]
    assert "lower bound: 5 runs" in hv.render(plot).title.text
    unproven = hrgviz.plot_sweep(rows.assign(exact=False))
    assert (len(unproven.Runs.I), legend_of(unproven)) == (30, ["α = 0.6", "α = 0.8"])


def test_a_timeout_adds_nothing_to_a_method_that_proved_the_clique():
    rows = rows_of(power_law, ("auto", "opt"))
    rows.loc[rows["method"] == "auto", ["status", "exact", "clique_size"]] = "timeout", False, 1
    assert hrgviz.plot_sweep(rows).Runs.I["text"].tolist() == ["5"] * 30
    assert "timed out" not in hv.render(hrgviz.plot_sweep(rows)).title.text


def noisy(rows, seed=0, sigma=0.3):
    return rows.assign(v=rows["v"] * np.random.default_rng(seed).lognormal(0, sigma, len(rows)))


@pytest.mark.parametrize("options", [{}, {"average": "median", "x_range": (500, None)}])
def test_the_legend_has_the_numbers_of_exponents(options):
    rows = noisy(rows_of(power_law))
    assert legend_of(hrgviz.plot_sweep(rows, "v", **options)) == [
        f"α = {row.alpha}: slope {row.slope:.3f} ± {row.high - row.slope:.3f}"
        for row in hrgviz.exponents(rows, "v", **options).itertuples()
    ]


def test_an_error_bar_is_students_interval_of_the_mean():
    rows = rows_of(lambda n, _a, seed, _m: seed - n / 100)
    bars = hrgviz.plot_sweep(rows, "v").Interval.I
    expected = stats.t.ppf(0.975, 4) * stats.sem(range(5))
    assert (bars["below"][1], bars["above"][1]) == pytest.approx((expected, expected), rel=0.04)


def test_every_parameter_makes_its_own_series_when_x_is_measured():
    rows = rows_of(power_law).assign(w=lambda rows: rows["v"] ** (5 * rows["alpha"]))
    assert legend_of(hrgviz.plot_sweep(rows, "w", "v")) == [
        f"n = {n:,}, α = {alpha}: slope {5 * alpha:g}"
        for n in (100, 1000, 10_000)
        for alpha in (0.6, 0.8)
    ]
    along_n = hrgviz.plot_sweep(rows, "w", "v", along="n")
    assert legend_of(along_n) == ["α = 0.6: slope 3", "α = 0.8: slope 4"]


def test_c_and_the_degree_make_series_in_every_chart():
    by_degree = rows_of(power_law, kernel_size=9).query("alpha == 0.6")
    by_c = [by_degree.assign(avg_degree=np.nan, C=C) for C in (-1.0, 2.0)]
    rows = pd.concat([by_degree, *by_c])
    for plot in (hrgviz.plot_sweep(rows), hrgviz.plot_kernel_sizes(rows), hrgviz.plot_cactus(rows)):
        names = [label.partition(":")[0] for label in legend_of(plot)[:3]]
        assert names == list(dict.fromkeys(plot.Runs.I["density"]))
        assert names == ["degree 10", "C = −1", "C = 2"]
    assert hrgviz.plot_sweep(pd.concat(by_c), "v", "C").Averages.I["x"].tolist() == [-1, 2] * 3


def along(name, places, values, seeds=4):
    one = rows_of(power_law)[:1]
    parts = (one.assign(**{name: at}, v=v) for at, v in zip(places, values, strict=True))
    line = pd.concat(parts)
    return pd.concat(line.assign(seed=seed) for seed in range(seeds))


@pytest.mark.parametrize(
    ("x", "places"), [("alpha", np.linspace(0.55, 0.95, 9)), ("n", 100 * 2 ** np.arange(9))]
)
def test_an_s_curve_gets_a_logarithmic_axis_and_no_slope(x, places):
    rows = noisy(along(x, places, [100, 100, 105, 130, 320, 800, 970, 1000, 1000]), sigma=0.1)
    figure = hv.render(plot := hrgviz.plot_sweep(rows, "v", x))
    assert isinstance(figure.y_scale, LogScale)
    assert ([part for part in plot if part.group == "Fit"], legend_of(plot)) == ([], [])
    assert "no line fits" in figure.title.text


@pytest.mark.slow
def test_a_power_law_keeps_its_slope_however_noisy_it_is():
    sizes = 100 * 2 ** np.arange(6)
    rows = along("n", sizes, sizes**0.1)
    plots = (hrgviz.plot_sweep(noisy(rows, seed, sigma=0.5), "v") for seed in range(12))
    assert all(any(part.group == "Fit" for part in plot) for plot in plots)


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        ({"y": "clique"}, "no column is named 'clique'; the nearest are 'clique_size'"),
        ({"x": "alfa"}, "the nearest are 'alpha'"),
        ({"y": "method"}, "method has a value that is not a number"),
    ],
)
def test_a_bad_column_is_explained(names, cause):
    with pytest.raises(hrgviz.InputError, match=cause):
        hrgviz.plot_sweep(rows_of(power_law), **names)
