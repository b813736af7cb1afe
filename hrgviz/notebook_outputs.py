"""Give a still picture to each output of a notebook that holds a plot of this package.

The picture is seen where the plot's scripts do not run: in a notebook that is not trusted yet, on
GitHub, in a PDF. IPython's formatter adds it, since a plot may be part of any object of HoloViews
or Panel. This module imports neither of them, because a kernel loads it with the package.
"""

import base64
import sys
from typing import Any

from hrgviz.utils.progress_line import is_in_kernel

MimeBundle = tuple[dict[str, Any], dict[str, Any]]  # an output's data and its metadata

_DISPLAYED_TYPES = (
    ("holoviews.core.dimension", "Dimensioned"),
    ("panel.viewable", "Viewable"),
    ("panel.viewable", "Viewer"),
)
# JupyterLab prefers HTML to a PNG even if it must drop the scripts and styles. So the HTML has the
# picture too, which gives way as soon as Bokeh has drawn into the plot's own element.
_WITH_STILL = """<div class="hrg-output">
<style>.hrg-output:has([data-root-id] > *) > .hrg-still {{ display: none; }}</style>
<div class="hrg-still">{image}</div>
{live}
</div>"""
_WITH_OWN_STILL = """<div class="{name}-live">
<style>body:has(.{name}-live [data-root-id] > *) .{name} {{ display: none; }}</style>
{live}
</div>"""


def add_stills_to_outputs() -> None:
    """Have this kernel's outputs of HoloViews and Panel made by `mime_bundle`."""
    if not is_in_kernel():
        return
    formatter = sys.modules["IPython"].get_ipython().display_formatter.mimebundle_formatter
    for module, name in _DISPLAYED_TYPES:
        formatter.for_type_by_name(module, name, mime_bundle)


def mime_bundle(shown: Any) -> MimeBundle | None:
    """Return an object's usual output, with a still picture if it holds a plot of this package.

    An Explorer's picture is an output of its own, which `display_still` of its page adds.
    """
    shown = _prepared(shown)
    bundle = shown._repr_mimebundle_()
    if not bundle:
        return None
    data, metadata = bundle if isinstance(bundle, tuple) else (bundle, {})
    data = dict(data)
    has_html = "data-root-id" in data.get("text/html", "")
    for page in _pages_in(shown):
        page.display_still()
        if has_html:
            data["text/html"] = _WITH_OWN_STILL.format(name=page.still, live=data["text/html"])
    if "hrgviz.plots.charts.origin" not in sys.modules:  # no plot has been made
        return data, metadata
    from hrgviz.plots.static.raster_images import image_element
    from hrgviz.plots.static.stills import still_of

    if (png := still_of(shown)) is not None:
        data["image/png"] = base64.b64encode(png).decode()
        if has_html:
            image = image_element(png, "A still picture of the plot")
            data["text/html"] = _WITH_STILL.format(image=image, live=data["text/html"])
    return data, metadata


def _pages_in(shown: Any) -> list[Any]:
    """Return the `HrgBrowser` of each Explorer in an object."""
    if "panel" not in sys.modules or not isinstance(shown, sys.modules["panel"].viewable.Viewable):
        return []
    return shown.select(lambda part: hasattr(part, "display_still"))


def _prepared(shown: Any) -> Any:
    """Return the object that makes the output, once any plot in it has loaded its scripts."""
    panel = sys.modules.get("panel")
    if panel and type(shown)._repr_mimebundle_ is panel.viewable.Viewer._repr_mimebundle_:
        return panel.panel(shown)
    if "holoviews" in sys.modules and isinstance(shown, sys.modules["holoviews"].DynamicMap):
        from holoviews.plotting.util import initialize_dynamic

        if not shown.unbounded:
            initialize_dynamic(shown)  # its function may be the first to call for a plot
    return shown
