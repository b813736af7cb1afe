"""Gather the frames and images that an exported page needs for its disks."""

import json
import zlib
from dataclasses import replace
from typing import Any

from hrgviz.clique import Result
from hrgviz.dashboard.assets import stylesheet
from hrgviz.dashboard.coloured_raster import with_colours
from hrgviz.dashboard.disk_state import (
    DiskRaster,
    DiskState,
    draw_raster,
    frame_message,
    points_in_disk,
)
from hrgviz.glossary import DEFINITIONS
from hrgviz.graph import Graph
from hrgviz.plots.disk.frame import Frame, is_too_large_to_mark, mark_labels
from hrgviz.plots.disk.projection import PROJECTIONS
from hrgviz.plots.disk.shapes import PictureOptions, picture_frame, shown_vertices

# Together these keep the file under 10 MB.
_IMAGE_POINTS = 640
_MOST_EDGES = 200_000
_LARGE_ADJACENCY_BYTES = 1_000_000  # beyond it, a frame keeps only a quarter of its edges
_LARGE_IMAGE_BYTES = 600_000  # once compressed; beyond it, an image keeps only 8 levels
_MOST_LETTERS = 300_000  # in all names of a frame
_NO_LEGEND = ".legend { display: none; }"


def disks_data(
    layout: Graph,
    result: Result | None,
    state: DiskState,
    look: dict[str, Any],
    options: PictureOptions,
) -> dict[str, Any]:
    """Return the `PageData` of disks.js. Without a result, the disks show the plain graph.

    `state` says what is hidden and selected, in place of those fields of `options`.
    """
    rasters = _rasters(layout, result, state, options)
    frames = [
        _frame(layout, result, state, rasters[0], options._replace(kernel_only=kernel_only))
        for kernel_only in ((False, True) if result else (False,))
    ]
    are_names_cut = sum(map(shorten_names, frames)) > 0
    return {
        "state": state.message(points_in_disk(layout), layout),
        "look": look,
        "glossary": DEFINITIONS,
        "frames": list(map(frame_message, frames)),
        "rasters": [raster.message for raster in rasters],
        "diskStyle": stylesheet("disk/disk.css") + ("" if options.has_legend else _NO_LEGEND),
        "areNamesCut": are_names_cut,
    }


def _rasters(
    layout: Graph, result: Result | None, state: DiskState, options: PictureOptions
) -> list[DiskRaster]:
    """Draw the large disk as it is seen, and then each projection of the whole graph."""
    size = _IMAGE_POINTS, 2.0
    seen = state.camera(layout, state.large_projection(points_in_disk(layout)), *size)
    whole = [(DiskState().camera(layout, name, *size), False) for name in PROJECTIONS]
    rasters = []
    for camera, kernel_only in dict.fromkeys([(seen, state.kernel_only), *whole]):
        shown = shown_vertices(result, options._replace(kernel_only=kernel_only))
        raster = draw_raster(layout, shown, camera, int(kernel_only))
        raster.message["opacity"] &= 0xF8  # 32 levels compress far better than 256
        if len(zlib.compress(raster.message["opacity"], 1)) > _LARGE_IMAGE_BYTES:
            raster.message["opacity"] &= 0xE0
        if options.colour_mapping and is_too_large_to_mark(layout, shown):
            raster = with_colours(raster, layout, shown, camera, options.colour_mapping)
        rasters.append(raster)
    return rasters


def _frame(
    layout: Graph,
    result: Result | None,
    state: DiskState,
    seen: DiskRaster,
    options: PictureOptions,
) -> Frame:
    """Build the frame of the whole graph, or of the kernel and the cliques alone.

    `seen` is the raster of the large disk as the page opens.
    """
    frame = picture_frame(
        layout,
        result,
        options._replace(selected=state.selected),
        picture=int(options.kernel_only),
        also=seen.in_view if options.kernel_only == state.kernel_only else seen.in_view[:0],
        most_edges=_MOST_EDGES,
    )
    if options.highlights:  # those of a step, which nothing else on the page explains
        frame["caption"] = "; ".join(filter(None, (options.title, frame["caption"])))
        frame["layers"] = [
            replace(layer, is_in_page_legend=not layer.follows) for layer in frame["layers"]
        ]
    if frame["adjacency"] and frame["adjacency"]["words"].nbytes > _LARGE_ADJACENCY_BYTES:
        frame["edges"] = frame["edges"].reshape(-1, 2)[::4].ravel()
    return frame


def shorten_names(frame: Any) -> bool:
    """Shorten a frame's labels in place if they are too long in all, and return whether it did."""
    labels = mark_labels(frame)
    if not frame["labels"] or sum(map(len, labels)) <= _MOST_LETTERS:
        return False
    longest = _MOST_LETTERS // len(labels)
    shortened = [label if len(label) <= longest else label[:longest] + "…" for label in labels]
    frame["labels"] = json.dumps(shortened)
    return True
