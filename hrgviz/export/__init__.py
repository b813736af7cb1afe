"""Write files: `graphs` writes a graph or its picture, and `plots` saves or draws a plot."""

from hrgviz.export.graphs import write
from hrgviz.export.plots import draw, save

__all__ = ["draw", "save", "write"]
