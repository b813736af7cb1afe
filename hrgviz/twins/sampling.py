"""Draw a twin of a network: the same vertices and expected degrees, with new edges."""

import math
import threading
from dataclasses import replace

import numpy as np

from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.errors import require_event, require_integer
from hrgviz.graph import Graph, is_inner_subgraph
from hrgviz.model.random_numbers import TWIN_STREAM
from hrgviz.twins.drawing import draw_graph, estimate_clustering, seed_of_draw
from hrgviz.twins.fitting import TwinModel, fit_twin_model
from hrgviz.utils.limits import MAX_SEED
from hrgviz.utils.progress import cancellable_by, checkpoint
from hrgviz.utils.progress_line import shown_progress

_EDGE_TOLERANCE = 0.05
_CLUSTERING_TOLERANCE = 0.09  # 0.1, less a margin for the error of estimating it
_DRAWS_SIZE = 10_000_000  # the vertices and edges of all the draws for one twin
_FEWEST_DRAWS, _MOST_DRAWS = 5, 500


@shown_progress()
def twin(graph: GraphLike, seed: int = 0, *, cancel: threading.Event | None = None) -> Graph:
    """Draw a twin of a network: a random hyperbolic graph with its vertices and expected degrees.

    This is the S¹ model. Each vertex gets a uniform angle, and the radius at which its expected
    degree is its degree in the network. The temperature is the one that gives the network's mean
    clustering, taken over the vertices with two or more neighbours. A draw is repeated if chance
    puts its edges more than 5% from the network's, or its clustering more than 0.1.

    A degree k comes out as about k ± √k, so some vertices of low degree are isolated in the twin.
    The time is nearly linear in the network's size. The same graph and seed give the same twin, on
    any number of threads and in every release.

    Parameters
    ----------
    graph : Graph or graph-like
        A `Graph`, or anything that `as_graph` accepts. It needs no coordinates.
    seed : int, default 0
        The seed of the random numbers, from 0 to 2⁶⁴ − 1.
    cancel : threading.Event, optional
        An event that another thread may set to stop the work.

    Returns
    -------
    Graph
        The same vertices in the same order, with their labels and attributes. The edges and
        coordinates are new, and `weights` and `model` are None. `notes` gives the temperature, says
        how many vertices came out isolated, and says if the model cannot reach the clustering.

    Raises
    ------
    InputError
        If an argument is invalid, or if memory would run out.
    concurrent.futures.CancelledError
        If `cancel` was set.

    See Also
    --------
    compare : Sets the network's statistics beside those of many twins.
    fit : Estimates the parameters of `sample`, which draws its own degrees.

    Examples
    --------
    >>> import hrgviz, networkx
    >>> novel = hrgviz.as_graph(networkx.les_miserables_graph())
    >>> other = hrgviz.twin(novel, seed=1)
    >>> novel.m, other.m
    (254, 261)
    >>> other.labels[other.degrees.argmax()]
    'Valjean'
    """
    graph, seed = as_graph(graph), require_integer("seed", seed, 0, MAX_SEED)
    require_event(cancel)
    with cancellable_by(cancel):
        return draw_twin(fit_twin_model(graph), seed)


def draw_twin(model: TwinModel, seed: int) -> Graph:
    """Return the twin that `twin` gives for this seed, from a model that is already fitted."""
    network = model.network
    drawn, is_close = _draw_until_close(model, seed)
    whose = "the inner subgraph alone" if is_inner_subgraph(network) else "a network"
    notes = [
        f"This is a twin of {whose}, drawn with the seed {seed} at the temperature "
        f"{model.radii.temperature:g}."
    ]
    if model.misfit:
        notes.append(model.misfit)
    if not is_close:
        notes.append(
            f"The model cannot reach the network's {network.m:,} edges and mean clustering of "
            f"{model.clustering:.2f} in one graph: the nearest draw has {drawn.m:,} and "
            f"{estimate_clustering(drawn):.2f}."
        )
    if isolated := count_newly_isolated(network, drawn):
        notes.append(
            f"{isolated:,} {'vertex' if isolated == 1 else 'vertices'} of low degree came out "
            "isolated, as the model has it: it keeps only the expected degrees."
        )
    if isolated := int(np.count_nonzero(network.degrees == 0)):
        notes.append(f"The vertices that are isolated in the network stay so: {isolated:,}.")
    return replace(
        network,
        indptr=drawn.indptr,
        indices=drawn.indices,
        r=drawn.r,
        phi=drawn.phi,
        R=drawn.R,
        weights=None,
        is_inferred=False,
        notes=tuple(notes),
    )


def count_newly_isolated(network: Graph, drawn: Graph) -> int:
    """Return the number of vertices that have an edge in the network, and none in its twin."""
    return int(np.count_nonzero(network.degrees) - np.count_nonzero(drawn.degrees))


def _draw_until_close(model: TwinModel, seed: int) -> tuple[Graph, bool]:
    """Return the seed's first draw within the tolerances and True, or the nearest and False."""
    network = model.network
    draws = min(max(_DRAWS_SIZE // (network.n + network.m + 1), _FEWEST_DRAWS), _MOST_DRAWS)
    nearest, least_error = network, (True, math.inf)
    for draw in range(draws):
        checkpoint("Drawing the twin")
        drawn = draw_graph(network, model.radii, seed_of_draw(seed, TWIN_STREAM, draw))
        are_edges_off = abs(drawn.m - network.m) > _EDGE_TOLERANCE * network.m
        gap = 0.0 if model.misfit else abs(estimate_clustering(drawn) - model.clustering)
        if not are_edges_off and gap <= _CLUSTERING_TOLERANCE:
            return drawn, True
        if (error := (are_edges_off, gap)) < least_error:
            nearest, least_error = drawn, error
    return nearest, False
