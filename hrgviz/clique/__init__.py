"""Maximum cliques: the methods of Oh and Oh, and one that is exact on every graph."""

from hrgviz.clique.methods import degeneracy, max_clique
from hrgviz.clique.result import METHODS, PHASES, Result

__all__ = [
    "METHODS",
    "PHASES",
    "Result",
    "degeneracy",
    "max_clique",
]
