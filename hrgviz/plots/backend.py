"""Make HoloViews ready to show a plot, so that users need no set-up cell."""

from hrgviz.plots.notebook import load_scripts


def load_backend() -> None:
    """Select HoloViews' Bokeh backend, and give a notebook the scripts that it needs."""
    import holoviews as hv

    load_scripts()
    if "bokeh" not in hv.Store.loaded_backends():
        hv.extension("bokeh", logo=False)
    hv.Store.set_current_backend("bokeh")
