"""A process that holds an upload, and the ways in which it can end."""

import contextlib
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.browser.driver import ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these are POSIX signals")

HOLD_AN_UPLOAD = """
from concurrent.futures import ThreadPoolExecutor
from hrgviz.dashboard.uploaded_file import UploadedFile

file = ThreadPoolExecutor().submit(UploadedFile, "private.csv").result()
file.path.write_text("a,b")
print("holding", flush=True)
input()
print(file.path.read_text(), flush=True)
"""


@contextlib.contextmanager
def holding_an_upload(folder, *launcher):
    with subprocess.Popen(
        [*launcher, sys.executable, "-c", HOLD_AN_UPLOAD],
        cwd=ROOT,
        env=os.environ | {"TMPDIR": str(folder)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        start_new_session=True,
    ) as process:
        assert process.stdout.readline() == "holding\n"
        assert list(folder.glob("*/private.csv"))
        yield process


def wait_until_empty(folder):
    deadline = time.monotonic() + 30
    while left := list(folder.iterdir()):
        assert time.monotonic() < deadline, left
        time.sleep(0.02)


@pytest.mark.parametrize("name", ["SIGHUP", "SIGINT", "SIGTERM", "SIGKILL"])
def test_no_upload_outlives_a_signal_to_the_process_group(name, tmp_path):
    with holding_an_upload(tmp_path) as process:
        os.killpg(process.pid, getattr(signal, name))
    wait_until_empty(tmp_path)


def test_no_upload_outlives_a_service_managers_signal_to_every_process(tmp_path):
    with holding_an_upload(tmp_path) as process:
        for each in [*psutil.Process(process.pid).children(), process]:
            each.terminate()
    wait_until_empty(tmp_path)


def test_under_nohup_the_upload_outlives_the_terminal(tmp_path):
    with holding_an_upload(tmp_path, "nohup") as process:
        os.killpg(process.pid, signal.SIGHUP)
        assert process.communicate("\n")[0] == "a,b\n"
    wait_until_empty(tmp_path)
