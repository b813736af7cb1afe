"""Keep a picture of an Explorer's latest state in the notebook, for when Python is not running.

A saved notebook holds only the state that the live page had at first, which is "Starting". So the
picture has an output of its own, which can be replaced without drawing the page anew. That output
is hidden once the page is drawn; `kernel.js` then shows its picture until the notebook's kernel has
answered.
"""

import asyncio
import base64
import secrets
import sys
import threading
import time
from typing import Any

from markupsafe import Markup

from hrgviz.dashboard.engine.outcomes import Done, Failed
from hrgviz.dashboard.snapshot import Snapshot, figure_arguments, snapshot
from hrgviz.dashboard.tab import Tab
from hrgviz.dashboard.templates import macros
from hrgviz.errors import InputError
from hrgviz.plots.static.printing import DPI, Printing
from hrgviz.plots.static.raster_images import image_element, small_png

_WORDS = macros("templates/notebook_still.html")
_REST_SECONDS = 1.0  # the picture is drawn again once nothing has changed for this long
_WIDTH = 560 / DPI  # inches

_Bundle = dict[str, str]


class NotebookStill:
    """A `NotebookStill` manages the notebook output that holds one Explorer's picture.

    `name` is the output's display id, and its CSS class in the notebook's page.
    """

    def __init__(self, tab: Tab) -> None:
        self.name = f"hrg-still-{secrets.token_hex(6)}"
        self._tab = tab
        self._bundle = self._bundle_of(None, "")
        self._pictured: tuple[Any, ...] = ()
        self._loop: asyncio.AbstractEventLoop | None = None
        self._lock = threading.Lock()
        self._due: float | None = None
        self._is_working = False

    def display(self) -> None:
        """Add the output to the running cell, and keep it up to date from now on."""
        from IPython.display import display

        if _is_unattended():  # the notebook's kernel may end before a later picture is sent
            self._bundle = self._new_bundle() or self._bundle
        elif self._loop is None:
            self._loop = asyncio.get_running_loop()
            self._tab.listen(self._request)
            self._tab.settings.param.watch(self._request, list(self._tab.settings.fields()))
            self._request()
        display(self._bundle, raw=True, display_id=self.name)

    def _request(self, *_: Any) -> None:
        """Have the picture drawn: the first at once, and later ones when the user pauses."""
        with self._lock:
            self._due = time.monotonic() + (_REST_SECONDS if self._pictured else 0)
            if not self._is_working:
                self._is_working = True
                threading.Thread(target=self._work, name="hrgviz-still", daemon=True).start()

    def _work(self) -> None:
        """Prepare each picture when it is due, on a background thread, until none is due."""
        while (seconds := self._seconds_to_wait()) is not None:
            if seconds > 0:
                time.sleep(seconds)
            elif (bundle := self._new_bundle()) and self._loop:
                self._loop.call_soon_threadsafe(self._replace, bundle)

    def _seconds_to_wait(self) -> float | None:
        """Return the time until the picture is due, or None if the thread is to end."""
        with self._lock:
            if self._due is None:
                self._is_working = False
                return None
            if (seconds := self._due - time.monotonic()) <= 0:
                self._due = None
            return seconds

    def _new_bundle(self) -> _Bundle | None:
        """Wait for the present state, and return the output's data for it.

        Return None if the picture is up to date or cannot be drawn.
        """
        from hrgviz.plots.static.disk_figure import lay_out_figure

        outcome = self._tab.wait_for_outcome(snapshot)
        if isinstance(outcome, Failed) and not self._pictured:
            return self._bundle_of(None, outcome.message)
        if not isinstance(outcome, Done) or (state := _state(outcome.value)) == self._pictured:
            return None
        try:
            draw = lay_out_figure(*figure_arguments(outcome.value), Printing(_WIDTH))
            bundle = self._bundle_of(draw, _WORDS.description(outcome.value.solved).strip())
        except InputError:  # the graph has no layout, or memory is short
            return None
        self._pictured = state
        return bundle

    def _replace(self, bundle: _Bundle) -> None:
        """Put the output's new data in place of the old in the notebook."""
        from IPython.display import update_display

        self._bundle = bundle
        update_display(self._bundle, raw=True, display_id=self.name)

    def _bundle_of(self, draw: Any, description: str) -> _Bundle:
        """Return the output's data. `draw` makes matplotlib's figure, if there is a picture."""
        bundle, image = {"text/plain": Markup(description).unescape() or "An Explorer"}, ""
        if draw:
            from hrgviz.plots.static.figure_file import figure_image

            png = small_png(figure_image(draw, Printing(dpi=DPI)))
            bundle["image/png"] = base64.b64encode(png).decode()
            image = image_element(png, "The Explorer's large disk")
        return bundle | {"text/html": str(_WORDS.output(self.name, image, description))}


def _state(shown: Snapshot) -> tuple[Any, ...]:
    """Return all that the picture depends on."""
    return (
        shown.solved,
        shown.disk_state,
        shown.theme,
        shown.clique_through_selected,
        shown.colours,
        shown.annotation,
    )


def _is_unattended() -> bool:
    """Return whether a program such as nbconvert runs the notebook, by its refusal of stdin."""
    request = sys.modules["IPython"].get_ipython().kernel.get_parent()
    return not request.get("content", {}).get("allow_stdin")
