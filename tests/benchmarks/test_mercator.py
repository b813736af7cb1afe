"""The embedding benchmark reads Mercator's files, and holds out edges as it says."""

import networkx as nx
import numpy as np
import pytest

import hrgviz
from benchmarks import mercator
from tests.benchmarks.running import run_tiny, tables_of


def test_the_held_out_auc_is_the_share_of_rightly_ordered_pairs(tmp_path):
    nx.write_edgelist(nx.karate_club_graph(), tmp_path / "karate.txt", data=False)
    whole, rest = mercator.load_network(tmp_path, "karate.txt")
    placed, known, seen = hrgviz.embed(rest), whole.to_networkx(), rest.to_networkx()
    assert (whole.m, rest.m) == (78, 71)
    lengths = {True: [], False: []}
    for u, v in nx.non_edges(seen):
        lengths[known.has_edge(u, v)].append(hrgviz.distance(placed, u, v))
    expected = np.less.outer(lengths[True], lengths[False]).mean()
    assert mercator.held_out_auc(whole, placed) == pytest.approx(expected, abs=0.005)


@pytest.mark.slow
def test_maps_of_the_written_edge_lists_are_measured_with_their_recorded_time(tmp_path):
    assert tables_of(run_tiny("embedding", "--write-edges", tmp_path)) == []
    ((_, row),) = tables_of(run_tiny("embedding", "maps", "--mercator", tmp_path))
    assert [cell.split(" / ")[1] for cell in row[2:6]] == 4 * ["absent"]

    rng = np.random.default_rng(0)
    header = "# Elapsed CPU time: 12.5 seconds\n# Vertex Inf.Kappa Inf.Theta Inf.Hyp.Rad.\n"
    for edges in tmp_path.glob("*.edge"):
        vertices = np.unique(np.loadtxt(edges, dtype=int))
        rows = (f"{v} 2.5 {rng.uniform(0, 6.28)} 9.5\n" for v in vertices)
        edges.with_suffix(".inf_coord").write_text(header + "".join(rows))
    ((_, row),) = tables_of(run_tiny("embedding", "maps", "--mercator", tmp_path))
    _, auc, held_out, seconds = (list(map(float, cell.split(" / "))) for cell in row[2:6])
    for own, of_random_angles in (auc, held_out):
        assert own > 0.9
        assert of_random_angles == pytest.approx(0.5, abs=0.1)
    assert seconds[1] == 12.5

    lines = (tmp_path / "sample.edge").read_text().splitlines()
    (tmp_path / "sample.edge").write_text("\n".join(lines[1:]))
    assert "write it again" in run_tiny("embedding", "maps", "--mercator", tmp_path).stderr
