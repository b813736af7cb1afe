"""The guided tour's card."""

from typing import Any

import panel as pn

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.widgets import button, widget
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.settings import STOP_NAMES
from hrgviz.dashboard.tour_guide import EXAMPLE, TourPage


def tour(pipeline: Pipeline, _browser: HrgBrowser) -> list[Any]:
    settings, state, guide = pipeline.settings, pipeline.state, pipeline.views.guide
    page, stop = state.param.tour, settings.param.stop

    def move(by: int) -> None:
        index = STOP_NAMES.index(settings.stop) + by
        if index < len(STOP_NAMES):
            guide.go_to(STOP_NAMES[max(index, 0)])
        else:
            settings.param.update(view="overview", stop=STOP_NAMES[0])

    def answer() -> None:
        guide.answer(state.solved)
        pipeline.wake()

    def ask(shown: TourPage | None) -> None:
        choices = list(shown.scene.choices) if shown else []
        is_open = shown is not None and bool(choices) and not shown.answer
        if is_open or choices != guess.options:
            guess.param.update(options=choices, value=[])
            one.param.update(options=choices, value=None)
        guess.visible = shown is not None and shown.scene.takes_several
        one.visible = not guess.visible
        question.visible = is_open
        show_me.visible = shown is not None and bool(shown.scene.task) and not is_open
        example.visible = shown is not None and shown.scene.wants_example

    back = button("Back", lambda: move(-1), disabled=pn.bind(STOP_NAMES[0].__eq__, stop))
    label = pn.bind(lambda name: "Finish" if name == STOP_NAMES[-1] else "Next", stop)
    forth = button(label, lambda: move(1), "hrg-primary")
    leave = button("Leave", lambda: settings.param.update(view="overview"))
    guess = widget(pn.widgets.CheckBoxGroup, "hrg-switch hrg-guess")
    one = widget(pn.widgets.RadioBoxGroup, "hrg-switch hrg-guess", value=None)
    one.param.watch(
        lambda event: guess.param.update(value=[event.new] if event.new else []), "value"
    )
    question = box("hrg-section", guess, one, button("Show the answer", answer, "hrg-start"))
    show_me = button("Show me", lambda: settings.param.update(state.tour.scene.task), "hrg-start")
    example = button("Show it on an example", lambda: settings.param.update(EXAMPLE), "hrg-start")
    pn.bind(ask, page, watch=True)()
    card = box(
        "hrg-card hrg-panel hrg-side",
        box(
            "hrg-row hrg-tour-buttons",
            text("tour.counter", stop, STOP_NAMES, css="hrg-grow"),
            leave,
            back,
            forth,
        ),
        text("tour.opening", page, css="hrg-tour"),
        text("tour.timings", stop, state.param.timings, state.param.solved),
        question,
        text("tour.closing", page, guess.param.value, css="hrg-tour"),
        box("hrg-row hrg-tour-buttons", show_me, example),
    )
    return [card]
