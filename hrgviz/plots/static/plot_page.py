"""Put a plot into an HTML page that needs no network."""

import html
from typing import Any

from bokeh import models
from bokeh.embed import components
from bokeh.resources import Resources

from hrgviz.errors import InputError
from hrgviz.plots.charts.origin import options_set_on
from hrgviz.plots.detached import detached_plot

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"><title>hrgviz</title><link rel="icon" href="data:,">{}</head>
<body>{}{}</body>
</html>
"""


def plot_page_bytes(plot: Any) -> bytes:
    """Return the page of a HoloViews object. Panel's `save` would ask the web for style sheets."""
    titles = [options_set_on(part).get("title") or "" for part in plot.traverse()]
    for title in titles:
        _require_format(title)
    model = _without_panel(detached_plot(plot).state)
    bundles = ["bokeh", "bokeh-gl"]
    texts = [*titles, *(axis.axis_label for axis in model.select({"type": models.Axis}))]
    if any("$$" in str(text) for text in texts):
        bundles.append("bokeh-mathjax")
    if list(model.select({"type": models.Div})):
        bundles.append("bokeh-widgets")
    script, element = components(model)
    library = "".join(
        map("<script>{}</script>".format, Resources("inline", components=bundles).js_raw)
    )
    return _PAGE.format(library, element, script).encode()


def _require_format(title: str) -> None:
    """Refuse a title that HoloViews would fail on, since it takes braces for fields to fill."""
    try:
        title.format(label="", group="", type="", dimensions="")
    except (LookupError, ValueError, AttributeError):
        raise InputError(
            f"HoloViews takes the braces in the title {title!r} for a field; write each one twice"
        ) from None


def _without_panel(model: Any) -> Any:
    """Return the model with Bokeh's own texts in place of Panel's, whose script the page lacks."""
    if isinstance(model, models.Markup):
        return models.Div(text=html.unescape(model.text), width=model.width)
    if isinstance(model, models.GridPlot):
        model.children = [(_without_panel(part), *place) for part, *place in model.children]
    elif isinstance(model, models.Column):
        model.children = list(map(_without_panel, model.children))
    return model
