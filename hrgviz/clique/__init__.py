"""Find maximum cliques, by the methods of Oh and Oh or by one that is exact on every graph.

Start at `methods.py`, where each method is a short list of phases. The phases are in four folders:

    shared   what all methods use: initial clique, kernel, bit matrices, matching
    paper    the search of Oh and Oh, with a subproblem for each edge
    auto     the default search, with a subproblem for each vertex
    dense    the engines for a subproblem that is not two cliques

A phase reads the `run.Run`, passes the data types of `structures` to the next phase, and leaves the
best clique in the run, which finally becomes a `Result`. `supervision` times the phases and can
stop them, and `tuning` holds the thresholds at which they switch strategy. `trace` follows a run
through the protocol in `recording`. `through_vertex` finds the largest clique that contains a given
vertex, and the folder `weighted` the heaviest. `enumeration` lists all maximum cliques, and
`maximal` lists all maximal ones by `bron_kerbosch`; both hand them out in `batches`.
`largest_maximal` sums up such a listing for the dashboard.

"Oh and Oh" is "Algorithms for Computing Maximum Cliques in Hyperbolic Random Graphs" (arXiv
2306.16775). n and m count the vertices and edges of the graph that a phase is given, and ω is the
size of a maximum clique. These words have one meaning throughout the solver:

row, slot
    A vertex's row is its list of neighbours, or its row of a bit matrix. A slot is a position in
    the array that holds all those lists.
kernel
    What is left by peeling, which repeatedly deletes vertices whose degree is too low for them to
    be in a larger clique than the best one so far.
rank, inner neighbours
    A vertex's rank is its position in an order that puts the central vertices first. Its inner
    neighbours are its neighbours of lower rank.
hubs
    The vertices of the first ranks, which share one bit matrix.
pivot, members, subproblem
    A search takes one pivot after another, each a vertex or an edge. The pivot's members are the
    vertices that may extend it to a clique, and its subproblem is to find a maximum clique among
    them.
place
    A member's row and column number in the bit matrix of its subproblem.
two cliques
    A graph "is two cliques" if it is co-bipartite: its vertices can be split into two cliques.
step
    In a budget, a unit of counted work that takes about a nanosecond.

Compiled code does not check array bounds. Each compiled function's docstring states what it
requires, and the Python function that calls it must ensure that.
"""

from hrgviz.clique.enumeration import all_max_cliques
from hrgviz.clique.methods import degeneracy, max_clique
from hrgviz.clique.result import METHODS, PHASES, Result

__all__ = [
    "METHODS",
    "PHASES",
    "Result",
    "all_max_cliques",
    "degeneracy",
    "max_clique",
]
