"""Chart the share of pairs that are joined against their distance, beside the model's curve."""

import math
from typing import Any

import holoviews as hv
import numpy as np

from hrgviz.embedding.joining import Connection
from hrgviz.plots.charts.axes import count_axis, linear_axis
from hrgviz.plots.charts.rendering import ChartStyle, styled_overlay, use_bokeh
from hrgviz.utils.arrays import Floats


def joining_chart(
    distances: Floats, shares: Floats, connection: Connection | None, style: ChartStyle
) -> Any:
    """Return a dot for the share at each distance, and the curve of any `connection`."""
    use_bokeh()
    theme, farthest = style.theme, math.ceil(distances.max(initial=1))
    along = np.linspace(0, farthest, 600)
    curve = (along, connection.probability(along)) if connection else []
    elements = [
        hv.Curve(curve).opts(color=theme.clique, line_width=2.5),
        hv.Scatter((distances, shares)).opts(color=theme.accent, size=8, line_color=theme.card),
    ]
    ticks = [(share, f"{share:.0%}") for share in (0.0, 0.25, 0.5, 0.75, 1.0)]
    y = linear_axis("pairs joined", [0, 1])._replace(ticks=ticks)
    return styled_overlay(elements, count_axis("distance", farthest), y, style)
