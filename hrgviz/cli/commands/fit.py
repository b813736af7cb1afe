"""Define the command `hrgviz fit`."""

from __future__ import annotations

import argparse
from argparse import Namespace

import hrgviz
from hrgviz.cli.each_file import for_each_file
from hrgviz.cli.inputs import add_each, add_files, list_inputs
from hrgviz.cli.reading import add_reading_options
from hrgviz.cli.report import Report

SUMMARY = "estimate the model's parameters for a network"
EXAMPLE = "edges.csv --json"

_COLUMNS = ("n", "alpha", "avg_degree", "temperature")


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the input files and the options of `hrgviz fit`."""
    add_files(parser)
    add_each(parser)
    parser.add_argument(
        "--json",
        action="store_true",
        help="print the parameters as a JSON object (default: plain text)",
    )
    add_reading_options(parser.add_argument_group("options of a FILE"))


def fit(options: Namespace) -> None:
    """Print the parameters of the model that most resembles each graph."""
    for_each_file(list_inputs(options), options, _COLUMNS, _fit_one)


def _fit_one(graph: hrgviz.Graph, file: str, report: Report) -> None:
    parameters = report.run(lambda: hrgviz.fit(graph))
    # The numbers have no commas, so that they can be passed on to `hrgviz sample`.
    report.show(parameters, {name: str(value) for name, value in parameters.items()})
