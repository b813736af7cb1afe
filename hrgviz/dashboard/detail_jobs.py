"""What the settings add to a solved graph: a colouring, and cliques other than the solver's."""

from dataclasses import replace
from functools import partial

from hrgviz.clique import Result, max_clique
from hrgviz.clique.enumeration import list_max_cliques
from hrgviz.clique.result import with_clique
from hrgviz.dashboard import jobs
from hrgviz.dashboard.notices import Notices
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.solved_graph import FIRST_LOOK_SECONDS, MOST_CLIQUES, Cliques, SolvedGraph
from hrgviz.errors import unknown_name
from hrgviz.graph import Graph
from hrgviz.plots.disk.vertex_values import Colouring, colour_names, colouring
from hrgviz.utils.arrays import Int32s

KINDS = ("colours", "cliques", "through")


class DetailJobs:
    def __init__(self, settings: Settings, page_jobs: jobs.PageJobs, notices: Notices) -> None:
        self._settings, self._jobs, self._notices = settings, page_jobs, notices

    @property
    def busy(self) -> bool:
        return any(self._jobs[kind].busy for kind in KINDS)

    def advance(self, solved: SolvedGraph) -> SolvedGraph:
        """Start what is missing. Returns the graph with what is there: the same, if that is all."""
        cliques = solved.cliques or self._cliques(solved)
        details = {
            "cliques": cliques,
            "result": self._shown_result(solved, cliques),
            "through": self._through(solved),
            "colouring": self._colouring(solved),
        }
        is_same = all(getattr(solved, name) is value for name, value in details.items())
        return solved if is_same else replace(solved, **details)  # type: ignore[arg-type]

    def _cliques(self, solved: SolvedGraph) -> Cliques | None:
        settings, result, job = self._settings, solved.result, self._jobs["cliques"]
        if not (
            result.exact and result.size and (settings.open_view == "results" or settings.clique)
        ):
            job.clear()
            return None
        work = partial(_list_cliques, solved.graph, result.clique, settings.time_limit)
        found = job.need(solved.serial, jobs.PATIENT, "Listing the maximum cliques", work)
        return None if job.busy else found or Cliques([result.clique], is_all=False)

    def _shown_result(self, solved: SolvedGraph, cliques: Cliques | None) -> Result:
        if cliques is None:
            return solved.result
        if (wanted := self._settings.clique) >= len(cliques.found):
            last = len(cliques.found) - 1
            self._notices.post(f"Ignored: clique must be from 0 to {last}, not {wanted}.")
            self._settings.clique = wanted = 0
        clique = cliques.found[wanted]
        is_shown = clique is solved.result.clique
        return solved.result if is_shown else with_clique(solved.result, solved.graph, clique)

    def _through(self, solved: SolvedGraph) -> Result | None:
        """The tour selects vertices before it has said what a clique is."""
        vertex, job = self._settings.selected, self._jobs["through"]
        if vertex is None or self._settings.open_view == "tour":
            job.clear()
            return None
        label = solved.graph.labels[vertex]
        work = partial(max_clique, solved.graph, containing=label, time_limit=FIRST_LOOK_SECONDS)
        return job.need((solved.serial, vertex), solved.queue, "Searching", work, urgent=True)

    def _colouring(self, solved: SolvedGraph) -> Colouring | None:
        names = {str(name): name for name in colour_names(solved.graph)}
        if (wanted := self._settings.color) is not None and wanted not in names:
            self._notices.post(f"Ignored: {unknown_name('attribute', wanted, names)}.")
            self._settings.color = wanted = None
        if wanted is None:
            self._jobs["colours"].clear()
            return None
        work = partial(colouring, solved.graph, names[wanted])
        key = (solved.serial, wanted)
        return self._jobs["colours"].need(key, solved.queue, "Drawing", work, urgent=True)


def _list_cliques(graph: Graph, first: Int32s, seconds: float) -> Cliques:
    found, is_all = list_max_cliques(graph, first, MOST_CLIQUES + 1, seconds)
    return Cliques(found, is_all and len(found) <= MOST_CLIQUES)
