"""Check the files that a command is to write, before its long work begins."""

import os
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from hrgviz.errors import InputError


def check_certificate(options: Namespace, inputs: Iterable[str | None]) -> None:
    """Raise InputError before the long work if `--certificate` cannot be carried out."""
    if options.containing is not None:
        raise InputError("--certificate is about all cliques, so it cannot go with --containing")
    if options.heaviest is not None:
        raise InputError("--certificate is about the largest clique, and cannot take weights")
    path = _require_output(options.certificate, inputs)
    if options.output and os.path.realpath(os.path.expanduser(options.output)) == str(
        path.resolve()
    ):
        raise InputError("--certificate and --output name the same file; give each its own")


def check_output(name: str, with_result: bool, inputs: Iterable[str | None] = ()) -> None:
    """Raise an error if the output file cannot be written, or is one of the `inputs`.

    This runs before the long work, so that a bad name wastes no time. A .json file is allowed
    only if the command has a result to put in it (`with_result`).
    """
    from hrgviz.io.formats.result_json import write_result
    from hrgviz.io.writing import PICTURES, choose_writer
    from hrgviz.utils.files import output_path

    path = output_path("the output", name)
    writer = None if path.suffix.lower() in PICTURES else choose_writer(path)[0]
    if writer is write_result and not with_result:
        raise InputError(f"{name}: a .json file holds a result; use .graphml for a graph")
    _require_output(name, inputs)


def _require_output(name: str, inputs: Iterable[str | None]) -> Path:
    """Return an output's path, or raise InputError if it cannot be written or is an input."""
    from hrgviz.utils.files import output_path, require_writable

    path = output_path("the output", name)
    if not path.parent.is_dir():
        raise InputError(f"cannot write {name}: there is no folder {path.parent}")
    for source in filter(None, inputs):
        if path.exists() and os.path.exists(source) and path.samefile(source):
            raise InputError(f"{name} is also the input; give the output another name")
    require_writable(path)
    return path


def check_handout(options: Namespace) -> None:
    """Raise InputError if `--no-answers` is given without an .html file to write."""
    if options.no_answers and not (options.output or "").lower().endswith(".html"):
        raise InputError(
            "--no-answers makes a handout, so it needs -o with a name that ends in .html"
        )
