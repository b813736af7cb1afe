# The public names: for editors and type checkers, and for lazy_loader when one is first used.
from .certificates.certifying import certify as certify
from .certificates.verifying import verify as verify
from .clique import Result as Result, all_max_cliques as all_max_cliques, max_clique as max_clique
from .clique.maximal import maximal_cliques as maximal_cliques
from .clique.trace import Step as Step, trace as trace
from .conversion.edges import from_edges as from_edges
from .conversion.objects import (
    as_graph as as_graph,
    from_adjacency as from_adjacency,
    from_networkx as from_networkx,
)
from .dashboard.explorer import Explorer as Explorer
from .embedding import embed as embed
from .embedding.quality import embedding_quality as embedding_quality
from .embedding.routing import distance as distance, greedy_route as greedy_route
from .errors import InputError as InputError
from .experiments import (
    network_table as network_table,
    read_network as read_network,
    sweep as sweep,
)
from .experiments.exponents import exponents as exponents
from .export.graphs import write as write
from .export.plots import draw as draw, save as save
from .graph import Graph as Graph
from .inner import sample_inner as sample_inner
from .io.reading import read as read
from .model import from_points as from_points, sample as sample
from .model.fitting import fit as fit
from .plots.charts.paper import (
    plot_cactus as plot_cactus,
    plot_kernel_sizes as plot_kernel_sizes,
    plot_phase_table as plot_phase_table,
    plot_running_times as plot_running_times,
    plot_sweep as plot_sweep,
)
from .plots.charts.timings import plot_timings as plot_timings
from .plots.disk.plot import plot_disk as plot_disk
from .twins.comparison import compare as compare
from .twins.sampling import twin as twin

__version__: str
