"""Widgets that are tied to one setting each."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import panel as pn

from hrgviz.dashboard.components.markup import box, widget
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.errors import InputError


class Scale(NamedTuple):
    """How a slider's position maps to a value and back."""

    step: float
    to_value: Callable[[float], float]
    to_position: Callable[[float], float]


def linear(step: float) -> Scale:
    return Scale(step, lambda position: round(position, 6), float)


LOGARITHMIC = Scale(0.1, lambda x: float(f"{10**x:.2g}"), lambda value: round(math.log10(value), 1))


class Bindings:
    """Makes the widgets of one view, and keeps them showing the settings."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline, self._settings = pipeline, pipeline.settings
        self._readers: list[tuple[Any, Callable[[], Any]]] = []
        self._refreshing = False

    def refresh(self) -> None:
        self._refreshing = True
        try:
            for control, read in self._readers:
                control.value = read()
        finally:
            self._refreshing = False

    def tie(self, control: Any, read: Callable[[], Any], write: Callable[[Any], object]) -> Any:
        """Show `read()` in the widget, and pass the user's changes to `write`."""

        def on_change(event: Any) -> None:
            if self._refreshing:
                return
            try:
                write(event.new)
            except InputError as error:
                self._pipeline.notices.post(str(error))

        control.value = read()
        control.param.watch(on_change, "value")
        self._readers.append((control, read))
        return control

    def setting(self, key: str, control: Any) -> Any:
        """A widget whose value is the setting's."""
        return self.tie(
            control,
            lambda: getattr(self._settings, key),
            lambda value: setattr(self._settings, key, value),
        )

    def choice(self, key: str, names: Mapping[str, str], css: str = "") -> Any:
        """A row of buttons, of which one is pressed; `names` maps values to their labels."""
        options = {label: value for value, label in names.items()}
        return self.setting(key, widget(pn.widgets.RadioButtonGroup, css, options=options))

    def switch(
        self, label: str, read: Callable[[], bool], write: Callable[[bool], object], css: str = ""
    ) -> Any:
        """A checkbox. It is a group of one, since Bokeh's lone checkbox has no accessible name."""
        return self.tie(
            widget(pn.widgets.CheckBoxGroup, f"hrg-switch {css}", options={label: True}),
            lambda: [True] if read() else [],
            lambda ticked: write(bool(ticked)),
        )

    def typed(self, key: str, label: str, css: str = "") -> Any:
        """A box for typing a number. A bad one gives a notice, and the box goes back."""
        field = self._settings.fields()[key]

        def read() -> str:
            value = getattr(self._settings, key)
            return f"{value:,}" if key == "n" else field.format(value)

        return self.tie(
            widget(pn.widgets.TextInput, f"hrg-typed hrg-typed-{key} {css}", label=label),
            read,
            lambda text: setattr(self._settings, key, field.parse(text)),
        )

    def slider(self, key: str, label: str, scale: Scale, *notes: Any) -> Any:
        """A slider under a box for typing the same setting."""
        start, end = map(scale.to_position, self._settings.fields()[key].bounds)
        slider = widget(
            pn.widgets.FloatSlider,
            "hrg-slider",
            label=label,
            start=start,
            end=end,
            step=scale.step,
            show_value=False,
        )

        def read() -> float:
            # Leave a handle alone that already means the value: the user may be dragging it.
            value = getattr(self._settings, key)
            return (
                slider.value if scale.to_value(slider.value) == value else scale.to_position(value)
            )

        self.tie(
            slider, read, lambda position: setattr(self._settings, key, scale.to_value(position))
        )
        return box("hrg-control", self.typed(key, label), slider, *notes)
