"""Draw a chart or the table of phases with HoloViews."""

import itertools
from typing import Any

import holoviews as hv
import numpy as np
from markupsafe import Markup

from hrgviz.errors import require_integer
from hrgviz.plots.backend import load_backend
from hrgviz.plots.charts.axes import Axis
from hrgviz.plots.charts.nearest_mark import show_nearest_only
from hrgviz.plots.charts.phase_means import PhaseMeans
from hrgviz.plots.charts.sweeps import MARK_COLUMNS, RUN_COLUMNS, RUN_OPACITY, RUN_TOOLTIPS, Chart
from hrgviz.plots.charts.timings import PHASE_STYLES
from hrgviz.plots.theme import FONT, Theme, theme_named


class Canvas:
    """The size and colours of a figure. Without a width, it fills the width that it is given."""

    def __init__(self, theme: str, width: int | None, height: int = 420) -> None:
        self.theme = theme_named(theme)
        self.width = None if width is None else require_integer("width", width, 200, 10_000)
        self.height = require_integer("height", height, 150, 10_000)
        load_backend()

    def draw(self, chart: Chart) -> hv.Overlay:
        """The chart, whose single runs are the element `Runs`."""
        marks = {"color": "colour", "marker": "marker", "size": "size", "show_legend": False}
        runs = hv.Scatter(chart.runs, "x", ["y", *RUN_COLUMNS], group="Runs").opts(
            **marks,
            fill_alpha=RUN_OPACITY,
            line_alpha=0,
            hover_fill_alpha=1,
            hover_line_alpha=1,
            hover_line_color=self.theme.text,
            hover_tooltips=list(RUN_TOOLTIPS),
        )
        lines = [
            hv.Curve((line.x, line.y), group=line.role).opts(
                color=line.colour, line_dash=line.dash, line_width=line.width, show_legend=False
            )
            for line in chart.lines
        ]
        averages = hv.Points(chart.averages, ["x", "y"], list(MARK_COLUMNS), group="Averages")
        key = [  # lines that appear in the legend alone
            hv.Curve([(np.nan, np.nan)], group="Key", label=label).opts(
                color=colour, line_dash=dash, line_width=2.5
            )
            for label, colour, dash in chart.key
        ]
        elements = [runs, *lines, averages.opts(**marks, line_color=self.theme.card), *key]
        # Even width=None would count as a fixed width.
        width: dict[str, Any] = {"width": self.width} if self.width else {"responsive": True}
        return hv.Overlay(elements).opts(
            **_axis_options(chart.x, "x"),
            **_axis_options(chart.y, "y"),
            title="\n".join(filter(None, chart.caption)).replace("{", "{{").replace("}", "}}"),
            **width,
            height=self.height,
            legend_position="right",
            show_grid=True,
            show_frame=False,
            shared_axes=False,
            default_tools=["save"],
            active_tools=[],
            hooks=[self._style],
        )

    def tabulate(self, means: PhaseMeans) -> hv.Div:
        """The table, with a line for each method."""

        def fit_contents(plot: Any, _element: hv.Div) -> None:  # the options insist on a height
            sizing = "stretch_width" if self.width is None else None
            plot.state.update(width=self.width, height=None, sizing_mode=sizing)

        page = Markup('<div class="hrg-phases"><p>{}</p><table>{}</table></div>').format(
            means.caption, _table_lines(means) if means.lines else ""
        )
        return hv.Div(_table_style(self.theme) + str(page)).opts(hooks=[fit_contents])

    def _style(self, plot: Any, _element: Any) -> None:
        figure, theme = plot.state, self.theme

        def font(prefix: str, colour: str) -> dict[str, str]:
            parts = {"font": FONT, "font_size": "14px", "font_style": "normal", "color": colour}
            return {f"{prefix}text_{part}": value for part, value in parts.items()}

        figure.update(background_fill_color=theme.card, border_fill_color=theme.card)
        figure.toolbar.update(logo=None, autohide=True)
        figure.title.update(**font("", theme.muted))
        for axis in figure.axis:
            axis.update(**font("axis_label_", theme.text), **font("major_label_", theme.muted))
            axis.update(axis_line_color=theme.border, major_tick_line_color=None, major_tick_out=2)
            axis.update(minor_tick_line_color=None, axis_label_standoff=4)
        for hover in figure.hover:
            show_nearest_only(hover)
        for grid in figure.grid:
            grid.update(grid_line_color=theme.border, grid_line_alpha=0.55)
        for legend in figure.legend:
            legend.update(**font("label_", theme.text), click_policy="none", location="top_left")
            legend.update(background_fill_alpha=0, border_line_alpha=0, margin=0, padding=6)
            legend.update(glyph_width=28, glyph_height=17, label_height=17, spacing=4)


def _axis_options(axis: Axis, name: str) -> dict[str, Any]:
    options = {f"{name}label": axis.label, f"{name}lim": axis.limits, f"log{name}": axis.is_log}
    return options | ({f"{name}ticks": axis.ticks} if axis.ticks else {})


def _table_lines(means: PhaseMeans) -> Markup:
    head, cell = Markup('<th title="{}">{}</th>'), Markup('<td style="background:{}">{}</td>')
    heads = Markup().join(head.format(PHASE_STYLES[name].meaning, name) for name in means.phases)
    text = Markup("<tr><th></th>{}<th>TOTAL</th></tr>").format(heads)
    for settings, lines in itertools.groupby(means.lines, lambda line: line.settings):
        if settings:
            heading = Markup('<tr><th colspan="{}" class="group">{}</th></tr>')
            text += heading.format(len(means.phases) + 2, settings)
        for line in lines:
            cells = Markup().join(cell.format(each.shade, each.text) for each in line.cells)
            text += Markup("<tr><th>{}</th>{}</tr>").format(line.method, cells)
    return text


def _table_style(theme: Theme) -> str:
    """Bokeh keeps these rules inside the table's own shadow root."""
    return f"""<style>
    .bk-clearfix {{ width: 100%; container-type: inline-size; }}
    .hrg-phases {{ font: clamp(10px, 2.3cqw, 14px) {FONT}; color: {theme.text};
        background: {theme.card}; padding: 0.6em; overflow-x: auto; }}
    .hrg-phases p {{ color: {theme.muted}; margin: 0 0 0.6em; }}
    .hrg-phases table {{ border-collapse: collapse; width: 100%; font: inherit; color: inherit; }}
    .hrg-phases tr {{ border-bottom: 1px solid {theme.border}; }}
    .hrg-phases :is(th, td) {{ padding: 0.45em 0.3em; text-align: right; white-space: nowrap;
        font-variant-numeric: tabular-nums; }}
    .hrg-phases :is(th, td:last-child) {{ font-weight: 600; }}
    .hrg-phases th:first-child {{ text-align: left; }}
    .hrg-phases tr:first-child th {{ font-size: 0.85em; color: {theme.muted}; }}
    .hrg-phases .group {{ color: {theme.accent}; padding-top: 0.9em; }}
    </style>"""
