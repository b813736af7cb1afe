"""Load the graph that the settings ask for."""

import functools
import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from hrgviz.dashboard.engine.evaluation import Input
from hrgviz.dashboard.engine.outcomes import Failed
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.fields import as_text
from hrgviz.dashboard.stages.queues import LONG_RUNNING, SMALL, is_live, queue_for
from hrgviz.dashboard.stages.sources import (
    Given,
    Refusal,
    Sampled,
    Shipped,
    Source,
    Uploaded,
    UploadReport,
)
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.threshold_scale import limits_of, thresholded
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.inner import sample_inner
from hrgviz.model import Model, sample
from hrgviz.utils.weight_limits import WeightLimits

GIVEN: Input[Given | None] = Input(None)
UPLOADED: Input[Uploaded | None] = Input(None)


@dataclass(frozen=True, eq=False)
class LoadedGraph:
    """A `LoadedGraph` holds a graph, its source and its loading time.

    An upload also has a `report`, and an inner subgraph the seconds of its `phases`. If a
    threshold has cut off edges, `whole` is the graph before that, and `limits` is the threshold.
    """

    source: Source
    graph: Graph
    seconds: float
    report: UploadReport | None = None
    phases: Mapping[str, float] = field(default_factory=dict)
    whole: Graph | None = None
    limits: WeightLimits | None = None

    @property
    def title(self) -> str:
        """Return the name that downloads start with, which tells the threshold if there is one."""
        if self.limits is None:
            return self.source.title
        low, high, is_absolute = self.limits
        rule = f"max-weight-{as_text(high)}" if low is None else f"min-weight-{as_text(low)}"
        return f"{self.source.title}-{rule}{'-absolute' if is_absolute else ''}"

    @property
    def sliders(self) -> Model | None:
        """Return the sliders' values that gave the graph, or None if the page did not sample it."""
        return self.source.model if isinstance(self.source, Sampled) else None


def loaded_graph(tab: Tab) -> LoadedGraph | Work[LoadedGraph]:
    """Return the source's graph, without the edges that the threshold cuts off."""
    whole, limits = tab.get(source_graph), tab.get_or_none(weight_limits)
    if limits is None:
        return whole
    queue = queue_for(whole.graph)
    return Work(
        _apply_threshold,
        (whole, limits),
        queue,
        activity="Applying the threshold",
        product="the graph",
        is_urgent=True,
        is_brief=is_live(whole.graph),
        delays_page=queue is SMALL,
    )


def weight_limits(tab: Tab) -> WeightLimits | None:
    """Return the threshold of the settings, or raise `InputError` if the graph has no weights."""
    if (threshold := tab.settings.threshold) is None:
        return None
    if tab.get(source_graph).graph.weights is None:
        raise InputError("Ignored: threshold needs a graph whose edges have weights.")
    return limits_of(threshold, tab.settings.threshold_rule)


def source_graph(tab: Tab) -> LoadedGraph | Work[LoadedGraph]:
    """Load the graph of the source that the settings ask for.

    Until a file has been read, the source "upload" gives the graph that was passed to `Explorer`,
    or else the sampled one.
    """
    settings = tab.settings
    if settings.source == "upload":
        if readable := last_readable_upload(tab):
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
        is_held=queue is not SMALL and tab.is_dragging(),  # the preview needs the cores meanwhile
        is_brief=queue is SMALL,
        delays_page=queue is SMALL,
    )


def sampled_source(tab: Tab) -> Sampled | None:
    """Return the source of the graph that the settings ask for, if the page samples that."""
    settings = tab.settings
    if settings.source == "upload":
        is_reading = tab.get(UPLOADED) and not tab.read(uploaded_graph).has_failed
        if is_reading or tab.last_value(uploaded_graph) or tab.get(GIVEN):
            return None
    return None if settings.source == "example" else Sampled(settings.model)


def uploaded_graph(tab: Tab) -> Work[LoadedGraph] | None:
    """Read the uploaded file, if there is one."""
    if (source := tab.get(UPLOADED)) is None:
        return None
    # A small file may expand to a large graph.
    return Work(_read, (source,), LONG_RUNNING, "Reading the file", "the graph", is_urgent=True)


def last_readable_upload(tab: Tab) -> LoadedGraph | None:
    """Return the uploaded graph. A file that cannot be read leaves the one before it in place."""
    if tab.read(uploaded_graph).has_failed:
        return tab.last_value(uploaded_graph)
    return tab.get(uploaded_graph)


def upload_report(tab: Tab) -> UploadReport | None:
    """Return how the uploaded file was read, once that has ended with a graph or an error."""
    outcome = tab.read(uploaded_graph).outcome
    if isinstance(outcome, Failed):
        return outcome.error.report if isinstance(outcome.error, Refusal) else None
    loaded = tab.get(uploaded_graph)
    return loaded.report if loaded else None


def is_upload_refused(tab: Tab) -> bool:
    """Return whether the settings ask for an upload that could not be read."""
    return tab.settings.source == "upload" and tab.read(uploaded_graph).has_failed


def _apply_threshold(loaded: LoadedGraph, limits: WeightLimits) -> LoadedGraph:
    graph = thresholded(loaded.graph, limits)
    return replace(loaded, graph=graph, whole=loaded.graph, limits=limits)


def _read(source: Uploaded) -> LoadedGraph:
    """Read an upload, and measure how long that takes."""
    start = time.perf_counter()
    graph, report = source.read()
    return LoadedGraph(source, graph, time.perf_counter() - start, report)


def _load(source: Sampled | Shipped | Given) -> LoadedGraph:
    """Load the graph of any source but an upload, and measure how long that takes."""
    if isinstance(source, Sampled):
        _compile_sampler(is_noisy=source.model.temperature > 0, is_inner=source.is_inner)
    start = time.perf_counter()
    graph, phases = source.load() if isinstance(source, Sampled) else (source.load(), {})
    return LoadedGraph(source, graph, time.perf_counter() - start, phases=phases)


@functools.cache
def _compile_sampler(is_noisy: bool, is_inner: bool) -> None:
    """Compile the sampler beforehand, so that the time shown for sampling leaves that out."""
    sample(50, temperature=0.5 if is_noisy else 0.0)
    if is_inner and not is_noisy:
        sample_inner(10**5)
