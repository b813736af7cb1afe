"""The library's exception, and the parameter checks that raise it."""

import difflib
import itertools
import math
import numbers
import reprlib
from collections.abc import Collection, Iterable
from typing import SupportsInt, cast

_MOST_COMPARED = 100_000  # names, which takes about a second


class InputError(ValueError):
    """A parameter or a file cannot be used. The message names the cause.

    >>> import hrgviz
    >>> try:
    ...     hrgviz.from_edges([(0, 5)], n=3)
    ... except hrgviz.InputError as error:
    ...     print(error)
    edges name vertex 5, but n is 3
    """


def require_integer(name: str, value: object, low: int, high: int) -> int:
    """Return `value` as an int in [low, high]. Whole floats such as 1e6 are accepted."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        whole = isinstance(value, numbers.Integral) or float(value).is_integer()
        if whole and low <= (number := int(cast(SupportsInt, value))) <= high:
            return number
    raise InputError(f"{name} must be a whole number from {low:,} to {high:,}, not {_show(value)}")


def require_number(
    name: str, value: object, low: float = -math.inf, high: float = math.inf
) -> float:
    """Return `value` as a finite float in [low, high]."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            number = float(value)
        except OverflowError:
            number = math.inf
        if math.isfinite(number) and low <= number <= high:
            return number
    if math.isfinite(high):
        wanted = f"a number from {low:g} to {high:g}"
    else:
        wanted = f"a finite number of at least {low:g}" if math.isfinite(low) else "a finite number"
    raise InputError(f"{name} must be {wanted}, not {_show(value)}")


def require_choice(name: str, value: object, choices: Collection[str]) -> str:
    """Return `value` if it is one of `choices`."""
    if isinstance(value, str) and value in choices:
        return value
    raise InputError(f"{name} must be one of {', '.join(choices)}, not {_show(value)}")


def unknown_name(what: str, name: object, known: Iterable[object]) -> InputError:
    """The error for a label, attribute or column that is not there. It lists the nearest ones."""
    wanted = str(name)[:200].casefold()
    by_text = {str(each).casefold(): each for each in itertools.islice(known, _MOST_COMPARED)}
    nearest = difflib.get_close_matches(wanted, by_text, 3, cutoff=0.5)
    nearest = nearest or difflib.get_close_matches(wanted, itertools.islice(by_text, 2000), 5, 0)
    listed = ", ".join(_show(by_text[text]) for text in nearest)
    hint = f"the nearest are {listed}" if listed else "there are none"
    return InputError(f"no {what} is named {_show(name)}; {hint}")


def _show(value: object) -> str:
    return reprlib.repr(value.item() if getattr(value, "shape", None) == () else value)  # type: ignore[attr-defined]
