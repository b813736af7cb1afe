"""Capture what the page shows at one moment, and turn that into a figure or an exported page."""

from dataclasses import dataclass, replace

from hrgviz.clique import Result
from hrgviz.dashboard.disk_state import DiskState, points_in_disk
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.stages.picture import Annotation, annotation, disk_state
from hrgviz.dashboard.stages.result import solved_graph
from hrgviz.dashboard.stages.timings import timings
from hrgviz.dashboard.stages.vertices import (
    VertexColours,
    clique_through_selected,
    vertex_colours,
)
from hrgviz.dashboard.standalone.page import page_bytes
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.timings import Timings
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.plots.disk.projection import Camera
from hrgviz.plots.disk.shapes import PictureOptions
from hrgviz.plots.static.printing import Printing
from hrgviz.plots.theme import THEMES, Theme

_USUAL = Printing()


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A `Snapshot` holds what the page showed when a file or a picture was asked for.

    Attributes
    ----------
    clique_through_selected
        The largest clique that contains the selected vertex.
    annotation
        What the tour or the walkthrough shows in the disks in place of the result's highlights.
    """

    solved: SolvedGraph
    disk_state: DiskState
    theme: str = "light"
    trace_method: str = "opt"
    clique_through_selected: Result | None = None
    colours: VertexColours | None = None
    annotation: Annotation | None = None
    timings: Timings | None = None


def snapshot(tab: Tab) -> Snapshot:
    """Return what the disks show."""
    return Snapshot(
        tab.get(solved_graph),
        tab.get(disk_state),
        tab.settings.theme,
        tab.settings.trace_method,
        tab.get_or_none(clique_through_selected),
        tab.get_or_none(vertex_colours),
        tab.get_or_none(annotation),
    )


def snapshot_with_timings(tab: Tab) -> Snapshot:
    """Return what the disks show, and the timings, which an exported page has too."""
    return replace(tab.get(snapshot), timings=tab.get_or_none(timings))


def picture_bytes(shown: Snapshot, suffix: str, printing: Printing = _USUAL) -> bytes:
    """Return a file's contents: the exported page for ".html", else a figure of the large disk."""
    if suffix == ".html":
        return page_bytes(
            shown.solved.graph,
            shown.solved.result,
            shown.disk_state,
            layout=layout_of(shown),
            theme=shown.theme,
            trace_method=shown.trace_method,
            options=PictureOptions(
                through=shown.clique_through_selected,
                colour_mapping=shown.colours.colour_mapping if shown.colours else None,
            ),
            timings=shown.timings,
        )
    from hrgviz.plots.static.disk_figure import disk_figure_bytes  # matplotlib loads slowly

    layout, result, theme, camera, options = figure_arguments(shown)
    return disk_figure_bytes(layout, result, suffix, theme, camera, options, printing)


def figure_arguments(shown: Snapshot) -> tuple[Graph, Result, Theme, Camera, PictureOptions]:
    """Return the layout, result, theme, camera and options for a figure of the large disk."""
    layout, state = layout_of(shown), shown.disk_state
    options = PictureOptions(state.hide, state.kernel_only, state.selected)
    if shown.annotation and shown.annotation.highlights:
        options = options._replace(highlights=shown.annotation.highlights)
    else:
        colour_mapping = shown.colours.colour_mapping if shown.colours else None
        options = options._replace(
            through=shown.clique_through_selected, colour_mapping=colour_mapping
        )
    camera = state.camera(layout, state.large_projection(points_in_disk(layout)))
    return layout, shown.solved.result, THEMES[shown.theme], camera, options


def layout_of(shown: Snapshot) -> Graph:
    """Return the snapshot's layout, or raise `InputError` if it has none yet."""
    if shown.solved.layout is None:
        raise InputError("There is no picture to download yet: the graph has no layout.")
    return shown.solved.layout
