"""How quickly the page answers, in a real browser: python -m benchmarks.dashboard

A step is timed inside the page, from the key press until the frame after the new picture.
"""

import argparse
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

import hrgviz
from benchmarks.timing import networkit_seconds, print_machine, print_table
from tests.browser.driver import PATIENCE_MS, Dashboard, chromium, panel_serve

# Resolves once the status has said "Ready" with other data in `layer` than at the key press.
ARM_STOPWATCH = """(status, layer) => {
    const figure = Bokeh.documents[0].get_model_by_name("poincare")
    const source = figure.renderers.find(renderer => renderer.name == layer).data_source
    const root = status.getRootNode(), before = source.data
    window.stopwatch = new Promise(resolve => addEventListener("keydown", press => {
        const look = () => {
            const ready = root.querySelector(".hrg-status")?.textContent.startsWith("Ready")
            const painted = () => resolve((performance.now() - press.timeStamp) / 1000)
            requestAnimationFrame(ready && source.data !== before ? painted : look)
        }
        look()
    }, {once: true, capture: true}))
}"""


def step_seconds(tab: Dashboard, slider: int, layer: str, steps: int) -> list[float]:
    """Move a slider to and fro. The page comes to rest before each step; the first is dropped."""
    seconds = []
    for step in range(steps + 1):
        tab.idle().status.evaluate(ARM_STOPWATCH, layer)
        tab.sliders.nth(slider).press("ArrowLeft" if step % 2 else "ArrowRight")
        seconds.append(tab.page.evaluate("window.stopwatch"))
    return seconds[1:]


def time_steps(browser, steps: int = 10) -> None:
    peer = networkit_seconds()

    def row(name: str, seconds: list[float]) -> list[str]:
        median = statistics.median(seconds)
        ratio = f"{median / peer:.2f}" if peer else "NetworKit is absent"
        return [name, f"{median:.3f} s", f"{max(seconds):.3f} s", ratio]

    def rows(url: str):
        tab = Dashboard(browser, url)
        for n in (10**4, 10**6):
            yield row(f"α slider, n = {n:,}", step_seconds(tab.open(f"n={n}"), 1, "edges", steps))
        tab.open("n=10000&view=walkthrough").idle()
        with tab.changing():
            tab.page.get_by_role("button", name="↑").first.click()
        yield row("walkthrough, n = 10,000", step_seconds(tab, -1, "regions", steps))

    with panel_serve(log=subprocess.DEVNULL) as (url, _):
        print_table(["step", "median", "slowest", "median ÷ NetworKit"], rows(url))
    if peer:
        print(f"NetworKit samples n = 1,000,000 in {peer:.2f} s on two threads.\n")


def launch_row(browser, name: str, cache: str) -> list[str]:
    tab, start, marks = Dashboard(browser, ""), time.perf_counter(), []
    with panel_serve(env={"NUMBA_CACHE_DIR": cache}, log=subprocess.DEVNULL) as (url, _):
        tab.page.goto(url)
        for part in (tab.status, tab.page.locator(".hrg-omega"), tab.status.get_by_text("Ready")):
            part.wait_for(timeout=PATIENCE_MS)
            marks.append(f"{time.perf_counter() - start:.1f} s")
        tab.idle().page.close()
    return [name, *marks]


def time_launches(browser) -> None:
    with tempfile.TemporaryDirectory() as cache:
        rows = (launch_row(browser, name, cache) for name in ("cold", "warm"))
        print_table(["numba cache", "controls", "clique size", "complete picture"], rows)


def time_upload(browser) -> None:
    graph = hrgviz.sample(1_500_000)
    with tempfile.TemporaryDirectory() as folder, panel_serve(log=subprocess.DEVNULL) as (url, _):
        np.savetxt(path := Path(folder, "edges.txt"), graph.edges(), fmt="%d")
        tab = Dashboard(browser, url).open("methods=auto").idle()
        tab.press("Upload")
        start, marks = time.perf_counter(), []
        tab.page.locator(".hrg-drop-edges input[type=file]").set_input_files(path)
        for part in (tab.page.get_by_text(f"{graph.m:,}"), tab.status.get_by_text("Ready")):
            part.wait_for(timeout=PATIENCE_MS)
            marks.append(f"{time.perf_counter() - start:.1f} s")
        size = f"{path.stat().st_size / 1e6:.0f} MB, {graph.m:,} edges"
        print_table(["upload", "clique size", "picture on an inferred layout"], [[size, *marks]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parts = {"steps": time_steps, "launch": time_launches, "upload": time_upload}
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    print_machine()
    with chromium() as browser:
        for name, measure in parts.items():
            if only in (None, name):
                measure(browser)


if __name__ == "__main__":
    main()
