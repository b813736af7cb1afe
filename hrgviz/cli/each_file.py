"""Do a command's work on each of its files in turn, and go on after a bad one."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable, Sequence

import hrgviz
from hrgviz.cli.flags import given_options
from hrgviz.cli.inputs import SIDE_FILES, Inputs, has_placeholder
from hrgviz.cli.reading import check_reading_options, read_graph
from hrgviz.cli.report import Report
from hrgviz.cli.rows import file_text, print_cells
from hrgviz.cli.terminal import STANDARD_INPUT, STANDARD_INPUT_TITLE, print_error, print_message
from hrgviz.errors import InputError


def for_each_file(
    inputs: Inputs,
    options: Namespace,
    columns: Sequence[str],
    work: Callable[[hrgviz.Graph, str, Report], None],
) -> None:
    """Read each file, and call `work` with its graph, its name and its report.

    If the output has rows, `columns` are theirs. A file that fails is then reported, and InputError
    is raised only after the last file.
    """
    if not inputs.has_rows:
        [file], report = inputs.files, Report(options.json)
        work(read_graph(file, options, report), file, report)
        return
    check_reading_options(options)
    _require_shared_side_files(options)
    for note in inputs.notes:
        print_message(f"note: {note}")
    for message in inputs.errors:
        print_error(message)
    if not options.json:
        print_cells(["file", *columns])
    failures, count = 0, len(inputs.files)
    for done, file in enumerate(inputs.files):
        report = Report(options.json, file, columns, f"{done + 1}/{count}")
        try:
            work(read_graph(file, options, report), file, report)
        except (InputError, MemoryError) as error:
            print_error(_naming_the_file(str(error) or "out of memory", file, report))
            failures += 1
        except KeyboardInterrupt as interrupt:
            interrupt.add_note(f"It stopped at {file_text(file)}, file {done + 1:,} of {count:,}.")
            raise
    if failures:
        raise InputError(f"{failures:,} of {count:,} {'file' if count == 1 else 'files'} failed")
    if inputs.errors:
        raise InputError("not every folder gave a file to read")


def _require_shared_side_files(options: Namespace) -> None:
    """Raise InputError if a table that all graphs are to share is missing, or is a pipe."""
    for option, name in given_options(options, *SIDE_FILES).items():
        if not has_placeholder(name) and not os.path.isfile(os.path.expanduser(name)):
            raise InputError(
                f"--{option} {name} is not a file; name one that all graphs share, or one for each "
                "by a pattern such as '{folder}/{name}.hyp'"
            )


def _naming_the_file(message: str, file: str, report: Report) -> str:
    """Return an error's message so that it begins with the file's whole name, and only once."""
    from hrgviz.utils.files import base_name

    short = STANDARD_INPUT_TITLE if file == STANDARD_INPUT else base_name(file)
    if message.startswith((f"{short}: ", f"{short}, ")):  # as the errors of reading do
        return report.title + message.removeprefix(short)
    return report.named(message)
