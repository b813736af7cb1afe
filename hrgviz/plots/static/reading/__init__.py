"""Turn HoloViews objects, with the options that were set for Bokeh, into the records of `panels`.

HoloViews' own matplotlib back end cannot serve: it ignores every option that was set for Bokeh,
imports pyplot, and rewrites `rcParams` while it draws.

`sheets` arranges the plots of a layout, `plots` reads one plot, and `elements` each element in it.
`axes`, `styles` and `options` read what those share. Whatever option nobody has read is reported.
`widening` makes room in a chart for what a user lays over it.
"""
