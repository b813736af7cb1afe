"""The one decorator that compiles the project's kernels."""

import contextlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from hrgviz.utils.compile_cache import CheckedCache

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` on first use: serial, without the GIL, and cached on disk.

    Kernels never use `parallel=True`, which aborts the process when two threads enter it under
    numba's workqueue layer. `hrgviz.utils.threads` spreads them over cores instead.
    """
    return _compile(function, inline="never")


def inline_kernel(function: Function) -> Function:
    """Like `kernel`, but expanded in its callers: for tiny functions that take arrays."""
    return _compile(function, inline="always")


def _compile(function: Function, inline: str) -> Function:
    if numba.config.DISABLE_JIT:
        return function
    dispatcher: Any = numba.njit(nogil=True, error_model="numpy", inline=inline)(function)
    with contextlib.suppress(RuntimeError):  # with no writable folder, each process compiles
        dispatcher._cache = CheckedCache(function)
    return cast(Function, dispatcher)
