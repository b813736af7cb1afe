"""Build the Statistics view, which has three topics: the degrees, the map, and the twins."""

from hrgviz.dashboard.views.statistics.topics import build

__all__ = ["build"]
