"""Make the graph of a table of edges, and decide whether a weight of 0 in it means no edge."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from hrgviz.conversion.building import Labels, with_notes_first
from hrgviz.conversion.columns import MISSING, Cells, Table, as_numbers
from hrgviz.conversion.edge_weights import (
    ListedWeights,
    with_weights,
)
from hrgviz.conversion.edges import from_edges
from hrgviz.conversion.titles import Pair, is_edge_attribute, is_id, is_weight
from hrgviz.graph import Graph
from hrgviz.utils.arrays import Flags, Int32s
from hrgviz.utils.text import count_of

_ZERO = r"(?i)^([-+]?(0+([.,]0*)?|[.,]0+)(e[-+]?[0-9]+)?|false)$"
# Any triangle lists every pair, so only a larger graph with many zeros shows that it was a matrix.
_FEWEST_VERTICES = 5
_LEAST_SHARE = 0.25


def graph_of_rows(
    labels: Labels, pairs: Int32s, table: Table, pair: Pair, is_chosen: bool, weights: ListedWeights
) -> Graph:
    """Return the graph of a table with an edge in each row, minus rows whose 0 means no edge.

    A table that lists every pair of its vertices is a matrix in long form, so a weight of 0 in it
    means no edge. In any other table, every row is an edge.

    Parameters
    ----------
    labels
        The labels of the vertices.
    pairs
        Each row's two ends, as indices into `labels`.
    table, pair
        The table, and the positions of its two columns with the ends.
    is_chosen
        Whether the user chose those columns. If so, only a column that is titled like a weight can
        remove edges.
    weights
        The weight of each row. They have no say in which rows are edges.
    """
    graph, note = from_edges(pairs, n=len(labels)), ""
    is_complete = graph.n > 2 and 2 * graph.m == graph.n * (graph.n - 1)
    found = _weights_with_zeros(table, pair) if is_complete else None
    if found is not None:
        column, is_zero = found
        is_titled = is_weight(table.title(column))
        if is_titled or (not is_chosen and _zeros_mean_no_edge(table, pair, graph.n, is_zero)):
            pairs, weights = pairs[~is_zero], weights.of_rows(~is_zero)
            graph = from_edges(pairs, n=len(labels))
            note = (
                f"The table lists every pair of vertices, so a weight of 0 in {table.name(column)} "
                f"means no edge. Left out {count_of(int(is_zero.sum()), 'such row')}."
            )
            if not is_titled:
                note += f" To keep them, choose {table.wording('columns', pair)}."
        else:
            note = (
                f"The table lists every pair of vertices. If 0 in {table.name(column)} means no "
                "edge, give that column the title Weight."
            )
    elif not is_complete and _shows_weight_0(table, pair):
        note = "Kept the edges of weight 0, since the table does not list every pair of vertices."
    graph = replace(with_notes_first(graph, [note] if note else []), _labels=labels)
    return with_weights(graph, pairs, weights)


def _titled_weights(table: Table, pair: Pair) -> list[int]:
    """Return a list with the first column that is titled like a weight, or [] if there is none."""
    for column, title in enumerate(table.titles):
        if is_weight(title) and column not in pair:
            return [column]
    return []


def _shows_weight_0(table: Table, pair: Pair) -> bool:
    """Return whether one of the first rows has 0 in the column that is titled like a weight."""
    weights = _titled_weights(table, pair)
    return any(
        re.match(_ZERO, row[column])
        for row in table.rows
        for column in weights
        if column < len(row)
    )


def _possible_weights(table: Table, pair: Pair) -> list[int]:
    """Return the columns beside the ends whose titles do not say that they are something else."""
    others = [column for column in range(table.width) if column not in pair]
    if not table.titles:
        return others
    titles = {column: table.title(column) for column in others}
    return [
        column for column, title in titles.items() if not (is_edge_attribute(title) or is_id(title))
    ]


def _weights_with_zeros(table: Table, pair: Pair) -> tuple[int, Flags] | None:
    """Return the column of weights and its rows of 0, or None if no row or every row has 0.

    If no cell is 0, empty cells count as 0, provided that they are many.
    """
    titled = _titled_weights(table, pair)
    for column in titled or _possible_weights(table, pair)[:1]:
        cells = table.read([column], None)[0][column]
        is_zero = _matches(cells, _ZERO, 0.0)
        if not is_zero.any():  # some matrices have empty cells in place of zeros
            is_zero = _matches(cells, MISSING, np.nan)
            is_zero &= is_zero.sum() >= max(_FEWEST_VERTICES, _LEAST_SHARE * len(is_zero))
        if is_zero.any() and not is_zero.all() and (titled or _holds_amounts(cells)):
            return column, is_zero
    return None


def _matches(cells: Cells, text: str, number: float) -> Flags:
    """Return which cells match the pattern `text` if they are texts, or else equal `number`."""
    if isinstance(cells, np.ndarray):
        return np.isnan(cells) if np.isnan(number) else np.asarray(cells == number)
    return np.array(pc.match_substring_regex(cells, text))


def _holds_amounts(cells: Cells) -> bool:
    """Return whether the cells could be weights: truth values, or numbers of which some repeat."""
    if (numbers := as_numbers(cells)) is None:
        return bool(_matches(cells, "(?i)^(true|false)$", 0.0).all())
    return len(np.unique(numbers)) < len(numbers)


def _zeros_mean_no_edge(table: Table, pair: Pair, n: int, is_zero: Flags) -> bool:
    """Return whether the zeros in a column that is not titled like a weight clearly mean no edge.

    They do not if they are few, or if another column could hold the weights as well. Nor do they if
    they all come first in the table, as round 0 or time 0 would.
    """
    zeros_come_first = is_zero[: is_zero.sum()].all()
    is_alone = len(_possible_weights(table, pair)) == 1
    return bool(
        is_alone
        and n >= _FEWEST_VERTICES
        and is_zero.mean() >= _LEAST_SHARE
        and not zeros_come_first
    )
