"""The first screen's side: the result in words, and where the time went."""

import panel as pn
from markupsafe import Markup

from hrgviz.clique import METHODS, Result
from hrgviz.dashboard.components.markup import Text, box, html, join, table, widget
from hrgviz.dashboard.components.widgets import Bindings
from hrgviz.dashboard.figure import LiveFigure
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import Scene
from hrgviz.dashboard.sources import Sampled
from hrgviz.dashboard.views.base import SideView
from hrgviz.plots.charts.timings import (
    PHASE_STYLES,
    format_seconds,
    phases_of,
    timing_layers,
    timing_tables,
)
from hrgviz.plots.layers import Tables

Rows = list[tuple[str, Result | str]]

_ROW_PIXELS = 22
_ROOM_FOR_MEANINGS = 3  # with more methods than this, the phases are explained under the table


class Overview(SideView):
    def __init__(self, pipeline: Pipeline) -> None:
        super().__init__(pipeline)
        self._bindings = Bindings(pipeline)
        self._story, self._table = Text(css="hrg-story"), Text()
        self._heading = Text()
        self._plot = LiveFigure("timings", timing_layers, "hrg-timing-plot")
        self._rows: Rows | None = None
        self._tables: Tables = {}
        methods = self._bindings.tie(
            widget(pn.widgets.CheckButtonGroup, "hrg-methods", options=list(METHODS)),
            lambda: list(self._settings.methods),
            lambda chosen: setattr(self._settings, "methods", chosen),
        )
        self.beside_native = self._story.pane
        self.layout = box(
            "hrg-card hrg-panel hrg-timings", self._heading, methods, self._plot.layout, self._table
        )

    def refresh(self) -> None:
        self._bindings.refresh()
        scene = self._pipeline.scene
        self._heading.show(
            html("<header><h2>Where the time goes</h2><small>{}</small></header>", self._apart())
        )
        rows = _timing_rows(scene, self._settings.methods) if scene else []
        if scene:
            self._story.show(_story(scene.result))
        if rows != self._rows:
            self._rows = rows
            self._plot.layout.styles = {"height": f"{(max(len(rows), 1) + 1) * _ROW_PIXELS}px"}
            self._tables = timing_tables(rows, len(rows) + 1) if rows else {}
            self._table.show(_phase_table([run for _, run in rows if isinstance(run, Result)]))
        self._plot.show(self._tables, self._settings.theme)

    def _apart(self) -> str:
        scene, frame = self._pipeline.scene, self._pipeline.easels["poincare"].frame
        if scene is None:
            return ""
        loading = "sampling" if isinstance(scene.source, Sampled) else "loading"
        drawn = frame and frame.serial == scene.serial and "edges" in frame.tables
        drawing = format_seconds(frame.seconds) if frame and drawn else "…"
        return f"not counted: {loading} {format_seconds(scene.load_seconds)}, drawing {drawing}"


def _timing_rows(scene: Scene, methods: tuple[str, ...]) -> Rows:
    runs = {"auto": scene.result} | scene.runs
    return [(method, runs.get(method, "waiting…")) for method in methods]


def _story(result: Result) -> Markup:
    k, kernel = len(result.initial_clique), len(result.kernel)
    if result.exact and not kernel:
        peeling = html("Peeling off vertices of degree below {} leaves an <b>empty kernel</b>.", k)
        ending = html("So the initial clique is <b>already maximum</b>.")
    else:
        peeling = html(
            "Peeling off vertices of degree below {} leaves a <b>kernel of {:,}</b>.", k, kernel
        )
        if not result.exact:
            ending = html(
                "The search was stopped: <b>{} ≤ ω ≤ {}</b>.", result.size, result.upper_bound
            )
        elif result.size == k:
            ending = html("It holds nothing larger, so <b>ω = {}</b>.", k)
        else:
            ending = html("Searching it finds a <b>maximum clique of {}</b>.", result.size)
    lines = {
        "initial": html("A greedy scan by degree finds an <b>initial clique of {}</b>.", k),
        "kernel": peeling,
        "clique": ending,
    }
    return join(html("<p><i class='marker {}'></i>{}</p>", *line) for line in lines.items())


def _phase_table(runs: list[Result]) -> Markup:
    if not runs:
        return html("")
    roomy, phases = len(runs) <= _ROOM_FOR_MEANINGS, phases_of(runs)

    def name(phase: str, explained: bool) -> Markup:
        colour, meaning = PHASE_STYLES[phase]
        swatch = html("<i class='swatch' style='background:{}'></i><code>{}</code>", colour, phase)
        return swatch + html("<span>{}</span>", meaning) if explained else swatch

    rows = [
        [name(phase, roomy), *(_ms(run.timings.get(phase)) for run in runs)] for phase in phases
    ]
    rows.append([html("<b>Total</b>"), *(_total(run) for run in runs)])
    notes = [_remark(run) for run in runs if not run.exact]
    notes += [] if roomy else [name(phase, True) for phase in phases]
    values = table(["milliseconds", *(run.method for run in runs)], rows, "phases")
    return values + join(html("<p class='remark'>{}</p>", note) for note in notes)


def _ms(seconds: float | None) -> str:
    if seconds is None:
        return "–"
    ms = seconds * 1000
    return (
        f"{ms:,.0f}"
        if ms >= 100
        else f"{ms:.1f}"
        if ms >= 10
        else f"{ms:.2f}"
        if ms >= 0.1
        else f"{ms:.3f}"
    )


def _total(run: Result) -> Markup:
    return html("<b>{}{}</b>", "> " if run.stopped else "", _ms(sum(run.timings.values())))


def _remark(run: Result) -> Markup:
    if run.stopped:
        return html("<b>{}</b> ran out of time, at a clique of {}.", run.method, run.size)
    if run.left_edges:
        return html(
            "<b>{}</b> sticks with {:,} vertices and {:,} edges left; it shows only ω ≥ {}.",
            run.method,
            run.left_vertices,
            run.left_edges,
            run.size,
        )
    return html(
        "<b>{}</b> found {}, but this graph's geometry proves nothing.", run.method, run.size
    )
