"""One run of a sweep as a row, and rows as a DataFrame or as CSV text."""

from __future__ import annotations

import csv
import io
import reprlib
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, get_type_hints

from hrgviz import __version__
from hrgviz.clique import METHODS
from hrgviz.errors import require_choice, require_integer, require_number

if TYPE_CHECKING:
    import pandas

FORMAT = 1
MAX_SEED = 2**53 - 1  # a browser holds no larger integer exactly
STATUSES = ("ok", "timeout", "failed")

Key = tuple[int, float, float, float, str, int, str]


class Row(NamedTuple):
    """One method on one graph. The fields are the columns of the DataFrame and of the CSV."""

    n: int
    alpha: float
    avg_degree: float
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
    format: int = FORMAT  # last and never empty, so that a line which is cut short is invalid

    @property
    def key(self) -> Key:
        """What was run: the graph's parameters and the method."""
        return self[:7]


def rounded_parameter(value: float) -> float:
    """The same for 0.6 and 0.6000000000000001, as `numpy.arange` gives and a spreadsheet rounds."""
    return float(f"{value:.12g}")


def _integer(name: str, text: str) -> int:
    return require_integer(name, _number(name, text), 0, MAX_SEED)


def _number(name: str, text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        raise ValueError(f"{name} must be a number, not {reprlib.repr(text)}") from None
    return require_number(name, value)


def _truth(name: str, text: str) -> bool:
    return require_choice(name, text.capitalize(), ("True", "False")) == "True"


class _Kind(NamedTuple):
    dtype: str
    parse: Callable[[str, str], Any]


_KINDS = {
    int: _Kind("int64", _integer),
    int | None: _Kind("Int64", lambda name, text: _integer(name, text) if text else None),
    float: _Kind("float64", _number),
    float | None: _Kind("float64", lambda name, text: _number(name, text) if text else None),
    bool: _Kind("bool", _truth),
    str: _Kind("str", lambda name, text: text),
}
_COLUMNS = {name: _KINDS[hint] for name, hint in get_type_hints(Row).items()}

HEADER = ",".join(_COLUMNS) + "\n"


def to_frame(rows: Iterable[Row]) -> pandas.DataFrame:
    """The DataFrame that `sweep` returns: fixed dtypes, sorted by parameters, seed and method."""
    import pandas

    ordered = _ordered(rows)
    return pandas.DataFrame(
        {
            name: pandas.Series([row[index] for row in ordered], dtype=kind.dtype)
            for index, (name, kind) in enumerate(_COLUMNS.items())
        }
    )


def to_csv(rows: Iterable[Row]) -> str:
    """The text of a file that `sweep(out=...)` can resume."""
    return HEADER + "".join(map(format_row, _ordered(rows)))


def format_row(row: Row) -> str:
    """The row as one line of CSV, whose floats read back exactly."""
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(row)
    return line.getvalue()


def header_problem(line: str) -> str | None:
    """Why a file that starts with `line` cannot be resumed, if it cannot."""
    names, wanted = line.rstrip().replace('"', "").split(","), list(_COLUMNS)
    if names == wanted:
        return None
    if names == ["", *wanted]:
        return "starts with a column of row numbers; save it with to_csv(..., index=False)"
    if len(names) == 1 and names[0].startswith(("n;alpha;", "n\talpha\t")):
        return "does not have commas between its columns"
    if len(set(names) & set(wanted)) < len(wanted) / 2:
        return "is not the file of a sweep"
    differences = [f"it adds {reprlib.repr(name)}" for name in names if name not in wanted]
    differences += [f"it lacks {name!r}" for name in wanted if name not in names]
    difference = differences[0] if differences else "their order differs"
    return f"has the columns of another format: {difference} (this release reads format {FORMAT})"


def parse_row(line: str) -> Row:
    """The inverse of `format_row`. Raises ValueError, naming the fault."""
    try:
        cells = next(csv.reader([line]))
    except csv.Error as error:
        raise ValueError(str(error)) from None
    if len(cells) != len(_COLUMNS):
        raise ValueError(f"expected {len(_COLUMNS)} cells, found {len(cells)}")
    columns = zip(_COLUMNS.items(), cells, strict=True)
    row = Row._make(kind.parse(name, text) for (name, kind), text in columns)
    require_choice("method", row.method, METHODS)
    require_choice("status", row.status, STATUSES)
    if row.format != FORMAT:
        raise ValueError(f"its format is {row.format}, not {FORMAT}")
    return row


def _ordered(rows: Iterable[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: (row.key[:-1], METHODS.index(row.method)))
