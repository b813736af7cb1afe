"""Read and write edge lists, which are tables with an edge in each row.

They include the files of SNAP, KONECT, Network Repository and genhrg, and plain CSV and TSV.
"""

import re
from dataclasses import replace

import numpy as np

from hrgviz.conversion.columns import Table
from hrgviz.conversion.edge_weights import (
    NO_WEIGHTS,
    ListedWeights,
)
from hrgviz.conversion.endpoints import choose_endpoints, note_on_columns
from hrgviz.conversion.questions import names_weights
from hrgviz.conversion.titles import Pair, are_default_titles, named_endpoints
from hrgviz.conversion.weight_column import column_of_dicts, note_on_passed_column
from hrgviz.conversion.weight_texts import weights_in_cells
from hrgviz.conversion.zero_rows import graph_of_rows
from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.io.document import HEAD_BYTES, Document
from hrgviz.io.formats import comment_metadata, konect
from hrgviz.io.graph_building import build_graph, require_as_declared
from hrgviz.io.parse_error import ParseError, at_offset
from hrgviz.io.plan import Plan, errors_with_plan
from hrgviz.io.read_limits import require_capacity, require_counts
from hrgviz.io.registry import Format
from hrgviz.io.tables.columns import as_table
from hrgviz.io.tables.counts_line import is_size_row, without_counts_line
from hrgviz.io.tables.name_checks import check_sample, check_text_names
from hrgviz.io.tables.pairs import read_pairs
from hrgviz.io.tables.row_blocks import Dialect, blocks, offset_of_row
from hrgviz.io.tables.row_weights import column_weights, dict_weights, with_weight_column
from hrgviz.io.tables.structure import TableStructure, find_structure, note_on_title_rows
from hrgviz.io.tables.vertex_names import Numbered
from hrgviz.io.text_output import Chunks, Export, as_text, batches_of, lines
from hrgviz.io.version_line import WEIGHTED_VERSION
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.text import excerpt

_OWN_VERSION_LINE = re.compile(rb"\s*# hrgviz format=")
# SNAP declares "# Nodes: N Edges: M", and KONECT "% M N N".
_DECLARED_EDGES = re.compile(rb"(?:^|[\r\n])(?:# Nodes: \d+ Edges: |% (?=\d+ \d+ \d+\s))(\d{1,18})")
_ARROW = re.compile(r"<?[-=]+>|<-+|--+|[-–—→↔]")


def sniff_edge_list(plan: Plan) -> Plan:
    """Return the plan with the table's separator, its header and the two columns of its edges."""
    if _OWN_VERSION_LINE.match(plan.document.data):
        return plan.stating(format=FORMAT.name)
    document, choices = plan.document, plan.choices
    structure = find_structure(document, choices)
    table = as_table(document, structure, choices.wording)
    plan = replace(plan, structure=structure).noting(note_on_title_rows(document, structure.above))
    is_stated = bool(named_endpoints(structure.titles) or konect.kind_of(document))
    decide = Plan.stating if is_stated else Plan.guessing
    plan = decide(plan, separator=structure.dialect.separator, header=structure.header is not None)
    plan = plan if plan.format else decide(plan, format=FORMAT.name)
    plan = plan.showing([row.cells for row in (structure.header, *structure.sample[:8]) if row])
    with errors_with_plan(plan):
        pair, doubt = _given_endpoints(plan, table), ""
        check_sample(document, structure, choices, is_open=pair is None)
        if pair is None:
            with at_offset(structure.header.offset if structure.header else None):
                pair, doubt = choose_endpoints(table)
    is_stated = is_stated and pair == (named_endpoints(structure.titles) or (0, 1))
    plan = plan.stating(columns=pair) if is_stated else plan.guessing(columns=pair)
    if structure.header and choices.header is None and _has_numbers_as_titles(structure):
        plan = plan.noting(f"Read line {document.line_at(structure.header.offset)} as a header.")
    return _with_weights_planned(plan.noting(*note_on_columns(table, pair), doubt), table, pair)


def read_edge_list(plan: Plan) -> Graph:
    """Return the graph of a table with an edge in each row."""
    document, structure, endpoints = plan.document, plan.structure, plan.columns
    if vertices := comment_metadata.read_vertices(document, "#"):
        return _read_own(plan, vertices)
    assert endpoints
    labels, pairs = read_pairs(document, structure, endpoints, plan.choices)
    if not len(pairs) and "format" in plan.guessed:
        _refuse_no_edges(plan)
    counted = None
    if labels.dtype == object:
        check_text_names(plan, labels, pairs)
    elif endpoints == (0, 1):
        counted = without_counts_line(document, structure, plan.choices, labels, pairs)
    if counted:
        labels, pairs = counted
    elif labels.dtype != object:
        _note_default_titles(plan, pairs)
    _note_declared_edges(document, structure, len(pairs))
    table = as_table(document, structure, plan.choices.wording)
    if column_of_dicts(table, endpoints, plan.choices.weight) is None:
        weights = column_weights(plan, table)
    else:
        weights = dict_weights(plan, structure.dialect, structure.start)
    if counted:
        weights = weights.of_rows(slice(1, None))
    if konect.kind_of(document):
        return build_graph(*konect.as_declared(document, structure, labels, pairs, weights))
    if counted:
        return build_graph(labels, pairs, weights)
    require_counts(n=len(labels))
    graph = graph_of_rows(labels, pairs, table, endpoints, bool(plan.choices.columns), weights)
    require_counts(m=graph.m)
    return graph


def write_edge_list(export: Export) -> Chunks:
    """Yield the vertices as comments, and then an edge on each line, with its weight if asked."""
    version = comment_metadata.edge_list_version(export)
    yield from comment_metadata.write_vertices(export, "#", version)
    names, edges = comment_metadata.plain_names(export, version), export.graph.edges()
    weights = export.graph.weights if export.lists_weights else None
    for part in batches_of(len(edges)):
        third = () if weights is None else ("\t", as_text(weights[part]))
        yield lines(names.take(edges[part, 0]), "\t", names.take(edges[part, 1]), *third)


def _with_weights_planned(plan: Plan, table: Table, pair: Pair) -> Plan:
    """Return the plan with the column of the weights, unless the rows end in networkx's `{...}`."""
    if column_of_dicts(table, pair, plan.choices.weight) is not None:
        return plan
    if is_size_row(plan.structure) and plan.choices.weight is None:
        return plan  # the only third field is the count of edges
    is_declared_none = konect.is_unweighted(plan.document) and plan.choices.weight is None
    plan = with_weight_column(plan, table, pair, needs_title=is_declared_none)
    if is_declared_none and plan.weight is None and not konect.is_dynamic(plan.document):
        thirds = {row[2] for row in table.rows if len(row) > 2}
        if 2 in plan.weight_candidates and thirds != {"1"}:
            return plan.noting(note_on_passed_column(table, 2, "the heading says has none"))
    return plan


def _given_endpoints(plan: Plan, table: Table) -> Pair | None:
    """Return the columns of the edges' ends if they need no guess, and else None.

    They need none if the user chose them, if the file is KONECT's, or if its rows are like `a ->
    b`.
    """
    if plan.choices.columns:
        return table.positions(plan.choices.columns)
    if konect.kind_of(plan.document):
        return named_endpoints(table.titles) or (0, 1)
    has_arrows = table.rows and all(len(row) > 2 and _ARROW.fullmatch(row[1]) for row in table.rows)
    return (0, 2) if has_arrows and not table.titles else None


def _has_numbers_as_titles(structure: TableStructure) -> bool:
    """Return whether the titles, apart from empty ones, are pandas' default 0, 1, 2, …."""
    return are_default_titles([title for title in structure.titles if title])


def _refuse_no_edges(plan: Plan) -> None:
    """Raise the error for a table without edges, which says how to read it all the same."""
    structure, option = plan.structure, plan.choices.option
    skipped = "a header" if structure.header else "comments and empty rows"
    advice = f"choose {option('header', False)} if that is an edge, or " if structure.header else ""
    raise ParseError(
        f"the file has no edges, only {skipped}; {advice}choose {option('format', FORMAT.name)} "
        "for a graph without vertices"
    )


def _read_own(plan: Plan, vertices: comment_metadata.ListedVertices) -> Graph:
    """Return the graph of an edge list that hrgviz wrote, checked against its list of vertices."""
    document, n, names = plan.document, vertices.names.count, vertices.names
    width = 3 if vertices.version_line.version == WEIGHTED_VERSION else 2
    for block in blocks(document, Dialect(), names.add_plain_pairs(vertices.end, width)):
        second = block.column(1, "an edge needs two vertices")
        names.add(block, np.column_stack((second - 1, second)).ravel())
        require_capacity(listed_edges=(names.count - n) // 2)
    declared, found = vertices.version_line.m or 0, (names.count - n) // 2
    if found > declared:
        raise ParseError(f"more edges than the {declared:,} that hrgviz wrote; remove this line", 0)
    require_as_declared(declared, found, "edge", 0)
    labels, indices = vertices.number_names()
    unlisted = np.flatnonzero(~np.isin(indices[n:], indices[:n]))
    if len(unlisted):
        raise ParseError(
            f"{excerpt(labels[indices[n + unlisted[0]]])} is not among the vertices listed above; "
            "if you changed the edges, remove the first line",
            offset_of_row(document, Dialect(), vertices.end, unlisted[0] // 2),
        )
    return vertices.graph(Numbered(labels, indices[:n]), indices[n:], _own_weights(plan, vertices))


def _own_weights(plan: Plan, vertices: comment_metadata.ListedVertices) -> ListedWeights:
    """Return the weights of an edge list that hrgviz wrote, which are its third column."""
    choices, has_weights = plan.choices, vertices.version_line.version == WEIGHTED_VERSION
    if names_weights(choices.weight) and not (has_weights and choices.weight in ("weight", 2)):
        written = "with its weights in column 2" if has_weights else "without weights"
        raise InputError(
            f"hrgviz wrote this list {written}, so {choices.option('weight')} has nothing else to "
            "choose; if you added a column, remove the first line"
        )
    if not has_weights:
        return NO_WEIGHTS
    plan.document.findings.update(weight="weight", weight_candidates=("weight",))
    if not choices.wants_weights:
        return NO_WEIGHTS
    structure = TableStructure(Dialect(), vertices.end, [])
    cells = as_table(plan.document, structure, choices.wording).read([2], None)[0][2]
    return weights_in_cells(cells, "column 2 (counting from 0)")


def _note_declared_edges(document: Document, structure: TableStructure, rows: int) -> None:
    """Add a note if a comment above the table declares another number of edges than it lists.

    Twice as many rows get no note, since a file may list each edge in both directions.
    """
    declared = _DECLARED_EDGES.search(document.data, 0, min(structure.start, HEAD_BYTES))
    if not declared:
        return
    count = int(declared[1])
    if rows not in (count, 2 * count):
        document.note(f"The file's heading declares {count:,} edges, but it lists {rows:,}.")


def _note_default_titles(plan: Plan, pairs: Int32s) -> None:
    """Add a note if the first row, `0,1`, was read as an edge but may be pandas' default header.

    There is no note if that edge occurs again. Where blanks separate the fields, `0 1` is a usual
    first edge, so there it is enough that either vertex occurs again.
    """
    structure = plan.structure
    if structure.header or plan.choices.header is not None or len(pairs) < 2:
        return
    if not are_default_titles(structure.sample[0].cells):
        return
    # matches[c][e] tells which later rows have end e of the first edge in column c.
    matches = [[pairs[1:, column] == end for end in pairs[0]] for column in (0, 1)]
    edge_recurs = ((matches[0][0] & matches[1][1]) | (matches[0][1] & matches[1][0])).any()
    if edge_recurs or (not structure.dialect.separator and np.any(matches)):
        return
    line = plan.document.line_at(structure.sample[0].offset)
    plan.document.note(
        f"Read line {line} as the edge 0–1. If it is a header, "
        f"choose {plan.choices.option('header', True)}."
    )


FORMAT = Format(
    "edgelist",
    "edge list",
    suffixes=(".edges", ".edgelist", ".el", ".konect"),
    signature=lambda document: _OWN_VERSION_LINE.match(document.data) or konect.kind_of(document),
    read=read_edge_list,
    write=write_edge_list,
    written_suffixes=(".txt", ".edges", ".edgelist", ".tsv"),
    resembles=lambda document: False,  # whatever the suffix, other kinds of table are tried first
    sniff=sniff_edge_list,
    table_rank=100,
    has_weight_choice=True,
    writes_weights=True,
)
