"""Put the commands together into one parser, and parse a command line with it.

The parser checks little but the type of a value. The library checks the rest.
"""

import argparse
from collections.abc import Sequence

from hrgviz import __version__
from hrgviz.cli.commands import compare, embed, exponents, fit, sample, serve, solve, sweep, verify
from hrgviz.cli.parser import Parser, notes_on_repeats
from hrgviz.cli.terminal import print_message

_COMMANDS = (serve, solve, verify, embed, fit, compare, sample, sweep, exponents)


def build_parser() -> argparse.ArgumentParser:
    """Return the parser of the command line. It sets the option `run` to the command's function."""
    parser = Parser(
        prog="hrgviz",
        description="Sample hyperbolic random graphs, find maximum cliques, and see both.",
        epilog="'hrgviz COMMAND --help' explains a command.",
    )
    parser.add_argument("--version", action="version", version=f"hrgviz {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in _COMMANDS:
        name = module.__name__.rpartition(".")[2]
        command = subparsers.add_parser(
            name,
            help=module.SUMMARY,
            description=f"{module.SUMMARY.capitalize()}.",
            epilog=f"example:\n  hrgviz {name} {module.EXAMPLE}",
        )
        command.set_defaults(run=getattr(module, name))
        module.add_options(command)
    return parser


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    """Return the options of a command line, and print a note on each flag that it repeats."""
    parser = build_parser()
    options, left_over = parser.parse_known_args(arguments)
    # argparse stops collecting files at the first flag that follows them.
    end = left_over.index("--") if "--" in left_over else len(left_over)
    has_unknown_flag = any(word.startswith("-") and word != "-" for word in left_over[:end])
    if left_over:
        if has_unknown_flag or not getattr(options, "files", None):
            parser.error(f"unrecognized arguments: {' '.join(left_over)}")
        options.files = [*options.files, *left_over[:end], *left_over[end + 1 :]]
    for note in notes_on_repeats(options):
        print_message(f"note: {note}")
    return options
