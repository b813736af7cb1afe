"""Find a heaviest clique: one whose vertices' weights have the greatest sum.

`auto`'s peeling, colourings and reductions all count vertices, so this is a search of its own on
the same subproblems, the inner neighbours of each vertex. `search` lists its phases:

    vertex_weights   check the user's weights, and turn them into integers
    peeling          delete the vertices whose neighbourhood is too light
    pivots           bound each vertex's subproblem, and solve them from the highest bound down
    local_search     find a heavy clique early, by tabu search
    branching        solve one subproblem by branch and bound
    colouring        the bound, which splits a vertex's weight between colours
    minimum_cut      solve a subproblem that is two cliques, in polynomial time

`run` keeps the best clique and the bound. The compiled code sees only integer weights, so that no
rounding error can cut off a heavier clique.
"""
