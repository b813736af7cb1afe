"""The paper's figures, from a small sweep around the page's settings."""

from functools import partial
from typing import Any

import panel as pn
from markupsafe import Markup

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.markup import box, html, table, text
from hrgviz.dashboard.components.widgets import button, method_choice, widget
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.sweep_job import Sweep
from hrgviz.dashboard.views.sweep_chart import sweep_card
from hrgviz.experiments import to_csv

_VARIED = {"by α": "alpha", "by degree": "avg_degree"}
_SEEDS = {f"{count} seeds": count for count in (10, 30, 100)}
# The text shrinks until all methods fit side by side: `em` is its largest share of the width.
_FITTED_TABLE = """<div style='container-type: inline-size'>{}</div>
<style>
table.shaded {{ font-size: min(0.93em, {em}cqw); line-height: min(5.4cqw, 1.9em) }}
</style>"""


def experiments(pipeline: Pipeline, browser: HrgBrowser) -> list[Any]:
    state = pipeline.state
    varied = widget(pn.widgets.RadioButtonGroup, options=_VARIED)
    seeds = widget(pn.widgets.RadioButtonGroup, options=_SEEDS)
    run = button(
        "Run sweep", lambda: pipeline.views.start_sweep(varied.value, seeds.value), "hrg-primary"
    )
    csv = button(
        "Download CSV",
        lambda: browser.save("sweep.csv", to_csv(state.sweep.rows).encode()),
        disabled=pn.bind(lambda sweep: not (sweep and sweep.rows), state.param.sweep),
    )
    progress = text(_progress, state.param.sweep, state.param.is_sweeping, css="hrg-sweep-progress")
    buttons = box(
        "hrg-card hrg-panel",
        box("hrg-row hrg-wrap", run, varied, seeds, csv),
        box("hrg-row hrg-wrap", method_choice(pipeline.settings), progress),
    )
    card = partial(sweep_card, pipeline)
    kernels = card("kernel sizes", "Kernel size"), card("cactus", "Kernel sizes by rank")
    phases = box("hrg-card hrg-panel hrg-grow", text(_phase_table, state.param.sweep))
    times = box("hrg-pair hrg-grow", card("running times", "Running time"), phases)
    return [box("hrg-side hrg-stack", buttons, box("hrg-pair hrg-grow", *kernels), times)]


def _progress(sweep: Sweep | None, is_running: bool) -> Markup:
    if sweep is None:
        return html("")
    total = len(sweep.tasks)
    if sweep.done == total:
        count = f"{total:,} graphs"
    else:
        count = f"{'' if is_running else 'Stopped at '}{sweep.done:,} of {total:,} graphs"
    return html("<b>{}.</b> Click a point to open it.", count)


def _phase_table(sweep: Sweep | None) -> Markup:
    if sweep is None or sweep.figures is None:
        return html("")
    means = sweep.figures.phases
    columns = (
        [html("<span style='background:{0.shade}'>{0.text}</span>", cell) for cell in line.cells]
        for line in means.lines
    )
    rows = zip([*means.phases, "Total"], *columns, strict=True) if means.lines else ()
    values = table(["", *(line.method for line in means.lines)], rows, "phases shaded")
    fitted = html(_FITTED_TABLE, values, em=round(100 / (5 + 3.4 * len(means.lines)), 2))
    return html("<h2>Time in each phase</h2><small>{}</small>{}", means.caption, fitted)
