"""What the solver returns, and the names of its methods and phases."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.text import summary_html

METHODS = ("auto", "baseline", "red", "skip", "opt", "nogeo", "nogeo-skip")
PHASES = ("INIT", "KERNEL", "ORDER", "CNEEO", "CONST", "INDEP", "BRANCH", "OTHER")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """The largest clique that `max_clique` found, and how it got there.

    Attributes:
        clique: The vertex indices of the clique, ascending. `graph.labels[clique]` names them.
        initial_clique: The greedy clique that the search started from. Empty for `baseline`.
        kernel: The vertices left after peeling those of degree below the initial clique's size.
            Empty for `baseline`, and if the run stopped before it was known.
        exact: Whether the run ended with a proof that no clique is larger.
        upper_bound: No clique is larger than this.
        method: The method that ran.
        timings: Seconds in each phase that ran. They add up to the call's time, less compilation.
        left_vertices, left_edges: The size of the graph left where a `nogeo` method sticks, or 0.
        stopped: What ended the run early: "time limit", "cancelled" or "interrupted". Else None.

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

    @property
    def size(self) -> int:
        """The number of vertices in the clique."""
        return len(self.clique)

    def __repr__(self) -> str:
        bound = "" if self.exact else f", upper_bound={self.upper_bound}"
        return f"Result(size={self.size}, exact={self.exact}{bound}, method={self.method!r})"

    def _repr_html_(self) -> str:
        proof = "maximum" if self.exact else f"none is larger than {self.upper_bound:,}"
        rows = {"clique size": f"{self.size:,} ({proof})", "method": self.method}
        if "KERNEL" in self.timings:
            rows["initial clique size"] = f"{len(self.initial_clique):,}"
            rows["kernel size"] = f"{len(self.kernel):,}"
        if self.left_edges:
            rows["graph left"] = f"{self.left_vertices:,} vertices, {self.left_edges:,} edges"
        milliseconds = 1000 * sum(self.timings.values())
        rows["time"] = f"{milliseconds:,.2f} ms" + (
            f", stopped ({self.stopped})" if self.stopped else ""
        )
        return summary_html("Result", rows)


def require_result_of(graph: Graph, result: object) -> None:
    """Refuse a result that `max_clique` cannot have returned for this graph."""
    if not isinstance(result, Result):
        raise InputError(f"result must come from max_clique, not be a {type(result).__name__}")
    sets = (result.clique, result.initial_clique, result.kernel)
    if any(each.max(initial=-1) >= graph.n for each in sets) or not _is_clique(
        graph, result.clique
    ):
        raise InputError("the result belongs to another graph")


def _is_clique(graph: Graph, vertices: Int32s) -> bool:
    rows = (graph.indices[graph.indptr[v] : graph.indptr[v + 1]] for v in vertices)
    return all(np.isin(vertices, row).sum() == len(vertices) - 1 for row in rows)
