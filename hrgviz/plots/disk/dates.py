"""Recognise dates and years among the values of vertices, and choose the ticks of their scale."""

import datetime
import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hrgviz.utils.arrays import Floats

Ticks = list[tuple[float, str]]

_YEARS = (1500, 2100)  # whole numbers in this range are taken for years
_TITLED_YEARS = (100, 9999)  # and in this one, if their title has the word "year"
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?")
_MOST_TICKS = 5
_DAY = 86_400_000  # milliseconds
# The distances between ticks that are tried, in numpy's units of time.
_STEPS = (
    *((unit, step) for unit in "sm" for step in (1, 2, 5, 10, 15, 30)),
    *(("h", step) for step in (1, 2, 3, 6, 12)),
    *(("D", step) for step in (1, 2, 4, 7, 14)),
    *(("M", step) for step in (1, 2, 3, 6)),
)


def as_dates(values: pd.Series) -> NDArray[np.datetime64] | None:
    """Return the values as times on their own clocks, with NaT for gaps; or None if any is no date.

    Texts such as "2019-03-01" count too, since that is how a file holds dates.
    """
    if isinstance(values.dtype, pd.PeriodDtype):
        values = values.dt.to_timestamp()
    if pd.api.types.is_datetime64_any_dtype(values):
        return values.dt.tz_localize(None).to_numpy("M8[ms]")
    known = values.dropna()
    if isinstance(values.dtype, pd.CategoricalDtype) or not all(map(_is_date, known)):
        return None
    try:
        converted = {value: _as_datetime64(value) for value in set(known)}
    except ValueError:  # such as "2019-13-45"
        return None
    dates = np.full(len(values), "NaT", "M8[ms]")
    dates[known.index] = [converted[value] for value in known]
    return dates


def are_years(title: str, numbers: Floats) -> bool:
    """Return whether whole numbers are years, by their range and their title."""
    is_titled = "year" in re.findall("[a-z]+", title.lower())
    first, last = _TITLED_YEARS if is_titled else _YEARS
    return bool(first <= numbers.min() and numbers.max() <= last)


def year_ticks(low: float, high: float) -> Ticks:
    """Return up to five round years from `low` to `high`, each with its text."""
    for power in range(int(math.log10(high - low + 1)) + 1):
        for step in (10**power, 2 * 10**power, 5 * 10**power):
            years = range(math.ceil(low / step) * step, math.floor(high) + 1, step)
            if years.stop - years.start <= _MOST_TICKS * step:
                return [(float(year), str(year)) for year in years]
    return []


def date_ticks(milliseconds: Floats) -> Ticks:
    """Return up to five round times within the range of these, each with its text."""
    low, high = milliseconds.min(), milliseconds.max()
    first, last = (np.datetime64(int(end), "ms") for end in (low, high))
    are_days = not (milliseconds % _DAY).any()
    months = _units_within(first, last, "M")
    for unit, step in _STEPS:
        if (are_days and unit in "smh") or (unit == "D" and months[0] < months[1]):
            continue
        start, stop = _units_within(first, last, unit)
        counts: Sequence[int] = range(-(-start // step) * step, stop + 1, step)
        if len(counts) <= _MOST_TICKS:
            break
    else:
        unit, (start, stop) = "Y", _units_within(first, last, "Y")
        counts = [int(year) - 1970 for year, _ in year_ticks(start + 1970, stop + 1970)]
    times = np.array(counts, f"M8[{unit}]") if counts else np.array([first])
    texts = np.datetime_as_string(times.astype("M8[m]") if unit == "h" else times)
    places = times.astype("M8[ms]").astype(np.int64).tolist()
    return [(float(at), text.replace("T", " ")) for at, text in zip(places, texts, strict=True)]


def date_text(milliseconds: float) -> str:
    """Return a time as its date, with the time of day unless that is midnight."""
    text = str(np.datetime64(int(milliseconds), "ms").astype("M8[s]"))
    return text.removesuffix("T00:00:00").replace("T", " ")


def _units_within(first: np.datetime64, last: np.datetime64, unit: str) -> tuple[int, int]:
    """Return the numbers, counted from 1970, of the first and last unit that start in a range."""
    start, stop = (end.astype(f"M8[{unit}]") for end in (first, last))
    return int(start.astype(np.int64)) + int(start < first), int(stop.astype(np.int64))


def _is_date(value: Any) -> bool:
    if isinstance(value, str):
        return bool(_ISO_DATE.fullmatch(value))
    return isinstance(value, datetime.date | np.datetime64 | pd.Period)


def _as_datetime64(value: Any) -> np.datetime64:
    """Return a date of any type as numpy's, without its time zone."""
    if isinstance(value, str):
        value = datetime.datetime.fromisoformat(value)
    elif isinstance(value, pd.Period):
        value = value.to_timestamp()
    if isinstance(value, datetime.datetime):
        value = value.replace(tzinfo=None)
    return np.datetime64(value).astype("M8[ms]")
