"""Write a graph in the format of the file's extension; a failed write leaves the path untouched."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from hrgviz.errors import InputError
from hrgviz.graph import Graph, require_weights
from hrgviz.io.registry import writers
from hrgviz.io.text_output import Chunks, Export
from hrgviz.utils.files import COMPRESSIONS, FilePath, base_name, output_path, replacing

if TYPE_CHECKING:
    from hrgviz.clique import Result

PICTURES = (".html", ".svg", ".pdf", ".png")  # `hrgviz.export` writes these

_QUICK_LEVELS = {".gz": {"compresslevel": 4}, ".bz2": {}, ".xz": {"preset": 1}}


def write(
    graph: Graph, path: FilePath, *, result: Result | None = None, weights: bool = False
) -> None:
    """Write a graph file, as `hrgviz.write` does for every format that is not a picture.

    The caller must have checked that `result` belongs to this graph.
    """
    target = output_path("path", path)
    writer, compression = choose_writer(target)
    if weights:
        require_writable_weights(graph, target)
    with replacing(target) as file, contextlib.ExitStack() as stack:
        if compression:
            compressor = COMPRESSIONS[compression].open(file, "wb", **_QUICK_LEVELS[compression])
            file = stack.enter_context(compressor)
        file.writelines(writer(Export(graph, result, lists_weights=weights)))


def require_writable_weights(graph: Graph, path: Path) -> None:
    """Raise an InputError unless the graph has weights, and the path's format can hold them."""
    suffixes = [suffix for suffix, each in writers().items() if each.writes_weights]
    if _suffix_and_compression(path)[0] not in suffixes:
        raise InputError(
            f"{base_name(str(path))}: this format cannot hold the edges' weights; for them, the "
            f"name must end in one of {', '.join(sorted(suffixes))}"
        )
    require_weights(graph)


def _suffix_and_compression(path: Path) -> tuple[str, str | None]:
    """Return the extension of the path's format, and that of its compression or None."""
    compression = path.suffix.lower() if path.suffix.lower() in COMPRESSIONS else None
    return (path.with_suffix("") if compression else path).suffix.lower(), compression


def choose_writer(path: Path) -> tuple[Callable[[Export], Chunks], str | None]:
    """Return the writer for the path's extension, and the extension of its compression or None."""
    suffix, compression = _suffix_and_compression(path)
    if suffix not in writers():
        # GraphML is offered first, since it keeps the most of a graph.
        others = sorted(writers().keys() - {".graphml"})
        choices = ", ".join([".graphml", *others, *PICTURES[:-1]])
        raise InputError(f"{base_name(str(path))}: the name must end in one of {choices} or .png")
    writer = writers()[suffix].write
    assert writer
    return writer, compression
