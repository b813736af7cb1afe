"""The charts of a sweep's kernel sizes and running times."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import holoviews as hv
import numpy as np
import pandas as pd

from hrgviz.errors import require_choice
from hrgviz.plots.charts.axes import Axis, count_axis, linear_axis, log_axis
from hrgviz.plots.charts.rendering import ChartStyle, styled_overlay, use_bokeh
from hrgviz.plots.charts.runs import (
    PARAMETERS,
    QUANTITIES,
    Selection,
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
    "temperature": "temperature T",
}
LOG_PARAMETERS = ("n", "avg_degree")
_GOLDEN_RATIO = (1 + 5**0.5) / 2  # its multiples spread consecutive seeds evenly


class Line(NamedTuple):
    role: str
    x: Floats
    y: Floats
    colour: str
    dash: str
    width: float


class Band(NamedTuple):
    x: Floats
    low: Floats
    high: Floats
    colour: str


class Chart(NamedTuple):
    """Beside x and y, `runs` has the RUN_COLUMNS and `averages` the MARK_COLUMNS."""

    x: Axis
    y: Axis
    caption: tuple[str, str]
    runs: pd.DataFrame
    lines: list[Line]
    averages: pd.DataFrame
    key: list[KeyEntry]
    bands: Sequence[Band] = ()


def trend_chart(
    rows: pd.DataFrame, quantity: str, average: str = "mean", across: str | None = None
) -> Chart:
    """Single runs and their averages against a parameter, by default the first that varies."""
    require_choice("average", average, ("mean", "median"))
    selection = select(rows, quantity, with_timeouts=True)
    across = across or next((name for name in PARAMETER_LABELS if name in selection.varying), "n")
    if selection.shown.empty:
        return blank_chart(selection, PARAMETER_LABELS[across], QUANTITIES[quantity])
    y = _value_axis(selection, quantity)
    series, key = split(selection.shown, [name for name in selection.varying if name != across])
    lines, points, centres = [], [], []
    for index, each in enumerate(series):
        strips = Strips(selection.shown[across], index, len(series))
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
    x = (log_axis if across in LOG_PARAMETERS else linear_axis)(PARAMETER_LABELS[across], runs["x"])
    caption = (
        joined(selection.fixed_text(), f"{average} of {graphs_text(averages['count'])}"),
        joined(timeouts_text("▲", int(runs["bound"].sum())), selection.left_out_text()),
    )
    return Chart(x, y, caption, _marked(runs, 6), lines, _marked(averages, 11), key)


def cactus_chart(rows: pd.DataFrame, quantity: str) -> Chart:
    """The runs of the largest n, by rank."""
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
    return Chart(x, y, caption, _marked(pd.concat(points), 8), lines, _no_marks(), key)


class Strips:
    """Gives one of several series a narrow strip of its own beside each value of a parameter."""

    def __init__(self, values: pd.Series, index: int, count: int) -> None:
        self._is_log = values.name in LOG_PARAMETERS
        distinct = np.unique(np.log10(values) if self._is_log else values)
        gap = np.diff(distinct).min() if len(distinct) > 1 else 1.0
        self._width = gap * min(0.06, 0.28 / count)
        self._offset = index - (count - 1) / 2

    def place(self, values: pd.Series, seeds: pd.Series | int = 0) -> pd.Series:
        """Where values are drawn: seed 0 in the middle of the strip, and others across it."""
        within = (seeds * _GOLDEN_RATIO + 0.5) % 1 - 0.5
        shift = self._width * (self._offset + 0.7 * within)
        return values * 10**shift if self._is_log else values + shift


def _guide(series: Series, averages: pd.DataFrame) -> list[Line]:
    """The power law n^(1 − α) through the last average: the paper's bound is asymptotic."""
    last = averages.iloc[-1]
    if len(averages) < 2 or last["value"] == 0:
        return []
    ends = averages["x"].to_numpy()[[0, -1]]
    heights = last["value"] * (ends / last["x"]) ** (1 - series.rows["alpha"].iloc[0])
    return [Line("Guide", ends, heights, series.colour, GUIDE_DASH, 1.5)]


def _line(role: str, points: pd.DataFrame, series: Series, width: float) -> Line:
    x, y = (points[name].to_numpy(float) for name in "xy")
    return Line(role, x, y, series.colour, series.dash, width)


def _described(series: Series, quantity: str, y: Axis) -> pd.DataFrame:
    """The rows with their height, colour and tooltip; `bound` marks times that are lower bounds."""
    rows, values = series.rows, series.rows[quantity]
    bound = (rows["status"] == "timeout") & (quantity == "TOTAL")
    if quantity == "TOTAL":
        texts = rows["method"] + np.where(bound, ": over ", ": ") + values.map(format_seconds)
    else:
        texts = values.map(f"{QUANTITIES[quantity]} {{:,.0f}}".format)
    look = {"colour": series.colour, "marker": series.marker}
    return rows.assign(y=y.place(values), bound=bound, text=texts, **look)


def _marked(points: pd.DataFrame, size: int) -> pd.DataFrame:
    bound = points["bound"]
    return points.assign(
        marker=np.where(bound, "triangle", points["marker"]), size=np.where(bound, 1.5 * size, size)
    )


def _no_marks() -> pd.DataFrame:
    """An empty table. The browser refuses even an empty array of floats as colours."""
    texts = dict.fromkeys(("calibration", "text", "colour", "marker"), object)
    return pd.DataFrame(columns=["x", "y", *RUN_COLUMNS], dtype=float).astype(texts)


def _value_axis(selection: Selection, quantity: str) -> Axis:
    label, values = QUANTITIES[quantity], selection.shown[quantity]
    return (
        log_axis(label, values, format_seconds) if quantity == "TOTAL" else log_axis(label, values)
    )


def blank_chart(selection: Selection, x_label: str, y_label: str) -> Chart:
    """Bare axes, under the reason why there is nothing to show."""
    x, y = (Axis(label, (1, 2), [(1, "")]) for label in (x_label, y_label))
    caption = ("nothing to show", selection.left_out_text())
    return Chart(x, y, caption, _no_marks(), [], _no_marks(), [])


def sweep_overlay(chart: Chart, style: ChartStyle, *on_top: Any) -> Any:
    """The chart as a HoloViews overlay, whose single runs are the element `Runs`."""
    use_bokeh()
    marks = {"color": "colour", "marker": "marker", "size": "size", "show_legend": False}
    runs = hv.Scatter(chart.runs, "x", ["y", *RUN_COLUMNS], group="Runs").opts(
        **marks,
        fill_alpha=0.55,
        line_alpha=0,
        hover_fill_alpha=1,
        hover_line_alpha=1,
        hover_line_color=style.theme.text,
        hover_tooltips=list(RUN_TOOLTIPS),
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
    averages = averages.opts(**marks, line_color=style.theme.card)
    elements = [*bands, runs, *lines, averages, *key, *on_top]
    return styled_overlay(elements, chart.x, chart.y, style, "\n".join(filter(None, chart.caption)))
