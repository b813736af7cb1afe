"""Quality and time of `embed`, beside published maps and NetworKit's generator.

python -m benchmarks.embedding [--corpus FOLDER]
"""

import argparse
import statistics
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import hrgviz
from benchmarks.timing import (
    median_seconds,
    networkit_seconds,
    print_machine,
    print_table,
    public_data,
)
from hrgviz.geometry import TAU, distance
from hrgviz.utils.threads import using_threads

SEEDS = range(3)
MAPS = {
    "C. elegans": ("brain_celegans/CElegans.edge", "brain_celegans/CElegans.coord"),
    "C. elegans, Mercator": (
        "mercator_celegans/c_elegans_bin.txt",
        "mercator_celegans/c_elegans_bin.inf_coord",
    ),
    "Internet": ("s1_internet/Internet_edgelist.txt", "s1_internet/Internet_coordinates.txt"),
    "genhrg, true points": ("genhrg/hrg_n2000.txt", "genhrg/hrg_n2000.hyp"),
}


def greedy_success(graph: hrgviz.Graph, pairs: int = 4000) -> float:
    """The share of random pairs of distinct vertices that greedy routing connects."""
    rng = np.random.default_rng(2006)
    return statistics.fmean(
        _arrives(graph, *rng.choice(graph.n, 2, replace=False)) for _ in range(pairs)
    )


def _arrives(graph: hrgviz.Graph, at: int, target: int) -> bool:
    """Go to the neighbour nearest the target, and fail on coming to a vertex again."""
    r, phi, visited = graph.r, graph.phi, set()
    while at not in visited and graph.degrees[at]:
        visited.add(at)
        around = graph.indices[graph.indptr[at] : graph.indptr[at + 1]]
        if target in around:
            return True
        at = around[distance(r[around], phi[around], r[target], phi[target]).argmin()]
    return False


def shuffled(graph: hrgviz.Graph) -> tuple[hrgviz.Graph, np.ndarray]:
    """The edges alone, under new numbers that tell nothing, and each vertex's new number."""
    numbers = np.random.default_rng(1).permutation(graph.n)
    return hrgviz.from_edges(numbers[graph.edges()], n=graph.n), numbers


def routing_rows(folder: Path) -> Iterator[list[str]]:
    for name, (edges, coordinates) in MAPS.items():
        mapped = hrgviz.read(folder / edges, coordinates=folder / coordinates)
        bare, numbers = shuffled(mapped)
        layouts = (hrgviz.embed(bare, seed=seed) for seed in SEEDS)
        # Back in the map's numbering, so that all layouts route the same pairs.
        ours = [
            greedy_success(replace(mapped, r=e.r[numbers], phi=e.phi[numbers])) for e in layouts
        ]
        scattered = replace(mapped, phi=np.random.default_rng(0).uniform(0, TAU, mapped.n))
        published = greedy_success(mapped)
        figures = (greedy_success(scattered), published, min(ours), min(ours) / published)
        yield [name, *(f"{figure:.2f}" for figure in figures)]


def epinions_row(path: Path) -> list[str]:
    graph = hrgviz.read(path)
    seconds, peer = median_seconds(lambda: hrgviz.embed(graph)), networkit_seconds()
    versus = [f"{peer:.2f} s", f"{seconds / peer:.2f}"] if peer else ["absent", ""]
    return [f"{seconds:.2f} s", *versus]


def scaling_rows() -> Iterator[list[str]]:
    for n in (10**4, 10**5, 10**6):
        graph, _ = shuffled(hrgviz.sample(n))
        seconds = median_seconds(partial(hrgviz.embed, graph), runs=1)
        yield [f"{n:,}", f"{graph.m:,}", f"{seconds:.2f} s"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "--corpus", type=Path, default=public_data("corpus"), help="with embedded/ and snap/"
    )
    corpus = parser.parse_args().corpus
    print_machine()
    hrgviz.embed(hrgviz.sample(100))
    with using_threads(2):
        if corpus:
            header = ["greedy routing", "random angles", "published", "`embed`, worst of 3 seeds"]
            print_table([*header, "ratio"], routing_rows(corpus / "embedded"))
            header = ["`embed`, soc-Epinions1", "NetworKit, n = 10⁶", "ratio"]
            print_table(header, [epinions_row(corpus / "snap/soc-Epinions1.txt.gz")])
        else:
            print("Set HRGVIZ_PUBLIC_DATA for greedy routing and soc-Epinions1.\n")
        print_table(["n of a shuffled sample", "m", "`embed`"], scaling_rows())


if __name__ == "__main__":
    main()
