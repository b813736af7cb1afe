"""Set what HoloViews has no options for in a disk's Bokeh figure: its tools, legend and order."""

import itertools
import re
from collections.abc import Sequence
from typing import Any

from bokeh import events
from bokeh.models import (
    ColorBar,
    ContinuousColorMapper,
    CustomJS,
    FixedTicker,
    PanTool,
    PlainText,
    ResetTool,
    WheelZoomTool,
)

from hrgviz.plots.charts.nearest_mark import show_nearest_only
from hrgviz.plots.charts.rendering import place_of
from hrgviz.plots.disk.names import HEIGHT, text_width
from hrgviz.plots.disk.projection import MARGIN
from hrgviz.plots.disk.vertex_values import ColourKey
from hrgviz.plots.theme import FONT, Theme

_ROOMY_LEGEND = 500  # under a disk of fewer screen points, the legend has the small font
_SMALL_FONT = 11
_MOST_COLUMNS = 4
_ROOM_BESIDE_AN_ENTRY = 28  # for its marker, and the gap to the next
_MATHEMATICS = re.compile(r"\$\$|\\[(\[]")  # what Bokeh takes for the start of a formula

# A row or column of plots, or Panel's default sizing mode, would stretch the disk to an ellipse.
_NO_STRETCHING = """:host {
  flex: none !important;
  width: min-content !important;
  height: min-content !important;
  max-width: none !important;
  max-height: none !important;
}"""
_ZOOM = "wheel zoom of a disk"
_SET_MODIFIERS = "zoom.setv({modifiers: ctrl ? {ctrl} : {}}, {sync: false})"


def legend_columns(entries: Sequence[str], size: int) -> int:
    """Return in how many columns a legend fits under a disk of this size."""
    scale = 1 if size >= _ROOMY_LEGEND else _SMALL_FONT / HEIGHT
    widths = [scale * text_width(entry) + _ROOM_BESIDE_AN_ENTRY for entry in set(entries) - {""}]
    widest_first = sorted(widths, reverse=True)[:_MOST_COLUMNS]
    return max(1, sum(total <= size for total in itertools.accumulate(widest_first)))


def set_tools(figure: Any) -> None:
    """Give the figure only tools that keep both axes at one scale, and limit them to the disk."""
    zoom, pan = figure.select_one({"name": _ZOOM}) or _wheel_zoom(figure), PanTool()
    for hover in figure.hover[:1]:
        show_nearest_only(hover)
        hover.visible = False
    tools = [pan, zoom, ResetTool(), *figure.hover]
    figure.toolbar.update(tools=tools, active_scroll=zoom, active_drag=pan, logo=None)
    for axis in (figure.x_range, figure.y_range):
        axis.update(min_interval=1e-9, bounds=(min(axis.start, -MARGIN), max(axis.end, MARGIN)))


def _wheel_zoom(figure: Any) -> WheelZoomTool:
    """Return a wheel-zoom tool that acts only with Ctrl held, or after a click in the disk.

    At other times the wheel scrolls the notebook.
    """
    zoom = WheelZoomTool(name=_ZOOM, modifiers="ctrl", speed=1 / 300)
    zoom.update(zoom_on_axis=False, maintain_focus=False)
    needs_ctrl_after = {events.Tap: False, events.PanStart: False, events.MouseLeave: True}
    for event, ctrl in needs_ctrl_after.items():
        figure.js_on_event(event, CustomJS(args={"zoom": zoom, "ctrl": ctrl}, code=_SET_MODIFIERS))
    return zoom


def restyle(figure: Any, theme: Theme) -> None:
    """Give the figure the theme, and a legend in which a click hides an entry's markers."""
    figure.update(background_fill_color=theme.card, border_fill_color=theme.card)
    figure.outline_line_color = None
    # HoloViews' "fixed" makes Bokeh warn, since only the frame's size is set.
    figure.sizing_mode = None
    if _NO_STRETCHING not in figure.stylesheets:
        figure.stylesheets = [*figure.stylesheets, _NO_STRETCHING]
    if figure.title:
        figure.title.update(text_color=theme.text, text_font=FONT, text_font_style="normal")
    for legend in figure.legend:
        legend.update(click_policy="mute", label_text_color=theme.text, border_line_color=None)
        legend.update(background_fill_color=theme.card, inactive_fill_color=theme.card)
        legend.update(margin=0, padding=0, label_standoff=3, spacing=4, label_text_font=FONT)
        if figure.frame_width < _ROOMY_LEGEND:
            legend.update(label_text_font_size=f"{_SMALL_FONT}px", glyph_height=16, label_height=16)


def fit_colour_bar(figure: Any, key: ColourKey | None, has_legend: bool) -> None:
    """Make the colour bar show the present frame's scale, or hide it if there is none.

    HoloViews gives all frames of a HoloMap one bar, which is that of the first scale.
    """
    shown = (each.glyph for each in figure.renderers if each.visible and hasattr(each, "glyph"))
    fills = (getattr(getattr(glyph, "fill_color", None), "transform", None) for glyph in shown)
    mapper = next((each for each in fills if isinstance(each, ContinuousColorMapper)), None)
    for bar in figure.select(ColorBar):
        bar.visible = has_legend and mapper is not None
        if mapper is None or key is None:
            continue
        # BokehJS finds a whole number's text only under an int.
        texts = {int(at) if at.is_integer() else at: text for at, text in key["ticks"]}
        if mapper is not bar.color_mapper or texts != bar.major_label_overrides:
            ticker = FixedTicker(ticks=list(texts)) if texts else "auto"
            bar.update(color_mapper=mapper, ticker=ticker, major_label_overrides=texts)
        title = key["title"] or " "
        bar.title = PlainText(text=title) if _MATHEMATICS.search(title) else title


def restore_order(figure: Any) -> None:
    """Put the renderers in the present frame's order of layers, and give only vertices tooltips.

    A DynamicMap puts a layer that its first frame lacked on top, and gives it the tooltips too.
    """
    figure.renderers = sorted(figure.renderers, key=place_of)
    for hover in figure.hover[:1]:
        hover.renderers = hover.renderers[:1]
