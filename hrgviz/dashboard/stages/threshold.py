"""Give the threshold slider its scale, and find ω at each of its notches."""

import time
from dataclasses import dataclass

from hrgviz.clique import max_clique
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.stages.graph import source_graph
from hrgviz.dashboard.stages.queues import LONG_RUNNING, queue_for
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.threshold_scale import ThresholdScale, limits_of, threshold_scale, thresholded
from hrgviz.utils.progress import checkpoint, unreported

_ACTIVITY = "Solving at each threshold"


@dataclass(frozen=True, eq=False)
class OmegaCurve:
    """An `OmegaCurve` holds the best clique's size at each notch, and whether that is proven."""

    scale: ThresholdScale
    sizes: list[int]
    are_exact: list[bool]


def slider_scale(tab: Tab) -> Work[ThresholdScale | None] | None:
    """Choose the slider's notches, if the graph has weights."""
    graph = tab.get(source_graph).graph
    if graph.weights is None:
        return None
    return Work(threshold_scale, (graph, tab.settings.threshold_rule), queue_for(graph))


def omega_curve(tab: Tab) -> Work[OmegaCurve] | None:
    """Solve the graph at each notch of the slider."""
    if (scale := tab.get(slider_scale)) is None:
        return None
    arguments = scale, tab.settings.time_limit
    return Work(solve_at_notches, arguments, LONG_RUNNING, _ACTIVITY, "ω at each threshold")


def solve_at_notches(scale: ThresholdScale, seconds: float) -> OmegaCurve:
    """Solve from the strictest notch to the loosest, which share the time limit."""
    notches = scale.notches if scale.loosest else scale.notches[::-1]
    sizes, are_exact, deadline = [0], [], time.monotonic() + seconds
    for done, notch in enumerate(notches):
        checkpoint(_ACTIVITY, done / len(notches))
        share = max(deadline - time.monotonic(), 0) / (len(notches) - done)
        with unreported():
            graph = thresholded(scale.graph, limits_of(notch, scale.rule))
            result = max_clique(graph, time_limit=share)
        sizes.append(max(result.size, sizes[-1]))  # a clique stays one when edges are added
        are_exact.append(result.exact)
    checkpoint(_ACTIVITY)  # the last search may have been cancelled
    step = 1 if scale.loosest else -1
    return OmegaCurve(scale, sizes[1:][::step], are_exact[::step])
