"""Make Panel's widgets in the page's style, and link them to settings."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import panel as pn

from hrgviz.clique import METHODS
from hrgviz.dashboard.components.markup import box, styled
from hrgviz.dashboard.components.region import Region
from hrgviz.dashboard.fields import as_text
from hrgviz.dashboard.settings import GRAPH_KEYS, Settings
from hrgviz.dashboard.stages.result import shown_graph
from hrgviz.errors import InputError
from hrgviz.glossary import GLOSSARY

Convert = Callable[[Any], Any]


class Scale(NamedTuple):
    """A `Scale` converts a slider's position to a value and back. `step` is one notch's length."""

    step: float
    to_value: Callable[[float], float]
    to_position: Callable[[float], float]


def linear(step: float) -> Scale:
    """Return the scale of a slider whose position is its value."""
    return Scale(step, lambda position: round(position, 6), float)


# A position is the value's logarithm to base 10. Values are rounded to two significant digits.
LOGARITHMIC = Scale(0.1, lambda x: float(f"{10**x:.2g}"), lambda value: round(math.log10(value), 1))


def _vertex_count_at(position: float) -> float:
    return LOGARITHMIC.to_value(position if position <= 7 else 2 * position - 7)


def _position_of_vertex_count(n: float) -> float:
    return round(math.log10(n) if n <= 10**7 else (math.log10(n) + 7) / 2, 1)


# Past 10⁷ a notch is twice as large, so that the way to 10¹⁰ is the slider's last fifth.
VERTEX_COUNTS = Scale(0.1, _vertex_count_at, _position_of_vertex_count)


def widget(kind: Any, css: str = "", **parameters: Any) -> Any:
    """Return a Panel widget of the class `kind`, in the page's style."""
    return kind(width=None, **styled("widgets", css), **parameters)


def button(label: Any, on_click: Callable[[], object], css: str = "", **parameters: Any) -> Any:
    """Return a button that calls `on_click` without arguments."""
    return widget(pn.widgets.Button, css, label=label, on_click=lambda _: on_click(), **parameters)


class UserInput:
    """A `UserInput` calls `on_input` when the user changes a widget, but not when `show` does."""

    def __init__(self, control: Any, on_input: Callable[[Any], object]) -> None:
        self._control, self._on_input = control, on_input
        self._is_showing = False
        control.param.watch(self._on_value, "value")

    def show(self, **parameters: Any) -> None:
        """Set parameters of the widget, without calling `on_input`."""
        self._is_showing = True
        try:
            self._control.param.update(parameters)
        finally:
            self._is_showing = False

    def _on_value(self, event: Any) -> None:
        if not self._is_showing:
            self._on_input(event.new)


def link(
    control: Any,
    settings: Settings,
    key: str,
    to_widget: Convert = lambda value: value,
    on_input: Callable[[Any], object] | None = None,
) -> Any:
    """Make a widget show a setting, and return the widget.

    `to_widget` converts the setting to the widget's value. The user's input is passed to
    `on_input`, or by default written to the setting.
    """

    def show(*_: Any) -> None:
        control.value = to_widget(getattr(settings, key))

    def take(event: Any) -> None:
        """Pass on the widget's new value, unless it only repeats the setting."""
        if event.new != to_widget(getattr(settings, key)):
            if on_input:
                on_input(event.new)
            else:
                setattr(settings, key, event.new)

    show()
    settings.param.watch(show, key)
    control.param.watch(take, "value")
    return control


def choice(settings: Settings, key: str, names: Mapping[str, str], css: str = "") -> Any:
    """Return a row of buttons, of which one is pressed. `names` maps values to their labels."""
    options = {label: value for value, label in names.items()}
    return link(widget(pn.widgets.RadioButtonGroup, css, options=options), settings, key)


def switch(settings: Settings, key: str, label: str, off: Any, on: Any) -> Any:
    """Return a checkbox that chooses between two values of a setting."""
    # Bokeh's lone checkbox has no accessible name, so this is a group of one.
    control = widget(pn.widgets.CheckBoxGroup, "hrg-switch", options=[label])
    return link(
        control,
        settings,
        key,
        lambda value: [label] if value == on else [],
        lambda ticked: setattr(settings, key, on if ticked else off),
    )


def method_options(methods: Iterable[str]) -> dict[str, str]:
    """Return the options of a menu of methods: each method's name, under its label."""
    return {GLOSSARY[method].label: method for method in methods}


def method_choice(settings: Settings) -> Any:
    """Return a button that opens the list of the methods to time."""
    opener = widget(pn.widgets.Toggle, label="Methods ▾")
    options = {"options": method_options(METHODS), "visible": opener.param.value}
    menu = widget(pn.widgets.CheckBoxGroup, "hrg-switch hrg-menu", **options)
    return box("hrg-methods", opener, link(menu, settings, "methods", list))


def typed(region: Region, key: str, label: str) -> Any:
    """Return a box for typing the number of a setting.

    An invalid number gives a notice, which `Region.with_remarks(key, ...)` shows. An empty box
    unsets a setting that is unset by default.
    """
    settings, tab = region.settings, region.tab
    css = f"hrg-typed hrg-typed-{key}" + (" hrg-term" if key in GLOSSARY else "")
    control = widget(pn.widgets.TextInput, css, label=label)
    is_optional = settings.fields()[key].default is None

    def written(value: Any) -> str:
        return "" if value is None else f"{value:,}" if key == "n" else as_text(value)

    def take(entered: str) -> None:
        """Set the typed number, or show why it is invalid."""
        try:
            setattr(settings, key, None if is_optional and not entered.strip() else entered)
            tab.remark(key)
        except InputError as error:
            tab.remark(key, str(error))
        tab.wake()

    def resume_if_stopped(_event: Any) -> None:
        # Entering the same number again changes no setting, but plainly asks for its graph.
        if key in GRAPH_KEYS and tab.read(shown_graph).is_stopped:
            tab.resume()

    # Panel would not send the setting back to the box while it still handles the user's input.
    tab.listen(lambda _: control.param.update(value=written(getattr(settings, key))))
    control.param.watch(resume_if_stopped, "enter_pressed")
    return link(control, settings, key, written, take)


def slider(
    settings: Settings,
    key: str,
    scale: Scale,
    on_move: Callable[[float], None],
    highest: float = math.inf,
) -> Any:
    """Return a slider that shows a setting, and passes the user's values to `on_move`.

    It ends at the setting's own limit, or at `highest` if that is lower.
    """
    low, high = settings.fields()[key].limits
    start, end = map(scale.to_position, (low, min(high, highest)))
    limits = {"start": start, "end": end, "step": scale.step, "value": start}
    bare = {"show_value": False, "tooltips": False}  # both would show the position, not the value
    label = GLOSSARY[key].name
    control = widget(pn.widgets.FloatSlider, "hrg-slider", label=label, **bare, **limits)

    def position(value: float) -> float:
        # Leave a handle alone that already means the value: the user may be dragging it.
        return control.value if scale.to_value(control.value) == value else scale.to_position(value)

    return link(
        control, settings, key, position, lambda at: on_move(min(scale.to_value(at), highest))
    )
