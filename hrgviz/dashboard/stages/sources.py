"""Define the four sources that a graph can come from, and limit the size of their graphs.

A source is a value: equal sources load the same graph. Each has a `title` for the names of
downloads, and `python`, the lines of code that give its graph.
"""

import math
import os
import weakref
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import Any

from hrgviz.conversion.objects import from_networkx
from hrgviz.dashboard.engine.outcomes import Overloaded
from hrgviz.dashboard.engine.queues import Queue
from hrgviz.dashboard.examples import EXAMPLES
from hrgviz.dashboard.settings import MAX_PAGE_N, MAX_PAGE_VERTICES
from hrgviz.dashboard.stages.queues import INNER_SUBGRAPHS, LARGE, SMALL, queue_for_size
from hrgviz.dashboard.uploaded_file import UploadedFile
from hrgviz.dashboard.wording import as_control
from hrgviz.errors import InputError, require_integer
from hrgviz.graph import Graph, whole_graph_size
from hrgviz.inner.counting import Counts
from hrgviz.inner.planning import plan_inner
from hrgviz.inner.sampling import InnerSampler
from hrgviz.io.choices import Choices
from hrgviz.io.plan import Plan, ReadError
from hrgviz.io.read_limits import lowered_limits
from hrgviz.io.reading import read_with_plan
from hrgviz.model import Model, sample
from hrgviz.model.calibration import highest_degree
from hrgviz.utils.files import COMPRESSIONS
from hrgviz.utils.limits import MAX_EDGES

OPTIONS = ("format", "encoding", "columns", "header", "sheet", "weight")  # for reading an upload

_MAX_UNPACKED_BYTES = 10**9
_EDGE_LIMIT_VARIABLE = "HRGVIZ_MAX_EDGES"
_LARGEST_N_VARIABLE = "HRGVIZ_MAX_N"
_GRAPHS_AT_THE_LIMIT = 4  # all tabs together may hold this many times the edge limit
_ALWAYS_REACHABLE = 0.4  # the model can join this share of all pairs, at any α and temperature

# The sampled and uploaded graphs that some tab still has in memory.
_held: weakref.WeakSet[Graph] = weakref.WeakSet()
# The counts of the last inner subgraph, if any. Another α or degree may not need new ones.
_last_counts: list[Counts] = []


@dataclass(frozen=True)
class Sampled:
    """`Sampled` is the source of a graph that is sampled from the model."""

    model: Model

    @property
    def title(self) -> str:
        """Return the name that downloads of this graph start with."""
        return f"hrg-n{self.model.n}-seed{self.model.seed}" + ("-inner" if self.is_inner else "")

    @property
    def python(self) -> str:
        """Return the line of Python that samples this graph."""
        n, alpha, avg_degree, temperature, seed = self.model
        noise = f", {temperature=}" if temperature else ""
        function = "sample_inner" if self.is_inner and not temperature else "sample"
        return f"graph = hrgviz.{function}({n}, {alpha=}, {avg_degree=}{noise}, {seed=})"

    @property
    def expected_edges(self) -> float:
        """Return the number of edges that a sample has on average."""
        return self.model.n * self.model.avg_degree / 2

    @property
    def is_inner(self) -> bool:
        """Return whether the whole graph is past the limits, so that only a part is sampled."""
        return self.model.n > MAX_PAGE_VERTICES or self.expected_edges > edge_limit()

    @property
    def is_large(self) -> bool:
        """Return whether the server samples this graph, and takes a noticeable time for it."""
        is_slow = self.is_inner or queue_for_size(self.model.n, self.expected_edges) is LARGE
        return is_slow and self.model.n <= largest_n() and is_degree_reachable(self.model)

    @property
    def queue(self) -> Queue:
        """Return the queue in which to sample. A graph that will be refused need not wait."""
        if not self.is_large or (self.is_inner and self.model.temperature):
            return SMALL
        return INNER_SUBGRAPHS if self.is_inner else LARGE

    def load(self) -> tuple[Graph, Mapping[str, float]]:
        """Return the graph, and for an inner subgraph the seconds of each phase.

        Raise `InputError` if it is too large or its degree too high.
        """
        n, alpha, avg_degree, temperature, _seed = self.model
        if n > largest_n():
            raise InputError(
                f"This server samples at most {largest_n():,} vertices, not {n:,}. Lower n, or "
                f"start the server with a larger {_LARGEST_N_VARIABLE}"
            )
        if not is_degree_reachable(self.model):
            raise InputError(
                f"{n:,} vertices allow an avg_degree of at most "
                f"{math.floor(100 * highest_degree(n, alpha, temperature)) / 100:g}, "
                f"not {avg_degree:g}. Lower the average degree, or raise n"
            )
        if self.is_inner:
            return self._load_inner()
        _require_room(self.expected_edges)
        return _hold(sample(**self.model._asdict())), {}

    def _load_inner(self) -> tuple[Graph, Mapping[str, float]]:
        """Sample the inner subgraph, with the server's last counts if they are of use."""
        limits = f"{MAX_PAGE_VERTICES:,} vertices and {edge_limit():,} edges"
        if self.model.temperature:
            raise InputError(
                f"This size needs T = 0. The page holds a whole graph of up to {limits}, and only "
                "at temperature 0 does an inner part hold the maximum cliques. Lower the "
                "temperature, n or the average degree"
            )
        try:
            planned = plan_inner(
                **self.model._asdict(), most_vertices=MAX_PAGE_VERTICES, most_edges=edge_limit()
            )
            _require_room(planned.expected.edges[planned.first_band])
            sampler = InnerSampler(planned, counts=_last_counts.pop() if _last_counts else None)
            try:
                graph = _hold(sampler.run())
                return graph, sampler.timings if whole_graph_size(graph) else {}
            finally:
                _last_counts[:] = filter(None, [sampler.counts])
        except Overloaded:
            raise
        except InputError as cause:
            raise InputError(
                f"No proof fits on this server, so the clique is only a lower bound: {cause}. "
                "Lower n, or try an α nearer to 0.7"
            ) from None


@dataclass(frozen=True)
class Shipped:
    """`Shipped` is the source of an example network. `title` is its key in `EXAMPLES`."""

    title: str

    @property
    def python(self) -> str:
        """Return the lines of Python that load this network."""
        generator = EXAMPLES[self.title].generator
        return f"import networkx\ngraph = hrgviz.from_networkx(networkx.{generator}())"

    def load(self) -> Graph:
        """Load the network from networkx."""
        import networkx

        return from_networkx(getattr(networkx, EXAMPLES[self.title].generator)())


@dataclass(frozen=True)
class Given:
    """`Given` is the source of the graph that was passed to `Explorer`."""

    graph: Graph
    title = "graph"
    python = "# graph is the one that you passed to Explorer"

    def load(self) -> Graph:
        """Return the graph."""
        return self.graph


@dataclass(frozen=True)
class UploadReport:
    """An `UploadReport` says how an upload was read, as far as the reading got.

    Attributes
    ----------
    plan
        What the reader found or guessed, such as the format, the header and the columns.
    named_options
        The options that the reader's notes or its error may tell the user to choose.
    refused
        The role of the file that could not be read: "edges", "nodes" or "coordinates".
    """

    plan: Plan
    named_options: frozenset[str]
    refused: str | None = None


class Refusal(InputError):
    """A `Refusal` is raised for an upload that cannot be read. `report` says how far it got."""

    def __init__(self, message: str, report: UploadReport) -> None:
        super().__init__(message)
        self.report = report


@dataclass(frozen=True, eq=False)
class Uploaded:
    """`Uploaded` is the source of a graph in a user's files, with the choices for reading them."""

    edges: UploadedFile
    nodes: UploadedFile | None = None
    coordinates: UploadedFile | None = None
    choices: Choices = field(default_factory=Choices)

    @property
    def title(self) -> str:
        """Return the edge file's name without its extension or that of a compression."""
        name = PurePosixPath(self.edges.name)
        if name.suffix.lower() in (*COMPRESSIONS, ".zip"):
            name = PurePosixPath(name.stem)
        return name.stem or "graph"

    @property
    def python(self) -> str:
        """Return the line of Python that reads these files in the same way."""
        arguments = {role: file.name for role, file in self._files_beside.items()}
        arguments |= {option: getattr(self.choices, option) for option in OPTIONS}
        more = "".join(f", {key}={each!r}" for key, each in arguments.items() if each is not None)
        return f"graph = hrgviz.read({self.edges.name!r}{more})"

    def read(self) -> tuple[Graph, UploadReport]:
        """Return the graph and how it was read, or raise a Refusal that says how far that got."""
        named_options = set()

        def wording(option: str, value: Any) -> str:
            named_options.add(option)
            return as_control(option, value)

        choices = replace(self.choices, wording=wording)
        beside = {role: file.path for role, file in self._files_beside.items()}
        try:
            with lowered_limits(
                vertices=MAX_PAGE_VERTICES, edges=edge_limit(), file_bytes=_MAX_UNPACKED_BYTES
            ):
                graph, plan = read_with_plan(self.edges.path, choices, **beside)
        except ReadError as error:
            report = UploadReport(error.plan, frozenset(named_options), error.role)
            raise Refusal(self._with_own_names(str(error)), report) from None
        graph = replace(graph, notes=tuple(map(self._with_own_names, graph.notes)))
        _require_room(graph.m)
        return _hold(graph), UploadReport(plan, frozenset(named_options))

    @property
    def _files_beside(self) -> dict[str, UploadedFile]:
        """Return the vertex table and the coordinates by role, as far as they were uploaded."""
        files = {"nodes": self.nodes, "coordinates": self.coordinates}
        return {role: file for role, file in files.items() if file}

    def _with_own_names(self, message: str) -> str:
        """Return a reader's message with the visitor's file names in place of the server's."""
        for file in (self.edges, *self._files_beside.values()):
            message = file.with_own_name(message)
        return message


Source = Sampled | Shipped | Given | Uploaded


def is_degree_reachable(model: Model) -> bool:
    """Return whether some R gives the model's average degree."""
    n, alpha, avg_degree, temperature, _seed = model
    if avg_degree <= _ALWAYS_REACHABLE * (n - 1):
        return True
    return avg_degree <= highest_degree(n, alpha, temperature)


def edge_limit() -> int:
    """Return the most edges that one page may hold."""
    return _server_limit(_EDGE_LIMIT_VARIABLE, 5 * 10**7, 1, MAX_EDGES)


def largest_n() -> int:
    """Return the most vertices of a sample that one page may ask for."""
    return _server_limit(_LARGEST_N_VARIABLE, MAX_PAGE_N, 100, MAX_PAGE_N)


def _server_limit(variable: str, default: int, low: int, high: int) -> int:
    """Return the whole number in an environment variable, or raise InputError."""
    text = os.environ.get(variable, default)
    try:
        value: float | str = float(text)
    except ValueError:
        value = text
    return require_integer(variable, value, low, high)


def _require_room(edges: float) -> None:
    """Raise `Overloaded` if a large graph would take all tabs together over their edge limit."""
    held = sum(graph.m for graph in list(_held))
    if queue_for_size(0, edges) is LARGE and held + edges > _GRAPHS_AT_THE_LIMIT * edge_limit():
        raise Overloaded(
            f"The open tabs already hold graphs with {held:,} edges, and the server has no room "
            "for this one. Close a tab with a large graph and press Resume, or choose a smaller "
            "graph"
        )


def _hold(graph: Graph) -> Graph:
    """Count a graph towards the limit of all tabs for as long as it lives, and return it."""
    _held.add(graph)
    return graph
