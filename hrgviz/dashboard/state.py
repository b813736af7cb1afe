"""What the pipeline has worked out for the settings. The views are bound to this."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import param

from hrgviz.clique import Result

NOTHING: dict[str, Any] = {}  # in place of a frame or a raster


class Timings(NamedTuple):
    """Each chosen method's run, or why there is none; and the seconds that are not the solver's."""

    serial: int  # of the SolvedGraph
    runs: Sequence[tuple[str, Result | str]]
    loading_seconds: float
    drawing_seconds: float

    @property
    def results(self) -> list[Result]:
        return [run for _, run in self.runs if isinstance(run, Result)]


class PageState(param.Parameterized):
    """A value is replaced, never changed. What a view last showed stays until there is more."""

    solved = param.Parameter(None, doc="The last good SolvedGraph")
    is_stale = param.Boolean(False, doc="Whether a large graph is on its way to replace it")
    frame = param.Parameter(NOTHING, doc="The Frame of both disks")
    poincare_raster = param.Parameter(NOTHING)
    native_raster = param.Parameter(NOTHING)
    timings = param.Parameter(None)
    steps = param.Parameter(None, doc="The walkthrough's steps, or why there are none")
    traced = param.String("opt", doc="Their method: auto, if the chosen one does not apply")
    tour = param.Parameter(None, doc="The TourPage of the present stop")
    statistics = param.Parameter(None)
    twin = param.Parameter(None, doc="The Twin of the network that samples are compared with")
    sweep = param.Parameter(None)
    model_at_rest = param.Parameter(None, doc="The graph that the sweep's chart marks")
    is_sweeping = param.Boolean(False)
    is_ready = param.Boolean(False, doc="Whether the result and the large disk match the settings")
    activity = param.String("Starting…", doc="What is being worked on or waited for, if anything")
    query = param.String(doc="The URL query of the settings that this state is about")
    notices = param.Parameter(())

    def publish(self, **values: Any) -> None:
        """Set the values that are new. param itself takes any object of ours for a changed one."""
        self.param.update(
            {k: value for k, value in values.items() if value is not getattr(self, k)}
        )

    def release(self) -> None:
        """Let go of the graph, without a word to the views."""
        with param.discard_events(self):
            self.param.update(solved=None, steps=None, frame=NOTHING)
