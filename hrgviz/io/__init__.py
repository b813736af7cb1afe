"""Read and write graph files: one module for each family of formats."""

from hrgviz.io.convert import from_networkx
from hrgviz.io.reading import read
from hrgviz.io.writing import write

__all__ = ["from_networkx", "read", "write"]
