"""Read and write GraphML.

networkx's reader is not used: it holds the whole XML tree in memory, names no line in its errors,
and expands entities.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import pyarrow as pa

from hrgviz.io.formats.xml import (
    DECLARATION,
    XmlReader,
    escaped_names,
    node_columns,
    positions,
    root_of,
    version_line_of,
)
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.registry import Format
from hrgviz.io.text_output import Chunks, Export, as_text, batches_of, joined, lines
from hrgviz.io.version_line import WEIGHTED_VERSION, parse_version_line
from hrgviz.io.vertex_attributes import parser_of

_OWNERS = ("graph", "node", "port")


class _Key(NamedTuple):
    """A `_Key` holds what a <key> element declares about an attribute."""

    title: str
    parse: Callable[[str], Any] = str
    is_for_nodes: bool = True
    is_for_edges: bool = True


class _GraphmlReader(XmlReader):
    """A `_GraphmlReader` collects attributes, R and hrgviz's version line from GraphML."""

    root = "graphml"

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self._keys: dict[str, _Key] = {}
        self._key = _Key("")  # of the open <key> or <data>
        self._owners = ["graphml"]  # the open elements, other than edges, that can have data

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """Take in a key's declaration, or begin to collect a value. Refuse a hyperedge."""
        if tag in _OWNERS:
            self._owners.append(tag)
        elif tag == "data":
            name = attributes.get("key", "")
            self._key = self._keys.get(name) or _Key(name)
            self.collect_text()
        elif tag == "key":
            name = attributes.get("id", "")
            title = "" if "yfiles.type" in attributes else attributes.get("attr.name", name)
            owner, parse = attributes.get("for", "all"), parser_of(attributes.get("attr.type", ""))
            self._key = _Key(title, parse, owner in ("node", "all"), owner in ("edge", "all"))
            self._keys[name] = self._key
        elif tag in ("default", "NodeLabel"):
            self.collect_text()
        elif tag == "hyperedge":
            raise ParseError("hyperedges are not supported", self.offset)

    def end(self, tag: str) -> None:
        """Give the value that ends here to its node, edge or graph, or keep it as a default."""
        title, parse, is_for_nodes, is_for_edges = self._key
        is_in_node = self._owners[-1] == "node" and not self.is_in_edge
        if tag in _OWNERS:
            self._owners.pop()
        elif tag == "data":
            text = self.collected_text()
            if self.is_in_edge:
                self.records.set_edge_value(title, text)
            elif is_in_node:
                self.records.set_value(self.vertices[-1], title, parse(text))
            elif title == "R" and not self.vertices:
                self.records.set_radius(text)
            elif title == "hrgviz" and not self.vertices:
                self.records.version_line = parse_version_line(text, self.offset, WEIGHTED_VERSION)
        elif tag == "default":
            text = self.collected_text()
            if text and title and is_for_nodes and title.lower() != "label":
                self.records.defaults[title] = parse(text)
            if text and title and is_for_edges:
                self.records.edges.defaults[title] = text
        elif tag == "NodeLabel" and is_in_node:  # where yEd keeps a node's label
            self.records.set_value(self.vertices[-1], "label", self.collected_text().strip())


def write_graphml(export: Export) -> Chunks:
    """Yield the graph as GraphML, with its labels as the ids."""
    graph, names = export.graph, escaped_names(export)
    # If r is declared for="node", Gephi takes it for the red of the nodes' colour. If it is
    # declared for="all", igraph skips it. So r is for="all", and `radius` repeats it for="node".
    more = {} if graph.r is None else {"radius": graph.r, **positions(graph)}
    columns = node_columns(export, more, infinity="Infinity")  # as Java spells it
    version_line = version_line_of(export)._replace(repeats_radius="radius" in more)
    keys = [("hrgviz", "graph", "hrgviz", "string"), ("label", "node", "label", "string")]
    graph_data = f'<data key="hrgviz">{version_line}</data>\n'
    if graph.R is not None:
        keys.append(("R", "graph", "R", "double"))
        graph_data += f'<data key="R">{graph.R}</data>\n'
    if graph.is_inferred:
        keys.append(("is_inferred", "graph", "is_inferred", "boolean"))
        graph_data += '<data key="is_inferred">true</data>\n'
    keys += [(key, "all" if key == "r" else "node", title, kind) for key, title, kind, _ in columns]
    if graph.weights is not None:
        keys.append(("weight", "edge", "weight", "double"))
    yield (
        f'{DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        + "".join(
            f'<key id="{key}" for="{owner}" attr.name="{title}" attr.type="{kind}"/>\n'
            for key, owner, title, kind in keys
        )
        + f'<graph edgedefault="undirected">\n{graph_data}'
    ).encode()
    for part in batches_of(graph.n):
        data = (each.elements(part, f'<data key="{each.key}">', "</data>") for each in columns)
        label = '"><data key="label">', names[part], "</data>"
        yield lines('<node id="', names[part], *label, *data, "</node>")
    edges = graph.edges()
    for part in batches_of(len(edges)):
        source, target = (names.take(ends) for ends in edges[part].T)
        end: str | pa.Array = '"/>'
        if graph.weights is not None:
            weights = as_text(pa.array(graph.weights[part], from_pandas=True))  # NaN becomes null
            end = joined('"><data key="weight">', weights, "</data></edge>").fill_null(end)
        yield lines('<edge source="', source, '" target="', target, end)
    yield b"</graph>\n</graphml>\n"


FORMAT = Format(
    "graphml",
    "GraphML",
    suffixes=(".graphml",),
    signature=lambda document: root_of(document) == "graphml",
    read=lambda plan: _GraphmlReader(plan).read(),
    write=write_graphml,
    written_suffixes=(".graphml",),
    has_weight_choice=True,
    writes_weights=True,
)
