"""The hyperbolic random graph model.

    planning (calibration, expected_degrees) → points → bands → edges → adjacency → Graph

`sampling` runs these steps. `threshold_edges` finds the edges at temperature 0 and `thermal_edges`
above it, both in `edge_batches`. All randomness comes from `random_numbers`. `fitting` goes the
other way, from a graph and its `clustering` to the parameters.
"""

from hrgviz.model.calibration import CALIBRATIONS
from hrgviz.model.expected_degrees import expected_degree
from hrgviz.model.planning import Plan, plan
from hrgviz.model.sampling import Model, from_points, sample

__all__ = ["CALIBRATIONS", "Model", "Plan", "expected_degree", "from_points", "plan", "sample"]
