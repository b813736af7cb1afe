"""The background work of the views beside the disks: steps, timings, statistics, sweeps, files."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar

from hrgviz.clique import Result, max_clique
from hrgviz.clique.trace import trace
from hrgviz.dashboard import jobs
from hrgviz.dashboard.disk_jobs import StepMarks
from hrgviz.dashboard.notices import Notices
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.solved_graph import FIRST_LOOK_SECONDS, SolvedGraph, measure_statistics
from hrgviz.dashboard.state import Timings
from hrgviz.dashboard.sweep_job import SweepJob, plan_sweep
from hrgviz.dashboard.tour_guide import Guide
from hrgviz.dashboard.tour_stops import STOPS, traced_method
from hrgviz.dashboard.twin import find_twin
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.plots.disk.step_marks import step_highlights
from hrgviz.utils.progress import is_cancelled

Value = TypeVar("Value")

_NOISY_SECONDS = 0.05
_NOISY_REPEATS = 3
_DOES_NOT_APPLY = ("needs coordinates", "needs edges by distance")


class Download(NamedTuple):
    name: str
    make: Callable[[], bytes]
    save: Callable[[str, bytes], None]


class ViewJobs:
    """Works for the view that is open. A sweep and a download go on behind other views too."""

    def __init__(
        self,
        settings: Settings,
        page_jobs: jobs.PageJobs,
        notices: Notices,
        wake: Callable[[], None],
    ) -> None:
        self._settings, self._jobs, self._notices, self._wake = settings, page_jobs, notices, wake
        self._runs: dict[str, Result | str] = {}  # or why a method does not apply
        self._timed_serial: int | None = None
        self._results: dict[str, Any] = {}
        self._sweep: SweepJob | None = None
        self._download: Download | None = None
        self._to_twin: SolvedGraph | None = None
        self.guide = Guide(settings, page_jobs)
        settings.param.watch(self._forget_unfinished_runs, ["methods", "time_limit"])
        settings.param.watch(self._forget_twin, ["source", "example"])

    def results(self) -> dict[str, Any]:
        """The values for the page's state."""
        sweep = {"sweep": self._sweep.sweep, "is_sweeping": self._sweep.busy} if self._sweep else {}
        return self._results | sweep | {"tour": self.guide.page}

    def clear(self) -> None:
        self._runs, self._results, self._download, self._to_twin = {}, {}, None, None

    def cancel_timings(self) -> None:
        for method in self._settings.methods:
            self._runs.setdefault(method, "cancelled")

    def start_sweep(self, varied: str = "alpha", seeds: int = 10) -> None:
        self._jobs["sweep"].cancel()
        plan = plan_sweep(self._settings, varied, seeds)
        self._jobs["sweep"] = self._sweep = SweepJob(plan, self._wake)
        self._wake()

    def request(self, download: Download) -> None:
        self._download = download
        self._wake()

    def request_twin(self, solved: SolvedGraph | None) -> None:
        self._to_twin = solved
        self._wake()

    def advance_requests(self) -> None:
        """Carry on with what the user has asked for by a button."""
        if self._sweep:
            self._sweep.advance()
        if download := self._download:
            activity = f"Writing {download.name}"
            self._jobs["download"].need(download, jobs.PATIENT, activity, download.make)
        if network := self._to_twin:
            self._advance_twin(network)

    def _advance_twin(self, network: SolvedGraph) -> None:
        job = self._jobs["twin"]
        twin = job.need(network, jobs.PATIENT, "Fitting the model", partial(find_twin, network))
        if not job.busy:
            self._notices.post(*filter(None, [job.job.failure]))
            self._to_twin = None
            job.clear()
        if twin:
            self._settings.param.update(twin.parameters, source="sampled", view="statistics")
            self._results |= {"twin": twin, "statistics": None}

    def _forget_twin(self, *_: Any) -> None:
        self._results["twin"] = self._to_twin = None
        self._jobs["twin"].clear()

    def deliver_download(self) -> None:
        job, download = self._jobs["download"], self._download
        if download and job.key is download and not job.busy:
            if job.value is not None:
                download.save(download.name, job.value)
            if job.job.failure:
                self._notices.post(job.job.failure)
            self._download = None
            job.clear()

    def advance_marks(self, solved: SolvedGraph, is_settled: bool) -> StepMarks | None:
        """What the walkthrough or the tour draws in place of the three sets, if anything."""
        settings, view, steps = self._settings, self._settings.open_view, None
        method = traced_method(solved) if view == "tour" else settings.trace_method
        needs_steps = view == "walkthrough" or (view == "tour" and STOPS[settings.stop].needs_steps)
        if needs_steps and is_settled and solved.layout:
            steps = self._need_run(solved, "Tracing", method, trace)
            if view == "walkthrough" and steps in _DOES_NOT_APPLY:
                steps = self._need_run(solved, "Tracing by vertex", method := "auto", trace)
        self._results |= {"steps": steps if view == "walkthrough" else None, "traced": method}
        if view == "tour" and solved.layout:
            return self.guide.advance(solved, steps, is_settled)
        if not steps or isinstance(steps, str):
            return None
        if settings.step >= len(steps):
            last = len(steps) - 1
            self._notices.post(f"Ignored: step must be from 0 to {last}, not {settings.step}.")
            settings.step = last
        make = partial(step_highlights, solved.graph.n, steps, settings.step)
        return StepMarks((method, len(steps), settings.step), make)

    def advance_charts(self, solved: SolvedGraph, drawing_seconds: float) -> None:
        """Called after the pictures, so that they and the timings do not disturb each other."""
        view = self._settings.open_view
        self._results["model_at_rest"] = solved.source.model
        if view == "overview" or (view, self._settings.stop) == ("tour", "timings"):
            self._advance_timings(solved, drawing_seconds)
        elif view == "statistics":
            work = partial(measure_statistics, solved)
            key = (solved.serial, solved.result)
            if statistics := self._jobs["statistics"].need(key, solved.queue, "Measuring", work):
                self._results["statistics"] = statistics
        elif view == "experiments" and self._sweep is None:
            self.start_sweep()

    def _advance_timings(self, solved: SolvedGraph, drawing_seconds: float) -> None:
        """One method at a time. Quick runs are shown together, since each chart takes a while."""
        if self._timed_serial != solved.serial:
            self._timed_serial, self._runs = solved.serial, {}
        if not solved.result.exact:
            self._runs["auto"] = solved.result
        for method in self._settings.methods:
            if method not in self._runs:
                run = self._need_run(solved, "Timing", method, _time_method)
                if run is None:
                    if not self._jobs["Timing patiently"].busy:
                        return
                    break
                self._runs[method] = run
        else:  # a method may have been switched off
            for manner in ("briefly", "patiently"):
                self._jobs[f"Timing {manner}"].clear()
        runs = [(method, self._runs.get(method, "waiting…")) for method in self._settings.methods]
        shown = self._results.get("timings")
        if not shown or (shown.serial, shown.runs) != (solved.serial, runs):
            timings = Timings(solved.serial, runs, solved.load_seconds, drawing_seconds)
            self._results["timings"] = timings

    def _forget_unfinished_runs(self, *_: Any) -> None:
        finished = (item for item in self._runs.items() if isinstance(item[1], Result))
        self._runs = {method: run for method, run in finished if not _was_stopped(run)}

    def _need_run(
        self,
        solved: SolvedGraph,
        activity: str,
        method: str,
        run: Callable[..., Value],
    ) -> Value | str | None:
        """The value of `run` within the time limit once it is there, or why there is none.

        A brief try comes first, so that only the runs that need long wait in the patient queue.
        """
        limit = self._settings.time_limit
        tries = {
            "briefly": (FIRST_LOOK_SECONDS / 4, solved.queue),
            "patiently": (limit, jobs.PATIENT),
        }
        for manner, (patience, queue) in tries.items():
            job, seconds = self._jobs[f"{activity} {manner}"], min(patience, limit)
            work = partial(_run_if_applicable, run, solved.graph, method, seconds)
            value = job.need((solved.serial, method, seconds), queue, f"{activity} {method}", work)
            if job.busy:
                return None
            if value is None or isinstance(value, str):
                return value or "did not finish"
            if not _was_stopped(value) or job.job.cancel.is_set():
                break
        return value


def _run_if_applicable(
    run: Callable[..., Value], graph: Graph, method: str, time_limit: float
) -> Value | str:
    try:
        return run(graph, method, time_limit=time_limit)
    except InputError:
        return _DOES_NOT_APPLY[graph.r is not None]


def _time_method(graph: Graph, method: str, time_limit: float) -> Result:
    runs = [max_clique(graph, method, time_limit=time_limit)]
    # Next to a busy event loop, one short run mostly measures waiting for the interpreter.
    while len(runs) < _NOISY_REPEATS and _total(runs[0]) < _NOISY_SECONDS and not is_cancelled():
        runs.append(max_clique(graph, method, time_limit=time_limit))
    return min(runs, key=lambda run: (bool(run.stopped), _total(run)))


def _total(result: Result) -> float:
    return sum(result.timings.values())


def _was_stopped(run: Any) -> bool:
    """Of a result or a trace."""
    return bool(run.stopped) if isinstance(run, Result) else run[-1].kind == "stopped"
