"""Measure the quality of `embed` beside Mercator's and published maps, and its time.

python -m benchmarks.embedding [TABLE ...] [--corpus FOLDER] [--mercator FOLDER]

For Mercator's figures, write its inputs with --write-edges FOLDER, run it on each NAME.edge so that
it writes NAME.inf_coord beside it, and give that folder as --mercator.
"""

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

import hrgviz
from benchmarks import mercator
from benchmarks.options import existing_path, new_parser, parse_options
from benchmarks.public_data import public_data
from benchmarks.sampling_peers import networkit_generator
from benchmarks.tables import median_and_range, milliseconds, print_table
from benchmarks.timing import median_seconds, paired_rounds, ratios, timed
from hrgviz.utils.threads import using_threads

# Networks with a published map: the files of the edges and of the coordinates.
MAPS = {
    "C. elegans": ("brain_celegans/CElegans.edge", "brain_celegans/CElegans.coord"),
    "C. elegans, Mercator": (
        "mercator_celegans/c_elegans_bin.txt",
        "mercator_celegans/c_elegans_bin.inf_coord",
    ),
    "Internet": ("s1_internet/Internet_edgelist.txt", "s1_internet/Internet_coordinates.txt"),
    "genhrg, true points": ("genhrg/hrg_n2000.txt", "genhrg/hrg_n2000.hyp"),
}


class EmbeddingScale(NamedTuple):
    """An `EmbeddingScale` holds the inputs of the benchmark, for a full run or a tiny one."""

    maps: dict[str, tuple[str, str]]
    compared: dict[str, str | None]  # the networks on which Mercator is the peer
    network: str  # the file of the real network that is timed
    sizes: Sequence[int]  # the vertices of the samples that are timed


FULL = EmbeddingScale(MAPS, mercator.NETWORKS, "soc-Epinions1.txt.gz", (10**4, 10**5, 10**6))
TINY = EmbeddingScale(
    {"a sample": ("sample.txt", "sample.hyp")}, {"sample": "snap/sample.txt"}, "sample.txt", [300]
)


def greedy_success(graph: hrgviz.Graph) -> float:
    """Return the share of random pairs in one component that greedy routing connects."""
    return hrgviz.embedding_quality(graph)["greedy_success"]


def shuffled(graph: hrgviz.Graph) -> tuple[hrgviz.Graph, np.ndarray]:
    """Return the graph renumbered at random and without coordinates, and the new numbers."""
    numbers = np.random.default_rng(1).permutation(graph.n)
    return hrgviz.from_edges(numbers[graph.edges()], n=graph.n), numbers


def routing_rows(folder: Path, scale: EmbeddingScale) -> Iterator[list[str]]:
    """Yield each network's routing success with random angles, on its map, and with `embed`."""
    for name, (edges, coordinates) in scale.maps.items():
        mapped = hrgviz.read(folder / edges, coordinates=folder / coordinates)
        bare, numbers = shuffled(mapped)
        layouts = (hrgviz.embed(bare, seed=seed) for seed in mercator.SEEDS)
        # Back in the map's numbering, so that all layouts route the same pairs.
        ours = [
            greedy_success(replace(mapped, r=layout.r[numbers], phi=layout.phi[numbers]))
            for layout in layouts
        ]
        scattered = replace(mapped, phi=np.random.default_rng(0).uniform(0, 2 * np.pi, mapped.n))
        published = greedy_success(mapped)
        figures = (greedy_success(scattered), published, min(ours), min(ours) / published)
        yield [name, *(f"{figure:.2f}" for figure in figures)]


def compared_networks(options: argparse.Namespace) -> dict[str, mercator.Network]:
    """Return the networks on which Mercator is the peer, by name."""
    files = options.scale.compared
    return {name: mercator.load_network(options.corpus, files[name]) for name in files}


def maps(options: argparse.Namespace) -> None:
    """Print the quality and the time of our maps beside Mercator's."""
    rows = mercator.comparison_rows(compared_networks(options), options.mercator)
    print_table(mercator.HEADER, rows)


def routing(options: argparse.Namespace) -> None:
    """Print the success of greedy routing on our maps and on published ones."""
    header = ["greedy routing", "random angles", "published", "`embed`, worst of 3 seeds", "ratio"]
    print_table(header, routing_rows(options.corpus / "embedded", options.scale))


def network(options: argparse.Namespace) -> None:
    """Print the time to embed a real network, beside NetworKit's sampling as a yardstick."""
    name, n = options.scale.network, max(options.scale.sizes)
    graph, _ = shuffled(hrgviz.read(options.corpus / "snap" / name))
    embed = timed(partial(hrgviz.embed, graph))
    own, theirs = paired_rounds(embed, networkit_generator(n), rounds=options.rounds)
    header = ["network", "`embed`, 1 thread, ms", f"NetworKit samples n = {n:,}, 1 thread, ms"]
    row = [name, *map(milliseconds, (own, theirs)), median_and_range(ratios(own, theirs))]
    print_table([*header, "`embed` ÷ NetworKit"], [row])


def scaling(options: argparse.Namespace) -> None:
    """Print the time to embed samples of growing n, on two threads."""

    def row(n: int) -> list[str]:
        graph, _ = shuffled(hrgviz.sample(n))
        seconds = median_seconds(partial(hrgviz.embed, graph), runs=1)
        return [f"{n:,}", f"{graph.m:,}", f"{seconds:.2f} s"]

    header = ["n of a shuffled sample", "m", "`embed`, 2 threads"]
    with using_threads(2):
        print_table(header, map(row, options.scale.sizes))


TABLES = {"maps": maps, "routing": routing, "network": network, "scaling": scaling}


def main() -> None:
    """Parse the command line, and print the chosen tables."""
    parser = new_parser(__doc__, tables=TABLES, rounds=3)
    add = parser.add_argument
    add("--corpus", type=existing_path, help="a folder with embedded/, formats/ and snap/")
    add("--mercator", type=existing_path, metavar="FOLDER", help="holds Mercator's .inf_coord")
    add("--write-edges", type=Path, metavar="FOLDER", help="only write Mercator's inputs there")
    parser.set_defaults(scale=FULL)
    options = parse_options(parser, rounds=2, scale=TINY)
    options.corpus = options.corpus or public_data("corpus", options.tiny)
    if options.write_edges:
        if not options.corpus:
            parser.error("--write-edges needs the networks: set HRGVIZ_PUBLIC_DATA")
        for name, graphs in compared_networks(options).items():
            mercator.write_edge_lists(options.write_edges, name, graphs)
        return
    hrgviz.embed(hrgviz.sample(100))  # compiles
    for table in options.tables:
        if options.corpus or table == "scaling":
            TABLES[table](options)
        else:
            print(f"The graphs of the table {table} are absent: set HRGVIZ_PUBLIC_DATA.\n")


if __name__ == "__main__":
    main()
