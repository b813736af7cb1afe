"""Choose the attribute of the edges that holds their weights, and turn its values into numbers."""

import contextlib
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hrgviz.conversion.edge_weights import ListedWeights
from hrgviz.conversion.questions import WeightChoice, Wording
from hrgviz.conversion.titles import is_not_additive, weight_titles
from hrgviz.conversion.weight_texts import weights_in_cells
from hrgviz.errors import InputError, text_of, unknown_name
from hrgviz.utils.text import count_of, excerpt

_NUMBER_TYPES = (int, float, np.integer, np.floating, np.bool_, type(None))
_KEY_OF_NUMBER = re.compile(r"""[{,] ?['"]+([^'"]+)['"]+: ?(?:np\.\w+\()?[-+.0-9]""")
_SEARCHED_TEXTS = 200


def choose_attribute(names: Sequence[Any], choice: WeightChoice, wording: Wording) -> Any:
    """Return the name of the attribute that the user chose, or else of one named like a weight.

    Return None if there is no such attribute, or if no weights are wanted.
    """
    texts = list(map(text_of, names))
    if choice is False:
        return None
    if choice is None:
        return next((names[place] for place in weight_titles(texts)), None)
    if str(choice) in texts:
        return names[texts.index(str(choice))]
    if not isinstance(choice, str):
        raise InputError(
            f"{wording('weight', choice)} is a position, which only a table has; give the name of "
            "an attribute of the edges"
        )
    folded = [text.casefold() for text in texts]
    if choice.casefold() not in folded:
        raise unknown_name("attribute of the edges", choice, names)
    return names[folded.index(choice.casefold())]


def networkx_default(name: Any) -> float | None:
    """Return the value of an attribute for an edge that lacks it: 1 for `weight`, or else None.

    As a distance or a correlation, 1 would pass for a measurement.
    """
    return 1.0 if name == "weight" else None


def attribute_weights(name: Any, values: Sequence[Any], defaulted: int = 0) -> ListedWeights:
    """Return an attribute's values as weights, or none and a note if one is not a number.

    A value may be a number, the text of one, or None for a missing one. `defaulted` counts the
    edges that lack the attribute, and got its `networkx_default`.
    """
    origin = _origin(name)
    if all(issubclass(kind, _NUMBER_TYPES) for kind in set(map(type, values))):
        with contextlib.suppress(OverflowError, TypeError):
            return _of_attribute(
                ListedWeights(np.array(values, np.float64), origin), name, defaulted
            )
    texts = [b"" if v is None else text_of(v).encode(errors="replace") for v in values]
    cells = pa.array(texts, pa.large_binary()).cast(pa.large_string())
    return _of_attribute(weights_in_cells(cells, origin), name, defaulted)


def keys_in_dicts(texts: pa.Array, choice: WeightChoice) -> list[str]:
    """Return the keys that may name weights in texts that end like `{'weight': 2}`.

    Those are the keys of numbers in the first texts, and "weight" or the chosen key in any text.
    """
    first = " ".join(texts[:_SEARCHED_TEXTS].to_pylist())
    keys = dict.fromkeys(_KEY_OF_NUMBER.findall(first))
    for key in ("weight", choice):
        may_come_later = isinstance(key, str) and key not in keys and key.isprintable()
        if may_come_later and pc.any(pc.match_substring_regex(texts, _before(str(key)))).as_py():
            keys[key] = None
    return list(keys)


def weights_in_dicts(texts: pa.Array, key: str) -> ListedWeights:
    """Return the value of `key` in each text that ends like `{'weight': 2}`, or its default."""
    value = r"""(?:np\.\w+\(|Decimal\()?['"]*(?P<value>[^,})'"]*)"""
    found = pc.extract_regex(texts, _before(key) + value)
    absent = pa.scalar("1" if networkx_default(key) else "", texts.type)
    cells = pc.if_else(found.is_valid(), found.field("value"), absent)
    return _of_attribute(weights_in_cells(cells, _origin(key)), key, found.null_count)


def _before(key: str) -> str:
    """Return Arrow's pattern for what stands before the value of this key in a printed dict."""
    literal = "".join(f"\\x{{{ord(character):x}}}" for character in key)
    return rf"""[{{,] ?['"]+{literal}['"]+: ?"""


def _origin(name: Any) -> str:
    return f"the attribute {excerpt(name)}"


def _of_attribute(weights: ListedWeights, name: Any, defaulted: int) -> ListedWeights:
    """Return the weights with their attribute's rule for repeats, and any defaults in `origin`."""
    origin = weights.origin
    if defaulted and networkx_default(name):
        origin += f", with 1 for {count_of(defaulted, 'edge')} without it"
    return weights._replace(origin=origin, is_averaged=is_not_additive(text_of(name)))
