"""Read the options of a HoloViews object, and keep track of those that a figure leaves out."""

import re
from collections.abc import Collection, Sequence
from typing import Any

import holoviews as hv

from hrgviz.plots.charts.origin import OwnHook, options_set_on, own_hook
from hrgviz.plots.static.panels import FontSize
from hrgviz.plots.static.texts import printable, with_formulas

# These options concern only the pointer, the page or the speed of drawing.
_OF_THE_PAGE = re.compile(
    r"(.*_)?(hover|muted|selection|nonselection)(_.*)?|(.*_)?(tools|toolbar)|selected|lod|tooltips"
    r"|responsive|sizing_mode|(min|max)_(width|height)|legend_limit|sync_legends|shared_datasource"
    r"|autorange|apply_hard_bounds|batched"
)
# HoloViews uses these up when it estimates a density.
_OF_AN_ESTIMATE = ("bandwidth", "cut", "filled", "levels", "n_samples")
_FONT_SIZE = re.compile(r"(\d*\.?\d+) *(pt|px|rem|em|%)")
_USUAL_SIZES_PER_UNIT = {"px": 1 / 13, "rem": 16 / 13, "em": 1, "%": 0.01}


class Options:
    """An `Options` holds the plot and style options of an element, an overlay or a layout.

    Parameters
    ----------
    part
        The HoloViews object.
    turn
        How many elements of its kind come before it, which chooses its colour from a `Cycle`.
    turns
        How many such elements there are, over which a `Palette` is spread.
    """

    def __init__(self, part: Any, turn: int = 0, turns: int = 1) -> None:
        style = hv.Store.lookup_options("bokeh", part, "style").max_cycles(turns)[turn]
        self._values = hv.Store.lookup_options("bokeh", part, "plot").kwargs | style
        self._set = options_set_on(part)
        self._own = hook.options if (hook := own_hook(part)) else {}
        self._read = set(_OF_AN_ESTIMATE)
        self._refused = {  # those for HoloViews' other back ends
            name
            for backend in set(hv.Store.loaded_backends()) - {"bokeh"}
            for name in options_set_on(part, backend).keys() - self._set.keys()
        }
        if all(isinstance(hook, OwnHook) for hook in self._set.get("hooks", ())):
            self._read.add("hooks")

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def get(self, name: str, default: Any = None) -> Any:
        """Return an option's value, and note that the figure shows it."""
        self._read.add(name)
        return self._values.get(name, default)

    def is_set(self, name: str) -> bool:
        """Return whether an option was set on this object, and is not just a default."""
        return name in self._set

    def is_own(self, name: str) -> bool:
        """Return whether an option is as this package has set it."""
        if name not in self._own:
            return False
        now, first = self._set.get(name), self._own[name]
        is_plain = isinstance(now, str | int | float) and type(now) is type(first)
        return now is first or (is_plain and now == first)

    def suggest(self, name: str, value: Any, unless: str) -> None:
        """Give an option a value, unless it or the option `unless` was set on this object."""
        if not (self.is_set(name) or self.is_set(unless)):
            self._values[name] = value

    def changed(self) -> dict[str, Any]:
        """Return the options that the user has set on one of this package's elements."""
        names = self._set.keys() - {"hooks"} if "hooks" in self._read else self._set.keys()
        return {name: self._set[name] for name in names if not self.is_own(name)}

    def choice(self, name: str, choices: Collection[Any], default: Any) -> Any:
        """Return an option's value if it is one of the choices. Any other value is left out."""
        value = self.get(name, default)
        if isinstance(value, str | int | None) and value in choices:
            return value
        self.refuse(name)
        return default

    def text(self, name: str, default: str) -> str:
        """Return an option's text, with formulas if the user has written it."""
        if (text := self.get(name)) is None:
            return default
        return printable(text) if self.is_own(name) else with_formulas(str(text))

    def font_size(self, name: str, size: Any) -> FontSize:
        """Return the size that an option gives as points, or in CSS such as "13px"."""
        if isinstance(size, int | float):
            return FontSize(size, is_fixed=True)
        if isinstance(size, str) and (match := _FONT_SIZE.fullmatch(size)):
            number, unit = float(match[1]), match[2]
            return FontSize(number * _USUAL_SIZES_PER_UNIT.get(unit, 1), is_fixed=unit == "pt")
        self.refuse(name)
        return FontSize()

    def refuse(self, name: str) -> None:
        """Note that the figure cannot show the value of an option."""
        self._refused.add(name)

    def left_out(self) -> set[str]:
        """Return the names of the user's options that were refused, or that nothing has read."""
        unread = {
            name for name in self._set.keys() - self._read if not _OF_THE_PAGE.fullmatch(name)
        }
        return {name for name in unread | self._refused if not self.is_own(name)}


def deciding(name: str, candidates: Sequence[Options]) -> Options:
    """Return the options that decide a setting of a whole plot, as they do on screen.

    Those are the first that have it set, or else the first with a default for it.
    """
    for each in candidates:
        each.get(name)  # a later one is overruled, not left out
    having = [each for each in candidates if each.is_set(name)]
    return (having or [each for each in candidates if name in each] or candidates)[0]
