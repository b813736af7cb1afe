"""Sort millions of points in steps that are short enough to cancel."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from hrgviz.arrays import Floats, Int32s, Int64s
from hrgviz.geometry import TAU
from hrgviz.jit import kernel
from hrgviz.progress import checkpoint
from hrgviz.threads import map_chunks, spans

Keys = NDArray[np.int16]

_SLICE = 2**16  # points whose arrays fit in a core's cache
_SERIAL_SLICE = 2**22


def for_slices(work: Callable[[slice], object], total: int, activity: str) -> None:
    """Call `work` on slices that cover range(total), on several threads."""
    map_chunks(work, [slice(*span) for span in spans(total, _SLICE)], activity)


def group_by(keys: Keys, key_count: int, activity: str) -> tuple[Int64s, Int32s]:
    """A stable counting sort: the indices with key k are `order[starts[k]:starts[k + 1]]`."""
    starts = np.zeros(key_count + 1, np.int64)
    for start, stop in spans(len(keys), _SERIAL_SLICE):
        checkpoint(activity)
        _count(keys[start:stop], starts[1:])
    starts = starts.cumsum()
    ends, order = starts.copy(), np.empty(len(keys), np.int32)
    for start, stop in spans(len(keys), _SERIAL_SLICE):
        checkpoint(activity)
        _place(keys, start, stop, ends, order)
    return starts, order


def sort_angles(angles: Floats) -> tuple[Int32s, Floats]:
    """The order of angles in [0, 2π], ties by index, and the angles in that order."""
    activity = "Sorting points"
    sector_count = len(angles) // _SLICE + 1
    sectors, ascending = np.empty(len(angles), np.int16), np.empty(len(angles))

    def assign(part: slice) -> None:
        sectors[part] = np.minimum(angles[part] * (sector_count / TAU), sector_count - 1)

    def sort_sector(sector: int) -> None:
        part = slice(starts[sector], starts[sector + 1])
        values = angles.take(order[part])
        ranks = values.argsort()
        ascending[part] = result = values.take(ranks)
        if (result[1:] == result[:-1]).any():  # a stable sort is much slower, and rarely needed
            ranks = values.argsort(kind="stable")
        order[part] = order[part].take(ranks)

    for_slices(assign, len(angles), activity)
    starts, order = group_by(sectors, sector_count, activity)
    map_chunks(sort_sector, range(sector_count), activity)
    return order, ascending


@kernel
def _count(keys: Keys, counts: Int64s) -> None:
    for key in keys:
        counts[key] += 1


@kernel
def _place(keys: Keys, start: int, stop: int, ends: Int64s, order: Int32s) -> None:
    for i in range(start, stop):
        order[ends[keys[i]]] = i
        ends[keys[i]] += 1
