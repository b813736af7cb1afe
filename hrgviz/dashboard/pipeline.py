"""Settings → graph → result → pictures → timings, kept up to date in the background.

`advance` is the whole control flow. It runs after every change of a setting and after every job,
takes what is finished, starts the first thing that is missing, and lets the views redraw.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from hrgviz.clique import Result, max_clique
from hrgviz.dashboard import jobs
from hrgviz.dashboard.disk_jobs import Easel
from hrgviz.dashboard.notices import Noticeboard
from hrgviz.dashboard.session import Tab
from hrgviz.dashboard.settings import GRAPH_KEYS, MODEL_KEYS, Settings
from hrgviz.dashboard.solved_graph import (
    FIRST_LOOK_SECONDS,
    Scene,
    Value,
    make_scene,
    run_if_applicable,
    time_method,
)
from hrgviz.dashboard.sources import Sampled, Shipped, Source, Uploaded
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.plots.disk.projection import PROJECTIONS
from hrgviz.plots.warming import is_warm, warm_up

_GATHERING_SECONDS = 0.2


class Pipeline:
    """What one Explorer has computed for its settings."""

    def __init__(self, settings: Settings, own_source: Source | None = None) -> None:
        self.settings = settings
        self.scene: Scene | None = None  # the last good one
        self.ready = False
        self.tab: Tab | None = None
        self.slots = jobs.Slots(self._on_job_done)
        self.easels = {name: Easel(name, settings, self.slots) for name in PROJECTIONS}
        self.notices = Noticeboard(self.wake, lambda: [self._refusal, *self.slots.failures()])
        self._own_source = self._last_readable = own_source  # what the "upload" source stands for
        self._refusal: str | None = None
        self._listeners: list[Callable[[], None]] = []
        self._has_news = False
        settings.param.watch(self._on_setting, list(settings.fields()))

    @property
    def settled_scene(self) -> Scene | None:
        """The scene, unless another is on its way: only then is work on it worth starting."""
        return None if self.slots["graph"].busy else self.scene

    def attach(self, tab: Tab, listener: Callable[[], None]) -> None:
        """Start working for a displayed page, whose `listener` hears of every change."""
        self.tab = tab
        self._listeners.append(listener)
        self.wake()

    def wake(self) -> None:
        """Have `advance` run soon. Any thread may call this."""
        if tab := self.tab:
            tab.call(self.advance)

    def cancel(self) -> None:
        """Stop all work. A search keeps the best clique that it has found."""
        self.slots.cancel()
        if self.scene:
            for method in self.settings.methods:
                self.scene.runs.setdefault(method, "cancelled")
        self.wake()

    def close(self) -> None:
        """Stop all work and free the graph, for good."""
        self.tab = self.scene = self._own_source = self._last_readable = None
        for slot in self.slots.values():
            slot.clear()
        self._listeners.clear()
        for easel in self.easels.values():
            easel.clear()

    def use_own_source(self, source: Source) -> None:
        """Show an uploaded graph, if it turns out to be readable."""
        self._own_source = source
        self.notices.reset()
        self.wake()

    def wait_for_scene(self) -> Scene:
        """The scene for the current settings, computed on this thread if it is not there yet."""
        source, scene = self._wanted_source(), self.scene
        if scene is None or scene.source != source or self._search_continues(scene):
            source.lane()
            self.scene = scene = make_scene(source, self.settings.time_limit)
            self.wake()
        return scene

    def need_run(
        self,
        scene: Scene,
        activity: str,
        method: str,
        run: Callable[[Graph, str, float], Value],
        was_stopped: Callable[[Value], bool],
    ) -> Value | str | None:
        """The value of `run` within the time limit once it is there, or why there is none.

        A brief try comes first, so that only the runs that need long wait in the patient lane.
        """
        limit = self.settings.time_limit
        tries = {
            "briefly": (FIRST_LOOK_SECONDS / 4, scene.lane),
            "patiently": (limit, jobs.PATIENT),
        }
        for manner, (patience, lane) in tries.items():
            slot, seconds = self.slots[f"{activity} {manner}"], min(patience, limit)
            work = partial(run_if_applicable, run, scene.graph, method, seconds)
            value = slot.need((scene.serial, method, seconds), lane, f"{activity} {method}", work)
            if slot.busy:
                return None
            if value is None or isinstance(value, str):
                return value or "did not finish"
            if not was_stopped(value) or slot.was_cancelled:
                break
        return value

    def advance(self) -> None:
        """Take finished work, start missing work, and tell the views."""
        self._advance_work()
        self._tell_views()

    def _on_job_done(self) -> None:
        if tab := self.tab:
            tab.call(self._advance_after_job)

    def _advance_after_job(self) -> None:
        """Quick jobs in a row are shown together: every redraw of the page holds up the next."""
        was_ready = self.ready
        self._advance_work()
        if self.tab and self.ready == was_ready and self.slots.first_busy():
            self.tab.call(self._tell_views, _GATHERING_SECONDS)
        else:
            self._tell_views()

    def _tell_views(self) -> None:
        if self._has_news:
            self._has_news = False
            for listener in self._listeners:
                listener()

    def _advance_work(self) -> None:
        self.ready, self._has_news = False, True
        self.slots.collect()
        is_current = self._advance_graph()
        if scene := self.settled_scene:
            self._drop_missing_vertices(scene)
            searched = self._advance_search(scene)
            poincare, native = self.easels.values()
            if self._advance_layout(scene) and self._warm_up(scene) and poincare.paint(scene):
                self.ready = is_current and searched
                if native.paint(scene) and searched:
                    self._advance_runs(scene)

    def _wanted_source(self) -> Source:
        """The source that the settings ask for; until there is an upload, the current one."""
        if self.settings.source == "example":
            return Shipped(self.settings.example)
        sampled = Sampled(*(getattr(self.settings, key) for key in MODEL_KEYS))
        if self.settings.source == "sampled":
            return sampled
        return self._own_source or (self.scene.source if self.scene else sampled)

    def _on_setting(self, *events: Any) -> None:
        changed = {event.name for event in events}
        if changed.intersection(GRAPH_KEYS):
            self.notices.reset()
        if self.scene and changed & {"methods", "time_limit"}:
            self.scene.forget_unfinished_runs()
        self.wake()

    def _advance_graph(self) -> bool:
        """Returns whether the scene is the one that the settings ask for."""
        source, slot = self._wanted_source(), self.slots["graph"]
        self._refusal = None
        if self.scene and self.scene.source == source:
            slot.clear()
            return True
        try:
            lane = source.lane()
        except InputError as error:
            self._refusal = str(error)
            slot.clear()
            return False
        limit = min(self.settings.time_limit, FIRST_LOOK_SECONDS)
        scene = slot.need(source, lane, source.activity, partial(make_scene, source, limit), True)
        if isinstance(source, Uploaded) and not slot.busy:
            self._own_source = self._last_readable = source if scene else self._last_readable
            if scene is None:
                self.notices.post(slot.failure or "Reading the file was cancelled.")
        if scene or slot.busy:
            self.slots.clear_for_new_graph(keep=None if scene else slot)
        self.scene = scene or self.scene
        return scene is not None

    def _drop_missing_vertices(self, scene: Scene) -> None:
        for key in ("selected", "centre"):
            vertex = getattr(self.settings, key)
            if vertex is not None and vertex >= scene.graph.n:
                wanted = f"a vertex from 0 to {scene.graph.n - 1:,}"
                self.notices.post(f"Ignored: {key} must be {wanted}, not {vertex:,}.")
                setattr(self.settings, key, None)

    def _search_continues(self, scene: Scene) -> bool:
        return not scene.result.exact and scene.searched_seconds < self.settings.time_limit

    def _advance_search(self, scene: Scene) -> bool:
        slot, limit = self.slots["search"], self.settings.time_limit
        if not self._search_continues(scene):
            slot.clear()
            return True
        search = partial(max_clique, scene.graph, time_limit=limit)
        result = slot.need((scene.serial, limit), jobs.PATIENT, "Searching", search)
        if not slot.busy:
            scene.take_longer_search(result, limit)
        return not slot.busy

    def _advance_layout(self, scene: Scene) -> bool:
        if scene.layout is None:
            from hrgviz.embedding import embed

            lane = jobs.SMALL if scene.lane is jobs.SMALL else jobs.PATIENT
            scene.layout = self.slots["layout"].need(
                scene.serial, lane, "Inferring a layout", partial(embed, scene.graph), True
            )
        return scene.layout is not None

    def _warm_up(self, scene: Scene) -> bool:
        """The first picture of a process waits for Datashader; its highlights do not."""
        if is_warm():
            return True
        sketched = [easel.sketch(scene) for easel in self.easels.values()]
        if all(sketched):
            self.slots["warm-up"].need(None, jobs.SMALL, "Compiling Datashader", warm_up, True)
        return False

    def _advance_runs(self, scene: Scene) -> None:
        """One method at a time, after the pictures, so that they do not disturb each other."""
        if not scene.result.exact:
            scene.runs["auto"] = scene.result
        for method in self.settings.methods:
            if method not in scene.runs:
                run = self.need_run(scene, "Timing", method, time_method, _was_stopped)
                if run is None:
                    return
                scene.runs[method] = run
        for manner in ("briefly", "patiently"):  # a method may have been switched off
            self.slots[f"Timing {manner}"].clear()


def _was_stopped(run: Result) -> bool:
    return bool(run.stopped)
