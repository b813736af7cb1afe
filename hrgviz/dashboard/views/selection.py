"""The selected vertex: choosing it by name, what is known of it, and recentring on it."""

from typing import Any

import panel as pn

from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.widgets import button, widget
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.errors import InputError
from hrgviz.graph import find_typed_vertex


def selection(pipeline: Pipeline) -> Any:
    settings, state = pipeline.settings, pipeline.state
    css, hint = "hrg-typed hrg-wide hrg-term", "click or type"
    name = widget(pn.widgets.TextInput, css, label="Vertex", placeholder=hint)
    facts = text(
        "controls.vertex_facts", state.param.solved, settings.param.selected, css="hrg-facts"
    )
    recentre = button("Recentre", lambda: centre_on(settings.selected))

    def centre_on(vertex: int | None) -> None:
        settings.param.update(centre=vertex, origin=None, poincare_zoom=None, main="poincare")

    def selected_label() -> str:
        solved, vertex = state.solved, settings.selected
        is_there = solved and vertex is not None and vertex < solved.graph.n
        return str(solved.graph.labels[vertex]) if is_there else ""

    def show(*_: Any) -> None:
        name.value = selected_label()
        recentre.visible = bool(name.value) and settings.selected != settings.centre

    def take(event: Any) -> None:
        if state.solved and event.new != selected_label():
            graph = state.solved.graph
            try:
                settings.selected = (
                    find_typed_vertex(graph, event.new) if event.new.strip() else None
                )
            except InputError as error:
                pipeline.notices.post(str(error))
                show()

    pn.bind(show, state.param.solved, settings.param.selected, settings.param.centre, watch=True)()
    name.param.watch(take, "value")
    lesson = text("controls.recentred", settings.param.centre)
    return box("hrg-section hrg-ruled", name, facts, recentre, lesson)
