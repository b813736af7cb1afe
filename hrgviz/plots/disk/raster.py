"""Rasterise edges and vertices with Datashader.

Datashader compiles anew in every process, for seconds per signature. So all lines go through one
call, without its antialiasing: they are drawn at twice the resolution and averaged instead.
"""

import math
import threading
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hrgviz.graph import Graph
from hrgviz.plots.disk.arcs import cut_arcs
from hrgviz.plots.disk.density import density_opacities
from hrgviz.plots.disk.frame import MAX_FULLY_MARKED, MAX_MARKS, even_sample
from hrgviz.plots.disk.projection import Camera, Viewport, middle_of
from hrgviz.plots.disk.shading import Opacities, shade
from hrgviz.plots.disk.strokes import EdgeSet, merge_edges
from hrgviz.utils.arrays import Floats, Int32s, Points
from hrgviz.utils.jit import njit
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.threads import map_chunks

SCREEN_PIXELS = 2000  # the side of the largest image that is sent to a browser

_MAX_PIXELS = 4000
_MAX_ANTIALIASED = 1250
_LINE_BUDGET = 45.0  # strokes may cover the viewport this many times over
_ENTRIES_PER_CHUNK = 5_000_000  # entries of the adjacency array, which has two for each edge
_PARALLEL_ENTRIES = 200_000  # fewer entries than this are drawn on one thread
_SAMPLED_EDGES = 200_000  # of twice as many edges or more, only about so many are drawn

_compiling = threading.Lock()
_compiled = threading.Event()


class GraphImage(NamedTuple):
    """A `GraphImage` holds the image of a graph, and the vertices in it that should be marks.

    `in_view` has one vertex for each small square of the viewport that holds any. It is empty for a
    small graph, all of whose vertices are marks anyway.
    """

    opacities: Opacities
    in_view: Int32s


def rasterise(graph: Graph, camera: Camera, shown: Int32s | None = None) -> GraphImage:
    """Draw the edges and vertices; or only those `shown`, and the edges between them.

    Round an inner subgraph, the other points are drawn by their density.
    """
    positions = camera.place_vertices(graph)
    if shown is not None:
        kept, positions = positions[shown], np.full(graph.n, np.nan, np.complex128)
        positions[shown] = kept
    edge_set = EdgeSet(positions, graph.indptr, graph.indices, camera.has_arcs)
    opacities = graph_opacities(edge_set, camera.viewport)
    if shown is None and (outside := density_opacities(graph, camera, len(opacities))) is not None:
        opacities = np.maximum(opacities, outside)
    if (graph.n if shown is None else len(shown)) <= MAX_FULLY_MARKED:
        return GraphImage(opacities, np.empty(0, np.int32))
    return GraphImage(opacities, _one_per_cell(graph, positions, camera.viewport))


def is_compiled() -> bool:
    """Return whether Datashader has been compiled in this process."""
    return _compiled.is_set()


def compile_datashader() -> None:
    """Import and compile Datashader, unless this process has done so.

    A lock keeps threads that arrive together from each compiling a copy.
    """
    if _compiled.is_set():
        return
    checkpoint("Compiling Datashader (once per start)")
    with _compiling:
        if not _compiled.is_set():
            corner = np.zeros(2)
            _draw_lines(corner, corner, corner, Viewport(points=2))
            _draw_points(np.zeros(2, np.complex128), Viewport(points=2))
            _compiled.set()


def count_edges(edge_set: EdgeSet, viewport: Viewport) -> Floats:
    """Return how many edges cross each subpixel, which for very many is estimated from a sample."""
    compile_datashader()
    entries, stride = int(edge_set.indptr[-1]), _stride(edge_set, viewport)
    needed_chunks = math.ceil(entries / stride / _ENTRIES_PER_CHUNK)
    chunks = 1 if entries < _PARALLEL_ENTRIES else max(2, needed_chunks)
    cuts = np.searchsorted(edge_set.indptr, np.linspace(0, entries, chunks + 1).astype(np.int32))
    budget = _LINE_BUDGET * max(viewport.points, 400) ** 2 / math.sqrt(2 * chunks)
    if stride > 1:  # no single stroke can be seen
        budget /= 2
    sums: list[Floats] = []  # holds the one running total, once a chunk has been drawn
    adding = threading.Lock()

    def draw(rows: tuple[int, int]) -> None:
        """Draw the edges of a range of rows, and add their counts to the total."""
        x, y, weight = cut_arcs(
            *merge_edges(edge_set, rows, viewport, budget, stride), edge_set.curved, viewport
        )
        if len(x):
            counts = _draw_lines(x, y, weight, viewport)
            with adding:
                if sums:
                    np.add(counts, sums.pop(), out=counts)
                sums.append(counts)

    map_chunks(draw, list(zip(cuts[:-1].tolist(), cuts[1:].tolist(), strict=True)), "Drawing edges")
    return sums[0] if sums else np.zeros((_subpixels(viewport),) * 2)


def graph_opacities(edge_set: EdgeSet, viewport: Viewport) -> Opacities:
    """Return the image of the edges and vertices."""
    edges = count_edges(edge_set, viewport)
    vertices = _draw_points(edge_set.positions, viewport) if len(edge_set.positions) else None
    return shade(edges, vertices, viewport.points, image_side(viewport))


def _stride(edge_set: EdgeSet, viewport: Viewport) -> int:
    """Return k such that every k-th edge is enough for the picture.

    That is 1 unless the vertices in the viewport have far more edges than can be told apart.
    Curved edges are all drawn, since the few that leave the Poincaré disk's rim make its picture.
    """
    if edge_set.curved or edge_set.indptr[-1] < 4 * _SAMPLED_EDGES:
        return 1
    positions = even_sample(edge_set.positions, 4096)
    offsets = positions - middle_of(viewport)
    is_in_view = np.maximum(abs(offsets.real), abs(offsets.imag)) <= viewport.side / 2
    return max(int(is_in_view.mean() * edge_set.indptr[-1] / 2 / _SAMPLED_EDGES), 1)


def image_side(viewport: Viewport) -> int:
    """Return the side of the finished image, in pixels."""
    return min(max(round(viewport.points * viewport.pixel_ratio), 1), _MAX_PIXELS)


def _subpixels(viewport: Viewport) -> int:
    """Return the side of the grid that Datashader draws on.

    That is twice the image's side, for antialiasing, unless the screen is dense or the image large.
    """
    pixels = image_side(viewport)
    is_antialiased = viewport.pixel_ratio < 2 and pixels <= _MAX_ANTIALIASED
    return 2 * pixels if is_antialiased else pixels


def _canvas(viewport: Viewport) -> Any:
    """Return a Datashader canvas that covers the viewport with its subpixels."""
    import datashader

    x_range, y_range = ((low, low + viewport.side) for low in (viewport.left, viewport.bottom))
    return datashader.Canvas(_subpixels(viewport), _subpixels(viewport), x_range, y_range)


def _draw_lines(x: Floats, y: Floats, weight: Floats, viewport: Viewport) -> Floats:
    """Return the sum of the weights of the lines through each subpixel."""
    import datashader

    lines = pd.DataFrame({"x": x, "y": y, "weight": weight}, copy=False)
    sums = np.asarray(_canvas(viewport).line(lines, "x", "y", agg=datashader.sum("weight")))
    return np.fmax(sums, 0.0, out=sums)  # an empty sum is NaN


def _draw_points(positions: Points, viewport: Viewport) -> Floats:
    """Return the number of positions in each subpixel."""
    points = pd.DataFrame({"x": positions.real.copy(), "y": positions.imag.copy()}, copy=False)
    return np.asarray(_canvas(viewport).points(points, "x", "y"), dtype=np.float64)


def _one_per_cell(graph: Graph, positions: Points, viewport: Viewport) -> Int32s:
    """Return the vertex of highest degree in each cell of a grid over the viewport.

    The grid is made coarser until that gives at most `MAX_MARKS` vertices.
    """
    chosen, cells = np.arange(graph.n, dtype=np.int32), viewport.points
    while True:
        winners = np.full(cells * cells, -1, np.int32)
        _keep_largest(positions, chosen, graph.degrees, viewport, cells, winners)
        chosen = winners[winners >= 0]
        if len(chosen) <= MAX_MARKS:
            return chosen
        cells = cells * 2 // 3


@njit
def _keep_largest(
    positions: Points,
    vertices: Int32s,
    degrees: Int32s,
    viewport: Viewport,
    cells: int,
    winners: Int32s,
) -> None:
    """Write into `winners`, for each cell of the grid, the one of `vertices` of highest degree."""
    for v in vertices:
        x = (positions[v].real - viewport.left) / viewport.side * cells
        y = (positions[v].imag - viewport.bottom) / viewport.side * cells
        if 0 <= x < cells and 0 <= y < cells:
            cell = int(y) * cells + int(x)
            if winners[cell] < 0 or degrees[v] > degrees[winners[cell]]:
                winners[cell] = v
