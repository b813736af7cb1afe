"""Hyperbolic coordinates for a graph that has none."""

from hrgviz.embedding.inference import embed

__all__ = ["embed"]
