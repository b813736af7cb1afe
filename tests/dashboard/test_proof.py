"""The page's proof: each step's words and picture are true, and its download can be checked."""

import io
import itertools
import json
import subprocess
import sys
import zipfile

import networkx as nx
import pytest

import hrgviz
from hrgviz.dashboard.stages import proof
from tests.clique.support import random_graph
from tests.dashboard.told import numbers

pytestmark = pytest.mark.slow

OPEN = "view=results&question=proof"


def colour_layers(page):
    return [members for i in range(36) if (members := page.marked(f"colour_{i}"))]


def test_stepping_through_the_pictures_is_a_proof(open_page):
    graph = random_graph(45, 0.6, 3)
    network, omega = graph.to_networkx(), graph.to_igraph().clique_number()
    page = open_page("view=results", graph).settle()
    page.press("Why is there no larger clique?").settle()
    core = set(nx.k_core(network, omega))
    assert set(page.marked("first_half")) == core
    assert set(page.marked("dropped")) == set(network) - core
    count = int(numbers("Step 1 of #", page.text("hrg-counter"))[0])
    left, unsettled = {(): core}, {frozenset()}
    for step in range(1, count):
        said = page.press("Next").settle().text("hrg-proof")
        path = max((p for p in left if set(p) < set(page.marked("pivot"))), key=len, default=())
        for v in set(page.marked("pivot")) - set(path):
            left[(*path, v)] = left[path] & set(network[v])
            left[path].remove(v)
            path = (*path, v)
        colours, uncoloured = colour_layers(page), page.marked("accepted")
        if "too few" in said:
            assert len(left[path]) <= omega - len(path)
        else:
            assert {*itertools.chain(*colours), *uncoloured} == left[path]
            assert numbers("fit into # colour", said) == [len(colours)]
            assert len(colours) <= omega - len(path)
            assert not any(network.subgraph(members).size() for members in colours)
        unsettled.remove(frozenset(path))
        unsettled |= {frozenset((*path, v)) for v in uncoloured}
        assert ("The proof is complete" in said) == (step == count - 1)
    assert count > 5
    assert not unsettled
    assert page.press("Next").settle().settings.proof_step == count - 1
    assert page.press("Close").settle().marked("clique") == hrgviz.max_clique(graph).clique.tolist()


def test_where_peeling_is_enough_there_is_one_step(open_page):
    page = open_page(OPEN).settle()
    assert not nx.k_core(hrgviz.sample(160, seed=1).to_networkx(), 10)
    assert "deletes all 160 vertices" in page.text("hrg-proof")
    assert not page.offers("Next")


def test_another_graph_starts_at_the_first_step_and_a_step_too_far_is_told(open_page):
    page = open_page(f"{OPEN}&n=2000&temperature=0.5&seed=1&proof_step=1").settle()
    assert "Peeling has left" in page.text("hrg-proof")
    assert page.set(seed=2).settle().settings.proof_step == 0
    assert "proof_step must be from 0 to" in page.set(proof_step=999).settle().notices


def test_the_download_is_checked_by_its_own_checker_and_by_verify(open_page, tmp_path):
    network = nx.relabel_nodes(nx.wheel_graph(8), {0: "<hub>", 1: (1, 2)})
    page = open_page(OPEN, hrgviz.as_graph(network)).settle()
    page.press("Download the certificate").settle()
    [(name, content)] = page.saved
    assert name.endswith("-certificate.zip")
    zipfile.ZipFile(io.BytesIO(content)).extractall(tmp_path)
    command = [sys.executable, "checker.py", "graph.graphml", "certificate.json"]
    assert subprocess.check_output(command, cwd=tmp_path, text=True) == "The clique number is 3\n"
    certificate = json.loads((tmp_path / "certificate.json").read_text())
    assert hrgviz.verify(hrgviz.read(tmp_path / "graph.graphml"), certificate) == 3


def test_a_proof_that_is_too_large_is_called_that(open_page, monkeypatch):
    monkeypatch.setattr(proof, "_MOST_NAMES_OF_SHORT_TRY", 10)
    monkeypatch.setattr(proof, "MOST_PAGE_NAMES", 100)
    page = open_page(OPEN, random_graph(60, 0.6, 3)).settle()
    assert "The proof is too large to make here" in page.text("hrg-proof")
    assert not page.offers("Download the certificate")
    assert page.marked("clique")
    assert not page.notices


def test_cancel_and_resume(open_page):
    page = open_page(OPEN, random_graph(45, 0.6, 3))
    page.begin("Making the proof")
    page.press("Cancel").settle()
    assert "the proof" in page.status
    assert not page.offers("Download the certificate")
    assert page.press("Resume").settle().offers("Download the certificate")


def test_no_proof_is_made_until_it_is_asked_for(open_page):
    page = open_page("view=results")
    page.run_until(
        lambda: any(j.progress.activity == "Making the proof" for j in page.workers.jobs)
    )
    assert not page.workers.jobs


def test_an_inner_subgraphs_proof_is_called_that(open_page):
    page = open_page(OPEN, hrgviz.sample_inner(10**6)).settle()
    assert "It proves ω of the inner subgraph, not of the whole sample" in page.text("checker")


def test_the_tour_shows_the_certificates_colouring_and_leads_to_it(open_page):
    page = open_page("view=tour&stop=proof&n=2000&temperature=0.5&seed=1").settle()
    graph = hrgviz.sample(2000, temperature=0.5, seed=1)
    core = nx.k_core(graph.to_networkx(), hrgviz.max_clique(graph).size)
    said, colours = page.text("hrg-tour"), colour_layers(page)
    assert numbers("peeling leaves # vertices.* into # colours", said) == [len(core), len(colours)]
    assert {*itertools.chain(*colours), *page.marked("accepted")} == set(core)
    assert "A larger clique would have" in page.press("Show me").settle().text("hrg-proof")
