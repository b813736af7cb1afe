"""The Results view: the answer by name, and the downloads."""

from hrgviz.dashboard.views.results.cards import build

__all__ = ["build"]
