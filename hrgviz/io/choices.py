"""What the user may decide about a file, and a record of how it was read."""

import numbers
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hrgviz.errors import InputError, brief_repr


class Choices(NamedTuple):
    """The arguments of `read` about tables. None leaves a choice to the evidence."""

    columns: tuple[Any, Any] | None = None  # each a title or a position
    header: bool | None = None
    sheet: str | int | None = None

    @classmethod
    def checked(cls, columns: Any, header: Any, sheet: Any) -> "Choices":
        if columns is not None:
            is_pair = isinstance(columns, list | tuple) and len(columns) == 2
            if not (is_pair and all(map(_is_name_or_position, columns))):
                wanted = "two titles, or two positions from 0"
                raise InputError(f"columns must be {wanted}, not {brief_repr(columns)}")
            if header is False and any(isinstance(column, str) for column in columns):
                raise InputError("columns can be titles only with a header; give their positions")
        if header is not None and not isinstance(header, bool):
            raise InputError(f"header must be True, False or None, not {brief_repr(header)}")
        if sheet is not None and not _is_name_or_position(sheet):
            raise InputError(f"sheet must be a name, or a position from 0, not {brief_repr(sheet)}")
        return cls(None if columns is None else (columns[0], columns[1]), header, sheet)


@dataclass
class Preview:
    """A file's first rows and how they were read, as far as the reading got."""

    format: str = ""
    sheets: list[str] = field(default_factory=list)
    sheet: str | None = None
    rows: list[list[str]] = field(default_factory=list)
    has_header: bool = False
    endpoints: tuple[int, int] | None = None


def _is_name_or_position(value: object) -> bool:
    is_position = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    return isinstance(value, str) or (is_position and 0 <= int(value) < 2**31)  # type: ignore[call-overload]
