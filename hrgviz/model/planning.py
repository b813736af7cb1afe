"""Check the parameters of a sample and predict its size, before any work starts."""

import math
from dataclasses import dataclass

from hrgviz.errors import InputError, require_choice, require_integer, require_number
from hrgviz.limits import MAX_RADIUS, MAX_VERTICES, require_memory, require_size
from hrgviz.model.calibration import asymptotic_radius, exact_radius
from hrgviz.model.degrees import edge_probability

CALIBRATIONS = ("exact", "asymptotic")


@dataclass(frozen=True)
class Plan:
    """Valid parameters of a sample, and what it is expected to cost."""

    n: int
    alpha: float
    temperature: float
    seed: int
    R: float
    expected_edges: float
    peak_bytes: int


def plan(
    n: int,
    alpha: float = 0.75,
    avg_degree: float | None = None,
    *,
    C: float | None = None,
    temperature: float = 0.0,
    seed: int = 0,
    calibration: str = "exact",
) -> Plan:
    """Check the arguments of `sample` as it does, without sampling."""
    n = require_integer("n", n, 1, MAX_VERTICES)
    alpha = require_number("alpha", alpha, 0.5)
    temperature = require_number("temperature", temperature, 0, 0)
    seed = require_integer("seed", seed, 0, 2**64 - 1)
    require_choice("calibration", calibration, CALIBRATIONS)
    if C is not None:
        if avg_degree is not None:
            raise InputError("give avg_degree or C, not both")
        base = 2 * math.log(n)
        R = base + require_number("C", C, -base, MAX_RADIUS - base)
    else:
        degree = require_number("avg_degree", 10 if avg_degree is None else avg_degree)
        if calibration == "exact":
            R = exact_radius(n, alpha, degree, temperature)
        else:
            R = require_number("R", asymptotic_radius(n, alpha, degree), 0, MAX_RADIUS)
    edges = n * (n - 1) / 2 * edge_probability(alpha, R, temperature)
    peak = round(80 * n + 24 * edges)
    require_size(n, edges)
    require_memory("this graph", peak)
    return Plan(n, alpha, temperature, seed, R, edges, peak)
