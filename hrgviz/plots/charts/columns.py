"""The chart of any column of a sweep against another, with means, spreads and fitted slopes."""

import numpy as np
import pandas as pd

from hrgviz.clique import PHASES
from hrgviz.glossary import GLOSSARY
from hrgviz.plots.charts.axes import Axis, linear_axis, log_axis
from hrgviz.plots.charts.runs import (
    PARAMETERS,
    QUANTITIES,
    Selection,
    checked_rows,
    graphs_text,
    joined,
)
from hrgviz.plots.charts.series import KeyEntry, split, thinned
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
_KNOWN_AFTER_A_STOP = (*PARAMETERS, "seed", "m", "initial_size", "kernel_size", "exact")
_LABELS = PARAMETER_LABELS | QUANTITIES | {phase: GLOSSARY[phase].label for phase in PHASES}
_SPREAD = (0.1, 0.9)  # quantiles, which unlike a standard deviation suit a logarithmic axis too


def column_chart(rows: pd.DataFrame, y: str, x: str) -> Chart:
    """If x is no parameter, the means are those of each value of the first one that varies."""
    selection = _select(rows, x, y)
    shown, varying = selection.shown, selection.varying
    if shown.empty:
        return blank_chart(selection, _LABELS.get(x, x), _LABELS.get(y, y))
    is_parameter = x in PARAMETER_LABELS
    across = x if is_parameter else next((k for k in PARAMETER_LABELS if k in varying), "n")
    series, _ = split(shown, [name for name in varying if name != across])
    is_wide = bool(0 < 10 * shown[x].min() <= shown[x].max())
    is_log_x = x in LOG_PARAMETERS or (is_wide and not is_parameter)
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
            lines.append(Line("Fit", *fitted[1:], colour, GUIDE_DASH, 1.5))
            name = f"{name}: " * bool(name) + f"slope {float(f'{fitted[0]:.3g}'):,g}".replace(
                "-", "−"
            )
        key[name] = KeyEntry(name, colour, dash, marker)

    every_run, every_average = pd.concat(runs), pd.concat(averages)
    power = " on these logarithmic axes" * (is_log_x and y_axis.is_log)
    if is_log_x != y_axis.is_log:
        power = " against log₁₀ x" if is_log_x else " of log₁₀ y"
    caption = (
        joined(
            selection.fixed_text(), f"mean and middle 80% of {graphs_text(every_average['count'])}"
        ),
        joined(
            f"dotted: least-squares line{power}" * (len(lines) > len(series)),
            selection.left_out_text(),
        ),
    )
    x_axis, entries = _axis(x, every_run["x"], is_log_x), [key[name] for name in thinned(list(key))]
    return Chart(x_axis, y_axis, caption, every_run, lines, every_average, entries, bands)


def _select(frame: pd.DataFrame, x: str, y: str) -> Selection:
    """A row for each run; or one for each graph, if the methods agree in both columns."""
    rows = checked_rows(frame, x, y)
    usable = pd.Series(np.isfinite(rows[[x, y]].to_numpy()).all(axis=1))
    if not {x, y}.issubset(_KNOWN_AFTER_A_STOP):
        usable &= rows["status"] != "timeout"
    if "clique_size" in (x, y):
        usable &= rows["exact"].astype(bool)
    shown, graph = rows[usable], [*PARAMETERS, "seed"]
    one_each = shown.drop_duplicates(graph)
    if y in _TIMES or len(shown.drop_duplicates(list({*graph, x, y}))) > len(one_each):
        return Selection(shown, rows[~usable], ("method", *PARAMETERS))
    without_value = pd.concat([one_each, rows[~usable]]).drop_duplicates(graph)[len(one_each) :]
    return Selection(one_each, without_value, PARAMETERS)


def _axis(column: str, values: pd.Series, is_log: bool) -> Axis:
    label, is_time = _LABELS.get(column, column), column in _TIMES
    if is_log:
        return log_axis(label, values, format_seconds if is_time else None)
    return linear_axis(label + ", in seconds" * is_time, values)


def _fit_line(
    points: np.ndarray, is_log_x: bool, is_log_y: bool
) -> tuple[float, np.ndarray, np.ndarray] | None:
    """The slope of the least-squares line on the axes as they are drawn, and its two ends."""
    x, y = points[(points[:, 1] > 0) | (not is_log_y)].T
    if len(np.unique(x)) < 2:
        return None
    ends = np.array([x.min(), x.max()])
    u, at = (np.log10(values) if is_log_x else values for values in (x, ends))
    v = np.log10(y) if is_log_y else y
    slope = float((u - u.mean()) @ (v - v[0]) / ((u - u.mean()) ** 2).sum())
    heights = v.mean() + slope * (at - u.mean())
    return slope, ends, 10**heights if is_log_y else heights
