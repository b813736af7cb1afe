"""Carry out the commands, each of which is a function of the parsed options.

Results go to standard output, and all else to standard error.
"""

from __future__ import annotations

import contextlib
import json
import os
import sys
import threading
import warnings
from argparse import Namespace
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import hrgviz
from hrgviz.cli.terminal import as_flag, print_message, printable, run_with_progress
from hrgviz.errors import InputError

_CONNECT_SECONDS = 10  # the wait for a Dask scheduler
_SHUTDOWN_SECONDS = 0.6  # the wait for other threads, once the server has stopped

_SAMPLING_OPTIONS = ("n", "alpha", "avg_degree", "C", "temperature", "seed", "calibration")
_READING_OPTIONS = ("format", "encoding", "columns", "header", "sheet")
_SIDE_FILES = ("nodes", "coordinates")


def solve(options: Namespace) -> None:
    """Read or sample a graph and print a maximum clique, or with `--all` every one."""
    _check_handout(options)
    inputs = (options.file, options.nodes, options.coordinates)
    if options.output is not None:
        _check_output(options.output, with_result=True, inputs=inputs)
    if options.certificate is not None:
        _check_certificate(options, inputs)
    if options.file is None:
        _refuse_options(options, (*_READING_OPTIONS, *_SIDE_FILES), "a FILE, not for a sample")
        graph = _sample(options)
    else:
        _refuse_options(options, (*_SAMPLING_OPTIONS, "scheduler"), "a sample, not for a FILE")
        if options.inner:
            raise InputError("--inner is for a sample, not for a FILE; give -n in its place")
        graph = run_with_progress(lambda: _read(options))
    _print_notes(graph)
    show = _show_json if options.json else _show_summary
    keywords = {"time_limit": options.time_limit}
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
        _show_all(graph, result, options)


def verify(options: Namespace) -> None:
    """Check a certificate against a graph's file, and print the clique number that it proves."""
    from hrgviz.certificates.files import read_certificate
    from hrgviz.graph import is_inner_subgraph
    from hrgviz.utils.files import checked_path

    certificate = read_certificate(checked_path("the certificate", options.certificate))
    graph = run_with_progress(lambda: _read(options))
    _print_notes(graph)
    omega = run_with_progress(lambda: hrgviz.verify(graph, certificate))
    whose = " of the inner subgraph" if is_inner_subgraph(graph) else ""
    print(f"verified: the clique number{whose} is {omega:,}")


def _check_certificate(options: Namespace, inputs: Iterable[str | None]) -> None:
    """Raise InputError before the long work if `--certificate` cannot be carried out."""
    if options.containing is not None:
        raise InputError("--certificate is about all cliques, so it cannot go with --containing")
    path = _require_output(options.certificate, inputs)
    if options.output and os.path.realpath(os.path.expanduser(options.output)) == str(
        path.resolve()
    ):
        raise InputError("--certificate and --output name the same file; give each its own")


def _write_certificate(graph: hrgviz.Graph, result: hrgviz.Result, options: Namespace) -> None:
    """Certify a result in the time that the search has left, and write the certificate."""
    from hrgviz.certificates.files import write_certificate
    from hrgviz.utils.files import output_path

    if result.stopped:
        raise InputError(
            f"no certificate is written, since the clique is {_describe_proof(result)}"
        )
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
    for name in _given_options(options, *names):
        raise InputError(f"--{name.replace('_', '-')} is for {purpose}")


def _print_notes(graph: hrgviz.Graph) -> None:
    for note in graph.notes:
        print_message(f"note: {note}")


def _sample(options: Namespace) -> hrgviz.Graph:
    """Sample the graph that the options describe, or with `--inner` its inner subgraph."""
    parameters = _given_options(options, *_SAMPLING_OPTIONS)
    if not options.inner:
        _refuse_options(options, ["scheduler"], "--inner only")
        return run_with_progress(lambda: hrgviz.sample(**parameters))
    with _dask_client(options.scheduler) as client:
        return run_with_progress(lambda: hrgviz.sample_inner(**parameters, executor=client))


def _read(options: Namespace) -> hrgviz.Graph:
    """Read the input file, with notes and errors that name flags instead of Python's arguments."""
    from hrgviz.io.choices import Choices
    from hrgviz.io.reading import read_with_plan

    chosen = _given_options(options, *_READING_OPTIONS)
    side_files = _given_options(options, *_SIDE_FILES)
    return read_with_plan(options.file, Choices(**chosen, wording=as_flag), **side_files)[0]


def _show_all(graph: hrgviz.Graph, result: hrgviz.Result, options: Namespace) -> None:
    """Print each maximum clique as it is found, and then their count to standard error."""
    from hrgviz.clique.batches import OutOfTime
    from hrgviz.clique.enumeration import iter_max_cliques
    from hrgviz.io.formats.result_json import json_label
    from hrgviz.utils.text import count_of

    if not result.exact:
        proof = _describe_proof(result)
        raise InputError(f"no clique is listed, since the best, of {result.size:,}, is {proof}")
    count, caveat, limit = 0, "", options.time_limit
    seconds_left = None if limit is None else limit - sum(result.timings.values())
    try:
        cliques = iter_max_cliques(graph, result.clique, seconds_left) if result.size else ()
        for clique in cliques:
            count += 1
            labels = graph.labels[clique].tolist()
            if options.json:
                print(json.dumps([json_label(label) for label in labels]))
            else:
                print(_join_names(labels))
    except OutOfTime:
        caveat = "; the time limit ended the list, and there may be more"
    sys.stdout.flush()
    print_message(f"{count_of(count, 'maximum clique')} of size {result.size:,}{caveat}")


def _describe_proof(result: hrgviz.Result) -> str:
    """Return words that say whether the clique is proven maximum, or else why not and a bound."""
    from hrgviz.clique.result import is_of_inner_subgraph

    reason = result.stopped or f"{result.method} is stuck"
    through = "" if result.containing is None else f" through {printable(result.containing)}"
    if through and is_of_inner_subgraph(result):
        through += " in the inner subgraph"
    if result.exact:
        return f"proven maximum{through}"
    return f"not proven ({reason}); the maximum{through} is at most {result.upper_bound:,}"


def _join_names(labels: Iterable[object]) -> str:
    """Return the labels separated by commas, with quotes round any that contains a comma."""
    return ", ".join(f'"{name}"' if "," in name else name for name in map(printable, labels))


def _show_json(graph: hrgviz.Graph, result: hrgviz.Result) -> None:
    """Print the result as the JSON that `hrgviz.write` puts in a .json file."""
    from hrgviz.io.formats.result_json import result_text
    from hrgviz.io.text_output import Export

    print(result_text(Export(graph, result)), end="", flush=True)


def _show_summary(graph: hrgviz.Graph, result: hrgviz.Result) -> None:
    """Print four lines: the graph's size, the clique's size, its vertices, and the times."""
    phases = ", ".join(f"{phase} {1000 * time:,.1f}" for phase, time in result.timings.items())
    rows = {
        "graph": _describe_counts(graph),
        "size": f"{result.size:,}, {_describe_proof(result)}",
        "clique": _join_names(graph.labels[result.clique]),
        "time": f"{1000 * sum(result.timings.values()):,.1f} ms by {result.method} ({phases})",
    }
    print(*(f"{title:8}{text}" for title, text in rows.items()), sep="\n", flush=True)


def _describe_counts(graph: hrgviz.Graph) -> str:
    """Return the graph's size in words, such as "4 vertices, 1 edge"."""
    from hrgviz.graph import whole_graph_size
    from hrgviz.utils.text import count_of

    counts = f"{count_of(graph.n, 'vertex', 'vertices')}, {count_of(graph.m, 'edge')}"
    n = whole_graph_size(graph)
    return f"{counts} (the inner subgraph of {n:,} vertices)" if n else counts


def _check_output(name: str, with_result: bool, inputs: Iterable[str | None] = ()) -> None:
    """Raise an error if the output file cannot be written, or is one of the `inputs`.

    This runs before the long work, so that a bad name wastes no time. A .json file is allowed
    only if the command has a result to put in it (`with_result`).
    """
    from hrgviz.io.formats.result_json import write_result
    from hrgviz.io.writing import PICTURES, choose_writer
    from hrgviz.utils.files import output_path

    path = output_path("the output", name)
    writer = None if path.suffix.lower() in PICTURES else choose_writer(path)[0]
    if writer is write_result and not with_result:
        raise InputError(f"{name}: a .json file holds a result; use .graphml for a graph")
    _require_output(name, inputs)


def _require_output(name: str, inputs: Iterable[str | None]) -> Path:
    """Return an output's path, or raise InputError if it cannot be written or is an input."""
    from hrgviz.utils.files import output_path, require_writable

    path = output_path("the output", name)
    if not path.parent.is_dir():
        raise InputError(f"cannot write {name}: there is no folder {path.parent}")
    for source in filter(None, inputs):
        if path.exists() and os.path.exists(source) and path.samefile(source):
            raise InputError(f"{name} is also the input; give the output another name")
    require_writable(path)
    return path


def _check_handout(options: Namespace) -> None:
    if options.no_answers and not (options.output or "").lower().endswith(".html"):
        raise InputError(
            "--no-answers makes a handout, so it needs -o with a name that ends in .html"
        )


def sample(options: Namespace) -> None:
    """Sample a hyperbolic random graph and write it to the output file."""
    _check_handout(options)
    _check_output(options.output, with_result=False)
    graph = _sample(options)
    _print_notes(graph)
    run_with_progress(lambda: hrgviz.write(graph, options.output, answers=not options.no_answers))
    print_message(f"Wrote {options.output}: {_describe_counts(graph)}, R = {graph.R:.6g}")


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
