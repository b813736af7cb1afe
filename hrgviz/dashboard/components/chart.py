"""A place on the page for a HoloViews chart."""

from collections.abc import Callable
from typing import Any

import panel as pn

from hrgviz.dashboard.components.markup import box


def chart_box(css: str, make: Callable[..., Any], *parameters: Any, **options: Any) -> Any:
    """Shows the chart that `make` returns for the parameters' values, or nothing for None."""
    layout = box(f"hrg-chart {css}", **options)

    def show(*values: Any) -> None:
        chart = make(*values)
        panes = [] if chart is None else [_pane(chart)]
        if panes or layout.objects:
            layout.objects = panes

    pn.bind(show, *parameters, watch=True)()
    return layout


def _pane(chart: Any) -> Any:
    return pn.pane.HoloViews(chart, sizing_mode="stretch_both", linked_axes=False, margin=0)
