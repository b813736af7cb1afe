"""The status line with its Cancel button, and the notices."""

from hrgviz.dashboard.components.markup import Text, box, button, html, join
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.session import Tab

_TICK_SECONDS = 0.25


class StatusLine:
    """Starts with "Ready" once the result and the Poincaré picture match the settings."""

    def __init__(self, pipeline: Pipeline, tab: Tab) -> None:
        self._pipeline, self._tab = pipeline, tab
        self._text = Text(css="hrg-status-text")
        self._cancel = button("Cancel", pipeline.cancel, "hrg-cancel")
        self.layout = box("hrg-status-line", self._text, self._cancel)

    def refresh(self) -> None:
        pipeline, busy = self._pipeline, self._pipeline.slots.first_busy()
        if pipeline.ready:
            state, text = "ready", "Ready" + (f" · {busy.progress()}" if busy else "")
        elif busy:
            state, text = "busy", busy.progress()
        elif pipeline.tab is None:
            state, text = "busy", "Starting…"
        elif pipeline.scene:
            state, text = "stopped", "Stopped: this is the last good picture"
        else:
            state, text = "stopped", "Stopped: there is no graph yet"
        self._text.show(html("<div class='hrg-status {}' role='status'>{}</div>", state, text))
        self._cancel.disabled = busy is None
        if busy:
            self._tab.call(self._tick, _TICK_SECONDS)

    def _tick(self) -> None:
        if self._tab.was_closed():
            self._pipeline.cancel()
        elif self._pipeline.slots.first_busy():
            self.refresh()


class Notices:
    """Bad input and failed jobs, laid over the disk so that nothing moves."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._text = Text(css="hrg-grow")
        self.layout = box("hrg-notices", self._text, button("Dismiss", pipeline.notices.dismiss))

    def refresh(self) -> None:
        messages = self._pipeline.notices.messages()
        self._text.show(
            join(html("<p class='hrg-notice' role='alert'>{}</p>", m) for m in messages)
        )
        self.layout.visible = bool(messages)
