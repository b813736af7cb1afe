"""Adapt argparse, so that an error takes one line and a repeated flag is noticed."""

import argparse
from collections.abc import Iterator
from functools import partial
from typing import Any, NoReturn

from hrgviz.cli.terminal import printable

_USES = "flags_used"  # the attribute of the options that lists each use of a flag, by its `dest`


class Parser(argparse.ArgumentParser):
    """A `Parser` takes no abbreviated options, and reports an error on one line."""

    def __init__(self, **settings: Any) -> None:
        # No abbreviations: one that works today could break when an option is added.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )
        self.register("action", None, _Store)
        self.register("action", "store_const", partial(_Store, nargs=0))
        self.register("action", "store_true", partial(_Store, nargs=0, const=True, default=False))

    def error(self, message: str) -> NoReturn:
        """Print the message with a pointer to --help, and exit with status 2."""
        self.exit(2, f"hrgviz: error: {printable(message)} (see {self.prog} --help)\n")


class _Store(argparse.Action):
    """A `_Store` action keeps a flag's value, or `const` if it takes none, and records its use."""

    def __call__(self, parser: Any, options: Any, values: Any, flag: str | None = None) -> None:
        setattr(options, self.dest, self.const if self.nargs == 0 else values)
        _record_use(options, self, flag)


class OnOrOff(argparse.BooleanOptionalAction):
    """An `OnOrOff` action makes the two flags `--NAME` and `--no-NAME`, and records their use."""

    def __call__(self, parser: Any, options: Any, values: Any, flag: str | None = None) -> None:
        """Set the option, and record the flag."""
        super().__call__(parser, options, values, flag)
        _record_use(options, self, flag)


def _record_use(options: argparse.Namespace, action: argparse.Action, flag: str | None) -> None:
    if flag:
        vars(options).setdefault(_USES, {}).setdefault(action.dest, []).append((flag, action))


def notes_on_repeats(options: argparse.Namespace) -> Iterator[str]:
    """Yield a note for each option that the command line has set more than once."""
    for uses in getattr(options, _USES, {}).values():
        if len(uses) > 1:
            flags = " or ".join(dict.fromkeys(flag for flag, _ in uses))
            takes_list = uses[-1][1].nargs == "+"
            advice = " For several values, list them after one flag." if takes_list else ""
            yield f"{flags} is given {len(uses)} times, and only the last counts.{advice}"
