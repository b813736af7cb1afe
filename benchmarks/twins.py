"""Measure how closely a twin resembles each SNAP network, and the time of `twin` and `compare`.

python -m benchmarks.twins
"""

import time
import warnings
from pathlib import Path

import numpy as np

import hrgviz
from benchmarks.options import new_parser, parse_options
from benchmarks.public_data import public_data
from benchmarks.tables import figure, print_table
from hrgviz.model.clustering import mean_clustering
from hrgviz.twins.sampling import count_newly_isolated
from hrgviz.utils.threads import using_threads

HEADER = [
    "network",
    "T",
    "correlation of degrees",
    "edges",
    "clustering",
    "the twin's",
    "newly isolated",
    "ω",
    "20 twins' ω",
    "`twin`, s",
    "`compare`, s",
]


def measure(path: Path) -> list[object]:
    """Return a network's row of the table, with the processor time of one run of each call."""
    graph, start = hrgviz.read(path), time.process_time()
    twin, middle = hrgviz.twin(graph), time.process_time()
    table, end = hrgviz.compare(graph), time.process_time()
    omega = table.loc["clique_size"]
    return [
        path.name.partition(".")[0],
        f"{table.attrs['temperature']:.2f}",
        f"{np.corrcoef(graph.degrees, twin.degrees)[0, 1]:.3f}",
        f"{twin.m / graph.m - 1:+.1%}",
        f"{mean_clustering(graph):.2f}",
        f"{mean_clustering(twin):.2f}",
        f"{count_newly_isolated(graph, twin) / graph.n:.0%}",
        f"{omega['network']:.0f}",
        f"{omega['low']:.0f}–{omega['high']:.0f}",
        figure(middle - start),
        figure(end - middle),
    ]


def main() -> None:
    """Parse the command line, and print the table."""
    options = parse_options(new_parser(__doc__))
    folder = public_data("corpus/snap", options.tiny)
    if folder is None:
        raise SystemExit("set HRGVIZ_PUBLIC_DATA to the folder of public data")
    warnings.filterwarnings("ignore", "The model cannot reach")  # the table shows the gap
    hrgviz.compare(hrgviz.sample(2000, temperature=0.5), twins=2)  # compiles
    with using_threads(1):
        print_table(HEADER, map(measure, sorted(folder.iterdir())))


if __name__ == "__main__":
    main()
