"""Find a user's labels in the array of a graph's labels."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hrgviz.errors import InputError, brief_repr, is_number, text_of, unknown_name
from hrgviz.utils.arrays import Int32s

_TRUTH_TYPES = frozenset({bool, np.bool_})


def find_label(labels: NDArray[Any], label: object) -> int:
    """Return the position of this label, or raise an InputError that lists the nearest ones."""
    if labels.dtype == object:
        found = [vertex for vertex, each in enumerate(labels.tolist()) if _is_same(each, label)]
    elif is_number(label) and -(2**63) <= label <= 2**63:  # type: ignore[operator]
        whole = int(label)  # type: ignore[call-overload]
        found = np.flatnonzero(labels == whole).tolist() if label == whole else []
    else:
        found = []
    if found:
        return found[0]
    raise _unknown_label(labels, label)


def find_labels(labels: NDArray[Any], wanted: Iterable[Any]) -> Int32s:
    """Return the positions of the wanted labels, ascending and each once."""
    is_found = np.zeros(len(labels), bool)
    is_found[find_each_label(labels, wanted)] = True
    return np.flatnonzero(is_found).astype(np.int32)


def find_each_label(labels: NDArray[Any], wanted: Iterable[Any]) -> Int32s:
    """Return the position of each of the wanted labels, in their order."""
    _require_collection(wanted)
    if labels.dtype.kind == "i" and _is_integer_array(wanted):
        return _find_integers(labels, np.asarray(wanted, np.int64))
    listed = list(wanted)
    _refuse_mask(labels, listed)
    if labels.dtype.kind == "i" and all(map(_is_int64, listed)):
        return _find_integers(labels, np.array(listed, np.int64))
    return _find_objects(labels, listed)


def _require_collection(wanted: Any) -> None:
    """Raise InputError unless `wanted` is a one-dimensional collection and not a string."""
    if isinstance(wanted, str | bytes):
        text = brief_repr(wanted)
        raise InputError(f"labels must be a collection, not a string; for one vertex give [{text}]")
    if not isinstance(wanted, Iterable):
        raise InputError(f"labels must be a collection such as a list, not {brief_repr(wanted)}")
    shape = getattr(wanted, "shape", (0,))
    if len(shape) != 1:
        raise InputError(f"labels must have one dimension, not shape {shape}")


def _refuse_mask(labels: NDArray[Any], wanted: list[Any]) -> None:
    """Raise InputError if `wanted` looks like a boolean mask.

    True and False would otherwise match the labels 1 and 0. They are accepted only if the graph has
    boolean labels, and they do not form a mask over three or more vertices.
    """
    types = set(map(type, wanted))
    if types.isdisjoint(_TRUTH_TYPES):
        return
    has_such_labels = labels.dtype == object and not _TRUTH_TYPES.isdisjoint(map(type, labels))
    has_one_for_each_vertex = types <= _TRUTH_TYPES and len(wanted) == len(labels) > 2
    if has_one_for_each_vertex or not has_such_labels:
        raise InputError(
            "labels must name vertices, not be a boolean mask; give graph.labels[mask]"
        )


def _is_integer_array(values: object) -> bool:
    """Return whether `values` is an array of integers that all fit in int64."""
    dtype = getattr(values, "dtype", None)
    return isinstance(dtype, np.dtype) and dtype.kind in "iu" and np.can_cast(dtype, np.int64)


def _is_int64(value: object) -> bool:
    return type(value) is np.int64 or (type(value) is int and -(2**63) <= value < 2**63)


def _find_integers(labels: NDArray[Any], wanted: NDArray[np.int64]) -> Int32s:
    """Return the positions of the wanted integer labels, by binary search."""
    if not len(labels):
        return _find_objects(labels, wanted[:1].tolist())
    order = np.argsort(labels, kind="stable")  # takes linear time if they ascend, as most do
    ascending = np.argsort(wanted)  # searching in order is several times faster
    ranks = np.searchsorted(labels, wanted[ascending], sorter=order).clip(max=len(labels) - 1)
    positions = np.empty(len(wanted), np.int32)
    positions[ascending] = order[ranks]
    unknown = wanted[labels[positions] != wanted]
    if len(unknown):
        raise _unknown_label(labels, int(unknown.min()))
    return positions


def _find_objects(labels: NDArray[Any], wanted: list[Any]) -> Int32s:
    """Return the positions of wanted labels of any type, by hashing."""
    position_of = dict(zip(labels.tolist(), range(len(labels)), strict=True))

    def position(label: Any) -> int:
        """Return the label's position, by a linear search if the dict does not have it."""
        try:
            return position_of[label]
        except (KeyError, TypeError):  # equal dates of numpy and pandas can differ in their hash
            return find_label(labels, label)

    return np.fromiter(map(position, wanted), np.int32, len(wanted))


def _unknown_label(labels: NDArray[Any], label: object) -> InputError:
    """Return the error for a missing label. For a number, it suggests the closest in value."""
    if labels.dtype != object and re.fullmatch(r"-?\d{1,18}(\.\d*)?", text_of(label)):
        labels = labels[np.argsort(np.abs(labels - float(str(label))), kind="stable")[:3]]
    return unknown_name("vertex", label, labels)


def _is_same(first: object, second: object) -> bool:
    """Return whether two labels are equal, which arrays and missing values never are."""
    try:
        is_equal = first == second
    except (TypeError, ValueError, ArithmeticError):
        return False
    return is_equal is True or (is_equal is np.True_ and not isinstance(second, np.ndarray))
