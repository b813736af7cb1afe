"""The page's building blocks. All HTML is made here, so users' text is escaped in one place."""

import functools
from collections.abc import Callable, Iterable, Sequence
from html import escape
from importlib import resources
from typing import Any

import panel as pn
from markupsafe import Markup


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


class _Html(pn.pane.HTML):
    """Panel would set every property again with each text, and so undo inlined style sheets."""

    priority = False

    def _update(self, ref: str, model: Any) -> None:
        model.text = escape(self.object)  # the model unescapes it


class Text:
    """A pane that shows markup, and escapes anything else."""

    def __init__(self, content: str = "", css: str = "") -> None:
        self.pane = _Html(disable_math=True, **_styled("text", css))
        self.show(content)

    def show(self, content: str) -> None:
        self.pane.object = str(Markup.escape(content))

    def __panel__(self) -> Any:
        return self.pane


def box(css: str, *children: Any) -> Any:
    """A container that the style sheet lays out by its classes."""
    parts = (child.__panel__() if isinstance(child, Text) else child for child in children)
    return pn.Column(*parts, **_styled("layout", css))


def widget(kind: Any, css: str = "", **parameters: Any) -> Any:
    """A Panel widget in the page's style."""
    control = kind(width=None, **_styled("widgets", css), **parameters)
    control._debounce = 5  # ms. Panel would sit on each change for 50, which is felt.
    return control


def button(label: str, on_click: Callable[[], object], css: str = "") -> Any:
    return widget(pn.widgets.Button, css, label=label, on_click=lambda _: on_click())


def _styled(sheet: str, css: str) -> dict[str, Any]:
    return {"margin": 0, "css_classes": css.split(), "stylesheets": [_stylesheet(sheet)]}


@functools.cache
def _stylesheet(name: str) -> str:
    return resources.files("hrgviz.dashboard.components").joinpath(f"{name}.css").read_text("utf-8")
