"""Carry out the commands, each of which is a function of the parsed options.

Results go to standard output, and all else to standard error.
"""

from __future__ import annotations

import contextlib
import math
import os
import sys
import threading
import warnings
from argparse import Namespace
from collections.abc import Iterable, Iterator
from typing import Any

import hrgviz
from hrgviz.cli.outputs import check_certificate, check_handout, check_output
from hrgviz.cli.printing import (
    describe_counts,
    describe_proof,
    print_json,
    print_maximal_cliques,
    print_maximum_cliques,
    print_notes,
    print_summary,
)
from hrgviz.cli.terminal import as_flag, print_message, run_with_progress
from hrgviz.errors import InputError

_CONNECT_SECONDS = 10  # the wait for a Dask scheduler
_SHUTDOWN_SECONDS = 0.6  # the wait for other threads, once the server has stopped
_DEFAULT_MIN_SIZE = 3

_SAMPLING_OPTIONS = ("n", "alpha", "avg_degree", "C", "temperature", "seed", "calibration")
_READING_OPTIONS = ("format", "encoding", "columns", "header", "sheet", "weight")
_THRESHOLD_OPTIONS = ("min_weight", "max_weight", "absolute")
_SIDE_FILES = ("nodes", "coordinates")


def solve(options: Namespace) -> None:
    """Read or sample a graph and print a maximum or heaviest clique, or a listing."""
    _check_question(options)
    check_handout(options)
    inputs = (options.file, options.nodes, options.coordinates)
    if options.output is not None:
        check_output(options.output, with_result=True, inputs=inputs)
    if options.certificate is not None:
        check_certificate(options, inputs)
    if options.file is None:
        of_a_file = (*_READING_OPTIONS, *_SIDE_FILES, *_THRESHOLD_OPTIONS)
        _refuse_options(options, of_a_file, "a FILE, not for a sample")
        graph = _sample(options)
    else:
        _refuse_options(options, (*_SAMPLING_OPTIONS, "scheduler"), "a sample, not for a FILE")
        if options.inner:
            raise InputError("--inner is for a sample, not for a FILE; give -n in its place")
        graph = run_with_progress(lambda: _read(options))
    print_notes(graph)
    if options.maximal:
        print_maximal_cliques(graph, options.min_size or _DEFAULT_MIN_SIZE, options)
    else:
        _find_clique(graph, options)


def _check_question(options: Namespace) -> None:
    """Raise InputError if the options ask for things that do not go together."""
    if not options.maximal:
        _refuse_options(options, ["min_size"], "--maximal only")
    else:
        _refuse_options(options, ["output", "certificate"], "one clique, not for --maximal")
        if options.method != "auto":
            raise InputError("--method is for the maximum clique, not for --maximal")
    if options.all or options.maximal:
        _refuse_options(options, ["heaviest"], "one clique, not for a listing")


def _find_clique(graph: hrgviz.Graph, options: Namespace) -> None:
    """Find and print the clique that the options ask for, and write the files that they name."""
    show = print_json if options.json else print_summary
    keywords = {"time_limit": options.time_limit, "weight": options.heaviest}
    if options.containing is not None:
        from hrgviz.graph import find_typed_vertex

        keywords["containing"] = graph.labels[find_typed_vertex(graph, options.containing)]
    try:
        result = run_with_progress(lambda: hrgviz.max_clique(graph, options.method, **keywords))
    except KeyboardInterrupt as interrupt:
        if best_so_far := getattr(interrupt, "result", None):
            show(graph, best_so_far)
        raise
    if not options.all:
        show(graph, result)
    if options.output:
        run_with_progress(
            lambda: hrgviz.write(
                graph, options.output, result=result, answers=not options.no_answers
            )
        )
    if options.certificate:
        _write_certificate(graph, result, options)
    if options.all:
        print_maximum_cliques(graph, result, options)


def verify(options: Namespace) -> None:
    """Check a certificate against a graph's file, and print the clique number that it proves."""
    from hrgviz.certificates.files import read_certificate
    from hrgviz.graph import is_inner_subgraph
    from hrgviz.utils.files import checked_path

    certificate = read_certificate(checked_path("the certificate", options.certificate))
    graph = run_with_progress(lambda: _read(options))
    print_notes(graph)
    omega = run_with_progress(lambda: hrgviz.verify(graph, certificate))
    whose = " of the inner subgraph" if is_inner_subgraph(graph) else ""
    print(f"verified: the clique number{whose} is {omega:,}")


def _write_certificate(graph: hrgviz.Graph, result: hrgviz.Result, options: Namespace) -> None:
    """Certify a result in the time that the search has left, and write the certificate."""
    from hrgviz.certificates.files import write_certificate
    from hrgviz.utils.files import output_path

    if result.stopped:
        raise InputError(f"no certificate is written, since the clique is {describe_proof(result)}")
    limit = options.time_limit
    seconds_left = None if limit is None else max(limit - sum(result.timings.values()), 0)
    try:
        certificate = run_with_progress(
            lambda: hrgviz.certify(graph, result, time_limit=seconds_left)
        )
    except InputError as error:
        raise InputError(f"no certificate is written: {error}") from None
    write_certificate(certificate, output_path("the output", options.certificate))
    if "note" in certificate:
        print_message(f"note: {certificate['note']}")


def _refuse_options(options: Namespace, names: Iterable[str], purpose: str) -> None:
    """Raise InputError if any of these options is given, since it would have no effect."""
    for name, value in _given_options(options, *names).items():
        flag = as_flag(name.replace("_", "-"), False if value is False else None)
        raise InputError(f"{flag} is for {purpose}")


def _sample(options: Namespace) -> hrgviz.Graph:
    """Sample the graph that the options describe, or with `--inner` its inner subgraph."""
    parameters = _given_options(options, *_SAMPLING_OPTIONS)
    if not options.inner:
        _refuse_options(options, ["scheduler"], "--inner only")
        return run_with_progress(lambda: hrgviz.sample(**parameters))
    with _dask_client(options.scheduler) as client:
        return run_with_progress(lambda: hrgviz.sample_inner(**parameters, executor=client))


def _threshold_limits(options: Namespace) -> dict[str, Any]:
    """Return the arguments of `Graph.threshold` that the options give, after checking them."""
    limits = _given_options(options, *_THRESHOLD_OPTIONS)
    if limits.keys() == {"absolute"}:
        raise InputError("--absolute needs --min-weight or --max-weight")
    if limits and options.weight is False:
        raise InputError("a threshold needs edge weights, so it cannot go with --no-weight")
    if not limits.get("min_weight", -math.inf) <= limits.get("max_weight", math.inf):
        raise InputError(
            "--min-weight and --max-weight must be numbers, the first at most the second"
        )
    return limits


def _read(options: Namespace) -> hrgviz.Graph:
    """Read the input file and apply any threshold. Notes and errors name flags, not arguments."""
    from hrgviz.io.choices import Choices
    from hrgviz.io.reading import read_with_plan

    chosen = _given_options(options, *_READING_OPTIONS)
    side_files = _given_options(options, *_SIDE_FILES)
    limits = _threshold_limits(options)
    graph = read_with_plan(options.file, Choices(**chosen, wording=as_flag), **side_files)[0]
    if limits and graph.weights is None:
        print_notes(graph)  # they may say why
        raise InputError("a threshold needs edge weights; name their column with --weight")
    return graph.threshold(**limits) if limits else graph


def sample(options: Namespace) -> None:
    """Sample a hyperbolic random graph and write it to the output file."""
    check_handout(options)
    check_output(options.output, with_result=False)
    graph = _sample(options)
    print_notes(graph)
    run_with_progress(lambda: hrgviz.write(graph, options.output, answers=not options.no_answers))
    print_message(f"Wrote {options.output}: {describe_counts(graph)}, R = {graph.R:.6g}")


def serve(options: Namespace) -> None:
    """Serve the dashboard on this machine until Ctrl-C."""
    from hrgviz.dashboard import server

    server.serve(options.port, not options.no_browser)
    # After Ctrl-C, a job or a compilation that is still running must not hold up the exit.
    deadline = threading.Timer(_SHUTDOWN_SECONDS, os._exit, [0])
    deadline.daemon = True
    deadline.start()


def sweep(options: Namespace) -> None:
    """Run a sweep, and print its rows as CSV or keep them in the output file."""
    if options.out == "-":
        options.out = None
    grid = ("n", "alpha", "avg_degree", "temperature", "seeds", "methods")
    parameters = _given_options(options, *grid, "calibration", "time_limit", "out", "inner")
    with _dask_client(options.scheduler) as client, warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: print_message(f"warning: {message}")
        try:
            rows = hrgviz.sweep(**parameters, executor=client, progress=sys.stderr.isatty())
        except KeyboardInterrupt as interrupt:
            if hasattr(interrupt, "rows") and not options.out:
                interrupt.rows.to_csv(sys.stdout, index=False, lineterminator="\n")
                interrupt.__notes__ = ["The finished rows were printed."]
            raise
        is_cluster_lost = client is not None and client.status != "running"
    if not options.out:
        rows.to_csv(sys.stdout, index=False, lineterminator="\n")
    elif (rows["status"] == "ok").all():
        print_message(f"{options.out} has all {len(rows):,} rows of the sweep")
    else:
        counts = (f"{count:,} {status}" for status, count in rows["status"].value_counts().items())
        print_message(f"{options.out} has the sweep's {len(rows):,} rows: {', '.join(counts)}")
    if is_cluster_lost and (rows["status"] != "ok").any():
        advice = "; the same command resumes" if options.out else ""
        raise InputError(f"lost the Dask scheduler at {options.scheduler}{advice}")
    if (rows["status"] == "failed").all():
        raise InputError("every run failed")


@contextlib.contextmanager
def _dask_client(address: str | None) -> Iterator[Any]:
    """Yield a client of the Dask scheduler at `address`, or None if there is no address."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install hrgviz[dask]") from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():
            print_message("note: The cluster has no workers yet; the work waits for one.")
        yield client


def _given_options(options: Namespace, *names: str) -> dict[str, Any]:
    """Return those of the named options that are not None, so the library's defaults apply."""
    return {name: value for name in names if (value := getattr(options, name)) is not None}
