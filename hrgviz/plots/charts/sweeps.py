"""Work out the charts of a sweep's sizes and running times, and draw any chart of a sweep."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import holoviews as hv
import numpy as np
import pandas as pd

from hrgviz.errors import require_choice
from hrgviz.experiments.checked_rows import GIVEN_C, PARAMETERS
from hrgviz.experiments.predictions import is_in_papers_range
from hrgviz.plots.charts.axes import Axis, count_axis, linear_axis, log_axis
from hrgviz.plots.charts.rendering import ChartStyle, styled_overlay, use_bokeh
from hrgviz.plots.charts.runs import (
    QUANTITIES,
    SweepSelection,
    describe,
    graphs_text,
    joined,
    select,
    timeouts_text,
)
from hrgviz.plots.charts.series import KeyEntry, Series, split
from hrgviz.plots.charts.timings import format_seconds
from hrgviz.plots.theme import GREY
from hrgviz.utils.arrays import Floats

GUIDE_DASH = "dotted"
MARK_COLUMNS = ("colour", "marker", "size")
RUN_COLUMNS = (*PARAMETERS, "seed", "text", *MARK_COLUMNS)
RUN_TOOLTIPS = (
    ("value", "@text"),
    ("graph", "n = @n{0,0}, α = @alpha{0.[0000]}, degree @avg_degree{0.[0000]}"),
    ("", "T = @temperature{0.[0000]}, seed @seed{0}"),
)

PARAMETER_LABELS = {
    "n": "vertices n",
    "alpha": "α",
    "avg_degree": "average degree",
    GIVEN_C: "C",
    "temperature": "temperature T",
}
LOG_PARAMETERS = ("n", "avg_degree")
_GOLDEN_RATIO = (1 + 5**0.5) / 2  # its multiples spread consecutive seeds evenly


class Line(NamedTuple):
    """A `Line` is a polyline of a chart. Its `role`, such as "Average", is its HoloViews group."""

    role: str
    x: Floats
    y: Floats
    colour: str
    dash: str
    width: float


class Band(NamedTuple):
    """A `Band` is the shaded area from `low` to `high` that shows the spread of a series."""

    x: Floats
    low: Floats
    high: Floats
    colour: str


class Intervals(NamedTuple):
    """An `Intervals` holds the error bars of a series' averages, each from `low` to `high`."""

    x: Floats
    y: Floats
    low: Floats
    high: Floats
    colour: str


class Chart(NamedTuple):
    """A `Chart` holds all that a chart of a sweep shows, ready for `sweep_overlay` to draw.

    Attributes
    ----------
    caption
        The lines above the chart.
    runs
        A row for the point of each single run, with the columns x, y and `RUN_COLUMNS`.
    averages
        A row for the point of each average, with the columns x, y and `MARK_COLUMNS`.
    key
        The entries of the legend.
    """

    x: Axis
    y: Axis
    caption: tuple[str, ...]
    runs: pd.DataFrame
    lines: list[Line]
    averages: pd.DataFrame
    key: list[KeyEntry]
    bands: Sequence[Band] = ()
    intervals: Sequence[Intervals] = ()


def trend_chart(
    rows: pd.DataFrame, quantity: str, average: str = "mean", across: str | None = None
) -> Chart:
    """Return the chart of a quantity's single runs and averages against the parameter `across`.

    By default that is the first parameter that varies, or n if none does.
    """
    require_choice("average", average, ("mean", "median"))
    selection = select(rows, quantity, with_timeouts=True)
    complete = [name for name in selection.varying if selection.shown[name].notna().all()]
    across = across or next((name for name in PARAMETER_LABELS if name in complete), "n")
    if selection.shown.empty:
        return blank_chart(selection, PARAMETER_LABELS[across], QUANTITIES[quantity])
    y = _value_axis(selection, quantity)
    series, key = split(selection.shown, [name for name in selection.varying if name != across])
    lines, points, centres = [], [], []
    for index, each in enumerate(series):
        strips = Strips(selection.shown[across], index, len(series), across in LOG_PARAMETERS)
        runs = _described(each, quantity, y)
        points.append(runs.assign(x=strips.place(runs[across], runs["seed"])))
        centre = runs.groupby(across, as_index=False).agg(
            value=(quantity, average), count=("seed", "nunique"), bound=("bound", "any")
        )
        centre["x"], centre["y"] = strips.place(centre[across]), y.place(centre["value"])
        centres.append(centre.assign(colour=each.colour, marker=each.marker))
        lines.append(_line("Average", centre, each, 2.2))
        if (quantity, across) == ("kernel_size", "n"):
            lines += _guide(each, centre)
    if any(line.role == "Guide" for line in lines):
        key.append(KeyEntry("slope 1 − α", GREY, GUIDE_DASH))
    runs, averages = pd.concat(points), pd.concat(centres)
    make_axis = log_axis if across in LOG_PARAMETERS else linear_axis
    x = make_axis(PARAMETER_LABELS[across], runs["x"])
    caption = (
        joined(selection.fixed_text(), f"{average} of {graphs_text(averages['count'])}"),
        joined(timeouts_text("▲", int(runs["bound"].sum())), selection.left_out_text()),
    )
    return Chart(x, y, caption, marked(runs, 6), lines, marked(averages, 11), key)


def cactus_chart(rows: pd.DataFrame, quantity: str) -> Chart:
    """Return the cactus plot at the largest n: each series' values in ascending order, by rank."""
    selection = select(rows, require_choice("quantity", quantity, QUANTITIES)).at_largest_n()
    label = "graphs at or below this value"
    if selection.shown.empty:
        return blank_chart(selection, label, QUANTITIES[quantity])
    y = _value_axis(selection, quantity)
    series, key = split(selection.shown, selection.varying)
    lines, points = [], []
    for each in series:
        ranked = _described(each, quantity, y).sort_values([quantity, "seed"])
        points.append(ranked.assign(x=np.arange(1.0, len(ranked) + 1)))
        lines.append(_line("Ranks", points[-1], each, 1.5))
    x = count_axis(label, max(map(len, points)))
    caption = (selection.fixed_text(), selection.left_out_text())
    return Chart(x, y, caption, marked(pd.concat(points), 8), lines, _no_marks(), key)


class Strips:
    """A `Strips` shifts a series' points sideways, so that equal parameter values do not overlap.

    At each of the parameter's `values`, `count` series get a narrow strip each, side by side. This
    object places the series that has the number `index`.
    """

    def __init__(self, values: pd.Series, index: int, count: int, is_log: bool) -> None:
        self._is_log = is_log
        distinct = np.unique(np.log10(values) if self._is_log else values)
        gap = np.diff(distinct).min() if len(distinct) > 1 else 1.0
        self._width = gap * min(0.06, 0.28 / count)
        self._offset = index - (count - 1) / 2

    def place(self, values: pd.Series, seeds: pd.Series | int = 0) -> pd.Series:
        """Return each value's x: the strip's middle for seed 0, and elsewhere in it for others."""
        within = (seeds * _GOLDEN_RATIO + 0.5) % 1 - 0.5
        shift = self._width * (self._offset + 0.7 * within)
        return values * 10**shift if self._is_log else values + shift


def _guide(series: Series, averages: pd.DataFrame) -> list[Line]:
    """Return the guide line n^(1 − α) in a list, which is empty if the series can have none.

    The line goes through the last average, since the paper's bound is asymptotic.
    """
    last = averages.iloc[-1]
    alpha, temperature = series.rows[["alpha", "temperature"]].iloc[0]
    if len(averages) < 2 or last["value"] == 0 or not is_in_papers_range(alpha, temperature):
        return []
    ends = averages["x"].to_numpy()[[0, -1]]
    heights = last["value"] * (ends / last["x"]) ** (1 - alpha)
    return [Line("Guide", ends, heights, series.colour, GUIDE_DASH, 1.5)]


def _line(role: str, points: pd.DataFrame, series: Series, width: float) -> Line:
    """Return the line through the points, in the series' colour and dashes."""
    x, y = (points[name].to_numpy(float) for name in "xy")
    return Line(role, x, y, series.colour, series.dash, width)


def _described(series: Series, quantity: str, y: Axis) -> pd.DataFrame:
    """Return the series' rows with columns for their y, style and tooltip text.

    The column `bound` is True where the value is only a lower bound, since the run timed out.
    """
    rows, values = series.rows, series.rows[quantity]
    bound = (rows["status"] == "timeout") & (quantity == "TOTAL")
    if quantity == "TOTAL":
        texts = rows["method"] + np.where(bound, ": over ", ": ") + values.map(format_seconds)
    else:
        texts = values.map(f"{QUANTITIES[quantity]} {{:,.0f}}".format)
    look = {"colour": series.colour, "marker": series.marker}
    return rows.assign(y=y.place(values), bound=bound, text=texts, **look)


def marked(points: pd.DataFrame, size: int) -> pd.DataFrame:
    """Return the points with this marker size, and a larger triangle for each lower bound."""
    bound = points["bound"]
    return points.assign(
        marker=np.where(bound, "triangle", points["marker"]), size=np.where(bound, 1.5 * size, size)
    )


def _no_marks() -> pd.DataFrame:
    """Return an empty table of points, in which the columns of texts have the dtype object.

    The browser refuses an array of floats as colours, even an empty one.
    """
    texts = dict.fromkeys(("calibration", "text", "colour", "marker"), object)
    return pd.DataFrame(columns=["x", "y", *RUN_COLUMNS], dtype=float).astype(texts)


def _value_axis(selection: SweepSelection, quantity: str) -> Axis:
    """Return the logarithmic y axis for the quantity's values in the rows shown."""
    label, values = QUANTITIES[quantity], selection.shown[quantity]
    return (
        log_axis(label, values, format_seconds) if quantity == "TOTAL" else log_axis(label, values)
    )


def blank_chart(selection: SweepSelection, x_label: str, y_label: str) -> Chart:
    """Return a chart with bare axes, whose caption says why there is nothing to show."""
    x, y = (Axis(label, (1, 2), [(1, "")]) for label in (x_label, y_label))
    caption = ("nothing to show", selection.left_out_text())
    return Chart(x, y, caption, _no_marks(), [], _no_marks(), [])


def sweep_overlay(chart: Chart, style: ChartStyle, *on_top: Any) -> Any:
    """Return the chart as a HoloViews overlay, in which the single runs are the element `Runs`."""
    use_bokeh()
    marks = {"color": "colour", "marker": "marker", "size": "size", "show_legend": False}
    points, columns, tooltips = chart.runs, list(RUN_COLUMNS), list(RUN_TOOLTIPS)
    if GIVEN_C in points and points[GIVEN_C].notna().any():
        densities = points[["avg_degree", GIVEN_C]].to_dict("records")
        points = points.assign(C=points[GIVEN_C], density=list(map(describe, densities)))
        columns += ["C", "density"]
        tooltips[1] = ("graph", "n = @n{0,0}, α = @alpha{0.[0000]}, @density")
    runs = hv.Scatter(points, "x", ["y", *columns], group="Runs").opts(
        **marks,
        fill_alpha=0.55,
        line_alpha=0,
        hover_fill_alpha=1,
        hover_line_alpha=1,
        hover_line_color=style.theme.text,
        hover_tooltips=tooltips,
    )
    lines = [
        hv.Curve((line.x, line.y), group=line.role).opts(
            color=line.colour, line_dash=line.dash, line_width=line.width, show_legend=False
        )
        for line in chart.lines
    ]
    averages = hv.Points(chart.averages, ["x", "y"], list(MARK_COLUMNS), group="Averages")
    key, nowhere = [], [(np.nan, np.nan)]  # these appear in the legend alone
    for label, colour, dash, marker in chart.key:
        line = hv.Curve(nowhere, group="Key", label=label)
        key.append(line.opts(color=colour, line_dash=dash, line_width=2.5))
        if marker:
            mark = hv.Scatter(nowhere, group="Key mark", label=label)
            key.append(mark.opts(color=colour, marker=marker, size=9))
    bands = [
        hv.Area(band[:3], "x", ["y", "y2"], group="Spread").opts(
            fill_color=band.colour, fill_alpha=0.16, line_alpha=0, show_legend=False
        )
        for band in chart.bands
    ]
    bars = [
        hv.ErrorBars(
            (x, y, y - low, high - y), "x", ["y", "below", "above"], group="Interval"
        ).opts(color=colour, line_width=2, lower_head=None, upper_head=None, show_legend=False)
        for x, y, low, high, colour in chart.intervals
    ]
    averages = averages.opts(**marks, line_color=style.theme.card)
    elements = [*bands, runs, *lines, *bars, averages, *key, *on_top]
    return styled_overlay(elements, chart.x, chart.y, style, "\n".join(filter(None, chart.caption)))
