"""The controls at the side of the page."""

from typing import Any

import panel as pn

from hrgviz.dashboard.components.copy_button import HrgCopyButton
from hrgviz.dashboard.components.markup import box, switcher, text
from hrgviz.dashboard.components.widgets import (
    LOGARITHMIC,
    button,
    choice,
    linear,
    link,
    slider,
    typed,
    widget,
)
from hrgviz.dashboard.examples import EXAMPLES
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.presets import PRESETS, current_preset
from hrgviz.dashboard.settings import GRAPH_KEYS
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.views.python_snippet import python_snippet
from hrgviz.dashboard.views.selection import selection
from hrgviz.dashboard.views.upload import upload_controls
from hrgviz.glossary import GLOSSARY
from hrgviz.plots.disk.vertex_values import colour_names

_SOURCES = {"sampled": "Sampled", "example": "Example", "upload": "Upload"}
_NO_PRESET = "Choose a lesson…"


def controls(pipeline: Pipeline) -> Any:
    settings = pipeline.settings
    makers = {"sampled": _model_controls, "example": _example_controls, "upload": upload_controls}
    chosen = switcher("hrg-section", settings.param.source, lambda name: makers[name](pipeline))
    own_graph = text("controls.own_graph", pipeline.state.param.solved, css="hrg-own-graph")
    twin = _twin_button(pipeline)
    source = box("hrg-section", choice(settings, "source", _SOURCES), chosen, twin, own_graph)
    extras = _lessons(pipeline), selection(pipeline), _colours(pipeline), _copy_button(pipeline)
    return box("hrg-card hrg-controls", source, box("hrg-extras", *extras))


def _model_controls(pipeline: Pipeline) -> list[Any]:
    settings, report = pipeline.settings, pipeline.notices.post
    alpha = slider(settings, "alpha", linear(0.01), report)
    alpha.append(text("controls.exponent", settings.param.alpha))

    def resample() -> None:
        settings.seed = (settings.seed + 1) % 2**63

    seed = typed(settings, "seed", "Seed", report)
    return [
        slider(settings, "n", LOGARITHMIC, report),
        alpha,
        slider(settings, "avg_degree", LOGARITHMIC, report),
        slider(settings, "temperature", linear(0.05), report),
        box("hrg-row", seed, button("New sample", resample, "hrg-primary")),
    ]


def _example_controls(pipeline: Pipeline) -> list[Any]:
    settings = pipeline.settings
    titles = {example.title: name for name, example in EXAMPLES.items()}
    return [
        link(widget(pn.widgets.Select, label="Network", options=titles), settings, "example"),
        text("page.hint", pn.bind(lambda name: EXAMPLES[name].credit, settings.param.example)),
    ]


def _twin_button(pipeline: Pipeline) -> Any:
    solved = pipeline.state.param.solved
    return button(
        GLOSSARY["twin"].label,
        lambda: pipeline.views.request_twin(pipeline.solved),
        visible=pn.bind(lambda shown: bool(shown and not shown.source.model), solved),
    )


def _colours(pipeline: Pipeline) -> Any:
    settings, css = pipeline.settings, "hrg-typed hrg-wide hrg-term"
    menu = widget(pn.widgets.Select, css, label=GLOSSARY["colour"].label, options={"nothing": None})

    def show(solved: SolvedGraph | None, chosen: str | None) -> None:
        names = [*map(str, colour_names(solved.graph) if solved else ()), *filter(None, [chosen])]
        options = {"nothing": None} | {
            name if name != "nothing" else "“nothing”": name for name in names
        }
        menu.param.update(options=options, value=chosen)

    pn.bind(show, pipeline.state.param.solved, settings.param.color, watch=True)()
    menu.param.watch(lambda event: settings.param.update(color=event.new), "value")
    return menu


def _lessons(pipeline: Pipeline) -> Any:
    settings = pipeline.settings
    titles = [_NO_PRESET, *PRESETS]
    menu = widget(pn.widgets.Select, "hrg-unlabelled", label="Lesson", options=titles)

    def show(*_: Any) -> None:
        menu.value = current_preset(settings) or _NO_PRESET

    def take(event: Any) -> None:
        if event.new in PRESETS and event.new != current_preset(settings):
            PRESETS[event.new].apply(settings)

    show()
    settings.param.watch(show, list(GRAPH_KEYS))
    menu.param.watch(take, "value")
    preset = pn.bind(PRESETS.get, menu.param.value)
    has_room = pn.bind("upload".__ne__, settings.param.source)
    return box("hrg-section hrg-ruled", menu, text("controls.lesson", preset), visible=has_room)


def _copy_button(pipeline: Pipeline) -> Any:
    settings = pipeline.settings
    copy = HrgCopyButton(label="Copy as Python", css_classes=["hrg-last"])

    def show(*_: Any) -> None:
        copy.text = python_snippet(settings, pipeline.state.solved)

    def show_at_rest(*_: Any) -> None:
        if not pipeline.is_dragging():
            show()

    pipeline.state.param.watch(show_at_rest, ["solved", "activity"])
    settings.param.watch(show, [key for key in settings.fields() if key not in GRAPH_KEYS])
    show()
    return copy
