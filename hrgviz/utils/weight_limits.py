"""Define the rule by which a threshold keeps an edge."""

import math
from typing import NamedTuple

import numpy as np

from hrgviz.errors import InputError, require_boolean, require_number
from hrgviz.utils.arrays import Flags, Floats


class WeightLimits(NamedTuple):
    """A `WeightLimits` holds the arguments of `Graph.threshold`. Its text describes them."""

    min_weight: float | None = None
    max_weight: float | None = None
    absolute: bool = False

    @classmethod
    def checked(cls, min_weight: object, max_weight: object, absolute: object) -> "WeightLimits":
        """Return the limits that a user has given, or raise InputError."""
        low, high = _limit("min_weight", min_weight), _limit("max_weight", max_weight)
        if low is None and high is None:
            raise InputError("a threshold needs min_weight, or for distances max_weight")
        if low is not None and high is not None and low > high:
            raise InputError(f"min_weight is {low:g}, which is above the max_weight of {high:g}")
        return cls(low, high, require_boolean("absolute", absolute))

    def admits(self, weights: Floats) -> Flags:
        """Return which of these weights are within the limits. NaN never is."""
        values = np.abs(weights) if self.absolute else weights
        low = -math.inf if self.min_weight is None else self.min_weight
        high = math.inf if self.max_weight is None else self.max_weight
        return (low <= values) & (values <= high)

    def __str__(self) -> str:
        named = ("at least", self.min_weight), ("at most", self.max_weight)
        parts = (f"{words} {limit:.15g}" for words, limit in named if limit is not None)
        return f"{'an absolute' if self.absolute else 'a'} weight of {' and '.join(parts)}"


def _limit(name: str, value: object) -> float | None:
    """Return a limit as a float, which may be infinite, or None if it is not given."""
    if value is None:
        return None
    return value if isinstance(value, float) and math.isinf(value) else require_number(name, value)
