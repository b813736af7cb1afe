"""The data that the phases pass to each other, and the compiled operations on it.

A `subgraph` is ranked or has its edges numbered; a `subproblem` holds a few of its vertices as rows
of a `bitset` matrix. Nothing here knows of a run.
"""
