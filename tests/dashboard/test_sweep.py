"""The sweep of the dashboard's Experiments view, without a browser."""

import itertools

import pytest

from hrgviz.dashboard.settings import Settings
from hrgviz.dashboard.views.experiments.cards import WORDS
from hrgviz.dashboard.views.experiments.exponent_lines import exponent_lines
from hrgviz.dashboard.views.experiments.sweep import plan_sweep
from hrgviz.experiments import Row, to_frame


@pytest.mark.parametrize("varied", ["alpha", "avg_degree"])
def test_every_corner_of_the_settings_gives_a_small_sweep_that_the_page_can_open(varied):
    for n, alpha, degree in itertools.product((10, 10**7), (0.5, 1.5), (1, 500)):
        settings = Settings(n=n, alpha=alpha, avg_degree=degree)
        tasks = plan_sweep(settings, varied, seeds=1).tasks
        assert any((task.alpha, task.avg_degree) == (alpha, degree) for task in tasks)
        for task in tasks:
            assert task.n <= 100_000
            assert task.n * task.avg_degree / 2 <= 2_100_000  # sizes are rounded to two digits
            settings.param.update(n=task.n, alpha=task.alpha, avg_degree=task.avg_degree)


def test_the_pages_graph_is_in_the_sweep_and_only_its_series_compares_methods():
    settings = Settings(n=160, alpha=0.75, methods=["red"])
    tasks = plan_sweep(settings, "alpha", seeds=1).tasks
    assert sorted({task.n for task in tasks}) == [160, 510, 1600, 5100, 16_000]
    assert {task.alpha: task.methods for task in tasks} == {
        0.65: ("auto",),
        0.75: ("auto", "red"),
        0.85: ("auto",),
    }


def test_the_table_of_exponents_says_what_it_cannot_know():
    rows = [
        Row(n, alpha, 10.0, 0.0, "exact", 0, "auto", "ok", clique_size=n // 10, exact=True)
        for n in (100, 1000)
        for alpha in (0.75, 1.0)
    ]
    lines = exponent_lines(to_frame(rows))
    assert [
        (line.series, line.clique.text, line.kernel.text, line.predicted) for line in lines
    ] == [
        ("α = 0.75", "1", "–", "0.25"),
        ("α = 1", "1", "–", "–"),
    ]
    assert "No interval, since there is only one seed." in WORDS.exponent_table(lines)
