"""The way back from a worker thread to one displayed page, on a server or in a notebook."""

import asyncio
import contextlib
import logging
import threading
from collections.abc import Callable
from typing import Any

import panel as pn
from panel.io.document import schedule_write_events
from panel.io.resources import get_dist_path
from tornado.websocket import WebSocketClosedError

_FLUSH_SECONDS = 0.05


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """Panel leaves asyncio a traceback to log whenever a tab closes in the middle of a message."""
    return not (record.exc_info and isinstance(record.exc_info[1], WebSocketClosedError))


class Tab:
    """Runs callbacks where they may change the page: on its event loop, under its lock."""

    def __init__(self) -> None:
        document = pn.state.curdoc
        self._document: Any = document if document and document.session_context else None
        if self._document is not None:
            logging.getLogger("asyncio").addFilter(_is_worth_logging)
            # A session that the server makes anew would take its style sheets from Panel's CDN.
            self._document.template_variables.setdefault("dist_url", get_dist_path())
        self._was_connected = False
        self._scheduled: set[Callable[[], None]] = set()
        self._scheduling = threading.Lock()
        try:
            self._loop: asyncio.AbstractEventLoop | None = asyncio.get_running_loop()
        except RuntimeError:
            self._loop = None

    @property
    def is_served(self) -> bool:
        """Whether this is a browser tab of its own, as opposed to a notebook's output."""
        return self._document is not None

    def call(self, callback: Callable[[], None], delay: float = 0.0) -> None:
        """Run `callback` soon, from any thread. Requests that pile up are served by one call."""
        with self._scheduling:
            if self._loop is None or callback in self._scheduled:
                return
            self._scheduled.add(callback)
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

    def _lock_for(self, callback: Callable[[], None]) -> None:
        if not self.is_served:
            self._run(callback)
        elif self._document.session_context:
            self._document.add_next_tick_callback(lambda: self._run(callback))

    def _run(self, callback: Callable[[], None]) -> None:
        with self._scheduling:
            self._scheduled.discard(callback)
        if not self.is_served:
            callback()
            return
        # Until the browser says that it has loaded, Panel would drop changes to containers, though
        # the browser may already have its copy of the page.
        was_loaded = pn.state._connected.get(self._document, False)
        pn.state._connected[self._document] = True
        try:
            with pn.io.hold(self._document):  # one patch for all changes
                callback()
        finally:
            pn.state._connected[self._document] = was_loaded
        asyncio.get_running_loop().call_later(_FLUSH_SECONDS, self._flush)

    def _flush(self) -> None:
        """Panel's writer can stop with a patch queued, if that came as the last one went out."""
        if self._document.session_context:
            schedule_write_events(self._document, [], [])
