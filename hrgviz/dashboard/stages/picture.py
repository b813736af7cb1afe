"""Draw the graph: build the frame that both disks share, and Datashader's raster of each."""

import dataclasses
import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from hrgviz.clique import Result
from hrgviz.dashboard.coloured_raster import with_colours
from hrgviz.dashboard.disk_state import (
    DISK_STATE_KEYS,
    DiskRaster,
    DiskState,
    draw_raster,
    frame_message,
    points_in_disk,
)
from hrgviz.dashboard.engine.evaluation import Input
from hrgviz.dashboard.engine.outcomes import is_busy
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.settings import disk_state_of, route_ends
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.stages.queues import (
    COMPILING,
    SMALL_EXTRAS,
    SMALL_RASTERS,
    is_live,
    queue_for,
)
from hrgviz.dashboard.stages.result import layout, shown_graph, solved_graph
from hrgviz.dashboard.stages.vertices import (
    VertexColours,
    clique_through_selected,
    named_vertex,
    vertex_colours,
)
from hrgviz.dashboard.tab import Tab
from hrgviz.errors import require_number
from hrgviz.graph import Graph
from hrgviz.plots.disk.frame import MAX_FULLY_MARKED, build_frame, is_too_large_to_mark
from hrgviz.plots.disk.highlights import Highlights, kernel_and_cliques, result_highlights
from hrgviz.plots.disk.projection import PROJECTIONS, Camera
from hrgviz.plots.disk.raster import SCREEN_PIXELS, compile_datashader, is_compiled
from hrgviz.utils.arrays import Int32s

_SMALLEST_DISK = 40  # in points; a smaller disk, such as a hidden one, gets no raster
_picture_numbers = itertools.count(1)


class Screen(NamedTuple):
    """A `Screen` holds the sides of the two disks in points, and the pixels per point."""

    large: int = 0
    small: int = 0
    ratio: float = 1.0

    @classmethod
    def checked(cls, large: float, small: float, ratio: float) -> "Screen":
        """Return what a browser has reported, limited to what the server will draw."""
        large, small = (
            int(min(require_number("a disk's size", side, 0), 2000)) for side in (large, small)
        )
        return cls(large, small, min(max(require_number("the pixel ratio", ratio), 1.0), 3.0))


@dataclass(frozen=True, eq=False)
class Annotation:
    """An `Annotation` holds what a view shows in the disks to explain something.

    Attributes
    ----------
    highlights
        What to mark in place of the initial clique, the kernel and the maximum clique.
    state
        Suggested fields of `DiskState`, which hold until the user changes the disks.
    """

    highlights: Highlights | None = None
    state: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class DrawnVertices:
    """`DrawnVertices` says which vertices of a layout are in the picture.

    The browser matches rasters to frames by `number`.
    """

    layout: Graph
    shown: Int32s | None  # None stands for all
    number: int


@dataclass(frozen=True, eq=False)
class Picture:
    """A `Picture` holds the frame of both disks, as the browser gets it."""

    frame: dict[str, Any]


SCREEN = Input(Screen())
_ANNOTATORS: Input[Mapping[str | None, Callable[[Tab], Any]]] = Input({})


def new_picture_number() -> int:
    """Return a number that no other picture has."""
    return next(_picture_numbers)


def annotate_with(tab: Tab, view: str, annotator: Callable[[Tab], Any]) -> None:
    """Register the stage that gives the disks' `Annotation`, or None, while a view is open."""
    tab.set(_ANNOTATORS, {**tab.get(_ANNOTATORS), view: annotator})


def annotation(tab: Tab) -> Annotation | None:
    """Return the open view's annotation, if it has one."""
    annotator = tab.get(_ANNOTATORS).get(tab.settings.open_view)
    if annotator is None or tab.read(annotator).has_failed:
        return None
    return tab.get(annotator)


def disk_state(tab: Tab) -> DiskState:
    """Return how the disks are looked at: as the settings say, or as an annotation suggests."""
    state = dataclasses.replace(
        disk_state_of(tab.settings),
        selected=tab.get_or_none(named_vertex, "selected"),
        centre=tab.get_or_none(named_vertex, "centre"),
    )
    # `change_disk_state` always sets `main` when the user overrides a suggestion. So an unset
    # `main` means that the suggestion still holds, also after the page is loaded from its URL.
    if state.main is None and (suggestion := tab.get(annotation)):
        unset = (key for key in DISK_STATE_KEYS if getattr(state, key) == getattr(DiskState, key))
        suggested = {key: suggestion.state[key] for key in unset if key in suggestion.state}
        state = dataclasses.replace(state, **suggested)
    return state


def change_disk_state(tab: Tab, **changes: Any) -> None:
    """Write a user's changes of the `DiskState` to the settings.

    The other fields keep the values that are on the screen, even those that were only suggested.
    """
    loaded, suggestion = tab.get_or_none(shown_graph), tab.get_or_none(annotation)
    n = points_in_disk(loaded.graph) if loaded else tab.settings.n
    before = tab.get_or_none(disk_state) or disk_state_of(tab.settings)
    after = dataclasses.replace(before, **changes)
    if after == before:
        return
    main = changes.get("main") or before.large_projection(n)
    # The large disk must stay the large one, so `main` is left unset only if its default agrees.
    unset = DiskState(), dataclasses.replace(after, main=None)
    is_automatic = all(state.large_projection(n) == main for state in unset)
    is_suggested = suggestion is not None and bool(suggestion.state)
    after = dataclasses.replace(after, main=None if is_automatic and not is_suggested else main)
    route = {}
    if loaded and after.selected != before.selected:
        route = route_ends(tab.settings, after.selected, loaded.graph.n)
    tab.settings.param.update(dataclasses.asdict(after) | route)


def drawn_vertices(tab: Tab) -> Work[DrawnVertices]:
    """Choose the vertices to draw: all, or only the kernel and the cliques."""
    kernel_of = tab.get(solved_graph).result if tab.settings.kernel_only else None
    return Work(_choose_vertices, (tab.get(layout), kernel_of))


def shown_colours(tab: Tab) -> VertexColours | None:
    """Return the vertices' colours, unless the open view has highlights of its own."""
    view_annotation = tab.get(annotation)
    if (view_annotation and view_annotation.highlights) or tab.read(vertex_colours).has_failed:
        return None
    return tab.get(vertex_colours)


def picture(tab: Tab) -> Work[Picture]:
    """Build the frame, from which the browser draws the marks and moves the disks by itself."""
    solved, drawn, state = tab.get(solved_graph), tab.get(drawn_vertices), tab.get(disk_state)
    view_annotation = tab.get(annotation)
    if view_annotation and view_annotation.highlights:
        through_selected = None
    else:
        view_annotation, through_selected = None, tab.get_or_none(clique_through_selected)
    colours = tab.get(shown_colours)
    # The large raster finds the vertices that a zoom has brought into the viewport.
    large = tab.get(last_large_raster)
    in_view = large.in_view.tobytes() if large else b""
    queue = queue_for(solved.graph)
    return Work(
        _build_picture,
        (
            solved,
            drawn,
            view_annotation,
            through_selected,
            colours,
            state.selected,
            state.centre,
            in_view,
        ),
        queue,
        is_urgent=True,
        is_brief=is_live(solved.graph),
        delays_page=True,
    )


def raster(tab: Tab, projection: str) -> Work[DiskRaster] | None:
    """Draw one disk with Datashader, if it is on the screen. The large disk goes first."""
    drawn, state, screen = tab.get(drawn_vertices), tab.get(disk_state), tab.get(SCREEN)
    large = state.large_projection(points_in_disk(drawn.layout))
    points = screen.large if projection == large else screen.small
    if points < _SMALLEST_DISK:
        return None
    is_second = projection != large and tab.read(raster, large).is_busy
    queue = queue_for(drawn.layout, SMALL_RASTERS if projection == large else SMALL_EXTRAS)
    ratio = min(screen.ratio, SCREEN_PIXELS / points)
    colours = tab.get(shown_colours) if is_too_large_to_mark(drawn.layout, drawn.shown) else None
    return Work(
        _draw_raster,
        (drawn, state.camera(drawn.layout, projection, points, ratio), colours),
        queue if is_compiled() else COMPILING,
        product="the edges",
        is_urgent=projection == large or queue is SMALL_EXTRAS,
        is_held=tab.is_dragging() or is_second or is_busy(tab.read(picture).outcome),
    )


def large_raster(tab: Tab) -> DiskRaster | None:
    """Return the raster of the large disk."""
    n = points_in_disk(tab.get(shown_graph).graph)
    return tab.get(raster, tab.get(disk_state).large_projection(n))


def last_large_raster(tab: Tab) -> DiskRaster | None:
    """Return the large disk's latest raster of this picture, even if the camera has moved since."""
    drawn = tab.get(drawn_vertices)
    large = tab.get(disk_state).large_projection(points_in_disk(drawn.layout))
    last = tab.last_value(raster, large)
    return last if last and last.picture == drawn.number else None


def is_ready(tab: Tab) -> bool:
    """Return whether the result and the large disk match the settings."""
    frame, image = tab.read(picture), tab.read(large_raster)
    if not frame.is_current or frame.is_busy:
        return False
    # While no raster is about to come, the frame's own edges are the picture of a small graph.
    is_frame_enough = image.is_stopped or not is_compiled()
    return image.is_current or (
        is_frame_enough and points_in_disk(tab.get(shown_graph).graph) <= MAX_FULLY_MARKED
    )


def is_drawing(tab: Tab) -> bool:
    """Return whether work for the disks is under way, which measurements should wait for."""
    return tab.read(picture).is_busy or any(tab.read(raster, each).is_busy for each in PROJECTIONS)


def _choose_vertices(layout: Graph, kernel_of: Result | None) -> DrawnVertices:
    """Return all vertices, or the kernel and cliques of `kernel_of`, under a new picture number."""
    shown = kernel_and_cliques(kernel_of) if kernel_of else None
    return DrawnVertices(layout, shown, new_picture_number())


def _build_picture(
    solved: SolvedGraph,
    drawn: DrawnVertices,
    view_annotation: Annotation | None,
    through_selected: Result | None,
    colours: VertexColours | None,
    selected: int | None,
    centre: int | None,
    in_view: bytes,
) -> Picture:
    """Build the frame. `in_view` holds more vertices to mark, as bytes so that it is hashable."""
    also = np.append(np.frombuffer(in_view, np.int32), [] if centre is None else [centre])
    highlights = view_annotation.highlights if view_annotation else None
    frame = build_frame(
        drawn.layout,
        highlights or result_highlights(solved.result, through_selected),
        picture=drawn.number,
        shown=drawn.shown,
        selected=selected,
        also=also.astype(np.int32),
        colour_mapping=colours.colour_mapping if colours else None,
    )
    return Picture(frame_message(frame))


def _draw_raster(drawn: DrawnVertices, camera: Camera, colours: VertexColours | None) -> DiskRaster:
    compile_datashader()  # beforehand, so that the time shown for drawing leaves that out
    edges = draw_raster(drawn.layout, drawn.shown, camera, drawn.number)
    if colours is None:
        return edges
    return with_colours(edges, drawn.layout, drawn.shown, camera, colours.colour_mapping)
