"""How quickly the page answers, in a real browser: python -m benchmarks.dashboard

Everything but a launch and an upload is timed inside the page.
"""

import argparse
import math
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

import hrgviz
from benchmarks.servers import THIS, Checkout, add_beside_option
from benchmarks.timing import networkit_seconds, print_machine, print_table
from tests.browser.driver import PATIENCE_MS, Dashboard, chromium

MOTION_SECONDS = 6

# `picture()` changes with each new picture. Release 0.1 drew its disks as Bokeh figures.
WATCH_PICTURES = """(disks) => {
    const figure = Bokeh.documents[0].get_model_by_name("poincare")
    const source = figure?.renderers.find(renderer => renderer.name == "clique").data_source
    window.picture = () => source?.data ?? disks[0].dataset.frame
}"""
# Resolves in the frame after the status has said "Ready" beside another picture.
ARM_STOPWATCH = """(status) => {
    const root = status.getRootNode(), before = picture()
    window.stopwatch = new Promise(resolve => addEventListener("keydown", press => {
        const look = () => {
            const ready = root.querySelector(".hrg-status")?.textContent.startsWith("Ready")
            const painted = () => resolve((performance.now() - press.timeStamp) / 1000)
            requestAnimationFrame(ready && picture() !== before ? painted : look)
        }
        look()
    }, {once: true, capture: true}))
}"""
START_COUNTING = """() => {
    const start = performance.now()
    let [frames, pictures, last, request] = [0, 0, picture(), 0]
    const count = () => {
        frames++
        pictures += last !== (last = picture())
        request = requestAnimationFrame(count)
    }
    request = requestAnimationFrame(count)
    window.rates = () => {
        cancelAnimationFrame(request)
        return [pictures, frames].map(number => 1000 * number / (performance.now() - start))
    }
}"""


def open_at_rest(tab: Dashboard, query: str) -> Dashboard:
    tab.open(query).idle().page.locator(".hrg-disk").evaluate_all(WATCH_PICTURES)
    return tab


def rates_during(tab: Dashboard, move: Callable[[float], object]) -> list[float]:
    """New pictures and browser frames a second, while `move` is called with the time so far."""
    tab.page.evaluate(START_COUNTING)
    start = time.perf_counter()
    while (seconds := time.perf_counter() - start) < MOTION_SECONDS:
        move(seconds)
    return tab.page.evaluate("rates()")


def rates_of_drag(tab: Dashboard, start: complex, path: Callable[[float], complex]) -> list[float]:
    mouse = tab.page.mouse
    mouse.move(start.real, start.imag)
    mouse.down()
    rates = rates_during(tab, lambda t: mouse.move((at := start + path(t)).real, at.imag))
    mouse.up()
    return rates


def rates_of_swap(tab: Dashboard) -> list[float]:
    """During one morph, which starts from rest."""
    tab.idle().large.wait_for_image()
    tab.idle().press("Swap")
    tab.page.evaluate(START_COUNTING)
    tab.page.wait_for_timeout(450)
    return tab.page.evaluate("rates()")


def centre_of(element) -> complex:
    box = element.bounding_box()
    return complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def time_drags(browser, checkouts: list[Checkout], runs: int = 3) -> None:
    def sweep(seconds: float) -> complex:
        """From α = 0.75 to about 1.05 and back, every two seconds."""
        return 60 * (1 - abs(seconds % 2 - 1))

    def row(checkout: Checkout) -> list[str]:
        with checkout.serve(log=subprocess.DEVNULL) as (url, _):
            tab, rates = Dashboard(browser, url), []
            for _ in range(runs):
                handle = open_at_rest(tab, "n=2000").sliders.nth(1)
                rates.append(rates_of_drag(tab, centre_of(handle), sweep))
            tab.page.close()
        return [checkout.name, *(f"{rate:.1f}" for rate in np.median(rates, axis=0))]

    header = ["dragging α at n = 2,000", "new pictures a second", "browser frames a second"]
    print_table(header, map(row, checkouts))


def time_gestures(browser, _checkouts: list[Checkout]) -> None:
    def row(tab: Dashboard, n: int) -> list[str]:
        open_at_rest(tab, f"n={n}&main=poincare")
        still = rates_during(tab, lambda _: tab.page.wait_for_timeout(500))
        pan = rates_of_drag(
            tab, centre_of(tab.large.canvas), lambda t: 150 * math.sin(t) * np.exp(2j * t)
        )
        open_at_rest(tab, f"n={n}")
        morph = np.mean([rates_of_swap(tab) for _ in range(6)], axis=0)
        return [f"{n:,}", *(f"{frames:.1f}" for _, frames in (still, pan, morph))]

    with THIS.serve(log=subprocess.DEVNULL) as (url, _):
        tab = Dashboard(browser, url)
        header = ["browser frames a second, at n", "at rest", "panning", "morphing"]
        print_table(header, (row(tab, n) for n in (160, 2000, 10**5, 10**6)))
        tab.page.close()


def step_seconds(tab: Dashboard, slider: int, steps: int = 10) -> list[float]:
    """Move a slider to and fro. The page comes to rest before each step; the first is dropped."""
    seconds = []
    for step in range(steps + 1):
        tab.idle().status.evaluate(ARM_STOPWATCH)
        tab.sliders.nth(slider).press("ArrowLeft" if step % 2 else "ArrowRight")
        seconds.append(tab.page.evaluate("window.stopwatch"))
    return seconds[1:]


def time_steps(browser, checkouts: list[Checkout]) -> None:
    peer = networkit_seconds()

    def rows() -> Iterator[list[str]]:
        for checkout in checkouts:
            with checkout.serve(log=subprocess.DEVNULL) as (url, _):
                tab = Dashboard(browser, url)
                for n in (10**4, 10**6):
                    seconds = step_seconds(open_at_rest(tab, f"n={n}"), 1)
                    median = statistics.median(seconds)
                    ratio = f"{median / peer:.2f}" if peer else "NetworKit is absent"
                    yield [
                        checkout.name,
                        f"{n:,}",
                        f"{median:.2f} s",
                        f"{max(seconds):.2f} s",
                        ratio,
                    ]
                tab.page.close()

    print_table(["a step of α", "n", "median", "slowest", "median ÷ NetworKit"], rows())
    if peer:
        print(f"NetworKit samples n = 1,000,000 in {peer:.2f} s on two threads.\n")


def launch_seconds(browser, checkout: Checkout, cache: str) -> list[float]:
    tab, start, marks = Dashboard(browser, ""), time.perf_counter(), []
    with checkout.serve(env={"NUMBA_CACHE_DIR": cache}, log=subprocess.DEVNULL) as (url, _):
        tab.page.goto(url)
        for part in (tab.status, tab.status.get_by_text("Ready")):
            part.wait_for(timeout=PATIENCE_MS)
            marks.append(time.perf_counter() - start)
        tab.idle().page.close()
    return marks


def time_launches(browser, checkouts: list[Checkout]) -> None:
    def rows() -> Iterator[list[str]]:
        for checkout in checkouts:
            with tempfile.TemporaryDirectory() as cache:
                cold, *warm = (launch_seconds(browser, checkout, cache) for _ in range(4))
            for name, marks in (("cold", cold), ("warm", np.median(warm, axis=0))):
                yield [checkout.name, name, *(f"{seconds:.1f} s" for seconds in marks)]

    print_table(["from launch", "numba cache", "controls", "first picture"], rows())


def time_upload(browser, _checkouts: list[Checkout]) -> None:
    graph = hrgviz.sample(1_500_000)
    with tempfile.TemporaryDirectory() as folder, THIS.serve(log=subprocess.DEVNULL) as (url, _):
        np.savetxt(path := Path(folder, "edges.txt"), graph.edges(), fmt="%d")
        tab = Dashboard(browser, url).open("methods=auto").idle()
        tab.press("Upload")
        start, marks = time.perf_counter(), []
        tab.upload(path)
        for part in (
            tab.page.get_by_text(f"{graph.m:,}", exact=True),
            tab.status.get_by_text("Ready"),
        ):
            part.wait_for(timeout=PATIENCE_MS)
            marks.append(f"{time.perf_counter() - start:.1f} s")
        size = f"{path.stat().st_size / 1e6:.0f} MB, {graph.m:,} edges"
        print_table(["upload", "clique size", "picture on an inferred layout"], [[size, *marks]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parts = {
        "drag": time_drags,
        "gestures": time_gestures,
        "steps": time_steps,
        "launch": time_launches,
        "upload": time_upload,
    }
    parser.add_argument("--only", choices=parts)
    add_beside_option(parser)
    options = parser.parse_args()
    print_machine()
    with chromium() as browser:
        for name, measure in parts.items():
            if options.only in (None, name):
                measure(browser, [THIS, *options.beside])


if __name__ == "__main__":
    main()
