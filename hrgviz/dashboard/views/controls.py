"""The controls at the side of the page."""

from functools import partial
from typing import Any

import panel as pn
from markupsafe import Markup

from hrgviz.dashboard.components.browser import COPY_TO_CLIPBOARD
from hrgviz.dashboard.components.markup import box, html, notes_list, text
from hrgviz.dashboard.components.upload import HrgUpload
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
from hrgviz.dashboard.sources import Sampled, Uploaded, UploadedFile
from hrgviz.dashboard.views.python_snippet import python_snippet
from hrgviz.dashboard.views.selection import selection

_SOURCES = {"sampled": "Sampled", "example": "Example", "upload": "Upload"}
_NO_PRESET = "Choose a lesson…"
_FORMATS = "Edge list, CSV, GraphML, GEXF, GML, Pajek, DIMACS, METIS, Matrix Market; or zipped"
_MAX_NAMES = 12


def controls(pipeline: Pipeline) -> Any:
    settings = pipeline.settings
    makers = {"sampled": _model_controls, "example": _example_controls, "upload": _upload_controls}
    chosen, built = box("hrg-section"), dict[str, list[Any]]()

    def show(source: str) -> None:
        chosen.objects = built.get(source) or built.setdefault(source, makers[source](pipeline))

    pn.bind(show, settings.param.source, watch=True)()
    own_graph = text(_clique_and_notes, pipeline.state.param.solved, css="hrg-own-graph")
    source = box("hrg-section", choice(settings, "source", _SOURCES), chosen, own_graph)
    parts = source, _lessons(pipeline), selection(pipeline), *_copy_button(pipeline)
    return box("hrg-card hrg-controls", *parts)


def _model_controls(pipeline: Pipeline) -> list[Any]:
    settings, report = pipeline.settings, pipeline.notices.post
    alpha = slider(settings, "alpha", "Spread α", linear(0.01), report)
    exponent = partial(html, "power-law exponent 2α + 1 = <b>{:.4g}</b>")
    alpha.append(text(lambda value: exponent(2 * value + 1), settings.param.alpha, css="hrg-hint"))

    def resample() -> None:
        settings.seed = (settings.seed + 1) % 2**63

    seed = typed(settings, "seed", "Seed", report)
    return [
        slider(settings, "n", "Vertices n", LOGARITHMIC, report),
        alpha,
        slider(settings, "avg_degree", "Average degree", LOGARITHMIC, report),
        slider(settings, "temperature", "Temperature T", linear(0.05), report),
        box("hrg-row", seed, button("New sample", resample, "hrg-primary")),
    ]


def _example_controls(pipeline: Pipeline) -> list[Any]:
    settings = pipeline.settings
    titles = {example.title: name for name, example in EXAMPLES.items()}
    return [
        link(widget(pn.widgets.Select, label="Network", options=titles), settings, "example"),
        text(lambda name: EXAMPLES[name].credit, settings.param.example, css="hrg-hint"),
    ]


def _upload_controls(pipeline: Pipeline) -> list[Any]:
    files: dict[str, UploadedFile | None] = {"edges": None, "coordinates": None}

    def take(role: str, file: UploadedFile | None) -> None:
        files[role] = file
        if edges := files["edges"]:
            pipeline.use_own_source(Uploaded(edges, files["coordinates"]))

    def drop_box(role: str, what: str) -> HrgUpload:
        labels = {"prompt": f"Drop {what} here, or browse", "css_classes": [f"hrg-drop-{role}"]}
        return HrgUpload(partial(take, role), pipeline.notices.post, **labels)

    return [
        text(html("<b>Graph</b>")),
        drop_box("edges", "a graph"),
        text(_FORMATS, css="hrg-hint"),
        text(html("<b>Coordinates</b> (optional)")),
        drop_box("coordinates", "coordinates"),
    ]


def _lessons(pipeline: Pipeline) -> Any:
    settings = pipeline.settings
    titles = [_NO_PRESET, *PRESETS]
    menu = widget(pn.widgets.Select, "hrg-lessons", label="Lesson", options=titles)

    def show(*_: Any) -> None:
        menu.value = current_preset(settings) or _NO_PRESET

    def take(event: Any) -> None:
        if event.new in PRESETS and event.new != current_preset(settings):
            PRESETS[event.new].apply(settings)

    def caption(title: str) -> str:
        return (
            html("<p class='hrg-caption'>{}</p>", PRESETS[title].caption)
            if title in PRESETS
            else ""
        )

    show()
    settings.param.watch(show, list(GRAPH_KEYS))
    menu.param.watch(take, "value")
    return box("hrg-section hrg-ruled", menu, text(caption, menu.param.value))


def _copy_button(pipeline: Pipeline) -> list[Any]:
    settings, label = pipeline.settings, "Copy as Python"
    code = widget(pn.widgets.TextAreaInput, visible=False)
    copy = button(label, lambda: copy.param.update(label="Copied"), "hrg-last")
    copy.js_on_click(args={"code": code}, code=COPY_TO_CLIPBOARD)

    def show(*_: Any) -> None:
        code.value = python_snippet(settings, pipeline.state.solved)

    def show_at_rest(*_: Any) -> None:
        if not pipeline.is_dragging():
            show()

    code.param.watch(lambda _: copy.param.update(label=label), "value")
    pipeline.state.param.watch(show_at_rest, ["solved", "activity"])
    settings.param.watch(show, [key for key in settings.fields() if key not in GRAPH_KEYS])
    show()
    return [copy, code]


def _clique_and_notes(solved: SolvedGraph | None) -> Markup | str:
    """For a graph that was not sampled: its clique by name, and its notes."""
    if solved is None or isinstance(solved.source, Sampled):
        return ""
    clique = solved.result.clique
    names = [str(label) for label in solved.graph.labels[clique[:_MAX_NAMES]].tolist()]
    if len(clique) > _MAX_NAMES:
        names.append(f"and {len(clique) - _MAX_NAMES:,} more under Results")
    members = html("<p><i class='marker clique'></i>{}</p>", ", ".join(names))
    return members + notes_list(solved.placed.notes)
