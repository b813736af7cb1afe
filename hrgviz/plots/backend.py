"""Make HoloViews ready to show a plot, so that users need no set-up cell."""

import functools
import sys
from typing import Any


@functools.cache
def load_backend() -> None:
    """Load Bokeh's scripts into the notebook itself, which then also works offline."""
    import holoviews as hv
    import panel as pn

    if hv.Store.current_backend != "bokeh" or not getattr(hv.extension, "_loaded", False):
        hv.extension("bokeh", inline=True, logo=False)
    if "ipykernel" in sys.modules:
        pn.viewable.Viewable._preprocessing_hooks.append(_inline_stylesheets)


def _inline_stylesheets(viewable: Any, root: Any) -> None:
    """HoloViews' renderer skips this step of Panel's, and a plot would ask the web for them."""
    from bokeh.models import UIElement
    from panel.io.notebook import patch_inline_stylesheets

    if root.document is None or root.document.session_context is None:
        for model in root.select({"type": UIElement}):
            patch_inline_stylesheets(model)
