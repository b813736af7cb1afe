"""A user does anything, while jobs begin and end in any order. The page must stay true.

For a long run: HRGVIZ_WALKS=2000 pytest tests/dashboard/test_random_walks.py
"""

import functools
import os
import re
import sys

import networkx as nx
import numpy as np
import panel as pn
import pytest
from hypothesis import HealthCheck, Phase, settings, strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

import hrgviz
from hrgviz.clique import METHODS
from hrgviz.dashboard.components.markup import HrgHtml
from hrgviz.dashboard.examples import EXAMPLES
from hrgviz.dashboard.exercises.component import HrgExerciseRunner
from hrgviz.dashboard.settings import QUESTIONS, STOP_NAMES, TOPICS, VIEWS
from hrgviz.dashboard.stages import queues
from hrgviz.dashboard.views.experiments import cards, sweep
from hrgviz.experiments import SweepTask
from tests.dashboard.headless import Page, visible_parts

pytestmark = pytest.mark.slow

NETWORKS = {
    "kite.txt": nx.relabel_nodes(nx.krackhardt_kite_graph(), lambda v: f"k{v}"),
    "caves.txt": nx.relabel_nodes(nx.connected_caveman_graph(8, 5), lambda v: f"c{v}"),
}
FILES = {name: "\n".join(nx.generate_edgelist(each, data=False)) for name, each in NETWORKS.items()}
FILES["bad.clq"] = "p edge 3 1\ne 1 x\n"
SLIDERS = {
    "Vertices n": [1.0, 1.5, 2.0, 2.5],
    "Spread α": [0.6, 0.75, 1.2],
    "Average degree": [0.3, 1.0, 1.3],
    "Temperature T": [0.0, 0.5],
}
TYPED = [("Vertices n", "40"), ("Spread α", "7"), ("Average degree", "400"), ("Seed", "3")]
BUTTONS = ("Next", "Back", "Previous", "End", "Recentre", "Show me", "New sample", "Dismiss")
GESTURES = [
    {"origin": [2.0, 1.0], "centre": None},
    {"origin": [3.0, 2.0], "centre": None, "native_zoom": [0.2, 0.1, 0.5]},
    {"poincare_zoom": [0.1, 0.0, 1.0]},
    {"main": "native"},
    {"kernel_only": True},
    {"hide": ["kernel"]},
]
OTHER_SETTINGS = [
    *({"stop": stop} for stop in STOP_NAMES),
    *({"example": example} for example in EXAMPLES),
    *({"trace_method": method} for method in ("opt", "nogeo")),
    *({"view": "results", "question": question} for question in (*QUESTIONS, None)),
    *({"view": "statistics", "topic": topic} for topic in TOPICS),
    *({"route_from": 2, "route_to": 9}, {"min_size": 2}, {"group": 1}, {"weight": "degree"}),
    *({"presentation": value} for value in (True, False)),
    *({"theme": "dark"}, {"color": "degree"}, {"color": "club"}, {"clique": 1}, {"time_limit": 20}),
]


@functools.cache
def solved_by_the_library(source, threshold=None):
    """The graph of a model, an example or a file, and its clique number by networkx."""
    if source in NETWORKS:
        network = NETWORKS[source]
    elif source in EXAMPLES:
        network = getattr(nx, EXAMPLES[source].generator)()
        edges = network.edges(data="weight")
        network.remove_edges_from(
            [(u, v) for u, v, w in edges if threshold and w and w < threshold]
        )
    else:
        try:
            network = hrgviz.sample(**source._asdict()).to_networkx()
        except hrgviz.InputError:
            return None, None
    named = nx.relabel_nodes(network, {vertex: str(vertex) for vertex in network})
    return named, max(map(len, nx.find_cliques(network)))


def everything_shown(page):
    """All that is current on a quiet page, apart from times and notices."""
    shown = []
    for part, is_faded in visible_parts(page.container):
        if is_faded or {"hrg-remarks", "hrg-notices"} & set(part.css_classes):
            continue
        if {"hrg-timing-words", "hrg-phase-table", "hrg-timed"} & set(part.css_classes):
            # The wording depends on the times, apart from what is timed and what peeling left.
            shown.append(set(re.findall(r'title="([a-z-]+):|(Peeling [ld][^.]*\.)', part.markup)))
            shown.append(re.findall(r'<p class="remark.*?</p>', part.markup, re.DOTALL))
        elif isinstance(part, HrgExerciseRunner):
            shown.append(part.exercises.get("tasks"))
        elif isinstance(part, HrgHtml) and "hrg-notice" not in part.markup:
            shown.append(" ".join(part.markup.split()))
        elif isinstance(part, pn.widgets.Button) and part.label != "Dismiss":
            shown.append((part.label, part.disabled))
        elif isinstance(part, pn.widgets.FloatSlider):
            shown.append((part.label, pytest.approx(part.value, abs=0.051)))
        elif isinstance(part, pn.widgets.Widget) and not isinstance(part, pn.widgets.Button):
            shown.append((part.label, part.value, getattr(part, "labels", None)))
    for figure in page.charts(faded=False).values():
        data = (each.data_source.data for each in figure.renderers)
        shown.append([np.ravel(each.get("y", [])).tolist() for each in data])
    disks = page.disks
    shown += [page.python, page.browser.query, disks.look, disks.state | {"last_report": 0}]
    for message in (disks.frame, disks.poincare_raster, disks.native_raster):
        shown.append({k: np.asarray(v).tolist() for k, v in message.items() if k != "picture"})
    return shown


class Walk(RuleBasedStateMachine):
    def __init__(self, clock):
        super().__init__()
        self.clock, self.pages = clock, []
        self.good_files, self.held_file = [], None

    def open(self, query, *files):
        self.pages.append(page := Page(self.clock, query))
        for name in files if page.settings.source == "upload" else ():
            page.upload(name, FILES[name], reading={"format": None}).settle()
        return page

    def teardown(self):
        if self.pages and sys.exception() is None:
            self.a_quiet_page_equals_a_fresh_one()
        for page in self.pages:
            page.tab.close()
            for job in page.workers.jobs:
                page.workers.finish(job)

    @initialize(query=st.sampled_from(["n=60", "source=example", "view=tour", "source=upload"]))
    def start(self, query):
        self.page = self.open(query)

    # The server's part

    @precondition(lambda self: self.page.workers.jobs)
    @rule(which=st.lists(st.integers(0, 9), min_size=1, max_size=6))
    def finish_jobs(self, which):
        for index in which:
            if jobs := self.page.workers.jobs:
                self.page.finish(jobs[index % len(jobs)])

    @precondition(lambda self: self.page.workers.jobs)
    @rule(index=st.integers(0, 9))
    def begin_a_job(self, index):
        jobs = self.page.workers.jobs
        self.page.workers.begin(jobs[index % len(jobs)])

    # The user's part

    @precondition(lambda self: self.page.settings.source == "sampled")
    @rule(label=st.sampled_from(list(SLIDERS)), positions=st.lists(st.integers(0, 3), max_size=3))
    def drag_a_slider(self, label, positions):
        for index in positions:
            self.page.slide(label, SLIDERS[label][index % len(SLIDERS[label])])

    @precondition(lambda self: self.page.settings.source == "sampled")
    @rule(entry=st.sampled_from(TYPED))
    def type_a_number(self, entry):
        self.page.type(*entry)

    @precondition(lambda self: self.page.settings.source == "example")
    @rule(thresholds=st.lists(st.sampled_from([None, 2, 3.5, 5, 99]), max_size=3))
    def move_the_threshold(self, thresholds):
        for threshold in thresholds:
            self.page.set(threshold=threshold)

    @rule(source=st.sampled_from(["Sampled", "Example", "Upload"]))
    def choose_a_source(self, source):
        self.page.press(source)

    @rule(view=st.sampled_from(VIEWS))
    def open_a_view(self, view):
        self.page.set(view=view)

    @rule(methods=st.sets(st.sampled_from(METHODS), max_size=3))
    def choose_methods(self, methods):
        self.page.set(methods=methods)

    @rule(change=st.sampled_from(OTHER_SETTINGS))
    def change_a_setting(self, change):
        self.page.set(**change)

    @rule(index=st.integers(0, 20))
    def press_a_button(self, index):
        if offered := list(filter(self.page.offers, BUTTONS)):
            self.page.press(offered[index % len(offered)])

    @precondition(lambda self: self.page.frame)
    @rule(index=st.integers(0, 400), key=st.sampled_from(["selected", "centre"]))
    def click_a_vertex(self, index, key):
        marks = self.page.frame["vertex"]
        self.page.gesture(**{key: int(marks[index % len(marks)])})

    @rule(change=st.sampled_from([*GESTURES, None]))
    def move_the_disks(self, change):
        self.page.gesture(**change) if change else self.page.home()

    @precondition(lambda self: self.page.settings.source == "upload")
    @rule(name=st.sampled_from([*FILES, None]))
    def upload_or_remove(self, name):
        self.page.upload(name, FILES[name]) if name else self.page.remove("edges")
        self.held_file = name
        self.good_files = [*self.good_files, name] if name else []

    @precondition(lambda self: self.page.offers("Cancel"))
    @rule()
    def cancel(self):
        self.page.press("Cancel")
        begun = len(self.page.workers.begun)
        self.page.settle()
        assert set(self.page.workers.begun[begun:]) <= {"Drawing"}
        assert self.page.offers("Resume")
        assert "Missing: " in self.page.status

    @precondition(lambda self: self.page.offers("Resume"))
    @rule()
    def resume(self):
        self.page.press("Resume")

    @rule()
    def reload(self):
        is_restored = self.page.settings.source == "upload" and self.held_file
        self.held_file = self.held_file if is_restored else None
        self.good_files = [self.held_file] if is_restored else []
        self.page = self.open(self.page.settings.to_query(), *self.good_files)

    # What must hold

    def shows_omega(self):
        """An exercise's headline is about another graph, and gives no answer."""
        settings = self.page.settings
        return not (settings.open_view == "tour" and settings.stop.startswith("exercise"))

    def shown_file(self):
        """The uploaded file whose graph the page should show, or may once that is decided."""
        if self.held_file != "bad.clq":
            return self.held_file
        said = re.search(r"last reading of (\S+)\.$", self.page.text("hrg-earlier"))
        assert not said or said[1] in self.good_files
        return said and said[1]

    def expected(self):
        settings = self.page.settings
        if settings.source == "example":
            return solved_by_the_library(settings.example, settings.threshold)
        file = self.shown_file() if settings.source == "upload" else None
        return solved_by_the_library(file or settings.model)

    @invariant()
    def nothing_current_belongs_to_other_settings(self):
        page = self.page
        # A new value may wait for its picture, then has its grace, and the fading may wait too.
        for _ in range(3):
            page.session.pass_time()
        network, omega = self.expected()
        n, m = (len(network), network.number_of_edges()) if network else (None, None)
        assert "unexpectedly" not in page.notices
        for said in page.texts("hrg-omega", faded=False):
            assert said.startswith(f"{n} vertices n {m:,} edges m")
            assert f" {omega} maximum clique" in said or "not proven" in said
        for said in page.texts("hrg-timing-words", faded=False):
            assert set(re.findall(r"of the (\d+) vertices", said)) <= {str(n)}
        for part, is_faded in visible_parts(page.container):
            if isinstance(part, HrgHtml) and 'class="members"' in part.markup and not is_faded:
                names = re.findall(r"<bdi>(.*?)</bdi>", part.markup.partition("<tbody>")[2])
                assert (
                    network.subgraph(names).number_of_edges() == len(names) * (len(names) - 1) / 2
                )
        if page.frame and not page.disks.look["is_stale"]:
            assert (page.frame["n"], page.frame["m"]) == (n, m)
        if page.status.startswith("Ready"):
            assert len(page.texts("hrg-omega", faded=False)) == self.shows_omega()
            assert not page.disks.look["is_stale"]

    @rule()
    def a_quiet_page_equals_a_fresh_one(self):
        page = self.page.settle()
        if page.offers("Resume"):
            page.press("Resume").settle()
        network, omega = self.expected()
        if network is None:
            assert page.status.startswith("Stopped: ")
            assert page.texts("hrg-omega", faded=False) == []
            return
        assert page.status == "Ready"
        assert (f" {omega} maximum clique" in page.headline) == self.shows_omega()
        files = dict.fromkeys(filter(None, [self.shown_file(), self.held_file]))
        fresh = self.open(page.settings.to_query(), *files).settle()
        for mine, theirs in zip(everything_shown(page), everything_shown(fresh), strict=True):
            assert mine == theirs
        fresh.tab.close()


def test_random_walks(clock, monkeypatch):
    monkeypatch.setattr(queues, "_SMALL_GRAPH", 1000)  # so that some graphs count as large
    tasks = [SweepTask(30, 0.75, 5.0, 0.0, "exact", seed, ("auto",), 60.0) for seed in range(2)]
    monkeypatch.setattr(cards, "plan_sweep", lambda *_: sweep.SweepPlan(tasks, (0.75, 5.0)))
    walks = os.environ.get("HRGVIZ_WALKS")
    run_state_machine_as_test(
        lambda: Walk(clock),
        settings=settings(
            max_examples=int(walks or 25),
            stateful_step_count=40,
            derandomize=not walks,
            database=None,
            deadline=None,
            phases=[Phase.generate],  # shrinking a walk would take many minutes
            suppress_health_check=list(HealthCheck),
        ),
    )
