"""Hyperbolic coordinates for a graph that has none.

`inference` takes radii from degrees, and angles from coarsening → ordering → likelihood. Those work
in the `sectors` of the components, and `passes` says how often they go over the graph.
"""

from hrgviz.embedding.inference import embed

__all__ = ["embed"]
