"""The stages that load the graph which the settings ask for."""

import functools
import time
from dataclasses import dataclass

from hrgviz.dashboard.engine.evaluation import Input
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.stages.queues import LONG_RUNNING, SMALL
from hrgviz.dashboard.stages.sources import Given, Sampled, Shipped, Source, Uploaded
from hrgviz.dashboard.tab import Tab
from hrgviz.graph import Graph
from hrgviz.model import Model, sample

GIVEN: Input[Given | None] = Input(None)
UPLOADED: Input[Uploaded | None] = Input(None)


@dataclass(frozen=True, eq=False)
class LoadedGraph:
    """A graph, where it came from, and the seconds that loading it took."""

    source: Source
    graph: Graph
    seconds: float

    @property
    def model(self) -> Model | None:
        return self.source.model if isinstance(self.source, Sampled) else None


def loaded_graph(tab: Tab) -> LoadedGraph | Work[LoadedGraph]:
    """Load the graph of the settings. Until a file has been read, "upload" shows the sample."""
    settings = tab.settings
    if settings.source == "upload":
        if readable := _last_readable_upload(tab):
            return readable
        if given := tab.get(GIVEN):
            return Work(_load, (given,))
    source = Shipped(settings.example) if settings.source == "example" else Sampled(settings.model)
    is_sampled = isinstance(source, Sampled)
    queue = source.queue if isinstance(source, Sampled) else SMALL
    return Work(
        _load,
        (source,),
        queue,
        activity="Sampling" if is_sampled else "Loading the graph",
        product="the graph",
        is_urgent=True,
        is_brief=queue is SMALL,
        delays_page=queue is SMALL,
    )


def uploaded_graph(tab: Tab) -> Work[LoadedGraph] | None:
    """Read the uploaded file, if there is one."""
    if (source := tab.get(UPLOADED)) is None:
        return None
    # A small file may expand to a large graph.
    return Work(_load, (source,), LONG_RUNNING, "Reading the file", "the graph", is_urgent=True)


def _last_readable_upload(tab: Tab) -> LoadedGraph | None:
    """Return the uploaded graph. A file that cannot be read leaves the one before it in place."""
    if tab.read(uploaded_graph).has_failed:
        return tab.last_value(uploaded_graph)
    return tab.get(uploaded_graph)


def _load(source: Source) -> LoadedGraph:
    if isinstance(source, Sampled):
        _compile_sampler(is_noisy=source.model.temperature > 0)
    start = time.perf_counter()
    graph = source.load()
    return LoadedGraph(source, graph, time.perf_counter() - start)


@functools.cache
def _compile_sampler(is_noisy: bool) -> None:
    """Compile the sampler beforehand, so that the time shown for sampling leaves that out."""
    sample(50, temperature=0.5 if is_noisy else 0.0)
