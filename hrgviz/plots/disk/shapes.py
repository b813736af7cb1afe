"""Turn a disk's layers into the plane shapes that `plot_disk` and a figure draw, for one camera.

Each layer becomes a few plain shapes, whose places, sizes and colours are all settled.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hrgviz.clique import Result
from hrgviz.clique.result import require_result_of
from hrgviz.embedding import embed
from hrgviz.graph import Graph, outer_counts_of
from hrgviz.plots.disk.arcs import edges_as_path
from hrgviz.plots.disk.colour_raster import Shades, rasterise_colours
from hrgviz.plots.disk.frame import Frame, Names, build_frame, even_sample, is_too_large_to_mark
from hrgviz.plots.disk.highlights import Highlights, kernel_and_cliques, result_highlights
from hrgviz.plots.disk.layers import (
    CliqueEdges,
    ColouredMarkers,
    Edges,
    Layer,
    Markers,
    Outline,
    Scaled,
    WholeGraph,
    evaluate,
)
from hrgviz.plots.disk.outlines import outline_curves
from hrgviz.plots.disk.plane_shapes import ColourImage, Curves, Image, Lines, Scatter, Shape
from hrgviz.plots.disk.projection import MARGIN, Camera
from hrgviz.plots.disk.raster import rasterise
from hrgviz.plots.disk.shading import Opacities
from hrgviz.plots.disk.vertex_values import ColourKey, ColourMapping
from hrgviz.utils.arrays import Int32s, Points

_VECTOR_EDGES = 20_000  # more edges than this are rasterised even in a vector file


class PictureOptions(NamedTuple):
    """A `PictureOptions` says what a still picture hides, highlights, colours and names.

    Attributes
    ----------
    hide
        The names of the layers that are switched off.
    kernel_only
        Whether to draw only the result's kernel and cliques.
    selected
        The selected vertex, which is highlighted with its neighbours.
    through
        The largest clique through the selected vertex.
    colour_mapping
        The colours of the vertices.
    names
        Which vertices are named, and by which texts.
    highlights
        The highlights to show in place of the result's.
    user_layers
        The user's own sets and routes, which lie over the highlights.
    title
        What those highlights show, or "".
    has_legend
        Whether the legend and the colour bar are shown.
    """

    hide: Collection[str] = ()
    kernel_only: bool = False
    selected: int | None = None
    through: Result | None = None
    colour_mapping: ColourMapping | None = None
    names: Names = "auto"
    highlights: Highlights | None = None
    user_layers: Sequence[Layer] = ()
    title: str = ""
    has_legend: bool = True


class Explanations(NamedTuple):
    """An `Explanations` holds what stands round a picture: the key, the entries and the caption.

    `entries` are those of the layers, without the categories of the `colour_key`.
    """

    colour_key: ColourKey | None
    entries: list[str]
    caption: str


class StillPicture(NamedTuple):
    """A `StillPicture` is a frame as one camera sees it, ready to be drawn.

    Attributes
    ----------
    positions
        The positions of the frame's marks in the unit disk.
    layers
        The frame's layers that are shown. Those that follow the selected vertex have their indices.
    shapes
        The shapes that draw those layers, from bottom to top.
    """

    frame: Frame
    positions: Points
    layers: list[Layer]
    shapes: list[Shape]


def still_picture(
    graph: Graph,
    result: Result | None,
    camera: Camera,
    options: PictureOptions,
    prefers_vectors: bool = False,
) -> StillPicture:
    """Work out the still picture of a graph that has coordinates.

    If `prefers_vectors`, a graph that is small enough gets lines and dots in place of an image.
    """
    shown = shown_vertices(result, options)
    is_large = is_too_large_to_mark(graph, shown)
    edge_count = graph.m if shown is None else int(graph.degrees[shown].sum()) // 2
    is_vectors = prefers_vectors and not is_large and edge_count <= _VECTOR_EDGES
    if is_vectors and (shown is not None or outer_counts_of(graph) is None):
        image, in_view = None, graph.indices[:0]
    else:
        image, in_view = rasterise(graph, camera, shown)
    colour_image = None
    if options.colour_mapping and is_large:
        colour_image = rasterise_colours(graph, camera, options.colour_mapping, shown)
    frame = picture_frame(graph, result, options, also=in_view, for_hovering=False)
    layers = _shown_layers(frame, options.hide, options.selected)
    has_focus = options.selected is not None
    builder = _ShapeBuilder(frame, camera, layers, image, colour_image, has_focus)
    shapes = [shape for layer in layers for shape in builder.shapes_of(layer)]
    return StillPicture(frame, builder.positions, layers, shapes)


def explanations_of(graph: Graph, result: Result | None, options: PictureOptions) -> Explanations:
    """Return what stands round a still picture, which no camera changes. Markers come first."""
    frame = picture_frame(graph, result, options, for_hovering=False)
    layers = _shown_layers(frame, options.hide, options.selected)
    layers.sort(key=lambda layer: not isinstance(layer, Markers))
    entries = [layer.legend for layer in layers if layer.legend]
    return Explanations(frame["colour_key"], entries, frame["caption"])


def shown_vertices(result: Result | None, options: PictureOptions) -> Int32s | None:
    """Return the only vertices that a picture draws, or None for all."""
    return kernel_and_cliques(result) if result and options.kernel_only else None


def picture_frame(
    graph: Graph, result: Result | None, options: PictureOptions, **building: Any
) -> Frame:
    """Return the frame of a picture. `building` holds further arguments of `build_frame`."""
    highlights = options.highlights or result_highlights(result, options.through)
    return build_frame(
        graph,
        highlights._replace(layers=[*highlights.layers, *options.user_layers]),
        shown=shown_vertices(result, options),
        selected=options.selected,
        colour_mapping=options.colour_mapping,
        names=options.names,
        **building,
    )


def drawable(graph: Graph, result: Result | None) -> Graph:
    """Return the graph, embedded if it has no coordinates. Refuse a result of another graph."""
    if result is not None:
        require_result_of(graph, result)
    return graph if graph.r is not None else embed(graph)


def _shown_layers(frame: Frame, hide: Collection[str], selected: int | None) -> list[Layer]:
    """Return the layers that are switched on, and fill in those that follow the selected vertex."""
    followed = {}
    if selected is not None:
        own, pairs = frame["vertex"].searchsorted([selected]), frame["edges"].reshape(-1, 2)
        neighbours = np.setdiff1d(pairs[(pairs == own).any(axis=1)], own)
        spokes = np.column_stack((np.repeat(own, len(neighbours)), neighbours)).ravel()
        followed = {"focus": own, "selected": own, "neighbours": neighbours, "spokes": spokes}
    return [
        replace(layer, indices=followed[layer.follows]) if layer.follows else layer
        for layer in frame["layers"]
        if not (layer.has_switch and layer.name in hide) and layer.follows in ("", *followed)
    ]


class _ShapeBuilder:
    """A `_ShapeBuilder` turns the layers of one picture into shapes."""

    def __init__(
        self,
        frame: Frame,
        camera: Camera,
        layers: list[Layer],
        image: Opacities | None,
        colour_image: Shades | None,
        has_focus: bool,
    ) -> None:
        self._frame, self._camera, self._image, self._has_focus = frame, camera, image, has_focus
        self._colour_image = colour_image
        self._magnification = 2 * MARGIN / camera.viewport.side
        self._has_highlights = any(
            isinstance(layer, Markers) and layer.legend and not layer.follows for layer in layers
        )
        self.positions = camera.place(frame["r"], frame["phi"], frame["extent"])

    def shapes_of(self, layer: Layer) -> Iterator[Shape]:
        """Yield the shapes that draw a layer."""
        match layer:
            case WholeGraph():
                yield from self._graph(layer)
            case Outline():
                yield self._curves(layer)
            case Edges():
                yield self._lines(layer, layer.indices.reshape(-1, 2), layer.dash)
            case CliqueEdges():
                pairs = np.column_stack(np.triu_indices(len(layer.indices), 1))
                yield self._lines(layer, layer.indices[even_sample(pairs, layer.most)], ())
            case ColouredMarkers():
                yield from self._colouring(layer)
            case Markers():
                yield self._scatter(layer, layer.indices, len(layer.indices))

    def _graph(self, layer: WholeGraph) -> Iterator[Shape]:
        """Yield the whole graph as an image, or else as lines and dots."""
        opacity = self._opacity(layer, 1)
        if self._has_highlights:
            opacity *= self._value(layer.under_highlights, self._frame["m"] / self._magnification)
        if self._image is not None:
            yield Image(
                name=layer.name, colour=layer.colour, opacity=opacity, legend="", pixels=self._image
            )
            return
        pairs, count = self._frame["edges"].reshape(-1, 2), len(self.positions)
        points = edges_as_path(self.positions[pairs], self._camera)
        yield Lines(
            name=layer.name,
            colour=layer.colour,
            opacity=opacity * self._value(layer.edge_opacity, np.isnan(points).sum()),
            legend="",
            points=points,
            width=layer.edge_width,
        )
        yield Scatter(
            name="vertices",
            colour=layer.colour,
            opacity=opacity * self._value(layer.dot_opacity, count),
            legend="",
            marks=np.arange(count, dtype=np.int32),
            marker="circle",
            size=self._value(layer.dot_size, count),
            is_filled=True,
            line_colour=layer.colour,
            line_width=0,
            keeps_names_away=False,
        )

    def _curves(self, layer: Outline) -> Curves:
        """Return the curves of an outline."""
        return Curves(
            name=layer.name,
            colour=layer.colour,
            opacity=self._opacity(layer, 1),
            legend=layer.legend,
            curves=outline_curves(layer, self._frame, self._camera),
            width=self._value(layer.width, 1),
            dash=layer.dash,
            fill=layer.fill,
            fill_opacity=layer.fill_opacity,
            texts=layer.texts,
            ends_at_rim=len(layer.indices) > 0,
        )

    def _lines(self, layer: Edges | CliqueEdges, pairs: Int32s, dash: tuple[int, ...]) -> Lines:
        """Return the lines between these pairs of marks, in the layer's style."""
        return Lines(
            name=layer.name,
            colour=layer.colour,
            opacity=self._opacity(layer, len(pairs)),
            legend=layer.legend,
            points=edges_as_path(self.positions[pairs], self._camera),
            width=self._value(layer.width, len(pairs)),
            dash=dash,
        )

    def _colouring(self, layer: ColouredMarkers) -> Iterator[Shape]:
        """Yield a scatter for each category, or for numbers one scatter with a colour scale.

        Where an image has the colours, the scatters are empty, and stand for it in the legend.
        """
        key, shades = self._frame["colour_key"], self._frame["shades"]
        if key is None:
            return
        marks = np.flatnonzero(shades >= 0).astype(np.int32)
        if layer.follows:
            marks = np.intersect1d(marks, layer.indices)
        elif self._colour_image is not None:
            marks, pixels = marks[:0], self._colour_image
            look: dict[str, Any] = {"colour": layer.colour, "opacity": 1, "legend": ""}
            yield ColourImage(name="colours", pixels=pixels, palette=key["palette"], **look)
        dots = self._scatter(layer, marks, len(shades))
        if not key["categories"] and key["palette"]:
            yield replace(dots, scale=key)
        for shade, text in enumerate(key["categories"]):
            yield replace(
                dots,
                name=f"{layer.name if layer.follows else 'category'}-{shade}",
                legend="" if layer.follows else text,
                colour=key["palette"][shade],
                marker=key["shapes"][shade],
                marks=marks[shades[marks] == shade],
            )

    def _scatter(self, layer: Markers, marks: Int32s, count: int) -> Scatter:
        """Return the layer's markers on these marks, sized for a layer of `count` markers."""
        outline_width = layer.width / 2 if count <= layer.most_outlined else 0
        return Scatter(
            name=layer.name,
            colour=layer.colour,
            opacity=self._opacity(layer, count),
            legend=layer.legend,
            marks=marks,
            marker=layer.shape,
            size=self._value(layer.size, count),
            is_filled=layer.is_filled,
            line_colour="card" if layer.is_filled else layer.colour,
            line_width=outline_width if layer.is_filled else layer.width,
        )

    def _opacity(self, layer: Layer, count: int) -> float:
        """Return the opacity of a layer of `count` items, dimmed if a vertex is selected."""
        return self._value(layer.opacity, count) * (layer.dimmed if self._has_focus else 1)

    def _value(self, rule: Scaled | float, count: float) -> float:
        """Return a rule's value for `count` items, at this picture's size and zoom."""
        return float(evaluate(rule, self._camera.viewport.points, count, self._magnification))
