"""Print a result of the solver, or a listing of cliques, as plain text, as rows or as JSON."""

from __future__ import annotations

import functools
import json
import math
import sys
from collections.abc import Callable, Iterable
from typing import Any

import hrgviz
from hrgviz.cli.report import Report
from hrgviz.cli.rows import file_cell, file_text, name_text
from hrgviz.cli.terminal import printable
from hrgviz.errors import InputError

LISTING_COLUMNS = ("size", "clique")

_FLUSHED_CLIQUES = 1000  # after so many, single lines are left to the output's buffer


def print_maximum_cliques(
    graph: hrgviz.Graph, result: hrgviz.Result, time_limit: float | None, report: Report
) -> None:
    """Print each maximum clique as it is found, and then their count to standard error."""
    from hrgviz.clique.enumeration import iter_max_cliques
    from hrgviz.utils.text import count_of

    if not result.exact:
        proof = describe_proof(result)
        raise InputError(f"no clique is listed, since the best, of {result.size:,}, is {proof}")
    seconds_left = None if time_limit is None else time_limit - sum(result.timings.values())
    cliques = iter_max_cliques(graph, result.clique, seconds_left) if result.size else ()
    count, caveat = _print_cliques(graph, ([clique] for clique in cliques), report)
    report.tell(f"{count_of(count, 'maximum clique')} of size {result.size:,}{caveat}")


def print_maximal_cliques(
    graph: hrgviz.Graph, min_size: int, time_limit: float | None, report: Report
) -> None:
    """Print each maximal clique as it is found, and then their count to standard error."""
    from hrgviz.clique.maximal import maximal_batches
    from hrgviz.graph import is_inner_subgraph
    from hrgviz.utils.text import count_of

    seconds = math.inf if time_limit is None else time_limit
    count, caveat = _print_cliques(graph, maximal_batches(graph, min_size, seconds), report)
    where = " in the inner subgraph" if is_inner_subgraph(graph) else ""
    counted = count_of(count, "maximal clique")
    report.tell(f"{counted} of size {min_size:,} or more{where}{caveat}")


def _print_cliques(graph: hrgviz.Graph, batches: Iterable[Any], report: Report) -> tuple[int, str]:
    """Print a line for each clique of the batches. Return their count, and a caveat or ""."""
    from hrgviz.clique.batches import OutOfTime
    from hrgviz.io.formats.result_json import json_label

    @functools.cache
    def name(vertex: int) -> str:
        label = graph.labels.item(vertex)
        if report.as_json:
            return json.dumps(json_label(label))
        return _join_names([label]) if report.file is None else name_text(json_label(label))

    count, line = 0, _line_of_clique(report)
    try:
        for batch in batches:
            for clique in batch:
                sys.stdout.write(line(len(clique), ", ".join(map(name, clique.tolist()))))
            count += len(batch)
            if count <= _FLUSHED_CLIQUES or len(batch) > 1:
                sys.stdout.flush()  # the next ones may be long in coming
    except OutOfTime:
        return count, "; the time limit ended the list, and there may be more"
    finally:
        sys.stdout.flush()
    return count, ""


def _line_of_clique(report: Report) -> Callable[[int, str], str]:
    """Return the function that makes a listing's line from a clique's size and its joined names."""
    # `Report.print_row` would be too slow for millions of cliques.
    if report.file is None:
        return lambda size, names: f"[{names}]\n" if report.as_json else f"{names}\n"
    if report.as_json:
        file = json.dumps(file_text(report.file))
        return lambda size, names: f'{{"file": {file}, "size": {size}, "clique": [{names}]}}\n'
    file = file_cell(report.file)
    return lambda size, names: f"{file}\t{size}\t[{names}]\n"


def describe_proof(result: hrgviz.Result) -> str:
    """Return words that say whether the clique is proven best, or else why not and a bound."""
    from hrgviz.clique.result import is_of_inner_subgraph, weight_text

    reason = result.stopped or f"{result.method} is stuck"
    best, bound = "maximum", f"is at most {result.upper_bound:,}"
    if result.weight is not None:
        best, bound = "heaviest", f"weighs at most {weight_text(result.weight_bound)}"
    through = "" if result.containing is None else f" through {printable(result.containing)}"
    if (through or result.weight is not None) and is_of_inner_subgraph(result):
        through += " in the inner subgraph"
    if result.exact:
        return f"proven {best}{through}"
    return f"not proven ({reason}); the {best}{through} {bound}"


def _join_names(labels: Iterable[object]) -> str:
    """Return the labels separated by commas, with quotes round any that contains a comma."""
    return ", ".join(f'"{name}"' if "," in name else name for name in map(printable, labels))


def result_columns(has_weight: bool) -> list[str]:
    """Return the columns of a result's row."""
    weights = ["weight", "weight_bound"] if has_weight else []
    return ["n", "m", "size", "exact", "upper_bound", *weights, "seconds", "clique"]


def print_result(graph: hrgviz.Graph, result: hrgviz.Result, report: Report) -> None:
    """Print a result as a row, as the JSON of `hrgviz.write`'s .json file, or as a summary."""
    from hrgviz.io.formats.result_json import json_label, result_text
    from hrgviz.io.text_output import Export

    if report.as_json and report.file is None:
        print(result_text(Export(graph, result)), end="", flush=True)
    elif report.as_json:
        report.print_row(json.loads(result_text(Export(graph, result))))
    elif report.file is None:
        _print_summary(graph, result)
    else:
        names = ("size", "exact", "upper_bound", "weight", "weight_bound")
        report.print_row(
            {
                "n": graph.n,
                "m": graph.m,
                **{name: getattr(result, name) for name in names},
                "seconds": round(float(sum(result.timings.values())), 6),
                "clique": list(map(json_label, graph.labels[result.clique].tolist())),
            }
        )


def _print_summary(graph: hrgviz.Graph, result: hrgviz.Result) -> None:
    """Print a line each for the graph, the clique's weight if any, its size, names and times."""
    from hrgviz.clique.result import weight_text

    sizes = {"size": f"{result.size:,}, {describe_proof(result)}"}
    if result.weight is not None:
        weight = f"{weight_text(result.weight)}, {describe_proof(result)}"
        sizes = {"weight": weight, "size": f"{result.size:,}"}
    phases = ", ".join(f"{phase} {1000 * time:,.1f}" for phase, time in result.timings.items())
    rows = {
        "graph": describe_counts(graph),
        **sizes,
        "clique": _join_names(graph.labels[result.clique]),
        "time": f"{1000 * sum(result.timings.values()):,.1f} ms by {result.method} ({phases})",
    }
    print(*(f"{title:8}{text}" for title, text in rows.items()), sep="\n", flush=True)


def describe_counts(graph: hrgviz.Graph) -> str:
    """Return the graph's size in words, such as "4 vertices, 1 edge"."""
    from hrgviz.graph import whole_graph_size
    from hrgviz.utils.text import count_of

    counts = f"{count_of(graph.n, 'vertex', 'vertices')}, {count_of(graph.m, 'edge')}"
    n = whole_graph_size(graph)
    return f"{counts} (the inner subgraph of {n:,} vertices)" if n else counts
