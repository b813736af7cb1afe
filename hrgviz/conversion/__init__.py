"""Make a `Graph` of other libraries' objects and of tables, whatever they were read from.

Nothing here knows a file format. `hrgviz.io` (for files) and `frames` (for DataFrames) both hand
their tables to the same modules:

    titles                 what the titles of the columns say
    columns → evidence     what their cells say
    rivals                 which other pairs of columns could be edges
    endpoints              which two columns hold the ends of the edges
    plausibility           whether the graph on those columns can be the one that was meant
    zero_rows              whether a weight of 0 means no edge
    weight_column          which column holds the weights
    matrices               tables that are adjacency matrices or two-mode matrices
    interactions           tables that have both ends in one cell
    questions              the error that asks the user to choose

`edges`, `pairs`, `building` and `attributes` put the graph together, and `objects` has the public
functions for other libraries' objects. `weight_attributes` chooses the weights among the edges'
attributes, `weight_texts` parses them, and `edge_weights` puts them on the graph.

A *title* is the name of a column. The *ends* of an edge are its two vertices, and a `Pair` holds
the positions of the two columns with the ends. A *reading* is one way to interpret a table.
"""
