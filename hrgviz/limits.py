"""How large a graph may be, and the check that refuses one before memory is spent on it."""

import sys

import psutil

from hrgviz.errors import InputError

MAX_VERTICES = 200_000_000
MAX_EDGES = 1_000_000_000  # both directions of every edge must be countable in int32
MAX_SEED = 2**64 - 1
MAX_RADIUS = 300.0  # a product of two sinh(r) must stay finite in float64

_UNCHECKED_BYTES = 64 * 2**20


def require_size(n: float, m: float) -> None:
    """Refuse a graph of n vertices and m edges that is past the library's limits."""
    if n > MAX_VERTICES:
        raise InputError(f"{n:,.0f} vertices are more than the limit of {MAX_VERTICES:,}")
    if m > MAX_EDGES:
        raise InputError(f"{m:,.0f} edges are more than the limit of {MAX_EDGES:,}")


def require_memory(what: str, needed_bytes: float) -> None:
    """Refuse work that needs more memory than this process can still get."""
    if needed_bytes > _UNCHECKED_BYTES and needed_bytes > (free := available_memory()):
        raise InputError(
            f"{what} needs about {needed_bytes / 1e9:,.1f} GB of memory, "
            f"but only {free / 1e9:,.1f} GB are available"
        )


def available_memory() -> int:
    """Bytes that this process can still allocate, under its address-space cap if it has one."""
    free = int(psutil.virtual_memory().available)
    if sys.platform != "win32":
        import resource

        cap = resource.getrlimit(resource.RLIMIT_AS)[0]
        if cap != resource.RLIM_INFINITY:
            free = min(free, cap - psutil.Process().memory_info().vms)
    return max(free, 0)
