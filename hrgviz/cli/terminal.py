"""Print messages and progress to the terminal, and let Ctrl-C stop long work."""

import shlex
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from hrgviz.errors import escape_controls
from hrgviz.utils.progress import Watcher, watching
from hrgviz.utils.progress_line import ProgressLine

Value = TypeVar("Value")

STANDARD_INPUT = "-"  # as the name of a file
STANDARD_INPUT_TITLE = "standard input"

_REDRAW_SECONDS = 0.1
_GRACE_SECONDS = 0.5  # how long cancelled work may take to return what it has


def printable(text: object) -> str:
    """Return the text on one line, with its control characters escaped."""
    return escape_controls(str(text))


def as_flag(option: str, value: object) -> str:
    """Return an option of `hrgviz.read` as a flag that can be pasted into a POSIX shell.

    For example, the option "columns" with the value (1, 2) gives `--columns 1 2`.
    """
    if value is None or value is True:
        return f"--{option}"
    if value is False:
        return f"--no-{option}"
    values = value if isinstance(value, tuple) else (value,)
    return shlex.join([f"--{option}", *map(str, values)])


def print_message(message: str) -> None:
    """Print one line to standard error."""
    print(printable(message), file=sys.stderr, flush=True)


def print_error(message: str) -> None:
    """Print an error's message to standard error."""
    print_message(f"hrgviz: error: {message}")


def run_with_progress(work: Callable[[], Value], subject: str = "") -> Value:
    """Call `work` and return its value, showing progress if standard error is a terminal.

    The work runs on a thread of its own, because Ctrl-C reaches neither compiled code nor the
    compiler. Ctrl-C cancels the work and raises KeyboardInterrupt. If the work returns a value
    within `_GRACE_SECONDS`, that value is the exception's attribute `result`.

    A `subject`, such as a file's name, opens the line of progress, which then appears at once.
    """
    line = ProgressLine(sys.stderr if sys.stderr.isatty() else None)
    done = threading.Event()

    def update(activity: str, fraction: float | None) -> None:
        line.update(f"{subject}: {activity}" if subject else activity, fraction)

    watcher = Watcher(update, report_bounds=line.update_bounds)
    outcome: Future[Value] = Future()

    def run() -> None:
        try:
            with watching(watcher):
                outcome.set_result(work())
        except BaseException as failure:
            outcome.set_exception(failure)
        done.set()

    try:
        if subject:
            line.update(subject, None)
            line.draw()
        threading.Thread(target=run, daemon=True).start()
        while not done.wait(_REDRAW_SECONDS):
            line.draw()
    except KeyboardInterrupt as interrupt:
        watcher.cancel.set()
        if done.wait(_GRACE_SECONDS) and not outcome.exception():
            interrupt.result = outcome.result()  # type: ignore[attr-defined]
        raise
    finally:
        line.erase()
    return outcome.result()
