"""Downloads and the upload box, on a page of their own."""

import json
import random
import re
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.driver import Dashboard, clean_log, free_port, listening

CHOSEN = {"header": False, "columns": [2, 0]}
COUNT_STORED = """() => new Promise(resolve => {
    indexedDB.open("hrgviz").onsuccess = ({target: {result: database}}) => {
        const counting = database.transaction("uploads").objectStore("uploads").count()
        counting.onsuccess = () => resolve(counting.result)
    }
})"""

pytestmark = pytest.mark.xdist_group("transfers")


@pytest.fixture(scope="module")
def ports(browser):
    """The server's port and the link's. A reload starts from nothing, as after a restart."""
    server_port, port = free_port(), free_port()
    command = [sys.executable, "-m", "panel", "serve", "tests/browser/transfers_app.py"]
    command += ["--address", "127.0.0.1", "--port", str(server_port)]
    command += ["--allow-websocket-origin", f"127.0.0.1:{port}"]
    with clean_log() as log, listening(command, server_port, log=log):
        yield server_port, port


@pytest.fixture
def tab(browser, ports, link):
    tab = Dashboard(browser, f"http://127.0.0.1:{ports[1]}/transfers_app")
    tab.page.goto(tab.url)
    tab.box = tab.page.locator(".hrg-drop-edges .drop")
    yield tab
    tab.page.close()


def expect_log(tab, *lines):
    wanted = "\n".join(map(json.dumps, lines))
    expect(tab.page.locator(".log pre")).to_have_text(wanted)


def upload(tab, path, text):
    path.write_text(text)
    tab.upload(path)


def hold_a_file(tab, path):
    tab.press("Build the box")
    upload(tab, path, "a b")
    expect_log(tab, [path.name, "a b", {}])


def start_a_long_upload(tab, link, path):
    link.limit(up=50_000)
    upload(tab, path, "c d " * 10**6)
    expect(tab.box).to_contain_text(re.compile(rf"{path.name}: [1-9]\d?%"))


def reconnect(tab, link):
    with tab.page.expect_event("load"):
        link.close_connections()
        link.limit()


def test_files_that_are_saved_at_once_all_arrive_in_order_and_are_freed(tab):
    downloads = []
    tab.page.on("download", lambda download: downloads.append(download))
    tab.press("Save")
    tab.until(lambda: len(downloads) == 25, seconds=60)
    assert [each.suggested_filename for each in downloads] == [f"{at}.bin" for at in range(25)]
    for at, size in enumerate([10**6, 0, *[9] * 23]):
        assert downloads[at].path().read_bytes() == random.Random(at).randbytes(size)
    log = tab.page.locator(".log pre")
    tab.until(lambda: tab.press("Check memory") or "freed" in log.inner_text(), seconds=30)


def test_the_box_shows_what_the_server_holds(tab, link, tmp_path):
    hold_a_file(tab, held := tmp_path / "run 12:30.txt")
    start_a_long_upload(tab, link, tmp_path / "long.txt")
    tab.press("Stop the upload")
    link.limit()
    expect(tab.box).to_have_text(f"{held.name}✕")
    expect(tab.box.locator("bdi")).to_have_text(held.name)
    tab.press("Forget")
    expect(tab.box.locator("span")).to_have_text("Drop a file")
    expect(tab.box.locator("button")).to_be_hidden()
    expect_log(tab, [held.name, "a b", {}])

    tab.upload(held)
    tab.press("Remove the file")
    expect_log(tab, *[[held.name, "a b", {}]] * 2, [None, None, {}])


def test_a_late_box_gets_back_a_deleted_file_and_the_upload_under_way(tab, link, tmp_path):
    hold_a_file(tab, held := tmp_path / "held.txt")
    held.unlink()
    tab.press("Choose")
    start_a_long_upload(tab, link, tmp_path / "long.txt")
    tab.press("Hide")
    expect(tab.box).to_be_hidden()
    reconnect(tab, link)
    tab.page.locator(".hrg-corner").wait_for(state="attached")
    reconnect(tab, link)  # with no box yet
    tab.press("Build the box")
    expect_log(tab, ["held.txt", "a b", CHOSEN], ["long.txt", "c d c d c", {}])
    assert tab.page.evaluate(COUNT_STORED) == 0


def test_a_link_that_heals_needs_no_reload_and_leaves_nothing_stored(tab, link, tmp_path):
    hold_a_file(tab, tmp_path / "held.txt")
    link.is_down = True
    expect(tab.notices).to_contain_text("connection to the server is lost")
    tab.until(lambda: tab.page.evaluate(COUNT_STORED) == 1)
    link.is_down = False
    expect(tab.notices).to_have_count(0)
    tab.until(lambda: tab.page.evaluate(COUNT_STORED) == 0)
    expect_log(tab, ["held.txt", "a b", {}])


def test_an_old_leftover_is_purged_and_its_box_says_so(tab, link, tmp_path):
    hold_a_file(tab, tmp_path / "held.txt")
    reconnect(tab, link)
    assert tab.page.evaluate(COUNT_STORED) == 1
    tab.page.add_init_script("{ const now = Date.now; Date.now = () => now() + 8 * 24 * 3600e3 }")
    tab.page.reload()
    tab.until(lambda: tab.page.evaluate(COUNT_STORED) == 0, seconds=30)
    tab.press("Build the box")
    expect_log(tab, ["held.txt did not arrive whole; upload it again."])
