"""The two disks, with zooming and clicking, and their legend."""

import math
from functools import partial
from typing import Any

import numpy as np
import panel as pn
from bokeh.events import RangesUpdate, Tap

from hrgviz.dashboard.components.markup import Text, box, button, html, join
from hrgviz.dashboard.components.widgets import Bindings
from hrgviz.dashboard.figure import LiveFigure
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.views.base import Annotation
from hrgviz.plots.annotations import annotation_layers
from hrgviz.plots.disk.frame import SET_NAMES, Camera, clique_name
from hrgviz.plots.disk.plot import BACKDROP, add_navigation, disk_layers
from hrgviz.plots.disk.projection import MARGIN, Projection, Viewport, coordinates, middle_of
from hrgviz.plots.layers import Layer, Tables
from hrgviz.plots.theme import Theme

_TITLES = {"poincare": ("Poincaré disk", "ρ = tanh(r/2)"), "native": ("Native", "ρ = r/R")}
_LAYERS_OF = {
    "initial": ("initial",),
    "kernel": ("kernel",),
    "clique": ("clique", "clique_edges"),
    "circles": ("circles", "circle_names", "ruler"),
}
_CLICK_POINTS = 12
_ZOOM_STEP = 2.5
_DIMMED = 0.3


class DiskView:
    """One projection of the scene."""

    def __init__(self, pipeline: Pipeline, projection: str) -> None:
        self._pipeline, self._settings, self._projection = pipeline, pipeline.settings, projection
        self._easel = pipeline.easels[projection]
        self._zoom_key = f"{projection}_zoom"
        self._browser = pn.state.browser_info
        self._zoom_on_screen: Any = ()
        self._annotated: tuple[Any, Tables] = (None, {})
        self._title = Text(css="hrg-disk-title")
        self._live = LiveFigure(projection, _layers, "hrg-square")
        add_navigation(self._live.figure)
        self._live.figure.on_event(RangesUpdate, self._on_ranges)
        self._live.figure.on_event(Tap, self._on_click)
        self._live.figure.on_change("inner_width", self._on_resize)
        zoom = box(
            "hrg-zoom",
            button("+", partial(self._zoom_by, 1 / _ZOOM_STEP)),
            button("−", partial(self._zoom_by, _ZOOM_STEP)),
            button("Fit", partial(setattr, self._settings, self._zoom_key, None)),
        )
        self.layout = box(f"hrg-disk hrg-{projection}", self._live.layout, self._title, zoom)

    def refresh(self, annotation: Annotation | None) -> None:
        self._show_zoom()
        self._show_title()
        frame = self._easel.frame
        scene = self._pipeline.scene
        # While the next picture is drawn the old one stays, but not under a graph that lacks one.
        tables = dict(frame.tables) if frame and scene and scene.layout else {}
        hidden = [name for key in self._settings.hide for name in _LAYERS_OF[key]]
        dimmed = False
        if frame and scene and frame.serial == scene.serial:
            if annotation:
                tables |= self._annotate(annotation, frame.camera)
                hidden += ["initial", "kernel", "clique", "clique_edges"]
                dimmed = True
            selection = self._easel.selection
            if selection and (selection.serial, selection.camera.centre) == (
                frame.serial,
                frame.camera.centre,
            ):
                tables |= selection.tables
                dimmed = True
        for name, renderer in self._live.renderers.items():
            renderer.visible = name not in hidden
        opacity = _DIMMED if dimmed else 1.0
        for name in ("edges", "clique_edges"):
            self._live.renderers[name].glyph.global_alpha = opacity
        for name in SET_NAMES:
            self._live.renderers[name].glyph.update(fill_alpha=opacity, line_alpha=opacity)
        self._live.show(BACKDROP | tables, self._settings.theme)

    def _annotate(self, annotation: Annotation, camera: Camera) -> Tables:
        if self._annotated[0] != (annotation, camera):
            self._annotated = ((annotation, camera), annotation(camera))
        return self._annotated[1]

    def _show_title(self) -> None:
        name, *details = _TITLES[self._projection]
        scene, centre = self._pipeline.scene, self._easel.camera().centre
        if scene and scene.graph.r is None and self._projection == "poincare":
            details.append("inferred layout")
        if scene and centre is not None and centre < scene.graph.n:
            details.append(f"centred on {scene.graph.labels[centre]}")
        lines = join(html("<small>{}</small>", detail) for detail in details)
        self._title.show(html("<h2>{}</h2>{}", name, lines))

    def _show_zoom(self) -> None:
        # Only a zoom from elsewhere is sent; an echo of the user's own would fight the next one.
        zoom = getattr(self._settings, self._zoom_key)
        if zoom != self._zoom_on_screen:
            self._zoom_on_screen = zoom
            view = self._easel.camera().view
            self._live.figure.x_range.update(start=view.left, end=view.left + view.side)
            self._live.figure.y_range.update(start=view.bottom, end=view.bottom + view.side)

    def _on_ranges(self, event: Any) -> None:
        view = Viewport.covering((event.x0, event.x1), (event.y0, event.y1), 1)
        self._zoom_on_screen = _zoom_setting(middle_of(view), view.side)
        setattr(self._settings, self._zoom_key, self._zoom_on_screen)

    def _on_resize(self, attr: str, old: Any, new: int) -> None:
        if new >= 40:  # a hidden disk has no size
            ratio = (self._browser and self._browser.device_pixel_ratio) or 1.0
            self._easel.screen = Viewport(
                points=min(new, 2000), pixel_ratio=min(max(ratio, 1.0), 3.0)
            )
            self._pipeline.wake()

    def _on_click(self, event: Any) -> None:
        frame, scene = self._easel.frame, self._pipeline.scene
        if frame is None or scene is None or frame.serial != scene.serial:
            return
        vertices, view = frame.tables["vertices"], self._easel.camera().view
        away = np.hypot(vertices["x"] - event.x, vertices["y"] - event.y) * view.points / view.side
        hit = away.min(initial=np.inf) <= _CLICK_POINTS
        self._settings.selected = int(vertices["vertex"][away.argmin()]) if hit else None

    def _zoom_by(self, factor: float) -> None:
        """Zoom about the selected vertex, which also lets the keyboard reach any place."""
        camera, scene = self._easel.camera(), self._pipeline.scene
        view, vertex = camera.view, self._settings.selected
        middle = middle_of(view)
        if scene and scene.layout and vertex is not None:
            r, phi, _ = coordinates(scene.layout)
            projection = Projection.of(scene.layout, camera.projection, camera.centre)
            middle = complex(projection.place(r[vertex], phi[vertex]))
        side = max(view.side * factor, 1e-9)
        whole = side >= 2 * MARGIN * 0.99
        setattr(self._settings, self._zoom_key, None if whole else _zoom_setting(middle, side))


def _layers(theme: Theme) -> dict[str, Layer]:
    return disk_layers(theme) | annotation_layers(theme)


def _zoom_setting(middle: complex, side: float) -> tuple[float, float, float]:
    """Rounded to a small fraction of a pixel, which keeps the URL short."""
    digits = 5 - math.floor(math.log10(side))
    x, y = (round(min(max(at, -100.0), 100.0), digits) for at in (middle.real, middle.imag))
    return x, y, min(max(round(side, digits), 1e-10), 10.0)


class Legend:
    """Switches each highlight on and off, in both disks."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline, settings = pipeline, pipeline.settings
        self._bindings = Bindings(pipeline)

        def switch(key: str, shown: bool) -> None:
            settings.hide = set(settings.hide) - {key} if shown else {*settings.hide, key}

        self._boxes = {
            key: self._bindings.switch(
                SET_NAMES.get(key, "R/2, R"),
                partial(lambda key: key not in settings.hide, key),
                partial(switch, key),
                f"hrg-key hrg-key-{key}",
            )
            for key in _LAYERS_OF
        }
        only = self._bindings.switch(
            "Kernel only", lambda: settings.kernel_only, partial(setattr, settings, "kernel_only")
        )
        self.layout = box("hrg-legend", *self._boxes.values(), only)

    def refresh(self) -> None:
        scene = self._pipeline.scene
        label = clique_name(proven=scene is None or scene.result.exact)
        self._boxes["clique"].options = {label: True}
        self._bindings.refresh()
