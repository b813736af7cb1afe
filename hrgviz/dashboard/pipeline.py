"""Settings → graph → result → pictures → timings, kept up to date in the background.

`advance` is the whole control flow. It runs after every change of a setting and after every job,
takes what is finished, starts the first thing that is missing, and lets the views redraw.
"""

import time
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from hrgviz.clique import Result, max_clique
from hrgviz.dashboard import jobs
from hrgviz.dashboard.scene import FIRST_LOOK_SECONDS, Scene, make_scene, time_method
from hrgviz.dashboard.settings import MODEL_KEYS, Settings
from hrgviz.dashboard.sources import Sampled, Shipped, Source
from hrgviz.dashboard.tab import Tab
from hrgviz.errors import InputError
from hrgviz.plots.layers import Tables
from hrgviz.plots.projection import PROJECTIONS, Viewport
from hrgviz.plots.raster import compile_datashader
from hrgviz.plots.scenery import Camera, graph_tables, selection_tables


class Frame(NamedTuple):
    """Tables for a disk, what they were drawn for, and the time that it took."""

    tables: Tables
    serial: int
    camera: Camera
    seconds: float


class Pipeline:
    """What one Explorer has computed for its settings."""

    def __init__(self, settings: Settings, own_source: Source | None = None) -> None:
        self.settings = settings
        self.own_source = own_source  # what the "upload" source stands for
        self.scene: Scene | None = None  # the last good one
        self.frames: dict[str, Frame] = {}
        self.selections: dict[str, Frame] = {}
        self.screens = dict.fromkeys(PROJECTIONS, (Viewport().points, 1.0))
        self.ready = False
        self.tab: Tab | None = None
        self._notices: list[str] = []
        self._refusal: str | None = None
        self._dismissed: set[str] = set()
        self._slots: dict[str, jobs.Slot[Any]] = {}
        self._listeners: list[Callable[[], None]] = []
        settings.param.watch(self._on_setting, list(settings.fields()))

    def attach(self, tab: Tab, listener: Callable[[], None]) -> None:
        """Start working for a displayed page, whose `listener` hears of every change."""
        self.tab = tab
        self._listeners.append(listener)
        self.wake()

    def wake(self) -> None:
        """Have `advance` run soon. Any thread may call this."""
        if tab := self.tab:
            tab.call(self.advance)

    def slot(self, name: str) -> jobs.Slot[Any]:
        """The place of one kind of job. A new graph clears them all."""
        if name not in self._slots:
            self._slots[name] = jobs.Slot(self.wake)
        return self._slots[name]

    def busy_slot(self) -> jobs.Slot[Any] | None:
        """The earliest stage that is still at work."""
        return next((slot for slot in self._slots.values() if slot.busy), None)

    def cancel(self) -> None:
        """Stop all work. A search keeps the best clique that it has found."""
        for slot in self._slots.values():
            slot.cancel()
        if self.scene:
            for method in self.settings.methods:
                self.scene.runs.setdefault(method, "cancelled")
        self.wake()

    def close(self) -> None:
        """Stop all work and free the graph, for good."""
        self.tab = self.scene = self.own_source = None
        for slot in self._slots.values():
            slot.clear()
        for held in (self._listeners, self.frames, self.selections):
            held.clear()

    def notify(self, *messages: str) -> None:
        """Show notices until they are dismissed or the graph's settings change."""
        self._notices = list(messages)
        self._dismissed.difference_update(messages)
        self.wake()

    def notices(self) -> list[str]:
        """What the user should be told now."""
        failures = [slot.failure for slot in self._slots.values()]
        messages = dict.fromkeys([*self._notices, self._refusal, *failures])
        return [text for text in messages if text and text not in self._dismissed]

    def dismiss_notices(self) -> None:
        self._dismissed.update(self.notices())
        self.wake()

    def use_own_source(self, source: Source) -> None:
        """Show an uploaded graph, if it turns out to be readable."""
        self.own_source = source
        self._notices, self._dismissed = [], set()
        self.wake()

    def wanted_source(self) -> Source | None:
        """The source that the settings ask for; until there is an upload, the current one."""
        if self.settings.source == "sampled":
            return Sampled(*(getattr(self.settings, key) for key in MODEL_KEYS))
        if self.settings.source == "example":
            return Shipped(self.settings.example)
        return self.own_source or (self.scene.source if self.scene else None)

    def wait_for_scene(self) -> Scene:
        """The scene for the current settings, computed on this thread if it is not there yet."""
        source, scene = self.wanted_source(), self.scene
        if source is None:
            raise InputError("source is 'upload', but no file has been uploaded")
        if scene is None or scene.source != source or self._search_continues(scene):
            source.lane()
            self.scene = scene = make_scene(source, self.settings.time_limit)
            self.wake()
        return scene

    def camera(self, projection: str) -> Camera:
        """How the settings look at one of the disks."""
        points, pixel_ratio = self.screens[projection]
        view = Viewport(points=points, pixel_ratio=pixel_ratio)
        if zoom := getattr(self.settings, f"{projection}_zoom"):
            x, y, side = zoom
            view = view._replace(left=x - side / 2, bottom=y - side / 2, side=side)
        return Camera(projection, view, self.settings.centre if projection == "poincare" else None)

    def advance(self) -> None:
        """Take finished work, start missing work, and tell the views."""
        self.ready = False
        is_current = self._advance_graph()
        if self.scene and not self.slot("graph").busy:
            self._drop_missing_vertices(self.scene)
            searched = self._advance_search(self.scene)
            if self._advance_layout(self.scene) and self._advance_disk(self.scene, "poincare"):
                self.ready = is_current and searched
                if self._advance_disk(self.scene, "native") and searched:
                    self._advance_runs(self.scene)
        for listener in self._listeners:
            listener()

    def _on_setting(self, *events: Any) -> None:
        if any(event.name in (*MODEL_KEYS, "source", "example") for event in events):
            self._notices, self._dismissed = [], set()
        if self.scene and any(event.name in ("methods", "time_limit") for event in events):
            self.scene.runs = {
                method: run
                for method, run in self.scene.runs.items()
                if isinstance(run, Result) and not run.stopped
            }
        self.wake()

    def _advance_graph(self) -> bool:
        source, slot = self.wanted_source(), self.slot("graph")
        self._refusal = None
        if source is None or (self.scene and self.scene.source == source):
            slot.clear()
            return source is not None
        try:
            lane = source.lane()
        except InputError as error:
            self._refusal = str(error)
            slot.clear()
            return False
        limit = min(self.settings.time_limit, FIRST_LOOK_SECONDS)
        scene = slot.need(source, lane, source.activity, lambda: make_scene(source, limit), True)
        if scene or slot.busy:
            for other in self._slots.values():
                if other is not slot or scene:
                    other.clear()
        self.scene = scene or self.scene
        return scene is not None

    def _drop_missing_vertices(self, scene: Scene) -> None:
        for key in ("selected", "centre"):
            vertex = getattr(self.settings, key)
            if vertex is not None and vertex >= scene.graph.n:
                last = scene.graph.n - 1
                self._notices.append(f"Ignored: {key} must be a vertex from 0 to {last:,}, not {vertex:,}.")
                setattr(self.settings, key, None)

    def _search_continues(self, scene: Scene) -> bool:
        return not scene.result.exact and scene.searched_seconds < self.settings.time_limit

    def _advance_search(self, scene: Scene) -> bool:
        slot, graph, limit = self.slot("search"), scene.graph, self.settings.time_limit
        if not self._search_continues(scene):
            slot.clear()
            return True
        key = (scene.serial, limit)
        result = slot.need(key, jobs.PATIENT, "Searching", lambda: max_clique(graph, time_limit=limit))
        if slot.busy:
            return False
        scene.searched_seconds = limit
        if result and (result.size, -result.upper_bound) >= (scene.result.size, -scene.result.upper_bound):
            scene.result = result
        return True

    def _advance_layout(self, scene: Scene) -> bool:
        if scene.layout is None:
            from hrgviz.embedding import embed

            graph, lane = scene.graph, jobs.SMALL if scene.lane is jobs.SMALL else jobs.PATIENT
            scene.layout = self.slot("layout").need(
                scene.serial, lane, "Inferring a layout", lambda: embed(graph), True
            )
        return scene.layout is not None

    def _advance_disk(self, scene: Scene, projection: str) -> bool:
        layout, result, camera = scene.layout, scene.result, self.camera(projection)
        kernel_only, vertex = self.settings.kernel_only, self.settings.selected
        assert layout is not None

        def advance(frames: dict[str, Frame], key: Hashable, draw: Callable[[], Tables]) -> bool:
            slot = self.slot(f"{projection} {'frame' if frames is self.frames else 'selection'}")
            frame = slot.need(
                (scene.serial, camera, key),
                scene.lane,
                "Drawing",
                lambda: _timed(draw, scene.serial, camera),
                urgent=projection == "poincare",
            )
            if frame:
                frames[projection] = frame
            return frame is not None

        key = (kernel_only, result.clique.tobytes())
        if not advance(self.frames, key, lambda: graph_tables(layout, result, camera, kernel_only)):
            return False
        if vertex is None:
            self.selections.clear()
            return True
        return advance(self.selections, vertex, lambda: selection_tables(layout, vertex, camera))

    def _advance_runs(self, scene: Scene) -> None:
        """One method at a time, after the pictures, so that they do not disturb each other."""
        slot, graph, limit = self.slot("timing"), scene.graph, self.settings.time_limit
        if not scene.result.exact:
            scene.runs["auto"] = scene.result
        for method in self.settings.methods:
            if method in scene.runs:
                continue
            first = self.slot("first timing")
            brief = min(limit, FIRST_LOOK_SECONDS / 4)
            run = first.need(
                (scene.serial, method, limit),
                scene.lane,
                f"Timing {method}",
                lambda method=method, brief=brief: time_method(graph, method, brief),  # type: ignore[misc]
            )
            if isinstance(run, Result) and run.stopped and brief < limit:
                run = slot.need(
                    (scene.serial, method, limit),
                    jobs.PATIENT,
                    f"Timing {method}",
                    lambda method=method: time_method(graph, method, limit),  # type: ignore[misc]
                )
            if run is None:
                return
            scene.runs[method] = run
        slot.clear()
        self.slot("first timing").clear()


def _timed(draw: Callable[[], Tables], serial: int, camera: Camera) -> Frame:
    compile_datashader()
    start = time.perf_counter()
    tables = draw()
    return Frame(tables, serial, camera, time.perf_counter() - start)
