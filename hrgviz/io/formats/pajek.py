"""Read Pajek's networks (.net) and projects (.paj).

networkx's reader is not used: it needs a line for every vertex, which the format does not require.
"""

import itertools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from hrgviz.conversion.attributes import dense_columns, with_attributes
from hrgviz.conversion.edge_weights import (
    NO_WEIGHTS,
)
from hrgviz.graph import Graph
from hrgviz.io.document import HEAD_BYTES, Document
from hrgviz.io.formats.node_records import display_names
from hrgviz.io.graph_building import (
    build_graph,
    concatenate_edges,
    require_as_declared,
    require_declared,
)
from hrgviz.io.parse_error import ParseError
from hrgviz.io.plan import Plan
from hrgviz.io.registry import Format
from hrgviz.io.tables.row_blocks import Block, Dialect, blocks, head, line_start, unquoted
from hrgviz.io.tables.vertex_names import number_names
from hrgviz.io.tables.weight_fields import WeightFields, numbers_in
from hrgviz.io.vertex_attributes import with_inferred_types
from hrgviz.utils.arrays import Flags, Floats, Int32s, Int64s
from hrgviz.utils.limits import require_memory
from hrgviz.utils.text import excerpt

_DIALECT = Dialect(marks="%#")
_EXTRA_SECTIONS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_OPENINGS = ("vertices", "network", *_EXTRA_SECTIONS)
_START = re.compile(rf"(?i)(?:\s|[#%][^\r\n]*+)*+\*({'|'.join(_OPENINGS)})\b( +\d)?".encode())
_LATER_SECTION = re.compile(rb"(?i)[\r\n][ \t]*\*(vertices[ \t]+\d|edges|arcs|matrix)")
_VERTICES_LINE = re.compile(rb"(?i)[\r\n][ \t]*\*vertices[ \t]+\d+[^\r\n]*[\r\n]")
_HEADING = re.compile(rb"\*([A-Za-z]+)([^\r\n]*)")
_COUNTS = re.compile(rb"\s+(\d{1,99})(?:\s+(\d{1,99}))?\s*(?:%.*)?")
_RELATION = re.compile(rb"\s*:\s*(\d+)")


class _Section(NamedTuple):
    """A `_Section` is a heading such as `*Vertices 5`, with the lines up to the next heading.

    Attributes
    ----------
    name
        The heading's word in lower case, without the asterisk.
    rest
        The rest of the heading's line.
    offset
        The offset of the heading.
    start, stop
        The offsets between which the lines below the heading lie.
    """

    name: str
    rest: bytes
    offset: int
    start: int
    stop: int


def read_pajek(plan: Plan) -> Graph:
    """Return the network of a file, with its partitions and vectors as attributes."""
    document = plan.document
    sections, extras = _network_and_extras(document)
    size = sections and _COUNTS.fullmatch(sections[0].rest)
    if not size or sections[0].name != "vertices":
        raise ParseError("expected '*Vertices COUNT'", sections[0].offset if sections else 0)
    # A two-mode network has a second count, that of the vertices of its first kind.
    n, first_mode = int(size[1]), int(size[2] or 0)
    require_declared(max(n, first_mode), 0, sections[0].offset)
    given, values = _vertex_lines(document, sections[0], n)
    if n and len(sections) == 1:
        raise ParseError(
            "no '*Edges' or '*Arcs' follow; the file may be cut short", sections[0].offset
        )
    relations: set[bytes] = set()
    fields = WeightFields(default=1.0)
    pairs = concatenate_edges(
        part
        for each in sections[1:]
        for part in _edges(document, each, n, first_mode, relations, fields)
    )
    is_matrix = all(each.name == "matrix" for each in sections[1:])
    origin = "the entries of the matrix" if is_matrix else "the numbers after the edges"
    weights = fields.weights(origin, is_matrix) if plan.choices.wants_weights else NO_WEIGHTS
    if len(relations) > 1:
        document.note(f"Joined the {len(relations):,} relations: a tie in any of them is an edge.")
    values |= dict(_attributes(document, extras, n))
    if given:
        require_memory("naming the vertices", 300 * n)
        ids = [str(vertex + 1) for vertex in range(n)]
        labels, indices = number_names(display_names(document, ids, given))
        pairs = indices[pairs]
    else:
        labels, indices = np.arange(1, n + 1), np.arange(n, dtype=np.int32)
    columns, notes = dense_columns(values, indices)
    document.notes.extend(notes)
    return with_attributes(build_graph(labels, pairs, weights), columns)


def _network_and_extras(document: Document) -> tuple[list[_Section], list[_Section]]:
    """Return the network's sections, and the others, such as partitions, before or after it."""
    network: list[_Section] = []
    extras: list[_Section] = []
    is_extra = False
    for section in _sections(document):
        if section.name == "network":
            if network:
                raise ParseError("a second network; keep one in a file", section.offset)
            is_extra = False
            continue
        if section.name in _EXTRA_SECTIONS:
            is_extra = True
        elif is_extra and not network and section.name == extras[-1].name == "vertices":
            is_extra = False  # a network without the line '*Network'
        (extras if is_extra else network).append(section)
    if extras and not network:
        raise ParseError(f"the file has a {extras[0].name}, but no network", extras[0].offset)
    return network, extras


def _attributes(document: Document, sections: list[_Section], n: int) -> Iterator[tuple[str, Any]]:
    """Yield the name of each partition and vector, with its values by vertex.

    Each is a heading, followed by a section `*Vertices` with one value on each line. One that does
    not have n values is skipped.
    """
    for heading, body in itertools.pairwise(sections):
        if heading.name in ("partition", "vector") and body.name == "vertices":
            texts = document.data[body.start : body.stop].decode().split()
            if len(texts) == n:
                name = unquoted(heading.rest.strip().decode()) or heading.name
                yield name, dict(enumerate(with_inferred_types(texts)))


def _sections(document: Document) -> Iterator[_Section]:
    """Yield the file's sections, each of which begins with a line that starts with `*`."""
    data = document.data
    headings = [
        heading
        for heading in _HEADING.finditer(data)
        if not data[line_start(data, heading.start()) : heading.start()].strip()
    ]
    rows = head(document, _DIALECT, 1) if headings else []
    if rows and rows[0].offset < headings[0].start():
        if headings[0][1].decode().lower() not in _OPENINGS:
            raise ParseError("expected '*Vertices COUNT'", rows[0].offset)
        document.note(f"Skipped the text above line {document.line_at(headings[0].start())}.")
    for heading, errors_with_plan in itertools.zip_longest(headings, headings[1:]):
        name = heading[1].decode().lower()
        stop = errors_with_plan.start() if errors_with_plan else len(data)
        yield _Section(name, heading[2], heading.start(), heading.end(), stop)


def _vertex_lines(
    document: Document, section: _Section, n: int
) -> tuple[dict[int, str], dict[str, dict[int, Any]]]:
    """Return the labels by vertex, and the attributes by name and vertex, from `*Vertices`.

    A line is `number label x y shape`, and pairs of an attribute's name and value may follow.
    """
    labels: dict[int, str] = {}
    pairs: dict[str, dict[int, str]] = {}
    for block in blocks(document, _DIALECT, section.start, section.stop):
        first = block.column(0)
        named = block.widths > 1
        vertices = block.vertices(first, n)[named].tolist()
        fields = first[named] + 1
        for vertex, field, raw in zip(
            vertices, fields, block.texts(fields).to_pylist(), strict=True
        ):
            if vertex in labels:
                cause = f"vertex {vertex + 1} is listed twice; is '*Edges' missing above?"
                raise ParseError(cause, int(block.fields.starts[field]))
            labels[vertex] = unquoted(raw.decode()) or str(vertex + 1)
        for row in np.flatnonzero((block.widths >= 7) & (block.widths % 2 == 1)):
            cells = block.texts(first[row] + np.arange(block.widths[row])).to_pylist()
            number, _, _, _, shape, *rest = (unquoted(cell.decode()) for cell in cells)
            if shape.isalpha():
                for name, value in zip(rest[::2], rest[1::2], strict=True):
                    pairs.setdefault(name, {})[int(float(number)) - 1] = value
    typed = {
        name: dict(zip(texts, with_inferred_types(list(texts.values())), strict=True))
        for name, texts in pairs.items()
    }
    return labels, typed


def _edges(
    document: Document,
    section: _Section,
    n: int,
    first_mode: int,
    relations: set[bytes],
    weights: WeightFields,
) -> Iterator[Int32s]:
    """Yield the edges of a section, and add their relations' numbers and their weights."""
    if section.name not in ("edges", "arcs", "edgeslist", "arcslist", "matrix"):
        raise ParseError(
            f"the section {excerpt('*' + section.name)} is not expected here", section.offset
        )
    matrix_rows, numbered = 0, _RELATION.match(section.rest)
    relation = numbered[1] if numbered else b""
    for block in blocks(document, _DIALECT, section.start, section.stop):
        if section.name in ("edges", "arcs"):
            sources = _source_fields(block, relation, relations)
            widths = block.fields.first[1:] - sources
            block.refuse(widths < 2, "an edge needs two vertices")
            weights.add_values(_edge_values(block, sources, widths > 2))
            yield block.vertices(np.column_stack((sources, sources + 1)).ravel(), n).reshape(-1, 2)
            continue
        relations.add(relation)
        row, column = block.places()
        if section.name == "matrix":
            block.refuse(block.widths != n - first_mode, f"expected {n - first_mode:,} entries")
            values = block.numbers(np.arange(len(row)))
            entries = values != 0
            weights.add_values(values[entries])
            yield np.column_stack((matrix_rows + row, first_mode + column))[entries].astype(
                np.int32
            )
            matrix_rows += len(block)
        else:
            vertices = block.vertices(np.arange(len(row)), n)
            weights.add_defaults(len(row) - len(block))
            yield np.column_stack((vertices[block.column(0)][row], vertices))[column > 0]
    if section.name == "matrix":
        require_as_declared(first_mode or n, matrix_rows, "matrix row", section.offset)


def _edge_values(block: Block, sources: Int64s, has_third: Flags) -> Floats:
    """Return the number after each edge, or 1 if nothing follows or a word such as `c` does."""
    values = np.ones(len(sources))
    if has_third.any():
        numbers, is_text, _ = numbers_in(block, sources[has_third] + 2)
        values[has_third] = np.where(is_text, 1, numbers)
    return values


def _source_fields(block: Block, relation: bytes, relations: set[bytes]) -> Int64s:
    """Return the field of each row's first vertex, and add the rows' relations to `relations`.

    A row may begin with its own relation, such as `2:`. Any other row has the section's `relation`.
    """
    first = block.column(0)
    has_prefix = np.frombuffer(block.data, np.uint8)[block.fields.stops[first] - 1] == ord(":")
    prefixes = block.texts(first[has_prefix]).unique().to_pylist()
    relations.update(prefix.removesuffix(b":") for prefix in prefixes)
    if not has_prefix.all():
        relations.add(relation)
    return first + has_prefix


def _has_signature(document: Document) -> bool:
    """Return whether the text opens with a heading of Pajek.

    A name in a table may look like one too, so a count of vertices or a later section must follow.
    """
    start = _START.match(document.data, 0, HEAD_BYTES)
    if not start:
        return False
    is_counted = start[1].lower() == b"vertices" and start[2]
    return bool(is_counted or _LATER_SECTION.search(document.data, start.end()))


def _resembles(document: Document) -> bool:
    """Return whether a line `*Vertices COUNT` stands near the top, perhaps below other text.

    With a suffix of Pajek, any `*Vertices`, `*Edges` or `*Arcs` in the file is enough.
    """
    has_suffix = document.suffix in FORMAT.suffixes
    has_section = has_suffix and re.search(rb"(?i)\*(vertices|edges|arcs)", document.data)
    return bool(has_section or _VERTICES_LINE.search(document.data, 0, HEAD_BYTES))


FORMAT = Format(
    "pajek",
    "Pajek",
    suffixes=(".net", ".paj"),
    signature=_has_signature,
    read=read_pajek,
    resembles=_resembles,
)
