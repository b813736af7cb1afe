"""Define the options that say how a graph's file is read, and read a file by them."""

from __future__ import annotations

import argparse
import contextlib
import math
import os
import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import hrgviz
from hrgviz.cli.flags import column, given_options, number
from hrgviz.cli.inputs import SIDE_FILES, side_files
from hrgviz.cli.parser import OnOrOff
from hrgviz.cli.report import Report
from hrgviz.cli.terminal import STANDARD_INPUT, STANDARD_INPUT_TITLE, as_flag
from hrgviz.errors import InputError

_CHOICES = ("format", "encoding", "columns", "header", "sheet", "weight")
_THRESHOLD_OPTIONS = ("min_weight", "max_weight", "absolute")
READING_OPTIONS = (*_CHOICES, *SIDE_FILES, *_THRESHOLD_OPTIONS)

_CHUNK_BYTES = 2**20


class _ListFormats(argparse.Action):
    """A `_ListFormats` action prints the formats that can be read, and exits."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from hrgviz.io.registry import formats  # not at the top, where it would slow down --help

        for each in formats().values():
            if each.read or each.unpack:
                line = f"{each.name:14}{each.title:28}{' '.join(each.suffixes)}"
                print(line.rstrip(), flush=True)
        parser.exit()


def add_reading_options(parser: Any) -> None:
    """Add the options that say how a graph's file is read, to a parser or a group."""
    add = parser.add_argument
    add(
        "--nodes",
        metavar="FILE",
        help="a second table that lists the vertices, with their names and attributes; "
        "{name} and {folder} in it stand for those of the graph's file (default: none)",
    )
    add(
        "--coordinates",
        metavar="FILE",
        help="a table of the vertices' hyperbolic coordinates, with columns such as 'r phi' or "
        "'name r theta'; {name} and {folder} in it stand for those of the graph's file (default: "
        "those in the graph's file, if it has any)",
    )
    add(
        "--format",
        metavar="NAME",
        help="the format of the graph's file, such as matrix or adjlist; --help-formats lists "
        "them (default: detected from the file's content and extension)",
    )
    add(
        "--help-formats",
        action=_ListFormats,
        nargs=0,
        help="list the names that --format takes, with their titles and extensions, and exit",
    )
    add(
        "--encoding",
        metavar="NAME",
        help="the text encoding of the input files, such as cp1251 (default: detected among "
        "UTF-8, UTF-16, UTF-32 and Windows-1252)",
    )
    add(
        "--columns",
        nargs=2,
        type=column,
        metavar=("FROM", "TO"),
        help="the two columns of a table that hold the ends of the edges, by title or by position "
        "from 0; a number is always a position (default: detected)",
    )
    add(
        "--header",
        action=OnOrOff,
        help="whether the first row of a table holds the titles of its columns (default: detected)",
    )
    add(
        "--sheet",
        metavar="NAME",
        help="the sheet of an Excel workbook to read, by name or by position from 0 (default: the "
        "sheet named Edges, or the only one that holds a graph)",
    )
    add(
        "--weight",
        type=column,
        metavar="COLUMN",
        help="the column or attribute that holds the weights of the edges, by title or by position "
        "from 0 (default: detected)",
    )
    add(
        "--no-weight",
        dest="weight",
        action="store_const",
        const=False,
        help="read no weights of edges (default: read those that are detected)",
    )
    add(
        "--min-weight",
        type=number,
        metavar="W",
        help="keep only the edges of at least this weight (default: keep all)",
    )
    add(
        "--max-weight",
        type=number,
        metavar="W",
        help="keep only the edges of at most this weight, as for distances (default: keep all)",
    )
    add(
        "--absolute",
        action="store_const",
        const=True,
        help="compare those limits with the absolute weights, as for correlations (default: with "
        "the signed weights)",
    )


def check_reading_options(options: Namespace) -> None:
    """Raise InputError if the options are such that no file could be read with them."""
    from hrgviz.io.choices import Choices
    from hrgviz.io.encodings import as_utf8
    from hrgviz.io.registry import format_named

    _threshold_limits(options)
    choices = Choices(**given_options(options, *_CHOICES), wording=as_flag)
    format_named(choices.format)
    if choices.encoding is not None:
        as_utf8(b"    ", choices)  # four bytes, since UTF-32 needs as many for a character


def read_graph(file: str, options: Namespace, report: Report) -> hrgviz.Graph:
    """Read a file or standard input, apply any threshold, and report the graph's notes."""
    from hrgviz.io.choices import Choices
    from hrgviz.io.reading import read_with_plan

    limits = _threshold_limits(options)
    choices = Choices(**given_options(options, *_CHOICES), wording=as_flag)
    with path_of(file) as path:
        whole = report.run(lambda: read_with_plan(path, choices, **side_files(options, file))[0])
    if limits and whole.weights is None:
        report.note(*whole.notes)  # they may say why
        raise InputError("a threshold needs edge weights; name their column with --weight")
    graph = report.run(lambda: whole.threshold(**limits)) if limits else whole
    report.note(*graph.notes)
    return graph


def _threshold_limits(options: Namespace) -> dict[str, Any]:
    """Return the arguments of `Graph.threshold` that the options give, after checking them."""
    limits = given_options(options, *_THRESHOLD_OPTIONS)
    if limits.keys() == {"absolute"}:
        raise InputError("--absolute needs --min-weight or --max-weight")
    if limits and options.weight is False:
        raise InputError("a threshold needs edge weights, so it cannot go with --no-weight")
    if not limits.get("min_weight", -math.inf) <= limits.get("max_weight", math.inf):
        raise InputError(
            "--min-weight and --max-weight must be numbers, the first at most the second"
        )
    return limits


@contextlib.contextmanager
def path_of(file: str) -> Iterator[str]:
    """Yield the file's name, or for "-" that of a temporary copy of standard input."""
    from hrgviz.io.read_limits import require_bytes

    if file != STANDARD_INPUT:
        yield file
        return
    if sys.stdin is None:
        raise InputError(f"{STANDARD_INPUT_TITLE} is closed")
    with tempfile.TemporaryDirectory(prefix="hrgviz-", ignore_cleanup_errors=True) as folder:
        path = os.path.join(folder, STANDARD_INPUT_TITLE)  # messages then call it so
        try:
            with open(path, "wb") as copy:
                while chunk := sys.stdin.buffer.read(_CHUNK_BYTES):
                    require_bytes(copy.tell() + len(chunk), STANDARD_INPUT_TITLE)
                    copy.write(chunk)
        except OSError as error:
            cause = (error.strerror or "failed").lower()
            raise InputError(f"cannot copy {STANDARD_INPUT_TITLE} to {folder}: {cause}") from None
        yield path
