"""The servers that a benchmark of the page compares: this checkout's, and perhaps another's."""

import argparse
import sys
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, NamedTuple

from tests.browser.driver import ROOT, panel_serve


class Checkout(NamedTuple):
    name: str
    folder: Path
    python: str

    def serve(self, **settings: Any) -> AbstractContextManager:
        return panel_serve(python=self.python, cwd=self.folder, **settings)


THIS = Checkout("this checkout", ROOT, sys.executable)


def add_beside_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--beside",
        type=lambda text: [_other(Path(text).resolve())],
        default=[],
        metavar="CHECKOUT",
        help="another checkout to compare with, installed in its own .venv",
    )


def _other(folder: Path) -> Checkout:
    if not (python := folder / ".venv/bin/python").exists():
        raise argparse.ArgumentTypeError(f"{python} is missing")
    return Checkout(folder.name, folder, str(python))
