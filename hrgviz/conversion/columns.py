"""Represent a table and its columns in one form, for both files and DataFrames."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from hrgviz.conversion.questions import Wording, question
from hrgviz.conversion.titles import Pair
from hrgviz.errors import CONTROL_CHARACTER, InputError, unknown_name
from hrgviz.utils.arrays import Flags, Floats, Int64s
from hrgviz.utils.text import excerpt

NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")

Cells: TypeAlias = NDArray[Any] | pa.Array  # a column's numbers, or its texts

MISSING = r"(?i)^(|n/?a|nan|nat|<na>|null|none|-?inf)$"
_MONTH = r"(jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz]|q[1-4])[a-z]*\.?"
_DATE = "(?i)^({})([ T:,].*)?$".format(
    "|".join(
        (
            r"[0-9]{4}[-/][0-9]{1,2}([-/][0-9]{1,2})?",
            r"[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2,4}",
            r"[0-9]{1,2}:[0-9]{2}",
            rf"[0-9]{{1,2}}\.?[ -]{_MONTH}[ -][0-9]{{2,4}}",
            rf"{_MONTH}[ -]([0-9]{{1,2}},? )?[0-9]{{4}}",
        )
    )
)
_YEARS = (1500, 2100)
_UNIX_TIMES = (9 * 10**8, 22 * 10**8)  # in seconds, from 1998 to 2039
# Sorted numbers count as times if their steps are multiples of one this large. A smaller step would
# also match the ends of disjoint edges (0, 2, 4, ...).
_SHORTEST_STEP = 5
_ROWS_FOR_FLAGS = 7  # fewer rows may well have just two names in a column


@dataclass(frozen=True)
class Column:
    """A `Column` holds a column's cells as integer keys, which are equal where the cells are.

    Attributes
    ----------
    keys
        A key for each row. The key of a whole number is that number. That of an empty cell has no
        meaning.
    is_given
        For each row, whether its cell is not empty or a word for a missing value, such as `NA`.
    kind
        What the cells are: whole numbers, numbers with fractions, dates or other text.
    """

    keys: Int64s
    is_given: Flags
    kind: Literal["whole", "fraction", "date", "text"]

    @cached_property
    def value_counts(self) -> tuple[Int64s, Int64s]:
        """Return the distinct keys in ascending order, and the number of rows with each."""
        return np.unique(self.keys[self.is_given], return_counts=True)

    @property
    def distinct_share(self) -> float:
        """Return the number of distinct values divided by the number of rows."""
        return len(self.value_counts[0]) / max(len(self.keys), 1)

    @cached_property
    def resembles(self) -> str:
        """Return what the cells look like, or "" if they look like the names of vertices.

        The answers are "measurements" (fractions), "dates", "remarks" (at least half are empty),
        "flags" (only two values), "years", "row numbers" and "times". Messages quote these words.
        """
        values, rows = self.value_counts[0], len(self.keys)
        if self.kind in ("fraction", "date"):
            return "measurements" if self.kind == "fraction" else "dates"
        if 2 * self.is_given.sum() <= rows:
            return "remarks"
        if len(values) == 2 and rows >= _ROWS_FOR_FLAGS:
            return "flags"
        if self.kind == "text":
            return ""
        low, high = int(values[0]), int(values[-1])
        if _YEARS[0] <= low and high <= _YEARS[1]:
            return "years"
        if len(values) == rows == high - low + 1 and rows > 2:
            return "row numbers"
        is_unix_time = any(
            _UNIX_TIMES[0] * per_second <= low <= high <= _UNIX_TIMES[1] * per_second
            for per_second in (1, 1000)
        )
        rises_in_steps = len(values) > 2 and np.gcd.reduce(np.diff(values)) >= _SHORTEST_STEP
        is_sorted = (self.keys[1:] >= self.keys[:-1]).all()
        return "times" if is_unix_time or (rises_in_steps and is_sorted) else ""


Columns = Mapping[int, Column]  # by their positions in the table


@dataclass(frozen=True)
class Table:
    """A `Table` gives what is needed to choose the columns of a file or a DataFrame.

    Attributes
    ----------
    titles
        A title for each column, or an empty sequence if the table has none.
    rows
        The first rows below the titles, as text.
    read
        `read(columns, count)` returns the cells of these columns by position, and whether they are
        from all rows. It samples about `count` rows from all over the table, or all for None.
    wording
        The function that spells the user's options in messages.
    separator
        What stands between the cells where a message shows rows.
    """

    titles: Sequence[str]
    rows: Sequence[Sequence[str]]
    read: Callable[[Sequence[int], int | None], tuple[Mapping[int, Cells], bool]]
    wording: Wording
    separator: str = ","

    @cached_property
    def width(self) -> int:
        """Return the number of titles, or else of cells in the shortest of the first rows."""
        return len(self.titles) or min(map(len, self.rows), default=2)

    @property
    def first_rows(self) -> list[Sequence[str]]:
        """Return the titles, if there are any, and the first rows below them."""
        return [self.titles, *self.rows] if self.titles else list(self.rows)

    def title(self, column: int) -> str:
        """Return the column's title, or "" if it has none."""
        return self.titles[column] if column < len(self.titles) else ""

    def name(self, column: int) -> str:
        """Return what a message calls the column: its quoted title, or else its position."""
        return excerpt(self.title(column)) if self.title(column) else f"column {column}"

    def typed_name(self, column: int) -> str | int:
        """Return what the user can type to choose the column: its title, or else its position."""
        title = self.title(column)
        # A command line takes a number for a position, and a leading dash for a flag.
        can_be_typed = not (
            CONTROL_CHARACTER.search(title) or title.isdecimal() or title[:1] == "-"
        )
        return title if title and can_be_typed and self.titles.count(title) == 1 else column

    def offer_as_edges(self, pair: Pair) -> str:
        """Return a phrase that offers these columns as edges, and says how to choose them."""
        names = tuple(map(self.typed_name, pair))
        by_title = all(isinstance(name, str) for name in names)
        option = self.wording("columns", names if by_title else pair)
        return f"a list of edges in {self.name(pair[0])} and {self.name(pair[1])} ({option})"

    def question(self, cause: str, readings: Iterable[str]) -> InputError:
        """Return the error that shows the first rows, and asks for one of the readings."""
        return question(cause, self.first_rows, self.separator, list(readings))

    def positions(self, chosen: tuple[Any, Any]) -> Pair:
        """Return the positions of two columns that the user gave by title or by position."""
        source, target = map(self.position, chosen)
        if source == target:
            raise InputError("the ends of the edges must be in two different columns")
        return source, target

    def position(self, column: str | int) -> int:
        """Return the position of a column given by position or by title, ignoring case."""
        if not isinstance(column, str):
            width = max(map(len, self.first_rows), default=2)
            if column >= width:
                raise InputError(
                    f"there is no column {column}: they are counted from 0 to {width - 1}"
                )
            return int(column)
        if column in self.titles:
            return self.titles.index(column)
        folded = [title.casefold() for title in self.titles]
        if column.casefold() not in folded:
            raise unknown_name("column", column, next(iter(self.first_rows), ()))
        return folded.index(column.casefold())


def as_numbers(cells: Cells) -> Floats | None:
    """Return the cells as numbers with NaN for an empty one, or None if one of them is text."""
    if isinstance(cells, np.ndarray):
        return cells.astype(np.float64)
    is_missing = pc.match_substring_regex(cells, MISSING)
    is_number = pc.match_substring_regex(cells, f"^{NUMBER.pattern}$")
    if not pc.all(pc.or_(is_missing, is_number), min_count=0).as_py():
        return None
    texts = pc.if_else(is_missing, pa.scalar("nan", cells.type), cells)
    return np.asarray(pc.replace_substring(texts, ",", ".").cast(pa.float64()))


def as_columns(cells: Mapping[int, Cells]) -> dict[int, Column]:
    """Turn the cells of each column into a `Column`. Equal texts get equal keys in all columns."""
    columns, texts = {}, {}
    for position, each in cells.items():
        if isinstance(each, np.ndarray) and each.dtype.kind == "i":
            columns[position] = Column(each.astype(np.int64), np.ones(len(each), bool), "whole")
        elif (numbers := as_numbers(each)) is not None:
            columns[position] = _number_column(numbers)
        else:
            texts[position] = each
    if texts:
        encoded = pa.concat_arrays(list(texts.values())).dictionary_encode()
        is_missing, is_date = (
            np.asarray(pc.match_substring_regex(encoded.dictionary, pattern))
            for pattern in (MISSING, _DATE)
        )
        rows_of_keys = np.asarray(encoded.indices).astype(np.int64).reshape(len(texts), -1)
        for position, keys in zip(texts, rows_of_keys, strict=True):
            has_dates = (is_date | is_missing)[keys].all()
            columns[position] = Column(keys, ~is_missing[keys], "date" if has_dates else "text")
    return dict(sorted(columns.items()))


def _number_column(numbers: Floats) -> Column:
    """Return the `Column` of these numbers. If any is a fraction, their bits serve as the keys."""
    is_given = np.isfinite(numbers)
    numbers = np.where(is_given, numbers, 0.0)
    if ((numbers == np.floor(numbers)) & (np.abs(numbers) < 2.0**63)).all():
        return Column(numbers.astype(np.int64), is_given, "whole")
    return Column(numbers.view(np.int64), is_given, "fraction")
