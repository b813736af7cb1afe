"""Say which of `write`'s options each format takes, and read those that size a figure."""

import difflib
import warnings
from collections.abc import Mapping
from typing import Any

from hrgviz.errors import InputError, brief_repr, require_boolean, require_integer
from hrgviz.io.writing import PICTURES
from hrgviz.plots.static.printing import DPI, Printing

SHOWING = ("projection", "theme", "labels", "color", "palette", "highlight", "paths", "legend")

_SIZING = ("size", "inches", "dpi", "font_size")
_ALL = ("result", "answers", "weights", *SHOWING, "dynamic", *_SIZING)
# What other libraries call some of them.
_SYNONYMS = {"figsize": "inches", "width": "inches", "height": "inches", "cmap": "palette"}
_STACK_LEVEL_OF_CALLER = 3  # of `hrgviz.write`


def require_fitting_options(options: Mapping[str, Any], suffix: str, is_handout: bool) -> None:
    """Raise an InputError for an option that is unknown, or that this format cannot use."""
    for name in options:
        if name not in _ALL:
            nearest = _SYNONYMS.get(name) or "".join(difflib.get_close_matches(name, _ALL, 1))
            hint = f"Did you mean {nearest}? " if nearest else ""
            raise InputError(
                f"write has no option {brief_repr(name)}. {hint}Its options are {', '.join(_ALL)}"
            )
    # None asks for nothing, except that it leaves out the labels.
    given = [name for name, value in options.items() if value is not None or name == "labels"]
    if suffix not in PICTURES:
        refused = given
        cause = f"only a picture can, whose name ends in one of {', '.join(PICTURES)}"
    elif is_handout:
        refused = [name for name in given if name != "theme"]
        cause = "a handout shows the plain graph, and takes only theme"
    else:
        refused = [name for name in given if name in _SIZING and suffix == ".html"]
        cause = "the browser sizes an .html page. Leave that out, or choose .pdf, .svg or .png"
    if refused:
        raise InputError(f"this file cannot use {' or '.join(refused)}: {cause}")
    is_live = suffix == ".html"
    if "dynamic" in given and require_boolean("dynamic", options["dynamic"]) != is_live:
        warnings.warn(
            f"dynamic={not is_live} has no effect: the disk is always live in .html, and always "
            "still in .pdf, .svg and .png.",
            stacklevel=_STACK_LEVEL_OF_CALLER,
        )


def printing_of(options: Mapping[str, Any]) -> Printing:
    """Return the size, resolution and font size that the options ask for."""
    size, inches, dpi, font_size = map(options.get, _SIZING)
    if size is not None:
        if inches is not None:
            raise InputError("size and inches both set the figure's width; give only one of them")
        inches = require_integer("size", size, 100, 4000) / DPI
    return Printing.checked(inches, dpi, font_size)
