"""Read and write the list of vertices in the comments of hrgviz's edge lists and DIMACS files.

The list keeps what those formats would lose: labels, isolated vertices and coordinates. It follows
the version line, and each of its lines begins with the format's comment mark::

    # hrgviz format=1 labels=text n=2 m=1 R=9.5
    # label r phi
    # Anna 1.5 0
    # "Bob Jr" 9 3.1
"""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from hrgviz.conversion.building import marked_inferred, marked_inner, with_coordinates
from hrgviz.conversion.edge_weights import ListedWeights
from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.formulas import guarded, has_formula, has_formula_after, unguarded
from hrgviz.io.graph_building import build_graph, require_as_declared, require_declared
from hrgviz.io.parse_error import ParseError
from hrgviz.io.tables.row_blocks import Dialect, blocks, head, next_line
from hrgviz.io.tables.vertex_names import Numbered, VertexNames, number_texts
from hrgviz.io.text_output import Chunks, Export, as_text, batches_of, lines, quoted_where
from hrgviz.io.version_line import (
    FORMAT_VERSION,
    GUARDED_VERSION,
    SEPARATORS_GUARDED_VERSION,
    WEIGHTED_VERSION,
    VersionLine,
    parse_version_line,
)
from hrgviz.utils.arrays import Floats, Int32s
from hrgviz.utils.text import excerpt

_UNCOMMENTED = Dialect(marks="")
# A spreadsheet might begin a new cell, and so a formula, after a separator inside a name. These are
# the separators after which each version of the format may add an apostrophe to prevent that.
_GUARDED_SEPARATORS = {
    GUARDED_VERSION: "",
    SEPARATORS_GUARDED_VERSION: ",;",
    WEIGHTED_VERSION: ",;",
}


@dataclass(frozen=True)
class ListedVertices:
    """A `ListedVertices` holds the vertices that the comments of a file by hrgviz list.

    Attributes
    ----------
    version_line
        The file's first line.
    names
        The names in the list's order. A reader may add the ends of the edges after them.
    coordinates
        An (n, 2) array of r and phi in the list's order, or None if the list has none.
    end
        The offset at which the list ends.
    """

    version_line: VersionLine
    names: VertexNames
    coordinates: Floats | None
    end: int = 0

    def number_names(self) -> Numbered:
        """Return the labels, and the vertex of each name, including names added after the list."""
        labels, indices = self.names.number_exactly(self.version_line.text_labels)
        if self.version_line.version >= GUARDED_VERSION and labels.dtype == object:
            separators = _GUARDED_SEPARATORS[self.version_line.version]
            labels, places = number_texts([unguarded(str(label), separators) for label in labels])
            indices = places[indices]
        return Numbered(labels, indices)

    def graph(self, listed: Numbered, pairs: Int32s, weights: ListedWeights) -> Graph:
        """Return the graph on the listed vertices, with their coordinates if the list has any.

        `listed` gives the labels and the vertex of each row of the list. `pairs` are the edges
        between those vertices, and `weights` are theirs.
        """
        labels, indices = listed
        if len(labels) < len(indices):
            raise ParseError(
                f"the vertex {excerpt(labels[np.bincount(indices).argmax()])} is listed twice"
            )
        graph = marked_inner(build_graph(labels, pairs, weights), self.version_line.is_inner)
        if self.coordinates is None:
            return graph
        r, phi = self.coordinates[np.argsort(indices)].T
        graph = with_coordinates(graph, r, phi, self.version_line.R)
        return marked_inferred(graph, self.version_line.is_inferred)


def read_vertices(document: Document, mark: str) -> ListedVertices | None:
    """Return the list of vertices at the top of the document, or None if hrgviz wrote none.

    `mark` is the character that begins a comment: "#" in an edge list, and "c" in DIMACS.
    """
    data = document.data
    opening = re.match(rb"\s*%b (hrgviz format=[^\r\n]*)" % mark.encode(), data)
    newest = WEIGHTED_VERSION if mark == "#" else FORMAT_VERSION
    version_line = opening and parse_version_line(
        opening[1].decode(errors="replace"), opening.start(1), newest
    )
    if not opening or not version_line:
        return None
    header = next(iter(head(document, _UNCOMMENTED, 1, opening.end())), None)
    if (
        version_line.n is None
        or version_line.m is None
        or not header
        or header.cells[:2] != [mark, "label"]
    ):
        raise ParseError("the list of vertices that hrgviz wrote here is damaged", opening.start(1))
    require_declared(version_line.n, version_line.m, opening.start(1))
    start, width = next_line(data, header.end), len(header.cells)
    after = re.compile(rb"[\r\n][^\s%b]" % mark.encode()).search(data, header.end)
    end = after.end() - 1 if after else len(data)
    has_coordinates = header.cells[2:4] == ["r", "phi"]
    names, coordinates = VertexNames(document), [np.empty((0, 2))]
    for block in blocks(document, _UNCOMMENTED, start, end):
        block.refuse(block.widths != width, f"a vertex in this list needs {width - 1} fields")
        names.add(block, block.column(1))
        if has_coordinates:
            coordinates.append(np.column_stack([block.numbers(block.column(c)) for c in (2, 3)]))
    require_as_declared(version_line.n, names.count, "vertex", opening.start(1))
    return ListedVertices(
        version_line, names, np.concatenate(coordinates) if has_coordinates else None, end
    )


def edge_list_version(export: Export) -> int:
    """Return the lowest format version in which a spreadsheet takes no name for a formula.

    Without weights, integer labels get the first version, since a negative number is no formula.
    """
    if export.lists_weights:
        return WEIGHTED_VERSION
    if not export.text_labels:
        return FORMAT_VERSION
    if has_formula_after(export.names, _GUARDED_SEPARATORS[SEPARATORS_GUARDED_VERSION]):
        return SEPARATORS_GUARDED_VERSION
    return GUARDED_VERSION if has_formula(export.names) else FORMAT_VERSION


def write_vertices(export: Export, mark: str, version: int = FORMAT_VERSION) -> Chunks:
    """Yield the version line and the list of vertices, as comments that start with `mark`."""
    names, columns = plain_names(export, version), export.attributes
    # A spreadsheet honours the quotes round a name only after a tab.
    blank = "\t" if version >= GUARDED_VERSION else " "
    yield f"{mark} {export.version_line(counts=True)._replace(version=version)}\n".encode()
    yield f"{blank.join([mark, 'label', *columns])}\n".encode()
    for part in batches_of(export.graph.n):
        cells = (piece for values in columns.values() for piece in (blank, as_text(values[part])))
        yield lines(mark + blank, names[part], *cells)


def plain_names(export: Export, version: int) -> pa.Array:
    """Return the labels as fields that blanks can separate, quoted where that is needed.

    From `GUARDED_VERSION` on, a label that looks like a formula also gets an apostrophe.
    """
    if not export.text_labels:
        return export.names
    export.refuse_names(r"[\r\n\x00]", "does not fit on a line of this format; use GraphML")
    names = export.names
    if version >= GUARDED_VERSION:
        names = guarded(names, _GUARDED_SEPARATORS[version])
    return quoted_where(names, r'^$|^[#%]|["\pZ\pC]')
