"""Make the certificate of a graph's clique number, as data that JSON can hold."""

import collections
import itertools
import math
import threading
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hrgviz.certificates.search import NoProof, Proof, find_proof, sorted_by_colour
from hrgviz.clique import Result, max_clique
from hrgviz.clique.result import require_result_of
from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.errors import InputError, brief_repr, require_event, require_number
from hrgviz.graph import Graph, is_inner_subgraph
from hrgviz.io.text_output import written_text
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.progress import Cancelled, cancellable_by, checkpoint
from hrgviz.utils.progress_line import shown_progress

FORMAT_VERSION = 1
INNER_CAVEAT = (
    "The certificate proves ω of the inner subgraph. It does not prove that the whole sample has "
    "no larger clique; that rests on hrgviz's count of the other points."
)


def certify(
    graph: GraphLike,
    result: Result | None = None,
    *,
    time_limit: float | None = None,
    cancel: threading.Event | None = None,
) -> dict[str, Any]:
    """Return a certificate: a maximum clique, and a proof that no clique is larger.

    Anyone can check it against the graph, with `verify` or with twenty lines of plain Python. The
    proof consists of colourings and of branches on the vertices that they leave out. It is found
    apart from the solver's search, so it also checks the solver. In a notebook or a terminal, a
    call that takes more than two seconds shows its progress.

    For a graph from `sample_inner`, it proves the clique number of that subgraph, and not that of
    the whole sample. The certificate then says so, under the key "note".

    Parameters
    ----------
    graph : Graph or graph-like
        A `Graph`, or anything that `as_graph` accepts. It needs no coordinates.
    result : Result, optional
        A result of `max_clique` for this graph, whose clique is certified. By default the graph is
        solved first.
    time_limit : float, optional
        The number of seconds after which to give up. Solving counts towards it, and compiling does
        not. By default there is no limit.
    cancel : threading.Event, optional
        An event that another thread may set to stop the work.

    Returns
    -------
    dict
        The keys "format", "clique" and "proof", with values that `json.dumps` takes. A vertex is
        named by its label: an integer as a number, and any other label as its text.

    Raises
    ------
    InputError
        If the graph has a larger clique than `result`, which the message then lists; if the time
        limit is reached; if the proof would name more than 10 million vertices, counting repeats;
        if two labels have the same text; if `result` has weights; or if an argument is invalid. No
        partial proof is given.
    concurrent.futures.CancelledError
        If `cancel` is set.

    See Also
    --------
    verify : Check a certificate.

    Examples
    --------
    A square has an edge, and two colours show that it has no triangle:

    >>> import hrgviz
    >>> certificate = hrgviz.certify([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")])
    >>> len(certificate["clique"]), sorted(certificate["proof"]["colours"])
    (2, [['a', 'c'], ['b', 'd']])
    """
    seconds = math.inf if time_limit is None else require_number("time_limit", time_limit, 0)
    require_event(cancel)
    graph = as_graph(graph)
    names = certificate_names(graph)
    with shown_progress(), cancellable_by(cancel):
        if result is None:
            result = _maximum_clique(graph, time_limit)
            seconds -= sum(result.timings.values())
        require_result_of(graph, result)
        if result.weight is not None:
            raise InputError("a certificate is about the largest clique, and cannot take weights")
        return as_certificate(graph, names, result.clique, find_proof(graph, result.size, seconds))


def certificate_names(graph: Graph) -> NDArray[Any]:
    """Return each vertex's name in a certificate, or raise InputError if two have the same text."""
    if graph.labels.dtype.kind in "iu":
        return graph.labels
    labels = graph.labels.tolist()
    texts = list(map(written_text, labels))
    if len(set(texts)) < len(texts):
        [(text, _)] = collections.Counter(texts).most_common(1)
        first, second, *_ = (label for label in labels if str(label) == text)
        raise InputError(
            f"the labels {brief_repr(first)} and {brief_repr(second)} have the same text, so a "
            "certificate cannot tell them apart; rename one"
        )
    pairs = zip(labels, texts, strict=True)
    return np.array([int(label) if _is_integer(label) else text for label, text in pairs], object)


def as_certificate(
    graph: Graph, names: NDArray[Any], clique: Int32s, proof: Proof
) -> dict[str, Any]:
    """Return the certificate of a clique and a proof, in which the vertices have these names."""
    note = {"note": INNER_CAVEAT} if is_inner_subgraph(graph) else {}
    return {
        "format": FORMAT_VERSION,
        **note,
        "clique": names[clique].tolist(),
        "proof": _named_proof(proof, names),
    }


def _named_proof(proof: Proof, names: NDArray[Any]) -> dict[str, Any]:
    """Return a proof as it stands in a certificate."""
    checkpoint("Writing the certificate")
    coloured, ends = sorted_by_colour(proof)
    named = names[coloured].tolist()
    return {
        "branches": [[names.item(v), _named_proof(each, names)] for v, each in proof.branches],
        "colours": [named[start:end] for start, end in itertools.pairwise([0, *ends])],
    }


def _maximum_clique(graph: Graph, time_limit: float | None) -> Result:
    """Return an exact result, or raise if the solver is stopped before it has one."""
    result = max_clique(graph, time_limit=time_limit)
    if result.stopped == "cancelled":
        raise Cancelled
    if not result.exact:
        raise NoProof(
            "the time limit was reached before a maximum clique was known, so there is no proof; "
            f"its size is from {result.size:,} to {result.upper_bound:,}"
        )
    return result


def _is_integer(label: object) -> bool:
    return isinstance(label, int | np.integer) and not isinstance(label, bool | np.timedelta64)
