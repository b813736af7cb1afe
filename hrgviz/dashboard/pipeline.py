"""Settings → graph → result → pictures → timings, kept up to date in the background.

`advance` is the whole control flow. It runs after every change of a setting and after every job,
takes what is finished, starts the first thing that is missing, and publishes the `state`.
"""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from hrgviz.clique import max_clique
from hrgviz.dashboard import jobs
from hrgviz.dashboard.detail_jobs import DetailJobs
from hrgviz.dashboard.disk_jobs import DiskJobs, Screen, StepMarks
from hrgviz.dashboard.notices import Notices, report_unexpected
from hrgviz.dashboard.session import Session
from hrgviz.dashboard.settings import GRAPH_KEYS, Settings
from hrgviz.dashboard.solved_graph import FIRST_LOOK_SECONDS, SolvedGraph, load_and_solve
from hrgviz.dashboard.sources import Source, sampled, shipped
from hrgviz.dashboard.state import NOTHING, PageState
from hrgviz.dashboard.view_jobs import ViewJobs
from hrgviz.embedding import embed
from hrgviz.plots.disk.frame import WHOLE_GRAPH
from hrgviz.plots.disk.raster import compile_datashader, is_compiled

_TICK_SECONDS = 0.25
# Changes this close together are a drag. Rasters wait for its end, and charts for that of any.
_DRAG_SECONDS = 0.3
# A chart holds the event loop that all tabs share, so it gives way to their sliders for so long.
_GIVE_WAY_SECONDS = 8.0
_OUTLIVE_GRAPH = ("download", "sweep", "warm-up")


class Pipeline:
    """What one Explorer has computed for its settings."""

    last_action_in_any_tab = 0.0

    def __init__(self, settings: Settings, own_source: Source | None = None) -> None:
        self.settings, self.state = settings, PageState()
        self.solved: SolvedGraph | None = None  # the last good one
        self.session: Session | None = None
        self.jobs = jobs.PageJobs(partial(jobs.LatestJob, self.wake))
        self.disks = DiskJobs(settings, self.jobs)
        self.notices = Notices(self.wake, lambda: [each.job.failure for each in self.jobs.values()])
        self.views = ViewJobs(settings, self.jobs, self.notices, self.wake)
        self._details = DetailJobs(settings, self.jobs, self.notices)
        self._own_source = self._last_readable = own_source  # what the "upload" source stands for
        self._layouts: list[Any] = []
        self._last_changes = (0.0, 0.0)
        self._is_ready = self._is_waiting = self._has_turn = False
        settings.param.watch(self._on_setting, list(settings.fields()))

    def attach(self, session: Session, layout: Any) -> None:
        """Start working for a displayed page."""
        self.session = session
        if layout not in self._layouts:
            self._layouts.append(layout)
        if session.is_served:
            self._advance_work()  # while the browser is still loading
        self.wake()

    def wake(self) -> None:
        """Have `advance` run soon. Any thread may call this."""
        if session := self.session:
            session.call(self.advance)

    def is_dragging(self) -> bool:
        before, last = self._last_changes
        return max(time.monotonic() - last, last - before) < _DRAG_SECONDS

    def resize(self, screen: Screen) -> None:
        self.disks.screen = screen
        self.wake()

    def cancel(self) -> None:
        """Stop all work. A search keeps the best clique that it has found."""
        for latest in self.jobs.values():
            latest.cancel()
        self.views.cancel_timings()
        self.wake()

    def close(self) -> None:
        """Stop all work and free the graph, for good."""
        self.session = self.solved = self._own_source = self._last_readable = None
        self.jobs.clear_all()
        self.disks.clear()
        self.views.clear()
        self._layouts.clear()
        self.state.release()

    def use_own_source(self, source: Source) -> None:
        """Show an uploaded graph, if it turns out to be readable."""
        self._own_source = source
        self.notices.reset()
        self.wake()

    def wait_for_solved(self) -> SolvedGraph:
        """The graph for the current settings, solved on this thread if it is not there yet."""
        source, solved = self._wanted_source(), self.solved
        if solved is None or solved.source != source or self._search_continues(solved):
            self.solved = solved = load_and_solve(source, self.settings.time_limit)
            self.wake()
        return solved

    def advance(self) -> None:
        """Take finished work, start missing work, and tell the views."""
        if (session := self.session) is None:
            return
        self._advance_work()
        if self._is_waiting or self.jobs.first_busy():
            session.call(self._tick, _TICK_SECONDS / (4 if self.is_dragging() else 1))
        if not self._is_framing():
            self._publish(session)

    def _tick(self) -> None:
        if session := self.session:
            if session.was_closed():
                self.cancel()
                return
            self.advance()
            if self._is_framing():
                self._publish(session)

    def _is_framing(self) -> bool:
        """These jobs are quick, and their values belong with the headline."""
        return any(self.jobs[kind].busy for kind in ("frame", "tour", "colours"))

    def _publish(self, session: Session) -> None:
        graph_job, busy = self.jobs["graph"], self.jobs.first_busy()
        with session.one_patch(self._layouts):
            try:
                self.state.publish(
                    solved=self.solved,
                    is_stale=graph_job.busy and graph_job.queue is not jobs.SMALL,
                    frame=(self.solved and self.solved.layout and self.disks.frame) or NOTHING,
                    **{f"{name}_raster": raster for name, raster in self.disks.rasters.items()},
                    **self.views.results(),
                )
                self.views.deliver_download()
            except Exception as error:  # the controls and the status line must go on following
                self.notices.post(report_unexpected("Showing this view", error))
            activity = busy.progress() if busy else "Drawing…" if self._is_waiting else ""
            messages = tuple(self.notices.messages())
            self.state.publish(is_ready=self._is_ready, activity=activity, notices=messages)
            self.state.query = self.settings.to_query()

    def _advance_work(self) -> None:
        self._is_ready = self._is_waiting = False
        for latest in self.jobs.values():
            latest.collect()
        self.views.advance_requests()
        is_current = self._advance_graph()
        if self.solved is None:
            return
        is_settled = not self.jobs["graph"].busy
        if is_settled:  # else no more than a frame is worth starting
            self._drop_missing_vertices(self.solved)
            is_current &= self._advance_search(self.solved)
            self._advance_layout(self.solved)
            self.solved = self._details.advance(self.solved)
            is_current &= not self._details.busy
        step = self.views.advance_marks(self.solved, is_settled)
        can_draw = self.solved.layout and not (self.jobs["tour"].busy or self.jobs["colours"].busy)
        if can_draw and self.disks.advance_frame(self.solved, step) and is_settled:
            self._advance_pictures(self.solved, step, is_current)

    def _advance_pictures(
        self, solved: SolvedGraph, step: StepMarks | None, is_current: bool
    ) -> None:
        if not is_compiled():
            # Until then, the frame's own edges are the picture of a small graph.
            self._is_ready = is_current and solved.graph.n <= WHOLE_GRAPH
            if self.state.frame:
                self.jobs["warm-up"].need(None, jobs.WARM_UP, "Compiling", compile_datashader)
            self._is_waiting = not self.state.frame
        elif self.is_dragging():
            self._is_waiting = True
        elif self.disks.advance_raster(solved, is_large=True):
            self._is_ready = self.disks.advance_frame(solved, step) and is_current
            if self.disks.advance_raster(solved, is_large=False):
                self._is_waiting = not self._take_turn_for_charts()
                if not self._is_waiting and not self.jobs["search"].busy:
                    self.views.advance_charts(solved, self.disks.drawing_seconds)

    def _take_turn_for_charts(self) -> bool:
        """Whether charts may be made. One tab goes in each pause, or all would go in the first."""
        now = time.monotonic()
        is_pause = now - Pipeline.last_action_in_any_tab >= _DRAG_SECONDS
        if not self._has_turn and (is_pause or now - self._last_changes[1] > _GIVE_WAY_SECONDS):
            self._has_turn, Pipeline.last_action_in_any_tab = True, now
        return self._has_turn

    def _wanted_source(self) -> Source:
        """The source that the settings ask for; until there is an upload, the current one."""
        if self.settings.source == "example":
            return shipped(self.settings.example)
        if self.settings.source == "upload" and (own := self._own_source):
            return own
        if self.settings.source == "upload" and self.solved:
            return self.solved.source
        return sampled(self.settings.model)

    def _on_setting(self, *events: Any) -> None:
        if any(event.name in GRAPH_KEYS for event in events):
            Pipeline.last_action_in_any_tab = now = time.monotonic()
            self._has_turn = False
            self._last_changes = (self._last_changes[1], now)
            self.notices.reset()
        self.wake()

    def _advance_graph(self) -> bool:
        """Returns whether the solved graph is the one that the settings ask for."""
        source, job = self._wanted_source(), self.jobs["graph"]
        if self.solved and self.solved.source == source:
            job.clear()
            return True
        if job.queue is jobs.SMALL and job.key not in (None, source):
            # A small graph is let finish and shown, or a steady drag could leave no picture at all.
            if job.busy and job.job.has_started:
                return False
            self._take_graph(job.value)
        work = partial(load_and_solve, source, min(self.settings.time_limit, FIRST_LOOK_SECONDS))
        solved = job.need(source, source.queue, source.activity, work, urgent=True)
        if source is self._own_source and source is not self._last_readable and not job.busy:
            self._own_source = self._last_readable = source if solved else self._last_readable
            if solved is None:
                self.notices.post(job.job.failure or "Reading the file was cancelled.")
        if job.busy:
            self.jobs.clear_all(but=("graph", "frame", "tour", *_OUTLIVE_GRAPH))
        self._take_graph(solved)
        return solved is not None

    def _take_graph(self, solved: SolvedGraph | None) -> None:
        if solved:
            self.solved = solved
            self.jobs.clear_all(but=_OUTLIVE_GRAPH)

    def _drop_missing_vertices(self, solved: SolvedGraph) -> None:
        for key in ("selected", "centre"):
            vertex = getattr(self.settings, key)
            if vertex is not None and vertex >= solved.graph.n:
                wanted = f"a vertex from 0 to {solved.graph.n - 1:,}"
                self.notices.post(f"Ignored: {key} must be {wanted}, not {vertex:,}.")
                setattr(self.settings, key, None)

    def _search_continues(self, solved: SolvedGraph) -> bool:
        return not solved.result.exact and solved.searched_seconds < self.settings.time_limit

    def _advance_search(self, solved: SolvedGraph) -> bool:
        job, limit = self.jobs["search"], self.settings.time_limit
        if not self._search_continues(solved):
            job.clear()
            return True
        search = partial(max_clique, solved.graph, time_limit=limit)
        result = job.need((solved.serial, limit), jobs.PATIENT, "Searching", search)
        if not job.busy:
            self.solved = solved.after_longer_search(result, limit)
        return not job.busy

    def _advance_layout(self, solved: SolvedGraph) -> None:
        if solved.layout is None:
            queue = jobs.SMALL if solved.queue is jobs.SMALL else jobs.PATIENT
            work: Callable[[], Any] = partial(embed, solved.graph)
            if layout := self.jobs["layout"].need(solved.serial, queue, "Inferring a layout", work):
                self.solved = replace(solved, layout=layout)
