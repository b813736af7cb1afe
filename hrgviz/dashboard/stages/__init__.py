"""Define the stages that all views share.

    source → graph → result → layout → frame → rasters

`sources` and `graph` load the graph, `result` solves and places it, `vertices` looks up what the
settings name in it, and `picture` draws it. `timings` and `traces` run the methods again for the
views that compare or explain them. `statistics` measures the graph, and `fitted_model` fits the
model to it. `queues` says where the work of these stages waits.
"""
