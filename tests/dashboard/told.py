"""A grid of graphs, each with what networkx knows of it, and what the tour says of it."""

import functools
import re
import threading

import networkx as nx
import numpy as np

import hrgviz
from hrgviz.dashboard.disk_state import DiskState
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.trace import Trace
from hrgviz.dashboard.views.tour.pages import make_page, set_up
from hrgviz.dashboard.views.tour.stops import traced_method
from hrgviz.model import Model
from hrgviz.plots.disk.projection import drawn_angles
from tests.dashboard.prose import words

NAMES = ["<b>", "</script>", "{{ 1 }}", "a&b"]
MODELS = {
    "plain": Model(160, 0.75, 16.0, 0.0, 1),
    "opening": Model(160, 0.75, 10.0, 0.0, 1),
    "hubs": Model(160, 0.6, 10.0, 0.0, 29),
    "ten": Model(10, 0.75, 4.0, 0.0, 0),
    "sparse": Model(30, 1.5, 1.0, 0.0, 2),
    "half": Model(2000, 0.5, 10.0, 0.0, 3),
    "one": Model(2000, 1.0, 10.0, 0.0, 0),
    "flat": Model(2000, 1.5, 10.0, 0.0, 0),
    "large": Model(100_000, 0.75, 10.0, 0.0, 0),
    "large and flat": Model(100_000, 1.2, 4.0, 0.0, 1),
    "empty kernel": Model(500, 0.75, 10.0, 0.0, 10),
    "noisy": Model(500, 0.75, 40.0, 0.5, 7),
    "cancelled": Model(160, 0.75, 16.0, 0.0, 1),
}
NETWORKS = {
    "two": lambda: nx.path_graph(2),
    "no edges": lambda: nx.empty_graph(5),
    "complete": lambda: nx.complete_graph(6),
    "karate": nx.karate_club_graph,
    "southern women": nx.davis_southern_women_graph,
    "upload": lambda: nx.relabel_nodes(nx.wheel_graph(7), dict(enumerate(NAMES))),
    "stopped": lambda: nx.gnp_random_graph(300, 0.9, seed=1),
}
GRID = [*MODELS, *NETWORKS]


class Case:
    def __init__(self, name, model=None):
        self.name, self.sliders = name, model or MODELS.get(name)
        limit, cancel = 0.2 if name == "stopped" else 60, threading.Event()
        if name == "cancelled":
            cancel.set()
        model = self.sliders
        graph = (
            hrgviz.sample(**model._asdict()) if model else hrgviz.from_networkx(NETWORKS[name]())
        )
        self.graph = graph if model else hrgviz.embed(graph)
        self.result = hrgviz.max_clique(graph, time_limit=limit, cancel=cancel)
        self.solved = SolvedGraph(graph, self.result, self.graph)
        method = traced_method(self.solved)
        self.steps = hrgviz.trace(graph, method, time_limit=limit)
        self.trace = None if name == "cancelled" else Trace(graph, method, self.steps)

    @functools.cached_property
    def network(self):
        network = nx.Graph(self.graph.edges().tolist())
        network.add_nodes_from(range(self.graph.n))
        return network

    @functools.cached_property
    def core(self):
        return nx.k_core(
            self.network, len(hrgviz.max_clique(self.graph, time_limit=0.2).initial_clique)
        )

    def distances_from(self, r, phi):
        """Between the points as drawn, by the hyperbolic law of cosines, in extended precision."""
        radii, turn = (
            self.graph.r.astype(np.longdouble),
            (drawn_angles(self.graph) - phi).astype(np.longdouble),
        )
        cosh = np.cosh(radii) * np.cosh(np.longdouble(r))
        cosh -= np.sinh(radii) * np.sinh(np.longdouble(r)) * np.cos(turn)
        return np.arccosh(np.maximum(cosh, 1))

    def distances(self, vertex):
        return self.distances_from(self.graph.r[vertex], drawn_angles(self.graph)[vertex])

    def lens(self, u, v):
        """The vertices of the lens, without its ends."""
        inside = np.maximum(self.distances(u), self.distances(v)) <= self.distances(u)[v]
        return set(np.flatnonzero(inside).tolist()) - {u, v}

    def shown(self, stop, is_answered=True):
        return set_up(stop, self.solved, self.sliders, self.trace, False, is_answered)

    def page(self, stop, is_answered=True, **changes):
        """The stop's page, with the disks as the stop sets them up but for these changes."""
        shown = self.shown(stop, is_answered)
        return make_page(shown, DiskState(**{**shown.annotation.state, **changes}))

    def says(self, stop, **changes):
        page = self.page(stop, **changes)
        return words(f"{page.text} {page.answer} {page.task}")


case_named = functools.cache(Case)


def numbers(pattern, said):
    """The numbers at each # of a pattern, which must be in the text."""
    found = re.search(pattern.replace("#", r"(\d[\d,]*(?:\.\d+)?)"), said)
    assert found, (pattern, said)
    return [float(each.replace(",", "")) for each in found.groups()]
