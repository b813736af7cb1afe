"""Define the command `hrgviz embed`."""

from __future__ import annotations

import argparse
from argparse import Namespace
from functools import partial

import hrgviz
from hrgviz.cli.each_file import for_each_file
from hrgviz.cli.flags import number
from hrgviz.cli.inputs import add_each, add_files, list_inputs
from hrgviz.cli.outputs import (
    FOR_EACH_FILE,
    OUTPUT_FORMATS,
    add_output_options,
    check_formats,
    check_outputs,
    outputs_of,
    write_outputs,
)
from hrgviz.cli.printing import describe_counts
from hrgviz.cli.reading import add_reading_options
from hrgviz.cli.report import Report, rounded
from hrgviz.errors import InputError, require_integer

SUMMARY = "infer a network's hyperbolic map, and measure its quality"
EXAMPLE = "edges.csv -o map.graphml -o map.png"

_COLUMNS = ("n", "m", "is_inferred", "greedy_success", "stretch", "auc", "log_likelihood")


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the input files and the options of `hrgviz embed`."""
    add = parser.add_argument
    add_files(parser)
    add_each(parser)
    add(
        "--keep-coordinates",
        action="store_true",
        help="measure the map that the graph's file holds, and infer none; --coordinates implies "
        "this (default: infer a new map)",
    )
    add(
        "--seed",
        type=number,
        default=0,
        help="the random seed of the map, and of the pairs on which it is measured (default: 0)",
    )
    add(
        "--json",
        action="store_true",
        help="print the measures as a JSON object (default: plain text)",
    )
    add_output_options(
        parser,
        f"write the graph with its map to this file{FOR_EACH_FILE}; the extension chooses the "
        f"format: {OUTPUT_FORMATS}",
    )
    add_reading_options(parser.add_argument_group("options of a FILE"))


def embed(options: Namespace) -> None:
    """Infer or keep each graph's map, write it to the output files, and print its quality."""
    from hrgviz.utils.limits import MAX_SEED

    options.seed = require_integer("--seed", options.seed, 0, MAX_SEED)
    check_formats(options)
    inputs = list_inputs(options)
    outputs = (output for file in inputs.files for output in outputs_of(options.output, file))
    check_outputs(outputs, options, inputs.files)
    for_each_file(inputs, options, _COLUMNS, partial(_embed_one, options))


def _embed_one(options: Namespace, network: hrgviz.Graph, file: str, report: Report) -> None:
    """Write one graph's map and print its quality."""
    graph = _with_map(network, options, report)
    write_outputs(graph, outputs_of(options.output, file), options, report)
    quality = report.run(lambda: hrgviz.embedding_quality(graph, options.seed))
    origin = "as given" if graph is network else f"inferred with the seed {options.seed}"
    summary = {name: rounded(value) for name, value in quality.items()}
    report.show(
        {"n": graph.n, "m": graph.m, "is_inferred": graph.is_inferred, **quality},
        {"graph": describe_counts(graph), "map": origin, **summary},
    )


def _with_map(network: hrgviz.Graph, options: Namespace, report: Report) -> hrgviz.Graph:
    """Return the network itself if its own map is asked for, and otherwise with an inferred one."""
    if options.keep_coordinates or options.coordinates is not None:
        if network.r is None:
            raise InputError(
                "the graph has no coordinates to keep; name their file with --coordinates, or "
                "leave out --keep-coordinates to infer some"
            )
        return network
    if network.r is not None:
        report.note("Ignored the file's own coordinates. --keep-coordinates measures those.")
    return report.run(lambda: hrgviz.embed(network, seed=options.seed))
