"""The Tour: twelve stops that explain the model and the solver on the graph at hand."""

from hrgviz.dashboard.views.tour.card import build

__all__ = ["build"]
