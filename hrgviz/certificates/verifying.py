"""Check a certificate against a graph, in plain Python.

This module uses nothing of the solver or of `certify`, so that a fault there cannot hide itself.
A certificate is untrusted: `_names_in` checks its form before anything relies on that.
"""

import itertools
import threading
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.errors import InputError, brief_repr, require_event, text_of
from hrgviz.graph import Graph
from hrgviz.utils.limits import MAX_CERTIFICATE_NAMES, require_memory
from hrgviz.utils.progress import cancellable_by, checkpoint
from hrgviz.utils.progress_line import shown_progress

Name = int | str
Neighbours = dict[Name, set[Name]]
# The claim that no k of the vertices are a clique: (vertices, k, its proof, the branches to it).
Claim = tuple[set[Name], int, dict[str, Any], tuple[Name, ...]]

_ACTIVITY = "Checking the certificate"


def verify(
    graph: GraphLike, certificate: dict[str, Any], *, cancel: threading.Event | None = None
) -> int:
    """Check a certificate against a graph, and return the clique number ω that it proves.

    The check has three steps. The certificate's clique must be a clique. Vertices with fewer than
    ω neighbours are deleted until none is left. The proof must then show that no ω + 1 of the
    remaining vertices are a clique. The check shares no code with the solver or with `certify`.

    For a graph from `sample_inner`, the answer is proven for that subgraph only.

    Parameters
    ----------
    graph : Graph or graph-like
        A `Graph`, or anything that `as_graph` accepts.
    certificate : dict
        A certificate from `certify` or from any other source, as `json.load` returns it.
    cancel : threading.Event, optional
        An event that another thread may set to stop the check.

    Returns
    -------
    int
        The size of the graph's maximum cliques.

    Raises
    ------
    InputError
        If the certificate is malformed, names more than 10 million vertices (counting repeats), or
        proves nothing of this graph. The message names the step that fails.
    concurrent.futures.CancelledError
        If `cancel` is set.

    See Also
    --------
    certify : Make a certificate.

    Examples
    --------
    >>> import hrgviz
    >>> square = [(1, 2), (2, 3), (3, 4), (4, 1)]
    >>> proof = {"branches": [], "colours": [[1, 3], [2, 4]]}
    >>> certificate = {"format": 1, "clique": [1, 2], "proof": proof}
    >>> hrgviz.verify(square, certificate)
    2
    >>> hrgviz.verify([*square, (1, 3)], certificate)
    Traceback (most recent call last):
    hrgviz.errors.InputError: step 3, the proof: 1 and 3 have the same colour, but are joined
    """
    require_event(cancel)
    graph = as_graph(graph)
    with shown_progress(), cancellable_by(cancel):
        named = _names_in(certificate)
        omega = len(certificate["clique"])
        neighbours = _neighbour_sets(graph, named, omega)
        _check_clique(certificate["clique"], neighbours)
        core = _peel(neighbours, omega)
        # A stack of generators stands in for recursion, which Python limits in depth.
        stack = [_refute((core, omega + 1, certificate["proof"], ()), neighbours)]
        while stack:
            checkpoint(_ACTIVITY)
            if claim := next(stack[-1], None):
                stack.append(_refute(claim, neighbours))
            else:
                stack.pop()
    return omega


def _check_clique(clique: list[Name], neighbours: Neighbours) -> None:
    """Carry out step 1: the clique's vertices must be distinct, and every two must be joined."""
    for u, v in itertools.combinations(clique, 2):
        if u == v:
            raise InputError(f"step 1, the clique: it repeats the vertex {brief_repr(u)}")
        if v not in neighbours[u]:
            pair = f"{brief_repr(u)} and {brief_repr(v)}"
            raise InputError(f"step 1, the clique: {pair} are not joined")


def _peel(neighbours: Neighbours, omega: int) -> set[Name]:
    """Carry out step 2: delete vertices with fewer than ω neighbours, and return the rest."""
    degrees = {v: len(adjacent) for v, adjacent in neighbours.items()}
    deleted = [v for v, degree in degrees.items() if degree < omega]
    for v in deleted:  # the list grows meanwhile
        for u in neighbours[v]:
            degrees[u] -= 1
            if degrees[u] == omega - 1:
                deleted.append(u)
    return neighbours.keys() - deleted


def _refute(claim: Claim, neighbours: Neighbours) -> Iterator[Claim]:
    """Carry out step 3 for one claim, and yield the claims of its branches to be checked."""
    vertices, k, proof, path = claim
    for v, subproof in proof["branches"]:
        yield vertices & neighbours[v], k - 1, subproof, (*path, v)
        vertices.discard(v)
    if len(vertices) < k:
        return
    if len(proof["colours"]) >= k:
        count = len(proof["colours"])
        raise _fails(path, f"it has {count:,} colours, but may have at most {k - 1:,}")
    for colour in proof["colours"]:
        members = set(colour)
        for v in colour:
            if not members.isdisjoint(neighbours[v]):
                u = next(u for u in colour if u in neighbours[v])
                pair = f"{brief_repr(v)} and {brief_repr(u)}"
                raise _fails(path, f"{pair} have the same colour, but are joined")
        vertices -= members
    if vertices:
        raise _fails(path, f"the vertex {brief_repr(min(vertices, key=text_of))} has no colour")


def _fails(path: tuple[Name, ...], cause: str) -> InputError:
    """Return the error of step 3, in the branch that the vertices of `path` lead to."""
    where = f", in the branch on {' and then '.join(map(brief_repr, path[:8]))}" if path else ""
    more = f" and {len(path) - 8:,} more" if len(path) > 8 else ""
    return InputError(f"step 3, the proof{where}{more}: {cause}")


def _names_in(certificate: Any) -> set[Name]:
    """Return the names in a certificate, after checking its form, its depth and its size."""
    version, clique, proof = _fields(certificate, "it", ("format", "clique", "proof"))
    if type(version) is not int or version != 1:
        raise _malformed(f"its format is {brief_repr(version)}, and this hrgviz knows only 1")
    lists = [_list(clique, "its clique")]
    # The proofs at one depth, each with its number of uses: in Python, one object can stand for
    # exponentially many.
    level, depth, size = {id(proof): (proof, 1)}, 0, 0
    while level:
        if depth > len(clique):  # no proof holds for k = 0
            raise _malformed(f"its branches are nested more than ω = {len(clique):,} deep")
        deeper: dict[int, tuple[Any, int]] = {}
        for proof, uses in level.values():
            checkpoint(_ACTIVITY)
            branches, colours = _fields(proof, "a proof", ("branches", "colours"))
            size += uses * len(_list(branches, "'branches'"))
            _require_size(size + uses * len(_list(colours, "'colours'")))
            size += uses * sum(len(_list(colour, "a colour")) or 1 for colour in colours)
            _require_size(size)
            for branch in branches:
                if len(_list(branch, "a branch")) != 2:
                    raise _malformed(f"a branch must be [vertex, proof], not {brief_repr(branch)}")
                earlier_uses = deeper.get(id(branch[1]), (None, 0))[1]
                deeper[id(branch[1])] = branch[1], earlier_uses + uses
            lists += [*colours, [branch[0] for branch in branches]]
        level, depth = deeper, depth + 1
    names = list(itertools.chain.from_iterable(lists))
    for kind in set(map(type, names)) - {int, str}:
        name = brief_repr(next(name for name in names if type(name) is kind))
        raise _malformed(f"a vertex must be an int or a str, but {name} is a {kind.__name__}")
    return set(names)


def _fields(value: Any, what: str, keys: tuple[str, ...]) -> list[Any]:
    """Return the values of these keys, or raise InputError unless `value` is a dict with all."""
    if not isinstance(value, dict):
        raise _malformed(f"{what} must be a dict (a JSON object), not {brief_repr(value)}")
    for key in keys:
        if key not in value:
            raise _malformed(f"{what} lacks the key {key!r}")
    return [value[key] for key in keys]


def _list(value: Any, what: str) -> Any:
    if not isinstance(value, list | tuple):
        raise _malformed(f"{what} must be a list, not {brief_repr(value)}")
    return value


def _require_size(size: int) -> None:
    if size > MAX_CERTIFICATE_NAMES:
        raise InputError(
            f"the certificate is too large: it names more than {MAX_CERTIFICATE_NAMES:,} vertices, "
            "counting repeats"
        )


def _malformed(cause: str) -> InputError:
    return InputError(f"the certificate is malformed: {cause}")


def _neighbour_sets(graph: Graph, named: set[Name], omega: int) -> Neighbours:
    """Return the neighbours of each vertex by name, in as much of the graph as the check needs.

    Python's sets are too slow for millions of vertices. So SciPy first deletes vertices that step 2
    would delete and that the certificate does not name, for as long as these are many.
    """
    names = _vertex_names(graph)
    is_named = np.fromiter(map(named.__contains__, names), bool, graph.n)
    if is_named.sum() < len(named):
        name = min(named.difference(names), key=text_of)
        alike = [each for each in names if text_of(each) == text_of(name)]
        hint = f", though one is named {brief_repr(alike[0])}" if alike else ""
        raise InputError(
            f"the certificate names {brief_repr(name)}, which is not a vertex of the graph{hint}"
        )
    rows = np.ones(len(graph.indices), bool), graph.indices, graph.indptr
    kept, matrix = np.arange(graph.n), csr_array(rows, shape=(graph.n, graph.n))
    while (stays := is_named[kept] | (np.diff(matrix.indptr) >= omega)).sum() < 0.9 * len(kept):
        checkpoint(_ACTIVITY)
        kept, matrix = kept[stays], matrix[stays][:, stays]
    require_memory("checking this certificate", 100 * matrix.nnz + 400 * len(kept))
    kept_names = np.array([names[v] for v in kept.tolist()], object)
    adjacent, spans = (
        kept_names[matrix.indices].tolist(),
        itertools.pairwise(matrix.indptr.tolist()),
    )
    return {v: set(adjacent[start:end]) for v, (start, end) in zip(kept_names, spans, strict=True)}


def _vertex_names(graph: Graph) -> list[Name]:
    """Return each vertex's name: its label if that is an integer, or else the label's text."""
    labels = graph.labels.tolist()
    if graph.labels.dtype.kind in "iu":
        return labels
    kinds = {kind for kind in set(map(type, labels)) if issubclass(kind, int | np.integer)}
    integers = kinds - {bool, np.timedelta64}
    names = [int(label) if type(label) in integers else text_of(label) for label in labels]
    if len(set(names)) < len(names):
        raise InputError("two labels of the graph have the same text, so no name tells them apart")
    return names
