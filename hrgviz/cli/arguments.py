"""Define the commands, their options and their help texts.

The parser checks little but the type of a value. The library checks the rest.
"""

import argparse
import math
from collections.abc import Callable
from typing import Any, NoReturn

from hrgviz import __version__
from hrgviz.cli import commands
from hrgviz.cli.terminal import printable

# A copy of the solver's list, since importing that would slow down --help. A test compares them.
METHODS = ("auto", "baseline", "red", "skip", "opt", "nogeo", "nogeo-skip")

_OUTPUT_FORMATS = (
    ".graphml, .gexf, .txt (edge list), .clq (DIMACS), .csv (vertex table), "
    ".html (an interactive page), or a figure as .svg, .pdf or .png"
)
_SEVERAL = "; several values form an axis of the grid"
_METHODS_EXPLAINED = (
    "auto is exact on every graph; baseline, red, skip and opt need coordinates that fit the "
    "edges; nogeo and nogeo-skip need none, but may give only a lower bound"
)


class _Parser(argparse.ArgumentParser):
    """A `_Parser` takes no abbreviated options, and reports an error on one line."""

    def __init__(self, **settings: Any) -> None:
        # No abbreviations: one that works today could break when an option is added.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )

    def error(self, message: str) -> NoReturn:
        """Print the message with a pointer to --help, and exit with status 2."""
        self.exit(2, f"hrgviz: error: {printable(message)} (see {self.prog} --help)\n")


class _ListFormats(argparse.Action):
    """A `_ListFormats` action prints the formats that can be read, and exits."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from hrgviz.io.registry import formats  # not at the top, where it would slow down --help

        for each in formats().values():
            if each.read or each.unpack:
                line = f"{each.name:14}{each.title:28}{' '.join(each.suffixes)}"
                print(line.rstrip(), flush=True)
        parser.exit()


def build_parser() -> argparse.ArgumentParser:
    """Return the parser of the command line. It sets the option `run` to the command's function."""
    parser = _Parser(
        prog="hrgviz",
        description="Sample hyperbolic random graphs, find maximum cliques, and see both.",
        epilog="'hrgviz COMMAND --help' explains a command.",
    )
    parser.add_argument("--version", action="version", version=f"hrgviz {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def add_command(
        run: Callable[[argparse.Namespace], None], summary: str, example: str
    ) -> argparse.ArgumentParser:
        """Add the command that has the name of the function `run`, and return its parser."""
        command = subparsers.add_parser(
            run.__name__,
            help=summary,
            description=f"{summary.capitalize()}.",
            epilog=f"example:\n  hrgviz {run.__name__} {example}",
        )
        command.set_defaults(run=run)
        return command

    _add_serve_options(
        add_command(
            commands.serve, "open the dashboard on this machine", "--port 8080 --no-browser"
        )
    )
    _add_solve_options(
        add_command(
            commands.solve,
            "find a maximum clique in a file or a sample",
            "edges.csv --time-limit 60",
        )
    )
    _add_verify_options(
        add_command(
            commands.verify,
            "check a certificate of a graph's clique number",
            "edges.csv proof.json",
        )
    )
    _add_sample_options(
        add_command(commands.sample, "sample a graph into a file", "-n 1e5 --alpha 0.6 -o g.gexf")
    )
    _add_sweep_options(
        add_command(commands.sweep, "run methods over a grid of graphs", "-n 1e3 1e4 -o rows.csv")
    )
    return parser


def _add_serve_options(parser: argparse.ArgumentParser) -> None:
    """Add the options of `hrgviz serve`."""
    add = parser.add_argument
    add(
        "--port",
        type=_port,
        default=5006,
        help="the port on 127.0.0.1 at which the dashboard is served (default: 5006)",
    )
    add(
        "--no-browser",
        action="store_true",
        help="only start the server (default: also open the dashboard in a browser tab)",
    )


def _add_solve_options(parser: argparse.ArgumentParser) -> None:
    """Add the input file and the options of `hrgviz solve`."""
    add = parser.add_argument
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="the graph, as a table or in a graph format (see --help-formats); it may be "
        "compressed with gz, bz2 or xz, or lie in a zip or tar archive",
    )
    source.add_argument(
        "-n",
        "--n",
        type=number,
        help="in place of a FILE, sample a graph with this many vertices, such as 2000 or 1e6",
    )
    add(
        "--method",
        choices=METHODS,
        default="auto",
        metavar="NAME",
        help=f"the clique method: {_METHODS_EXPLAINED} (default: auto)",
    )
    _add_time_limit(
        parser,
        "stop the search after this time, and print the best clique so far with an upper bound; "
        "reading and compiling do not count (default: no limit)",
    )
    add_exclusive = parser.add_mutually_exclusive_group().add_argument
    add_exclusive(
        "--containing",
        metavar="NAME",
        help="find the largest clique that contains the vertex of this name (default: the "
        "largest in the whole graph)",
    )
    add_exclusive(
        "--all",
        action="store_true",
        help="print every maximum clique as it is found, one on a line, and then their count to "
        "standard error; fails if the maximum size is not proven (default: print one clique)",
    )
    add_exclusive(
        "--maximal",
        action="store_true",
        help="print every maximal clique as it is found, one on a line, and then their count to "
        "standard error; these are the cliques that no vertex can be added to (default: print one "
        "maximum clique)",
    )
    add(
        "--min-size",
        type=_size,
        metavar="K",
        help="with --maximal, print only the cliques of at least K vertices (default: 3)",
    )
    add(
        "--heaviest",
        metavar="ATTRIBUTE",
        help="find the clique with the greatest sum of this numeric attribute of the vertices, or "
        "of their degree; a DIMACS or METIS file calls it weight (default: the largest clique)",
    )
    add(
        "--json",
        action="store_true",
        help="print the result as a JSON object, or with --all or --maximal each clique as a "
        "JSON list (default: plain text)",
    )
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="also write the graph with the result to this file, which must not be an input; the "
        f"extension chooses the format: .json (the result alone), {_OUTPUT_FORMATS} "
        "(default: write no file)",
    )
    _add_handout(parser)
    add(
        "--certificate",
        metavar="FILE",
        help="also write a proof that no clique is larger to this file, as JSON that 'hrgviz "
        "verify' checks; a name that ends in .gz, .bz2 or .xz compresses it (default: write none)",
    )
    _add_reading_options(parser.add_argument_group("options of a FILE"))
    sampling = parser.add_argument_group("options of a sample, with -n")
    _add_model_options(sampling, is_grid=False)
    _add_single_sample_options(sampling)


def _add_verify_options(parser: argparse.ArgumentParser) -> None:
    """Add the two files and the options of `hrgviz verify`."""
    parser.add_argument("file", metavar="GRAPH", help="the graph, in any file that solve reads")
    parser.add_argument(
        "certificate",
        metavar="FILE",
        help="the certificate; the exit status is 0 if it proves the graph's clique number, and "
        "otherwise 1",
    )
    _add_reading_options(parser.add_argument_group("options of the GRAPH"))


def _add_reading_options(parser: Any) -> None:
    """Add the options that say how a graph's file is read, to a parser or a group."""
    add = parser.add_argument
    add(
        "--nodes",
        metavar="FILE",
        help="a second table that lists the vertices, with their names and attributes "
        "(default: none)",
    )
    add(
        "--coordinates",
        metavar="FILE",
        help="a table of the vertices' hyperbolic coordinates, with columns such as 'r phi' or "
        "'name r theta' (default: those in the graph's file, if it has any)",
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
        type=_column,
        metavar=("FROM", "TO"),
        help="the two columns of a table that hold the ends of the edges, by title or by position "
        "from 0; a number is always a position (default: detected)",
    )
    add(
        "--header",
        action=argparse.BooleanOptionalAction,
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
        type=_column,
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


def _add_sample_options(parser: argparse.ArgumentParser) -> None:
    """Add the options of `hrgviz sample`."""
    _add_vertex_count(parser, is_grid=False)
    _add_model_options(parser, is_grid=False)
    _add_single_sample_options(parser)
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="FILE",
        help=f"the file to write; the extension chooses the format: {_OUTPUT_FORMATS} (required)",
    )
    _add_handout(parser)


def _add_single_sample_options(parser: Any) -> None:
    """Add the options of one sample that a sweep does not have, to a parser or a group."""
    add = parser.add_argument
    add(
        "-C",
        "--C",
        type=number,
        help="set the disk's radius to R = 2 ln n + C, in place of --avg-degree; a larger C gives "
        "fewer edges (default: R follows from the average degree)",
    )
    add(
        "--seed",
        type=number,
        help="the random seed, a whole number; the same seed and parameters give the same graph "
        "(default: 0)",
    )
    _add_scheduler(parser, "with --inner, count the points")


def _add_scheduler(parser: Any, work: str) -> None:
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help=f"{work} on the Dask cluster whose scheduler has this address, such as "
        "tcp://127.0.0.1:8786; needs hrgviz[dask] (default: run on this machine's cores)",
    )


def _add_handout(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--no-answers",
        action="store_true",
        help="make the .html file of --output a handout, with exercises on the graph and no answer "
        "(default: a page that shows the maximum clique)",
    )


def _add_sweep_options(parser: argparse.ArgumentParser) -> None:
    """Add the options of `hrgviz sweep`."""
    _add_vertex_count(parser, is_grid=True)
    _add_model_options(parser, is_grid=True)
    parser.set_defaults(alpha=[0.75], avg_degree=[10])  # `hrgviz.sweep` has no defaults for these
    add = parser.add_argument
    add(
        "--seeds",
        type=number,
        metavar="K",
        help="sample K graphs at each point of the grid, with the seeds 0 to K - 1 (default: 100)",
    )
    add(
        "--methods",
        nargs="+",
        choices=METHODS,
        metavar="NAME",
        help=f"the clique methods to run on each graph: {_METHODS_EXPLAINED} (default: auto)",
    )
    _add_time_limit(parser, "stop each run of a method after this time (default: no limit)")
    _add_scheduler(parser, "run")
    add(
        "-o",
        "--out",
        "--output",
        metavar="FILE",
        help="save each row to this CSV file as it finishes, so that the same command resumes "
        "the sweep; a name that ends in .gz, .bz2 or .xz compresses it (default, or '-': print "
        "the rows at the end)",
    )


def _add_vertex_count(parser: argparse.ArgumentParser, *, is_grid: bool) -> None:
    parser.add_argument(
        "-n",
        "--n",
        type=number,
        nargs="+" if is_grid else None,
        required=True,
        help=f"the number of vertices, such as 2000 or 1e6{_SEVERAL if is_grid else ''} (required)",
    )


def _add_model_options(parser: Any, *, is_grid: bool) -> None:
    """Add the model's parameters but n. For a grid, each number among them takes several values."""
    nargs, several = ("+", _SEVERAL) if is_grid else (None, "")

    def add(*flags: str, **settings: Any) -> None:
        parser.add_argument(*flags, type=number, nargs=nargs, **settings)

    add(
        "--alpha",
        metavar="A",
        help="the model's alpha, at least 0.5: degrees follow a power law with the exponent "
        f"2A + 1{several} (default: 0.75)",
    )
    add("--avg-degree", metavar="D", help=f"the expected average degree{several} (default: 10)")
    add(
        "--temperature",
        metavar="T",
        help="the model's temperature, at least 0 and below 1: at 0 distance alone decides the "
        f"edges, and above 0 chance does too{several} (default: 0)",
    )
    parser.add_argument(
        "--calibration",
        metavar="NAME",
        help="how the average degree sets the disk's radius R: exact solves for it numerically, "
        "and asymptotic uses the formula for large n, as the paper of Oh and Oh does "
        "(default: exact)",
    )
    parser.add_argument(
        "--inner",
        action="store_true",
        help="sample only the central subgraph that provably holds every maximum clique, which "
        "allows an n of 1e10 and more but needs temperature 0; any other answer is of that "
        "subgraph alone (default: the whole graph)",
    )


def _add_time_limit(parser: argparse.ArgumentParser, help_text: str) -> None:
    parser.add_argument("--time-limit", type=_seconds, metavar="SECONDS", help=help_text)


def number(text: str) -> float:
    """Parse a number, as an int if it is all digits and else as a float.

    A seed may have more digits than a float keeps. The name has no underscore because argparse
    shows it in errors: "invalid number value".
    """
    return int(text) if text.isdecimal() else float(text)


def _column(text: str) -> int | str:
    """Parse a column of a table: its position if the text is a number, and otherwise its title."""
    return int(text) if text.isdecimal() else text


def _size(text: str) -> int:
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


def _port(text: str) -> int:
    """Parse a port number, which must be from 1 to 65535."""
    if text.isdecimal() and 1 <= int(text) < 2**16:
        return int(text)
    raise argparse.ArgumentTypeError(f"must be from 1 to 65535, not {text!r}")
