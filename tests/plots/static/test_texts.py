"""Mathematics, control characters and fonts in saved figures."""

import io
import os
import subprocess
import sys

import holoviews as hv
import networkx as nx
import pandas as pd
import pypdf
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.ttLib import TTFont
from matplotlib import font_manager

import hrgviz
from tests.plots.static import reading_files
from tests.plots.static.reading_files import fonts_in, svg_of, texts_in

pytestmark = pytest.mark.slow

LETTER = "\U0010fff0"  # for private use, so that no installed font has it


@pytest.mark.parametrize("written", [r"size $\omega$", r"size $$\omega$$", r"$\omega^{2}$ for $5"])
@pytest.mark.parametrize("option", ["title", "xlabel"])
def test_the_users_formula_is_mathematics(chart, option, written, tmp_path):
    text = "".join(texts_in(svg_of(chart.opts(**{option: written}), tmp_path)))
    assert "ω" in text
    assert "omega" not in text
    assert ("$" in text) == written.endswith("$5")


@pytest.mark.parametrize("title", ["from $5 (10%) to $6", "$ n $", "$1,$2", "a {b} \\ $", "$$"])
def test_other_dollars_are_printed(chart, title, tmp_path):
    assert title in texts_in(svg_of(chart.opts(title=title), tmp_path))


@pytest.mark.parametrize("title", ["$a_b_c$", r"$\nonsense$"])
def test_bad_mathematics_is_printed_with_a_warning(chart, title, tmp_path):
    with pytest.warns(UserWarning, match="cannot show the mathematics") as caught:
        assert title in texts_in(svg_of(chart.opts(title=title), tmp_path))
    assert [each.filename for each in caught if each.category is UserWarning] == [
        reading_files.__file__
    ]


def test_names_from_data_are_never_mathematics(tmp_path):
    network = nx.path_graph(["$a$", "b\u200dc"])
    nx.set_node_attributes(network, {"$a$": 0.5, "b\u200dc": 1.5}, "$d$")
    disk = hrgviz.plot_disk(hrgviz.from_networkx(network), color="$d$")
    bars = hv.Bars(pd.DataFrame({"$e$": ["$f$"], "$g$": ["_$h$"], "y": [1]}), ["$e$", "$g$"])
    keyed = hv.NdLayout({"$i$": hv.Curve([1, 2])}, "key")
    texts = texts_in(svg_of(disk + bars, tmp_path)) | texts_in(svg_of(keyed, tmp_path))
    assert {"$a$", "b\u200dc", "$d$", "$e$", "$f$", "_$h$", "key: $i$"} <= texts.keys()


def test_control_characters_become_spaces(graph, tmp_path):
    chart = hrgviz.plot_timings({"a\rb": hrgviz.max_clique(graph)}).opts(title="c\0\x1b\ud800d")
    texts = texts_in(svg_of(chart, tmp_path))
    assert "c   d" in texts
    assert any(text.startswith("a b: ") for text in texts)


def test_a_page_names_the_braces_that_holoviews_would_fail_on(chart, tmp_path):
    with pytest.raises(hrgviz.InputError, match="twice"):
        hrgviz.save(chart.opts(title="$$n^{a}$$"), tmp_path / "plot.html")


def write_cff_font(path):
    """An OpenType font with cubic outlines, in which `LETTER` is 800 units wide and 600 high."""
    pen = T2CharStringPen(1000, None)
    pen.moveTo((100, 0))
    pen.curveTo((100, 800), (900, 800), (900, 0))
    pen.closePath()
    glyphs = {".notdef": T2CharStringPen(1000, None).getCharString(), "arch": pen.getCharString()}
    builder = FontBuilder(1000, isTTF=False)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({ord(LETTER): "arch"})
    builder.setupCFF("Arches", {}, glyphs, {})
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 100)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Arches", "styleName": "Regular", "psName": "Arches"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(str(path))


def test_a_cff_font_is_embedded_as_truetype_until_it_is_gone(tmp_path, monkeypatch):
    write_cff_font(font := tmp_path / "arches.otf")
    entry = font_manager.FontEntry(fname=str(font), name="Arches")
    known = [entry, *font_manager.fontManager.ttflist]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", known)
    plot, path = hv.Text(0, 0, f"a{LETTER}"), tmp_path / "plot.pdf"
    hrgviz.save(plot, path)
    fonts = [TTFont(io.BytesIO(each)) for each in fonts_in(path)]
    assert all("glyf" in each and "CFF " not in each for each in fonts)
    [arches] = (each["glyf"] for each in fonts if each["head"].unitsPerEm == 1000)
    widths = {arches[name].xMax for name in arches.keys() if arches[name].numberOfContours}  # noqa: SIM118
    assert widths == {900}
    assert "a" in pypdf.PdfReader(path).pages[0].extract_text()
    hrgviz.save(plot, svg := tmp_path / "plot.svg")
    assert "Arches" in svg.read_text("utf-8")
    font.unlink()
    with pytest.warns(UserWarning, match="No installed font"):
        hrgviz.save(plot, path)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems keep fonts elsewhere")
def test_a_font_is_seen_as_soon_as_it_is_installed(tmp_path):
    (tmp_path / "fonts").mkdir()
    write_cff_font(tmp_path / "arches.otf")
    code = f"""if True:
        import os, warnings, holoviews as hv, hrgviz
        for _ in range(2):
            with warnings.catch_warnings(record=True) as caught:
                hrgviz.save(hv.Text(0, 0, {LETTER!r}), "plot.png")
            print(any("No installed font" in str(each.message) for each in caught))
            if os.path.exists("arches.otf"):
                os.rename("arches.otf", "fonts/arches.otf")
    """
    environment = os.environ | {"XDG_DATA_HOME": str(tmp_path)}
    run = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    assert run.split() == [b"True", b"False"]
