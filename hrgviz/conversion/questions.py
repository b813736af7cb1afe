"""Ask the user how to read a table, and check the columns that they choose."""

import enum
import numbers
from collections.abc import Callable, Sequence
from typing import Any

from hrgviz.errors import InputError, brief_repr, is_number
from hrgviz.utils.text import excerpt

# A function that spells an option and its value as the user would set it: in Python, by a flag, or
# on the page. For the value None, it names the option alone.
Wording = Callable[[str, Any], str]

# The user's choice of the edges' weights: a column's title or position, or an attribute's name.
# None has them detected, and False reads none. Test for False with `is`, since it equals 0.
WeightChoice = str | int | None

SEVERAL_READINGS = "the table can be read in more than one way"

_SHOWN_ROWS = 3
_SHOWN_CHARACTERS = 36


class ReadingFit(enum.IntEnum):
    """Each member says how well a reading, such as a matrix, fits a table.

    A reading that is CLEAR is taken. For one that is only POSSIBLE, the user is asked.
    """

    NONE = enum.auto()
    POSSIBLE = enum.auto()
    CLEAR = enum.auto()


def as_argument(option: str, value: Any) -> str:
    """Spell an option as an argument in Python, such as `header=True`, or `header=` for None."""
    if value is None:
        return f"{option}="
    return f'{option}="{value}"' if isinstance(value, str) else f"{option}={value!r}"


def question(
    cause: str, rows: Sequence[Sequence[str]], separator: str, readings: Sequence[str]
) -> InputError:
    """Return the error that shows a table's first rows, and asks the user to choose a reading.

    Each of the `readings` is a phrase that names one, together with the option that chooses it.
    """
    gap = separator.strip() or " "
    lines = (gap.join(row[:_SHOWN_CHARACTERS]) for row in rows[:_SHOWN_ROWS])
    shown = " / ".join(excerpt(line, _SHOWN_CHARACTERS) for line in lines)
    ask = "Say whether it is" if len(readings) > 1 else "If that is right, say that it is"
    return InputError(f"{cause}. It begins {shown}. {ask} {', or '.join(readings)}")


def checked_columns(columns: Any) -> tuple[Any, Any] | None:
    """Check the user's choice of two columns and return it as a tuple, or None for no choice."""
    if columns is None:
        return None
    is_pair = isinstance(columns, list | tuple) and len(columns) == 2
    if not (is_pair and all(map(is_name_or_position, columns))):
        wanted = "two titles, or two positions from 0"
        raise InputError(f"columns must be {wanted}, not {brief_repr(columns)}")
    return columns[0], columns[1]


def checked_weight(weight: Any) -> WeightChoice:
    """Check the user's choice of the edges' weights, and return it."""
    if weight is None or weight is False or isinstance(weight, str):
        return weight
    if not is_name_or_position(weight):
        wanted = "a name, a position from 0, or False for no weights"
        raise InputError(f"weight must be {wanted}, not {brief_repr(weight)}")
    return int(weight)


def names_weights(weight: WeightChoice) -> bool:
    """Return whether the choice is a certain column or attribute, rather than None or False."""
    return weight is not None and weight is not False


def is_name_or_position(value: object) -> bool:
    """Return whether the value is text, or a whole number from 0."""
    is_position = is_number(value) and isinstance(value, numbers.Integral)
    return isinstance(value, str) or (is_position and 0 <= int(value) < 2**31)  # type: ignore[call-overload]
