"""The solver under other settings of numba, each of which needs a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

import hrgviz
from tests.clique.families import FAMILIES

OUT_OF_BOUNDS = """
import numba, numpy
from hrgviz.clique.bitset import has
try:
    numba.njit(lambda bits: has(bits, 64))(numpy.zeros(2, numpy.uint64)[:1])
except IndexError:
    print("caught")
"""
CLIQUE = """
import hrgviz
print(hrgviz.max_clique(hrgviz.sample(200_000, 0.99, seed=4)).clique.tolist())
"""


def output(*arguments, **settings):
    finished = subprocess.run(
        [sys.executable, *arguments],
        cwd=Path(__file__).parents[2],
        env=os.environ | settings,
        capture_output=True,
        text=True,
    )
    assert finished.returncode == 0, finished.stderr
    return finished.stdout.strip()


def test_without_the_jit():
    printed = output("-m", "tests.clique.properties", "3", NUMBA_DISABLE_JIT="1")
    assert printed == f"{len(FAMILIES)} graphs"


def test_with_bounds_checking():
    assert output("-c", OUT_OF_BOUNDS, NUMBA_BOUNDSCHECK="1") == "caught"
    printed = output("-m", "tests.clique.properties", *"012345", NUMBA_BOUNDSCHECK="1")
    assert printed == f"{6 * len(FAMILIES)} graphs"


def test_a_new_process_on_one_thread_finds_the_same_clique():
    clique = hrgviz.max_clique(hrgviz.sample(200_000, 0.99, seed=4)).clique.tolist()
    assert output("-c", CLIQUE, NUMBA_NUM_THREADS="1") == str(clique)
