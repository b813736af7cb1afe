"""The model straight from its definition, over all pairs."""

import math

import numpy as np

from hrgviz.geometry import cosh_distance, distance
from hrgviz.utils.jit import njit


@njit
def _within(r, phi, R):
    joined = np.zeros((len(r), len(r)), np.bool_)
    for u in range(len(r)):
        for v in range(u):
            near = cosh_distance(r[u], phi[u], r[v], phi[v]) <= math.cosh(R)
            joined[u, v] = joined[v, u] = near
    return joined


def assert_threshold_graph(graph):
    """The rows are exactly the sorted lists of the points within R."""
    joined = _within(graph.r, graph.phi, graph.R)
    assert graph.indptr.dtype == graph.indices.dtype == np.int32
    np.testing.assert_array_equal(graph.indptr, [0, *joined.sum(axis=1).cumsum()])
    np.testing.assert_array_equal(graph.indices, joined.nonzero()[1])


def assert_same_graph(first, second):
    for name in ("indptr", "indices", "r", "phi", "R"):
        np.testing.assert_array_equal(getattr(first, name), getattr(second, name))


def connection_probabilities(r, phi, R, temperature):
    d = distance(r[:, None], phi[:, None], r, phi)
    return (1 - np.tanh((d - R) / (4 * temperature))) / 2
