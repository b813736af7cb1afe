"""Build the card that weighs the vertices by an attribute, and shows the heaviest clique."""

from dataclasses import dataclass, replace
from typing import Any

import panel as pn

from hrgviz.clique import Result, max_clique
from hrgviz.clique.result import with_clique
from hrgviz.clique.weighted.vertex_weights import (
    Weights,
    checked_weights,
    total,
)
from hrgviz.dashboard.components.markup import box
from hrgviz.dashboard.components.region import Region
from hrgviz.dashboard.components.widgets import UserInput, widget
from hrgviz.dashboard.engine.work import Partial, Work
from hrgviz.dashboard.stages.picture import Annotation
from hrgviz.dashboard.stages.queues import LONG_RUNNING, queue_for
from hrgviz.dashboard.stages.result import FIRST_SEARCH_SECONDS, chosen_result, shown_graph
from hrgviz.dashboard.stages.vertices import weighed_attribute, weight_choices
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.templates import macros
from hrgviz.dashboard.views.results.downloads import Downloads
from hrgviz.dashboard.views.results.more_time import time_limit_box
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.plots.disk.group_marks import heaviest_highlights

WORDS = macros("views/results/heaviest.html")


@dataclass(frozen=True, eq=False)
class Heaviest:
    """A `Heaviest` holds the result for one attribute's weights, or why they are unusable."""

    graph: Graph
    attribute: Any
    weights: Weights | None = None
    result: Result | None = None
    refusal: str = ""


def heaviest_parts(region: Region, _downloads: Downloads) -> list[Any]:
    """Return the menu of attributes, and the words and the table of the heaviest clique."""
    menu = widget(pn.widgets.Select, "hrg-typed hrg-wide", label="Weigh the vertices by")
    entry = UserInput(menu, lambda name: region.settings.param.update(weight=name))

    def choices(tab: Tab) -> tuple[tuple[str, ...], str]:
        return tuple(tab.get(weight_choices)), str(tab.get(weighed_attribute))

    def show(state: tuple[tuple[str, ...], str] | None) -> None:
        if state:
            entry.show(options=list(state[0]), value=state[1])

    region.follow(choices, show)
    words = region.text(_words, heaviest, chosen_result, meanwhile="Searching…")
    return [menu, box("hrg-scrolling", words), time_limit_box(region, _lacks_time)]


def heaviest_annotation(tab: Tab) -> Work[Annotation] | None:
    """Return what the disks show: the heaviest clique, beside the maximum one."""
    found = tab.get_or_none(heaviest)
    return (
        Work(_annotate, (found.result, tab.get(chosen_result))) if found and found.result else None
    )


def heaviest(tab: Tab) -> Heaviest | Work[Heaviest]:
    """Return the heaviest clique. Only a search that outlasts a short try takes the long queue."""
    found = tab.get(_short_search)
    is_settled = found.result is None or found.result.stopped != "time limit"
    if not is_settled and tab.settings.time_limit > FIRST_SEARCH_SECONDS:
        found = _heavier(tab.get_or_none(_long_search) or found, found)
    if found.result is None or found.result.exact:
        return found
    return Work(_at_least_the_maximum, (found, tab.get(chosen_result)))


def _heavier(found: Heaviest, earlier: Heaviest | None) -> Heaviest:
    """Return the outcome of a search, unless that was stopped below an earlier one's weight."""
    if earlier and earlier.result and found.result and not found.result.exact:
        return earlier if (earlier.result.weight or 0) > (found.result.weight or 0) else found
    return found


def _at_least_the_maximum(found: Heaviest, maximum: Result) -> Heaviest:
    """Return a stopped search's outcome, with the page's maximum clique if that is heavier."""
    assert found.result is not None
    assert found.weights is not None
    weight = total(found.weights[maximum.clique])
    result = with_clique(found.result, found.graph, maximum.clique, weight=weight)
    return _heavier(found, replace(found, result=result))


def _short_search(tab: Tab) -> Work[Heaviest]:
    graph, seconds = tab.get(shown_graph).graph, min(tab.settings.time_limit, FIRST_SEARCH_SECONDS)
    return _work((graph, tab.get(weighed_attribute), seconds), queue_for(graph))


def _long_search(tab: Tab) -> Work[Heaviest]:
    short = tab.get(_short_search)
    return _work((short.graph, short.attribute, tab.settings.time_limit), LONG_RUNNING)


def _work(arguments: tuple[Any, ...], queue: Any) -> Work[Heaviest]:
    return Work(_search, arguments, queue, "Finding the heaviest clique", "the heaviest clique")


def _search(
    graph: Graph, attribute: Any, seconds: float, so_far: Heaviest | None = None
) -> Heaviest | Partial[Heaviest]:
    """Search for the heaviest clique. `so_far` is this search before it was cancelled."""
    try:
        weights = checked_weights(graph, attribute)
    except InputError as error:
        return Heaviest(graph, attribute, refusal=str(error))
    result = max_clique(graph, weight=weights, time_limit=seconds)
    found = _heavier(Heaviest(graph, attribute, weights, result), so_far)
    return Partial(found) if result.stopped == "cancelled" else found


def _annotate(result: Result, maximum: Result) -> Annotation:
    return Annotation(heaviest_highlights(result, maximum))


def _words(found: Heaviest, maximum: Result) -> str:
    """Return the markup that compares the heaviest clique with the maximum one, and lists it."""
    if found.weights is None:
        return WORDS.refusal(found.refusal)
    return WORDS.answer(found, maximum, total(found.weights[maximum.clique]))


def _lacks_time(tab: Tab) -> bool:
    result = tab.get(heaviest).result
    return result is not None and not result.exact
