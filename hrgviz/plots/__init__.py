"""Draw the pictures that notebooks and the dashboard share.

`disk` draws a graph in the hyperbolic disk, `charts` draws timings, degrees and sweeps, and `theme`
has the colours of both. `static` writes the pictures to files. `notebook` gives a notebook the
scripts that they need. `panel_compat` works round faults of Panel.
"""
