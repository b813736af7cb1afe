"""Gather the frames, images and texts of the exported page."""

import json
from collections.abc import Sequence
from typing import Any

from markupsafe import Markup

from hrgviz.clique.trace import Step, trace
from hrgviz.dashboard.assets import script, stylesheet
from hrgviz.dashboard.disk_description import look_of, view_of
from hrgviz.dashboard.disk_jobs import Drawn, camera_for, draw_raster
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.standalone.packing import pack
from hrgviz.dashboard.state import Timings
from hrgviz.dashboard.templates import TEMPLATES, render
from hrgviz.errors import InputError
from hrgviz.glossary import DEFINITIONS
from hrgviz.plots.disk.frame import (
    WHOLE_GRAPH,
    Frame,
    build_frame,
    kernel_and_cliques,
    mark_labels,
)
from hrgviz.plots.disk.projection import PROJECTIONS, Camera
from hrgviz.plots.disk.step_marks import landmarks, step_highlights
from hrgviz.plots.theme import css_variables
from hrgviz.utils.progress import checkpoint

# Together these keep the file under 10 MB.
_IMAGE_POINTS = 640
_MOST_EDGES = 200_000
_LARGE_ADJACENCY_BYTES = 1_000_000  # beyond it, a frame keeps only a quarter of its edges
_MOST_LETTERS = 300_000  # in all names of a frame
_MOST_STEP_BYTES = 1_500_000
_TRACE_SECONDS = 3.0
_STEP_FIELDS = ("roles", "sizes", "lines", "are_lines_missing", "halves", "is_step", "colour_key")


def page_bytes(solved: SolvedGraph, settings: Settings, timings: Timings | None = None) -> bytes:
    """The page of a graph that has its layout. It opens on the view of the settings."""
    if timings is None or timings.serial != solved.serial or not timings.results:
        timings = Timings(solved.serial, [(solved.result.method, solved.result)], 0, 0)
    rasters = _rasters(solved, settings)
    frames = [_frame(solved, settings, rasters, kernel_only) for kernel_only in (False, True)]
    are_names_cut = sum(map(_shorten_names, frames)) > 0
    walkthrough = _walkthrough(solved, settings.trace_method)
    data = {
        "view": view_of(settings, solved),
        "look": look_of(solved, False, settings.theme),
        "glossary": DEFINITIONS,
        "frames": frames,
        "rasters": [drawn.message for drawn in rasters],
        "diskStyle": stylesheet("disk/disk.css"),
    }
    sheets = ("components/text.css", "components/definitions.css", "standalone/page.css")
    page = TEMPLATES.get_template("standalone.html").render(
        solved=solved,
        timings=timings,
        frame=frames[0],
        are_names_cut=are_names_cut,
        walkthrough=walkthrough,
        theme=css_variables(settings.theme),
        style=Markup("".join(map(stylesheet, sheets))),
        script=Markup(script("standalone/page.js")),
        data=pack(data),
    )
    return page.encode(errors="replace")


def _rasters(solved: SolvedGraph, settings: Settings) -> list[Drawn]:
    """The large disk as it is seen, and then each projection of the whole graph."""
    seen = camera_for(settings, solved, settings.large_projection(solved.graph.n))
    wanted = [(seen, settings.kernel_only), *((Camera(name), False) for name in PROJECTIONS)]
    rasters = []
    for camera, kernel_only in dict.fromkeys(wanted):
        view = camera.view._replace(points=_IMAGE_POINTS, pixel_ratio=2.0)
        drawn = draw_raster(solved, camera._replace(view=view), kernel_only, int(kernel_only))
        drawn.message["opacity"] &= 0xF8  # 32 levels compress far better than 256
        rasters.append(drawn)
    return rasters


def _frame(
    solved: SolvedGraph, settings: Settings, rasters: list[Drawn], kernel_only: bool
) -> Frame:
    in_view = rasters[0].in_view
    frame = build_frame(
        solved.placed,
        solved.highlights,
        picture=int(kernel_only),
        shown=kernel_and_cliques(solved.result) if kernel_only else None,
        selected=settings.selected,
        also=in_view if kernel_only == settings.kernel_only else in_view[:0],
        is_threshold=solved.source.is_threshold,
        most_edges=_MOST_EDGES,
        colouring=solved.colouring,
    )
    if frame["adjacency"] and frame["adjacency"]["words"].nbytes > _LARGE_ADJACENCY_BYTES:
        frame["edges"] = frame["edges"].reshape(-1, 2)[::4].ravel()
    return frame


def _shorten_names(frame: Frame) -> bool:
    """Returns whether that was needed."""
    labels = mark_labels(frame)
    if not frame["labels"] or sum(map(len, labels)) <= _MOST_LETTERS:
        return False
    longest = _MOST_LETTERS // len(labels)
    frame["labels"] = json.dumps([n if len(n) <= longest else n[:longest] + "…" for n in labels])
    return True


def _walkthrough(solved: SolvedGraph, preferred: str) -> dict[str, Any] | None:
    """The packed steps and their landmarks, if the graph is small and its run is short."""
    graph = solved.placed
    if not 0 < graph.n <= WHOLE_GRAPH or not solved.result.exact:
        return None
    for method in dict.fromkeys((preferred, "auto")):
        if steps := _proving_steps(solved, method):
            packed = pack([_step(solved, steps, index, method) for index in range(len(steps))])
            walkthrough = {"steps": packed, "landmarks": landmarks(steps), "method": method}
            return walkthrough if len(packed) <= _MOST_STEP_BYTES else None
    return None


def _proving_steps(solved: SolvedGraph, method: str) -> Sequence[Step]:
    try:
        steps = trace(solved.graph, method, time_limit=_TRACE_SECONDS)
    except InputError:  # the method does not apply
        return ()
    return steps if steps[-1].kind == "proven" else ()


def _step(solved: SolvedGraph, steps: Sequence[Step], index: int, method: str) -> dict[str, Any]:
    """Every vertex is a mark, so a step's frame differs from the whole graph's in a few fields."""
    checkpoint("Writing the walkthrough")
    highlights = step_highlights(solved.graph.n, steps, index)
    frame = dict(build_frame(solved.placed, highlights, for_hovering=False))
    markup = render("walkthrough.explanation", solved.graph, steps, index, method)
    return {
        "frame": {key: frame[key] for key in _STEP_FIELDS},
        "markup": markup + render("walkthrough.pseudocode", steps, index, method),
    }
