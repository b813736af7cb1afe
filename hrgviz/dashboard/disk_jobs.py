"""The frame and the two rasters of the disks, made in the background for the settings."""

import itertools
import time
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hrgviz.dashboard.jobs import PageJobs
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.errors import require_number
from hrgviz.plots.disk.frame import (
    Frame,
    Highlights,
    build_frame,
    kernel_and_cliques,
)
from hrgviz.plots.disk.projection import Camera, Viewport, coordinates, middle_of
from hrgviz.plots.disk.raster import rasterise
from hrgviz.utils.arrays import Int32s

_SMALLEST_DISK = 40  # points; a hidden disk has none
_pictures = itertools.count(1)


class Screen(NamedTuple):
    """The sides of the two disks in points, and the screen's pixels per point."""

    large: int = 0
    small: int = 0
    ratio: float = 1.0

    @classmethod
    def checked(cls, large: float, small: float, ratio: float) -> "Screen":
        """What a browser has reported, within what the server will draw."""
        large, small = (
            int(min(require_number("a disk's size", side, 0), 2000)) for side in (large, small)
        )
        return cls(large, small, min(max(require_number("the pixel ratio", ratio), 1.0), 3.0))


class StepMarks(NamedTuple):
    """The highlights of a step or a stop. Equal keys stand for the same ones, in one graph."""

    key: Hashable
    highlights: Callable[[], Highlights]


class Drawn(NamedTuple):
    message: dict[str, Any]  # the Raster of types.js
    in_view: Int32s
    seconds: float


def origin_of(settings: Settings, solved: SolvedGraph | None) -> tuple[float, float] | None:
    """The point in the middle of the Poincaré disk, unless that is the middle of the graph."""
    centre = settings.centre
    if centre is None or solved is None or solved.layout is None or centre >= solved.graph.n:
        return settings.origin
    r, phi, _ = coordinates(solved.layout)
    return float(r[centre]), float(phi[centre])


def camera_for(settings: Settings, solved: SolvedGraph, projection: str) -> Camera:
    """How the settings look at one projection."""
    view = Viewport()
    if zoom := getattr(settings, f"{projection}_zoom"):
        x, y, side = zoom
        view = Viewport(x - side / 2, y - side / 2, side)
    return Camera(
        projection, view, origin_of(settings, solved) if projection == "poincare" else None
    )


class DiskJobs:
    """Keeps the latest `frame` and `rasters` until newer ones are done."""

    def __init__(self, settings: Settings, jobs: PageJobs) -> None:
        self._settings, self._jobs = settings, jobs
        self.screen = Screen()
        self.frame: Frame | None = None
        self.rasters: dict[str, dict[str, Any]] = {}
        self.drawing_seconds = 0.0
        self._subject: Hashable = None
        self._picture = 0
        self._in_view: Int32s = np.empty(0, np.int32)

    def advance_frame(self, solved: SolvedGraph, step: StepMarks | None) -> bool:
        """Start the frame if it is missing. Returns whether it is there."""
        settings, graph, result = self._settings, solved.placed, solved.result
        kernel_only, picture, also = settings.kernel_only, self._picture_of(solved), self._in_view
        selected = settings.selected if (settings.selected or 0) < graph.n else None
        centre = [vertex for vertex in [settings.centre] if vertex is not None and vertex < graph.n]

        colouring = None if step else solved.colouring

        def build() -> Frame:
            return build_frame(
                graph,
                step.highlights() if step else solved.highlights,
                picture=picture,
                shown=kernel_and_cliques(result) if kernel_only else None,
                selected=selected,
                also=np.append(also, centre).astype(np.int32),
                is_threshold=solved.source.is_threshold,
                colouring=colouring,
            )

        details = solved.through, colouring and colouring.key["title"]
        key = (picture, result, step and step.key, selected, *details, *centre, also.tobytes())
        frame = self._jobs["frame"].need(key, solved.queue, "Drawing", build, urgent=True)
        self.frame = frame or self.frame
        return frame is not None

    def advance_raster(self, solved: SolvedGraph, is_large: bool) -> bool:
        """Start Datashader's image of one disk if it is missing. Returns whether none is due."""
        settings, points = self._settings, self.screen.large if is_large else self.screen.small
        if points < _SMALLEST_DISK:
            return True
        is_poincare = is_large == (settings.large_projection(solved.graph.n) == "poincare")
        camera = camera_for(settings, solved, "poincare" if is_poincare else "native")
        view = camera.view._replace(points=points, pixel_ratio=self.screen.ratio)
        camera, picture = camera._replace(view=view), self._picture_of(solved)
        draw = partial(draw_raster, solved, camera, settings.kernel_only, picture)
        job = self._jobs[f"{camera.projection} raster"]
        drawn = job.need((picture, camera), solved.queue, "Drawing", draw, urgent=is_large)
        if drawn:
            self.rasters[camera.projection] = drawn.message
            if is_large:
                self._in_view, self.drawing_seconds = drawn.in_view, drawn.seconds
        return drawn is not None

    def clear(self) -> None:
        self.frame, self.rasters, self._subject = None, {}, None

    def _picture_of(self, solved: SolvedGraph) -> int:
        """A number that changes with the vertices that are drawn."""
        subject = (solved.serial, solved.result if self._settings.kernel_only else None)
        if subject != self._subject:
            self._subject, self._picture = subject, next(_pictures)
            self._in_view = self._in_view[:0]
        return self._picture


def draw_raster(solved: SolvedGraph, camera: Camera, kernel_only: bool, picture: int) -> Drawn:
    start = time.perf_counter()
    shown = kernel_and_cliques(solved.result) if kernel_only else None
    opacities, in_view = rasterise(solved.placed, camera, shown)
    middle = middle_of(camera.view)
    message = {
        "picture": picture,
        "projection": camera.projection,
        "origin": camera.origin,
        "zoom": (middle.real, middle.imag, camera.view.side),
        "pixels": len(opacities),
        "opacity": opacities[::-1].flatten(),
    }
    return Drawn(message, in_view, time.perf_counter() - start)
