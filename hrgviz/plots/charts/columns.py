"""Chart any column of a sweep against another, with averages, spreads and fitted slopes."""

import math

import numpy as np
import pandas as pd

from hrgviz.clique import PHASES
from hrgviz.experiments.checked_rows import TIMES
from hrgviz.experiments.column_pair import ColumnPair
from hrgviz.experiments.line_fit import FitOptions, LineFit, fit_line, series_points
from hrgviz.experiments.resampling import margins_of_averages
from hrgviz.glossary import GLOSSARY
from hrgviz.plots.charts.axes import Axis, linear_axis, log_axis
from hrgviz.plots.charts.runs import QUANTITIES, SweepSelection, graphs_text, joined
from hrgviz.plots.charts.series import KeyEntry, Series, split
from hrgviz.plots.charts.sweeps import (
    GUIDE_DASH,
    LOG_PARAMETERS,
    PARAMETER_LABELS,
    Band,
    Chart,
    Intervals,
    Line,
    Strips,
    blank_chart,
    marked,
)
from hrgviz.plots.charts.timings import format_seconds
from hrgviz.utils.text import count_of

_LABELS = PARAMETER_LABELS | QUANTITIES | {phase: GLOSSARY[phase].label for phase in PHASES}
_ALONG_WORDS = {"alpha": "α", "avg_degree": "degree"}
_SPREAD = (0.1, 0.9)  # quantiles, which unlike a standard deviation suit a logarithmic axis too


def column_chart(
    pair: ColumnPair, y: str, x: str, options: FitOptions, is_brief: bool = False
) -> Chart:
    """Return the chart of a pair of columns, whose names are `y` and `x`.

    With `is_brief`, it suits a narrow place beside a table of its slopes. The legend does not
    repeat them, the caption does not explain the marks, and a logarithmic x has fewer ticks.
    """
    shown, selection = pair.shown, SweepSelection(pair.shown, pair.left_out, pair.settings)
    if shown.empty:
        return blank_chart(selection, _LABELS.get(x, x), _LABELS.get(y, y))
    series, _ = split(shown, pair.series_settings)
    options = _with_scales(options, pair, series, y, x)
    at = shown["x"]
    if pair.is_x_a_parameter:
        at = Strips(at, 0, 1, options.is_log_x).place(at, shown["seed"])
    x_axis, y_axis = _axis(x, at, options.is_log_x), _axis(y, shown["y"], options.is_log_y)

    runs, averages, lines, bands, intervals, key, fits = [], [], [], [], [], [], []
    for each in series:
        runs.append(_runs(each, at, x_axis, y_axis, y in TIMES))
        centre = _averages(each, pair, options.average)
        centre = centre.assign(x=x_axis.place(centre["x"]), y=y_axis.place(centre["y"]))
        averages.append(centre.assign(colour=each.colour, marker=each.marker))
        if pair.along:
            band, bars = _spreads(each, centre, y_axis, options.average)
            bands.append(band)
            intervals += [bars] if len(bars.x) else []
            middle = centre["y"].to_numpy()
            lines.append(Line("Average", band.x, middle, each.colour, each.dash, 2.2))
        fits.append(fit := fit_line(each.rows, options, pair.along is not None))
        label = each.name
        if _is_drawn(fit):
            dash = GUIDE_DASH if pair.along else each.dash
            lines.append(Line("Fit", np.array(fit.x), np.array(fit.y), each.colour, dash, 1.5))
        if _is_drawn(fit) and not is_brief:
            label = ": ".join(filter(None, (label, f"slope {slope_text(fit.slope, fit.margin)}")))
        key += [KeyEntry(label, each.colour, each.dash, each.marker)] if label else []

    every_run, every_average = pd.concat(runs), pd.concat(averages)
    graphs = f"{options.average} of {graphs_text(every_average['count'])}"
    if pair.along and not pair.is_x_a_parameter:
        graphs += f" at each {_ALONG_WORDS.get(pair.along, pair.along.strip())}"
    if is_brief:
        x_axis, fit_text = _with_decade_ticks(x_axis), ""
    else:
        graphs += ", its 95% interval," if intervals else ""
        graphs += " and the middle 80%" if bands else ""
        fit_text = _fit_text(fits, options, "dotted" if pair.along else "lines")
    caption = (
        joined(selection.fixed_text(), graphs),
        fit_text,
        joined(_bounds_text(int(every_run["bound"].sum())), selection.left_out_text()),
    )
    marks = marked(every_run, 5), marked(every_average, 11)
    return Chart(x_axis, y_axis, caption, marks[0], lines, marks[1], key, bands, intervals)


def slope_text(slope: float, margin: float) -> str:
    """Return a slope to at most three digits, with its margin if that shows: '0.250 ± 0.031'."""
    places = 2 - math.floor(math.log10(abs(slope) or 1))
    if not margin >= max(10.0**-places / 2, 1e-9):
        return f"{round(slope, places):,g}".replace("-", "−")
    places = min(places, max(3, -math.floor(math.log10(margin))))
    texts = (f"{round(value, places):,.{max(places, 0)}f}" for value in (slope, margin))
    return " ± ".join(texts).replace("-", "−")


def _with_scales(
    options: FitOptions, pair: ColumnPair, series: list[Series], y: str, x: str
) -> FitOptions:
    """Return the options with the scales that suit the values."""
    xs, ys = pair.shown["x"], pair.shown["y"]
    if pair.is_x_a_parameter:  # α and the temperature are usually stepped evenly
        is_log_x = x in LOG_PARAMETERS or (xs.min() > 0 and _spans(xs, 100))
    else:
        is_log_x = _spans(xs, 10)
    means = (each.rows.groupby("place" if pair.along else "status")["y"].mean() for each in series)
    is_positive = ys.min() >= 0 and all((each > 0).all() for each in means)
    is_log_y = _spans(ys, 10) or (is_positive and (is_log_x or y in TIMES))
    return options._replace(is_log_x=bool(is_log_x), is_log_y=bool(is_log_y))


def _spans(values: pd.Series, factor: float) -> bool:
    """Return whether no value is negative, and the positive ones differ by this factor."""
    return bool(values.min() >= 0 and factor * values[values > 0].min() <= values.max())


def _axis(column: str, values: pd.Series, is_log: bool) -> Axis:
    """Return the axis for a column's values."""
    label, is_time = _LABELS.get(column, column), column in TIMES
    if is_log:
        return log_axis(label, values, format_seconds if is_time else None)
    return linear_axis(f"{label}, in seconds" if is_time else label, values)


def _with_decade_ticks(axis: Axis) -> Axis:
    """Return the axis with only its ticks at powers of 10, if it has at least two of those."""
    ticks = [tick for tick in axis.ticks or () if math.log10(tick[0]).is_integer()]
    return axis._replace(ticks=ticks) if len(ticks) > 1 else axis


def _runs(series: Series, at: pd.Series, x: Axis, y: Axis, is_time: bool) -> pd.DataFrame:
    """Return the points of a series' single graphs. `at` has the x of every row of the chart."""
    rows = series.rows
    texts = rows["y"].map(format_seconds if is_time else "{:,.6g}".format)
    return rows.assign(
        x=x.place(at[rows.index]),
        y=y.place(rows["y"]),
        text=texts.mask(rows["y_bound"], "at least " + texts),
        bound=rows["x_bound"] | rows["y_bound"],
        colour=series.colour,
        marker=series.marker,
    )


def _averages(series: Series, pair: ColumnPair, average: str) -> pd.DataFrame:
    """Return the points of a series' averages. A series of single graphs has one, of them all."""
    return series_points(series.rows if pair.along else series.rows.assign(place=0), average)


def _spreads(series: Series, centre: pd.DataFrame, y: Axis, average: str) -> tuple[Band, Intervals]:
    """Return the band of a series' graphs, and the error bars of its averages at `centre`."""
    values, at = series.rows.groupby("place")["y"], centre["x"].to_numpy()
    bottom, top = (y.place(values.quantile(share)) for share in _SPREAD)
    middle, margins = values.agg(average).to_numpy(), margins_of_averages(series.rows, average)
    is_known = np.isfinite(margins) & ~centre["bound"].to_numpy()
    ends = middle + np.outer((-1, 1), margins)
    if y.is_log:  # the interval of the logarithm, which never reaches 0
        ratios = np.divide(margins, middle, out=np.zeros_like(middle), where=middle > 0)
        ends = middle * np.exp(np.outer((-1, 1), ratios.clip(max=100)))
    low, high = np.clip(y.place(ends), *y.limits)
    middle = y.place(middle)
    bars = Intervals(at[is_known], middle[is_known], low[is_known], high[is_known], series.colour)
    return Band(at, bottom, top, series.colour), bars


def _is_drawn(fit: LineFit) -> bool:
    """Return whether there is a line, and it describes its series."""
    return math.isfinite(fit.slope) and not fit.bends


def _fit_text(fits: list[LineFit], options: FitOptions, look: str) -> str:
    """Return the caption's words for the fitted lines, which depend on the axes' scales."""
    scales = {
        (True, True): " on these logarithmic axes",
        (True, False): " against log₁₀ x",
        (False, True): " of log₁₀ y",
        (False, False): " on these linear axes",
    }
    drawn = f"{look}: least squares{scales[options.is_log_x, options.is_log_y]}"
    bending = sum(fit.bends for fit in fits)
    which = "the series" if len(fits) == 1 else f"{bending} of {len(fits)} series"
    return joined(
        drawn if any(map(_is_drawn, fits)) else "", f"no line fits {which}" if bending else ""
    )


def _bounds_text(count: int) -> str:
    """Return the caption's words for `count` values that are lower bounds, or "" for none."""
    return f"▲ lower bound: {count_of(count, 'run')} unproven or timed out" if count else ""
