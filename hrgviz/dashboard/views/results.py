"""The answer by name, what was assumed in getting it, and the downloads."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from markupsafe import Markup

from hrgviz.dashboard import jobs
from hrgviz.dashboard.components.browser import Courier
from hrgviz.dashboard.components.markup import Text, box, button, html, notes_list, table
from hrgviz.dashboard.components.widgets import Bindings
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import Scene
from hrgviz.dashboard.views.base import SideView
from hrgviz.dashboard.views.downloads import FORMATS, file_bytes
from hrgviz.geometry import TAU
from hrgviz.plots.disk.png import png_bytes
from hrgviz.plots.theme import THEMES


class Results(SideView):
    def __init__(self, pipeline: Pipeline) -> None:
        super().__init__(pipeline)
        self._bindings, self._courier = Bindings(pipeline), Courier()
        self._verdict, self._members = Text(), Text(css="hrg-members")
        self._shown: object = None
        self._order: tuple[str, Callable[[], bytes]] | None = None
        rows = [
            part
            for label, kind in FORMATS.items()
            for part in (button(label, partial(self._request, label)), Text(kind.use, "hrg-hint"))
        ]
        limit = self._bindings.typed("time_limit", "Time limit of each method, in seconds")
        downloads = Text(html("<h2>Download</h2>")), box("hrg-downloads", *rows), self._courier.pane
        self.layout = box(
            "hrg-side hrg-tall",
            box("hrg-card hrg-panel hrg-grow", self._verdict, limit, self._members),
            box("hrg-card hrg-panel", *downloads),
        )
        pipeline.slots["download"].outlives_graph = True

    def refresh(self) -> None:
        self._bindings.refresh()
        scene = self._pipeline.scene
        if scene and self._shown != (shown := (scene.serial, scene.result, scene.layout is None)):
            self._shown = shown
            self._verdict.show(_verdict(scene))
            self._members.show(_members(scene))

    def deliver(self) -> None:
        if self._order is None:
            return
        slot, (name, make) = self._pipeline.slots["download"], self._order
        content = slot.need(self._order, jobs.PATIENT, f"Writing {name}", make)
        if slot.busy:
            return
        if content is not None:
            self._courier.send(name, content)
        if slot.failure:
            self._pipeline.notices.post(slot.failure)
        self._order = None
        slot.clear()

    def _request(self, label: str) -> None:
        if (scene := self._pipeline.scene) is None:
            self._pipeline.notices.post("There is no graph to download yet.")
            return
        kind, settings = FORMATS[label], self._settings
        make = partial(file_bytes, scene.placed, scene.result, kind)
        if kind.suffix == ".png":
            camera = self._pipeline.easels["poincare"].camera()
            camera = replace(camera, view=camera.view._replace(points=800, pixel_ratio=2.0))
            theme = THEMES[settings.theme]
            make = partial(
                png_bytes, scene.placed, scene.result, theme, camera, settings.kernel_only
            )
        self._order = (scene.source.title + kind.suffix, make)
        self._pipeline.wake()


def _verdict(scene: Scene) -> Markup:
    result = scene.result
    if result.exact:
        title, proof = f"Maximum clique of {result.size:,}", "Proven: no clique is larger."
    else:
        title = f"Best clique found: {result.size:,}"
        proof = (
            f"Not proven. No clique is larger than {result.upper_bound:,}; more time may settle it."
        )
    return html("<h2>{}</h2><p>{}</p>{}", title, proof, notes_list(scene.placed.notes))


def _members(scene: Scene) -> Markup:
    graph, clique = scene.placed, scene.result.clique
    columns = {"vertex": graph.labels[clique].tolist(), "degree": graph.degrees[clique].tolist()}
    if graph.r is not None and graph.phi is not None:
        columns["r"] = [f"{r:.3f}" for r in graph.r[clique]]
        columns["φ"] = [f"{phi % TAU:.3f}" for phi in graph.phi[clique]]
    return table(list(columns), zip(*columns.values(), strict=True), "members")
