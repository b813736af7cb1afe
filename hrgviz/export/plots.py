"""Write a plot or an Explorer to a file with `save`, or put a plot into axes with `draw`."""

from typing import Any

from hrgviz.errors import InputError, require_number
from hrgviz.io import writing
from hrgviz.utils.files import FilePath, base_name, output_path, replacing


def save(
    plot: Any,
    path: FilePath,
    *,
    fps: float | None = None,
    inches: float | tuple[float, float] | None = None,
    dpi: float | None = None,
    font_size: float | None = None,
) -> None:
    """Write a plot or an Explorer as .png, .svg, .pdf or .html, or a plot as .gif or .webp.

    No browser is needed. Plots may be combined by `+` and `*`. Text stays text in SVG and PDF, and
    the disk of a small graph is all vectors there. In a title or an axis label that you have set,
    `$n$` is mathematics. The figure neither depends on matplotlib's `rcParams` nor changes them.
    The HTML page needs no network, and has the plot's tooltips. For a live disk, see `write`.

    Every frame of a `HoloMap` is saved: in .gif and .webp as an animation, and in .html with a
    slider. An `Explorer` gives its large disk as it is tuned, like the page's downloads.

    Parameters
    ----------
    plot : HoloViews object or Explorer
        What a function such as `plot_disk` has returned, or a layout, overlay or map of those.
    path : str or path-like
        The file, whose extension chooses the format. If the write fails, a file that was there
        stays as it was.
    fps : float, optional
        The frames a second of an animation, from 0.02 to 50. By default all frames together take
        8 seconds, at 1 to 20 a second.
    inches : float or (float, float), optional
        The file's width, or its width and height, each from 0.5 to 200. With only a width, the
        height follows from the plot and its legend. By default the plot has its size on screen, at
        96 screen points to the inch.
    dpi : float, default 192
        The pixels to the inch, from 10 to 2,400. In SVG and PDF it applies to the image of a large
        graph's disk.
    font_size : float, default 9.75
        The size of the text in points, from 2 to 100. Markers and lines grow with it.

    Raises
    ------
    InputError
        If `plot` is no plot, the extension is unknown, the plot holds an element that only .html
        can show, or the file cannot be written; if `inches` leaves no room for the plot; or if
        `inches`, `dpi` or `font_size` is invalid, or given for a live .html page.

    Warns
    -----
    UserWarning
        If a still format gets only the first of several frames, or has no use for `fps`; if no font
        has some letters; or if the picture cannot show a formula, or an option that you have set,
        such as `gridstyle`. The warning names it.

    See Also
    --------
    draw : Draw a plot into your own matplotlib axes.
    write : Write a graph, or a figure of its disk.

    Examples
    --------
    >>> import hrgviz, pathlib, tempfile
    >>> plot = hrgviz.plot_timings(hrgviz.max_clique(hrgviz.sample(500)))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     hrgviz.save(plot, path := pathlib.Path(folder, "timings.pdf"), inches=7, font_size=8)
    ...     path.read_bytes()[:5]
    b'%PDF-'
    """
    import holoviews as hv

    from hrgviz.plots.static.printing import ANIMATIONS, Printing, refuse_for_page
    from hrgviz.plots.static.saving import warn_of_unused_pace, write_plot

    fps = None if fps is None else require_number("fps", fps, 0.02, 50)
    options = {"inches": inches, "dpi": dpi, "font_size": font_size}
    printing = Printing.checked(**options)
    is_plot = isinstance(plot, hv.core.Dimensioned)
    if not (is_plot or _is_explorer(plot)):
        raise InputError(
            f"plot must come from a function such as plot_disk, not be a {type(plot).__name__}; "
            "a graph is written with write"
        )
    target = output_path("path", path)
    suffixes = (*writing.PICTURES, *ANIMATIONS) if is_plot else writing.PICTURES
    if (suffix := target.suffix.lower()) not in suffixes:
        endings = ", ".join(suffixes)
        raise InputError(f"{base_name(str(target))}: the name must end in one of {endings}")
    with replacing(target) as file:
        if is_plot:
            write_plot(plot, file, suffix, fps, options)
        else:
            from hrgviz.dashboard.explorer import explorer_picture

            if suffix == ".html":
                refuse_for_page(**options)
            warn_of_unused_pace(fps)
            file.write(explorer_picture(plot, suffix, printing))


def draw(plot: Any, ax: Any) -> Any:
    """Draw a plot into a matplotlib axes, so that you can compose a figure of several panels.

    The fonts and their sizes are those of matplotlib's `rcParams`, and markers and lines keep their
    proportion to `font.size`. The disk of a small graph is all vectors. A disk's names and any
    legend are fitted to the size that the axes have now, so give the figure its size first. In a
    title or an axis label that you have set, `$n$` is mathematics.

    Parameters
    ----------
    plot : HoloViews element or overlay
        What a function such as `plot_disk` has returned, an element such as `holoviews.Curve`, or
        several of those combined by `*`.
    ax : matplotlib.axes.Axes
        The axes to draw into. They get the plot's scales, limits, labels, title and legend.

    Returns
    -------
    matplotlib.axes.Axes
        `ax`.

    Raises
    ------
    InputError
        If `plot` is no plot or is a layout of several, if it holds an element that a figure cannot
        show, or if `ax` is not one plain axes.

    Warns
    -----
    UserWarning
        If the plot has several frames, of which the first is drawn, or if the picture cannot show
        a formula, or an option that you have set. The warning names it.

    See Also
    --------
    save : Write a plot or a layout to a file.

    Examples
    --------
    >>> import hrgviz
    >>> from matplotlib.figure import Figure
    >>> graph = hrgviz.sample(200, seed=1)
    >>> left, right = Figure(figsize=(7, 3), layout="constrained").subplots(1, 2)
    >>> hrgviz.draw(hrgviz.plot_disk(graph), left) is left
    True
    >>> hrgviz.draw(hrgviz.plot_timings(hrgviz.max_clique(graph)), right).get_xscale()
    'log'
    """
    import holoviews as hv
    from matplotlib.axes import Axes

    from hrgviz.plots.static.saving import draw_plot

    if not isinstance(plot, hv.core.Dimensioned):
        raise InputError(
            f"plot must come from a function such as plot_disk, not be a {type(plot).__name__}; "
            "for a graph, call draw(plot_disk(graph), ax), and write an Explorer with save"
        )
    if not isinstance(ax, Axes) or ax.name != "rectilinear":
        raise InputError(
            f"ax must be one plain matplotlib Axes, not a {type(ax).__name__}; get it with "
            "`figure, ax = plt.subplots()`, and take one, such as axes[0], out of an array of them"
        )
    draw_plot(plot, ax)
    return ax


def _is_explorer(thing: object) -> bool:
    from hrgviz.dashboard.explorer import Explorer

    return isinstance(thing, Explorer)
