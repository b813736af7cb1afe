"""The paper's figures, from a small sweep around the page's settings."""

import panel as pn
from markupsafe import Markup

from hrgviz.clique import METHODS
from hrgviz.dashboard.components.browser import Courier
from hrgviz.dashboard.components.markup import Text, box, button, html, table, widget
from hrgviz.dashboard.components.widgets import Bindings
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.settings import MODEL_KEYS
from hrgviz.dashboard.sweep_job import Sweep, Sweeper, plan_sweep
from hrgviz.dashboard.views.base import SideView
from hrgviz.dashboard.views.sweep_chart import Parameters, SweepChart
from hrgviz.experiments import to_csv
from hrgviz.plots.charts.phase_means import PhaseMeans

_VARIED = {"by α": "alpha", "by degree": "avg_degree"}
_SEEDS = {f"{count} seeds": count for count in (10, 30, 100)}
# The text shrinks until all methods fit side by side: `em` is its largest share of the width.
_FITTED_TABLE = """<div style='container-type: inline-size'>{}</div>
<style>
table.shaded {{ font-size: min(0.93em, {em}cqw); line-height: min(5.4cqw, 1.9em) }}
</style>"""


class Experiments(SideView):
    def __init__(self, pipeline: Pipeline) -> None:
        super().__init__(pipeline)
        self._bindings, self._courier = Bindings(pipeline), Courier()
        self._sweeper: Sweeper | None = None
        self._varied = widget(pn.widgets.RadioButtonGroup, options=_VARIED)
        self._seeds = widget(pn.widgets.RadioButtonGroup, options=_SEEDS)
        methods = self._bindings.tie(
            widget(pn.widgets.CheckButtonGroup, "hrg-methods", options=list(METHODS)),
            lambda: list(self._settings.methods),
            lambda chosen: setattr(self._settings, "methods", chosen),
        )
        self._csv = button("Download CSV", self._download)
        self._progress, self._phases = Text(css="hrg-sweep-progress"), Text()
        self._charts = {
            "kernel sizes": SweepChart("kernel sizes", "Kernel size", True, self._open),
            "cactus": SweepChart("cactus", "Kernel sizes by rank", False, self._open),
            "running times": SweepChart("running times", "Running time", True, self._open),
        }
        kernel_sizes, cactus, running_times = (chart.layout for chart in self._charts.values())
        run = button("Run sweep", self._start, "hrg-primary")
        self.layout = box(
            "hrg-side hrg-tall",
            box(
                "hrg-card hrg-panel hrg-sweep",
                box("hrg-row hrg-wrap", run, self._varied, self._seeds, self._csv),
                box("hrg-row hrg-wrap", methods, self._progress),
                self._courier.pane,
            ),
            box("hrg-pair hrg-grow", kernel_sizes, cactus),
            box(
                "hrg-pair hrg-grow", running_times, box("hrg-card hrg-panel hrg-grow", self._phases)
            ),
        )

    def refresh(self) -> None:
        if self._sweeper is None and self._pipeline.ready:
            self._start()
        self._bindings.refresh()
        sweep = self._sweeper.sweep if self._sweeper else None
        self._csv.disabled = not (sweep and sweep.rows)
        if self._sweeper is None or sweep is None:
            return
        self._progress.show(_progress(sweep, self._sweeper.busy))
        if sweep.figures:
            is_sampled = self._settings.source == "sampled"
            open_graph = {key: getattr(self._settings, key) for key in MODEL_KEYS if is_sampled}
            for name, chart in self._charts.items():
                chart.show(sweep.figures.charts[name], open_graph, self._settings.theme)
            self._phases.show(_phase_table(sweep.figures.phases))

    def deliver(self) -> None:
        if self._sweeper:
            self._sweeper.advance()

    def _start(self) -> None:
        slots = self._pipeline.slots
        sweep = plan_sweep(self._settings, self._varied.value, self._seeds.value)
        slots["sweep"].cancel()
        slots["sweep"] = self._sweeper = Sweeper(sweep, self._pipeline.wake)
        self._pipeline.wake()

    def _open(self, parameters: Parameters) -> None:
        self._settings.param.update(parameters, source="sampled")

    def _download(self) -> None:
        if self._sweeper:
            self._courier.send("sweep.csv", to_csv(self._sweeper.sweep.rows).encode())


def _progress(sweep: Sweep, is_running: bool) -> Markup:
    total = len(sweep.tasks)
    if sweep.done == total:
        count = f"{total:,} graphs"
    else:
        count = f"{'' if is_running else 'Stopped at '}{sweep.done:,} of {total:,} graphs"
    return html("<b>{}.</b> Click a point to open it.", count)


def _phase_table(means: PhaseMeans) -> Markup:
    columns = (
        [html("<span style='background:{0.shade}'>{0.text}</span>", cell) for cell in line.cells]
        for line in means.lines
    )
    rows = zip([*means.phases, "Total"], *columns, strict=True) if means.lines else ()
    values = table(["", *(line.method for line in means.lines)], rows, "phases shaded")
    fitted = html(_FITTED_TABLE, values, em=round(100 / (5 + 3.4 * len(means.lines)), 2))
    return html("<h2>Time in each phase</h2><small>{}</small>{}", means.caption, fitted)
