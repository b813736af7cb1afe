"""Find the largest clique that contains a vertex, by solving the graph on its neighbours.

An induced subgraph of a threshold graph is a threshold graph too, so a method that applies to the
whole graph also applies to the neighbourhood.
"""

from collections.abc import Callable

import numpy as np

from hrgviz.clique.result import Result, attach_result, with_clique
from hrgviz.clique.run import Run
from hrgviz.clique.shared.induced_subgraph import all_rows, induce, select_by_degree
from hrgviz.graph import Graph, labels_of
from hrgviz.utils.arrays import Int32s


def solve_through(run: Run, vertex: int, solve: Callable[[Run], Result]) -> Result:
    """Solve the neighbourhood of `vertex` with the method of a new `run`, and add the vertex."""
    graph = run.graph
    neighbours = graph.indices[graph.indptr[vertex] : graph.indptr[vertex + 1]]
    rows, is_neighbour = all_rows(graph), np.zeros(graph.n, np.int32)
    is_neighbour[neighbours] = 1
    # Passing the flags as degrees selects exactly the neighbours.
    indptr, indices, _ = induce(run, rows, select_by_degree(run, rows, is_neighbour, 1))
    r, phi = (None if values is None else values[neighbours] for values in (graph.r, graph.phi))
    inner = run.on_neighbours(vertex, neighbours, Graph(indptr, indices, r=r, phi=phi, R=graph.R))
    inner.clock = run.clock  # so that the timings include copying the subgraph
    inner.fixed_vertices = 1

    def for_whole_graph(result: Result) -> Result:
        """Translate a result for the neighbourhood into one for the whole graph."""

        def translate(vertices: Int32s, add_vertex: bool) -> Int32s:
            """Return the vertices' indices in the whole graph, with `vertex` if `add_vertex`."""
            kept = neighbours[vertices]
            if add_vertex:
                kept = np.union1d(kept, [vertex])
            return kept.astype(np.int32)

        return with_clique(
            result,
            graph,
            translate(result.clique, add_vertex=True),
            initial_clique=translate(result.initial_clique, "INIT" in result.timings),
            kernel=translate(result.kernel, len(result.kernel) > 0),
            upper_bound=result.upper_bound + 1,
            containing=labels_of(graph, np.array([vertex], np.int32)).tolist()[0],
        )

    try:
        return for_whole_graph(solve(inner))
    except KeyboardInterrupt as interrupt:
        if hasattr(interrupt, "result"):
            attach_result(interrupt, for_whole_graph(interrupt.result))
        raise
