"""Widen an axis of one of this package's charts, to hold the marks that a user has laid over it."""

from collections.abc import Sequence

import numpy as np

from hrgviz.plots.charts.axes import power_text
from hrgviz.plots.static.panels import (
    Areas,
    Array,
    Dots,
    Lines,
    Mark,
    Rules,
    Scale,
    Whiskers,
    Words,
)

_MARGIN = 0.04  # of the axis, beyond the farthest mark


def widen(scale: Scale, name: str, marks: Sequence[Mark], has_own_ticks: bool) -> None:
    """Move the limits of the axis "x" or "y" outward as far as the marks require.

    The chart's own ticks cover only its own range. So those of plain numbers are made anew.
    """
    values = np.concatenate([np.empty(0), *(_positions(mark, name) for mark in marks)])
    values = values[np.isfinite(values) & ((values > 0) | (not scale.is_log))]
    low, high = scale.limits
    if not ((values < low) | (values > high)).any():
        return
    forth, back = (np.log, np.exp) if scale.is_log else (np.asarray, np.asarray)
    least, most = forth([min(values.min(), low), max(values.max(), high)])
    margin = _MARGIN * (most - least)
    scale.limits = (
        float(back(least - margin)) if values.min() < low else low,
        float(back(most + margin)) if values.max() > high else high,
    )
    if has_own_ticks and _has_plain_ticks(scale):
        scale.ticks = scale.tick_texts = None


def _has_plain_ticks(scale: Scale) -> bool:
    """Return whether each tick's text is just its value, and not a name or a time with its unit."""
    if not isinstance(scale.ticks, list) or scale.tick_texts is None:
        return True
    ticks = zip(scale.ticks, scale.tick_texts, strict=True)
    return all(text in (f"{tick:,.12g}", power_text(tick)) for tick, text in ticks)


def _positions(mark: Mark, name: str) -> Array:
    """Return the positions that a mark takes along the axis "x" or "y"."""
    match mark:
        case Rules() if mark.is_upright == (name == "x"):
            return mark.starts if mark.ends is None else np.append(mark.starts, mark.ends)
        case Dots() | Words():
            points = [mark.places]
        case Lines():
            points = mark.paths
        case Areas():
            points = [ring for shape in mark.shapes for ring in shape]
        case Whiskers():
            points = [mark.starts, mark.ends]
        case _:
            points = []
    return np.concatenate([np.empty((0, 2)), *points])[:, "xy".index(name)]
