"""Fit the model's parameters to a network, and keep its measures for comparing it with samples."""

from dataclasses import dataclass
from typing import Any

from hrgviz.dashboard.engine.evaluation import Input
from hrgviz.dashboard.engine.work import Work
from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.solved_graph import SolvedGraph
from hrgviz.dashboard.stages.queues import LONG_RUNNING
from hrgviz.dashboard.stages.result import layout, shown_graph, solved_graph
from hrgviz.dashboard.stages.statistics import Statistics, measure
from hrgviz.dashboard.tab import Tab
from hrgviz.glossary import GLOSSARY
from hrgviz.graph import is_inner_subgraph
from hrgviz.model.fitting import fit_model


@dataclass(frozen=True, eq=False)
class FittedModel:
    """A `FittedModel` holds the model's parameters that fit a network, and that network's measures.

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


# It goes back to None when the user chooses another source or another example.
COMPARED_FIT: Input[FittedModel | None] = Input(None, until={"source", "example"})


def is_whole_network(tab: Tab) -> bool:
    """Return whether the graph is an example or the user's own, and not an inner subgraph."""
    loaded = tab.get(shown_graph)
    return loaded.sliders is None and not is_inner_subgraph(loaded.graph)


def fitted_model(tab: Tab) -> Work[FittedModel] | None:
    """Fit the model to the graph on the page, if that is a whole network."""
    if not tab.get(is_whole_network):
        return None
    tab.get(layout)  # the solved graph changes when its layout comes, which would restart the work
    arguments = tab.get(solved_graph), tab.get(shown_graph).title
    return Work(_fit, arguments, LONG_RUNNING, "Fitting the model", "the fitted model")


def set_sliders_to_fit(tab: Tab) -> None:
    """Sample a graph with the fitted parameters, and show its degrees beside the network's."""
    if tab.read(fitted_model).is_current and (fitted := tab.get(fitted_model)):
        tab.settings.param.update(fitted.parameters, source="sampled", topic="degrees")
        tab.set(COMPARED_FIT, fitted)


def has_fitted_parameters(tab: Tab) -> bool:
    """Return whether the graph on the page was sampled with the compared fit's parameters."""
    fitted, sliders = tab.get(COMPARED_FIT), tab.get(shown_graph).sliders
    if fitted is None or sliders is None:
        return False
    return sliders == sliders._replace(**fitted.parameters)


def _fit(solved: SolvedGraph, title: str) -> FittedModel:
    """Fit the model to a graph, and limit the parameters to the ranges of the sliders."""
    parameters, misfits = fit_model(solved.graph)
    for key, value in parameters.items():
        low, high = Settings.fields()[key].limits
        if not low <= value <= high:
            parameters[key] = min(max(value, low), high)
            name = GLOSSARY[key].name
            misfits.append(f"{name} would be {value:,}, but the page has {low:,} to {high:,}.")
    return FittedModel(title, measure(solved), parameters, misfits)
