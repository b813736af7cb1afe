import math
from decimal import Decimal, localcontext

import numpy as np
import pytest

from hrgviz import geometry


def precise_distance(r1, r2, angle):
    """The textbook law of cosines, with enough digits that nothing cancels."""
    with localcontext(prec=120):
        a, b, x = Decimal(r1).exp(), Decimal(r2).exp(), Decimal(angle)
        cosine = sum((-1) ** k * x ** (2 * k) / math.factorial(2 * k) for k in range(60))
        cosh_d = ((a + 1 / a) * (b + 1 / b) - (a - 1 / a) * (b - 1 / b) * cosine) / 4
        return float((cosh_d + (cosh_d * cosh_d - 1).sqrt()).ln())


@pytest.mark.parametrize(
    ("r", "angle", "expected"), [(30, 6.2e-7, 30.026613), (20, 8e-9, 1.720475)]
)
def test_distance_does_not_cancel_at_large_radii(r, angle, expected):
    assert geometry.distance(r, 0.0, r, angle) == pytest.approx(expected, abs=1e-6)


def test_both_forms_agree_with_the_law_of_cosines():
    rng = np.random.default_rng(0)
    for r1, r2, exponent in rng.uniform([0, 0, -10], [40, 40, 0.49], (60, 3)):
        expected = precise_distance(r1, r2, 10**exponent)
        assert geometry.distance(r1, 0.0, r2, 10**exponent) == pytest.approx(expected, rel=1e-12)
        cosh_d = geometry.cosh_distance(r1, 0.0, r2, 10**exponent)
        assert cosh_d == pytest.approx(math.cosh(expected), rel=1e-12)


@pytest.mark.parametrize("r0", [0.0, 3.0, 25.0])
def test_recentring_keeps_distances_near_the_new_centre(r0):
    rng = np.random.default_rng(1)
    r = np.abs(r0 + rng.uniform(-4, 4, 40))
    phi = 2.0 + rng.uniform(-3, 3, 40) * math.exp(-r0)
    new_r, new_phi = geometry.recentre(r, phi, r0, 2.0)
    before = geometry.distance(r[:, None], phi[:, None], r, phi)
    after = geometry.distance(new_r[:, None], new_phi[:, None], new_r, new_phi)
    assert after == pytest.approx(before, abs=1e-9)
    assert new_r == pytest.approx(geometry.distance(r, phi, r0, 2.0), abs=1e-9)


def test_angular_reach_is_where_the_distance_equals_the_radius():
    reach = geometry.angular_reach(np.array([28.0, 2.0, 0.0, 70.0]), 25.0, 30.0)
    assert precise_distance(28.0, 25.0, float(reach[0])) == pytest.approx(30.0, rel=1e-12)
    assert reach[1:].tolist() == [math.pi, math.pi, 0.0]
