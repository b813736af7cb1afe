"""Read the weights that stand in certain fields of a text, as in DIMACS, METIS and Pajek."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from hrgviz.conversion.attributes import as_column
from hrgviz.conversion.edge_weights import NO_WEIGHTS, ListedWeights, not_numeric
from hrgviz.conversion.weight_texts import Parsed, parse_weights
from hrgviz.graph import Graph
from hrgviz.io.tables.row_blocks import Block
from hrgviz.io.tables.tokenizer import NOT_INTEGER
from hrgviz.utils.arrays import Flags, Floats, Int64s


class WeightFields:
    """`WeightFields` collects a weight for each edge that a file lists, block by block.

    `default` is the weight of an edge that has no field for one. Such edges are only counted, so a
    file without weights takes no memory for them.
    """

    def __init__(self, default: float) -> None:
        self._default = default
        self._parts: list[Floats | int] = []
        self._first_text: str | None = None

    def add(self, block: Block, fields: Int64s, is_given: Flags) -> None:
        """Add an edge for each flag. `fields` has the weights of those whose flag is set."""
        if not len(fields):
            self.add_defaults(len(is_given))
            return
        values = np.full(len(is_given), self._default)
        values[is_given], is_text, _ = numbers_in(block, fields)
        if self._first_text is None and is_text.any():
            self._first_text = block.cell(int(fields[is_text.argmax()]))
        self._parts.append(values)

    def add_values(self, values: Floats) -> None:
        """Add edges with these weights."""
        self._parts.append(len(values) if (values == self._default).all() else values)

    def add_defaults(self, count: int) -> None:
        """Add this many edges that have no field for a weight."""
        self._parts.append(count)

    def weights(self, origin: str, is_mirrored: bool = False) -> ListedWeights:
        """Return all that was added, as the weights of a format in which 1 only marks an edge."""
        if self._first_text is not None:
            return not_numeric(origin, self._first_text)
        if all(isinstance(part, int) for part in self._parts):
            return NO_WEIGHTS
        parts = [np.full(p, self._default) if isinstance(p, int) else p for p in self._parts]
        return ListedWeights(
            np.concatenate(parts), origin, one_means_edge=True, is_mirrored=is_mirrored
        )


def numbers_in(block: Block, fields: Int64s) -> Parsed:
    """Return the numbers in these fields. Unlike `Block.numbers`, this refuses no text."""
    integers = block.fields.integers[fields]
    if NOT_INTEGER not in integers:
        return parse_weights(integers)
    # The text above the bits of a binary DIMACS file has not been decoded, and may be any bytes.
    try:
        return parse_weights(block.texts(fields).cast(pa.large_string()))
    except pa.ArrowInvalid:
        return parse_weights(pa.array(map(block.cell, fields), pa.large_string()))


def with_vertex_weights(graph: Graph, weights: Floats) -> Graph:
    """Return the graph with the attributes `weight`, `weight_2` and so on.

    `weights` has a row for each vertex and a column for each attribute, with NaN where a weight is
    missing. A column of whole numbers becomes integers.
    """
    attributes = {}
    for number, values in enumerate(weights.T, 1):
        is_given = ~np.isnan(values)
        given, column = values[is_given], values.copy()
        if ((given == np.floor(given)) & (np.abs(given) < 2.0**63)).all():
            column = np.where(is_given, values, 0).astype(np.int64)
            if not is_given.all():
                column = as_column(np.where(is_given, column, np.array(None)).tolist())
        attributes["weight" if number == 1 else f"weight_{number}"] = column
    return replace(graph, _attributes=attributes)
