"""Where the page's graph comes from, and how large the page lets it be."""

import functools
import os
import shutil
import tempfile
import weakref
from dataclasses import dataclass
from pathlib import Path

from hrgviz.dashboard import jobs
from hrgviz.dashboard.examples import EXAMPLES
from hrgviz.errors import InputError, require_integer
from hrgviz.graph import Graph
from hrgviz.io import from_networkx, read
from hrgviz.io.read_limits import lowered_limits
from hrgviz.model import sample
from hrgviz.utils.limits import MAX_EDGES

MAX_PAGE_VERTICES = 10**7
_MAX_UNPACKED_BYTES = 10**9
_EDGE_LIMIT_VARIABLE = "HRGVIZ_MAX_EDGES"
_GRAPHS_AT_THE_LIMIT = 4  # all tabs together may hold this many

_held: weakref.WeakSet[Graph] = weakref.WeakSet()


def edge_limit() -> int:
    """The most edges that one page may ask for."""
    text = os.environ.get(_EDGE_LIMIT_VARIABLE, "5e7")
    try:
        value: float | str = float(text)
    except ValueError:
        value = text
    return require_integer(_EDGE_LIMIT_VARIABLE, value, 1, MAX_EDGES)


class Source:
    """Where a graph comes from. Equal sources give the same graph."""

    activity = "Loading the graph"

    @property
    def is_threshold(self) -> bool:
        """Whether two vertices are known to be joined exactly if they are within R."""
        return False

    @property
    def title(self) -> str:
        raise NotImplementedError

    def queue(self) -> jobs.JobQueue:
        """Where to load it. Raises InputError for what can be refused before any work."""
        return jobs.SMALL

    def warm_up(self) -> None:
        """Compile what `load` needs, so that its time can be shown without the compiler's."""

    def load(self) -> Graph:
        raise NotImplementedError

    def python(self) -> str:
        """The lines that set `graph` to the same graph."""
        raise NotImplementedError


@dataclass(frozen=True)
class Sampled(Source):
    n: int
    alpha: float
    avg_degree: float
    temperature: float
    seed: int

    activity = "Sampling"

    @property
    def is_threshold(self) -> bool:
        return self.temperature == 0

    @property
    def title(self) -> str:
        return f"hrg-n{self.n}-seed{self.seed}"

    def queue(self) -> jobs.JobQueue:
        edges = self.n * self.avg_degree / 2
        if edges > edge_limit():
            raise InputError(
                f"This graph would have about {edges:,.0f} edges, and the page's limit is "
                f"{edge_limit():,}. Lower n or the average degree, or start the server with a "
                f"larger {_EDGE_LIMIT_VARIABLE}"
            )
        return jobs.queue_for(self.n, edges)

    def warm_up(self) -> None:
        _compile_sampler(0.5 if self.temperature else 0.0)

    def load(self) -> Graph:
        _require_room(self.n * self.avg_degree / 2)
        return _hold(
            sample(
                self.n, self.alpha, self.avg_degree, temperature=self.temperature, seed=self.seed
            )
        )

    def python(self) -> str:
        temperature = f", temperature={self.temperature!r}" if self.temperature else ""
        return (
            f"graph = hrgviz.sample({self.n}, alpha={self.alpha!r}, "
            f"avg_degree={self.avg_degree!r}{temperature}, seed={self.seed})"
        )


@dataclass(frozen=True)
class Shipped(Source):
    name: str

    @property
    def title(self) -> str:
        return self.name

    def load(self) -> Graph:
        import networkx

        return from_networkx(getattr(networkx, EXAMPLES[self.name].generator)())

    def python(self) -> str:
        generator = EXAMPLES[self.name].generator
        return f"import networkx\ngraph = hrgviz.from_networkx(networkx.{generator}())"


@dataclass(frozen=True)
class Given(Source):
    """A graph that was passed to `Explorer`."""

    graph: Graph

    @property
    def title(self) -> str:
        return "graph"

    def queue(self) -> jobs.JobQueue:
        return jobs.queue_for(self.graph.n, self.graph.m)

    def load(self) -> Graph:
        return self.graph

    def python(self) -> str:
        return "# graph is the one that you passed to Explorer"


class UploadedFile:
    """A visitor's file in a temporary folder, which goes when the last reference to it does."""

    def __init__(self, name: str) -> None:
        folder = tempfile.mkdtemp(prefix="hrgviz-")
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        # The name tells the format. It comes from the visitor, so only a plain base name is kept.
        base = name.replace("\\", "/").rpartition("/")[2]
        plain = "".join(c if c.isprintable() and c not in ':*?"<>|' else "_" for c in base)
        self.path = Path(folder, plain[-60:].strip(". ") or "upload")
        self.path.touch()


@dataclass(frozen=True)
class Uploaded(Source):
    edges: UploadedFile
    coordinates: UploadedFile | None

    activity = "Reading the file"

    @property
    def title(self) -> str:
        return self.edges.path.name.partition(".")[0] or "graph"

    def queue(self) -> jobs.JobQueue:
        return jobs.PATIENT  # a small file may expand to a large graph

    def load(self) -> Graph:
        coordinates = self.coordinates.path if self.coordinates else None
        with lowered_limits(
            vertices=MAX_PAGE_VERTICES, edges=edge_limit(), file_bytes=_MAX_UNPACKED_BYTES
        ):
            graph = read(self.edges.path, coordinates=coordinates)
        _require_room(graph.m)
        return _hold(graph)

    def python(self) -> str:
        coordinates = f", coordinates={self.coordinates.path.name!r}" if self.coordinates else ""
        return f"graph = hrgviz.read({self.edges.path.name!r}{coordinates})"


@functools.cache
def _compile_sampler(temperature: float) -> None:
    sample(50, temperature=temperature)


def _require_room(edges: float) -> None:
    held = sum(graph.m for graph in list(_held))
    if (
        jobs.queue_for(0, edges) is jobs.LARGE
        and held + edges > _GRAPHS_AT_THE_LIMIT * edge_limit()
    ):
        raise InputError(
            f"The open tabs already hold graphs with {held:,} edges, and the server has no room "
            "for this one. Close a tab with a large graph, or choose a smaller graph"
        )


def _hold(graph: Graph) -> Graph:
    _held.add(graph)
    return graph
