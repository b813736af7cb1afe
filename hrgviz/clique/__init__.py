"""Maximum cliques: the methods of Oh and Oh, and one that is exact on every graph.

Start at `methods.py`, where each method is a short list of `phases`. A phase reads the `run.Run`,
passes `structures` to the next, and leaves the best clique in the run, which becomes a `Result`.
The run times the phases on its `phase_clock`. `trace` follows a run through the protocol in
`recording`. `enumeration` lists all maximum cliques, and `neighbourhood` finds the largest one
through a vertex.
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
