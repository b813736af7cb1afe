"""Turn a graph into columns of text for the writers, with Arrow rather than row by row."""

from __future__ import annotations

import contextlib
import re
import urllib.parse
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from hrgviz.errors import InputError, brief_repr
from hrgviz.graph import Graph, columns_of, is_inner_subgraph
from hrgviz.io.version_line import VersionLine
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.text import excerpt

if TYPE_CHECKING:
    from hrgviz.clique import Result

SETS = ("clique", "initial_clique", "kernel")  # the fields of a `Result` that become flags

Chunks = Iterator[bytes]
Columns = dict[str, NDArray[Any]]

# The prefix for an attribute whose name is also the title of a column that hrgviz writes.
RESERVED_PREFIX = "attribute:"
# A name that is blank, or that XML cannot hold, gets this before it and is escaped as in a URL.
_ESCAPED_PREFIX = "hrgviz-escaped:"
_NEEDS_ESCAPING = re.compile(r"\A\s*\Z|[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_OWN_TITLES = {*SETS, "label", "r", "phi", "degree", "index", "links"}
_ROWS_AT_ONCE = 2**14


@dataclass(frozen=True)
class Export:
    """An `Export` holds the graph and the optional result that a writer puts into a file.

    `lists_weights` says that an edge list is to hold the weights, as GraphML and GEXF always do.
    """

    graph: Graph
    result: Result | None
    lists_weights: bool = False

    @cached_property
    def text_labels(self) -> bool:
        """Return whether any label is not an integer, so that all must be read back as text."""
        labels = self.graph.labels
        return labels.dtype.kind not in "iu" and any(type(label) is not int for label in labels)

    @cached_property
    def names(self) -> pa.Array:
        """Return the labels as text, and raise an InputError if two of them are written alike."""
        labels = self.graph.labels
        if labels.dtype.kind in "iu":
            return as_text(labels)
        try:
            names = pa.array(list(map(written_text, labels)), pa.large_string())
        except UnicodeError as error:
            raise InputError(f"a label is not valid Unicode: {error}") from None
        counts = names.value_counts()
        if len(counts) < len(names):
            twice = counts.field("values").filter(pc.greater(counts.field("counts"), 1))[0]
            raise InputError(f"two labels are both written as {excerpt(twice)}; rename one")
        return names

    @cached_property
    def attributes(self) -> Columns:
        """Return the columns that hrgviz adds for each vertex, by their titles.

        These are r and phi if the graph has coordinates, and a flag for each of `SETS` if there is
        a result.
        """
        graph, columns = self.graph, {}
        if graph.r is not None and graph.phi is not None:
            columns = {"r": graph.r, "phi": graph.phi}
        if self.result:
            for name in SETS:
                columns[name] = np.zeros(graph.n, bool)
                columns[name][getattr(self.result, name)] = True
        return columns

    @cached_property
    def source_attributes(self) -> dict[str, pa.Array]:
        """Return the graph's own attributes, by their titles in a file.

        Values that are neither numbers nor flags become text.
        """
        columns = {}
        for name, values in columns_of(self.graph).items():
            title = _title_of(written_text(name), self.graph.r is not None)
            if title in columns:
                raise InputError(f"two attributes are both written as {excerpt(name)}; rename one")
            columns[title] = _arrow_column(values)
        return columns

    def version_line(self, counts: bool) -> VersionLine:
        """Return the file's version line, which states n and m if `counts` is true.

        A format needs the counts if its files would still look valid when cut short.
        """
        n, m = (self.graph.n, self.graph.m) if counts else (None, None)
        graph, is_inner = self.graph, is_inner_subgraph(self.graph)
        return VersionLine(
            self.text_labels, n, m, graph.R, is_inferred=graph.is_inferred, is_inner=is_inner
        )

    def refuse_names(self, pattern: str, cause: str) -> None:
        """Raise an InputError for the first label that matches the pattern; `cause` says why."""
        if len(bad := self.names.filter(pc.match_substring_regex(self.names, pattern))):
            raise InputError(f"the label {excerpt(bad[0])} {cause}")


def written_text(value: object) -> str:
    """Return `str(value)`, or raise an InputError if it has too many digits for Python to print."""
    try:
        return str(value)
    except ValueError:
        raise InputError(f"{brief_repr(value)} has too many digits to be written") from None


def attribute_name(title: str, has_coordinates: bool) -> str | None:
    """Return the attribute's name for a column of a file that hrgviz wrote; see `_title_of`.

    Return None for a column that hrgviz added itself, such as `clique`.
    """
    if title.startswith(_ESCAPED_PREFIX):
        escaped = title.removeprefix(_ESCAPED_PREFIX)
        with contextlib.suppress(UnicodeError):
            return urllib.parse.unquote(escaped, errors="surrogatepass")
        return title
    return None if is_reserved(title, has_coordinates) else title.removeprefix(RESERVED_PREFIX)


def _title_of(name: str, has_coordinates: bool) -> str:
    """Return the title under which an attribute is written, with a prefix where it needs one."""
    if _NEEDS_ESCAPING.search(name):
        return _ESCAPED_PREFIX + urllib.parse.quote(name, errors="surrogatepass")
    if is_reserved(name, has_coordinates) or name.startswith(RESERVED_PREFIX):
        return RESERVED_PREFIX + name
    return name


def is_reserved(title: str, has_coordinates: bool) -> bool:
    """Return whether hrgviz might itself write a column with this title."""
    key = title.lower().strip()
    return key in _OWN_TITLES or key.startswith("hrgviz") or (has_coordinates and key in ("x", "y"))


def _arrow_column(values: NDArray[Any]) -> pa.Array:
    """Return an attribute as an Arrow array of numbers or flags if possible, and else of text."""
    if values.dtype != object or set(map(type, values)) - {type(None)} in ({int}, {bool}):
        with contextlib.suppress(OverflowError):
            return pa.array(values, from_pandas=True)
    texts = [None if v is None else written_text(v).encode(errors="replace") for v in values]
    return pa.array(texts, pa.large_string())


def as_text(values: NDArray[Any] | pa.Array) -> pa.Array:
    """Return the values as text: numbers in their shortest exact form, flags as true and false."""
    return (values if isinstance(values, pa.Array) else pa.array(values)).cast(pa.large_string())


def joined(*pieces: str | pa.Array) -> pa.Array:
    """Concatenate strings and columns row by row. A plain string is repeated in every row."""
    texts = (pa.scalar(p, pa.large_string()) if isinstance(p, str) else p for p in (*pieces, ""))
    return pc.binary_join_element_wise(*texts)


def lines(*pieces: str | pa.Array) -> bytes:
    """Concatenate strings and columns row by row, and return the rows as lines of UTF-8."""
    rows = joined(*pieces, "\n")
    _, offsets, text = rows.buffers()
    return bytes(text[: np.frombuffer(offsets, np.int64)[len(rows)]])


def quoted_where(names: pa.Array, pattern: str) -> pa.Array:
    """Return the names, with those that match the pattern quoted as in CSV."""
    quoted = joined('"', pc.replace_substring(names, '"', '""'), '"')
    return pc.if_else(pc.match_substring_regex(names, pattern), quoted, names)


def batches_of(count: int) -> Iterator[slice]:
    """Yield slices that cover `range(count)` in small batches, and report progress before each."""
    for start in range(0, count, _ROWS_AT_ONCE):
        checkpoint("Writing the file", start / count)
        yield slice(start, min(start + _ROWS_AT_ONCE, count))
