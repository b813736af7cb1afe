"""Parse the values of flags, and find out which flags were given."""

import argparse
import math
import re
from argparse import Namespace
from collections.abc import Iterable
from typing import Any

from hrgviz.cli.terminal import as_flag
from hrgviz.errors import InputError

# A copy of the solver's list, since importing that would slow down --help. A test compares them.
METHODS = ("auto", "baseline", "red", "skip", "opt", "nogeo", "nogeo-skip")
METHODS_EXPLAINED = (
    "auto is exact on every graph; baseline, red, skip and opt need coordinates that fit the "
    "edges; nogeo and nogeo-skip need none, but may give only a lower bound"
)


def given_options(options: Namespace, *names: str) -> dict[str, Any]:
    """Return those of the named options that were given, so the library's defaults apply."""
    return {name: value for name in names if (value := getattr(options, name)) not in (None, [])}


def refuse_options(options: Namespace, names: Iterable[str], purpose: str) -> None:
    """Raise InputError if any of these options is given, since it would have no effect."""
    for name, value in given_options(options, *names).items():
        flag = as_flag(name.replace("_", "-"), False if value is False else None)
        raise InputError(f"{flag} is for {purpose}")


def add_time_limit(parser: argparse.ArgumentParser, help_text: str) -> None:
    """Add the option `--time-limit`."""
    parser.add_argument("--time-limit", type=_seconds, metavar="SECONDS", help=help_text)


def number(text: str) -> float:
    """Parse a number, as an int if it is all digits and else as a float.

    A seed may have more digits than a float keeps. The name has no underscore because argparse
    shows it in errors: "invalid number value".
    """
    return int(text) if text.isdecimal() else float(text)


def seeds(text: str) -> float | range:
    """Parse a number of seeds, or a range such as 100-199, which includes both its ends."""
    if ends := re.fullmatch(r"(\d+)-(\d+)", text):
        first, last = map(int, ends.groups())
        if first > last:
            raise argparse.ArgumentTypeError(f"a range starts with its lower end: {last}-{first}")
        return range(first, last + 1)
    try:
        return number(text)
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"must be a count such as 100, or a range such as 100-199, not {text!r}"
        ) from None


def column(text: str) -> int | str:
    """Parse a column of a table: its position if the text is a number, and otherwise its title."""
    return int(text) if text.isdecimal() else text


def size(text: str) -> int:
    """Parse the size of a clique, which must be a whole number of at least 1."""
    if text.isdecimal() and 1 <= int(text) < 10**9:
        return int(text)
    raise argparse.ArgumentTypeError(f"must be a whole number of at least 1, not {text!r}")


def _seconds(text: str) -> float:
    """Parse a time in seconds, which must be finite and not negative."""
    try:
        seconds = float(text)
        if 0 <= seconds < math.inf:
            return seconds
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must be a number of seconds, not {text!r}")


def port(text: str) -> int:
    """Parse a port number, which must be from 1 to 65535."""
    if text.isdecimal() and 1 <= int(text) < 2**16:
        return int(text)
    raise argparse.ArgumentTypeError(f"must be from 1 to 65535, not {text!r}")
