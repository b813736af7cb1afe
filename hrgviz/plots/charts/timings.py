"""Draw the timing chart: a row for each phase, in which each method has a marker at its time.

Times differ by orders of magnitude, so the axis is logarithmic. Bars could not be stacked on it.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import holoviews as hv
import numpy as np

from hrgviz.clique import METHODS, PHASES, Result
from hrgviz.errors import CONTROL_CHARACTER, InputError, text_of
from hrgviz.glossary import GLOSSARY
from hrgviz.plots.charts.axes import Axis
from hrgviz.plots.charts.rendering import ChartStyle, styled_overlay, use_bokeh
from hrgviz.plots.charts.series import METHOD_COLOURS, SHAPES

TOTAL = "TOTAL"

# The markers of one row are spread over this share of its height, so that none is hidden.
_SPREAD = 0.5


class TimingSeries(NamedTuple):
    """A `TimingSeries` holds the markers of one result.

    Attributes
    ----------
    seconds
        The time of each phase that ran, and under `TOTAL` their sum.
    offset
        How far its markers lie below the middle of a row, in heights of a row.
    """

    name: str
    seconds: dict[str, float]
    is_stopped: bool
    colour: str
    shape: str
    offset: float


class TimingMarks(NamedTuple):
    """A `TimingMarks` holds the chart's rows, its markers and its time axis."""

    rows: list[str]
    series: list[TimingSeries]
    axis: Axis

    def share(self, seconds: float) -> float:
        """Return how far along the axis a time lies, from 0 to 1."""
        low, high = self.axis.limits
        return math.log(max(seconds, low) / low) / math.log(high / low)


def plot_timings(
    results: Result | Iterable[Result] | Mapping[str, Result], *, theme: str = "light"
) -> hv.Overlay:
    """Plot the time that each result spent in each phase of the solver, and in all.

    Each phase has a row, in which every result has a marker at its time, on a logarithmic axis. The
    legend gives the totals. That of a run that was stopped early, as by its time limit, has a ">".

    Parameters
    ----------
    results : Result, iterable of Result, or mapping of str to Result
        One or more results of `max_clique`. A result is named by its method, or by its key
        in a mapping.
    theme : {"light", "dark"}, default "light"
        The colours of the plot.

    Returns
    -------
    holoviews.Overlay
        The chart. A notebook displays it, and `save` writes it to a file.

    Raises
    ------
    InputError
        If `results` is empty or holds anything but results, or if the theme is unknown.

    See Also
    --------
    plot_phase_table : Tabulate the mean time of each phase over a sweep.

    Examples
    --------
    >>> import hrgviz
    >>> graph = hrgviz.sample(500, seed=1)
    >>> plot = hrgviz.plot_timings([hrgviz.max_clique(graph, method) for method in ("auto", "opt")])
    >>> type(plot).__name__
    'Overlay'
    """
    names, runs = zip(*_named(results), strict=True)
    marks = timing_marks(runs, names)
    height = max(38 * len(marks.rows) + 60, min(22 * len(runs) + 20, 2000), 200)
    return _timing_chart(marks, ChartStyle.for_notebook(theme, 900, height))


def format_seconds(seconds: float) -> str:
    """Format a time to three significant digits, in a fitting unit: '41.2 µs', '1.3 s'."""
    rounded = float(f"{seconds:.3g}")
    if rounded >= 1:
        return f"{rounded:g} s"
    if rounded >= 1e-3:
        return f"{rounded / 1e-3:g} ms"
    return f"{rounded / 1e-6:g} µs"


def phases_of(results: Iterable[Result]) -> list[str]:
    """Return the phases that any of the results ran, in display order."""
    ran = {phase for result in results for phase in result.timings}
    return [phase for phase in PHASES if phase in ran]


def timing_marks(results: Sequence[Result], names: Sequence[str] = ()) -> TimingMarks:
    """Work out the timing chart of one or more results, which by default are named by method."""
    methods = [result.method for result in results]
    # A method keeps its colour and shape from one chart to the next, unless it is there twice.
    are_distinct = len(set(methods)) == len(methods)
    looks = [METHODS.index(each) for each in methods] if are_distinct else range(len(results))
    colours, series = list(METHOD_COLOURS.values()), []
    for at, (name, result, look) in enumerate(zip(names or methods, results, looks, strict=True)):
        seconds = {phase: result.timings[phase] for phase in phases_of([result])}
        seconds[TOTAL] = sum(seconds.values())
        offset = _SPREAD * ((at + 0.5) / len(results) - 0.5)
        style = colours[look % len(colours)], SHAPES[(look + look // len(SHAPES)) % len(SHAPES)]
        series.append(TimingSeries(name, seconds, bool(result.stopped), *style, offset))
    times = [each for one in series for each in one.seconds.values()]
    return TimingMarks([*phases_of(results), TOTAL], series, _time_axis(times))


def _time_axis(times: Sequence[float]) -> Axis:
    """Return a logarithmic axis from one power of ten to another. It starts at 1 µs or later."""
    low = math.floor(math.log10(max(min(times), 1e-6)))
    high = max(math.ceil(math.log10(max(*times, 1e-6))), low + 1)
    ticks = [(10.0**decade, format_seconds(10.0**decade)) for decade in range(low, high + 1)]
    return Axis("time, on a logarithmic axis", (10 ** (low - 0.1), 10 ** (high + 0.1)), ticks, True)


def _timing_chart(marks: TimingMarks, style: ChartStyle) -> Any:
    """Return the timing chart as a HoloViews overlay."""
    use_bokeh()
    titles = ["Total" if row == TOTAL else GLOSSARY[row].label for row in marks.rows]
    points, key = [], []
    for number, each in enumerate(marks.series):
        for phase, seconds in each.seconds.items():
            row = marks.rows.index(phase)
            place = max(seconds, marks.axis.limits[0]), -row - each.offset
            texts = each.name, titles[row], format_seconds(seconds)
            points.append((*place, *texts, each.colour, each.shape))
        total = f"{'> ' if each.is_stopped else ''}{format_seconds(each.seconds[TOTAL])}"
        label = CONTROL_CHARACTER.sub(" ", f"{each.name}: {total}")
        entry = hv.Scatter([(np.nan, np.nan)], group=f"Key {number}", label=label)
        key.append(entry.opts(color=each.colour, marker=each.shape, size=11))
    markers = hv.Points(points, vdims=["name", "phase", "time", "colour", "shape"]).opts(
        color="colour",
        marker="shape",
        size=11,
        line_color=style.theme.card,
        hover_tooltips=[("run", "@name"), ("phase", "@phase"), ("time", "@time")],
        show_legend=False,
    )
    y = Axis("", (0.5 - len(titles), 0.5), [(-row, title) for row, title in enumerate(titles)])
    return styled_overlay([markers, *key], marks.axis, y, style)


def _named(results: Any) -> list[Any]:
    """Turn a user's `results` argument into a list of (name, result), or raise an InputError."""
    if isinstance(results, Mapping):
        rows = [(text_of(name), result) for name, result in results.items()]
    else:
        are_several = isinstance(results, Iterable) and getattr(results, "shape", None) != ()
        runs = list(results) if are_several else [results]
        rows = [(getattr(result, "method", ""), result) for result in runs]
    if not rows or not all(isinstance(result, Result) for _, result in rows):
        raise InputError("results must be one or more results of max_clique")
    return rows
