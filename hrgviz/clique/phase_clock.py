"""The record that a run shares with its compiled code: a stop signal, progress and phase times."""

from typing import Protocol

import numpy as np

from hrgviz.clique.result import PHASES
from hrgviz.utils.arrays import Int64s
from hrgviz.utils.intrinsics import load_first_field, nanoseconds
from hrgviz.utils.jit import jitable, new_record

# Indices into `elapsed`: each of PHASES, then the time spent compiling, which no phase is charged.
INIT, KERNEL, ORDER, CNEEO, CONST, INDEP, BRANCH, OTHER, COMPILING = range(len(PHASES) + 1)


class PhaseClock(Protocol):
    """The fields of the record."""

    halt: int  # set by another thread
    progress: int  # the items that the running function has finished
    phase: int
    since: int  # when that phase began
    elapsed: Int64s  # nanoseconds, by phase


_FIELDS = np.dtype(
    [
        *((name, np.int64) for name in ("halt", "progress", "phase", "since")),
        ("elapsed", np.int64, (COMPILING + 1,)),
    ],
    align=True,
)


def start_clock() -> PhaseClock:
    """A clock that is running in the phase OTHER."""
    clock: PhaseClock = new_record(_FIELDS)
    clock.phase, clock.since = OTHER, nanoseconds()
    return clock


def seconds_by_phase(clock: PhaseClock) -> dict[str, float]:
    """The time of each phase that has run, up to now. The clock's own thread may be at work."""
    now = np.array(clock)  # one copy, so that the fields agree
    elapsed = now["elapsed"].tolist()
    elapsed[int(now["phase"])] += nanoseconds() - int(now["since"])
    return {phase: time / 1e9 for phase, time in zip(PHASES, elapsed, strict=False) if time > 0}


@jitable
def enter_phase(clock: PhaseClock, phase: int) -> None:
    """Charge the time since the last call to the phase that ends, and begin `phase`."""
    now = nanoseconds()
    clock.elapsed[clock.phase] += now - clock.since
    clock.phase = phase
    clock.since = now


@jitable
def is_halted(clock: PhaseClock) -> bool:
    """Whether to return at once. The caller of a halted function discards its half-done output."""
    return load_first_field(clock) != 0
