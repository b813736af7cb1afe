"""Find the graph's maximum cliques, and a layout for its vertices."""

from dataclasses import dataclass, replace

from hrgviz.clique import Result, max_clique
from hrgviz.clique.enumeration import list_max_cliques
from hrgviz.clique.result import with_clique
from hrgviz.conversion.building import marked_inferred
from hrgviz.dashboard.engine.work import Partial, Work
from hrgviz.dashboard.settings import MOST_CLIQUES
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.stages.graph import LoadedGraph, loaded_graph
from hrgviz.dashboard.stages.queues import LONG_RUNNING, SMALL, is_live, queue_for
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.threshold_scale import strongest_edges
from hrgviz.embedding import embed
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Int32s

FIRST_SEARCH_SECONDS = 1.0  # a search that needs longer starts again in the long-running queue


@dataclass(frozen=True, eq=False)
class Search:
    """A `Search` holds a graph, the best result found for it, and whether time ran out."""

    loaded: LoadedGraph
    result: Result
    is_out_of_time: bool


@dataclass(frozen=True, eq=False)
class Cliques:
    """`Cliques` holds a list of a graph's maximum cliques.

    Attributes
    ----------
    found
        The cliques. The first is the one that the solver returned.
    is_all
        Whether the graph has no others.
    has_too_many
        Whether the graph has more than `MOST_CLIQUES`, at which the list is cut.
    """

    found: list[Int32s]
    is_all: bool
    has_too_many: bool


def first_search(tab: Tab) -> Work[Search]:
    """Search the graph briefly. That settles most graphs, and gives the others a lower bound."""
    loaded = tab.get_latest(loaded_graph)
    queue = queue_for(loaded.graph)
    return Work(
        _search,
        (loaded, min(tab.settings.time_limit, FIRST_SEARCH_SECONDS)),
        queue,
        activity="Finding the maximum clique",
        product="the maximum clique",
        is_urgent=True,
        is_brief=is_live(loaded.graph),
        delays_page=queue is SMALL,
    )


def shown_graph(tab: Tab) -> LoadedGraph:
    """Return the graph on the page: the latest that has a result.

    All later stages start from this, so they agree on the graph while a new one is on its way.
    """
    return tab.get_latest(first_search).loaded


def long_search(tab: Tab) -> Search | Work[Search]:
    """Search for as long as the time limit allows, if the first search ran out of time."""
    first, limit = tab.get_latest(first_search), tab.settings.time_limit
    if not first.is_out_of_time or limit <= FIRST_SEARCH_SECONDS:
        return first
    return Work(
        _search, (first.loaded, limit, first), LONG_RUNNING, "Searching", "the maximum clique"
    )


def best_result(tab: Tab) -> Result:
    """Return the solver's result, or the first search's while the long one goes on."""
    return (tab.get_or_none(long_search) or tab.get_latest(first_search)).result


def cliques(tab: Tab) -> Work[Cliques] | None:
    """List the maximum cliques, once their size is proven."""
    graph, result = tab.get(shown_graph).graph, tab.get(best_result)
    if not (result.exact and result.size):
        return None
    return Work(
        _list_cliques,
        (graph, result, tab.settings.time_limit),
        LONG_RUNNING,
        activity="Listing the maximum cliques",
        product="the other cliques",
    )


def clique_index(tab: Tab) -> int:
    """Return the index of the maximum clique that the settings ask for.

    Raise `InputError` if fewer cliques were listed.
    """
    wanted = tab.settings.clique
    if not wanted or (listed := tab.get(cliques)) is None:
        return 0
    if wanted >= len(listed.found):
        last = len(listed.found) - 1
        raise InputError(f"Ignored: clique must be from 0 to {last}, not {wanted}.")
    return wanted


def chosen_result(tab: Tab) -> Result | Work[Result]:
    """Return the result with the maximum clique that the settings ask for."""
    result = tab.get(best_result)
    if not (index := tab.get_or_none(clique_index)):
        return result
    return Work(_with_clique, (result, tab.get(shown_graph).graph, tab.get(cliques), index))


def layout(tab: Tab) -> Graph | Work[Graph]:
    """Return the graph with coordinates: its own, or else inferred ones."""
    loaded = tab.get(shown_graph)
    if loaded.graph.r is not None:
        return loaded.graph
    embedded = tab.get(_embedded)
    return Work(_placed_like, (loaded.graph, embedded))


def _embedded(tab: Tab) -> Work[Graph]:
    """Infer coordinates without the threshold, so that the points stay in place as that moves."""
    loaded = tab.get(shown_graph)
    graph = loaded.whole or loaded.graph
    queue = SMALL if queue_for(graph) is SMALL else LONG_RUNNING
    rule = tab.settings.threshold_rule
    return Work(_embed, (graph, rule), queue, "Inferring a layout", "the layout")


def _embed(graph: Graph, rule: str) -> Graph:
    return embed(strongest_edges(graph, rule))


def _placed_like(graph: Graph, embedded: Graph) -> Graph:
    """Return a graph with the inferred coordinates of another one on the same vertices."""
    return marked_inferred(replace(graph, r=embedded.r, phi=embedded.phi, R=embedded.R), True)


def solved_graph(tab: Tab) -> SolvedGraph:
    """Return the graph on the page with its result, and with its layout once that is there."""
    return SolvedGraph(tab.get(shown_graph).graph, tab.get(chosen_result), tab.get_or_none(layout))


def _search(
    loaded: LoadedGraph, seconds: float, earlier: Search | None = None, so_far: Search | None = None
) -> Search | Partial[Search]:
    """Search the graph, and keep the best of this result and those of earlier searches.

    `earlier` is the first search, and `so_far` is this search before it was cancelled.
    """
    result = max_clique(loaded.graph, time_limit=seconds)
    # A search that ends early may know less than one before it.
    results = [result, *(each.result for each in (so_far, earlier) if each)]
    best = max(results, key=lambda each: (each.size, -each.upper_bound))
    search = Search(loaded, best, is_out_of_time=result.stopped == "time limit")
    return Partial(search) if result.stopped == "cancelled" else search


def _list_cliques(graph: Graph, result: Result, seconds: float) -> Cliques:
    """List up to `MOST_CLIQUES` maximum cliques, within a time limit."""
    found, is_all = list_max_cliques(graph, result.clique, MOST_CLIQUES + 1, seconds)
    has_too_many = len(found) > MOST_CLIQUES
    return Cliques(found[:MOST_CLIQUES], is_all and not has_too_many, has_too_many)


def _with_clique(result: Result, graph: Graph, listed: Cliques, index: int) -> Result:
    return with_clique(result, graph, listed.found[index])
