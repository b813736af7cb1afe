"""Certificates are accepted by `verify` and by the manual's checker, and prove igraph's ω."""

import dataclasses
import itertools
import json
import re
import threading
from concurrent.futures import CancelledError
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import hrgviz
from hrgviz.certificates import adjacency, checker, colouring, search
from hrgviz.certificates.files import read_certificate, write_certificate
from hrgviz.utils.progress import Watcher, watching
from scripts.manual_examples import ROOT, examples_on
from tests.clique.families import FAMILIES, two_cliques
from tests.clique.support import random_graph
from tests.public_data import FOLDER, needs_public_data


def assert_proves(graph, certificate, omega):
    stored = json.loads(json.dumps(certificate))
    assert stored == certificate
    assert hrgviz.verify(graph, stored) == omega
    assert checker.check(hrgviz.as_graph(graph).to_networkx(), stored) == omega


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
def test_every_family_of_graphs(family):
    for seed in range(25):
        graph = family(seed)
        assert_proves(graph, hrgviz.certify(graph), graph.to_igraph().clique_number())


@pytest.mark.parametrize(("n", "omega"), [(0, 0), (1, 1), (5, 1)])
def test_graphs_without_edges(n, omega):
    graph = hrgviz.from_edges([], n=n)
    assert_proves(graph, hrgviz.certify(graph), omega)


def test_the_peeling_order_gives_networkxs_cores():
    for seed in range(30):
        graph = random_graph(60, 0.02 + seed / 40, seed)
        order, degrees = adjacency.peeling_order(graph.indptr, graph.indices)
        cores = dict(zip(order.tolist(), np.maximum.accumulate(degrees).tolist(), strict=True))
        assert cores == nx.core_number(graph.to_networkx())


def test_two_cliques_need_no_branch():
    for seed in range(40):
        assert hrgviz.certify(two_cliques(seed))["proof"]["branches"] == []


def test_a_hub_beside_small_branches_and_annealing_in_several_parts(monkeypatch):
    monkeypatch.setattr(colouring, "_WORK_BETWEEN_CHECKS", 500)
    network = nx.disjoint_union_all([nx.mycielski_graph(4)] * 40)
    network.add_edges_from(("hub", v) for v in range(len(network)))
    certificate = hrgviz.certify(network)
    assert len(certificate["proof"]["branches"]) > 0
    assert_proves(network, certificate, 3)


def test_the_same_graph_gets_the_same_certificate():
    graph = random_graph(60, 0.6, 1)
    assert hrgviz.certify(graph) == hrgviz.certify(graph)


def test_integers_are_numbers_and_other_labels_are_their_text():
    labels = [7, np.int64(-8), 2**70, "9", 2.5, (1, 2), True, "Zoë <b>"]
    network = nx.complete_graph(labels)
    network.add_edges_from((v, "tail") for v in labels[1:])
    certificate = hrgviz.certify(network)
    names = {*certificate["clique"], *itertools.chain(*certificate["proof"]["colours"])}
    assert names - {"tail"} <= {7, -8, 2**70, "9", "2.5", "(1, 2)", "True", "Zoë <b>"}
    assert {type(name) for name in names} == {int, str}
    assert_proves(network, certificate, 8)


@pytest.mark.parametrize("pair", [(1, "1"), ((1, 2), "(1, 2)")])
def test_two_labels_with_one_text_are_refused(pair):
    with pytest.raises(hrgviz.InputError, match="have the same text"):
        hrgviz.certify(nx.Graph([pair]))


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
def test_a_result_that_is_too_small_is_refuted_by_a_larger_clique(family):
    for seed in range(8):
        graph = family(seed)
        result = hrgviz.max_clique(graph)
        size = min(result.size - 1, 25)
        with pytest.raises(hrgviz.InputError, match="there is a larger clique") as caught:
            hrgviz.certify(graph, dataclasses.replace(result, clique=result.clique[:size]))
        larger = list(map(int, str(caught.value).rpartition(": ")[2].split(", ")))
        assert graph.subgraph(larger).m == size * (size + 1) // 2


def test_a_large_clique_that_was_missed_is_met_before_the_proof_is_too_deep():
    graph = hrgviz.sample(3000, avg_degree=600)
    result = hrgviz.max_clique(graph)
    assert result.size > 300
    with pytest.raises(hrgviz.InputError, match="there is a larger clique"):
        hrgviz.certify(graph, dataclasses.replace(result, clique=result.clique[1:]))


def test_the_clique_is_that_of_the_result_even_if_the_solver_has_not_proven_it():
    graph = hrgviz.as_graph(nx.turan_graph(12, 4))
    result = hrgviz.max_clique(graph, containing=11)
    assert hrgviz.certify(graph, result)["clique"] == result.clique.tolist()


def test_limits_give_errors_and_no_partial_proof(monkeypatch):
    graph = random_graph(80, 0.6, 0)
    result = hrgviz.max_clique(graph)
    with pytest.raises(hrgviz.InputError, match="time limit was reached before a maximum clique"):
        hrgviz.certify(graph, time_limit=0)
    with pytest.raises(hrgviz.InputError, match="time limit was reached before the proof"):
        hrgviz.certify(graph, result, time_limit=0)
    with pytest.raises(hrgviz.InputError, match=r"too large to make.* more than 300 vertices"):
        search.find_proof(graph, result.size, most_names=300)
    monkeypatch.setattr(search, "_MAX_DEPTH", 0)
    with pytest.raises(hrgviz.InputError, match=r"too large to make.* nest more than 0"):
        hrgviz.certify(graph, result)


def test_progress_rises_and_the_work_can_be_cancelled_midway():
    graph, cancel, fractions = random_graph(90, 0.6, 0), threading.Event(), []
    result = hrgviz.max_clique(graph)

    def report(activity, fraction):
        if activity == "Making the proof":
            fractions.append(fraction)
            if fraction > 0.5:
                cancel.set()

    with watching(Watcher(report)), pytest.raises(CancelledError):
        hrgviz.certify(graph, result, cancel=cancel)
    assert fractions == sorted(fractions)
    assert 0.5 < fractions[-1] < 1
    with pytest.raises(CancelledError):
        hrgviz.certify(graph, cancel=cancel)
    with pytest.raises(CancelledError):
        hrgviz.verify(graph, hrgviz.certify(graph), cancel=cancel)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"result": hrgviz.max_clique(nx.complete_graph(4))}, "belongs to another graph"),
        ({"result": [0, 1]}, "must come from max_clique"),
        ({"time_limit": -1}, "time_limit must be"),
        ({"cancel": True}, "cancel must be"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(hrgviz.InputError, match=message):
        hrgviz.certify(nx.cycle_graph(5), **arguments)


def test_an_inner_subgraphs_certificate_says_what_it_proves():
    inner = hrgviz.sample_inner(10**6, seed=1)
    certificate = hrgviz.certify(inner)
    assert "proves ω of the inner subgraph" in certificate["note"]
    assert_proves(inner, certificate, hrgviz.max_clique(inner).size)
    assert "note" not in hrgviz.certify(hrgviz.sample(100))


@pytest.mark.parametrize("name", ["proof.json", "proof.json.gz", "proof.XZ", "proof.bz2"])
def test_a_file_gives_the_certificate_back(name, tmp_path):
    certificate = hrgviz.certify(nx.les_miserables_graph())
    write_certificate(certificate, tmp_path / name)
    assert read_certificate(tmp_path / name) == certificate


def test_the_stored_sample_of_format_1_is_still_accepted():
    certificate = read_certificate(Path(__file__).with_name("format-1.json"))
    assert certificate["proof"]["branches"]
    assert_proves(hrgviz.read(Path(__file__).with_name("format-1.txt")), certificate, 3)


def test_the_manual_prints_the_checker():
    source = Path(checker.__file__).read_text("utf-8")
    assert source in [block.code for block in examples_on(ROOT / "docs/certificates.md")]
    assert set(re.findall(r"^(?:import|from) (\w+)", source, re.MULTILINE)) == {
        *("json", "sys", "itertools", "typing", "networkx")
    }


@pytest.mark.slow
@needs_public_data
@pytest.mark.parametrize(
    ("name", "omega"),
    [("snap/wiki-Vote.txt", 17), ("snap/p2p-Gnutella31.txt", 4), ("dimacs/keller4.clq", 11)],
)
def test_published_clique_numbers(name, omega):
    graph = hrgviz.read(FOLDER / "corpus" / name)
    assert_proves(graph, hrgviz.certify(graph), omega)
