"""Fit a least-squares line to one series of a sweep, with a 95% interval for its slope.

`exponents`, `plot_sweep` and the page all take their slopes from here. The rows are those of a
`ColumnPair`.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from hrgviz.errors import InputError, brief_repr, require_choice, require_number
from hrgviz.experiments.resampling import margin, resampled_averages, variance_shares
from hrgviz.utils.arrays import Floats
from hrgviz.utils.text import count_of

# A series bends if a point is off the line by this share of the range of y, and if noise would
# scatter the points so far with less than this probability.
_BEND, _SIGNIFICANCE = 0.1, 0.01
_MOST_UNDEFINED = 0.025  # the share of the resamples that may have no slope
_ROUNDING_VARIANCE = 1 / 12  # of a value that is rounded to a whole number


class FitOptions(NamedTuple):
    """A `FitOptions` says which points a line is fitted to, and on which scales."""

    average: str = "mean"
    x_range: tuple[float, float] = (-math.inf, math.inf)
    is_log_x: bool = True
    is_log_y: bool = True

    @classmethod
    def checked(cls, average: object, x_range: Any, x: object) -> "FitOptions":
        """Return the options for a user's arguments, or raise InputError."""
        name = require_choice("average", average, ("mean", "median"))
        if x_range is None:
            return cls(name)
        is_sequence = isinstance(x_range, Sequence) or np.ndim(x_range) == 1
        if not is_sequence or isinstance(x_range, str) or len(x_range) != 2:
            raise InputError(f"x_range must be a pair (low, high), not {brief_repr(x_range)}")
        low, high = (
            limit if end is None or end == limit else require_number("an end of x_range", end)
            for end, limit in zip(x_range, cls().x_range, strict=True)
        )
        if low >= high:
            raise InputError(f"x_range must rise, not go from {low:g} to {high:g}")
        if x == "n":  # a sweep rounds its values of n, so an end must not just miss its own
            low, high = float(np.rint(low)), float(np.rint(high))
        return cls(name, (low, high))

    def scaled(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Return x and y on the scales of the fit. A value without a logarithm is not finite."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.log10(x) if self.is_log_x else x, np.log10(y) if self.is_log_y else y


class LineFit(NamedTuple):
    """A `LineFit` is the line through a series. Whatever could not be determined is NaN.

    Attributes
    ----------
    margin
        Half the width of the slope's 95% interval.
    x, y
        The two ends of the line.
    seeds
        The number of seeds that were fitted.
    bends
        Whether the points are so far from the line that its slope does not describe them.
    notes
        What a reader must know before trusting the slope.
    """

    slope: float = math.nan
    margin: float = math.nan
    x: tuple[float, float] = (math.nan, math.nan)
    y: tuple[float, float] = (math.nan, math.nan)
    seeds: int = 0
    bends: bool = False
    notes: tuple[str, ...] = ()


def series_points(rows: pd.DataFrame, average: str) -> pd.DataFrame:
    """Return a point for each place: the average x and y, the `count` of seeds, and `bound`.

    A point is a lower bound if it would rise with those of its values that are lower bounds.
    """
    places, values = rows["place"], rows[["x", "y"]]
    points = values.groupby(places).agg(average)
    is_bound = rows[["x_bound", "y_bound"]].to_numpy()
    if average == "median":
        is_raised = values.mask(is_bound, math.inf).groupby(places).median() != points
    else:
        is_raised = pd.DataFrame(is_bound, index=rows.index).groupby(places).any()
    return points.assign(count=rows["seed"].groupby(places).nunique(), bound=is_raised.any(axis=1))


def fit_line(rows: pd.DataFrame, options: FitOptions, is_averaged: bool) -> LineFit:
    """Fit a line through the averages of a series, or unless `is_averaged` through its graphs."""
    points, notes = _usable(series_points(rows, options.average), options, is_averaged)
    x, y = options.scaled(points["x"].to_numpy(), points["y"].to_numpy())
    if len(np.unique(x)) < 2:
        return LineFit(notes=(*notes, "a slope needs points at two values of x"))
    rows = rows[rows["place"].isin(points.index)]
    slope = float(_slopes(x, y))
    if is_averaged:
        spread = _spread_of_averages(rows, points, options)
    else:
        spread = _spread_of_graphs(rows["seed"], x, y)
    if spread.fault:
        notes.append(f"no interval, since {spread.fault}")
    is_line_expected = (options.is_log_x and options.is_log_y) or not is_averaged
    if bends := _bends(spread, np.ptp(y), is_line_expected):
        notes.append("the points bend away from the line, so the slope is no exponent")
    heights = y.mean() + slope * (np.array([x.min(), x.max()]) - x.mean())
    return LineFit(
        slope,
        math.nan if spread.fault else margin(spread.variance, spread.freedom),
        (float(points["x"].min()), float(points["x"].max())),
        tuple(10**heights if options.is_log_y else heights),
        rows["seed"].nunique(),
        bends,
        tuple(notes),
    )


def _usable(
    points: pd.DataFrame, options: FitOptions, is_averaged: bool
) -> tuple[pd.DataFrame, list[str]]:
    """Return the points that can be fitted, and a note on each kind of point that cannot."""
    points = points[points["x"].between(*options.x_range)]
    x, y = options.scaled(points["x"].to_numpy(), points["y"].to_numpy())
    is_bound, has_no_logarithm = points["bound"].to_numpy(), ~(np.isfinite(x) & np.isfinite(y))
    reasons = {
        "with only a lower bound, from an unproven clique or a timeout": is_bound,
        "whose x or y is at or below 0": has_no_logarithm & ~is_bound,
    }
    noun = options.average if is_averaged else "graph"
    notes = [
        f"left out {count_of(int(is_out.sum()), noun)} {reason}"
        for reason, is_out in reasons.items()
        if is_out.any()
    ]
    return points[~(is_bound | has_no_logarithm)], notes


def _slopes(x: Floats, y: Floats) -> Floats:
    """Return the least-squares slope along the last axis, or NaN where all x are equal."""
    with np.errstate(divide="ignore", invalid="ignore"):
        shifted = x - x[..., :1]  # exactly 0 where all x are equal
        centred = shifted - shifted.mean(-1, keepdims=True)
        return (centred * (y - y[..., :1])).sum(-1) / (centred**2).sum(-1)


def _residuals(x: Floats, y: Floats) -> Floats:
    """Return how far each point is above the least-squares line, along the last axis."""
    centred_x, centred_y = (values - values.mean(-1, keepdims=True) for values in (x, y))
    return centred_y - _slopes(x, y)[..., None] * centred_x


class _Spread(NamedTuple):
    """A `_Spread` says how much a slope varies between resamples, and how well its line fits.

    Attributes
    ----------
    misfit
        The largest distance of the series' trend from the line.
    chance
        The probability that noise round a true line gives such a trend, or NaN if that is unknown.
    fault
        Why the slope has no interval, or "" if it has one.
    """

    misfit: float
    chance: float = math.nan
    variance: float = math.nan
    freedom: float = 0
    fault: str = ""


def _spread_of_averages(rows: pd.DataFrame, points: pd.DataFrame, options: FitOptions) -> _Spread:
    """Resample the seeds, and fit the line through the averages of each resample."""
    x, y = options.scaled(points["x"].to_numpy(), points["y"].to_numpy())
    residuals, seeds = _residuals(x, y), points["count"].to_numpy()
    misfit = float(abs(residuals).max())
    if seeds.min() < 2:
        where = "there is" if seeds.max() < 2 else f"x = {points['x'].iloc[seeds.argmin()]:g} has"
        return _Spread(misfit, fault=f"{where} only one seed")
    xs, ys = options.scaled(*(resampled_averages(rows, axis, options.average) for axis in "xy"))
    slopes = _slopes(xs, ys)
    if 1 - (is_defined := np.isfinite(slopes)).mean() > _MOST_UNDEFINED:
        return _Spread(misfit, fault="too many values are at or below 0, or alike in x")
    # The places with few seeds and a large lever on the slope decide the degrees of freedom.
    levers = (x - x.mean()) / ((x - x.mean()) ** 2).sum()
    freedom = 1 / np.average(1 / (seeds - 1), weights=levers**2 / seeds)
    share = np.average(variance_shares(rows, options.average), weights=levers**2 / seeds)
    variance = float(slopes[is_defined].var() / share)
    if options.is_log_y and (rows["y"] % 1 == 0).all():  # a few counts may all agree by chance
        per_unit = levers / (points["y"].to_numpy() * math.log(10))
        variance = max(variance, _ROUNDING_VARIANCE * (per_unit**2 / seeds).sum())
    noise = np.cov(_residuals(xs[is_defined], ys[is_defined]).T) / share
    return _Spread(misfit, _chance_of_residuals(residuals, noise, freedom), variance, freedom)


def _chance_of_residuals(residuals: Floats, noise: Floats, freedom: float) -> float:
    """Return the probability of such residuals round a true line, given their covariance.

    This is the F-test for lack of fit, with Greenhouse and Geisser's degrees of freedom, since the
    residuals are correlated and unequally noisy.
    """
    expected = np.trace(noise)
    if expected < 1e-30:
        return 0.0
    dimensions = expected**2 / (noise**2).sum()
    return float(special.fdtrc(dimensions, dimensions * freedom, residuals @ residuals / expected))


def _spread_of_graphs(seeds: pd.Series, x: Floats, y: Floats) -> _Spread:
    """Fit the line through single graphs again without each seed in turn: the jackknife.

    Drawing seeds at random would not do, since a draw may have only one value of x. The trend of
    single graphs is a cubic curve, which an F-test compares with the line.
    """
    misfit, chance = 0.0, math.nan
    if len(x) > 4 and len(np.unique(x)) > 3:
        residuals = _residuals(x, y)
        trend = np.polynomial.Polynomial.fit(x, residuals, 3)(x)
        noise = max(((residuals - trend) ** 2).sum() / (len(x) - 4), 1e-30)
        misfit, chance = abs(trend).max(), special.fdtrc(2, len(x) - 4, trend @ trend / 2 / noise)
    count = seeds.nunique()
    if min(count, len(np.unique(x))) < 3:
        return _Spread(
            misfit,
            chance,
            fault="there are fewer than three seeds, or fewer than three values of x",
        )
    x, y = x - x.mean(), y - y.mean()
    terms = pd.DataFrame({"n": 1, "x": x, "y": y, "xx": x * x, "xy": x * y})
    rest = terms.sum() - terms.groupby(seeds.to_numpy()).sum()  # the sums without each seed
    slopes = (rest["n"] * rest["xy"] - rest["x"] * rest["y"]) / (
        rest["n"] * rest["xx"] - rest["x"] ** 2
    )
    return _Spread(misfit, chance, (count - 1) * slopes.var(ddof=0), count - 2)


def _bends(spread: _Spread, y_range: float, is_line_expected: bool) -> bool:
    """Return whether a series is too far from its line for the slope to describe it.

    Where a line is expected, as a power law is, a misfit counts only if noise does not explain it.
    If the noise is unknown, it counts from twice the usual size.
    """
    if not is_line_expected:
        return bool(spread.misfit > _BEND * y_range)
    if math.isnan(spread.chance):
        return bool(spread.misfit > 2 * _BEND * y_range)
    return bool(spread.misfit > _BEND * y_range and spread.chance < _SIGNIFICANCE)
