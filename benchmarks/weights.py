"""Compare the heaviest clique and the maximal cliques with igraph's and networkx's.

python -m benchmarks.weights [TABLE ...]
"""

import argparse
import importlib.util
import itertools
import multiprocessing
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

import hrgviz
from benchmarks.options import new_parser, parse_options
from benchmarks.public_data import public_data
from benchmarks.solving import ours, shuffled
from benchmarks.tables import figure, median_and_range, milliseconds, print_table
from benchmarks.timing import Side, TimedRun, fastest, paired_rounds, ratios, timed


class WeightsScale(NamedTuple):
    """A `WeightsScale` holds the inputs of the benchmark, for a full run or a tiny one."""

    samples: Sequence[tuple[int, float, float]]  # n, α and T in the table `heaviest`
    large_n: int
    large_samples: Sequence[tuple[float, float]]  # α and T
    sides: Sequence[int]  # of the complete bipartite graphs


FULL = WeightsScale(
    samples=((10**4, 0.6, 0), (10**5, 0.75, 0), (10**5, 0.95, 0), (10**5, 0.75, 0.5)),
    large_n=10**6,
    large_samples=((0.55, 0), (0.75, 0), (0.85, 0), (0.95, 0), (0.55, 0.5), (0.75, 0.5)),
    sides=(632, 2000),
)
TINY = WeightsScale([(300, 0.75, 0.5)], 1000, [(0.75, 0)], [20])

HAS_IGRAPH = importlib.util.find_spec("igraph") is not None


def networks(tiny: bool) -> Iterator[tuple[str, hrgviz.Graph]]:
    """Yield the name and the graph of each SNAP network in the public data."""
    folder = public_data("corpus/snap", tiny)
    for path in sorted(folder.iterdir()) if folder else ():
        yield path.name.partition(".")[0], shuffled(hrgviz.read(path))


def answered(work: Callable[[], object]) -> Side:
    """Return a side that times `work`, and answers with what that returns."""

    def run() -> TimedRun:
        start = time.perf_counter()
        answer = work()
        return TimedRun(time.perf_counter() - start, answer)

    return run


def within_limit(work: Callable[[], object], seconds: float) -> Side:
    """Return a side like `answered`, which runs in a process that is ended at the limit."""

    def run() -> TimedRun | None:
        context = multiprocessing.get_context("fork")  # the process inherits the peer's graph
        receiver, sender = context.Pipe(duplex=False)
        process = context.Process(target=lambda: sender.send(answered(work)()))
        process.start()
        outcome = receiver.recv() if receiver.poll(seconds) else None
        process.kill()
        process.join()
        return outcome

    return run


def heaviest(options: argparse.Namespace) -> None:
    """Print the time for the heaviest clique, with weights from 1 to 200, beside the peers'."""

    def row(name: str, graph: hrgviz.Graph) -> list[str]:
        weights = np.random.default_rng(0).integers(1, 201, graph.n)
        network, listed = graph.to_networkx(), weights.tolist()
        nx.set_node_attributes(network, dict(enumerate(listed)), "weight")
        by_networkx = within_limit(lambda: nx.max_weight_clique(network)[1], options.limit)
        by_igraph = None
        if HAS_IGRAPH:
            work = partial(_heaviest_maximal_clique, graph.to_igraph(), listed)
            by_igraph = within_limit(work, options.limit)
        hrgviz.max_clique(graph, weight=weights)  # compiles
        own = answered(lambda: hrgviz.max_clique(graph, weight=weights).weight)
        times = paired_rounds(own, by_igraph, by_networkx, rounds=options.rounds)
        speedups = ratios(fastest(*times[1:]), times[0])
        return [name, *map(milliseconds, times), median_and_range(speedups)]

    samples = (
        (f"HRG, n = {n:,}, α = {alpha}, T = {T}", shuffled(hrgviz.sample(n, alpha, temperature=T)))
        for n, alpha, T in options.scale.samples
    )
    header = ("graph", "hrgviz, ms", "igraph, ms", "networkx, ms", "speed-up")
    print_table(header, itertools.starmap(row, itertools.chain(samples, networks(options.tiny))))


def _heaviest_maximal_clique(graph: Any, weights: list[int]) -> int:
    """Return the greatest weight of a clique by igraph, whose Python package has no call for it."""
    return max(sum(map(weights.__getitem__, clique)) for clique in graph.maximal_cliques())


def large_heaviest(options: argparse.Namespace) -> None:
    """Print the time for the heaviest clique with real weights, over that without weights."""
    n, random = options.scale.large_n, np.random.default_rng(0)

    def row(alpha: float, temperature: float) -> list[object]:
        graph = hrgviz.sample(n, alpha, temperature=temperature)
        kinds = random.random(n), random.exponential(size=n)
        works = [partial(hrgviz.max_clique, graph, weight=weights) for weights in kinds]
        for work in works:
            work()  # compiles
        plain, *weighted = paired_rounds(ours(graph), *map(timed, works), rounds=options.rounds)
        slowdowns = (median_and_range(ratios(each, plain)) for each in weighted)
        return [alpha, temperature, milliseconds(plain), *slowdowns]

    header = (f"α at n = {n:,}", "T", "no weights, ms", "uniform ÷ that", "exponential ÷ that")
    print_table(header, itertools.starmap(row, options.scale.large_samples))


def maximal(options: argparse.Namespace) -> None:
    """Print the time to make a list of the maximal cliques, from two least sizes, beside igraph."""

    def row(name: str, graph: hrgviz.Graph, least: int) -> list[object]:
        next(hrgviz.maximal_cliques(graph, least))  # compiles
        own = answered(lambda: len(list(hrgviz.maximal_cliques(graph, least))))
        peer = None
        if HAS_IGRAPH:
            cliques = graph.to_igraph().maximal_cliques
            peer = within_limit(lambda: len(cliques(least)), options.limit)
        if peer and not peer():  # there may be billions, which no list could hold
            return [name, least, "–", "–", "over the limit", "–"]
        mine, theirs = paired_rounds(own, peer, rounds=options.rounds)
        speedups = median_and_range(ratios(theirs, mine))
        return [name, least, f"{mine.answer:,}", milliseconds(mine), milliseconds(theirs), speedups]

    rows = (
        row(name, graph, least)
        for name, graph in networks(options.tiny)
        for least in (max(hrgviz.max_clique(graph).size - 3, 1), 3)
    )
    print_table(("graph", "`min_size`", "cliques", "hrgviz, ms", "igraph, ms", "speed-up"), rows)


def bipartite(options: argparse.Namespace) -> None:
    """Print the time of each listing for one clique of a complete bipartite graph."""

    def row(side: int) -> list[str]:
        graph = hrgviz.from_edges(np.indices((side, side)).reshape(2, -1).T + np.array([0, side]))
        listings = hrgviz.all_max_cliques, partial(hrgviz.maximal_cliques, min_size=2)
        for each in listings:
            next(itertools.islice(each(graph), 1, None))  # compiles
        sides = [answered(lambda each=each: sum(1 for _ in each(graph))) for each in listings]
        times = paired_rounds(*sides, rounds=options.rounds)
        return [
            f"K({side}, {side})",
            f"{graph.m:,}",
            *(figure(1e9 * t.median / graph.m) for t in times),
        ]

    header = ("graph", "cliques", "`all_max_cliques`, ns each", "`maximal_cliques`, ns each")
    print_table(header, map(row, options.scale.sides))


TABLES = {
    "heaviest": heaviest,
    "large-heaviest": large_heaviest,
    "maximal": maximal,
    "bipartite": bipartite,
}


def main() -> None:
    """Parse the command line, and print the chosen tables."""
    parser = new_parser(__doc__, tables=TABLES, rounds=3)
    parser.add_argument("--limit", type=float, default=10, help="seconds for a peer's run (10)")
    parser.set_defaults(scale=FULL)
    options = parse_options(parser, rounds=1, scale=TINY)
    for table in options.tables:
        TABLES[table](options)


if __name__ == "__main__":
    main()
