"""Define the command `hrgviz sample`."""

import argparse
from argparse import Namespace

from hrgviz.cli.outputs import (
    OUTPUT_FORMATS,
    add_output_options,
    check_formats,
    check_outputs,
    outputs_of,
    write_outputs,
)
from hrgviz.cli.printing import describe_counts
from hrgviz.cli.report import Report
from hrgviz.cli.sampling import (
    add_model_options,
    add_single_sample_options,
    add_vertex_count,
    sample_graph,
)

SUMMARY = "sample a graph into a file"
EXAMPLE = "-n 1e5 --alpha 0.6 -o g.gexf"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the options of `hrgviz sample`."""
    add_vertex_count(parser, is_grid=False)
    add_model_options(parser, is_grid=False)
    add_single_sample_options(parser)
    add_output_options(
        parser,
        f"the file to write; the extension chooses the format: {OUTPUT_FORMATS}",
        required=True,
    )


def sample(options: Namespace) -> None:
    """Sample a hyperbolic random graph and write it to each output file."""
    check_formats(options)
    outputs, report = outputs_of(options.output, None), Report()
    check_outputs(outputs, options)
    graph = sample_graph(options)
    report.note(*graph.notes)
    for output in outputs:
        write_outputs(graph, [output], options, report)
        report.tell(f"Wrote {output.name}: {describe_counts(graph)}, R = {graph.R:.6g}")
