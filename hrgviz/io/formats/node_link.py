"""Read node-link JSON, the format of networkx and D3."""

import json
import re
from typing import Any

from hrgviz.graph import Graph
from hrgviz.io.document import Document
from hrgviz.io.formats.node_records import NodeRecords
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.registry import Format
from hrgviz.utils.limits import require_memory
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.text import excerpt

_COMMENTS = re.compile(rb"(?s)(?:\s|(?://|[#%])[^\r\n]*+|/\*.*?\*/)*+")
# JSON opens with an object's first key, with a list of lists or of several strings, or is only
# brackets. A name such as [a] at the start of a table does not match.
_START = re.compile(
    rb"""(?x) [\[\s]*+ \{ \s*+ "[^"\r\n]*+" \s*+ :
    | \[ \s*+ ( \[ \s*+ [-\d"\[\]] | "[^"\r\n]*+" \s*+ , )
    | [\[{] [\s\[\]{}]*+ \Z"""
)
_ENDS = (("source", "target"), ("from", "to"))
_CHECK_EVERY = 2**15


def read_node_link(plan: Plan) -> Graph:
    """Return the graph of node-link JSON, with the nodes' plain values as attributes."""
    document = plan.document
    whole, nodes, links = _parts(document)
    records = NodeRecords(plan, is_named_by_id=True)
    records.edges.is_from_networkx = True
    key = next((k for k in ("id", "key", "name") if all(k in node for node in nodes)), None)
    ids = [_id(node[key]) if key else str(at) for at, node in enumerate(nodes)]
    for node, name in zip(nodes, ids, strict=True):
        vertex = records.add_vertex(name, 0)
        for title, value in node.items():
            if title != key and value is not None and not isinstance(value, dict | list):
                records.set_value(vertex, title, value)
    ends = next((pair for pair in _ENDS if links and pair[0] in links[0]), _ENDS[0])
    is_by_position = key is not None and _is_by_position(
        nodes, key, [link.get(end) for link in links for end in ends]
    )
    if is_by_position:
        document.note("Read the ends of the links as places in the list of nodes.")
    for count, link in enumerate(links):
        if count % _CHECK_EVERY == 0:
            checkpoint("Reading the file", count / len(links))
        pair = [link.get(end) for end in ends]
        if None in pair:
            raise ParseError(f"link {count} lacks its {ends[0]} or {ends[1]}")
        # D3's simulation replaces the id of each end by the whole node.
        pair = [end.get(key) if isinstance(end, dict) else end for end in pair]
        source, target = (ids[end] if is_by_position else _id(end) for end in pair)
        records.add_edge(source, target, 0)
        if len(link) > len(ends):
            for title, value in link.items():
                if title not in ends:
                    records.set_edge_value(title, value)
    if isinstance(about := whole.get("graph"), dict) and "R" in about:
        records.set_radius(str(about["R"]))
    return records.graph()


def _after_comments(document: Document) -> int:
    """Return the offset of the first thing that is neither a blank nor a comment."""
    comments = _COMMENTS.match(document.data)
    return comments.end() if comments else 0


def _is_json(text: str) -> bool:
    """Return whether the text is one whole JSON value."""
    try:
        json.loads(text)
    except json.JSONDecodeError:
        return False
    return True


def _decoded(document: Document) -> Any:
    """Return the parsed JSON, which may follow comments, or raise a ParseError with the cause."""
    require_memory("reading it", 25 * len(document.data))
    start = _after_comments(document)
    try:
        text = document.data[start:].decode()
        return json.loads(text)
    except json.JSONDecodeError as error:
        if text.startswith(("//", "/*", "#"), error.pos):
            cause = "a comment, which JSON does not allow here; remove it"
        elif text.startswith(("{", "["), error.pos) and _is_json(text[: error.pos]):
            cause = (
                "a second JSON value: this is JSON Lines, which is not supported; save the edges "
                "as CSV, or as one object of node-link data"
            )
        else:
            cause = f"the JSON is broken: {error.msg}"
        raise ParseError(cause, start + len(text[: error.pos].encode())) from None
    except (RecursionError, ValueError):
        raise ParseError(
            "the JSON is nested too deeply, or has a number that is too long"
        ) from None


def _parts(document: Document) -> tuple[dict[str, Any], list[Any], list[Any]]:
    """Return the whole object, its nodes and its links."""
    whole = _decoded(document)
    if isinstance(whole, dict) and "hrgviz_format" in whole:
        raise ParseError("this JSON holds a result of hrgviz, and not its graph")
    lists = (
        [whole.get(key) for key in ("nodes", "edges", "links")]
        if isinstance(whole, dict)
        else [None]
    )
    nodes, *links = (each if isinstance(each, list) else None for each in lists)
    given = [each for each in links if each is not None]
    if (
        nodes is None
        or len(given) != 1
        or not all(isinstance(item, dict) for item in (*nodes, *given[0]))
    ):
        raise ParseError(
            'this JSON is not node-link data, which has "nodes" and either "edges" or "links", '
            "each a list of objects"
        )
    return whole, nodes, given[0]


def _is_by_position(nodes: list[Any], key: str, ends: list[Any]) -> bool:
    """Return whether the links name their ends by position in the list of nodes, not by `key`.

    D3, and networkx before 2.0, do that even when the nodes have names.
    """
    if not ends or not all(type(end) is int and 0 <= end < len(nodes) for end in ends):
        return False
    return key == "name" or not {_id(node[key]) for node in nodes}.issuperset(map(str, ends))


def _id(value: Any) -> str:
    """Return a node's id as text, with a list turned back into the tuple that networkx had."""
    if isinstance(value, dict) or value is None:
        raise ParseError(f"a node's id must be a number or text, not {excerpt(value)}")
    text = str(tuple(value)) if isinstance(value, list) else str(value)
    return text.encode(errors="replace").decode()


FORMAT = Format(
    "json",
    "node-link JSON",
    signature=lambda document: _START.match(document.data, _after_comments(document)),
    read=read_node_link,
    has_weight_choice=True,
)
