"""Turn the names that a file uses into vertex numbers and labels."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hrgviz.conversion.building import Labels, label_array
from hrgviz.io.document import Document
from hrgviz.io.read_limits import require_capacity
from hrgviz.io.tables.distinct import IdTable, NameTable, text_and_bounds
from hrgviz.io.tables.plain_rows import Names, plain_spans
from hrgviz.io.tables.row_blocks import Block, Dialect, unquoted
from hrgviz.io.tables.tokenizer import NOT_INTEGER
from hrgviz.io.tables.words import Words
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.intrinsics import count_bits, lowest_bit
from hrgviz.utils.jit import njit
from hrgviz.utils.limits import require_memory
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.text import count_of, excerpt
from hrgviz.utils.threads import map_chunks

ACTIVITY = "Numbering the vertices"

_SMALL_IDS = 10**8  # ids below this are small: a bit set of them takes 12 MB
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_PADDED_INTEGER = re.compile(r"[-+]?[0-9]{1,100}")
# As spreadsheets and numpy.savetxt write whole numbers.
_FLOAT = re.compile(r"-?(0|[1-9][0-9]{0,17})(\.0+|(\.[0-9]+)?[eE]\+[01][0-9]?)")
# From twelve digits on, a spreadsheet keeps only six of them.
ROUNDED = re.compile(r"[1-9]([.,][0-9]{1,5})?E\+1[1-9]")
_INVISIBLE = str.maketrans("\u00a0\u202f", "  ", "\u00ad\u200b\ufeff")
_TYPOGRAPHIC = str.maketrans("‘’“”–—", "''\"\"--")


class Numbered(NamedTuple):
    """`Numbered` holds the distinct labels, and the vertex index of each name that was read.

    So `labels[indices]` gives the names back in their original order.
    """

    labels: Labels
    indices: Int32s


class VertexNames:
    """`VertexNames` collects the fields that name vertices, and numbers the vertices at the end.

    It stores one int32 for each field, in the fastest of three ways that the names so far allow:

    1. While all names are small integers from 0, it stores the integers themselves.
    2. While all are integers, it stores their numbers in an `IdTable`.
    3. Otherwise, it stores their numbers in a `NameTable`.

    `count` is the number of fields that were added.
    """

    def __init__(self, document: Document) -> None:
        self._document = document
        self._chunks: list[Int32s] = []
        self._table: IdTable | NameTable | None = None
        self.count = 0

    def add(self, block: Block, fields: Int64s) -> None:
        """Add these fields of a block."""
        self.add_names(names_in(block, fields))

    def add_names(self, names: Names) -> None:
        """Add the fields that `names` points to."""
        ids = names.ids
        if ids is None or isinstance(self._table, NameTable):
            numbers = self._name_table().number(names.text, names.bounds)
        # As uint64, negative ids are large too.
        elif self._table or ids.view(np.uint64).max(initial=0) >= _SMALL_IDS:
            numbers = self._id_table().number(ids)
        else:
            numbers = ids.astype(np.int32)
        if self._table:
            require_capacity(self._table.count)
        self._chunks.append(numbers)
        self.count += len(names.bounds)

    def add_plain_pairs(self, start: int, width: int) -> int:
        """Add the two names that begin each plain row from `start` on, and return the rows' end.

        A row has `width` fields, with blanks between them.
        """
        end, before = start, self.count
        for names, stop in plain_spans(self._document, Dialect(), start, width, (0, 1)):
            self.add_names(names)
            require_capacity(listed_edges=(self.count - before) // 2)
            end = stop
        return end

    def number_exactly(self, as_text: bool) -> Numbered:
        """Return the numbering for a file that hrgviz wrote, in which all spellings stay apart.

        With `as_text`, the labels stay text even if they all look like integers.
        """
        if not as_text and not isinstance(self._table, NameTable):
            return self._number_integers()
        names = _decoded(self._distinct())
        return self._by_field(number_texts(names) if as_text else number_names(names))

    def number_leniently(self) -> Numbered:
        """Return the numbering for a user's file, merging spellings as `normalised` does."""
        if not isinstance(self._table, NameTable):
            return self._number_integers()
        distinct = self._distinct()
        if _are_plain_words(distinct):
            return Numbered(distinct.to_numpy(zero_copy_only=False), np.concatenate(self._chunks))
        return self._by_field(number_names(normalised(_decoded(distinct), self._document)))

    def _id_table(self) -> IdTable:
        """Return the `IdTable`, creating it on first use and renumbering the small ids so far."""
        if not isinstance(self._table, IdTable):
            self._table = IdTable()
            for index, ids in enumerate(self._chunks):
                checkpoint(ACTIVITY)
                self._chunks[index] = self._table.number(ids.astype(np.int64))
                require_capacity(self._table.count)
        return self._table

    def _name_table(self) -> NameTable:
        """Return the `NameTable`, creating it on first use; the ids so far keep their numbers."""
        if not isinstance(self._table, NameTable):
            ids = self._id_table().ids()
            self._table = NameTable()
            self._table.number(*text_and_bounds(pa.array(ids)))
        return self._table

    def _distinct(self) -> pa.Array:
        """Return the distinct names by first appearance, with their quotes."""
        table = self._name_table()
        checkpoint(ACTIVITY)
        require_memory("the names of the vertices", 300 * table.count)
        return table.names().cast(pa.large_string())

    def _number_integers(self) -> Numbered:
        """Return the numbering in ascending order, given that all names are integers."""
        if self._table is None:
            return self._number_small_ids()
        ids = self._id_table().ids()
        order, places = np.argsort(ids), np.empty(len(ids), np.int32)
        places[order] = np.arange(len(ids), dtype=np.int32)
        return self._by_field(Numbered(ids[order], places))

    def _number_small_ids(self) -> Numbered:
        """Return the ascending numbering of small ids, found with a bit set instead of a sort."""
        highest = max((int(ids.max(initial=0)) for ids in self._chunks), default=0)
        used = np.zeros(highest // 64 + 1, np.uint64)  # a bit for each id
        for ids in self._chunks:
            _mark(ids, used)
        checkpoint(ACTIVITY)
        labels, ranks = _list_marked(used)
        return Numbered(labels, self._mapped(lambda ids, out: _rank(ids, used, ranks, out)))

    def _by_field(self, distinct: Numbered) -> Numbered:
        """Turn a numbering of the hash table's distinct names into one of all the fields."""
        labels, places = distinct
        return Numbered(labels, self._mapped(lambda numbers, out: _look_up(numbers, places, out)))

    def _mapped(self, fill: Callable[[Int32s, Int32s], None]) -> Int32s:
        """Return an index for every field, calling `fill(chunk, out)` on the chunks in parallel."""
        indices = np.empty(self.count, np.int32)
        parts = np.split(indices, np.cumsum([len(chunk) for chunk in self._chunks], dtype=int))
        map_chunks(lambda i: fill(self._chunks[i], parts[i]), range(len(self._chunks)), ACTIVITY)
        return indices


def names_in(block: Block, fields: Int64s) -> Names:
    """Return these fields of a block as names."""
    values = block.fields.integers[fields]
    bounds = np.column_stack((block.fields.starts[fields], block.fields.stops[fields]))
    text = np.frombuffer(block.data, np.uint8)
    return Names(text, bounds, None if NOT_INTEGER in values else values)


def as_binary(chunk: Int64s | pa.Array) -> pa.Array:
    """Return a chunk of a column as an Arrow array of bytes, spelling it out if it is integers."""
    is_text = isinstance(chunk, pa.Array)
    return chunk if is_text else pa.array(chunk).cast(pa.large_string()).cast(pa.large_binary())


def _has_quotes_or_non_ascii(distinct: pa.Array) -> bool:
    """Return whether any name has a quote, or anything but printable ASCII."""
    text = np.frombuffer(distinct.buffers()[2], np.uint8)
    return bool(len(text) and (text.min() < ord(" ") or text.max() > ord("~") or ord('"') in text))


def _decoded(distinct: pa.Array) -> list[str]:
    """Return the names as Python strings, without their quotes."""
    names = distinct.to_numpy(zero_copy_only=False)
    return list(map(unquoted, names) if _has_quotes_or_non_ascii(distinct) else names)


def _are_plain_words(distinct: pa.Array) -> bool:
    """Return whether `normalised` and `number_names` can be skipped, as they would do nothing."""
    # The letter e does not count, since numbers such as 1e+05 have it too.
    has_letter = pc.match_substring_regex(distinct[:100], "[A-DF-Za-df-z_]")
    if not pc.any(has_letter).as_py() or _has_quotes_or_non_ascii(distinct):
        return False
    keys = pc.ascii_ltrim(pc.ascii_trim(pc.ascii_lower(distinct), " ."), "0")
    if keys.equals(distinct):
        return True
    table = NameTable()
    table.number(*text_and_bounds(keys))
    return table.count == len(keys)


@njit
def _look_up(numbers: Int32s, places: Int32s, out: Int32s) -> None:
    """Write `places[numbers]` into `out`."""
    for i in range(len(numbers)):
        out[i] = places[np.uint64(numbers[i])]


@njit
def _mark(ids: Int32s, used: Words) -> None:
    """Set the bit of each id in the bit set `used`."""
    for i in range(len(ids)):
        used[np.uint64(ids[i] >> 6)] |= np.uint64(1) << np.uint64(ids[i] & 63)


@njit
def _list_marked(used: Words) -> tuple[Int64s, Int32s]:
    """Return the ids in the bit set, and for each word the number of ids in the words before it."""
    ranks, count = np.empty(len(used), np.int32), 0
    for word in range(len(used)):
        ranks[word] = count
        count += count_bits(used[word])
    ids = np.empty(count, np.int64)
    for word in range(len(used)):
        bits = used[word]
        for rank in range(ranks[word], ranks[word] + count_bits(bits)):
            ids[rank] = 64 * word + lowest_bit(bits)
            bits &= bits - np.uint64(1)
    return ids, ranks


@njit
def _rank(ids: Int32s, used: Words, ranks: Int32s, out: Int32s) -> None:
    """Write into `out` the rank of each id: the number of smaller ids in the bit set `used`."""
    for i in range(len(ids)):
        word = np.uint64(ids[i] >> 6)
        lower_bits = (np.uint64(1) << np.uint64(ids[i] & 63)) - np.uint64(1)
        out[i] = ranks[word] + count_bits(used[word] & lower_bits)


def number_names(names: Sequence[str]) -> Numbered:
    """Return a numbering of the names: ascending if all are integers, else by first appearance."""
    if all(map(_INTEGER.fullmatch, names)):
        labels, indices = np.unique(label_array([int(name) for name in names]), return_inverse=True)
        return Numbered(labels, indices.astype(np.int32))
    labels, places = number_texts(names)
    if all(map(_PADDED_INTEGER.fullmatch, names)):  # 007 stays text, but sorts as 7
        order = np.argsort(label_array([int(label) for label in labels]), kind="stable")
        return Numbered(labels[order], np.argsort(order).astype(np.int32)[places])
    return Numbered(labels, places)


def number_texts(names: Sequence[str]) -> Numbered:
    """Return a numbering of the names by first appearance, keeping even integers as text."""
    if len(set(names)) == len(names):
        return Numbered(
            np.fromiter(names, object, len(names)), np.arange(len(names), dtype=np.int32)
        )
    index: dict[str, int] = {}
    indices = np.array([index.setdefault(name, len(index)) for name in names], np.int32)
    return Numbered(np.fromiter(index, object, len(index)), indices)


def normalised(names: list[str], document: Document) -> list[str]:
    """Return the names with one spelling for those that mean the same vertex, and add notes.

    If all names are whole numbers, 7.0 becomes 7. Names that differ only invisibly, as by a
    no-break space, take the first spelling. Names that are merely alike, such as Bob and BOB, stay
    apart.
    """
    if all(_INTEGER.fullmatch(name) or _is_whole_float(name) for name in names):
        if example := next(filter(_FLOAT.fullmatch, names), None):
            document.note(f"Read names such as {excerpt(example)} as whole numbers.")
        return [str(int(Decimal(name))) for name in names]
    checkpoint(ACTIVITY)
    plain = names
    if not all(map(str.isascii, names)):
        spellings: dict[str, str] = {}
        # Concatenating files leaves a byte-order mark at the start of each.
        names = [name.removeprefix("\ufeff") for name in names]
        visible = (unicodedata.normalize("NFC", name).translate(_INVISIBLE) for name in names)
        merged = list(map(spellings.setdefault, visible, names))
        if count := len(set(names)) - len(spellings):
            document.note(
                f"Merged {count_of(count, 'name')} that differed only invisibly, in how an accent "
                "or a blank is stored."
            )
        names = merged
        plain = [unicodedata.normalize("NFKC", name).translate(_TYPOGRAPHIC) for name in names]
    checkpoint(ACTIVITY)
    keys = [name.casefold().strip(" .").lstrip("0") for name in plain]
    if len(set(keys)) < len(keys):
        alike: dict[str, str] = {}
        for key, name in zip(keys, names, strict=True):
            if (other := alike.setdefault(key, name)) != name:
                document.note(f"Kept names such as {excerpt(other)} and {excerpt(name)} apart.")
                break
    return names


def _is_whole_float(name: str) -> bool:
    """Return whether the name is a whole number like 7.0 or 7e+00, and not one that was rounded."""
    exact = _FLOAT.fullmatch(name) and not ROUNDED.fullmatch(name)
    return bool(exact) and Decimal(name) == int(Decimal(name))
