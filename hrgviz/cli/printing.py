"""Print a result, or a listing of cliques, as plain text or as JSON."""

from __future__ import annotations

import functools
import json
import math
import sys
from argparse import Namespace
from collections.abc import Iterable
from typing import Any

import hrgviz
from hrgviz.cli.terminal import print_message, printable
from hrgviz.errors import InputError

_FLUSHED_CLIQUES = 1000  # after so many, single lines are left to the output's buffer


def print_notes(graph: hrgviz.Graph) -> None:
    """Print the graph's notes to standard error."""
    for note in graph.notes:
        print_message(f"note: {note}")


def print_maximum_cliques(graph: hrgviz.Graph, result: hrgviz.Result, options: Namespace) -> None:
    """Print each maximum clique as it is found, and then their count to standard error."""
    from hrgviz.clique.enumeration import iter_max_cliques
    from hrgviz.utils.text import count_of

    if not result.exact:
        proof = describe_proof(result)
        raise InputError(f"no clique is listed, since the best, of {result.size:,}, is {proof}")
    limit = options.time_limit
    seconds_left = None if limit is None else limit - sum(result.timings.values())
    cliques = iter_max_cliques(graph, result.clique, seconds_left) if result.size else ()
    count, caveat = _print_cliques(graph, ([clique] for clique in cliques), options.json)
    print_message(f"{count_of(count, 'maximum clique')} of size {result.size:,}{caveat}")


def print_maximal_cliques(graph: hrgviz.Graph, min_size: int, options: Namespace) -> None:
    """Print each maximal clique as it is found, and then their count to standard error."""
    from hrgviz.clique.maximal import maximal_batches
    from hrgviz.graph import is_inner_subgraph
    from hrgviz.utils.text import count_of

    seconds = math.inf if options.time_limit is None else options.time_limit
    count, caveat = _print_cliques(graph, maximal_batches(graph, min_size, seconds), options.json)
    where = " in the inner subgraph" if is_inner_subgraph(graph) else ""
    counted = count_of(count, "maximal clique")
    print_message(f"{counted} of size {min_size:,} or more{where}{caveat}")


def _print_cliques(graph: hrgviz.Graph, batches: Iterable[Any], as_json: bool) -> tuple[int, str]:
    """Print a line for each clique of the batches. Return their count, and a caveat or ""."""
    from hrgviz.clique.batches import OutOfTime
    from hrgviz.io.formats.result_json import json_label

    @functools.cache
    def name(vertex: int) -> str:
        label = graph.labels.item(vertex)
        return json.dumps(json_label(label)) if as_json else _join_names([label])

    count, line = 0, "[{}]" if as_json else "{}"
    try:
        for batch in batches:
            for clique in batch:
                print(line.format(", ".join(map(name, clique.tolist()))))
            count += len(batch)
            if count <= _FLUSHED_CLIQUES or len(batch) > 1:
                sys.stdout.flush()  # the next ones may be long in coming
    except OutOfTime:
        return count, "; the time limit ended the list, and there may be more"
    finally:
        sys.stdout.flush()
    return count, ""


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


def print_json(graph: hrgviz.Graph, result: hrgviz.Result) -> None:
    """Print the result as the JSON that `hrgviz.write` puts in a .json file."""
    from hrgviz.io.formats.result_json import result_text
    from hrgviz.io.text_output import Export

    print(result_text(Export(graph, result)), end="", flush=True)


def print_summary(graph: hrgviz.Graph, result: hrgviz.Result) -> None:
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
