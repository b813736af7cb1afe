"""The fast path for the commonest large file: nothing but two whole numbers on each line."""

import numpy as np

from hrgviz.io.document import Document
from hrgviz.io.read_limits import require_capacity
from hrgviz.io.tables.row_blocks import span_groups
from hrgviz.io.tables.tokenizer import Bytes
from hrgviz.utils.arrays import Int64s
from hrgviz.utils.jit import njit
from hrgviz.utils.threads import map_chunks

_SPACE, _TAB, _ZERO, _CR, _LF = b" \t0\r\n"
_MAX_DIGITS = 18  # always fits in int64


def read_integer_pairs(document: Document, separator: str, start: int) -> tuple[list[Int64s], int]:
    """The numbers from `start` on while lines are plain, and the offset where that ends."""
    text = np.frombuffer(document.data, np.uint8)
    between = (ord(separator), ord(separator)) if separator else (_SPACE, _TAB)

    def parse(span: tuple[int, int]) -> tuple[Int64s, int]:
        numbers = np.empty((span[1] - span[0]) // 2 + 1, np.int64)
        count, length = _parse(text[span[0] : span[1]], *between, numbers)
        return numbers[:count].copy(), span[0] + length

    chunks: list[Int64s] = []
    total = 0
    for spans in span_groups(document, start, len(text)):
        for (_, stop), (numbers, start) in zip(spans, map_chunks(parse, spans), strict=True):
            chunks.append(numbers)
            total += len(numbers)
            if start < stop:
                return chunks, start
        require_capacity(listed_edges=total // 2)
    return chunks, start


@njit
def _parse(text: Bytes, separator: int, other: int, numbers: Int64s) -> tuple[int, int]:
    """Returns how many numbers and bytes the plain lines at the start of `text` have."""
    count = length = value = digits = 0
    second = padded = False
    for at in range(len(text)):
        byte = text[at]
        if np.uint8(byte - _ZERO) <= 9:
            padded |= digits == 1 and value == 0
            value = 10 * value + byte - _ZERO
            digits += 1
            continue
        if byte == _CR and at + 1 < len(text) and text[at + 1] == _LF:
            continue
        expected = byte == _LF if second else (byte == separator) | (byte == other)
        if not expected or padded or not 0 < digits <= _MAX_DIGITS:
            break
        numbers[np.uint64(count + second)] = value
        if second:
            count, length = count + 2, at + 1
        second, value, digits = not second, 0, 0
    return count, length
