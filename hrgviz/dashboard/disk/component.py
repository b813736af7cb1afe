"""The Python half of the two disks: it passes frames and the view on, and takes the user's view."""

import dataclasses
import json
from typing import Any

import panel as pn
import param
from panel.custom import JSComponent

from hrgviz.dashboard.components.assets import script, stylesheet
from hrgviz.dashboard.disk_jobs import Screen, origin_of
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.errors import InputError, require_choice
from hrgviz.plots.disk.frame import MARKERS, SET_NAMES, clique_name
from hrgviz.plots.theme import FONT, THEMES

_VIEW_KEYS = (
    *("main", "origin", "centre", "poincare_zoom", "native_zoom"),
    *("selected", "hide", "kernel_only"),
)


class HrgDisks(JSComponent):
    """Python owns what is shown, and the browser how it moves. types.js has the fields."""

    frame = param.Dict({})
    poincare_raster = param.Dict({})
    native_raster = param.Dict({})
    view = param.Dict({})
    look = param.Dict({})

    _esm = script("disk/component.js")

    def __init__(self, pipeline: Pipeline) -> None:
        state, settings = pipeline.state.param, pipeline.settings.param
        super().__init__(
            frame=state.frame,
            poincare_raster=state.poincare_raster,
            native_raster=state.native_raster,
            look=pn.bind(_look, state.solved, state.is_stale, settings.theme),
            stylesheets=[stylesheet("disk/disk.css")],
            margin=0,
        )
        self._pipeline, self._last_report = pipeline, 0
        pn.bind(self._show_view, state.solved, *(settings[key] for key in _VIEW_KEYS), watch=True)()
        self.on_msg(lambda event: self._take_report(**json.loads(event.data)))

    def _show_view(self, *_: Any) -> None:
        settings, solved = self._pipeline.settings, self._pipeline.state.solved
        view = {key: getattr(settings, key) for key in _VIEW_KEYS}
        view["main"] = settings.large_projection(solved.graph.n if solved else settings.n)
        view["origin"] = origin_of(settings, solved)
        self.view = view | {"last_report": self._last_report}

    def _take_report(self, number: int, changes: dict[str, Any], screen: dict[str, float]) -> None:
        self._last_report = number
        self._pipeline.resize(Screen.checked(**screen))
        if changes.get("centre") is not None:
            changes["origin"] = None
        if changes.keys() & {"origin", "poincare_zoom"} and self.view["main"] == "native":
            changes.setdefault("main", "native")  # or the moved disk would become the large one
        try:
            fields = self._pipeline.settings.fields()
            self._pipeline.settings.param.update(
                {
                    key: fields[require_choice("a key", key, _VIEW_KEYS)].check(value)
                    for key, value in changes.items()
                }
            )
        except InputError as error:
            self._pipeline.notices.post(str(error))
        self._show_view()


def _look(solved: SolvedGraph | None, is_stale: bool, theme: str) -> dict[str, Any]:
    clique = clique_name(proven=solved is None or solved.result.exact)
    return {
        "colours": dataclasses.asdict(THEMES[theme]),
        "font": FONT,
        "markers": [marker._asdict() for marker in MARKERS],
        "legend": SET_NAMES | {"clique": clique, "circles": "R/2, R"},
        "summary": _summary(solved, clique) if solved else "No graph yet.",
        "is_inferred": solved is not None and solved.graph.r is None,
        "is_stale": is_stale,
    }


def _summary(solved: SolvedGraph, clique: str) -> str:
    """The canvas's text alternative."""
    graph, result = solved.graph, solved.result
    return (
        f"Vertices: {graph.n:,}. Edges: {graph.m:,}. Initial clique: {len(result.initial_clique)}. "
        f"Kernel: {len(result.kernel):,}. {clique}: {result.size}."
    )
