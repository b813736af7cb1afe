"""List the files that a command line names, and derive the names of other files from theirs."""

import contextlib
import os
import re
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from hrgviz.cli.flags import given_options
from hrgviz.cli.rows import file_text
from hrgviz.cli.terminal import STANDARD_INPUT
from hrgviz.errors import InputError

SIDE_FILES = ("nodes", "coordinates")  # the options that name a further file of a graph

_PLACEHOLDER = re.compile(r"\{(name|folder|seed)\}")
_PACKING = re.compile(r"(?i)(?<=.)(\.(gz|bz2|xz|zip|tar|tgz))+$")
_EXTENSION = re.compile(r"(?i)(?<=.)\.[a-z][a-z0-9_]*$")
# Texts about the data, pictures, and the files of a map.
_NO_GRAPH = re.compile(
    r"(?i)^(readme(\..*)?|licen[cs]e(\.txt)?|thumbs\.db|desktop\.ini)$"
    r"|\.(md|rst|html?|pdf|svg|png|jpe?g|hyp|coord|inf_coord)$|_(coordinates|parameters)\.txt$"
)
_MOST_NAMED = 3  # of the skipped files, in a note


class Inputs(NamedTuple):
    """`Inputs` holds the files of the graphs that a command is to work on.

    Attributes
    ----------
    files
        Their names, in the order of the work.
    has_rows
        Whether the output has a row for each file, rather than the summary of one graph.
    notes
        What was skipped or repeated.
    errors
        A message for each folder that gave no file.
    """

    files: list[str]
    has_rows: bool
    notes: list[str]
    errors: list[str]


def add_files(parser: Any, **settings: Any) -> None:
    """Add the argument that names the graphs' files, to a parser or a group."""
    parser.add_argument(
        "files",
        metavar="FILE",
        help="the graph, as a table or in a graph format (see --help-formats); it may be "
        "compressed with gz, bz2 or xz, or lie in a zip or tar archive; - is standard input; "
        "several files, or a folder of them, give a row for each",
        **{"nargs": "+", **settings},
    )


def add_each(parser: Any) -> None:
    """Add the option `--each`."""
    parser.add_argument(
        "--each",
        action="store_true",
        help="print a row for each FILE even if there is only one, as a script needs "
        "(default: rows only for several files or a folder)",
    )


def require_one_standard_input(files: list[str]) -> None:
    """Raise InputError if standard input is named more than once."""
    if files.count(STANDARD_INPUT) > 1:
        raise InputError("standard input can be read only once, so give - only once")


def list_inputs(options: Namespace) -> Inputs:
    """Return the files that the options name, with each folder replaced by the files in it."""
    require_one_standard_input(options.files)
    files, notes, errors = [], [], []
    has_rows = options.each or len(options.files) > 1
    for given in options.files:
        if given == STANDARD_INPUT or not os.path.isdir(os.path.expanduser(given)):
            files.append(given)
            continue
        has_rows = True
        try:
            found, skipped = _files_in(given)
        except OSError as error:
            errors.append(f"{file_text(given)}: cannot list it: {(error.strerror or '').lower()}")
            continue
        files += found
        if not found:
            only = f", only {_some_of(skipped)}; name the files to read" if skipped else ""
            errors.append(f"{file_text(given)}: this folder has no graph's file{only}")
        elif skipped:
            notes.append(
                f"{file_text(given)}: Skipped what is not a graph's file: {_some_of(skipped)}."
            )
    if has_rows:
        files, tables = _without_side_files(files, options)
        if tables:
            notes.append(f"Read only as --nodes or --coordinates: {_some_of(tables)}.")
    if not files and len(errors) < 2:
        raise InputError(errors[0] if errors else "each FILE is given as --nodes or --coordinates")
    counts = Counter(map(os.path.normpath, files))
    if repeated := [file for file, count in counts.items() if count > 1]:
        notes.append(f"Given more than once, and read each time: {_some_of(repeated)}.")
    return Inputs(files, has_rows, notes, errors)


def _files_in(folder: str) -> tuple[list[str], list[str]]:
    """Return the paths of a folder's graphs in the order of their names, and the skipped names.

    Hidden files are in neither list. Nor is a file that this program's output is redirected to.
    """
    own_output = {*stream_identity(sys.stdout), *stream_identity(sys.stderr)}
    found, skipped = [], []
    for entry in sorted(os.scandir(os.path.expanduser(folder)), key=lambda entry: entry.name):
        if entry.name.startswith(".") or not own_output.isdisjoint(identity(entry.path)):
            continue
        is_broken_link = not os.path.exists(entry)  # it is kept, so that it is reported
        is_file = is_broken_link or os.path.isfile(entry)
        if is_file and not _NO_GRAPH.search(_PACKING.sub("", entry.name)):
            found.append(os.path.join(folder, entry.name))
        else:
            skipped.append(entry.name + os.sep if os.path.isdir(entry) else entry.name)
    return found, skipped


def _without_side_files(files: list[str], options: Namespace) -> tuple[list[str], list[str]]:
    """Split the files into graphs, and tables that `--nodes` or `--coordinates` adds to others."""
    of_others = set()
    for file in files:
        for side_file in side_files(options, file).values():
            of_others |= identity(side_file) - identity(file)
    graphs: list[str] = []
    tables: list[str] = []
    for file in files:
        (tables if of_others and identity(file) & of_others else graphs).append(file)
    return graphs, tables


def _some_of(names: list[str]) -> str:
    """Return the first few names, and the number of the others."""
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(map(file_text, names[:_MOST_NAMED])) + more


def identity(file: str) -> set[tuple[int, int]]:
    """Return a set with the file's device and inode, which is empty if there is no such file."""
    if file == STANDARD_INPUT:
        return stream_identity(sys.stdin)
    with contextlib.suppress(OSError, ValueError):
        status = os.stat(os.path.expanduser(file))
        return {(status.st_dev, status.st_ino)}
    return set()


def stream_identity(stream: Any) -> set[tuple[int, int]]:
    """Return what `identity` does, for the file behind an open stream."""
    with contextlib.suppress(OSError, ValueError, AttributeError):
        status = os.fstat(stream.fileno())
        return {(status.st_dev, status.st_ino)}
    return set()


def side_files(options: Namespace, file: str) -> dict[str, str]:
    """Return the files that `--nodes` and `--coordinates` name for a graph's file, by option."""
    given = given_options(options, *SIDE_FILES)
    return {option: filled(pattern, file) for option, pattern in given.items()}


def all_files_read(options: Namespace, files: Iterable[str]) -> Iterator[str]:
    """Yield each graph's file and its side files."""
    for file in files:
        yield file
        yield from side_files(options, file).values()


def has_placeholder(pattern: str) -> bool:
    """Return whether `filled` can change this name."""
    return bool(_PLACEHOLDER.search(pattern))


def filled(pattern: str, file: str | None, seed: int | None = None) -> str:
    """Return the pattern with {name} and {folder} taken from the graph's file, and with {seed}.

    The file nets/a.txt.gz has the name "a" and the folder "nets".
    """
    values = {} if seed is None else {"seed": str(seed)}
    if file is not None:
        folder, name = os.path.split(file)
        values["name"] = "stdin" if file == STANDARD_INPUT else _without_extensions(name)
        values["folder"] = folder or os.curdir
    return _PLACEHOLDER.sub(lambda found: values.get(found[1], found[0]), pattern)


def _without_extensions(name: str) -> str:
    """Return a file's name without the extensions of its packing and its format."""
    from hrgviz.io.registry import formats

    name = _PACKING.sub("", name)
    stem, suffix = os.path.splitext(name)
    is_of_format = len(suffix) <= 4 or any(suffix in each.suffixes for each in formats().values())
    if stem == "out" and not is_of_format:  # KONECT calls its files out.NAME
        return name
    return _EXTENSION.sub("", name)
