"""Work out the colours, sizes and dashes of each row of an element from its style options."""

import re
from collections.abc import Callable
from typing import Any

import holoviews as hv
import numpy as np
import pandas as pd
from holoviews.plotting.util import process_cmap
from matplotlib.colors import to_rgba

from hrgviz.errors import InputError, brief_repr
from hrgviz.plots.static.panels import Array, ColourBar, Pen, Scale
from hrgviz.plots.static.reading.axes import Positions, dimension_label, read_format, read_ticks
from hrgviz.plots.static.reading.options import Options
from hrgviz.plots.static.texts import printable

_DASHES = {"dashed": "6", "dotted": "2 4", "dotdash": "2 4 6 4", "dashdot": "6 4 2 4"}
_NORMS = ("linear", "log")
_MISSING = "#8b8b8b"  # HoloViews' colour for NaN, except in an image


class Style:
    """A `Style` gives an element's style options as arrays, with a value for each mark.

    `ink` takes the place of black wherever the user has chosen no colour.

    Attributes
    ----------
    colour_bar
        The bar that the options ask for, once numbers have been turned into colours.
    categories
        The category of each mark, once categories have been turned into colours.
    """

    def __init__(
        self,
        element: Any,
        options: Options,
        shared_range: Callable[[Any], tuple[Any, Any]],
        ink: str,
    ) -> None:
        self.element, self.options, self._shared_range = element, options, shared_range
        self._ink = ink
        self.colour_bar: ColourBar | None = None
        self.categories: Any = None

    def values(self, name: str, default: Any, rows: Any) -> Any:
        """Return an option for each mark. `rows` has the element's row that each mark shows."""
        return self._resolved(self.options.get(name, default), rows)

    def numbers(self, name: str, default: float, rows: Any) -> Array:
        """Return an option that is a number for each mark."""
        values = self.values(name, default, rows)
        try:
            return values.astype(float)
        except (TypeError, ValueError):
            raise InputError(
                f"the option {name} must be a number or a dimension of numbers, "
                f"not {brief_repr(self.options.get(name))}"
            ) from None

    def single(self, name: str, default: Any) -> Any:
        """Return an option that a figure can show only if it is the same for all marks."""
        if self.is_by_row(name):
            self.options.refuse(name)
            return default
        return self.options.get(name, default)

    def is_by_row(self, *names: str) -> bool:
        """Return whether any of these options takes its values from the data."""
        return any(self._expression(self.options.get(name)) is not None for name in names)

    def colours(self, part: str, rows: Any, default: Any = "black", prefix: str = "") -> Array:
        """Return each mark's colour of the "fill", the "line" or the "text"."""
        colour = self.options.get(name := self._most_exact(prefix, part, "color"), default)
        if isinstance(colour, str) and colour == "black" and not self.options.is_set(name):
            colour = self._ink
        opacities = self.numbers(self._most_exact(prefix, part, "alpha"), 1, rows)
        index = self.options.get("color_index")
        if index is not None and part == "fill" and self.element.get_dimension(index):
            colour = hv.dim(self.element.get_dimension(index))
        if (expression := self._expression(colour)) is None:
            colours = np.tile(rgba(colour), (len(rows), 1))
        else:
            colours = self._mapped(expression, self._resolved(colour, rows))
        colours[:, 3] *= np.clip(np.nan_to_num(opacities), 0, 1)
        return colours

    def pen(self, rows: Any, default: Any = "black", prefix: str = "") -> Pen:
        """Return the pen of each mark's line."""
        dash = self.single(f"{prefix}line_dash", "solid")
        if isinstance(dash, str):
            dash = re.findall(r"[\d.]+", _DASHES.get(dash, dash))
        widths = self.numbers(f"{prefix}line_width", 1, rows)
        return Pen(self.colours("line", rows, default, prefix), widths, tuple(map(float, dash)))

    def scaled(self, numbers: Any, dimension: Any, missing: str = _MISSING) -> Array:
        """Return the colours of an array of numbers, which may be the values of a dimension."""
        options, numbers = self.options, np.asarray(numbers, float)
        is_log = bool(options.get("logz")) or options.choice("cnorm", _NORMS, "linear") == "log"
        low, high = self._limits(numbers, dimension, is_log)
        levels, cmap = options.get("color_levels"), options.get("cmap", "viridis")
        if not isinstance(levels, int | None):
            options.refuse("color_levels")
            levels = None
        palette = np.array([rgba(each) for each in process_cmap(cmap, levels)])
        stretch = np.log if is_log else np.asarray
        with np.errstate(all="ignore"):
            shares = (stretch(numbers) - stretch(low)) / (stretch(high) - stretch(low))
        entries = np.nan_to_num(shares.clip(0, 1) * len(palette)).astype(int)
        colours = palette.astype(np.float32)[entries.clip(max=len(palette) - 1)]
        beyond = {"NaN": np.isnan(shares), "min": shares < 0, "max": shares > 1}
        for name, colour in ({"NaN": missing} | options.get("clipping_colors", {})).items():
            colours[beyond[name]] = rgba(colour)
        title = options.text("clabel", dimension_label(dimension) if dimension else "")
        if options.get("colorbar"):
            scale = Scale(title, is_log=is_log, side="right")
            read_ticks("cticks", options, Positions(), scale)
            read_format("cformatter", options, scale)
            self.colour_bar = ColourBar(scale, palette, (low, high), is_log)
        return colours

    def _limits(self, numbers: Array, dimension: Any, is_log: bool) -> tuple[float, float]:
        """Return the numbers at the two ends of the colour scale."""
        usable = numbers[np.isfinite(numbers) & ((numbers > 0) | (not is_log))]
        ends = np.array((usable.min(), usable.max()) if usable.size else (1, 1), float)
        shared = self._shared_range(dimension) if dimension else (None, None)
        for chosen in (shared, self.options.get("clim", (None, None))):
            given = np.array(chosen, float)
            ends = np.where(np.isfinite(given) & ((given > 0) | (not is_log)), given, ends)
        low, high = map(float, ends)
        if self.options.get("symmetric") and not is_log:
            low, high = -max(-low, high), max(-low, high)
        if low == high:
            return (low / 2, high * 2) if is_log else (low - 0.5, high + 0.5)
        return low, high

    def _mapped(self, expression: Any, values: Any) -> Array:
        """Return the colours of values that are numbers, colours or categories."""
        if values.dtype.kind == "M":
            values = np.where(np.isnat(values), np.nan, values.astype("datetime64[ms]").astype(int))
            return self.scaled(values, None)
        cmap = self.options.get("cmap", "Category10")
        if values.dtype.kind in "iuf" and not isinstance(cmap, dict):
            dimension = None if expression.ops else self.element.get_dimension(expression.dimension)
            return self.scaled(values, dimension)
        codes, distinct = pd.factorize(values, use_na_sentinel=False)
        if isinstance(cmap, dict):
            palette = [cmap.get(each, _MISSING) for each in distinct]
        elif all(map(_is_colour, distinct)):
            return np.array([rgba(each) for each in distinct]).reshape(-1, 4)[codes]
        else:
            palette = process_cmap(cmap, len(distinct), categorical=True)
        self.categories = np.array([printable(str(each)) for each in distinct], object)[codes]
        return np.array([rgba(each) for each in palette]).reshape(-1, 4)[codes]

    def _most_exact(self, prefix: str, part: str, name: str) -> str:
        """Return the name of an option such as `fill_color` if it has a value, else `color`."""
        self.options.get(prefix + name)  # it is overruled, not left out
        exact = f"{prefix}{part}_{name}"
        return exact if exact in self.options else prefix + name

    def _expression(self, value: Any) -> Any:
        """Return an option's value as an `hv.dim` if it refers to the data, and else None."""
        if isinstance(value, str | hv.Dimension) and self.element.get_dimension(value):
            return hv.dim(self.element.get_dimension(value))
        return value if isinstance(value, hv.dim) else None

    def _resolved(self, value: Any, rows: Any) -> Any:
        """Return an option's value for each of these rows of the element."""
        if (expression := self._expression(value)) is None:
            return np.full(len(rows), value)
        if not expression.applies(self.element):
            raise InputError(f"the option {expression} names no dimension of its element")
        values = np.asarray(expression.apply(self.element, flat=True, expanded=True))
        return values[rows] if len(rows) else values[:0]


def rgba(colour: Any) -> Array:
    """Return the red, green, blue and opacity of a colour of Bokeh. None is transparent."""
    if isinstance(colour, str) and colour.startswith("rgb"):
        colour = tuple(map(float, re.findall(r"[\d.]+", colour)))
        colour = (*np.divide(colour[:3], 255), *colour[3:])
    elif isinstance(colour, tuple) and max(colour[:3]) > 1:
        colour = (*np.divide(colour[:3], 255), *colour[3:])
    try:
        return np.array(to_rgba("none" if colour in (None, "transparent") else colour))
    except (TypeError, ValueError):
        raise InputError(
            f"{brief_repr(colour)} is neither a colour nor a dimension of its element"
        ) from None


def _is_colour(value: Any) -> bool:
    """Return whether a value is a colour in CSS. matplotlib would also take "b" or "0.5"."""
    if not isinstance(value, str) or not re.fullmatch(r"#\w+|rgba?\(.*\)|[A-Za-z]{3,}", value):
        return False
    try:
        rgba(value)
    except InputError:
        return False
    return True
