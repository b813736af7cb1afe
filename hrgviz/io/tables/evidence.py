"""Judge which two columns of a table hold the ends of its edges.

The two ends draw on one set of names, and yet are never equal in a row. A weight, a time or a row
number shares values with them only by chance, and then equals them in some rows too.
"""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hrgviz.utils.arrays import Int32s, Int64s

Pair = tuple[int, int]

MOST_COLUMNS = 8  # that are judged

_CONVINCING = 6.0  # a surprise, in nats: one table in 400 would show it by chance


@dataclass(frozen=True)
class Column:
    """The cells' whole numbers; or keys that are equal where the cells are, and rise if they do."""

    keys: Int64s
    kind: str  # "whole", "text" or "fraction"

    @cached_property
    def counted(self) -> tuple[Int64s, Int64s]:
        """The distinct keys, ascending, and how often each comes."""
        return np.unique(self.keys, return_counts=True)

    @property
    def is_distinct(self) -> bool:
        return len(self.counted[0]) == len(self.keys)


class Evidence(NamedTuple):
    """How far two columns look like the ends of edges."""

    share: float  # of their distinct values that are in both
    loops: int  # rows in which they are equal
    expected_loops: float  # if the columns were independent
    surprise: float  # −ln of the chance that independent columns avoid each other as these do
    fill: float  # of the range of their values that is in use; 0 for text
    is_ordered: bool = False  # the same one is the smaller in every row

    @property
    def is_chance(self) -> bool:
        return self.expected_loops >= 2 and 1 / 3 <= self.loops / self.expected_loops <= 3

    @property
    def is_convincing(self) -> bool:
        """Names, or numbers that are few among those of their size, are not shared by chance."""
        is_sparse = self.fill == 0 or (self.fill < 0.01 and self.share >= 0.2)
        return self.share >= 0.1 and (self.surprise >= _CONVINCING or is_sparse)


class Verdict(NamedTuple):
    """One pair is a clear reading. Several are rivals, of which the first is the plain one."""

    pairs: list[Pair]
    doubt: Pair | None = None  # another reading that is possible, though far less likely


def compare(first: Column, second: Column) -> Evidence:
    rows = len(first.keys)
    if first.kind != second.kind or not rows:
        return Evidence(0, 0, 0, 0, 1)
    (a, a_uses), (b, b_uses) = first.counted, second.counted
    _, in_a, in_b = np.intersect1d(a, b, assume_unique=True, return_indices=True)
    names = len(a) + len(b) - len(in_a)
    equal = float(a_uses[in_a] / rows @ b_uses[in_b] / rows)
    loops, chance, fill = int((first.keys == second.keys).sum()), 1 - equal, 0.0
    is_ordered = False
    if first.kind == "whole":
        fill = names / (float(max(a[-1], b[-1])) - float(min(a[0], b[0])) + 1)
        below = float(np.append(0, a_uses.cumsum())[a.searchsorted(b)] / rows @ b_uses / rows)
        order = int((first.keys < second.keys).sum())
        if is_ordered := order in (0, rows) and not loops:
            chance = below if order else 1 - equal - below
    surprise = 0.0 if loops else -rows * float(np.log(max(chance, 1e-9)))
    return Evidence(len(in_a) / names, loops, equal * rows, surprise, fill, is_ordered)


def judge(columns: Mapping[int, Column], plain: Pair, is_titled: bool = False) -> Verdict:
    """Whether the `plain` pair stands, against every other pair of the columns.

    `is_titled` says that the titles have ruled out the usual attributes of an edge.
    """
    own, rows = compare(*(columns[each] for each in plain)), len(columns[plain[0]].keys)
    varying = [at for at, each in columns.items() if each.kind != "fraction" and np.ptp(each.keys)]
    pairs = (pair for pair in itertools.combinations(varying, 2) if set(pair) != set(plain))
    found = {pair: compare(columns[pair[0]], columns[pair[1]]) for pair in pairs}
    possible = {
        pair: each
        for pair, each in found.items()
        if each.share and 10 * each.loops <= rows and not each.is_chance
    }
    ranked = sorted(possible, key=lambda p: (possible[p].is_convincing, possible[p].share))[::-1]
    for pair in ranked:
        rival, kept = possible[pair], [columns[at] for at in pair]
        left_out = [columns[at] for at in plain if at not in pair]
        is_index = any(map(_counts_rows, left_out)) and not all(each.is_distinct for each in kept)
        is_marked = is_index or any(map(_rises, left_out))
        if own.share == 0:
            is_apart = own.fill < rival.fill / 2 or any(each.kind != "whole" for each in left_out)
            is_clear = rival.is_convincing or is_titled
            is_doubtful = is_clear or is_index or (is_marked and is_apart)
        else:
            is_weaker = own.surprise < min(rival.surprise, _CONVINCING)
            is_weaker &= rival.is_convincing or not own.is_ordered  # as in a list of parents
            is_doubtful = not is_titled and (
                (is_index and (is_weaker or (own.loops and not rival.loops)))
                or (is_marked and rival.is_convincing and own.share < rival.share / 4)
                or (is_marked and rival.surprise >= _CONVINCING and own.is_chance)
            )
            is_clear = is_doubtful and rival.is_convincing and bool(own.loops or not own.fill)
        if is_doubtful:
            others = [p for p in ranked if p != pair and possible[p].share > rival.share / 2]
            others = [p for p in others if possible[p].is_convincing >= rival.is_convincing]
            return Verdict([pair] if is_clear and not others else [plain, pair, *others[:1]])
    first, second = (columns[at] for at in plain)
    following = (plain[1], plain[1] + 1)
    if following not in found or columns[following[1]].kind != second.kind or own.is_convincing:
        return Verdict([plain])
    is_apart = first.kind != second.kind or own.fill < found[following].fill / 2
    is_odd = (_counts_rows(first) and not (own.share and second.is_distinct)) or (
        is_apart and not own.share and _rises(first)
    )
    return Verdict([plain], following if is_odd else None)


def _counts_rows(column: Column) -> bool:
    return column.kind == "whole" and len(column.keys) > 2 and (np.diff(column.keys) == 1).all()


def _rises(column: Column) -> bool:
    """Or never repeats: like a time or an id."""
    keys = column.keys
    return bool(keys[0] < keys[-1] and (keys[1:] >= keys[:-1]).all()) or column.is_distinct


def has_no_rival(pairs: Int32s, n: int) -> bool:
    """Whether `judge` would let these edges on n vertices stand, whatever the other columns are."""
    first, second = (np.bincount(ends, minlength=n) for ends in pairs.T)
    loops, expected = int((pairs[:, 0] == pairs[:, 1]).sum()), first @ second / len(pairs)
    own = Evidence(int(np.count_nonzero(first * second)) / n, loops, float(expected), 0, 1)
    is_repeated = bool(min(first.max(), second.max()) > 1)
    return n > 2 and own.share >= 0.25 and not own.is_chance and is_repeated
