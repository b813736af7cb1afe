"""Make a figure of the disk for a paper or a slide, in the size and the font size asked for."""

from hrgviz.clique import Result
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.plots.disk.layers import Markers, evaluate
from hrgviz.plots.disk.names import place_names
from hrgviz.plots.disk.projection import Camera, Viewport
from hrgviz.plots.disk.shapes import PictureOptions, explanations_of, still_picture
from hrgviz.plots.disk.texts import distinct_entries
from hrgviz.plots.static.disk_artists import CORNER_GAP, DiskDrawing
from hrgviz.plots.static.disk_layout import LINE, FigureLayout, figure_layout, width_of
from hrgviz.plots.static.drawing_process import warn_caller
from hrgviz.plots.static.figure_file import figure_bytes
from hrgviz.plots.static.printing import DPI, Printing
from hrgviz.plots.theme import Theme

_USUAL = Printing()
_USUAL_WIDTH = 800  # screen points
_MOST_POINTS = 4000  # in a larger figure, the marks grow instead
_LEAST_SIDE = 40  # screen points
_LEAST_SHARE = 0.6  # of the figure's shorter side, that the disk should have
_SHORTER_ENTRIES = (32, 24, 18, 14)  # letters
_WIDEST_NOTE = 0.33  # of the disk's side; a wider note has no room in a corner, and joins the title


def disk_figure_bytes(
    graph: Graph,
    result: Result | None,
    suffix: str,
    theme: Theme,
    camera: Camera,
    options: PictureOptions,
    printing: Printing = _USUAL,
) -> bytes:
    """Return the file of the disk's figure, which says so if the coordinates are inferred.

    A small graph is all vectors. A large one has vector highlights over Datashader's images.
    """
    drawing = lay_out_figure(graph, result, theme, camera, options, printing)
    return figure_bytes(drawing, suffix, printing)


def lay_out_figure(
    graph: Graph,
    result: Result | None,
    theme: Theme,
    camera: Camera,
    options: PictureOptions,
    printing: Printing = _USUAL,
) -> DiskDrawing:
    """Do the work that grows with the graph, and return the function that draws the figure."""
    width = printing.width or _USUAL_WIDTH / DPI
    scale = max(printing.scale, width * DPI / _MOST_POINTS)
    per_inch = DPI / scale
    height = printing.height * per_inch if printing.height else None
    layout, notes = _layout_and_notes(graph, result, options, width * per_inch, height)
    viewport = camera.viewport._replace(
        points=round(layout.side), pixel_ratio=printing.dpi / per_inch
    )
    viewport = _with_room_for_markers(viewport, options)
    picture = still_picture(
        graph, result, camera._replace(viewport=viewport), options, prefers_vectors=True
    )
    names = place_names(picture, viewport, covered=_covered_by(notes, viewport.points))
    left, bottom, side = viewport[:3]
    return DiskDrawing(
        shapes=picture.shapes,
        positions=picture.positions,
        shades=picture.frame["shades"],
        colour_key=picture.frame["colour_key"],
        extent=(left, left + side, bottom, bottom + side),
        names=[(name.text, name.middle) for name in names],
        notes=notes,
        theme=theme,
        layout=layout,
        inches=(width, printing.height or layout.height / per_inch),
        scale=scale,
    )


def _layout_and_notes(
    graph: Graph, result: Result | None, options: PictureOptions, width: float, height: float | None
) -> tuple[FigureLayout, tuple[str, str]]:
    """Return the figure's layout, and the notes for the disk's top corners if they fit there."""
    key, entries, caption = explanations_of(graph, result, options)
    bar_title, groups = None, []
    if options.has_legend:
        groups = [key["categories"] if key else [], entries]
        bar_title = key["title"] if key and key["palette"] and not key["categories"] else None
    inferred = "Inferred layout" if graph.is_inferred else ""
    notes = inferred, caption.replace("; ", "\n")
    layout, warning = _roomy_layout(width, height, options.title, bar_title, groups)
    if max(map(width_of, notes)) > _WIDEST_NOTE * layout.side:
        title, notes = ". ".join(filter(None, (options.title, inferred, caption))), ("", "")
        layout, warning = _roomy_layout(width, height, title, bar_title, groups)
    if layout.side < _LEAST_SIDE:
        raise InputError(
            "the figure has no room for the disk beside its text; give more inches or only a "
            "width, a smaller font_size, or legend=False"
        )
    if warning:
        warn_caller(
            f"{warning} Give inches as only a width, so that the figure grows with its legend, or "
            "give a smaller font_size."
        )
    return layout, notes


def _roomy_layout(
    width: float, height: float | None, title: str, bar_title: str | None, groups: list[list[str]]
) -> tuple[FigureLayout, str]:
    """Return the layout, and a warning or "". Long entries are cut if they crowd out the disk."""
    least = _LEAST_SHARE * min(width, height or width)
    layout, warning = figure_layout(width, height, title, bar_title, groups), ""
    for longest in _SHORTER_ENTRIES:
        if layout.side >= least:
            break
        cut = iter(distinct_entries([entry for group in groups for entry in group], longest))
        shorter = [[next(cut) for _ in group] for group in groups]
        if (other := figure_layout(width, height, title, bar_title, shorter)).side > layout.side:
            layout, warning = other, f"The legend's entries are cut to {longest} letters."
    if layout.side < least * 0.8:
        warning = f"{warning} The text leaves the disk little room.".lstrip()
    return layout, warning


def _with_room_for_markers(viewport: Viewport, options: PictureOptions) -> Viewport:
    """Widen the viewport of the whole disk, if a user's markers on the rim would be cut off."""
    markers = [layer for layer in options.user_layers if isinstance(layer, Markers)]
    sizes = [1.1 * evaluate(each.size, viewport.points, 1) + each.width for each in markers]
    side = 2 / max(1 - max(sizes, default=0) / viewport.points, 0.7)
    if not markers or side <= viewport.side:
        return viewport
    return viewport._replace(left=-side / 2, bottom=-side / 2, side=side)


def _covered_by(notes: tuple[str, str], side: int) -> list[tuple[complex, complex]]:
    """Return the rectangles of the notes in the top left and the top right corner."""
    sizes = (complex(width_of(note), LINE * (note.count("\n") + 1)) for note in notes)
    left, right = (size + CORNER_GAP * (1 + 1j) for size in sizes)
    rectangles = (
        (complex(0, side - left.imag), complex(left.real, side)),
        (complex(side, side) - right, complex(side, side)),
    )
    return [rectangle for rectangle, note in zip(rectangles, notes, strict=True) if note]
