"""Turn a user's `color` and `labels` arguments into a colour or a name for each vertex."""

import contextlib
import numbers
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple, TypedDict

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hrgviz.errors import InputError, brief_repr, shortened, unknown_name
from hrgviz.graph import Graph, columns_of, find_vertex
from hrgviz.plots.theme import CATEGORIES, GREY, on_ramp
from hrgviz.utils.arrays import Floats, Int32s
from hrgviz.utils.text import listing

# The categories differ in shape too, for readers who cannot tell the colours apart.
_SHAPES = (
    *("circle", "triangle", "square", "inverted_triangle", "plus"),
    *("diamond", "star", "square_pin", "triangle_pin", "hex"),
)
_RAMP = [on_ramp(share) for share in np.linspace(0, 1, 32)]
_SKEWED = 10  # the scale is logarithmic if the largest value is this many times the median


class ColourKey(TypedDict):
    """A `ColourKey` describes the legend or the colour bar of the vertices' colours.

    Each of the `categories` has a colour in `palette`, and a marker in `shapes`. If there are none,
    the colours are equal steps of a scale between the `limits`, which is logarithmic if `is_log`.
    """

    title: str
    palette: list[str]
    categories: list[str]
    shapes: list[str]
    limits: tuple[float, float]
    is_log: bool


class ColourMapping(NamedTuple):
    """A `ColourMapping` holds each vertex's value and colour, and the key that explains them."""

    key: ColourKey
    shades: NDArray[np.int8]  # each vertex's index in the palette; −1 where it has no value
    values: pd.Series  # by vertex index

    def texts(self, vertices: Any) -> list[str]:
        """Return the values of these vertices as texts for tooltips."""
        values = self.values.iloc[vertices]
        pairs = zip(values, values.isna(), strict=True)
        return ["no value" if is_missing else _text(value) for value, is_missing in pairs]


def colour_names(graph: Graph) -> list[Any]:
    """Return the names of what a graph can be coloured by: "degree" and its attributes."""
    return list(dict.fromkeys(["degree", *columns_of(graph)]))


@contextlib.contextmanager
def _checking(argument: str) -> Iterator[None]:
    """Turn the errors of pandas and numpy over a user's values into an InputError."""
    try:
        yield
    except InputError:
        raise
    except (TypeError, ValueError, ArithmeticError) as error:
        raise InputError(f"{argument} cannot be shown: {shortened(str(error), 200)}") from error


@_checking("color")
def colour_mapping(graph: Graph, color: Any) -> ColourMapping:
    """Return the colours of the vertices for a user's `color` argument.

    Numbers get a colour scale, unless they are a few whole numbers other than the degree. All other
    values are categories.
    """
    title, values = _values(graph, "color", color)
    known = values.dropna()
    kind = pd.api.types.infer_dtype(known)
    if kind in ("integer", "floating", "mixed-integer-float", "decimal"):
        numbers = known.to_numpy(float)
        are_whole = (numbers == np.floor(numbers)).all()
        are_categories = are_whole and len(pd.unique(numbers)) <= len(CATEGORIES)
        if np.isfinite(numbers).any() and (title == "degree" or not are_categories):
            return _by_number(title, values)
    return _by_category(title, values)


@_checking("labels")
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
    known = _values(graph, "labels", labels)[1].dropna()
    names[known.index] = list(map(_text if known.dtype.kind == "f" else str, known))
    return names


def _is_list_of_labels(graph: Graph, labels: Any) -> bool:
    """Return whether `labels` lists the vertices to name, rather than a text for every vertex.

    Only its length tells: a collection of exactly n items is taken for the texts.
    """
    is_list = isinstance(labels, Collection) and not isinstance(labels, str | Mapping | pd.Series)
    return is_list and len(labels) != graph.n


def _values(graph: Graph, argument: str, given: Any) -> tuple[str, pd.Series]:
    """Return a title, and a value for each vertex index, from what was `given` as `argument`."""
    if isinstance(given, str | numbers.Integral):
        columns = {"degree": graph.degrees, **columns_of(graph)}
        if given not in columns:
            raise unknown_name("attribute", given, columns)
        return str(given), pd.Series(columns[given])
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
    return title, pd.Series(given if hasattr(given, "dtype") else list(given))


def _by_label(graph: Graph, given: Any) -> pd.Series:
    """Turn a mapping or Series by label into a Series by vertex index, with gaps for the rest."""
    index = {label: vertex for vertex, label in enumerate(graph.labels.tolist())}
    values: list[Any] = [None] * graph.n
    for label, value in given.items():
        values[index[label] if label in index else find_vertex(graph, label)] = value
    return pd.Series(values, dtype=given.dtype if _is_categorical(given) else object)


def _is_categorical(values: Any) -> bool:
    return isinstance(getattr(values, "dtype", None), pd.CategoricalDtype)


def _by_number(title: str, values: pd.Series) -> ColourMapping:
    """Colour numbers on a scale, which is logarithmic if they are skewed and none is negative."""
    numbers: Floats = values.to_numpy(float, na_value=np.nan)
    finite = numbers[np.isfinite(numbers)]
    low, high = float(finite.min()), float(finite.max())
    is_log = bool(low >= 0 and 0 < _SKEWED * np.median(finite) <= high)
    if is_log:
        low = float(finite[finite > 0].min())
    scaled = np.log(np.maximum(numbers, low)) if is_log else numbers
    ends = np.log([low, high]) if is_log else (low, high)
    steps = np.interp(scaled, ends, (0, len(_RAMP))).clip(max=len(_RAMP) - 1)
    key = ColourKey(
        title=title, palette=_RAMP, categories=[], shapes=[], limits=(low, high), is_log=is_log
    )
    return ColourMapping(key, np.where(np.isnan(numbers), -1, steps).astype(np.int8), values)


def _by_category(title: str, values: pd.Series) -> ColourMapping:
    """Give each of the most frequent categories a colour, and all others one grey.

    The legend follows the order of a pandas Categorical. Otherwise it lists whole numbers by size,
    and then the other texts in sorted order.
    """
    texts = values.dropna().astype(object).map(_text)
    counts = texts.value_counts(sort=False)
    kept = counts.sort_values(ascending=False, kind="stable").index[: len(CATEGORIES)].tolist()
    if _is_categorical(values):
        order = list(map(_text, values.cat.categories))
        kept.sort(key=order.index)
    else:
        kept.sort(key=lambda text: (0, int(text), "") if text.isdecimal() else (1, 0, text))
    shades = np.full(len(values), -1, np.int8)
    # A text that is not kept has the index −1, which the modulo turns into that of the grey.
    shades[texts.index] = pd.Index(kept, dtype=object).get_indexer(texts) % (len(kept) + 1)
    palette, names = list(CATEGORIES[: len(kept)]), [listing([name], 1) for name in kept]
    if others := len(counts) - len(kept):
        palette, names = [*palette, GREY], [*names, f"{others:,} more"]
    shapes = list(_SHAPES[: len(names)])
    key = ColourKey(
        title=title, palette=palette, categories=names, shapes=shapes, limits=(0, 0), is_log=False
    )
    return ColourMapping(key, shades, values)


def _text(value: Any) -> str:
    """Format a value for the reader: a float as a whole number if it is one, or to six digits."""
    if isinstance(value, float | np.floating):
        return f"{value:.0f}" if float(value).is_integer() else f"{value:.6g}"
    return str(value)
