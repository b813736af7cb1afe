"""Keep a sweep's rows in a CSV file as they finish, so that the sweep can be resumed.

Rows are only appended, one line each, so killing the process can spoil only the last line. A run
that is repeated is appended too, and its older line is removed when the file is closed. In a
compressed file each new line is a separate compressed stream, and closing joins them into one. A
new measure, a new key of a measure's dict, or the first row with `inner` or `C` needs a new column.
The whole file is then rewritten, all at once or not at all.
"""

import contextlib
import io
import lzma
import operator
import warnings
import zlib
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import Any, BinaryIO

from hrgviz.errors import InputError, shortened
from hrgviz.experiments.file_lock import locked
from hrgviz.experiments.measures import MAX_MEASURES, measure_of
from hrgviz.experiments.rows import (
    PLAIN_TABLE,
    Row,
    RunKey,
    Table,
    format_row,
    parse_header,
    parse_row,
    rounded_parameter,
    to_csv,
)
from hrgviz.experiments.tasks import SweepTask
from hrgviz.utils.files import COMPRESSIONS, FilePath, output_path, replacing

_HEADER = to_csv([]).encode()
_LONGEST_HEADER = 2**20
_MOST_COLUMNS = 2 * MAX_MEASURES  # of measures; their header stays within `_LONGEST_HEADER`
_OTHER_FORMATS = {
    *(".7z", ".br", ".lz4", ".lzma", ".rar", ".tar", ".tgz", ".z", ".zip", ".zst"),
    *(".arrow", ".db", ".feather", ".h5", ".hdf5", ".nc", ".npy", ".npz", ".parquet", ".sqlite"),
    *(".dta", ".mat", ".ods", ".pickle", ".pkl", ".rds", ".tab", ".tsv", ".xls", ".xlsx"),
    *(".gexf", ".graphml", ".htm", ".html", ".json", ".jsonl", ".md", ".tex", ".xml", ".yaml"),
    *(".jpg", ".pdf", ".png", ".svg"),
}


class _SweepFile:
    """A `_SweepFile` writes to the file of a sweep, and leaves it readable if a write fails."""

    def __init__(self, path: Path, compression: Any) -> None:
        self._path = path
        self._encode = compression.compress if compression else bytes
        self._stream: io.FileIO | None = None

    def append(self, line: str) -> None:
        """Add a line at once, so that a kill cannot lose it. If only a part fits, add nothing."""
        with _reporting_os_errors(self._path):
            stream = self._stream = self._stream or io.FileIO(self._path, "a")
            size, rest = stream.seek(0, io.SEEK_END), self._encode(line.encode())
            try:
                while rest:
                    rest = rest[stream.write(rest) :]
            except BaseException:
                # Half a compressed stream would make pandas refuse the whole file.
                stream.truncate(size)
                raise

    def rewrite(self, rows: Iterable[Row], table: Table) -> None:
        """Replace the file by one with these rows."""
        self.close()
        with replacing(self._path) as file:
            file.write(self._encode(to_csv(rows, table).encode()))

    def close(self) -> None:
        """Close the file until the next line is added."""
        stream, self._stream = self._stream, None
        if stream:
            with _reporting_os_errors(self._path):
                stream.close()


class Store:
    """A `Store` holds the latest row of each run of a sweep.

    Attributes
    ----------
    rows
        The rows, by their key.
    table
        The optional columns.
    measures
        The names of the measures that the present sweep takes.
    file
        If set, each added row is written to it.
    lines
        The number of rows added, including those that have since been replaced.
    """

    def __init__(self) -> None:
        self.rows: dict[RunKey, Row] = {}
        self.table = PLAIN_TABLE
        self.measures: Collection[str] = ()
        self.file: _SweepFile | None = None
        self.lines = 0

    def add(self, row: Row) -> None:
        """Add `row`, in place of any earlier row of the same run.

        A run that failed without a result does not replace an "ok" or "timeout" row. The earlier
        row's measures are kept, unless `row` has new values for them.
        """
        if earlier := self.rows.get(row.key):
            failed_without_result = row.status == "failed" and row.clique_size is None
            if failed_without_result and earlier.status != "failed":
                return
            measures = {**earlier.measures, **row.measures}
            if earlier.status == "ok":  # it was run again for its measures, and keeps its timings
                row = earlier._replace(status=row.status, error=row.error) if row.error else earlier
            row = row._replace(measures=measures)
        self.rows[row.key] = row
        self.lines += 1
        if row.measures.keys() - self.table.measures:
            self._add_columns(row.measures)
            if self.file:
                self.file.rewrite(self.rows.values(), self.table)
        elif self.file:
            self.file.append(format_row(row, self.table))

    def within_column_limit(self, row: Row) -> Row:
        """Return the row, or a failed one without measures if it would make the table too wide."""
        new = row.measures.keys() - self.table.measures
        if not new or len(self.table.measures) + len(new) <= _MOST_COLUMNS:
            return row
        error = f"the measures' dicts have more than {_MOST_COLUMNS:,} different keys; use fewer"
        return row._replace(status="failed", error=error, measures={})

    def _add_columns(self, columns: Iterable[str]) -> None:
        """Add columns to the table, beside the others of their measure.

        A measure's columns are sorted, so that their order does not depend on which graph finished
        first. One that has returned only dicts loses the empty column of its bare name.
        """
        by_measure: dict[str, set[str]] = {}
        for column in [*self.table.measures, *columns]:
            by_measure.setdefault(measure_of(column, self.measures) or column, set()).add(column)
        for name, own in by_measure.items():
            if len(own) > 1 and not any(name in row.measures for row in self.rows.values()):
                own.discard(name)
        ordered = [column for own in by_measure.values() for column in sorted(own)]
        self.table = self.table._replace(measures=ordered)

    def with_stored_parameters(self, tasks: list[SweepTask]) -> list[SweepTask]:
        """Return the tasks, with each point replaced by a stored one that differs only by rounding.

        So a task with α = 0.6000000000000001 finds the stored rows of α = 0.6.
        """
        names = ("alpha", "avg_degree", "C", "temperature")
        point_of = operator.attrgetter(*names)

        def rounded(point: tuple[float | None, ...]) -> tuple[float | None, ...]:
            return tuple(None if value is None else rounded_parameter(value) for value in point)

        stored = dict.fromkeys(map(point_of, self.rows))
        by_rounded = {rounded(point): point for point in stored}

        def matched(task: SweepTask) -> SweepTask:
            """Return the task with the stored point that matches its own, if there is one."""
            if (point := point_of(task)) in stored:
                return task
            values = by_rounded.get(rounded(point), point)
            return task._replace(**dict(zip(names, values, strict=True)))

        return list(dict.fromkeys(map(matched, tasks))) if stored else tasks

    def unfinished(self, task: SweepTask) -> SweepTask:
        """Return the task with only the methods that still need to run.

        A method is done if its stored row has all the task's measures, and either is "ok" or timed
        out under a limit at least as long as the task's.
        """
        names = {name for name, _ in task.measures}

        def is_settled(row: Row | None) -> bool:
            """Return whether running the method again could not improve on this row."""
            if row is None or names - {measure_of(column, names) for column in row.measures}:
                return False
            if row.timeout is not None and task.time_limit is not None:
                return task.time_limit <= row.timeout
            return row.status == "ok"

        methods = (name for name in task.methods if not is_settled(self.rows.get(task.key(name))))
        return task._replace(methods=tuple(methods))

    def rows_of(self, tasks: list[SweepTask]) -> list[Row]:
        """Return the stored rows that belong to these tasks."""
        keys = (task.key(method) for task in tasks for method in task.methods)
        return [self.rows[key] for key in keys if key in self.rows]


@contextlib.contextmanager
def open_store(out: FilePath | None, wanted: Table = PLAIN_TABLE) -> Iterator[Store]:
    """Yield a store that is loaded from the file `out`, and appends its new rows to that file.

    The file is locked against other sweeps until the block ends. If `out` is None, the store is
    only in memory. Its table gets the `wanted` columns, besides those that the file has.
    """
    store = Store()
    store.measures = set(wanted.measures)
    if out is None:
        store.table = wanted
        yield store
        return
    path, compression = _checked_output(out)
    file = _SweepFile(path, compression)
    with contextlib.ExitStack() as stack:
        with _reporting_os_errors(path):
            stack.enter_context(locked(path))
            if compression:
                _load_compressed(path, compression, store)
            else:
                with path.open("a+b") as stored:
                    _load(stored, path, store)
        if (widened := _widened(store.table, wanted, path)).names != store.table.names:
            store.table = widened
            file.rewrite(store.rows.values(), store.table)
        store.file, loaded = file, store.lines

        def tidy() -> None:
            """Close the file, remove the lines of replaced rows, and join compressed streams."""
            file.close()
            has_replaced_rows = store.lines > len(store.rows)
            if has_replaced_rows or (compression and store.lines > loaded):
                file.rewrite(store.rows.values(), store.table)

        try:
            yield store
        except BaseException:
            with contextlib.suppress(InputError):  # a full disk must not hide the first error
                tidy()
            raise
        tidy()


def _widened(stored: Table, wanted: Table, path: Path) -> Table:
    """Return the table that has the columns of both, or raise InputError if two would clash."""
    present = {measure_of(column, wanted.measures) for column in stored.measures}
    measures = [*stored.measures, *(name for name in wanted.measures if name not in present)]
    table = Table(measures, stored.has_inner or wanted.has_inner, stored.has_C or wanted.has_C)
    if clashes := set(measures) & set(table.fields):
        kind = "graphs sampled by C" if table.has_C else "inner subgraphs"
        raise _refusal(path, f"cannot hold both {kind} and a measure named {min(clashes)!r}")
    return table


def _checked_output(out: FilePath) -> tuple[Path, Any]:
    """Return the resolved path of `out`, and the compression module for its suffix or None.

    A suffix of another format, such as .xlsx, is refused unless the file already holds a sweep.
    """
    named = output_path("out", out)
    with _reporting_os_errors(out):
        path = named.resolve()
        exists = path.is_file()
        if not exists and (named.exists() or not path.parent.is_dir()):
            raise InputError(f"out must name a file in a folder that exists, not {out}")
    compression = COMPRESSIONS.get(named.suffix.lower())
    suffix = (named.with_suffix("") if compression else named).suffix.lower()
    if suffix in _OTHER_FORMATS or suffix in COMPRESSIONS:
        advice = f"a sweep writes CSV, not {suffix}: name the file .csv, or .csv.gz, .bz2 or .xz"
        with _reporting_os_errors(path):
            if not (exists and _is_plain_sweep(path)):
                raise InputError(f"cannot write to {out}, since {advice}")
        warnings.warn(f"resuming {out}, though {advice}", stacklevel=5)
    return path, compression


def _is_plain_sweep(path: Path) -> bool:
    """Return whether the file starts with a sweep's uncompressed header.

    The name does not tell, since a file of format 1 may be plain CSV under any name.
    """
    with path.open("rb") as stream:
        return stream.readline(_LONGEST_HEADER).startswith(_HEADER.removesuffix(b"format\n"))


def _load_compressed(path: Path, compression: Any, store: Store) -> None:
    """Load a compressed file into the store, and rewrite it as one complete stream."""
    text = io.BytesIO()
    if path.exists():
        opener = open if _is_plain_sweep(path) else compression.open
        try:
            with opener(path, "rb") as lines, contextlib.suppress(EOFError):  # a cut-off end
                text.writelines(lines)
        except (OSError, zlib.error, lzma.LZMAError) as error:
            raise _refusal(path, f"cannot be decompressed ({error})") from None
    _load(text, path, store)
    with replacing(path) as file:
        file.write(compression.compress(text.getvalue()))


def _load(stream: BinaryIO, path: Path, store: Store) -> None:
    """Read the stream's rows into the store, and repair its end so that lines can be appended.

    A last line that is cut short is dropped. Any other fault raises InputError before anything has
    been changed.
    """
    stream.seek(0)
    header = stream.readline(_LONGEST_HEADER)
    if header != _HEADER and _HEADER.startswith(header):  # empty, or cut within the header
        stream.write(_HEADER[len(header) :])
        return
    try:
        store.table = parse_header(header.decode("utf-8-sig", errors="replace"))
    except ValueError as fault:
        raise _refusal(path, str(fault)) from None
    line = header
    for number, line in enumerate(stream, start=2):
        try:
            if line.strip(b", \t\r\n"):  # a spreadsheet may add rows of empty cells
                store.add(parse_row(line.decode(), store.table))
        except ValueError as fault:
            if line.endswith(b"\n"):
                raise _refusal(path, f"cannot be read at line {number}: {fault}") from None
            stream.truncate(stream.tell() - len(line))
            return
    if not line.endswith(b"\n"):
        stream.write(b"\n")


def _refusal(path: Path, reason: str) -> InputError:
    """Return the error for a file that cannot be resumed."""
    return InputError(f"{path} {reason}. It is unchanged; choose another file for out")


@contextlib.contextmanager
def _reporting_os_errors(path: object) -> Iterator[None]:
    """Turn an OSError in the block into an InputError that names `path`."""
    try:
        yield
    except OSError as error:
        place = shortened(str(path), 300)
        raise InputError(f"cannot write to {place}: {error.strerror or error}") from None
