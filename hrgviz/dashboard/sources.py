"""Where the page's graph comes from, and how large the page lets it be."""

import os
import weakref
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from hrgviz.dashboard import jobs
from hrgviz.dashboard.examples import EXAMPLES
from hrgviz.dashboard.uploaded_file import UploadedFile
from hrgviz.errors import InputError, require_integer
from hrgviz.graph import Graph
from hrgviz.io.choices import Choices, Preview
from hrgviz.io.convert import from_networkx
from hrgviz.io.read_limits import lowered_limits
from hrgviz.io.reading import read_with_preview
from hrgviz.model import Model, sample
from hrgviz.utils.limits import MAX_EDGES

MAX_PAGE_VERTICES = 10**7
_MAX_UNPACKED_BYTES = 10**9
_EDGE_LIMIT_VARIABLE = "HRGVIZ_MAX_EDGES"
_GRAPHS_AT_THE_LIMIT = 4  # all tabs together may hold this many

_NO_CHOICES = Choices()

_held: weakref.WeakSet[Graph] = weakref.WeakSet()


def edge_limit() -> int:
    """The most edges that one page may ask for."""
    text = os.environ.get(_EDGE_LIMIT_VARIABLE, "5e7")
    try:
        value: float | str = float(text)
    except ValueError:
        value = text
    return require_integer(_EDGE_LIMIT_VARIABLE, value, 1, MAX_EDGES)


@dataclass(frozen=True)
class Source:
    """Where a graph comes from. Equal sources give the same graph."""

    key: Hashable
    title: str  # for the names of downloads
    python: str  # the lines that set `graph` to the same graph
    load: Callable[[], Graph] = field(compare=False)
    queue: jobs.JobQueue = jobs.SMALL
    activity: str = "Loading the graph"

    @property
    def model(self) -> Model | None:
        return self.key if isinstance(self.key, Model) else None

    @property
    def is_threshold(self) -> bool:
        """Whether two vertices are known to be joined exactly if they are within R."""
        return self.model is not None and self.model.temperature == 0


def sampled(model: Model) -> Source:
    n, alpha, avg_degree, temperature, seed = model
    edges, noise = n * avg_degree / 2, f", temperature={temperature!r}" * bool(temperature)
    python = f"graph = hrgviz.sample({n}, {alpha=}, {avg_degree=}{noise}, {seed=})"

    def load() -> Graph:
        if edges > edge_limit():
            raise InputError(
                f"This graph would have about {edges:,.0f} edges, and the page's limit is "
                f"{edge_limit():,}. Lower n or the average degree, or start the server with a "
                f"larger {_EDGE_LIMIT_VARIABLE}"
            )
        _require_room(edges)
        return _hold(sample(**model._asdict()))

    queue = jobs.queue_for(n, edges) if edges <= edge_limit() else jobs.SMALL  # to refuse at once
    return Source(model, f"hrg-n{n}-seed{seed}", python, load, queue, "Sampling")


def shipped(name: str) -> Source:
    generator = EXAMPLES[name].generator

    def load() -> Graph:
        import networkx

        return from_networkx(getattr(networkx, generator)())

    python = f"import networkx\ngraph = hrgviz.from_networkx(networkx.{generator}())"
    return Source(name, name, python, load)


def given(graph: Graph) -> Source:
    python = "# graph is the one that you passed to Explorer"
    return Source(graph, "graph", python, lambda: graph, jobs.queue_for(graph.n, graph.m))


def uploaded(
    edges: UploadedFile,
    coordinates: UploadedFile | None = None,
    format: str | None = None,
    choices: Choices = _NO_CHOICES,
    preview: Preview | None = None,
) -> Source:
    """Loading it fills in `preview`, also if that fails. It is equal to no other source."""
    name, places = edges.name, coordinates.path if coordinates else None
    arguments = {
        "coordinates": coordinates and coordinates.name,
        "format": format,
        **choices._asdict(),
    }
    more = "".join(f", {key}={value!r}" for key, value in arguments.items() if value is not None)

    def load() -> Graph:
        with lowered_limits(
            vertices=MAX_PAGE_VERTICES, edges=edge_limit(), file_bytes=_MAX_UNPACKED_BYTES
        ):
            graph = read_with_preview(
                edges.path, places, format, None, choices, preview or Preview()
            )
        _require_room(graph.m)
        return _hold(graph)

    title, python = name.partition(".")[0] or "graph", f"graph = hrgviz.read({name!r}{more})"
    # Patiently, since a small file may expand to a large graph.
    return Source(object(), title, python, load, jobs.PATIENT, "Reading the file")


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
