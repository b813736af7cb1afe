"""The Experiments view: the paper's figures, from a small sweep around the page's settings."""

from hrgviz.dashboard.views.experiments.cards import build

__all__ = ["build"]
