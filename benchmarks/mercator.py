"""Compare the maps of `embed` with Mercator's, which are read from its output files."""

import re
import statistics
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

import hrgviz
from benchmarks.tables import NO_FIGURE, figure
from benchmarks.timing import ABSENT
from hrgviz.utils.threads import using_threads

SEEDS = range(3)
# Each network's file in the corpus, or None for a sample. `embed` was tuned on the first five.
NETWORKS = {
    "email-Eu-core": "snap/email-Eu-core.txt.gz",
    "polblogs": "formats/polblogs.gml",
    "ca-GrQc": "snap/ca-GrQc.txt",
    "netscience": "formats/ca-netscience.mtx",
    "hrg": None,
    "dolphins": "formats/soc-dolphins.mtx",
    "got": "formats/got-network.graphml",
    "adjnoun": "formats/out.adjnoun_adjacency_adjacency",
    "jazz": "formats/jazz.net",
    "marvel": "formats/marvel-unimodal-edges.csv",
    "email-dnc": "formats/email-dnc.edges",
}
HEADER = [
    "`embed` / Mercator",
    "n",
    "greedy success",
    "AUC",
    "AUC, held out",
    "CPU seconds",
    "speed-up",
]
_OTHER_PAIRS = 100_000


class Network(NamedTuple):
    """A `Network` holds the two connected graphs that are embedded, with the same labels.

    `rest` is the giant component of `whole` without a random tenth of its edges.
    """

    whole: hrgviz.Graph
    rest: hrgviz.Graph


class Scores(NamedTuple):
    """A `Scores` holds the measures of one program's maps of a network."""

    greedy_success: float
    auc: float
    held_out_auc: float


def load_network(corpus: Path, file: str | None) -> Network:
    """Return the giant component of a network, numbered at random, and the rest of it."""
    graph = hrgviz.read(corpus / file) if file else hrgviz.sample(2000, temperature=0.5)
    rng, members = np.random.default_rng(1), _giant_component(graph)
    numbers = np.full(graph.n, -1)
    numbers[members] = rng.permutation(len(members))
    edges = numbers[graph.edges()]
    whole = hrgviz.from_edges(edges[edges[:, 0] >= 0], n=len(members))
    is_kept = rng.permutation(whole.m) >= whole.m // 10
    thinned = hrgviz.from_edges(whole.edges()[is_kept], n=whole.n)
    return Network(whole, thinned.subgraph(_giant_component(thinned)))


def _giant_component(graph: hrgviz.Graph) -> np.ndarray:
    """Return the vertices of the largest component."""
    _, component = connected_components(graph.to_scipy(), directed=False)
    return np.flatnonzero(component == np.bincount(component).argmax())


def write_edge_lists(folder: Path, name: str, network: Network) -> None:
    """Write the two inputs of Mercator: NAME.edge and NAME-rest.edge."""
    folder.mkdir(parents=True, exist_ok=True)
    for stem, graph in zip((name, f"{name}-rest"), network, strict=True):
        np.savetxt(folder / f"{stem}.edge", graph.labels[graph.edges()], "%d")


def scores(maps: Network) -> Scores:
    """Return the measures of a network whose two graphs have coordinates."""
    quality = hrgviz.embedding_quality(maps.whole)
    return Scores(quality["greedy_success"], quality["auc"], held_out_auc(*maps))


def held_out_auc(whole: hrgviz.Graph, rest: hrgviz.Graph) -> float:
    """Return the chance that an edge of `whole` that `rest` lacks is shorter than a non-edge.

    Distances are those in the map of `rest`, and only pairs of its vertices count.
    """
    seen = rest.labels[rest.edges()]
    edges = whole.labels[whole.edges()]
    held_out = edges[np.isin(edges, rest.labels).all(axis=1) & ~_is_among(edges, seen)]
    pairs = np.random.default_rng(0).choice(np.sort(rest.labels), (_OTHER_PAIRS, 2))
    others = pairs[(pairs[:, 0] != pairs[:, 1]) & ~_is_among(pairs, edges)]
    lengths = np.sort(hrgviz.distance(rest, *held_out.T))
    distances = hrgviz.distance(rest, *others.T)
    shorter = sum(lengths.searchsorted(distances, side) for side in ("left", "right")) / 2
    return float(np.mean(shorter) / len(lengths))


def _is_among(pairs: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Return whether each pair of numbers is one of the edges, in either direction."""
    pair_keys, edge_keys = (np.sort(each).astype(np.int64) @ (2**32, 1) for each in (pairs, edges))
    return np.isin(pair_keys, edge_keys)


def _own_scores(network: Network) -> tuple[Scores, float]:
    """Return the worst of each measure over the seeds, and the median CPU time on one thread."""
    results, seconds = [], []
    for seed in SEEDS:
        with using_threads(1):
            start = time.process_time()
            whole = hrgviz.embed(network.whole, seed=seed)
            seconds.append(time.process_time() - start)
        results.append(scores(Network(whole, hrgviz.embed(network.rest, seed=seed))))
    return Scores(*np.min(results, axis=0)), statistics.median(seconds)


def _mercator_scores(folder: Path, name: str, network: Network) -> tuple[Scores, float | None]:
    """Return the measures of Mercator's maps, and the CPU time that its file records, if any."""
    maps = []
    for stem, graph in zip((name, f"{name}-rest"), network, strict=True):
        mapped = hrgviz.read(folder / f"{stem}.edge", coordinates=folder / f"{stem}.inf_coord")
        is_known = _is_among(mapped.labels[mapped.edges()], graph.labels[graph.edges()])
        if mapped.m != graph.m or not is_known.all():
            raise SystemExit(f"{stem}.edge is not what --write-edges writes; write it again")
        maps.append(mapped)
    recorded = re.search(r"CPU time:\s*(\S+) seconds", (folder / f"{name}.inf_coord").read_text())
    return scores(Network(*maps)), float(recorded[1]) if recorded else None


def comparison_rows(networks: dict[str, Network], folder: Path | None) -> Iterator[list[str]]:
    """Yield a row for each network, with Mercator's figures if `folder` has both of its maps."""
    for name, network in networks.items():
        own, own_seconds = _own_scores(network)
        theirs, their_time, speedup = 3 * [ABSENT], ABSENT, NO_FIGURE
        if folder and all((folder / f"{name}{end}.inf_coord").exists() for end in ("", "-rest")):
            peer, seconds = _mercator_scores(folder, name, network)
            theirs, their_time = _formatted(peer), figure(seconds) if seconds else NO_FIGURE
            if seconds and own_seconds:  # a coarse clock may see no time pass
                speedup = figure(seconds / own_seconds)
        cells = zip([*_formatted(own), f"{own_seconds:.2f}"], [*theirs, their_time], strict=True)
        yield [name, f"{network.whole.n:,}", *map(" / ".join, cells), speedup]


def _formatted(measures: Scores) -> list[str]:
    """Return the cells of the measures."""
    return [f"{measures.greedy_success:.2f}", f"{measures.auc:.3f}", f"{measures.held_out_auc:.3f}"]
