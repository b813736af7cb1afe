"""Make HoloViews ready to show a plot, so that users need no set-up cell."""

import functools


@functools.cache
def load_backend() -> None:
    """Load Bokeh's scripts into the notebook itself, which then also works offline."""
    import holoviews as hv

    if hv.Store.current_backend != "bokeh" or not getattr(hv.extension, "_loaded", False):
        hv.extension("bokeh", inline=True, logo=False)
