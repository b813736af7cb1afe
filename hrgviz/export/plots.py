"""Write a plot or an Explorer to a file with `save`."""

from typing import Any

from hrgviz.errors import InputError, require_number
from hrgviz.io import writing
from hrgviz.utils.files import FilePath, base_name, output_path, replacing


def save(plot: Any, path: FilePath, *, fps: float | None = None) -> None:
    """Write a plot or an Explorer as .png, .svg, .pdf or .html, or a plot as .gif or .webp.

    No browser is needed. Plots may be combined by `+` and `*`. Text stays text in SVG and PDF. The
    HTML page needs no network, and has the plot's tooltips. For a disk in vectors, or a live one,
    see `write`.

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

    Raises
    ------
    InputError
        If `plot` is no plot, the extension is unknown, the plot holds an element that only .html
        can show, or the file cannot be written.

    Warns
    -----
    UserWarning
        If a still format gets only the first of several frames, or if the picture cannot show an
        option that you have set, such as `fontscale`. The warning names the option.

    See Also
    --------
    write : Write a graph, or a figure of its disk.

    Examples
    --------
    >>> import hrgviz, pathlib, tempfile
    >>> plot = hrgviz.plot_timings(hrgviz.max_clique(hrgviz.sample(500)))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     hrgviz.save(plot, path := pathlib.Path(folder, "timings.pdf"))
    ...     path.read_bytes()[:5]
    b'%PDF-'
    """
    import holoviews as hv

    from hrgviz.plots.static.animation import ANIMATIONS
    from hrgviz.plots.static.saving import write_plot

    fps = None if fps is None else require_number("fps", fps, 0.02, 50)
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
            write_plot(plot, file, suffix, fps)
        else:
            from hrgviz.dashboard.explorer import explorer_picture

            file.write(explorer_picture(plot, suffix))


def _is_explorer(thing: object) -> bool:
    from hrgviz.dashboard.explorer import Explorer

    return isinstance(thing, Explorer)
