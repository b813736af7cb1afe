"""The Overview: the result in words, and where the time went."""

from hrgviz.dashboard.views.overview.cards import build

__all__ = ["build"]
