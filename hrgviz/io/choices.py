"""Hold and check the options with which the user says how a file is to be read."""

from dataclasses import dataclass, field
from typing import Any

from hrgviz.conversion.questions import (
    WeightChoice,
    Wording,
    as_argument,
    checked_columns,
    checked_weight,
    is_name_or_position,
)
from hrgviz.errors import InputError, brief_repr


@dataclass(frozen=True)
class Choices:
    """`Choices` holds the options of `read`. An option that is None is detected from the file.

    `wording` is the function that spells an option in notes and errors, since Python, the command
    line and the page each set options in their own way.
    """

    format: str | None = None
    encoding: str | None = None
    columns: tuple[Any, Any] | None = None  # each a title or a position
    header: bool | None = None
    sheet: str | int | None = None
    weight: WeightChoice = None
    wording: Wording = field(default=as_argument, compare=False)
    # This is a field so that comparisons tell `weight=False` from `weight=0`, which equals it.
    wants_weights: bool = field(init=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "columns", checked_columns(self.columns))
        object.__setattr__(self, "weight", checked_weight(self.weight))
        object.__setattr__(self, "wants_weights", self.weight is not False)
        encoding, header, sheet = self.encoding, self.header, self.sheet
        if not (encoding is None or isinstance(encoding, str)):
            raise InputError(
                f"encoding must be a name such as 'cp1251', not {brief_repr(encoding)}"
            )
        if header is False and any(isinstance(column, str) for column in self.columns or ()):
            raise InputError("columns can be titles only with a header; give their positions")
        if header is not None and not isinstance(header, bool):
            raise InputError(f"header must be True, False or None, not {brief_repr(header)}")
        if sheet is not None and not is_name_or_position(sheet):
            raise InputError(f"sheet must be a name, or a position from 0, not {brief_repr(sheet)}")

    def option(self, name: str, value: Any = None) -> str:
        """Return how the user would set an option, such as `header=True` or `--header`.

        Without a value, only the option is named, as in `header=`.
        """
        return self.wording(name, value)
