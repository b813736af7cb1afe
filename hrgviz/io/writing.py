"""Write a graph in the format that the file's name asks for, all at once or not at all."""

from __future__ import annotations

import contextlib
import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import numpy as np

from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.io.dimacs import write_dimacs
from hrgviz.io.edge_list import write_edge_list
from hrgviz.io.faults import FilePath, base_name, checked_path
from hrgviz.io.gexf import write_gexf
from hrgviz.io.graphml import write_graphml
from hrgviz.io.output import SETS, Chunks, Export
from hrgviz.io.result_json import write_result
from hrgviz.io.unpacking import COMPRESSORS
from hrgviz.io.vertex_table import write_vertex_table

if TYPE_CHECKING:
    from hrgviz.clique import Result

WRITERS: dict[str, Callable[[Export], Chunks]] = {
    ".graphml": write_graphml,
    ".gexf": write_gexf,
    **dict.fromkeys((".txt", ".edges", ".edgelist", ".tsv"), write_edge_list),
    **dict.fromkeys((".clq", ".dimacs", ".col"), write_dimacs),
    ".csv": write_vertex_table,
    ".json": write_result,
}

_QUICK_LEVELS = {".gz": {"compresslevel": 4}, ".bz2": {}, ".xz": {"preset": 1}}


def write(graph: Graph, path: FilePath, *, result: Result | None = None) -> None:
    """`hrgviz.write` for every extension but .png."""
    if not isinstance(graph, Graph):
        raise InputError(f"graph must be a hrgviz Graph, not {type(graph).__name__}")
    target = checked_path("path", path)
    writer, compression = choose_writer(target)
    if result is not None:
        _require_result_of(graph, result)
    with replacing(target) as file, contextlib.ExitStack() as stack:
        if compression:
            compressor = COMPRESSORS[compression](file, "wb", **_QUICK_LEVELS[compression])
            file = stack.enter_context(compressor)
        file.writelines(writer(Export(graph, result)))


def choose_writer(path: Path) -> tuple[Callable[[Export], Chunks], str | None]:
    """The writer for this name, and the extension of its compression."""
    compression = path.suffix.lower() if path.suffix.lower() in COMPRESSORS else None
    suffix = (path.with_suffix("") if compression else path).suffix.lower()
    if suffix not in WRITERS:
        choices = ", ".join(WRITERS)
        raise InputError(f"{base_name(str(path))}: the name must end in one of {choices} or .png")
    return WRITERS[suffix], compression


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` only if the block ends well."""
    target = Path(os.path.realpath(path))  # a link stays a link
    draft = target.with_name(f".hrgviz-{secrets.token_hex(8)}.part")
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InputError("it is read-only" if target.is_file() else "it is not a regular file")
        with open(draft, "xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except (OSError, InputError) as error:
        cause = (error.strerror or "failed").lower() if isinstance(error, OSError) else error
        raise InputError(f"cannot write {base_name(str(path))}: {cause}") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _require_result_of(graph: Graph, result: Result) -> None:
    if not all(hasattr(result, name) for name in SETS):
        raise InputError(f"result must come from max_clique, not be a {type(result).__name__}")
    clique = result.clique
    rows = (graph.indices[graph.indptr[v] : graph.indptr[v + 1]] for v in clique)
    within = all(getattr(result, name).max(initial=-1) < graph.n for name in SETS)
    if not within or any(np.isin(clique, row).sum() < len(clique) - 1 for row in rows):
        raise InputError("the result belongs to another graph")
