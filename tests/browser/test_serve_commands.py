"""What must hold under `panel serve app.py` and `hrgviz serve` alike."""

import contextlib
import signal
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.driver import Dashboard, clean_log, free_port, listening, panel_serve


@contextlib.contextmanager
def hrgviz_serve(**settings):
    port = free_port()
    command = [sys.executable, "-m", "hrgviz", "serve", "--port", str(port), "--no-browser"]
    with listening(command, port, **settings) as process:
        yield f"http://127.0.0.1:{port}/", process


@pytest.fixture(params=[panel_serve, hrgviz_serve], ids=["panel", "hrgviz"])
def served(request, browser, tmp_path):
    """A tab, its server's process, and that server's temporary folder."""
    (folder := tmp_path / "temporary").mkdir()
    with clean_log() as log, request.param(env={"TMPDIR": str(folder)}, log=log) as (url, process):
        tab = Dashboard(browser, url)
        yield tab, process, folder
        tab.page.close()


def test_a_url_that_panel_cannot_parse_gives_the_ordinary_notices(served):
    tab, _, _ = served
    assert tab.page.goto(f"{tab.url}?seed={'9' * 4301}&view=what?&n=50").ok
    expect(tab.notices.filter(has_text="seed must be a whole number")).to_be_visible()
    expect(tab.notices.filter(has_text="view must be one of")).to_be_visible()
    assert max(map(len, tab.notices.all_inner_texts())) < 250
    expect(tab.page.get_by_role("textbox", name="Vertices")).to_have_value("50")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGHUP")
def test_closing_the_terminal_leaves_no_upload_behind(served, tmp_path):
    tab, process, folder = served
    (path := tmp_path / "private.txt").write_text("a b\n")
    tab.page.goto(f"{tab.url}?source=upload")
    tab.upload(path)
    tab.until(lambda: list(folder.glob("*/private.txt")))
    process.send_signal(signal.SIGHUP)
    tab.until(lambda: not list(folder.glob("hrgviz-*")), seconds=30)
