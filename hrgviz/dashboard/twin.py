"""A network's model twin: the settings that sample it, and the network's measures beside it."""

from typing import Any, NamedTuple

from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.solved_graph import SolvedGraph, Statistics, measure_statistics
from hrgviz.glossary import GLOSSARY
from hrgviz.model.fitting import fit_model


class Twin(NamedTuple):
    title: str  # of the network
    original: Statistics
    parameters: dict[str, Any]
    misfits: list[str]


def find_twin(solved: SolvedGraph) -> Twin:
    """The fitted parameters, as far as the sliders reach."""
    parameters, misfits = fit_model(solved.graph)
    for key, value in parameters.items():
        low, high = Settings.fields()[key].limits
        if not low <= value <= high:
            parameters[key] = min(max(value, low), high)
            name = GLOSSARY[key].name
            misfits.append(f"{name} would be {value:,}, but the page has {low:,} to {high:,}.")
    return Twin(solved.source.title, measure_statistics(solved), parameters, misfits)
