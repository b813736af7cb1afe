"""The array that a run shares with its kernels: a stop signal, progress, and the phase clocks."""

import numpy as np

from hrgviz.clique.result import PHASES
from hrgviz.utils.arrays import Int64s
from hrgviz.utils.intrinsics import nanoseconds, read_first, routine

# The first cells of a meter. PROGRESS counts the items that the running kernel has finished.
HALT, PROGRESS, PHASE, SINCE = range(4)
# Then come the nanoseconds spent in each of PHASES, and those spent compiling.
CLOCKS = range(4, 4 + len(PHASES))
INIT, KERNEL, ORDER, CNEEO, CONST, INDEP, BRANCH, OTHER = CLOCKS
COMPILING = CLOCKS.stop


def start_meter() -> Int64s:
    meter = np.zeros(COMPILING + 1, np.int64)
    meter[PHASE], meter[SINCE] = OTHER, nanoseconds()
    return meter


@routine
def enter(meter: Int64s, phase: int) -> None:
    """Charge the time since the last call to the phase that ends, and begin `phase`."""
    now = nanoseconds()
    meter[meter[PHASE]] += now - meter[SINCE]
    meter[PHASE] = phase
    meter[SINCE] = now


@routine
def halted(meter: Int64s) -> bool:
    """Whether to return at once. The caller of a halted kernel discards its half-done output."""
    return read_first(meter) != 0
