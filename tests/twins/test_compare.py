import itertools
import threading
from concurrent.futures import CancelledError
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import hrgviz
from hrgviz.twins import comparison, measures
from hrgviz.twins.comparison import compare_with_twins
from hrgviz.twins.fitting import fit_twin_model
from hrgviz.twins.sampling import draw_twin
from hrgviz.utils.progress import Watcher, watching
from tests.twins.networks import UNUSUAL, clustering_of, novel

pytestmark = pytest.mark.filterwarnings("error")

ROWS = ["clique_size", "kernel_size", "degeneracy", "clustering", "triangles", "assortativity"]


def by_networkx(graph):
    network = graph.to_networkx()
    end_degrees = {degree for _, degree in network.degree if degree}
    return [
        max(map(len, nx.find_cliques(network)), default=0),
        len(nx.k_core(network, len(hrgviz.max_clique(graph).initial_clique))) if graph.n else 0,
        max(nx.core_number(network).values(), default=0),
        clustering_of(graph),
        sum(nx.triangles(network).values()) / 3,
        nx.degree_pearson_correlation_coefficient(network) if len(end_degrees) > 1 else np.nan,
    ]


@pytest.mark.parametrize("seed", [5, 2**64 - 2])
def test_the_table_is_that_of_networkx_on_the_twins_of_consecutive_seeds(seed):
    graph = novel()
    table = hrgviz.compare(graph, 4, seed)
    twins = np.array([by_networkx(hrgviz.twin(graph, (seed + i) % 2**64)) for i in range(4)])
    assert (list(table.index), list(table)) == (ROWS, ["network", "mean", "low", "high"])
    np.testing.assert_allclose(
        table.T, [by_networkx(graph), twins.mean(0), *np.sort(twins, 0)[::3]]
    )
    assert table.attrs["coverage"] == pytest.approx(3 / 5)
    assert "came out isolated" in table.attrs["notes"][0]


@pytest.mark.parametrize("name", UNUSUAL)
def test_an_unusual_network_is_measured_without_a_warning(name):
    graph = hrgviz.as_graph(UNUSUAL[name])
    rows = compare_with_twins(graph, 2).rows
    np.testing.assert_allclose([row.network for row in rows.values()], by_networkx(graph))


def test_triangles_are_counted_across_batches(monkeypatch):
    monkeypatch.setattr(measures, "_BUDGET", 50)
    monkeypatch.setattr(measures, "_count_triangles", measures._count_triangles.py_func)
    assert measures.measure(novel())["triangles"] == 467


@pytest.mark.parametrize(("twins", "k"), [(20, 1), (78, 1), (79, 2), (199, 5)])
def test_the_interval_holds_a_further_value_as_often_as_it_says(twins, k):
    """Each of N + 1 distinct values is equally likely to be the further one."""
    values = list(range(twins + 1))
    rows = [comparison._row(own, values[:own] + values[own + 1 :]) for own in values]
    assert sum(row.low <= row.network <= row.high for row in rows) == twins + 1 - 2 * k


def test_a_sample_lies_within_its_intervals_and_a_planted_clique_outside():
    graph = draw_twin(fit_twin_model(hrgviz.sample(1000, temperature=0.5)), 99)
    clique = itertools.combinations(np.flatnonzero(graph.degrees == 5)[:25], 2)
    planted = hrgviz.from_edges([*graph.edges(), *clique], n=graph.n)
    plain, altered = (hrgviz.compare(each).loc["clique_size"] for each in (graph, planted))
    assert plain["low"] <= plain["network"] <= plain["high"]
    assert altered["network"] == 25 > altered["high"]


def test_a_search_that_runs_out_of_time_gives_no_omega(monkeypatch):
    monkeypatch.setattr(comparison, "SEARCH_SECONDS", 0.01)
    graph = hrgviz.as_graph(nx.gnp_random_graph(400, 0.9, seed=1))
    with pytest.warns(UserWarning, match=r"ω is left out for the network: .* from \d+ to \d+"):
        table = hrgviz.compare(graph, 1)
    assert np.isnan(table.loc["clique_size", "network"])
    assert table.drop("clique_size").notna().all(axis=None)


def test_one_unproven_twin_leaves_all_out(monkeypatch):
    calls = itertools.count()

    def third_is_stopped(graph, time_limit):
        return replace(hrgviz.max_clique(graph), exact=next(calls) != 2)

    monkeypatch.setattr(comparison, "max_clique", third_is_stopped)
    found = compare_with_twins(novel(), 5, seed=10)
    np.testing.assert_array_equal(found.rows["clique_size"], [10, np.nan, np.nan, np.nan])
    assert (found.is_network_proven, found.are_twins_proven, next(calls)) == (True, False, 3)
    assert "the twin of seed 11" in found.caveats[0]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: UNUSUAL["bipartite"], "cannot reach the network's mean clustering of 0.00"),
        (lambda: nx.cycle_graph(4), r"Assortativity is undefined for \d+ of 20 twins"),
        (lambda: hrgviz.sample_inner(20_000, 0.6), "inner subgraph alone"),
    ],
)
def test_a_caveat_is_a_warning_and_a_note(make, cause):
    with pytest.warns(UserWarning, match=cause) as caught:
        table = hrgviz.compare(make())
    assert caught[0].filename == __file__
    assert table.attrs["notes"][0] in str(caught[0].message)


def test_progress_is_reported_and_a_watcher_cancels_between_twins():
    cancel, fractions = threading.Event(), []

    def report(activity, fraction):
        if activity == "Measuring the twins":
            fractions.append(fraction)
            if fraction == 0.5:
                cancel.set()

    with watching(Watcher(report, cancel)), pytest.raises(CancelledError):
        compare_with_twins(novel(), 4)
    assert fractions == [0, 0.25, 0.5]


@pytest.mark.parametrize("twins", [0, -1, 2.5, "20", True, 10**9])
def test_a_bad_number_of_twins_is_refused(twins):
    with pytest.raises(hrgviz.InputError, match="twins must be a whole number"):
        hrgviz.compare(novel(), twins)
