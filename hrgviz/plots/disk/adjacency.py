"""Which marks are joined, in little room: for hovering, where a frame's edges are only a sample.

The row of a mark tells of the marks before it. It is a bitmap of them, 16 to a word, unless the
list of its neighbours among them is shorter; so a row's length says which of the two it is. An edge
takes at most two bytes, and a pair of marks about a bit. `Marks.neighbours` in marks.js reads it.
"""

from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from hrgviz.graph import Graph
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.jit import njit

_WORD_BITS = 16


class Adjacency(TypedDict):
    """The row of a mark is `words[starts[mark] : starts[mark + 1]]`."""

    starts: Int32s
    words: NDArray[np.uint16]


def adjacency_between(graph: Graph, marks: Int32s) -> Adjacency:
    """Pack all edges between these vertices, which are in ascending order."""
    mark_of = np.full(graph.n, -1, np.int32)
    mark_of[marks] = np.arange(len(marks))
    starts, words = np.zeros(len(marks) + 1, np.int32), np.zeros(most_words(len(marks)), np.uint16)
    _fill_rows(graph.indptr, graph.indices, marks, mark_of, starts, words)
    return Adjacency(starts=starts, words=words[: starts[-1]].copy())


def most_words(marks: int) -> int:
    """Count the words that so many marks take if each row is a bitmap."""
    return int(np.ceil(np.arange(marks) / _WORD_BITS).sum())


@njit
def _fill_rows(
    indptr: Int32s,
    indices: Int32s,
    marks: Int32s,
    mark_of: Int32s,
    starts: Int32s,
    words: NDArray[np.uint16],
) -> None:
    earlier = np.empty(len(marks), np.int32)
    for mark in range(len(marks)):
        count = 0
        for slot in range(indptr[marks[mark]], indptr[marks[mark] + 1]):
            if indices[slot] > marks[mark]:
                break
            earlier[count] = mark_of[indices[slot]]
            count += earlier[count] >= 0
        start, bitmap_words = starts[mark], -(-mark // _WORD_BITS)
        for at in range(count):
            if count < bitmap_words:
                words[start + at] = earlier[at]
            else:
                words[start + earlier[at] // _WORD_BITS] |= 1 << earlier[at] % _WORD_BITS
        starts[mark + 1] = start + min(count, bitmap_words)
