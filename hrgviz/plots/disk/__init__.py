"""A graph in the hyperbolic disk.

    frame (with step_marks)    the vertices that get a mark, and their roles
    strokes → arcs → raster    Datashader's image of every edge, for one `projection.Camera`

The dashboard sends both to the browser. `shapes` and `names` lay them out as a still picture, which
`plot` draws with HoloViews, and `static.disk_figure` with matplotlib.
"""
