"""Sets of small integers as arrays of 64-bit words. A bit matrix has one such set a row."""

import numpy as np
from numpy.typing import NDArray

from hrgviz.utils.arrays import Flags, Int32s
from hrgviz.utils.intrinsics import lowest_bit
from hrgviz.utils.jit import jitable

Bits = NDArray[np.uint64]

ONE = np.uint64(1)


@jitable
def words_for(count: int) -> int:
    return (count + 63) >> 6


@jitable
def bit(item: int) -> np.uint64:
    """The item's bit within its word, which is number `item >> 6`."""
    return ONE << np.uint64(item & 63)


@jitable
def has(bits: Bits, item: int) -> bool:
    return bits[item >> 6] & bit(item) != 0


@jitable
def clear(bits: Bits, words: int) -> None:
    for w in range(words):
        bits[w] = 0


@jitable
def copy(target: Bits, source: Bits, words: int) -> None:
    for w in range(words):
        target[w] = source[w]


@jitable
def take_outside(bits: Bits, excluded: Bits, words: int) -> int:
    """Remove and return the lowest item that is not in `excluded`, or -1."""
    for w in range(words):
        word = bits[w] & ~excluded[w]
        if word:
            item = 64 * w + lowest_bit(word)
            bits[w] ^= bit(item)
            return item
    return -1


def holds(bits: Bits, items: Int32s) -> Flags:
    """Whether a set holds each of the items; for a matrix, row by row."""
    octets = bits.astype("<u8", copy=False).view(np.uint8)
    return np.unpackbits(octets, axis=-1, bitorder="little").view(np.bool_)[..., items]
