"""Several outputs and their pictures' options, and other repeated flags."""

import os
from pathlib import Path

import pytest
from PIL import Image

import hrgviz
from hrgviz.cli import pictures
from hrgviz.plots.disk.projection import PROJECTIONS
from hrgviz.plots.theme import THEMES

pytestmark = pytest.mark.slow


@pytest.fixture
def written(monkeypatch):
    """The options that `hrgviz.write` gets, by the file's name."""
    calls = {}

    def write(graph, name, result, **options):
        calls[name] = options

    monkeypatch.setattr(hrgviz, "write", write)
    return calls


@pytest.mark.parametrize(("command", "n"), [("solve kite.txt", 4), ("sample -n 30", 30)])
def test_every_output_is_written(run, command, n):
    status, _, errors = run(f"{command} -o a.graphml --output b.png -o c.clq --inches 3x2 --dpi 50")
    assert (status, "only the last counts" in errors) == (0, False)
    assert hrgviz.read("a.graphml").n == hrgviz.read("c.clq").n == n
    with Image.open("b.png") as picture:
        assert picture.size == (150, 100)


def test_a_picture_is_the_librarys(run):
    flags = "--projection native --theme dark --labels all --color degree --font-size 7 --inches 3"
    assert run(f"sample -n 30 -o a.png {flags}")[0] == 0
    look = {"projection": "native", "theme": "dark", "labels": True, "color": "degree"}
    hrgviz.write(hrgviz.sample(30), "b.png", **look, font_size=7, inches=3)
    assert Path("a.png").read_bytes() == Path("b.png").read_bytes()
    assert (tuple(PROJECTIONS), tuple(THEMES)) == (pictures.PROJECTIONS, pictures.THEMES)


def test_each_output_gets_the_options_that_it_can_use(run, written):
    command = "solve kite.txt -o a.gexf -o a.html -o a.PDF --theme dark --labels none --dpi 300"
    page = {"theme": "dark", "labels": None}
    assert run(command)[0] == 0
    assert written == {"a.gexf": {}, "a.html": page, "a.PDF": {**page, "dpi": 300}}
    assert run(f"{command} --no-answers")[0] == 0
    assert (written["a.gexf"], written["a.html"]) == ({}, {"theme": "dark", "answers": False})


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--theme dark", "--theme is for a picture"),
        ("--color degree -o a.gexf", "--color is for a picture"),
        ("--font-size 8 -o a.html", "--font-size is for a figure"),
        ("--labels all --no-answers -o a.html", "other than a handout"),
        ("--dpi 1 -o a.png", "dpi must be a number from"),
        ("--inches 3x2x1 -o a.png", "such as 7x3"),
        ("-o a.docx -o a.gexf", "the name must end in"),
    ],
)
def test_an_option_that_no_output_can_use_is_refused(run, options, cause):
    status, output, errors = run(f"solve kite.txt {options}")
    assert (bool(status), output, os.listdir()) == (True, "", ["kite.txt"])
    assert cause in errors


@pytest.mark.parametrize(
    ("earlier", "last", "named"),
    [
        ("--containing 10", "--containing 2", "--containing is given 2"),
        ("--format dimacs --format gml", "--format edgelist", "--format is given 3"),
        ("--header", "--no-header", "--header or --no-header is given 2"),
        ("--weight 2", "--no-weight", "--weight or --no-weight is given 2"),
        ("--all", "--all", "--all is given 2"),
    ],
)
def test_the_last_of_a_repeated_flag_wins_with_a_note(run, earlier, last, named):
    status, output, errors = run(f"solve kite.txt {earlier} {last}")
    _, expected, notes = run(f"solve kite.txt {last}")
    assert (status, output.splitlines()[:3]) == (0, expected.splitlines()[:3])
    assert errors == f"note: {named} times, and only the last counts.\n{notes}"
