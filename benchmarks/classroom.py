"""A class on one server, and the server's memory: python -m benchmarks.classroom

Every answer is compared with the library's, and a wrong one or an error ends the run.
"""

import argparse
import asyncio
import functools
import itertools
import random
import re
import subprocess
import tempfile
import time

import numpy as np
import psutil

import hrgviz
from benchmarks.servers import THIS, Checkout, add_beside_option
from benchmarks.timing import print_machine, print_table
from benchmarks.visitor import Visitor

ALPHAS = (0.75, 0.76, 0.77, 0.78)
CLASS_SIZE = 20
HUGE = 10**7
SESSION_LIFETIME = 40  # seconds until `panel serve` has surely dropped a closed tab


@functools.cache
def answer(n: int, alpha: float, seed: int) -> tuple[str, str]:
    """Return the number of edges and ω, as the headline must give them."""
    graph = hrgviz.sample(n, alpha, seed=seed)
    return f"{graph.m:,}", str(hrgviz.max_clique(graph).size)


class Student(Visitor):
    def __init__(self, n: int, seed: int) -> None:
        self.n, self.seed = n, seed
        self._alphas = itertools.cycle(ALPHAS)

    async def join(self, url: str) -> "Student":
        alpha = next(self._alphas)
        await self.open(url, f"n={self.n}&alpha={alpha}&seed={self.seed}")
        await self.until(lambda: self.is_ready)
        self._check(alpha)
        return self

    async def step(self) -> float:
        """Move the α slider; returns the seconds until the large disk's picture has arrived."""
        alpha, before, start = next(self._alphas), self.text("hrg-headline"), time.perf_counter()
        await self.change("Slider", "Spread α", "value", alpha)
        await self.until(lambda: self.text("hrg-headline") != before and self.is_ready)
        seconds = time.perf_counter() - start
        self._check(alpha)
        return seconds

    async def rest(self) -> None:
        await self.until(lambda: self.status == "Ready")

    @property
    def status(self) -> str:
        status = self.text("hrg-status-text")
        if status.startswith("Stopped"):
            raise RuntimeError(f"the student with seed {self.seed} saw: {status}")
        return status

    @property
    def is_ready(self) -> bool:
        return self.status.startswith("Ready")

    def _check(self, alpha: float) -> None:
        headline = self.text("hrg-headline")
        edges, omega = answer(self.n, alpha, self.seed)
        shown = re.findall(r'class="hrg-omega">(\d+)', self.markup("hrg-headline"))
        if edges not in headline.split() or shown != [omega]:
            raise RuntimeError(f"the student with seed {self.seed} got another graph: {headline}")


async def lesson(students: list[Student], pause: float, over) -> list[float]:
    async def work(student: Student) -> list[float]:
        chance, seconds = random.Random(student.seed), []
        await asyncio.sleep(chance.uniform(0, pause))
        while not over():
            seconds.append(await student.step())
            await asyncio.sleep(chance.uniform(0.5, 1.5) * pause)
        await student.rest()
        return seconds

    return list(itertools.chain(*await asyncio.gather(*map(work, students))))


async def warm_up(url: str) -> None:
    first = await Student(10**4, 0).join(url)
    await first.rest()
    first.close()


async def open_tabs(url: str) -> list[Student]:
    return await asyncio.gather(*(Student(10**4, seed).join(url) for seed in range(CLASS_SIZE)))


async def opening_row(checkout: Checkout) -> list[str]:
    with checkout.serve(log=subprocess.DEVNULL) as (url, _):
        await warm_up(url)
        start = time.perf_counter()
        students = await open_tabs(url)
        seconds = time.perf_counter() - start
        for student in students:
            student.close()
    return [checkout.name, f"{seconds:.1f} s"]


async def time_class(url: str, pauses: list[float], seconds: float) -> None:
    students = await open_tabs(url)
    await asyncio.gather(*(student.rest() for student in students))

    async def row(who: list[Student], pause: float, with_huge: bool) -> list[object]:
        end = time.perf_counter() + (seconds if len(who) > 1 else 10)
        huge = asyncio.ensure_future(ask_for_huge(url) if with_huge else asyncio.sleep(0, "–"))
        times = await lesson(who, pause, lambda: huge.done() and time.perf_counter() > end)
        median, high = np.percentile(times, [50, 95])
        return [
            len(who),
            f"{pause:g} s",
            len(times),
            f"{median:.2f} s",
            f"{high:.2f} s",
            await huge,
        ]

    rows = [await row(students[:1], 0.5, False)]
    rows += [await row(students, pause, huge) for pause in pauses for huge in (False, True)]
    header = ["students", "mean pause", "steps", "median", "95th percentile", "n = 10⁷ beside them"]
    print_table(header, rows)
    for student in students:
        student.close()


async def ask_for_huge(url: str) -> str:
    start = time.perf_counter()
    (await Student(HUGE, 0).join(url)).close()
    return f"{time.perf_counter() - start:.0f} s"


async def watch_memory(url: str, server: psutil.Process) -> None:
    rows = []

    def note(moment: str) -> None:
        rows.append([moment, f"{server.memory_info().rss / 1e6:,.0f} MB"])

    student = await Student(10**5, 0).join(url)
    for step in range(1, 201):
        await student.step()
        await student.rest()
        if step in (20, 100, 200):
            note(f"{step} slider steps")
    student.close()
    for tab in range(1, 31):
        (await Student(10**5, 0).join(url)).close()
        if tab % 10 == 0:
            await asyncio.sleep(SESSION_LIFETIME)
            note(f"{tab} tabs opened and closed")
    print_table(["at n = 10⁵, after", "the server's resident memory"], rows)

    leaver = await Student(HUGE, 0).open(url, f"n={HUGE}")
    await leaver.until(lambda: "%" in leaver.status)
    leaver.close()
    before = sum(server.cpu_times()[:2])
    await asyncio.sleep(10)
    used = sum(server.cpu_times()[:2]) - before
    print(f"A tab that left while n = 10⁷ was sampled cost {used:.1f} s more of processor time.")


async def attend(url: str, server: psutil.Process, options: argparse.Namespace) -> None:
    await warm_up(url)
    if options.only != "class":
        await watch_memory(url, server)
    if options.only != "memory":
        await time_class(url, options.pauses, options.seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pauses", type=float, nargs="+", default=[10, 2], help="between steps")
    parser.add_argument("--seconds", type=float, default=40, help="the least length of a lesson")
    parser.add_argument("--layer", default="workqueue", help="numba's threading layer")
    parser.add_argument("--only", choices=("opening", "class", "memory"))
    add_beside_option(parser)
    options = parser.parse_args()
    print_machine()
    answer(HUGE, ALPHAS[0], 0)  # all answers first, so that checking them takes no time
    for alpha in ALPHAS:
        for n, seed in [(10**5, 0), *((10**4, seed) for seed in range(CLASS_SIZE))]:
            answer(n, alpha, seed)
    if options.only in (None, "opening"):
        rows = (asyncio.run(opening_row(checkout)) for checkout in (THIS, *options.beside))
        print_table([f"{CLASS_SIZE} tabs opened at once", "until the last is ready"], rows)
    if options.only == "opening":
        return
    env = {"NUMBA_THREADING_LAYER": options.layer, "PYTHONUNBUFFERED": "1"}
    for checkout in (THIS, *options.beside):
        print(f"On the server of {checkout.name}:\n")
        with tempfile.TemporaryFile("w+") as log:
            with checkout.serve(env=env, log=log) as (url, process):
                asyncio.run(attend(url, psutil.Process(process.pid), options))
            log.seek(0)
            if "Traceback" in (text := log.read()):
                raise SystemExit(f"The server logged an error:\n{text}")


if __name__ == "__main__":
    main()
