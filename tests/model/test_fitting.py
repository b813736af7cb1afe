import networkx as nx
import numpy as np
import pytest

import hrgviz
from hrgviz.model.clustering import mean_clustering
from hrgviz.model.fitting import fit_model


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("temperature", [0, 0.35, 0.7])
@pytest.mark.parametrize("alpha", [0.55, 0.75, 0.95])
@pytest.mark.slow
def test_the_parameters_of_a_sample_are_recovered_from_its_edges(alpha, temperature):
    graph = hrgviz.sample(30_000, alpha, 10, temperature=temperature, seed=101)
    shuffled = np.random.default_rng(0).permutation(graph.n)[graph.edges()]
    found = hrgviz.fit(hrgviz.from_edges(shuffled, n=graph.n))
    assert found["alpha"] == pytest.approx(alpha, abs=0.07)
    assert found["temperature"] == pytest.approx(temperature, abs=0.12)
    assert found["n"] == graph.n
    assert found["avg_degree"] == pytest.approx(2 * graph.m / graph.n, rel=1e-3)


def heavier_than_the_model():
    weights = (np.arange(1, 3001) / 3000) ** (-1 / 0.6)  # degrees with the exponent 1.6
    return nx.expected_degree_graph(weights.clip(max=600), seed=1, selfloops=False)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: nx.fast_gnp_random_graph(3000, 0.004, seed=1), "no heavy tail"),
        (lambda: nx.grid_2d_graph(30, 30), "no heavy tail"),
        (heavier_than_the_model, "the model's at least 2"),
        (lambda: nx.barabasi_albert_graph(5000, 5, seed=1), "clustering is 0.0"),
        (lambda: nx.complete_graph(30), "more pairs"),
        (lambda: nx.path_graph(2), "more pairs"),
        (lambda: nx.empty_graph(5), "no edges"),
        (lambda: nx.empty_graph(0), "no edges"),
    ],
)
@pytest.mark.slow
def test_a_misfit_is_explained_and_still_samples(make, cause):
    network = make()
    with pytest.warns(UserWarning, match=cause):
        found = hrgviz.fit(network)
    assert hrgviz.sample(**found).n == max(len(network), 2)


@pytest.mark.slow
def test_alpha_on_a_bound_is_always_reported():
    graphs = [hrgviz.sample(3000, a, seed=seed) for a in (0.5, 1.5) for seed in range(4)]
    causes = set()
    for parameters, misfits in map(fit_model, graphs):
        said = " ".join(misfits)
        assert ("α is at its lower bound, 0.5" in said) == (parameters["alpha"] == 0.5)
        assert ("α is at its upper bound, 1.5" in said) == (parameters["alpha"] == 1.5)
        causes.update(misfit[:28] for misfit in misfits)
    assert {"The graph's degrees may have", "The graph's degrees have no "} <= causes


@pytest.mark.parametrize(("n", "error"), [(200, 1e-3), (5000, 5e-3)])
def test_clustering_agrees_with_networkx(n, error):
    graph = hrgviz.sample(n, 0.6, temperature=0.4)
    network = graph.to_networkx()
    expected = nx.average_clustering(network, [v for v, degree in network.degree if degree > 1])
    assert mean_clustering(graph) == pytest.approx(expected, abs=error)
