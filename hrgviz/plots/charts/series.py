"""Split rows into series, told apart by colour and shape for one setting, by dashes for others."""

import itertools
from typing import NamedTuple

import numpy as np
import pandas as pd

from hrgviz.clique import METHODS
from hrgviz.plots.charts.runs import describe, groups
from hrgviz.plots.theme import GREY, on_ramp

_METHOD_COLOURS = dict(
    zip(
        METHODS,
        ("#3b82e6", GREY, "#d55e00", "#e69f00", "#00a37a", "#cc79a7", "#56b4e9"),
        strict=True,
    )
)
_DASHES = ("solid", "dashed", "dashdot", "dotdash")
# Beside each colour, a shape. The triangle is kept for lower bounds.
_SHAPES = ("circle", "square", "inverted_triangle", "plus", "star", "diamond", "hex")
_MAX_KEY_ENTRIES = 9


class Series(NamedTuple):
    rows: pd.DataFrame
    colour: str
    marker: str
    dash: str
    name: str


class KeyEntry(NamedTuple):
    label: str
    colour: str
    dash: str
    marker: str | None = None


def split(rows: pd.DataFrame, names: list[str]) -> tuple[list[Series], list[KeyEntry]]:
    """A series for each combination of the settings `names`, and the entries of their legend."""
    coloured, dashed = names[:1], names[1:]
    first = {describe(settings): settings for settings, _ in groups(rows, coloured)}
    colours = {
        label: _METHOD_COLOURS.get(settings.get("method", ""))
        or on_ramp(index / max(len(first) - 1, 1))
        for index, (label, settings) in enumerate(first.items())
    }
    shapes = dict(zip(first, itertools.cycle(_SHAPES)))
    others = (describe(settings) for settings, _ in groups(rows, dashed))
    dashes = dict(zip(others, itertools.cycle(_DASHES)))
    series = []
    for settings, part in groups(rows, names):
        label, rest = (describe({k: settings[k] for k in keys}) for keys in (coloured, dashed))
        series.append(Series(part, colours[label], shapes[label], dashes[rest], describe(settings)))
    key = [KeyEntry(name, colours[name], "solid", shapes[name]) for name in thinned(list(first))]
    return series, key + [KeyEntry(name, GREY, dashes[name]) for name in thinned(list(dashes))]


def thinned(labels: list[str]) -> list[str]:
    """Evenly spaced labels, as many as a legend has room for. Hovering tells the rest."""
    places = np.linspace(0, len(labels) - 1, min(len(labels), _MAX_KEY_ENTRIES))
    return [label for place in places if (label := labels[round(place)])]
