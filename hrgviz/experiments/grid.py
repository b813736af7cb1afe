"""Check the arguments of a sweep, and list a task for each graph of its grid."""

import itertools
import math
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from hrgviz.clique import METHODS
from hrgviz.errors import (
    InputError,
    NotEnoughMemory,
    is_number,
    require_boolean,
    require_choice,
    require_integer,
    require_number,
)
from hrgviz.experiments.measures import pickled_measures
from hrgviz.experiments.rows import MAX_SEED, Table
from hrgviz.experiments.tasks import SweepTask
from hrgviz.model import CALIBRATIONS, plan
from hrgviz.utils.limits import MAX_STREAM_VERTICES, MAX_VERTICES

Value = TypeVar("Value")
Numbers = float | Iterable[float]

MAX_GRAPHS = 1_000_000
_DEFAULT_DEGREE = 10.0  # as in `sample`

# Arguments of `plan` that are always valid, so that it checks only an alpha or a temperature.
_PROBE: dict[str, Any] = {"n": 100, "C": 0.0}


def grid_tasks(
    *,
    n: Numbers,
    alpha: Numbers,
    avg_degree: Numbers | None = None,
    C: Numbers | None = None,
    temperature: Numbers = 0.0,
    seeds: int | Iterable[int] = 100,
    methods: str | Iterable[str] = ("auto",),
    calibration: str = "exact",
    time_limit: float | None = None,
    measures: object = None,
    inner: bool = False,
) -> list[SweepTask]:
    """Return one task for each graph of a sweep. The arguments are those of `sweep`.

    All points of the grid come with the first seed, then all with the second, and so on, so that a
    partial sweep covers the grid. Raises InputError for an invalid value, and if no point of the
    grid can be sampled.
    """
    inner = require_boolean("inner", inner)
    largest_n = MAX_STREAM_VERTICES if inner else MAX_VERTICES
    axes = (
        distinct_values("n", n, lambda value: _rounded_n(value, largest_n)),
        distinct_values("alpha", alpha, lambda value: plan(alpha=value, **_PROBE).alpha),
        _densities(avg_degree, C),
        distinct_values(
            "temperature", temperature, lambda T: plan(temperature=T, **_PROBE).temperature
        ),
    )
    if not _is_collection(seeds):
        seeds = range(require_integer("seeds", seeds, 1, MAX_GRAPHS))
    seed_axis = distinct_values(
        "seeds", seeds, lambda value: require_integer("a seed", value, 0, MAX_SEED)
    )
    names = distinct_values(
        "methods", methods, lambda value: require_choice("method", value, METHODS)
    )
    calibration = require_choice("calibration", calibration, CALIBRATIONS)
    if time_limit is not None:
        time_limit = require_number("time_limit", time_limit, 0)
    taken = Table(has_inner=inner, has_C=C is not None).names
    pickled = () if measures is None else pickled_measures(measures, taken)
    points = math.prod(map(len, axes))
    if (graphs := points * len(seed_axis)) > MAX_GRAPHS:
        raise InputError(f"a sweep may have {MAX_GRAPHS:,} graphs, but this one has {graphs:,}")
    tasks = [
        SweepTask(n, alpha, degree, T, calibration, seed, names, time_limit, pickled, inner, C)
        for seed in seed_axis
        for n, alpha, (degree, C), T in itertools.product(*axes)
    ]
    _require_any_reachable(tasks[:points])
    return tasks


def _is_collection(values: object) -> bool:
    """Return whether `values` holds several values. A string or a 0-d array is one value."""
    scalar = isinstance(values, str | bytes) or getattr(values, "shape", None) == ()
    return isinstance(values, Iterable) and not scalar


def distinct_values(name: str, values: Any, check: Callable[[Any], Value]) -> tuple[Value, ...]:
    """Return one value or a collection of values as a tuple, in order and without repeats.

    Each value is first passed through `check`, which validates and converts it.
    """
    listed = list(itertools.islice(values, MAX_GRAPHS + 1)) if _is_collection(values) else [values]
    if not 1 <= len(listed) <= MAX_GRAPHS:
        raise InputError(f"{name} must have from 1 to {MAX_GRAPHS:,} values")
    return tuple(dict.fromkeys(map(check, listed)))


def _rounded_n(value: object, largest: int) -> int:
    """Return a value of n rounded to a whole number, or raise InputError if it is out of range."""
    if is_number(value) and not value <= 0.5 and value < largest:
        return round(float(value))
    return require_integer("n", value, 1, largest)


def _densities(
    avg_degree: Numbers | None, C: Numbers | None
) -> tuple[tuple[float | None, float | None], ...]:
    """Return the grid's pairs of `avg_degree` and `C`. In each pair, one of the two is None."""
    if C is None:
        degrees = _DEFAULT_DEGREE if avg_degree is None else avg_degree
        return distinct_values("avg_degree", degrees, lambda value: (_checked_degree(value), None))
    if avg_degree is not None:
        raise InputError("give avg_degree or C, not both")
    return distinct_values("C", C, lambda value: (None, require_number("C", value)))


def _checked_degree(value: object) -> float:
    """Return an average degree as a float above 0, or raise InputError."""
    if (degree := require_number("avg_degree", value)) <= 0:
        raise InputError(f"avg_degree must be above 0, not {degree:g}")
    return degree


def _require_any_reachable(points: list[SweepTask]) -> None:
    """Raise the first point's InputError if none of the points can be sampled."""
    refusals = []
    for task in points:
        try:
            task.plan()
        except NotEnoughMemory:
            return  # a cluster's workers may have more memory than this machine
        except InputError as refusal:
            refusals.append(refusal)
        else:
            return
    raise refusals[0]
