"""Networks for the tests of twins, and mean clustering by networkx."""

import networkx as nx

import hrgviz


def novel():
    return hrgviz.as_graph(nx.les_miserables_graph())


def clustering_of(graph):
    network = graph.to_networkx()
    vertices = [v for v, degree in network.degree if degree > 1]
    return nx.average_clustering(network, vertices) if vertices else 0.0


UNUSUAL = {
    "empty": nx.empty_graph(0),
    "edgeless": nx.empty_graph(5),
    "one edge": nx.path_graph(2),
    "path": nx.path_graph(4),
    "complete": nx.complete_graph(30),
    "star": nx.star_graph(40),
    "cycle": nx.cycle_graph(50),
    "bipartite": nx.complete_bipartite_graph(5, 40),
    "disjoint cliques": nx.caveman_graph(10, 5),
    "isolated vertices": nx.disjoint_union(nx.empty_graph(7), nx.karate_club_graph()),
}
