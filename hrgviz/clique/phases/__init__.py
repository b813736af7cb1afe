"""The steps from which `methods.py` builds each method, one idea to a file.

    initial_clique → kernel (with induced_subgraph) → an order → a search
        auto:         greedy_restarts, vertex_order → vertex_search (with local_search)
        the paper's:  edge_order → edge_search

A search takes one pivot after another, under `resumable_search`. It builds the pivot's subproblem
by `construction`, and solves it by `matching` or `branch_and_bound`. `listing` uses the same
steps to list all maximum cliques.

"Oh and Oh" is "Algorithms for Computing Maximum Cliques in Hyperbolic Random Graphs" (arXiv
2306.16775). n and m count the vertices and edges of the graph that a phase is given.
"""
