"""Chart the clique number of a weighted graph against the threshold on its weights."""

from collections.abc import Sequence
from typing import Any

import holoviews as hv
import numpy as np

from hrgviz.plots.charts.axes import count_axis, linear_axis, log_axis
from hrgviz.plots.charts.rendering import ChartStyle, styled_overlay, use_bokeh


def threshold_chart(
    thresholds: Sequence[float],
    sizes: Sequence[int],
    are_exact: Sequence[bool],
    present: Sequence[tuple[float, int]],
    is_log: bool,
    style: ChartStyle,
) -> Any:
    """Return a dot for ω at each threshold, which is hollow if it is only a lower bound.

    Each pair of a threshold and a size in `present` gets a larger marker.
    """
    use_bokeh()
    theme, x, y, is_exact = style.theme, np.array(thresholds), np.array(sizes), np.array(are_exact)
    shown = [*thresholds, *(threshold for threshold, _ in present)]
    axis = (log_axis if is_log and min(shown) > 0 else linear_axis)("threshold", shown)
    dots = {"size": 6, "line_color": theme.accent}
    elements = [
        hv.Curve((x, y)).opts(color=theme.accent, line_width=1, alpha=0.4),
        hv.Scatter((x[is_exact], y[is_exact])).opts(fill_color=theme.accent, **dots),
        hv.Scatter((x[~is_exact], y[~is_exact])).opts(fill_color=theme.card, **dots),
        hv.Scatter(list(present)).opts(marker="diamond", size=17, color=theme.clique),
    ]
    highest = max([*sizes, *(size for _, size in present)]) * 11 // 10 + 1  # room for the marker
    return styled_overlay(elements, axis, count_axis("clique size", highest), style)
