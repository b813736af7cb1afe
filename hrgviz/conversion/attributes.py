"""Turn the attributes of vertices into typed columns, and take the coordinates from two of them."""

import contextlib
import json
import math
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hrgviz.conversion.building import with_coordinates
from hrgviz.graph import Graph
from hrgviz.utils.limits import require_memory
from hrgviz.utils.text import count_of, excerpt

FULL_TURN = 2 * math.pi + 0.01  # with some slack, since files round their angles

# The names of a radius and an angle, in lower case and in order of preference.
_COORDINATES = [
    (radius, angle)
    for radius in ("radius", "radial", "r", "rho")
    for angle in ("phi", "theta", "angle", "angular", "φ", "θ")
]
_COLOUR = {"r", "g", "b"}  # beside "g" and "b", Gephi's "r" is a colour's red and not a radius

# A column has a cell for every vertex. Where rare attributes would take more cells than this, they
# share one column. Otherwise memory could grow with the square of the source's size.
_MOST_RARE_CELLS = 500_000
_RARE_SHARE = 0.05  # an attribute is rare if less than this share of the vertices have it
_COMMONEST = 30  # this many of the most frequent attributes never count as rare
_SHARED_COLUMN = "other attributes"


def dense_columns(
    values: Mapping[Any, Mapping[int, Any]],
    indices: NDArray[Any],
    defaults: Mapping[Any, Any] | None = None,
) -> tuple[dict[Any, list[Any]], list[str]]:
    """Turn sparse attributes into one list of values by vertex each, and return them with notes.

    If very many attributes are rare, they are merged into one column of JSON, and a note says so.

    Parameters
    ----------
    values
        For each attribute, the values of the nodes that have it, by their positions in the source.
    indices
        For each node's position in the source, the index of its vertex.
    defaults
        For an attribute, the value of the nodes that lack it. Without a default, that is None.
    """
    defaults, n = defaults or {}, len(indices)
    values = {name: values.get(name, {}) for name in {**values, **defaults}}
    by_frequency = sorted(values, key=lambda name: -len(values[name]))
    rare = [name for name in by_frequency[_COMMONEST:] if len(values[name]) < _RARE_SHARE * n]
    shared = {name: values.pop(name) for name in rare} if len(rare) * n > _MOST_RARE_CELLS else {}
    notes = []
    if shared:
        title = _SHARED_COLUMN
        while title in values:
            title += "_"
        values[title] = _as_json_by_node(shared)
        notes.append(
            f"Put {count_of(len(shared), 'attribute')} that few vertices have, such as "
            f"{excerpt(rare[0])}, into the one attribute {excerpt(title)}, as JSON"
            f"{'' if shared.keys().isdisjoint(defaults) else ' and without their defaults'}."
        )
    require_memory("the attributes of the vertices", 24 * len(values) * n)
    order = np.argsort(indices).tolist() if values else []
    columns = {}
    for name, known in values.items():
        default = defaults.get(name)
        columns[name] = [known.get(place, default) for place in order]
    return columns, notes


def _as_json_by_node(values: Mapping[Any, Mapping[int, Any]]) -> dict[int, str]:
    """Return for each node a JSON object with its values of these attributes."""
    by_node: dict[int, dict[str, Any]] = {}
    for name, known in values.items():
        for place, value in known.items():
            plain = value.item() if isinstance(value, np.generic) else value
            is_json = isinstance(plain, str | int | float | None)
            by_node.setdefault(place, {})[str(name)] = plain if is_json else str(plain)
    return {place: json.dumps(each, ensure_ascii=False) for place, each in by_node.items()}


def with_attributes(graph: Graph, columns: Mapping[Any, Sequence[Any]], R: object = None) -> Graph:
    """Return the graph with these attributes, of which a radius and an angle become coordinates.

    Each column has a value for every vertex, or None. A column of nothing but None is left out. If
    a vertex lacks its radius or angle, the two stay attributes, with a note. `R` is the radius of
    the disk, and defaults to the largest radius.
    """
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
            # R with phi is how hrgviz stores coordinates, and its angles are always radians.
            if R is None or angle != "phi":
                graph = _in_radians(graph)
            del named[by_key[radius]], named[by_key[angle]]
        break
    return replace(graph, _attributes={name: as_column(each) for name, each in named.items()})


def are_degrees(angles: NDArray[Any]) -> bool:
    """Return whether the angles are in degrees: the largest magnitude is above 4π and up to 360."""
    return bool(2 * FULL_TURN < np.abs(angles).max(initial=0) <= 360)


def _in_radians(graph: Graph) -> Graph:
    """Return the graph with its angles converted to radians and a note, if they are in degrees."""
    if graph.phi is None or not are_degrees(graph.phi):
        return graph
    return replace(
        graph, phi=np.radians(graph.phi), notes=(*graph.notes, "Read the angles as degrees.")
    )


def as_column(values: Sequence[Any]) -> NDArray[Any]:
    """Return the values as an array of flags, integers or floats if they fit one, else of objects.

    A missing value is NaN among floats, and None among objects.
    """
    plain = [_plain(value) if isinstance(value, np.generic) else value for value in values]
    kinds = set(map(type, plain))
    if float in kinds and kinds <= {int, float, type(None)}:
        with contextlib.suppress(OverflowError):
            return np.array(plain, np.float64)
    if kinds in ({bool}, {int}):
        with contextlib.suppress(OverflowError):
            return np.array(plain, np.bool_ if kinds == {bool} else np.int64)
    return np.fromiter((None if _is_nan(value) else value for value in plain), object, len(plain))


def _plain(value: np.generic) -> Any:
    """Return a numpy scalar as Python's. A time in nanoseconds would become a bare integer."""
    return (value.astype("M8[us]") if value.dtype == "M8[ns]" else value).item()


def _is_nan(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, int) and math.isnan(value)
