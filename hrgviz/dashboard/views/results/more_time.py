"""Offer the box for the time limit in a question's card, while more time would help."""

from typing import Any

from hrgviz.dashboard.components.markup import box
from hrgviz.dashboard.components.region import Region
from hrgviz.dashboard.components.widgets import typed
from hrgviz.dashboard.engine.evaluation import Stage


def time_limit_box(region: Region, lacks_time: Stage) -> Any:
    """Return the box for the time limit, which is visible while a stage's value is true."""
    limit = typed(region, "time_limit", "Time limit, in seconds")
    return region.visible_if(lacks_time, region.with_remarks("time_limit", box("", limit)))
