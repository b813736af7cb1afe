"""The status line with its Cancel button, and the notices."""

from collections.abc import Sequence
from typing import Any

import panel as pn
from markupsafe import Markup

from hrgviz.dashboard.components.markup import box, html, join, text
from hrgviz.dashboard.components.widgets import button
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.solved_graph import SolvedGraph


def status_line(pipeline: Pipeline) -> Any:
    """Starts with "Ready" once the result and the large disk match the settings."""
    state = pipeline.state.param
    line = text(_status, state.is_ready, state.activity, state.solved, css="hrg-status-text")
    is_idle = pn.bind(lambda activity: not activity, state.activity)
    cancel = button("Cancel", pipeline.cancel, "hrg-cancel", disabled=is_idle)
    return box("hrg-status-line", line, cancel)


def notice_box(pipeline: Pipeline) -> Any:
    """Bad input and failed jobs, laid over the disk so that nothing moves."""
    notices = pipeline.state.param.notices
    parts = text(_notices, notices, css="hrg-grow"), button("Dismiss", pipeline.notices.dismiss)
    return box("hrg-notices", *parts, visible=pn.bind(bool, notices))


def _status(is_ready: bool, activity: str, solved: SolvedGraph | None) -> Markup:
    if is_ready:
        kind, words = "ready", "Ready" + (f" · {activity}" if activity else "")
    elif activity:
        kind, words = "busy", activity
    else:
        reason = "this is the last good picture" if solved else "there is no graph yet"
        kind, words = "stopped", f"Stopped: {reason}"
    return html("<div class='hrg-status {}' role='status'>{}</div>", kind, words)


def _notices(messages: Sequence[str]) -> Markup:
    return join(html("<p class='hrg-notice' role='alert'>{}</p>", message) for message in messages)
