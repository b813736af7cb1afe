"""Give matplotlib's axes the limits, ticks and labels of a panel's scales."""

import itertools
import math
from typing import Any

import numpy as np
from matplotlib import dates, ticker
from matplotlib.font_manager import FontProperties

from hrgviz.plots.charts.axes import log_ticks_between
from hrgviz.plots.static.painting.lettering import checked, reading_of, width_of
from hrgviz.plots.static.panels import Scale

_GAP = 0.6  # between the texts of two ticks, in sizes of their font
_SLANT = 40  # degrees, for the names of categories that would overlap


def set_limits(axes: Any, name: str, scale: Scale) -> None:
    """Give the axis "x" or "y" its limits, which follow the marks drawn unless they are given."""
    values = np.array(scale.includes, float)
    values = values[np.isfinite(values) & ((values > 0) | (not scale.is_log))]
    axes.update_datalim(np.column_stack((values, values)), updatex=name == "x", updatey=name == "y")
    if scale.padding is not None:
        axes.margins(**{name: scale.padding / 2})
    ends = np.array(scale.limits)
    is_given = np.isfinite(ends) & ((ends > 0) | (not scale.is_log))
    if not is_given.all():
        axes.autoscale(axis=name)
        ends = np.where(is_given, ends, sorted(getattr(axes, f"get_{name}lim")()))
    axes.set(**{f"{name}lim": ends[::-1] if scale.is_inverted else ends})


def set_ticks(axis: Any, scale: Scale, in_font: FontProperties) -> None:
    """Give an axis, whose limits are set, its side, its ticks and their texts."""
    axis.set_visible(scale.side is not None)
    if scale.side in ("top", "right"):
        axis.set_ticks_position(scale.side)
        axis.set_label_position(scale.side)
    low, high = sorted(axis.get_view_interval())
    ticks, texts = scale.ticks, scale.tick_texts
    if scale.is_dates:
        axis.set_major_locator(locator := dates.AutoDateLocator(minticks=2, maxticks=6))
        axis.set_major_formatter(dates.ConciseDateFormatter(locator, usetex=False))
    elif scale.is_log:
        axis.set_minor_locator(ticker.NullLocator())
        axis.set_major_formatter(ticker.StrMethodFormatter("{x:,g}"))
        if ticks is None and len(found := log_ticks_between(low, high)) > 1:
            ticks, texts = map(list, zip(*found, strict=True))
        elif ticks is None:
            axis.set_major_locator(ticker.MaxNLocator("auto"))
    if isinstance(ticks, int):
        spread = ticker.LogLocator(numticks=ticks) if scale.is_log else ticker.MaxNLocator(ticks)
        axis.set_major_locator(spread if ticks else ticker.NullLocator())
    elif ticks is not None:
        axis.set_major_locator(ticker.FixedLocator(ticks))
    if scale.tick_format:
        axis.set_major_formatter(ticker.FormatStrFormatter(scale.tick_format))
    elif texts is not None:
        texts = list(map(checked, texts))
        axis.set_major_formatter(ticker.FixedFormatter(texts))
    axis.set_tick_params(labelsize=in_font.get_size_in_points(), labelrotation=scale.rotation or 0)
    if scale.is_bare:
        axis.set_major_locator(ticker.NullLocator())
    for tick, text in zip(axis.get_major_ticks(), texts or (), strict=False):
        for label in (tick.label1, tick.label2):
            label.set(fontfamily=in_font.get_family(), **reading_of(text))


def thin_upright_ticks(axes: Any, scale: Scale) -> None:
    """Leave out each number along a logarithmic y that would overlap the one below it."""
    if not scale.is_log or not (scale.may_thin or scale.ticks is None):
        return
    places, last = axes.get_yticks(), -np.inf
    pixels = axes.get_yaxis_transform().transform(np.column_stack((0 * places, places)))[:, 1]
    for at, tick in zip(pixels * 72 / axes.figure.dpi, axes.yaxis.get_major_ticks(), strict=False):
        label = tick.label2 if scale.side == "right" else tick.label1
        label.set_visible(abs(at - last) >= label.get_fontsize())
        last = at if label.get_visible() else last


def part_ticks(axes: Any, scale: Scale) -> None:
    """Keep the texts along x from overlapping: leave some numbers out, or else slant them all."""
    places = axes.get_xticks()
    ticks = axes.xaxis.get_major_ticks(len(places))
    labels = [tick.label2 if scale.side == "top" else tick.label1 for tick in ticks]
    if len(labels) < 2 or scale.rotation is not None:
        return
    texts = scale.tick_texts or axes.xaxis.get_major_formatter().format_ticks(places)
    in_font = labels[0].get_fontproperties()
    gap = _GAP * in_font.get_size_in_points()
    widths = np.array([width_of(checked(text), in_font) + gap for text in texts])
    points = axes.get_xaxis_transform().transform(np.column_stack((places, 0 * places)))[:, 0]
    points *= 72 / axes.figure.dpi

    def fits(step: int) -> bool:
        halves = widths[::step] / 2
        return bool((abs(np.diff(points[::step])) >= halves[1:] + halves[:-1]).all())

    step = next(filter(fits, itertools.count(1)))
    if scale.may_thin or scale.tick_texts is None:
        for at, label in enumerate(labels):
            label.set_visible(at % step == 0)
    elif step > 1:
        is_tight = abs(np.diff(points)).min() * math.sin(math.radians(_SLANT)) < 2 * gap
        for label in labels:
            label.set(rotation=90 if is_tight else _SLANT, rotation_mode="anchor")
            label.set(ha="left" if scale.side == "top" else "right")
            label.set(va="center" if is_tight else label.get_va())
