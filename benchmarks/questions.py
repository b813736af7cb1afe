"""`all_max_cliques` beside igraph's `largest_cliques`, and the time and accuracy of `fit`.

python -m benchmarks.questions
"""

import itertools
import time
import warnings
from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np

import hrgviz
from benchmarks.timing import (
    median_seconds,
    networkit_seconds,
    print_machine,
    print_table,
    public_data,
)

SEEDS = range(100, 105)  # not those of the samples that `fit` compares with
NETWORKS = ("ca-GrQc.txt", "email-Eu-core.txt.gz", "p2p-Gnutella31.txt", "wiki-Vote.txt")


def graphs() -> Iterator[tuple[str, hrgviz.Graph]]:
    for n, alpha, temperature in (
        (1000, 0.75, 0),
        (10**4, 0.6, 0),
        (10**5, 0.75, 0),
        (10**5, 0.95, 0),
        (10**5, 0.75, 0.5),
    ):
        name = f"HRG, n = {n:,}, α = {alpha}" + f", T = {temperature}" * bool(temperature)
        yield name, hrgviz.sample(n, alpha, temperature=temperature)
    yield "G(300, 0.5)", hrgviz.as_graph(nx.gnp_random_graph(300, 0.5, seed=0))
    yield "K₃₂ less a perfect matching", hrgviz.as_graph(nx.turan_graph(32, 16))
    yield "Turán graph of 10 triples", hrgviz.as_graph(nx.turan_graph(30, 10))
    yield "300 × 300 grid", hrgviz.as_graph(nx.grid_2d_graph(300, 300))
    for name in NETWORKS:
        if (path := public_data(f"corpus/snap/{name}")) and path.exists():
            yield name, hrgviz.read(path)


def first(graph: hrgviz.Graph, most: int | None = None) -> list[np.ndarray]:
    return list(itertools.islice(hrgviz.all_max_cliques(graph), most))


def listing_row(name: str, graph: hrgviz.Graph) -> list[str]:
    peer, found = graph.to_igraph(), first(graph)
    assert {frozenset(c.tolist()) for c in found} == set(map(frozenset, peer.largest_cliques()))
    ours, theirs = median_seconds(partial(first, graph), 5), median_seconds(peer.largest_cliques)
    return [
        name,
        f"{len(found):,}",
        *(f"{1000 * s:,.1f}" for s in (ours, theirs)),
        f"{theirs / ours:.1f}",
    ]


def thousand_row(alpha: float) -> list[str]:
    graph = hrgviz.sample(10**6, alpha)
    count = len(first(graph, 1000))
    works = partial(first, graph, 1000), partial(hrgviz.max_clique, graph)
    listing, solving = (median_seconds(work, 11) for work in works)
    return [str(alpha), f"{count:,}", f"{1000 * listing:.1f}", f"{listing / solving:.1f}"]


def fitting_row(alpha: float) -> list[str]:
    errors = []
    for temperature, seed in itertools.product((0, 0.35, 0.7), SEEDS):
        found = hrgviz.fit(hrgviz.sample(30_000, alpha, temperature=temperature, seed=seed))
        errors.append((found["alpha"] - alpha, found["temperature"] - temperature))
    return [str(alpha), *(f"{worst:.2f}" for worst in np.abs(errors).max(axis=0))]


def main() -> None:
    print_machine()
    warnings.simplefilter("always", UserWarning)
    titles = ("graph", "maximum cliques", "`all_max_cliques`, ms", "igraph, ms", "speed-up")
    print_table(titles, itertools.starmap(listing_row, graphs()))
    titles_at_scale = ("α at n = 10⁶", "cliques, up to 1,000", "ms", "in solves")
    print_table(titles_at_scale, map(thousand_row, (0.55, 0.75, 0.95)))
    print_table(
        ("α", "largest error in α", "in T"), map(fitting_row, (0.55, 0.65, 0.75, 0.85, 0.95))
    )
    for temperature in (0, 0.7):
        graph = hrgviz.sample(10**6, temperature=temperature)
        start = time.perf_counter()
        print(hrgviz.fit(graph), f"in {time.perf_counter() - start:.1f} s")
    if seconds := networkit_seconds():
        print(f"NetworKit samples such a graph in {seconds:.1f} s")


if __name__ == "__main__":
    main()
