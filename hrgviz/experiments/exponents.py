"""Tabulate the exponents of a sweep: the slopes of its series on logarithmic axes."""

import math
import warnings
from typing import Any

import pandas as pd

from hrgviz.experiments.checked_rows import GIVEN_C, IS_INNER, groups, varying
from hrgviz.experiments.column_pair import ColumnPair, column_pair, has_repeated_runs
from hrgviz.experiments.line_fit import FitOptions, LineFit, fit_line
from hrgviz.experiments.predictions import predicted_exponent
from hrgviz.utils.text import count_of

_FIT_TYPES = dict.fromkeys(("slope", "low", "high", "x_min", "x_max", "predicted"), "float64")
_FIT_TYPES |= {"seeds": "int64", "note": "str"}


def exponents(
    rows: pd.DataFrame,
    y: str = "clique_size",
    x: str = "n",
    *,
    x_range: tuple[float | None, float | None] | None = None,
    average: str = "mean",
    along: str | None = None,
) -> pd.DataFrame:
    """Fit a power law y ∝ x^slope to each series of a sweep, with a 95% interval for the slope.

    Each combination of the other parameters is a series. So is each method, if `y` is a time or if
    the methods differ in either column. The slope is that of the least-squares line through the
    series' averages, on logarithmic axes. `plot_sweep` draws the same lines where both of its
    axes are logarithmic.

    A seed gives the same random points across the grid, so its rows are not independent. The
    interval therefore comes from resampling whole seeds, and is widened for few seeds by Student's
    t. The same rows always give the same interval. It is that of the slope over the range that was
    fitted, which may be far from the limit for large n.

    An average that is only a lower bound, because of an unproven clique or a timeout, is not
    fitted. Nor is one at or below 0.

    Parameters
    ----------
    rows : pandas.DataFrame
        The rows that `sweep` returns or that `pandas.read_csv` reads back, any subset of them, or
        several such tables joined by `pandas.concat`. It needs the columns `x`, `y` and `seed`, and
        those of the parameters that vary. `predicted` needs `alpha` and `temperature`.
    y : str, default "clique_size"
        The column that grows. It must hold numbers.
    x : str, default "n"
        The column that it grows with. It must hold numbers.
    x_range : pair of float, optional
        The smallest and the largest x to fit. Either may be None. By default all are fitted.
    average : {"mean", "median"}, default "mean"
        The average that the line goes through.
    along : {"n", "alpha", "avg_degree", "C", "temperature"}, optional
        For an `x` that is no parameter: the parameter that changes along a series. Both columns are
        averaged at each of its values. By default that is n for `x="m"`, and for an `x` that
        follows from the parameters, the first that it depends on. For any other `x`, each point of
        the grid is a series, and the line goes through its single graphs.

    Returns
    -------
    pandas.DataFrame
        A row for each series. A value that cannot be determined is NaN. The columns are:

        - The parameters that are fixed within a series, and `method` if each has its own.
        - `slope`: the exponent.
        - `low`, `high`: the ends of its 95% interval.
        - `x_min`, `x_max`: the range of x that was fitted.
        - `predicted`: the exponent that theory gives for large n, where it gives one. For ½ < α < 1
          at temperature 0, that is 1 − α for the clique against n, and as an upper bound for the
          kernel too.
        - `seeds`: the number of seeds that were fitted.
        - `note`: what was left out, why a value is missing, or that the points do not lie on a
          line. It is empty if all is well.

    Raises
    ------
    InputError
        If `rows` is not the DataFrame of a sweep, if `x` or `y` is not one of its columns of
        numbers, or if another argument is invalid.

    Warns
    -----
    UserWarning
        If any series has a note.

    See Also
    --------
    sweep : Makes the rows.
    plot_sweep : Draws the series and their lines.

    Examples
    --------
    >>> import hrgviz
    >>> rows = hrgviz.sweep(n=[300, 1000, 3000], alpha=[0.7, 0.9], seeds=10, progress=False)
    >>> hrgviz.exponents(rows, "m")[["alpha", "slope", "predicted"]].round(1)
       alpha  slope  predicted
    0    0.7    1.1        1.0
    1    0.9    1.0        1.0
    """
    options = FitOptions.checked(average, x_range, x)
    pair = column_pair(rows, x, y, along, may_lack_columns=True)
    table = exponent_table(pair, x, y, options)
    table = table[[name for name in table if name in rows or name in _FIT_TYPES]]
    if notes := [note for note in table["note"] if note]:
        message = f"{len(notes):,} of {len(table):,} series: {notes[0]}. See the column 'note'"
        warnings.warn(message, stacklevel=2)
    return table


def exponent_table(pair: ColumnPair, x: str, y: str, options: FitOptions) -> pd.DataFrame:
    """Return the table that `exponents` describes, without a warning."""
    every_row = pd.concat([pair.shown.assign(is_shown=True), pair.left_out.assign(is_shown=False)])
    fixed = [name for name in pair.settings if name != pair.along]
    records = []
    for _, part in groups(every_row, varying(every_row, tuple(fixed))):
        shown, settings = part[part["is_shown"]], part.iloc[0]
        fit = LineFit()
        if len(shown):
            shown = shown.astype({"x_bound": bool, "y_bound": bool})
            fit = fit_line(shown, options, pair.along is not None)
        notes = [*_left_out_notes(part[~part["is_shown"]], options), *fit.notes]
        if has_repeated_runs(shown):
            notes.append(
                "a seed has several values at one x, which are pooled; if a further parameter "
                "tells them apart, pass the rows of each of its values alone"
            )
        records.append(
            [
                *settings[fixed],
                fit.slope,
                fit.slope - fit.margin,
                fit.slope + fit.margin,
                *fit.x,
                predicted_exponent(y, x, pair.along, settings),
                fit.seeds,
                "; ".join(notes),
            ]
        )
    table = pd.DataFrame(records, columns=[*fixed, *_FIT_TYPES]).astype(_FIT_TYPES)
    return _with_public_settings(table)


def _left_out_notes(rows: pd.DataFrame, options: FitOptions) -> list[str]:
    """Return a note on the rows in the range of x that have no value, or none if there are none."""
    rows = rows[rows["x"].isna() | rows["x"].between(*options.x_range)]
    reasons = {"failed": "that failed", "timeout": "that timed out", "ok": "without a value"}
    counts = rows["status"].value_counts()
    return [
        f"left out {count_of(int(counts[status]), 'row')} {reason}"
        for status, reason in reasons.items()
        if status in counts
    ]


def _with_public_settings(table: pd.DataFrame) -> pd.DataFrame:
    """Return the table with its settings named as in a sweep, and without those that none uses."""
    unused: dict[str, Any] = {"avg_degree": math.nan, GIVEN_C: math.nan, IS_INNER: False}
    idle = [
        name for name, value in unused.items() if name in table and table[name].isin([value]).all()
    ]
    return table.drop(columns=idle).rename(columns=str.strip)
