"""Check a certificate. From a shell: python checker.py graph.graphml certificate.json."""

import json
import sys
from itertools import combinations
from typing import Any

import networkx as nx


def check(network: Any, certificate: dict[str, Any]) -> int:
    """Return the clique number that the certificate proves, or raise an exception."""
    graph = nx.relabel_nodes(nx.Graph(network), {v: str(v) for v in network})
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    neighbours = {v: set(graph[v]) for v in graph}
    clique = [str(v) for v in certificate["clique"]]

    def refute(left: set[str], k: int, proof: dict[str, Any]) -> bool:
        """Return whether the proof shows that no k of the vertices `left` are a clique."""
        for v, subproof in proof["branches"]:
            if not refute(left & neighbours[str(v)], k - 1, subproof):
                return False
            left.discard(str(v))
        colours = [set(map(str, colour)) for colour in proof["colours"]]
        is_proper = all(neighbours[v].isdisjoint(colour) for colour in colours for v in colour)
        return len(left) < k or (len(colours) < k and is_proper and not left.difference(*colours))

    if len(graph) < len(network) or not neighbours.keys() >= set(clique):
        raise ValueError("the names do not fit the graph")
    if not all(u in neighbours[v] for u, v in combinations(clique, 2)):
        raise ValueError("the clique is not a clique")
    if not refute(set(nx.k_core(graph, len(clique))), len(clique) + 1, certificate["proof"]):
        raise ValueError("the proof does not hold")
    return len(clique)


if __name__ == "__main__":
    with open(sys.argv[2], "rb") as file:
        print("The clique number is", check(nx.read_graphml(sys.argv[1]), json.load(file)))
