"""Provide `Tab`, which joins the settings of one Explorer to the engine that follows them."""

import time
from collections.abc import Callable, Mapping
from typing import Any

from hrgviz.dashboard.engine.evaluation import Input
from hrgviz.dashboard.engine.loop import TICK_SECONDS, Loop
from hrgviz.dashboard.engine.queues import SHARED_WORKERS, Workers
from hrgviz.dashboard.settings import GRAPH_KEYS, THRESHOLD_KEYS, Settings

DRAG_SECONDS = 0.3  # changes of the graph that follow each other within this time are a drag
_LONG_AGO = 3600.0

# For each control, why its last input was refused. The next change of a setting ends them all.
_REMARKS: Input[Mapping[str, tuple[str, ...]]] = Input({}, until=Settings.fields())


class Tab(Loop):
    """A `Tab` is the engine of one Explorer, in a browser tab or a notebook, with its settings.

    Every stage of the dashboard takes the tab as its argument.
    """

    def __init__(self, settings: Settings, workers: Workers = SHARED_WORKERS) -> None:
        super().__init__(workers)
        self.settings = settings
        self._last_graph_changes = (-2 * _LONG_AGO, -_LONG_AGO)
        settings.param.watch(self._on_setting, list(settings.fields()))

    def is_dragging(self) -> bool:
        """Return whether the graph's settings have just changed twice in quick succession."""
        before, last = self._last_graph_changes
        return max(time.monotonic() - last, last - before) < DRAG_SECONDS

    def seconds_between_changes(self) -> float:
        """Return the time between the last two changes of the graph's settings."""
        before, last = self._last_graph_changes
        return last - before

    def tick_seconds(self) -> float:
        """Return how long to wait between two checks on work, which is less during a drag.

        No event announces the end of a drag, and held work should start soon after it.
        """
        return TICK_SECONDS / 4 if self.is_dragging() else TICK_SECONDS

    def remark(self, control: str, *messages: str) -> None:
        """Replace the notices beside a control. They stay until a setting changes."""
        if messages != remarks(control)(self):
            self.set(_REMARKS, {**_REMARKS(self), control: messages})

    def _on_setting(self, *events: Any) -> None:
        """Tell the engine which settings have changed, and record when those of the graph did."""
        if any(event.name in (*GRAPH_KEYS, *THRESHOLD_KEYS) for event in events):
            self._last_graph_changes = (self._last_graph_changes[1], time.monotonic())
        self.note_change([event.name for event in events])


def setting(key: str) -> Callable[[Tab], Any]:
    """Return a stage whose value is a setting."""
    return lambda tab: getattr(tab.settings, key)


def remarks(control: str) -> Callable[[Tab], tuple[str, ...]]:
    """Return a stage whose value is the notices beside a control."""
    return lambda tab: _REMARKS(tab).get(control, ())
