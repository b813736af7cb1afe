"""Read and write graph files.

    reading:  decompression → document → detection → formats → graph_building → Graph
    writing:  Graph → text_output → formats → a file

`formats` has one module for each format. Those that are tables of text are read with `tables`.
`convert` takes graphs from networkx.
"""

from hrgviz.io.convert import from_networkx
from hrgviz.io.reading import read
from hrgviz.io.writing import write

__all__ = ["from_networkx", "read", "write"]
