"""How well a reading fits a table, and the error that asks the user to choose one."""

import enum
from collections.abc import Sequence

from hrgviz.io.document import Document
from hrgviz.io.parse_error import ParseError
from hrgviz.io.tables.layout import samples_by_separator
from hrgviz.io.tables.row_blocks import first_rows, line_start


class Fit(enum.Enum):
    """Beside the plain reading, with an edge in each row."""

    NONE = enum.auto()
    UNLIKELY = enum.auto()  # the plain one is taken, with a note
    POSSIBLE = enum.auto()  # the user is asked
    CLEAR = enum.auto()


def question(document: Document, readings: Sequence[str], cause: str = "") -> ParseError:
    """Each of the readings says how to choose it."""
    rows = next(iter(samples_by_separator(document).values()))
    document.preview.rows = document.preview.rows or [row.cells for row in rows[:8]]
    shown = first_rows(document, line_start(document.data, rows[0].offset) if rows else 0)
    return ParseError(
        f"{cause or 'the table can be read in more than one way'}. It begins {shown}. "
        f"Say whether it is {', or '.join(readings)}"
    )
