"""Build the Experiments view, which shows a small sweep's exponents and the paper's figures."""

from hrgviz.dashboard.views.experiments.cards import build

__all__ = ["build"]
