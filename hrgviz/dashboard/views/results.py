"""The answer by name, what was assumed in getting it, and the downloads."""

from functools import partial
from typing import Any

import panel as pn

from hrgviz.dashboard.components.browser import HrgBrowser
from hrgviz.dashboard.components.markup import box, text
from hrgviz.dashboard.components.widgets import button, typed
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.solved_graph import MOST_CLIQUES, SolvedGraph
from hrgviz.dashboard.view_jobs import Download
from hrgviz.dashboard.views.downloads import FORMATS, Format, file_bytes


def results(pipeline: Pipeline, browser: HrgBrowser) -> list[Any]:
    solved, label = pipeline.state.param.solved, "Time limit of each method, in seconds"
    answer = (
        box("hrg-row", text("results.verdict", solved, css="hrg-grow"), *_stepper(pipeline)),
        text("results.count", solved, pipeline.settings.param.clique),
        text("results.members", solved),
        box(
            "hrg-last",
            typed(pipeline.settings, "time_limit", label, pipeline.notices.post),
        ),
    )
    downloads = [text("page.heading", "Download")]
    for purpose, formats in FORMATS.items():
        request = partial(_request_download, pipeline, browser)
        buttons = (button(name, partial(request, kind)) for name, kind in formats.items())
        downloads += [text("page.hint", purpose), box("hrg-row", *buttons)]
    cards = box("hrg-card hrg-panel hrg-grow", *answer), box("hrg-card hrg-panel", *downloads)
    return [box("hrg-side hrg-stack", *cards)]


def _stepper(pipeline: Pipeline) -> list[Any]:
    """The buttons that go round the maximum cliques."""

    def count(solved: SolvedGraph | None) -> int:
        return min(len(solved.cliques.found), MOST_CLIQUES) if solved and solved.cliques else 1

    def move(by: int) -> None:
        pipeline.settings.clique = (pipeline.settings.clique + by) % count(pipeline.solved)

    has_others = pn.bind(lambda solved: count(solved) > 1, pipeline.state.param.solved)
    return [
        button(label, partial(move, by), "hrg-fixed hrg-top", visible=has_others)
        for label, by in (("Previous", -1), ("Next", 1))
    ]


def _request_download(pipeline: Pipeline, browser: HrgBrowser, kind: Format) -> None:
    solved, settings = pipeline.solved, pipeline.settings
    if solved is None:
        pipeline.notices.post("There is no graph to download yet.")
        return
    now = Settings(**{key: getattr(settings, key) for key in settings.fields()})  # they may move on
    make = partial(file_bytes, solved, now, pipeline.state.timings, kind)
    pipeline.views.request(Download(solved.source.title + kind.suffix, make, browser.save))
