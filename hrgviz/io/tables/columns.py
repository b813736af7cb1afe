"""A table's columns in the form that `evidence` judges."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hrgviz.io.document import Document
from hrgviz.io.tables.distinct import distinct_texts
from hrgviz.io.tables.evidence import Column
from hrgviz.io.tables.layout import Layout
from hrgviz.io.tables.row_blocks import NUMBER, blocks
from hrgviz.io.tables.tokenizer import NOT_INTEGER
from hrgviz.io.tables.vertex_names import as_binary
from hrgviz.utils.limits import require_memory


def read_columns(document: Document, layout: Layout, wanted: Sequence[int]) -> dict[int, Column]:
    """Those of the columns that every row has."""
    require_memory("judging the columns", 4 * len(document.data))
    parts: dict[int, list[np.ndarray | pa.Array]] = {column: [] for column in wanted}
    for block in blocks(document, layout.dialect, layout.start):
        parts = {at: chunks for at, chunks in parts.items() if at < block.widths.min()}
        for column, chunks in parts.items():
            whole = block.fields.integers[fields := block.column(column)]
            chunks.append(block.texts(fields) if NOT_INTEGER in whole else whole)
    columns, texts = {}, {}
    for column, chunks in parts.items():
        if all(isinstance(chunk, np.ndarray) for chunk in chunks):
            columns[column] = Column(np.concatenate([np.empty(0, np.int64), *chunks]), "whole")
            continue
        cells = pc.replace_substring(pa.concat_arrays(list(map(as_binary, chunks))), '"', "")
        if pc.all(pc.match_substring_regex(cells, f"^{NUMBER.pattern}$")).as_py():
            numbers = pc.replace_substring(cells, ",", ".").cast(pa.float64())
            columns[column] = number_column(numbers.to_numpy())
        else:
            texts[column] = cells
    if texts:
        names, codes = distinct_texts(list(texts.values()))
        ranks = np.argsort(pc.sort_indices(names).to_numpy())[codes].reshape(len(texts), -1)
        columns |= {at: Column(keys, "text") for at, keys in zip(texts, ranks, strict=True)}
    return dict(sorted(columns.items()))


def number_column(numbers: np.ndarray) -> Column:
    if ((numbers == np.floor(numbers)) & (np.abs(numbers) < 2.0**62)).all():
        return Column(numbers.astype(np.int64), "whole")
    return Column(np.unique(numbers, return_inverse=True)[1], "fraction")
