"""Panel's widgets in the page's style, and the ones that stand for a setting."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import panel as pn

from hrgviz.clique import METHODS
from hrgviz.dashboard.components.markup import box, styled
from hrgviz.dashboard.fields import as_text
from hrgviz.dashboard.settings import Settings
from hrgviz.errors import InputError
from hrgviz.glossary import GLOSSARY

Convert = Callable[[Any], Any]


class Scale(NamedTuple):
    """How a slider's position maps to a value and back."""

    step: float
    to_value: Callable[[float], float]
    to_position: Callable[[float], float]


def linear(step: float) -> Scale:
    return Scale(step, lambda position: round(position, 6), float)


LOGARITHMIC = Scale(0.1, lambda x: float(f"{10**x:.2g}"), lambda value: round(math.log10(value), 1))


def widget(kind: Any, css: str = "", **parameters: Any) -> Any:
    return kind(width=None, **styled("widgets", css), **parameters)


def button(label: Any, on_click: Callable[[], object], css: str = "", **parameters: Any) -> Any:
    return widget(pn.widgets.Button, css, label=label, on_click=lambda _: on_click(), **parameters)


def link(
    control: Any,
    settings: Settings,
    key: str,
    to_widget: Convert = lambda value: value,
    to_setting: Convert = lambda value: value,
) -> Any:
    """Make a widget show a setting, and set it. Returns the widget."""

    def show(*_: Any) -> None:
        control.value = to_widget(getattr(settings, key))

    def take(event: Any) -> None:
        if event.new != to_widget(getattr(settings, key)):
            setattr(settings, key, to_setting(event.new))

    show()
    settings.param.watch(show, key)
    control.param.watch(take, "value")
    return control


def choice(settings: Settings, key: str, names: Mapping[str, str], css: str = "") -> Any:
    """A row of buttons, of which one is pressed; `names` maps values to their labels."""
    options = {label: value for value, label in names.items()}
    return link(widget(pn.widgets.RadioButtonGroup, css, options=options), settings, key)


def switch(settings: Settings, key: str, label: str, off: Any, on: Any) -> Any:
    """A checkbox. It is a group of one, since Bokeh's lone checkbox has no accessible name."""
    control = widget(pn.widgets.CheckBoxGroup, "hrg-switch", options=[label])
    return link(control, settings, key, lambda v: [label] * (v == on), lambda v: on if v else off)


def method_options(methods: Iterable[str]) -> dict[str, str]:
    return {GLOSSARY[method].label: method for method in methods}


def method_choice(settings: Settings) -> Any:
    """A button that opens the list of the methods to time."""
    opener = widget(pn.widgets.Toggle, label="Methods ▾")
    options = {"options": method_options(METHODS), "visible": opener.param.value}
    menu = widget(pn.widgets.CheckBoxGroup, "hrg-switch hrg-menu", **options)
    return box("hrg-methods", opener, link(menu, settings, "methods", list))


def typed(settings: Settings, key: str, label: str, on_error: Callable[[str], None]) -> Any:
    """A box for typing a number. A bad one is reported, and the box goes back."""
    field, term = settings.fields()[key], " hrg-term" * (key in GLOSSARY)
    control = widget(pn.widgets.TextInput, f"hrg-typed hrg-typed-{key}{term}", label=label)
    written: Convert = "{:,}".format if key == "n" else as_text

    def parse(text: str) -> Any:
        try:
            return field.check(text)
        except InputError as error:
            on_error(str(error))
            control.value = written(getattr(settings, key))
            return getattr(settings, key)

    return link(control, settings, key, written, parse)


def slider(settings: Settings, key: str, scale: Scale, on_error: Callable[[str], None]) -> Any:
    """A slider under a box for typing the same setting."""
    label = GLOSSARY[key].name
    start, end = map(scale.to_position, settings.fields()[key].limits)
    limits = {"start": start, "end": end, "step": scale.step, "value": start}
    bare = {"show_value": False, "tooltips": False}  # both would show the position, not the value
    control = widget(pn.widgets.FloatSlider, "hrg-slider", label=label, **bare, **limits)

    def position(value: float) -> float:
        # Leave a handle alone that already means the value: the user may be dragging it.
        return control.value if scale.to_value(control.value) == value else scale.to_position(value)

    link(control, settings, key, position, scale.to_value)
    return box("hrg-control", typed(settings, key, label, on_error), control)
