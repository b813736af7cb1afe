"""Check the files that a command is to write before its long work begins, and write them."""

from __future__ import annotations

import argparse
import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

import hrgviz
from hrgviz.cli.inputs import all_files_read, filled, identity
from hrgviz.cli.pictures import add_picture_options, check_picture_options, picture_arguments
from hrgviz.cli.report import Report
from hrgviz.errors import InputError

OUTPUT_FORMATS = (
    ".graphml, .gexf, .txt (edge list), .clq (DIMACS), .csv (vertex table), "
    ".html (an interactive page), or a figure as .svg, .pdf or .png"
)
FOR_EACH_FILE = "; {name} and {folder} in it stand for those of each FILE"


class Output(NamedTuple):
    """An `Output` is a file to write, which `flag` asks for.

    `file` is that of the graph, or None for a sample. `seed` is set if it is to hold a twin.
    """

    name: str
    flag: str
    file: str | None
    seed: int | None = None


def add_output_options(
    parser: argparse.ArgumentParser, help_text: str, *, required: bool = False
) -> None:
    """Add the option `--output`, which may be repeated, and the options of a picture."""
    ending = "required" if required else "default: write no file"
    parser.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        required=required,
        metavar="FILE",
        help=f"{help_text}; repeat -o for several files ({ending})",
    )
    add_picture_options(parser)


def check_formats(options: Namespace, *, with_result: bool = False) -> None:
    """Raise InputError unless each `--output` has a format that can be written as the options say.

    A .json file is allowed only if the command has a result to put in it (`with_result`).
    """
    from hrgviz.io.formats.result_json import write_result
    from hrgviz.io.writing import PICTURES, choose_writer
    from hrgviz.utils.files import output_path

    check_picture_options(options)
    for name in options.output:
        path = output_path("the output", name)
        writer = None if path.suffix.lower() in PICTURES else choose_writer(path)[0]
        if writer is write_result and not with_result:
            raise InputError(f"{name}: a .json file holds a result; use .graphml for a graph")


def outputs_of(patterns: Iterable[str], file: str | None, seed: int | None = None) -> list[Output]:
    """Return the files that these values of `--output` name for one graph."""
    names = dict.fromkeys(filled(pattern, file, seed) for pattern in patterns)
    return [Output(name, "--output", file, seed) for name in names]


def check_outputs(outputs: Iterable[Output], options: Namespace, files: Sequence[str] = ()) -> None:
    """Raise InputError if an output cannot be written, or would overwrite an input or an output.

    `files` are the graphs' files. This runs before the long work, so a bad name wastes no time.
    """
    from hrgviz.utils.files import output_path, require_writable

    inputs = set().union(*map(identity, all_files_read(options, files)))
    by_target: dict[str, Output] = {}
    for output in outputs:
        path = output_path("the output", output.name)
        if not path.parent.is_dir():
            raise InputError(f"cannot write {output.name}: there is no folder {path.parent}")
        if identity(output.name) & inputs:
            raise InputError(f"{output.name} is also the input; give the output another name")
        require_writable(path)
        target = os.path.realpath(path)
        if sys.platform in ("darwin", "win32"):  # where names that differ in case are one file
            target = target.casefold()
        _require_same_content(by_target.setdefault(target, output), output)


def _require_same_content(first: Output, second: Output) -> None:
    """Raise InputError unless two outputs, which are one file, would get the same content."""
    if first.flag != second.flag:
        raise InputError("--certificate and --output name the same file; give each its own")
    if first.file and second.file and os.path.normpath(first.file) != os.path.normpath(second.file):
        advice = (
            f"put {{name}} into {second.flag} for the name of each FILE, as in "
            f"'{{name}}-{os.path.basename(second.name)}'"
        )
        if filled("{name}", first.file) == filled("{name}", second.file):
            advice = f"rename one of them, or tell them apart by {{folder}} in {second.flag}"
        raise InputError(
            f"{first.file} and {second.file} would both be written to {second.name}; {advice}"
        )
    if first.seed != second.seed:
        raise InputError(f"two twins would both be written to {second.name}; choose another name")


def write_outputs(
    graph: hrgviz.Graph,
    outputs: Iterable[Output],
    options: Namespace,
    report: Report,
    result: hrgviz.Result | None = None,
) -> None:
    """Write a graph, with any result, to each of the outputs."""
    for output in outputs:
        arguments = picture_arguments(options, output.name)
        report.run(partial(hrgviz.write, graph, output.name, result=result, **arguments))
