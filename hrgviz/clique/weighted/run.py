"""Keep the state of one search for a heaviest clique: its weights, best clique and bound."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hrgviz.clique.result import Result, weight_text
from hrgviz.clique.run import Run
from hrgviz.clique.weighted.vertex_weights import Weights, as_integers, total
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.jit import jitable

# The items of `Incumbent.numbers`: the best clique's weight, a weight that no clique exceeds unless
# the best one does, and which row of `cliques` holds the best clique.
WEIGHT, BOUND, ROW = range(3)


class Incumbent(NamedTuple):
    """An `Incumbent` holds the heaviest clique so far, where compiled code can replace it.

    A row of `cliques` is a size followed by that many vertices of the whole graph. A new clique is
    written to the other row first, so that another thread never sees half of one.
    """

    numbers: Int64s
    cliques: Int32s


@jitable
def accept(incumbent: Incumbent, size: int, weight: int) -> None:
    """Make the clique in the incumbent's spare row the best one."""
    numbers = incumbent.numbers
    incumbent.cliques[1 - numbers[ROW], 0] = size
    numbers[ROW], numbers[WEIGHT] = 1 - numbers[ROW], weight


class WeightedRun(Run):
    """A `WeightedRun` is a run whose best clique is the heaviest so far, not the largest.

    `fixed_weights` are those of the vertices that the caller will add to the clique.
    """

    def __init__(self, graph: Graph, weights: Weights, fixed_weights: tuple[Any, ...] = ()) -> None:
        super().__init__(graph, "auto")
        self.given_weights, self.fixed_weights = weights, fixed_weights
        self.weights, self._exponent = as_integers(graph, weights)
        self.size_bound = min(self.upper_bound, int(graph.degrees.max(initial=0)) + 1)
        cliques = np.zeros((2, self.size_bound + 1), np.int32)
        self.incumbent = Incumbent(np.array([-1, 0, 0], np.int64), cliques)
        heaviest = np.array([self.weights.argmax()] if graph.n else [], np.int32)
        self.offer(heaviest)
        self.incumbent.numbers[BOUND] = self.size_bound * self.best_weight

    @property
    def best_weight(self) -> int:
        """Return the integer weight of the heaviest clique so far."""
        return int(self.incumbent.numbers[WEIGHT])

    @property
    def heaviest(self) -> Int32s:
        """Return a copy of the heaviest clique so far."""
        row = self.incumbent.cliques[self.incumbent.numbers[ROW]]
        return row[1 : row[0] + 1].copy()

    def offer(self, clique: Int32s) -> None:
        """Make a clique the best one, if it is heavier."""
        numbers, cliques = self.incumbent
        if (weight := int(self.weights[clique].sum())) > numbers[WEIGHT]:
            cliques[1 - numbers[ROW], 1 : len(clique) + 1] = clique
            accept(self.incumbent, len(clique), weight)

    def on_neighbours(self, vertex: int, neighbours: Int32s, graph: Graph) -> "WeightedRun":
        """Return a run on the subgraph of a vertex's neighbours, which counts that vertex too."""
        fixed = (self.given_weights[vertex].item(),)
        return WeightedRun(graph, self.given_weights[neighbours], fixed)

    def describe_bounds(self) -> str:
        """Return a phrase for progress reports, such as "best weight 12, upper bound 15"."""
        weight = total(self.given_weights[self.heaviest], self.fixed_weights)
        return f"best weight {weight_text(weight)}, upper bound {weight_text(self._bound(weight))}"

    def result(self, stopped: str | None) -> Result:
        """Return the result so far. Its `upper_bound` on sizes is only that of the degrees."""
        self.best = self.heaviest
        weight = total(self.given_weights[self.best], self.fixed_weights)
        bound = self._bound(weight) if stopped else weight
        result = super().result(stopped)
        return replace(result, upper_bound=self.size_bound, weight=weight, weight_bound=bound)

    def _bound(self, best: Any) -> Any:
        """Return a weight of at least `best` that no clique exceeds, in the user's units."""
        units = int(self.incumbent.numbers[BOUND])
        if self.given_weights.dtype.kind == "i":
            return max(units + sum(self.fixed_weights), best)
        # Each weight may have been rounded down by half a unit.
        bound = math.ldexp(units + self.size_bound, self._exponent) + sum(self.fixed_weights)
        return max(bound * (1 + 2**-50), best)
