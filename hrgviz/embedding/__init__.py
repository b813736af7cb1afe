"""Hyperbolic coordinates for a graph that has none."""

from hrgviz.embedding.layout import embed

__all__ = ["embed"]
