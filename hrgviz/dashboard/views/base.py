"""What the page expects of the view beside the Poincaré disk."""

from collections.abc import Callable
from typing import Any

from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.plots.disk.frame import Camera
from hrgviz.plots.layers import Tables

Annotation = Callable[[Camera], Tables]


class SideView:
    """The class is named after its module, and the module after its value of the `view` setting.

    Attributes:
        beside_native: What stands next to the native disk. Without it, that disk is hidden.
        annotation: Draws on both disks, in place of the three sets.
    """

    layout: Any
    beside_native: Any = None
    annotation: Annotation | None = None

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline, self._settings = pipeline, pipeline.settings

    def refresh(self) -> None:
        """Show the pipeline's present state. Called often, so cheap when nothing has changed."""
        raise NotImplementedError

    def deliver(self) -> None:
        """Carry on with work that the user asked for. Called also while another view is shown."""
