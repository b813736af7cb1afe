"""Check the options that `plot_disk` and `write` share, and say what picture they ask for."""

import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from hrgviz.clique import Result
from hrgviz.clique.result import require_result_of
from hrgviz.clique.trace.step import Step, require_step_of
from hrgviz.errors import InputError, require_boolean, require_choice
from hrgviz.graph import Graph
from hrgviz.plots.disk.given_marks import given_marks
from hrgviz.plots.disk.given_values import ambiguity_of, vertex_names
from hrgviz.plots.disk.highlights import result_highlights
from hrgviz.plots.disk.layers import Layer, Markers
from hrgviz.plots.disk.palettes import checked_palette
from hrgviz.plots.disk.projection import PROJECTIONS
from hrgviz.plots.disk.shapes import PictureOptions, drawable
from hrgviz.plots.disk.step_marks import step_highlights_with_matching
from hrgviz.plots.disk.step_words import step_title
from hrgviz.plots.disk.user_marks import marked_set_layers, route_layers
from hrgviz.plots.disk.vertex_values import colour_mapping
from hrgviz.plots.theme import THEMES
from hrgviz.utils.arrays import Int32s

_STACK_LEVEL_OF_CALLER = 3  # of `plot_disk` or `write`


class DiskRequest(NamedTuple):
    """A `DiskRequest` is the picture that a user has asked for.

    `layout` is the graph with coordinates. `result` is None for a step, which is in `options`.
    """

    layout: Graph
    result: Result | None
    projection: str
    theme: str
    options: PictureOptions


def checked_request(
    graph: Graph,
    result: Result | Step | None,
    *,
    projection: str = "poincare",
    theme: str = "light",
    labels: Any = "auto",
    color: Any = None,
    palette: Any = None,
    highlight: Any = None,
    paths: Any = None,
    legend: bool = True,
) -> DiskRequest:
    """Return the picture for these arguments of `plot_disk`, or raise an InputError."""
    require_choice("projection", projection, PROJECTIONS)
    require_choice("theme", theme, THEMES)
    options = PictureOptions(has_legend=require_boolean("legend", legend))
    clique: Int32s | None
    if isinstance(result, Step):
        require_step_of(graph, result)
        title = ". ".join(filter(None, (step_title(result), result.omitted.removesuffix("."))))
        options = options._replace(highlights=step_highlights_with_matching(result), title=title)
        solved, clique = None, result.clique if result.kind == "match" else result.best
    elif isinstance(result, Sequence):
        raise InputError("result must be one Result or one Step, such as trace(graph)[0]")
    else:
        if result is not None:
            require_result_of(graph, result)
        solved, clique = result, None if result is None else result.clique
    for argument, given in (("color", color), ("labels", labels)):
        if warning := ambiguity_of(graph, argument, given):
            warnings.warn(warning, stacklevel=_STACK_LEVEL_OF_CALLER)

    colours = None if palette is None else checked_palette(palette)
    # With `color`, a list or a colour map is for the vertices alone.
    is_for_marks = colours and (color is None or colours.kind == "dict")
    sets, routes = given_marks(graph, highlight, paths, colours if is_for_marks else None)
    used = {each.colour for each in sets} | {each.colour for each in routes}
    if colours and color is None and used.isdisjoint(colours.colours):
        raise InputError(
            "palette has nothing to colour; give color too, or highlight or paths with the "
            "palette's keys as their legend entries"
        )
    beneath = (options.highlights or result_highlights(solved)).layers
    options = options._replace(
        colour_mapping=None if color is None else colour_mapping(graph, color, colours),
        names=_names(graph, clique, labels),
        user_layers=[*route_layers(routes), *marked_set_layers(sets, _with_large_markers(beneath))],
    )
    return DiskRequest(drawable(graph, None), solved, projection, theme, options)


def _names(graph: Graph, clique: Int32s | None, labels: Any) -> Any:
    """Return the `names` of `PictureOptions` for a user's `labels`."""
    if isinstance(labels, str) and labels == "auto":
        return "auto"
    if labels is None or isinstance(labels, bool | np.bool_):
        return "all" if labels else np.full(graph.n, None)
    return vertex_names(graph, clique, labels)


def _with_large_markers(layers: Sequence[Layer]) -> list[Int32s]:
    """Return the vertices of each layer of markers but the kernel's, whose dots fit in any ring."""
    return [each.indices for each in layers if isinstance(each, Markers) and each.name != "kernel"]
