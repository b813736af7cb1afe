"""Estimate the uncertainty of a sweep's averages by resampling whole seeds.

One seed gives the same random points at every place of the grid, so its rows are correlated. Only
different seeds are independent. A resample therefore draws seeds with replacement, and takes all
rows of each.

With few seeds, the percentiles of such resamples give too narrow an interval. So the interval is
Student's t times their standard deviation, corrected for the size of the sample.
"""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import special, stats

from hrgviz.utils.arrays import Floats

RESAMPLES = 2000
_CONFIDENCE = 0.95
_CELLS_AT_ONCE = 2**21  # of the matrix of counts


def resampled_counts(seeds: pd.Series) -> Iterator[Floats]:
    """Yield matrices that say how often each resample (a line) takes each row (a column).

    They have `RESAMPLES` lines in all, and depend only on the seeds.
    """
    distinct, seed_of_row = np.unique(seeds, return_inverse=True)
    random, count = np.random.default_rng(0), len(distinct)
    step = max(_CELLS_AT_ONCE // len(seeds), 1)
    for start in range(0, RESAMPLES, step):
        lines = min(step, RESAMPLES - start)
        drawn = random.integers(count, size=(lines, count)) + count * np.arange(lines)[:, None]
        counts = np.bincount(drawn.ravel(), minlength=lines * count).reshape(lines, count)
        yield counts[:, seed_of_row].astype(float)


def resampled_averages(rows: pd.DataFrame, column: str, average: str) -> Floats:
    """Return the mean or median of a column in each resample (a line) at each place (a column).

    A resample that has no row at some place gets the average of all rows there.
    """
    values, grouped = rows[column].to_numpy(float), rows.groupby("place")
    places = [at[np.argsort(values[at])] for _, at in sorted(grouped.indices.items())]
    weighted = _weighted_median if average == "median" else _weighted_mean

    def averages(counts: Floats, at: np.ndarray) -> Floats:
        taken = counts[:, at]
        taken[taken.sum(axis=1) == 0] = 1
        return weighted(values[at], taken)

    parts = resampled_counts(rows["seed"])
    return np.vstack([np.column_stack([averages(part, at) for at in places]) for part in parts])


def _weighted_mean(values: Floats, counts: Floats) -> Floats:
    return counts @ values / counts.sum(axis=1)


def _weighted_median(ascending: Floats, counts: Floats) -> Floats:
    """Return the median of the values for each line of counts, as `numpy.median` defines it."""
    so_far = counts.cumsum(axis=1)
    half = so_far[:, -1:] / 2
    return (ascending[(so_far < half).sum(axis=1)] + ascending[(so_far <= half).sum(axis=1)]) / 2


def variance_shares(rows: pd.DataFrame, average: str) -> Floats:
    """Return, for each place, the share of its average's true variance that resamples show.

    For a mean of all k seeds that is (k − 1) / k. It is more at a place that lacks some seeds,
    whose number of rows varies between resamples. Resamples do not understate a median's variance.
    """
    own, every = rows.groupby("place")["seed"].nunique().to_numpy(), rows["seed"].nunique()
    if average == "median":
        return np.ones(len(own))
    drawn = np.arange(1, every + 1)
    return np.array(
        [(k - 1) * (stats.binom.pmf(drawn, every, k / every) @ (1 / drawn)) for k in own]
    )


def margin(variance: float, freedom: float) -> float:
    """Return half the width of a 95% interval, for a variance with these degrees of freedom."""
    return float(special.stdtrit(freedom, (1 + _CONFIDENCE) / 2)) * math.sqrt(variance)


def margins_of_averages(rows: pd.DataFrame, average: str) -> Floats:
    """Return half the width of the 95% interval of the average `y` at each place, or NaN."""
    places = zip(
        resampled_averages(rows, "y", average).var(axis=0),
        variance_shares(rows, average),
        rows.groupby("place")["seed"].nunique(),
        strict=True,
    )
    return np.array(
        [margin(shown / share, k - 1) if k > 1 else math.nan for shown, share, k in places]
    )
