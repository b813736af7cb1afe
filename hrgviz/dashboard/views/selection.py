"""The selected vertex: choosing it by name, what is known of it, and recentring on it."""

import numpy as np
import panel as pn
from markupsafe import Markup

from hrgviz.dashboard.components.markup import Text, box, button, html, join, widget
from hrgviz.dashboard.components.widgets import Bindings
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import Scene
from hrgviz.errors import InputError
from hrgviz.geometry import TAU
from hrgviz.plots.disk.frame import SET_NAMES, vertex_sets
from hrgviz.plots.disk.projection import coordinates

_RECENTRED = (
    "Every distance is kept, and the rim has as much room around it as any other place. The whole "
    "graph lies in the dashed circle R, so from near its edge nearly all is far away on one side."
)


class SelectionView:
    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline, self._settings = pipeline, pipeline.settings
        self._bindings = Bindings(pipeline)
        name = widget(
            pn.widgets.TextInput, "hrg-typed hrg-wide", label="Vertex", placeholder="click or type"
        )
        self._facts = Text(css="hrg-facts")
        self._lesson = Text(_RECENTRED, "hrg-hint")
        self._recentre = button("Recentre", lambda: self._centre_on(self._settings.selected))
        self._reset = button("Reset centre", lambda: self._centre_on(None))
        self._buttons = box("hrg-row", self._recentre, self._reset)
        self._bindings.tie(name, self._selected_label, self._select_label)
        self.layout = box("hrg-section hrg-ruled", name, self._facts, self._buttons, self._lesson)

    def refresh(self) -> None:
        scene, vertex, centre = self._pipeline.scene, self._vertex(), self._settings.centre
        self._bindings.refresh()
        self._facts.show(_facts(scene, vertex) if scene and vertex is not None else "")
        self._facts.pane.visible = vertex is not None
        self._buttons.visible = vertex is not None or centre is not None
        self._recentre.disabled = vertex in (None, centre)
        self._lesson.pane.visible = centre is not None
        self._reset.disabled = centre is None

    def _vertex(self) -> int | None:
        scene, vertex = self._pipeline.scene, self._settings.selected
        return vertex if scene and vertex is not None and vertex < scene.graph.n else None

    def _selected_label(self) -> str:
        scene, vertex = self._pipeline.scene, self._vertex()
        return str(scene.graph.labels[vertex]) if scene and vertex is not None else ""

    def _select_label(self, text: str) -> None:
        scene = self._pipeline.scene
        self._settings.selected = _find(scene, text) if scene and text.strip() else None
        self._pipeline.wake()

    def _centre_on(self, vertex: int | None) -> None:
        self._settings.param.update(centre=vertex, poincare_zoom=None)


def _find(scene: Scene, text: str) -> int:
    labels = scene.graph.labels
    candidates: list[object] = [text, text.strip()] if labels.dtype.kind not in "iu" else []
    if text.strip().removeprefix("-").isdecimal() and len(text) < 100:
        candidates.append(int(text))
    for label in candidates:
        if len(matches := np.flatnonzero(labels == label)):
            return int(matches[0])
    raise InputError(f"No vertex is named {text[:60]!r}.")


def _facts(scene: Scene, vertex: int) -> Markup:
    place = ""
    if scene.layout:
        r, phi, _ = coordinates(scene.layout)
        place = f", r = {r[vertex]:.2f}, φ = {phi[vertex] % TAU:.3f}"
    sets = [
        html("<span><i class='marker {}'></i>{}</span>", name, SET_NAMES[name].lower())
        for name, members in vertex_sets(scene.result).items()
        if vertex in members
    ]
    return html(
        "<p>degree <b>{:,}</b>{}</p><p class='sets'>{}</p>",
        int(scene.graph.degrees[vertex]),
        place,
        join(sets, " ") if sets else "in none of the three sets",
    )
