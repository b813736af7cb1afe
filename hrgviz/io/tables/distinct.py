"""Number the distinct values in chunks of integers or text, by first appearance.

pandas and Arrow do this too, but wait for memory at every value, which takes two to four times as
long, and cannot be cancelled meanwhile.
"""

import secrets
from collections.abc import Sequence
from functools import partial

import numpy as np
import pyarrow as pa

from hrgviz.io.read_limits import require_capacity
from hrgviz.io.tables.tokenizer import Bytes
from hrgviz.utils.arrays import Int32s, Int64s
from hrgviz.utils.jit import njit
from hrgviz.utils.limits import require_memory
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.threads import map_chunks, thread_count

ACTIVITY = "Numbering the vertices"

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_HALF = np.uint64(32)
_LOOKAHEAD = 256
_CHUNKS_AT_ONCE = 16


def distinct_integers(chunks: Sequence[Int64s]) -> tuple[Int64s, Int32s]:
    """The distinct values, and the index among them of every value."""
    firsts, codes = zip(*_numbered(chunks), strict=True)
    return np.concatenate(list(map(np.take, chunks, firsts))), np.concatenate(codes)


def distinct_texts(chunks: Sequence[pa.LargeBinaryArray]) -> tuple[pa.Array, Int32s]:
    """Like `distinct_integers`. Texts are numbered by a hash, and anew if two share one."""
    while True:
        hashes = map_chunks(partial(_hashes, seed=secrets.randbits(63)), chunks, ACTIVITY)
        firsts, codes = zip(*_numbered(hashes), strict=True)
        distinct = pa.concat_arrays(list(map(pa.Array.take, chunks, firsts)))
        coded = list(zip(chunks, codes, strict=True))
        if all(map_chunks(partial(_spells, distinct), coded, ACTIVITY)):
            return distinct, np.concatenate(codes)


def _spells(distinct: pa.Array, coded: tuple[pa.Array, Int32s]) -> bool:
    return bool(distinct.take(coded[1]).equals(coded[0]))


def _hashes(texts: pa.LargeBinaryArray, seed: int) -> Int64s:
    _, offsets, data = texts.buffers()
    bounds = np.frombuffer(offsets, np.int64)[texts.offset : texts.offset + len(texts) + 1]
    return _hash_texts(np.frombuffer(data, np.uint8), bounds, seed)


def _numbered(chunks: Sequence[Int64s]) -> list[tuple[Int64s, Int32s]]:
    """For each chunk: where it has a key for the first time, and the numbers of its keys.

    Each thread numbers a run of chunks by itself. The first run's table then takes the others'.
    """
    size = -(-len(chunks) // thread_count()) if len(chunks) > 8 else len(chunks)
    runs = [(_Table(), chunks[start : start + size]) for start in range(0, len(chunks), size)]
    parts: list[list[tuple[Int64s, Int32s]]] = [[] for _ in runs]

    def advance(step: int, run: int) -> None:
        table, own = runs[run]
        parts[run] += [table.number(keys) for keys in own[step : step + _CHUNKS_AT_ONCE]]

    for step in range(0, size, _CHUNKS_AT_ONCE):
        checkpoint(ACTIVITY, step / size)
        map_chunks(partial(advance, step), range(len(runs)))
        require_capacity(max(table.count for table, _ in runs))
    whole, numbered = runs[0][0], parts[0]
    for (_, own), part in zip(runs[1:], parts[1:], strict=True):
        checkpoint(ACTIVITY)
        merged = [whole.number(keys[firsts]) for keys, (firsts, _) in zip(own, part, strict=True)]
        renumbered = map_chunks(
            np.concatenate([codes for _, codes in merged]).take, [c for _, c in part]
        )
        new = (firsts[kept] for (firsts, _), (kept, _) in zip(part, merged, strict=True))
        numbered += zip(new, renumbered, strict=True)
        require_capacity(whole.count)
    return numbered


class _Table:
    """A hash table that numbers keys as they come."""

    def __init__(self) -> None:
        self._rows, self._seed, self.count = np.zeros((1, 2), np.int64), secrets.randbits(63), 0

    def number(self, keys: Int64s) -> tuple[Int64s, Int32s]:
        """The places of the keys that are new, and the number of every key."""
        if len(self._rows) <= (slots := 3 * (self.count + len(keys)) // 2):
            require_memory("numbering the vertices", 32 * slots)
            self._rows, old = np.zeros((1 << slots.bit_length(), 2), np.int64), self._rows
            _move(old, self._rows, self._seed)
        codes, firsts = np.empty(len(keys), np.int32), np.empty(len(keys), np.int64)
        new, _ = _insert(keys, self._rows, self._seed, self.count, codes, firsts)
        self.count += new
        return firsts[:new].copy(), codes


@njit
def _mixed(value: np.uint64) -> np.uint64:
    value = (value ^ value >> _HALF) * _GOLDEN
    return value ^ value >> _HALF


@njit
def _hash_texts(data: Bytes, bounds: Int64s, seed: int) -> Int64s:
    hashes = np.empty(len(bounds) - 1, np.int64)
    for i in range(len(hashes)):
        value = np.uint64(seed)
        for at in range(bounds[i], bounds[i + 1]):
            value = _mixed(value + np.uint64(data[np.uint64(at)]))
        hashes[i] = value
    return hashes


@njit
def _home(key: int, seed: int, size: int) -> np.uint64:
    return _mixed(_mixed(np.uint64(key ^ seed))) & np.uint64(size - 1)


@njit
def _slot(table: Int64s, key: int, seed: int) -> np.uint64:
    """The row of `key`, or a free one. A row holds a key and its number plus 1."""
    slot = _home(key, seed, len(table))
    while table[slot, 1] and table[slot, 0] != key:
        slot = (slot + np.uint64(1)) & np.uint64(len(table) - 1)
    return slot


@njit
def _move(old: Int64s, table: Int64s, seed: int) -> None:
    for row in range(len(old)):
        if old[row, 1]:
            slot = _slot(table, old[row, 0], seed)
            table[slot, 0], table[slot, 1] = old[row, 0], old[row, 1]


@njit
def _insert(
    keys: Int64s, table: Int64s, seed: int, count: int, codes: Int32s, firsts: Int64s
) -> tuple[int, int]:
    """Returns how many keys are new, and a sum that only keeps the compiler from skipping loads."""
    new = loaded = 0
    for start in range(0, len(keys), _LOOKAHEAD):
        stop = min(start + _LOOKAHEAD, len(keys))
        for i in range(start, stop):  # without a branch, these cache misses overlap
            loaded += table[_home(keys[i], seed, len(table)), 1]
        for i in range(start, stop):
            slot = _slot(table, keys[i], seed)
            if not table[slot, 1]:
                firsts[new] = i
                new += 1
                table[slot, 0], table[slot, 1] = keys[i], count + new
            codes[i] = table[slot, 1] - 1
    return new, loaded
