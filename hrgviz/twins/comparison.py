"""Set a network's statistics beside those of many of its twins."""

from __future__ import annotations

import math
import statistics
import threading
import warnings
from typing import TYPE_CHECKING, NamedTuple

from hrgviz.clique import max_clique
from hrgviz.conversion.objects import GraphLike, as_graph
from hrgviz.errors import require_event, require_integer
from hrgviz.graph import Graph, is_inner_subgraph
from hrgviz.twins.fitting import fit_twin_model
from hrgviz.twins.measures import measure
from hrgviz.twins.sampling import count_newly_isolated, draw_twin
from hrgviz.utils.limits import MAX_SEED
from hrgviz.utils.progress import cancellable_by, checkpoint, unreported
from hrgviz.utils.progress_line import shown_progress

if TYPE_CHECKING:
    import pandas

SEARCH_SECONDS = 10.0  # the time limit of each search for a maximum clique
_MOST_TWINS = 100_000


class Row(NamedTuple):
    """A `Row` holds a statistic of the network, and its mean and interval over the twins.

    A value that is undefined or not proven is NaN.
    """

    network: float
    mean: float
    low: float
    high: float


class Comparison(NamedTuple):
    """A `Comparison` holds the table that `compare` returns, and how it came about.

    Attributes
    ----------
    rows
        The `Row` of each statistic, by its name.
    twins
        The number of twins.
    coverage
        The least probability with which a further twin falls in a row's interval.
    temperature
        The temperature at which the twins were drawn.
    is_network_proven, are_twins_proven
        Whether ω is proven for the network, and for every twin. If not, it is NaN in `rows`.
    caveats
        A sentence for each thing that limits the comparison, such as a misfit or an unproven ω.
    notes
        The caveats, and then a sentence on the vertices that came out isolated, if any did.
    """

    rows: dict[str, Row]
    twins: int
    coverage: float
    temperature: float
    is_network_proven: bool
    are_twins_proven: bool
    caveats: tuple[str, ...]
    notes: tuple[str, ...]


def compare(
    graph: GraphLike, twins: int = 20, seed: int = 0, *, cancel: threading.Event | None = None
) -> pandas.DataFrame:
    """Set a network's clique number and other statistics beside those of its twins.

    The twins are `twin(graph, seed)`, `twin(graph, seed + 1)` and so on. Each statistic gets a
    prediction interval, which says where a further twin would fall. So a network outside it differs
    from the model in a way that chance seldom explains.

    Of N twins, the interval runs from the k-th lowest value to the k-th highest, where k is
    (N + 1) // 40 but at least 1. A further twin falls in it with a probability of at least
    1 − 2k / (N + 1), whatever the distribution. That is 90% for 20 twins, and 95% from 39 on.

    Parameters
    ----------
    graph : Graph or graph-like
        A `Graph`, or anything that `as_graph` accepts. It needs no coordinates.
    twins : int, default 20
        The number of twins, from 1 to 100,000.
    seed : int, default 0
        The seed of the first twin, from 0 to 2⁶⁴ − 1. After that last seed comes 0.
    cancel : threading.Event, optional
        An event that another thread may set to stop the work.

    Returns
    -------
    pandas.DataFrame
        The columns are `network`, and the twins' `mean`, `low` and `high`. The rows are
        `clique_size` (ω), `kernel_size`, `degeneracy`, `clustering` (the mean over the vertices
        with two or more neighbours), `triangles` and `assortativity` (of the degrees). An undefined
        value is NaN, and so is an ω that ten seconds of search did not prove. The table's `attrs`
        hold the twins' `temperature`, the intervals' `coverage`, and the `notes`: each warning, and
        how many vertices came out isolated.

    Raises
    ------
    InputError
        If an argument is invalid, or if memory would run out.
    concurrent.futures.CancelledError
        If `cancel` was set.

    Warns
    -----
    UserWarning
        If the model cannot reach the network's clustering, if an ω is not proven, if only some
        twins have an assortativity, or if the graph is an inner subgraph.

    See Also
    --------
    twin : Draws one twin.

    Examples
    --------
    >>> import hrgviz, networkx
    >>> table = hrgviz.compare(networkx.les_miserables_graph())
    >>> table.loc["clique_size"].to_dict()
    {'network': 10.0, 'mean': 8.4, 'low': 7.0, 'high': 10.0}
    """
    import pandas

    graph, twins = as_graph(graph), require_integer("twins", twins, 1, _MOST_TWINS)
    seed = require_integer("seed", seed, 0, MAX_SEED)
    require_event(cancel)
    with shown_progress(), cancellable_by(cancel):
        found = compare_with_twins(graph, twins, seed)
    if found.caveats:
        warnings.warn(" ".join(found.caveats), stacklevel=2)
    index = pandas.Index(list(found.rows), name="statistic")
    table = pandas.DataFrame(list(found.rows.values()), index, dtype=float)
    table.attrs.update(temperature=found.temperature, coverage=found.coverage, notes=found.notes)
    return table


def compare_with_twins(graph: Graph, twins: int = 20, seed: int = 0) -> Comparison:
    """Compare as `compare` does, but return a plain record and give no warning."""
    model = fit_twin_model(graph)
    checkpoint("Measuring the network")
    with unreported():
        omega, unproven = _clique_number(graph, "the network")
        own = {"clique_size": omega, **measure(graph)}
    values: dict[str, list[float]] = {name: [] for name in own}
    isolated, unproven_twin = 0, ""
    for number in range(twins):
        checkpoint("Measuring the twins", number / twins)
        twin_seed = (seed + number) % (MAX_SEED + 1)
        with unreported():
            drawn = draw_twin(model, twin_seed)
            if not unproven_twin:
                omega, unproven_twin = _clique_number(drawn, f"the twin of seed {twin_seed}")
            for name, value in {"clique_size": omega, **measure(drawn)}.items():
                values[name].append(value)
        isolated += count_newly_isolated(graph, drawn)
    if unproven_twin:
        values["clique_size"] = []  # the twins that are quick to solve are no fair sample
    caveats = (
        "This compares the inner subgraph alone." if is_inner_subgraph(graph) else "",
        model.misfit,
        unproven,
        unproven_twin,
        _undefined_caveat(values["assortativity"]),
    )
    return Comparison(
        rows={name: _row(own[name], values[name]) for name in own},
        twins=twins,
        coverage=1 - 2 * _end_rank(twins) / (twins + 1),
        temperature=model.radii.temperature,
        is_network_proven=not unproven,
        are_twins_proven=not unproven_twin,
        caveats=tuple(filter(None, caveats)),
        notes=tuple(filter(None, (*caveats, _isolated_note(isolated / twins, graph.n)))),
    )


def _clique_number(graph: Graph, name: str) -> tuple[float, str]:
    """Return ω and "", or NaN and a sentence with its bounds if the search runs out of time."""
    result = max_clique(graph, time_limit=SEARCH_SECONDS)
    checkpoint("Finding a maximum clique")  # a cancelled search returns like one out of time
    if result.exact:
        return result.size, ""
    return math.nan, (
        f"ω is left out for {name}: a search of {SEARCH_SECONDS:g} seconds showed only that it is "
        f"from {result.size:,} to {result.upper_bound:,}."
    )


def _end_rank(count: int) -> int:
    """Return k: the interval of `count` values runs from the k-th lowest to the k-th highest."""
    return max((count + 1) // 40, 1)


def _row(own: float, values: list[float]) -> Row:
    """Return the row of a statistic, from those of the twins' values that are defined."""
    known = sorted(value for value in values if not math.isnan(value))
    if not known:
        return Row(own, math.nan, math.nan, math.nan)
    k = _end_rank(len(known))
    return Row(own, statistics.mean(known), known[k - 1], known[-k])


def _undefined_caveat(assortativities: list[float]) -> str:
    """Return a sentence if only some of the twins have an assortativity, or else ""."""
    undefined, count = sum(map(math.isnan, assortativities)), len(assortativities)
    if undefined in (0, count):
        return ""
    return f"Assortativity is undefined for {undefined:,} of {count:,} twins; its row omits them."


def _isolated_note(mean_isolated: float, n: int) -> str:
    """Return a sentence on the vertices that came out isolated in a twin, or "" if none did."""
    if not mean_isolated:
        return ""
    count = f"{mean_isolated:,.0f}" if mean_isolated >= 10 else f"{mean_isolated:.2g}"
    return (
        f"On average {count} of the {n:,} vertices came out isolated in a twin, as the model has "
        "it: it keeps only the expected degrees."
    )
