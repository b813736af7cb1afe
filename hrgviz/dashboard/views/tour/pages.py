"""Make the page of the tour's present stop, for the graph at hand and for how it is looked at.

That takes two stages. The first sets up the disks, and the second words what they then show, since
the user may have moved them or selected another vertex.
"""

from dataclasses import dataclass, replace

from hrgviz.dashboard.disk_state import DiskState, points_in_disk
from hrgviz.dashboard.engine.evaluation import Input
from hrgviz.dashboard.engine.outcomes import is_busy
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.settings import GRAPH_KEYS, THRESHOLD_KEYS, open_exercise
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.stages.picture import Annotation, disk_state
from hrgviz.dashboard.stages.proof import ProofAttempt, proof_attempt
from hrgviz.dashboard.stages.queues import SMALL, queue_for
from hrgviz.dashboard.stages.result import layout, shown_graph, solved_graph
from hrgviz.dashboard.stages.sources import Source
from hrgviz.dashboard.stages.traces import method_trace
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.templates import TEMPLATES, macros
from hrgviz.dashboard.trace import Trace
from hrgviz.dashboard.views.tour.stops import STOPS, Scene, traced_method, with_proof
from hrgviz.graph import whole_graph_size
from hrgviz.model import Model

# The graph whose question at the present stop has been answered.
ANSWERED: Input[Source | None] = Input(None, until={"stop", "view", *GRAPH_KEYS, *THRESHOLD_KEYS})

_EXERCISES = macros("exercises/exercises.html")
_NEED_INITIAL_CLIQUE = ("cliques", "greedy", "peeling", "kernel")


@dataclass(frozen=True, eq=False)
class StopOnGraph:
    """A `StopOnGraph` holds what one stop shows of one graph, before the user moves anything.

    Attributes
    ----------
    stop
        The name of the stop, or "inner", "recording" or "nothing" if it cannot be shown.
    sliders
        The values that gave the graph. Without them, no task asks to move a slider.
    """

    stop: str
    solved: SolvedGraph
    sliders: Model | None
    is_answered: bool
    scene: Scene
    annotation: Annotation


@dataclass(frozen=True, eq=False)
class TourPage:
    """A `TourPage` holds the scene and the texts of one stop.

    The texts are markup. `answer` is empty until the user asks for it, and `task` invites the user
    to try something. `switched_off` names the checkboxes that hide what the texts speak of.
    """

    scene: Scene
    title: str
    text: str = ""
    answer: str = ""
    task: str = ""
    switched_off: tuple[str, ...] = ()


def stop_on_graph(tab: Tab) -> Work[StopOnGraph] | None:
    """Set up the present stop, unless it is an exercise. Some wait for a run of the solver."""
    if (stop := tab.settings.stop) not in STOPS:
        return None
    queue, solved = queue_for(tab.get(layout)), tab.get(solved_graph)
    trace, is_recording = None, False
    if STOPS[stop].needs_steps:
        trace = tab.get_or_none(method_trace, traced_method(solved))
        is_recording = is_busy(tab.read(method_trace, traced_method(solved)).outcome)
    loaded = tab.get(shown_graph)
    is_answered = tab.get(ANSWERED) == loaded.source
    attempt = tab.get_or_none(proof_attempt) if STOPS[stop].shows_proof else None
    arguments = stop, solved, loaded.sliders, trace, is_recording, is_answered, attempt
    return Work(set_up, arguments, queue, is_urgent=True, is_brief=queue is SMALL, delays_page=True)


def tour_annotation(tab: Tab) -> Annotation | None:
    """Return what the present stop shows in the disks."""
    shown = tab.get(stop_on_graph) if tab.get_or_none(layout) else None
    return shown.annotation if shown else None


def tour_page(tab: Tab) -> Work[TourPage]:
    """Word the present stop."""
    if name := open_exercise(tab.settings):
        return Work(exercise_page, (name,))
    shown, queue = tab.get(stop_on_graph), queue_for(tab.get(layout))
    arguments = shown, tab.get(disk_state)
    return Work(
        make_page, arguments, queue, is_urgent=True, is_brief=queue is SMALL, delays_page=True
    )


def set_up(
    stop: str,
    solved: SolvedGraph,
    sliders: Model | None,
    trace: Trace | None,
    is_recording: bool,
    is_answered: bool,
    attempt: ProofAttempt | None = None,
) -> StopOnGraph:
    """Return what a stop shows of a graph that has its layout."""
    hidden = {"hide": STOPS[stop].hide} if STOPS[stop].hide else {}
    lacks_clique = stop in _NEED_INITIAL_CLIQUE and not len(solved.result.initial_clique)
    if whole_graph_size(solved.graph):
        stop, scene, hidden = "inner", Scene(wants_example=True), {}
    elif is_recording:
        stop, scene = "recording", Scene()
    elif not solved.graph.m or lacks_clique or (STOPS[stop].needs_steps and trace is None):
        stop, scene = "nothing", Scene(wants_example=True)
    else:
        scene = STOPS[stop].scene(solved, trace.steps if trace else (), is_answered, sliders)
        if STOPS[stop].shows_proof:
            scene = with_proof(scene, attempt)
    annotation = Annotation(scene.highlights, {**scene.settings, **hidden})
    return StopOnGraph(stop, solved, sliders, is_answered, scene, annotation)


def make_page(shown: StopOnGraph, state: DiskState) -> TourPage:
    """Return the page of a stop, whose words are true of disks in this state."""
    solved, scene, graph = shown.solved, shown.scene, shown.solved.placed
    state = replace(state, main=state.large_projection(points_in_disk(graph)))
    switched_off: list[str] = []
    if stop := STOPS.get(shown.stop):
        scene = stop.follow(scene, solved, state)
        switched_off = [name for name in stop.speaks_of if name in state.hide]
        if state.kernel_only and shown.stop != "kernel":
            switched_off.append("kernel_only")
    values = {"solved": solved, "graph": graph, "result": solved.result, "model": graph.model}
    values |= {"sliders": shown.sliders, "is_answered": shown.is_answered, "state": state}
    template = TEMPLATES.get_template(f"views/tour/texts/{shown.stop}.html")
    parts = template.make_module({**values, "scene": scene, **scene.facts})
    texts = (getattr(parts, name, "") for name in ("title", "text", "answer", "task"))
    title, text, answer, task = (each.strip() for each in texts)
    return TourPage(
        scene, title, text, answer if shown.is_answered else "", task, tuple(switched_off)
    )


def exercise_page(name: str) -> TourPage:
    """Return the page of an exercise, which has only its instructions."""
    return TourPage(Scene(), "Exercise: " + _EXERCISES.title(name), _EXERCISES.instructions(name))
