"""Make a box in which the user types the name of a vertex."""

from collections.abc import Callable
from typing import Any

import panel as pn

from hrgviz.dashboard.components.region import Region
from hrgviz.dashboard.components.widgets import UserInput, widget
from hrgviz.dashboard.stages.result import shown_graph
from hrgviz.dashboard.tab import Tab
from hrgviz.errors import InputError
from hrgviz.graph import find_typed_vertex


def vertex_box(
    region: Region,
    label: str,
    vertex: Callable[[Tab], int | None],
    choose: Callable[[int | None], None],
    control: str,
    css: str,
) -> Any:
    """Return a box that shows the name of the stage's `vertex`, and passes a typed one to `choose`.

    An empty box chooses None. An unknown name gives a notice, which
    `Region.with_remarks(control, ...)` shows.
    """
    tab, css = region.tab, f"hrg-typed hrg-wide {css}"
    name = widget(pn.widgets.TextInput, css, label=label, placeholder="click or type")

    def take(entered: str) -> None:
        try:
            if not tab.read(shown_graph).is_current:
                raise InputError("The graph of these settings is not there yet.")
            graph = tab.get(shown_graph).graph
            choose(find_typed_vertex(graph, entered) if entered.strip() else None)
            tab.remark(control)
        except InputError as error:
            tab.remark(control, str(error))
        tab.wake()

    def present_name(tab: Tab) -> str:
        index = tab.get(vertex)
        return "" if index is None else str(tab.get(shown_graph).graph.labels[index])

    entry = UserInput(name, take)
    tab.listen(lambda _: entry.show(value=tab.get_or_none(present_name) or ""))
    return name
