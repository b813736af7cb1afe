"""Collect nodes that are declared with an id and attributes, as in GraphML, GEXF, GML and JSON."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from hrgviz.conversion.attributes import dense_columns, with_attributes
from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.formats.edge_records import EdgeRecords
from hrgviz.io.graph_building import build_graph
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.read_limits import require_capacity
from hrgviz.io.tables.vertex_names import Numbered, number_names
from hrgviz.io.version_line import WEIGHTED_VERSION, VersionLine
from hrgviz.io.vertex_attributes import as_written
from hrgviz.utils.text import count_of, excerpt

_CHECK_EVERY = 2**16
_OTHER_NAMES = ("name", "title")  # in Neo4j, a person has a name and a film has a title


class NodeRecords:
    """A `NodeRecords` collects nodes and edges in a file's order, and then builds their graph.

    An edge may come before its nodes, or name a node that is never declared. With `is_named_by_id`,
    the ids become the graph's labels even if the nodes have an attribute `label` or `name`.

    Attributes
    ----------
    merges_repeats
        Whether nodes with the same id are merged. Otherwise they are refused.
    R
        The radius of the disk, if the file states it.
    version_line
        The version line, if hrgviz wrote the file.
    defaults
        The value of each attribute for the nodes that do not give one.
    edges
        The attributes of the edges.
    """

    def __init__(self, plan: Plan, is_named_by_id: bool = False) -> None:
        self.document, self._is_named_by_id = plan.document, is_named_by_id
        self.merges_repeats = False
        self._repeats: list[str] = []
        self.R: float | None = None
        self.version_line: VersionLine | None = None
        self._index: dict[str, int] = {}
        self._undeclared: dict[str, int] = {}  # ids that only edges name, with their first offset
        self._ends = array("i")
        self._values: defaultdict[str, dict[int, Any]] = defaultdict(dict)
        self.defaults: dict[str, Any] = {}
        self.edges = EdgeRecords(plan)

    def add_vertex(self, key: str | None, offset: int) -> int:
        """Declare the node with the id `key`, found at this offset, and return its index."""
        if key is None:
            raise ParseError("a node has no id", offset)
        if key in self._index and self._undeclared.pop(key, None) is None:
            if not self.merges_repeats:
                raise ParseError(f"two nodes have the id {excerpt(key)}", offset or None)
            self._repeats.append(key)
        if len(self._index) % _CHECK_EVERY == 0:
            require_capacity(len(self._index))
        return self._index.setdefault(key, len(self._index))

    def add_edge(self, source: str | None, target: str | None, offset: int) -> None:
        """Add the edge between two ids, found at this offset. They need not be declared yet."""
        for key in (source, target):
            if key is None:
                raise ParseError("an edge needs a source and a target", offset)
            if (vertex := self._index.get(key)) is None:
                vertex = self._index[key] = len(self._index)
                self._undeclared[key] = offset
            self._ends.append(vertex)
        if len(self._ends) % _CHECK_EVERY == 0:
            require_capacity(len(self._index), len(self._ends) // 2)

    def set_value(self, vertex: int, attribute: str, value: Any) -> None:
        """Set an attribute of a vertex, unless the attribute's name or the value is empty."""
        if attribute and value != "":
            self._values["label" if attribute.lower() == "label" else attribute][vertex] = value

    def set_edge_value(self, attribute: str, value: Any) -> None:
        """Set an attribute of the edge that was added last, unless the attribute has no name."""
        if attribute:
            self.edges.set_value(len(self._ends) // 2 - 1, attribute, value)

    def set_radius(self, text: str) -> None:
        """Set R from the graph's attribute of that name, or to None if the text is no number."""
        try:
            self.R = float(text)
        except ValueError:
            self.R = None

    def graph(self) -> Graph:
        """Return the graph of all that was collected."""
        ids = list(self._index)
        if self._undeclared:
            key, offset = next(iter(self._undeclared.items()))
            line = f" on line {self.document.line_at(offset)}" if offset else ""
            self.document.note(
                f"Added {count_of(len(self._undeclared), 'vertex', 'vertices')} that only edges "
                f"name, such as {excerpt(key)}{line}."
            )
        if self._repeats:
            self.document.note(
                f"Merged {count_of(len(self._repeats), 'node')} with an earlier one of its id, "
                f"such as {excerpt(self._repeats[0])}."
            )
        titles = [] if self._is_named_by_id else self._naming_titles()
        names = display_names(self.document, ids, self._texts(titles))
        for title in titles:
            if all(names[vertex] == text for vertex, text in self._texts([title]).items()):
                self._values.pop(title, None)
        if self.version_line and self.version_line.text_labels:
            labels, indices = Numbered(np.array(names, object), np.arange(len(ids), dtype=np.int32))
        else:
            labels, indices = number_names(names)
        is_own = self.version_line is not None and self.version_line.version == WEIGHTED_VERSION
        weights = self.edges.weights(len(self._ends) // 2, is_own)
        graph = build_graph(labels, indices[np.array(self._ends, np.int32)], weights)

        columns, notes = dense_columns(self._values, indices, self.defaults)
        self.document.notes.extend(notes)
        if not self.version_line:
            return with_attributes(graph, columns, self.R)
        return as_written(graph, columns, self.version_line)

    def _naming_titles(self) -> list[str]:
        """Return the titles of the attributes that name the vertices.

        That is `label`, or `name` if there are no labels. If the labels are only types, as in
        Neo4j, it is `name` and `title`.
        """
        if "label" not in self._values:
            return [_title_like(self._values, "name")]
        others = [_title_like(self._values, wanted) for wanted in _OTHER_NAMES]
        labels, names = self._texts(["label"]), self._texts(others)
        distinct_labels, distinct_names = set(labels.values()), set(names.values())
        are_types = 2 * len(distinct_labels) <= len(labels) or all(
            label.startswith(":") for label in distinct_labels
        )
        if not are_types or len(distinct_names) <= max(len(distinct_labels), len(names) // 2):
            return ["label"]
        titles = [title for title in others if title in self._values]
        self.document.note(
            f"The labels repeat, so the vertices are named by {' or '.join(map(excerpt, titles))}."
        )
        return titles

    def _texts(self, titles: list[str]) -> dict[int, str]:
        """Return, for each vertex that has one of these attributes, the first of them as text."""
        columns = (self._values.get(title, {}) for title in reversed(titles))
        return {vertex: str(value) for column in columns for vertex, value in column.items()}


def _title_like(titles: Any, wanted: str) -> str:
    """Return the title that equals `wanted` apart from case, or else `wanted` itself."""
    return next((title for title in titles if title.lower() == wanted), wanted)


def display_names(document: Document, ids: Sequence[str], labels: dict[int, str]) -> list[str]:
    """Return a distinct name for each vertex: its label, or its id if it has no label.

    A label that repeats gets the id added, as in "Anna (7)". If there are at most half as many
    distinct labels as vertices, or the names still collide, all vertices are named by their ids.
    """
    names = [labels.get(vertex, key) for vertex, key in enumerate(ids)]
    uses = Counter(names)
    if len(uses) == len(names):
        return names
    with_ids = [
        f"{name} ({key})" if uses[name] > 1 else name for name, key in zip(names, ids, strict=True)
    ]
    if 2 * len(uses) <= len(names) or len(set(with_ids)) < len(with_ids):
        document.note("The labels repeat, so the vertices are named by their ids.")
        return list(ids)
    document.note(
        f"Added the id to labels that repeat, such as {excerpt(uses.most_common(1)[0][0])}."
    )
    return with_ids
