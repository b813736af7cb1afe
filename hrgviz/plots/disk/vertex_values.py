"""Choose the colours that show a value of each vertex: one for each category, or a scale."""

import re
from typing import Any, NamedTuple, TypedDict

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hrgviz.errors import InputError, brief_repr
from hrgviz.graph import Graph
from hrgviz.plots.disk.dates import Ticks, are_years, as_dates, date_text, date_ticks, year_ticks
from hrgviz.plots.disk.given_values import (
    OWN_DEGREE,
    checking,
    is_categorical,
    named_values,
    vertex_values,
)
from hrgviz.plots.disk.palettes import Palette
from hrgviz.plots.disk.texts import distinct_entries, entry_beside, one_line, value_text
from hrgviz.plots.theme import CATEGORIES, GREY, on_ramp
from hrgviz.utils.arrays import Floats
from hrgviz.utils.text import count_of, listing

# The categories differ in shape too, for readers who cannot tell the colours apart.
_SHAPES = (
    *("circle", "triangle", "square", "inverted_triangle", "plus"),
    *("diamond", "star", "square_pin", "triangle_pin", "hex"),
)
_STEPS = 64  # of a scale
_RAMP = [on_ramp(share) for share in np.linspace(0, 1, _STEPS)]
_USUAL = Palette("list", CATEGORIES)
_SKEWED = 10  # the scale is logarithmic if the largest value is this many times the median
_LONGEST_TITLE = 60
_LARGEST = 1e300  # the arithmetic of a colour bar would overflow


class ColourKey(TypedDict):
    """A `ColourKey` describes the legend or the colour bar of the vertices' colours.

    Each of the `categories` has a colour in `palette`, and a marker in `shapes`. If there are none,
    the colours are equal steps of a scale between the `limits`, which is logarithmic if `is_log`.
    A scale that is not of plain numbers has `ticks`, which are values with their texts, and the
    texts of its two `ends`.
    """

    title: str
    palette: list[str]
    categories: list[str]
    shapes: list[str]
    limits: tuple[float, float]
    is_log: bool
    ticks: Ticks
    ends: list[str]


class ColourMapping(NamedTuple):
    """A `ColourMapping` holds each vertex's value and colour, and the key that explains them."""

    key: ColourKey
    shades: NDArray[np.int8]  # each vertex's index in the palette; −1 where it has no value
    values: pd.Series  # by vertex index

    def texts(self, vertices: Any) -> list[str]:
        """Return the values of these vertices as texts for tooltips."""
        values = self.values.iloc[vertices]
        is_dated = values.dtype.kind == "M" and not self.key["categories"]
        shown, as_text = (_numbers(values), date_text) if is_dated else (values, value_text)
        pairs = zip(shown, values.isna(), strict=True)
        return ["no value" if is_missing else as_text(value) for value, is_missing in pairs]

    def numbers(self, vertices: Any) -> Floats:
        """Return the values of these vertices in the unit of the scale's limits."""
        return _numbers(self.values.iloc[vertices])


def colour_names(graph: Graph) -> list[Any]:
    """Return the names of what a graph can be coloured by: its degrees and its attributes."""
    return list(named_values(graph))


@checking("color")
def colour_mapping(graph: Graph, color: Any, palette: Palette | None = None) -> ColourMapping:
    """Return the colours of the vertices for a user's `color` argument.

    Dates, years and degrees get a scale. So do other numbers, unless they are whole and so few
    that each can have a colour. All other values are categories, as are any with a dict of colours.
    """
    title, values = vertex_values(graph, "color", color)
    title, known = one_line(title, _LONGEST_TITLE), values.dropna()
    if known.empty or is_categorical(values) or (palette and palette.kind == "dict"):
        return _by_category(title, values, palette or _USUAL)
    if (dates := as_dates(values)) is not None:
        return _by_date(title, pd.Series(dates), palette)
    kind = pd.api.types.infer_dtype(known)
    may_be_years = kind == "string" and all(re.fullmatch("[0-9]{4}", text) for text in known)
    if may_be_years or kind in ("integer", "floating", "mixed-integer-float", "decimal"):
        numbers = known.to_numpy(float)
        if np.isfinite(numbers).any():
            are_whole = (numbers == np.floor(numbers)).all()
            is_degree = title in ("degree", OWN_DEGREE)
            if are_whole and not is_degree and are_years(title, numbers):
                return _by_year(title, values, palette)
            most = palette.capacity if palette and palette.kind != "gradient" else len(CATEGORIES)
            are_categories = are_whole and not is_degree and len(pd.unique(numbers)) <= most
            if not (are_categories or may_be_years):
                return _by_number(title, values, palette)
    return _by_category(title, values, palette or _USUAL)


def _numbers(values: pd.Series) -> Floats:
    """Return numbers as floats, and dates as milliseconds since 1970, with NaN for gaps."""
    if values.dtype.kind == "M":
        return np.where(values.isna(), np.nan, values.to_numpy("M8[ms]").astype(np.int64))
    return values.to_numpy(float, na_value=np.nan)


def _by_number(title: str, values: pd.Series, palette: Palette | None) -> ColourMapping:
    """Colour numbers on a scale, which is logarithmic if they are skewed and none is negative."""
    numbers = _numbers(values)
    finite = numbers[np.isfinite(numbers)]
    low, high = finite.min(), finite.max()
    if low == high:
        return _on_scale(title, values, palette, [(low, value_text(low))], [value_text(low)] * 2)
    is_log = bool(low >= 0 and 0 < _SKEWED * np.median(finite) <= high)
    return _on_scale(title, values, palette, [], [], is_log)


def _by_year(title: str, values: pd.Series, palette: Palette | None) -> ColourMapping:
    """Colour years on a scale that reads as years."""
    years = _numbers(values.dropna())
    ends = years.min(), years.max()
    return _on_scale(title, values, palette, year_ticks(*ends), list(map(value_text, ends)))


def _by_date(title: str, dates: pd.Series, palette: Palette | None) -> ColourMapping:
    """Colour dates on a scale that reads as dates."""
    times = _numbers(dates.dropna())
    ends = [date_text(times.min()), date_text(times.max())]
    return _on_scale(title, dates, palette, date_ticks(times), ends)


def _on_scale(
    title: str,
    values: pd.Series,
    palette: Palette | None,
    ticks: Ticks,
    ends: list[str],
    is_log: bool = False,
) -> ColourMapping:
    """Give each value the step of a scale that runs from the least to the largest."""
    numbers = _numbers(values)
    finite = numbers[np.isfinite(numbers)]
    low, high = float((finite[finite > 0] if is_log else finite).min()), float(finite.max())
    if low == high:  # the one value goes in the middle of the scale
        low, high = low - max(abs(low), 1), high + max(abs(high), 1)
    if max(-low, high) > _LARGEST:
        raise InputError(f"color has numbers beyond ±{_LARGEST:g}; make them smaller, or missing")
    scaled = np.log(np.maximum(numbers, low)) if is_log else numbers
    steps = np.interp(scaled, np.log([low, high]) if is_log else (low, high), (0, _STEPS))
    key = ColourKey(
        title=title,
        palette=palette.scale(_STEPS) if palette else _RAMP,
        categories=[],
        shapes=[],
        limits=(low, high),
        is_log=is_log,
        ticks=[(float(value), text) for value, text in ticks],
        ends=ends,
    )
    shades = np.where(np.isnan(numbers), -1, steps.clip(max=_STEPS - 1))
    return ColourMapping(key, shades.astype(np.int8), values)


def _by_category(title: str, values: pd.Series, palette: Palette) -> ColourMapping:
    """Give each of the most frequent categories a colour, and all others one grey."""
    known = values.dropna()
    codes, categories = _categories(known)
    by_frequency = np.argsort(-np.bincount(codes), kind="stable")
    kept = _in_legend_order(by_frequency[: palette.capacity].tolist(), categories, values)
    named = [categories[code] for code in kept]
    colours, entries = _category_colours(named, len(categories), palette), distinct_entries(named)
    if others := len(categories) - len(kept):
        colours, entries = [*colours, GREY], [*entries, entry_beside(f"{others:,} more", entries)]
    shade_of = np.full(len(categories), len(kept), np.int8)
    shade_of[kept] = range(len(kept))
    shades = np.full(len(values), -1, np.int8)
    shades[known.index] = shade_of[codes]
    key = ColourKey(
        title=title,
        palette=colours,
        categories=entries,
        shapes=[_SHAPES[shade % len(_SHAPES)] for shade in range(len(entries))],
        limits=(0, 0),
        is_log=False,
        ticks=[],
        ends=[],
    )
    return ColourMapping(key, shades, values)


def _categories(known: pd.Series) -> tuple[NDArray[np.intp], list[Any]]:
    """Return each value's number among the distinct ones, and those as they first occur."""
    if known.dtype != object:
        codes, distinct = pd.factorize(known)
        return codes, list(distinct)
    # Values are compared by their texts, since some cannot be hashed. Still, 1 is not "1".
    numbers: dict[Any, int] = {}
    texts = (value if isinstance(value, str) else (value_text(value),) for value in known)
    codes = np.fromiter((numbers.setdefault(text, len(numbers)) for text in texts), np.intp)
    return codes, list(known.iloc[np.unique(codes, return_index=True)[1]])


def _in_legend_order(codes: list[int], categories: list[Any], values: pd.Series) -> list[int]:
    """Sort categories as a pandas Categorical does, or else whole numbers by size before texts."""

    def place(code: int) -> Any:
        if is_categorical(values):
            return values.cat.categories.get_loc(categories[code])
        text = value_text(categories[code])
        return (0, int(text), "") if re.fullmatch(r"-?\d{1,100}", text) else (1, 0, text)

    return sorted(codes, key=place)


def _category_colours(named: list[Any], count: int, palette: Palette) -> list[str]:
    """Return the colours of the `named` categories, which are the most frequent of `count`."""
    if palette.kind == "dict":
        colours = palette.colours_of(named)
        if missing := [brief_repr(each) for each, c in zip(named, colours, strict=True) if not c]:
            raise InputError(
                f"palette has no colour for {listing(missing, 5)}; give each category one, or "
                "give a list of colours or a colour map"
            )
        return list(filter(None, colours))
    if palette.kind == "list" and palette.capacity < min(count, len(CATEGORIES)):
        raise InputError(
            f"palette has {count_of(palette.capacity, 'colour')}, but color has {count:,} "
            f"categories; give at least {min(count, len(CATEGORIES))}, or a colour map"
        )
    return palette.distinct(len(named))
