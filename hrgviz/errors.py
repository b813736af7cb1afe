"""Define the library's exceptions, the checks that raise them, and quoting for their messages."""

import contextlib
import difflib
import itertools
import math
import numbers
import re
import reprlib
from collections.abc import Collection, Hashable, Iterable
from typing import SupportsInt, TypeGuard, cast

_MOST_COMPARED = 100_000  # names searched for a close match; this many take about a second
_LONGEST_QUOTATION = 80

# Terminal control codes, line separators, bidirectional controls, surrogates and noncharacters.
# `str.isprintable` is too strict: it also rejects a no-break space, and Persian's U+200C.
CONTROL_CHARACTER = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


class InputError(ValueError):
    """An `InputError` is raised when an argument or a file cannot be used.

    Its message names the cause. It is a subclass of `ValueError`. It is also raised for work that
    would exceed the limits on size or the available memory.

    Examples
    --------
    >>> import hrgviz
    >>> try:
    ...     hrgviz.from_edges([(0, 5)], n=3)
    ... except hrgviz.InputError as error:
    ...     print(error)
    edges name vertex 5, but n is 3
    """


class NotEnoughMemory(InputError):
    """`NotEnoughMemory` is raised for work that needs more memory than this process can get.

    Unlike other input errors, it may not arise on another machine.
    """


def is_number(value: object) -> TypeGuard[numbers.Real]:
    """Return whether the value is a real number, other than a bool or a numpy timedelta."""
    is_duration = type(value).__name__ == "timedelta64"  # by name, since numpy loads slowly
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and not is_duration


def require_integer(name: str, value: object, low: int, high: int) -> int:
    """Return `value` as an int in [low, high], or raise an InputError that calls it `name`.

    Whole floats such as 1e6 are accepted.
    """
    if is_number(value):
        with contextlib.suppress(OverflowError, ValueError):  # infinity and NaN
            number = int(cast(SupportsInt, value))
            if number == value and low <= number <= high:
                return number
    wanted = f"a whole number from {low:,} to {high:,}"
    raise InputError(f"{name} must be {wanted}, not {brief_repr(value)}")


def require_number(
    name: str, value: object, low: float = -math.inf, high: float = math.inf
) -> float:
    """Return `value` as a finite float in [low, high], or raise InputError."""
    if is_number(value):
        try:
            number = float(value)
        except OverflowError:
            number = math.inf
        if math.isfinite(number) and low <= number <= high:
            return number
    if math.isfinite(high):
        wanted = f"a number from {low:g} to {high:g}"
    elif math.isfinite(low):
        wanted = f"a finite number of at least {low:g}"
    else:
        wanted = "a finite number"
    raise InputError(f"{name} must be {wanted}, not {brief_repr(value)}")


def require_choice(name: str, value: object, choices: Collection[str]) -> str:
    """Return `value` if it is one of `choices`, or raise InputError."""
    if isinstance(value, str) and value in choices:
        return value
    raise InputError(f"{name} must be one of {', '.join(choices)}, not {brief_repr(value)}")


def require_boolean(name: str, value: object) -> bool:
    """Return `value` as a bool if it equals True or False, or raise InputError."""
    if isinstance(value, Hashable) and value in (True, False):
        return bool(value)
    raise InputError(f"{name} must be True or False, not {brief_repr(value)}")


def require_event(cancel: object) -> None:
    """Raise `InputError` unless `cancel` is None or has an event's `is_set` method."""
    if cancel is not None and not hasattr(cancel, "is_set"):
        raise InputError(f"cancel must be a threading.Event, not {type(cancel).__name__}")


def unknown_name(what: str, name: object, known: Iterable[object]) -> InputError:
    """Return the error for a name that is not among `known`, listing the most similar ones.

    `what` is the kind of thing that was looked for, such as "vertex" or "column".
    """
    wanted = text_of(name)[:200].casefold()
    by_text = {str(each).casefold(): each for each in itertools.islice(known, _MOST_COMPARED)}
    nearest = difflib.get_close_matches(wanted, by_text, 3, cutoff=0.5)
    nearest = nearest or difflib.get_close_matches(wanted, itertools.islice(by_text, 2000), 5, 0)
    listed = ", ".join(brief_repr(by_text[text]) for text in nearest)
    hint = f"the nearest are {listed}" if listed else "there are none"
    return InputError(f"no {what} is named {brief_repr(name)}; {hint}")


def brief_repr(value: object) -> str:
    """Return a repr of any value that fits on one short line of a message."""
    plain = value.item() if getattr(value, "shape", None) == () else value  # type: ignore[attr-defined]
    return shortened(re.sub(r"\n\s*", " ", _SafeRepr().repr(plain)), _LONGEST_QUOTATION)


def escape_controls(text: str) -> str:
    """Return the text with each control character replaced by its Python escape sequence."""
    return CONTROL_CHARACTER.sub(lambda found: ascii(found[0])[1:-1], text)


def quoted(text: str) -> str:
    """Return the text in quotes as `repr` does, but escape only the control characters."""
    quote = '"' if "'" in text and '"' not in text else "'"
    inside = text.replace("\\", "\\\\").replace(quote, "\\" + quote)
    return quote + escape_controls(inside) + quote


def text_of(value: object) -> str:
    """Return `str(value)`, or a short repr if it holds an integer too long for `str`."""
    try:
        return str(value)
    except ValueError:
        return brief_repr(value)


def shortened(text: str, limit: int) -> str:
    """Cut the text to at most `limit` characters, ending in an ellipsis if it was cut."""
    return text if len(text) <= limit else text[: limit - 1] + "…"


class _SafeRepr(reprlib.Repr):
    """A `_SafeRepr` abbreviates values, keeps non-ASCII text and accepts huge integers."""

    def repr_str(self, x: str, level: int) -> str:
        """Quote a string, without its middle if it is long."""
        return quoted(x if len(x) <= self.maxstring else f"{x[:12]}...{x[-13:]}")

    def repr_int(self, x: int, level: int) -> str:
        """Abbreviate an integer, or give only its magnitude if it is huge."""
        if abs(x) < 10**600:  # Python's limit on printing integers can be as low as 640 digits
            return super().repr_int(x, level)
        return f"about {'-' if x < 0 else ''}1e{round(math.log10(abs(x)))}"
