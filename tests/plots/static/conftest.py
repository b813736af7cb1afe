import pytest

import hrgviz


@pytest.fixture(scope="package")
def rows():
    alphas = [round(0.55 + 0.015 * step, 3) for step in range(24)]
    return hrgviz.sweep(n=[60, 180], alpha=alphas, avg_degree=8, seeds=1, progress=False)


@pytest.fixture
def chart(rows):
    return hrgviz.plot_sweep(rows[rows["alpha"] < 0.57])


@pytest.fixture(scope="package")
def graph():
    return hrgviz.sample(120, seed=1)
