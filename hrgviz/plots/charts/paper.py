"""Plot a sweep as HoloViews objects: the paper's figures, and any column against another."""

import holoviews as hv
import pandas as pd

from hrgviz.experiments.column_pair import column_pair
from hrgviz.experiments.line_fit import FitOptions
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
    """Plot the kernel size against n for the graphs of a sweep.

    The kernel is what is left of a graph after peeling. Each graph is a point, moved a little
    sideways to stay apart from the others. The axes are logarithmic, and empty kernels lie on a
    line marked 0. Each combination of the other parameters has a line through its averages. If
    ½ < α < 1 and the temperature is 0, where the paper's bound on the kernel size holds, it also
    has a dotted guide of slope 1 − α, that bound's exponent.

    If all rows have the same n, the first of `alpha`, `avg_degree` and `temperature` that varies
    takes its place, and there is no guide. The caption counts the graphs that are left out because
    no run determined their kernel.

    Parameters
    ----------
    rows : pandas.DataFrame
        The rows that `sweep` returns, or any subset of them.
    average : {"mean", "median"}, default "mean"
        The average that the lines go through.
    theme : {"light", "dark"}, default "light"
        The colours of the plot.
    width : int or None, default 720
        The width in screen points, from 200 to 10,000. None fills the width of the page.
    height : int, default 420
        The height in screen points, from 150 to 10,000.

    Returns
    -------
    holoviews.Overlay
        The chart. A notebook displays it, and `save` writes it to a file. Its elements `Runs` and
        `Averages` hold the points.

    Raises
    ------
    InputError
        If `rows` is not the DataFrame of a sweep, or another argument is invalid.

    See Also
    --------
    plot_cactus : Plot the distribution of the kernel sizes at one n.
    plot_sweep : Plot any column of a sweep against another.

    Examples
    --------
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
    """Plot the running time of each method against n for the runs of a sweep.

    Each run is a point, moved a little sideways to stay apart from the others, on logarithmic axes.
    Each combination of the method and the other parameters has a line through its averages. If all
    rows have the same n, the first of `alpha`, `avg_degree` and `temperature` that varies takes its
    place.

    A run that timed out is a triangle at the time when it was stopped. An average that includes one
    is only a lower bound, and is a triangle too. Runs without a time, such as those that failed,
    are left out, and the caption counts them.

    Parameters
    ----------
    rows : pandas.DataFrame
        The rows that `sweep` returns, or any subset of them.
    average : {"mean", "median"}, default "mean"
        The average that the lines go through.
    theme : {"light", "dark"}, default "light"
        The colours of the plot.
    width : int or None, default 720
        The width in screen points, from 200 to 10,000. None fills the width of the page.
    height : int, default 420
        The height in screen points, from 150 to 10,000.

    Returns
    -------
    holoviews.Overlay
        The chart. A notebook displays it, and `save` writes it to a file. Its elements `Runs` and
        `Averages` hold the points.

    Raises
    ------
    InputError
        If `rows` is not the DataFrame of a sweep, or another argument is invalid.

    See Also
    --------
    plot_phase_table : Tabulate the mean time of each phase.
    plot_timings : Plot the times of single results.

    Examples
    --------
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
    """Plot how many graphs of a sweep stay within each kernel size, clique size or running time.

    This is a cactus plot of the sweep's largest n. For another n, pass its rows alone. Each
    combination of the other parameters has a line, and for the running time so has each method. The
    k-th point of a line is the graph with the k-th smallest value. Runs that did not determine the
    value are left out, which shortens their line, and the caption counts them.

    Parameters
    ----------
    rows : pandas.DataFrame
        The rows that `sweep` returns, or any subset of them.
    quantity : {"kernel_size", "clique_size", "TOTAL"}, default "kernel_size"
        The column to plot, on a logarithmic axis. "TOTAL" is the running time.
    theme : {"light", "dark"}, default "light"
        The colours of the plot.
    width : int or None, default 720
        The width in screen points, from 200 to 10,000. None fills the width of the page.
    height : int, default 420
        The height in screen points, from 150 to 10,000.

    Returns
    -------
    holoviews.Overlay
        The chart. A notebook displays it, and `save` writes it to a file. Its element `Runs` holds
        the points.

    Raises
    ------
    InputError
        If `rows` is not the DataFrame of a sweep, or another argument is invalid.

    See Also
    --------
    plot_kernel_sizes : Plot the kernel size against n.
    plot_running_times : Plot the running time against n.

    Examples
    --------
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
    """Tabulate the mean milliseconds that each method of a sweep spends in each phase.

    The table is for the sweep's largest n. For another n, pass its rows alone. It has a line for
    each method and each combination of the other parameters. A cell is shaded by its share of the
    line's total. A total that includes a run which timed out is a lower bound, and is marked "≥".

    Parameters
    ----------
    rows : pandas.DataFrame
        The rows that `sweep` returns, or any subset of them.
    theme : {"light", "dark"}, default "light"
        The colours of the table.
    width : int or None, default 720
        The width in screen points, from 200 to 10,000. None fills the width of the page.

    Returns
    -------
    holoviews.Div
        The table, whose `data` is its HTML. A notebook displays it, and `save` writes it to a file.

    Raises
    ------
    InputError
        If `rows` is not the DataFrame of a sweep, or another argument is invalid.

    See Also
    --------
    plot_running_times : Plot the total running time against n.
    plot_timings : Plot the phases of single results.

    Examples
    --------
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
    x_range: tuple[float | None, float | None] | None = None,
    average: str = "mean",
    along: str | None = None,
    theme: str = "light",
    width: int | None = 720,
    height: int = 420,
) -> hv.Overlay:
    """Plot one column of a sweep against another, with its mean, spread and fitted slope.

    Each combination of the other parameters that vary is a series. So is each method, if `y` is a
    time or if the methods differ in either column. A series has a point for each graph, a line
    through the averages, an error bar for the 95% interval of each average, and a band that holds
    the middle 80% of the graphs.

    The legend has the slope of the least-squares line through the averages, on the axes as drawn,
    with its 95% interval. A series that bends away from that line gets neither. An axis is
    logarithmic for n, the average degree, values that span a factor of 10, and positive values
    against a logarithmic x. If both are, the slope is the one that `exponents` gives.

    An unproven clique, or the time of a run that timed out, is only a lower bound. It is drawn as a
    triangle, as is an average that depends on it, and is not fitted. Runs that did not determine a
    value are left out, and the caption counts them.

    Parameters
    ----------
    rows : pandas.DataFrame
        The rows that `sweep` returns, or any subset of them.
    y : str, default "clique_size"
        The column for the vertical axis. It must hold numbers.
    x : str, default "n"
        The column for the horizontal axis. It must hold numbers.
    x_range : pair of float, optional
        The smallest and the largest x to fit. Either may be None. All values are drawn.
    average : {"mean", "median"}, default "mean"
        The average that the lines go through.
    along : {"n", "alpha", "avg_degree", "C", "temperature"}, optional
        For an `x` that is no parameter: the parameter that changes along a series, as for
        `exponents`. Without one, each point of the grid is a series of single graphs.
    theme : {"light", "dark"}, default "light"
        The colours of the plot.
    width : int or None, default 720
        The width in screen points, from 200 to 10,000. None fills the width of the page.
    height : int, default 420
        The height in screen points, from 150 to 10,000.

    Returns
    -------
    holoviews.Overlay
        The chart. A notebook displays it, and `save` writes it to a file. Its elements `Runs` and
        `Averages` hold the points.

    Raises
    ------
    InputError
        If `rows` is not the DataFrame of a sweep, if `x` or `y` is not one of its columns of
        numbers, or if another argument is invalid.

    See Also
    --------
    exponents : Tabulate the slopes on logarithmic axes.
    plot_kernel_sizes : Plot the kernel size against n, beside the paper's bound.
    plot_running_times : Plot the running time against n, with the runs that timed out.

    Examples
    --------
    >>> import hrgviz
    >>> rows = hrgviz.sweep(n=[300, 1000], alpha=0.75, avg_degree=10, seeds=3, progress=False)
    >>> hrgviz.plot_sweep(rows, y="m").Averages.I["x"].tolist()
    [300.0, 1000.0]
    """
    style = ChartStyle.for_notebook(theme, width, height)
    options = FitOptions.checked(average, x_range, x)
    return sweep_overlay(column_chart(column_pair(rows, x, y, along), y, x, options), style)
