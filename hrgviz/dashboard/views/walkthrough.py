"""Steps through a real run of the solver."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import panel as pn
from markupsafe import Markup

from hrgviz.clique.trace import Step
from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.markup import box, html, join, text
from hrgviz.dashboard.components.widgets import button, choice, link, widget
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.views.complement_diagram import complement_diagram
from hrgviz.dashboard.views.narration import PSEUDOCODE, current_line, describe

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


def walkthrough(pipeline: Pipeline, _browser: HrgBrowser) -> list[Any]:
    settings, state, player = pipeline.settings, pipeline.state, _Player(pipeline)

    def about_step(describe_step: Callable[[Sequence[Step], int], str], css: str) -> Any:
        def show(steps: Any, index: int) -> str:
            return describe_step(steps, min(index, len(steps) - 1)) if _are_steps(steps) else ""

        return text(show, state.param.steps, settings.param.step, css=css)

    def sentence(steps: Any, index: int) -> str:
        if not _are_steps(steps):
            method = settings.trace_method
            return f"{method} {steps}. Choose another method." if steps else "Recording the run…"
        index = min(index, len(steps) - 1)
        words = describe(state.solved.graph, steps, index), steps[index].omitted
        return html("<p aria-live='polite'>{} <small>{}</small></p>", *words)

    def code(steps: Any, index: int) -> Markup:
        method = settings.trace_method
        step = steps[min(index, len(steps) - 1)] if _are_steps(steps) else None
        return _pseudocode(method, current_line(method, step) if step else None)

    methods = choice(settings, "trace_method", {method: method for method in PSEUDOCODE})
    back, forth = button("Back", partial(player.move, -1)), button("Next", partial(player.move, 1))
    counter = about_step(lambda steps, i: f"step {i + 1} of {len(steps)}", "hrg-hint hrg-counter")
    panel = box(
        "hrg-card hrg-panel hrg-side",
        box("hrg-row", methods, back, player.play, forth),
        box("hrg-row", player.scrubber, counter),
        player.jumps,
        text(sentence, state.param.steps, settings.param.step, css="hrg-sentence"),
        text(code, state.param.steps, settings.param.step),
    )
    diagram = about_step(lambda steps, i: _diagram(state.solved, steps[i]), "hrg-diagram")
    key = about_step(lambda steps, i: _key(steps[i]), "hrg-step-key")
    return [box("hrg-note", diagram, key), panel]


class _Player:
    """The widgets that move through the steps."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline, self._settings = pipeline, pipeline.settings
        self._last = 0
        self.play = button("Play", self._toggle, "hrg-primary hrg-play")
        self.jumps = box("hrg-row hrg-wrap hrg-jumps")
        css = "hrg-slider hrg-grow"
        scrubber = widget(pn.widgets.IntSlider, css, label="Step", end=1, show_value=False)
        self.scrubber = link(scrubber, self._settings, "step")
        pn.bind(self._load, pipeline.state.param.steps, watch=True)()

    def move(self, by: int) -> None:
        self._go_to(self._settings.step + by)

    def _go_to(self, index: int) -> None:
        self.play.label = "Play"
        self._settings.step = max(0, min(index, self._last))

    def _load(self, steps: Any) -> None:
        landmarks = _landmarks(steps) if _are_steps(steps) else {}
        self._last, self.play.label = landmarks.get("End", 0), "Play"
        self.scrubber.end = max(self._last, self._settings.step, 1)
        self.jumps[:] = [button(name, partial(self._go_to, at)) for name, at in landmarks.items()]

    def _toggle(self) -> None:
        self.play.label = "Pause" if self.play.label == "Play" else "Play"
        if self.play.label == "Pause" and self._settings.step >= self._last:
            self._settings.step = 0
        self._schedule_next()

    def _play_next(self) -> None:
        if self.play.label == "Pause":
            self._settings.step = min(self._settings.step + 1, self._last)
            if self._settings.step == self._last:
                self.play.label = "Play"
        self._schedule_next()

    def _schedule_next(self) -> None:
        if self.play.label == "Pause" and self._pipeline.session:
            self._pipeline.session.call(self._play_next, _SECONDS_PER_STEP)


def _are_steps(steps: Any) -> bool:
    return bool(steps) and not isinstance(steps, str)


def _diagram(solved: SolvedGraph, step: Step) -> Markup:
    if step.kind not in ("match", "branch"):
        return html("")
    title = html("<h3>Complement</h3><small>lines are missing edges</small>")
    return title + complement_diagram(solved.graph, step)


def _key(step: Step) -> Markup:
    keys = _KEYS.get(step.kind, [_BEST, _IN_PLAY])
    if step.kind == "order" and not len(step.edges):
        keys = keys[:2]
    return join((html("<span><i class='marker {}'></i>{}</span>", *key) for key in keys), " ")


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
