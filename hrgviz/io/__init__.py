"""Read and write graph files, and take graphs from other libraries.

    reading:  decompression → document → detection → formats → graph_building → Graph
    writing:  Graph → text_output → formats → a file
    convert:  an object → graph_building → Graph

`formats` has one module for each format. Those that are tables of text are read with `tables`.
`vertex_attributes` finds the coordinates among what a source says of its vertices.
"""
