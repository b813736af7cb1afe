"""Record on this package's HoloViews elements where they come from, for `save` and `draw`.

The records are HoloViews hooks, since no other option can hold an object, and since an element's
options stay with it under `*`, `+` and `.opts`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import holoviews as hv

from hrgviz.plots.theme import Theme

ForPrint = Callable[[int, float], list[Any]]


class OpenChoice(str):
    """An `OpenChoice` is an option's value for the screen, which a saved figure may overrule.

    Its type tells it from the same value if the user sets that.
    """

    __slots__ = ()


@dataclass(frozen=True, eq=False)
class Origin:
    """An `Origin` describes the plot that some elements make up.

    Attributes
    ----------
    size
        The number of its elements.
    for_print
        A function that returns the elements anew, for a side in screen points and a number of
        pixels for each of those. Only a disk has one.
    table
        The numbers of a table, whose element is only HTML.
    """

    theme: Theme | None
    size: int = 1
    for_print: ForPrint | None = None
    table: Any = None


@dataclass(frozen=True, eq=False)
class OwnHook:
    """An `OwnHook` runs this package's hooks, and remembers its element as it was made.

    An option that differs from `options` is the user's. `place` is the element's index in its plot,
    or -1 for an overlay and for the empty element that carries the overlay's options.
    """

    origin: Origin
    place: int
    hooks: Sequence[Callable[[Any, Any], None]]
    options: dict[str, Any]
    data: Any
    label: str

    def __call__(self, plot: Any, element: Any) -> None:
        """Run the hooks on HoloViews' Bokeh plot of the element."""
        for hook in self.hooks:
            hook(plot, element)


def with_origin(
    part: Any, origin: Origin, place: int, hooks: Sequence[Callable[[Any, Any], None]]
) -> Any:
    """Give an element or an overlay these hooks and the record of its origin, and return it."""
    hook = OwnHook(origin, place, hooks, options_set_on(part), part.data, part.label)
    return part.opts(hooks=[hook])


def own_hook(part: Any) -> OwnHook | None:
    """Return the record of an element or an overlay, or None if this package has not made it."""
    hooks = options_set_on(part).get("hooks", ())
    return next((hook for hook in hooks if isinstance(hook, OwnHook)), None)


def options_set_on(part: Any, backend: str = "bokeh") -> dict[str, Any]:
    """Return the options that were set on this very object for a back end, without defaults."""
    groups = (
        hv.Store.lookup_options(backend, part, group, defaults=False) for group in ("plot", "style")
    )
    return {name: value for options in groups for name, value in options.kwargs.items()}
