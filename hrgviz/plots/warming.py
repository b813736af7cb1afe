"""Compile everything that a picture needs, so that no picture's time includes the compiler's."""

import threading

import numpy as np

from hrgviz.graph import Graph
from hrgviz.plots.disk.frame import Camera, graph_tables
from hrgviz.plots.disk.projection import Viewport

_warm = threading.Event()


def is_warm() -> bool:
    return _warm.is_set()


def warm_up() -> None:
    """Draw one edge."""
    rows, ends = np.array([0, 1, 2], np.int32), np.array([1, 0], np.int32)
    edge = Graph(rows, ends, r=np.ones(2), phi=np.arange(2.0), R=2.0)
    graph_tables(edge, None, Camera("poincare", Viewport(points=20)))
    _warm.set()
