"""Define the solver's `Result`, and the names of its methods and phases."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hrgviz.errors import InputError
from hrgviz.graph import INNER_NOTE, Graph, labels_of
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.text import listing, summary_html

METHODS = ("auto", "baseline", "red", "skip", "opt", "nogeo", "nogeo-skip")
PHASES = ("INIT", "KERNEL", "ORDER", "CNEEO", "CONST", "INDEP", "BRANCH", "OTHER")

_SAMPLED = 2048  # the most items of each array that a fingerprint reads


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """A `Result` holds the largest clique that `max_clique` found, and facts about the run.

    If `exact` is true, the clique is a maximum one. Otherwise the size of a maximum clique lies
    between `size` and `upper_bound`. The arrays hold vertex indices in ascending order, and
    `clique_labels` gives the labels of the clique's vertices. A result is made by `max_clique`, not
    constructed directly.

    If `max_clique` was given weights, the clique is the heaviest found, and `exact` says that none
    is heavier. Its size is then not the clique number ω.

    Attributes
    ----------
    clique : numpy.ndarray of int32
        The vertices of the clique.
    initial_clique : numpy.ndarray of int32
        The greedy clique that the search started from. It is empty for the method "baseline".
    kernel : numpy.ndarray of int32
        The vertices left after repeatedly deleting those whose degree is below the initial clique's
        size. It is empty if none is left, for the method "baseline", and if the run stopped before
        the kernel was known.
    exact : bool
        Whether the run ended with a proof that no clique is larger, or with weights heavier.
    upper_bound : int
        A size that no clique exceeds. It equals `size` if the result is exact and has no weights.
    method : str
        The method that ran.
    timings : mapping of str to float
        The seconds spent in each phase that ran. The phases are "INIT" (the initial clique),
        "KERNEL" (peeling), "ORDER" (ordering and colouring vertices, and heuristics), "CNEEO"
        (ordering edges), "CONST" (building subproblems), "INDEP" (solving them as independent
        sets), "BRANCH" (branching) and "OTHER". Their sum is the solver's own time. The call may
        take longer, since neither converting a networkx graph or other object to a `Graph` nor
        compiling the solver is included.
    left_vertices : int
        The number of vertices in the graph that is left if "nogeo" or "nogeo-skip" gets stuck, and
        otherwise 0. Any larger clique lies in that graph.
    left_edges : int
        The number of edges in that graph, and otherwise 0.
    stopped : str or None
        What ended the run early: "time limit", "cancelled" or "interrupted". It is None if the run
        was not stopped.
    containing : label or None
        The label of the vertex that the clique had to contain, if one was given. `exact` and
        `upper_bound` then refer only to the cliques that contain this vertex. `initial_clique` and
        `kernel` are those of its neighbourhood, with the vertex added.
    weight : int, float or None
        The sum of the weights of the clique's vertices, or None if no weights were given. With
        weights, `kernel` holds the vertices that may be in a heavier clique than the initial one.
    weight_bound : int, float or None
        A weight that no clique exceeds, or None without weights. It equals `weight` if the result
        is exact.

    See Also
    --------
    max_clique : Find a maximum clique.

    Examples
    --------
    >>> import hrgviz
    >>> result = hrgviz.max_clique(hrgviz.from_edges([(0, 1), (1, 2), (2, 3), (1, 3)]))
    >>> result
    Result(size=3, exact=True, method='auto')
    >>> result.clique.tolist()
    [1, 2, 3]
    """

    clique: Int32s
    initial_clique: Int32s
    kernel: Int32s
    exact: bool
    upper_bound: int
    method: str
    timings: Mapping[str, float]
    left_vertices: int = 0
    left_edges: int = 0
    stopped: str | None = None
    containing: Any = None
    weight: float | None = None
    weight_bound: float | None = None
    # These need defaults, because older pickles of a result lack them.
    _labels: NDArray[Any] | None = None
    _fingerprint: int | None = None
    _notes: tuple[str, ...] = ()  # a copy of the graph's notes

    @property
    def clique_labels(self) -> NDArray[Any]:
        """Return the labels of the clique's vertices, which are their names in the graph's source.

        Returns
        -------
        numpy.ndarray
            The entry of `Graph.labels` for each vertex of `clique`, in the same order.

        Examples
        --------
        >>> import hrgviz
        >>> result = hrgviz.max_clique([("Ada", "Bo"), ("Bo", "Cy"), ("Cy", "Ada"), ("Cy", "Di")])
        >>> result.clique_labels.tolist()
        ['Ada', 'Bo', 'Cy']
        """
        return self.clique if self._labels is None else self._labels

    @property
    def size(self) -> int:
        """Return the number of vertices in the clique.

        Returns
        -------
        int
            The length of `clique`. If the result is exact, and of neither `containing` nor
            weights, this is the clique number ω.

        Examples
        --------
        >>> import hrgviz
        >>> hrgviz.max_clique(hrgviz.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)])).size
        3
        """
        return len(self.clique)

    def __repr__(self) -> str:
        where = " in the inner subgraph" if is_of_inner_subgraph(self) else ""
        through = "" if self.containing is None else f", containing={self.containing!r}{where}"
        weight, bound = "", f", upper_bound={self.upper_bound}"
        if self.weight is not None:
            weight, bound = f", weight={self.weight}{where}", f", weight_bound={self.weight_bound}"
        proof = f"exact={self.exact}{'' if self.exact else bound}"
        return f"Result(size={self.size}{weight}, {proof}, method={self.method!r}{through})"

    def _repr_html_(self) -> str:
        """Return the summary table that a notebook shows."""
        through = "" if self.containing is None else f" through {listing([self.containing], 1)}"
        where = " in the inner subgraph" if is_of_inner_subgraph(self) else ""
        if self.weight is None:
            proof = "maximum" if self.exact else f"none is larger than {self.upper_bound:,}"
            rows = {f"clique size{through}{through and where}": f"{self.size:,} ({proof})"}
        else:
            bound = weight_text(self.weight_bound)
            proof = "the heaviest" if self.exact else f"none is heavier than {bound}"
            rows = {f"clique weight{through}{where}": f"{weight_text(self.weight)} ({proof})"}
            rows["its size"] = f"{self.size:,}"
        rows |= {"clique": listing(self.clique_labels, 12), "method": self.method}
        if "KERNEL" in self.timings:
            rows[f"initial clique size{where}"] = f"{len(self.initial_clique):,}"
            rows[f"kernel size{where}"] = f"{len(self.kernel):,}"
        if self.left_edges:
            rows["graph left"] = f"{self.left_vertices:,} vertices, {self.left_edges:,} edges"
        milliseconds = 1000 * sum(self.timings.values())
        rows["time"] = f"{milliseconds:,.2f} ms"
        if self.stopped:
            rows["time"] += f", stopped ({self.stopped})"
        if self._notes:
            rows["notes"] = " ".join(self._notes)
        return summary_html("Result", rows)


def weight_text(weight: Any) -> str:
    """Format a weight for a reader: an integer in full, and a real number to ten digits."""
    return f"{weight:,}" if isinstance(weight, int) else f"{weight:,.10g}"


def fingerprint(graph: Graph) -> int:
    """Return a checksum of the graph's size and of a sample of its arrays, in constant time."""
    checksum = zlib.crc32(f"{graph.n} {graph.m}".encode())
    for array in (graph.indptr, graph.indices):
        sample = array[:: len(array) // _SAMPLED + 1]
        checksum = zlib.crc32(np.ascontiguousarray(sample, "<i4").data, checksum)
    return checksum


def attach_result(interrupt: KeyboardInterrupt, result: Result) -> None:
    """Store the result so far on the interrupt, with a message that says how to get it."""
    interrupt.result = result  # type: ignore[attr-defined]
    best, bound = f"size {result.size:,}", f"{result.upper_bound:,}"
    if result.weight is not None:
        best, bound = f"weight {weight_text(result.weight)}", weight_text(result.weight_bound)
    interrupt.args = (
        f"The best clique so far has {best}, and the upper bound is {bound}. The Result is this "
        "exception's `result`. In a notebook or at a prompt, get it with: "
        "import sys; result = sys.last_value.result",
    )


def is_of_inner_subgraph(result: Result) -> bool:
    """Return whether the result is an inner subgraph's, so that only ω is the whole graph's."""
    return INNER_NOTE in result._notes


def has_kernel(result: Result) -> bool:
    """Return whether `result.kernel` is known to be the kernel.

    The array is also empty if the method does not peel, or if the run stopped before peeling ended.
    So an empty array counts only if the run peeled and was not stopped.
    """
    return "KERNEL" in result.timings and bool(len(result.kernel) or not result.stopped)


def require_result_of(graph: Graph, result: object) -> None:
    """Raise `InputError` if `max_clique` cannot have returned this result for this graph."""
    if not isinstance(result, Result):
        raise InputError(f"result must come from max_clique, not be a {type(result).__name__}")
    sets = (result.clique, result.initial_clique, result.kernel)
    fits = result._fingerprint in (None, fingerprint(graph))
    fits = fits and all(each.max(initial=-1) < graph.n for each in sets)
    if not (fits and _is_clique(graph, result.clique) and _is_clique(graph, result.initial_clique)):
        raise InputError("the result belongs to another graph")


def _is_clique(graph: Graph, vertices: Int32s) -> bool:
    """Return whether every two of the vertices are adjacent."""
    rows = (graph.indices[graph.indptr[v] : graph.indptr[v + 1]] for v in vertices)
    found = (row.searchsorted(vertices, "right") - row.searchsorted(vertices) for row in rows)
    return all(each.sum() == len(vertices) - 1 for each in found)


def with_clique(result: Result, graph: Graph, clique: Int32s, **changes: Any) -> Result:
    """Return a copy of `result` that belongs to `graph`, with this clique and other `changes`."""
    private: dict[str, Any] = {
        "_labels": labels_of(graph, clique),
        "_fingerprint": fingerprint(graph),
        "_notes": graph.notes,
    }
    return replace(result, clique=clique, **private | changes)
