"""Check the weights that a user gives the vertices, and turn them into integers for the search."""

import decimal
import math
import numbers
from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hrgviz.errors import InputError, brief_repr, unknown_name
from hrgviz.graph import Graph, columns_of, labels_of
from hrgviz.utils.arrays import Int64s

Weights = NDArray[Any]  # of int64 or float64, finite and not negative

_SUM_BITS = 62  # every sum in the search stays below 2 to this power


class IntegerWeights(NamedTuple):
    """An `IntegerWeights` holds the weights as whole multiples of 2 to the power `exponent`."""

    values: Int64s
    exponent: int


def checked_weights(graph: Graph, given: Any) -> Weights:
    """Return a weight for each vertex from the argument `weight`, or raise InputError."""
    weights = _as_numbers(graph, _values_by_vertex(graph, given))
    if not (weights.min(initial=0) >= 0 and weights.max(initial=0) < math.inf):
        vertex = int(np.argmin((weights >= 0) & (weights < math.inf)))
        raise _bad_weight(graph, vertex, weights[vertex].item())
    heaviest, terms = weights.max(initial=0).item(), _most_terms(graph)
    if heaviest * terms >= (2**_SUM_BITS if weights.dtype.kind == "i" else math.inf):
        raise _too_heavy(graph, int(weights.argmax()), heaviest)
    return weights


def as_integers(graph: Graph, weights: Weights) -> IntegerWeights:
    """Return integer weights as they are, and real ones rounded as finely as sums of them allow."""
    if weights.dtype.kind == "i":
        return IntegerWeights(weights, 0)
    bits = math.frexp(weights.max(initial=0))[1] + _most_terms(graph).bit_length()
    scaled = np.ldexp(weights, _SUM_BITS - bits)
    return IntegerWeights(np.rint(scaled, out=scaled).astype(np.int64), bits - _SUM_BITS)


def total(weights: Weights, more: Sequence[Any] = ()) -> Any:
    """Return the sum of some weights and `more`: exact for integers, and else rounded once."""
    terms = [*weights.tolist(), *more]
    return sum(terms) if weights.dtype.kind == "i" else math.fsum(terms)


def numeric_attributes(graph: Graph) -> list[Any]:
    """Return the names of the vertex attributes whose values are all numbers, or missing."""

    def is_numeric(values: NDArray[Any]) -> bool:
        if values.dtype != object:
            return values.dtype.kind in "iuf"
        kinds = set(map(type, values)) - {type(None)}
        return bool(kinds) and all(_is_number(kind) and kind is not bool for kind in kinds)

    return [name for name, values in columns_of(graph).items() if is_numeric(values)]


def _most_terms(graph: Graph) -> int:
    """Return the most weights that the search adds up: those of a vertex and its neighbours."""
    return int(graph.degrees.max(initial=0)) + 1


def _values_by_vertex(graph: Graph, given: Any) -> Any:
    """Return an array or a list with whatever `given` holds for each vertex."""
    columns = {"degree": graph.degrees, **columns_of(graph)}
    if isinstance(given, Hashable) and not isinstance(given, tuple | range) and given in columns:
        return columns[given]
    if isinstance(given, str):
        error = unknown_name("vertex attribute", given, columns)
        hint = (
            ". The weights of edges serve only for a threshold" if graph.weights is not None else ""
        )
        raise InputError(f"{error}{hint}")
    if _is_by_label(graph, given):
        by_label = dict(given.items())
        if len(by_label) < len(given):
            raise InputError("weight names a vertex more than once")
        return [by_label.get(label) for label in graph.labels.tolist()]
    if not isinstance(given, Collection) or isinstance(given, set | frozenset | bytes):
        raise InputError(
            "weight must be an attribute's name, a value for each vertex or a dict by label, "
            f"not {brief_repr(given)}"
        )
    shape = getattr(given, "shape", (len(given),))
    if shape != (graph.n,):
        raise InputError(f"weight must have {graph.n:,} values, not the shape {shape}")
    if np.ma.isMaskedArray(given):
        return given.tolist()
    return np.asarray(given) if hasattr(given, "dtype") else list(given)


def _is_by_label(graph: Graph, given: Any) -> bool:
    """Return whether `given` is a mapping, or a pandas Series whose index is meant as labels."""
    if isinstance(given, Mapping):
        return True
    if not (hasattr(given, "items") and getattr(given, "ndim", 0) == 1):
        return False
    has_default_index = len(given) == graph.n and np.array_equal(given.index, np.arange(graph.n))
    return not has_default_index or set(graph.labels.tolist()) == set(range(graph.n))


def _as_numbers(graph: Graph, values: Any) -> Weights:
    """Return the values as int64 if all are integers, or else as float64."""
    if isinstance(values, np.ndarray):
        if values.dtype.kind == "f" or np.can_cast(values.dtype, np.int64):
            return np.array(values, np.float64 if values.dtype.kind == "f" else np.int64)
        values = values.tolist() if values.dtype.kind == "u" else list(values)
    kinds = set(map(type, values))
    if others := {kind for kind in kinds if not _is_number(kind)}:
        vertex = next(v for v, value in enumerate(values) if type(value) in others)
        raise _bad_weight(graph, vertex, values[vertex])
    are_integers = all(issubclass(kind, numbers.Integral | np.bool_) for kind in kinds)
    try:
        return np.fromiter(
            map(int if are_integers else float, values), "i8" if are_integers else "f8"
        )
    except OverflowError:
        vertex = max(range(len(values)), key=lambda v: abs(values[v]))
        refuse = _too_heavy if values[vertex] > 0 else _bad_weight
        raise refuse(graph, vertex, values[vertex]) from None


def _is_number(kind: type) -> bool:
    return (
        issubclass(kind, numbers.Real | decimal.Decimal | np.bool_) and kind is not np.timedelta64
    )


def _bad_weight(graph: Graph, vertex: int, value: Any) -> InputError:
    """Return the error for a weight that is missing, negative, infinite or no number."""
    name, text = _name(graph, vertex), brief_repr(value)
    if text in ("None", "nan", "<NA>"):
        return InputError(f"the vertex {name} has no weight; give 0 to one that should not count")
    return InputError(
        f"the weight of the vertex {name} is {text}, but must be a finite number of at least 0"
    )


def _too_heavy(graph: Graph, vertex: int, value: Any) -> InputError:
    """Return the error for a weight whose sums could overflow."""
    return InputError(
        f"the weight of the vertex {_name(graph, vertex)} is {brief_repr(value)}, which is too "
        "large to add up exactly; divide all weights by a common factor"
    )


def _name(graph: Graph, vertex: int) -> str:
    return brief_repr(labels_of(graph, np.array([vertex], np.int32)).tolist()[0])
