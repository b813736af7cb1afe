"""Read GML, the Graph Modelling Language.

networkx's reader is not used: it refuses repeated edges, repeated labels and anything but ASCII.
"""

import html
import re
from typing import Any, NamedTuple

from hrgviz.graph import Graph
from hrgviz.io.document import HEAD_BYTES
from hrgviz.io.formats.node_records import NodeRecords
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.registry import Format
from hrgviz.io.vertex_attributes import parser_of
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.text import excerpt

_BLANKS = rb"(?:\s|#[^\r\n]*+)*+"
# The groups are a closing bracket, a key, the key's value or opening bracket, and any stray text.
_ITEM = re.compile(
    rb'%b(?:(\])|([A-Za-z_][\w.-]*+)%b(\[|"[^"]*+"|[^\s\[\]"]++)|(\S++)|\Z)' % (_BLANKS, _BLANKS)
)
_COMMENTS = rb"(?:\s|[#%][^\r\n]*+)*+"
_PREAMBLE = rb'(?:[a-z]\w*+\s++(?:"[^"]*+"|[\d.]++)%b){0,9}' % _COMMENTS
_FIRST_ITEM = rb'\]|\Z|[a-z_][\w.-]*+(?:[\s\["]|\Z)'
# GML opens with `graph [`, perhaps after a few pairs such as `Creator "yEd"`.
_START = re.compile(
    rb"(?i)%b%bgraph\s*+\[%b(?:%b)" % (_COMMENTS, _PREAMBLE, _COMMENTS, _FIRST_ITEM)
)
_ENTITY = re.compile(r"&#?\w{1,32};")
# The keys whose values are kept as text.
_TEXT_KEYS = {
    b"node": (b"id", b"label", b"name"),
    b"edge": (b"source", b"target"),
}
_CHECK_EVERY = 2**15


class _GmlList(NamedTuple):
    """A `_GmlList` is a `key [ … ]` in the file, with the values that were read in it so far."""

    key: bytes
    offset: int
    values: dict[bytes, Any]


def read_gml(plan: Plan) -> Graph:
    """Return the one graph of a GML file, with its nodes' attributes."""
    document = plan.document
    records, data = NodeRecords(plan), document.data
    stack: list[_GmlList] = []
    graphs = 0
    for count, item in enumerate(_ITEM.finditer(data)):
        closing, key, value, stray = item.groups()
        if count % _CHECK_EVERY == 0:
            checkpoint("Reading the file", item.start() / len(data))
        if stray or (closing and not stack):
            cause = f"expected a key and its value, but found {excerpt(stray or closing)}"
            raise ParseError(cause, item.end() - 1)
        if closing:
            closed = stack.pop()
            if len(stack) == 1 and stack[0].key == b"graph":
                _add_node_or_edge(records, closed)
        elif value == b"[":
            if key.lower() in (b"node", b"edge") and len(stack) != 1:
                raise ParseError(
                    f"{excerpt(key)} is misplaced: a bracket is wrong above", item.start(2)
                )
            stack.append(_GmlList(key.lower(), item.start(2), {}))
            if len(stack) == 1 and stack[0].key == b"graph":
                graphs += 1
            if graphs > 1:
                raise ParseError("a second graph; keep one graph in a file", item.start(2))
        elif key == b"R" and len(stack) == 1:
            records.set_radius(_text(value))
        elif key and len(stack) == 2:
            if key.lower() in _TEXT_KEYS.get(stack[1].key, ()):
                stack[1].values[key.lower()] = _text(value)
            elif stack[1].key == b"node":
                text = _text(value)
                stack[1].values[key] = text if value.startswith(b'"') else _number(text)
            elif stack[1].key == b"edge":
                stack[1].values[key] = _text(value)
    if stack:
        raise ParseError(
            "this bracket is never closed; the file may be cut short", stack[-1].offset
        )
    if not graphs:
        raise ParseError("the file has no 'graph [ … ]'")
    return records.graph()


def _add_node_or_edge(records: NodeRecords, closed: _GmlList) -> None:
    """Add a closed list to the records if it is a node or an edge, and ignore any other."""
    values = closed.values
    if closed.key == b"edge":
        records.add_edge(values.pop(b"source", None), values.pop(b"target", None), closed.offset)
        for key, text in values.items():
            records.set_edge_value(key.decode(), text)
    elif closed.key == b"node":
        vertex = records.add_vertex(values.pop(b"id", None), closed.offset)
        for key, text in values.items():
            records.set_value(vertex, key.decode(), text)


def _number(text: str) -> Any:
    """Return the text as an integer or a float, or unchanged if it is neither."""
    return parser_of("long" if text.lstrip("+-").isdecimal() else "double")(text)


def _text(value: bytes) -> str:
    """Return a value without its quotes, and with entities such as `&amp;` replaced."""
    text = value.strip(b'"').decode()
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text) if "&" in text else text


FORMAT = Format(
    "gml",
    "GML",
    suffixes=(".gml",),
    signature=lambda document: _START.match(document.data, 0, HEAD_BYTES),
    read=read_gml,
    has_weight_choice=True,
)
