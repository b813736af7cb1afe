"""Write pictures as files, without a browser, and draw them into the user's matplotlib axes.

`disk_figure` draws a disk's shapes with matplotlib. Any HoloViews plot becomes the plain records of
`panels` in `reading`, and `painting` draws those. `figure_file` saves either kind of figure in the
`drawing_process`, with `fonts`, at the size of a `printing`. `texts` tells mathematics from words.

`plot_page` puts a plot in a page with BokehJS. `frames` lists the frames of a HoloMap, and
`animation` writes them all. `saving` chooses among these, and warns of what is left out. `stills`
draws the small picture that a notebook keeps of an output.
"""
