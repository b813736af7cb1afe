"""Draw the records of `panels` with matplotlib, in whatever style `rcParams` has.

`marks` draws the data, `scales` the axes, `legends` the legend and `tables` a table. `panel_axes`
puts those together in one matplotlib axes, which is all that `draw` needs. `sheet_figure` arranges
several in a figure, for `save`. `lettering` sizes, measures and wraps their texts.
"""
