"""Estimate the model's parameters from a graph's edges: α from its hubs, T from its clustering."""

import warnings
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.graph import Graph, is_inner_subgraph
from hrgviz.model.clustering import clustering_tolerance, mean_clustering
from hrgviz.model.expected_degrees import expected_degree
from hrgviz.model.planning import plan
from hrgviz.model.sampling import sample
from hrgviz.utils.arrays import Floats, Int32s
from hrgviz.utils.progress import checkpoint

_ALPHAS = (0.5, 1.5)  # degree exponents from 2 to 4
_TEMPERATURES = (0.0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.85, 0.95)
_DENSEST = 0.49  # a share of all pairs that the model can join at every α and temperature
_SPARSEST = 0.01  # the lowest average degree that is returned
_TAIL_SHARE, _FEWEST_IN_TAIL = 0.1, 25
_TRIAL_VERTICES, _TRIAL_EDGES = 60_000, 600_000  # the budget of samples for each temperature tried
_AT_LOWER_BOUND = f"The estimate of α is at its lower bound, {_ALPHAS[0]}."
_AT_UPPER_BOUND = f"The estimate of α is at its upper bound, {_ALPHAS[1]}."


class ModelFit(NamedTuple):
    """A `ModelFit` holds the estimated arguments of `sample`, and how the model fails to fit."""

    parameters: dict[str, Any]
    misfits: list[str]  # a sentence for each property of the graph that the model cannot match


def fit(graph: GraphLike) -> dict[str, Any]:
    """Estimate the parameters of the hyperbolic random graph that most resembles a graph.

    `sample(**fit(graph))` then has about the graph's size, density, degree exponent and clustering,
    but degrees of its own; `twin` keeps each vertex's. Only the edges are used, not any
    coordinates.

    α is the maximum-likelihood value for the highest tenth of the degrees. The temperature is the
    one at which samples have the graph's mean clustering coefficient, with the largest hubs left
    out of both. Both estimates are rough on a graph of a few hundred vertices.

    Parameters
    ----------
    graph : Graph or graph-like
        A `Graph`, or anything that `as_graph` accepts.

    Returns
    -------
    dict
        Keyword arguments for `sample`: `n`, `alpha` (from 0.5 to 1.5), `avg_degree` and
        `temperature` (from 0 to 0.95).

    Raises
    ------
    InputError
        If `graph` cannot be converted to a `Graph`.

    Warns
    -----
    UserWarning
        If the model cannot match the graph's degrees, clustering or density, or if α lands on
        either of its bounds. The warning says which, and the result has the nearest parameters that
        `sample` accepts. Also for an inner subgraph, whose degrees are not the whole graph's.

    See Also
    --------
    sample : Draws a graph with these parameters.
    twin : Draws a graph with the same vertices and expected degrees.
    embed : Infers coordinates for the graph itself.

    Examples
    --------
    >>> import hrgviz
    >>> found = hrgviz.fit(hrgviz.sample(30_000, alpha=0.8, temperature=0.3, seed=1))
    >>> found["n"], round(found["alpha"], 1), round(found["temperature"], 1)
    (30000, 0.8, 0.3)
    """
    graph = as_graph(graph)
    if is_inner_subgraph(graph):
        warnings.warn(
            "this fits the inner subgraph alone, whose degrees are not the whole graph's",
            stacklevel=2,
        )
    parameters, misfits = fit_model(graph)
    if misfits:
        warnings.warn(f"the model does not fit. {' '.join(misfits)}", stacklevel=2)
    return parameters


def fit_model(graph: Graph) -> ModelFit:
    """Estimate the parameters as `fit` does, but return the misfits instead of warning."""
    n, own_degree = max(graph.n, 2), 2 * graph.m / max(graph.n, 1)
    degree = float(f"{min(max(own_degree, _SPARSEST), _DENSEST * (n - 1)):.4g}")
    if not graph.m:
        parameters = {"n": n, "alpha": _ALPHAS[1], "avg_degree": degree, "temperature": 0.0}
        return ModelFit(parameters, [f"The graph has no edges. {_AT_UPPER_BOUND}"])
    misfits = []
    if own_degree > _DENSEST * (n - 1):
        misfits.append("The graph joins more pairs than the model can, which is about half.")
    # α hardly depends on the temperature, so fitting it again once is enough.
    alpha, _ = _fit_alpha(graph.degrees, degree, 0.0)
    temperature, clustering_misfit = _fit_temperature(graph, alpha, degree)
    alpha, tail_misfit = _fit_alpha(graph.degrees, degree, temperature)
    parameters = {"n": n, "alpha": alpha, "avg_degree": degree, "temperature": temperature}
    return ModelFit(parameters, [*misfits, *filter(None, (tail_misfit, clustering_misfit))])


def _fit_alpha(degrees: Int32s, degree: float, temperature: float) -> tuple[float, str]:
    """Return the maximum-likelihood α, and a sentence on the misfit or "" if there is none.

    Given its radius, a vertex's degree is nearly Poisson. The likelihood is that of the highest
    degrees, counted in bins of geometrically growing width. `degree` is the average degree.

    Near α = ½, it is chance whether a graph has a few hubs near the centre, and those raise all
    other degrees alike. So R is fitted too, and the part of the average degree that this R does not
    explain is attributed to such hubs.
    """
    from scipy import optimize, special

    n = len(degrees)
    no_tail_misfit = (
        f"The graph's degrees have no heavy tail: their exponent is above 4. {_AT_UPPER_BOUND}"
    )
    tail_size = min(max(round(_TAIL_SHARE * n), _FEWEST_IN_TAIL), (n + 1) // 2)
    tail_start = max(int(np.partition(degrees, -tail_size)[-tail_size]), 1)
    tail = degrees[degrees >= tail_start]
    if tail.max() == tail_start:
        return _ALPHAS[1], no_tail_misfit
    cuts = np.unique(np.ceil(tail_start * 1.25 ** np.arange(100)).clip(max=tail.max() + 1))
    counts = np.array([n - len(tail), *np.histogram(tail, cuts)[0], 0])

    def negative_log_likelihood(guess: Floats) -> float:
        """Return how unlikely the binned degrees are under `guess`, a pair (α, R)."""
        checkpoint("Fitting α")
        alpha, R = guess
        rings = np.linspace(0, R, 121)
        shares = np.diff((np.sinh(alpha * rings / 2) / np.sinh(alpha * R / 2)) ** 2)
        means = expected_degree((rings[1:] + rings[:-1]) / 2, n, alpha, R, temperature)
        means = np.maximum(means + (degree - means @ shares) / 2, 1e-9)
        at_least = special.gammainc(cuts[:, None], means) @ shares
        return float(-counts @ np.log(-np.diff(at_least, prepend=1, append=0).clip(max=-1e-300)))

    lowest, R, highest = (plan(n, a, degree, temperature=temperature).R for a in (1.5, 0.8, 0.5))
    options = {
        "xatol": 0.004,
        "fatol": np.inf,
        "initial_simplex": [[0.8, R], [0.7, R], [0.8, R * 0.97]],
    }
    bounds = _ALPHAS, (min(lowest, R) * 0.8, max(highest, R) * 1.1)
    alpha = optimize.minimize(
        negative_log_likelihood, (0.8, R), method="Nelder-Mead", bounds=bounds, options=options
    ).x[0]
    if alpha >= _ALPHAS[1] - 0.02:
        return _ALPHAS[1], no_tail_misfit
    # Test for an exponent below 2. A cut-off in the degrees steepens the very end of the tail and
    # would hide it, so a longer tail is tested too.
    longer_start = min(max(int(np.quantile(degrees, 0.75)), 3), tail_start)
    exponent, error = min(_hill_estimate(degrees, start) for start in (tail_start, longer_start))
    if exponent + error < 1.95:
        cause = f"The graph's degrees have the exponent {exponent:.2f}, the model's at least 2."
        return _ALPHAS[0], f"{cause} {_AT_LOWER_BOUND}"
    alpha = round(float(alpha), 2)
    if alpha == _ALPHAS[0]:
        return (
            alpha,
            f"The graph's degrees may have a heavier tail than the model's. {_AT_LOWER_BOUND}",
        )
    return alpha, ""


def _hill_estimate(degrees: Int32s, tail_start: int) -> tuple[float, float]:
    """Return the power-law exponent of the degrees from `tail_start` up, and its standard error."""
    tail = degrees[degrees >= tail_start]
    exponent = 1 + len(tail) / float(np.log(tail / (tail_start - 0.5)).sum())
    return exponent, (exponent - 1) / len(tail) ** 0.5


def _fit_temperature(graph: Graph, alpha: float, degree: float) -> tuple[float, str]:
    """Return the temperature that gives the graph's clustering, and a sentence on any misfit.

    Clustering falls as the temperature rises. So graphs are sampled at rising temperatures until
    theirs is no higher than the graph's, and the result is interpolated. Small ones are averaged
    over several seeds.
    """
    affordable = min(_TRIAL_VERTICES, 2 * _TRIAL_EDGES / degree)
    size = min(graph.n, int(max(affordable, 3 * degree)))
    seeds = range(int(np.clip(affordable // size, 1, 20)))
    # Leave out giant hubs: they sway the coefficient, and whether a sample has any is chance.
    measure = partial(mean_clustering, max_degree=int(max((size * degree) ** 0.5, 4 * degree)))
    own_clustering, clusterings = measure(graph), list[float]()
    for temperature in _TEMPERATURES:
        checkpoint("Fitting the temperature", temperature)
        trials = (sample(size, alpha, degree, temperature=temperature, seed=seed) for seed in seeds)
        clustering = float(np.mean(list(map(measure, trials))))
        clusterings.append(min([clustering, *clusterings]))  # monotone, for np.interp
        if clusterings[-1] <= own_clustering:
            break
    tried = _TEMPERATURES[: len(clusterings)]
    temperature = round(float(np.interp(own_clustering, clusterings[::-1], tried[::-1])), 2)
    nearest = float(np.clip(own_clustering, clusterings[-1], clusterings[0]))
    if abs(own_clustering - nearest) <= clustering_tolerance(graph.n):
        return temperature, ""
    bound = "least" if own_clustering < nearest else "most"
    return temperature, (
        f"Without the largest hubs, the graph's clustering is {own_clustering:.2f}, and the "
        f"model's is at {bound} {nearest:.2f}."
    )
