"""The one decorator that compiles the project's kernels."""

import contextlib
import functools
import hashlib
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCE_ROOT = Path(__file__).resolve().parent.parent
_IMPORT = re.compile(r"^from (hrgviz[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


def kernel(function: Function) -> Function:
    """Compile `function` on first use: serial, without the GIL, and cached on disk.

    Kernels never use `parallel=True`, which aborts the process when two threads enter it under
    numba's workqueue layer. `hrgviz.threads` spreads them over cores instead.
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
        dispatcher._cache = _SourceKeyedCache(function)
    return cast(Function, dispatcher)


class _SourceKeyedCache(FunctionCache):
    """numba's own cache misses changes to a callee in another file, and to bounds checking."""

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        sources = _source_digest(self._py_func.__module__)
        bounds_checked = bool(numba.config.BOUNDSCHECK)
        return (*super()._index_key(sig, codegen), sources, bounds_checked)


@functools.cache
def _source_digest(module: str) -> str:
    """A hash of the module and of every module of this package that it imports, at any depth."""
    reached, pending = {module}, [module]
    while pending:
        for package, names in _IMPORT.findall(_source(pending.pop())):
            imported = {package, *(f"{package}.{name}" for name in re.findall(r"\w+", names))}
            pending.extend(imported - reached)
            reached |= imported
    return hashlib.sha256("".join(map(_source, sorted(reached))).encode()).hexdigest()


@functools.cache
def _source(module: str) -> str:
    path = _SOURCE_ROOT.joinpath(*module.split(".")).with_suffix(".py")
    return path.read_text(encoding="utf-8") if path.is_file() else ""
