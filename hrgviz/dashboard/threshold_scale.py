"""Apply the page's rules for a threshold, and choose its slider's notches and histogram."""

import math
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from hrgviz.graph import Graph
from hrgviz.utils.weight_limits import WeightLimits

RULES = {"at-least": "Weight ≥", "at-most": "Weight ≤", "absolute": "|Weight| ≥"}

_MOST_NOTCHES = 60
_STRONG_EDGES_PER_VERTEX = 5
_SKEWED = 20  # the notches are logarithmic if the largest weight is this many times the median


@dataclass(frozen=True, eq=False)
class ThresholdScale:
    """A `ThresholdScale` holds the thresholds that the slider offers for one graph and one rule.

    Attributes
    ----------
    notches
        The thresholds, in ascending order. At one end, every edge that has a weight is kept.
    counts
        For each notch, the number of edges that it keeps and the next stricter one does not.
    spacing
        "distinct" if the notches are the graph's different weights, or else "linear" or "log".
    """

    graph: Graph
    rule: str
    notches: list[float]
    counts: list[int]
    spacing: str

    @property
    def loosest(self) -> int:
        """Return the position of the notch that keeps the most edges."""
        return len(self.notches) - 1 if self.rule == "at-most" else 0

    @property
    def lacks_weights(self) -> bool:
        """Return whether some edges have no weight, which even the loosest notch cuts off."""
        return sum(self.counts) < self.graph.m

    def position(self, threshold: float | None) -> int:
        """Return the position of the notch that is nearest to a threshold, or to having none."""
        if threshold is None:
            return self.loosest
        return min(range(len(self.notches)), key=lambda at: abs(self.notches[at] - threshold))

    def is_kept(self, position: int, threshold: float | None) -> bool:
        """Return whether a threshold keeps all the edges that are counted at a position."""
        notch = self.notches[position]
        return threshold is None or (
            notch <= threshold if self.rule == "at-most" else notch >= threshold
        )


def limits_of(threshold: float, rule: str) -> WeightLimits:
    """Return the arguments of `Graph.threshold` for a threshold under one of the `RULES`."""
    if rule == "at-most":
        return WeightLimits(max_weight=threshold)
    return WeightLimits(threshold, absolute=rule == "absolute")


def thresholded(graph: Graph, limits: WeightLimits) -> Graph:
    """Return the graph with only the edges whose weights are within the limits."""
    return graph.threshold(**limits._asdict())


def is_mostly_joined(graph: Graph) -> bool:
    """Return whether most pairs are joined, and by more edges than a layout needs."""
    return graph.m > max(_STRONG_EDGES_PER_VERTEX * graph.n, graph.n * (graph.n - 1) / 4)


def strongest_edges(graph: Graph, rule: str) -> Graph:
    """Return the part of a graph from which to infer its layout.

    That is all of it, unless it has weights and most pairs are joined, as in a matrix of
    correlations. Then the edges say nothing, so only those that the rule keeps longest count.
    """
    wanted = _STRONG_EDGES_PER_VERTEX * graph.n
    if graph.weights is None or not is_mostly_joined(graph):
        return graph
    values = graph.weights[~np.isnan(graph.weights)]
    if len(values) <= wanted:
        return graph
    values = np.sort(np.abs(values) if rule == "absolute" else values)
    return thresholded(graph, limits_of(values[wanted if rule == "at-most" else -wanted], rule))


def threshold_scale(graph: Graph, rule: str) -> ThresholdScale | None:
    """Return the slider's scale, or None unless the edges have at least two different weights."""
    if graph.weights is None:
        return None
    values = np.sort(graph.weights[~np.isnan(graph.weights)])
    if not len(values) or values[0] == values[-1]:
        return None
    if rule == "absolute":
        values = np.sort(np.abs(values))
    notches, spacing = np.unique(values).tolist(), "distinct"
    if len(notches) > _MOST_NOTCHES:
        is_log = values[0] > 0 and values[-1] >= _SKEWED * values[len(values) // 2]
        notches, spacing = _round_notches(notches, is_log), "log" if is_log else "linear"
    if rule == "at-most":
        counts = np.diff(values.searchsorted(notches, "right"), prepend=0)
    else:
        counts = np.diff(values.searchsorted(notches), append=len(values))
    return ThresholdScale(graph, rule, notches, counts.tolist(), spacing)


def _round_notches(values: list[float], is_log: bool) -> list[float]:
    """Return evenly spaced numbers with few digits, from the least value to the greatest."""
    low, high = values[0], values[-1]
    if is_log:
        notches = {float(f"{each:.2g}") for each in np.geomspace(low, high, _MOST_NOTCHES)}
    else:
        least_step = (Decimal(high) - Decimal(low)) / _MOST_NOTCHES
        steps = (Decimal(factor).scaleb(least_step.adjusted()) for factor in (1, 2, 5, 10))
        step = next(step for step in steps if step >= least_step)
        first = math.floor(Decimal(low) / step)
        notches = {float((first + count) * step) for count in range(_MOST_NOTCHES + 1)}
    if all(value.is_integer() for value in values):
        notches = {float(round(notch)) for notch in notches}
    return [low, *sorted(notch for notch in notches if low < notch < high), high]
