"""Define the plan that says how a file is read, and the error that carries such a plan."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from hrgviz.errors import InputError
from hrgviz.io.choices import Choices
from hrgviz.io.document import Document
from hrgviz.io.parse_error import ParseError
from hrgviz.utils.text import excerpt

SHOWN_ROWS, SHOWN_COLUMNS = 8, 100


@dataclass(frozen=True)
class Plan:
    """A `Plan` records all that `sniff` has decided about a file, so that `parse` only reads.

    Attributes
    ----------
    document
        The file's content.
    choices
        The options that the user has set.
    format
        The name of the format whose reader gets the plan, or "" while that is undecided.
    container
        The name of the format that the table was taken out of, such as "xlsx".
    encoding
        Python's name for the encoding that the file's text had.
    separator
        The character between a table's fields, or "" for runs of blanks.
    sheets, sheet
        The names of a workbook's sheets, and the name of the one that is read.
    header
        Whether a table's first row holds the titles of its columns.
    columns
        The positions of the two columns that hold the ends of the edges.
    weight
        The position of the column, or the name of the attribute, that gives the edges' weights.
    weight_candidates
        The positions or names of all that could give them. The edges' attributes are known only
        once the file has been read, so `parse_with_plan` completes these two.
    rows
        The first rows, for a preview. If the file is not a table, each line is a row of one cell.
    guessed
        The names of the attributes above that neither the user nor the file has stated.
    notes
        What was assumed, for `Graph.notes`.
    structure
        Whatever else the format's reader needs, such as the offset at which the rows begin.
    lists_vertices
        Whether the table of vertices is wanted from a container, rather than the table of edges.
    nodes
        The plan for a table of vertices that came in the same container as the edges.
    """

    document: Document = field(compare=False)
    choices: Choices = field(default_factory=Choices)
    format: str = ""
    container: str | None = None
    encoding: str | None = None
    separator: str | None = None
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    header: bool | None = None
    columns: tuple[int, int] | None = None
    weight: int | str | None = None
    weight_candidates: tuple[int | str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    guessed: frozenset[str] = frozenset()
    notes: tuple[str, ...] = ()
    structure: Any = field(default=None, compare=False, repr=False)
    lists_vertices: bool = False
    nodes: "Plan | None" = field(default=None, compare=False, repr=False)

    def stating(self, **facts: Any) -> "Plan":
        """Return a copy with these attributes set, and marked as stated rather than guessed."""
        return replace(self, **facts, guessed=self.guessed - facts.keys())

    def guessing(self, **facts: Any) -> "Plan":
        """Return a copy with these attributes set, as guesses unless the user chose them."""
        guessed = {name for name in facts if getattr(self.choices, name, None) is None}
        return replace(self, **facts, guessed=self.guessed | guessed)

    def noting(self, *notes: str) -> "Plan":
        """Return a copy with these notes added, skipping empty ones."""
        return replace(self, notes=(*self.notes, *filter(None, notes)))

    def showing(self, rows: Any) -> "Plan":
        """Return a copy whose preview, `rows`, holds the first rows and columns of these texts."""
        return replace(self, rows=tuple(tuple(row[:SHOWN_COLUMNS]) for row in rows[:SHOWN_ROWS]))

    def without_content(self) -> "Plan":
        """Return a copy without the file's content, which is small enough to keep for display."""
        return replace(self, document=Document(self.document.name), structure=None, nodes=None)


class ReadError(InputError):
    """A `ReadError` says that a file cannot be read, in a message that names the file.

    Attributes
    ----------
    plan
        What had been decided when the reading failed.
    role
        Which file is at fault: that of the "edges", the "nodes" or the "coordinates".
    """

    plan: Plan
    role: str = "edges"


@contextmanager
def errors_with_plan(plan: Plan) -> Iterator[None]:
    """Turn an InputError or MemoryError inside the `with` block into a ReadError with this plan.

    Its message begins with the file's name, and with the sheet and the line where they are known.
    A ReadError passes through unchanged, so the innermost block decides the plan.
    """
    try:
        yield
    except ReadError:
        raise
    except (InputError, MemoryError) as cause:
        document, place = plan.document, plan.document.name
        if plan.sheet is not None:
            place += f", sheet {excerpt(plan.sheet)}"
        if isinstance(cause, ParseError) and cause.offset is not None:
            unit = "line" if document.separator is None else "row"
            place += f", {unit} {document.line_at(cause.offset)}"
        reason = cause if isinstance(cause, InputError) else "there is not enough memory to read it"
        error = ReadError(f"{place}: {reason}")
        error.plan = plan.without_content()
        raise error from None
