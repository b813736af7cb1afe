"""Give the exponents that theory predicts for large hyperbolic random graphs."""

import math
from collections.abc import Mapping
from typing import Any

from hrgviz.experiments.checked_rows import GIVEN_C, IS_INNER

# Each grows like the number of points within R/2, n^(1−α) · degree^α. Of the kernel, only that it
# grows no faster with n is proven.
_CLIQUES = ("clique_size", "initial_size")


def is_in_papers_range(alpha: float, temperature: float) -> bool:
    """Return whether the paper's bounds are proven for these parameters."""
    return 0.5 < alpha < 1 and temperature == 0


def predicted_exponent(y: str, x: str, along: str | None, settings: Mapping[str, Any]) -> float:
    """Return the exponent of `y` against `x` in a series with these settings, or NaN if unknown."""
    alpha, is_whole = settings["alpha"], not settings[IS_INNER]
    # Where α > ½ the degree tends to a constant, so m is in proportion to n.
    has_fixed_degree = alpha > 0.5 or (
        settings["calibration"] == "exact" and math.isnan(settings[GIVEN_C])
    )
    if y == "m":
        return 1.0 if x in ("n", "avg_degree") and is_whole and has_fixed_degree else math.nan
    if not is_in_papers_range(alpha, settings["temperature"]):
        return math.nan
    if not (is_whole or y == "clique_size"):  # all else is of the inner subgraph alone
        return math.nan
    if along == "n" and (x == "n" or (x == "m" and is_whole)) and y in (*_CLIQUES, "kernel_size"):
        return round(1 - alpha, 12)
    return alpha if x == "avg_degree" and y in _CLIQUES else math.nan
