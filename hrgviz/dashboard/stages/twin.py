"""Fit the model to a network, and compare the network with samples of that model, its twins."""

from dataclasses import dataclass
from typing import Any

from hrgviz.dashboard.engine.evaluation import Input
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.stages.queues import LONG_RUNNING
from hrgviz.dashboard.stages.result import shown_graph, solved_graph
from hrgviz.dashboard.stages.sources import Source
from hrgviz.dashboard.stages.statistics import Statistics, measure
from hrgviz.dashboard.tab import Tab
from hrgviz.glossary import GLOSSARY
from hrgviz.model.fitting import fit_model


@dataclass(frozen=True, eq=False)
class Twin:
    """A `Twin` holds the model's parameters that fit a network, and that network's measures.

    Attributes
    ----------
    title
        The name of the network.
    original
        The network's statistics, which the page shows beside those of each sample.
    parameters
        The fitted settings, by name.
    misfits
        A sentence for each way in which the model fails to fit.
    """

    title: str
    original: Statistics
    parameters: dict[str, Any]
    misfits: list[str]


# Both go back to None when the user chooses another source or another example.
_REQUESTED_FOR: Input[Source | None] = Input(None, until={"source", "example"})
COMPARED_TWIN: Input[Twin | None] = Input(None, until={"source", "example"})


def request_twin(tab: Tab) -> None:
    """Start fitting the model to the network on the page."""
    if loaded := tab.get_or_none(shown_graph):
        tab.set(_REQUESTED_FOR, loaded.source)


def fitted_twin(tab: Tab) -> Work[Twin] | None:
    """Fit the model to the network on the page, if the user has asked for that."""
    source = tab.get(_REQUESTED_FOR)
    if source is None or source != tab.get(shown_graph).source:
        return None
    arguments = tab.get(solved_graph), tab.get(shown_graph).title
    return Work(find_twin, arguments, LONG_RUNNING, "Fitting the model", "the twin")


def show_twin(tab: Tab, twin: Twin | None) -> None:
    """Finish the user's request: set the sliders to the twin, and open the comparison."""
    if twin and tab.get(_REQUESTED_FOR):
        tab.settings.param.update(twin.parameters, source="sampled", view="statistics")
        tab.set(COMPARED_TWIN, twin)


def is_twin_shown(tab: Tab) -> bool:
    """Return whether the graph on the page was sampled with the compared twin's parameters."""
    twin, sliders = tab.get(COMPARED_TWIN), tab.get(shown_graph).sliders
    if twin is None or sliders is None:
        return False
    return sliders == sliders._replace(**twin.parameters)


def find_twin(solved: SolvedGraph, title: str) -> Twin:
    """Fit the model to a graph, and limit the parameters to the ranges of the sliders."""
    parameters, misfits = fit_model(solved.graph)
    for key, value in parameters.items():
        low, high = Settings.fields()[key].limits
        if not low <= value <= high:
            parameters[key] = min(max(value, low), high)
            name = GLOSSARY[key].name
            misfits.append(f"{name} would be {value:,}, but the page has {low:,} to {high:,}.")
    return Twin(title, measure(solved), parameters, misfits)
