"""A disk cache of compiled functions, in which damage or age costs only a compilation.

numba's own cache misses a changed callee in another file. It also writes its index before the code
and reuses file names, so a failed write makes it run old code. Here each signature has one file and
there is no index. The file starts with a checksum over its content and over the sources that it was
compiled from, and is ignored unless that matches.
"""

import contextlib
import functools
import hashlib
import os
import pickle
import re
import secrets
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

_SOURCE_ROOT = Path(__file__).resolve().parents[2]
_IMPORT = re.compile(r"^(?:from|import) (hrgviz[\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE)
_CHECKSUM_BYTES = hashlib.sha256().digest_size


class CheckedCache(FunctionCache):
    """Keeps numba's choice of folder and its serialisation, and replaces its files."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._prefix = f"{function.__module__}.{function.__name__}"
        # Now, while the files are still those that were imported.
        self._sources = _source_digest(function.__module__)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """The compiled function for this signature, or None."""
        target_context.refresh()
        try:
            stored = self._path(sig, target_context.codegen()).read_bytes()
        except OSError:
            return None
        checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        if checksum != self._checksum(content):
            return None
        stored_sig, compiled = pickle.loads(content)
        return self._impl.rebuild(target_context, compiled) if stored_sig == sig else None

    def save_overload(self, sig: Any, data: Any) -> None:
        """Store a compiled function, if the disk takes it."""
        if not self._impl.check_cachable(data):
            return
        content = dumps((sig, self._impl.reduce(data)))
        path = self._path(sig, data.codegen)
        draft = path.with_suffix(f".{secrets.token_hex(4)}.part")
        with contextlib.suppress(OSError):
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(self._checksum(content) + content)
                os.replace(draft, path)
            finally:
                draft.unlink(missing_ok=True)

    def _path(self, sig: Any, codegen: Any) -> Path:
        """Environments that share a folder get files of their own; a new source replaces one."""
        versions = (sys.version, numba.__version__, llvmlite.__version__, np.__version__)
        key = repr((str(sig), codegen.magic_tuple(), versions, bool(numba.config.BOUNDSCHECK)))
        name = f"{self._prefix}.{hashlib.sha256(key.encode()).hexdigest()[:16]}.nbc"
        return Path(self.cache_path, name)

    def _checksum(self, content: bytes) -> bytes:
        return hashlib.sha256(self._sources + content).digest()


@functools.cache
def _source_digest(module: str) -> bytes:
    """A hash of the module and of every module of this package that it imports, at any depth."""
    reached, pending = {module}, [module]
    while pending:
        imported = _imports(pending.pop())
        pending.extend(imported - reached)
        reached |= imported
    return hashlib.sha256("".join(map(_source, sorted(reached))).encode()).digest()


@functools.cache
def _imports(module: str) -> set[str]:
    """What may be modules among the names that this one imports. ruff bans relative imports."""
    imported = set()
    for package, names in _IMPORT.findall(_source(module)):
        imported |= {package, *(f"{package}.{name}" for name in re.findall(r"\w+", names))}
    return imported


@functools.cache
def _source(module: str) -> str:
    path = _SOURCE_ROOT.joinpath(*module.split("."))
    files = (path / "__init__.py", path.with_suffix(".py"))
    return next((file.read_text("utf-8") for file in files if file.is_file()), "")
