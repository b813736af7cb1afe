"""Run matplotlib in a second process, so that saving a figure changes nothing in the user's.

Only matplotlib's global `rcParams` can keep text as text in an SVG, or embed TrueType in a PDF, and
matplotlib changes the warning filters as it draws. Another thread would see both. The process
starts with the first figure, serves all later ones, and ends when its pipe is closed.
"""

import atexit
import contextlib
import inspect
import logging
import os
import pickle
import subprocess
import sys
import threading
import traceback
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

import cloudpickle

from hrgviz.errors import InputError

T = TypeVar("T")

# Ctrl-C in the terminal must not reach the process, and it must open no window.
if sys.platform == "win32":
    _CREATION_FLAGS = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
else:
    _CREATION_FLAGS = 0

_process: subprocess.Popen[bytes] | None = None
_asking = threading.Lock()


def in_drawing_process(work: Callable[[], T]) -> T:
    """Return what `work` returns in the drawing process. Its errors and warnings arise here."""
    request = cloudpickle.dumps(work)
    with _asking:
        try:
            answer = _ask(request)
        except (OSError, EOFError, pickle.UnpicklingError):
            answer = None
        value, error, messages = answer or _ask_again(request)
    for message in messages:
        warn_caller(message)
    if error:
        raise error
    return value


def warn_caller(message: str) -> None:
    """Issue a warning at the line of the user's code that called this package."""
    frames = traceback.walk_stack(inspect.currentframe())
    packages = [frame.f_globals.get("__name__", "").partition(".")[0] for frame, _ in frames]
    outermost = max(level for level, name in enumerate(packages, 1) if name == "hrgviz")
    warnings.warn(message, stacklevel=outermost + 1)


def _ask(request: bytes) -> tuple[Any, Exception | None, list[str]]:
    """Send a request to the process, which is started if none runs, and return its answer."""
    global _process
    _process = _process or _start()
    assert _process.stdin
    assert _process.stdout
    try:
        pickle.dump(request, _process.stdin)
        _process.stdin.flush()
        return pickle.load(_process.stdout)
    except BaseException:  # after Ctrl-C too, or the next request would get this one's answer
        _stop()
        raise


def _ask_again(request: bytes) -> tuple[Any, Exception | None, list[str]]:
    """Ask a new process, since the last one has ended or did not start."""
    global _process
    try:
        _process = _start()
    except OSError:  # a server that may not start processes should still give figures
        return _answer(request)
    try:
        return _ask(request)
    except (OSError, EOFError, pickle.UnpicklingError) as error:
        raise InputError(
            f"the process of {sys.executable} that draws figures has ended before its work was "
            "done; if memory is short, lower dpi or inches"
        ) from error


def _start() -> subprocess.Popen[bytes]:
    """Start a process that finds the same modules as this one."""
    paths = os.pathsep.join(map(os.path.abspath, sys.path))
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        cwd=os.path.abspath(os.sep),  # on Windows, a process's folder cannot be deleted
        env=os.environ | {"PYTHONPATH": paths, "MPLBACKEND": "agg", "OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,
        creationflags=_CREATION_FLAGS,
    )


@atexit.register
def _stop() -> None:
    """End the process, if one runs."""
    global _process
    process, _process = _process, None
    if process:
        with contextlib.suppress(OSError), process:  # this closes the pipes, and waits
            process.kill()


def _forget() -> None:
    """In a forked child, leave the parent's process to the parent."""
    global _process, _asking
    _process, _asking = None, threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget)


def serve() -> None:
    """Answer the requests on stdin until it is closed."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not get among the answers
    logging.disable()  # matplotlib logs the missing letters of which `figure_file` warns
    with contextlib.suppress(EOFError, BrokenPipeError), answers:
        while True:
            pickle.dump(_answer(pickle.load(sys.stdin.buffer)), answers)
            answers.flush()


def _answer(request: bytes) -> tuple[Any, Exception | None, list[str]]:
    """Do the work of a request, and return its value or its error, and its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            value = pickle.loads(request)()
        except Exception as error:
            if not isinstance(error, InputError):
                error.add_note(f"In the drawing process:\n{traceback.format_exc()}")
            return None, error, []
    messages = (str(each.message) for each in caught if each.category is UserWarning)
    return value, None, list(dict.fromkeys(messages))
