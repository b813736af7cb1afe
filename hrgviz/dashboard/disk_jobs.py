"""The pictures of one disk, drawn in the background for the scene and the settings."""

import time
from collections.abc import Callable, Hashable
from typing import NamedTuple

from hrgviz.dashboard.jobs import Slots
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.solved_graph import Scene
from hrgviz.plots.disk.frame import Camera, graph_tables, selection_tables
from hrgviz.plots.disk.projection import Viewport
from hrgviz.plots.layers import Tables


class Frame(NamedTuple):
    """Tables for a disk, what they were drawn for, and the time that it took."""

    tables: Tables
    serial: int
    camera: Camera
    seconds: float


class Easel:
    """Keeps the latest `frame` of the graph and of the `selection` until newer ones are done."""

    def __init__(self, projection: str, settings: Settings, slots: Slots) -> None:
        self.projection, self._settings, self._slots = projection, settings, slots
        self.screen = Viewport()  # the page reports the disk's real size
        self.frame: Frame | None = None
        self.selection: Frame | None = None

    def camera(self) -> Camera:
        """How the settings look at this disk."""
        view = self.screen
        if zoom := getattr(self._settings, f"{self.projection}_zoom"):
            x, y, side = zoom
            view = view._replace(left=x - side / 2, bottom=y - side / 2, side=side)
        centre = self._settings.centre if self.projection == "poincare" else None
        return Camera(self.projection, view, centre)

    def sketch(self, scene: Scene) -> bool:
        """While Datashader compiles, draw the highlights alone. Returns whether that is done."""
        if self.frame and self.frame.serial == scene.serial:
            return True
        layout, result, camera = scene.placed, scene.result, self.camera()
        frame = self._need(
            scene, "sketch", None, lambda: graph_tables(layout, result, camera, ink=False)
        )
        self.frame = frame or self.frame
        return frame is not None

    def paint(self, scene: Scene) -> bool:
        """Start what is missing of the picture. Returns whether it is complete."""
        layout, result, camera = scene.placed, scene.result, self.camera()
        only, vertex = self._settings.kernel_only, self._settings.selected
        key = (only, result.clique.tobytes())
        frame = self._need(scene, "frame", key, lambda: graph_tables(layout, result, camera, only))
        if vertex is None:
            self.selection = None
        if frame is None:
            return False
        self.frame = frame
        if vertex is None:
            return True
        star = self._need(
            scene, "selection", vertex, lambda: selection_tables(layout, vertex, camera)
        )
        self.selection = star or self.selection
        return star is not None

    def clear(self) -> None:
        self.frame = self.selection = None

    def _need(
        self, scene: Scene, part: str, key: Hashable, draw: Callable[[], Tables]
    ) -> Frame | None:
        serial, camera = scene.serial, self.camera()

        def work() -> Frame:
            start = time.perf_counter()
            return Frame(draw(), serial, camera, time.perf_counter() - start)

        slot = self._slots[f"{self.projection} {part}"]
        urgent = self.projection == "poincare"
        return slot.need((serial, camera, key), scene.lane, "Drawing", work, urgent)
