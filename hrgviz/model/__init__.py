"""The hyperbolic random graph model: calibrate R, draw points, connect them."""

from hrgviz.model.calibration import CALIBRATIONS
from hrgviz.model.expected_degrees import expected_degree
from hrgviz.model.planning import Plan, plan
from hrgviz.model.sampling import from_points, sample

__all__ = ["CALIBRATIONS", "Plan", "expected_degree", "from_points", "plan", "sample"]
