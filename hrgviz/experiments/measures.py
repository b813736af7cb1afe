"""Send a sweep's measures to its workers, and convert their values to and from CSV cells.

A measure is a user's function of a graph and a result, which adds a column to the sweep. If it
returns a dict, it adds a column `NAME.KEY` for each key.
"""

import base64
import functools
import math
import numbers
import pickle
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any

import numpy as np

from hrgviz.errors import CONTROL_CHARACTER, InputError, escape_controls, quoted, text_of
from hrgviz.utils.text import excerpt

Value = bool | int | float | str
PickledMeasures = tuple[tuple[str, str], ...]  # pairs of a name and a pickled function in base64

MAX_MEASURES, MAX_NAME_LENGTH = 1000, 100

_FORMULA_STARTS = ("=", "+", "-", "@")
_INNER_FORMULA = re.compile(r';[\s"]*[=+\-@＝＋－＠]')
_TEXT_MARK = "'"  # spreadsheets treat a cell that starts with this as text


def pickled_measures(measures: object, taken: Collection[str]) -> PickledMeasures:
    """Check the user's dict of measures, and return its names with their pickled functions.

    `taken` are the column names that a measure may not have. cloudpickle is used because it can
    pickle a lambda or a notebook's function, together with whatever that refers to.
    """
    import cloudpickle

    if not isinstance(measures, Mapping) or len(measures) > MAX_MEASURES:
        raise InputError(
            f"measures must be a dict of at most {MAX_MEASURES:,} names and functions, such as "
            '{"hub": lambda graph, result: graph.degrees.max()}'
        )
    pairs = []
    for name, function in measures.items():
        if not is_measure_name(name):
            raise InputError(
                f"a measure's name must be a line of at most {MAX_NAME_LENGTH} characters that "
                f"does not begin with {' '.join(_FORMULA_STARTS)} or a blank, not {excerpt(name)}"
            )
        if name in taken:
            raise InputError(f"a sweep has a column {quoted(name)} already; rename the measure")
        if not callable(function):
            raise InputError(f"the measure {quoted(name)} must be a function of (graph, result)")
        try:
            pairs.append((name, base64.b64encode(cloudpickle.dumps(function)).decode()))
        except Exception as error:
            cause = f"the measure {quoted(name)} cannot be sent to a worker: {error}"
            raise InputError(cause) from None
    return tuple(pairs)


def is_measure_name(name: object) -> bool:
    """Return whether this can be the title of a measure's column."""
    if not isinstance(name, str) or not name or not _is_line(name, MAX_NAME_LENGTH):
        return False
    return not name[0].isspace() and not name.startswith(_FORMULA_STARTS)


def _is_line(text: str, longest: int) -> bool:
    """Return whether the text has at most `longest` characters and no control character."""
    return len(text) <= longest and not CONTROL_CHARACTER.search(text)


@functools.lru_cache(MAX_MEASURES)
def unpickled(text: str) -> Callable[..., Any]:
    """Return the function that `pickled_measures` encoded as `text`."""
    return pickle.loads(base64.b64decode(text))


def measure_of(column: str, names: Collection[str]) -> str | None:
    """Return which of the measures `names` a column belongs to, or None.

    That is the measure of the same name, or else the longest NAME for which it is `NAME.KEY`.
    """
    while column and column not in names:
        column = column.rpartition(".")[0]
    return column or None


def column_values(name: str, returned: Any, names: Collection[str]) -> dict[str, Value]:
    """Return the columns and plain values for what the measure `name`, one of `names`, returned.

    Raises InputError if a value is not plain, or if a key cannot give a column of its own.
    """
    values: dict[str, Value] = {}
    for column, value in _flattened(name, returned):
        if len(values) == MAX_MEASURES:
            raise InputError(f"its dict may have at most {MAX_MEASURES:,} keys")
        if not is_measure_name(column):
            raise InputError(
                f"the column {excerpt(column)} has more than {MAX_NAME_LENGTH} characters; "
                "shorten the key"
            )
        if column in values or measure_of(column, names) != name:
            raise InputError(
                f"the column {quoted(column)} belongs to another key or measure; rename one of them"
            )
        try:
            values[column] = plain_value(value)
        except InputError as fault:
            place = "" if column == name else f"for {quoted(column)}, "
            raise InputError(f"{place}{fault}") from None
    return values


def _flattened(column: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Yield the column and value of each entry of a dict, at any depth, or of a single value."""
    if not isinstance(value, Mapping):
        yield column, value
    elif not value:  # a cell must show that the measure was taken, or resuming would run it again
        yield column, None
    else:
        for key, entry in value.items():
            yield from _flattened(f"{column}.{escape_controls(text_of(key))}", entry)


def plain_value(value: Any) -> Value:
    """Convert what a measure returned to a plain bool, int, float or str. None becomes NaN.

    Raises InputError for any other type, and for text that is very long or has control characters.
    """
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        value = value.item()
    if value is None:
        return math.nan
    if isinstance(value, bool):
        return value
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    if isinstance(value, str) and _is_line(value, 30_000):
        return str(value)
    kind = "text of another kind" if isinstance(value, str) else f"a {type(value).__name__}"
    raise InputError(
        f"it must return a number, a truth value, a short line of text or a dict of those, "
        f"not {kind}"
    )


def format_value(value: Value | None) -> str:
    """Return the CSV cell for a measure's value, which is empty for None.

    Text gets a leading apostrophe if it is blank, starts with an apostrophe, or would otherwise be
    read as a formula, a number or a truth value.
    """
    if not isinstance(value, str):
        return "" if value is None else repr(value)
    is_plain = value.strip() and not value.lstrip().startswith((*_FORMULA_STARTS, _TEXT_MARK))
    return value if is_plain and parse_value(value) == value else _TEXT_MARK + value


def has_inner_formula(text: str) -> bool:
    """Return whether a spreadsheet that splits the text at semicolons would find a formula."""
    return bool(_INNER_FORMULA.search(text))


def escape_semicolons(text: str) -> str:
    """Put an apostrophe after each semicolon, so that no part of the text reads as a formula."""
    return text.replace(";", ";" + _TEXT_MARK)


def unescape_semicolons(text: str) -> str:
    """Undo `escape_semicolons`."""
    return text.replace(";" + _TEXT_MARK, ";")


def parse_value(cell: str) -> Value:
    """Return the value that `format_value` was given, for a cell that is not empty."""
    if cell.lower() in ("true", "false"):
        return cell.lower() == "true"
    try:
        return int(cell) if re.fullmatch(r"-?[0-9]+", cell) else float(cell)
    except ValueError:
        return cell.removeprefix(_TEXT_MARK)
