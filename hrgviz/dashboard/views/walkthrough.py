"""Steps through a real run of the solver."""

from functools import partial
from typing import Any

import panel as pn

from hrgviz.clique.trace import TRACED_METHODS
from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.widgets import button, link, method_options, widget
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.plots.disk.step_marks import landmarks

_SECONDS_PER_STEP = 2.5


def walkthrough(pipeline: Pipeline, _browser: HrgBrowser) -> list[Any]:
    settings, state, player = pipeline.settings, pipeline.state.param, _Player(pipeline)
    graph = pn.bind(lambda solved: solved and solved.graph, state.solved)
    step = state.steps, settings.param.step, state.traced
    options = method_options(TRACED_METHODS)
    methods = widget(pn.widgets.Select, "hrg-unlabelled", label="Method", options=options)
    back, forth = button("Back", partial(player.move, -1)), button("Next", partial(player.move, 1))
    stand_in = text("walkthrough.stand_in", state.steps, settings.param.trace_method, state.traced)
    panel = box(
        "hrg-card hrg-panel hrg-side",
        box("hrg-row", link(methods, settings, "trace_method"), back, player.play, forth),
        box("hrg-row", player.scrubber, text("walkthrough.counter", *step[:2], css="hrg-fixed")),
        player.jumps,
        box("", stand_in, text("walkthrough.explanation", graph, *step)),
        text("walkthrough.pseudocode", *step, css="hrg-last"),
    )
    return [panel]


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
        jumps = landmarks(steps) if steps and not isinstance(steps, str) else {}
        self._last, self.play.label = jumps.get("End", 0), "Play"
        self.scrubber.end = max(self._last, self._settings.step, 1)
        self.jumps[:] = [button(name, partial(self._go_to, at)) for name, at in jumps.items()]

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
