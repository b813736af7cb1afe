"""Read the axes of a plot: what stands on them, their limits and their ticks."""

import datetime
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from bokeh.models import PrintfTickFormatter

from hrgviz.errors import InputError
from hrgviz.plots.static.panels import Array, Scale
from hrgviz.plots.static.reading.options import Options, deciding
from hrgviz.plots.static.texts import printable, with_formulas

_SIDES = {"x": ("bottom", "top"), "y": ("left", "right")}


class Positions:
    """A `Positions` turns the values on one axis into numbers.

    Categories are counted as they come. Dates become days since 1970, as matplotlib has them.
    """

    def __init__(self) -> None:
        self.categories: dict[str, int] = {}
        self.is_dates = False
        self.is_downward = False

    def of(self, values: Any) -> Array:
        """Return the position of each value."""
        values = np.atleast_1d(np.asarray(values))
        kind = pd.api.types.infer_dtype(values.ravel())
        if kind in ("datetime64", "datetime", "date"):
            self.is_dates = True
            dates = pd.to_datetime(values, utc=True).tz_localize(None)
            return np.asarray((dates - datetime.datetime(1970, 1, 1)) / pd.Timedelta(days=1))
        if kind in ("timedelta64", "timedelta"):
            return np.asarray(pd.to_timedelta(values).total_seconds())
        if kind in ("string", "mixed", "mixed-integer"):
            return self.of_categories(values)
        return np.where(pd.isna(values), np.nan, values).astype(float)

    def of_categories(self, values: Any) -> Array:
        """Return the position of each value as a category, even if it is a number."""
        known = self.categories
        return np.array([known.setdefault(str(each), len(known)) for each in values], float)


class Plane:
    """A `Plane` holds the positions along an element's first and second dimension.

    If `is_swapped`, the first runs up and the second across.
    """

    def __init__(self, is_swapped: bool) -> None:
        self.first, self.second, self.is_swapped = Positions(), Positions(), is_swapped

    def points(self, first: Any, second: Any) -> Array:
        """Return a row of x and y for each pair of values."""
        columns = np.broadcast_arrays(self.first.of(first), self.second.of(second))
        return np.column_stack(columns[::-1] if self.is_swapped else columns)


def dimension_label(dimension: Any) -> str:
    """Return a dimension's label. The name of a column is text, but a label may have formulas."""
    label = dimension.pprint_label
    return printable(label) if dimension.label == dimension.name else with_formulas(label)


def read_scale(
    name: str,
    candidates: Sequence[Options],
    positions: Positions,
    dimension: Any,
    includes: Sequence[Any],
) -> Scale:
    """Return the axis "x" or "y", whose dimension is None if only annotations stand on it."""

    def option(pattern: str, default: Any = None) -> Any:
        return deciding(pattern.format(name), candidates).get(pattern.format(name), default)

    label = dimension_label(dimension) if dimension else name
    scale = Scale(
        label=deciding(f"{name}label", candidates).text(f"{name}label", label),
        is_log=bool(option("log{}")),
        is_inverted=bool(option("invert_{}axis")) != positions.is_downward,
        rotation=option("{}rotation"),
        padding=_padding(name, deciding("padding", candidates)),
    )
    if name not in option("labelled", "xy"):
        scale.label = ""
    side = option("{}axis", True)
    if side:
        scale.side = next((each for each in _SIDES[name] if each in str(side)), _SIDES[name][0])
        scale.is_bare = "bare" in str(side)
    own_range = dimension.range if dimension else (None, None)
    ends = zip(option("{}lim", own_range), own_range, strict=True)
    low, high = (_limit(end if end is not None else other, positions) for end, other in ends)
    scale.limits = low, high
    scale.includes = tuple(_limit(value, positions) for value in includes)
    if positions.categories:
        scale.ticks = list(map(float, positions.categories.values()))
        scale.tick_texts = list(map(printable, positions.categories))
        scale.limits, scale.includes = (-0.5, len(positions.categories) - 0.5), ()
    read_ticks(f"{name}ticks", deciding(f"{name}ticks", candidates), positions, scale)
    read_format(f"{name}formatter", deciding(f"{name}formatter", candidates), scale)
    scale.is_dates = positions.is_dates
    return scale


def _limit(value: Any, positions: Positions) -> float:
    """Return the position of a limit, or NaN if there is none."""
    return np.nan if value is None or isinstance(value, str) else float(positions.of([value])[0])


def _padding(name: str, options: Options) -> float | None:
    """Return the margin on either side of an axis, if the user has chosen one."""
    padding = options.get("padding")
    if isinstance(padding, tuple):
        padding = padding["xy".index(name)]
    if isinstance(padding, tuple):  # a different one for each end
        options.refuse("padding")
        return max(padding)
    return padding


def read_ticks(name: str, options: Options, positions: Positions, scale: Scale) -> None:
    """Give the scale the number of ticks, the ticks, or the pairs of tick and text of an option."""
    ticks = options.get(name)
    if isinstance(ticks, int | np.integer):
        scale.ticks, scale.tick_texts = int(ticks), None
    elif isinstance(ticks, list | tuple | np.ndarray):
        are_pairs = len(ticks) > 0 and all(isinstance(tick, tuple | list) for tick in ticks)
        scale.ticks = list(positions.of([tick[0] for tick in ticks] if are_pairs else ticks))
        as_text = printable if options.is_own(name) else with_formulas
        scale.tick_texts = [as_text(str(tick[1])) for tick in ticks] if are_pairs else None
        scale.may_thin = options.is_own(name)
    elif ticks is not None:
        options.refuse(name)


def read_format(name: str, options: Options, scale: Scale) -> None:
    """Give the scale the format of an option, in place of any texts of its ticks."""
    formatter = options.get(name)
    if isinstance(formatter, PrintfTickFormatter):
        formatter = formatter.format
    if isinstance(formatter, str):
        try:
            formatter % 1.0
        except (TypeError, ValueError):
            raise InputError(f"{name} must be a format such as '%.1f', not {formatter!r}") from None
        scale.tick_format, scale.tick_texts = formatter, None
    elif formatter is not None:
        options.refuse(name)
