"""Collect the attributes of edges that may be their weights, as in GraphML, GEXF, GML and JSON."""

from typing import Any

from hrgviz.conversion.edge_weights import NO_WEIGHTS, ListedWeights
from hrgviz.conversion.titles import weight_titles
from hrgviz.conversion.weight_attributes import (
    attribute_weights,
    choose_attribute,
    networkx_default,
)
from hrgviz.io.plan import Plan

_MOST_CANDIDATES = 100


class EdgeRecords:
    """An `EdgeRecords` collects the edges' attributes in a file's order, and picks the weights.

    It keeps the values only of attributes that the user chose or that are named like a weight.

    Attributes
    ----------
    defaults
        The value of each attribute for the edges that do not give one, as the file declares it.
    is_from_networkx
        Whether such edges get `networkx_default` if the file declares none. Otherwise their weights
        are missing.
    implied
        The name of an attribute that the format gives to every edge, so that 1 only marks an edge.
    """

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.defaults: dict[str, Any] = {}
        self.is_from_networkx = False
        self.implied: str | None = None
        self._values: dict[str, dict[int, Any] | None] = {}  # None for an attribute not kept
        self._candidates: list[str] = []

    def set_value(self, edge: int, name: str, value: Any) -> None:
        """Set an attribute of the edge with this index."""
        if name not in self._values:
            self._values[name] = {} if self._may_be_taken(name) else None
            if _is_number(value) and len(self._candidates) < _MOST_CANDIDATES:
                self._candidates.append(name)
        if (values := self._values[name]) is not None:
            values[edge] = value

    def weights(self, count: int, is_own: bool) -> ListedWeights:
        """Return the weights of the `count` edges, and record their attribute for the plan.

        `is_own` says that hrgviz wrote the file with weights, which then count even if all are 1.
        """
        choices = self._plan.choices
        names = list(
            dict.fromkeys([*self._values, *self.defaults, *(["weight"] if is_own else [])])
        )
        defaulted = (name for name, value in self.defaults.items() if _is_number(value))
        candidates = dict.fromkeys([*self._candidates, *defaulted])
        # Gephi gives every edge the weight 1, which must not hide an attribute with real weights.
        if choices.weight is None and not is_own and self._has_only_ones(self.implied):
            names = [name for name in names if name != self.implied]
        name = choose_attribute(names, choices.weight, choices.wording)
        self._plan.document.findings.update(weight=name, weight_candidates=tuple(candidates))
        if name is None:
            return NO_WEIGHTS
        fallback = networkx_default(name) if self.is_from_networkx else None
        given, default = self._values.get(name) or {}, self.defaults.get(name, fallback)
        values = [given.get(edge, default) for edge in range(count)]
        has_fallback = fallback is not None and name not in (*self.defaults, self.implied)
        return attribute_weights(name, values, count - len(given) if has_fallback else 0)

    def _may_be_taken(self, name: str) -> bool:
        """Return whether `choose_attribute` could pick the attribute of this name."""
        choice = self._plan.choices.weight
        if choice is None:
            return bool(weight_titles([name]))
        return choice is not False and name.casefold() == str(choice).casefold()

    def _has_only_ones(self, name: str | None) -> bool:
        """Return whether every value that the file gives to this attribute is 1."""
        if name is None:
            return False
        values = {*(self._values.get(name) or {}).values(), self.defaults.get(name, 1)}
        return all(_is_number(value) and float(value) == 1 for value in values)


def _is_number(value: Any) -> bool:
    """Return whether the value is a number, or the text of one."""
    try:
        float(value)
    except (TypeError, ValueError, OverflowError):
        return False
    return not isinstance(value, bool)
