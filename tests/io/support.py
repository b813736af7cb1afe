"""What the tests of reading and writing share."""

import networkx
import numpy as np


def named_edges(graph):
    """The edges as a set of unordered pairs of labels."""
    return {frozenset(pair) for pair in graph.labels[graph.edges()].tolist()}


def pairs(*edges):
    return {frozenset(edge) for edge in edges}


def assert_same_graph(found, expected):
    assert found.labels.tolist() == expected.labels.tolist()
    assert found.labels.dtype.kind == expected.labels.dtype.kind
    assert np.array_equal(found.edges(), expected.edges())
    assert found.R == expected.R
    assert np.array_equal(found.r, expected.r)
    assert np.array_equal(found.phi, expected.phi)


def named_weights(graph):
    """The weights by unordered pairs of labels, with None for a missing one; or else None."""
    if graph.weights is None:
        return None
    ends = map(frozenset, graph.labels[graph.edges()].tolist())
    weights = [None if np.isnan(weight) else weight for weight in graph.weights.tolist()]
    return dict(zip(ends, weights, strict=True))


def weights_of(G, name="weight"):
    """What `named_weights` should give for a networkx graph."""
    return {frozenset((u, v)): weight for u, v, weight in G.edges(data=name)}


def combined(rows):
    """The definition of the weights of rows (u, v, weight), in which None is a missing weight."""
    totals = {}
    for u, v, weight in rows:
        if weight is not None:
            totals[u, v] = totals.get((u, v), 0) + weight
    return {
        frozenset((u, v)): max(
            (totals[arc] for arc in ((u, v), (v, u)) if arc in totals),
            key=lambda total: (abs(total), total),
            default=None,
        )
        for u, v, _ in rows
        if u != v
    }


def random_rows(rng, n=7, count=25):
    """Rows with loops, repeats, both directions, zeros and negative weights, which add exactly."""
    return [(rng.randint(1, n), rng.randint(1, n), rng.randint(-8, 8) / 4) for _ in range(count)]


def weighted_graph(rng, n=12, m=30):
    """A networkx graph with text labels, no isolated vertex, and weights that need all digits."""
    G = networkx.gnm_random_graph(n, m, seed=rng.randrange(10**6))
    networkx.add_path(G, range(n))
    edges = [(f"n{u}", f"n{v}", rng.uniform(-1, 1) * 10 ** rng.randint(-7, 7)) for u, v in G.edges]
    rng.shuffle(edges)
    weighted = networkx.Graph()
    weighted.add_weighted_edges_from(edges)
    return weighted
