"""Define the options of the model, and sample the graph that they describe."""

from __future__ import annotations

import argparse
import contextlib
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import hrgviz
from hrgviz.cli.flags import given_options, number, refuse_options
from hrgviz.cli.terminal import print_message, run_with_progress
from hrgviz.errors import InputError

SAMPLING_OPTIONS = ("n", "alpha", "avg_degree", "C", "temperature", "seed", "calibration")

_SEVERAL = "; several values form an axis of the grid"
_CONNECT_SECONDS = 10  # the wait for a Dask scheduler


def add_vertex_count(parser: argparse.ArgumentParser, *, is_grid: bool) -> None:
    """Add the required option `-n`, which for a grid takes several values."""
    parser.add_argument(
        "-n",
        "--n",
        type=number,
        nargs="+" if is_grid else None,
        required=True,
        help=f"the number of vertices, such as 2000 or 1e6{_SEVERAL if is_grid else ''} (required)",
    )


def add_model_options(parser: Any, *, is_grid: bool) -> None:
    """Add the model's parameters but n. For a grid, each number among them takes several values."""
    nargs, several = ("+", _SEVERAL) if is_grid else (None, "")

    def add(*flags: str, **settings: Any) -> None:
        parser.add_argument(*flags, type=number, nargs=nargs, **settings)

    add(
        "--alpha",
        metavar="A",
        help="the model's alpha, at least 0.5: degrees follow a power law with the exponent "
        f"2A + 1{several} (default: 0.75)",
    )
    add("--avg-degree", metavar="D", help=f"the expected average degree{several} (default: 10)")
    add(
        "-C",
        "--C",
        help="set the disk's radius to R = 2 ln n + C, in place of --avg-degree; a larger C gives "
        f"fewer edges{several} (default: R follows from the average degree)",
    )
    add(
        "--temperature",
        metavar="T",
        help="the model's temperature, at least 0 and below 1: at 0 distance alone decides the "
        f"edges, and above 0 chance does too{several} (default: 0)",
    )
    parser.add_argument(
        "--calibration",
        metavar="NAME",
        help="how the average degree sets the disk's radius R: exact solves for it numerically, "
        "and asymptotic uses the formula for large n, as the paper of Oh and Oh does "
        "(default: exact)",
    )
    parser.add_argument(
        "--inner",
        action="store_true",
        help="sample only the central subgraph that provably holds every maximum clique, which "
        "allows an n of 1e10 and more but needs temperature 0; any other answer is of that "
        "subgraph alone (default: the whole graph)",
    )


def add_single_sample_options(parser: Any) -> None:
    """Add the options of one sample that a sweep does not have, to a parser or a group."""
    parser.add_argument(
        "--seed",
        type=number,
        help="the random seed, a whole number; the same seed and parameters give the same graph "
        "(default: 0)",
    )
    add_scheduler(parser, "with --inner, count the points")


def add_scheduler(parser: Any, work: str) -> None:
    """Add the option `--scheduler`, whose help says that it is for this `work`."""
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help=f"{work} on the Dask cluster whose scheduler has this address, such as "
        "tcp://127.0.0.1:8786; needs hrgviz[dask] (default: run on this machine's cores)",
    )


def sample_graph(options: Namespace) -> hrgviz.Graph:
    """Sample the graph that the options describe, or with `--inner` its inner subgraph."""
    parameters = given_options(options, *SAMPLING_OPTIONS)
    if not options.inner:
        refuse_options(options, ["scheduler"], "--inner only")
        return run_with_progress(lambda: hrgviz.sample(**parameters))
    with dask_client(options.scheduler) as client:
        return run_with_progress(lambda: hrgviz.sample_inner(**parameters, executor=client))


@contextlib.contextmanager
def dask_client(address: str | None) -> Iterator[Any]:
    """Yield a client of the Dask scheduler at `address`, or None if there is no address."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install hrgviz[dask]") from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():
            print_message("note: The cluster has no workers yet; the work waits for one.")
        yield client
