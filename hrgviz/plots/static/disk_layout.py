"""Divide a figure of the disk between its title, the disk, the colour bar and the legend.

All lengths are in the screen points of a picture whose text is 13 of them high. The figure then
scales everything alike, so that the text gets the size that was asked for.
"""

import functools
import math
import textwrap
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import matplotlib
import numpy as np
from matplotlib.ft2font import FT2Font

EM = 13
LINE = 1.25 * EM  # from one line of a text to the next
BAR = 0.8 * EM  # the thickness of the colour bar
# In the arguments of `Figure.legend`, whose unit is the font's size.
LEGEND_SPACING = {
    "handlelength": 1.5,
    "handletextpad": 0.3,
    "columnspacing": 1.2,
    "labelspacing": 0.4,
}

_ROW_GAP = 0.3 * EM
_BESIDE_AN_ENTRY = EM * (LEGEND_SPACING["handlelength"] + LEGEND_SPACING["handletextpad"])
_MOST_PADDING = 24
_LEAST_KEY_WIDTH = 7 * EM


class Legend(NamedTuple):
    """A `Legend` is a block of entries, wrapped into lines, whose top is `top` below the key's."""

    entries: list[str]
    columns: int
    top: float


class Key(NamedTuple):
    """A `Key` holds the colour bar, if it has a `bar_title`, above the blocks of the legend."""

    width: float
    height: float
    bar_title: str | None
    legends: list[Legend]


class FigureLayout(NamedTuple):
    """A `FigureLayout` says where the parts of a figure go, from its top left corner.

    Attributes
    ----------
    title
        The title, wrapped into lines.
    disk_at, key_at
        The top left corners of the disk's square and of the key.
    side
        The side of that square.
    """

    width: float
    height: float
    title: str
    disk_at: tuple[float, float]
    side: float
    key_at: tuple[float, float]
    key: Key


def figure_layout(
    width: float,
    height: float | None,
    title: str,
    bar_title: str | None,
    groups: Sequence[Sequence[str]],
) -> FigureLayout:
    """Return the layout that gives the disk most room. Each group of entries starts a new row.

    Without a `height`, the disk has the whole width, and the figure grows with its key. With one,
    the key goes below the disk or beside it.
    """
    title = wrapped(title, width - EM)
    top = LINE * (title.count("\n") + 1.4) if title else 0
    key = _key(width, bar_title, groups)
    padding = min(0.03 * width, _MOST_PADDING) if key.height else 0
    if height is None:
        height, side = width + round(top + key.height + padding), width
    else:
        side = min(width, height - top - key.height - padding)
    above = top + (height - top - side - key.height - padding) / 2
    disk_at, key_at = ((width - side) / 2, above), (0.0, above + side + padding / 2)
    layouts = [FigureLayout(width, height, title, disk_at, side, key_at, key)]
    for side in np.linspace(min(height - top, width - _LEAST_KEY_WIDTH), layouts[0].side, 12):
        if side <= max(layouts[0].side, 0):
            break
        key = _key(width - side, bar_title, groups, most_columns=1)
        if key.height <= height - top:
            key = key._replace(width=min(key.width, _natural_width(key)))
            left, middle = (width - side - key.width) / 2, (top + height) / 2
            disk_at, key_at = (left, middle - side / 2), (left + side, middle - key.height / 2)
            layouts.append(FigureLayout(width, height, title, disk_at, side, key_at, key))
    return max(layouts, key=lambda layout: layout.side)


def width_of(text: str) -> float:
    """Return the width of a text's longest line, in the figures' usual font."""
    return max(sum(map(_advance, line)) for line in text.split("\n"))


def wrapped(text: str, width: float) -> str:
    """Return a text of one line, broken into lines that are no wider than `width`."""
    lines = text
    for letters in range(len(text) - 1, 0, -1):
        if width_of(lines) <= width:
            break
        lines = textwrap.fill(text, letters)
    return lines


def _key(
    width: float, bar_title: str | None, groups: Sequence[Sequence[str]], most_columns: int = 8
) -> Key:
    """Return the key in this width, with each group of entries in as few rows as it needs."""
    height, legends = 0.0, []
    if bar_title is not None:
        bar_title = wrapped(bar_title, width - EM)
        height = BAR + LINE * (1.7 + (bar_title.count("\n") + 1 if bar_title else 0))
    for group in filter(None, groups):
        entries = [wrapped(entry, width - _BESIDE_AN_ENTRY - EM) for entry in group]
        counts = range(1, min(len(entries), most_columns) + 1)
        fitting = [1, *(count for count in counts if _legend_width(entries, count) <= width - EM)]
        columns = min(fitting, key=lambda count: (math.ceil(len(entries) / count), count))
        legends.append(Legend(entries, columns, height))
        height += max(
            sum(LINE * (entry.count("\n") + 1) + _ROW_GAP for entry in column)
            for column in _columns(entries, columns)
        )
    return Key(width, height, bar_title, legends)


def _natural_width(key: Key) -> float:
    """Return the width that a key needs, with a gap on each side."""
    widths = [_legend_width(legend.entries, legend.columns) for legend in key.legends]
    if key.bar_title is not None:
        widths += [16 * EM, width_of(key.bar_title)]
    return max(widths, default=0) + 2 * EM


def _columns(entries: list[str], count: int) -> list[list[str]]:
    """Divide the entries between columns as matplotlib does."""
    return [column.tolist() for column in np.array_split(np.array(entries, object), count)]


def _legend_width(entries: list[str], count: int) -> float:
    widths = (_BESIDE_AN_ENTRY + max(map(width_of, column)) for column in _columns(entries, count))
    return sum(widths) + (count - 1) * EM * LEGEND_SPACING["columnspacing"]


@functools.lru_cache(4096)
def _advance(letter: str) -> float:
    """Return a letter's width. One that the font lacks is taken to be square, as in Chinese."""
    if unicodedata.category(letter) in ("Cf", "Mn"):
        return 0
    font = FT2Font(str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")))
    if not font.get_char_index(ord(letter)):
        return 1.15 * EM
    font.set_size(100, 72)
    return EM * font.load_char(ord(letter)).linearHoriAdvance / 2**16 / 100
