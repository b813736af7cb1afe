"""Background work, shared by every tab of one server.

Three lanes have workers of their own, so a huge graph or a long search never delays a small graph.
The workers bound the work and the memory in use; a tab has at most one job waiting per `Slot`.
"""

import threading
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

from numba.core import event as numba_event

from hrgviz.dashboard.notices import report_unexpected
from hrgviz.errors import InputError
from hrgviz.utils.progress import Cancelled, Watcher, watching
from hrgviz.utils.threads import thread_count

Value = TypeVar("Value")

MAX_WAITING = 200
_SMALL_GRAPH = 500_000  # vertices plus edges


class Job:
    """One piece of work, with its progress and, once `done`, its value or its failure."""

    def __init__(self, work: Callable[[], Any], activity: str, on_done: Callable[[], None]) -> None:
        self._work: Callable[[], Any] | None = work
        self._on_done = on_done
        self.activity = activity
        self.fraction: float | None = None
        self.cancel = threading.Event()
        self.done = False
        self.value: Any = None
        self.failure: str | None = None

    def run(self) -> None:
        """Do the work on this thread. No failure escapes: it becomes a message for the page."""
        work, self._work = self._work, None
        try:
            if work is not None and not self.cancel.is_set():
                with watching(Watcher(self._report, self.cancel)):
                    self.value = work()
        except Cancelled:
            pass
        except InputError as error:
            self.failure = str(error)
        except MemoryError:
            self.failure = "The server ran out of memory. Try a smaller graph."
        except Exception as error:
            self.failure = report_unexpected(self.activity, error)
        del work
        self.done = True
        self._on_done()

    def _report(self, activity: str, fraction: float | None) -> None:
        self.activity, self.fraction = activity, fraction


class Lane:
    """A queue with its own worker threads. Urgent jobs, which a picture waits for, go first."""

    def __init__(self, workers: int) -> None:
        self._unstarted_workers = workers
        self._urgent: list[Job] = []
        self._later: list[Job] = []
        self._changed = threading.Condition()

    def submit(self, job: Job, urgent: bool) -> None:
        """Queue a job, or fail it at once if the queue is full."""
        with self._changed:
            if len(self._urgent) + len(self._later) >= MAX_WAITING:
                job.failure, job.done = "The server is busy. Try again in a moment.", True
                return
            (self._urgent if urgent else self._later).append(job)
            if self._unstarted_workers:
                self._unstarted_workers -= 1
                threading.Thread(target=self._serve, name="hrgviz-worker", daemon=True).start()
            self._changed.notify()

    def withdraw(self, job: Job) -> None:
        """Cancel a job. One that has not started leaves the queue at once."""
        job.cancel.set()
        with self._changed:
            for queue in (self._urgent, self._later):
                if job in queue:
                    queue.remove(job)
                    job.done = True

    def place(self, job: Job) -> int | None:
        """The job's place in the queue, from 1; None once it runs."""
        with self._changed:
            waiting = self._urgent + self._later
        return waiting.index(job) + 1 if job in waiting else None

    def _serve(self) -> None:
        while True:
            self._take().run()

    def _take(self) -> Job:
        with self._changed:
            self._changed.wait_for(lambda: self._urgent or self._later)
            return (self._urgent or self._later).pop(0)


SMALL = Lane(max(2, thread_count()))
LARGE = Lane(1)
PATIENT = Lane(2)  # for work that may run for as long as a time limit allows


def lane_for(vertices: float, edges: float) -> Lane:
    """The lane for work that takes time in proportion to a graph."""
    return SMALL if vertices + edges <= _SMALL_GRAPH else LARGE


class Slot(Generic[Value]):
    """Holds a tab's latest job of one kind. Asking with a new key cancels the older job.

    A job stays `busy` until `need` or `collect` sees its end, so that it cannot end between two
    questions and seem to have ended with nothing.
    """

    def __init__(self, on_done: Callable[[], None]) -> None:
        self.outlives_graph = False
        self.busy = False
        self._on_done = on_done
        self._key: Hashable = None
        self._lane = SMALL
        self._job: Job | None = None

    def need(
        self,
        key: Hashable,
        lane: Lane,
        activity: str,
        work: Callable[[], Value],
        urgent: bool = False,
    ) -> Value | None:
        """The value for `key` if it is there; otherwise make sure that its job was started."""
        if self._job is None or key != self._key:
            self.clear()
            self._key, self._lane, self._job = key, lane, Job(work, activity, self._on_done)
            lane.submit(self._job, urgent)
        self.collect()
        return None if self.busy else self._job.value

    def collect(self) -> None:
        self.busy = self._job is not None and not self._job.done

    def cancel(self) -> None:
        """Stop the job. It is not started again until the key changes."""
        if self._job and not self._job.done:
            self._lane.withdraw(self._job)

    def clear(self) -> None:
        """Stop the job and forget its value."""
        self.cancel()
        self._key, self._job, self.busy = None, None, False

    @property
    def failure(self) -> str | None:
        return self._job.failure if self._job else None

    @property
    def was_cancelled(self) -> bool:
        return self._job is not None and self._job.cancel.is_set()

    def progress(self) -> str:
        """What the job is doing or waiting for, for the status line."""
        if self._job is None:
            return ""
        if place := self._lane.place(self._job):
            return f"Waiting: number {place} in the server's queue"
        if _COMPILER.depth:
            return "Compiling for first use, which takes a moment…"
        fraction = self._job.fraction
        return f"{self._job.activity}…" + ("" if fraction is None else f" {fraction:.0%}")


class Slots(dict[str, Slot[Any]]):
    """A tab's slots by name, made on first use."""

    def __init__(self, on_done: Callable[[], None]) -> None:
        self._on_done = on_done

    def __missing__(self, name: str) -> Slot[Any]:
        return self.setdefault(name, Slot(self._on_done))

    def collect(self) -> None:
        for slot in self.values():
            slot.collect()

    def first_busy(self) -> Slot[Any] | None:
        """The earliest stage that is still at work."""
        return next((slot for slot in self.values() if slot.busy), None)

    def failures(self) -> list[str | None]:
        return [slot.failure for slot in self.values()]

    def cancel(self) -> None:
        for slot in self.values():
            slot.cancel()

    def clear_for_new_graph(self, keep: Slot[Any] | None) -> None:
        for slot in self.values():
            if slot is not keep and not slot.outlives_graph:
                slot.clear()


class _CompilerListener(numba_event.Listener):
    """numba compiles under one lock, so a plain counter tells whether it is at work."""

    depth = 0

    def on_start(self, event: Any) -> None:
        self.depth += 1

    def on_end(self, event: Any) -> None:
        self.depth = max(0, self.depth - 1)


_COMPILER = _CompilerListener()
numba_event.register("numba:compile", _COMPILER)
