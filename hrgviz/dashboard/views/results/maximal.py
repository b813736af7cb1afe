"""Build the card that counts the maximal cliques by size, and lists the largest to pick from."""

from dataclasses import dataclass
from typing import Any

import panel as pn

from hrgviz.clique import max_clique
from hrgviz.clique.largest_maximal import LargestMaximal, largest_maximal, largest_maximal_through
from hrgviz.dashboard.components.markup import box
from hrgviz.dashboard.components.region import Region
from hrgviz.dashboard.components.widgets import UserInput, typed, widget
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.settings import MOST_GROUPS
from hrgviz.dashboard.stages.picture import Annotation
from hrgviz.dashboard.stages.queues import LONG_RUNNING, queue_for
from hrgviz.dashboard.stages.result import shown_graph
from hrgviz.dashboard.stages.timings import SHORT_TRY_SECONDS
from hrgviz.dashboard.stages.vertices import named_vertex
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.templates import macros
from hrgviz.dashboard.views.results.downloads import Downloads
from hrgviz.dashboard.views.results.more_time import time_limit_box
from hrgviz.errors import InputError, shortened
from hrgviz.graph import Graph
from hrgviz.plots.disk.group_marks import maximal_highlights
from hrgviz.utils.text import listing

WORDS = macros("views/results/maximal.html")

_MOST_BARS = 30


@dataclass(frozen=True, eq=False)
class Groups:
    """`Groups` holds the largest maximal cliques of a graph, or those through one `vertex`."""

    graph: Graph
    vertex: int | None
    min_size: int
    found: LargestMaximal

    @property
    def is_complete(self) -> bool:
        """Return whether every clique of the least size or more was counted."""
        return self.found.complete_from == self.min_size


def maximal_parts(region: Region, _downloads: Downloads) -> list[Any]:
    """Return the box for the least size, the histogram, the list, and the picked clique's names."""
    least = box("", typed(region, "min_size", "With at least so many vertices"))
    return [
        region.with_remarks("min_size", least),
        region.text(_summary, groups, meanwhile="Listing the maximal cliques…"),
        time_limit_box(region, lambda tab: not tab.get(groups).is_complete),
        _list_box(region),
        box("hrg-scrolling", region.text(WORDS.picked, groups, _picked)),
    ]


def maximal_annotation(tab: Tab) -> Work[Annotation] | None:
    """Return what the disks show: the picked clique, or the selected vertex's cliques."""
    listed = tab.get_or_none(groups)
    if listed is None or not listed.found.cliques:
        return None
    return Work(_annotate, (listed, tab.get(_picked)))


def groups(tab: Tab) -> Groups:
    """Return the cliques. Only a listing that outlasts a short try takes the long-running queue."""
    short = tab.get(_short_listing)
    if short.is_complete or tab.settings.time_limit <= SHORT_TRY_SECONDS:
        return short
    return tab.get(_long_listing)


def _short_listing(tab: Tab) -> Work[Groups]:
    seconds = min(tab.settings.time_limit, SHORT_TRY_SECONDS)
    return _work(tab, seconds, queue_for(tab.get(shown_graph).graph))


def _long_listing(tab: Tab) -> Work[Groups]:
    return _work(tab, tab.settings.time_limit, LONG_RUNNING)


def _work(tab: Tab, seconds: float, queue: Any) -> Work[Groups]:
    graph, vertex = tab.get(shown_graph).graph, tab.get_or_none(named_vertex, "selected")
    arguments = graph, vertex, tab.settings.min_size, seconds
    return Work(_list, arguments, queue, "Listing the maximal cliques", "the maximal cliques")


def _list(graph: Graph, vertex: int | None, min_size: int, seconds: float) -> Groups:
    """List the largest maximal cliques, beginning with the size of the largest clique known."""
    containing = None if vertex is None else graph.labels[vertex]
    first = max_clique(graph, containing=containing, time_limit=seconds / 2)
    limits = min_size, first.size, MOST_GROUPS, seconds - sum(first.timings.values())
    if vertex is None:
        return Groups(graph, vertex, min_size, largest_maximal(graph, *limits))
    return Groups(graph, vertex, min_size, largest_maximal_through(graph, vertex, *limits))


def _picked(tab: Tab) -> int | None:
    """Return the index of the clique to light. By default that is the first, or a vertex's all."""
    listed, wanted = tab.get(groups), tab.get_or_none(_group_in_range)
    if wanted is None and listed.vertex is None and listed.found.cliques:
        return 0
    return wanted


def _group_in_range(tab: Tab) -> int | None:
    """Return the setting `group`, or raise `InputError` if fewer cliques are listed."""
    wanted, count = tab.settings.group, len(tab.get(groups).found.cliques)
    if wanted is not None and wanted >= count:
        raise InputError(f"Ignored: group must be below {count}, not {wanted}.")
    return wanted


def _annotate(listed: Groups, picked: int | None) -> Annotation:
    return Annotation(maximal_highlights(listed.found.cliques, picked, listed.vertex is not None))


def _summary(listed: Groups) -> str:
    """Return the markup of the count and the histogram, whose bars may each hold several sizes."""
    counts = listed.found.counts
    low, high = min(counts, default=0), max(counts, default=0)
    width = (high - low) // _MOST_BARS + 1
    spans = [range(size, min(size + width, high + 1)) for size in range(low, high + 1, width)]
    bars = [(sizes, sum(counts.get(size, 0) for size in sizes)) for sizes in spans]
    return WORDS.summary(listed, sum(counts.values()), bars)


def _list_box(region: Region) -> Any:
    """Return the list of cliques, in which a click or an arrow key picks one."""
    css = "hrg-unlabelled hrg-list"
    menu = widget(pn.widgets.Select, css, label="Maximal cliques", size=8)
    entry = UserInput(menu, lambda at: region.settings.param.update(group=None if at < 0 else at))

    def state(tab: Tab) -> tuple[dict[str, int], int | None]:
        return tab.get(_options), tab.get(_picked)

    def show(shown: tuple[dict[str, int], int | None] | None) -> None:
        options, picked = shown or ({}, None)
        if options:
            entry.show(options=options, value=-1 if picked is None else picked)
        menu.visible = bool(options)

    container = box("", menu)
    region.follow(state, show, faded=container)
    return container


def _options(tab: Tab) -> Work[dict[str, int]]:
    return Work(_list_entries, (tab.get(groups),))


def _list_entries(listed: Groups) -> dict[str, int]:
    """Return each clique's index under its entry in the list. −1 stands for all of a vertex's."""
    cliques, labels = listed.found.cliques, listed.graph.labels
    entries = {"All of these": -1} if listed.vertex is not None and cliques else {}
    for at, clique in enumerate(cliques):
        entries[f"{at + 1}. Size {len(clique)}: {shortened(listing(labels[clique], 12), 90)}"] = at
    return entries
