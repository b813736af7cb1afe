"""Render the table of the mean time in each phase as a HoloViews object."""

import itertools
from typing import Any

import holoviews as hv
from markupsafe import Markup

from hrgviz.glossary import GLOSSARY
from hrgviz.plots.charts.origin import Origin, with_origin
from hrgviz.plots.charts.phase_means import PhaseMeans
from hrgviz.plots.charts.rendering import USUAL_WIDTH, ChartStyle, use_bokeh
from hrgviz.plots.theme import FONT, Theme


def phase_table(means: PhaseMeans, style: ChartStyle) -> hv.Div:
    """Return the table as HTML in a HoloViews `Div`, with a line for each method."""

    def fit_contents(plot: Any, _element: hv.Div) -> None:
        """Let the table's height follow its contents, which HoloViews' options cannot do."""
        sizing = "stretch_width" if style.width is None else None
        plot.state.update(width=style.width, height=None, sizing_mode=sizing)

    use_bokeh()
    page = Markup('<div class="hrg-phases" style="{}"><p>{}</p><table>{}</table></div>').format(
        f"color:{style.theme.text};background:{style.theme.card}",
        means.caption,
        _table_lines(means) if means.lines else "",
    )
    table = hv.Div(_table_style(style.theme) + str(page)).opts(width=style.width or USUAL_WIDTH)
    return with_origin(table, Origin(style.theme, table=means), 0, [fit_contents])


def _table_lines(means: PhaseMeans) -> Markup:
    """Return the table's HTML rows: the header, and the lines under a heading for each setting."""
    head, cell = Markup('<th title="{}">{}</th>'), Markup('<td style="background:{}">{}</td>')
    heads = Markup().join(head.format(GLOSSARY[name].definition, name) for name in means.phases)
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
    """Return the table's style element, whose rules Bokeh confines to the table's shadow root."""
    return f"""<style>
    .bk-clearfix {{ width: 100%; container-type: inline-size; }}
    .hrg-phases {{ font: clamp(10px, 2.3cqw, 14px) {FONT}; padding: 0.6em; overflow-x: auto; }}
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
