"""Read and write GEXF, the format of Gephi."""

from collections.abc import Callable
from typing import Any

import numpy as np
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
from hrgviz.io.plan import Plan
from hrgviz.io.registry import Format
from hrgviz.io.text_output import Chunks, Export, as_text, batches_of, joined, lines
from hrgviz.io.version_line import WEIGHTED_VERSION, parse_version_line
from hrgviz.io.vertex_attributes import parser_of

_NAMESPACE = "http://www.gexf.net/1.2draft"  # the version that every Gephi and networkx reads


class _GexfReader(XmlReader):
    """A `_GexfReader` collects the attributes and hrgviz's version line from GEXF."""

    root = "gexf"

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        # The title and the parser of each attribute of the nodes, by its id.
        self._declared: dict[str, tuple[str, Callable[[str], Any]]] = {}
        self._edge_titles: dict[str, str] = {}  # of the attributes of the edges, by their ids
        self.records.edges.implied, self.records.edges.defaults["weight"] = "weight", 1.0
        self._is_for_nodes = False  # whether the latest <attributes> is for nodes
        self.records.merges_repeats = True  # as Gephi does
        self._key = ""  # the id of the open <attribute>

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """Take in a node's label, an attribute's declaration or value, or the start of a text."""
        if tag == "attvalue" and self.vertices and not self.is_in_edge:
            key = attributes.get("for") or attributes.get("id", "")
            title, parse = self._declared.get(key, (key, str))
            self.records.set_value(self.vertices[-1], title, parse(attributes.get("value", "")))
        elif tag == "attvalue" and self.is_in_edge:
            key = attributes.get("for") or attributes.get("id", "")
            self.records.set_edge_value(self._edge_titles.get(key, key), attributes.get("value"))
        elif tag == "node":
            self.records.set_value(self.vertices[-1], "label", attributes.get("label", ""))
        elif tag == "attributes":
            self._is_for_nodes = attributes.get("class") != "edge"
        elif tag == "attribute" and self._is_for_nodes:
            self._key, parse = attributes.get("id", ""), parser_of(attributes.get("type", ""))
            self._declared[self._key] = attributes.get("title", self._key), parse
        elif tag == "attribute":
            self._key = attributes.get("id", "")
            # Gephi declares the weight as an attribute titled "Weight" if it changes over time.
            is_weight = self._key == "weight"
            self._edge_titles[self._key] = (
                "weight" if is_weight else attributes.get("title", self._key)
            )
        elif tag in ("description", "default"):
            self.collect_text()

    def end(self, tag: str) -> None:
        """Take in the version line, which is the description, or an attribute's default."""
        if tag == "description":
            self.records.version_line = parse_version_line(
                self.collected_text(), self.offset, WEIGHTED_VERSION
            )
        elif tag == "default":
            text = self.collected_text()
            title, parse = self._declared.get(self._key, ("", str))
            if text and self._is_for_nodes and title.lower() not in ("", "label"):
                self.records.defaults[title] = parse(text)
            elif text and not self._is_for_nodes and self._edge_titles.get(self._key):
                self.records.edges.defaults[self._edge_titles[self._key]] = text


def write_gexf(export: Export) -> Chunks:
    """Yield the graph as GEXF 1.2, with the native projection as the positions."""
    graph, names = export.graph, escaped_names(export)
    columns = node_columns(export, {}, infinity="INF")  # as XML Schema spells it
    yield (
        f'{DECLARATION}<gexf xmlns="{_NAMESPACE}" xmlns:viz="{_NAMESPACE}/viz" version="1.2">\n'
        f"<meta><creator>hrgviz</creator><description>{version_line_of(export)}</description>"
        '</meta>\n<graph defaultedgetype="undirected" mode="static">\n<attributes class="node">\n'
        + "".join(
            f'<attribute id="{key}" title="{title}" type="{kind}"/>\n'
            for key, title, kind, _ in columns
        )
        + "</attributes>\n<nodes>\n"
    ).encode()
    places = positions(graph)
    for part in batches_of(graph.n):
        inside = [c.elements(part, f'<attvalue for="{c.key}" value="', '"/>') for c in columns]
        if inside:
            inside = ["<attvalues>", *inside, "</attvalues>"]
        if places:
            x, y = (as_text(values[part]) for values in places.values())
            inside += ['<viz:position x="', x, '" y="', y, '" z="0"/>']
        yield lines('<node id="', names[part], '" label="', names[part], '">', *inside, "</node>")
    yield b"</nodes>\n<edges>\n"
    edges = graph.edges()
    for part in batches_of(len(edges)):
        ids = as_text(np.arange(part.start, part.stop))
        source, target = (names.take(ends) for ends in edges[part].T)
        weight: str | pa.Array = ""
        if graph.weights is not None:
            # An edge without the attribute would weigh 1, so a missing weight is spelled out.
            texts = as_text(pa.array(graph.weights[part], from_pandas=True)).fill_null("NaN")
            weight = joined('" weight="', texts)
        yield lines('<edge id="', ids, '" source="', source, '" target="', target, weight, '"/>')
    yield b"</edges>\n</graph>\n</gexf>\n"


FORMAT = Format(
    "gexf",
    "GEXF",
    suffixes=(".gexf",),
    signature=lambda document: root_of(document) == "gexf",
    read=lambda plan: _GexfReader(plan).read(),
    write=write_gexf,
    written_suffixes=(".gexf",),
    has_weight_choice=True,
    writes_weights=True,
)
