"""Arrange the controls at the side of the page."""

import functools
from typing import Any

import panel as pn

from hrgviz.dashboard.components.copy_button import HrgCopyButton
from hrgviz.dashboard.components.markup import box
from hrgviz.dashboard.components.region import PAGE, Region
from hrgviz.dashboard.components.widgets import UserInput, button, choice, link, widget
from hrgviz.dashboard.controls.model import WORDS, model_controls
from hrgviz.dashboard.controls.presets import PRESETS, current_preset
from hrgviz.dashboard.controls.python_snippet import python_snippet
from hrgviz.dashboard.controls.selection import selection
from hrgviz.dashboard.controls.threshold import threshold_control
from hrgviz.dashboard.controls.upload import upload_controls
from hrgviz.dashboard.examples import EXAMPLES
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.stages.fitted_model import is_whole_network
from hrgviz.dashboard.stages.graph import is_upload_refused
from hrgviz.dashboard.stages.result import shown_graph, solved_graph
from hrgviz.dashboard.stages.vertices import colour_choices
from hrgviz.dashboard.tab import Tab, setting
from hrgviz.glossary import GLOSSARY

_SOURCES = {"sampled": "Sampled", "example": "Example", "upload": "Upload"}
_NO_PRESET = "Choose a lesson…"
_NO_COLOURS = "nothing"


def sidebar(region: Region) -> Any:
    """Return the card with all controls."""
    own_graph = region.text(WORDS.own_graph, _described_graph, css="hrg-own-graph")
    buttons = choice(region.settings, "source", _SOURCES)
    controls = buttons, _source_controls(region), threshold_control(region)
    source = box("hrg-section", *controls, _twin_button(region), own_graph)
    copy = HrgCopyButton(label="Copy as Python", css_classes=["hrg-last"])
    region.follow(python_snippet, lambda code: copy.param.update(text=code or ""))
    extras = box("hrg-extras", _lessons(region), selection(region), _colours(region), copy)
    return box("hrg-card hrg-controls", source, extras)


def _source_controls(region: Region) -> Any:
    """Return the chosen source's controls. The others are only hidden, so an upload goes on."""
    makers = {"sampled": model_controls, "example": _example_controls, "upload": upload_controls}
    container, sections = box(""), {}

    def show(chosen: str) -> None:
        """Show only the chosen source's controls, which are built on first use."""
        if chosen not in sections:
            controls = makers[chosen](region.while_set("source", chosen))
            sections[chosen] = box("hrg-section", *controls)
            container.append(sections[chosen])
        for source, section in sections.items():
            section.visible = source == chosen

    region.follow(setting("source"), show)
    return container


def _example_controls(region: Region) -> list[Any]:
    """Return the menu of example networks, and the credit for the chosen one."""
    titles = {example.title: name for name, example in EXAMPLES.items()}
    menu = widget(pn.widgets.Select, "hrg-unlabelled", label="Network", options=titles)
    credit = region.text(PAGE.hint, lambda tab: EXAMPLES[tab.settings.example].credit)
    return [link(menu, region.settings, "example"), credit]


def _twin_button(region: Region) -> Any:
    """Return the button that opens the comparison of the network with its twins."""
    opened = {"view": "statistics", "topic": "twins", "presentation": False}
    compare = button(
        GLOSSARY["twin"].label, functools.partial(region.settings.param.update, opened)
    )
    return region.visible_if(_has_twins, compare)


def _described_graph(tab: Tab) -> SolvedGraph | None:
    """Return the graph whose clique and notes the sidebar shows.

    That is None for a sampled graph, and after an upload was refused.
    """
    return tab.get(solved_graph) if _shows_network(tab) else None


def _shows_network(tab: Tab) -> bool:
    """Return whether the graph is an example or the user's own, and no upload is refused."""
    return not is_upload_refused(tab) and tab.get(shown_graph).sliders is None


def _has_twins(tab: Tab) -> bool:
    return not is_upload_refused(tab) and tab.get(is_whole_network)


def _colours(region: Region) -> Any:
    """Return the menu that chooses what the vertices are coloured by."""
    settings, css = region.settings, "hrg-typed hrg-wide hrg-term"
    menu = widget(pn.widgets.Select, css, label=GLOSSARY["colour"].label)
    # Panel tells options apart by their text, and would confuse None with an attribute "None".
    # So the menu's value is "" for no colours, and otherwise "=" followed by the name.
    entry = UserInput(menu, lambda value: settings.param.update(color=value[1:] if value else None))

    def names(tab: Tab) -> tuple[tuple[str, ...], str | None]:
        return tab.get_or_none(colour_choices) or (), tab.settings.color

    def show(state: tuple[tuple[str, ...], str | None]) -> None:
        choices, chosen = state
        options = {_NO_COLOURS: ""}
        for name in choices if chosen is None else (*choices, chosen):
            options[f"“{name}”" if name == _NO_COLOURS else name] = f"={name}"
        entry.show(options=options, value="" if chosen is None else f"={chosen}")

    region.follow(names, show)
    return menu


def _lessons(region: Region) -> Any:
    """Return the menu of presets, with the caption of the one that is shown."""
    menu = widget(
        pn.widgets.Select, "hrg-unlabelled", label="Lesson", options=[_NO_PRESET, *PRESETS]
    )

    def take(title: str) -> None:
        if title in PRESETS:
            PRESETS[title].apply(region.settings)
        region.tab.wake()

    entry = UserInput(menu, take)
    region.tab.listen(lambda _: entry.show(value=current_preset(region.settings) or _NO_PRESET))
    caption = region.text(WORDS.lesson, lambda tab: PRESETS.get(current_preset(tab.settings) or ""))
    section = box("hrg-section hrg-ruled", menu, caption)
    return region.visible_if(lambda tab: tab.settings.source != "upload", section)
