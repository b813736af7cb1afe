"""Define the command `hrgviz compare`."""

from __future__ import annotations

import argparse
import re
from argparse import Namespace
from functools import partial
from typing import TYPE_CHECKING

import hrgviz
from hrgviz.cli.each_file import for_each_file
from hrgviz.cli.flags import number
from hrgviz.cli.inputs import add_each, add_files, list_inputs
from hrgviz.cli.outputs import (
    FOR_EACH_FILE,
    Output,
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

if TYPE_CHECKING:
    from hrgviz.twins.comparison import Comparison

SUMMARY = "set a network's statistics beside those of its random twins"
EXAMPLE = "edges.csv --twins 39 -o twin.graphml"

_STATISTICS = (
    "clique_size",
    "kernel_size",
    "degeneracy",
    "clustering",
    "triangles",
    "assortativity",
)
_VALUES = ("network", "mean", "low", "high")
_COLUMNS = (
    *(f"{name}.{value}" for name in _STATISTICS for value in _VALUES),
    "temperature",
    "coverage",
)
_MOST_TWINS = 100_000  # as in `hrgviz.compare`
_TABLE = re.compile(r"(?i)\.(csv|tsv|json)(\.(gz|bz2|xz))?$")


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the input files and the options of `hrgviz compare`."""
    add = parser.add_argument
    add_files(parser)
    add_each(parser)
    add(
        "--twins",
        type=number,
        default=20,
        metavar="K",
        help="the number of twins; their interval covers 90%% with 20, and 95%% from 39 on "
        "(default: 20)",
    )
    add(
        "--seed",
        type=number,
        default=0,
        help="the seed of the first twin; the others take the following seeds (default: 0)",
    )
    add(
        "--json",
        action="store_true",
        help="print the comparison as a JSON object (default: plain text)",
    )
    add_output_options(
        parser,
        "write the first twin to this file, or every twin if the name contains {seed}"
        f"{FOR_EACH_FILE}; the extension chooses the format: .graphml, .gexf, .txt (edge list), "
        ".clq (DIMACS), .html (an interactive page), or a figure as .svg, .pdf or .png",
    )
    add_reading_options(parser.add_argument_group("options of a FILE"))


def compare(options: Namespace) -> None:
    """Print each graph's statistics beside those of its twins, and write the twins asked for."""
    from hrgviz.utils.limits import MAX_SEED

    options.twins = require_integer("--twins", options.twins, 1, _MOST_TWINS)
    options.seed = require_integer("--seed", options.seed, 0, MAX_SEED)
    for name in filter(_TABLE.search, options.output):
        raise InputError(
            f"{name}: -o writes a twin, as in twin.graphml; to save the comparison, redirect the "
            "output of --each or --json with >"
        )
    check_formats(options)
    inputs = list_inputs(options)
    of_twins = (each for file in inputs.files for each in _outputs_by_seed(options, file).values())
    check_outputs((output for each in of_twins for output in each), options, inputs.files)
    for_each_file(inputs, options, _COLUMNS, partial(_compare_one, options))


def _outputs_by_seed(options: Namespace, file: str) -> dict[int, list[Output]]:
    """Return the files to write for one graph's twins. A name without {seed} is the first's."""
    from hrgviz.utils.limits import MAX_SEED

    outputs = (
        {options.seed: outputs_of(options.output, file, options.seed)} if options.output else {}
    )
    if for_each := [pattern for pattern in options.output if "{seed}" in pattern]:
        for later in range(1, options.twins):
            seed = (options.seed + later) % (MAX_SEED + 1)
            outputs[seed] = outputs_of(for_each, file, seed)
    return outputs


def _compare_one(options: Namespace, graph: hrgviz.Graph, file: str, report: Report) -> None:
    """Print one graph's comparison, and write its twins."""
    from hrgviz.twins.comparison import compare_with_twins
    from hrgviz.twins.fitting import fit_twin_model
    from hrgviz.twins.sampling import draw_twin

    found = report.run(lambda: compare_with_twins(graph, options.twins, options.seed))
    report.note(*found.notes)
    record = {name: row._asdict() for name, row in found.rows.items()}
    report.show(
        {**record, "temperature": found.temperature, "coverage": found.coverage},
        {"graph": describe_counts(graph), **_summary(found)},
    )
    if outputs := _outputs_by_seed(options, file):
        model = report.run(lambda: fit_twin_model(graph))
        for seed, of_twin in outputs.items():
            write_outputs(report.run(partial(draw_twin, model, seed)), of_twin, options, report)


def _summary(found: Comparison) -> dict[str, str]:
    """Return the lines that show a comparison to a reader, by their titles."""
    table = {"statistic": list(_VALUES)}
    table |= {name: list(map(rounded, row)) for name, row in found.rows.items()}
    width = max(len(text) for texts in table.values() for text in texts)
    twins = (
        f"{found.twins:,}, at the temperature {found.temperature:g}; low to high covers at least "
        f"{int(100 * found.coverage + 1e-9)}% of all twins"
    )
    lines = {name: "  ".join(f"{text:>{width}}" for text in row) for name, row in table.items()}
    return {"twins": twins, **lines}
