"""Make the layers that stand out from the graph: a result's sets, or those that explain a step."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hrgviz.clique import Result
from hrgviz.clique.result import is_of_inner_subgraph
from hrgviz.plots.disk.layers import (
    USUAL_SIDE,
    CliqueEdges,
    Edges,
    Layer,
    Markers,
    Scaled,
    evaluate,
)
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.text import listing

# The marker of each named set of vertices, from bottom to top. The initial clique, the kernel and
# the clique differ in shape as well as in colour.
_SET_MARKERS = (
    Markers("dropped", shape="x", size=12, is_filled=False),
    Markers("pruned", shape="cross", colour="muted", size=11, is_filled=False),
    Markers("kernel", shape="circle", colour="kernel", size=11),
    Markers("initial", shape="square", colour="initial", size=17, is_filled=False),
    Markers("candidate", shape="diamond", colour="clique", size=24, is_filled=False, name_rank=1),
    Markers("clique", shape="diamond", colour="clique", size=19, name_rank=1),
    Markers("first_half", shape="circle", colour="first_half", size=9, name_rank=1),
    Markers("second_half", shape="triangle", colour="second_half", size=9, name_rank=1),
    Markers("accepted", shape="circle", size=28, is_filled=False, name_rank=2),
    Markers("pivot", shape="star", size=21, name_rank=2),
    Markers("through", shape="diamond", size=28, is_filled=False, name_rank=1, dimmed=1),
)


class Highlights(NamedTuple):
    """A `Highlights` holds the layers that stand out from the graph.

    Attributes
    ----------
    layers
        The layers. Those of one kind are drawn in this order; `stack.disk_layers` orders the kinds.
    is_step
        Whether they explain a step of the solver, for which the graph is drawn pale.
    is_subproblem
        Whether they show a subproblem. The vertex in focus then gets only a ring, since its ball
        and edges would cover the subproblem.
    """

    layers: Sequence[Layer] = ()
    is_step: bool = False
    is_subproblem: bool = False


def result_highlights(result: Result | None, through: Result | None = None) -> Highlights:
    """Return what the disk shows of a result, and of the largest clique `through` a vertex."""
    return Highlights(result_layers(result, through) if result else ())


def result_layers(result: Result, through: Result | None) -> list[Layer]:
    """Return the layers of a result's `three_sets`, and of the clique `through` a vertex."""
    sets = three_sets(result) | ({"through": through.clique} if through else {})
    names = set_names(result)
    layers: list[Layer] = []
    for layer in set_layers(sets):
        if layer.name == "through":
            layers.append(replace(layer, legend=clique_name(through), is_in_page_legend=False))
        else:
            legend = names[layer.name] if isinstance(layer, Markers) else ""
            layers.append(replace(layer, legend=legend, has_switch=True))
    return layers


def set_layers(sets: Mapping[str, Any]) -> list[Layer]:
    """Return a layer of markers for each named set of vertices, and the edges of the "clique".

    The names are those of `_SET_MARKERS`, which has the styles.
    """
    counts = {style.name: len(sets.get(style.name, ())) for style in _SET_MARKERS}
    members = counts["first_half"] + counts["second_half"]
    # A vertex can have several of these markers, one within another, so they must shrink alike.
    nested = max(counts["initial"], counts["clique"], counts["candidate"], members)
    layers: list[Layer] = []
    if "clique" in sets:
        layers.append(CliqueEdges("clique", sets["clique"], colour="clique"))
    for style in _SET_MARKERS:
        if style.name in sets:
            crowd = counts[style.name] if style.name in ("kernel", "dropped") else nested
            size = marker_size(evaluate(style.size, USUAL_SIDE, 1), crowd)
            layers.append(replace(style, indices=sets[style.name], size=size))
    return layers


def marker_size(usual: float, crowd: int) -> Scaled:
    """Return the size rule for a marker, which grows with the disk.

    If `crowd`, the number of markers, is above 30, the `usual` size shrinks by up to a half.
    """
    size = usual * max(0.5, (30 / max(crowd, 30)) ** 0.18)
    return Scaled(round(size, 2), growth=0.6, least=round(0.55 * size, 2), zoomed=1.3)


def mentioned_pairs(pairs: Any, *, are_joined: bool = True) -> Edges:
    """Return bold lines between the pairs that a step speaks of, dashed if they are not edges."""
    return Edges("mentioned", pairs, dash=() if are_joined else (6, 5), name_rank=2)


def three_sets(result: Result) -> dict[str, Int32s]:
    """Return the initial clique, the kernel and the clique, by the names of their layers."""
    return {"initial": result.initial_clique, "kernel": result.kernel, "clique": result.clique}


def set_names(result: Result | None) -> dict[str, str]:
    """Return what a legend calls the initial clique, the kernel and the clique, by layer name."""
    kernel = "Inner kernel" if result and is_of_inner_subgraph(result) else "Kernel"
    return {"initial": "Initial clique", "kernel": kernel, "clique": clique_name(result)}


def clique_name(result: Result | None) -> str:
    """Return what to call a result's clique, which is "maximum" only once that is proven."""
    if result is None or (result.containing is None and result.weight is None):
        return "Maximum clique" if result is None or result.exact else "Best clique found"
    if result.weight is None:
        name = "Largest clique" if result.exact else "Best clique"
    else:
        name = "Heaviest clique" if result.exact else "Heaviest clique found"
    through = "" if result.containing is None else f" through {listing([result.containing], 1)}"
    return name + through + (" in the subgraph" if is_of_inner_subgraph(result) else "")


def kernel_and_cliques(result: Result) -> Int32s:
    """Return the vertices of a result's `three_sets`, ascending. "Kernel only" shows just these."""
    return np.unique(np.concatenate(list(three_sets(result).values())))
