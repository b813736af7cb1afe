"""A plot as a page that needs no network."""

from typing import Any

from bokeh import models
from bokeh.embed import components
from bokeh.resources import Resources

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"><title>hrgviz</title><link rel="icon" href="data:,">{}</head>
<body>{}{}</body>
</html>
"""


def plot_page_bytes(model: Any) -> bytes:
    """Not by Bokeh's or Panel's own `save`, whose pages ask the web for Panel's style sheets."""
    bundles = ["bokeh", "bokeh-gl"] + ["bokeh-widgets"] * bool(
        list(model.select({"type": models.Div}))
    )
    script, element = components(model)
    library = "".join(
        map("<script>{}</script>".format, Resources("inline", components=bundles).js_raw)
    )
    return _PAGE.format(library, element, script).encode()
