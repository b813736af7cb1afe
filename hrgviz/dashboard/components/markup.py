"""Texts and containers in the page's style."""

import functools
from collections.abc import Callable
from typing import Any

import panel as pn
import param
from panel.custom import JSComponent

from hrgviz.dashboard.assets import script, stylesheet
from hrgviz.dashboard.templates import render


class HrgHtml(JSComponent):
    """Shows markup. Panel's HTML pane would lay the whole page out again for every change."""

    markup = param.String()

    _esm = script("components/markup.js")


def text(macro: str, *values: Any, css: str = "") -> HrgHtml:
    """Shows a template's macro for some values, and follows parameters and bound functions."""
    markup = pn.bind(render, macro, *values)
    is_live = any(isinstance(value, param.Parameter) or callable(value) for value in values)
    return HrgHtml(markup=markup if is_live else markup(), **styled("text", css))


def box(css: str, *children: Any, **parameters: Any) -> Any:
    """A container that the style sheet lays out by its classes."""
    return pn.Column(*children, **styled("layout", css), **parameters)


def styled(sheet: str, css: str) -> dict[str, Any]:
    """The parameters that give a component one of the page's style sheets, and classes in it."""
    sheets = [stylesheet(f"components/{sheet}.css")]
    return {"margin": 0, "css_classes": css.split(), "stylesheets": sheets}


def switcher(css: str, name: Any, build: Callable[[Any], list[Any]]) -> Any:
    """Shows what `build` makes of a parameter's value. It builds on first use, and only once."""
    build = functools.cache(build)
    return box(css, objects=pn.bind(lambda value: list(build(value)), name))
