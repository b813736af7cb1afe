"""Infer hyperbolic coordinates for a graph that has none, and put any coordinates to use.

`inference` finds them in three steps:

1. `coarsening` merges the vertices into a hierarchy of communities.
2. `ordering` arranges that hierarchy round the circle.
3. `annealing` fits each vertex's angle and hidden degree, which gives its radius. It uses the
   `likelihood` at the estimated `temperature`, summed over the pairs that `nearby` finds.

Angles are called positions here, and are measured in turns: 1 is the full circle. `sectors` keeps
each connected component in its own part of the circle. `passes` decides how often a step goes over
the graph.

`routing` measures distances in a map and routes on it, `joining` relates those distances to the
edges, and `quality` judges the map by both.
"""

from hrgviz.embedding.inference import embed

__all__ = ["embed"]
