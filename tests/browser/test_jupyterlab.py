"""The first notebook in a real JupyterLab."""

import contextlib
import json
import re
import secrets
import shutil
import sys
from functools import partial

import numpy as np
import pytest
from playwright.sync_api import expect

import hrgviz
from tests.browser.driver import PATIENCE_MS, ROOT, Dashboard, free_port, listening
from tests.plots.oracle import PLACES, neighbours

NOTEBOOK = "1-quick-start.ipynb"
OTHER_HOSTS = re.compile(r"^https?://(?!127\.0\.0\.1:)")
# JupyterLab would ask its makers for news and releases, and the package index for extensions.
OFFLINE = {
    "LabApp.news_url": "None",
    "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    "LabApp.extension_manager": "readonly",
}
SETTINGS = {"apputils-extension/notification": {"fetchNews": "false"}}


@contextlib.contextmanager
def jupyterlab(folder):
    """A JupyterLab that keeps all its files in `folder`; yields its origin and its token."""
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    env = {name: str(folder / f".{name}") for name in (*homes, "JUPYTERLAB_SETTINGS_DIR")}
    for plugin, values in SETTINGS.items():
        path = folder / f".JUPYTERLAB_SETTINGS_DIR/@jupyterlab/{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    port, token = free_port(), secrets.token_hex()
    options = OFFLINE | {"ip": "127.0.0.1", "port": port, "IdentityProvider.token": token}
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
    command += ["--expose-app-in-browser", *(f"--{key}={value}" for key, value in options.items())]
    with listening(command, port, env, cwd=folder):
        yield f"http://127.0.0.1:{port}/", token


class Traffic:
    """What a page changes in its kernel's Bokeh models, and the messages that it gets back."""

    def __init__(self, page):
        self.changes_sent, self.received = [], []
        page.on("websocket", self._listen)

    def _listen(self, socket):
        if "/api/kernels/" in socket.url:
            socket.on("framesent", self._on_sent)
            socket.on("framereceived", lambda frame: self.received.append(frame))

    def _on_sent(self, frame):
        from jupyter_server.services.kernels.connection.base import deserialize_msg_from_ws_v1

        _, (_header, _parent, _metadata, content, *_) = deserialize_msg_from_ws_v1(frame)
        patch = json.loads(content).get("data", {}).get("content", {})
        self.changes_sent.extend(patch.get("events", []))


def keep_patch_errors(errors, message):
    """Panel catches the error of a patch that fails, and only logs it."""
    if message.type == "error" and not message.location["url"].startswith("http"):
        errors.append(message.text)


@pytest.fixture
def lab(browser, tmp_path):
    """A tab with the notebook open. A request for any other host is stopped, and fails the test."""
    pytest.importorskip("jupyterlab")
    shutil.copy(ROOT / "notebooks" / NOTEBOOK, tmp_path)
    with jupyterlab(tmp_path) as (origin, token):
        tab = Dashboard(browser, f"{origin}lab/tree/{NOTEBOOK}", size=(1600, 1000))
        tab.page.route(OTHER_HOSTS, lambda route: route.abort())
        tab.page.on("console", partial(keep_patch_errors, tab.errors))
        tab.traffic = Traffic(tab.page)
        tab.page.goto(f"{tab.url}?token={token}")
        tab.page.get_by_text("| Idle").wait_for()
        yield tab
        tab.page.close()
    assert {url for url in tab.requests if OTHER_HOSTS.match(url)} == set()
    assert tab.errors == []


def run_cell(tab, index):
    """Returns what the cell printed."""
    return tab.page.evaluate(
        """async index => {
            const notebook = jupyterapp.shell.currentWidget.content
            notebook.activeCellIndex = index
            await jupyterapp.commands.execute("notebook:run-cell")
            return notebook.widgets[index].model.outputs.toJSON().map(o => o.text ?? "").join("")
        }""",
        index,
    )


def test_a_slider_changes_the_inline_explorer_and_the_next_cell(lab):
    omega = lab.page.locator(".hrg-omega")
    before, after = (hrgviz.sample(300, avg_degree=degree, seed=1) for degree in (10, 100))
    sizes = [hrgviz.max_clique(graph).size for graph in (before, after)]
    assert sizes[0] != sizes[1]

    run_cell(lab, 1)
    lab.ready()
    expect(omega).to_have_text(str(sizes[0]))
    shown = len(lab.traffic.received)
    for _ in range(10):
        lab.sliders.nth(2).press("ArrowRight")
    expect(lab.page.get_by_role("textbox", name="Average degree")).to_have_value("100")
    expect(omega).to_have_text(str(sizes[1]), timeout=PATIENCE_MS)
    lab.until(lambda: len(lab.points("poincare", "clique")) == sizes[1])

    assert f"300 vertices, {after.m} edges, largest clique {sizes[1]}" in run_cell(lab, 3)

    # What Python changed must not come back as an edit: a late one would undo the user's next.
    edits = [change.get("new") for change in lab.traffic.changes_sent]
    assert pytest.approx(2) in edits  # the slider's position
    assert "100" not in edits
    assert not any("hrg-status" in str(edit) for edit in edits)
    # A new graph comes in one message, since Jupyter drops messages that are too many.
    together = (b"hrg-omega", b"hrg-status")
    assert any(all(part in frame for part in together) for frame in lab.traffic.received[shown:])

    run_cell(lab, 5)
    run_cell(lab, 7)  # a plot reaches the page by another way than the Explorer
    lab.page.locator(".jp-Cell.jp-mod-active canvas").first.wait_for()


def test_the_inline_explorer_takes_clicks_zooms_and_files(lab, tmp_path):
    graph = hrgviz.sample(300, seed=1)
    places, hub = PLACES["poincare"](graph), int(graph.degrees.argmax())
    run_cell(lab, 1)
    lab.idle()

    lab.page.mouse.click(*lab.on_screen("poincare", places[hub]))
    lab.until(lambda: len(lab.points("poincare", "neighbours")))
    assert lab.points("poincare", "neighbours") == pytest.approx(places[neighbours(graph, hub)])
    lab.page.mouse.wheel(0, -600)
    lab.until(lambda: lab.column("poincare", "edges", "dw")[0] < 1.5)

    lab.press("Results")
    saved = hrgviz.read(lab.download("GraphML", tmp_path))
    assert np.array_equal(saved.edges(), graph.edges())

    (kite := tmp_path / "kite.txt").write_text("a b\nb c\nc a\nc d\n")
    lab.press("Upload")
    lab.upload(kite)
    expect(lab.page.locator(".members tbody th")).to_have_text(list("abc"), timeout=PATIENCE_MS)
    assert "4 vertices, 4 edges, largest clique 3" in run_cell(lab, 3)
