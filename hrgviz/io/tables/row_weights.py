"""Plan and read the weights in a table of text: a column, or networkx's `{'weight': 2}`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from hrgviz.conversion.columns import Table
from hrgviz.conversion.edge_weights import NO_WEIGHTS, ListedWeights
from hrgviz.conversion.weight_attributes import choose_attribute, keys_in_dicts, weights_in_dicts
from hrgviz.conversion.weight_column import find_weight_column, read_weight_column
from hrgviz.io.plan import Plan, errors_with_plan
from hrgviz.io.tables.row_blocks import Dialect, blocks
from hrgviz.utils.arrays import Flags
from hrgviz.utils.limits import require_memory


def with_weight_column(
    plan: Plan, table: Table, ends: Sequence[int], needs_title: bool = False
) -> Plan:
    """Return the plan with the column of the weights; see `find_weight_column`."""
    with errors_with_plan(plan):
        position, candidates, note = find_weight_column(
            table, ends, plan.choices.weight, needs_title
        )
    plan = replace(plan, weight_candidates=candidates).noting(note)
    if position is None:
        return plan
    is_stated = table.title(position).casefold() == "weight"
    return plan.stating(weight=position) if is_stated else plan.guessing(weight=position)


def column_weights(plan: Plan, table: Table) -> ListedWeights:
    """Return the weight of each row, from the column that the plan names."""
    assert not isinstance(plan.weight, str)
    return read_weight_column(table, plan.weight, plan.choices.weight)


def dict_weights(
    plan: Plan, dialect: Dialect, start: int, is_edge: Flags | None = None
) -> ListedWeights:
    """Return a weight for each row from `start` on, from the `{...}` in which the rows end.

    If not all rows are edges, `is_edge` flags those that are.
    """
    document, choices = plan.document, plan.choices
    keys, texts = [], None
    if document.data.find(b":", start) >= 0:  # without weights, networkx writes only `{}`
        texts = _row_texts(plan, dialect, start)
        texts = texts if is_edge is None else texts.filter(pa.array(is_edge))
        keys = keys_in_dicts(texts, choices.weight)
    key = choose_attribute(keys, choices.weight, choices.wording)
    document.findings.update(weight=key, weight_candidates=tuple(keys))
    return NO_WEIGHTS if key is None else weights_in_dicts(texts, key)


def _row_texts(plan: Plan, dialect: Dialect, start: int) -> pa.Array:
    """Return each row from `start` on as one text."""
    require_memory("reading the weights", 3 * len(plan.document.data))
    parts = [pa.array([], pa.large_binary())]
    for block in blocks(plan.document, dialect, start):
        first, starts, stops = block.fields.first, block.fields.starts, block.fields.stops
        rows = block.fields._replace(starts=starts[first[:-1]], stops=stops[first[1:] - 1])
        parts.append(replace(block, fields=rows).texts(np.arange(len(block))))
    return pa.concat_arrays(parts).cast(pa.large_string())
