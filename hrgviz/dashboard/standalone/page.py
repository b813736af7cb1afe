"""Make the exported page, which shows a graph with its result and its walkthrough."""

from collections.abc import Sequence
from typing import Any

from hrgviz.clique import Result
from hrgviz.clique.trace import Step, trace
from hrgviz.dashboard.disk_state import (
    DiskState,
    frame_message,
    look_message,
)
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.standalone.disks import disks_data
from hrgviz.dashboard.standalone.packing import pack
from hrgviz.dashboard.standalone.rendering import render_page
from hrgviz.dashboard.templates import macros
from hrgviz.dashboard.timings import MethodRun, Timings
from hrgviz.dashboard.trace import Trace
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.plots.disk.frame import MAX_FULLY_MARKED, build_frame
from hrgviz.plots.disk.shapes import PictureOptions, drawable
from hrgviz.plots.disk.step_marks import landmarks, step_highlights_beside
from hrgviz.utils.progress import checkpoint

_MOST_STEP_BYTES = 1_500_000  # which keeps the file under 10 MB
_TRACE_SECONDS = 3.0
_STEP_FIELDS = (
    *("layers", "layer_indices", "colour_key", "caption"),
    *("names", "most_names", "names_only_highlights"),
)
_PLAIN = PictureOptions()


def page_bytes(
    graph: Graph,
    result: Result,
    state: DiskState,
    *,
    layout: Graph | None = None,
    theme: str = "light",
    trace_method: str = "opt",
    options: PictureOptions = _PLAIN,
    timings: Timings | None = None,
) -> bytes:
    """Return the HTML file that shows a graph and its result.

    Parameters
    ----------
    graph, result
        The graph, and the solver's result for the whole of it.
    state
        How the disks are looked at when the page opens.
    layout
        The graph with coordinates. By default they are its own, or else inferred.
    theme
        The name of the page's colours.
    trace_method
        The walkthrough's method. Where it gives no proof, "auto" is used.
    options
        What the disks colour, mark and name. Its `through` is the largest clique that contains the
        selected vertex, or else a heaviest clique.
    timings
        The runs of several methods. By default the page has the result's own times.
    """
    layout = layout or drawable(graph, None)
    solved = SolvedGraph(graph, result, layout)
    if timings is None or not timings.results:
        timings = Timings(graph, (MethodRun(result.method, result),))
    look = look_message(solved, theme, is_outdated=False)
    data = disks_data(layout, result, state, look, options)
    return render_page(
        "page",
        data,
        theme,
        solved=solved,
        timings=timings,
        frame=data["frames"][0],
        are_names_cut=data["areNamesCut"],
        through=options.through,
        selected=state.selected,
        walkthrough=_walkthrough(solved, trace_method),
    )


def _walkthrough(solved: SolvedGraph, preferred: str) -> dict[str, Any] | None:
    """Return the packed steps, their landmarks and their method, or None for no walkthrough.

    Only a small graph whose run is short and ends in a proof gets one.
    """
    graph = solved.placed
    if not 0 < graph.n <= MAX_FULLY_MARKED or not solved.result.exact:
        return None
    for method in dict.fromkeys((preferred, "auto")):
        if steps := _proving_steps(solved, method):
            packed = pack([_step(solved, steps, index, method) for index in range(len(steps))])
            walkthrough = {"steps": packed, "landmarks": landmarks(steps), "method": method}
            return walkthrough if len(packed) <= _MOST_STEP_BYTES else None
    return None


def _proving_steps(solved: SolvedGraph, method: str) -> Sequence[Step]:
    """Return the steps of a method's run if it soon ends in a proof, or else no steps."""
    try:
        steps = trace(solved.graph, method, time_limit=_TRACE_SECONDS)
    except InputError:  # the method does not apply
        return ()
    return steps if steps[-1].kind == "proven" else ()


def _step(solved: SolvedGraph, steps: Sequence[Step], index: int, method: str) -> dict[str, Any]:
    """Return one step's explanation, and the fields of the frame that change with the step.

    The graph is so small that every vertex is a mark, so the other fields stay the same.
    """
    checkpoint("Writing the walkthrough")
    highlights = step_highlights_beside(steps[index], solved.result)
    frame = frame_message(build_frame(solved.placed, highlights, for_hovering=False))
    words, run = macros("views/walkthrough.html"), Trace(solved.graph, method, steps)
    return {
        "frame": {key: frame[key] for key in _STEP_FIELDS},
        "markup": words.explanation(run, index, solved.result) + words.pseudocode(run, index),
    }
