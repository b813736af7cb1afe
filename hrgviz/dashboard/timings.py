"""How long each method took on one graph: what the timing chart and its table show."""

from dataclasses import dataclass

from hrgviz.clique import Result
from hrgviz.clique.inapplicable import Inapplicable
from hrgviz.dashboard.engine.outcomes import Done, Failed, Outcome, Stopped
from hrgviz.graph import Graph


@dataclass(frozen=True)
class MethodRun:
    """A method's result, or the reason why it has none.

    Attributes:
        reason: A few words for the chart's row.
        error: The whole message, if the method failed although it applies to the graph.
    """

    method: str
    result: Result | None
    reason: str = ""
    error: str = ""

    @classmethod
    def of(cls, method: str, outcome: Outcome) -> "MethodRun":
        """Return the run for the outcome of timing a method."""
        match outcome:
            case Done(result):
                return cls(method, result)
            case Failed(_, Inapplicable(reason=reason)):
                return cls(method, None, reason)
            case Failed(message):
                return cls(method, None, "failed", message)
            case Stopped():
                return cls(method, None, "cancelled")
        return cls(method, None, "waiting…")


@dataclass(frozen=True)
class Timings:
    """The runs of the chosen methods, and the seconds that are not the solver's."""

    graph: Graph
    runs: tuple[MethodRun, ...]
    is_sampled: bool = False
    loading_seconds: float = 0.0
    drawing_seconds: float = 0.0

    @property
    def results(self) -> list[Result]:
        return [run.result for run in self.runs if run.result]
