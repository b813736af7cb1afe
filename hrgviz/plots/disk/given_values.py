"""Turn any form of a user's `color` or `labels` argument into a value or a name for each vertex."""

import contextlib
import numbers
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hrgviz.errors import InputError, brief_repr, shortened, unknown_name
from hrgviz.graph import Graph, columns_of, find_vertex
from hrgviz.plots.disk.texts import value_text
from hrgviz.utils.arrays import Int32s

OWN_DEGREE = "degree in the graph"  # the degrees' name if an attribute is named "degree"


@contextlib.contextmanager
def checking(argument: str) -> Iterator[None]:
    """Turn the errors of pandas and numpy over a user's values into an InputError."""
    try:
        yield
    except InputError:
        raise
    except (TypeError, ValueError, ArithmeticError) as error:
        raise InputError(f"{argument} cannot be shown: {shortened(str(error), 200)}") from error


def named_values(graph: Graph) -> dict[Any, NDArray[Any]]:
    """Return all values of the vertices that have a name: the degrees, and each attribute."""
    columns = columns_of(graph)
    return {OWN_DEGREE if "degree" in columns else "degree": graph.degrees, **columns}


def ambiguity_of(graph: Graph, argument: str, given: Any) -> str | None:
    """Return a warning if `given` is both a special word and the name of an attribute."""
    if not isinstance(given, str) or given not in columns_of(graph):
        return None
    taken = f"{argument}={given!r} shows the graph's vertex attribute of that name."
    if given == "degree":
        return f"{taken} For the number of neighbours, give {argument}=graph.degrees."
    if (argument, given) == ("labels", "clique"):
        return f"{taken} To name the result's clique, give labels=set(result.clique_labels)."
    if (argument, given) == ("labels", "auto"):
        return (
            "labels='auto' chooses among the graph's own labels. For its vertex attribute of that "
            "name, give labels=graph.attributes['auto']."
        )
    return None


@checking("labels")
def vertex_names(graph: Graph, clique: Int32s | None, labels: Any) -> NDArray[np.object_]:
    """Return the text for each vertex that `labels` asks for, and None for the others."""
    names = np.full(graph.n, None, object)
    if isinstance(labels, str) and labels == "clique" and labels not in columns_of(graph):
        if clique is None:
            raise InputError("labels='clique' needs a result")
        labels = set(graph.labels[clique].tolist())
    if isinstance(labels, set | frozenset) or _is_list_of_labels(graph, labels):
        if not all(map(pd.api.types.is_hashable, labels)):
            raise InputError(f"labels must be names of vertices, not {brief_repr(labels)}")
        labels = {label: label for label in labels}
    known = vertex_values(graph, "labels", labels)[1].dropna()
    names[known.index] = list(map(value_text if known.dtype.kind == "f" else str, known))
    return names


def vertex_values(graph: Graph, argument: str, given: Any) -> tuple[str, pd.Series]:
    """Return a title, and a value for each vertex index, from what was `given` as `argument`."""
    if isinstance(given, str | numbers.Integral):
        columns = named_values(graph)
        if given not in columns:
            raise unknown_name("attribute", given, columns)
        return str(given), _series(columns[given])
    title = str(getattr(given, "name", None) or "")
    is_unlabelled = isinstance(given, pd.Series) and given.index.equals(pd.RangeIndex(graph.n))
    if is_unlabelled and set(graph.labels.tolist()) != set(range(graph.n)):
        return title, given  # its index cannot be meant as the labels
    if isinstance(given, Mapping | pd.Series):
        return title, _by_label(graph, given)
    if not isinstance(given, Collection) or isinstance(given, set | frozenset | pd.DataFrame):
        raise InputError(
            f"{argument} must be an attribute's name, a value for each vertex or a dict by label, "
            f"not {type(given).__name__}"
        )
    if len(given) != graph.n or getattr(given, "ndim", 1) != 1:
        shape = getattr(given, "shape", (len(given),))
        raise InputError(f"{argument} must have {graph.n:,} values, not the shape {shape}")
    return "degree" if given is graph.degrees else title, _series(given)


def is_categorical(values: Any) -> bool:
    """Return whether the values are a pandas Categorical, or a Series of one."""
    return isinstance(getattr(values, "dtype", None), pd.CategoricalDtype)


def _series(values: Any) -> pd.Series:
    """Return a sequence as a Series. Texts stay Python's, since Arrow's refuse some characters."""
    if hasattr(values, "dtype") and not (values.dtype.kind in "OU" and type(values) is np.ndarray):
        return pd.Series(values)
    listed = list(values)
    has_texts = any(isinstance(value, str) for value in listed)
    return pd.Series(listed, dtype=object if has_texts else None)


def _is_list_of_labels(graph: Graph, labels: Any) -> bool:
    """Return whether `labels` lists the vertices to name, rather than a text for every vertex.

    Only its length tells: a collection of exactly n items is taken for the texts.
    """
    is_list = isinstance(labels, Collection) and not isinstance(labels, str | Mapping | pd.Series)
    return is_list and len(labels) != graph.n


def _by_label(graph: Graph, given: Any) -> pd.Series:
    """Turn a mapping or Series by label into a Series by vertex index, with gaps for the rest."""
    index = {label: vertex for vertex, label in enumerate(graph.labels.tolist())}
    values: list[Any] = [None] * graph.n
    for label, value in given.items():
        values[index[label] if label in index else find_vertex(graph, label)] = value
    return pd.Series(values, dtype=given.dtype if is_categorical(given) else object)
