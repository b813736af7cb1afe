"""Look up the vertices and the attributes that the settings name in the graph on the page."""

from dataclasses import dataclass
from typing import Any

from hrgviz.clique import Result, max_clique
from hrgviz.clique.weighted.vertex_weights import numeric_attributes
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.stages.queues import is_live, queue_for
from hrgviz.dashboard.stages.result import FIRST_SEARCH_SECONDS, shown_graph
from hrgviz.dashboard.tab import Tab
from hrgviz.errors import InputError, unknown_name
from hrgviz.graph import Graph
from hrgviz.plots.disk.vertex_values import ColourMapping, colour_mapping, colour_names


@dataclass(frozen=True, eq=False)
class VertexColours:
    """`VertexColours` wraps a colour mapping, so that it can be part of a work's key.

    Unlike the mapping's arrays, the wrapper is hashable: it is compared by identity.
    """

    colour_mapping: ColourMapping


def named_vertex(tab: Tab, key: str) -> int | None:
    """Return the vertex that the setting `key` names, or None if that setting is unset.

    Raise `InputError` if the graph has no such vertex.
    """
    vertex, n = getattr(tab.settings, key), tab.get(shown_graph).graph.n
    if vertex is not None and vertex >= n:
        raise InputError(f"Ignored: {key} must be a vertex from 0 to {n - 1:,}, not {vertex:,}.")
    return vertex


def clique_through_selected(tab: Tab) -> Work[Result] | None:
    """Find the largest clique that contains the selected vertex."""
    vertex = tab.get_or_none(named_vertex, "selected")
    # The tour selects vertices before it has said what a clique is.
    if vertex is None or tab.settings.open_view == "tour":
        return None
    graph = tab.get(shown_graph).graph
    return Work(
        _clique_through,
        (graph, vertex),
        queue_for(graph),
        activity="Searching",
        product="the selected vertex's clique",
        is_urgent=True,
    )


def colour_choices(tab: Tab) -> tuple[str, ...]:
    """Return the names of all that the graph can be coloured by."""
    return tuple(map(str, colour_names(tab.get(shown_graph).graph)))


def vertex_colours(tab: Tab) -> Work[VertexColours] | None:
    """Colour the vertices by the attribute that the settings name."""
    if (wanted := tab.settings.color) is None:
        return None
    graph = tab.get(shown_graph).graph
    names = {str(name): name for name in colour_names(graph)}
    if wanted not in names:
        raise InputError(f"Ignored: {unknown_name('attribute', wanted, names)}.")
    queue = queue_for(graph)
    return Work(
        _colour,
        (graph, names[wanted]),
        queue,
        is_urgent=True,
        is_brief=is_live(graph),
        delays_page=True,
    )


def weighed_attribute(tab: Tab) -> Any:
    """Return the attribute that weighs the vertices: that of the settings, or else the first."""
    attributes = tab.get(weight_choices)
    return attributes[tab.get_or_none(_named_attribute) or next(iter(attributes))]


def _named_attribute(tab: Tab) -> str | None:
    """Return the setting `weight`, or raise `InputError` if the graph has no such numbers."""
    wanted, attributes = tab.settings.weight, tab.get(weight_choices)
    if wanted is not None and wanted not in attributes:
        raise InputError(f"Ignored: {unknown_name('numeric attribute', wanted, attributes)}.")
    return wanted


def weight_choices(tab: Tab) -> Work[dict[str, Any]]:
    """Return all that the vertices can be weighed by, under their names in the menu."""
    return Work(_attributes_by_text, (tab.get(shown_graph).graph,))


def _attributes_by_text(graph: Graph) -> dict[str, Any]:
    return {str(name): name for name in (*numeric_attributes(graph), "degree")}


def _clique_through(graph: Graph, vertex: int) -> Result:
    return max_clique(graph, containing=graph.labels[vertex], time_limit=FIRST_SEARCH_SECONDS)


def _colour(graph: Graph, attribute: Any) -> VertexColours:
    return VertexColours(colour_mapping(graph, attribute))
