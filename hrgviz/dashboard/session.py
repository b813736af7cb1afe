"""The way back from a worker thread to one displayed page, on a server or in a notebook."""

import asyncio
import contextlib
import threading
from collections.abc import Callable
from typing import Any

import panel as pn

from hrgviz.plots.panel_compat import one_sure_patch, prepare_served


def served_document() -> Any:
    """The document that a server is building, or None in a notebook or a script."""
    document = pn.state.curdoc
    return document if document and document.session_context else None


class Tab:
    """Runs callbacks where they may change the page: on its event loop, under its lock."""

    def __init__(self) -> None:
        self._document = served_document()
        if self.is_served:
            prepare_served(self._document)
        self._was_connected = False
        self._scheduled: set[Callable[[], None]] = set()
        self._scheduling = threading.Lock()
        self._loop: asyncio.AbstractEventLoop | None = None
        if self.is_served:  # Bokeh 3.10 may build a page on a thread that has no event loop
            self._document.add_next_tick_callback(self._find_loop)
        else:
            with contextlib.suppress(RuntimeError):  # a script has none
                self._loop = asyncio.get_running_loop()

    @property
    def is_served(self) -> bool:
        """Whether this is a browser tab of its own, as opposed to a notebook's output."""
        return self._document is not None

    def call(self, callback: Callable[[], None], delay: float = 0.0) -> None:
        """Run `callback` soon, from any thread. Requests that pile up are served by one call."""
        with self._scheduling:
            if callback in self._scheduled:
                return
            self._scheduled.add(callback)
            if self._loop is None:
                return
        with contextlib.suppress(RuntimeError):  # the loop has closed
            self._loop.call_soon_threadsafe(self._loop.call_later, delay, self._lock_for, callback)

    def was_closed(self) -> bool:
        """Whether the browser has left. The server itself notices only half a minute later."""
        if not self.is_served:
            return False
        session = getattr(self._document.session_context, "session", None)
        connected = bool(session and session.connection_count)
        self._was_connected |= connected
        return self._was_connected and not connected

    async def _find_loop(self) -> None:
        with self._scheduling:
            self._loop = asyncio.get_running_loop()
            for callback in self._scheduled:
                self._loop.call_soon(self._lock_for, callback)

    def _lock_for(self, callback: Callable[[], None]) -> None:
        async def run_on_loop() -> None:  # Bokeh 3.10 gives a plain function to a thread
            self._run(callback)

        if not self.is_served:
            self._run(callback)
        elif self._document.session_context:
            self._document.add_next_tick_callback(run_on_loop)

    def _run(self, callback: Callable[[], None]) -> None:
        with self._scheduling:
            self._scheduled.discard(callback)
        with one_sure_patch(self._document) if self.is_served else contextlib.nullcontext():
            callback()
