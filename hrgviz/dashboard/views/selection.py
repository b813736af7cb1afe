"""The selected vertex: choosing it by name, what is known of it, and recentring on it."""

from typing import Any

import numpy as np
import panel as pn
from markupsafe import Markup

from hrgviz.dashboard.components.markup import box, html, join, text
from hrgviz.dashboard.components.widgets import button, widget
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.errors import InputError
from hrgviz.geometry import TAU
from hrgviz.plots.disk.frame import SET_NAMES, result_highlights
from hrgviz.plots.disk.projection import coordinates

_RECENTRED = (
    "Every distance is kept, and the rim has as much room around it as any other place. The whole "
    "graph lies in the dashed circle R, so from near its edge nearly all is far away on one side."
)


def selection(pipeline: Pipeline) -> Any:
    settings, state = pipeline.settings, pipeline.state
    css, hint = "hrg-typed hrg-wide", "click or type"
    name = widget(pn.widgets.TextInput, css, label="Vertex", placeholder=hint)
    facts = text("", css="hrg-facts")
    recentre = button("Recentre", lambda: centre_on(settings.selected))

    def centre_on(vertex: int | None) -> None:
        settings.param.update(centre=vertex, origin=None, poincare_zoom=None, main="poincare")

    def selected_label() -> str:
        solved, vertex = state.solved, settings.selected
        is_there = solved and vertex is not None and vertex < solved.graph.n
        return str(solved.graph.labels[vertex]) if is_there else ""

    def show(*_: Any) -> None:
        name.value = selected_label()
        facts.markup = str(_facts(state.solved, settings.selected)) if name.value else ""
        recentre.visible = bool(name.value) and settings.selected != settings.centre

    def take(event: Any) -> None:
        if state.solved and event.new != selected_label():
            try:
                settings.selected = _find(state.solved, event.new) if event.new.strip() else None
            except InputError as error:
                pipeline.notices.post(str(error))
                show()

    pn.bind(show, state.param.solved, settings.param.selected, settings.param.centre, watch=True)()
    name.param.watch(take, "value")
    lesson = text(
        lambda at: "" if at is None else _RECENTRED, settings.param.centre, css="hrg-hint"
    )
    return box("hrg-section hrg-ruled", name, facts, recentre, lesson)


def _find(solved: SolvedGraph, text: str) -> int:
    labels = solved.graph.labels
    candidates: list[object] = [text, text.strip()] if labels.dtype.kind not in "iu" else []
    if text.strip().removeprefix("-").isdecimal() and len(text) < 100:
        candidates.append(int(text))
    for label in candidates:
        if len(matches := np.flatnonzero(labels == label)):
            return int(matches[0])
    raise InputError(f"No vertex is named {text[:60]!r}.")


def _facts(solved: SolvedGraph, vertex: int) -> Markup:
    place = ""
    if solved.layout:
        r, phi, _ = coordinates(solved.layout)
        place = f", r = {r[vertex]:.2f}, φ = {phi[vertex] % TAU:.3f}"
    sets = [
        html("<span><i class='marker {}'></i>{}</span>", name, SET_NAMES[name].lower())
        for name, members in result_highlights(solved.result).roles.items()
        if vertex in members
    ]
    return html(
        "<p>degree <b>{:,}</b>{}</p><p class='sets'>{}</p>",
        int(solved.graph.degrees[vertex]),
        place,
        join(sets, " ") if sets else "in none of the three sets",
    )
