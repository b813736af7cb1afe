"""Put the exponents of the page's sweep into words, for the table in the Experiments view."""

import math
from typing import NamedTuple

import pandas as pd

from hrgviz.experiments.column_pair import column_pair
from hrgviz.experiments.exponents import exponent_table
from hrgviz.experiments.line_fit import FitOptions
from hrgviz.plots.charts.columns import slope_text
from hrgviz.plots.charts.runs import describe

_SERIES = ["alpha", "avg_degree"]


class Slope(NamedTuple):
    """A `Slope` is one cell of the table: an exponent with its margin, and the note on it."""

    text: str
    note: str


class ExponentLine(NamedTuple):
    """An `ExponentLine` holds a series' exponents against n, and the one that theory predicts."""

    series: str
    clique: Slope
    kernel: Slope
    predicted: str


def exponent_lines(rows: pd.DataFrame) -> list[ExponentLine]:
    """Return a line for each series, with the numbers that `hrgviz.exponents` gives."""
    cliques, kernels = (
        exponent_table(column_pair(rows, "n", y, None), "n", y, FitOptions()).to_dict("records")
        for y in ("clique_size", "kernel_size")
    )
    varied = [name for name in _SERIES if rows[name].nunique() > 1] or _SERIES[:1]
    return [
        ExponentLine(
            describe({name: clique[name] for name in varied}),
            _slope(clique),
            _slope(kernel),
            "–" if math.isnan(clique["predicted"]) else f"{clique['predicted']:g}",
        )
        for clique, kernel in zip(cliques, kernels, strict=True)
    ]


def _slope(fit: dict) -> Slope:
    if math.isnan(fit["slope"]):
        return Slope("–", fit["note"])
    return Slope(slope_text(fit["slope"], fit["high"] - fit["slope"]), fit["note"])
