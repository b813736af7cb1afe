import numpy as np
import pytest
from PIL import Image, ImageColor

import hrgviz
from hrgviz.plots.theme import THEMES


def test_a_png_shows_the_clique_only_with_a_result(tmp_path):
    graph = hrgviz.from_edges([(0, 1), (1, 2), (2, 0), (2, 3)])
    colour = ImageColor.getrgb(THEMES["light"].clique)
    for result in (None, hrgviz.max_clique(graph)):
        hrgviz.write(graph, path := tmp_path / "kite.PNG", result=result)
        with Image.open(path) as picture:
            disk = np.asarray(picture)[: picture.width]
        assert (disk == colour).all(axis=2).any() == (result is not None)


def test_a_failed_png_harms_no_file(tmp_path):
    (path := tmp_path / "kept.png").write_text("kept")
    with pytest.raises(hrgviz.InputError, match="another graph"):
        hrgviz.write(hrgviz.sample(20), path, result=hrgviz.max_clique(hrgviz.sample(2000)))
    assert [file.read_text() for file in tmp_path.iterdir()] == ["kept"]
