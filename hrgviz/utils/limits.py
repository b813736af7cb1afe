"""Define how large a graph may be, and refuse work before it runs out of memory."""

import math
import os
import sys

import psutil

from hrgviz.errors import InputError, NotEnoughMemory
from hrgviz.utils import cgroup

MAX_VERTICES = 200_000_000
MAX_STREAM_VERTICES = 10**11  # of a sample of which only the inner subgraph is built
MAX_EDGES = 1_000_000_000  # both directions of every edge must be countable in int32
MAX_CERTIFICATE_NAMES = 10_000_000  # in a certificate's proof, counting repeats
MAX_SEED = 2**64 - 1
MAX_RADIUS = 300.0  # a product of two sinh(r) must stay finite in float64

_UNCHECKED_BYTES = 64 * 2**20  # smaller needs are granted without asking the system
_MEMORY_VARIABLE = "HRGVIZ_MEMORY_GB"


def require_size(n: float, m: float) -> None:
    """Refuse a graph of n vertices and m edges that is past the library's limits."""
    if n > MAX_VERTICES:
        raise InputError(f"{n:,.0f} vertices are more than the limit of {MAX_VERTICES:,}")
    if m > MAX_EDGES:
        raise InputError(f"{m:,.0f} edges are more than the limit of {MAX_EDGES:,}")


def require_memory(what: str, needed_bytes: float) -> None:
    """Refuse work that needs more memory than this process can still get."""
    if needed_bytes > _UNCHECKED_BYTES and needed_bytes > (free := available_memory()):
        raise NotEnoughMemory(
            f"{what} needs about {needed_bytes / 1e9:,.1f} GB of memory, "
            f"but only {free / 1e9:,.1f} GB are available ({_MEMORY_VARIABLE} overrides this)"
        )


def available_memory() -> float:
    """Return the bytes that this process can still allocate.

    HRGVIZ_MEMORY_GB sets the figure. Otherwise it is the least that the system, the control group
    and the limit on address space allow.
    """
    if text := os.environ.get(_MEMORY_VARIABLE):
        return _gigabytes(text) * 1e9
    return max(min(_system_memory(), cgroup.available_memory(), _address_space_left()), 0)


def _gigabytes(text: str) -> float:
    """Parse the value of HRGVIZ_MEMORY_GB, or raise InputError."""
    try:
        if (gigabytes := float(text)) > 0:
            return gigabytes
    except ValueError:
        pass
    raise InputError(f"{_MEMORY_VARIABLE} must be a number above 0, or inf, not {text!r}")


def _system_memory() -> int:
    """Return the bytes that the operating system can still provide."""
    memory = psutil.virtual_memory()
    # macOS keeps little free, and compresses or swaps all but wired memory to make room.
    return int(memory.total - memory.wired if psutil.MACOS else memory.available)


def _address_space_left() -> float:
    """Return the bytes left under the limit on address space (`ulimit -v`), or infinity."""
    if sys.platform == "win32":
        return math.inf
    import resource

    cap = resource.getrlimit(resource.RLIMIT_AS)[0]
    return math.inf if cap == resource.RLIM_INFINITY else cap - psutil.Process().memory_info().vms
