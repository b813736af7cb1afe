"""Define the command `hrgviz sweep`."""

import argparse
import os
import sys
import warnings
from argparse import Namespace

import hrgviz
from hrgviz.cli.flags import METHODS, METHODS_EXPLAINED, add_time_limit, given_options, seeds
from hrgviz.cli.sampling import add_model_options, add_scheduler, add_vertex_count, dask_client
from hrgviz.cli.terminal import print_message
from hrgviz.errors import InputError

SUMMARY = "run methods over a grid of graphs"
EXAMPLE = "-n 1e3 1e4 -o rows.csv"

_STANDARD_OUTPUT = "-"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the options of `hrgviz sweep`."""
    add_vertex_count(parser, is_grid=True)
    add_model_options(parser, is_grid=True)
    parser.set_defaults(alpha=[0.75])  # `hrgviz.sweep` has no default for it
    add = parser.add_argument
    add(
        "--seeds",
        type=seeds,
        metavar="K|FIRST-LAST",
        help="sample K graphs at each point of the grid, with the seeds 0 to K - 1; or one for "
        "each seed of a range such as 100-199, which includes both ends (default: 100)",
    )
    add(
        "--methods",
        nargs="+",
        choices=METHODS,
        metavar="NAME",
        help=f"the clique methods to run on each graph: {METHODS_EXPLAINED} (default: auto)",
    )
    add_time_limit(parser, "stop each run of a method after this time (default: no limit)")
    add_scheduler(parser, "run")
    add(
        "-o",
        "--out",
        "--output",
        action="append",
        default=[],
        metavar="FILE",
        help="save each row to this CSV file as it finishes, so that the same command resumes "
        "the sweep; a name that ends in .gz, .bz2 or .xz compresses it; of several -o, the "
        "last is resumed, and its rows are added to the others at the end (default, or '-': print "
        "the rows at the end)",
    )


def sweep(options: Namespace) -> None:
    """Run a sweep, and print its rows as CSV or keep them in the output files."""
    files = _distinct_files(options.out)
    is_printed = not files or _STANDARD_OUTPUT in options.out
    out, copies = files[-1] if files else None, files[:-1]
    grid = ("n", "alpha", "avg_degree", "C", "temperature", "seeds", "methods")
    parameters = given_options(options, *grid, "calibration", "time_limit", "inner")
    with dask_client(options.scheduler) as client, warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: print_message(f"warning: {message}")
        _check_copies(copies)
        try:
            rows = hrgviz.sweep(
                **parameters, out=out, executor=client, progress=sys.stderr.isatty()
            )
        except KeyboardInterrupt as interrupt:
            if hasattr(interrupt, "rows") and is_printed:
                interrupt.rows.to_csv(sys.stdout, index=False, lineterminator="\n")
                if out is None:
                    interrupt.__notes__ = ["The finished rows were printed."]
            raise
        is_cluster_lost = client is not None and client.status != "running"
        for copy in copies:
            _add_rows(files[-1], copy)
    if is_printed:
        rows.to_csv(sys.stdout, index=False, lineterminator="\n")
    for file in files:
        if (rows["status"] == "ok").all():
            print_message(f"{file} has all {len(rows):,} rows of the sweep")
        else:
            counts = (f"{count:,} {name}" for name, count in rows["status"].value_counts().items())
            print_message(f"{file} has the sweep's {len(rows):,} rows: {', '.join(counts)}")
    if is_cluster_lost and (rows["status"] != "ok").any():
        advice = "; the same command resumes" if files else ""
        raise InputError(f"lost the Dask scheduler at {options.scheduler}{advice}")
    if (rows["status"] == "failed").all():
        raise InputError("every run failed")


def _distinct_files(names: list[str]) -> list[str]:
    """Return the names of the output files, with only the last name for a file that has several."""
    files = (name for name in reversed(names) if name != _STANDARD_OUTPUT)
    by_path: dict[str, str] = {}
    for name in files:
        by_path.setdefault(os.path.realpath(os.path.expanduser(name)), name)
    return list(reversed(by_path.values()))


def _check_copies(names: list[str]) -> None:
    """Raise InputError before the sweep if rows cannot be added to one of these files."""
    from hrgviz.experiments.resumable_store import open_store

    for name in names:
        with open_store(name):
            pass


def _add_rows(source: str, target: str) -> None:
    """Add the rows of one sweep's file to another, which keeps its rows of any other runs."""
    from hrgviz.experiments.resumable_store import open_store

    with open_store(source) as finished, open_store(target, finished.table) as copy:
        for key, row in finished.rows.items():
            if copy.rows.get(key) != row:
                copy.add(row)
