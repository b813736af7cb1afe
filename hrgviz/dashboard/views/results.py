"""The answer by name, what was assumed in getting it, and the downloads."""

from functools import partial
from typing import Any

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.widgets import button, typed
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.view_jobs import Download
from hrgviz.dashboard.views.downloads import FORMATS, Format, file_bytes


def results(pipeline: Pipeline, browser: HrgBrowser) -> list[Any]:
    solved, label = pipeline.state.param.solved, "Time limit of each method, in seconds"
    answer = (
        text("results.verdict", solved),
        typed(pipeline.settings, "time_limit", label, pipeline.notices.post),
        text("results.members", solved),
    )
    downloads = [text("page.heading", "Download")]
    for purpose, formats in FORMATS.items():
        request = partial(_request_download, pipeline, browser)
        buttons = (button(name, partial(request, kind)) for name, kind in formats.items())
        downloads += [text("page.hint", purpose), box("hrg-row", *buttons)]
    cards = box("hrg-card hrg-panel hrg-grow", *answer), box("hrg-card hrg-panel", *downloads)
    return [box("hrg-side hrg-stack", *cards)]


def _request_download(pipeline: Pipeline, browser: HrgBrowser, kind: Format) -> None:
    solved, settings = pipeline.solved, pipeline.settings
    if solved is None:
        pipeline.notices.post("There is no graph to download yet.")
        return
    now = Settings(**{key: getattr(settings, key) for key in settings.fields()})  # they may move on
    make = partial(file_bytes, solved, now, pipeline.state.timings, kind)
    pipeline.views.request(Download(solved.source.title + kind.suffix, make, browser.save))
