"""What a source says of its vertices: typed columns, of which two may be the coordinates."""

import contextlib
import math
import numbers
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hrgviz.graph import Graph
from hrgviz.io.graph_building import with_coordinates
from hrgviz.io.text_output import RESERVED_PREFIX, is_reserved
from hrgviz.utils.text import count_of

FULL_TURN = 2 * math.pi + 0.01  # files round

# Pairs of a radius and an angle, by their names in lower case. Gephi calls a colour's red "r".
_COORDINATES = [
    (radius, angle)
    for radius in ("radius", "radial", "r", "rho")
    for angle in ("phi", "theta", "angle", "angular", "φ", "θ")
]
_COLOUR = {"r", "g", "b"}
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_DECIMAL = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]*)?([eE][-+]?[0-9]+)?|-?inf")
_FLAGS = {"true": True, "false": False}


def with_attributes(graph: Graph, columns: Mapping[Any, Sequence[Any]], R: object = None) -> Graph:
    """The graph with a value for each vertex in each column, or None where one is missing."""
    named = {name: values for name, values in columns.items() if any(v is not None for v in values)}
    by_key = {str(name).lower(): name for name in named}
    if by_key.keys() >= _COLOUR:
        del by_key["r"]
    for radius, angle in (pair for pair in _COORDINATES if set(pair) <= by_key.keys()):
        r, phi = named[by_key[radius]], named[by_key[angle]]
        if missing := sum(a is None or b is None for a, b in zip(r, phi, strict=True)):
            vertices = count_of(missing, "vertex", "vertices")
            note = f"Ignored the coordinates: they are missing for {vertices}."
            graph = replace(graph, notes=(*graph.notes, note))
        else:
            graph = with_coordinates(graph, r, phi, R)
            if R is None or angle != "phi":  # else they are ours, and radians of any size
                graph = _in_radians(graph)
            del named[by_key[radius]], named[by_key[angle]]
        break
    return replace(graph, _attributes={name: as_column(each) for name, each in named.items()})


def are_degrees(angles: NDArray[Any]) -> bool:
    """Radians may run from −2π to 4π, but hardly further."""
    return bool(2 * FULL_TURN < np.abs(angles).max(initial=0) <= 360)


def _in_radians(graph: Graph) -> Graph:
    if graph.phi is None or not are_degrees(graph.phi):
        return graph
    return replace(
        graph, phi=np.radians(graph.phi), notes=(*graph.notes, "Read the angles as degrees.")
    )


def as_written(graph: Graph, columns: Mapping[str, Sequence[Any]], R: float | None) -> Graph:
    """The same for a file of ours, whose other columns are derived from the graph or a result."""
    graph = with_attributes(
        graph, {name: columns[name] for name in ("r", "phi") if name in columns}, R
    )
    kept = (title for title in columns if not is_reserved(title, R is not None))
    own = {title.removeprefix(RESERVED_PREFIX): as_column(columns[title]) for title in kept}
    return replace(graph, _attributes=own)


def as_column(values: Sequence[Any]) -> NDArray[Any]:
    """Flags, integers or floats if they all are, else objects. Only floats have NaN for None."""
    plain = [value.item() if isinstance(value, np.generic) else value for value in values]
    kinds = set(map(type, plain))
    if float in kinds and kinds <= {int, float, type(None)}:
        with contextlib.suppress(OverflowError):
            return np.array(plain, np.float64)
    if kinds in ({bool}, {int}):
        with contextlib.suppress(OverflowError):
            return np.array(plain, np.bool_ if kinds == {bool} else np.int64)
    return np.fromiter((None if _is_nan(value) else value for value in plain), object, len(plain))


def parser_of(declared: str) -> Callable[[str], Any]:
    """For a type's name in GraphML or GEXF. A text that is not of the type stays text."""
    parse = _PARSERS.get(declared.lower(), str)

    def parse_or_keep(text: str) -> Any:
        try:
            return parse(text)
        except (ValueError, KeyError):
            return text

    return parse_or_keep


def inferred(texts: Sequence[str | None]) -> list[Any]:
    """Untyped cells as flags, integers or floats, if all that are not None read as one of these."""
    given = [text for text in texts if text is not None]
    parse: Callable[[str], Any] = str
    if all(text.lower() in _FLAGS for text in given):
        parse = _PARSERS["boolean"]
    elif all(map(_INTEGER.fullmatch, given)):
        parse = int
    elif all(map(_DECIMAL.fullmatch, given)) and not any(
        t.lstrip("-").isdigit() and len(t) > 15 for t in given
    ):
        parse = float
    return [None if text is None else parse(text) for text in texts]


def _is_nan(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, int) and math.isnan(value)


_PARSERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("int", "integer", "long", "short", "byte"), int),
    **dict.fromkeys(("float", "double"), float),
    "boolean": lambda text: (_FLAGS | {"1": True, "0": False})[text.strip().lower()],
}
