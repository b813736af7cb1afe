"""Turn what the phases report into steps, within bounded memory."""

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from hrgviz.clique.phases.construction import (
    COUNT,
    LOW_DEGREE,
    NO_BETTER,
    PAUSE,
    SLACK,
    TOO_SMALL,
    Subproblem,
)
from hrgviz.clique.phases.induced_subgraph import Subgraph
from hrgviz.clique.phases.kernel import Peeling
from hrgviz.clique.phases.matching import Matching
from hrgviz.clique.phases.resumable_search import ALWAYS, AT_IMPROVEMENTS
from hrgviz.clique.phases.vertex_order import Ranked
from hrgviz.clique.result import Result
from hrgviz.clique.run import Run
from hrgviz.clique.structures.numbered_edges import Edges
from hrgviz.clique.trace.snapshot import EdgeOrder, adjacent, snapshot
from hrgviz.clique.trace.step import Step
from hrgviz.graph import count_of
from hrgviz.utils.arrays import Int32s

MOST_ITEMS = 10_000  # in a list of vertices or edges whose length follows the graph's size
MOST_ROUNDS = 40
MOST_SUBPROBLEMS = 60  # that do not improve

_LISTS = ("vertices", "edges", "pruned", "non_edges")
_REASONS = {"low degree": LOW_DEGREE, "too small": TOO_SMALL, "not recorded": NO_BETTER}


class Recorder:
    """Listens to one run. It also solves a few `examples` of subproblems that are too small."""

    def __init__(self, run: Run, examples: int) -> None:
        self._run, self._graph = run, run.graph
        self._steps: list[Step] = []
        self._best = run.best
        self._skipped: Counter[str] = Counter()
        self._room, self._examples = MOST_SUBPROBLEMS, examples
        self._edge_order: EdgeOrder | None = None

    def scanned(self, clique: Int32s) -> None:
        """The greedy scan accepted these vertices in turn, and so rejected all between them."""
        scan = np.argsort(-self._graph.degrees, kind="stable").astype(np.int32)
        turns = np.flatnonzero(np.isin(scan, clique))
        for size, passed in enumerate(np.split(scan, turns)[1:], 1):
            self._run.check()
            self._best = clique[:size]
            self._add("INIT", "accept", pivot=(int(passed[0]),))
            if len(rejected := passed[1:]):
                blockers = self._blockers(rejected[:MOST_ITEMS])
                self._add(
                    "INIT", "reject", vertices=rejected, count=len(rejected), blockers=blockers
                )

    def peeled(self, peeling: Peeling) -> None:
        k, round_of = len(self._best), np.ones(self._graph.n, np.int32)
        for number, survivors in enumerate(peeling.survivors, 2):
            round_of[survivors] = number
        later = np.searchsorted(peeling.ends, np.arange(len(peeling.deleted)), "right")
        round_of[peeling.deleted] += later
        round_of[peeling.core] = 0
        last, left = int(round_of.max(initial=0)), self._graph.n
        for number in range(1, min(last, MOST_ROUNDS) + 1):
            self._run.check()
            merged = last - number if number == MOST_ROUNDS else 0
            gone = np.flatnonzero(round_of >= number if merged else round_of == number)
            left -= len(gone)
            omitted = f"This step includes {count_of(merged, 'later round')}." if merged else ""
            facts = {"k": k, "round": number, "left": left, "omitted": omitted}
            self._add("KERNEL", "peel", vertices=gone.astype(np.int32), count=len(gone), **facts)
        self._add("KERNEL", "kernel", k=k, vertices=peeling.core, count=left)

    def guessed(self, core: Int32s) -> None:
        """A heuristic improved the clique, and a larger one lies in `core`."""
        self._best = self._run.best
        facts = {"clique": np.sort(self._best), "improved": True, "k": len(self._best)}
        self._add("ORDER", "guess", vertices=core, left=len(core), **facts)

    def ordered_vertices(self, reason: str, ranked: Ranked) -> None:
        if len(ranked.names):
            self._add(
                "ORDER", "order", reason=reason, vertices=ranked.names, count=len(ranked.names)
            )

    def ordered_edges(self, reason: str, graph: Subgraph, edges: Edges, order: Int32s) -> None:
        if len(graph.names):
            self._edge_order = EdgeOrder(graph.names, edges, order)
            pairs = graph.names[edges.ends[order]]
            self._add("CNEEO", "order", reason=reason, edges=pairs, count=len(order))

    def set_pauses(self, problem: Subproblem) -> None:
        """Tell the search which subproblems to pause at."""
        problem.state[PAUSE] = ALWAYS if self._room > 0 else AT_IMPROVEMENTS
        problem.state[SLACK] = (len(self._best) + 1) // 2 if self._examples else 0

    def passed(self, problem: Subproblem) -> None:
        """Take the counts of what the search has passed over since it last paused."""
        for reason, cell in _REASONS.items():
            self._skipped[reason] += int(problem.state[cell])
            problem.state[cell] = 0

    def solved(
        self,
        position: int,
        ranked: Ranked,
        problem: Subproblem,
        matching: Matching | None,
        improved: bool,
    ) -> None:
        """The search paused at a subproblem, which it matched or else branched on."""
        if self._edge_order:
            pivot = self._edge_order.ends(position)
        else:
            pivot = (int(ranked.names[position]),)
        step = snapshot(self._run, pivot, ranked, problem, matching)
        if problem.state[COUNT] + len(pivot) <= len(self._best):
            if not len(step.matching) and self._steps[-1].kind == "match":
                self._skipped["too small"] += 1
                return
            self._examples -= 1
            step = replace(step, reason="too small")
        if self._edge_order:
            step = replace(step, pruned=self._edge_order.pruned(position, step.members))
        self._steps += self._skips()
        self._skipped.clear()
        self._room -= not improved
        self._best = self._run.best
        clique = np.sort(self._best) if improved else step.clique
        self._steps.append(_shortened(replace(step, improved=improved, clique=clique)))

    def finish(self, result: Result) -> tuple[Step, ...]:
        """All steps, with the last."""
        last = Step(
            phase="OTHER",
            kind="stopped" if result.stopped else "proven" if result.exact else "stuck",
            best=result.clique,
            upper_bound=result.upper_bound,
            reason=result.stopped or "",
        )
        if last.kind == "stuck" and self._edge_order:
            edges = self._edge_order.unordered()
            counts = {"left": result.left_vertices, "count": result.left_edges}
            last = replace(last, vertices=np.unique(edges), edges=edges, **counts)  # type: ignore[arg-type]
        return (*self._steps, *self._skips(), _shortened(last))

    def _add(self, phase: str, kind: str, **facts: Any) -> None:
        step = Step(phase=phase, kind=kind, best=np.sort(self._best), **facts)
        self._steps.append(_shortened(step))

    def _skips(self) -> list[Step]:
        reasons = dict(+self._skipped)
        omitted = ""
        if unseen := reasons.get("not recorded"):
            omitted = f"Not shown: {count_of(unseen, 'solved subproblem')} without an improvement."
        best, count = np.sort(self._best), sum(reasons.values())
        step = Step(
            phase="CONST", kind="skip", best=best, count=count, reasons=reasons, omitted=omitted
        )
        return [step] if count else []

    def _blockers(self, rejected: Int32s) -> Int32s:
        """For each vertex, the first member of the clique that is not its neighbour."""
        blockers = np.empty_like(rejected)
        undecided = np.arange(len(rejected))
        for member in self._best:
            blockers[undecided] = member
            undecided = undecided[adjacent(self._graph, member, rejected[undecided])]
            if not len(undecided):
                break
        return blockers


def _shortened(step: Step) -> Step:
    for name in _LISTS:
        items = getattr(step, name)
        if len(items) > MOST_ITEMS:
            noun = {"pruned": "pruned vertices", "non_edges": "non-edges"}.get(name, name)
            note = f"Only {MOST_ITEMS:,} of the {len(items):,} {noun} are listed."
            kept = {name: items[:MOST_ITEMS].copy()}
            step = replace(step, omitted=f"{step.omitted} {note}".strip(), **kept)
    return step
