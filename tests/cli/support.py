"""Start the program as a real process, and read its rows."""

import contextlib
import io
import os
import signal
import subprocess
import sys

import pandas
import pytest

import hrgviz

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and a terminal")
PATIENCE = 300  # seconds; only a hang reaches it


@contextlib.contextmanager
def started(command, stderr=subprocess.PIPE, stdin=None):
    with subprocess.Popen(
        [sys.executable, "-m", "hrgviz", *command.split()],
        stdin=stdin,
        stdout=subprocess.PIPE,
        stderr=stderr,
        text=True,
        env=os.environ | {"PYTHONPATH": os.path.dirname(hrgviz.__path__[0])},
        # A test run in the background ignores Ctrl-C, and its children would inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def interrupted(process):
    process.send_signal(signal.SIGINT)
    output, errors = process.communicate(timeout=PATIENCE)
    return process.returncode, output, errors


def table_of(output):
    return pandas.read_csv(io.StringIO(output), sep="\t")
