"""Define the command `hrgviz verify`."""

import argparse
from argparse import Namespace

import hrgviz
from hrgviz.cli.reading import add_reading_options, read_graph
from hrgviz.cli.report import Report

SUMMARY = "check a certificate of a graph's clique number"
EXAMPLE = "edges.csv proof.json"


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the two files and the options of `hrgviz verify`."""
    parser.add_argument(
        "file", metavar="GRAPH", help="the graph, in any file that solve reads; - is standard input"
    )
    parser.add_argument(
        "certificate",
        metavar="FILE",
        help="the certificate; the exit status is 0 if it proves the graph's clique number, and "
        "otherwise 1",
    )
    add_reading_options(parser.add_argument_group("options of the GRAPH"))


def verify(options: Namespace) -> None:
    """Check a certificate against a graph's file, and print the clique number that it proves."""
    from hrgviz.certificates.files import read_certificate
    from hrgviz.graph import is_inner_subgraph
    from hrgviz.utils.files import checked_path

    certificate = read_certificate(checked_path("the certificate", options.certificate))
    report = Report()
    graph = read_graph(options.file, options, report)
    omega = report.run(lambda: hrgviz.verify(graph, certificate))
    whose = " of the inner subgraph" if is_inner_subgraph(graph) else ""
    print(f"verified: the clique number{whose} is {omega:,}")
