"""What a disk shows of a graph and its result in one viewport, as tables for the disk's layers."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from hrgviz.clique import Result
from hrgviz.geometry import TAU
from hrgviz.graph import Graph
from hrgviz.plots.disk.projection import Projection, Viewport, coordinates
from hrgviz.plots.disk.raster import graph_ink, highlight_ink
from hrgviz.plots.disk.strokes import Wiring
from hrgviz.plots.layers import Table, Tables, curves_table, image_table, marks_table
from hrgviz.utils.arrays import Int32s, Int64s, Points
from hrgviz.utils.jit import njit

SET_NAMES = {"kernel": "Kernel", "initial": "Initial clique", "clique": "Maximum clique"}

_MARKER_SIZES = {"kernel": 10.5, "initial": 17.0, "clique": 18.0, "neighbours": 7.0}
_MAX_MARKERS = 2500
_RULER_RINGS = 5  # at whole distances from a vertex that was moved to the centre


@dataclass(frozen=True)
class Camera:
    """How a disk is looked at: its projection's name, the viewport and the vertex at the centre."""

    projection: str
    view: Viewport
    centre: int | None = None


def clique_name(proven: bool) -> str:
    """A clique is called maximum only once that is proven."""
    return SET_NAMES["clique"] if proven else "Best clique found"


def vertex_sets(result: Result | None) -> dict[str, Any]:
    """The three highlighted sets by layer name; none without a result."""
    if result is None:
        return {}
    return {"kernel": result.kernel, "initial": result.initial_clique, "clique": result.clique}


def graph_tables(
    graph: Graph, result: Result | None, camera: Camera, kernel_only: bool = False, ink: bool = True
) -> Tables:
    """All edges and vertices, the three sets, the clique's edges and the two circles.

    Without `ink`, the rasters are left out, and Datashader is not needed.
    """
    projection, view = Projection.of(graph, camera.projection, camera.centre), camera.view
    positions = projection.place_vertices(graph)
    sets = vertex_sets(result)
    if kernel_only and sets:
        hidden = np.ones(graph.n, bool)
        hidden[np.concatenate(list(sets.values()))] = False
        positions[hidden] = np.nan
    tables = _circle_tables(projection, coordinates(graph)[2])
    if ink:
        wiring = Wiring(positions, graph.indptr, graph.indices, projection.has_arcs)
        tables["edges"] = image_table(graph_ink(wiring, view), view)
    if ink and result is not None:
        wiring = complete_wiring(positions[result.clique], projection)
        tables["clique_edges"] = image_table(highlight_ink(wiring, view), view)

    marked = dict(sets)
    if result is not None:
        marked["kernel"] = thin_out(graph, positions, result.kernel, view)
    crowd = max(map(len, marked.values()), default=0)
    for name, vertices in marked.items():
        size = marker_size(_MARKER_SIZES[name], len(vertices) if name == "kernel" else crowd, view)
        tables[name] = marks_table(positions[vertices], size=size)
    others = thin_out(graph, positions, np.arange(graph.n, dtype=np.int32), view)
    hoverable = np.unique(np.concatenate([others, *marked.values()]))
    tables["vertices"] = _hover_table(graph, hoverable, positions)
    return tables


def selection_tables(graph: Graph, vertex: int, camera: Camera) -> Tables:
    """A vertex with its ball of radius R, its neighbours and its edges."""
    projection, view = Projection.of(graph, camera.projection, camera.centre), camera.view
    r, phi, R = coordinates(graph)
    neighbours = graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]]
    star = np.concatenate(([vertex], neighbours))
    positions = projection.place(r[star], phi[star])
    spokes = np.arange(1, len(star), dtype=np.int32)
    wiring = Wiring(positions, np.array([0, len(spokes)], np.int32), spokes, projection.has_arcs)
    shown = _one_per_cell(positions, spokes, graph.degrees[star], view)
    size = marker_size(_MARKER_SIZES["neighbours"], len(shown), view)
    return {
        "ball": curves_table([projection.ball(r[vertex], phi[vertex], R)]),
        "selected_edges": image_table(highlight_ink(wiring, view), view),
        "neighbours": marks_table(positions[shown], size=size),
        "selected": marks_table(positions[:1], size=24.0),
    }


def marker_size(full: float, count: int, view: Viewport) -> float:
    """Markers shrink in a crowd and in a small plot, to half of their full size at most."""
    return full * max(0.5, min(1.15, (view.points / 600) ** 0.45 * (30 / max(count, 30)) ** 0.16))


def thin_out(graph: Graph, positions: Points, vertices: Any, view: Viewport) -> Int32s:
    """Those of the vertices in view that get a marker: all of a few, else the locally largest."""
    return _one_per_cell(positions, vertices, graph.degrees, view)


def _one_per_cell(positions: Points, vertices: Any, degrees: Int32s, view: Viewport) -> Int32s:
    if len(vertices) <= _MAX_MARKERS:
        return np.asarray(vertices, np.int32)[~np.isnan(positions[vertices])]
    chosen = np.require(vertices, np.int32, ["C", "W"])
    degrees = degrees.view()
    degrees.flags.writeable = False  # one signature for all callers
    cells = view.points
    while True:
        winners = np.full(cells * cells, -1, np.int64)
        _keep_largest(positions, chosen, degrees, view, cells, winners)
        chosen = winners[winners >= 0].astype(np.int32)
        if len(chosen) <= _MAX_MARKERS:
            return chosen
        cells = cells * 2 // 3


@njit
def _keep_largest(
    positions: Points,
    vertices: Int32s,
    degrees: Int32s,
    view: Viewport,
    cells: int,
    winners: Int64s,
) -> None:
    for v in vertices:
        x = (positions[v].real - view.left) / view.side * cells
        y = (positions[v].imag - view.bottom) / view.side * cells
        if 0 <= x < cells and 0 <= y < cells:
            cell = int(y) * cells + int(x)
            if winners[cell] < 0 or degrees[v] > degrees[winners[cell]]:
                winners[cell] = v


def complete_wiring(positions: Points, projection: Projection) -> Wiring:
    """The edges between all pairs of the positions."""
    size = len(positions)
    indptr = np.arange(size + 1, dtype=np.int32) * size
    return Wiring(
        positions, indptr, np.tile(np.arange(size, dtype=np.int32), size), projection.has_arcs
    )


def _circle_tables(projection: Projection, R: float) -> Tables:
    circles = [projection.ball(0.0, 0.0, radius) for radius in (R / 2, R)]
    tables = {"circles": curves_table(circles)}
    if projection.centre is None:
        # The Poincaré disk squeezes both circles against its rim: label one from each side.
        anchors = projection.place(np.array([R / 2, R]), TAU / 8)
        shifts = np.array([-0.06, 0.05]) * (1 + 1j)
        tables["circle_names"] = marks_table(anchors + shifts, text=["R/2", "R"])
    else:
        steps = np.arange(1.0, _RULER_RINGS + 1)
        around = np.exp(1j * np.linspace(0, TAU, 361))
        tables["ruler"] = curves_table(np.outer(np.tanh(steps / 2), around))
        names = [f"d = {step:g}" for step in steps[:3]]
        places = np.asarray(1j * (np.tanh(steps[:3] / 2) - 0.035), np.complex128)
        tables["circle_names"] = marks_table(places, text=names)
    return tables


def _hover_table(graph: Graph, vertices: Int32s, positions: Points) -> Table:
    r, phi, _ = coordinates(graph)
    return marks_table(
        positions[vertices],
        vertex=vertices.astype(np.int32),
        label=[str(label) for label in graph.labels[vertices].tolist()],
        r=r[vertices],
        phi=phi[vertices],
        degree=graph.degrees[vertices],
    )
