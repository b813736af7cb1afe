"""Draw angles and edges for given radii, and estimate the clustering of the result."""

import numpy as np

from hrgviz.geometry import TAU
from hrgviz.graph import Graph
from hrgviz.model.clustering import MOST_VERTICES, mean_clustering_of
from hrgviz.model.points import ANGLE, draw_numbers, stream_key
from hrgviz.model.random_numbers import splitmix64
from hrgviz.model.sampling import connect_points
from hrgviz.twins.hidden_degrees import Radii


def seed_of_draw(seed: int, stream: int, draw: int) -> int:
    """Return the seed for the draw of this number, in one of the random streams of `seed`."""
    key = np.uint64(splitmix64(np.uint64(seed), np.int64(stream)))
    return int(splitmix64(key, np.int64(draw)))


def draw_graph(network: Graph, radii: Radii, seed: int) -> Graph:
    """Return a graph on the network's vertex indices, with uniform angles and the model's edges.

    `radii` are those of the vertices that have an edge in the network. The others lie on the rim,
    and stay isolated.
    """
    joined = np.flatnonzero(network.degrees).astype(np.int32)
    phi = TAU * draw_numbers(stream_key(seed), np.arange(network.n), ANGLE)
    starts, neighbours = connect_points(
        radii.r, phi[joined], radii.R, radii.temperature, seed, network.m
    )
    r, degrees = np.full(network.n, radii.R), np.zeros(network.n + 1, np.int32)
    r[joined], degrees[joined + 1] = radii.r, np.diff(starts)
    return Graph(degrees.cumsum(dtype=np.int32), joined[neighbours], r=r, phi=phi, R=radii.R)


def estimate_clustering(graph: Graph) -> float:
    """Return the mean clustering as `mean_clustering` does, but without NumPy's random numbers."""
    vertices = np.flatnonzero(graph.degrees > 1)
    if len(vertices) > MOST_VERTICES:
        chances = draw_numbers(stream_key(0), vertices, ANGLE)
        vertices = vertices[chances < MOST_VERTICES / len(vertices)]
    return mean_clustering_of(graph, vertices.astype(np.int32), np.ones(graph.n, np.bool_))
