"""Steps through a real run of the solver."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import panel as pn
from markupsafe import Markup

from hrgviz.clique.trace import Step, trace
from hrgviz.dashboard.components.markup import Text, box, button, html, join, widget
from hrgviz.dashboard.components.widgets import Bindings
from hrgviz.dashboard.figure import LiveFigure
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import Scene
from hrgviz.dashboard.views.base import SideView
from hrgviz.dashboard.views.complement_diagram import complement_layers, complement_tables
from hrgviz.dashboard.views.narration import PSEUDOCODE, current_line, describe
from hrgviz.graph import Graph
from hrgviz.plots.disk.step_marks import step_tables
from hrgviz.plots.layers import Tables
from hrgviz.plots.theme import THEMES

_SECONDS_PER_STEP = 1.6
_PHASE_STARTS = {"Scan": ("accept",), "Peeling": ("peel", "kernel"), "Search": ("order",)}
_BEST = ("clique", "best clique so far")
_IN_PLAY = ("kernel", "still in play")
_PIVOT = ("pivot", "pivot")
_KEYS = {
    "accept": [_BEST, ("ring", "just accepted")],
    "reject": [_BEST, ("dropped", "rejected"), ("line", "the missing edge")],
    "peel": [_BEST, _IN_PLAY, ("dropped", "deleted in this round")],
    "order": [_BEST, _IN_PLAY, ("line", "the first edges")],
    "match": [("half", "halves"), _PIVOT, ("line", "matching"), ("clique", "independent set")],
    "branch": [_PIVOT, ("clique", "independent set")],
}


class Walkthrough(SideView):
    def __init__(self, pipeline: Pipeline) -> None:
        super().__init__(pipeline)
        self._bindings = bind = Bindings(pipeline)
        self._steps: Sequence[Step] = ()
        self._shown: tuple[Any, ...] = ()
        self._diagram_tables: Tables = {}
        self._playing = False
        self._sentence, self._code = Text(css="hrg-sentence"), Text(css="hrg-pseudocode")
        self._counter, self._key = Text(css="hrg-hint hrg-counter"), Text(css="hrg-step-key")
        self._diagram_title = Text(
            html("<h3>Complement</h3><small>lines are missing edges</small>")
        )
        self._diagram = LiveFigure("complement", complement_layers, "hrg-grow")
        self._play = button("Play", self._toggle_play, "hrg-primary hrg-play")
        self._scrubber = bind.setting(
            "step",
            widget(
                pn.widgets.IntSlider, "hrg-slider hrg-grow", label="Step", end=1, show_value=False
            ),
        )
        self._jumps = box("hrg-row hrg-wrap hrg-jumps")
        self._jump_targets: dict[str, int] = {}
        methods = bind.choice("trace_method", {method: method for method in PSEUDOCODE})
        back, forth = (
            button(label, partial(self._move, by)) for label, by in (("Back", -1), ("Next", 1))
        )
        self.beside_native = box(
            "hrg-section hrg-grow", self._diagram_title, self._diagram.layout, self._key
        )
        self.layout = box(
            "hrg-card hrg-panel hrg-walkthrough",
            box("hrg-row", methods, back, self._play, forth),
            box("hrg-row", self._scrubber, self._counter),
            self._jumps,
            self._sentence,
            self._code,
        )

    def refresh(self) -> None:
        settings, scene = self._settings, self._pipeline.settled_scene
        method = settings.trace_method
        steps = (
            self._pipeline.need_run(scene, "Tracing", method, _trace, _was_stopped)
            if scene
            else None
        )
        if scene is None or scene.layout is None or steps is None or isinstance(steps, str):
            self._show_nothing(
                f"{method} {steps}. Choose another method."
                if isinstance(steps, str)
                else "Recording the run…"
            )
        else:
            if settings.step >= len(steps):
                self._pipeline.notices.post(
                    f"Ignored: step must be from 0 to {len(steps) - 1}, not {settings.step}."
                )
                settings.step = len(steps) - 1
            if self._shown != (shown := (scene.serial, id(steps), settings.step, settings.theme)):
                self._shown = shown
                self._show_step(scene, steps, settings.step)
        self._play.label = "Pause" if self._playing else "Play"
        self._diagram.show(self._diagram_tables, settings.theme)
        self._bindings.refresh()

    def _show_nothing(self, why: str) -> None:
        self._steps, self._shown, self._diagram_tables, self.annotation = (), (), {}, None
        self._playing = self._diagram_title.pane.visible = False
        self._show_jumps({})
        self._sentence.show(why)
        self._code.show(_pseudocode(self._settings.trace_method, None))
        self._counter.show("")
        self._key.show("")

    def _show_step(self, scene: Scene, steps: Sequence[Step], index: int) -> None:
        step, method, theme = (
            steps[index],
            self._settings.trace_method,
            THEMES[self._settings.theme],
        )
        if steps is not self._steps:
            self._steps, self._scrubber.end = steps, max(len(steps) - 1, 1)
            self._show_jumps(_landmarks(steps))
        self.annotation = partial(step_tables, scene.placed, steps, index, theme)
        is_subproblem = step.kind in ("match", "branch")
        self._diagram_tables = complement_tables(scene.graph, step, theme) if is_subproblem else {}
        self._diagram_title.pane.visible = self._diagram.layout.visible = is_subproblem
        sentence = describe(scene.graph, steps, index)
        self._sentence.show(
            html("<p aria-live='polite'>{} <small>{}</small></p>", sentence, step.omitted)
        )
        self._code.show(_pseudocode(method, current_line(method, step)))
        self._counter.show(f"step {index + 1} of {len(steps)}")
        keys = _KEYS.get(step.kind, [_BEST, _IN_PLAY])
        if step.kind == "order" and not len(step.edges):
            keys = keys[:2]
        self._key.show(
            join((html("<span><i class='marker {}'></i>{}</span>", *key) for key in keys), " ")
        )

    def _show_jumps(self, targets: dict[str, int]) -> None:
        if list(targets) != list(self._jump_targets):
            self._jumps[:] = [button(label, partial(self._jump, label)) for label in targets]
        self._jump_targets = targets

    def _jump(self, label: str) -> None:
        self._move(self._jump_targets.get(label, 0) - self._settings.step)

    def _move(self, by: int) -> None:
        self._playing = False
        self._settings.step = max(0, min(self._settings.step + by, len(self._steps) - 1))
        self._pipeline.wake()

    def _toggle_play(self) -> None:
        self._playing = not self._playing
        if self._playing and self._settings.step >= len(self._steps) - 1:
            self._settings.step = 0
        self._schedule_next()

    def _play_next(self) -> None:
        self._playing &= self._settings.view == "walkthrough"
        if self._playing:
            self._settings.step = min(self._settings.step + 1, max(len(self._steps) - 1, 0))
            self._playing = self._settings.step < len(self._steps) - 1
        self._schedule_next()

    def _schedule_next(self) -> None:
        if self._playing and self._pipeline.tab:
            self._pipeline.tab.call(self._play_next, _SECONDS_PER_STEP)
        self._pipeline.wake()


def _trace(graph: Graph, method: str, time_limit: float) -> Sequence[Step]:
    return trace(graph, method, time_limit=time_limit)


def _was_stopped(steps: Sequence[Step]) -> bool:
    return steps[-1].kind == "stopped"


def _landmarks(steps: Sequence[Step]) -> dict[str, int]:
    """The first step of each phase, each improvement, and the end."""
    landmarks: dict[str, int] = {}
    for index, step in enumerate(steps):
        for label, kinds in _PHASE_STARTS.items():
            if step.kind in kinds:
                landmarks.setdefault(label, index)
        if step.improved:
            landmarks[f"↑ {len(step.best)}"] = index
    return landmarks | {"End": len(steps) - 1}


def _pseudocode(method: str, current: int | None) -> Markup:
    lines = (
        html("<li aria-current='step'>{}</li>" if index == current else "<li>{}</li>", line.text)
        for index, line in enumerate(PSEUDOCODE[method])
    )
    return html("<ol>{}</ol>", join(lines))
