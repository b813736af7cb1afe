"""Define the command `hrgviz solve`."""

from __future__ import annotations

import argparse
from argparse import Namespace
from collections.abc import Iterator, Sequence
from functools import partial

import hrgviz
from hrgviz.cli.each_file import for_each_file
from hrgviz.cli.flags import (
    METHODS,
    METHODS_EXPLAINED,
    add_time_limit,
    number,
    refuse_options,
    size,
)
from hrgviz.cli.inputs import add_each, add_files, filled, list_inputs
from hrgviz.cli.outputs import (
    FOR_EACH_FILE,
    OUTPUT_FORMATS,
    Output,
    add_output_options,
    check_formats,
    check_outputs,
    outputs_of,
    write_outputs,
)
from hrgviz.cli.printing import (
    LISTING_COLUMNS,
    describe_proof,
    print_maximal_cliques,
    print_maximum_cliques,
    print_result,
    result_columns,
)
from hrgviz.cli.reading import READING_OPTIONS, add_reading_options
from hrgviz.cli.report import Report
from hrgviz.cli.sampling import (
    SAMPLING_OPTIONS,
    add_model_options,
    add_single_sample_options,
    sample_graph,
)
from hrgviz.errors import InputError

SUMMARY = "find a maximum clique in files or a sample"
EXAMPLE = "edges.csv --time-limit 60"

_DEFAULT_MIN_SIZE = 3


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the input files and the options of `hrgviz solve`."""
    add = parser.add_argument
    source = parser.add_mutually_exclusive_group(required=True)
    add_files(source, nargs="*", default=[])
    source.add_argument(
        "-n",
        "--n",
        type=number,
        help="in place of a FILE, sample a graph with this many vertices, such as 2000 or 1e6",
    )
    add_each(parser)
    add(
        "--method",
        choices=METHODS,
        default="auto",
        metavar="NAME",
        help=f"the clique method: {METHODS_EXPLAINED} (default: auto)",
    )
    add_time_limit(
        parser,
        "stop the search after this time, and print the best clique so far with an upper bound; "
        "each FILE has this long, and reading and compiling do not count (default: no limit)",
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
        type=size,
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
    add_output_options(
        parser,
        f"also write the graph with the result to this file, which must not be an input"
        f"{FOR_EACH_FILE}; the extension chooses the format: .json (the result alone), "
        f"{OUTPUT_FORMATS}",
    )
    add(
        "--certificate",
        metavar="FILE",
        help="also write a proof that no clique is larger to this file, as JSON that 'hrgviz "
        "verify' checks; a name that ends in .gz, .bz2 or .xz compresses it"
        f"{FOR_EACH_FILE} (default: write none)",
    )
    add_reading_options(parser.add_argument_group("options of a FILE"))
    sampling = parser.add_argument_group("options of a sample, with -n")
    add_model_options(sampling, is_grid=False)
    add_single_sample_options(sampling)


def solve(options: Namespace) -> None:
    """Read or sample each graph, and print a maximum or heaviest clique, or a listing."""
    _check_question(options)
    check_formats(options, with_result=True)
    if options.certificate is not None:
        _check_certificate(options)
    if options.files:
        _solve_files(options)
    else:
        _solve_sample(options)


def _solve_files(options: Namespace) -> None:
    inputs = list_inputs(options)
    check_outputs(_all_outputs(options, inputs.files), options, inputs.files)
    refuse_options(options, (*SAMPLING_OPTIONS, "scheduler"), "a sample, not for a FILE")
    if options.inner:
        raise InputError("--inner is for a sample, not for a FILE; give -n in its place")
    if inputs.has_rows and options.heaviest is not None and options.method != "auto":
        raise InputError(f"--method {options.method} takes no weights; leave it out for --heaviest")
    is_listing = options.all or options.maximal
    columns = LISTING_COLUMNS if is_listing else result_columns(options.heaviest is not None)
    for_each_file(inputs, options, columns, partial(_answer, options))


def _solve_sample(options: Namespace) -> None:
    check_outputs(_all_outputs(options, [None]), options)
    refuse_options(options, READING_OPTIONS, "a FILE, not for a sample")
    if options.each:
        raise InputError("--each is for a FILE; for a row for each of many samples, use sweep")
    graph, report = sample_graph(options), Report(options.json)
    report.note(*graph.notes)
    _answer(options, graph, None, report)


def _check_question(options: Namespace) -> None:
    """Raise InputError if the options ask for things that do not go together."""
    if not options.maximal:
        refuse_options(options, ["min_size"], "--maximal only")
    else:
        refuse_options(options, ["output", "certificate"], "one clique, not for --maximal")
        if options.method != "auto":
            raise InputError("--method is for the maximum clique, not for --maximal")
    if options.all or options.maximal:
        refuse_options(options, ["heaviest"], "one clique, not for a listing")


def _check_certificate(options: Namespace) -> None:
    """Raise InputError if `--certificate` does not go with the question."""
    if options.containing is not None:
        raise InputError("--certificate is about all cliques, so it cannot go with --containing")
    if options.heaviest is not None:
        raise InputError("--certificate is about the largest clique, and cannot take weights")


def _all_outputs(options: Namespace, files: Sequence[str | None]) -> Iterator[Output]:
    """Yield every file that is to be written for the graphs of these files."""
    for file in files:
        yield from outputs_of(options.output, file)
        if options.certificate is not None:
            yield Output(filled(options.certificate, file), "--certificate", file)


def _answer(options: Namespace, graph: hrgviz.Graph, file: str | None, report: Report) -> None:
    """Print what the options ask of one graph, and write the files that they name."""
    if options.maximal:
        min_size = options.min_size or _DEFAULT_MIN_SIZE
        print_maximal_cliques(graph, min_size, options.time_limit, report)
        return
    keywords = {"time_limit": options.time_limit, "weight": options.heaviest}
    if options.containing is not None:
        from hrgviz.graph import find_typed_vertex

        keywords["containing"] = graph.labels[find_typed_vertex(graph, options.containing)]
    try:
        result = report.run(lambda: hrgviz.max_clique(graph, options.method, **keywords))
    except KeyboardInterrupt as interrupt:
        # Among the rows of a listing, the best so far would pass for a maximum clique.
        is_among_listed = options.all and report.file is not None
        if (best_so_far := getattr(interrupt, "result", None)) and not is_among_listed:
            print_result(graph, best_so_far, report)
        raise
    if not options.all:
        print_result(graph, result, report)
    write_outputs(graph, outputs_of(options.output, file), options, report, result)
    if options.certificate:
        name = filled(options.certificate, file)
        _write_certificate(graph, result, name, options.time_limit, report)
    if options.all:
        print_maximum_cliques(graph, result, options.time_limit, report)


def _write_certificate(
    graph: hrgviz.Graph, result: hrgviz.Result, name: str, time_limit: float | None, report: Report
) -> None:
    """Certify a result in the time that the search has left, and write the certificate."""
    from hrgviz.certificates.files import write_certificate
    from hrgviz.utils.files import output_path

    if result.stopped:
        raise InputError(f"no certificate is written, since the clique is {describe_proof(result)}")
    seconds_left = None if time_limit is None else max(time_limit - sum(result.timings.values()), 0)
    try:
        certificate = report.run(lambda: hrgviz.certify(graph, result, time_limit=seconds_left))
    except InputError as error:
        raise InputError(f"no certificate is written: {error}") from None
    write_certificate(certificate, output_path("the output", name))
    if "note" in certificate:
        report.note(certificate["note"])
