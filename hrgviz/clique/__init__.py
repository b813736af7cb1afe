"""Maximum cliques: the methods of Oh and Oh, and one that is exact on every graph."""

from hrgviz.clique.methods import degeneracy, max_clique
from hrgviz.clique.result import METHODS, PHASES, Result
from hrgviz.clique.step import Step
from hrgviz.clique.tracing import TRACED_METHODS, trace

__all__ = [
    "METHODS",
    "PHASES",
    "TRACED_METHODS",
    "Result",
    "Step",
    "degeneracy",
    "max_clique",
    "trace",
]
