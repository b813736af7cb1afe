"""Split a sweep's rows into series, and give each a colour, a marker and a dash pattern."""

import itertools
from typing import NamedTuple

import pandas as pd

from hrgviz.clique import METHODS
from hrgviz.experiments.checked_rows import GIVEN_C, groups
from hrgviz.plots.charts.runs import describe
from hrgviz.plots.theme import GREY, on_ramp

METHOD_COLOURS = dict(
    zip(
        METHODS,
        ("#3b82e6", GREY, "#d55e00", "#e69f00", "#00a37a", "#cc79a7", "#56b4e9"),
        strict=True,
    )
)
_DASHES = ("solid", "dashed", "dashdot", "16 4")
# Each colour has a shape of its own too. The upright triangle is reserved for lower bounds.
SHAPES = ("circle", "square", "inverted_triangle", "plus", "star", "diamond", "hex")


class Series(NamedTuple):
    """A `Series` holds the rows of one line of a chart, with that line's style and name."""

    rows: pd.DataFrame
    colour: str
    marker: str
    dash: str
    name: str


class KeyEntry(NamedTuple):
    """A `KeyEntry` is one entry of a chart's legend."""

    label: str
    colour: str
    dash: str
    marker: str | None = None


def split(rows: pd.DataFrame, names: list[str]) -> tuple[list[Series], list[KeyEntry]]:
    """Return a series for each combination of the settings `names`, and the legend's entries.

    The first setting decides a series' colour and marker, and the others decide its dashes. If
    there are too few kinds of dash for that, each series has a colour and an entry of its own.
    """
    first = 2 if names[:2] == ["avg_degree", GIVEN_C] else 1  # a row has only one of those two
    has_dashes = len(list(groups(rows, names[first:]))) <= len(_DASHES)
    coloured, dashed = (names[:first], names[first:]) if has_dashes else (names, [])
    by_label = {describe(settings): settings for settings, _ in groups(rows, coloured)}
    colours = {
        label: METHOD_COLOURS.get(settings["method"] if coloured == ["method"] else "")
        or on_ramp(index / max(len(by_label) - 1, 1))
        for index, (label, settings) in enumerate(by_label.items())
    }
    shapes = dict(zip(by_label, itertools.cycle(SHAPES)))
    others = (describe(settings) for settings, _ in groups(rows, dashed))
    dashes = dict(zip(others, itertools.cycle(_DASHES)))
    series = []
    for settings, part in groups(rows, names):
        label = describe({name: settings[name] for name in coloured})
        rest = describe({name: settings[name] for name in dashed})
        series.append(Series(part, colours[label], shapes[label], dashes[rest], describe(settings)))
    key = [KeyEntry(name, colours[name], "solid", shapes[name]) for name in by_label if name]
    return series, key + [KeyEntry(name, GREY, dashes[name]) for name in dashes if name]
