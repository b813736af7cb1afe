"""Build the controls that select a vertex by name, describe it, and centre the disk on it."""

from typing import Any

from hrgviz.dashboard.components.markup import box
from hrgviz.dashboard.components.region import Region, optional
from hrgviz.dashboard.components.vertex_box import vertex_box
from hrgviz.dashboard.components.widgets import button
from hrgviz.dashboard.stages.picture import change_disk_state, disk_state
from hrgviz.dashboard.stages.result import solved_graph
from hrgviz.dashboard.stages.vertices import clique_through_selected
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.templates import macros

WORDS = macros("controls/controls.html")


def selection(region: Region) -> Any:
    """Return the box for a vertex's name, the facts about it, and the Recentre button."""
    tab = region.tab

    def select(vertex: int | None) -> None:
        change_disk_state(tab, selected=vertex)

    def recentre() -> None:
        vertex = tab.get_or_none(_selected)
        change_disk_state(tab, centre=vertex, origin=None, poincare_zoom=None, main="poincare")

    name = vertex_box(region, "Vertex", _selected, select, "vertex", "hrg-term")
    through_selected = optional(clique_through_selected)
    return box(
        "hrg-section hrg-ruled",
        region.with_remarks("vertex", box("hrg-control", name)),
        region.text(WORDS.vertex_facts, solved_graph, _selected, through_selected, css="hrg-facts"),
        region.visible_if(_can_recentre, button("Recentre", recentre)),
        region.text(WORDS.recentred, lambda tab: tab.get(disk_state).centre),
    )


def _selected(tab: Tab) -> int | None:
    return tab.get(disk_state).selected


def _can_recentre(tab: Tab) -> bool:
    """Return whether a vertex is selected that is not yet in the middle of the Poincaré disk."""
    state = tab.get(disk_state)
    return state.selected not in (None, state.centre)
