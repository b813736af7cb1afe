"""The heaviest clique agrees with networkx, igraph and published optima."""

import itertools
import math
import threading
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import hrgviz
from hrgviz.clique.weighted import pivots, search
from hrgviz.utils.progress import Watcher, watching
from tests.clique.families import FAMILIES
from tests.clique.support import random_graph
from tests.public_data import FOLDER, needs_public_data

WEIGHTS = {
    "ties and zeros": lambda rng, n: rng.integers(0, 3, n),
    "integers": lambda rng, n: rng.integers(1, 200, n),
    "huge integers": lambda rng, n: 2**53 + rng.integers(0, 3, n),
    "reals": lambda rng, n: rng.random(n),
    "tenths": lambda rng, n: rng.integers(0, 4, n) / 10,
    "heavy tail": lambda rng, n: rng.pareto(1, n) * 1e-200,
}
KITE = nx.Graph([("ann", "bo"), ("bo", "cy"), ("cy", "ann"), ("cy", "di")])
AGES = {"ann": 1, "bo": 2, "cy": 3, "di": 9}


def greatest_weight(graph, weights, containing=None):
    """By the definition, in exact arithmetic."""
    exact = list(map(Fraction, weights.tolist()))
    cliques = graph.to_igraph().maximal_cliques()
    return max(sum(exact[v] for v in each) for each in cliques if containing in (None, *each))


def assert_heaviest(graph, weights, containing=None):
    result = hrgviz.max_clique(graph, weight=weights, containing=containing)
    assert graph.subgraph(result.clique).m == math.comb(result.size, 2)
    assert containing in (None, *result.clique)
    greatest = greatest_weight(graph, weights, containing)
    if weights.dtype.kind == "i":
        assert type(result.weight) is int
        assert result.weight == greatest == sum(weights[result.clique].tolist())
    else:
        assert result.weight == math.fsum(weights[result.clique])
        assert result.weight == pytest.approx(float(greatest), rel=1e-14, abs=0)
    assert (result.exact, result.weight_bound) == (True, result.weight)
    return result


@pytest.mark.parametrize("kind", WEIGHTS)
def test_small_random_graphs(kind):
    for seed in range(500):
        rng = np.random.default_rng(seed)
        graph = random_graph(rng.integers(1, 26), rng.uniform(0.05, 0.97), seed)
        containing = int(rng.integers(graph.n)) if seed % 4 == 0 else None
        result = assert_heaviest(graph, WEIGHTS[kind](rng, graph.n), containing)
        assert containing is not None or result.upper_bound >= graph.to_igraph().clique_number()


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
def test_every_family_of_graphs(family):
    for seed, kind in zip(range(30), itertools.cycle(WEIGHTS), strict=False):
        graph = family(seed)
        if graph.n < 400:
            assert_heaviest(graph, WEIGHTS[kind](np.random.default_rng(seed), graph.n))


def test_networkx_agrees():
    for seed in range(200):
        graph = random_graph(30, 0.2 + seed / 300, seed)
        weights = np.random.default_rng(seed).integers(1, 9, graph.n).tolist()
        network = graph.to_networkx()
        nx.set_node_attributes(network, dict(enumerate(weights)), "w")
        weight = hrgviz.max_clique(network, weight="w").weight
        assert weight == nx.max_weight_clique(network, "w")[1]


@pytest.mark.parametrize("seed", range(4))
def test_two_large_cliques_are_solved_by_a_cut_that_networkx_confirms(seed):
    apart = nx.bipartite.random_graph(150, 150, 0.01 * (seed + 1), seed)
    weights = np.random.default_rng(seed).integers(0, 50, 300).tolist()
    network = nx.DiGraph([tuple(sorted(edge)) for edge in apart.edges])
    network.add_edges_from(("s", v, {"capacity": weights[v]}) for v in range(150))
    network.add_edges_from((v, "t", {"capacity": weights[v]}) for v in range(150, 300))
    result = hrgviz.max_clique(nx.complement(apart), weight=weights)
    assert result.weight == sum(weights) - nx.maximum_flow_value(network, "s", "t")


@pytest.mark.parametrize("temperature", [0, 0.3])
def test_equal_weights_give_the_clique_number(temperature):
    graph = hrgviz.sample(30_000, 0.55, 30, temperature=temperature)
    omega = hrgviz.max_clique(graph).size
    assert omega > 64
    assert hrgviz.max_clique(graph, weight=np.full(graph.n, 0.1)).size == omega


@needs_public_data
@pytest.mark.parametrize(
    ("name", "optimum"),
    # The weighted DIMACS benchmark, in which vertex i weighs i mod 200 + 1.
    [("C125.9", 2529), ("brock200_2", 1428), ("keller4", 1153), ("p_hat300-1", 1057),
     ("johnson16-2-4", 548), ("san200_0.7_1", 3370), ("p_hat300-3", 3774)],
)  # fmt: skip
def test_published_optima(name, optimum):
    graph = hrgviz.read(FOLDER / f"corpus/dimacs/{name}.clq")
    assert hrgviz.max_clique(graph, weight=graph.labels % 200 + 1).weight == optimum


@pytest.mark.parametrize(
    "weight",
    [
        "age",
        [1, 2, 3, 9],
        (1.0, Fraction(2), Decimal(3), np.float32(9)),
        np.array([1, 2, 3, 9], np.uint64),
        dict(reversed(AGES.items())) | {"someone else": -1},
        pd.Series(AGES).iloc[::-1],
        pd.Series([1, 2, 3, 9], dtype="Int64"),
    ],
    ids=lambda weight: type(weight).__name__,
)
def test_the_ways_to_give_weights(weight):
    network = KITE.copy()
    nx.set_node_attributes(network, AGES, "age")
    result = hrgviz.max_clique(network, weight=weight)
    assert (result.clique_labels.tolist(), result.weight) == (["cy", "di"], 12)


def test_degrees_flags_and_graphs_without_edges_or_weight():
    assert hrgviz.max_clique(KITE, weight="degree").weight == 7
    assert hrgviz.max_clique(KITE, weight=np.array([True, False, True, True])).weight == 2
    assert hrgviz.max_clique(KITE, weight=[0] * 4).weight == 0
    assert hrgviz.max_clique(hrgviz.from_edges([], n=0), weight=[]).weight == 0
    lonely = hrgviz.from_edges([], n=3)
    assert hrgviz.max_clique(lonely, weight=[1, 5, 2]).clique.tolist() == [1]
    assert hrgviz.max_clique(lonely, weight=[1, 5, 2.5], containing=2).weight == 2.5
    assert hrgviz.max_clique(KITE).weight is hrgviz.max_clique(KITE).weight_bound is None


@pytest.mark.parametrize(
    ("weight", "message"),
    [
        ([1, 2, -3, 4], "vertex 'cy' is -3"),
        ([1, math.inf, 3, 4], "vertex 'bo' is inf"),
        (np.array([1, 2, 3, np.nan]), "vertex 'di' has no weight"),
        ([None, 2, 3, 4], "vertex 'ann' has no weight"),
        (pd.Series([1, None, 3, 4], dtype="Int64"), "vertex 'bo' has no weight"),
        (np.ma.masked_equal([1, 2, 3, 4], 3), "vertex 'cy' has no weight"),
        ({"ann": 1, "bo": 1, "cy": 1}, "vertex 'di' has no weight"),
        ([1, "2", 3, 4], "vertex 'bo' is '2'"),
        ([1, 2, 3, 4j], "vertex 'di' is 4j"),
        ([1, 2**61, 3, 4], "vertex 'bo' .* too large"),
        ([1, 2, 10**30, 4], "vertex 'cy' .* too large"),
        ([1e308, 1e308, 1, 1], "vertex 'ann' .* too large"),
        ([1, 2, 3], "must have 4 values"),
        (np.ones((4, 1)), "must have 4 values"),
        (pd.Series([1, 1], ["ann", "ann"]), "more than once"),
        ("age", "no vertex attribute is named 'age'"),
        (True, "must be an attribute's name"),
        ({1, 2, 3, 4}, "must be an attribute's name"),
    ],
)
def test_bad_weights_are_named(weight, message):
    with pytest.raises(hrgviz.InputError, match=message):
        hrgviz.max_clique(KITE, weight=weight)


def test_what_cannot_take_weights_says_so():
    graph = hrgviz.sample(100)
    with pytest.raises(hrgviz.InputError, match="'opt' counts vertices and takes no weights"):
        hrgviz.max_clique(graph, "opt", weight="degree")
    with pytest.raises(hrgviz.InputError, match="cannot take weights"):
        hrgviz.certify(graph, hrgviz.max_clique(graph, weight="degree"))


@pytest.mark.parametrize("kind", ["integers", "reals"])
def test_a_run_that_is_stopped_at_any_check_brackets_the_optimum(kind):
    graph = random_graph(60, 0.6, 1)
    weights = WEIGHTS[kind](np.random.default_rng(1), graph.n)
    greatest = greatest_weight(graph, weights)

    class After:
        def __init__(self, checks):
            self.left = checks

        def is_set(self):
            self.left -= 1
            return self.left < 0

    results = [hrgviz.max_clique(graph, weight=weights, cancel=After(k)) for k in range(40)]
    assert results[0].stopped == "cancelled"
    for result in results:
        assert result.weight <= greatest * (1 + 1e-14)
        assert result.exact or result.weight_bound >= greatest


def test_restarts_of_the_greedy_scan_change_no_answer(monkeypatch):
    monkeypatch.setattr(search, "_MANY_LEFT", 20)
    for seed in range(30):
        assert_heaviest(random_graph(120, 0.15, seed), np.random.default_rng(seed).random(120))


@pytest.mark.parametrize("kind", WEIGHTS)
def test_the_local_search_changes_no_answer(monkeypatch, kind):
    monkeypatch.setattr(pivots, "_FEWEST_LOCAL_STEPS", 1)
    for seed in range(60):
        graph = random_graph(10 + seed, 0.6, seed)
        assert_heaviest(graph, WEIGHTS[kind](np.random.default_rng(seed), graph.n))


def test_a_hard_graph_has_a_good_clique_before_branching_begins():
    graph, cancel = random_graph(300, 0.9, 1), threading.Event()

    def report(activity, _):
        if activity == "Searching for the heaviest clique":
            cancel.set()

    with watching(Watcher(report)):
        assert hrgviz.max_clique(graph, weight=[1] * 300, cancel=cancel).size >= 44


def test_a_hard_graph_reports_its_bounds_and_can_be_cancelled():
    graph, cancel, phrases = random_graph(400, 0.9, 0), threading.Event(), []

    def report(activity, _):
        if activity == "Searching for the heaviest clique":
            cancel.set()

    with watching(Watcher(report, report_bounds=phrases.append)):
        result = hrgviz.max_clique(graph, weight=np.arange(400) % 200 + 1, cancel=cancel)
    assert (result.exact, result.stopped) == (False, "cancelled")
    assert 0 < result.weight < result.weight_bound < 200 * 200
    assert phrases[-1].startswith("best weight")
    assert f"weight_bound={result.weight_bound}" in repr(result)
    assert hrgviz.max_clique(graph, weight="degree", time_limit=0.05).stopped == "time limit"


def test_a_result_never_passes_for_the_maximum_or_for_a_whole_sample():
    result = hrgviz.max_clique(KITE, weight=AGES)
    assert repr(result) == "Result(size=2, weight=12, exact=True, method='auto')"
    assert "12 (the heaviest)" in result._repr_html_()
    assert "maximum" not in result._repr_html_()
    inner = hrgviz.max_clique(hrgviz.sample_inner(10**6), weight="degree")
    assert "in the inner subgraph" in repr(inner)
    assert "clique weight in the inner subgraph" in inner._repr_html_()
