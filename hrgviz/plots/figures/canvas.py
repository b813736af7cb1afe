"""The axes and the frame that the figures share."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import holoviews as hv
import numpy as np
from numpy.typing import ArrayLike

from hrgviz.arrays import Floats
from hrgviz.errors import require_integer
from hrgviz.plots.backend import load_backend
from hrgviz.plots.theme import FONT, theme_named

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_MAX_TICKS = 7
_COMPACT_HEIGHT = 340


class Axis(NamedTuple):
    """An axis. On a logarithmic one, zeros are drawn at `floor`, below every other value."""

    label: str
    limits: tuple[float, float]
    ticks: list[tuple[float, str]] | None = None
    is_log: bool = False
    floor: float = -math.inf

    def place(self, values: ArrayLike) -> Floats:
        """Where the values are drawn."""
        return np.maximum(np.asarray(values, float), self.floor)

    def options(self, name: str) -> dict[str, Any]:
        """HoloViews' options for the axis `name`, "x" or "y"."""
        options = {f"{name}label": self.label, f"{name}lim": self.limits, f"log{name}": self.is_log}
        return options | ({f"{name}ticks": self.ticks} if self.ticks else {})


def count_text(value: float) -> str:
    """'500', '10⁴', '2·10⁴'."""
    if value < 1000:
        return f"{value:g}"
    digits, exponent = f"{value:e}".split("e")
    factor = "" if float(digits) == 1 else f"{float(digits):g}·"
    return f"{factor}10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def linear_axis(label: str, values: ArrayLike) -> Axis:
    """An axis that holds the values, with a margin."""
    low, high = float(np.min(values)), float(np.max(values))
    margin = 0.04 * (high - low) or 0.5
    return Axis(label, (low - margin, high + margin))


def log_axis(label: str, values: ArrayLike, text: Callable[[float], str] = count_text) -> Axis:
    """A logarithmic axis that holds the values, with a line of its own for any zeros."""
    numbers = np.asarray(values, float)
    exponents = np.log10(numbers[numbers > 0]) if (numbers > 0).any() else np.zeros(1)
    low, high = float(exponents.min()), float(exponents.max())
    margin = max(0.04 * (high - low), (0.7 - (high - low)) / 2)
    ticks = [(tick, text(tick)) for tick in _log_ticks(low - margin, high + margin)]
    floor = -math.inf
    if (numbers == 0).any():
        low -= margin + 0.08 * (high - low + 2 * margin)
        floor = 10**low
        ticks.insert(0, (floor, "0"))
    return Axis(label, (10 ** (low - margin), 10 ** (high + margin)), ticks, True, floor)


def _log_ticks(low: float, high: float) -> list[float]:
    """Round numbers between 10^low and 10^high, as many as have room."""
    for factors in ((1, 2, 5), (1, 3), (1,)):
        decades = range(math.floor(low), math.ceil(high) + 1)
        rounded = (float(f"{factor}e{decade}") for decade in decades for factor in factors)
        ticks = [tick for tick in rounded if low <= math.log10(tick) <= high]
        if len(ticks) < _MAX_TICKS:
            break
    return ticks[:: math.ceil(len(ticks) / _MAX_TICKS)]


class Canvas:
    """The size and colours of a figure. Without a width, it fills the width that it is given."""

    def __init__(self, theme: str, width: int | None, height: int = 420) -> None:
        self.theme = theme_named(theme)
        self.width = None if width is None else require_integer("width", width, 200, 10_000)
        self.height = require_integer("height", height, 150, 10_000)
        self.is_compact = self.height <= _COMPACT_HEIGHT
        self.font_size = 11 if self.is_compact else 14
        load_backend()

    def frame(
        self, elements: Iterable[hv.Element], x: Axis, y: Axis, caption: Iterable[str]
    ) -> hv.Overlay:
        """The elements between two axes, under the lines of a caption."""
        return hv.Overlay(list(elements)).opts(
            **x.options("x"),
            **y.options("y"),
            title="\n".join(filter(None, caption)).replace("{", "{{").replace("}", "}}"),
            width=self.width,
            height=self.height,
            responsive=self.width is None,
            legend_position="right",
            show_grid=True,
            shared_axes=False,
            toolbar=None if self.is_compact else "right",
            default_tools=["save"],
            active_tools=[],
            hooks=[self._style],
            backend="bokeh",
        )

    def _style(self, plot: Any, _element: Any) -> None:
        figure, theme = plot.state, self.theme

        def font(prefix: str, colour: str) -> dict[str, str]:
            size = f"{self.font_size}px"
            parts = {"font": FONT, "font_size": size, "font_style": "normal", "color": colour}
            return {f"{prefix}text_{part}": value for part, value in parts.items()}

        figure.update(
            background_fill_color=theme.card, border_fill_color=theme.card, outline_line_color=None
        )
        figure.toolbar.update(logo=None, autohide=True)
        figure.title.update(**font("", theme.muted))
        for axis in figure.axis:
            axis.update(**font("axis_label_", theme.text), **font("major_label_", theme.muted))
            axis.update(axis_line_color=theme.border, major_tick_line_color=None, major_tick_out=2)
            axis.update(minor_tick_line_color=None, axis_label_standoff=4)
        for grid in figure.grid:
            grid.update(grid_line_color=theme.border, grid_line_alpha=0.55)
        for legend in figure.legend:
            legend.update(**font("label_", theme.text), click_policy="none", location="top_left")
            legend.update(background_fill_alpha=0, border_line_alpha=0, margin=0, padding=0)
            row = self.font_size + 3
            legend.update(glyph_width=2 * self.font_size, glyph_height=row, label_height=row)
            legend.update(spacing=0 if self.is_compact else 4)
