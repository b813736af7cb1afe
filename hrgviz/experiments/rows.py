"""Define the row of a sweep, and convert rows to a DataFrame and to and from CSV.

The last column, `format`, gives the version of the table:

- 1: only the fixed columns.
- 2: the fixed columns, followed by measures.
- 3: a single line of either kind in which every semicolon is followed by an apostrophe. This keeps
  a spreadsheet that splits at semicolons from running a text such as `a;=6` as a formula. A header
  that is escaped in this way ends in `format 3`.
- 4: a column `inner` before `seed`, and any measures. Only a table that has a row of an inner
  subgraph gets this format.
- 5: like 4, with a column `C` after `avg_degree`. Each row has one of those two, and the other is
  empty. Only a table that has a row sampled by `C` gets this format.
"""

from __future__ import annotations

import csv
import io
import math
import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, get_type_hints

from hrgviz import __version__
from hrgviz.clique import METHODS
from hrgviz.errors import require_choice, require_integer, require_number
from hrgviz.experiments.measures import (
    Value,
    escape_semicolons,
    format_value,
    has_inner_formula,
    is_measure_name,
    parse_value,
    unescape_semicolons,
)

if TYPE_CHECKING:
    import pandas

MAX_SEED = 2**53 - 1  # a browser holds no larger integer exactly
STATUSES = ("ok", "timeout", "failed")

# The last cell of a row, and of a header, whose semicolons are escaped.
_ESCAPED_FORMAT, _ESCAPED_HEADER = "3", "format 3"


class RunKey(NamedTuple):
    """A `RunKey` identifies a row of a sweep by the graph's parameters and the method."""

    n: int
    alpha: float
    avg_degree: float | None
    temperature: float
    calibration: str
    seed: int
    method: str
    inner: bool = False
    C: float | None = None


class Row(NamedTuple):
    """A `Row` holds the result of one method on one graph.

    Each field is a column of the DataFrame and of the CSV file, except that `measures` gives a
    column for each of its names, and `inner` and `C` are columns only in the formats that need
    them. The docstring of `sweep` describes the columns.
    """

    n: int
    alpha: float
    avg_degree: float | None
    temperature: float
    calibration: str
    seed: int
    method: str
    status: str
    m: int | None = None
    initial_size: int | None = None
    kernel_size: int | None = None
    clique_size: int | None = None
    exact: bool = False
    upper_bound: int | None = None
    left_vertices: int | None = None
    left_edges: int | None = None
    INIT: float | None = None
    KERNEL: float | None = None
    ORDER: float | None = None
    CNEEO: float | None = None
    CONST: float | None = None
    INDEP: float | None = None
    BRANCH: float | None = None
    OTHER: float | None = None
    TOTAL: float | None = None
    timeout: float | None = None
    error: str = ""
    release: str = __version__
    inner: bool = False
    C: float | None = None
    measures: Mapping[str, Value] = {}  # a measure that was not run, or that raised, is absent

    @property
    def key(self) -> RunKey:
        """Return the graph's parameters and the method, which identify this row."""
        return RunKey(
            self.n,
            self.alpha,
            self.avg_degree,
            self.temperature,
            self.calibration,
            self.seed,
            self.method,
            self.inner,
            self.C,
        )


def rounded_parameter(value: float) -> float:
    """Round a parameter to 12 significant digits, for comparing it with another.

    `numpy.arange` can give 0.6000000000000001, which a spreadsheet then saves as 0.6. It can
    also give 5.6e-17 for 0, which significant digits alone would not mend.
    """
    return float(f"{round(value, 14):.12g}")


def _parse_integer(name: str, text: str) -> int:
    return require_integer(name, _parse_number(name, text), 0, MAX_SEED)


def _parse_number(name: str, text: str) -> float:
    """Return the finite number in a cell of the column `name`, or raise ValueError."""
    try:
        value = float(text)
    except ValueError:
        raise ValueError(f"{name} must be a number, not {reprlib.repr(text)}") from None
    return require_number(name, value)


def _parse_boolean(name: str, text: str) -> bool:
    return require_choice(name, text.capitalize(), ("True", "False")) == "True"


class _ColumnType(NamedTuple):
    """A `_ColumnType` gives a column's pandas dtype, and the function that parses its cells."""

    dtype: str
    parse: Callable[[str, str], Any]


_COLUMN_TYPES = {
    int: _ColumnType("int64", _parse_integer),
    int | None: _ColumnType(
        "Int64", lambda name, text: _parse_integer(name, text) if text else None
    ),
    float: _ColumnType("float64", _parse_number),
    float | None: _ColumnType(
        "float64", lambda name, text: _parse_number(name, text) if text else None
    ),
    bool: _ColumnType("bool", _parse_boolean),
    str: _ColumnType("str", lambda name, text: text),
}
_COLUMNS = {
    name: _COLUMN_TYPES[hint] for name, hint in get_type_hints(Row).items() if hint in _COLUMN_TYPES
}


class Table(NamedTuple):
    """A `Table` says which optional columns a sweep's table has. One with `C` has `inner` too."""

    measures: Sequence[str] = ()
    has_inner: bool = False
    has_C: bool = False

    @classmethod
    def for_rows(cls, rows: Sequence[Row], measures: Sequence[str]) -> Table:
        """Return the table with these measures that can hold these rows."""
        return cls(measures, any(row.inner for row in rows), any(row.C is not None for row in rows))

    @property
    def fields(self) -> list[str]:
        """Return the columns that are fields of `Row`, in their order."""
        names = [name for name in _COLUMNS if name not in ("inner", "C")]
        # In these places they cannot be taken for measures of the same names.
        if self.has_inner or self.has_C:
            names.insert(names.index("seed"), "inner")
        if self.has_C:
            names.insert(names.index("temperature"), "C")
        return names

    @property
    def names(self) -> list[str]:
        """Return the names of all columns: the fields, the measures, and `format`.

        `format` comes last and is never empty, so that a line which is cut short is always invalid.
        """
        return [*self.fields, *self.measures, "format"]

    @property
    def format(self) -> int:
        """Return the lowest format that has these columns, which the most releases can resume."""
        if self.has_C:
            return 5
        return 4 if self.has_inner else 2 if self.measures else 1


PLAIN_TABLE = Table()


def to_frame(rows: Iterable[Row], measures: Sequence[str] = ()) -> pandas.DataFrame:
    """Return the rows as the DataFrame of a sweep.

    Its dtypes are fixed, and it is sorted by parameters, seed and method.
    """
    import pandas

    ordered = _ordered(rows)
    table = Table.for_rows(ordered, measures)
    columns = {
        name: pandas.Series([getattr(row, name) for row in ordered], dtype=_COLUMNS[name].dtype)
        for name in table.fields
    }
    for name in measures:
        values = [row.measures.get(name, math.nan) for row in ordered]
        columns[name] = pandas.Series(values, dtype=None if values else float)
    columns["format"] = pandas.Series([table.format] * len(ordered), dtype="int64")
    return pandas.DataFrame(columns)


def to_csv(rows: Iterable[Row], table: Table = PLAIN_TABLE) -> str:
    """Return the text of a file that `sweep(out=...)` can resume."""
    lines = (format_row(row, table) for row in _ordered(rows))
    return _line(table.names, _ESCAPED_HEADER) + "".join(lines)


def format_row(row: Row, table: Table) -> str:
    """Return the row as one line of CSV, whose floats read back exactly."""
    fields = (getattr(row, name) for name in table.fields)
    values = (format_value(row.measures.get(name)) for name in table.measures)
    return _line([*fields, *values, table.format], _ESCAPED_FORMAT)


def _line(cells: Sequence[object], escaped_end: str) -> str:
    """Return the cells as a line of CSV.

    If a cell has a formula after a semicolon, all cells are escaped and the last one is replaced by
    `escaped_end`.
    """
    if any(isinstance(cell, str) and has_inner_formula(cell) for cell in cells):
        cells = [escape_semicolons(cell) if isinstance(cell, str) else cell for cell in cells[:-1]]
        cells.append(escaped_end)
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(cells)
    return line.getvalue()


def parse_header(line: str) -> Table:
    """Return the table of a file's first line, or raise ValueError if it cannot be resumed."""
    try:
        names = next(csv.reader([line.rstrip()]))
    except csv.Error:
        names = []
    if names[-1:] == [_ESCAPED_HEADER]:
        names = [*map(unescape_semicolons, names[:-1]), "format"]
    leading = names[: len(PLAIN_TABLE.fields)]
    fixed = Table(has_inner="inner" in leading, has_C="C" in leading)
    measures, wanted = names[len(fixed.fields) : -1], fixed.names
    has_valid_names = len(set(names)) == len(names) and all(map(is_measure_name, measures))
    if names == (table := fixed._replace(measures=measures)).names and has_valid_names:
        return table
    if names == ["", *fixed._replace(measures=measures[1:]).names]:
        raise ValueError(
            "starts with a column of row numbers; save it with to_csv(..., index=False)"
        )
    if len(names) == 1 and names[0].startswith(("n;alpha;", "n\talpha\t")):
        raise ValueError("does not have commas between its columns")
    if len(set(names) & set(wanted)) < len(wanted) / 2:
        raise ValueError("is not the file of a sweep")
    differences = [f"it adds {reprlib.repr(name)}" for name in names if name not in wanted]
    differences += [f"it lacks {name!r}" for name in wanted if name not in names]
    difference = differences[0] if differences else "their order differs"
    raise ValueError(
        f"has the columns of another format: {difference} (this release reads formats 1 to 5)"
    )


def parse_row(line: str, table: Table) -> Row:
    """Return the row that `format_row` was given, or raise a ValueError that names the fault."""
    try:
        cells = next(csv.reader([line]))
    except csv.Error as error:
        raise ValueError(str(error)) from None
    if len(cells) != (count := len(table.names)):
        raise ValueError(f"expected {count} cells, found {len(cells)}")
    if cells[-1] == _ESCAPED_FORMAT:
        cells = [*map(unescape_semicolons, cells[:-1]), str(table.format)]
    fields = zip(table.fields, cells, strict=False)
    row = Row(**{name: _COLUMNS[name].parse(name, text) for name, text in fields})
    if (row.avg_degree is None) == (row.C is None):
        raise ValueError(
            "it must have either avg_degree or C"
            if table.has_C
            else "avg_degree must be a number, not ''"
        )
    require_choice("method", row.method, METHODS)
    require_choice("status", row.status, STATUSES)
    if (number := _parse_integer("format", cells[-1])) != table.format:
        raise ValueError(f"its format is {number}, not {table.format}")
    values = zip(table.measures, cells[len(table.fields) : -1], strict=True)
    return row._replace(measures={name: parse_value(cell) for name, cell in values if cell})


def _ordered(rows: Iterable[Row]) -> list[Row]:
    """Sort the rows by their graph's parameters and seed, and then in the order of `METHODS`."""

    def rank(row: Row) -> tuple[Any, ...]:
        density = (0, row.avg_degree) if row.C is None else (1, row.C)
        graph = row.n, row.alpha, density, row.temperature, row.calibration, row.seed, row.inner
        return *graph, METHODS.index(row.method)

    return sorted(rows, key=rank)
