"""Add Datashader's image of the vertices' colours to a disk's raster."""

import time
from dataclasses import replace

from hrgviz.dashboard.disk_state import DiskRaster
from hrgviz.graph import Graph
from hrgviz.plots.disk.colour_raster import rasterise_colours
from hrgviz.plots.disk.projection import Camera
from hrgviz.plots.disk.vertex_values import ColourMapping
from hrgviz.utils.arrays import Int32s


def with_colours(
    raster: DiskRaster, layout: Graph, shown: Int32s | None, camera: Camera, mapping: ColourMapping
) -> DiskRaster:
    """Return a raster that was drawn for these arguments, with the `colours` of disk/types.js."""
    start = time.perf_counter()
    colours = {
        "title": mapping.key["title"],
        "palette": mapping.key["palette"],
        "shades": rasterise_colours(layout, camera, mapping, shown)[::-1].flatten(),
    }
    seconds = raster.seconds + time.perf_counter() - start
    return replace(raster, message=raster.message | {"colours": colours}, seconds=seconds)
