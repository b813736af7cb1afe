"""Make a graph of a DataFrame of edges or a matrix, by the same rules as for a file.

Unlike a file's names, the DataFrame's values keep their types as the labels of the vertices.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas
import pyarrow as pa

from hrgviz.conversion.building import in_vertex_order, with_notes_first
from hrgviz.conversion.columns import Cells, Table
from hrgviz.conversion.edge_weights import (
    NO_WEIGHTS,
    ListedWeights,
)
from hrgviz.conversion.endpoints import choose_endpoints, note_on_columns
from hrgviz.conversion.interactions import Interactions, find_interactions, split_interaction
from hrgviz.conversion.matrices import (
    Entries,
    Matrix,
    adjacency_matrix,
    cell_value,
    find_label_column,
    from_matrix_entries,
    have_common_label,
    is_two_mode,
    square_fit,
    two_mode_matrix,
)
from hrgviz.conversion.pairs import from_name_pairs, number_pairs, plain_names
from hrgviz.conversion.questions import ReadingFit, WeightChoice, as_argument, names_weights
from hrgviz.conversion.titles import (
    Pair,
    are_default_titles,
    is_role,
    is_vertex_key,
    possible_endpoints,
    titled_endpoints,
)
from hrgviz.conversion.weight_attributes import choose_attribute, keys_in_dicts, weights_in_dicts
from hrgviz.conversion.weight_column import column_of_dicts, find_weight_column, read_weight_column
from hrgviz.conversion.zero_rows import graph_of_rows
from hrgviz.errors import InputError, brief_repr, text_of
from hrgviz.graph import Graph
from hrgviz.utils.text import excerpt

_FIRST_ROWS = 200
_FIRST_CELLS = 50_000
_MATRIX_NOTE = "Read the table as an adjacency matrix."


def from_frame(
    frame: pandas.DataFrame, columns: tuple[Any, Any] | None, weight: WeightChoice
) -> Graph:
    """Make a graph of a DataFrame that has an edge in each row, or that is a labelled matrix.

    `columns` is the user's choice of the two columns with the ends, or None to detect the reading.
    `weight` is their choice of the weights.
    """
    if columns is None and (matrix := _as_matrix(frame)):
        if names_weights(weight):
            raise InputError(
                "weight= names a column of a table of edges, but this DataFrame is a matrix, whose "
                "entries are the weights"
            )
        return _matrix_graph(matrix, wants_weights=weight is not False)
    flat = _with_index_columns(frame, columns)
    table = _as_table(flat)
    # A position counts the frame's own columns, though its index may now stand before them.
    index_width = flat.shape[1] - frame.shape[1] if columns is None else 0
    if index_width and isinstance(weight, int) and weight is not False:
        weight = index_width + _as_table(frame).position(weight)
    if columns is None and (found := find_interactions(table.titles, table.rows)):
        weights = _weights(table, [found.names], weight)
        graph = from_name_pairs(_interactions(flat, found), weights)
        return with_notes_first(graph, [found.note(table.titles)])
    if columns is None and table.width < 2:
        titles = excerpt(", ".join(map(text_of, flat.columns)))
        raise InputError(f"a DataFrame of edges needs two columns, but this one has {titles}")
    pair, doubt = choose_endpoints(table) if columns is None else (table.positions(columns), "")
    labels, pairs = number_pairs(_ends(flat, pair))
    weights = _weights(table, pair, weight)
    graph = graph_of_rows(labels, pairs, table, pair, columns is not None, weights)
    notes = note_on_columns(table, pair)
    if doubt:
        notes.append(doubt)
    return with_notes_first(graph, notes)


def from_matrix_frame(frame: pandas.DataFrame) -> Graph:
    """Make a graph of a DataFrame that is known to be an adjacency matrix or a two-mode matrix."""
    return _matrix_graph(_known_matrix(frame), wants_weights=True)


def _weights(table: Table, ends: Sequence[int], choice: WeightChoice) -> ListedWeights:
    """Return the weight of each row, from a column of numbers or of networkx's dicts."""
    if (dicts := column_of_dicts(table, ends, choice)) is not None:
        texts = table.read([dicts], None)[0][dicts]
        key = choose_attribute(keys_in_dicts(texts, choice), choice, table.wording)
        return NO_WEIGHTS if key is None else weights_in_dicts(texts, key)
    column = find_weight_column(table, ends, choice)
    if column.position is None:
        return ListedWeights(remark=column.note)
    return read_weight_column(table, column.position, choice)


def _known_matrix(frame: pandas.DataFrame) -> Matrix:
    """Return the matrix in a DataFrame that is known to hold one."""
    if _is_numbered(frame.index):  # as read_csv gives it without index_col
        column = find_label_column(_titles(frame), _first_rows(frame))
        if column is None and _has_labels_first(frame):
            column = 0
        if column is not None:
            frame = _with_labels_from(frame, column)
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    is_square, has_labels = len(rows) == len(columns), not _is_numbered(frame.index)
    if not is_square and not has_labels and _is_numbered(frame.columns):
        raise InputError(f"an adjacency matrix must be square, not of shape {frame.shape}")
    lacks_labels_on_a_side = not has_labels or _is_numbered(frame.columns)
    if is_square and lacks_labels_on_a_side and set(map(str, rows)) != set(map(str, columns)):
        rows = columns = rows if has_labels else columns
    has_two_modes = len(rows) and not have_common_label(rows, columns)
    make_matrix = two_mode_matrix if has_two_modes else adjacency_matrix
    return make_matrix(rows, columns, _entries(frame))


def _as_matrix(frame: pandas.DataFrame) -> Matrix | None:
    """Return the matrix in a DataFrame that clearly is one, or else None.

    Raise an InputError if it could be either a matrix or a few edges.
    """
    titles = list(map(text_of, frame.columns))
    numbers = set(map(str, range(len(frame))))
    is_square = len(frame) == len(titles) > 1 and all(kind.kind in "biuf" for kind in frame.dtypes)
    if is_square and numbers == set(titles) == set(map(str, frame.index)):
        raise _edges_or_matrix(frame)
    if frame.index.nlevels > 1 or not len(frame):
        return None
    is_cross_table = frame.index.name is not None and frame.columns.name is not None
    if is_cross_table and not titled_endpoints(titles):  # as crosstab and pivot make them
        return _known_matrix(frame)
    if _has_numbered_columns(frame) and (matrix := _as_square(frame)):
        return matrix
    # The labels of the rows are in a column, as read_csv leaves them, or else in the index.
    may_be_in_column = frame.index.name is None and frame.index.dtype.kind == "i"
    flatteners: list[Callable[[pandas.DataFrame], pandas.DataFrame]] = [_with_index_first]
    if may_be_in_column:
        flatteners.insert(0, pandas.DataFrame)  # leaves the columns as they are
    for flatten in flatteners:
        only_counts_rows = flatten is _with_index_first and _has_default_index(frame)
        top = flatten(frame.head(_FIRST_ROWS))
        titles, rows = _titles(top), _first_rows(top)
        if (column := find_label_column(titles, rows)) is not None:
            return _as_detected(adjacency_matrix(*_labelled_cells(flatten(frame), column)))
        if not only_counts_rows and is_two_mode(titles, rows):
            return two_mode_matrix(*_labelled_cells(flatten(frame), 0))
    return None if _has_numbered_columns(frame) else _as_square(frame)


def _as_square(frame: pandas.DataFrame) -> Matrix | None:
    """Return the matrix in a square of numbers with labels only above or only beside it, or None.

    Raise an InputError if it could be either a matrix or a few edges.
    """
    if _has_default_index(frame) and frame.shape[1] == len(frame) + 1:
        if not _has_numbered_columns(frame) or not frame.iloc[:, 0].is_unique:
            return None
        frame = _with_labels_from(frame, 0)
    has_labels_above = not _has_numbered_columns(frame)
    labels = _titles(frame) if has_labels_above else list(map(text_of, frame.index))
    is_square = 2 < len(frame) == frame.shape[1] == len(set(labels))
    if not is_square or has_labels_above != _has_default_index(frame):
        return None
    if titled_endpoints(labels) or (has_labels_above and is_vertex_key(labels[0])):
        return None
    entries = _entries(frame)
    fit = ReadingFit.NONE if np.isnan(entries.values).any() else square_fit(labels, entries)
    if fit is ReadingFit.POSSIBLE:
        raise _edges_or_matrix(frame)
    if fit is ReadingFit.NONE:
        return None
    names = (frame.columns if has_labels_above else frame.index).tolist()
    return _as_detected(adjacency_matrix(names, names, entries))


def _as_detected(matrix: Matrix) -> Matrix:
    """Return the matrix with the note that the table was taken for an adjacency matrix."""
    return matrix._replace(notes=[_MATRIX_NOTE, *matrix.notes])


def _edges_or_matrix(frame: pandas.DataFrame) -> InputError:
    """Return the error that asks whether a square DataFrame holds edges or a matrix."""
    return InputError(
        f"a square DataFrame of {len(frame)} rows could be edges or an adjacency matrix; call "
        "as_graph(table, columns=(0, 1)) for names, from_edges(table) for vertex indices, or "
        "from_adjacency(table)"
    )


def _with_index_first(frame: pandas.DataFrame) -> pandas.DataFrame:
    """Return the frame with its index turned into its first column."""
    return frame.rename_axis(frame.index.name or "").reset_index(allow_duplicates=True)


def _labelled_cells(
    flat: pandas.DataFrame, label_column: int
) -> tuple[list[Any], list[Any], Entries]:
    """Return the labels of a matrix's rows and columns, and its entries.

    The rows have their labels in `label_column`.
    """
    frame = _with_labels_from(flat, label_column)
    return frame.index.tolist(), frame.columns.tolist(), _entries(frame)


def _is_numbered(axis: pandas.Index) -> bool:
    """Return whether the labels of the axis are 0, 1, 2 and so on."""
    return bool(axis.equals(pandas.RangeIndex(len(axis))))


def _has_numbered_columns(frame: pandas.DataFrame) -> bool:
    """Return whether the titles are pandas' numbers: from 0, or from 1 if 0 became the index."""
    titles = frame.columns
    return titles.dtype.kind == "i" and (_is_numbered(titles) or _is_numbered(titles - 1))


def _has_default_index(frame: pandas.DataFrame) -> bool:
    return frame.index.name is None and _is_numbered(frame.index)


def _has_labels_first(frame: pandas.DataFrame) -> bool:
    """Return whether the first column holds only text, or has a title such as `id`."""
    if not frame.shape[1]:
        return False
    is_text = np.isnan(list(map(cell_value, _texts(frame.iloc[:, 0])))).all()
    return bool(is_text) or is_vertex_key(_titles(frame)[0])


def _with_labels_from(frame: pandas.DataFrame, column: int) -> pandas.DataFrame:
    """Return the frame with the column at this position as its index."""
    others = [each for each in range(frame.shape[1]) if each != column]
    return frame.iloc[:, others].set_axis(pandas.Index(frame.iloc[:, column]), axis=0)


def _entries(frame: pandas.DataFrame) -> Entries:
    """Return the cells of the frame that are not 0, reading text by `cell_value`."""
    dense = np.zeros(frame.shape, order="F")
    for position in range(frame.shape[1]):
        cells = frame.iloc[:, position]
        if _is_numeric(cells):
            dense[:, position] = cells.to_numpy(float, na_value=0.0)
        else:
            dense[:, position] = list(map(cell_value, _texts(cells)))
    rows, columns = np.nonzero(dense)
    return Entries(rows, columns, dense[rows, columns])


def _matrix_graph(matrix: Matrix, wants_weights: bool) -> Graph:
    """Return the graph of a matrix, with its names as labels and its notes."""
    labels, order = in_vertex_order(matrix.names)
    pairs = np.argsort(order)[np.column_stack(matrix.entries[:2])]
    graph = from_matrix_entries(len(labels), pairs, matrix.entries.values, wants_weights)
    return with_notes_first(replace(graph, _labels=labels), matrix.notes)


def _with_index_columns(
    frame: pandas.DataFrame, chosen: tuple[Any, Any] | None
) -> pandas.DataFrame:
    """Return the frame with its index added as columns, if the index may hold an end of the edges.

    It may after `groupby` or `set_index`. An index that only names or dates the rows is left out.
    `chosen` is the user's choice of columns, or None.
    """
    index, titles = frame.index, _titles(frame)
    names = [text_of(name) for name in index.names if name is not None]
    if chosen is not None:
        is_wanted = any(
            isinstance(column, str) and column in names and column not in titles
            for column in chosen
        )
    elif titled_endpoints(titles):
        is_wanted = False
    else:
        is_of_vertices = any(is_role(name) or is_vertex_key(name) for name in names)
        is_unique = index.is_unique and not is_of_vertices
        only_names_rows = index.nlevels == 1 and (is_unique or index.dtype.kind == "M")
        is_needed = len(possible_endpoints(titles)) < 2 and (names or index.nlevels > 1)
        is_titled = titled_endpoints([*names, *titles])
        is_wanted = bool(
            is_needed or is_titled or (len(names) == index.nlevels and not only_names_rows)
        )
    if not is_wanted:
        return frame
    values = {level: index.get_level_values(level).array for level in range(index.nlevels)}
    titled = [f"level {at}" if name is None else name for at, name in enumerate(index.names)]
    levels = pandas.DataFrame(values, index).set_axis(
        pandas.Index(titled, tupleize_cols=False), axis=1
    )
    if chosen is not None:  # a position counts the frame's own columns
        return pandas.concat([frame, levels], axis=1)
    return pandas.concat([levels, frame], axis=1)


def _as_table(frame: pandas.DataFrame) -> Table:
    """Return a `Table` that reads its cells from the frame."""

    def read(wanted: Sequence[int], rows: int | None) -> tuple[dict[int, Cells], bool]:
        step = 1 if rows is None else max(len(frame) // rows, 1)
        return {column: _cells(frame.iloc[::step, column]) for column in wanted}, step == 1

    titles = _titles(frame)
    # pandas' own titles 0, 1, 2 stand for a file without a header.
    is_untitled = are_default_titles(titles) and frame.columns.dtype.kind == "i" and len(frame)
    return Table([] if is_untitled else titles, _first_rows(frame), read, _as_call)


def _as_call(option: str, value: Any) -> str:
    """Spell an option for a DataFrame's user, who calls a function where `read` has an option."""
    if option == "nodes":
        return "read(edges, nodes=...)"
    if option == "format":
        return "as_graph(a networkx graph)" if value == "adjlist" else "from_adjacency(table)"
    return as_argument(option, value)


def _titles(frame: pandas.DataFrame) -> list[str]:
    """Return the titles as text, with "" in place of read_csv's `Unnamed: 0` and the like."""
    titles = map(text_of, frame.columns)
    return ["" if title.startswith("Unnamed: ") else title for title in titles]


def _first_rows(frame: pandas.DataFrame) -> list[Sequence[str]]:
    """Return the first rows as text; the wider the frame, the fewer."""
    top = frame.iloc[: min(_FIRST_ROWS, max(_FIRST_CELLS // max(frame.shape[1], 1), 5))]
    return list(zip(*(_texts(top.iloc[:, at]) for at in range(top.shape[1])), strict=True))


def _is_numeric(cells: pandas.Series) -> bool:
    return cells.dtype.kind in "biuf"


def _texts(cells: pandas.Series) -> list[str]:
    """Return the cells as strings, with "" for a missing one."""
    pairs = zip(cells.tolist(), cells.isna().tolist(), strict=True)
    return ["" if is_missing else text_of(cell) for cell, is_missing in pairs]


def _cells(cells: pandas.Series) -> Cells:
    """Return a column as an array of integers or floats if it is one, and else as Arrow text."""
    if cells.dtype.kind in "iu" and not cells.hasnans:
        return np.asarray(cells.to_numpy(cells.dtype.type)).astype(np.int64)
    if cells.dtype.kind in "iuf":
        return np.asarray(cells.to_numpy(float, na_value=np.nan))
    texts = [text.encode(errors="replace") for text in _texts(cells)]
    return pa.array(texts, pa.large_binary()).cast(pa.large_string())


def _ends(frame: pandas.DataFrame, pair: Pair) -> Any:
    """Return each row's two names: as an (m, 2) array if all are integers, else as an iterator."""
    if (gaps := frame.iloc[:, list(pair)].isna().any(axis=1)).any():
        row = brief_repr(frame.index[gaps.to_numpy().argmax()])
        raise InputError(f"an edge needs two vertices, but row {row} lacks one")
    first, second = (plain_names(frame.iloc[:, column].to_numpy()) for column in pair)
    if first.dtype.kind == second.dtype.kind == "i":
        return np.column_stack((first, second))
    return zip(first.tolist(), second.tolist(), strict=True)


def _interactions(frame: pandas.DataFrame, found: Interactions) -> list[Any]:
    """Return the pairs of names of a frame in which one column names each edge as `A (type) B`."""
    names = _texts(frame.iloc[:, found.names])
    types = [""] * len(names) if found.types is None else _texts(frame.iloc[:, found.types])
    pairs = list(map(split_interaction, names, types))
    if None in pairs:
        row = pairs.index(None)
        raise InputError(
            f"{excerpt(names[row])} in row {brief_repr(frame.index[row])} is not plainly an edge "
            "'A (type) B'"
        )
    return pairs
