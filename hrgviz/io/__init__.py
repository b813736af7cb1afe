"""Read and write graph files."""

from hrgviz.io.convert import from_networkx
from hrgviz.io.reading import read

__all__ = ["from_networkx", "read"]
