"""Ways round three faults of Panel. Two are only in Panel 1.9, which is what Python 3.11 gets.

No other module uses a private name of Panel, Bokeh or HoloViews.
"""

from typing import Any

import panel as pn
from bokeh.models import UIElement
from panel.io.document import schedule_write_events
from panel.io.notebook import patch_inline_stylesheets

_VERSION = tuple(map(int, pn.__version__.split(".")[:2]))
IS_OLD_PANEL = _VERSION < (1, 11)

# A notebook's page sends Python's changes back to it. An echo that comes after the next change
# passes for an edit by the user and undoes that change, for ever. `browser.js` drops the echoes.
ECHOES_CHANGES = IS_OLD_PANEL


def inline_later_stylesheets() -> None:
    """In a notebook, keep plots and parts that are added later from asking the web for styles."""

    def inline(_viewable: Any, root: Any) -> None:
        if root.document is None or root.document.session_context is None:
            for model in root.select({"type": UIElement}):
                patch_inline_stylesheets(model)

    if _VERSION < (2, 0):
        pn.viewable.Viewable._preprocessing_hooks.append(inline)


def send_queued_patches(document: Any) -> None:
    """A served page's writer can stop with a patch queued, if that came as the last went out."""
    if IS_OLD_PANEL and document.session_context:
        schedule_write_events(document, [], [])
