"""Read a user's `palette` argument, and take colours from it for categories or for a scale."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from hrgviz.errors import InputError, brief_repr, unknown_name
from hrgviz.plots.disk.texts import value_text
from hrgviz.plots.theme import CATEGORIES

MOST_COLOURS = 100  # categories with a colour of their own; a shade must fit in a signed byte

_MOST_QUALITATIVE = 20  # a colour map that lists no more colours, as "tab20" does, is no gradient


class Palette(NamedTuple):
    """A `Palette` holds a user's colours, each as "#rrggbb" or "#rrggbbaa".

    Attributes
    ----------
    kind
        What was given: a "list", a "dict", a "qualitative" colour map or a "gradient".
    keys
        The category of each colour of a dict.
    """

    kind: Literal["list", "dict", "qualitative", "gradient"]
    colours: Sequence[str]
    keys: Sequence[Any] = ()

    @property
    def capacity(self) -> int:
        """Return how many categories can have a colour of their own."""
        if self.kind == "dict":
            return MOST_COLOURS
        return len(CATEGORIES) if self.kind == "gradient" else min(len(self.colours), MOST_COLOURS)

    def distinct(self, count: int) -> list[str]:
        """Return the first `count` colours, or of a gradient so many from end to end."""
        return self.scale(count) if self.kind == "gradient" else list(self.colours[:count])

    def scale(self, steps: int) -> list[str]:
        """Return equal steps of a colour map, or of a gradient through the colours of a list."""
        from matplotlib.colors import to_rgba_array

        shares, count = np.linspace(0, 1, steps), len(self.colours)
        if self.kind != "list":
            return [self.colours[min(int(share * count), count - 1)] for share in shares]
        stops, channels = np.linspace(0, 1, count), to_rgba_array(list(self.colours)).T
        mixed = np.column_stack([np.interp(shares, stops, channel) for channel in channels])
        return list(map(_hex, mixed))

    def colours_of(self, values: Sequence[Any]) -> list[str | None]:
        """Return a dict's colour for each value, or None. A key with the value's text fits too."""
        by_key = dict(zip(self.keys, self.colours, strict=True))
        by_text = {value_text(key): colour for key, colour in by_key.items()}
        return [
            (by_key.get(value) if pd.api.types.is_hashable(value) else None)
            or by_text.get(value_text(value))
            for value in values
        ]


def checked_palette(palette: Any) -> Palette:
    """Return the `Palette` of a user's argument, or raise an InputError."""
    import matplotlib  # only here, since it loads slowly
    from matplotlib.colors import Colormap, ListedColormap, is_color_like

    if isinstance(palette, str):
        if palette in matplotlib.colormaps:
            palette = matplotlib.colormaps[palette]
        elif is_color_like(palette):
            raise InputError(f"palette must be several colours; for one, give [{palette!r}]")
        else:
            raise unknown_name("colour map", palette, matplotlib.colormaps)
    if isinstance(palette, Colormap):
        is_qualitative = isinstance(palette, ListedColormap) and palette.N <= _MOST_QUALITATIVE
        colours = list(map(_hex, palette(np.arange(palette.N))))
        return Palette("qualitative" if is_qualitative else "gradient", colours)
    is_collection = isinstance(palette, Collection) and getattr(palette, "ndim", 1) > 0
    if not is_collection or isinstance(palette, set | frozenset | bytes) or not len(palette):
        raise InputError(
            "palette must be a list of colours, a colour map or its name, or a dict with a colour "
            f"for each category, not {brief_repr(palette)}"
        )
    if isinstance(palette, Mapping | pd.Series):
        keys, given = zip(*palette.items(), strict=True)
        return Palette("dict", list(map(_hex, given)), keys)
    return Palette("list", list(map(_hex, palette)))


def _hex(colour: Any) -> str:
    """Return any of matplotlib's forms of a colour as "#rrggbb", or "#rrggbbaa" if translucent."""
    from matplotlib.colors import to_hex

    try:
        text = to_hex(colour, keep_alpha=True)
    except (TypeError, ValueError):
        raise InputError(
            f"palette holds {brief_repr(colour)}, which is no colour; give a name such as 'teal', "
            "a code such as '#008080', or red, green and blue from 0 to 1"
        ) from None
    return text.removesuffix("ff")
