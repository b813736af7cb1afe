"""The kernel that splits text into rows of fields.

CSV libraries want one width for all rows and forget where a row was. Graph files have ragged rows,
and an error has to name its line.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hrgviz.arrays import Int64s
from hrgviz.jit import kernel

NOT_INTEGER = np.iinfo(np.int64).min

# What a byte means. Those from BLANK on end a word.
PLAIN, MARK, BLANK, SEPARATOR, LINE_END = range(5)

_QUOTE, _MINUS, _ZERO, _CR, _LF = b'"-0\r\n'
_MAX_DIGITS = 18  # always fits in int64

Bytes = NDArray[np.uint8]


class Rules(NamedTuple):
    kinds: Bytes  # by byte value
    delimited: bool  # by a SEPARATOR; otherwise by runs of BLANK
    marked_names: bool  # a MARK starts a comment only if no word is attached to it
    blank_rows: bool  # kept, as one empty field


class Fields(NamedTuple):
    first: Int64s  # by row, and one more: the index of its first field
    filled: Int64s  # by row: its width without empty fields at the end
    starts: Int64s  # by field: offsets in the text, with its quotes and without blanks around it
    stops: Int64s
    integers: Int64s  # by field: its value if it is written as Python would, else NOT_INTEGER


@kernel
def split_rows(text: Bytes, at: int, rules: Rules, out: Fields) -> tuple[int, int, bool]:
    """Split whole rows from `at` until `out` is full.

    Returns their number, the offset to go on from, and whether a quote there is never closed.
    """
    kinds, delimited, marked_names, blank_rows = rules
    first, filled, starts, stops, integers = out
    end, rows, count = len(text), 0, 0
    first[0] = 0
    while at < end:
        row_start, width, comment = at, 0, False
        while True:
            while at < end and kinds[text[at]] == BLANK:
                at += 1
            column = count - first[rows]
            if at < end and kinds[text[at]] == MARK:
                detached = at + 1 == end or kinds[text[at + 1]] != PLAIN
                comment = column == 0 and (detached or not marked_names)
                if comment or (column >= 2 and detached and not delimited):
                    while at < end and kinds[text[at]] != LINE_END:
                        at += 1
                    break
            if column and not delimited and (at == end or kinds[text[at]] == LINE_END):
                break
            if count == len(starts):
                return rows, row_start, False

            start = stop = at
            if at < end and text[at] == _QUOTE:
                stop = _quoted_end(text, at, kinds, delimited)
                if stop < 0:
                    return rows, at, True
                at = stop
            value = digits = 0
            while at < end:
                kind = kinds[text[at]]
                if kind < BLANK:
                    digit = int(text[at]) - _ZERO
                    if 0 <= digit <= 9 and digits < _MAX_DIGITS:
                        value = 10 * value + digit
                        digits += 1
                    stop = at + 1
                elif kind > BLANK or not delimited:
                    break
                at += 1
            signed = digits > 0 and text[start] == _MINUS
            padded = digits > 0 and text[start + signed] == _ZERO and (digits > 1 or signed)
            whole = digits > 0 and digits + signed == stop - start and not padded
            starts[count], stops[count] = start, stop
            integers[count] = (-value if signed else value) if whole else NOT_INTEGER
            count += 1
            if stop > start and not (delimited and stop - start == 2 and text[start] == _QUOTE):
                width = column + 1
            if at == end or kinds[text[at]] == LINE_END:
                break
            at += 1

        if at < end:
            at += 2 if text[at] == _CR and at + 1 < end and text[at + 1] == _LF else 1
        if width or (blank_rows and not comment):
            filled[rows] = width
            rows += 1
            first[rows] = count
        count = first[rows]
    return rows, at, False


@kernel
def _quoted_end(text: Bytes, at: int, kinds: Bytes, delimited: bool) -> int:
    """The offset after the quote that closes the one at `at`, or -1."""
    spans_lines = False
    at += 1
    while at < len(text):
        if kinds[text[at]] == LINE_END:
            spans_lines = True
            if not delimited:
                break
        elif text[at] == _QUOTE:
            at += 1
            if at == len(text) or text[at] != _QUOTE:
                # With a word after it, this one opens a field of a later line.
                opens = spans_lines and at < len(text) and kinds[text[at]] < BLANK
                return -1 if opens else at
        at += 1
    return -1
