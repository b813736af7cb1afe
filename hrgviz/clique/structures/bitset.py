"""Store sets of small integers as arrays of 64-bit words.

A bit matrix has one such set in each row. A function that takes `words` reads and writes only that
many words at the start of each array.
"""

import numpy as np
from numpy.typing import NDArray

from hrgviz.utils.arrays import Flags, Int32s
from hrgviz.utils.intrinsics import count_bits, highest_bit, lowest_bit
from hrgviz.utils.jit import int64, jitable

Bits = NDArray[np.uint64]

ONE = np.uint64(1)


@jitable
def words_for(count: int) -> int:
    """Return the number of words that a set of the items below `count` needs."""
    return (count + 63) >> 6


@jitable
def bit(item: int) -> np.uint64:
    """Return the mask of the item's bit within its word, whose index is `item >> 6`."""
    return ONE << np.uint64(item & 63)


@jitable
def has(bits: Bits, item: int) -> bool:
    """Return whether the set holds the item."""
    # An unsigned index spares numba's test for negative ones.
    return bits[np.uint64(item >> 6)] & bit(item) != 0


@jitable
def clear(bits: Bits, words: int) -> None:
    """Remove every item from the set."""
    for w in range(words):
        bits[w] = 0


@jitable
def fill(bits: Bits, count: int) -> None:
    """Make `bits` the set of all items below `count`."""
    for w in range(words_for(count)):
        bits[w] = ~np.uint64(0) >> np.uint64(max(64 * w + 64 - count, 0))


@jitable
def copy(target: Bits, source: Bits, words: int) -> bool:
    """Copy `source` into `target`, and return whether it holds any item."""
    union = np.uint64(0)
    for w in range(np.uint64(words)):
        target[w] = source[w]
        union |= source[w]
    return bool(union)


@jitable
def remove(bits: Bits, removed: Bits, words: int) -> None:
    """Remove the items of `removed` from the set."""
    for w in range(np.uint64(words)):
        bits[w] &= ~removed[w]


@jitable
def count_common(bits: Bits, other: Bits, words: int) -> int:
    """Return the number of items that are in both sets."""
    count = 0
    for w in range(np.uint64(words)):
        count += count_bits(bits[w] & other[w])
    return count


@jitable
def first_common(bits: Bits, other: Bits, words: int) -> int:
    """Return the lowest item that is in both sets, or -1 if there is none."""
    for w in range(words):
        if bits[w] & other[w]:
            return 64 * w + lowest_bit(bits[w] & other[w])
    return -1


@jitable
def take_first(bits: Bits, words: int) -> int:
    """Remove and return the lowest item, or return -1 if the set is empty."""
    item = first_common(bits, bits, words)
    if item >= 0:
        bits[item >> 6] ^= bit(item)
    return item


@jitable
def take_last(bits: Bits, words: int) -> int:
    """Remove and return the highest item, or return -1 if the set is empty."""
    for w in range(words - 1, -1, -1):
        if bits[w]:
            item = 64 * w + highest_bit(bits[w])
            bits[w] ^= bit(item)
            return item
    return -1


@jitable
def take_outside(bits: Bits, excluded: Bits, words: int) -> int:
    """Remove and return the lowest item that is not in `excluded`, or return -1 if none is."""
    for w in range(words):
        word = bits[w] & ~excluded[w]
        if word:
            item = 64 * w + lowest_bit(word)
            bits[w] ^= bit(item)
            return item
    return -1


@jitable
def renumber_row(
    row: Bits, items: Bits, words: int, numbers: Int32s, is_sparse: bool, target: Bits, count: int
) -> None:
    """Make `target` the set of the `numbers`, all below `count`, of those items that are in `row`.

    If `is_sparse`, the time grows with the items that are in the row, and else with the others.
    """
    if is_sparse:
        clear(target, words_for(count))
    else:
        fill(target, count)
    for w in range(words):
        exceptions = items[w] & (row[w] if is_sparse else ~row[w])
        while exceptions:
            number = int64(numbers[64 * w + lowest_bit(exceptions)])
            target[number >> 6] ^= bit(number)
            exceptions &= exceptions - ONE


def holds(bits: Bits, items: Int32s | slice) -> Flags:
    """Return for each item whether the set holds it. A bit matrix gives one row for each set."""
    octets = bits.astype("<u8", copy=False).view(np.uint8)
    return np.unpackbits(octets, axis=-1, bitorder="little").view(np.bool_)[..., items]
