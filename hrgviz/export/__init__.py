"""Write files: `graphs` writes a graph or its picture, and `plots` a plot."""

from hrgviz.export.graphs import write
from hrgviz.export.plots import save

__all__ = ["save", "write"]
