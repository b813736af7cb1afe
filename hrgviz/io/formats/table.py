"""A table of text, read in the one way that the whole of it supports.

It may be an adjacency matrix, two long rows, adjacency lists, or an edge list on some pair of
columns. Each of these says how well it fits. One clear reading is taken; where there are several,
or none, the user is asked.
"""

import re

from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.formats.adjacency_list import fits_adjacency_lists, read_adjacency_lists
from hrgviz.io.formats.adjacency_matrix import find_matrix, matrix_graph
from hrgviz.io.formats.edge_list import read_edge_list
from hrgviz.io.formats.edge_rows import fits_edge_rows, read_edge_rows
from hrgviz.io.formats.konect import kind_of
from hrgviz.io.tables.questions import Fit, question

_OWN = re.compile(rb"\s*# hrgviz format=")
_AS_EDGES = "a list of edges (columns=(0, 1))"


def read_table(document: Document) -> Graph:
    if document.choices.columns or kind_of(document) or _OWN.match(document.data):
        return read_edge_list(document)
    if matrix := find_matrix(document):
        if matrix.fit is Fit.POSSIBLE:
            raise question(document, ['an adjacency matrix (format="matrix")', _AS_EDGES])
        document.note("Read the table as an adjacency matrix.")
        return matrix_graph(document, matrix)
    for fits, read, name, kind in (
        (fits_edge_rows, read_edge_rows, "two rows, with an edge in each column", "transposed"),
        (fits_adjacency_lists, read_adjacency_lists, "adjacency lists", "adjlist"),
    ):
        if (fit := fits(document)) is Fit.POSSIBLE:
            raise question(document, [f'{name} (format="{kind}")', _AS_EDGES])
        if fit is Fit.CLEAR:
            document.note(f"Read the table as {name}.")
            return read(document)
        if fit is Fit.UNLIKELY:
            document.note(f'Read each row as an edge. For {name}, say format="{kind}".')
    return read_edge_list(document)
