"""Make the page of the tour's present stop, and set the settings that it asks for."""

from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any, NamedTuple

from hrgviz.clique.trace import Step
from hrgviz.dashboard.disk_description import VIEW_KEYS
from hrgviz.dashboard.disk_jobs import StepMarks
from hrgviz.dashboard.jobs import PageJobs
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.templates import TEMPLATES
from hrgviz.dashboard.tour_stops import STOPS, Scene

EXAMPLE = {
    "source": "sampled",
    "n": 160,
    "alpha": 0.75,
    "avg_degree": 16,
    "temperature": 0,
    "seed": 1,
}


class TourPage(NamedTuple):
    """The texts are markup. `answer` is empty until the question has been answered."""

    scene: Scene
    title: str
    text: str
    answer: str = ""
    task: str = ""


def tour_page(
    stop: str, solved: SolvedGraph, steps: Sequence[Step] | str | None, is_answered: bool
) -> TourPage:
    """`steps` may also be the reason why there are none, or None while they are being recorded."""
    graph, result = solved.placed, solved.result
    if STOPS[stop].needs_steps and steps is None:
        return TourPage(Scene(), "Recording the run…", "")
    if not graph.m or (STOPS[stop].needs_steps and isinstance(steps, str)):
        stop, scene = "nothing", Scene(wants_example=True)
    else:
        scene = STOPS[stop].scene(
            solved, () if isinstance(steps, str | None) else steps, is_answered
        )
    values = {"solved": solved, "graph": graph, "result": result, "model": solved.source.model}
    values |= {"is_answered": is_answered, "scene": scene, **scene.facts}
    parts = TEMPLATES.get_template(f"tour/{stop}.html").make_module(values)
    texts = (getattr(parts, name, "") for name in ("title", "text", "answer", "task"))
    title, text, answer, task = (each.strip() for each in texts)
    return TourPage(scene, title, text, answer if is_answered else "", task)


class Guide:
    """Keeps the latest `page` until a newer one is done."""

    def __init__(self, settings: Settings, jobs: PageJobs) -> None:
        self._settings, self._jobs = settings, jobs
        self.page: TourPage | None = None
        self._answered: Hashable = None
        self._arrived_at: Hashable = None
        settings.param.watch(self._on_view, "view")

    def go_to(self, stop: str) -> None:
        self._arrived_at = None
        self._settings.param.update(self._plain_view(), view="tour", stop=stop)

    def answer(self, solved: SolvedGraph) -> None:
        """Show the answer, for as long as the stop and the graph stay."""
        self._answered = (self._settings.stop, solved.serial)

    def advance(self, solved: SolvedGraph, steps: Any, is_settled: bool) -> StepMarks | None:
        """Start the page if it is missing. Returns what it draws in place of the three sets."""
        stop = self._settings.stop
        is_answered = self._answered == (stop, solved.serial)
        key = (stop, solved.serial, solved.result, is_answered, steps is None)
        work = partial(tour_page, stop, solved, steps, is_answered)
        page = self._jobs["tour"].need(key, solved.queue, "Drawing", work, urgent=True)
        self.page = page or self.page
        if page and is_settled and self._arrived_at != key:
            self._arrived_at = key
            self._settings.param.update(page.scene.settings, hide=STOPS[stop].hide)
        highlights = page and page.scene.highlights
        return StepMarks(key, lambda: highlights) if highlights else None

    def _on_view(self, event: Any) -> None:
        if event.old == "tour":
            self._settings.param.update(self._plain_view())
            self._arrived_at = self.page = None

    def _plain_view(self) -> dict[str, Any]:
        return {key: self._settings.fields()[key].default for key in VIEW_KEYS}
