"""Use an installed copy as its users do: python -m tests.installation ENVIRONMENT FOLDER."""

import contextlib
import json
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

from playwright.sync_api import expect

import hrgviz
from tests.browser.driver import (
    PATIENCE_MS,
    ROOT,
    Dashboard,
    chromium,
    clean_log,
    free_port,
    listening,
    panel_serve,
)

NOTEBOOK = """
import hrgviz, holoviews, zlib
explorer = hrgviz.Explorer(n=5000, seed=3, temperature=0.3)
explorer.__panel__().get_root()
holoviews.render(hrgviz.plot_disk(explorer.graph, explorer.result))
holoviews.render(hrgviz.plot_timings(explorer.result))
print(hrgviz.__file__, zlib.crc32(explorer.graph.indices))
"""


@contextlib.contextmanager
def hrgviz_serve(command, **settings):
    port = free_port()
    with listening([command, "serve", "--port", str(port), "--no-browser"], port, **settings):
        yield f"http://127.0.0.1:{port}/", None


def move_a_slider(browser, url):
    before, after = (
        hrgviz.max_clique(hrgviz.sample(500, avg_degree=degree, seed=3)).size for degree in (10, 20)
    )
    assert before != after
    tab = Dashboard(browser, url).open("n=500&seed=3")
    assert tab.omega == before
    for _ in range(3):
        tab.sliders.nth(2).press("ArrowRight")
    tab.until(lambda: tab.query["avg_degree"] == "20")
    expect(tab.page.locator(".hrg-omega")).to_have_text(str(after), timeout=PATIENCE_MS)
    tab.idle().page.close()
    assert not tab.errors, tab.errors


def check(environment, folder):
    command, python = (str(environment / "bin" / name) for name in ("hrgviz", "python"))

    def output(*words):
        return subprocess.check_output(words, cwd=folder, text=True)

    (folder / "kite.txt").write_text("a b\nb c\nc a\nc d\n")
    assert json.loads(output(command, "solve", "kite.txt", "--json"))["clique"] == ["a", "b", "c"]

    module, checksum = output(python, "-c", NOTEBOOK).split()[-2:]
    assert Path(module).is_relative_to(folder), module
    assert int(checksum) == zlib.crc32(hrgviz.sample(5000, seed=3, temperature=0.3).indices)

    shutil.copy(ROOT / "app.py", folder)
    with chromium() as browser, clean_log() as log:
        settings = {"cwd": folder, "log": log}
        for server in (hrgviz_serve(command, **settings), panel_serve(python=python, **settings)):
            with server as (url, _):
                move_a_slider(browser, url)
    print("The installed copy solves, plots and serves.")


if __name__ == "__main__":
    check(*(Path(argument).resolve() for argument in sys.argv[1:]))
