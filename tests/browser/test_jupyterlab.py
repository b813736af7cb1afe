"""The first notebook in a real JupyterLab."""

import contextlib
import json
import re
import secrets
import shutil
import sys

import pytest
from playwright.sync_api import expect

import hrgviz
from tests.browser.driver import PATIENCE_MS, ROOT, Dashboard, free_port, listening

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


def record_changes_sent(page):
    """A list that fills with the changes of Bokeh models that the page sends to its kernel."""
    from jupyter_server.services.kernels.connection.base import deserialize_msg_from_ws_v1

    changes = []

    def on_frame(frame):
        if isinstance(frame, bytes):
            _, parts = deserialize_msg_from_ws_v1(frame)
            patch = json.loads(parts[3]).get("data", {}).get("content", {})
            changes.extend(patch.get("events", []))

    page.on("websocket", lambda socket: socket.on("framesent", on_frame))
    return changes


@pytest.fixture
def lab(browser, tmp_path):
    """A tab with the notebook open. A request for any other host is stopped, and fails the test."""
    pytest.importorskip("jupyterlab")
    shutil.copy(ROOT / "notebooks" / NOTEBOOK, tmp_path)
    with jupyterlab(tmp_path) as (origin, token):
        tab = Dashboard(browser, f"{origin}lab/tree/{NOTEBOOK}", size=(1600, 1000))
        tab.page.route(OTHER_HOSTS, lambda route: route.abort())
        tab.changes_sent = record_changes_sent(tab.page)
        tab.page.goto(f"{tab.url}?token={token}")
        tab.page.get_by_text("| Idle").wait_for()
        yield tab
        tab.page.close()
    assert {url for url in tab.requests if OTHER_HOSTS.match(url)} == set()
    assert tab.errors == []


def drawn_clique_size(tab):
    return tab.page.evaluate(
        """Bokeh.documents.map(each => each.get_model_by_name("poincare")).find(Boolean)
            .renderers.find(layer => layer.name == "clique").data_source.get_length()"""
    )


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
    for _ in range(10):
        lab.sliders.nth(2).press("ArrowRight")
    expect(lab.page.get_by_role("textbox", name="Average degree")).to_have_value("100")
    expect(omega).to_have_text(str(sizes[1]), timeout=PATIENCE_MS)
    lab.until(lambda: drawn_clique_size(lab) == sizes[1])

    assert f"300 vertices, {after.m} edges, largest clique {sizes[1]}" in run_cell(lab, 3)

    # What Python changed must not come back as an edit: a late one would undo the user's next.
    edits = [change.get("new") for change in lab.changes_sent]
    assert pytest.approx(2) in edits  # the slider's position
    assert "100" not in edits
    assert not any("hrg-status" in str(edit) for edit in edits)

    run_cell(lab, 5)
    run_cell(lab, 7)  # a plot reaches the page by another way than the Explorer
    lab.page.locator(".jp-Cell.jp-mod-active canvas").first.wait_for()
