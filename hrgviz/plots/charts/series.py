"""Split rows into series, told apart by colour for one setting and by dashes for the others."""

import itertools
from typing import NamedTuple

import numpy as np
import pandas as pd

from hrgviz.clique import METHODS
from hrgviz.plots.charts.runs import describe, groups

# These colours stand out in both themes. The ramp grows lighter, so its order needs no hues.
GREY = "#8591a5"
_METHOD_COLOURS = dict(
    zip(
        METHODS,
        ("#3b82e6", GREY, "#d55e00", "#e69f00", "#00a37a", "#cc79a7", "#56b4e9"),
        strict=True,
    )
)
_RAMP = np.array([(59, 111, 224), (180, 85, 200), (238, 106, 85), (236, 172, 0)])
_DASHES = ("solid", "dashed", "dashdot", "dotdash")
_MAX_KEY_ENTRIES = 9


class Series(NamedTuple):
    rows: pd.DataFrame
    colour: str
    dash: str


class KeyEntry(NamedTuple):
    label: str
    colour: str
    dash: str


def split(rows: pd.DataFrame, names: list[str]) -> tuple[list[Series], list[KeyEntry]]:
    """A series for each combination of the settings `names`, and the entries of their legend."""
    coloured, dashed = names[:1], names[1:]
    colour_labels = [describe(settings) for settings, _ in groups(rows, coloured)]
    dash_labels = [describe(settings) for settings, _ in groups(rows, dashed)]
    colours = {
        label: _METHOD_COLOURS.get(label) or _on_ramp(index / max(len(colour_labels) - 1, 1))
        for index, label in enumerate(colour_labels)
    }
    dashes = dict(zip(dash_labels, itertools.cycle(_DASHES)))
    series = [
        Series(
            part,
            colours[describe({name: settings[name] for name in coloured})],
            dashes[describe({name: settings[name] for name in dashed})],
        )
        for settings, part in groups(rows, names)
    ]
    key = [KeyEntry(label, colours[label], "solid") for label in _thinned(colour_labels)]
    key += [KeyEntry(label, GREY, dashes[label]) for label in _thinned(dash_labels)]
    return series, key


def _on_ramp(share: float) -> str:
    stops = np.linspace(0, 1, len(_RAMP))
    return "#" + "".join(f"{round(np.interp(share, stops, channel)):02x}" for channel in _RAMP.T)


def _thinned(labels: list[str]) -> list[str]:
    """Evenly spaced labels, as many as a legend has room for. Hovering tells the rest."""
    places = np.linspace(0, len(labels) - 1, min(len(labels), _MAX_KEY_ENTRIES))
    return [label for place in places if (label := labels[round(place)])]
