"""Find how a pair's distance in a map bears on whether the pair is joined.

A small graph has all its pairs measured. In a large one, nearly all pairs are far apart, while the
few near ones decide the likelihood. So its pairs are sampled with a preference for central vertices
and for small angles, and each gets a weight: the number of pairs that it stands for.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from hrgviz.geometry import TAU, distance
from hrgviz.graph import Graph, coordinates
from hrgviz.utils.arrays import Floats, Int32s
from hrgviz.utils.progress import checkpoint

MOST_EXACT_VERTICES = 2000
_SAMPLE_SIZE = 500_000  # of the edges, and of the other pairs
_FIT_BINS = 2**13  # the best R and temperature are sought on distances grouped in this many bins
_ACTIVITY = "Measuring distances"


class Distances(NamedTuple):
    """A `Distances` holds the distances of some pairs, and how many pairs each stands for."""

    values: Floats
    weights: Floats


class PairDistances(NamedTuple):
    """A `PairDistances` holds the distances of a graph's edges, and those of its other pairs."""

    edges: Distances
    others: Distances

    @property
    def has_both_kinds(self) -> bool:
        """Return whether some pairs are joined and some are not."""
        return bool(len(self.edges.values) and len(self.others.values))


class Connection(NamedTuple):
    """A `Connection` is the model's rule for joining two points, with its R and temperature."""

    R: float
    temperature: float

    def probability(self, distances: Floats) -> Floats:
        """Return the probability that two points at each of these distances are joined."""
        if not self.temperature:
            return (distances <= self.R).astype(float)
        return np.asarray(special.expit((self.R - distances) / (2 * self.temperature)))


def pair_distances(graph: Graph, rng: np.random.Generator) -> PairDistances:
    """Return the distances of the edges and of the other pairs, or of a weighted sample of each."""
    r, phi, _R = coordinates(graph)

    def measured(u: Int32s, v: Int32s, weights: Floats) -> Distances:
        checkpoint(_ACTIVITY)
        return Distances(distance(r[u], phi[u], r[v], phi[v]), weights)

    if graph.n <= MOST_EXACT_VERTICES:
        u, v = (ends.astype(np.int32) for ends in np.triu_indices(graph.n, 1))
        weights, edges = np.ones(len(u)), graph.edges()
    else:
        u, v, weights = _sampled_pairs(r, np.mod(phi, TAU), rng)
        edges = _sampled_edges(graph, rng)
    is_other = np.ravel(graph.to_scipy()[u, v]) == 0 if graph.m else slice(None)
    return PairDistances(
        measured(edges[:, 0], edges[:, 1], np.full(len(edges), graph.m / max(len(edges), 1))),
        measured(u[is_other], v[is_other], weights[is_other]),
    )


def area_under_curve(pairs: PairDistances) -> float:
    """Return the chance that a random edge is shorter than a random other pair; a tie counts ½."""
    if not pairs.has_both_kinds:
        return math.nan
    edges, (others, weights) = np.sort(pairs.edges.values), pairs.others
    order = others.argsort()  # searching in order is several times faster
    shorter = sum(edges.searchsorted(others[order], side) for side in ("left", "right")) / 2
    return float(np.average(shorter, weights=weights[order]) / len(edges))


def most_likely_connection(pairs: PairDistances) -> tuple[Connection | None, float]:
    """Return the R and temperature under which the graph is most likely, and its log-likelihood.

    The connection is None if a shorter distance makes an edge no more likely. The log-likelihood is
    then that of an infinite temperature, at which all pairs are joined with the same probability.
    """
    if not pairs.has_both_kinds:
        return None, 0.0
    edges, others = pairs
    longest, nearest = float(edges.values.max()), float(others.values.min())
    if longest < nearest:
        return Connection((longest + nearest) / 2, 0.0), 0.0
    edge_mean, other_mean = (np.average(each.values, weights=each.weights) for each in pairs)
    if edge_mean >= other_mean or math.isclose(edge_mean, other_mean):
        counts = np.array([edges.weights.sum(), others.weights.sum()])
        return None, float(counts @ np.log(counts / counts.sum()))
    R, temperature = best = _logistic_regression(_binned(edges), _binned(others))
    cost = edges.weights @ np.logaddexp(0, (edges.values - R) / (2 * temperature))
    cost += others.weights @ np.logaddexp(0, (R - others.values) / (2 * temperature))
    return best, -float(cost)


def joined_shares(pairs: PairDistances, bins: int) -> tuple[Floats, Floats]:
    """Return the mean distance and the share that is joined, for the pairs in each bin of distance.

    The bins have equal widths, and those without a pair are left out.
    """
    values, weights = (np.concatenate(parts) for parts in zip(*pairs, strict=True))
    bin_of = _bin_numbers(values, bins)
    counts = np.bincount(bin_of, weights, bins)
    joined = np.bincount(bin_of[: len(pairs.edges.values)], pairs.edges.weights, bins)
    has_pairs = counts > 0
    sums = np.bincount(bin_of, weights * values, bins)
    return sums[has_pairs] / counts[has_pairs], joined[has_pairs] / counts[has_pairs]


def _logistic_regression(edges: Distances, others: Distances) -> Connection:
    """Return the most likely connection, given that the edges are on average the shorter pairs."""
    checkpoint("Fitting R and the temperature")
    middle = np.average(edges.values, weights=edges.weights)
    offsets = np.concatenate((edges.values, others.values)) - middle
    signs = np.repeat((1, -1), (len(edges.values), len(others.values)))
    weights = np.concatenate((edges.weights, others.weights)) / edges.weights.sum()
    # A pair's log-odds of being as it is, joined or not, is its row times (intercept, slope).
    rows = np.column_stack((signs, -signs * offsets))

    def hessian(line: Floats) -> Floats:
        chances = special.expit(rows @ line)
        return np.asarray(rows.T * (weights * chances * (1 - chances)) @ rows)

    intercept, slope = optimize.minimize(
        lambda line: weights @ np.logaddexp(0, -rows @ line),
        np.array([0.0, 1.0]),
        jac=lambda line: -(weights * special.expit(-rows @ line)) @ rows,
        hess=hessian,
        method="trust-exact",
        options={"gtol": 1e-10},
    ).x
    return Connection(float(middle + intercept / slope), float(0.5 / slope))


def _binned(distances: Distances) -> Distances:
    """Return the distances merged into narrow bins, each at the mean of those in it."""
    bin_of = _bin_numbers(distances.values, _FIT_BINS)
    weights = np.bincount(bin_of, distances.weights)
    sums = np.bincount(bin_of, distances.weights * distances.values)
    return Distances(sums[weights > 0] / weights[weights > 0], weights[weights > 0])


def _bin_numbers(values: Floats, bins: int) -> Int32s:
    """Return the bin of each value, where bins of equal width reach from 0 to the largest."""
    width = (values.max(initial=0) or 1) / bins
    return np.minimum(values / width, bins - 1).astype(np.int32)


def _sampled_edges(graph: Graph, rng: np.random.Generator) -> Int32s:
    """Return the edges, or a uniform sample of them if they are many."""
    if graph.m <= _SAMPLE_SIZE:
        return graph.edges()
    # One entry from each of many equal parts of the rows, in which every edge has two entries.
    shares = (np.arange(_SAMPLE_SIZE) + rng.random(_SAMPLE_SIZE)) / _SAMPLE_SIZE
    entries = (shares * 2 * graph.m).astype(np.int64).clip(max=2 * graph.m - 1)
    owners = graph.indptr.searchsorted(entries, "right").astype(np.int32) - 1
    return np.column_stack((owners, graph.indices[entries]))


def _sampled_pairs(
    r: Floats, phi: Floats, rng: np.random.Generator
) -> tuple[Int32s, Int32s, Floats]:
    """Return a stratified sample of pairs of distinct vertices, and their weights.

    The vertices are put in bands by radius, each twice as large as the one inside it, and every two
    bands get an equal share of the sample.
    """
    checkpoint(_ACTIVITY)
    by_radius = r.argsort(kind="stable").astype(np.int32)
    bands = np.split(by_radius, 2 ** np.arange(3, int(math.log2(len(r)))))
    bands = [band[phi[band].argsort(kind="stable")] for band in bands]
    band_pairs = list(itertools.combinations_with_replacement(bands, 2))
    parts = []
    for inner, outer in band_pairs:
        checkpoint(_ACTIVITY)
        u, v, weights = _pairs_between(inner, outer, phi, _SAMPLE_SIZE // len(band_pairs), rng)
        if inner is outer:  # each pair within one band is listed from both of its ends
            u, v, weights = u[u != v], v[u != v], weights[u != v] / 2
        parts.append((u, v, weights))
    u, v, weights = (np.concatenate(column) for column in zip(*parts, strict=True))
    return u, v, weights


def _pairs_between(
    inner: Int32s, outer: Int32s, phi: Floats, most: int, rng: np.random.Generator
) -> tuple[Int32s, Int32s, Floats]:
    """Return at most `most` weighted pairs with an end in each of two bands, sorted by angle.

    Think of all these pairs as a list: first each inner vertex with the outer one that is next in
    angle, then each with the one on its other side, then with the second next, and so on. The list
    is cut into parts of geometrically growing length, and one pair is drawn from each part.
    """
    total = len(inner) * len(outer)
    if total <= most:
        cuts = np.arange(total + 1)
    else:
        growing = np.geomspace(len(inner), len(inner) + total, most + 1).round() - len(inner)
        cuts = np.unique(growing.astype(np.int64))
    rank, position = np.divmod(rng.integers(cuts[:-1], cuts[1:]), len(inner))
    u = inner[position]
    steps = np.where(rank % 2, -(rank + 1) // 2, rank // 2)
    v = outer[(phi[outer].searchsorted(phi[u]) + steps) % len(outer)]
    return u, v, np.diff(cuts).astype(float)
