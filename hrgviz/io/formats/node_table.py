"""Join a table of vertices to a graph, which gains names, attributes and isolated vertices."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hrgviz.conversion.attributes import as_column, with_attributes
from hrgviz.conversion.building import Labels, label_array, marked_inferred
from hrgviz.conversion.columns import NUMBER
from hrgviz.conversion.edge_weights import (
    renumbered_weights,
)
from hrgviz.conversion.edges import from_edges
from hrgviz.conversion.titles import is_vertex_key, title_key
from hrgviz.graph import Graph, columns_of
from hrgviz.io.formats import nodexl, vertex_table
from hrgviz.io.formats.node_records import display_names
from hrgviz.io.formulas import unguarded
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan, errors_with_plan
from hrgviz.io.read_limits import require_counts
from hrgviz.io.tables.backslash_quotes import with_doubled_quotes
from hrgviz.io.tables.node_rows import (
    NodeRows,
    find_key,
    find_node_rows,
    read_node_rows,
)
from hrgviz.io.tables.row_blocks import next_line
from hrgviz.io.tables.vertex_index import VertexIndex, spellings
from hrgviz.io.tables.vertex_names import number_names
from hrgviz.io.text_output import attribute_name
from hrgviz.io.version_line import VersionLine
from hrgviz.io.vertex_attributes import with_inferred_types
from hrgviz.utils.arrays import Int64s
from hrgviz.utils.limits import require_memory
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.text import count_of, excerpt

_NAME_TITLES = ("label", "name", "sharedname", "nodelabel", "nodename", "vertexname", "fullname")
_MISSING_VALUES = {
    "",
    "NA",
    "NaN",
    "nan",
    "N/A",
    "n/a",
    "NULL",
    "null",
    "#N/A",
    "#DIV/0!",
    "#VALUE!",
}
_FOOTER = re.compile(r"(?i)(grand )?(totals?|sum):?|```")
_DECIMAL_COMMA = re.compile(r"-?[0-9]+(,[0-9]+)?([eE][-+]?[0-9]+)?")


@dataclass(frozen=True)
class Joined:
    """A `Joined` holds a graph and the names that a table of vertices gives, not yet applied.

    The graph keeps the labels that its edges use, since a table of coordinates may use them too.

    Attributes
    ----------
    graph
        The graph, with the table's attributes and isolated vertices.
    names
        What the table calls each vertex. It is empty if the table gives no other names.
    id_title
        The attribute in which `named` keeps the present labels.
    """

    graph: Graph
    names: Sequence[str] = field(default=(), repr=False)
    id_title: str = "id"

    def named(self) -> Graph:
        """Return the graph with the names as its labels, and its old labels as an attribute."""
        if not self.names:
            return self.graph
        ids = self.graph.labels
        if ids.dtype == object:  # also integers past 64 bits, which pandas can hold only as text
            ids = label_array(list(map(str, ids)))
        attributes = {**columns_of(self.graph), self.id_title: ids}
        labels, places = number_names(self.names)
        return _renumbered(replace(self.graph, _attributes=attributes), labels, places)


def join_node_table(graph: Graph, plan: Plan) -> Joined:
    """Join the table of vertices in the plan's document to the graph, and return the result."""
    document = replace(plan.document, data=with_doubled_quotes(plan.document.data))
    with errors_with_plan(plan):
        index, version_line = VertexIndex(graph.labels), None
        own_header, nodexl_rows = vertex_table.find_header(document), nodexl.vertex_rows(document)
        if own_header:
            version_line, dialect, header = own_header
            start = next_line(document.data, header.end)
            rows = _as_written(read_node_rows(document, dialect, start, header.cells), version_line)
        else:
            rows = nodexl_rows or find_node_rows(document, index, plan.choices.header)
        if nodexl_rows and not len(
            nodexl_rows.columns[0]
        ):  # NodeXL fills this sheet only when it draws
            return Joined(graph)
        key = 0 if nodexl_rows else find_key(rows, index)
        rows = _without_footer(rows, key, index)
        graph, row_of = _with_all_vertices(graph, rows, key, index)
        titles = _attribute_titles(rows, key)
        names = [] if nodexl_rows else _names(graph, rows, key, row_of, titles)
        graph = _with_more_attributes(
            graph, _attribute_columns(rows, titles, row_of, version_line), version_line
        )
    notes = tuple(dict.fromkeys((*graph.notes, *plan.notes, *document.notes)))
    id_title = rows.titles[key] if rows.titles and rows.titles[key] else "id"
    return Joined(replace(graph, notes=notes), names, id_title)


def _as_written(rows: NodeRows, version_line: VersionLine) -> NodeRows:
    """Return hrgviz's own vertex table with the graph's original titles and labels.

    Of the columns that hrgviz added in writing it, only `label`, `r` and `phi` are kept.
    """
    separators, titles, columns = vertex_table.guarded_separators(version_line), [], []
    for title, cells in zip(rows.titles, rows.columns, strict=True):
        name = attribute_name(unguarded(title, separators), version_line.R is not None)
        if title == "label":
            cells = pa.array((unguarded(cell, separators) for cell in _texts(cells)), cells.type)
        if name or title in ("label", "r", "phi"):
            titles.append(name or title)
            columns.append(cells)
    if "label" not in titles:
        raise ParseError("the table that hrgviz wrote has lost its column label")
    return replace(rows, titles=titles, columns=columns)


def _without_footer(rows: NodeRows, key: int, index: VertexIndex) -> NodeRows:
    """Return the table without a last row of totals, or the fence that ends it in Markdown."""
    ids = rows.columns[key]
    last = ids[-1].as_py() or rows.columns[0][-1].as_py()
    if len(ids) < 2 or not _FOOTER.fullmatch(last) or index.known([last]):
        return rows
    rows.document.note(f"Skipped the last row of {rows.document.name}, {excerpt(last)}.")
    return replace(rows, columns=[cells[:-1] for cells in rows.columns])


def _with_all_vertices(
    graph: Graph, rows: NodeRows, key: int, index: VertexIndex
) -> tuple[Graph, Int64s]:
    """Return the graph with the vertices that only the table lists, and the row of each vertex.

    `key` is the column of the ids. The row is −1 for a vertex that the table does not list.
    """
    ids, document = rows.columns[key], rows.document
    row = pc.index(ids, "").as_py()
    if row >= 0:
        raise ParseError("this row has no id", rows.offset_of(row))
    vertices = index.find(ids)
    new_rows = np.flatnonzero(vertices < 0)
    has_numbers = graph.labels.dtype != object
    new = ids.take(new_rows)
    keeps_spelling = pc.and_(pc.string_is_ascii(new), not has_numbers)  # 007 may be a name
    new = pc.if_else(keeps_spelling, new, spellings(new)).dictionary_encode()
    vertices[new_rows], added = graph.n + np.asarray(new.indices), _texts(new.dictionary)
    require_counts(n=graph.n + len(added))
    row_of = np.full(graph.n + len(added), -1)
    listed, first_rows = np.unique(vertices, return_index=True)
    row_of[listed] = first_rows
    repeats = np.flatnonzero(row_of[vertices] != np.arange(len(ids)))
    if len(repeats):
        row = int(repeats[0])
        earlier = document.line_at(rows.offset_of(int(row_of[vertices[row]])))
        place = f"{'line' if document.separator is None else 'row'} {earlier}"
        cause = f"the id {excerpt(ids[row].as_py())} is also in {place}"
        raise ParseError(cause, rows.offset_of(row))
    if rows.titles and key and not is_vertex_key(rows.titles[key]):
        document.note(f"Took the ids in {document.name} from {excerpt(rows.titles[key])}.")
    if len(unlisted := graph.labels[row_of[: graph.n] < 0]):
        count = count_of(len(unlisted), "vertex", "vertices")
        document.note(f"{document.name} has no row for {count}, such as {excerpt(unlisted[0])}.")
    if not added:
        return graph, row_of
    document.note(
        f"Added {count_of(len(added), 'isolated vertex', 'isolated vertices')} that only "
        f"{document.name} lists, such as {excerpt(added[0])}."
    )
    if has_numbers:
        labels, places = number_names([*_texts(index.names), *added])
    else:
        labels = label_array([*graph.labels, *added])
        places = np.arange(len(row_of), dtype=np.int32)
    return _renumbered(graph, labels, places[: graph.n]), row_of[np.argsort(places)]


def _renumbered(graph: Graph, labels: Labels, places: np.ndarray) -> Graph:
    """Return the graph on these labels, with each vertex v moved to the index `places[v]`.

    Any further labels become isolated vertices. They have no coordinates, so the graph then loses
    its own.
    """
    if np.array_equal(places, np.arange(len(labels))):
        return replace(graph, _labels=labels)
    moved = from_edges(places[graph.edges()], n=len(labels))
    sources = np.full(len(labels), -1)
    sources[places] = np.arange(graph.n)
    attributes = {
        title: as_column(_picked(values.tolist(), sources))
        for title, values in columns_of(graph).items()
    }
    r, phi, R, notes = None, None, None, graph.notes
    if graph.r is not None and graph.phi is not None:
        if missing := len(labels) - graph.n:
            count = count_of(missing, "vertex", "vertices")
            notes += (f"Ignored the coordinates beside the edges: they are missing for {count}.",)
        else:
            r, phi, R = graph.r[sources], graph.phi[sources], graph.R
    graph = replace(
        graph,
        indptr=moved.indptr,
        indices=moved.indices,
        weights=renumbered_weights(graph, places),
        r=r,
        phi=phi,
        R=R,
        notes=notes,
    )
    if r is None:
        graph = marked_inferred(graph, False)
    return replace(graph, _labels=labels, _attributes=attributes)


def _picked(values: list[Any], indices: Int64s) -> list[Any]:
    """Return the values at these indices, and None for −1."""
    return list(np.fromiter([*values, None], object, len(values) + 1)[indices])


def _texts(cells: pa.Array) -> list[str]:
    return list(cells.to_numpy(zero_copy_only=False))


def _all_match(cells: pa.Array, pattern: str) -> bool:
    return bool(pc.all(pc.match_substring_regex(cells, pattern)).as_py())


def _attribute_titles(rows: NodeRows, key: int) -> dict[int, str]:
    """Return a distinct title for each attribute column, by the column's position.

    The ids, and a first column of row numbers without a title, are not attributes.
    """
    titles: dict[str, int] = {}
    for column, cells in enumerate(rows.columns):
        title = rows.titles[column] if rows.titles else ""
        is_untitled_first = rows.titles and column == 0 and title_key(title) in ("", "unnamed0")
        if column != key and not (is_untitled_first and _all_match(cells, "^[0-9]+$")):
            is_free = title and title not in titles and title != rows.titles[key]
            titles[title if is_free else f"{title or 'column'} {column}"] = column
    return {column: title for title, column in titles.items()}


def _names(
    graph: Graph, rows: NodeRows, key: int, row_of: Int64s, titles: dict[int, str]
) -> list[str]:
    """Return a distinct name for each vertex, or [] if the table gives no new names.

    If the names repeat their column exactly, that column is removed from `titles`, so that it does
    not become an attribute too.
    """
    if (column := _name_column(rows, key)) is None:
        return []
    ids = _texts(VertexIndex(graph.labels).names)
    cells = _texts(rows.columns[column].take(pa.array(row_of, mask=row_of < 0)))
    given = {vertex: name for vertex, name in enumerate(cells) if name}
    names = display_names(rows.document, ids, given)
    if all(names[vertex] == name for vertex, name in given.items()):
        del titles[column]
    return [] if names == ids else names


def _name_column(rows: NodeRows, key: int) -> int | None:
    """Return the column with the vertices' names, or None if there is none besides the ids."""
    keys = [title_key(title) for title in rows.titles]
    if keys:
        titled = [keys.index(title) for title in _NAME_TITLES if title in keys]
        # igraph gives its ids the title `name` even if they are only numbers.
        has_ids = key not in titled or _all_match(rows.columns[key], "^[0-9]+$")
        found = [
            c for c in titled if has_ids and c != key and not _all_match(rows.columns[c], "^$")
        ]
    else:
        has_ids = _all_match(rows.columns[key], "[0-9]")
        others = (c for c in range(len(rows.columns)) if has_ids and c != key)
        found = [c for c in others if not _all_match(rows.columns[c], f"^({NUMBER.pattern})?$")][:1]
    if keys and len(found) == 1:
        return found[0]
    # Prefer a column whose cells mostly differ: `label` may hold a vertex's type, as in Neo4j.
    distinct = (c for c in found if _are_mostly_distinct(rows.columns[c]))
    return next(distinct, found[0] if found and keys else None)


def _are_mostly_distinct(cells: pa.Array) -> bool:
    """Return whether there are over half as many distinct texts as cells that are not empty."""
    given = cells.filter(pc.not_equal(cells, ""))
    return 2 * len(given.unique()) > len(given)


def _attribute_columns(
    rows: NodeRows, titles: dict[int, str], row_of: Int64s, version_line: VersionLine | None
) -> dict[str, list[Any]]:
    """Return the value of each vertex in each of these columns, by the column's title.

    `version_line` is that of the table if hrgviz wrote it, and else None.
    """
    require_memory("the attributes of the vertices", 40 * len(titles) * len(row_of))
    columns = {}
    for column, title in titles.items():
        checkpoint("Reading the attributes")
        encoded = rows.columns[column].dictionary_encode()
        cells = _texts(encoded.dictionary)
        if version_line:
            separators = vertex_table.guarded_separators(version_line)
            values = vertex_table.attribute_values([cell or None for cell in cells], separators)
        else:
            values = _typed_values(cells)
        columns[title] = _picked(values, np.append(encoded.indices, -1)[row_of])
    return columns


def _typed_values(cells: list[str]) -> list[Any]:
    """Return the cells as booleans or numbers if all are such, and else as text.

    A missing value becomes None. Among texts, only an empty cell is missing, so "NA" stays as it
    is.
    """
    texts = [None if cell in _MISSING_VALUES else cell for cell in cells]
    with_commas = [text for text in texts if text and "," in text]
    may_be_thousands = all(re.search(",[0-9]{3}$", text) for text in with_commas)
    if not may_be_thousands and all(_DECIMAL_COMMA.fullmatch(text) for text in texts if text):
        texts = [text and text.replace(",", ".") for text in texts]
    values = with_inferred_types(texts)
    if any(isinstance(value, str) for value in values):
        return [cell or None for cell in cells]
    return values


def _with_more_attributes(
    graph: Graph, columns: Mapping[str, list[Any]], version_line: VersionLine | None
) -> Graph:
    """Return the graph with these attributes too. A new value, unless None, replaces an old."""
    earlier, columns = columns_of(graph), dict(columns)
    for title in earlier.keys() & columns.keys():
        pairs = zip(earlier[title].tolist(), columns[title], strict=True)
        columns[title] = [old if new is None else new for old, new in pairs]
    graph = with_attributes(graph, columns, version_line.R if version_line else None)
    if version_line and version_line.is_inferred:
        graph = marked_inferred(graph, True)
    return replace(graph, _attributes={**earlier, **columns_of(graph)})
