"""Sample hyperbolic random graphs, find their maximum cliques, and draw both.

>>> import hrgviz
>>> graph = hrgviz.sample(2000, alpha=0.75, avg_degree=10, seed=1)
>>> hrgviz.max_clique(graph).exact
True
"""

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

__all__ = [
    "Explorer",
    "Graph",
    "InputError",
    "Result",
    "Step",
    "embed",
    "from_edges",
    "from_networkx",
    "from_points",
    "max_clique",
    "network_table",
    "plot_cactus",
    "plot_disk",
    "plot_kernel_sizes",
    "plot_phase_table",
    "plot_running_times",
    "plot_timings",
    "read",
    "read_network",
    "sample",
    "sweep",
    "trace",
    "write",
]

if TYPE_CHECKING:
    from hrgviz.clique import Result, max_clique
    from hrgviz.clique.trace import Step, trace
    from hrgviz.dashboard.explorer import Explorer
    from hrgviz.embedding import embed
    from hrgviz.errors import InputError
    from hrgviz.experiments import network_table, read_network, sweep
    from hrgviz.export import write
    from hrgviz.graph import Graph, from_edges
    from hrgviz.io import from_networkx, read
    from hrgviz.model import from_points, sample
    from hrgviz.plots.disk import plot_disk
    from hrgviz.plots.figures.paper import (
        plot_cactus,
        plot_kernel_sizes,
        plot_phase_table,
        plot_running_times,
    )
    from hrgviz.plots.timings import plot_timings

# Names load on first use, so the command line and cluster workers never import the plotting stack.
_HOMES = {
    "Explorer": "dashboard.explorer",
    "Graph": "graph",
    "InputError": "errors",
    "Result": "clique",
    "Step": "clique.trace",
    "embed": "embedding",
    "from_edges": "graph",
    "from_networkx": "io",
    "from_points": "model",
    "max_clique": "clique",
    "network_table": "experiments",
    "plot_cactus": "plots.figures.paper",
    "plot_disk": "plots.disk",
    "plot_kernel_sizes": "plots.figures.paper",
    "plot_phase_table": "plots.figures.paper",
    "plot_running_times": "plots.figures.paper",
    "plot_timings": "plots.timings",
    "read": "io",
    "read_network": "experiments",
    "sample": "model",
    "sweep": "experiments",
    "trace": "clique.trace",
    "write": "export",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hrgviz' has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"hrgviz.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
