"""Choose the limits and ticks of the charts' axes."""

import itertools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hrgviz.utils.arrays import Floats

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MAX_TICKS = 7
_PLAIN_DECADES = 5  # an axis that reaches 10⁵ is labelled in powers of ten


class Axis(NamedTuple):
    """An `Axis` holds the label, limits, ticks and scale of one axis of a chart.

    A logarithmic axis has no place for zero, so zeros are drawn at `floor`, below all other values.
    """

    label: str
    limits: tuple[float, float]
    ticks: list[tuple[float, str]] | None = None
    is_log: bool = False
    floor: float = -math.inf

    def place(self, values: ArrayLike) -> Floats:
        """Return where the values are drawn: at themselves, or at `floor` if that is higher."""
        return np.maximum(np.asarray(values, float), self.floor)


def power_text(value: float) -> str:
    """Format a number, with a power of ten if it is large or tiny: '500', '10⁴', '2·10⁴'."""
    if 0.001 <= value < 1000:
        return f"{value:g}"
    digits, exponent = f"{value:e}".split("e")
    factor = "" if float(digits) == 1 else f"{float(digits):g}·"
    return f"{factor}10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def linear_axis(label: str, values: ArrayLike) -> Axis:
    """Return a linear axis that holds the values, with a margin."""
    numbers = np.asarray(values, float)
    low, high = float(numbers.min()), float(numbers.max())
    margin = 0.04 * (high - low) or 0.5
    return Axis(label, (low - margin, high + margin))


def count_axis(label: str, most: int) -> Axis:
    """Return a linear axis from 0 to `most`, with ticks at whole numbers."""
    steps = (factor * 10**decade for decade in itertools.count() for factor in (1, 2, 5))
    step = next(step for step in steps if most // step < _MAX_TICKS)
    ticks = [(float(count), f"{count:,}") for count in range(0, most + 1, step)]
    return linear_axis(label, [0, most])._replace(ticks=ticks)


def log_axis(label: str, values: ArrayLike, text: Callable[[float], str] | None = None) -> Axis:
    """Return a logarithmic axis that holds the values, and has a tick "0" if any of them is zero.

    `text` formats the ticks.
    """
    numbers = np.asarray(values, float)
    exponents = np.log10(numbers[numbers > 0]) if (numbers > 0).any() else np.zeros(1)
    low, high = float(exponents.min()), float(exponents.max())
    margin = max(0.04 * (high - low), (0.7 - (high - low)) / 2)  # at least 0.7 decades in all
    if text is None:
        text = "{:,g}".format if high + margin < _PLAIN_DECADES else power_text
    ticks = [(tick, text(tick)) for tick in _log_ticks(low - margin, high + margin)]
    floor = -math.inf
    if (numbers == 0).any():
        low -= margin + 0.08 * (high - low + 2 * margin)
        floor = 10**low
        ticks.insert(0, (floor, "0"))
    return Axis(label, (10 ** (low - margin), 10 ** (high + margin)), ticks, True, floor)


def log_ticks_between(low: float, high: float) -> list[tuple[float, str]]:
    """Return the ticks of a logarithmic axis with these limits, each with its text."""
    is_plain = low >= 1e-3 and high < 10**_PLAIN_DECADES
    ticks = _log_ticks(math.log10(low), math.log10(high))
    return [(tick, f"{tick:,g}" if is_plain else power_text(tick)) for tick in ticks]


def _log_ticks(low: float, high: float) -> list[float]:
    """Return round numbers between 10^low and 10^high, as many as an axis has room for."""
    for factors in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        decades = range(math.floor(low), math.ceil(high) + 1)
        rounded = (float(f"{factor}e{decade}") for decade in decades for factor in factors)
        ticks = [tick for tick in rounded if low <= math.log10(tick) <= high]
        if len(ticks) < _MAX_TICKS:
            break
    return ticks[:: math.ceil(len(ticks) / _MAX_TICKS) or 1]
