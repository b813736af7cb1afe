"""Kernel sizes, running times and cactus plots.

Each figure has one `Scatter`, in the group "Runs", whose points name their graphs.
"""

import holoviews as hv
import numpy as np
import pandas as pd

from hrgviz.arrays import Floats
from hrgviz.errors import require_choice
from hrgviz.plots.figures.canvas import Axis, Canvas, linear_axis, log_axis
from hrgviz.plots.figures.runs import (
    PARAMETERS,
    QUANTITIES,
    Selection,
    graphs_text,
    joined,
    select,
    timeouts_text,
)
from hrgviz.plots.figures.series import Series, key_entry, split
from hrgviz.plots.timings import format_seconds

_X_LABELS = {
    "n": "vertices n",
    "alpha": "α",
    "avg_degree": "average degree",
    "temperature": "temperature T",
}
_LOG_PARAMETERS = ("n", "avg_degree")
_RUN_COLUMNS = [*PARAMETERS, "seed", "method", "status"]
_GUIDE_DASH = "1 4"
_GOLDEN_RATIO = (1 + 5**0.5) / 2  # its multiples spread consecutive seeds evenly


def plot_kernel_sizes(
    rows: pd.DataFrame,
    *,
    average: str = "mean",
    theme: str = "light",
    width: int | None = 720,
    height: int = 420,
) -> hv.Overlay:
    """Plot kernel size against n for the rows of a `sweep`, with a dotted guide of slope 1 − α.

    Each graph is a point, moved a little sideways to stay apart from the others; empty kernels lie
    on a line marked 0. Each combination of the other parameters has a line through its `average`,
    "mean" or "median". If n is fixed, the first parameter that varies takes its place. The caption
    counts the rows that are left out. `theme` is "light" or "dark"; `width=None` fills the page.

    >>> import hrgviz
    >>> rows = hrgviz.sweep(n=[300, 1000], alpha=[0.6, 0.8], avg_degree=10, seeds=3, progress=False)
    >>> len(hrgviz.plot_kernel_sizes(rows).Runs.I)
    12
    """
    return _trends(
        select(rows, "kernel_size"), "kernel_size", average, Canvas(theme, width, height)
    )


def plot_running_times(
    rows: pd.DataFrame,
    *,
    average: str = "mean",
    theme: str = "light",
    width: int | None = 720,
    height: int = 420,
) -> hv.Overlay:
    """Plot the running time of each method against n for the rows of a `sweep`.

    A run that timed out is a triangle at the time when it was stopped. An average that includes one
    is only a lower bound, and is a triangle too. The rest is as in `plot_kernel_sizes`.

    >>> import hrgviz
    >>> rows = hrgviz.sweep(
    ...     n=300, alpha=0.75, avg_degree=10, seeds=3, methods=["red", "opt"], progress=False
    ... )
    >>> len(hrgviz.plot_running_times(rows).Runs.I)
    6
    """
    selection = select(rows, "TOTAL", with_timeouts=True)
    return _trends(selection, "TOTAL", average, Canvas(theme, width, height))


def plot_cactus(
    rows: pd.DataFrame,
    quantity: str = "kernel_size",
    *,
    theme: str = "light",
    width: int | None = 720,
    height: int = 420,
) -> hv.Overlay:
    """Plot, for the largest n of a `sweep`, how many graphs stay within each kernel size.

    The k-th point of a line is the graph with the k-th smallest `quantity`: "kernel_size",
    "clique_size" or the running time, "TOTAL". Runs that did not determine it are left out, which
    shortens their line. For another n, pass its rows alone. The rest is as in `plot_kernel_sizes`.

    >>> import hrgviz
    >>> rows = hrgviz.sweep(n=[300, 1000], alpha=0.75, avg_degree=10, seeds=3, progress=False)
    >>> hrgviz.plot_cactus(rows).Runs.I["n"].tolist()
    [1000, 1000, 1000]
    """
    selection = select(rows, require_choice("quantity", quantity, QUANTITIES)).at_largest_n()
    canvas, label = Canvas(theme, width, height), "graphs at or below this value"
    if selection.shown.empty:
        return _blank(selection, label, quantity, canvas)
    y = _value_axis(selection, quantity)
    series, key = split(selection.shown, selection.varying, canvas.theme)
    lines, points = [], []
    for each in series:
        ranked = each.rows.sort_values([quantity, "seed"])
        ranks, heights = np.arange(1.0, len(ranked) + 1), y.place(ranked[quantity])
        lines.append(_line(ranks, heights, each.colour, each.dash, 1.5, "Ranks"))
        points.append(ranked.assign(x=ranks, y=heights, colour=each.colour))
    most = max(map(len, points))
    x = linear_axis(label, [0, most])
    if most < 10:  # the axis would count halves
        x = x._replace(ticks=[(count, str(count)) for count in range(most + 1)])
    runs = _runs(pd.concat(points), quantity, canvas, opacity=0.9)
    caption = [selection.fixed_text(), selection.left_out_text()]
    return canvas.frame([*lines, runs, *key], x, y, caption)


def _trends(selection: Selection, quantity: str, average: str, canvas: Canvas) -> hv.Overlay:
    """Single runs and their averages against the first parameter that varies."""
    require_choice("average", average, ("mean", "median"))
    across = next((name for name in _X_LABELS if name in selection.varying), "n")
    if selection.shown.empty:
        return _blank(selection, _X_LABELS[across], quantity, canvas)
    y = _value_axis(selection, quantity)
    names = [name for name in selection.varying if name != across]
    series, key = split(selection.shown, names, canvas.theme)
    lines, points, centres = [], [], []
    for index, each in enumerate(series):
        strips = _Strips(selection.shown[across], index, len(series))
        rows = each.rows.assign(bound=(each.rows["status"] == "timeout") & (quantity == "TOTAL"))
        centre = rows.groupby(across, as_index=False).agg(
            value=(quantity, average), count=(quantity, "size"), bound=("bound", "any")
        )
        centre["x"], centre["y"] = strips.place(centre[across]), y.place(centre["value"])
        centres.append(centre.assign(colour=each.colour))
        spread = rows["seed"] * _GOLDEN_RATIO + 0.5
        x = strips.place(rows[across], spread % 1 - 0.5)
        points.append(rows.assign(x=x, y=y.place(rows[quantity]), colour=each.colour))
        lines.append(_line(centre["x"], centre["y"], each.colour, each.dash, 2.2, "Average"))
        if (quantity, across) == ("kernel_size", "n"):
            lines += _guide(each, centre)
    if any(line.group == "Guide" for line in lines):
        key.append(key_entry("slope 1 − α", canvas.theme.muted, _GUIDE_DASH, 1.5))
    runs, averages = pd.concat(points), pd.concat(centres)
    make_axis = log_axis if across in _LOG_PARAMETERS else linear_axis
    caption = [
        joined(selection.fixed_text(), f"{average} of {graphs_text(averages['count'])}"),
        joined(timeouts_text("▲", int(runs["bound"].sum())), selection.left_out_text()),
    ]
    elements = [_runs(runs, quantity, canvas, opacity=0.4), *lines, _averages(averages, canvas)]
    return canvas.frame([*elements, *key], make_axis(_X_LABELS[across], runs["x"]), y, caption)


class _Strips:
    """Gives one of several series a narrow strip of its own beside each value of a parameter."""

    def __init__(self, values: pd.Series, index: int, count: int) -> None:
        self._is_log = values.name in _LOG_PARAMETERS
        distinct = np.unique(np.log10(values) if self._is_log else values)
        gap = np.diff(distinct).min() if len(distinct) > 1 else 1.0
        self._width = gap * min(0.06, 0.28 / count)
        self._offset = index - (count - 1) / 2

    def place(self, values: pd.Series, within: pd.Series | float = 0.0) -> pd.Series:
        """Where values are drawn; `within` goes from −½ to ½ across the strip."""
        shift = self._width * (self._offset + 0.7 * within)
        return values * 10**shift if self._is_log else values + shift


def _guide(series: Series, averages: pd.DataFrame) -> list[hv.Curve]:
    """The power law n^(1 − α) through the last average: the paper's bound is asymptotic."""
    last = averages.iloc[-1]
    if len(averages) < 2 or last["value"] == 0:
        return []
    ends = averages["x"].to_numpy()[[0, -1]]
    heights = last["value"] * (ends / last["x"]) ** (1 - series.rows["alpha"].iloc[0])
    return [_line(ends, heights, series.colour, _GUIDE_DASH, 1.5, "Guide")]


def _line(x: Floats, y: Floats, colour: str, dash: str, width: float, group: str) -> hv.Curve:
    return hv.Curve((x, y), group=group).opts(
        color=colour, line_dash=dash, line_width=width, show_legend=False, backend="bokeh"
    )


def _runs(points: pd.DataFrame, quantity: str, canvas: Canvas, opacity: float) -> hv.Scatter:
    is_time = quantity == "TOTAL"
    stopped = (points["status"] == "timeout") & is_time
    texts = [format_seconds(v) if is_time else f"{v:,.0f}" for v in points[quantity]]
    size = 4 if canvas.is_compact else 5
    drawn = points.assign(
        text=[f"over {text}" if over else text for text, over in zip(texts, stopped, strict=True)],
        marker=np.where(stopped, "triangle", "circle"),
        size=np.where(stopped, size + 2, size),
    )
    columns = ["y", *_RUN_COLUMNS, quantity, "text", "colour", "marker", "size"]
    tooltips = [
        (QUANTITIES[quantity], "@text" + (" (@method)" if is_time else "")),
        ("graph", "n = @n{0,0}, α = @alpha{0.[0000]}, degree @avg_degree{0.[0000]}"),
        ("", "T = @temperature{0.[0000]}, seed @seed{0}"),
    ]
    return hv.Scatter(drawn[["x", *columns]], "x", columns, group="Runs").opts(
        color="colour",
        marker="marker",
        size="size",
        fill_alpha=opacity,
        line_alpha=0,
        nonselection_fill_alpha=opacity,
        nonselection_line_alpha=0,
        hover_fill_alpha=1,
        hover_line_alpha=1,
        hover_line_color=canvas.theme.text,
        hover_tooltips=tooltips,
        tools=["tap"],
        show_legend=False,
        backend="bokeh",
    )


def _averages(averages: pd.DataFrame, canvas: Canvas) -> hv.Points:
    size = 7 if canvas.is_compact else 9
    drawn = averages.assign(
        marker=np.where(averages["bound"], "triangle", "circle"),
        size=np.where(averages["bound"], size + 5, size),
    )
    columns = ["value", "colour", "marker", "size"]
    return hv.Points(drawn, ["x", "y"], columns, group="Averages").opts(
        fill_color="colour",
        line_color=canvas.theme.card,
        marker="marker",
        size="size",
        show_legend=False,
        backend="bokeh",
    )


def _value_axis(selection: Selection, quantity: str) -> Axis:
    label, values = QUANTITIES[quantity], selection.shown[quantity]
    return (
        log_axis(label, values, format_seconds) if quantity == "TOTAL" else log_axis(label, values)
    )


def _blank(selection: Selection, x_label: str, quantity: str, canvas: Canvas) -> hv.Overlay:
    """Bare axes, under the reason why there is nothing to show."""
    x, y = (Axis(label, (0, 1), [(0, "")]) for label in (x_label, QUANTITIES[quantity]))
    nothing = selection.shown.assign(x=0.0, y=0.0, colour="")
    caption = joined("nothing to show", selection.left_out_text())
    return canvas.frame([_runs(nothing, quantity, canvas, opacity=1)], x, y, [caption])
