"""Texts and containers. All HTML is made here, so users' text is escaped in one place."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import panel as pn
import param
from markupsafe import Markup, escape
from panel.custom import JSComponent

from hrgviz.dashboard.components.assets import script, stylesheet


def html(template: str, *values: object, **named: object) -> Markup:
    """Fill a trusted template. Every value is escaped, unless it is itself made by `html`."""
    return Markup(template).format(*values, **named)


def join(parts: Iterable[str], separator: str = "") -> Markup:
    """Join markup and text, escaping the text."""
    return Markup(separator).join(parts)


def notes_list(notes: Iterable[str]) -> Markup:
    """A graph's notes as a list."""
    return html("<ul class='notes'>{}</ul>", join(html("<li>{}</li>", note) for note in notes))


def table(header: Sequence[object], rows: Iterable[Sequence[object]], css: str) -> Markup:
    """A table whose first column names its rows."""
    head = join(html("<th scope='col'>{}</th>", cell) for cell in header)
    body = join(
        html(
            "<tr><th scope='row'>{}</th>{}</tr>", name, join(html("<td>{}</td>", c) for c in cells)
        )
        for name, *cells in rows
    )
    return html(
        "<table class='{}'><thead><tr>{}</tr></thead><tbody>{}</tbody></table>", css, head, body
    )


class HrgHtml(JSComponent):
    """Shows markup. Panel's HTML pane would lay the whole page out again for every change."""

    markup = param.String()

    _esm = script("components/markup.js")


def text(content: str | Callable[..., str], *parameters: Any, css: str = "") -> HrgHtml:
    """A pane for markup, or for what a function makes of the parameters. Other text is escaped."""
    if callable(content):
        shown = pn.bind(lambda *values: str(escape(content(*values))), *parameters)
        return HrgHtml(markup=shown, **styled("text", css))
    return HrgHtml(markup=str(escape(content)), **styled("text", css))


def box(css: str, *children: Any, **parameters: Any) -> Any:
    """A container that the style sheet lays out by its classes."""
    return pn.Column(*children, **styled("layout", css), **parameters)


def styled(sheet: str, css: str) -> dict[str, Any]:
    """The parameters that give a component one of the page's style sheets, and classes in it."""
    sheets = [stylesheet(f"components/{sheet}.css")]
    return {"margin": 0, "css_classes": css.split(), "stylesheets": sheets}
