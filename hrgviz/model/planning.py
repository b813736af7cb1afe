"""Check the parameters of a sample and predict its size, before any work starts."""

import math
from dataclasses import dataclass

from hrgviz.errors import InputError, require_choice, require_integer, require_number
from hrgviz.graph import ModelParameters
from hrgviz.model.calibration import CALIBRATIONS, calibrated_radius
from hrgviz.model.expected_degrees import edge_probability
from hrgviz.utils.limits import (
    MAX_RADIUS,
    MAX_SEED,
    MAX_STREAM_VERTICES,
    MAX_VERTICES,
    require_memory,
    require_size,
)

BYTES_PER_VERTEX = 48
BYTES_PER_EDGE = 16  # the list of pairs, and the rows made from it

_DEFAULT_DEGREE = 10


@dataclass(frozen=True)
class SamplePlan:
    """A `SamplePlan` holds the checked parameters of a sample, and its expected size."""

    n: int
    alpha: float
    temperature: float
    seed: int
    R: float
    expected_edges: float

    @property
    def model(self) -> ModelParameters:
        """Return the parameters as a sampled graph records them."""
        return ModelParameters(
            n=self.n, alpha=self.alpha, R=self.R, temperature=self.temperature, seed=self.seed
        )

    @property
    def peak_bytes(self) -> int:
        """Return the most memory that sampling holds at once, if it finds the expected edges."""
        return round(BYTES_PER_VERTEX * self.n + BYTES_PER_EDGE * self.expected_edges)


def plan(
    n: int,
    alpha: float = 0.75,
    avg_degree: float | None = None,
    *,
    C: float | None = None,
    temperature: float = 0.0,
    seed: int = 0,
    calibration: str = "exact",
) -> SamplePlan:
    """Check the arguments of `sample`, and return the radius R and the expected size.

    It raises the InputError that `sample` would raise before it starts. It takes milliseconds, and
    needs no compiled code.

    Examples
    --------
    >>> planned = plan(10**6, 0.75, 10)
    >>> planned.R, round(planned.expected_edges, -2)
    (26.506182, 5000000.0)
    """
    try:
        n = require_integer("n", n, 1, MAX_VERTICES)
    except InputError as error:
        if isinstance(n, int | float) and MAX_VERTICES < n <= MAX_STREAM_VERTICES:
            error.args = (f"{error}; sample_inner, or the flag --inner, takes a larger n",)
        raise
    planned = plan_any_size(n, alpha, avg_degree, C, temperature, seed, calibration)
    # The number of edges is an expectation, so it is quoted as a round number.
    require_size(n, float(f"{planned.expected_edges:.5g}"))
    require_memory("this graph", planned.peak_bytes)
    return planned


def plan_any_size(
    n: int,
    alpha: float,
    avg_degree: float | None,
    C: float | None,
    temperature: float,
    seed: int,
    calibration: str,
) -> SamplePlan:
    """Check all arguments but n, and return the plan of a graph that may be too large to build."""
    alpha = require_number("alpha", alpha, 0.5)
    temperature = checked_temperature(temperature)
    seed = require_integer("seed", seed, 0, MAX_SEED)
    require_choice("calibration", calibration, CALIBRATIONS)
    if C is None:
        degree = _DEFAULT_DEGREE if avg_degree is None else avg_degree
        R = calibrated_radius(n, alpha, degree, temperature, calibration)
    elif avg_degree is None:
        base = 2 * math.log(n)
        # At n = 1, `-base` would be −0.0, which a message would print as "-0".
        R = base + require_number("C", C, 0 - base, MAX_RADIUS - base)
    else:
        raise InputError("give avg_degree or C, not both")
    edges = n * (n - 1) / 2 * edge_probability(alpha, R, temperature)
    return SamplePlan(n, alpha, temperature, seed, R, edges)


def checked_temperature(temperature: float) -> float:
    """Return the temperature as a float in [0, 1), or raise InputError."""
    number = require_number("temperature", temperature, 0, 1)
    if number == 1:
        raise InputError("temperature must be at least 0 and below 1, not 1")
    return number
