"""A place on the page for a HoloViews chart."""

from collections.abc import Callable
from typing import Any

import panel as pn

from hrgviz.dashboard.components.markup import box


def chart_box(css: str, make: Callable[..., Any], *parameters: Any, **options: Any) -> Any:
    """Shows the chart that `make` returns for the parameters' values, or nothing for None."""

    def panes(*values: Any) -> list[Any]:
        if (chart := make(*values)) is None:
            return []
        return [pn.pane.HoloViews(chart, sizing_mode="stretch_both", linked_axes=False, margin=0)]

    return box(f"hrg-chart {css}", objects=pn.bind(panes, *parameters), **options)
