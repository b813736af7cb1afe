"""The answer by name, what was assumed in getting it, and the downloads."""

from functools import partial
from typing import Any

from markupsafe import Markup

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.markup import box, html, notes_list, table, text
from hrgviz.dashboard.components.widgets import button, typed
from hrgviz.dashboard.disk_jobs import camera_for
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.view_jobs import Download
from hrgviz.dashboard.views.downloads import FORMATS, file_bytes
from hrgviz.geometry import TAU
from hrgviz.plots.disk.png import png_bytes
from hrgviz.plots.theme import THEMES


def results(pipeline: Pipeline, browser: HrgBrowser) -> list[Any]:
    solved, label = pipeline.state.param.solved, "Time limit of each method, in seconds"
    answer = (
        text(lambda solved: _verdict(solved) if solved else "", solved),
        typed(pipeline.settings, "time_limit", label, pipeline.notices.post),
        text(lambda solved: _members(solved) if solved else "", solved),
    )
    rows = []
    for name, kind in FORMATS.items():
        request = partial(_request_download, pipeline, browser, name)
        rows += [button(name, request), text(kind.use, css="hrg-hint")]
    downloads = text(html("<h2>Download</h2>")), box("hrg-downloads", *rows)
    cards = box("hrg-card hrg-panel hrg-grow", *answer), box("hrg-card hrg-panel", *downloads)
    return [box("hrg-side hrg-stack", *cards)]


def _request_download(pipeline: Pipeline, browser: HrgBrowser, name: str) -> None:
    solved, settings, kind = pipeline.solved, pipeline.settings, FORMATS[name]
    if solved is None:
        pipeline.notices.post("There is no graph to download yet.")
        return
    make = partial(file_bytes, solved.placed, solved.result, kind)
    if kind.suffix == ".png":
        camera = camera_for(settings, solved, settings.large_projection(solved.graph.n))
        style = THEMES[settings.theme], camera, settings.kernel_only
        make = partial(png_bytes, solved.placed, solved.result, *style)
    pipeline.views.request(Download(solved.source.title + kind.suffix, make, browser.save))


def _verdict(solved: SolvedGraph) -> Markup:
    result = solved.result
    if result.exact:
        title, proof = f"Maximum clique of {result.size:,}", "Proven: no clique is larger."
    else:
        title = f"Best clique found: {result.size:,}"
        proof = (
            f"Not proven. No clique is larger than {result.upper_bound:,}; more time may settle it."
        )
    return html("<h2>{}</h2><p>{}</p>{}", title, proof, notes_list(solved.placed.notes))


def _members(solved: SolvedGraph) -> Markup:
    graph, clique = solved.placed, solved.result.clique
    columns = {"vertex": graph.labels[clique].tolist(), "degree": graph.degrees[clique].tolist()}
    if graph.r is not None and graph.phi is not None:
        columns["r"] = [f"{r:.3f}" for r in graph.r[clique]]
        columns["φ"] = [f"{phi % TAU:.3f}" for phi in graph.phi[clique]]
    return table(list(columns), zip(*columns.values(), strict=True), "members")
