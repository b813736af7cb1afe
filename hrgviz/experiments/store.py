"""The CSV file that keeps a sweep's rows as they finish.

Rows are only appended, one line each, so a kill can spoil nothing but the last line. A run that is
repeated is appended too, and its older line goes when the file is closed.
"""

import contextlib
import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import filelock

from hrgviz.errors import InputError
from hrgviz.experiments.rows import HEADER, Key, Row, format_row, header_fault, parse_row, to_csv

_HEADER = HEADER.encode()


class Store:
    """The latest row of each run. With a stream, every new row is also written at once."""

    def __init__(self) -> None:
        self.rows: dict[Key, Row] = {}
        self.stream: BinaryIO | None = None
        self.lines = 0

    def add(self, row: Row) -> None:
        """Keep `row` in place of an earlier row of the same run, but no failure for a result."""
        earlier = self.rows.get(row.key)
        if row.status == "failed" and earlier and earlier.status != "failed":
            return
        self.rows[row.key] = row
        self.lines += 1
        if self.stream:
            with _explained(self.stream.name):
                self.stream.write(format_row(row).encode())
                self.stream.flush()


@contextlib.contextmanager
def open_store(out: str | os.PathLike[str] | None) -> Iterator[Store]:
    """The store of the file `out`, which no other sweep can open meanwhile; or one in memory."""
    store = Store()
    if out is None:
        yield store
        return
    if not isinstance(out, str | os.PathLike):
        raise InputError(f"out must be a path, not {type(out).__name__}")
    with _explained(out):
        named = Path(out).expanduser()
        path = named.resolve()
        usable = path.is_file() or (path.parent.is_dir() and not named.exists())
    if not usable:
        raise InputError(f"out must name a file in a folder that exists, not {out}")
    with _locked(path):
        with _explained(path):
            stream = path.open("a+b")
        try:
            with _explained(path):
                _load(stream, store)
            store.stream = stream
            yield store
        finally:
            with _explained(path):
                stream.close()
                if store.stream and store.lines > len(store.rows):
                    _replace(path, to_csv(store.rows.values()))


def _load(stream: BinaryIO, store: Store) -> None:
    """Read the rows, and only then mend the end of the file, so that a refusal changes nothing."""
    stream.seek(0)
    header = stream.readline(4 * len(_HEADER))
    if header != _HEADER and _HEADER.startswith(header):  # empty, or cut within the header
        stream.write(_HEADER[len(header) :])
        return
    if fault := header_fault(header.decode("utf-8-sig", errors="replace")):
        raise _refusal(stream, fault)
    line = header
    for number, line in enumerate(stream, start=2):
        try:
            if line.strip(b", \t\r\n"):  # a spreadsheet may add rows of empty cells
                store.add(parse_row(line.decode()))
        except ValueError as fault:
            if line.endswith(b"\n"):
                raise _refusal(stream, f"cannot be read at line {number}: {fault}") from None
            stream.truncate(stream.tell() - len(line))
            return
    if not line.endswith(b"\n"):
        stream.write(b"\n")


def _refusal(stream: BinaryIO, reason: str) -> InputError:
    return InputError(f"{stream.name} {reason}. It is unchanged; choose another file for out")


def _replace(path: Path, text: str) -> None:
    draft = path.with_name(f".{path.name}.draft")
    with draft.open("wb") as stream:
        stream.write(text.encode())
        stream.flush()
        os.fsync(stream.fileno())
    shutil.copymode(path, draft)
    draft.replace(path)


@contextlib.contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Hold a lock of the operating system, which a killed process releases too."""
    lock_path = path.with_name(f".{path.name}.lock")
    lock = filelock.FileLock(lock_path, blocking=False)
    with _explained(path):
        try:
            lock.acquire()
        except filelock.Timeout:
            raise InputError(f"another sweep is writing to {path}") from None
    try:
        yield
    finally:
        with contextlib.suppress(OSError):  # Windows refuses, and filelock removes it there
            lock_path.unlink()
        lock.release()


@contextlib.contextmanager
def _explained(path: object) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write to {path}: {error.strerror or error}") from None
