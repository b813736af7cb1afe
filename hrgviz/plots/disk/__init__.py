"""Draw a graph in the hyperbolic disk.

A picture is a list of layers. `layers` defines their kinds, `highlights` and `step_marks` make
those of a result or a step, and `stack` puts them in order. `frame` gathers the layers together
with the marks: the vertices that are sent one by one, so that they can get a marker, a name or a
tooltip. All edges and vertices are also drawn as one Datashader image for a `projection.Camera`,
by way of `strokes`, `arcs` and `raster`.

`request` checks a user's options, by way of `given_values`, `given_marks` and `palettes`.
`vertex_values` (with `dates`) chooses the vertices' colours, which `colour_raster` draws for a
large graph. `user_marks` makes the layers of a user's sets and routes, and `texts` their entries.

The dashboard sends the frame and the image to the browser, which draws them. For a still picture,
`shapes` (with `plane_shapes` and `outlines`) and `names` work out where everything goes. `plot`
(with `elements` and `bokeh_figure`) draws that with HoloViews, and `static.disk_figure` draws it
with matplotlib.
"""
