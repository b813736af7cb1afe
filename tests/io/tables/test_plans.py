"""The registry of formats, and what a plan says of a file."""

import dataclasses
import re
import subprocess
import sys
from pathlib import Path

import pytest

from hrgviz.io.choices import Choices
from hrgviz.io.plan import ReadError
from hrgviz.io.reading import read_with_plan
from hrgviz.io.registry import format_names
from hrgviz.io.sniffing import load, parse, sniff

MANUAL = Path(__file__).parents[3] / "docs" / "formats.md"


def test_the_manual_has_a_row_for_every_format():
    table = MANUAL.read_text("utf-8").partition("| `format` |")[2].partition("\n\n")[0]
    listed = re.findall(r"`([\w-]+)`", " ".join(re.findall(r"(?m)^\|([^|]*)\|", table)))
    assert sorted(listed) == sorted(format_names())


@pytest.mark.slow
def test_the_solver_imports_no_reader():
    program = """
import sys, hrgviz, pandas
hrgviz.max_clique(pandas.DataFrame({"a": [1, 2], "b": [2, 3], "c": [0.5, 1]}))
print([name for name in sys.modules if name.startswith("hrgviz.io")])"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"


@pytest.mark.parametrize(
    ("content", "choices", "facts", "guessed"),
    [
        (
            "Weight;Source;Target\n1;a;b\n",
            {},
            {"format": "edgelist", "separator": ";", "header": True, "columns": (1, 2)},
            set(),
        ),
        (
            "a\tZoë\t1\nb\ta\t2\n".encode("cp1252"),
            {},
            {"encoding": "cp1252", "separator": "\t", "header": False, "columns": (0, 1)},
            {"format", "encoding", "separator", "header", "columns", "weight"},
        ),
        (
            "x,y,z\na,b,c\n",
            {"header": True, "columns": ("z", "x"), "format": "edgelist"},
            {"columns": (2, 0), "rows": (("x", "y", "z"), ("a", "b", "c"))},
            {"separator"},
        ),
        (
            ",a,b\na,0,1\nb,1,0\n",
            {},
            {"format": "matrix", "columns": None},
            {"format", "separator", "header"},
        ),
        (
            "p edge 2 1\ne 1 2\n",
            {},
            {"format": "dimacs", "rows": (("p edge 2 1",), ("e 1 2",))},
            set(),
        ),
    ],
)
def test_a_plan_says_what_was_taken_and_what_was_guessed(save, content, choices, facts, guessed):
    _, plan = read_with_plan(save(content), Choices(**choices))
    assert {name: getattr(plan, name) for name in facts} == facts
    assert plan.guessed == guessed


def test_parsing_changes_nothing_in_a_plan(save):
    document = load(save("A title\nu,v,w\n1.0,2.0,5\n2.0,3.0,7\n"), Choices())
    plan = sniff(document, Choices())
    first, second = parse(plan), parse(plan)
    assert len(first.notes) == 4
    assert (second.notes, plan.document.notes) == (first.notes, [])
    assert plan == sniff(document, Choices())
    with pytest.raises(dataclasses.FrozenInstanceError):
        plan.header = False


def test_a_question_keeps_its_plan_and_speaks_in_the_words_given(save):
    choices = Choices(wording=lambda option, value: f"<{option} {value}>")
    with pytest.raises(ReadError, match=r"<columns \(1, 2\)>") as caught:
        read_with_plan(save("20 7 8\n40 8 9\n40 7 9\n60 7 8\n"), choices)
    plan = caught.value.plan
    assert (plan.format, plan.columns, plan.rows[0]) == ("edgelist", None, ("20", "7", "8"))
    assert plan.document.data == b""
