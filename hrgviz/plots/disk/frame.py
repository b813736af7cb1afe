"""Build the frame of a disk: the one description of its picture, from which all back ends draw.

A frame holds the layers and the marks. A mark is a vertex that the frame lists with its
coordinates, so that it can get a marker, a name or a tooltip; marks are numbered from 0 in the
order of their vertices. All vertices of a small graph are marks. Of a large one, the hubs and the
highlighted sets are. The coordinates are hyperbolic, so a frame holds for every camera.
"""

import json
import math
from dataclasses import replace
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import NDArray

from hrgviz.errors import text_of
from hrgviz.graph import Graph, coordinates, is_threshold_graph, outer_counts_of, whole_graph_size
from hrgviz.plots.disk.adjacency import MarkAdjacency, adjacency_between, bitmap_bytes, mark_type
from hrgviz.plots.disk.highlights import Highlights
from hrgviz.plots.disk.layers import CliqueEdges, Edges, Layer, Markers, Outline
from hrgviz.plots.disk.projection import drawn_angles, extent_of, trim_of
from hrgviz.plots.disk.stack import disk_layers
from hrgviz.plots.disk.texts import entry_beside, one_line
from hrgviz.plots.disk.vertex_values import ColourKey, ColourMapping
from hrgviz.utils.arrays import Floats, Int32s
from hrgviz.utils.jit import njit

MAX_MARKS = 2500  # a larger set of vertices gets marks only for an evenly spaced sample
MAX_FULLY_MARKED = 2 * MAX_MARKS  # in a graph of at most this many vertices, every vertex is a mark

# Which vertices are named: the most important ones by their labels, all by their labels, or those
# for which an array by vertex has a text.
Names = Literal["auto", "all"] | NDArray[np.object_]

_MOST_OF_A_USERS_SET = 20_000  # a larger one is sampled too, and its legend entry says so
_HUBS = 1500  # in a larger graph, this many vertices of highest degree are marks
_MOST_ADJACENCY_BYTES = bitmap_bytes(MAX_FULLY_MARKED)  # 1.6 MB
# How many vertices are labelled. An index says less than a name, so fewer of those are written.
_MOST_NAMES, _MOST_INDICES, _MOST_INDICES_OF_A_STEP = 70, 9, 16
_MOST_POSITIONS = 2  # the labels of an inner subgraph, which have up to eleven digits
_NO_VERTICES: Int32s = np.empty(0, np.int32)


class Frame(TypedDict):
    """A `Frame` describes the picture of a disk. Its edges and layers refer to marks by number.

    Attributes
    ----------
    picture
        A number that is the same for all frames of one graph with the same vertices shown.
    n, m
        The numbers of vertices and edges of the whole graph.
    R
        The disk's radius as it is drawn. See `outliers` for when that differs from the graph's.
    extent
        The radius of a disk that holds every vertex as it is drawn.
    vertex
        The vertex of each mark, in ascending order.
    r, phi, degree
        The drawn radius, the drawn angle and the degree of each mark.
    own_r
        The graph's own radius of each mark, if outliers make the drawn ones differ; else empty.
    own_phi
        The graph's own angle of each mark, if the drawn ones are spaced out; else empty.
    caption
        A note on how the radii differ, or that the graph is an inner subgraph, or "".
    degree_title
        What a tooltip calls a mark's degree, which for a part of a sample is only that within it.
    labels
        The marks' labels as a JSON list, or "" if the vertices are named by their indices.
    names
        The text to write beside each mark, or "" for none, as a JSON list. If this is "" itself,
        the most important marks get their labels.
    edges
        The edges between marks, or an evenly spaced sample of them, as a flat array of pairs.
    joins_by_distance
        Whether `edges` is a sample, but two marks are joined exactly if they are within distance R.
    adjacency
        All edges between marks, if they are needed and neither `edges` nor distance tells them.
    layers
        The layers, from bottom to top.
    most_names
        How many vertices get their names written, in a disk of the usual side.
    names_only_highlights
        Whether only vertices in a layer are named. Over the region of a subproblem, any other
        vertex with a name would be taken for one of its members.
    colour_key
        The palette and legend of the vertices' colours, or None if they have none.
    shades
        Each mark's index in that palette, or −1 if it has no value. It is empty without a key.
    values
        The value that each mark's colour stands for, as a JSON list of texts.
    """

    picture: int
    n: int
    m: int
    R: float
    extent: float
    vertex: Int32s
    r: Floats
    own_r: Floats
    own_phi: Floats
    caption: str
    phi: Floats
    degree: Int32s
    degree_title: str
    labels: str
    names: str
    edges: NDArray[Any]
    joins_by_distance: bool
    adjacency: MarkAdjacency | None
    layers: list[Layer]
    most_names: int
    names_only_highlights: bool
    colour_key: ColourKey | None
    shades: NDArray[np.int8]
    values: str


def build_frame(
    graph: Graph,
    highlights: Highlights,
    *,
    picture: int = 0,
    shown: Int32s | None = None,
    selected: int | None = None,
    also: Int32s = _NO_VERTICES,
    most_edges: int = 24_000,
    colour_mapping: ColourMapping | None = None,
    names: Names = "auto",
    for_hovering: bool = True,
) -> Frame:
    """Return the frame of a graph that has coordinates.

    Parameters
    ----------
    shown
        The only vertices to draw, apart from the highlights and the selected vertex with its
        neighbours. By default all are drawn.
    selected
        A vertex whose neighbours and edges the frame must hold.
    also
        More vertices to make marks of, such as those that a zoom has brought into the viewport.
    most_edges
        An even number. If there are more edges between marks, the frame holds a sample of them.
    for_hovering
        Whether the frame must tell the neighbours of every mark.
    """
    (r, phi, R), trim = coordinates(graph), trim_of(graph)
    # A neighbour without a mark would lose its colour under the rings of the others.
    most_neighbours = _MOST_OF_A_USERS_SET if colour_mapping and not for_hovering else MAX_MARKS
    neighbours = _NO_VERTICES if selected is None else _neighbours(graph, selected, most_neighbours)
    is_large = is_too_large_to_mark(graph, shown)
    layers = disk_layers(highlights, is_coloured=colour_mapping is not None, is_large=is_large)
    important = [_NO_VERTICES if selected is None else np.array([selected])]
    important += [_needed_vertices(layer) for layer in layers if layer.name_rank]
    if not isinstance(names, str):
        important.append(even_sample(np.flatnonzero(names), MAX_MARKS))
    others = [_needed_vertices(layer) for layer in layers if not layer.name_rank]
    others += [_hubs(graph, shown), also, neighbours]
    by_importance = [*sorted(important, key=len), *sorted(others, key=len)]
    marks = np.unique(np.concatenate(by_importance)).astype(np.int32)

    edges, is_sample = _edges_between(graph, marks, most_edges)
    adjacency = None
    if for_hovering and is_sample and not is_threshold_graph(graph):
        adjacency = adjacency_between(graph, marks)
        if adjacency["words"].nbytes > _MOST_ADJACENCY_BYTES:
            marks = _first_marks(by_importance, MAX_FULLY_MARKED)
            neighbours = np.intersect1d(neighbours, marks)
            edges, is_sample = _edges_between(graph, marks, most_edges)
            adjacency = adjacency_between(graph, marks)
    if is_sample and selected is not None:
        spokes = np.column_stack((np.full(len(neighbours), selected), neighbours))
        edges = np.concatenate((edges, marks.searchsorted(spokes)))
    labels = graph.labels[marks]
    is_unnamed = labels.dtype.kind == "i" and np.array_equal(labels, marks)
    most_indices = _MOST_INDICES if is_unnamed else _MOST_POSITIONS
    if highlights.is_step:
        most_indices = _MOST_INDICES_OF_A_STEP
    most_names = most_indices if is_unnamed or graph.model else _MOST_NAMES
    layers = [_on_marks(layer, marks) for layer in layers]
    colour_key = None
    if colour_mapping:
        entries = [each.legend for each in layers if selected is not None or not each.follows]
        colour_key = _key_beside(colour_mapping.key, entries, is_large)
    has_region = any(isinstance(layer, Outline) for layer in highlights.layers)
    return Frame(
        picture=picture,
        n=graph.n,
        m=graph.m,
        R=trim.disk_radius(R),
        extent=extent_of(graph),
        vertex=marks,
        r=trim.radii(r[marks]),
        own_r=r[marks] if trim.outliers else np.empty(0),
        caption=trim.caption or _subgraph_caption(graph, shown),
        phi=drawn_angles(graph)[marks],
        own_phi=phi[marks] if graph.is_inferred else np.empty(0),
        degree=graph.degrees[marks],
        degree_title="degree in this subgraph" if whole_graph_size(graph) else "degree",
        labels="" if is_unnamed else json.dumps(list(map(text_of, labels.tolist()))),
        names=_names_of_marks(names, marks, labels),
        edges=edges.astype(mark_type(len(marks))).ravel(),
        joins_by_distance=is_threshold_graph(graph) and is_sample,
        adjacency=adjacency,
        layers=layers,
        most_names=most_names,
        names_only_highlights=highlights.is_subproblem and has_region,
        colour_key=colour_key,
        shades=colour_mapping.shades[marks] if colour_mapping else np.empty(0, np.int8),
        values=json.dumps(
            [text[:80] for text in colour_mapping.texts(marks)] if colour_mapping else []
        ),
    )


def is_too_large_to_mark(graph: Graph, shown: Int32s | None) -> bool:
    """Return whether so many vertices are shown that only Datashader's images have them all."""
    return (graph.n if shown is None else len(shown)) > MAX_FULLY_MARKED


def mark_labels(frame: Frame) -> list[str]:
    """Return the label of each mark as a text, which is its index if the graph has no labels."""
    return json.loads(frame["labels"]) if frame["labels"] else list(map(str, frame["vertex"]))


def even_sample(items: Any, most: int) -> Any:
    """Return at most `most` evenly spaced items, which is all of them if there are no more."""
    stride = max(math.ceil(len(items) / most), 1)
    return items[::stride]


def _names_of_marks(names: Names, marks: Int32s, labels: NDArray[Any]) -> str:
    """Return the frame's `names`, given the marks' labels."""
    if isinstance(names, str) and names == "auto":
        return ""
    texts = map(text_of, labels.tolist()) if isinstance(names, str) else names[marks]
    return json.dumps([one_line(text or "") for text in texts])


def _key_beside(key: ColourKey, taken: list[str], is_large: bool) -> ColourKey:
    """Return the key with categories unlike the `taken` entries, and dots for a large graph."""
    entries = list(taken)
    for category in key["categories"]:
        entries.append(entry_beside(category, entries, one_line(key["title"], 20) or "category"))
    shapes = ["circle"] * len(key["shapes"]) if is_large else key["shapes"]
    return key | {"categories": entries[len(taken) :], "shapes": shapes}


def _subgraph_caption(graph: Graph, shown: Int32s | None) -> str:
    """Return the words that tell the inner part of a sample from a whole graph, which gets none."""
    if whole_graph_size(graph) is None:
        return ""
    if shown is not None:
        return "of the inner subgraph"
    if outer_counts_of(graph) is None:
        return f"the innermost {graph.n:,}"
    return f"dots: the inner {graph.n:,}; shade: all others"


def _needed_vertices(layer: Layer) -> Int32s:
    """Return the vertices that a layer needs as marks. A large set needs only a sample."""
    vertices = np.ravel(layer.indices)
    most = _MOST_OF_A_USERS_SET if layer.qualifier else MAX_MARKS
    return even_sample(vertices, most) if isinstance(layer, Markers | CliqueEdges) else vertices


def _on_marks(layer: Layer, marks: Int32s) -> Layer:
    """Return a layer with marks for its vertices. A user's entry says if any have none."""
    indices = _marks_of(layer, marks)
    is_sample = layer.qualifier and layer.legend and len(indices) < np.size(layer.indices)
    legend = f"{layer.legend} (a sample)" if is_sample else layer.legend
    return replace(layer, indices=indices, legend=legend)


def _marks_of(layer: Layer, marks: Int32s) -> NDArray[Any]:
    """Return a layer's vertices as a flat array of marks, without those that have no mark."""
    vertices = np.ravel(layer.indices)
    if isinstance(layer, Edges):
        pairs = vertices.reshape(-1, 2)
        found = marks.searchsorted(pairs[np.isin(pairs, marks).all(axis=1)]).ravel()
    elif isinstance(layer, Outline):  # the order of its vertices tells its sides apart
        found = marks.searchsorted(vertices[np.isin(vertices, marks)])
    else:
        found = np.flatnonzero(np.isin(marks, vertices))
    return found.astype(mark_type(len(marks)))


def _neighbours(graph: Graph, vertex: int, most: int) -> Int32s:
    """Return a vertex's neighbours, or a sample of them if there are more than `most`."""
    return even_sample(graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]], most)


def _first_marks(groups: list[Any], most: int) -> Int32s:
    """Return at most `most` vertices: whole groups in order, then a sample of one too large."""
    marks = _NO_VERTICES
    for group in groups:
        if room := most - len(marks):
            marks = np.union1d(marks, even_sample(np.setdiff1d(group, marks), room))
    return marks.astype(np.int32)


def _hubs(graph: Graph, shown: Int32s | None) -> Any:
    """Return the shown vertices of highest degree, or all of them if they are few."""
    degrees = graph.degrees if shown is None else graph.degrees[shown]
    if len(degrees) <= MAX_FULLY_MARKED:
        chosen = np.arange(len(degrees))
    else:
        least = np.partition(degrees, -_HUBS)[-_HUBS]
        above, tied = np.flatnonzero(degrees > least), np.flatnonzero(degrees == least)
        chosen = np.concatenate((above, even_sample(tied, _HUBS - len(above))))
    return chosen if shown is None else shown[chosen]


def _edges_between(graph: Graph, marks: Int32s, most: int) -> tuple[Int32s, bool]:
    """Return the edges between marks as pairs of marks, and whether they are only a sample."""
    mark_of = np.zeros(graph.n, np.int32)
    mark_of[marks] = np.arange(len(marks))
    pairs = np.empty((most, 2), np.int32)
    count, stride = _sample_edges(graph.indptr, graph.indices, marks, mark_of, pairs)
    return pairs[:count], stride > 1


@njit
def _sample_edges(
    indptr: Int32s, indices: Int32s, marks: Int32s, mark_of: Int32s, pairs: Int32s
) -> tuple[int, int]:
    """Fill `pairs` with every stride-th edge between marks, and return the count and the stride.

    The stride starts at 1. Whenever `pairs` is full, it doubles and every other pair is dropped.
    """
    count, stride, seen = 0, 1, 0
    for first in range(len(marks)):
        for slot in range(indptr[marks[first]], indptr[marks[first] + 1]):
            second = mark_of[indices[slot]]
            if second <= first:  # also skips vertices without a mark, whose `mark_of` is 0
                continue
            if seen & (stride - 1) == 0:
                if count == len(pairs):
                    count, stride = count // 2, 2 * stride
                    for kept in range(count):
                        pairs[kept, 0], pairs[kept, 1] = pairs[2 * kept, 0], pairs[2 * kept, 1]
                pairs[count, 0], pairs[count, 1] = first, second
                count += 1
            seen += 1
    return count, stride
