"""Sample a hyperbolic random graph, or connect given points."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hrgviz.conversion.edges import checked_coordinates
from hrgviz.errors import require_integer, require_number
from hrgviz.geometry import TAU
from hrgviz.graph import Graph, sampled_graph
from hrgviz.model.adjacency import sorted_adjacency
from hrgviz.model.edge_batches import find_edges
from hrgviz.model.planning import BYTES_PER_VERTEX, checked_temperature, plan
from hrgviz.model.points import draw_points
from hrgviz.model.sorting import sort_angles
from hrgviz.model.thermal_edges import thermal_scan
from hrgviz.model.threshold_edges import threshold_scan
from hrgviz.utils.arrays import Floats, Int32s
from hrgviz.utils.limits import MAX_RADIUS, MAX_SEED, require_memory, require_size
from hrgviz.utils.progress_line import shown_progress
from hrgviz.utils.threads import map_chunks


class Model(NamedTuple):
    """A `Model` holds those arguments of `sample` that the dashboard sets."""

    n: int
    alpha: float
    avg_degree: float
    temperature: float
    seed: int


@shown_progress()
def sample(
    n: int,
    alpha: float = 0.75,
    avg_degree: float | None = None,
    *,
    C: float | None = None,
    temperature: float = 0.0,
    seed: int = 0,
    calibration: str = "exact",
) -> Graph:
    """Sample a hyperbolic random graph, in time nearly linear in its size.

    n points fall in a hyperbolic disk of radius R, with uniform angles and the radial density α
    sinh(αr) / (cosh αR − 1). At temperature 0, two points are joined if their distance d is at most
    R. At temperature T, they are joined with probability 1 / (1 + e^((d − R) / 2T)).

    The same arguments give the same graph, on any number of threads and in every release.

    Parameters
    ----------
    n : int
        The number of vertices, at least 1. A single vertex needs `C`.
    alpha : float, default 0.75
        How strongly points are pushed to the rim, at least 0.5. Degrees follow a power law with
        exponent 2α + 1, so a smaller α gives larger hubs.
    avg_degree : float, optional
        The expected average degree, which sets R. The default is 10, unless `C` is given. The most
        is about 0.58 (n − 1) at temperature 0, and falls towards (n − 1) / 2 as that rises.
    C : float, optional
        Sets R = 2 ln n + C, in place of `avg_degree`. A larger C gives fewer edges.
    temperature : float, default 0.0
        The temperature T, at least 0 and below 1. A higher one gives less clustering.
    seed : int, default 0
        The seed of the random numbers, from 0 to 2⁶⁴ − 1.
    calibration : {"exact", "asymptotic"}, default "exact"
        How `avg_degree` sets R. "exact" solves for R numerically. "asymptotic" uses the formula for
        large n, as the experiments of Oh and Oh do; it is far off near α = 0.5.

    Returns
    -------
    Graph
        The graph with its coordinates. Vertices are numbered by ascending angle, and `Graph.model`
        records the parameters.

    Raises
    ------
    InputError
        If an argument is invalid, if both `avg_degree` and `C` are given, if n vertices cannot have
        that average degree, or if the graph is past the limits on size or memory.

    See Also
    --------
    sample_inner : Samples only the part that holds the maximum cliques, for a far larger n.
    from_points : Connects points that you supply.
    fit : Estimates these parameters from a graph.

    Examples
    --------
    >>> import hrgviz
    >>> hrgviz.sample(2000, alpha=0.75, avg_degree=10, seed=1)
    Graph(n=2000, m=10178, R=13.9)
    """
    planned = plan(
        n, alpha, avg_degree, C=C, temperature=temperature, seed=seed, calibration=calibration
    )
    model = planned.model
    r, phi = draw_points(model.n, model.alpha, model.R, model.seed)
    if model.temperature == 0:
        scan = threshold_scan(r, phi, phi, model.R)
    else:
        scan = thermal_scan(r, phi, model.R, model.temperature, model.seed)
    batches = find_edges(scan, model.n, planned.expected_edges)
    del scan  # its index of the points would add to the peak of memory
    return sampled_graph(*sorted_adjacency(model.n, batches), r, phi, model)


def from_points(
    r: ArrayLike, phi: ArrayLike, R: float, *, temperature: float = 0.0, seed: int = 0
) -> Graph:
    """Join points of your own by the model's rule.

    At temperature 0, two points are joined if their hyperbolic distance d is at most R. At
    temperature T, they are joined with probability 1 / (1 + e^((d − R) / 2T)). Points may coincide.

    With a sample's own points, R, temperature and seed, the edges are that sample's. Another seed
    draws them anew.

    Parameters
    ----------
    r : array_like of shape (n,)
        Each point's hyperbolic distance from the centre, from 0 to 300. It may exceed `R`.
    phi : array_like of shape (n,)
        Each point's angle in radians, which may be any finite number.
    R : float
        The largest distance at which two points are joined, from 0 to 300. Above temperature 0, it
        is the distance at which half of the pairs are joined.
    temperature : float, default 0.0
        The temperature T, at least 0 and below 1.
    seed : int, default 0
        The seed of the random edges, from 0 to 2⁶⁴ − 1. It has no effect at temperature 0.

    Returns
    -------
    Graph
        The graph in which vertex i is point i, with the given `r`, `phi` and `R`. Its `model` is
        None.

    Raises
    ------
    InputError
        If a value is out of range or not finite, if `r` and `phi` differ in length, or if the graph
        is past the limits on size or memory.

    See Also
    --------
    sample : Draws the points at random.
    from_edges : Takes coordinates together with edges of your own.

    Examples
    --------
    >>> import hrgviz
    >>> hrgviz.from_points([9, 1.5, 9, 9], [3.0, 0, 3.001, 0], 10).edges().tolist()
    [[0, 2], [1, 3]]
    >>> cold = hrgviz.sample(2000, seed=1)
    >>> warm = hrgviz.from_points(cold.r, cold.phi, cold.R, temperature=0.5, seed=7)
    >>> warm.m > cold.m
    True
    """
    R = require_number("R", R, 0, MAX_RADIUS)
    temperature = checked_temperature(temperature)
    seed = require_integer("seed", seed, 0, MAX_SEED)
    radii, angles = checked_coordinates(r, phi)
    rows = connect_points(radii, angles, R, temperature, seed, expected_edges=8 * len(radii))
    return Graph(*rows, r=radii, phi=angles, R=R)


def connect_points(
    r: Floats, phi: Floats, R: float, temperature: float, seed: int, expected_edges: float
) -> tuple[Int32s, Int32s]:
    """Return `indptr` and `indices` of the model's edges on points in any order of angles.

    `expected_edges` only sizes the batches of work, and does not change the result.
    """
    n = len(r)
    require_size(n, 0)
    require_memory("this graph", (BYTES_PER_VERTEX + 16) * n)
    order, angles = sort_angles(np.mod(phi, TAU))
    if temperature == 0:
        scan = threshold_scan(r[order], phi[order], angles, R)
    else:
        scan = thermal_scan(r[order], angles, R, temperature, seed)
    batches = find_edges(scan, n, expected_edges)
    del scan
    map_chunks(lambda pairs: np.copyto(pairs, order[pairs]), batches, "Numbering vertices")
    return sorted_adjacency(n, batches)
