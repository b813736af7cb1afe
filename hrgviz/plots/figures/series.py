"""Split rows into series, told apart by colour for one setting and by dashes for the others."""

import itertools
from typing import NamedTuple

import holoviews as hv
import numpy as np
import pandas as pd
from bokeh import palettes

from hrgviz.clique import METHODS
from hrgviz.plots.figures.runs import describe, groups
from hrgviz.plots.theme import THEMES, Theme

_DASHES = ("solid", "8 4", "3 3", "10 3 2 3", "14 6")
# Okabe and Ito's colours, in the order of METHODS. None stands for the theme's text colour.
_METHOD_COLOURS = (None, "#d55e00", "#e69f00", "#cc79a7", "#00a37a", "#2f7fd1", "#6fc3f0")
# The stretch of the plasma ramp that stands out against each background.
_RAMP_ENDS = {THEMES["light"]: (10, 215), THEMES["dark"]: (75, 245)}
_MAX_KEY_ENTRIES = 9


class Series(NamedTuple):
    rows: pd.DataFrame
    colour: str
    dash: str


def split(
    rows: pd.DataFrame, names: list[str], theme: Theme
) -> tuple[list[Series], list[hv.Curve]]:
    """A series for each combination of the settings `names`, and the entries of their legend."""
    coloured, dashed = names[:1], names[1:]
    colour_labels = [describe(settings) for settings, _ in groups(rows, coloured)]
    dash_labels = [describe(settings) for settings, _ in groups(rows, dashed)]
    colours = dict(zip(colour_labels, _colours(colour_labels, theme), strict=True))
    dashes = dict(zip(dash_labels, itertools.cycle(_DASHES)))
    series = [
        Series(
            part,
            colours[describe({name: settings[name] for name in coloured})],
            dashes[describe({name: settings[name] for name in dashed})],
        )
        for settings, part in groups(rows, names)
    ]
    key = [key_entry(label, colours[label], "solid", 3) for label in _thinned(colour_labels)]
    key += [key_entry(label, theme.muted, dashes[label], 2) for label in _thinned(dash_labels)]
    return series, key


def key_entry(label: str, colour: str, dash: str, width: float) -> hv.Curve:
    """A line that appears in the legend alone."""
    return hv.Curve([(np.nan, np.nan)], group="Key", label=label).opts(
        color=colour, line_dash=dash, line_width=width, backend="bokeh"
    )


def _colours(labels: list[str], theme: Theme) -> list[str]:
    if len(labels) == 1:
        return [theme.accent]
    if labels[0] in METHODS:
        return [_METHOD_COLOURS[METHODS.index(label)] or theme.text for label in labels]
    return [
        palettes.Plasma256[round(step)] for step in np.linspace(*_RAMP_ENDS[theme], len(labels))
    ]


def _thinned(labels: list[str]) -> list[str]:
    """Evenly spaced labels, as many as a legend has room for. Hovering tells the rest."""
    places = np.linspace(0, len(labels) - 1, min(len(labels), _MAX_KEY_ENTRIES))
    return [label for place in places if (label := labels[round(place)])]
