"""A sweep in parts, its outputs, and its exponents."""

import gzip
import io
import json
import os
import subprocess
from pathlib import Path

import pandas
import pytest

import hrgviz
from hrgviz.clique import PHASES
from scripts.manual_examples import ROOT, examples_on
from tests.cli.support import posix_only, table_of

pytestmark = pytest.mark.slow


def untimed(rows):
    rows = pandas.read_csv(rows).drop(columns=[*PHASES, "TOTAL"], errors="ignore")
    return rows.sort_values(["n", "seed"], ignore_index=True)


def test_a_sweep_takes_c_and_a_range_and_adds_its_rows_to_each_output(run):
    assert run("sweep -n 50 --seeds 1 -o other.csv")[0] == 0
    command = (
        "sweep -n 70 -n 100 -C -1 1 --seeds 3-4 -o other.csv -o - -o rows.csv.gz -o rows.csv.gz"
    )
    status, output, errors = run(command)
    assert (status, "list them after one flag" in errors) == (0, True)
    rows = untimed("rows.csv.gz")
    assert sorted(zip(rows["C"], rows["seed"], strict=True)) == [(-1, 3), (-1, 4), (1, 3), (1, 4)]
    assert all(hrgviz.sample(100, C=row.C, seed=row.seed).m == row.m for row in rows.itertuples())
    assert sorted(untimed(io.StringIO(output))["m"]) == sorted(rows["m"])
    assert sorted(untimed("other.csv")["m"]) == sorted([*rows["m"], hrgviz.sample(50).m])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--seeds 9-3", "its lower end: 3-9"),
        ("--seeds 3-", "a range such as 100-199"),
        ("--seeds 0-99999999999999999999", "1,000,000"),
        ("-C 1 --avg-degree 5", "not both"),
        ("-o kite.txt -o rows.csv", "is not the file of a sweep"),
    ],
)
def test_a_bad_sweep_is_refused(run, options, cause):
    status, _, errors = run(f"sweep -n 100 {options}")
    assert (bool(status), cause in errors, os.listdir()) == (True, True, ["kite.txt"])


@posix_only
def test_the_manuals_job_array_gives_the_rows_of_one_sweep(run):
    [block] = (each.code for each in examples_on(ROOT / "docs/cli.md") if "joined.csv" in each.code)
    *parts, join = block.splitlines()
    for part in parts:
        assert run(part.removeprefix("hrgviz "))[0] == 0
    subprocess.run(join, shell=True, check=True)
    whole = parts[0].removeprefix("hrgviz ").partition(" --seeds")[0] + " --seeds 20"
    assert run(f"{whole} -o whole.csv")[0] == 0
    pandas.testing.assert_frame_equal(untimed("joined.csv"), untimed("whole.csv"))
    joined = Path("joined.csv").read_text()
    assert run(f"{whole} -o joined.csv")[0] == 0
    assert Path("joined.csv").read_text() == joined


@pytest.fixture
def parts():
    """Two parts of a made-up sweep. Its clique is exactly n ** (1 - alpha) up to n = 10,000."""
    rows = pandas.DataFrame(
        {
            "n": n,
            "alpha": alpha,
            "seed": seed,
            "clique_size": (seed + 1) * min(n, 1e4) ** (1 - alpha),
        }
        for seed in range(6)
        for alpha in (0.6, 0.8)
        for n in (100, 1000, 10**4, 10**5)
    ).assign(m=lambda rows: rows["n"] ** 2 + rows["seed"] ** 9, format=1)
    rows[:24].to_csv("a.csv", index=False)
    rows[24:].to_csv("b.csv.gz", index=False)
    return rows


def test_exponents_are_those_of_the_joined_parts(run, parts):
    status, output, _ = run("exponents a.csv b.csv.gz --x-max 1e4")
    table = table_of(output)
    assert (status, table["slope"].tolist()) == (0, pytest.approx([0.4, 0.2]))
    assert (table["seeds"].tolist(), table["x_max"].tolist()) == ([6, 6], [1e4, 1e4])
    command = "exponents - b.csv.gz -y m --x-min 1000 --average median --json"
    output = run(command, stdin=gzip.compress(Path("a.csv").read_bytes()))[1]
    expected = hrgviz.exponents(parts, "m", x_range=(1000, None), average="median")
    assert "NaN" not in output
    for line, row in zip(output.splitlines(), expected.itertuples(), strict=True):
        record = json.loads(line)
        assert (record["low"], record["high"]) == pytest.approx((row.low, row.high))


def test_exponents_skip_a_row_that_a_killed_job_cut_short(run, parts):
    whole = run("exponents a.csv")[1]
    status, output, errors = run("exponents -", stdin=Path("a.csv").read_bytes() + b"100,0.6,3,1")
    assert (status, output, "whose line is cut short" in errors) == (0, whole, True)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("kite.txt", "kite.txt is not a sweep's CSV"),
        ("a.csv -", "standard input is not a sweep's CSV"),
        ("gone.csv", "gone.csv: cannot read it"),
        ("twice.csv", "repeats its header"),
        ("a.csv -y clique", "the nearest are 'clique_size'"),
        ("a.csv --x-min 9 --x-max 2", "--x-min must be below --x-max"),
    ],
)
def test_exponents_of_bad_input_give_one_line(run, parts, options, cause):
    Path("twice.csv").write_bytes(Path("a.csv").read_bytes() * 2)
    status, output, errors = run(f"exponents {options}")
    assert (status, output, errors.count("\n")) == (1, "", 1)
    assert cause in errors
