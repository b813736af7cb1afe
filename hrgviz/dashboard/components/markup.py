"""Make texts and containers in the page's style."""

from collections.abc import Callable
from typing import Any

import panel as pn
import param
from markupsafe import escape
from panel.custom import JSComponent

from hrgviz.dashboard.assets import script, stylesheet
from hrgviz.dashboard.engine.session import after_patch


class HrgHtml(JSComponent):
    """`HrgHtml` shows a piece of HTML.

    It replaces Panel's HTML pane, which would lay out the whole page again for every change.
    """

    markup = param.String()

    _esm = script("components/markup.js")

    def show(self, words: str) -> None:
        """Show the `Markup` of a macro. Any other string is shown as plain text."""
        self.markup = str(escape(words)).strip()

    def on_action(self, handle: Callable[[str], None]) -> None:
        """Call `handle` with the `data-action` of each element that has one and is clicked."""
        self.on_msg(after_patch(lambda event: handle(event.data)))


def text(words: str = "", css: str = "") -> HrgHtml:
    """Return a component that shows `words`, and changes only when its `show` is called."""
    component = HrgHtml(**styled("text", css))
    component.show(words)
    return component


def box(css: str, *children: Any, **parameters: Any) -> Any:
    """Return a container that the style sheet arranges according to the CSS classes in `css`."""
    return pn.Column(*children, **styled("layout", css), **parameters)


def styled(sheet: str, css: str) -> dict[str, Any]:
    """Return the parameters that give a component a style sheet of the page, and CSS classes."""
    sheets = [stylesheet(f"components/{sheet}.css")]
    return {"margin": 0, "css_classes": css.split(), "stylesheets": sheets}
