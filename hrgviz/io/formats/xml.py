"""Provide what GraphML and GEXF share: a streaming XML reader, and escaping for the writers."""

import re
from collections.abc import Callable
from typing import NamedTuple
from xml.parsers import expat

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.formats.node_records import NodeRecords
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.text_output import RESERVED_PREFIX, Columns, Export, as_text, joined
from hrgviz.io.version_line import WEIGHTED_VERSION, VersionLine
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.text import excerpt

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

_NO_ELEMENTS = expat.errors.codes[expat.errors.XML_ERROR_NO_ELEMENTS]
_CHUNK_BYTES = 2**20
# A tag such as <graphml> that plain text follows is not XML, but a vertex's name in a table.
_START = re.compile(
    rb"(?i)\s*<(\?xml|!--|!doctype|(\w+:)?(graphml|gexf)(?![^\s/>])(?![^<>]*+>\s*+[^<]))"
)
_ROOT = re.compile(rb"(?i)<(?:\w+:)?(graphml|gexf)\b")
_CUSTOM_ENTITY = re.compile(rb"<!ENTITY|&(?!(?:amp|lt|gt|quot|apos);)[\w.:-]+;")
_ESCAPES = {"&": "amp", "<": "lt", ">": "gt", '"': "quot", "\t": "#9", "\n": "#10", "\r": "#13"}
_PICTURE_RADIUS = 1000.0
_FORBIDDEN = r"[\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}]"
_CANNOT_HOLD = "has a control character, which XML cannot hold"
_TYPES = {pa.bool_(): "boolean", pa.int64(): "long", pa.float64(): "double"}


def root_of(document: Document) -> str | None:
    """Return "graphml" or "gexf" if the document is XML with such an element."""
    root = _START.match(document.data) and _ROOT.search(document.data)
    return root[1].decode().lower() if root else None


class XmlReader:
    """An `XmlReader` streams a graph's XML into `NodeRecords`, and expands no custom entities.

    It handles the nodes and edges itself. A subclass handles the rest in `start` and `end`, which
    get each tag without its namespace prefix.

    Attributes
    ----------
    root
        The tag that the root element must have. A subclass sets it.
    records
        All that has been read so far.
    vertices
        The indices of the open <node> elements, the innermost last.
    is_in_edge
        Whether an <edge> element is open.
    """

    root: str

    def __init__(self, plan: Plan) -> None:
        self.records = NodeRecords(plan)
        self.vertices: list[int] = []
        self.is_in_edge = False
        self._data = plan.document.data
        self._skipped = len(self._data) - len(self._data.lstrip())  # XML forbids leading blanks
        self._texts: list[str] = []
        self._graphs = 0
        self._parser = expat.ParserCreate("UTF-8")
        self._parser.StartDoctypeDeclHandler = self._refuse_entities
        self._parser.StartElementHandler = self._start_root
        self._parser.EndElementHandler = self._end

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """Handle the opening tag of any element but the root and an edge."""
        raise NotImplementedError

    def end(self, tag: str) -> None:
        """Handle the closing tag of any element but an edge."""
        raise NotImplementedError

    @property
    def offset(self) -> int:
        """The parser is at this byte offset in the document."""
        return self._skipped + max(self._parser.CurrentByteIndex, 0)

    def collect_text(self) -> None:
        """Begin to collect the text between the tags, for `collected_text`."""
        self._texts.clear()
        self._parser.CharacterDataHandler = self._texts.append

    def collected_text(self) -> str:
        """Stop collecting text, and return what came since `collect_text`."""
        self._parser.CharacterDataHandler = None
        return "".join(self._texts)

    def read(self) -> Graph:
        """Parse the whole document, and return its graph. A reader can do this only once."""
        try:
            for start in range(self._skipped, len(self._data), _CHUNK_BYTES):
                checkpoint("Reading the file", start / len(self._data))
                self._parser.Parse(self._data[start : start + _CHUNK_BYTES])
            self._parser.Parse(b"", True)
        except expat.ExpatError as error:
            cause = (
                "it is cut short" if error.code == _NO_ELEMENTS else expat.ErrorString(error.code)
            )
            raise ParseError(f"the XML is broken: {cause}", self.offset) from None
        finally:
            del self._parser  # its handlers refer to this reader, and so to the whole file
        if not self._graphs:
            raise ParseError("the file has no <graph> element")
        return self.records.graph()

    def _refuse_entities(self, *_: object) -> None:
        """Handle a DOCTYPE: refuse the document if it declares or uses a custom entity."""
        if entity := _CUSTOM_ENTITY.search(self._data):
            raise ParseError("XML entities are not expanded; write their text out", entity.start())

    def _start_root(self, tag: str, _: dict[str, str]) -> None:
        """Check the root element's tag, and hand all later opening tags to `_start`."""
        if tag.rpartition(":")[2].lower() != self.root:
            raise ParseError(
                f"expected <{self.root}>, but found {excerpt(f'<{tag}>')}", self.offset
            )
        self._parser.StartElementHandler = self._start

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        """Record an edge or a node, refuse a second graph, and pass all but edges on to `start`."""
        tag = tag.rpartition(":")[2]
        if tag == "edge":
            self.records.add_edge(attributes.get("source"), attributes.get("target"), self.offset)
            if "weight" in attributes:
                self.records.set_edge_value("weight", attributes["weight"])
            self.is_in_edge = True
            return
        if tag == "node":
            self.vertices.append(self.records.add_vertex(attributes.get("id"), self.offset))
        elif tag == "graph" and not self.vertices:
            self._graphs += 1
            if self._graphs > 1:
                raise ParseError("a second graph; keep one graph in a file", self.offset)
        self.start(tag, attributes)

    def _end(self, tag: str) -> None:
        """Close an edge or a node, and pass all but edges on to `end`."""
        tag = tag.rpartition(":")[2]
        if tag == "edge":
            self.is_in_edge = False
            return
        self.end(tag)
        if tag == "node":
            self.vertices.pop()


class NodeAttribute(NamedTuple):
    """A `NodeAttribute` holds one attribute of the nodes, ready to be written as XML.

    Attributes
    ----------
    key
        The id by which the nodes refer to the attribute.
    title
        Its name, escaped.
    kind
        Its type: "boolean", "long", "double" or "string".
    texts
        A function that gives the escaped values of a slice of the vertices, null where missing.
    """

    key: str
    title: str
    kind: str
    texts: Callable[[slice], pa.Array]

    def elements(self, part: slice, before: str, after: str) -> pa.Array:
        """Return each value in `part` between `before` and `after`, or "" where it is missing."""
        return joined(before, self.texts(part), after).fill_null("")


def node_columns(export: Export, more: Columns, infinity: str) -> list[NodeAttribute]:
    """Return the attributes to write: hrgviz's own, then those in `more`, then the graph's.

    `infinity` is how the format spells that number.
    """
    own = {name: pa.array(values) for name, values in (export.attributes | more).items()}
    columns = [_node_attribute(name, name, values, infinity) for name, values in own.items()]
    for number, (title, values) in enumerate(export.source_attributes.items()):
        prefix = RESERVED_PREFIX if title.lower().strip() in more else ""
        columns.append(_node_attribute(f"a{number}", prefix + title, values, infinity))
    return columns


def _node_attribute(key: str, title: str, values: pa.Array, infinity: str) -> NodeAttribute:
    """Return these values as an attribute to write, or refuse a text that XML cannot hold."""
    kind = _TYPES.get(values.type, "string")
    if kind == "string":
        if len(bad := values.filter(pc.match_substring_regex(values, _FORBIDDEN))):
            raise InputError(f"the value {excerpt(bad[0])} of {excerpt(title)} {_CANNOT_HOLD}")
        values = _escaped(values)
    elif kind == "double" and pc.any(pc.is_inf(values)).as_py():
        values = pc.replace_substring(as_text(values), "inf", infinity)
    escaped_title = _escaped(pa.array([title]))[0].as_py()
    return NodeAttribute(key, escaped_title, kind, lambda part: as_text(values[part]))


def version_line_of(export: Export) -> VersionLine:
    """Return the version line of an XML file, whose version says whether it holds weights."""
    line = export.version_line(counts=False)
    return line if export.graph.weights is None else line._replace(version=WEIGHTED_VERSION)


def escaped_names(export: Export) -> pa.Array:
    """Return the labels, escaped for use as XML text or attribute values."""
    if not export.text_labels:
        return export.names
    export.refuse_names(_FORBIDDEN, _CANNOT_HOLD)
    return _escaped(export.names)


def _escaped(texts: pa.Array) -> pa.Array:
    """Return the texts with entities for markup characters, tabs and line ends."""
    for character, entity in _ESCAPES.items():
        texts = pc.replace_substring(texts, character, f"&{entity};")
    return texts


def positions(graph: Graph) -> Columns:
    """Return x and y in the native projection for drawing programs, or {} without coordinates."""
    if graph.r is None or graph.phi is None:
        return {}
    radii = graph.r * (_PICTURE_RADIUS / (graph.R or 1.0))
    return {
        "x": np.round(radii * np.cos(graph.phi), 3),
        "y": np.round(radii * np.sin(graph.phi), 3),
    }
