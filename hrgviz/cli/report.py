"""Print what a command has to say about one graph, which may be one of many."""

import contextlib
import math
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from hrgviz.cli.rows import cell, file_cell, file_text, flattened, json_text, print_cells
from hrgviz.cli.terminal import (
    STANDARD_INPUT,
    STANDARD_INPUT_TITLE,
    print_message,
    printable,
    run_with_progress,
)

Value = TypeVar("Value")


@dataclass(frozen=True)
class Report:
    """A `Report` prints the notes, the progress and the results of the work on one graph.

    Attributes
    ----------
    as_json
        Whether results are printed as JSON.
    file
        The file that each row and message names, or None if the output is of one graph alone.
    columns
        The columns of a row, after `file`.
    position
        Which of the files this is, such as "3/20".
    """

    as_json: bool = False
    file: str | None = None
    columns: Sequence[str] = ()
    position: str = ""

    def run(self, work: Callable[[], Value]) -> Value:
        """Return the value of long work. Show its progress, and turn its warnings into notes."""
        subject = "" if self.file is None else printable(f"{self.position} {self.title}")
        with self._warnings_as_notes():
            return run_with_progress(work, subject)

    def note(self, *notes: str) -> None:
        """Print notes to standard error."""
        for note in notes:
            print_message(f"note: {self.named(note)}")

    def tell(self, message: str) -> None:
        """Print a line to standard error."""
        print_message(self.named(message))

    def named(self, message: str) -> str:
        """Return a message with the file's name before it, if there are many files."""
        return message if self.file is None else f"{self.title}: {message}"

    def show(self, record: Mapping[str, Any], summary: Mapping[str, str]) -> None:
        """Print a result: its record as a row or as JSON, or else its summary for a reader."""
        if self.file is not None:
            self.print_row(record)
        elif self.as_json:
            print(json_text(record, indent=2), flush=True)
        else:
            width = max(map(len, summary)) + 2
            lines = (f"{title:{width}}{text}" for title, text in summary.items())
            print(*lines, sep="\n", flush=True)

    def print_row(self, record: Mapping[str, Any]) -> None:
        """Print the file's name with a record: all of it as a line of JSON, or its columns."""
        assert self.file is not None
        if self.as_json:
            print_cells([json_text({"file": file_text(self.file), **record})])
        else:
            values = flattened(record)
            print_cells([file_cell(self.file), *(cell(values[name]) for name in self.columns)])

    @property
    def title(self) -> str:
        """Return what messages call the file."""
        return STANDARD_INPUT_TITLE if self.file == STANDARD_INPUT else file_text(self.file or "")

    @contextlib.contextmanager
    def _warnings_as_notes(self) -> Iterator[None]:
        """Print the block's warnings as notes after it, when no progress line is in their way."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)  # the next file may earn the same one
            warnings.simplefilter("ignore", DeprecationWarning)  # pyparsing's are of both kinds
            try:
                yield
            finally:
                for text in dict.fromkeys(str(each.message) for each in caught):
                    self.note(text)


def rounded(value: float) -> str:
    """Return a number for a summary: to four digits, but with all of those before the point."""
    if math.isnan(value):
        return "undefined"
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
