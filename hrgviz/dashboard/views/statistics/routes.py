"""Build the card that shows the greedy route between two vertices beside a shortest path."""

import random
from dataclasses import dataclass
from functools import partial
from typing import Any

from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.region import Region, optional
from hrgviz.dashboard.components.vertex_box import vertex_box
from hrgviz.dashboard.components.widgets import button
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.settings import ROUTE_KEYS, is_map_open
from hrgviz.dashboard.stages.picture import Annotation
from hrgviz.dashboard.stages.queues import queue_for
from hrgviz.dashboard.stages.result import layout
from hrgviz.dashboard.stages.vertices import named_vertex
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.templates import macros
from hrgviz.dashboard.views.statistics.map_quality import map_quality
from hrgviz.embedding.routing import Router
from hrgviz.graph import Graph
from hrgviz.plots.disk.route_marks import route_highlights
from hrgviz.utils.arrays import Int32s, Int64s

WORDS = macros("views/statistics/routes.html")

# Only in this projection are the edges drawn as geodesics.
_POINCARE = {"main": "poincare"}


@dataclass(frozen=True, eq=False)
class Routes:
    """`Routes` holds the greedy route to a target, and a shortest path if there is any."""

    graph: Graph
    target: int
    greedy: Int32s
    shortest: Int32s


def route_card(region: Region) -> Any:
    """Return the card with the two ends, the buttons that pick a pair, and the routes in words."""
    tab = region.tab

    def end_box(key: str, label: str) -> Any:
        def choose(vertex: int | None) -> None:
            setattr(region.settings, key, vertex)

        end = partial(_end, key=key)
        return vertex_box(region, label, end, choose, "route", "hrg-grow")

    def pick_from(stage: Any) -> None:
        if tab.read(stage).is_current and len(pairs := tab.get(stage)):
            ends = random.choice(pairs).tolist()
            region.settings.param.update(dict(zip(ROUTE_KEYS, ends, strict=True)), selected=None)

    def offer(label: str, stage: Any) -> Any:
        control = button(label, partial(pick_from, stage), "hrg-fixed")
        return region.visible_if(optional(lambda tab: len(tab.get(stage))), control)

    heading = text(WORDS.heading(), "hrg-grow")
    offers = offer("Random pair", _routed_pairs), offer("One that fails", _failed_pairs)
    card = box(
        "hrg-card hrg-panel hrg-below hrg-routes",
        box("hrg-row", heading, *offers),
        box("hrg-row", *map(end_box, ROUTE_KEYS, ("From vertex", "To vertex"))),
        box("hrg-scrolling", region.text(WORDS.routes, routes, _ends, meanwhile="Routing…")),
    )
    return region.with_remarks("route", card)


def routes(tab: Tab) -> Work[Routes] | None:
    """Find both routes, once the user has chosen their two ends."""
    graph, (source, target) = tab.get(layout), tab.get(_ends)
    if source is None or target is None:
        return None
    arguments, queue = (graph, source, target), queue_for(graph)
    return Work(_find_routes, arguments, queue, "Routing", "the route", is_urgent=True)


def route_annotation(tab: Tab) -> Work[Annotation] | None:
    """Return what the disks show while the topic of the map is open: the ends and their routes."""
    if not is_map_open(tab.settings):
        return None
    found = None if tab.read(routes).is_stopped else tab.get(routes)
    return Work(_annotate, (tab.get(_ends), found))


def _end(tab: Tab, key: str) -> int | None:
    return tab.get_or_none(named_vertex, key)


def _ends(tab: Tab) -> tuple[int | None, int | None]:
    source, target = (_end(tab, key) for key in ROUTE_KEYS)
    return source, target


def _routed_pairs(tab: Tab) -> Int64s:
    return tab.get(map_quality).routed


def _failed_pairs(tab: Tab) -> Int64s:
    return tab.get(map_quality).failed


def _find_routes(graph: Graph, source: int, target: int) -> Routes:
    router = Router(graph)
    greedy, shortest = router.greedy(source, target), router.shortest(source, target)
    # Of several shortest paths, show the greedy route if it is one.
    is_shortest = greedy[-1] == target and len(greedy) == len(shortest)
    return Routes(graph, target, greedy, greedy if is_shortest else shortest)


def _annotate(ends: tuple[int | None, int | None], found: Routes | None) -> Annotation:
    if ends == (None, None):
        return Annotation(state=_POINCARE)
    paths = (found.greedy, found.shortest) if found else ()
    return Annotation(route_highlights(*ends, *paths), _POINCARE)
