"""Whatever an argument holds, a refusal is a short InputError."""

import contextlib
from fractions import Fraction

import pytest

import hrgviz
from hrgviz.dashboard.settings import Settings

HUGE = 10**5000  # Python refuses to write it out
ODD = [
    *(HUGE, -HUGE, 10**400, Fraction(HUGE, 3), [HUGE], (HUGE, HUGE), {HUGE: HUGE}),
    *("x" * 10**5, "9" * 5000, ["x" * 10**5], [["x" * 99] * 9] * 9, b"x" * 9999, "\ud800"),
]
GRAPH = hrgviz.from_points([1, 1, 2], [0, 1, 2], 3)
SWEEP = {"n": 30, "alpha": 0.75, "avg_degree": 4, "seeds": 1, "progress": False}
# For each function, good arguments and the names of those to make odd.
CALLS = {
    "sample": ({"n": 50}, "n alpha avg_degree C temperature seed calibration"),
    "max_clique": ({"graph": GRAPH}, "graph method time_limit containing"),
    "from_adjacency": ({}, "matrix"),
    "from_points": ({"r": [1, 2], "phi": [0, 1], "R": 3}, "r phi R"),
    "read": ({"path": "g.txt"}, "path coordinates format encoding columns header sheet"),
    "write": ({"graph": GRAPH}, "path"),
    "sweep": (SWEEP, "n methods out"),
    "plot_disk": ({"graph": GRAPH}, "projection size labels color"),
    "plot_timings": ({}, "results"),
    "Explorer": ({}, " ".join(["graph", *Settings.fields()])),
}


@pytest.mark.parametrize(
    ("function", "argument"),
    [(function, name) for function, (_, names) in CALLS.items() for name in names.split()],
)
def test_an_odd_argument_is_used_or_refused_in_a_few_words(function, argument, tmp_path):
    (tmp_path / "g.txt").write_text("a b\nb c\n")
    refusals = []
    with contextlib.chdir(tmp_path):
        for value in ODD:
            try:
                repr(getattr(hrgviz, function)(**CALLS[function][0] | {argument: value}))
            except hrgviz.InputError as error:
                refusals.append(str(error))
    assert max(map(len, refusals)) < 500
