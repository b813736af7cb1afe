"""Turn a user's `highlight` and `paths` arguments into sets and routes, each with its own look."""

from collections.abc import Iterable, Mapping, Set
from itertools import cycle, islice
from typing import Any

import numpy as np
import pandas as pd

from hrgviz.errors import InputError, brief_repr, shortened, text_of
from hrgviz.graph import Graph
from hrgviz.plots.disk.palettes import Palette
from hrgviz.plots.disk.texts import distinct_entries
from hrgviz.plots.disk.user_marks import DASHES, MarkedSet, Route
from hrgviz.plots.theme import MARKS
from hrgviz.utils.arrays import Int32s
from hrgviz.utils.labels import find_each_label, find_labels
from hrgviz.utils.text import count_of, listing

_MOST_ENTRIES = 50  # each has a look of its own
_MOST_NAMED_BY_ENDS = 6  # more paths than this, if they have no names, share one entry
_LONGEST_ENTRY = 80


def given_marks(
    graph: Graph, highlight: Any, paths: Any, palette: Palette | None
) -> tuple[list[MarkedSet], list[Route]]:
    """Return the sets and the routes that a user asks for, or raise an InputError."""
    sets = [] if highlight is None else _sets(graph, highlight)
    groups = [] if paths is None else _groups_of_paths(graph, paths)
    set_names, path_names = [name for name, _ in sets], [name for name, _ in groups]
    colours = iter(_colours([*set_names, *path_names], palette))
    marked = [
        MarkedSet(vertices, entry, next(colours))
        for (_, vertices), entry in zip(
            sets, distinct_entries(set_names, _LONGEST_ENTRY), strict=True
        )
    ]
    styles = zip(distinct_entries(path_names, _LONGEST_ENTRY), colours, cycle(DASHES))
    routes = [
        Route(vertices, *style)
        for (_, group), style in zip(groups, styles, strict=True)
        for vertices in group
    ]
    return marked, routes


def _colours(names: list[Any], palette: Palette | None) -> list[str]:
    """Return a colour for each legend entry: the palette's, or else a usual one."""
    usual = list(islice(cycle(MARKS), len(names)))
    if palette is None:
        return usual
    if palette.kind == "dict":
        return [own or other for own, other in zip(palette.colours_of(names), usual, strict=True)]
    if palette.kind != "gradient" and len(palette.colours) < len(names):
        raise InputError(
            f"palette has {count_of(len(palette.colours), 'colour')}, but highlight and paths have "
            f"{len(names)} legend entries; give a colour for each"
        )
    return palette.distinct(len(names))


def _sets(graph: Graph, highlight: Any) -> list[tuple[Any, Int32s]]:
    """Return the name and the vertices of each set. One label alone is a set too."""
    if not _is_by_name(graph, highlight):
        raise InputError(
            "highlight must be a dict from a legend entry to labels, such as {'My set': labels}, "
            f"not {brief_repr(highlight)}"
        )
    sets = []
    for name, labels in _entries("highlight", highlight):
        try:
            wanted = [labels] if _is_label(graph, labels) else labels
            sets.append((name, find_labels(graph.labels, wanted)))
        except InputError as error:
            raise InputError(f"highlight {brief_repr(name)}: {error}") from None
    return sets


def _groups_of_paths(graph: Graph, paths: Any) -> list[tuple[Any, list[Int32s]]]:
    """Return the name and the paths of each legend entry. A path without a name gets its ends'."""
    if _is_by_name(graph, paths):
        return [
            (name, _paths(graph, f"paths {brief_repr(name)}", group))
            for name, group in _entries("paths", paths)
        ]
    found = _paths(graph, "paths", paths)
    if len(found) > _MOST_NAMED_BY_ENDS:
        return [("Paths", found)]
    ends = (graph.labels[path[[0, -1]]].tolist() for path in found)
    names = [" → ".join(shortened(text_of(end), 30) for end in pair) for pair in ends]
    # Paths between the same two vertices are told apart by their places in the list.
    numbered = [
        f"{name} ({at})" if names.count(name) > 1 else name for at, name in enumerate(names, 1)
    ]
    return [(name, [path]) for name, path in zip(numbered, found, strict=True)]


def _paths(graph: Graph, argument: str, given: Any) -> list[Int32s]:
    """Return the vertices of each path in a list of paths. A flat list of labels is one path."""
    items = _in_order(argument, given)
    if not items:
        return []
    is_flat = _is_label(graph, items[0])
    paths = [items] if is_flat else [_in_order(argument, item) for item in items]
    if not all(paths):
        raise InputError(f"{argument} holds an empty path; leave that out")
    labels = [label for path in paths for label in path]
    if nested := [brief_repr(label) for label in labels if not pd.api.types.is_hashable(label)]:
        raise InputError(
            f"{argument} must be a list of paths, each a list of labels, but in place of a label "
            f"it has {listing(nested, 1)}"
        )
    try:
        vertices = find_each_label(graph.labels, labels)
    except InputError as error:
        raise InputError(f"{argument}: {error}") from None
    return np.split(vertices, np.cumsum([len(path) for path in paths])[:-1])


def _in_order(argument: str, given: Any) -> list[Any]:
    """Return the items of a path or of a list of paths, which must have an order."""
    if isinstance(given, pd.DataFrame):
        return list(map(list, given.itertuples(index=False)))
    if _is_scalar(given) or isinstance(given, Set | Mapping):
        raise InputError(
            f"{argument} must be a list of paths, each a list of labels in order, such as "
            f"[['a', 'b', 'c']]; {brief_repr(given)} is no such list"
        )
    return list(given)


def _entries(argument: str, given: Any) -> list[tuple[Any, Any]]:
    """Return the items of a dict by legend entry, unless they are too many to tell apart."""
    if len(given) > _MOST_ENTRIES:
        raise InputError(
            f"{argument} has {len(given):,} legend entries, and at most {_MOST_ENTRIES} can be "
            "told apart; join some of them, or use color for a value of each vertex"
        )
    return list(given.items())


def _is_by_name(graph: Graph, given: Any) -> bool:
    """Return whether this is a dict, or a Series of collections with names, as `groupby` makes."""
    if isinstance(given, pd.Series) and not isinstance(given.index, pd.RangeIndex):
        return not any(_is_label(graph, item) for item in given)
    return isinstance(given, Mapping)


def _is_scalar(item: Any) -> bool:
    is_iterable = isinstance(item, Iterable) and getattr(item, "ndim", 1) > 0
    return isinstance(item, str | bytes) or not is_iterable


def _is_label(graph: Graph, item: Any) -> bool:
    """Return whether an item is meant as one label. A tuple is, if a vertex has that label."""
    if isinstance(item, tuple | frozenset) and pd.api.types.is_hashable(item):
        labels = graph.labels.tolist() if graph.labels.dtype == object else ()
        return any(isinstance(label, tuple | frozenset) and label == item for label in labels)
    return _is_scalar(item)
