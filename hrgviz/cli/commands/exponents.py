"""Define the command `hrgviz exponents`."""

from __future__ import annotations

import argparse
import io
import warnings
from argparse import Namespace
from typing import TYPE_CHECKING

import hrgviz
from hrgviz.cli.flags import given_options, number
from hrgviz.cli.inputs import require_one_standard_input
from hrgviz.cli.reading import path_of
from hrgviz.cli.report import Report
from hrgviz.cli.rows import cell, json_text, print_cells
from hrgviz.errors import InputError
from hrgviz.utils.text import count_of

if TYPE_CHECKING:
    import pandas

SUMMARY = "fit a power law to each series of a sweep"
EXAMPLE = "rows.csv -y kernel_size --x-min 1e4"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the input files and the options of `hrgviz exponents`."""
    add = parser.add_argument
    add(
        "files",
        nargs="+",
        metavar="FILE",
        help="the CSV file of a sweep, or its parts, which are joined; - is standard input",
    )
    add("-y", "--y", metavar="COLUMN", help="the column that grows (default: clique_size)")
    add("-x", "--x", metavar="COLUMN", help="the column that it grows with (default: n)")
    add("--x-min", type=number, metavar="X", help="the smallest x to fit (default: no limit)")
    add("--x-max", type=number, metavar="X", help="the largest x to fit (default: no limit)")
    add(
        "--average",
        choices=("mean", "median"),
        help="the average over the seeds that the line goes through (default: mean)",
    )
    add(
        "--along",
        choices=("n", "alpha", "avg_degree", "C", "temperature"),
        help="if x is measured, the parameter that changes along a series; x and y are averaged at "
        "each of its values (default: each point of the grid is a series of single graphs)",
    )
    add(
        "--json",
        action="store_true",
        help="print a line of JSON for each series (default: a tab-separated row)",
    )


def exponents(options: Namespace) -> None:
    """Print a row for each series of the sweep in the files, with its slope and interval."""
    import pandas

    require_one_standard_input(options.files)
    x_range = (options.x_min, options.x_max)
    if None not in x_range and options.x_min >= options.x_max:
        raise InputError("--x-min must be below --x-max")
    rows = pandas.concat(list(map(_read_rows, options.files)), ignore_index=True)
    arguments = given_options(options, "y", "x", "average", "along")
    table = Report().run(lambda: hrgviz.exponents(rows, x_range=x_range, **arguments))
    if not options.json:
        print_cells(table.columns)
    for record in table.astype(object).where(table.notna(), None).to_dict("records"):
        print_cells([json_text(record)] if options.json else map(cell, record.values()))


def _read_rows(file: str) -> pandas.DataFrame:
    """Return the rows of a sweep's file, which may be compressed, or raise InputError."""
    import pandas

    from hrgviz.io.choices import Choices
    from hrgviz.io.sniffing import load
    from hrgviz.utils.files import checked_path

    with path_of(file) as path:
        document = load(checked_path("FILE", path), Choices())
    try:
        with warnings.catch_warnings(action="error", category=pandas.errors.ParserWarning):
            rows = pandas.read_csv(io.BytesIO(document.data), index_col=False, low_memory=False)
    except (ValueError, pandas.errors.ParserWarning) as error:
        raise InputError(f"{document.name} is not a sweep's CSV: {str(error).strip()}") from None
    if "seed" not in rows:
        raise InputError(f"{document.name} is not a sweep's CSV: it has no column 'seed'")
    if (rows["seed"] == "seed").any():
        raise InputError(
            f"{document.name} repeats its header, as parts do that are joined by cat; "
            "give the parts themselves"
        )
    if "format" in rows and (is_cut := rows["format"].isna()).any():
        cut = count_of(int(is_cut.sum()), "row")
        Report().note(f"Skipped {cut} of {document.name} whose line is cut short.")
        return rows[~is_cut]
    return rows
