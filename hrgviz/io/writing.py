"""Write a graph in the format that the file's name asks for, all at once or not at all."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from hrgviz.errors import InputError
from hrgviz.graph import Graph
from hrgviz.io.formats.dimacs import write_dimacs
from hrgviz.io.formats.edge_list import write_edge_list
from hrgviz.io.formats.gexf import write_gexf
from hrgviz.io.formats.graphml import write_graphml
from hrgviz.io.formats.result_json import write_result
from hrgviz.io.formats.vertex_table import write_vertex_table
from hrgviz.io.text_output import Chunks, Export
from hrgviz.utils.files import COMPRESSIONS, FilePath, base_name, output_path, replacing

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

PICTURES = (".html", ".svg", ".pdf", ".png")  # which `hrgviz.export` writes

_QUICK_LEVELS = {".gz": {"compresslevel": 4}, ".bz2": {}, ".xz": {"preset": 1}}


def write(graph: Graph, path: FilePath, *, result: Result | None = None) -> None:
    """`hrgviz.write` for every extension but those of pictures. `result` must be the graph's."""
    target = output_path("path", path)
    writer, compression = choose_writer(target)
    with replacing(target) as file, contextlib.ExitStack() as stack:
        if compression:
            compressor = COMPRESSIONS[compression].open(file, "wb", **_QUICK_LEVELS[compression])
            file = stack.enter_context(compressor)
        file.writelines(writer(Export(graph, result)))


def choose_writer(path: Path) -> tuple[Callable[[Export], Chunks], str | None]:
    """The writer for this name, and the extension of its compression."""
    compression = path.suffix.lower() if path.suffix.lower() in COMPRESSIONS else None
    suffix = (path.with_suffix("") if compression else path).suffix.lower()
    if suffix not in WRITERS:
        choices = ", ".join([*WRITERS, *PICTURES[:-1]])
        raise InputError(f"{base_name(str(path))}: the name must end in one of {choices} or .png")
    return WRITERS[suffix], compression
