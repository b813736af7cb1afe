"""Charts as HoloViews objects, the same in a notebook and on the page.

`timings` and `degrees` are about one graph. The `paper`'s figures are about a sweep: its rows are
selected in `runs`, split into `series`, and laid out by `sweeps` and `phase_means`. `rendering`
and `axes` give all of them one style.
"""
