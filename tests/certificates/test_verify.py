"""`verify` accepts what the format allows, and nothing false, whatever it is given."""

import copy
import itertools
import re

import networkx as nx
import pytest
from hypothesis import event, given, settings, strategies as st

import hrgviz
from hrgviz.certificates import checker
from tests.clique.support import random_graph

RIM = ["bo", "cy", "di", "ed", "flo"]
WHEEL = nx.Graph([*(("ann", v) for v in RIM), *itertools.pairwise([*RIM, "bo"])])
EMPTY = {"branches": [], "colours": []}


def wheel_certificate(**changes):
    branch = {"branches": [], "colours": changes.pop("inner", [["ann"], ["bo", "ed"]])}
    proof = {"branches": [["flo", branch]], "colours": [["ann"], ["bo", "di"], ["cy", "ed"]]}
    proof |= {key: changes.pop(key) for key in ("branches", "colours") if key in changes}
    return {"format": 1, "clique": ["ann", "bo", "cy"], "proof": proof} | changes


def test_a_certificate_written_by_hand():
    assert hrgviz.verify(WHEEL, wheel_certificate()) == 3


def test_what_the_format_allows():
    graph = nx.Graph([*WHEEL.edges, ("bo", "bo"), ("tail", "bo")])
    certificate = wheel_certificate(author="me", inner=[["ann", "tail"], ["bo", "ed", "ed"]])
    certificate["proof"]["branches"].append(["tail", EMPTY | {"remark": None}])
    assert hrgviz.verify(graph, certificate) == 3 == checker.check(graph, certificate)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"clique": ["ann", "bo", "di"]}, "step 1, the clique: 'bo' and 'di' are not joined"),
        ({"clique": ["ann", "bo", "bo"]}, "step 1, the clique: it repeats the vertex 'bo'"),
        ({"clique": ["ann", "bo"]}, "step 3, the proof, in the branch on 'flo': it has 2 colours"),
        ({"branches": []}, "step 3, the proof: the vertex 'flo' has no colour"),
        ({"inner": [["ann", "bo"], ["ed"]]}, "on 'flo': 'ann' and 'bo' have the same colour"),
        ({"colours": [["ann"], ["bo", "di"], ["cy"], ["ed"]]}, "4 colours, but may have at most 3"),
        ({"clique": ["ann", "bo", "zed"]}, "names 'zed', which is not a vertex"),
        ({"inner": [["ann"], ["bo", "ed", 5]]}, "names 5, which is not a vertex"),
        ({"format": 2}, "its format is 2"),
        ({"format": True}, "its format is True"),
        ({"clique": "abc"}, "its clique must be a list"),
        ({"clique": ["ann", "bo", None]}, "None is a NoneType"),
        ({"clique": ["ann", "bo", ["cy"]]}, "is a list"),
        ({"proof": []}, "a proof must be a dict"),
        ({"proof": {"colours": []}}, "a proof lacks the key 'branches'"),
        ({"branches": [["flo"]]}, "a branch must be [vertex, proof]"),
        ({"branches": ["ab"]}, "a branch must be a list"),
        ({"colours": ["ann"]}, "a colour must be a list"),
        ({"colours": {"ann": 1}}, "'colours' must be a list"),
    ],
)
def test_the_error_names_what_fails(changes, message):
    with pytest.raises(hrgviz.InputError, match=re.escape(message)):
        hrgviz.verify(WHEEL, wheel_certificate(**changes))


@pytest.mark.parametrize("certificate", [None, "proof.json", [], 3, {}, {"format": 1}])
def test_other_things_are_no_certificates(certificate):
    with pytest.raises(hrgviz.InputError, match="malformed"):
        hrgviz.verify(WHEEL, certificate)


@pytest.mark.parametrize("name", [True, 1.0, "1", 10**5000], ids=["bool", "float", "text", "huge"])
def test_only_the_integer_names_an_integer(name):
    with pytest.raises(hrgviz.InputError, match=r"must be an int or a str|not a vertex"):
        hrgviz.verify([(0, 1)], {"format": 1, "clique": [0, name], "proof": EMPTY})


def test_labels_that_share_a_name_cannot_be_passed_off_as_one_vertex():
    path = nx.Graph([("a", (1,)), ("a", "b"), ("b", "(1,)")])
    with pytest.raises(hrgviz.InputError, match="same text"):
        hrgviz.verify(path, {"format": 1, "clique": ["a", "b", "(1,)"], "proof": EMPTY})
    with pytest.raises(ValueError, match="do not fit"):
        checker.check(path, {"format": 1, "clique": ["a", "b", "(1,)"], "proof": EMPTY})


def nested(depth, copies, name):
    proof = EMPTY
    for _ in range(depth):
        proof = {"branches": [[name, proof]] * copies, "colours": []}
    return proof


def test_deep_circular_and_huge_proofs_are_refused():
    circle = {"branches": [], "colours": []}
    circle["branches"].append(["bo", circle])
    for proof in (nested(100_000, 1, "bo"), circle):
        with pytest.raises(hrgviz.InputError, match="nested more than ω = 3 deep"):
            hrgviz.verify(WHEEL, wheel_certificate(proof=proof))
    wide = {"branches": [], "colours": [[0] * 10**5] * 10**5}
    for proof in (nested(60, 2, 0), wide):
        with pytest.raises(hrgviz.InputError, match="too large"):
            hrgviz.verify(
                nx.complete_graph(70), {"format": 1, "clique": [*range(70)], "proof": proof}
            )


def test_a_valid_proof_may_be_deeper_than_pythons_recursion():
    graph = hrgviz.from_edges(list(itertools.combinations(range(1200), 2)))
    certificate = {"format": 1, "clique": [*range(1200)], "proof": nested(1100, 1, 0)}
    assert hrgviz.verify(graph, certificate) == 1200


def lists_in(value):
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return [value] * isinstance(value, list) + [each for part in parts for each in lists_in(part)]


@settings(max_examples=1500, deadline=None, derandomize=True)
@given(st.integers(4, 16), st.sampled_from([0.3, 0.5, 0.7]), st.integers(0, 30), st.data())
def test_whatever_is_accepted_after_mutations_is_true(n, density, seed, data):
    network = random_graph(n, density, seed).to_networkx()
    certificate, vertex = hrgviz.certify(network), st.integers(0, n - 1)
    for _ in range(data.draw(st.integers(1, 3))):
        target = data.draw(st.sampled_from(lists_in(certificate)))
        at = data.draw(st.integers(0, max(len(target) - 1, 0)))
        match data.draw(st.sampled_from(["edge", "edge", "drop", "put", "copy", "shrink"])):
            case "edge":
                u, v = data.draw(vertex), data.draw(vertex)
                (network.remove_edge if network.has_edge(u, v) else network.add_edge)(u, v)
            case "drop":
                del target[at : at + 1]
            case "put":
                target[at : at + data.draw(st.integers(0, 1))] = [data.draw(vertex)]
            case "copy":
                target += copy.deepcopy(target[at : at + 1])
            case "shrink":
                del certificate["clique"][-1:]
    try:
        proven = hrgviz.verify(network, certificate)
    except hrgviz.InputError as error:
        event("refused")
        if str(error).startswith("step"):
            with pytest.raises(ValueError, match=r"not a clique|does not hold"):
                checker.check(network, certificate)
    else:
        event("accepted")
        assert proven == hrgviz.as_graph(network).to_igraph().clique_number()
        assert checker.check(network, certificate) == proven
