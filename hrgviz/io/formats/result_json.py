"""Write a solver's result as JSON, in which vertices appear by their labels."""

import json
from typing import Any

from hrgviz.errors import InputError
from hrgviz.io.registry import Format
from hrgviz.io.text_output import SETS, Chunks, Export, written_text
from hrgviz.io.version_line import FORMAT_VERSION, WEIGHTED_VERSION


def _record(export: Export) -> dict[str, Any]:
    """Return the object to write: the graph's counts, and the result with its sets of vertices."""
    graph, result = export.graph, export.result
    if result is None:
        raise InputError("a .json file holds a result; give result=, or use .graphml for the graph")
    sets = {name: graph.labels[getattr(result, name)].tolist() for name in SETS}
    weights = {"weight": result.weight, "weight_bound": result.weight_bound}
    return {
        # With weights, "exact" means something else, which an older reader must not mistake.
        "hrgviz_format": FORMAT_VERSION if result.weight is None else WEIGHTED_VERSION,
        "n": graph.n,
        "m": graph.m,
        "notes": list(graph.notes),
        "method": result.method,
        "size": result.size,
        "exact": bool(result.exact),
        "upper_bound": int(result.upper_bound),
        **({} if result.weight is None else weights),
        "stopped": result.stopped,
        "timings": dict(result.timings),
        "left_vertices": int(result.left_vertices),
        "left_edges": int(result.left_edges),
        **({} if result.containing is None else {"containing": json_label(result.containing)}),
    } | {name: list(map(json_label, labels)) for name, labels in sets.items()}


def json_label(label: object) -> int | str:
    """Return an integer as it is, and any other label as its text."""
    text = written_text(label)
    return label if type(label) is int else text


def result_text(export: Export) -> str:
    """Return the JSON with a line for each key, so that a large kernel does not bury the rest."""
    items = (f'  "{key}": {json.dumps(value)}' for key, value in _record(export).items())
    return "{\n" + ",\n".join(items) + "\n}\n"


def write_result(export: Export) -> Chunks:
    """Yield the result as JSON, or raise InputError if the export has no result."""
    yield result_text(export).encode()


FORMAT = Format("result", "a result as JSON", write=write_result, written_suffixes=(".json",))
