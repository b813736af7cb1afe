"""Hold the content of a file that is being read, and the notes that its reader makes."""

import re
from dataclasses import dataclass, field
from typing import Any

from hrgviz.io.parse_error import ParseError

HEAD_BYTES = 2**16  # how much of a file's beginning is searched to detect its format

_QUOTED = re.compile(rb'"[^"]*"?')


@dataclass(frozen=True, eq=False)
class Document:
    """A `Document` holds a file's name and content, which is decoded to UTF-8 unless it is binary.

    Attributes
    ----------
    name
        What messages call the file.
    data
        The content, after decompression.
    suffix
        The extension of the innermost file, in lower case: ".mtx" for "A.MTX.gz".
    separator
        The separator of the fields, if we made the text ourselves, as from a workbook or Parquet.
    first_row
        The number that messages give to the first row of such a text: 0 if we added that row as a
        header, and otherwise 1.
    notes
        What a reader assumed or skipped. A copy made by `dataclasses.replace` starts without any.
    findings
        Attributes of the `Plan` that a reader learns only from the whole file, by their names.
    samples
        The cache of `samples_by_separator`: the first rows, as split by each possible separator.
    """

    name: str
    data: bytes = field(default=b"", repr=False)
    suffix: str = ""
    separator: str | None = None
    first_row: int = 1
    notes: list[str] = field(default_factory=list, init=False)
    findings: dict[str, Any] = field(default_factory=dict, init=False, repr=False)
    samples: dict[str, Any] = field(default_factory=dict, init=False, repr=False)

    def note(self, text: str) -> None:
        """Add a note for `Graph.notes`, unless it is there already."""
        if text not in self.notes:
            self.notes.append(text)

    def line_at(self, offset: int) -> int:
        """Return the number of the line that holds the byte at `offset`, for any kind of line end.

        If `separator` is set, rows are counted instead: a line break inside quotes does not count.
        """
        if self.separator is not None:
            return self.first_row + _QUOTED.sub(b"", self.data[:offset]).count(b"\n")
        lf, cr, both = (self.data.count(end, 0, offset) for end in (b"\n", b"\r", b"\r\n"))
        return 1 + lf + cr - both

    def require_text(self) -> None:
        """Raise a ParseError if the document is blank or has a NUL byte, which no text has."""
        if not self.data or self.data.isspace():
            raise ParseError("the file is empty")
        if (zero := self.data.find(b"\0")) >= 0:
            raise ParseError("a NUL byte: the file is damaged, or not text in a known format", zero)
