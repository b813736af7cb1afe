"""The figures of a sweep as HoloViews objects: the paper's, and one for any column."""

import holoviews as hv
import pandas as pd

from hrgviz.plots.charts.columns import column_chart
from hrgviz.plots.charts.phase_means import phase_means
from hrgviz.plots.charts.phase_table import phase_table
from hrgviz.plots.charts.rendering import ChartStyle
from hrgviz.plots.charts.sweeps import cactus_chart, sweep_overlay, trend_chart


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
    style = ChartStyle.for_notebook(theme, width, height)
    return sweep_overlay(trend_chart(rows, "kernel_size", average), style)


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
    style = ChartStyle.for_notebook(theme, width, height)
    return sweep_overlay(trend_chart(rows, "TOTAL", average), style)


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
    style = ChartStyle.for_notebook(theme, width, height)
    return sweep_overlay(cactus_chart(rows, quantity), style)


def plot_phase_table(
    rows: pd.DataFrame, *, theme: str = "light", width: int | None = 720
) -> hv.Div:
    """Tabulate the mean milliseconds of each method in each phase, at the largest n of a `sweep`.

    A cell is shaded by its share of the total. A mean that includes a run which timed out is a
    lower bound, and is marked "≥". For another n, pass its rows alone. `theme` is "light" or
    "dark"; `width=None` fills the page.

    >>> import hrgviz
    >>> rows = hrgviz.sweep(n=300, alpha=0.75, avg_degree=10, seeds=3, progress=False)
    >>> "KERNEL" in hrgviz.plot_phase_table(rows).data
    True
    """
    style = ChartStyle.for_notebook(theme, width)
    return phase_table(phase_means(rows), style)


def plot_sweep(
    rows: pd.DataFrame,
    y: str = "clique_size",
    x: str = "n",
    *,
    theme: str = "light",
    width: int | None = 720,
    height: int = 420,
) -> hv.Overlay:
    """Plot one column of a `sweep` against another, with its mean, spread and fitted slope.

    Each combination of the other parameters that vary is a series, and so is each method, if the
    methods differ in that column. A band holds the middle 80% of the graphs. The legend has the
    slope of the least-squares line through the means, on the axes as drawn. Against n or the
    degree, positive values get logarithmic axes, so the slope is the exponent of a power law.
    Runs that did not determine a value are left out, and the caption counts them. The rest is as
    in `plot_kernel_sizes`.

    >>> import hrgviz
    >>> rows = hrgviz.sweep(n=[300, 1000], alpha=0.75, avg_degree=10, seeds=3, progress=False)
    >>> hrgviz.plot_sweep(rows, y="m").Averages.I["x"].tolist()
    [300.0, 1000.0]
    """
    style = ChartStyle.for_notebook(theme, width, height)
    return sweep_overlay(column_chart(rows, y, x), style)
