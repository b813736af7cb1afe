"""The answer by name, what was assumed in getting it, and the downloads."""

from functools import partial
from typing import Any

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.widgets import button, typed
from hrgviz.dashboard.disk_jobs import camera_for
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.view_jobs import Download
from hrgviz.dashboard.views.downloads import FORMATS, file_bytes
from hrgviz.plots.disk.png import png_bytes
from hrgviz.plots.theme import THEMES


def results(pipeline: Pipeline, browser: HrgBrowser) -> list[Any]:
    solved, label = pipeline.state.param.solved, "Time limit of each method, in seconds"
    answer = (
        text("results.verdict", solved),
        typed(pipeline.settings, "time_limit", label, pipeline.notices.post),
        text("results.members", solved),
    )
    rows = []
    for name, kind in FORMATS.items():
        request = partial(_request_download, pipeline, browser, name)
        rows += [button(name, request), text("page.hint", kind.use)]
    downloads = text("page.heading", "Download"), box("hrg-downloads", *rows)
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
