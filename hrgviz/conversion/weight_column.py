"""Choose the column of a table that holds the weights of its edges, and read it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from hrgviz.conversion.columns import Column, Table
from hrgviz.conversion.edge_weights import NO_WEIGHTS, ListedWeights
from hrgviz.conversion.questions import WeightChoice, names_weights
from hrgviz.conversion.titles import (
    is_never_weight,
    is_not_additive,
    is_weight,
    title_key,
    weight_titles,
)
from hrgviz.conversion.weight_texts import parse_weights, weights_in_cells
from hrgviz.errors import InputError
from hrgviz.utils.arrays import Floats

_MOST_COLUMNS = 100  # only this many columns are looked at, unless a title names another
_SAMPLED_ROWS = 1000
_ROWS_FOR_STEPS = 20  # in fewer rows, 10, 20, 30 are likelier to be weights than times
_FIRST_UNIX_TIME = 9 * 10**8
_COMPACT_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")


class WeightColumn(NamedTuple):
    """A `WeightColumn` says which column of a table holds the weights.

    Attributes
    ----------
    position
        The column's position, or None if no column is taken.
    candidates
        The positions of the columns that the user might choose.
    note
        A note on a column that was passed over, or "".
    """

    position: int | None = None
    candidates: tuple[int, ...] = ()
    note: str = ""


def find_weight_column(
    table: Table, ends: Sequence[int], choice: WeightChoice, needs_title: bool = False
) -> WeightColumn:
    """Return the column that the user chose for the weights, or else the likeliest one.

    The likeliest is a column that is titled like a weight. Failing that, it is the only titled
    column of numbers that may be one, or the untitled column after the ends, unless its numbers are
    plainly something else. With `needs_title`, only a title like a weight counts.

    `ends` has the positions of the columns that name the ends of the edges.
    """
    width = max(map(len, table.first_rows), default=0)
    others = [column for column in range(width) if column not in ends]
    titled = [column for column in weight_titles(table.titles) if column not in ends]
    numeric = [c for c in sorted({*others[:_MOST_COLUMNS], *titled}) if _has_numbers(table, c)]
    candidates = tuple(numeric)
    if choice is False:
        return WeightColumn(None, candidates)
    if choice is not None:
        return WeightColumn(_chosen_position(table, ends, choice), candidates)
    # A column with the very title Weight is taken whatever it holds, so that a note can say why it
    # gives no weights.
    for column in titled:
        if column in numeric or title_key(table.title(column)) == "weight":
            return WeightColumn(column, candidates)
    possible = [] if needs_title else _possible_columns(table, ends, numeric)
    kinds = _other_kinds(table, possible)
    likely = [column for column in possible if not kinds[column]]
    if len(likely) == 1:
        return WeightColumn(likely[0], candidates)
    if likely:
        names = " or ".join(map(table.name, likely[:3])) + (" or another" if likely[3:] else "")
        advice = f"To take them from {names}, choose one with {table.wording('weight', None)}."
        return WeightColumn(None, candidates, f"Took no edge weights. {advice}")
    if possible and not _is_titled(table, possible[0]):
        note = note_on_passed_column(table, possible[0], f"holds {kinds[possible[0]]}")
        return WeightColumn(None, candidates, note)
    return WeightColumn(next((c for c in titled if is_weight(table.title(c))), None), candidates)


def column_of_dicts(table: Table, ends: Sequence[int], choice: WeightChoice) -> int | None:
    """Return the column after the ends if networkx's `{...}` begins there, and else None.

    It is None too if a title or the user's choice puts the weights in a column of their own.
    """
    column = max(ends) + 1
    titles = [title.casefold() for title in table.titles]
    if names_weights(choice) and (not isinstance(choice, str) or choice.casefold() in titles):
        return None
    has_dicts = any(row[column].startswith("{") for row in table.rows if column < len(row))
    has_column = choice is None and any(_has_numbers(table, c) for c in weight_titles(table.titles))
    return column if has_dicts and not has_column else None


def read_weight_column(table: Table, column: int | None, choice: WeightChoice) -> ListedWeights:
    """Return the weight of each row, or none and a note if the column does not hold numbers."""
    if column is None:
        return NO_WEIGHTS
    cells, origin = table.read([column], None)[0][column], _described(table, column)
    weights = weights_in_cells(cells, origin, table.separator)
    if weights.values is not None and len(cells) and np.isnan(weights.values).all():
        return ListedWeights(remark=f"Took no edge weights from {origin}, which has no numbers.")
    return weights._replace(
        one_means_edge=not (names_weights(choice) or _is_titled(table, column)),
        is_averaged=is_not_additive(table.title(column)),
    )


def note_on_passed_column(table: Table, column: int, reason: str) -> str:
    """Return the note that a column was not taken for the weights, and how to choose it.

    `reason` continues the sentence "..., which".
    """
    option = table.wording("weight", table.typed_name(column))
    return (
        f"Took no edge weights from {_described(table, column)}, which {reason}. To take them, "
        f"choose {option}."
    )


def _chosen_position(table: Table, ends: Sequence[int], choice: str | int) -> int:
    """Return the position of the chosen column, which must not hold ends of the edges."""
    if isinstance(choice, str) and not table.titles:
        raise InputError(
            f"the table has no titles, so choose the weights by their position from 0, as in "
            f"{table.wording('weight', max(ends) + 1)}"
        )
    column = table.position(choice)
    if column in ends:
        raise InputError(
            f"{table.name(column)} cannot hold both the weights and an end of the edges; choose "
            f"other weights, or the ends with {table.wording('columns', None)}"
        )
    return column


def _is_titled(table: Table, column: int) -> bool:
    """Return whether the column has a title other than a number, such as pandas gives it."""
    return bool(table.title(column)) and not table.title(column).isdecimal()


def _described(table: Table, column: int) -> str:
    """Return what a note calls the column."""
    if _is_titled(table, column):
        return f"the column {table.name(column)}"
    return f"column {column} (counting from 0)"


def _has_numbers(table: Table, column: int) -> bool:
    """Return whether most of the column's first cells that are not empty are numbers."""
    texts = [row[column].encode(errors="replace") for row in table.rows if column < len(row)]
    cells = pa.array(texts, pa.large_binary())
    values, is_text, _ = parse_weights(cells.cast(pa.large_string()))
    return bool(np.isfinite(values).sum() > is_text.sum())


def _possible_columns(table: Table, ends: Sequence[int], numeric: Sequence[int]) -> list[int]:
    """Return the columns of numbers that may be weights, though no title says so."""
    if any(_is_titled(table, column) for column in range(len(table.titles))):
        possible = [column for column in numeric if not is_never_weight(table.title(column))]
    elif max(ends) + 1 in numeric:
        return [max(ends) + 1]
    else:
        possible = [column for column in numeric if column < max(ends)]
    # Before the ends, consecutive numbers count the rows. After them, they may well be weights.
    return [c for c in possible if c > max(ends) or not _counts_rows(table, c)]


def _counts_rows(table: Table, column: int) -> bool:
    """Return whether the column's first cells are whole numbers that only ever rise."""
    cells = [row[column] for row in table.rows if column < len(row)]
    if not all(cell.isascii() and cell.isdecimal() for cell in cells):
        return False
    return bool((np.diff(list(map(float, cells))) > 0).all())


def _other_kinds(table: Table, columns: Sequence[int]) -> dict[int, str]:
    """Return `_other_kind` for each of these columns, from a sample of rows all over the table."""
    sample = table.read(columns, _SAMPLED_ROWS)[0] if columns else {}
    numbers = {c: parse_weights(cells, table.separator).values for c, cells in sample.items()}
    return {c: _other_kind(values[np.abs(values) < 2.0**63]) for c, values in numbers.items()}


def _other_kind(numbers: Floats) -> str:
    """Return "years", "dates" or "times" if the numbers are plainly that, and else ""."""
    if not len(numbers):
        return ""
    is_whole = bool((numbers == np.floor(numbers)).all())
    if is_whole and all(_COMPACT_DATE.fullmatch(f"{number:.0f}") for number in numbers.tolist()):
        return "dates"
    # The distinct values are judged too, since a column of just two years resembles flags.
    kinds = {
        Column(keys, np.ones(len(keys), bool), "whole").resembles
        for keys in (numbers.astype(np.int64), np.unique(numbers.astype(np.int64))[[0, -1]])
    }
    if "years" in kinds and is_whole:
        return "years"
    is_unix_time = numbers.min() >= _FIRST_UNIX_TIME
    has_long_steps = is_whole and len(numbers) >= _ROWS_FOR_STEPS
    return "times" if "times" in kinds and (is_unix_time or has_long_steps) else ""
