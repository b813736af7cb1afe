"""Seeded families of graphs. Each is a function from a seed to a graph."""

import networkx as nx
import numpy as np

import hrgviz
from tests.clique.support import planted_graph, random_graph, renumbered, without_coordinates


def hyperbolic(seed, temperature=0.0):
    rng = np.random.default_rng(seed)
    n = int(np.exp(rng.uniform(np.log(4), np.log(400))))
    alpha = rng.choice([0.5, 0.55, 0.75, 0.9, 1.0, 1.5, 3.0])
    degree = rng.uniform(0.5, min(40, n / 4))
    return renumbered(hrgviz.sample(n, alpha, degree, temperature=temperature, seed=seed), seed)


def equal_points(seed):
    """A few places, with many vertices at each. One is the origin."""
    rng = np.random.default_rng(seed)
    r, phi = np.append(rng.uniform(2, 6, 24), 0), rng.uniform(0, 2 * np.pi, 25)
    place = rng.integers(25, size=90)
    return hrgviz.from_points(r[place], phi[place], 6)


def tied(seed):
    """Rings and spokes, so that radii, angles, lengths and degrees all repeat."""
    rng = np.random.default_rng(seed)
    spokes, rings, R = rng.integers(1, 30), rng.integers(1, 5), rng.uniform(1, 7)
    r, phi = np.meshgrid(
        R * np.linspace(0.97, 0.53, rings), np.linspace(0, 2 * np.pi, spokes, endpoint=False)
    )
    return hrgviz.from_points(r.ravel(), phi.ravel(), R)


def beyond_the_rim(seed):
    """A disk graph with radii above R, where inner neighbours need not be two cliques."""
    rng = np.random.default_rng(seed)
    return hrgviz.from_points(2 * np.sqrt(rng.random(120)), rng.uniform(0, 7, 120), 1.2)


def warm(seed):
    return hyperbolic(seed, temperature=(0.1, 0.5, 0.9)[seed % 3])


def misplaced(seed):
    """Coordinates that have nothing to do with the edges."""
    graph = hyperbolic(seed) if seed % 2 else uniform(seed)
    r, phi = np.random.default_rng(seed).uniform(0, 9, (2, graph.n)) * (seed % 5 > 0)
    return hrgviz.from_edges(graph.edges(), r=r, phi=phi)


def unplaced(seed):
    return without_coordinates(hyperbolic(seed))


def uniform(seed):
    rng = np.random.default_rng(seed)
    density = rng.uniform(0.02, 0.95)
    return random_graph(rng.integers(1, 150 if density < 0.5 else 40), density, seed)


def planted(seed):
    """The clique's vertices are no hubs, so that the greedy scan misses them."""
    return planted_graph(100 + 10 * seed, 0.2, 6 + seed % 9, seed)


def two_cliques(seed):
    """The complement of a sparse bipartite graph, whose matchings need long paths."""
    side = 3 + seed % 14
    return _convert(nx.complement(nx.bipartite.random_graph(side, side, 2.5 / side, seed)), seed)


_STRUCTURED = (
    lambda k: nx.complement(nx.cycle_graph(2 * k + 1)),
    lambda k: nx.turan_graph(4 * k, k),
    lambda k: nx.mycielski_graph(min(k, 6)),
    lambda k: nx.complement(nx.line_graph(nx.complete_graph(k + 3))),  # Kneser graphs
    lambda k: nx.ring_of_cliques(k, k + 1),
    lambda k: nx.disjoint_union(nx.complete_bipartite_graph(3 * k, 3 * k), nx.complete_graph(k)),
    lambda k: nx.triangular_lattice_graph(k, 2 * k),
    lambda k: nx.wheel_graph(k * k),
    lambda k: nx.powerlaw_cluster_graph(40 * k, k, 0.6, seed=k),
    lambda k: nx.lollipop_graph(20 * k, 60),
)


def structured(seed):
    k, kind = divmod(seed, len(_STRUCTURED))
    return _convert(_STRUCTURED[kind](3 + k % 5), seed)


def _convert(graph, seed):
    numbered = nx.convert_node_labels_to_integers(graph)
    return renumbered(hrgviz.from_edges(numbered.edges, n=len(numbered)), seed)


DISK_GRAPHS = (hyperbolic, equal_points, tied, beyond_the_rim)
FAMILIES = (*DISK_GRAPHS, warm, misplaced, unplaced, uniform, planted, two_cliques, structured)
