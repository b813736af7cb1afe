"""Chart any column of a sweep against another, with means, spreads and fitted slopes."""

import numpy as np
import pandas as pd

from hrgviz.clique import PHASES
from hrgviz.glossary import GLOSSARY
from hrgviz.plots.charts.axes import Axis, linear_axis, log_axis
from hrgviz.plots.charts.runs import (
    GRAPH_SETTINGS,
    PARAMETERS,
    QUANTITIES,
    SweepSelection,
    checked_rows,
    graphs_text,
    joined,
)
from hrgviz.plots.charts.series import KeyEntry, split
from hrgviz.plots.charts.sweeps import (
    GUIDE_DASH,
    LOG_PARAMETERS,
    PARAMETER_LABELS,
    Band,
    Chart,
    Line,
    Strips,
    blank_chart,
)
from hrgviz.plots.charts.timings import format_seconds

_TIMES = (*PHASES, "TOTAL")
# The columns that are valid even in the row of a run that timed out.
_KNOWN_AFTER_A_STOP = (*PARAMETERS, "seed", "m", "initial_size", "kernel_size", "exact")
_LABELS = PARAMETER_LABELS | QUANTITIES | {phase: GLOSSARY[phase].label for phase in PHASES}
_SPREAD = (0.1, 0.9)  # quantiles, which unlike a standard deviation suit a logarithmic axis too


def column_chart(rows: pd.DataFrame, y: str, x: str) -> Chart:
    """Return the chart of column `y` against column `x`.

    A mean is taken at each value of `x` if that is a parameter of the model. Otherwise both columns
    are averaged at each value of the first parameter that varies.
    """
    selection = _select(rows, x, y)
    shown, varying = selection.shown, selection.varying
    if shown.empty:
        return blank_chart(selection, _LABELS.get(x, x), _LABELS.get(y, y))
    is_parameter = x in PARAMETER_LABELS
    first_varying = next((name for name in PARAMETER_LABELS if name in varying), "n")
    across = x if is_parameter else first_varying
    series, _ = split(shown, [name for name in varying if name != across])
    spans_a_decade = bool(0 < 10 * shown[x].min() <= shown[x].max())
    is_log_x = x in LOG_PARAMETERS or (spans_a_decade and not is_parameter)
    means = (each.rows.groupby(across)[y].mean() for each in series)
    is_positive = shown[y].min() >= 0 and all((each > 0).all() for each in means)
    y_axis = _axis(y, shown[y], is_positive and (is_log_x or y in _TIMES))

    runs, averages, lines, bands, key = [], [], [], [], {}
    for part, colour, marker, dash, name in series:
        grouped, look = part.groupby(across), {"colour": colour, "marker": marker}
        at = Strips(shown[x], 0, 1).place(part[x], part["seed"]) if is_parameter else part[x]
        texts = part[y].map(format_seconds if y in _TIMES else "{:,.6g}".format)
        runs.append(part.assign(x=at, y=y_axis.place(part[y]), text=texts, size=5, **look))
        centre = pd.DataFrame({"x": grouped[x].mean(), "y": grouped[y].mean()})
        averages.append(centre.assign(count=grouped["seed"].nunique(), size=11, **look))
        low, high = (y_axis.place(grouped[y].quantile(share)) for share in _SPREAD)
        bands.append(Band(centre["x"].to_numpy(), low, high, colour))
        lines.append(
            Line("Average", centre["x"].to_numpy(), centre["y"].to_numpy(), colour, dash, 2.2)
        )
        points = (centre if len(centre) > 1 else part[[x, y]]).to_numpy(float)
        if fitted := _fit_line(points, is_log_x, y_axis.is_log):
            slope, ends_x, ends_y = fitted
            lines.append(Line("Fit", ends_x, ends_y, colour, GUIDE_DASH, 1.5))
            name = f"{name}: {_slope_text(slope)}" if name else _slope_text(slope)
        key[name] = KeyEntry(name, colour, dash, marker)

    every_run, every_average = pd.concat(runs), pd.concat(averages)
    has_fit = len(lines) > len(series)
    fit_text = _fit_text(is_log_x, y_axis.is_log) if has_fit else ""
    caption = (
        joined(
            selection.fixed_text(), f"mean and middle 80% of {graphs_text(every_average['count'])}"
        ),
        joined(fit_text, selection.left_out_text()),
    )
    x_axis, entries = _axis(x, every_run["x"], is_log_x), [key[name] for name in key if name]
    return Chart(x_axis, y_axis, caption, every_run, lines, every_average, entries, bands)


def _slope_text(slope: float) -> str:
    """Return the legend's words for a slope, to three significant digits: 'slope −0.251'."""
    rounded = float(f"{slope:.3g}")
    return f"slope {rounded:,g}".replace("-", "−")


def _fit_text(is_log_x: bool, is_log_y: bool) -> str:
    """Return the caption's words for the fitted lines, which depend on the axes' scales."""
    text = "dotted: least-squares line"
    if is_log_x and is_log_y:
        return f"{text} on these logarithmic axes"
    if is_log_x:
        return f"{text} against log₁₀ x"
    if is_log_y:
        return f"{text} of log₁₀ y"
    return text


def _select(table: pd.DataFrame, x: str, y: str) -> SweepSelection:
    """Choose the rows in which both columns are known.

    Each run keeps its row if `y` is a time or if the methods disagree in either column. Otherwise
    one row is kept for each graph.
    """
    rows = checked_rows(table, x, y)
    usable = pd.Series(np.isfinite(rows[[x, y]].to_numpy()).all(axis=1))
    if not {x, y}.issubset(_KNOWN_AFTER_A_STOP):
        usable &= rows["status"] != "timeout"
    if "clique_size" in (x, y):
        usable &= rows["exact"].astype(bool)
    shown, graph_columns = rows[usable], [*GRAPH_SETTINGS, "seed"]
    per_graph = shown.drop_duplicates(graph_columns)
    if y in _TIMES or len(shown.drop_duplicates(list({*graph_columns, x, y}))) > len(per_graph):
        return SweepSelection(shown, rows[~usable], ("method", *GRAPH_SETTINGS))
    # A graph counts as left out only if none of its runs has the values.
    every_graph = pd.concat([per_graph, rows[~usable]]).drop_duplicates(graph_columns)
    return SweepSelection(per_graph, every_graph[len(per_graph) :], GRAPH_SETTINGS)


def _axis(column: str, values: pd.Series, is_log: bool) -> Axis:
    """Return the axis for a column's values."""
    label, is_time = _LABELS.get(column, column), column in _TIMES
    if is_log:
        return log_axis(label, values, format_seconds if is_time else None)
    return linear_axis(f"{label}, in seconds" if is_time else label, values)


def _fit_line(
    points: np.ndarray, is_log_x: bool, is_log_y: bool
) -> tuple[float, np.ndarray, np.ndarray] | None:
    """Fit a least-squares line to the points, on the axes as they are drawn.

    Return its slope, and the x and the y of its two ends; or None for fewer than two distinct x.
    """
    if is_log_y:
        points = points[points[:, 1] > 0]
    x, y = points.T
    if len(np.unique(x)) < 2:
        return None
    ends = np.array([x.min(), x.max()])
    drawn_x, drawn_ends = (np.log10(values) if is_log_x else values for values in (x, ends))
    drawn_y = np.log10(y) if is_log_y else y
    centred_x = drawn_x - drawn_x.mean()
    slope = float(centred_x @ (drawn_y - drawn_y[0]) / (centred_x**2).sum())
    heights = drawn_y.mean() + slope * (drawn_ends - drawn_x.mean())
    return slope, ends, 10**heights if is_log_y else heights
