"""Turn a still picture of the disk into HoloViews elements, one for each shape."""

import json
from typing import Any

import holoviews as hv
import numpy as np

from hrgviz.plots.disk.frame import mark_labels
from hrgviz.plots.disk.names import Name
from hrgviz.plots.disk.plane_shapes import ColourImage, Curves, Image, Lines, Scatter, Shape
from hrgviz.plots.disk.projection import Viewport
from hrgviz.plots.disk.shapes import StillPicture
from hrgviz.plots.disk.vertex_values import ColourKey, ColourMapping
from hrgviz.plots.theme import FONT, Theme
from hrgviz.utils.arrays import Points

_TOOLTIPS = [
    ("vertex", "@label"),
    ("r", "@r{0.000}"),
    ("φ", "@phi{0.000000}"),
    ("degree", "@degree{0,0}"),
]


def disk_elements(
    picture: StillPicture,
    names: list[Name],
    viewport: Viewport,
    theme: Theme,
    colour_mapping: ColourMapping | None,
) -> list[Any]:
    """Return the elements of the shapes, then that of the names, and last that of the tooltips."""
    elements = []
    for shape in picture.shapes:
        # A HoloMap matches elements between frames, and finds their options, by group and label.
        naming = {"group": f"Layer {shape.name}", "label": shape.legend}
        match shape:
            case Image() | ColourImage():
                elements.append(_image(shape, viewport, theme, naming))
            case Curves():
                elements.append(_curves(shape, theme, naming))
            case Lines():
                # The WebGL of Bokeh 3.9 fails on a line without points.
                lines = [_xy(shape.points)] if len(shape.points) else []
                elements.append(hv.Path(lines, **naming).opts(**_line_options(shape, theme)))
            case Scatter():
                elements.append(_markers(shape, picture, theme, colour_mapping, naming))
    texts = hv.Labels([(at.real, at.imag, name) for name, at in names])
    font = {"text_color": theme.text, "text_font_size": "13px", "text_font": {"value": FONT}}
    return [
        *elements,
        texts.opts(**font),
        _tooltips(picture, has_values=colour_mapping is not None),
    ]


def _tooltips(picture: StillPicture, has_values: bool) -> Any:
    """Return invisible markers on all marks, which show a vertex's tooltip under the pointer."""
    frame, tooltips = picture.frame, list(_TOOLTIPS)
    columns: dict[str, Any] = _xy(picture.positions) | {"label": mark_labels(frame)}
    columns |= {"vertex": frame["vertex"], "degree": frame["degree"]}
    columns["r"] = frame["own_r"] if len(frame["own_r"]) else frame["r"]
    columns["phi"] = frame["own_phi"] if len(frame["own_phi"]) else frame["phi"]
    if has_values:
        columns["value"] = json.loads(frame["values"])
        tooltips.append(("colour", "@value"))
    return hv.Points(columns, ["x", "y"], list(columns)[2:]).opts(
        size=13, fill_alpha=0, line_alpha=0, hover_tooltips=tooltips, show_legend=False
    )


def _image(
    shape: Image | ColourImage, viewport: Viewport, theme: Theme, naming: dict[str, str]
) -> Any:
    """Return an image as an element. The graph's palette is one colour in rising opacity."""
    bounds = (
        viewport.left,
        viewport.bottom,
        viewport.left + viewport.side,
        viewport.bottom + viewport.side,
    )
    image = hv.Image(shape.pixels[::-1], bounds=bounds, **naming)
    if isinstance(shape, ColourImage):
        palette = [f"{theme.disk}00", *shape.palette]
        return image.opts(cmap=palette, clim=(-0.5, len(palette) - 0.5))
    colour = theme.resolve(shape.colour)
    palette = [f"{colour}{round(shape.opacity * level):02x}" for level in range(256)]
    return image.opts(cmap=palette, clim=(0, 255))


def _curves(shape: Curves, theme: Theme, naming: dict[str, str]) -> Any:
    """Return an outline as a `Path`, or as `Polygons` if it is filled."""
    curves = shape.curves
    if shape.ends_at_rim:  # Bokeh cannot clip to a circle
        curves = [curve / np.maximum(abs(curve), 1) for curve in curves]
    if not shape.fill:
        return hv.Path(list(map(_xy, curves)), **naming).opts(**_line_options(shape, theme))
    fill = {"fill_color": theme.resolve(shape.fill), "fill_alpha": shape.fill_opacity}
    return hv.Polygons(list(map(_xy, curves)), **naming).opts(**fill, **_line_options(shape, theme))


def _line_options(shape: Lines | Curves, theme: Theme) -> dict[str, Any]:
    """Return the options that style a line."""
    return _legend_options(shape) | {
        "line_color": theme.resolve(shape.colour),
        "line_alpha": shape.opacity,
        "line_width": shape.width,
        "line_dash": " ".join(map(str, shape.dash)) or "solid",  # HoloViews takes a list for data
    }


def _markers(
    shape: Scatter,
    picture: StillPicture,
    theme: Theme,
    colour_mapping: ColourMapping | None,
    naming: dict[str, str],
) -> Any:
    """Return a scatter as `Points`, in one colour or with a colour bar."""
    # Bokeh draws a legend's sample and a colour bar only for a glyph that has a point.
    is_only_key = not len(shape.marks) and bool(shape.legend or shape.scale)
    columns = _xy(
        np.array([complex(np.nan, np.nan)]) if is_only_key else picture.positions[shape.marks]
    )
    look = _legend_options(shape) | {
        "marker": shape.marker,
        "size": shape.size,
        "alpha": shape.opacity,
        "line_color": theme.resolve(shape.line_colour) if shape.line_width else None,
        "line_width": shape.line_width,
    }
    if shape.scale and colour_mapping:
        numbers = colour_mapping.numbers(picture.frame["vertex"][shape.marks])
        limits = shape.scale["limits"]
        columns["shade"] = np.array(limits[:1]) if is_only_key else numbers.clip(*limits)
        if shape.scale["is_log"]:  # in a HoloMap, the elements of one group share a colour mapper
            naming = naming | {"group": f"{naming['group']} logarithmic"}
        points = hv.Points(columns, vdims="shade", **naming)
        return points.opts(color="shade", **_colour_bar(shape.scale, theme), **look)
    fill = theme.resolve(shape.colour) if shape.is_filled else None
    return hv.Points(columns, **naming).opts(fill_color=fill, **look)


def _colour_bar(scale: ColourKey, theme: Theme) -> dict[str, Any]:
    """Return the options that map numbers to colours and show the colour bar."""
    bar = {"background_fill_color": theme.card, "width": 12}
    bar |= {"title_text_color": theme.text, "major_label_text_color": theme.text}
    ticks = {"cticks": scale["ticks"]} if scale["ticks"] else {}
    return ticks | {
        "cmap": scale["palette"],
        "clim": scale["limits"],
        "logz": scale["is_log"],
        "clabel": scale["title"] or " ",
        "colorbar": True,
        "colorbar_opts": bar,
    }


def _legend_options(shape: Shape) -> dict[str, Any]:
    """Return the options with which a click on a legend's entry hides the shape."""
    return {"show_legend": True, "muted_alpha": 0} if shape.legend else {}


def _xy(points: Points) -> dict[str, Any]:
    """Return complex positions as the columns x and y."""
    return {"x": points.real.copy(), "y": points.imag.copy()}
