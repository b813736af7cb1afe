"""Fit the S¹ model to a network: the temperature to its clustering, the radii to its degrees."""

import functools
from typing import NamedTuple

import numpy as np

from hrgviz.graph import Graph
from hrgviz.model.clustering import clustering_tolerance
from hrgviz.model.random_numbers import TRIAL_STREAM
from hrgviz.twins.drawing import draw_graph, estimate_clustering, seed_of_draw
from hrgviz.twins.hidden_degrees import Radii, solve_radii
from hrgviz.utils.progress import checkpoint, unreported

_TEMPERATURES = (0.0, 0.15, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 0.99)
_TRIAL_SIZE, _MOST_TRIALS = 100_000, 32  # vertices and edges, and graphs, for each temperature


class TwinModel(NamedTuple):
    """A `TwinModel` holds all that the twins of one network share.

    Attributes
    ----------
    network
        The graph that was fitted.
    radii
        The radii of the vertices that have an edge, with R and the temperature.
    clustering
        The network's mean clustering.
    misfit
        A sentence that says that the model cannot reach that clustering, or "" if it can.
    """

    network: Graph
    radii: Radii
    clustering: float
    misfit: str


def fit_twin_model(network: Graph) -> TwinModel:
    """Return the model whose graphs have the network's expected degrees and mean clustering.

    Clustering falls as the temperature rises. So trial graphs are drawn at the temperatures that a
    bisection visits, and the result is interpolated. No seed of the user's has a part in it.
    """
    degrees = network.degrees[network.degrees > 0]
    wanted = estimate_clustering(network)
    trials = min(_TRIAL_SIZE // (network.n + network.m + 1) + 1, _MOST_TRIALS)
    radii_at = functools.cache(functools.partial(solve_radii, degrees))

    @functools.cache
    def clustering_at(temperature: float) -> float:
        """Return the mean clustering of the trial graphs at this temperature."""
        checkpoint("Fitting the temperature")
        seeds = (seed_of_draw(0, TRIAL_STREAM, trial) for trial in range(trials))
        with unreported():
            graphs = (draw_graph(network, radii_at(temperature), seed) for seed in seeds)
            return float(np.mean(list(map(estimate_clustering, graphs))))

    low, high = 0, len(_TEMPERATURES) - 1
    while high - low > 1:
        middle = (low + high) // 2
        is_too_cold = clustering_at(_TEMPERATURES[middle]) > wanted
        low, high = (middle, high) if is_too_cold else (low, middle)
    cold, warm = _TEMPERATURES[low], _TEMPERATURES[high]
    most, least = clustering_at(cold), clustering_at(warm)
    if wanted >= most:
        temperature, reached = cold, most
    elif wanted <= least:
        temperature, reached = warm, least
    else:
        temperature = round(cold + (warm - cold) * (most - wanted) / (most - least), 2)
        reached = wanted
    return TwinModel(network, radii_at(temperature), wanted, _misfit(wanted, reached, network.n))


def _misfit(wanted: float, reached: float, n: int) -> str:
    """Return a sentence if the model's nearest clustering is far from the network's, or else ""."""
    if abs(wanted - reached) <= clustering_tolerance(n):
        return ""
    return (
        f"The model cannot reach the network's mean clustering of {wanted:.2f}: with these degrees "
        f"the model's is at {'least' if wanted < reached else 'most'} {reached:.2f} on average."
    )
