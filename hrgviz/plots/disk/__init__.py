"""A graph in the hyperbolic disk.

    frame (with step_marks)    the vertices that get a mark, and their roles
    strokes → arcs → raster    Datashader's image of every edge, for one `projection.Camera`

The dashboard sends both to the browser. `plot` draws them with HoloViews and `png` with Pillow,
both by way of `shapes`.
"""
