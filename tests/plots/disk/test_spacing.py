"""An inferred map is drawn with its vertices apart, but keeps its own angles."""

import numpy as np
import pytest

import hrgviz
from hrgviz.conversion.building import marked_inferred
from hrgviz.geometry import TAU
from hrgviz.plots.disk.frame import build_frame
from hrgviz.plots.disk.highlights import Highlights
from hrgviz.plots.disk.projection import Camera, drawn_point
from hrgviz.plots.disk.spacing import spaced_angles


def gaps(phi):
    return np.diff(np.sort(phi), append=phi.min() + TAU)


@pytest.mark.parametrize("n", [50, 400, 5000])
@pytest.mark.parametrize("crowds", [[0.0], [1.0, 1.1, TAU - 0.01]])
def test_crowds_are_spaced_out_in_their_order(n, crowds):
    rng = np.random.default_rng(n)
    phi = rng.choice(crowds, n) + rng.normal(0, 0.003, n)
    spaced = spaced_angles(phi)
    assert gaps(spaced).min() > 0.399 * TAU / n
    order, spaced_order = np.mod(phi, TAU).argsort(), spaced.argsort()
    assert np.roll(spaced_order, -spaced_order.tolist().index(order[0])).tolist() == order.tolist()


def test_only_a_crowd_moves_and_it_keeps_its_middle():
    assert spaced_angles(np.array([1.0, 3, 3, 3, 5])) == pytest.approx([1, 2.86, 3, 3.14, 5])


def test_every_picture_draws_the_same_angles_and_tells_the_graphs_own():
    own = hrgviz.from_edges([(0, 1), (1, 2)], r=[2, 2, 2], phi=[1, 1, 1])
    graph, drawn = marked_inferred(own, True), [0.86, 1, 1.14]
    frame = build_frame(graph, Highlights([]))
    assert frame["phi"] == pytest.approx(drawn)
    assert frame["own_phi"].tolist() == graph.phi.tolist() == [1, 1, 1]
    assert np.angle(Camera("native").place_vertices(graph)) == pytest.approx(drawn)
    assert drawn_point(graph, 2) == pytest.approx((2, 1.14))
    assert build_frame(own, Highlights([]))["phi"].tolist() == [1, 1, 1]
